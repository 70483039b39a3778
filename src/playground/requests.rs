//! What the page may ask: `Requests` in `web/page/protocol.ts`.

use serde::Deserialize;

use super::offsets;
use super::session::Entry;
use super::views::Question;
use crate::source::Span;

/// A request, with the settings that any request may have.
#[derive(Deserialize)]
pub struct Message {
    /// Whether types are written with `∀` and `→`. A request that has no types leaves it out.
    pub unicode: Option<bool>,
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
    /// The places of a sheet's exercises.
    Exercises { sheet: String },
    /// The marks for a sheet, whose questions may use a program's definitions.
    Mark { sheet: String, program: String },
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
}
