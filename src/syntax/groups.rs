//! Splits a recursive block into groups of mutually recursive bindings: the strongly connected
//! components of the graph of uses, found by Tarjan's algorithm.

use rustc_hash::FxHashMap;

use super::tree::{BindingId, Target, Tree};
use crate::stack::deeper;

/// Bindings that each use all the others, directly or not.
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

/// The groups of a block for checking. The type of a binding with a full signature is known from
/// the start, so a use of that binding does not count.
pub fn for_checking(tree: &Tree, block: &[BindingId]) -> Vec<Group> {
    split(tree, block, |used| !is_declared(tree, used))
}

/// Whether a binding is of one name, with a full signature.
pub fn is_declared(tree: &Tree, binding: BindingId) -> bool {
    matches!(tree.bindings[binding].target, Target::Name(binder) if tree.has_full_signature(binder))
}

struct Search<'a, F> {
    tree: &'a Tree,
    /// Whether a use of a binding counts as an edge of the graph.
    counts: F,
    /// Where each visited binding is on `open`, or `DONE`.
    depth: FxHashMap<BindingId, usize>,
    /// The visited bindings that are not in a group yet, as a stack.
    open: Vec<BindingId>,
    groups: Vec<Group>,
}

/// The depth of a binding that is already in a group.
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
    /// Returns the least depth of an open binding that this one can reach. If that is none above
    /// its own, then it and all those opened after it make a group.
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
