//! A change to the program, before it has been tried and after.

use super::change::Change;
use crate::blame::model::Facts;
use crate::blame::search::recheck::Rechecker;
use crate::diagnostic::Edit;
use crate::source::Span;
use crate::syntax::tree::{Name, Tree};
use crate::syntax::walk::Part;

/// A change to the program's text.
pub struct Draft {
    /// What it does.
    pub changes: Vec<Change>,
    /// The edits that do it.
    pub edits: Vec<Edit>,
    /// The parts that were wrong, if it is right.
    pub faults: Vec<Part>,
    /// The phrase or the pattern that it changes. For a change to parameters, the body under them.
    pub within: Part,
    /// The text that shows the change, if that is not inside `within`.
    pub shown: Option<Span>,
    /// The argument that it adds, if it has no value for it.
    pub missing: Option<MissingArgument>,
    /// Whether it plainly cannot be meant. It still points to the mistake, but is never offered.
    pub is_harmful: bool,
    /// What the model may know of it.
    pub facts: Facts,
}

/// An argument that a call lacks.
pub struct MissingArgument {
    /// The function.
    pub function: Name,
    /// The argument's position, from 0.
    pub index: usize,
    /// Its type, unless any type would do.
    pub type_: Option<String>,
}

/// A draft that removes the first failure and brings no new one.
pub struct Repair {
    /// The change.
    pub draft: Draft,
    /// How many failures it leaves.
    pub failures_left: usize,
    /// How likely it is to be what the author meant.
    pub chance: f32,
    /// Whether that is enough for it to be worth offering.
    pub is_likely: bool,
}

impl Draft {
    /// A draft of which nothing is known yet.
    pub fn new(changes: Vec<Change>, within: Part, edits: Vec<Edit>, faults: Vec<Part>) -> Draft {
        Draft {
            changes,
            edits,
            faults,
            within,
            shown: None,
            missing: None,
            is_harmful: false,
            facts: Vec::new(),
        }
    }

    /// The parts that hold all its edits, from the innermost out to its phrase.
    pub fn sites(&self, checker: &Rechecker) -> impl Iterator<Item = Part> {
        let tree = checker.tree();
        let first = self.faults[0];
        let around = std::iter::once(first).chain(checker.parents.ancestors(first));
        let inside = around.take_while(|&part| tree.span(self.within).contains(tree.span(part)));
        inside.filter(|&part| self.is_inside(with_brackets(tree, part)))
    }

    /// Stretches of text that would show the change, shortest first.
    pub fn extents(&self, checker: &Rechecker) -> Vec<Span> {
        let tree = checker.tree();
        let extent = |part: Part| {
            let needs_no_brackets = self.is_inside(tree.span(part)) && part.as_expr().is_some();
            if needs_no_brackets { tree.span(part) } else { with_brackets(tree, part) }
        };
        let extents: Vec<Span> = self.sites(checker).map(extent).collect();
        match self.shown {
            Some(span) => vec![span],
            None if extents.is_empty() => vec![with_brackets(tree, self.within)],
            None => extents,
        }
    }

    fn is_inside(&self, span: Span) -> bool {
        self.edits.iter().all(|edit| span.contains(edit.span))
    }
}

fn with_brackets(tree: &Tree, part: Part) -> Span {
    match part {
        Part::Expr(expr) => tree.exprs[expr].outer,
        Part::Pattern(pattern) => tree.patterns[pattern].outer,
    }
}
