//! What can cut a check short: a limit on its work, Ctrl-C, or a system that is low on memory.
//!
//! Inference needs a limit because a type can double in size with each `let`.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Source, Span};
use crate::{limits, stack, system};

/// Visits to type nodes between two polls. A check that makes fewer is never interrupted.
const VISITS_PER_POLL: usize = 1 << 13;
/// The system is asked for room each time the store or the stack has changed by this many bytes.
const BYTES_PER_MEMORY_CHECK: usize = 1 << 20;

/// The error of a walk over a type that was cut short.
pub struct OutOfBudget;

/// The work that checking may still do. By default there is no limit.
#[derive(Clone, Copy)]
pub struct Allowance {
    /// The most nodes that the store may hold.
    pub(super) most_nodes: usize,
    /// How many more visits to nodes are allowed.
    pub visits_left: usize,
}

impl Default for Allowance {
    fn default() -> Allowance {
        Allowance { most_nodes: usize::MAX, visits_left: usize::MAX }
    }
}

impl Allowance {
    /// The allowance for a program of so many expressions and patterns, in a store that already
    /// holds `nodes_held` nodes.
    pub(super) fn new(program_size: usize, nodes_held: usize, limit: Option<usize>) -> Allowance {
        let nodes =
            limit.unwrap_or(limits::TYPE_NODES) + limits::TYPE_NODES_PER_EXPRESSION * program_size;
        let visits_left = nodes.saturating_mul(limits::TYPE_VISITS_PER_NODE);
        Allowance { most_nodes: nodes_held + nodes, visits_left }
    }
}

/// Stops a check for reasons that are no fault of the program: Ctrl-C, or too little memory.
/// One watch covers all the checking that is done for one request.
#[derive(Default)]
pub struct Watch {
    interrupt: Arc<AtomicBool>,
    visits_since_poll: usize,
    /// The bytes in the store, and those left on the stack, at the latest check of memory.
    checked_at: Option<(usize, usize)>,
    /// The text being checked, for the error.
    pub(super) source: Option<Source>,
    stop: Option<(Code, &'static str)>,
}

impl Watch {
    /// A watch that stops checking once `interrupt` is set.
    pub fn new(interrupt: &Arc<AtomicBool>) -> Watch {
        Watch { interrupt: interrupt.clone(), ..Watch::default() }
    }

    /// Counts some visits to nodes, and says whether it is time to call [`Watch::poll`].
    #[inline]
    pub(super) fn is_due_after(&mut self, visits: usize) -> bool {
        self.visits_since_poll += visits;
        self.visits_since_poll >= VISITS_PER_POLL
    }

    /// Looks for Ctrl-C, and for room to double the store and to grow the stack.
    #[cold]
    pub(super) fn poll(&mut self, store_bytes: usize) {
        self.visits_since_poll = 0;
        let now = (store_bytes, stack::room());
        let then = *self.checked_at.get_or_insert(now);
        if self.interrupt.load(Ordering::Relaxed) {
            self.stop = Some((Code::Runtime, "interrupted while checking this"));
        } else if now.0.saturating_sub(then.0) + now.1.abs_diff(then.1) > BYTES_PER_MEMORY_CHECK {
            self.checked_at = Some(now);
            if !system::has_room_for(2 * (store_bytes + BYTES_PER_MEMORY_CHECK) + stack::SEGMENT) {
                let message = "out of memory while checking this: it reached the system's limit";
                self.stop = Some((Code::Limit, message));
            }
        }
    }

    /// Whether checking must stop. Clearing the interrupt does not start it again.
    #[inline]
    pub(super) fn has_stopped(&self) -> bool {
        self.stop.is_some()
    }

    /// Why checking stopped, if it did. Nothing else that the check found can then be trusted.
    pub fn into_error(self) -> Option<Diagnostic> {
        let ((code, message), source) = self.stop.zip(self.source)?;
        Some(Diagnostic::new(code, &source, Span::default(), message))
    }
}
