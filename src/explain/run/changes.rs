//! Finds which of the types recorded so far a unification has changed.

use rustc_hash::FxHashMap;

use super::steps::Holder;
use crate::types::store::{Store, Type};

/// The types that have an unknown in them, and so may yet change.
#[derive(Default)]
pub struct Changes {
    /// Each type with what it belongs to. One that has changed is taken out.
    watched: Vec<Option<(Holder, Type)>>,
    /// For each unknown, the positions in `watched` of the types that contain it.
    containing: FxHashMap<Type, Vec<usize>>,
}

impl Changes {
    /// Watches a type until one of the unknowns that it now has is solved.
    pub fn watch(&mut self, store: &Store, holder: Holder, type_: Type) {
        for unknown in store.variables(type_) {
            self.containing.entry(unknown).or_default().push(self.watched.len());
        }
        self.watched.push(Some((holder, type_)));
    }

    /// Stops watching the types that contained any of these unknowns, and returns them.
    pub fn take_changed(&mut self, solved: &[Type]) -> Vec<(Holder, Type)> {
        let mut positions: Vec<usize> =
            solved.iter().filter_map(|unknown| self.containing.remove(unknown)).flatten().collect();
        positions.sort_unstable();
        positions.into_iter().filter_map(|position| self.watched[position].take()).collect()
    }
}
