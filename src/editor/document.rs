//! A text that is being edited, and what has been worked out about it so far.

use rustc_hash::FxHashSet;

use super::analysis::{Analysis, Typed};
use super::reading::Reading;
use crate::diagnostic::{Code, Diagnostic};
use crate::interpreter::{Interpreter, Options, Report};
use crate::source::{Source, Span};
use crate::types::environment::Mark;

/// A text that is being edited.
///
/// Any offset may be asked about. One past the end, or inside a character, is moved back.
pub struct Document {
    pub(super) interpreter: Interpreter,
    /// The state of the environment with only the prelude in it, which each edit goes back to.
    start: Mark,
    pub(super) source: Source,
    /// What checking found. The prelude is not checked, since its primitives have no definitions.
    pub(super) report: Option<Report>,
    /// The types of its parts, once a question has needed them.
    analysis: Option<Analysis>,
}

impl Document {
    /// Checks a text.
    pub fn new(options: Options, source: Source) -> Document {
        let mut interpreter = Interpreter::with_options(options);
        let start = interpreter.env().mark();
        let mut document =
            Document { interpreter, start, source: source.clone(), report: None, analysis: None };
        document.replace(source);
        document
    }

    /// Checks a new text, and forgets the old one.
    pub fn replace(&mut self, source: Source) {
        self.analysis = None;
        self.interpreter.env().release(self.start);
        self.report =
            (!self.interpreter.is_prelude(&source)).then(|| self.interpreter.check(&source));
        self.source = source;
    }

    /// The text.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The errors and warnings, with their fixes. They are those of `minhs check`.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.report.as_ref().map_or(&[], Report::diagnostics)
    }

    /// The text with its types.
    pub(super) fn typed(&mut self) -> Typed<'_> {
        let Document { interpreter, source, report, analysis, .. } = self;
        let analysis = analysis.get_or_insert_with(|| {
            let reading = Reading::new(source);
            let blamed = report.as_ref().map_or_else(Vec::new, |report| blamed(&reading, report));
            Analysis::new(interpreter, reading, &blamed)
        });
        Typed::new(analysis, interpreter)
    }

    /// The nearest span that lies in the text, starts before it ends, and splits no character.
    pub(super) fn clamp(&self, span: Span) -> Span {
        let floor = |offset: u32| self.source.text().floor_char_boundary(offset as usize);
        Span::new(floor(span.start.min(span.end))..floor(span.end.max(span.start)))
    }
}

/// The places that are blamed for a clash of types. A place in a definition that checks by itself
/// is left out, since the types there are true whatever its users need.
fn blamed(reading: &Reading, report: &Report) -> Vec<Span> {
    let tree = &reading.tree;
    let well_typed: FxHashSet<&str> = report.definitions().iter().map(|it| it.name()).collect();
    let is_in_well_typed = |span: Span| {
        let top = reading.nesting.top_round(span);
        let binder = top.and_then(|top| tree.bindings[top].binders().first());
        binder.is_some_and(|&binder| well_typed.contains(tree.binders[binder].name.as_str()))
    };
    let is_clash = |code| matches!(code, Code::Mismatch | Code::InfiniteType | Code::TooGeneral);
    let clashes = report.diagnostics().iter().filter(|it| is_clash(it.code));
    clashes.map(|it| it.span).filter(|&span| !is_in_well_typed(span)).collect()
}
