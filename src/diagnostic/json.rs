//! Diagnostics as JSON, for editors and marking scripts.

use serde_json::{Value, json};

use super::Diagnostic;
use crate::source::Span;

impl Diagnostic {
    /// The object that `check --json` prints for this diagnostic.
    pub(crate) fn to_json(&self) -> Value {
        let place = |span: Span| {
            let (line, column) = self.source.position(span.start);
            json!({"start": span.start, "end": span.end, "line": line, "column": column})
        };
        let labels = self.labels.iter().map(|(span, message)| json!({"span": place(*span), "message": message}));
        json!({
            "severity": self.severity(),
            "code": self.code(),
            "message": self.message,
            "span": place(self.span),
            "labels": labels.collect::<Value>(),
            "suspects": self.suspects.iter().map(|&span| place(span)).collect::<Value>(),
            "help": self.help,
        })
    }
}
