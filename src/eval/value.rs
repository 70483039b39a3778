//! Values, each one word.
//!
//! An even word is an integer, times two. An odd word has a [`Tag`] in its low half and, if the
//! value has fields, their address on the heap in its high half. So a match can test which
//! constructor a value is without reading memory.

use crate::types::environment::{self, ConstructorId};

/// Says which constructor or function a value is. It is an index into `Program::tags`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tag(u32);

impl Tag {
    /// A character, whose code is in the high half.
    pub const CHAR: Tag = Tag::new(0);
    /// An integer too large for a word. Its one field is an index into the heap's big integers.
    pub const BIG: Tag = Tag::new(1);
    /// A function with too few arguments. Its fields are a function and the latest argument.
    pub const PARTIAL: Tag = Tag::new(2);
    /// The forwarding address that the collector leaves in a cell that it has copied.
    pub const MOVED: Tag = Tag::new(3);
    /// See `Value::UNSET` and `Value::RUNNING`.
    pub const MARKER: Tag = Tag::new(4);
    /// The number of fields for each tag above. The tags of the built-in constructors follow.
    pub const SPECIAL_SIZES: [u32; 5] = [0, 1, 2, 0, 0];
    /// `(:)`
    pub const CONS: Tag = Tag::built_in(environment::CONS);
    /// `Pair`
    pub const PAIR: Tag = Tag::built_in(environment::MAKE_PAIR);

    /// The tag with this index.
    pub const fn new(index: usize) -> Tag {
        Tag((index as u32) << 1 | 1)
    }

    const fn built_in(constructor: ConstructorId) -> Tag {
        Tag::new(Tag::SPECIAL_SIZES.len() + constructor.index())
    }

    /// The index of this tag in the program's tables.
    #[inline]
    pub fn index(self) -> usize {
        (self.0 >> 1) as usize
    }
}

/// A MinHS value, in one word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Value(i64);

impl Value {
    /// `False`
    pub const FALSE: Value = Value::bare(Tag::built_in(environment::FALSE));
    /// `True`
    pub const TRUE: Value = Value::bare(Tag::built_in(environment::TRUE));
    /// `()`
    pub const UNIT: Value = Value::bare(Tag::built_in(environment::MAKE_UNIT));
    /// `[]`
    pub const NIL: Value = Value::bare(Tag::built_in(environment::NIL));
    /// Stands for a value that has not been needed yet.
    pub const UNSET: Value = Value::tagged(Tag::MARKER, 0);
    /// Stands for a value that is being computed.
    pub const RUNNING: Value = Value::tagged(Tag::MARKER, 1);

    /// A value with no fields.
    pub const fn bare(tag: Tag) -> Value {
        Value::tagged(tag, 0)
    }

    /// A value whose fields start at `address`.
    #[inline]
    pub const fn tagged(tag: Tag, address: usize) -> Value {
        Value((address as i64) << 32 | tag.0 as i64)
    }

    /// An integer, if it fits in a word.
    pub fn small(number: i64) -> Option<Value> {
        number.checked_mul(2).map(Value)
    }

    /// An index into some table, as an integer, which the collector leaves alone.
    pub const fn index(index: usize) -> Value {
        Value((index as i64) << 1)
    }

    /// A character.
    pub fn char(c: char) -> Value {
        Value::tagged(Tag::CHAR, c as usize)
    }

    /// Whether this is an integer that fits in a word.
    #[inline]
    pub fn is_small(self) -> bool {
        self.0 & 1 == 0
    }

    /// The number in a small integer.
    #[inline]
    pub fn number(self) -> i64 {
        self.0 >> 1
    }

    /// The `char` that a character value holds.
    pub fn as_char(self) -> char {
        char::from_u32(self.address() as u32).unwrap_or(char::REPLACEMENT_CHARACTER)
    }

    /// The value's tag. For a small integer the result is even, and so equals no real tag.
    #[inline]
    pub fn tag(self) -> Tag {
        Tag(self.0 as u32)
    }

    /// The address of the value's fields on the heap.
    #[inline]
    pub fn address(self) -> usize {
        (self.0 as u64 >> 32) as usize
    }

    /// Both words, each twice its number, if both values are small integers.
    #[inline]
    pub fn doubled(self, other: Value) -> Option<(i64, i64)> {
        ((self.0 | other.0) & 1 == 0).then_some((self.0, other.0))
    }

    /// The value that a word stands for.
    #[inline]
    pub fn from_word(word: i64) -> Value {
        Value(word)
    }

    /// The word that stands for this value.
    #[inline]
    pub fn word(self) -> i64 {
        self.0
    }
}
