//! Diagnostics, as the protocol writes them.

use serde_json::{Value, json};

use super::file::File;
use crate::diagnostic::{Code, Diagnostic, printable};

/// The most diagnostics that are sent for one file.
const MOST: usize = 500;

const ERROR: u8 = 1;
const WARNING: u8 = 2;
const HINT: u8 = 4;
/// The tag for code that is drawn faded.
const UNNECESSARY: u8 = 1;

impl File {
    /// The parameters of `publishDiagnostics`.
    pub fn diagnostics(&self) -> Value {
        let shown = self.document.diagnostics().iter().take(MOST);
        let hints =
            shown.clone().filter(|_| self.client.shows_hints).flat_map(|it| self.suspects(it));
        let all = shown.map(|it| self.diagnostic(it)).chain(hints);
        let mut params = json!({"uri": self.uri, "diagnostics": all.collect::<Value>()});
        if self.version.is_i64() {
            params["version"] = self.version.clone();
        }
        params
    }

    /// One diagnostic. Its help follows the message, as does the label of its own place if that quotes something new.
    pub fn diagnostic(&self, diagnostic: &Diagnostic) -> Value {
        let Diagnostic { message, span, labels, suspects, help, .. } = diagnostic;
        let (own, others): (Vec<_>, Vec<_>) = labels.iter().partition(|(place, _)| place == span);
        let is_news = |label: &&String| {
            label.split('`').skip(1).step_by(2).any(|code| !message.contains(code))
        };
        let lines = [message]
            .into_iter()
            .chain(own.iter().map(|(_, label)| label).filter(is_news))
            .chain(help);
        let suspects = suspects.iter().filter(|_| !self.client.shows_hints);
        let related = others.iter().map(|(place, label)| (*place, label.as_str()));
        let related = related.chain(suspects.map(|&place| (place, "the slip may be here instead")));
        let related = related.map(
            |(place, label)| json!({"location": self.location(place), "message": printable(label)}),
        );
        json!({
            "range": self.text.range(*span),
            "severity": if diagnostic.is_error() { ERROR } else { WARNING },
            "code": diagnostic.code(),
            "source": "minhs",
            "message": printable(&lines.map(String::as_str).collect::<Vec<_>>().join("\n")),
            "relatedInformation": related.collect::<Value>(),
            "tags": Value::from_iter((diagnostic.code == Code::Unreachable).then_some(UNNECESSARY)),
        })
    }

    /// A hint at each other place where the slip may be.
    fn suspects(&self, diagnostic: &Diagnostic) -> impl Iterator<Item = Value> {
        diagnostic.suspects.iter().map(|&suspect| {
            let line = self.text.position(diagnostic.span.start)["line"].as_u64().unwrap_or(0) + 1;
            json!({
                "range": self.text.range(suspect),
                "severity": HINT,
                "code": diagnostic.code(),
                "source": "minhs",
                "message": format!("the slip behind the error on line {line} may be here instead"),
                "relatedInformation": [{"location": self.location(diagnostic.span), "message": printable(&diagnostic.message)}],
            })
        })
    }
}
