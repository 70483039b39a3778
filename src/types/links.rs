//! The substitution, kept as links between nodes (union-find), and the means to take changes back.

use rustc_hash::FxHashSet;

use super::store::{Level, Shape, Store, Type, TypeNode};

impl Store {
    /// Like [`Store::resolve`], but also points each link on the way straight at the answer.
    #[inline(always)]
    pub(super) fn find(&mut self, mut type_: Type) -> Type {
        let root = self.resolve(type_);
        while let Shape::Link(next) = self.nodes[type_].shape
            && next != root
        {
            self.change(type_).shape = Shape::Link(root);
            type_ = next;
        }
        root
    }

    /// Makes `type_` stand for `equal` from now on.
    pub(super) fn link(&mut self, type_: Type, equal: Type) {
        self.newest_link_target = self.newest_link_target.max(equal.index());
        self.change(type_).shape = Shape::Link(equal);
    }

    /// Gives a node another level.
    pub(super) fn set_level(&mut self, node: Type, level: Level) {
        if self.nodes[node].level != level {
            self.change(node).level = level;
        }
    }

    /// A quick test that spares the occurs check most of its work. If it says no, `unknown` is
    /// certainly not inside `node`.
    #[inline]
    pub(super) fn may_contain(&self, node: Type, unknown: Type) -> bool {
        // A node is made after its arguments, so it can reach a newer node only through a link.
        // That keeps a call with many arguments, each with a new result, from being quadratic.
        let is_within_reach = unknown.index() <= node.index().max(self.newest_link_target);
        is_within_reach && self.nodes[unknown].level <= self.nodes[node].level
    }

    /// A node that is about to be changed, after saving it on the trail.
    fn change(&mut self, node: Type) -> &mut TypeNode {
        self.trail.push((node, self.nodes[node]));
        &mut self.nodes[node]
    }

    /// Takes back every change that the latest unification made.
    pub(super) fn undo(&mut self) {
        while let Some((node, old)) = self.trail.pop() {
            self.nodes[node] = old;
        }
    }

    /// The unknowns that the latest unification solved: the domain of its unifier.
    pub fn just_solved(&self) -> impl Iterator<Item = Type> + use<> {
        let mut seen = FxHashSet::default();
        let mut solved = Vec::new();
        for &(node, old) in &self.trail {
            let was_unknown = matches!(old.shape, Shape::Unknown(_));
            if was_unknown && self.resolve(node) != node && seen.insert(node) {
                solved.push(node);
            }
        }
        solved.into_iter()
    }
}
