//! The parser's own error: the furthest token it reached, and what could have stood there.
//!
//! Every alternative that fails makes one, so it is two words and never allocates.

use chumsky::DefaultExpected;
use chumsky::error::{Error, LabelError};
use chumsky::span::SimpleSpan;
use chumsky::util::MaybeRef;

use super::Tokens;
use crate::syntax::token::Token;

/// A phrase that the parser was ready to read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wanted {
    /// An expression.
    Expression = 61,
    /// A pattern.
    Pattern = 62,
    /// A type.
    Type = 63,
}

/// Where parsing could not go on.
#[derive(Clone, Copy, Debug)]
pub struct Stuck {
    /// The index of the token.
    pub at: usize,
    /// One bit for each kind of token and each `Wanted`.
    expected: u64,
}

impl Stuck {
    /// Stuck at a token, with nothing in mind.
    pub fn at(at: usize) -> Stuck {
        Stuck { at, expected: 0 }
    }

    /// Whether this token would have let parsing go on.
    pub fn expects(self, token: Token) -> bool {
        self.expected >> token as u8 & 1 == 1
    }

    /// Whether this phrase would have.
    pub fn wants(self, phrase: Wanted) -> bool {
        self.expected >> phrase as u8 & 1 == 1
    }
}

impl<'t> Error<'t, Tokens<'t>> for Stuck {
    #[inline(always)]
    fn merge(self, other: Stuck) -> Stuck {
        match self.at.cmp(&other.at) {
            std::cmp::Ordering::Less => other,
            std::cmp::Ordering::Equal => {
                Stuck { at: self.at, expected: self.expected | other.expected }
            }
            std::cmp::Ordering::Greater => self,
        }
    }
}

impl<'t> LabelError<'t, Tokens<'t>, DefaultExpected<'t, Token>> for Stuck {
    #[inline(always)]
    fn expected_found<E>(expected: E, _: Option<MaybeRef<'t, Token>>, span: SimpleSpan) -> Stuck
    where
        E: IntoIterator<Item = DefaultExpected<'t, Token>>,
    {
        let bit = |expected| {
            if let DefaultExpected::Token::<Token>(token) = expected {
                1 << *token as u8
            } else {
                0
            }
        };
        Stuck {
            at: span.start,
            expected: expected.into_iter().map(bit).fold(0, |all, bit| all | bit),
        }
    }
}

impl<'t> LabelError<'t, Tokens<'t>, Wanted> for Stuck {
    #[inline(always)]
    fn expected_found<E: IntoIterator<Item = Wanted>>(
        wanted: E,
        _: Option<MaybeRef<'t, Token>>,
        span: SimpleSpan,
    ) -> Stuck {
        Stuck {
            at: span.start,
            expected: wanted.into_iter().fold(0, |all, phrase| all | 1 << phrase as u8),
        }
    }

    #[inline(always)]
    fn label_with(&mut self, phrase: Wanted) {
        self.expected |= 1 << phrase as u8;
    }
}
