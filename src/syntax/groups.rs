//! Splits a recursive block into groups that depend on one another, by Tarjan's algorithm.

use rustc_hash::FxHashMap;

use super::tree::{BindingId, Target, Tree};
use crate::stack::deeper;

/// Bindings that must be handled together.
#[derive(Clone, Debug)]
pub struct Group {
    /// In the order they were written.
    pub members: Vec<BindingId>,
    /// Whether any of them uses any of them.
    pub is_recursive: bool,
}

/// The groups of a block, each after those it uses.
pub fn for_evaluation(tree: &Tree, block: &[BindingId]) -> Vec<Group> {
    split(tree, block, |_| true)
}

/// The groups of a block for checking. Nothing has to wait for a binding whose signature gives its type.
pub fn for_checking(tree: &Tree, block: &[BindingId]) -> Vec<Group> {
    split(tree, block, |used| !is_declared(tree, used))
}

/// Whether a binding is of one name, with a full signature.
pub fn is_declared(tree: &Tree, binding: BindingId) -> bool {
    matches!(tree.bindings[binding].target, Target::Name(binder) if tree.has_full_signature(binder))
}

struct Search<'a, F> {
    tree: &'a Tree,
    counts: F,
    /// Where each visited binding is on `open`, or `DONE`.
    depth: FxHashMap<BindingId, usize>,
    open: Vec<BindingId>,
    groups: Vec<Group>,
}

const DONE: usize = usize::MAX;

fn split(tree: &Tree, block: &[BindingId], counts: impl Fn(BindingId) -> bool) -> Vec<Group> {
    let mut search =
        Search { tree, counts, depth: FxHashMap::default(), open: Vec::new(), groups: Vec::new() };
    search.depth.reserve(block.len());
    for &binding in block {
        search.visit(binding);
    }
    search.groups
}

impl<F: Fn(BindingId) -> bool> Search<'_, F> {
    /// The least depth of an open binding that this one can reach.
    fn visit(&mut self, binding: BindingId) -> usize {
        if let Some(&depth) = self.depth.get(&binding) {
            return depth;
        }
        let depth = self.open.len();
        self.depth.insert(binding, depth);
        self.open.push(binding);
        let mut reach = DONE;
        for &used in &self.tree.bindings[binding].uses {
            if (self.counts)(used) {
                reach = reach.min(deeper(|| self.visit(used)));
            }
        }
        if reach < depth {
            return reach;
        }
        let mut members = self.open.split_off(depth);
        members.sort_by_key(|member| member.index());
        self.depth.extend(members.iter().map(|&member| (member, DONE)));
        self.groups.push(Group { members, is_recursive: reach == depth });
        DONE
    }
}
