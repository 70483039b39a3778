//! Questions about a text that its tokens can answer without a parse.
//!
//! Only the lexer knows that `'"'` opens no string and that `"("` opens no bracket. So code that
//! looks for quotes, comments or brackets asks here, and never counts characters.

use super::token::{Token, tokens};
use crate::source::Span;

/// Each token that is not a comment, with its text.
pub fn words(text: &str) -> impl Iterator<Item = (Token, &str)> {
    tokens(text)
        .filter(|(token, _)| *token != Token::Comment)
        .map(|(token, span)| (token, &text[span.range()]))
}

/// The tokens in one part of a text, comments included, with their spans in the whole text.
pub fn tokens_in(text: &str, part: Span) -> impl Iterator<Item = (Token, Span)> {
    tokens(&text[part.range()]).map(move |(token, span)| {
        (token, Span { start: part.start + span.start, end: part.start + span.end })
    })
}

/// Whether a text holds nothing but comments and white space.
pub fn is_blank(text: &str) -> bool {
    words(text).next().is_none()
}

/// The spans of the strings, characters and comments of a text, whose contents are not code.
pub fn quoted(text: &str) -> impl Iterator<Item = Span> {
    tokens(text)
        .filter(|(token, _)| matches!(token, Token::Text | Token::Char | Token::Comment))
        .map(|(_, span)| span)
}

/// A test of whether a byte of a text is in one of those.
pub fn is_quoted(text: &str) -> impl Fn(usize) -> bool {
    let quoted: Vec<_> = quoted(text).map(|span| span.range()).collect();
    move |at| quoted.get(quoted.partition_point(|it| it.end <= at)).is_some_and(|it| it.start <= at)
}

/// Counts the brackets that are open, as tokens go by from left to right.
#[derive(Clone, Copy, Default)]
pub struct Depth(usize);

impl Depth {
    /// Passes a token, and returns how many brackets are round it. A bracket is outside its own
    /// pair, so the tokens of `f (x) y` have the depths 0, 0, 1, 0 and 0.
    pub fn pass(&mut self, token: Token) -> usize {
        let around = self.0.saturating_sub(usize::from(token.closes()));
        self.0 = around + usize::from(token.opens());
        around
    }

    /// How many brackets are open after the last token that was passed.
    pub fn open(self) -> usize {
        self.0
    }
}

/// Estimates how deeply the tree of some tokens will nest, as they go by from left to right. It
/// counts everything that can nest, such as each operator of a chain, so it may overestimate.
#[derive(Default)]
pub struct Nesting {
    levels: usize,
    /// The levels just outside each bracket that is open.
    outside: Vec<usize>,
}

impl Nesting {
    /// Passes a token, and returns how many levels may be round what follows it.
    pub fn pass(&mut self, token: Token) -> usize {
        use Token::*;
        self.levels = match token {
            _ if token.opens() => {
                self.outside.push(self.levels);
                self.levels + 1
            }
            _ if token.closes() => self.outside.pop().unwrap_or(0),
            Comma | Semicolon | Bar => self.outside.last().map_or(0, |outer| outer + 1),
            Let | LetRec | If | Case | Recfun | At | Arrow => self.levels + 1,
            _ => self.levels + usize::from(token.is_operator()),
        };
        self.levels
    }

    /// Whether a bracket is open.
    pub fn is_in_brackets(&self) -> bool {
        !self.outside.is_empty()
    }
}

/// The comments of a text. Finding them lexes all of it, so keep this to ask about many places.
pub struct Comments(Vec<Span>);

impl Comments {
    /// Finds the comments.
    pub fn of(text: &str) -> Comments {
        let comments = tokens(text).filter(|(token, _)| *token == Token::Comment);
        Comments(comments.map(|(_, span)| span).collect())
    }

    /// The comments that document the line that starts at `line_start`: those directly above it,
    /// on lines of their own. A blank line, or code before a comment, ends the run.
    pub fn above(&self, text: &str, line_start: u32) -> &[Span] {
        let end = self.0.partition_point(|comment| comment.end <= line_start);
        let mut first = end;
        let mut below = line_start as usize;
        for comment in self.0[..end].iter().rev() {
            let gap = &text[comment.range().end..below];
            let before = text[..comment.range().start].trim_end_matches([' ', '\t']);
            let is_adjacent = gap.trim_matches([' ', '\t', '\r']) == "\n";
            let starts_line = before.is_empty() || before.ends_with('\n');
            if !is_adjacent || !starts_line {
                break;
            }
            first -= 1;
            below = comment.range().start;
        }
        &self.0[first..end]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quote_in_a_character_opens_no_string() {
        let text = r#"f '"' "(" x -- "#;
        let found: Vec<&str> = quoted(text).map(|span| &text[span.range()]).collect();
        assert_eq!(found, [r#"'"'"#, r#""(""#, "-- "]);
    }

    #[test]
    fn a_bracket_is_outside_its_own_pair() {
        let mut depth = Depth::default();
        let depths: Vec<usize> = words("f (x ')') ] [").map(|(it, _)| depth.pass(it)).collect();
        assert_eq!((depths, depth.open()), (vec![0, 0, 1, 1, 0, 0, 0], 1));
    }

    #[test]
    fn only_comments_on_their_own_lines_document_the_next() {
        let rows: [(&str, &[&str]); 6] = [
            ("-- a\n  -- b\n", &["-- a", "-- b"]),
            ("-- a\n\n-- b\r\n", &["-- b\r"]),
            ("{- a {- b -}\n c -}\n", &["{- a {- b -}\n c -}"]),
            ("x = 1 {- about x -}\n", &[]),
            ("-- a\nx = 1\n", &[]),
            ("-- a\n\n", &[]),
        ];
        for (above, expected) in rows {
            let text = format!("{above}y = 2 -- after");
            let comments = Comments::of(&text);
            let found = comments.above(&text, above.len() as u32);
            let found: Vec<&str> = found.iter().map(|span| &text[span.range()]).collect();
            assert_eq!(found, expected, "{text}");
        }
    }
}
