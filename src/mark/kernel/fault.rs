//! Why a line is not correct.

/// A fault, with a sentence for the student.
#[derive(Clone, Debug)]
pub enum Fault {
    /// The line does not follow.
    Wrong(String),
    /// It has a blank, or lacks a premise.
    Incomplete(String),
    /// It cannot be read, or is too large to check.
    Unreadable(String),
}

impl Fault {
    /// The fault of a line with a `?` in it.
    pub fn blank() -> Fault {
        Fault::Incomplete("this line has a blank to fill in".into())
    }

    /// The sentence.
    pub fn message(&self) -> &str {
        let (Fault::Wrong(message) | Fault::Incomplete(message) | Fault::Unreadable(message)) =
            self;
        message
    }
}
