//! The heap: one vector of words, with a copying collector (Cheney).
//!
//! Allocating only appends, after making sure of room, which may collect. So the rule for everyone else is short:
//! a value kept while something else is evaluated must be on the value stack.
//! Cycles are no trouble, and nothing here recurses.

use num_bigint::BigInt;

use super::frame::Frame;
use super::value::{Tag, Value};

/// Words allocated between collections, at least. Small enough to stay in the processor's cache.
const LEAST_ROOM: usize = 1 << 16;
/// Words allocated between collections even when memory is short.
pub const SCANT_ROOM: usize = LEAST_ROOM / 4;
/// A heap of up to this many words grows generously, and keeps its spare half between collections.
const SMALL_HEAP: usize = 1 << 19;

/// Fields of constructors and closures, and integers too large for a word.
#[derive(Default)]
pub struct Heap {
    words: Vec<Value>,
    spare: Vec<Value>,
    bigs: Vec<BigInt>,
    big_words: usize,
    /// How far `big_words` may grow before the next collection. The capacity of `words` says the same of them.
    most_big_words: usize,
}

/// The values that an evaluation under way holds.
pub struct Roots<'a> {
    /// The value stack.
    pub stack: Frame<'a>,
    /// How much of it is in use.
    pub slots: usize,
    /// Structures that are being built.
    pub unfinished: &'a mut [Unfinished],
}

/// A structure that is being built from the outside in.
pub struct Unfinished {
    /// Its first cell.
    pub first: Value,
    /// Its latest cell.
    pub latest: Value,
    /// The field that the latest cell still lacks.
    pub gap: u32,
    /// The frame that is building it, by the room above it.
    pub frame: usize,
}

/// Why a collection was not finished.
pub enum Abandoned {
    /// The system refused the room for a copy. Nothing has changed.
    NoRoom,
    /// It was told to give up. Every value is lost.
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

    /// Whether this number can be.
    pub fn has_room_for(&self, big: &BigInt) -> bool {
        self.has_room(1) && self.big_words + words_in(big) <= self.most_big_words
    }

    /// A value with these fields, for which there is room.
    pub fn allocate(&mut self, tag: Tag, fields: impl IntoIterator<Item = Value>) -> Value {
        let value = Value::tagged(tag, self.words.len());
        self.words.extend(fields);
        value
    }

    /// The same for a fixed number of fields, which are then copied with no call and no loop.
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

    /// Frees whatever neither the `passing` roots nor the `remembered` values reach. One of those for whose index
    /// `gives_way` holds is kept only if it is reached anyway. Returns the words that the passing roots reach.
    pub fn collect(
        &mut self,
        sizes: &[u32],
        passing: Roots,
        remembered: &mut [Value],
        gives_way: &mut dyn FnMut(usize) -> bool,
        give_up: &dyn Fn() -> bool,
    ) -> Result<usize, Abandoned> {
        let mut new = Heap { words: std::mem::take(&mut self.spare), ..Heap::default() };
        new.words.try_reserve_exact(self.words.len()).map_err(|_| Abandoned::NoRoom)?;
        let mut collector = Collector { old: self, new, sizes, scanned: 0 };
        passing.stack.update(passing.slots, |root| collector.moved(root));
        for structure in passing.unfinished {
            (structure.first, structure.latest) =
                (collector.moved(structure.first), collector.moved(structure.latest));
        }
        collector.scan(give_up)?;
        let reached = collector.new.size();
        for (index, root) in remembered.iter_mut().enumerate() {
            *root = if collector.is_left_behind(*root) && gives_way(index) {
                Value::UNSET
            } else {
                collector.moved(*root)
            };
        }
        collector.scan(give_up)?;
        let old = std::mem::replace(collector.old, collector.new);
        if old.words.capacity() <= 4 * SMALL_HEAP {
            self.spare = old.words;
            self.spare.clear();
        }
        Ok(reached)
    }

    /// Sets how much can be allocated before the next collection: `needed` words, and more in proportion to the
    /// work of one with so many roots, up to a size of `ceiling`. Returns whether the system agreed.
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

struct Collector<'a> {
    old: &'a mut Heap,
    new: Heap,
    sizes: &'a [u32],
    /// Words of the new heap before this one point only into the new heap.
    scanned: usize,
}

impl Collector<'_> {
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

    /// Whether a value has fields that are not in the new heap.
    fn is_left_behind(&self, value: Value) -> bool {
        self.size_of(value) > 0 && self.old.field(value, 0).tag() != Tag::MOVED
    }

    /// The same value with its fields in the new heap.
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
