//! Vectors with typed indices. Trees built of them are cheap to make and drop without recursion.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

/// The position of a `T` in an [`Arena`].
pub type Id<T> = Position<PhantomData<fn() -> T>>;

/// An index with a marker. Deriving on the marker rather than on `T` demands nothing of `T`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Position<Marker>(u32, Marker);

impl<T> Id<T> {
    /// The id of the item at an index.
    pub const fn new(index: usize) -> Id<T> {
        Position(index as u32, PhantomData)
    }

    /// How many items were added before this one.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// Items of one type, in the order they were added.
#[derive(Clone, Debug)]
pub struct Arena<T>(Vec<T>);

impl<T> Arena<T> {
    /// Adds an item.
    pub fn add(&mut self, item: T) -> Id<T> {
        self.0.push(item);
        Id::new(self.0.len() - 1)
    }

    /// How many items there are.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Forgets all but the first `len` items.
    pub fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    /// Every item with its id.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Id<T>, &T)> {
        self.0.iter().enumerate().map(|(index, item)| (Id::new(index), item))
    }
}

impl<T> Default for Arena<T> {
    fn default() -> Self {
        Arena(Vec::new())
    }
}

impl<T> Index<Id<T>> for Arena<T> {
    type Output = T;

    #[inline]
    fn index(&self, id: Id<T>) -> &T {
        &self.0[id.index()]
    }
}

impl<T> IndexMut<Id<T>> for Arena<T> {
    #[inline]
    fn index_mut(&mut self, id: Id<T>) -> &mut T {
        &mut self.0[id.index()]
    }
}
