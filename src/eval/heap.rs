//! The heap: one vector of words, with Cheney's copying garbage collector.
//!
//! Allocation appends to the vector. The caller first makes sure that there is room, which may
//! start a collection and so move every value. That gives the rest of the evaluator one rule: a
//! value that is kept while something else is evaluated must be on the value stack.

use num_bigint::BigInt;

use super::frame::Frame;
use super::value::{Tag, Value};

/// The usual least number of words between collections. They fit in the processor's cache.
const LEAST_ROOM: usize = 1 << 16;
/// The least number of words between collections when memory is short.
pub const SCANT_ROOM: usize = LEAST_ROOM / 4;
/// A heap of up to this many words grows quickly, and keeps its spare vector between collections.
const SMALL_HEAP: usize = 1 << 19;

/// Fields of constructors and closures, and integers too large for a word.
#[derive(Default)]
pub struct Heap {
    /// The fields of every value. A collection is due when the vector is at its capacity.
    words: Vec<Value>,
    /// The vector that the last collection emptied, for the next one to copy into.
    spare: Vec<Value>,
    /// The big integers. A value tagged `Tag::BIG` holds an index into this.
    bigs: Vec<BigInt>,
    /// About how many words the big integers take.
    big_words: usize,
    /// How far `big_words` may grow before a collection is due.
    most_big_words: usize,
}

/// The values that a running evaluation holds, from which the collector starts.
pub struct Roots<'a> {
    /// The value stack.
    pub stack: Frame<'a>,
    /// How many of its slots are in use.
    pub slots: usize,
    /// Structures that are being built.
    pub unfinished: &'a mut [Unfinished],
}

/// A structure that a loop is building from the outside in, as `x : f xs` does. See
/// `walker::data::Extend`.
pub struct Unfinished {
    /// Its first cell.
    pub first: Value,
    /// Its latest cell.
    pub latest: Value,
    /// The field that the latest cell still lacks.
    pub gap: u32,
    /// Identifies the frame that is building it: the `Frame::room` of that frame.
    pub frame: usize,
}

/// Why a collection was not finished.
pub enum Abandoned {
    /// The system refused the room for a copy. Nothing has changed.
    NoRoom,
    /// It was interrupted part of the way through. Every value is lost.
    GaveUp,
}

/// The words that a number takes, with what the allocator and the table of numbers add.
pub fn words_in(big: &BigInt) -> usize {
    big.bits() as usize / 64 + 8
}

impl Heap {
    /// Whether so many words can be allocated before the next collection.
    #[inline(always)]
    pub fn has_room(&self, words: usize) -> bool {
        self.words.capacity() - self.words.len() >= words
    }

    /// Whether this number can be allocated before the next collection.
    pub fn has_room_for(&self, big: &BigInt) -> bool {
        self.has_room(1) && self.big_words + words_in(big) <= self.most_big_words
    }

    /// Makes a value with these fields. The caller has made sure of room.
    pub fn allocate(&mut self, tag: Tag, fields: impl IntoIterator<Item = Value>) -> Value {
        let value = Value::tagged(tag, self.words.len());
        self.words.extend(fields);
        value
    }

    /// Like `allocate`, for a fixed number of fields, which are copied with no call and no loop.
    #[inline(always)]
    pub fn allocate_fixed<const N: usize>(&mut self, tag: Tag, fields: [Value; N]) -> Value {
        let value = Value::tagged(tag, self.words.len());
        for field in &fields {
            self.words.push(*field);
        }
        value
    }

    /// A list of these elements.
    pub fn list(&mut self, elements: impl DoubleEndedIterator<Item = Value>) -> Value {
        elements.rfold(Value::NIL, |rest, first| self.allocate(Tag::CONS, [first, rest]))
    }

    /// The cells of a list, without end if it is a cycle.
    pub fn cells(&self, list: Value) -> impl Iterator<Item = Value> {
        let unless_nil = |cell| (cell != Value::NIL).then_some(cell);
        std::iter::successors(unless_nil(list), move |&cell| unless_nil(self.field(cell, 1)))
    }

    /// An integer that is too large for a word.
    pub fn allocate_big(&mut self, number: BigInt) -> Value {
        self.big_words += words_in(&number);
        self.bigs.push(number);
        self.allocate(Tag::BIG, [Value::index(self.bigs.len() - 1)])
    }

