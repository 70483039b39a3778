//! The heap: one vector of words, with a copying collector (Cheney).
//!
//! Allocating only appends. Collection happens when the walker asks, which is on entry to a function,
//! so the rule for everyone else is short: a value kept across a call must be on the value stack.
//! Cycles are no trouble, and nothing here recurses.

use num_bigint::BigInt;

use super::frame::Frame;
use super::value::{Tag, Value};

/// Words allocated between collections, at least. Small enough to stay in the processor's cache.
const LEAST_ROOM: usize = 1 << 16;
/// A heap of up to this many words grows generously, and keeps its spare half between collections.
const SMALL_HEAP: usize = 1 << 19;

/// Fields of constructors and closures, and integers too large for a word.
#[derive(Default)]
pub struct Heap {
    words: Vec<Value>,
    spare: Vec<Value>,
    bigs: Vec<BigInt>,
    big_words: usize,
    /// The size at which to collect next.
    threshold: usize,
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

fn words_in(big: &BigInt) -> usize {
    big.bits() as usize / 64 + 6
}

impl Heap {
    /// A value with these fields.
    #[inline(always)]
    pub fn allocate(&mut self, tag: Tag, fields: impl IntoIterator<Item = Value>) -> Value {
        let value = Value::tagged(tag, self.words.len());
        self.words.extend(fields);
        value
    }

    /// A list of these elements.
    pub fn list(&mut self, elements: impl DoubleEndedIterator<Item = Value>) -> Value {
        elements.rfold(Value::NIL, |rest, first| self.allocate(Tag::CONS, [first, rest]))
    }

    /// The elements of a list. It stops early on one that is a cycle.
    pub fn elements(&self, list: Value) -> impl Iterator<Item = Value> {
        let cells = std::iter::successors(Some(list), |&cell| (cell != Value::NIL).then(|| self.field(cell, 1)));
        cells.take(self.words.len()).filter(|&cell| cell != Value::NIL).map(|cell| self.field(cell, 0))
    }

    /// An integer of any size. One that fits in a word is always kept in a word.
    pub fn integer(&mut self, number: BigInt) -> Value {
        i64::try_from(&number).ok().and_then(Value::small).unwrap_or_else(|| {
            self.big_words += words_in(&number);
            self.bigs.push(number);
            self.allocate(Tag::BIG, [Value::index(self.bigs.len() - 1)])
        })
    }

    /// The number in an integer of any size.
    pub fn big(&self, integer: Value) -> std::borrow::Cow<'_, BigInt> {
        match integer.is_small() {
            true => std::borrow::Cow::Owned(integer.number().into()),
            false => std::borrow::Cow::Borrowed(&self.bigs[self.field(integer, 0).number() as usize]),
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
        &self.words[value.address()..][..count as usize]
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

    /// Whether it is time to collect.
    pub fn is_due(&self) -> bool {
        self.size() > self.threshold.max(LEAST_ROOM)
    }

    /// Frees whatever the roots do not reach, and lets the heap grow to at most `ceiling` words before next time.
    ///
    /// `passing` are the roots of the evaluation under way. If `give_up` says so they are left half
    /// copied, and that evaluation must end; `lasting` always survive. Returns whether all were copied.
    pub fn collect(
        &mut self,
        sizes: &[u32],
        lasting: &mut [Value],
        passing: Roots,
        ceiling: usize,
        give_up: impl Fn(usize) -> bool,
    ) -> bool {
        let mut new = Heap { words: std::mem::take(&mut self.spare), ..Heap::default() };
        new.words.reserve(self.words.len());
        let mut collector = Collector { old: self, new, sizes, scanned: 0 };
        lasting.iter_mut().for_each(|root| *root = collector.moved(*root));
        collector.scan(|_| false);
        passing.stack.update(passing.slots, |root| collector.moved(root));
        for structure in passing.unfinished {
            (structure.first, structure.latest) = (collector.moved(structure.first), collector.moved(structure.latest));
        }
        let (is_complete, roots) = (collector.scan(give_up), lasting.len() + passing.slots);

        let old = std::mem::replace(collector.old, collector.new);
        let live = self.size();
        let room = (live + roots).max(3 * (live + roots).min(SMALL_HEAP / 2)).max(LEAST_ROOM);
        self.threshold = (live + room).min(ceiling).max(live + LEAST_ROOM / 4);
        if old.words.capacity() <= 4 * SMALL_HEAP {
            self.spare = old.words;
            self.spare.clear();
        }
        is_complete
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
    /// Copies everything that the new heap reaches, unless `give_up`, shown its size so far, says to stop.
    fn scan(&mut self, give_up: impl Fn(usize) -> bool) -> bool {
        while self.scanned < self.new.words.len() {
            self.new.words[self.scanned] = self.moved(self.new.words[self.scanned]);
            self.scanned += 1;
            if self.scanned.is_multiple_of(LEAST_ROOM) && give_up(self.new.size()) {
                return false;
            }
        }
        !give_up(self.new.size())
    }

    /// The same value with its fields in the new heap.
    #[inline]
    fn moved(&mut self, value: Value) -> Value {
        let size = if value.is_small() { 0 } else { self.sizes[value.tag().index()] };
        if size == 0 {
            return value;
        }
        let first = self.old.field(value, 0);
        if first.tag() == Tag::MOVED {
            return Value::tagged(value.tag(), first.address());
        }
        let copy = match (value.tag(), size) {
            (Tag::BIG, _) => self.new.integer(std::mem::take(&mut self.old.bigs[first.number() as usize])),
            (tag, 2) => self.new.allocate(tag, [first, self.old.field(value, 1)]),
            (tag, _) => self.new.allocate(tag, self.old.fields(value, size).iter().copied()),
        };
        self.old.set_field(value, 0, Value::tagged(Tag::MOVED, copy.address()));
        copy
    }
}
