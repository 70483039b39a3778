//! How much memory an evaluation may take, and the two stacks that it runs on.
//!
//! Most evaluations are tiny, so each has a *trial* on the caller's own stack, which asks nothing of the system.
//! One that outgrows its trial starts again on large stacks. Evaluation is pure, so nobody can tell.

use super::Request;
use super::frame::Frame;
use super::value::Value;
use super::walker::Cost;
use crate::{limits, system};

/// The most native stack that one node can take. Debug builds have far larger frames.
pub const BYTES_PER_NODE: usize = if cfg!(debug_assertions) { 2048 } else { 256 };
/// Native stack for what is no node: arithmetic on big numbers, printing, collecting.
const SPARE_BYTES: usize = 256 * BYTES_PER_NODE;

/// What one attempt at an evaluation may take.
#[derive(Clone, Copy)]
pub struct Budget {
    /// Bytes of heap and stacks together.
    pub memory: usize,
    /// Whether that is less than was asked for, because the system has no more.
    pub is_the_systems: bool,
    /// Bytes of the two stacks together.
    pub stack: usize,
    /// Levels of nodes inside one another.
    pub depth: Option<usize>,
    /// Bytes to reserve for a native stack. A trial has none of its own.
    native: Option<usize>,
    /// Slots to reserve for the value stack.
    slots: usize,
}

/// The bytes of native stack and the slots that stay in hand: for the function that is entered when the
/// limits are looked at, and for the rest of whichever it returns to.
pub fn margins(largest: Cost) -> (usize, usize) {
    (SPARE_BYTES + 2 * largest.height as usize * BYTES_PER_NODE, 64 + 4 * largest.slots as usize)
}

impl Budget {
    /// The budget of a trial.
    pub fn trial(request: Request) -> Budget {
        let memory = request.max_memory.min(1 << 20);
        Budget {
            memory,
            is_the_systems: false,
            stack: memory,
            depth: request.max_depth,
            native: None,
            slots: 1 << 13,
        }
    }

    /// All that the request allows and the system can give, to an evaluation whose heap holds `held` bytes already.
    pub fn full(request: Request, largest: Cost, held: usize) -> Budget {
        let unused = system::unused_memory().saturating_add(held) / 8 * 7;
        let memory = request.max_memory.min(unused);
        let for_depth =
            request.max_depth.map_or(usize::MAX, |depth| depth.saturating_mul(4096).max(16 << 20));
        let stack = limits::STACK_BYTES.min(memory).min(for_depth);

        // The stacks are reserved whole, and the heap needs a quarter more than it holds, for text and work lists.
        let (native_margin, slot_margin) = margins(largest);
        let margin = native_margin + slot_margin * size_of::<Value>();
        let wanted = [stack, stack / 2, margin, memory, memory / 4]
            .into_iter()
            .fold(0, usize::saturating_add);
        let granted = system::reservable(wanted);
        let Some(left) = granted.checked_sub(margin) else {
            return Budget { is_the_systems: true, ..Budget::trial(request) };
        };
        let stack = if granted < wanted { stack.min(left / 4) } else { stack };
        let memory = if granted < wanted {
            memory.min((left - stack / 2 * 3) / 5 * 4 + held)
        } else {
            memory
        };
        Budget {
            memory,
            is_the_systems: memory < request.max_memory,
            stack,
            depth: request.max_depth,
            native: Some(stack + native_margin),
            slots: stack / 2 / size_of::<Value>() + slot_margin,
        }
    }

    /// Whether this is the budget of a trial.
    pub fn is_trial(self) -> bool {
        self.native.is_none()
    }

    /// Runs `work` on this thread, with its stacks. They take memory only as they are used, and give it back after.
    pub fn with_stacks<T>(self, work: impl FnOnce(Frame) -> T) -> T {
        let run = || work(Frame::new(&mut vec![0; self.slots]));
        match self.native {
            Some(bytes) => stacker::grow(bytes, run),
            None => run(),
        }
    }
}
