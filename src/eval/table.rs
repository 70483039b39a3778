//! Tables whose entries belong to top-level definitions, and are freed with them.

use std::ops::{Deref, DerefMut};

use crate::types::environment::GlobalId;

/// Entries that keep their indices. Those of freed ones are used again.
#[derive(Default)]
pub struct Table<T> {
    entries: Vec<T>,
    owners: Vec<Option<GlobalId>>,
    vacant: Vec<usize>,
}

impl<T: Default> Table<T> {
    /// Adds an entry, and returns its index. One with no owner goes at the end, and is never freed.
    pub fn add(&mut self, entry: T, owner: Option<GlobalId>) -> usize {
        let index = owner.and_then(|_| self.vacant.pop()).unwrap_or_else(|| {
            self.entries.push(T::default());
            self.owners.push(None);
            self.entries.len() - 1
        });
        (self.entries[index], self.owners[index]) = (entry, owner);
        index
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

impl<T> Deref for Table<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.entries
    }
}

impl<T> DerefMut for Table<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.entries
    }
}
