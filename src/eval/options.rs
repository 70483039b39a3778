//! What the caller of an evaluation can choose.

use std::sync::atomic::AtomicBool;

/// How to evaluate, and how to print the result.
#[derive(Clone, Copy)]
pub struct EvalOptions<'a> {
    /// The most bytes to use.
    pub max_memory: usize,
    /// The most nodes that may be evaluated inside one another.
    pub max_depth: Option<usize>,
    /// Stops evaluation when set.
    pub interrupt: &'a AtomicBool,
    /// The most bytes to print, if the result may be cut short.
    pub room: Option<usize>,
    /// Whether a `String` prints without quotes.
    pub plain_strings: bool,
}
