//! Diagnostics as JSON, for editors and marking scripts. The types here are the format.

use serde::{Serialize, Serializer};

use super::fix::Fix;
use super::report::Diagnostic;
use crate::source::{Source, Span};

/// One entry of `diagnostics` in the output of `check --json`.
#[derive(Serialize)]
struct DiagnosticJson<'a> {
    /// `"error"` or `"warning"`.
    severity: &'a str,
    /// The kind of problem, such as `"mismatch"`.
    code: &'a str,
    message: &'a str,
    /// The name of the file that the spans are in. It may be one that the checked file imports.
    file: &'a str,
    /// The blamed place.
    span: SpanJson,
    labels: Vec<LabelJson<'a>>,
    /// Other places that could hold the mistake, likeliest first.
    suspects: Vec<SpanJson>,
    help: Option<&'a str>,
    /// Best first.
    fixes: Vec<FixJson<'a>>,
}

#[derive(Serialize)]
struct SpanJson {
    /// The first byte of the UTF-8 text, from 0.
    start: u32,
    /// The byte after the last.
    end: u32,
    /// The line of `start`, from 1.
    line: usize,
    /// The column of `start` in characters, from 1.
    column: usize,
}

#[derive(Serialize)]
struct LabelJson<'a> {
    span: SpanJson,
    message: &'a str,
}

#[derive(Serialize)]
struct FixJson<'a> {
    title: &'a str,
    /// Whether the author would all but always accept it, so that a tool may apply it unasked.
    certain: bool,
    /// In the order of the text. No two overlap.
    edits: Vec<EditJson<'a>>,
}

#[derive(Serialize)]
struct EditJson<'a> {
    span: SpanJson,
    /// What replaces the span.
    text: &'a str,
}

impl SpanJson {
    fn new(source: &Source, span: Span) -> SpanJson {
        let (line, column) = source.position(span.start);
        SpanJson { start: span.start, end: span.end, line, column }
    }
}

impl<'a> FixJson<'a> {
    fn new(source: &Source, fix: &'a Fix) -> FixJson<'a> {
        let edits = fix
            .edits
            .iter()
            .map(|edit| EditJson { span: SpanJson::new(source, edit.span), text: &edit.text });
        FixJson { title: &fix.title, certain: fix.certain, edits: edits.collect() }
    }
}

/// A diagnostic is written as `minhs check --json` prints it.
impl Serialize for Diagnostic {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let place = |span: &Span| SpanJson::new(&self.source, *span);
        let labels =
            self.labels.iter().map(|(span, message)| LabelJson { span: place(span), message });
        let json = DiagnosticJson {
            severity: self.severity(),
            code: self.code(),
            message: &self.message,
            file: self.source.name(),
            span: place(&self.span),
            labels: labels.collect(),
            suspects: self.suspects.iter().map(place).collect(),
            help: self.help(),
            fixes: self.fixes.iter().map(|fix| FixJson::new(&self.source, fix)).collect(),
        };
        json.serialize(serializer)
    }
}

/// The list that `check --json` prints.
pub fn to_json(diagnostics: &[Diagnostic]) -> serde_json::Value {
    serde_json::to_value(diagnostics).expect("a diagnostic holds only text and numbers")
}
