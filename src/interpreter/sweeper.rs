//! What decides when unreachable definitions are freed, and which are spared.

use std::sync::{Arc, Weak};

use super::layers::Layer;
use crate::syntax::tree::Tree;
use crate::types::environment::Scope;

/// The names in scope at some moment. What they mean is kept for as long as this is.
pub struct Checkpoint(pub(super) Arc<Names>);

type Names = (Scope, Vec<Layer>);

/// What says when to sweep, and what to spare.
#[derive(Default)]
pub(super) struct Sweeper {
    /// The size of what the latest sweep kept.
    pub kept: usize,
    /// The size of the trees that have been defined since.
    pub added: usize,
    pub checkpoints: Vec<Weak<Names>>,
}

impl Sweeper {
    /// Counts a tree that has been defined.
    pub fn count(&mut self, tree: &Tree) {
        self.added += 8 + tree.exprs.len() + tree.patterns.len() + tree.source.text().len() / 32;
    }
}
