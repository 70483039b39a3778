//! Keeping the heap within the budget. Whatever allocates makes sure of room first, and that is where collection happens.

use std::sync::atomic::Ordering;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::fault::Trouble;
use super::frame::{Frame, Slot};
use super::heap::{Abandoned, Heap, Roots, SCANT_ROOM, words_in};
use super::machine::{Machine, Outcome};
use super::value::Value;

/// The most words that a value's address can reach.
const ADDRESSABLE: usize = 1 << 31;
/// How often one evaluation may drop the same top-level value. Two that push each other out must not do so for ever.
const MOST_DROPS: u8 = 8;

/// What outlives an evaluation.
#[derive(Default)]
pub struct Memory {
    /// The cells.
    pub heap: Heap,
    /// By global, the value that has been computed for it, or `Value::UNSET`.
    pub globals: Vec<Value>,
    /// How often the latest evaluation has dropped each of those.
    pub drops: FxHashMap<usize, u8>,
    /// The fewest bytes that have been in use between evaluations, since it was last tidied.
    least_bytes: usize,
}

impl Memory {
    /// The bytes in use, whether live or not.
    pub fn bytes(&self) -> usize {
        self.heap.size() * size_of::<Value>()
    }

    /// Between evaluations, frees all but the top-level values, if the heap has grown enough to pay for it.
    pub fn tidy(&mut self, sizes: &[u32]) {
        self.least_bytes = self.least_bytes.min(self.bytes());
        if self.bytes() < 2 * self.least_bytes + (2 << 20) {
            return;
        }
        let roots = Roots { stack: Frame::new(&mut []), slots: 0, unfinished: &mut [] };
        let collected =
            self.heap.collect(sizes, roots, &mut self.globals, &mut |_| false, &|| false);
        if collected.is_err() || !self.heap.plan(0, 0, 0) {
            self.clear();
        }
        self.least_bytes = self.bytes();
    }

    fn clear(&mut self) {
        self.globals.fill(Value::UNSET);
        self.heap = Heap::default();
    }
}

impl<'p> Machine<'p> {
    /// Makes sure that so many words can be allocated. Only the values in the slots below `free` are kept.
    #[inline]
    pub fn make_room(&mut self, words: usize, frame: Frame<'p>, free: Slot) -> Outcome<()> {
        if self.memory.heap.has_room(words) {
            Ok(())
        } else {
            self.collect_or_fail(words, frame, free)
        }
    }

    /// An integer of any size. One that fits in a word is always kept in a word.
    pub fn integer(&mut self, number: BigInt, frame: Frame<'p>, free: Slot) -> Outcome {
        if let Some(small) = i64::try_from(&number).ok().and_then(Value::small) {
            return Ok(small);
        }
        if !self.memory.heap.has_room_for(&number) {
            self.collect_or_fail(words_in(&number), frame, free)?;
        }
        Ok(self.memory.heap.allocate_big(number))
    }

    /// A string as a list of characters.
    pub fn text(&mut self, text: &str, frame: Frame<'p>, free: Slot) -> Outcome {
        self.spend(text.len());
        self.make_room(2 * text.chars().count(), frame, free)?;
        Ok(self.memory.heap.list(text.chars().map(Value::char)))
    }

    /// Fails if a walk over a value has been interrupted, or has more work waiting than there is memory for.
    pub fn check_work_list<T>(&self, waiting: &[T]) -> Result<(), Trouble> {
        let unused =
            self.budget.memory.saturating_sub(self.memory.bytes()).max(self.budget.memory / 8);
        // A vector that grows may double.
        if size_of_val(waiting) > unused / 2 {
            Err(Trouble::OutOfMemory)
        } else {
            self.check_interrupt()
        }
    }

    /// Whether the stacks, at this many bytes, have grown into the room that the heap was given.
    pub fn is_crowded(&self, stack_bytes: usize) -> bool {
        self.memory.heap.size() > self.ceiling(stack_bytes) + 2 * SCANT_ROOM
    }

    /// The most words that the heap may hold. Collecting needs room for a second copy.
    fn ceiling(&self, stack_bytes: usize) -> usize {
        (self.budget.memory.saturating_sub(stack_bytes) / 2 / size_of::<Value>()).min(ADDRESSABLE)
    }

    #[cold]
    fn collect_or_fail(&mut self, needed: usize, frame: Frame<'p>, free: Slot) -> Outcome<()> {
        self.collect(needed, frame.from(free)).map_err(|trouble| self.fail(trouble, frame.get(0)))
    }

    /// Frees what is not reached from the slots below `free`, and leaves room for `needed` words.
    pub fn collect(&mut self, needed: usize, free: Frame<'p>) -> Result<(), Trouble> {
        if self.is_ending() {
            return Err(self.shortage(free));
        }
        let (slots, ceiling) =
            (self.stack.room() - free.room(), self.ceiling(self.stack_bytes(free)));
        let fits = |words: usize| words + needed <= ceiling / 8 * 7;
        // A top-level value can be computed again, so it gives way to those in use.
        if fits(self.copy_live(slots, false)?) && !fits(self.memory.heap.size()) {
            self.copy_live(slots, true)?;
        }
        if !fits(self.memory.heap.size()) {
            self.end_soon();
        }
        let is_hopeless = self.is_ending() && needed > SCANT_ROOM;
        if is_hopeless || !self.memory.heap.plan(needed, slots + self.memory.globals.len(), ceiling)
        {
            return Err(self.shortage(free));
        }
        self.check_interrupt()
    }

    /// Collects once, and returns the words that the evaluation itself reaches.
    fn copy_live(&mut self, slots: usize, drops_globals: bool) -> Result<usize, Trouble> {
        let Memory { heap, globals, drops, .. } = &mut self.memory;
        let gives_way = &mut |index| {
            drops_globals && {
                let count = drops.entry(index).or_default();
                *count = count.saturating_add(1);
                *count <= MOST_DROPS
            }
        };
        let roots = Roots { stack: self.stack, slots, unfinished: &mut self.unfinished };
        let give_up = &|| self.interrupt.load(Ordering::Relaxed);
        heap.collect(&self.program.sizes, roots, globals, gives_way, give_up).map_err(|why| {
            match why {
                Abandoned::NoRoom => Trouble::OutOfMemory,
                Abandoned::GaveUp => {
                    self.memory.clear();
                    Trouble::Interrupted
                }
            }
        })
    }
}