    /// The number in an integer of any size.
    pub fn big(&self, integer: Value) -> std::borrow::Cow<'_, BigInt> {
        match integer.is_small() {
            true => std::borrow::Cow::Owned(integer.number().into()),
            false => {
                std::borrow::Cow::Borrowed(&self.bigs[self.field(integer, 0).number() as usize])
            }
        }
    }

    /// One field of a value.
    #[inline]
    pub fn field(&self, value: Value, index: u32) -> Value {
        self.words[value.address() + index as usize]
    }

    /// The first `count` fields of a value.
    #[inline]
    pub fn fields(&self, value: Value, count: u32) -> &[Value] {
        &self.words[value.address()..value.address() + count as usize]
    }

    /// Fills in a field of a value that is still being built.
    #[inline]
    pub fn set_field(&mut self, value: Value, index: u32, field: Value) {
        self.words[value.address() + index as usize] = field;
    }

    /// Words in use, whether live or not.
    pub fn size(&self) -> usize {
        self.words.len() + self.big_words
    }

    /// Frees whatever neither `roots` nor the top-level values in `globals` reach. A top-level
    /// value that the roots do not reach is dropped too, if `may_drop` agrees for its index.
    /// Returns the number of words that the roots reach.
    ///
    /// `sizes` gives the number of fields for each tag.
    pub fn collect(
        &mut self,
        sizes: &[u32],
        roots: Roots,
        globals: &mut [Value],
        may_drop: &mut dyn FnMut(usize) -> bool,
        give_up: &dyn Fn() -> bool,
    ) -> Result<usize, Abandoned> {
        let mut new = Heap { words: std::mem::take(&mut self.spare), ..Heap::default() };
        new.words.try_reserve_exact(self.words.len()).map_err(|_| Abandoned::NoRoom)?;
        let mut collection = Collection { old: self, new, sizes, scanned: 0 };
        roots.stack.update(roots.slots, |root| collection.moved(root));
        for structure in roots.unfinished {
            structure.first = collection.moved(structure.first);
            structure.latest = collection.moved(structure.latest);
        }
        collection.scan(give_up)?;
        let reached = collection.new.size();

        for (index, root) in globals.iter_mut().enumerate() {
            *root = if collection.is_uncopied(*root) && may_drop(index) {
                Value::UNSET
            } else {
                collection.moved(*root)
            };
        }
        collection.scan(give_up)?;

        let old = std::mem::replace(collection.old, collection.new);
        if old.words.capacity() <= 4 * SMALL_HEAP {
            self.spare = old.words;
            self.spare.clear();
        }
        Ok(reached)
    }

    /// Reserves the room to allocate in before the next collection, and returns whether the system
    /// granted it. That is `needed` words, and more in proportion to the work of a collection with
    /// this many `roots`, as long as the heap stays under `ceiling` words.
    pub fn plan(&mut self, needed: usize, roots: usize, ceiling: usize) -> bool {
        let work = self.size() + roots;
        let generous = work.max(3 * work.min(SMALL_HEAP / 2)).max(LEAST_ROOM);
        let room =
            needed + generous.min(ceiling.saturating_sub(self.size() + needed)).max(SCANT_ROOM);
        self.most_big_words = self.big_words + room;
        // Rounding lets a steady program keep the same two vectors.
        let capacity = (self.words.len() + room).next_multiple_of(SCANT_ROOM);
        self.words.shrink_to(capacity);
        self.words.try_reserve_exact(capacity - self.words.len()).is_ok()
    }
}

/// One collection, which copies the live values of the old heap into a new one.
struct Collection<'a> {
    old: &'a mut Heap,
    new: Heap,
    sizes: &'a [u32],
    /// Words of the new heap before this one point only into the new heap.
    scanned: usize,
}

impl Collection<'_> {
    /// Copies everything that the new heap reaches, unless told to give up.
    fn scan(&mut self, give_up: &dyn Fn() -> bool) -> Result<(), Abandoned> {
        while self.scanned < self.new.words.len() {
            self.new.words[self.scanned] = self.moved(self.new.words[self.scanned]);
            self.scanned += 1;
            if self.scanned.is_multiple_of(16 * LEAST_ROOM) && give_up() {
                return Err(Abandoned::GaveUp);
            }
        }
        Ok(())
    }

    #[inline]
    fn size_of(&self, value: Value) -> u32 {
        if value.is_small() { 0 } else { self.sizes[value.tag().index()] }
    }

    /// Whether a value has fields that have not been copied to the new heap.
    fn is_uncopied(&self, value: Value) -> bool {
        self.size_of(value) > 0 && self.old.field(value, 0).tag() != Tag::MOVED
    }

    /// The same value with its fields in the new heap. The first call copies them, and leaves a
    /// forwarding address in the old heap for later calls.
    #[inline(always)]
    fn moved(&mut self, value: Value) -> Value {
        let size = self.size_of(value);
        if size == 0 {
            return value;
        }
        let first = self.old.field(value, 0);
        if first.tag() == Tag::MOVED {
            return Value::tagged(value.tag(), first.address());
        }
        let copy = match (value.tag(), size) {
            (Tag::BIG, _) => {
                self.new.allocate_big(std::mem::take(&mut self.old.bigs[first.number() as usize]))
            }
            (tag, 2) => self.new.allocate_fixed(tag, [first, self.old.field(value, 1)]),
            (tag, _) => {
                let copy = self.new.allocate_fixed(tag, []);
                for field in self.old.fields(value, size) {
                    self.new.words.push(*field);
                }
                copy
            }
        };
        self.old.set_field(value, 0, Value::tagged(Tag::MOVED, copy.address()));
        copy
    }
}
