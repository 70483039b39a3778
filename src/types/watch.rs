//! Stops a long check for reasons that are no fault of the program: Ctrl-C, or a system short of memory.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Source, Span};
use crate::{stack, system};

/// Visits to type nodes between two looks. A check that makes fewer is never stopped.
const VISITS_PER_LOOK: u32 = 1 << 13;
/// Bytes by which the store or the stack changes between two questions to the system.
const BYTES_PER_QUESTION: usize = 1 << 20;

/// The watch kept over everything that is checked for one request.
#[derive(Default)]
pub struct Watch {
    interrupt: Arc<AtomicBool>,
    visits: u32,
    /// The size of the store, and the room on the stack, when the system was last asked for more.
    asked_at: Option<(usize, usize)>,
    /// What is being checked.
    pub(super) source: Option<Source>,
    stop: Option<(Code, &'static str)>,
}

impl Watch {
    /// A watch on this flag.
    pub fn new(interrupt: &Arc<AtomicBool>) -> Watch {
        Watch { interrupt: interrupt.clone(), ..Watch::default() }
    }

    /// Counts a visit, and says whether it is time to look.
    #[inline]
    pub(super) fn is_due(&mut self) -> bool {
        self.visits = self.visits.wrapping_add(1);
        self.visits.is_multiple_of(VISITS_PER_LOOK)
    }

    /// Looks at the flag, and for room to double a store of this many bytes and to grow the stack.
    #[cold]
    pub(super) fn look(&mut self, bytes: usize) {
        let (bytes_then, room_then) = *self.asked_at.get_or_insert((bytes, stack::room()));
        if self.interrupt.load(Ordering::Relaxed) {
            self.stop = Some((Code::Runtime, "interrupted while checking this"));
        } else if bytes.saturating_sub(bytes_then) + stack::room().abs_diff(room_then)
            > BYTES_PER_QUESTION
        {
            self.asked_at = Some((bytes, stack::room()));
            if !system::has_room_for(2 * (bytes + BYTES_PER_QUESTION) + stack::SEGMENT) {
                self.stop = Some((
                    Code::Limit,
                    "out of memory while checking this: it reached the system's limit",
                ));
            }
        }
    }

    /// Whether checking must stop. It stays so, whatever becomes of the flag.
    #[inline]
    pub(super) fn has_stopped(&self) -> bool {
        self.stop.is_some()
    }

    /// Why checking stopped, if it did. Nothing else that it has found can then be trusted.
    pub fn into_error(self) -> Option<Diagnostic> {
        let ((code, message), source) = self.stop.zip(self.source)?;
        Some(Diagnostic::new(code, &source, Span::default(), message))
    }
}
