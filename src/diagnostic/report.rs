//! A diagnostic, and the methods that build one.

use std::ops::Range;

use super::code::Code;
use super::fix::{Advice, Edit, Fix};
use crate::source::{Source, Span};

/// An error or a warning, with its place. Its `Display` form is the drawn report, without colour.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub(crate) code: Code,
    pub(crate) message: String,
    pub(crate) source: Source,
    pub(crate) span: Span,
    pub(crate) labels: Vec<(Span, String)>,
    /// Where to draw the label of the blamed place, if underlining all of `span` would hide the
    /// labels inside it.
    pub(crate) focus: Option<Span>,
    /// Other places that could hold the mistake, likeliest first.
    pub(crate) suspects: Vec<Span>,
    pub(crate) help: Option<String>,
    /// The fixes, best first. Once they have passed the gate, only the first can be certain.
    pub(crate) fixes: Vec<Fix>,
}

impl Diagnostic {
    pub(crate) fn new(
        code: Code,
        source: &Source,
        span: Span,
        message: impl Into<String>,
    ) -> Diagnostic {
        Diagnostic {
            code,
            message: message.into(),
            source: source.clone(),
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
        self.help = Some(match self.help {
            Some(earlier) => format!("{earlier}\n{advice}"),
            None => advice,
        });
        self
    }

    /// Adds a line of help, if there is one.
    pub(crate) fn maybe_advise(self, advice: Option<impl Into<String>>) -> Diagnostic {
        match advice {
            Some(advice) => self.advise(advice),
            None => self,
        }
    }

    /// Offers a fix that is a guess, after any fixes that it has already.
    pub(crate) fn fix(
        self,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = Edit>,
    ) -> Diagnostic {
        self.offer(Fix::new(title, edits))
    }

    /// Offers a fix that the author would all but always accept, such as `==` for `if x = 0`.
    pub(crate) fn certain_fix(
        self,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = Edit>,
    ) -> Diagnostic {
        self.offer(Fix { certain: true, ..Fix::new(title, edits) })
    }

    /// Offers a fix, after any that it has already.
    pub(crate) fn offer(mut self, fix: Fix) -> Diagnostic {
        self.fixes.push(fix);
        self
    }

    /// Takes the fixes that have passed the gate, best first, and words each as sure or as a guess.
    pub(crate) fn recommend(&mut self, mut fixes: Vec<Fix>) {
        // A certain fix leaves no room for guesses, and no fix is certain if there is a better one.
        if fixes.first().is_some_and(|best| best.certain) {
            fixes.truncate(1);
        }
        let mut help = Vec::from_iter(self.help.take());
        let mut last_reason = None;
        for (rank, fix) in fixes.iter_mut().enumerate() {
            fix.certain &= rank == 0;
            if !fix.certain && self.is_error() {
                fix.title.insert_str(0, "perhaps ");
            }
            let Some(Advice { reason, result }) = fix.advice.take() else { continue };
            help.push(match last_reason.replace(reason.clone()) {
                None if fix.certain => format!("{reason}: {result}"),
                None => format!("{reason}; perhaps you meant {result}"),
                Some(last) if last == reason => format!("or perhaps {result}"),
                Some(_) => format!("or perhaps {result}: {reason}"),
            });
        }
        self.help = (!help.is_empty()).then(|| help.join("\n"));
        self.fixes = fixes;
    }

    /// The text of the source with the best fix made, if there is one.
    pub(crate) fn fixed_text(&self) -> Option<String> {
        self.fixes.first().map(|fix| fix.apply(self.source.text()))
    }

    /// Whether this is an error, rather than a warning.
    pub fn is_error(&self) -> bool {
        self.code.is_error()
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

    /// `"error"` or `"warning"`.
    pub(super) fn severity(&self) -> &'static str {
        if self.is_error() { "error" } else { "warning" }
    }
}
