//! The place where the parser stuck, and ways to make an error or a fix there.

use super::level::Level;
use crate::diagnostic::words::{code, shorten};
use crate::diagnostic::{Advice, Code, Diagnostic, Edit, Fix};
use crate::source::{Source, Span};
use crate::syntax::grammar::Stuck;
use crate::syntax::scan::Depth;
use crate::syntax::token::{Lexeme, Token};

/// The place in an item where the parser stuck.
pub struct ErrorSite<'a> {
    /// The text.
    pub source: &'a Source,
    /// The tokens of the top-level item, with those that layout implies.
    pub item: &'a [Lexeme],
    /// What the parser says.
    pub stuck: Stuck,
    /// The token before the one that it stuck at.
    pub previous: Option<Token>,
    /// The last written token that it took.
    pub last_read: Option<Lexeme>,
    /// The written token that it could not take, unless a `;` or the end comes first.
    pub found: Option<Lexeme>,
    /// Where to report the error: at `found`, or else just after `last_read`.
    pub span: Span,
    /// The innermost open bracket, which may be the `{` that layout implies for a block.
    pub bracket: Option<Token>,
    /// What stands in the innermost written bracket.
    pub level: Level,
}

impl<'a> ErrorSite<'a> {
    /// The place in an item.
    pub fn new(source: &'a Source, item: &'a [Lexeme], stuck: Stuck) -> ErrorSite<'a> {
        let (read, unread) = item.split_at(stuck.at);
        let last_read = read.iter().rfind(|lexeme| !lexeme.is_implied()).copied();
        let next = unread.iter().find(|it| !it.is_implied() || it.token == Token::Semicolon);
        let found = next.filter(|lexeme| !lexeme.is_implied()).copied();
        let span = match (found, last_read) {
            (Some(found), _) => found.span,
            (None, Some(last)) => last.span.after(),
            (None, None) => Span::new(0..source.text().trim_end().len()).after(),
        };
        let previous = read.last().map(|lexeme| lexeme.token);
        let level = Level::around(item, stuck.at);
        let mut site = ErrorSite {
            source,
            item,
            stuck,
            previous,
            last_read,
            found,
            span,
            bracket: None,
            level,
        };
        site.bracket = site.earlier(Token::opens).map(|at| item[at].token);
        site
    }

    /// The text of the token at a position, or nothing past the end.
    pub fn text(&self, at: usize) -> &'a str {
        self.item.get(at).map_or("", |lexeme| self.source.slice(lexeme.span))
    }

    /// The token at a position.
    pub fn token(&self, at: usize) -> Option<Token> {
        self.item.get(at).map(|lexeme| lexeme.token)
    }

    /// The text of the whole item.
    pub fn item_span(&self) -> Span {
        let ends = self.item.first().zip(self.item.last());
        ends.map_or(Span::default(), |(first, last)| first.span.to(last.span))
    }

    /// The nearest token before the error that passes a test and is not inside finished brackets.
    pub fn earlier(&self, test: impl Fn(Token) -> bool) -> Option<usize> {
        // Going backwards, a closing bracket starts a pair, which is not what `Depth` counts.
        let mut finished = 0_usize;
        self.item[..self.stuck.at].iter().rposition(|&Lexeme { token, .. }| {
            finished += usize::from(token.closes());
            let is_it = finished == 0 && test(token);
            finished = finished.saturating_sub(usize::from(token.opens()));
            is_it
        })
    }

    /// Whether such a token comes before the error, and is not inside finished brackets.
    pub fn follows(&self, token: Token) -> bool {
        self.earlier(|other| other == token).is_some()
    }

    /// An error with advice, at any place.
    pub fn error_at(
        &self,
        span: Span,
        message: impl Into<String>,
        advice: impl Into<String>,
    ) -> Diagnostic {
        Diagnostic::new(Code::Syntax, self.source, span, message).advise(advice)
    }

    /// An error with advice, where the parser stuck.
    pub fn error(&self, message: impl Into<String>, advice: impl Into<String>) -> Diagnostic {
        self.error_at(self.span, message, advice)
    }

    /// An error where the parser stuck, whose token should certainly be `right`.
    pub fn wrong(&self, message: &str, advice: impl Into<String>, right: &str) -> Diagnostic {
        self.replacing(self.error(message, advice), self.stuck.at, right)
    }

    /// Gives an error the certain fix of writing `text` for the token at a position. If that is
    /// not enough, the fix is to do so for the later tokens that are spelt the same.
    pub fn replacing(&self, error: Diagnostic, at: usize, text: &str) -> Diagnostic {
        let old = self.text(at);
        let title = match text.trim() {
            "" => format!("leave out {}", code(old)),
            new => format!("write {} for {}", code(new), code(old)),
        };
        let edit = |index: usize| {
            let span = self.item[index].span;
            let is_spaced = self.source.text()[span.end as usize..].starts_with(' ');
            let takes_space = is_spaced && (text.is_empty() || text.ends_with([' ', '\\']));
            Edit::replace(Span { end: span.end + u32::from(takes_space), ..span }, text)
        };

        let mut depth = Depth::default();
        let mut alike = Vec::new();
        for (index, lexeme) in self.item.iter().enumerate().skip(at) {
            // A comma inside brackets belongs to a list or a tuple, and is right as it is.
            let is_bracketed_comma = depth.pass(lexeme.token) > 0 && lexeme.token == Token::Comma;
            if self.text(index) == old && !is_bracketed_comma {
                alike.push(edit(index));
            }
        }
        let error = error.certain_fix(&title, [edit(at)]);
        if alike.len() > 1 { error.certain_fix(title, alike) } else { error }
    }

    /// A guess that the help shows if it passes the gate: the reason, and what `phrase` becomes.
    pub fn guess(&self, title: &str, reason: &str, phrase: Span, edits: Vec<Edit>) -> Fix {
        let fix = Fix::new(title, edits);
        let advice = fix.apply_within(self.source, phrase).map(|result| {
            let one_line = Vec::from_iter(result.lines().map(str::trim)).join(" ");
            Advice { reason: reason.into(), result: code(&shorten(&one_line, 60)) }
        });
        Fix { advice, ..fix }
    }
}

/// An error whose fixes are only guesses.
pub fn unsure(mut error: Diagnostic) -> Diagnostic {
    for fix in &mut error.fixes {
        fix.certain = false;
    }
    error
}

/// The edits that put some text in brackets.
pub fn wrap(span: Span, open: &str, close: &str) -> Vec<Edit> {
    vec![Edit::insert(span.start, open), Edit::insert(span.end, close)]
}

/// A word with its first letter a capital.
pub fn capitalised(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
