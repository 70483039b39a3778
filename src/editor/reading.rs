//! A text as far as it can be read, and the ways to find what stands at a place in it.

use std::cmp::Reverse;

use super::names::{self, Occurrence};
use crate::source::{Source, Span};
use crate::syntax::mend::{Mended, parse_mended};
use crate::syntax::token::Lexeme;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// A tree and its indexes. The arenas also hold what the parser tried and gave up, so look here and not in them.
pub struct Reading {
    /// The program.
    pub tree: Tree,
    /// Its tokens.
    pub lexemes: Vec<Lexeme>,
    /// The tokens that were skipped to make it readable, and as empty spans the places where some were added.
    pub mends: Vec<Span>,
    /// The places of the errors that are left even so, such as a name that is defined twice.
    pub errors: Vec<Span>,
    /// Every expression and pattern, each before those inside it.
    pub parts: Vec<Part>,
    /// Every binding, in the order of the text.
    pub bindings: Vec<BindingId>,
    /// Every mention of a name, in the order of the text.
    pub occurrences: Vec<Occurrence>,
    /// For each binding, the one that it stands in.
    parents: Vec<Option<BindingId>>,
}

impl Reading {
    /// Reads a text, whatever is wrong with it.
    pub fn new(source: &Source) -> Reading {
        let Mended { tree, diagnostics, lexemes, mends } =
            parse_mended(source, &Default::default());
        let parts: Vec<Part> =
            tree.descendants(tree.top.iter().flat_map(|&top| tree.bindings[top].parts())).collect();
        let mut is_read = vec![false; tree.exprs.len()];
        parts
            .iter()
            .filter_map(|part| part.as_expr())
            .for_each(|expr| is_read[expr.index()] = true);
        let read =
            tree.bindings.iter().filter(|(_, binding)| is_read[binding.clauses[0].body.index()]);
        let mut bindings: Vec<BindingId> = read.map(|(id, _)| id).collect();
        bindings.sort_by_key(|&id| (tree.bindings[id].span().start, Reverse(id.index())));

        let (mut parents, mut open) = (vec![None; tree.bindings.len()], Vec::<BindingId>::new());
        for &id in &bindings {
            while open
                .pop_if(|outer| !tree.bindings[*outer].span().contains(tree.bindings[id].span()))
                .is_some()
            {}
            parents[id.index()] = open.last().copied();
            open.push(id);
        }
        let errors = diagnostics.iter().filter(|it| it.is_error()).map(|it| it.span).collect();
        let mut reading = Reading {
            tree,
            lexemes,
            mends,
            errors,
            parts,
            bindings,
            occurrences: Vec::new(),
            parents,
        };
        reading.occurrences = names::occurrences(&reading);
        reading
    }

    /// The binding that a binding stands in, unless it is at the top level.
    pub fn parent(&self, binding: BindingId) -> Option<BindingId> {
        self.parents[binding.index()]
    }

    /// The bindings that a place stands in, innermost first.
    pub fn bindings_round(&self, place: Span) -> impl Iterator<Item = BindingId> {
        let span = |id: BindingId| self.tree.bindings[id].span();
        let started =
            &self.bindings[..self.bindings.partition_point(|&id| span(id).start <= place.start)];
        std::iter::successors(started.last().copied(), |&id| self.parent(id))
            .skip_while(move |&id| !span(id).contains(place))
    }

    /// The text of a part, with any brackets round it.
    pub fn outer(&self, part: Part) -> Span {
        match part {
            Part::Expr(expr) => self.tree.exprs[expr].outer,
            Part::Pattern(pattern) => self.tree.patterns[pattern].outer,
        }
    }

    /// The smallest expression or pattern that holds a place.
    pub fn part_round(&self, place: Span) -> Option<Part> {
        self.parts.iter().rev().copied().find(|&part| self.outer(part).contains(place))
    }

    /// How many tokens start before an offset.
    pub fn tokens_before(&self, offset: u32) -> usize {
        self.lexemes.partition_point(|lexeme| lexeme.span.start < offset)
    }

    /// The tokens that start in a span.
    pub fn tokens_in(&self, span: Span) -> &[Lexeme] {
        &self.lexemes[self.tokens_before(span.start)..self.tokens_before(span.end.max(span.start))]
    }

    /// The name that a cursor is on, or else the one that it is just after.
    pub fn occurrence_at(&self, offset: u32) -> Option<&Occurrence> {
        let started =
            &self.occurrences[..self.occurrences.partition_point(|it| it.span.start <= offset)];
        started.last().filter(|it| offset <= it.span.end)
    }

    /// The variables that the bindings and the lone signatures define.
    pub fn defined(&self) -> impl Iterator<Item = BinderId> {
        let named = self
            .bindings
            .iter()
            .map(|&id| &self.tree.bindings[id])
            .filter(|binding| !binding.is_bare());
        named.flat_map(Binding::binders).chain(&self.tree.assumptions).copied()
    }

    /// The written types that are part of no other.
    pub fn written_types(&self) -> Vec<TypeExprId> {
        let tree = &self.tree;
        let fields = tree
            .data
            .iter()
            .flat_map(|data| &data.constructors)
            .flat_map(|(_, fields)| fields)
            .copied();
        let annotations = self.parts.iter().filter_map(|&part| match part {
            Part::Expr(expr) if let Expr::Annotated(_, type_) = tree.exprs[expr].kind => {
                Some(type_)
            }
            Part::Pattern(pattern)
                if let Pattern::Annotated(_, type_) = tree.patterns[pattern].kind =>
            {
                Some(type_)
            }
            _ => None,
        });
        let signatures = self.defined().filter_map(|binder| tree.binders[binder].signature);
        let expansions = tree.data.iter().filter_map(|data| data.expansion);
        fields.chain(expansions).chain(annotations).chain(signatures).collect()
    }
}
