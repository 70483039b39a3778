//! The words that are keywords only at the start of a declaration: `type`, `newtype`, `module`, `import`, `infix`,
//! `infixl` and `infixr`. Anywhere else they are names, so a program may still define them.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::token::{Lexeme, Token};
use crate::source::Source;

/// The constructors that are in scope in every program.
const KNOWN_CONSTRUCTORS: [&str; 14] = [
    "True", "False", "Nil", "Cons", "Pair", "Inl", "Inr", "InL", "InR", "Nothing", "Just", "LT",
    "EQ", "GT",
];

/// A program's tokens, with its contextual keywords told from names.
pub struct Marked<'a> {
    /// `type` is `Token::Type` and `newtype` is `Token::Data`. An import or a fixity declaration is one
    /// `Token::Directive`, which layout cannot take for an unfinished line, and the header is gone.
    pub lexemes: Cow<'a, [Lexeme]>,
    /// The tokens of each directive.
    pub directives: Vec<&'a [Lexeme]>,
}

struct Text<'a> {
    source: &'a Source,
    lexemes: &'a [Lexeme],
}

/// Finds the declarations that start with a contextual keyword.
pub fn mark<'a>(source: &'a Source, lexemes: &'a [Lexeme]) -> Marked<'a> {
    let text = Text { source, lexemes };
    let declarations = text.without_clauses(text.candidates());
    if declarations.is_empty() {
        return Marked { lexemes: lexemes.into(), directives: Vec::new() };
    }
    let (mut marked, mut directives, mut done) = (Vec::with_capacity(lexemes.len()), Vec::new(), 0);
    for range in declarations {
        marked.extend(&lexemes[done..range.start]);
        let (first, word) = (lexemes[range.start], text.word(range.start));
        if let "type" | "newtype" = word {
            marked.push(Lexeme {
                token: if word == "type" { Token::Type } else { Token::Data },
                ..first
            });
            done = range.start + 1;
        } else {
            let span = first.span.to(lexemes[range.end - 1].span);
            marked.extend((word != "module").then_some(Lexeme {
                token: Token::Directive,
                span,
                ..first
            }));
            done = range.end;
            directives.push(&lexemes[range]);
        }
    }
    marked.extend(&lexemes[done..]);
    Marked { lexemes: marked.into(), directives }
}

impl<'a> Text<'a> {
    fn word(&self, at: usize) -> &'a str {
        self.lexemes.get(at).map_or("", |lexeme| self.source.slice(lexeme.span))
    }

    fn token(&self, at: usize) -> Option<Token> {
        self.lexemes.get(at).map(|lexeme| lexeme.token)
    }

    /// The items that have the shape of such a declaration.
    fn candidates(&self) -> Vec<Range<usize>> {
        let (mut found, mut at, mut first) = (Vec::new(), 0, 0);
        while let Some(lexeme) = self.lexemes.get(at) {
            let margin = self.lexemes[first].column;
            let starts_item = || {
                at == first
                    || (lexeme.starts_line && lexeme.column <= margin)
                    || self.token(at - 1) == Some(Token::Semicolon)
                    || (at == first + 1 && self.token(first) == Some(Token::OpenBlock))
            };
            if lexeme.token == Token::Name
                && starts_item()
                && let Some(end) = self.end_of_declaration(at, margin)
            {
                found.push(at..end);
                // What follows the header may be indented as it likes.
                first = if self.word(at) == "module" { end } else { first };
                at = end;
            } else {
                at += 1;
            }
        }
        found
    }

    fn end_of_declaration(&self, at: usize, margin: u32) -> Option<usize> {
        let (word, subject) = (self.word(at), self.token(at + 1)?);
        let fits = match word {
            "type" | "newtype" | "module" => subject == Token::Capital,
            "import" => {
                subject == Token::Capital
                    || (self.word(at + 1), self.token(at + 2))
                        == ("qualified", Some(Token::Capital))
            }
            "infix" | "infixl" | "infixr" => subject == Token::Int || subject.is_operator(),
            _ => false,
        };
        let is_next_item = |next: &Lexeme| {
            let can_start =
                next.token.can_start_item() && (word != "module" || next.token != Token::OpenRound);
            matches!(next.token, Token::Semicolon | Token::CloseBlock)
                || (next.starts_line && next.column <= margin && can_start)
        };
        let rest = fits.then(|| &self.lexemes[at + 1..])?;
        let rest = &rest[..rest.iter().position(is_next_item).unwrap_or(rest.len())];
        let stop = rest
            .iter()
            .position(|it| matches!(it.token, Token::Equals | Token::Bar | Token::Where));
        match (word, stop) {
            _ if rest.is_empty() => None,
            ("type" | "newtype", _) | ("import" | "module", None) => Some(at + 1 + rest.len()),
            ("module", Some(stop)) if rest[stop].token == Token::Where => Some(at + 2 + stop),
            (_, None) if rest[rest.len() - 1].token.is_operator() => Some(at + 1 + rest.len()),
            _ => None,
        }
    }

    /// Leaves out those that are better read as a clause or a call, such as `type Nothing = 0`: a constructor
    /// follows the word, and the word is used as a name elsewhere or the item holds a literal.
    fn without_clauses(&self, mut candidates: Vec<Range<usize>>) -> Vec<Range<usize>> {
        let starts: FxHashSet<usize> = candidates.iter().map(|range| range.start).collect();
        let (constructors, names) = (OnceCell::new(), OnceCell::new());
        let used_names = || -> FxHashSet<&str> {
            let is_use =
                |at: &usize| self.lexemes[*at].token == Token::Name && !starts.contains(at);
            (0..self.lexemes.len()).filter(is_use).map(|at| self.word(at)).collect()
        };
        candidates.retain(|range| {
            !constructors.get_or_init(|| self.constructors()).contains(self.word(range.start + 1))
                || !(names.get_or_init(used_names).contains(self.word(range.start))
                    || self.lexemes[range.clone()].iter().any(|lexeme| lexeme.token.is_literal()))
        });
        candidates
    }

    /// The known constructors, and those of the `data` declarations.
    fn constructors(&self) -> FxHashSet<&'a str> {
        let (mut found, mut is_in_data) = (FxHashSet::from_iter(KNOWN_CONSTRUCTORS), false);
        for (at, lexeme) in self.lexemes.iter().enumerate() {
            match lexeme.token {
                Token::Data => is_in_data = true,
                Token::Semicolon => is_in_data = false,
                Token::Name if lexeme.starts_line => is_in_data = false,
                Token::Equals | Token::Bar
                    if is_in_data && self.token(at + 1) == Some(Token::Capital) =>
                {
                    _ = found.insert(self.word(at + 1))
                }
                _ => {}
            }
        }
        found
    }
}
