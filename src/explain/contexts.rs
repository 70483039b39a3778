//! Γ as a textbook has it: a list that grows on the way into an expression. The checker itself needs none.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::infer::Event;
use crate::types::scheme::Scheme;

/// A context at some moment: the position of its last entry.
pub type Moment = Option<usize>;

/// Every context that inference has had, sharing their beginnings.
pub struct Contexts<'a> {
    tree: &'a Tree,
    /// Each entry, and the context that it was added to.
    entries: Vec<(BinderId, Scheme, Moment)>,
    /// The context now.
    pub now: Moment,
    /// The context round each expression that is being inferred.
    outer: Vec<Moment>,
    /// The patterns of the clause that an expression is the body of. Their variables leave with it.
    parameters: FxHashMap<ExprId, &'a [PatternId]>,
    /// The variables that a `let` binds by a pattern, which the checker assumes before a value that cannot see them.
    premature: FxHashMap<ExprId, &'a [BinderId]>,
}

impl<'a> Contexts<'a> {
    /// The empty context, for following inference over a tree.
    pub fn new(tree: &'a Tree) -> Contexts<'a> {
        let mut clauses: Vec<&Clause> =
            tree.bindings.iter().flat_map(|(_, binding)| &binding.clauses).collect();
        let mut premature = FxHashMap::default();
        for (_, node) in tree.exprs.iter() {
            if let Expr::Case(_, alternatives) = &node.kind {
                clauses.extend(alternatives);
            }
            premature.extend(node.kind.plain_blocks().flatten().filter_map(|&binding| {
                match &tree.bindings[binding] {
                    Binding { target: Target::Pattern(_, binders), clauses, .. } => {
                        Some((clauses[0].body, &binders[..]))
                    }
                    _ => None,
                }
            }));
        }
        let parameters = clauses
            .into_iter()
            .filter(|it| !it.patterns.is_empty())
            .map(|it| (it.body, &it.patterns[..]))
            .collect();
        Contexts { tree, entries: Vec::new(), now: None, outer: Vec::new(), parameters, premature }
    }

    /// Follows a step of inference.
    pub fn see(&mut self, event: Event) {
        match event {
            Event::Enter(Part::Expr(expr)) => {
                self.remove(self.premature.get(&expr).copied().unwrap_or_default());
                self.outer.push(self.now);
            }
            Event::Assume(binder, type_) => self.add(binder, Scheme::monomorphic(type_)),
            Event::Declare(binder, scheme) | Event::Generalise(binder, scheme) => {
                self.add(binder, scheme)
            }
            _ => {}
        }
    }

    /// Follows the end of a rule.
    pub fn conclude(&mut self, part: Part) {
        if let Part::Expr(expr) = part {
            self.now = self.outer.pop().flatten();
            self.remove(
                &self.tree.binders_in(self.parameters.get(&expr).copied().unwrap_or_default()),
            );
        }
    }

    fn add(&mut self, binder: BinderId, scheme: Scheme) {
        let Binder { name, binding, .. } = &self.tree.binders[binder];
        let is_hidden = |binding: &Binding| {
            // In `recfun f f = f`, the function is assumed after the parameter that hides it.
            let parameters = self.tree.binders_in(&binding.clauses[0].patterns);
            let mut latest = self
                .history(self.now)
                .map(|entry| entry.0)
                .take_while(|it| parameters.contains(it));
            binding.is_bare() || latest.any(|parameter| self.tree.binders[parameter].name == *name)
        };
        if !binding.is_some_and(|binding| is_hidden(&self.tree.bindings[binding])) {
            self.entries.push((binder, scheme, self.now));
            self.now = Some(self.entries.len() - 1);
        }
    }

    fn remove(&mut self, binders: &[BinderId]) {
        while let Some((_, _, before)) =
            self.now.map(|at| self.entries[at]).filter(|(binder, ..)| binders.contains(binder))
        {
            self.now = before;
        }
    }

    fn history(
        &self,
        moment: Moment,
    ) -> impl Iterator<Item = (BinderId, Scheme, Moment)> + use<'_> {
        std::iter::successors(moment.map(|at| self.entries[at]), |&(_, _, before)| {
            before.map(|at| self.entries[at])
        })
    }

    /// The entries of a context, oldest first, without those that a later one hides.
    pub fn at(&self, moment: Moment) -> Vec<(BinderId, Scheme)> {
        let mut seen = FxHashSet::default();
        let visible = self
            .history(moment)
            .filter(|(binder, ..)| seen.insert(&self.tree.binders[*binder].name));
        let mut entries: Vec<_> = visible.map(|(binder, scheme, _)| (binder, scheme)).collect();
        entries.reverse();
        entries
    }
}
