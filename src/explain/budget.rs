//! The limit on how much a view records. Types can double in size at each step, so a short question
//! can have a trace that no memory would hold.

use serde::Serialize;

use crate::limits;

/// How much has been recorded so far.
#[derive(Default)]
pub struct Budget {
    steps: usize,
    bytes: usize,
}

impl Budget {
    /// Counts a step.
    pub fn count_step(&mut self) {
        self.steps += 1;
    }

    /// Counts the text of something that is about to be recorded, and says whether it may be.
    pub fn admits(&mut self, bytes: usize) -> bool {
        // Printers stop at `STEP_BYTES`, so a text this long may have been cut short.
        self.bytes += if bytes < limits::STEP_BYTES { bytes } else { limits::TRACE_BYTES + 1 };
        !self.is_spent()
    }

    /// How much text has been counted.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Whether the limit has been passed.
    pub fn is_spent(&self) -> bool {
        self.steps > limits::TRACE_STEPS || self.bytes > limits::TRACE_BYTES
    }
}

/// An item of a list in JSON. A list that reached the limit ends with `{"cut": true}`.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Listed<T> {
    /// An ordinary item.
    Item(T),
    /// The mark at the end.
    Cut {
        /// Always true.
        cut: bool,
    },
}

/// A list for JSON, with its mark if it is cut.
pub fn listed<T>(items: Vec<T>, is_cut: bool) -> Vec<Listed<T>> {
    let mark = is_cut.then_some(Listed::Cut { cut: true });
    items.into_iter().map(Listed::Item).chain(mark).collect()
}
