//! Allocating within the budget. Whatever allocates first makes sure of room, and that is where
//! garbage is collected.

use num_bigint::BigInt;

use super::error::ErrorKind;
use super::evaluator::{Evaluated, Evaluator};
use super::frame::{Frame, Slot};
use super::heap::words_in;
use super::value::Value;

impl<'p> Evaluator<'p> {
    /// Makes sure that so many words can be allocated. Only the values in the slots below `free`
    /// are kept.
    #[inline]
    pub fn make_room(&mut self, words: usize, frame: Frame<'p>, free: Slot) -> Evaluated<()> {
        if self.memory.heap.has_room(words) {
            Ok(())
        } else {
            self.collect_or_fail(words, frame, free)
        }
    }

    /// An integer of any size. One that fits in a word is always kept in a word.
    pub fn integer(&mut self, number: BigInt, frame: Frame<'p>, free: Slot) -> Evaluated {
        if let Some(small) = i64::try_from(&number).ok().and_then(Value::small) {
            return Ok(small);
        }
        if !self.memory.heap.has_room_for(&number) {
            self.collect_or_fail(words_in(&number), frame, free)?;
        }
        Ok(self.memory.heap.allocate_big(number))
    }

    /// A string as a list of characters.
    pub fn text(&mut self, text: &str, frame: Frame<'p>, free: Slot) -> Evaluated {
        self.spend(text.len());
        self.make_room(2 * text.chars().count(), frame, free)?;
        Ok(self.memory.heap.list(text.chars().map(Value::char)))
    }

    /// Checks on a walk over a value, such as printing or comparing. Fails if the user has
    /// interrupted it, or if its work list is too long for the memory that is left.
    pub fn check_work_list<T>(&self, waiting: &[T]) -> Result<(), ErrorKind> {
        let unused =
            self.budget.memory.saturating_sub(self.memory.bytes()).max(self.budget.memory / 8);
        // A vector that grows may double.
        if size_of_val(waiting) > unused / 2 {
            Err(ErrorKind::OutOfMemory)
        } else {
            self.check_interrupt()
        }
    }

    #[cold]
    fn collect_or_fail(&mut self, needed: usize, frame: Frame<'p>, free: Slot) -> Evaluated<()> {
        self.collect(needed, frame.from(free)).map_err(|kind| self.fail(kind, frame.get(0)))
    }
}
