//! One type for everything that can be wrong with a program, and two ways to write it out.

mod draw;
mod excerpt;
mod fix;
mod json;
pub mod words;

use std::fmt;
use std::ops::Range;

pub use draw::draw_all;
pub use excerpt::{is_hidden, printable};
pub use fix::{Edit, Fix, TRIAL};
pub use json::to_json;

use crate::source::{Source, Span};

/// The kind of a diagnostic. `docs/diagnostics.md` explains each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    /// The text is not MinHS.
    Syntax,
    /// A name is not in scope.
    Unbound,
    /// A name is defined twice.
    Duplicate,
    /// A wrong count of arguments, fields or type parameters.
    Arity,
    /// Two types clash.
    Mismatch,
    /// The occurs check failed.
    InfiniteType,
    /// A clash with, or the escape of, a signature's variable.
    TooGeneral,
    /// The program has a hole.
    Hole,
    /// One of the limits was reached.
    Limit,
    /// Evaluation failed.
    Runtime,
    /// A warning: some value matches no pattern.
    MissingCase,
    /// A warning: a pattern can never match.
    Unreachable,
    /// A warning: the file is not Unicode.
    Encoding,
    /// A warning: the text is MinHS by accident, and was surely meant as another language.
    OtherLanguage,
    /// A warning: Haskell would read the text otherwise.
    UnlikeHaskell,
}

impl Code {
    /// The code as users see it.
    pub fn name(self) -> &'static str {
        match self {
            Code::Syntax => "syntax",
            Code::Unbound => "unbound",
            Code::Duplicate => "duplicate",
            Code::Arity => "arity",
            Code::Mismatch => "mismatch",
            Code::InfiniteType => "infinite-type",
            Code::TooGeneral => "too-general",
            Code::Hole => "hole",
            Code::Limit => "limit",
            Code::Runtime => "runtime",
            Code::MissingCase => "missing-case",
            Code::Unreachable => "unreachable",
            Code::Encoding => "encoding",
            Code::OtherLanguage => "other-language",
            Code::UnlikeHaskell => "unlike-haskell",
        }
    }
}

/// An error or a warning, with its place. Its `Display` form is the drawn report, without colour.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub(crate) code: Code,
    pub(crate) message: String,
    pub(crate) source: Source,
    pub(crate) span: Span,
    pub(crate) labels: Vec<(Span, String)>,
    /// Where the label of the blamed place is drawn, if its whole span would hide the labels inside it.
    pub(crate) focus: Option<Span>,
    pub(crate) suspects: Vec<Span>,
    pub(crate) help: Option<String>,
    /// Best first.
    pub(crate) fixes: Vec<Fix>,
}

impl Diagnostic {
    pub(crate) fn new(
        code: Code,
        source: &Source,
        span: Span,
        message: impl Into<String>,
    ) -> Diagnostic {
        let (message, source) = (message.into(), source.clone());
        Diagnostic {
            code,
            message,
            source,
            span,
            labels: Vec::new(),
            focus: None,
            suspects: Vec::new(),
            help: None,
            fixes: Vec::new(),
        }
    }

    /// Labels the blamed place.
    pub(crate) fn here(self, message: impl Into<String>) -> Diagnostic {
        let span = self.span;
        self.label(span, message)
    }

    /// Labels a place, unless it has a label already.
    pub(crate) fn label(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        if self.labels.iter().all(|(labelled, _)| *labelled != span) {
            self.labels.push((span, message.into()));
        }
        self
    }

    /// Adds a line of help.
    pub(crate) fn advise(mut self, advice: impl Into<String>) -> Diagnostic {
        let advice = advice.into();
        self.help = Some(
            self.help.map_or_else(|| advice.clone(), |earlier| format!("{earlier}\n{advice}")),
        );
        self
    }

    /// Adds a line of help, if there is one.
    pub(crate) fn maybe_advise(self, advice: Option<impl Into<String>>) -> Diagnostic {
        advice.into_iter().fold(self, Diagnostic::advise)
    }

    /// Offers a fix, after any that it has already.
    pub(crate) fn fix(
        mut self,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = Edit>,
    ) -> Diagnostic {
        self.fixes.push(Fix::new(title, edits));
        self
    }

    /// The text of the source with the best fix made, if there is one.
    pub(crate) fn fixed_text(&self) -> Option<String> {
        self.fixes.first().map(|fix| fix.apply(self.source.text()))
    }

    /// Whether this is an error, rather than a warning.
    pub fn is_error(&self) -> bool {
        !matches!(
            self.code,
            Code::MissingCase
                | Code::Unreachable
                | Code::Encoding
                | Code::OtherLanguage
                | Code::UnlikeHaskell
        )
    }

    /// The kind of problem, such as `"mismatch"`.
    pub fn code(&self) -> &'static str {
        self.code.name()
    }

    /// What is wrong, in one sentence.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// How to put it right, if minhs can tell.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The source that holds the blamed place.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The blamed place, as bytes of the source's text.
    pub fn range(&self) -> Range<usize> {
        self.span.range()
    }

    fn severity(&self) -> &'static str {
        if self.is_error() { "error" } else { "warning" }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&draw::draw(self, false, None))
    }
}
