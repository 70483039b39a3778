//! Frames: views of the value stack that the walker passes in registers.
//!
//! A frame is laid out as `[call site, arguments…, closure, variables and temporaries…]`, where
//! only a local function has a closure. Lowering hands out slots like a stack, so wherever a node
//! runs, every slot below its first free one holds a value that the garbage collector can follow.

use std::cell::Cell;
use std::ops::Range;

use super::value::Value;

/// An index into a frame.
pub type Slot = u32;

/// An index into the program's table of places in the user's source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CallSite(pub u32);

impl CallSite {
    /// The site that [`Frame::site`] stored as a value.
    pub fn from_value(value: Value) -> CallSite {
        CallSite(value.number() as u32)
    }

    /// The site of everything in the prelude: wherever the user's code called it from.
    pub const CALLER: CallSite = CallSite(0);
}

/// The value stack, from the start of one function's frame upward. It holds plain words and not
/// `Value`s, because the system can supply a huge vector of zeros without touching its pages.
#[derive(Clone, Copy)]
pub struct Frame<'s>(&'s [Cell<i64>]);

impl<'s> Frame<'s> {
    /// The frame at the bottom of a new stack.
    pub fn new(words: &'s mut [i64]) -> Frame<'s> {
        Frame(Cell::from_mut(words).as_slice_of_cells())
    }

    /// The frame that starts at a slot of this one.
    #[inline(always)]
    pub fn from(self, slot: Slot) -> Frame<'s> {
        Frame(&self.0[slot as usize..])
    }

    /// How many slots there are from here to the end of the stack.
    pub fn room(self) -> usize {
        self.0.len()
    }

    /// The value in a slot.
    #[inline(always)]
    pub fn get(self, slot: Slot) -> Value {
        Value::from_word(self.0[slot as usize].get())
    }

    /// The values in a run of slots.
    #[inline(always)]
    pub fn values(self, slots: Range<Slot>) -> impl DoubleEndedIterator<Item = Value> {
        self.0[slots.start as usize..slots.end as usize]
            .iter()
            .map(|word| Value::from_word(word.get()))
    }

    /// The `N` slots from `first`.
    #[inline(always)]
    pub fn window<const N: usize>(self, first: Slot) -> &'s [Cell<i64>; N] {
        self.0[first as usize..first as usize + N].try_into().expect("the length is right")
    }

    /// Copies a run of slots to the run that starts at `target`. The two may overlap.
    #[inline(always)]
    pub fn copy(self, slots: Range<Slot>, target: Slot) {
        let copy = |slot| self.set(slot - slots.start + target, self.get(slot));
        if target <= slots.start {
            slots.clone().for_each(copy)
        } else {
            slots.clone().rev().for_each(copy)
        }
    }

    /// Fills a slot.
    #[inline(always)]
    pub fn set(self, slot: Slot, value: Value) {
        self.0[slot as usize].set(value.word());
    }

    /// Fills the slots from `first`.
    #[inline(always)]
    pub fn set_all(self, first: Slot, values: &[Value]) {
        let slots = &self.0[first as usize..first as usize + values.len()];
        for index in 0..values.len() {
            slots[index].set(values[index].word());
        }
    }

    /// Completes a frame that holds `count` arguments, by adding the call site and the closure.
    #[inline(always)]
    pub fn complete(self, site: Value, count: u32, closure: Value) {
        self.set(count + 1, closure);
        self.set(0, site);
    }

    /// Replaces each of the first `count` values by what `moved` makes of it.
    pub fn update(self, count: usize, mut moved: impl FnMut(Value) -> Value) {
        for word in &self.0[..count] {
            word.set(moved(Value::from_word(word.get())).word());
        }
    }

    /// A site as a value, for the first slot of a frame. Code in the prelude passes on the site
    /// that it was called from, so that its errors are shown in the user's code.
    #[inline(always)]
    pub fn site(self, site: CallSite) -> Value {
        if site == CallSite::CALLER { self.get(0) } else { Value::index(site.0 as usize) }
    }

    /// Notes the site of a tail call.
    #[inline(always)]
    pub fn set_site(self, site: CallSite) {
        if site != CallSite::CALLER {
            self.set(0, Value::index(site.0 as usize));
        }
    }
}
