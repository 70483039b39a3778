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
    /// For a machine, the state in its parts. The E machine's have names for their environments and
    /// long bodies.
    pub state: Option<WrittenState>,
}

/// A machine's state `s | η ≻ e`, with each part as text.
pub struct WrittenState {
    /// `s`
    pub stack: String,
    /// `η`, which only the E machine has.
    pub environment: Option<String>,
    /// `≻` or `≺`
    pub sign: &'static str,
    /// `e`
    pub term: String,
    /// The names that no earlier line has used. Each comes after those that its meaning mentions.
    pub new_names: Vec<Abbreviation>,
}

impl WrittenState {
    /// The whole state on one line.
    pub fn text(&self) -> String {
        let WrittenState { stack, sign, term, .. } = self;
        match &self.environment {
            Some(environment) => format!("{stack} | {environment} {sign} {term}"),
            None => format!("{stack} {sign} {term}"),
        }
    }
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
