//! The ids of type constructors, such as the `Maybe` at the head of `Maybe Int`.

use crate::arena::Id;

/// Only a marker for [`DataId`], so that the store need not know what a declaration is.
pub enum Head {}

/// A type constructor.
pub type DataId = Id<Head>;

/// `Int`
pub const INT: DataId = Id::new(0);
/// `Char`
pub const CHAR: DataId = Id::new(1);
/// `Bool`
pub const BOOL: DataId = Id::new(2);
/// `()`
pub const UNIT: DataId = Id::new(3);
/// `[a]`
pub const LIST: DataId = Id::new(4);
/// `a * b`
pub const PAIR: DataId = Id::new(5);
/// `a + b`
pub const SUM: DataId = Id::new(6);
/// `a -> b`
pub const FUNCTION: DataId = Id::new(7);
/// `String`, the built-in synonym for `[Char]`.
pub const STRING: DataId = Id::new(8);
