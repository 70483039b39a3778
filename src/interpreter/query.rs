//! What a command that shows something is asked, and what it answers.

use crate::diagnostic::Diagnostic;
use crate::explain::{Settings, Shown, View};
use crate::render::{Rendered, Style};

/// A view, and how it is wanted.
pub struct Query {
    /// Which view.
    pub view: View,
    /// What its flags ask for.
    pub settings: Settings,
    /// How to present it.
    pub style: Style,
    /// For a type at the prompt, which is written after its expression: the most characters that it
    /// may have.
    pub echo: Option<usize>,
}

/// What a command has to show. A failure is worth showing too, so there may be both text and
/// diagnostics.
#[derive(Default)]
pub struct Answer {
    /// Lines that say what the question was taken for, to come first and apart from the result.
    pub readings: Vec<String>,
    /// For standard output.
    pub output: Rendered,
    /// To be drawn after it.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the term has a type, the equations a unifier, or the statement holds.
    pub succeeded: bool,
}

impl Answer {
    /// A view, and the diagnostics to draw after it.
    pub fn new(Shown { output, verdict }: Shown, diagnostics: Vec<Diagnostic>) -> Answer {
        Answer { readings: Vec::new(), output, diagnostics, succeeded: verdict.is_success() }
    }
}
