//! A text that is being edited, and what has been worked out about it so far.

use rustc_hash::FxHashSet;

use super::analysis::{Analysis, Typed};
use super::reading::Reading;
use crate::diagnostic::{Code, Diagnostic};
use crate::interpreter::{Interpreter, Options, Report};
use crate::source::{Source, Span};
use crate::types::environment::{Mark, Scope};

/// A text that is being edited.
///
/// Any offset may be asked about. One past the end, or inside a character, is moved back.
pub struct Document {
    pub(super) interpreter: Interpreter,
    pub(super) source: Source,
    /// The names that it can use without defining them.
    pub(super) outer: Scope,
    /// What checking found. The prelude is not checked, since its primitives have no definitions.
    pub(super) report: Option<Report>,
    diagnostics: Vec<Diagnostic>,
    /// The types of its parts, once a question has needed them, and the mark that frees them.
    analysis: Option<(Analysis, Mark)>,
}

impl Document {
    /// Checks a text.
    pub fn new(options: Options, source: Source) -> Document {
        let mut document = Document {
            interpreter: Interpreter::with_options(options),
            source: source.clone(),
            outer: Scope::default(),
            report: None,
            diagnostics: Vec::new(),
            analysis: None,
        };
        document.replace(source);
        document
    }

    /// Gives the texts that are open in the editor. An import prefers one to the file on disk.
    pub fn set_open_files(&mut self, files: Vec<Source>) {
        self.interpreter.options().open_files = files;
    }

    /// Checks a new text, and forgets the old one.
    pub fn replace(&mut self, source: Source) {
        self.forget_analysis();
        self.interpreter.free_old_modules();
        self.outer = self.interpreter.scope_round(&source);
        self.report = (!self.interpreter.is_prelude(&source)).then(|| self.check(&source));

        let all = self.report.iter().flat_map(Report::diagnostics).cloned();
        let (own, elsewhere): (Vec<_>, Vec<_>) =
            all.partition(|diagnostic| diagnostic.source.name() == source.name());
        self.diagnostics = own;
        if elsewhere.iter().any(Diagnostic::is_error) {
            self.diagnostics.splice(..0, self.interpreter.errors_behind_imports(&source));
        }
        self.source = source;
    }

    /// Checks another text, such as this one with a fix made.
    pub(super) fn check(&mut self, source: &Source) -> Report {
        // A check may define a module, whose types must not be freed with those of the analysis.
        self.forget_analysis();
        self.interpreter.check(source)
    }

    fn forget_analysis(&mut self) {
        if let Some((_, mark)) = self.analysis.take() {
            self.interpreter.env().release(mark);
        }
    }

    /// The text.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The errors and warnings of `minhs check`, with their fixes. An error in an imported file is
    /// shown on the `import` line, and a warning there is left out.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The text with its types.
    pub(super) fn typed(&mut self) -> Typed<'_> {
        let Document { interpreter, source, outer, report, analysis, .. } = self;
        let (analysis, _) = analysis.get_or_insert_with(|| {
            let reading = Reading::new(source, outer);
            let blamed = report.as_ref().map_or_else(Vec::new, |report| blamed(&reading, report));
            let mark = interpreter.env().mark();
            (Analysis::new(interpreter, reading, outer, &blamed), mark)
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
    let clashes = report
        .diagnostics()
        .iter()
        .filter(|it| is_clash(it.code) && it.source.name() == tree.source.name());
    clashes.map(|it| it.span).filter(|&span| !is_in_well_typed(span)).collect()
}
