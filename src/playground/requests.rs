//! What the page may ask: `Requests` in `web/page/protocol.ts`.

use serde::Deserialize;

use super::offsets;
use super::session::Entry;
use super::views::Question;
use crate::limits;
use crate::source::Span;

/// A request, with the settings that any request may have.
#[derive(Deserialize)]
pub struct Message {
    /// Whether types are written with `∀` and `→`.
    #[serde(default)]
    pub unicode: bool,
    /// What is asked.
    #[serde(flatten)]
    pub request: Request,
}

/// A request. Its field `kind` says which.
#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Request {
    /// The colours of a text.
    Colour { text: String },
    /// The diagnostics and the types of a program.
    Analyse { program: String },
    /// What is at a place.
    Hover(Selection),
    /// The names that could be written at a place.
    Complete(Selection),
    /// A view, to draw. Its diagnostics are to fit in `width` characters.
    Draw {
        #[serde(flatten)]
        question: Question,
        width: usize,
    },
    /// A view, as LaTeX.
    Latex(Question),
    /// The values of a program.
    Run(Evaluation),
    /// Some lines for the REPL.
    Enter {
        #[serde(flatten)]
        evaluation: Evaluation,
        text: String,
    },
    /// An entry of an earlier REPL, which was stopped.
    Replay(Entry),
}

/// A part of a program, in UTF-16 units. A cursor is an empty part.
#[derive(Deserialize)]
pub struct Selection {
    /// The text in the editor.
    pub program: String,
    start: usize,
    end: usize,
}

impl Selection {
    /// The part, in bytes.
    pub fn span(&self) -> Span {
        let [start, end] = [self.start, self.end].map(|at| offsets::to_byte(&self.program, at));
        Span::new(start..end)
    }
}

/// How to evaluate something.
#[derive(Deserialize)]
pub struct Evaluation {
    /// The text in the editor.
    pub program: String,
    /// How many characters fit across the output.
    pub width: usize,
    /// A run may use the browser's whole stack. If that overflows, the page repeats the run with
    /// this set, to get an error that names the recursion.
    careful: bool,
}

impl Evaluation {
    /// The most levels that the evaluation may nest.
    pub fn max_depth(&self) -> Option<usize> {
        self.careful.then_some(limits::WASM_DEPTH)
    }
}
