//! Tables whose entries belong to top-level definitions, and are freed with them.

use std::ops::{Deref, DerefMut};

use crate::types::environment::GlobalId;

/// A vector whose entries can be freed without moving the others. A freed index is used again.
#[derive(Default)]
pub struct OwnedTable<T> {
    entries: Vec<T>,
    owners: Vec<Option<GlobalId>>,
    vacant: Vec<usize>,
}

impl<T: Default> OwnedTable<T> {
    /// Adds an entry, and returns its index. One with no owner goes at the end, and is never freed.
    pub fn add(&mut self, entry: T, owner: Option<GlobalId>) -> usize {
        let index = owner.and_then(|_| self.vacant.pop()).unwrap_or_else(|| {
            self.entries.push(T::default());
            self.owners.push(None);
            self.entries.len() - 1
        });
        self.entries[index] = entry;
        self.owners[index] = owner;
        index
    }

    /// The indices of the entries that have been freed.
    pub fn vacant(&self) -> &[usize] {
        &self.vacant
    }

    /// Frees the entries whose owners are not live.
    pub fn retain(&mut self, is_live: &[bool]) {
        for (index, owner) in self.owners.iter_mut().enumerate().rev() {
            if owner.take_if(|owner| !is_live[owner.index()]).is_some() {
                self.entries[index] = T::default();
                self.vacant.push(index);
            }
        }
    }
}

impl<T> Deref for OwnedTable<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.entries
    }
}

impl<T> DerefMut for OwnedTable<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.entries
    }
}
