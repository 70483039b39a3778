//! What decides when unreachable definitions are freed, and which are spared.

use std::sync::{Arc, Weak};

use super::layers::Layer;
use crate::syntax::tree::Tree;
use crate::types::environment::Scope;

/// The names in scope at some moment. What they mean is not freed while this exists.
pub struct Checkpoint(pub(super) Arc<SavedScope>);

/// A copy of the interpreter's scope, and of the layers that it was made from.
#[derive(Clone)]
pub(super) struct SavedScope {
    pub scope: Scope,
    pub layers: Vec<Layer>,
}

/// Decides when to sweep, which is to free the definitions that no name leads to.
#[derive(Default)]
pub(super) struct Sweeper {
    /// The size of what the latest sweep kept.
    pub kept: usize,
    /// The size of the trees that have been defined since.
    pub added: usize,
    /// The checkpoints that may still exist, whose definitions a sweep must keep.
    pub checkpoints: Vec<Weak<SavedScope>>,
}

impl Sweeper {
    /// Counts a tree that has been defined.
    pub fn count(&mut self, tree: &Tree) {
        self.added += 8 + tree.exprs.len() + tree.patterns.len() + tree.source.text().len() / 32;
    }
}
