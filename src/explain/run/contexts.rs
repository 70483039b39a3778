//! Γ as a textbook has it: a list that grows on the way into an expression. The checker keeps no
//! such list, so this one is rebuilt from its events.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::infer::Event;
use crate::types::scheme::Scheme;

/// A context, as the position of its last assumption. The empty context is `None`.
pub type ContextId = Option<usize>;

/// The last assumption of a context.
#[derive(Clone, Copy)]
struct Assumption {
    binder: BinderId,
    scheme: Scheme,
    /// The context that it was added to.
    before: ContextId,
}

/// Every context that inference has had. They share their beginnings.
pub struct Contexts<'a> {
    tree: &'a Tree,
    assumptions: Vec<Assumption>,
    /// The context at this moment.
    pub now: ContextId,
    /// The context round each expression that is being inferred.
    outer: Vec<ContextId>,
    /// For the body of a clause: its patterns, whose variables go out of scope when it ends.
    parameters: FxHashMap<ExprId, &'a [PatternId]>,
    /// For the `e` of `let (x, y) = e`: the variables `x` and `y`. The checker assumes them before
    /// it infers `e`, but they are not in scope there.
    assumed_early: FxHashMap<ExprId, &'a [BinderId]>,
}

impl<'a> Contexts<'a> {
    /// The empty context, ready to follow inference over a tree.
    pub fn new(tree: &'a Tree) -> Contexts<'a> {
        let mut clauses: Vec<&Clause> =
            tree.bindings.iter().flat_map(|(_, binding)| &binding.clauses).collect();
        let mut assumed_early = FxHashMap::default();
        for (_, node) in tree.exprs.iter() {
            if let Expr::Case(_, alternatives) = &node.kind {
                clauses.extend(alternatives);
            }
            for binding in node.kind.plain_blocks().flatten().map(|&id| &tree.bindings[id]) {
                if let Target::Pattern(_, binders) = &binding.target {
                    assumed_early.insert(binding.clauses[0].body, &binders[..]);
                }
            }
        }
        clauses.retain(|clause| !clause.patterns.is_empty());
        let parameters = clauses.iter().map(|clause| (clause.body, &clause.patterns[..])).collect();
        Contexts {
            tree,
            assumptions: Vec::new(),
            now: None,
            outer: Vec::new(),
            parameters,
            assumed_early,
        }
    }

    /// Follows an event of inference.
    pub fn see(&mut self, event: Event) {
        match event {
            Event::Enter(Part::Expr(expr)) => {
                self.remove(self.assumed_early.get(&expr).copied().unwrap_or_default());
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
            let patterns = self.parameters.get(&expr).copied().unwrap_or_default();
            self.remove(&self.tree.binders_in(patterns));
        }
    }

    /// The assumptions of a context, oldest first, without those that a later one hides.
    pub fn at(&self, id: ContextId) -> Vec<(BinderId, Scheme)> {
        let mut seen = FxHashSet::default();
        let visible =
            self.newest_first(id).filter(|it| seen.insert(&self.tree.binders[it.binder].name));
        let mut assumptions: Vec<_> = visible.map(|it| (it.binder, it.scheme)).collect();
        assumptions.reverse();
        assumptions
    }

    fn add(&mut self, binder: BinderId, scheme: Scheme) {
        if !self.is_out_of_scope(binder) {
            self.assumptions.push(Assumption { binder, scheme, before: self.now });
            self.now = Some(self.assumptions.len() - 1);
        }
    }

    /// Whether nothing can refer to a name that is being assumed. A bare expression has no name,
    /// and in `recfun f f = f` the function is assumed after the parameter that hides it.
    fn is_out_of_scope(&self, binder: BinderId) -> bool {
        let Binder { name, binding: Some(binding), .. } = &self.tree.binders[binder] else {
            return false;
        };
        let binding = &self.tree.bindings[*binding];
        let parameters = self.tree.binders_in(&binding.clauses[0].patterns);
        let mut just_assumed =
            self.newest_first(self.now).take_while(|it| parameters.contains(&it.binder));
        binding.is_bare() || just_assumed.any(|it| self.tree.binders[it.binder].name == *name)
    }

    /// Takes these variables off the end of the context.
    fn remove(&mut self, binders: &[BinderId]) {
        while let Some(last) = self.now.map(|at| self.assumptions[at])
            && binders.contains(&last.binder)
        {
            self.now = last.before;
        }
    }

    fn newest_first(&self, id: ContextId) -> impl Iterator<Item = Assumption> + use<'_> {
        let last = |id: ContextId| id.map(|at| self.assumptions[at]);
        std::iter::successors(last(id), move |assumption| last(assumption.before))
    }
}
