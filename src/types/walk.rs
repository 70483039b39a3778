//! Going over a type. A type is a graph, so a walk marks the nodes that it has seen. It may also be
//! huge or very deep, so each step down pays from the budget and grows the stack if it must.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rustc_hash::FxHashSet;

use super::budget::{Allowance, OutOfBudget, Watch};
use super::store::{GROUND, Shape, Store, Type, TypeNode, Types};
use crate::diagnostic::Diagnostic;
use crate::stack::deeper;
use crate::syntax::tree::Tree;

/// The most nodes that [`Store::was_written_with`] looks at.
const MOST_NODES_SEARCHED: usize = 500;

impl Store {
    /// Begins a walk, in which no node has been visited yet.
    pub(super) fn start_walk(&mut self) {
        self.walk = self.walk.wrapping_add(1).max(1);
    }

    /// Whether this is the first time that the current walk has come to a node.
    #[inline]
    pub(super) fn is_first_visit(&mut self, node: Type) -> bool {
        std::mem::replace(&mut self.nodes[node].last_walk, self.walk) != self.walk
    }

    /// Notes what the current walk has made of a node, for when it comes to that node again.
    #[inline]
    pub(super) fn remember_copy(&mut self, node: Type, copy: Type) {
        self.nodes[node].last_walk = self.walk;
        self.nodes[node].memo = copy.index() as u32;
    }

    /// What [`Store::remember_copy`] has noted of a node in the current walk.
    #[inline]
    pub(super) fn remembered_copy(&self, node: Type) -> Option<Type> {
        let TypeNode { last_walk, memo, .. } = self.nodes[node];
        (last_walk == self.walk).then(|| Type::new(memo as usize))
    }

    /// Takes one step down, to the arguments of a constructor, unless the budget has run out.
    #[inline]
    fn descend<T, E: From<OutOfBudget>>(
        &mut self,
        arguments: Types,
        step: impl FnOnce(&mut Store) -> Result<T, E>,
    ) -> Result<T, E> {
        self.spend(1 + arguments.positions().len());
        if self.allowance.visits_left == 0 || self.watch.has_stopped() {
            return Err(OutOfBudget.into());
        }
        deeper(|| step(self))
    }

    /// Calls `visit` on each argument of a constructor, until one fails.
    #[inline]
    pub(super) fn each_argument<E: From<OutOfBudget>>(
        &mut self,
        arguments: Types,
        mut visit: impl FnMut(&mut Store, Type) -> Result<(), E>,
    ) -> Result<(), E> {
        self.descend(arguments, |store| {
            arguments.positions().try_for_each(|at| visit(store, store.type_at(at)))
        })
    }

    /// Calls `visit` on the corresponding arguments of two uses of a constructor, until one fails.
    #[inline]
    pub(super) fn each_pair_of_arguments<E: From<OutOfBudget>>(
        &mut self,
        left: Types,
        right: Types,
        mut visit: impl FnMut(&mut Store, Type, Type) -> Result<(), E>,
    ) -> Result<(), E> {
        self.descend(left, |store| {
            let mut pairs = left.positions().zip(right.positions());
            pairs.try_for_each(|(l, r)| visit(store, store.type_at(l), store.type_at(r)))
        })
    }

    /// The list of what `change` makes of each argument of a constructor.
    #[inline]
    pub(super) fn map_arguments(
        &mut self,
        arguments: Types,
        mut change: impl FnMut(&mut Store, Type) -> Result<Type, OutOfBudget>,
    ) -> Result<Types, OutOfBudget> {
        // The new list is stored first and then filled in, which needs no temporary vector.
        let changed = self.duplicate(arguments);
        self.descend(arguments, |store| {
            for at in changed.positions() {
                store.lists[at as usize] = change(store, store.type_at(at))?;
            }
            Ok(changed)
        })
    }

    /// Pays for some visits to nodes.
    #[inline]
    pub(super) fn spend(&mut self, visits: usize) {
        self.allowance.visits_left = self.allowance.visits_left.saturating_sub(visits);
        if self.watch.is_due_after(visits) {
            let bytes = self.nodes.len() * size_of::<TypeNode>() + size_of_val(&self.lists[..]);
            self.watch.poll(bytes);
        }
    }

    /// Starts to watch for Ctrl-C, which sets `interrupt`, and for a shortage of memory.
    pub fn start_watch(&mut self, interrupt: &Arc<AtomicBool>) {
        self.watch = Watch::new(interrupt);
    }

    /// Lifts every limit. Returns the error if the watch stopped checking.
    pub fn end_watch(&mut self) -> Option<Diagnostic> {
        self.allowance = Allowance::default();
        std::mem::take(&mut self.watch).into_error()
    }

    /// Sets the allowance to what the limits give for checking a tree.
    pub fn allow_for(&mut self, tree: &Tree) {
        let program_size = tree.exprs.len() + tree.patterns.len();
        self.allowance = Allowance::new(program_size, self.nodes.len(), self.node_limit);
        self.watch.source = Some(tree.source.clone());
    }

    /// Whether the allowance has run out or the watch has stopped checking. Whatever has been
    /// inferred since then is meaningless, so whoever starts a check must ask this at its end.
    #[inline]
    pub fn is_exhausted(&self) -> bool {
        self.allowance.visits_left == 0
            || self.nodes.len() > self.allowance.most_nodes
            || self.watch.has_stopped()
    }

    /// How many constructors and variables a type has when written out, up to `u32::MAX`.
    pub fn size(&mut self, type_: Type) -> u32 {
        self.start_walk();
        self.count(type_).unwrap_or(u32::MAX)
    }

    fn count(&mut self, type_: Type) -> Result<u32, OutOfBudget> {
        let type_ = self.resolve(type_);
        let Shape::Apply(_, arguments) = self.nodes[type_].shape else { return Ok(1) };
        if self.is_first_visit(type_) {
            let mut size = 1_u32;
            self.each_argument(arguments, |store, argument| {
                size = size.saturating_add(store.count(argument)?);
                Ok(())
            })?;
            self.nodes[type_].memo = size;
        }
        Ok(self.nodes[type_].memo)
    }

    /// The variables in a type, in order of appearance.
    pub fn variables(&self, type_: Type) -> Vec<Type> {
        let mut seen = FxHashSet::default();
        let mut pending = vec![type_];
        let mut variables = Vec::new();
        while let Some(part) = pending.pop().map(|part| self.resolve(part)) {
            if self.nodes[part].level != GROUND && seen.insert(part) {
                match self.as_applied(part) {
                    Some((_, arguments)) => pending.extend(arguments.iter().rev()),
                    None => variables.push(part),
                }
            }
        }
        variables
    }

    /// Whether `type_` mentions `unknown`, or did before that was solved. A trace uses this to
    /// tell which types a step has changed, so it may give up on a large type and say no.
    pub fn was_written_with(&self, type_: Type, unknown: Type) -> bool {
        let mut pending = vec![type_];
        for _ in 0..MOST_NODES_SEARCHED {
            let Some(part) = pending.pop() else { break };
            match self.nodes[part].shape {
                _ if part == unknown => return true,
                Shape::Link(next) => pending.push(next),
                Shape::Apply(_, arguments) => pending.extend(self.types(arguments)),
                Shape::Unknown(_) | Shape::Rigid(_) => {}
            }
        }
        false
    }
}
