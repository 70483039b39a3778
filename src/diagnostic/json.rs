//! Diagnostics as JSON, for editors and marking scripts.

use serde_json::{Value, json};

use super::{Diagnostic, Edit, Fix};
use crate::source::Span;

/// The list that `check --json` prints.
pub fn to_json(diagnostics: &[Diagnostic]) -> Value {
    diagnostics.iter().map(Diagnostic::to_json).collect()
}

impl Diagnostic {
    fn to_json(&self) -> Value {
        let place = |span: Span| {
            let (line, column) = self.source.position(span.start);
            json!({"start": span.start, "end": span.end, "line": line, "column": column})
        };
        let labels = self
            .labels
            .iter()
            .map(|(span, message)| json!({"span": place(*span), "message": message}));
        let edit = |edit: &Edit| json!({"span": place(edit.span), "text": edit.text});
        let fix = |fix: &Fix| json!({"title": fix.title, "edits": fix.edits.iter().map(edit).collect::<Value>()});
        json!({
            "severity": self.severity(),
            "code": self.code(),
            "message": self.message,
            "span": place(self.span),
            "labels": labels.collect::<Value>(),
            "suspects": self.suspects.iter().map(|&span| place(span)).collect::<Value>(),
            "help": self.help,
            "fixes": self.fixes.iter().map(fix).collect::<Value>(),
        })
    }
}
