//! The parser's own error: the furthest token that it reached, and what could have stood there.
//!
//! Every alternative that fails makes one, so it is two words and never allocates.

use std::cmp::Ordering;

use chumsky::DefaultExpected;
use chumsky::error::{Error, LabelError};
use chumsky::span::SimpleSpan;
use chumsky::util::MaybeRef;

use crate::syntax::token::Token;

/// What the parser reads. The builder knows where each token is.
pub type Tokens<'t> = &'t [Token];

/// A phrase that the parser was ready to read. Each is numbered by its bit in `Stuck::expected`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wanted {
    /// One more argument for a call.
    Argument = 60,
    /// An expression.
    Expression = 61,
    /// A pattern.
    Pattern = 62,
    /// A type.
    Type = 63,
}

const _: () = assert!((Token::Invalid as u8) < Wanted::Argument as u8, "tokens need more bits");

/// Where parsing could not go on.
#[derive(Clone, Copy, Debug)]
pub struct Stuck {
    /// The index of the token.
    pub at: usize,
    /// One bit for each kind of token and each `Wanted`.
    expected: u64,
}

impl Stuck {
    /// Stuck at a token, with no particular token or phrase expected.
    pub fn at(at: usize) -> Stuck {
        Stuck { at, expected: 0 }
    }

    /// Stuck at a token that cannot start a phrase.
    pub fn wanting(at: usize, phrase: Wanted) -> Stuck {
        Stuck { at, expected: 1 << phrase as u8 }
    }

    /// Whether this token would have let parsing go on.
    pub fn expects(self, token: Token) -> bool {
        self.expected >> token as u8 & 1 == 1
    }

    /// Whether this phrase would have let parsing go on.
    pub fn wants(self, phrase: Wanted) -> bool {
        self.expected >> phrase as u8 & 1 == 1
    }
}

impl<'t> Error<'t, Tokens<'t>> for Stuck {
    #[inline(always)]
    fn merge(self, other: Stuck) -> Stuck {
        match self.at.cmp(&other.at) {
            Ordering::Less => other,
            Ordering::Equal => Stuck { at: self.at, expected: self.expected | other.expected },
            Ordering::Greater => self,
        }
    }
}

impl<'t> LabelError<'t, Tokens<'t>, DefaultExpected<'t, Token>> for Stuck {
    #[inline(always)]
    fn expected_found<E>(expected: E, _: Option<MaybeRef<'t, Token>>, span: SimpleSpan) -> Stuck
    where
        E: IntoIterator<Item = DefaultExpected<'t, Token>>,
    {
        let mut stuck = Stuck::at(span.start);
        for expected in expected {
            if let DefaultExpected::Token(token) = expected {
                stuck.expected |= 1 << *token as u8;
            }
        }
        stuck
    }
}
