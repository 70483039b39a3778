//! A line of a run as text, and the limits on its size.

use std::ops::Range;

use serde::Serialize;

use crate::limits::{self, with_commas};
use crate::step::reducer::Stop;

/// The most characters of a term that is quoted inside a line, such as an argument of a call.
pub const BRIEF: usize = 200;

/// A term or a machine's state, as text.
pub struct WrittenLine {
    /// The text, in full.
    pub text: String,
    /// The bytes of the text that are the next redex, if that is marked.
    pub redex: Option<Range<usize>>,
    /// For the E machine, the same state with names for its environments and long bodies.
    pub abbreviated: Option<AbbreviatedLine>,
}

impl WrittenLine {
    /// A line with no redex marked and nothing abbreviated.
    pub fn plain(text: String) -> WrittenLine {
        WrittenLine { text, redex: None, abbreviated: None }
    }
}

/// A state of the E machine, written with names such as `η₁`.
pub struct AbbreviatedLine {
    /// The text.
    pub text: String,
    /// The names that no earlier line has used. Each comes after those that its meaning mentions.
    pub new_names: Vec<Abbreviation>,
}

/// What a name stands for.
#[derive(Serialize)]
pub struct Abbreviation {
    /// The name, such as `η₁`.
    pub name: String,
    /// What it is short for, such as `(x = 1, •)`.
    pub meaning: String,
}

/// The error for a line with too many parts.
pub fn too_large() -> Stop {
    let most = with_commas(limits::TERM_SIZE);
    Stop::Limit(format!("the expression grew too large to show: the limit is {most} parts"))
}

/// The error for a line that is nested too deeply.
pub fn too_deep() -> Stop {
    Stop::Limit("the expression grew too deep to show: it reached the limit on levels".into())
}
