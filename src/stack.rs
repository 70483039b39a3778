//! Recursion that is as deep as the input.

/// The bytes that one step of a recursion may use before it asks again.
const RED_ZONE: usize = 256 << 10;
/// The bytes by which the stack grows.
pub const SEGMENT: usize = 8 << 20;

/// Runs one step of a recursion, on a new stack segment if this one is nearly full.
#[inline]
pub fn deeper<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, SEGMENT, step)
}

/// The bytes left in this segment, if that is known.
pub fn room() -> usize {
    stacker::remaining_stack().unwrap_or(0)
}

/// Whether `deeper` would move to a new segment.
pub fn is_nearly_full() -> bool {
    room() < RED_ZONE
}
