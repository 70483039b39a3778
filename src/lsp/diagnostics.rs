//! Diagnostics, as the protocol writes them.

use gen_lsp_types::{self as lsp, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag};

use super::file::File;
use crate::diagnostic::{Code, Diagnostic, printable};
use crate::source::Span;

/// The most diagnostics that are sent for one file.
const MOST: usize = 500;

impl File {
    /// The errors and warnings, and then a hint at each of their other suspects.
    pub fn diagnostics(&self) -> Vec<lsp::Diagnostic> {
        let shown = self.document.diagnostics().iter().take(MOST);
        let mut all: Vec<_> = shown.clone().map(|it| self.diagnostic(it)).collect();
        if self.client.shows_hints {
            for diagnostic in shown {
                all.extend(diagnostic.suspects.iter().map(|&it| self.suspect(diagnostic, it)));
            }
        }
        all
    }

    /// One error or warning.
    pub fn diagnostic(&self, diagnostic: &Diagnostic) -> lsp::Diagnostic {
        let mut lines = vec![diagnostic.message.as_str()];
        let mut related = Vec::new();
        for (span, label) in &diagnostic.labels {
            if *span != diagnostic.span {
                related.push(self.related(*span, label));
            } else if quotes_something_new(label, &diagnostic.message) {
                lines.push(label);
            }
        }
        lines.extend(diagnostic.help.as_deref());
        if !self.client.shows_hints {
            let suspects = diagnostic.suspects.iter();
            related
                .extend(suspects.map(|&span| self.related(span, "the slip may be here instead")));
        }

        let severity = if diagnostic.is_error() {
            DiagnosticSeverity::Error
        } else {
            DiagnosticSeverity::Warning
        };
        // A client draws unnecessary code faded.
        let tag = (diagnostic.code == Code::Unreachable).then_some(DiagnosticTag::Unnecessary);
        lsp::Diagnostic {
            range: self.text.range(diagnostic.span),
            severity: Some(severity),
            message: printable(&lines.join("\n")).into(),
            related_information: Some(related),
            tags: Some(tag.into_iter().collect()),
            ..with_code_of(diagnostic)
        }
    }

    /// The hint at another place that may be the cause of an error.
    fn suspect(&self, error: &Diagnostic, suspect: Span) -> lsp::Diagnostic {
        let line = self.text.position(error.span.start).line + 1;
        lsp::Diagnostic {
            range: self.text.range(suspect),
            severity: Some(DiagnosticSeverity::Hint),
            message: format!("the slip behind the error on line {line} may be here instead").into(),
            related_information: Some(vec![self.related(error.span, &error.message)]),
            ..with_code_of(error)
        }
    }

    fn related(&self, span: Span, message: &str) -> DiagnosticRelatedInformation {
        DiagnosticRelatedInformation { location: self.location(span), message: printable(message) }
    }
}

fn with_code_of(diagnostic: &Diagnostic) -> lsp::Diagnostic {
    lsp::Diagnostic {
        code: Some(diagnostic.code().to_string().into()),
        source: Some("minhs".into()),
        ..lsp::Diagnostic::default()
    }
}

/// Whether a label has code in backquotes that the message lacks. If not, it only repeats it.
fn quotes_something_new(label: &str, message: &str) -> bool {
    label.split('`').skip(1).step_by(2).any(|code| !message.contains(code))
}
