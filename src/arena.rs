//! Vectors with typed indices. Trees built of them are cheap to make and drop without recursion.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

/// The position of a `T` in an [`Arena`].
pub type Id<T> = Position<PhantomData<fn() -> T>>;

/// An index with a marker of what it indexes. The traits are derived for the marker rather than
/// for `T`, so an `Id<T>` is `Copy` and `Eq` even if `T` is not.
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

/// Items of one type, in the order they were added. Their ids are `Id<Key>`. A `Key` other than `T`
/// lets a module hold ids without importing the type of the items.
#[derive(Clone, Debug)]
pub struct Arena<T, Key = T>(Vec<T>, PhantomData<fn() -> Key>);

impl<T, Key> Arena<T, Key> {
    /// Adds an item.
    pub fn add(&mut self, item: T) -> Id<Key> {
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
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Id<Key>, &T)> {
        self.0.iter().enumerate().map(|(index, item)| (Id::new(index), item))
    }
}

impl<T, Key> Default for Arena<T, Key> {
    fn default() -> Self {
        Arena(Vec::new(), PhantomData)
    }
}

impl<T, Key> Index<Id<Key>> for Arena<T, Key> {
    type Output = T;

    #[inline]
    fn index(&self, id: Id<Key>) -> &T {
        &self.0[id.index()]
    }
}

impl<T, Key> IndexMut<Id<Key>> for Arena<T, Key> {
    #[inline]
    fn index_mut(&mut self, id: Id<Key>) -> &mut T {
        &mut self.0[id.index()]
    }
}
