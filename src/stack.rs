//! Recursion that is as deep as the input.

const RED_ZONE: usize = 256 << 10;
const SEGMENT: usize = 8 << 20;

/// Runs one step of a recursion, on a new stack segment if this one is nearly full.
#[inline]
pub fn deeper<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, SEGMENT, step)
}

/// Whether `deeper` would move to a new segment.
pub fn is_nearly_full() -> bool {
    stacker::remaining_stack().is_none_or(|left| left < RED_ZONE)
}
