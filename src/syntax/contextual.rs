//! The words that are keywords only at the start of a declaration: `type`, `newtype`, `module`,
//! `import`, `infix`, `infixl` and `infixr`. Anywhere else they are names, which a program may
//! define.

use std::borrow::Cow;
use std::cell::LazyCell;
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
    /// `type` is `Token::Type`, and `newtype` is `Token::Data`. The header is gone. An import or a
    /// fixity declaration is one `Token::Directive`, so that layout does not take the operator at
    /// the end of `infixl 6 <+>` for an unfinished line.
    pub lexemes: Cow<'a, [Lexeme]>,
    /// The tokens of the header, and of each import and fixity declaration.
    pub directives: Vec<&'a [Lexeme]>,
}

struct Program<'a> {
    source: &'a Source,
    lexemes: &'a [Lexeme],
}

/// Finds the declarations that start with a contextual keyword.
pub fn mark<'a>(source: &'a Source, lexemes: &'a [Lexeme]) -> Marked<'a> {
    let program = Program { source, lexemes };
    let declarations = program.without_clauses(program.candidates());
    if declarations.is_empty() {
        return Marked { lexemes: lexemes.into(), directives: Vec::new() };
    }

    let mut marked = Vec::with_capacity(lexemes.len());
    let mut directives = Vec::new();
    let mut done = 0;
    for range in declarations {
        marked.extend(&lexemes[done..range.start]);
        done = range.end;
        let word = program.word(range.start);
        let declaration = &lexemes[range];
        let first = declaration[0];
        match word {
            "type" | "newtype" => {
                let token = if word == "type" { Token::Type } else { Token::Data };
                marked.push(Lexeme { token, ..first });
                marked.extend(&declaration[1..]);
            }
            "module" => directives.push(declaration),
            _ => {
                let span = first.span.to(declaration[declaration.len() - 1].span);
                marked.push(Lexeme { token: Token::Directive, span, ..first });
                directives.push(declaration);
            }
        }
    }
    marked.extend(&lexemes[done..]);
    Marked { lexemes: marked.into(), directives }
}

impl<'a> Program<'a> {
    fn word(&self, at: usize) -> &'a str {
        self.lexemes.get(at).map_or("", |lexeme| self.source.slice(lexeme.span))
    }

    fn token(&self, at: usize) -> Option<Token> {
        self.lexemes.get(at).map(|lexeme| lexeme.token)
    }

    /// The top-level items that have the shape of such a declaration.
    fn candidates(&self) -> Vec<Range<usize>> {
        let mut found: Vec<Range<usize>> = Vec::new();
        // The token that sets the margin: the program's first, or the first after its header.
        let mut first = 0;
        let mut after_separator = false;
        for (at, lexeme) in self.lexemes.iter().enumerate() {
            let may_start_item = lexeme.starts_line || after_separator || at == first;
            if may_start_item
                && lexeme.token == Token::Name
                && found.last().is_none_or(|last| last.end <= at)
                && let margin = self.lexemes[first].column
                && (after_separator || lexeme.column <= margin)
                && let Some(end) = self.end_of_declaration(at, margin)
            {
                found.push(at..end);
                if self.word(at) == "module" {
                    first = end;
                }
            }
            after_separator = lexeme.token == Token::Semicolon
                || (lexeme.token == Token::OpenBlock && at == first);
        }
        found
    }

    /// Where the declaration that starts at `at` ends, if one does start there.
    fn end_of_declaration(&self, at: usize, margin: u32) -> Option<usize> {
        let word = self.word(at);
        let subject = self.token(at + 1)?;
        let starts_well = match word {
            "type" | "newtype" | "module" => subject == Token::Capital,
            "import" if self.word(at + 1) == "qualified" => self.token(at + 2)? == Token::Capital,
            "import" => subject == Token::Capital,
            "infix" | "infixl" | "infixr" => subject == Token::Int || subject.is_operator(),
            _ => false,
        };
        if !starts_well {
            return None;
        }

        let is_next_item = |next: &Lexeme| {
            let is_export_list = word == "module" && next.token == Token::OpenRound;
            let is_at_margin = next.starts_line && next.column <= margin;
            matches!(next.token, Token::Semicolon | Token::CloseBlock)
                || (is_at_margin && next.token.can_start_item() && !is_export_list)
        };
        let rest = &self.lexemes[at + 1..];
        let rest = &rest[..rest.iter().position(is_next_item).unwrap_or(rest.len())];
        let last = rest.last()?;
        let end = at + 1 + rest.len();

        // With one of these signs, `import Nothing = 0` is a clause of a function.
        let sign = rest
            .iter()
            .position(|it| matches!(it.token, Token::Equals | Token::Bar | Token::Where));
        match (word, sign) {
            ("type" | "newtype", _) | ("import" | "module", None) => Some(end),
            ("module", Some(sign)) if rest[sign].token == Token::Where => Some(at + 2 + sign),
            (_, None) if last.token.is_operator() => Some(end),
            _ => None,
        }
    }

    /// Leaves out the candidates that are better read as a clause or a call, such as
    /// `type Nothing = 0`. There a constructor follows the word, and either the word is used as a
    /// name elsewhere or the item holds a literal.
    fn without_clauses(&self, mut candidates: Vec<Range<usize>>) -> Vec<Range<usize>> {
        let starts: FxHashSet<usize> = candidates.iter().map(|range| range.start).collect();
        let constructors = LazyCell::new(|| self.constructors());
        let used_names = LazyCell::new(|| {
            let is_use = |at: &usize| self.token(*at) == Some(Token::Name) && !starts.contains(at);
            FxHashSet::from_iter((0..self.lexemes.len()).filter(is_use).map(|at| self.word(at)))
        });
        let is_clause = |item: &Range<usize>| {
            let has_literal = self.lexemes[item.clone()].iter().any(|it| it.token.is_literal());
            constructors.contains(self.word(item.start + 1))
                && (has_literal || used_names.contains(self.word(item.start)))
        };
        candidates.retain(|item| !is_clause(item));
        candidates
    }

    /// The known constructors, and those of the program's `data` declarations.
    fn constructors(&self) -> FxHashSet<&'a str> {
        let mut found = FxHashSet::from_iter(KNOWN_CONSTRUCTORS);
        let mut is_in_data = false;
        for (at, lexeme) in self.lexemes.iter().enumerate() {
            match lexeme.token {
                Token::Data => is_in_data = true,
                Token::Semicolon => is_in_data = false,
                Token::Name if lexeme.starts_line => is_in_data = false,
                Token::Equals | Token::Bar
                    if is_in_data && self.token(at + 1) == Some(Token::Capital) =>
                {
                    found.insert(self.word(at + 1));
                }
                _ => {}
            }
        }
        found
    }
}
