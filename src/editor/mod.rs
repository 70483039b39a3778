//! What an editor wants to know of a text, in byte offsets and free of any protocol. Nothing here evaluates.
//!
//! A [`Document`] is checked as `minhs check` would check it, which gives the diagnostics. The first question about a
//! place reads it a second time, with its syntax errors mended (`reading.rs`), and records the type of every part
//! (`analysis.rs`). Each other file answers one kind of question from those two.

mod analysis;
mod classes;
mod comments;
mod completion;
mod explanation;
mod hover;
mod names;
mod outline;
mod parts;
mod reading;
mod rename;
mod signatures;
mod trust;

pub use crate::types::fit::Fit;
use analysis::{Analysis, Typed};
pub use classes::{Class, classes};
pub use completion::{Completion, Completions};
pub use hover::Hover;
pub use names::Location;
pub use outline::{Definition, Kind};
use reading::Reading;

use crate::diagnostic::{Code, Diagnostic};
use crate::interpreter::{Interpreter, Options, Report};
use crate::source::{Source, Span};
use crate::types::environment::Mark;

/// A text that is being edited. An offset that is past its end or inside a character means the place before.
pub struct Document {
    interpreter: Interpreter,
    /// How full the environment is with only the prelude in it.
    empty: Mark,
    source: Source,
    /// There is none for the prelude, whose primitives would be errors in a program.
    report: Option<Report>,
    analysis: Option<Analysis>,
}

impl Document {
    /// Checks a text.
    pub fn new(options: Options, source: Source) -> Document {
        let mut interpreter = Interpreter::with_options(options);
        let empty = interpreter.env().mark();
        let mut document =
            Document { interpreter, empty, source: source.clone(), report: None, analysis: None };
        document.replace(source);
        document
    }

    /// Checks a new text, and forgets the old one.
    pub fn replace(&mut self, source: Source) {
        self.analysis = None;
        self.interpreter.env().release(self.empty);
        self.report =
            (!self.interpreter.is_prelude(&source)).then(|| self.interpreter.check(&source));
        self.source = source;
    }

    /// The text.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The errors and warnings, with their fixes: just those of `minhs check`.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.report.as_ref().map_or(&[], Report::diagnostics)
    }

    /// The text with its types.
    fn typed(&mut self) -> Typed<'_> {
        let Document { interpreter, source, report, analysis, .. } = self;
        let analysis = analysis.get_or_insert_with(|| {
            let reading = Reading::new(source);
            let blamed = report.as_ref().map_or_else(Vec::new, |report| blamed(&reading, report));
            Analysis::new(interpreter, reading, &blamed)
        });
        Typed::new(analysis, interpreter)
    }

    /// The nearest span that can be sliced.
    fn clamp(&self, span: Span) -> Span {
        let floor = |offset: u32| self.source.text().floor_char_boundary(offset as usize);
        Span::new(floor(span.start.min(span.end))..floor(span.end.max(span.start)))
    }
}

/// The places that are blamed for a clash of types, except in definitions that are well typed by themselves.
fn blamed(reading: &Reading, report: &Report) -> Vec<Span> {
    let tree = &reading.tree;
    let is_well_typed = |span: Span| {
        let binder = reading
            .bindings_round(span)
            .last()
            .and_then(|top| tree.bindings[top].binders().first());
        binder.is_some_and(|&binder| {
            report.definitions().iter().any(|it| it.name() == tree.binders[binder].name)
        })
    };
    let is_clash = |it: &&Diagnostic| {
        matches!(it.code, Code::Mismatch | Code::InfiniteType | Code::TooGeneral)
    };
    report
        .diagnostics()
        .iter()
        .filter(is_clash)
        .map(|it| it.span)
        .filter(|&span| !is_well_typed(span))
        .collect()
}
