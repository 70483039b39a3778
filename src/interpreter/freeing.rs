//! Freeing the definitions that no name can lead to any more: shadowed ones, and expressions that
//! have been answered.

use std::sync::{Arc, Weak};

use super::state::Interpreter;
use super::sweeper::{Checkpoint, SavedScope};

/// The least growth, in nodes of types and trees, between two sweeps.
const LEAST_GROWTH: usize = 1 << 15;

impl Interpreter {
    /// The names that are in scope now.
    pub(crate) fn checkpoint(&mut self) -> Checkpoint {
        let names = Arc::new(SavedScope { scope: self.scope.clone(), layers: self.layers.clone() });
        self.sweeper.checkpoints.retain(|earlier| earlier.strong_count() > 0);
        self.sweeper.checkpoints.push(Arc::downgrade(&names));
        Checkpoint(names)
    }

    /// Makes the names mean what they did at a checkpoint.
    pub(crate) fn go_back_to(&mut self, Checkpoint(names): Checkpoint) {
        SavedScope { scope: self.scope, layers: self.layers } = Arc::unwrap_or_clone(names);
    }

    /// Frees the definitions that no name leads to, if enough has been added to be worth looking.
    /// Any `Expression` is invalid afterwards.
    pub(super) fn free_unreachable(&mut self) {
        self.runtime.tidy();
        let size = |this: &Self| this.env.store.node_count() + this.env.globals.len();
        if size(self) + self.sweeper.added < 2 * self.sweeper.kept + LEAST_GROWTH {
            return;
        }
        let checkpoints: Vec<_> =
            self.sweeper.checkpoints.iter().filter_map(Weak::upgrade).collect();
        let mut scopes = vec![&self.base];
        scopes.extend(self.modules.scopes());
        for (scope, layers) in checkpoints
            .iter()
            .map(|it| (&it.scope, &it.layers))
            .chain([(&self.scope, &self.layers)])
        {
            scopes.extend(layers.iter().map(|layer| &layer.names).chain([scope]));
        }
        let is_live = self
            .runtime
            .retain(scopes.iter().flat_map(|scope| scope.values.values()).copied().collect());
        self.sources.retain(&is_live);
        self.env.retain(&is_live, &scopes, self.runtime.types().chain(self.sources.types()));
        self.sweeper.kept = size(self);
        self.sweeper.added = 0;
    }
}
