//! The memory that outlives an evaluation: the heap, and the top-level values computed so far.

use std::sync::atomic::{AtomicBool, Ordering};

use rustc_hash::FxHashMap;

use super::error::ErrorKind;
use super::frame::Frame;
use super::heap::{Abandoned, Heap, Roots};
use super::value::Value;

/// How often one evaluation may drop the same top-level value to make room. Without a limit, two
/// values could push each other out for ever.
const MOST_DROPS: u8 = 8;

/// The heap, and the top-level values on it.
#[derive(Default)]
pub struct Memory {
    /// The fields of all values.
    pub heap: Heap,
    /// By global, the value that has been computed for it, or `Value::UNSET`.
    pub globals: Vec<Value>,
    /// How often the latest evaluation has dropped each top-level value, by its index in `globals`.
    pub drops: FxHashMap<usize, u8>,
    /// The fewest bytes that have been in use between evaluations, since it was last tidied.
    least_bytes: usize,
}

impl Memory {
    /// The bytes in use, whether live or not.
    pub fn bytes(&self) -> usize {
        self.heap.size() * size_of::<Value>()
    }

    /// Frees all but the top-level values, if the heap has grown enough to be worth it. Call this
    /// only between evaluations.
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

    /// Collects garbage during an evaluation, and returns the words that `roots` reach. With
    /// `drops_globals`, top-level values that the roots do not reach are freed too.
    pub fn collect(
        &mut self,
        sizes: &[u32],
        roots: Roots,
        drops_globals: bool,
        interrupt: &AtomicBool,
    ) -> Result<usize, ErrorKind> {
        let may_drop = &mut |index| {
            drops_globals && {
                let count = self.drops.entry(index).or_default();
                *count = count.saturating_add(1);
                *count <= MOST_DROPS
            }
        };
        let give_up = &|| interrupt.load(Ordering::Relaxed);
        match self.heap.collect(sizes, roots, &mut self.globals, may_drop, give_up) {
            Ok(reached) => Ok(reached),
            Err(Abandoned::NoRoom) => Err(ErrorKind::OutOfMemory),
            Err(Abandoned::GaveUp) => {
                self.clear();
                Err(ErrorKind::Interrupted)
            }
        }
    }

    fn clear(&mut self) {
        self.globals.fill(Value::UNSET);
        self.heap = Heap::default();
    }
}
