//! How much memory an evaluation may take, and the two stacks that it runs on.
//!
//! Most evaluations are tiny, so each starts as a *trial* on the caller's own stack, which needs no
//! memory from the system. An evaluation that outgrows its trial starts again on large stacks.
//! MinHS has no side effects, so the restart cannot be observed.

use super::frame::Frame;
use super::options::EvalOptions;
use super::value::Value;
use crate::{limits, system};

/// The most native stack that one node can take. Debug builds have far larger frames.
pub const BYTES_PER_NODE: usize = if cfg!(debug_assertions) { 2048 } else { 256 };
/// Native stack for work outside the nodes: big arithmetic, printing and garbage collection.
const SPARE_BYTES: usize = 256 * BYTES_PER_NODE;

/// The bytes of stack that an evaluation gets after its trial. On Windows and WebAssembly a stack
/// takes its whole size at once, so there it starts small, and the evaluation starts again with
/// more each time that it runs out.
pub const FIRST_STACK_BYTES: usize =
    if cfg!(any(windows, target_family = "wasm")) { 16 << 20 } else { limits::STACK_BYTES };

/// How much of the two stacks it takes to walk a tree, not counting the functions that it calls.
#[derive(Clone, Copy, Default)]
pub struct StackUse {
    /// The height of the tree, which bounds its use of the native stack.
    pub height: u32,
    /// The most slots of the value stack that it has in use at once.
    pub slots: u32,
}

impl StackUse {
    /// Enough stack for either tree.
    pub fn max(self, other: StackUse) -> StackUse {
        StackUse { height: self.height.max(other.height), slots: self.slots.max(other.slots) }
    }

    /// The bytes of native stack to keep in reserve, if no function uses more than `self`. The
    /// limits are checked as a function is entered, so the reserve must hold that function and the
    /// rest of the one that it returns to.
    pub fn native_margin(self) -> usize {
        SPARE_BYTES + 2 * self.height as usize * BYTES_PER_NODE
    }

    /// The slots of the value stack to keep in reserve, for the same reason.
    pub fn slot_margin(self) -> usize {
        64 + 4 * self.slots as usize
    }
}

/// What one attempt at an evaluation may take.
#[derive(Clone, Copy)]
pub struct MemoryBudget {
    /// Bytes of heap and stacks together.
    pub memory: usize,
    /// Whether `memory` is less than the user asked for, because the system has no more.
    pub is_limited_by_system: bool,
    /// Bytes of the two stacks together.
    pub stack: usize,
    /// The most nodes that may be evaluated inside one another.
    pub depth: Option<usize>,
    /// The most fuel between two checks of the limits.
    pub most_fuel: usize,
    /// How many times the limits may be checked, if the evaluation is to be short. A short one
    /// never collects garbage.
    pub checks: Option<u32>,
    /// Bytes to reserve for a native stack. A trial has none of its own.
    native: Option<usize>,
    /// Slots to reserve for the value stack.
    slots: usize,
}

/// The most fuel between two checks of the limits. Fuel bounds how deeply nodes nest between
/// pauses, so it is well within any limit on depth.
fn most_fuel(options: EvalOptions) -> usize {
    const USUAL: usize = 1 << 14;
    options.max_depth.map_or(USUAL, |depth| USUAL.min(depth / 5))
}

impl MemoryBudget {
    /// The budget of a trial.
    pub fn trial(options: EvalOptions) -> MemoryBudget {
        let memory = options.max_memory.min(1 << 20);
        MemoryBudget {
            memory,
            is_limited_by_system: false,
            stack: memory,
            depth: options.max_depth,
            most_fuel: most_fuel(options),
            checks: Some(32),
            native: None,
            slots: 1 << 13,
        }
    }

    /// The budget for trying an expression briefly. With no fuel every call checks the
    /// limits, so `checks` is a count of calls. The parameters are as for `full`.
    pub fn brief(largest: StackUse, held: usize) -> MemoryBudget {
        const DEPTH: usize = 2_000;
        let stack = 2 * DEPTH * BYTES_PER_NODE;
        MemoryBudget {
            memory: 2 * held + stack + (1 << 20),
            is_limited_by_system: false,
            stack,
            depth: Some(DEPTH),
            most_fuel: 0,
            checks: Some(20_000),
            native: Some(stack + largest.native_margin()),
            slots: 8 * DEPTH + largest.slot_margin(),
        }
    }

    /// As much as the options allow and the system can give, with at most `stack` bytes of stack.
    /// `largest` is the most stack that any one function uses, and the heap already holds `held`
    /// bytes.
    pub fn full(
        options: EvalOptions,
        stack: usize,
        largest: StackUse,
        held: usize,
    ) -> MemoryBudget {
        let unused = system::unused_memory().saturating_add(held) / 8 * 7;
        let mut memory = options.max_memory.min(unused);
        let mut stack = stack.min(memory);

        // Both stacks are reserved whole, and the value stack is half the size of the native one.
        // The heap needs a quarter more than it holds, for printed text and work lists.
        let margin = largest.native_margin() + largest.slot_margin() * size_of::<Value>();
        let wanted = [stack, stack / 2, margin, memory, memory / 4]
            .into_iter()
            .fold(0, usize::saturating_add);
        let granted = system::reservable(wanted);
        let Some(left) = granted.checked_sub(margin) else {
            return MemoryBudget { is_limited_by_system: true, ..MemoryBudget::trial(options) };
        };
        if granted < wanted {
            stack = stack.min(left / 4);
            memory = memory.min((left - stack / 2 * 3) / 5 * 4 + held);
        }
        // Under a limit on depth, calls wait on the heap and need little native stack.
        let native = match options.max_depth {
            Some(_) => stack.min((1 << 13) * BYTES_PER_NODE),
            None => stack,
        };
        MemoryBudget {
            memory,
            is_limited_by_system: memory < options.max_memory,
            stack,
            depth: options.max_depth,
            most_fuel: most_fuel(options),
            checks: None,
            native: Some(native + largest.native_margin()),
            slots: stack / 2 / size_of::<Value>() + largest.slot_margin(),
        }
    }

    /// Runs `work` on this thread, with the stacks of this budget. The system supplies their pages
    /// only as they are used, and takes them back afterwards.
    pub fn with_stacks<T>(self, work: impl FnOnce(Frame) -> T) -> T {
        let run = || work(Frame::new(&mut vec![0; self.slots]));
        match self.native {
            Some(bytes) => stacker::grow(bytes, run),
            None => run(),
        }
    }
}
