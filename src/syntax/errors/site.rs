//! The tokens round the place where the parser stuck, and ways to make an error of them.

use crate::diagnostic::words::code;
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::source::{Source, Span};
use crate::syntax::grammar::Stuck;
use crate::syntax::token::{Lexeme, Token};

/// The place where the parser stuck.
pub struct ErrorSite<'a> {
    pub(super) source: &'a Source,
    pub(super) item: &'a [Lexeme],
    pub(super) stuck: Stuck,
    /// The token that it stuck at, or the end of the last.
    pub(super) span: Span,
    pub(super) previous: Option<Token>,
    /// The innermost bracket that is open.
    pub(super) bracket: Option<Token>,
}

impl<'a> ErrorSite<'a> {
    /// The place in an item.
    pub fn new(source: &'a Source, item: &'a [Lexeme], stuck: Stuck, span: Span) -> ErrorSite<'a> {
        let previous = stuck.at.checked_sub(1).map(|at| item[at].token);
        let site = ErrorSite { source, item, stuck, span, previous, bracket: None };
        ErrorSite { bracket: site.earlier(Token::opens).map(|at| item[at].token), ..site }
    }

    pub(super) fn text(&self, at: usize) -> &str {
        self.item.get(at).map_or("", |lexeme| self.source.slice(lexeme.span))
    }

    pub(super) fn token(&self, at: usize) -> Option<Token> {
        self.item.get(at).map(|lexeme| lexeme.token)
    }

    /// The nearest token before the error that passes a test and is not inside finished brackets.
    pub(super) fn earlier(&self, test: impl Fn(Token) -> bool) -> Option<usize> {
        let mut depth = 0;
        self.item[..self.stuck.at].iter().rposition(|&Lexeme { token, .. }| {
            depth += i32::from(token.closes());
            let is_it = depth == 0 && test(token);
            depth = (depth - i32::from(token.opens())).max(0);
            is_it
        })
    }

    pub(super) fn follows(&self, token: Token) -> bool {
        self.earlier(|other| other == token).is_some()
    }

    pub(super) fn error_at(
        &self,
        span: Span,
        message: impl Into<String>,
        advice: impl Into<String>,
    ) -> Diagnostic {
        Diagnostic::new(Code::Syntax, self.source, span, message).advise(advice)
    }

    pub(super) fn error(
        &self,
        message: impl Into<String>,
        advice: impl Into<String>,
    ) -> Diagnostic {
        self.error_at(self.span, message, advice)
    }

    /// Offers other text for a token; and failing that, for every later one like it too.
    pub(super) fn respelt(&self, error: Diagnostic, at: usize, text: &str) -> Diagnostic {
        let (old, new) = (self.text(at), text.trim());
        let title = if new.is_empty() {
            format!("leave out {}", code(old))
        } else {
            format!("write {} for {}", code(new), code(old))
        };
        let edit = |index: usize| {
            let span = self.item[index].span;
            let is_spaced = self.source.text()[span.end as usize..].starts_with(' ');
            let takes_space = is_spaced && (text.is_empty() || text.ends_with([' ', '\\']));
            Edit::replace(Span { end: span.end + u32::from(takes_space), ..span }, text)
        };
        let alike = (at..self.item.len()).filter(|&index| self.text(index) == old);
        error.fix(title.clone(), [edit(at)]).fix(title, alike.map(edit))
    }

    /// An error at a token that should be another.
    pub(super) fn wrong(
        &self,
        message: &str,
        advice: impl Into<String>,
        right: &str,
    ) -> Diagnostic {
        self.respelt(self.error(message, advice), self.stuck.at, right)
    }
}
