//! Noticing, on the way down a value, that the way goes round in a circle (Brent).

/// A way down from the top of a value. It remembers one step, which moves down each time the depth doubles.
#[derive(Clone, Copy, Default)]
pub struct Path<T> {
    depth: u64,
    remembered: T,
}

impl<T: Copy + PartialEq> Path<T> {
    /// The way one step further, unless it is seen to have been there before.
    pub fn through(self, step: T) -> Option<Path<T>> {
        let depth = self.depth + 1;
        let remembered = if depth.is_power_of_two() { step } else { self.remembered };
        (self.depth == 0 || step != self.remembered).then_some(Path { depth, remembered })
    }
}
