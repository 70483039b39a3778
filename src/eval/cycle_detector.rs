//! Noticing that a walk down a value has come round in a circle, by Brent's algorithm.

/// The path from the top of a value down to one of its parts. It remembers only one step, and
/// replaces that each time its length doubles, so a circle is noticed within a few turns.
#[derive(Clone, Copy, Default)]
pub struct CycleDetector<T> {
    depth: u64,
    remembered: T,
}

impl<T: Copy + PartialEq> CycleDetector<T> {
    /// The path extended by one step, or `None` if that step is seen to close a circle.
    pub fn through(self, step: T) -> Option<CycleDetector<T>> {
        let depth = self.depth + 1;
        let remembered = if depth.is_power_of_two() { step } else { self.remembered };
        (self.depth == 0 || step != self.remembered).then_some(CycleDetector { depth, remembered })
    }
}
