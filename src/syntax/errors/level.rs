//! The tokens inside one pair of brackets, seen as the writer sees them.

use std::ops::Range;

use crate::source::Span;
use crate::syntax::scan::Depth;
use crate::syntax::token::Lexeme;
use crate::syntax::token::Token::{self, *};

/// What stands directly inside the innermost written bracket round a place, or in the whole item.
pub struct Level {
    /// Its tokens. A nested pair of brackets with its contents is one unit, which has the opening
    /// token and the span of it all. The braces that layout implies are left out.
    pub units: Vec<Lexeme>,
    /// The index of the first unit at or after the place.
    pub at: usize,
    /// The opening bracket.
    pub open: Option<Lexeme>,
    /// The closing bracket, if it comes.
    pub close: Option<Lexeme>,
}

impl Level {
    /// The level of a position in an item.
    pub fn around(item: &[Lexeme], position: usize) -> Level {
        let mut open_brackets = Vec::new();
        for (index, lexeme) in item[..position].iter().enumerate() {
            match lexeme.token {
                _ if lexeme.is_implied() => {}
                token if token.opens() => open_brackets.push(index),
                token if token.closes() => _ = open_brackets.pop(),
                _ => {}
            }
        }
        let open = open_brackets.last().copied();

        let mut level =
            Level { units: Vec::new(), at: 0, open: open.map(|at| item[at]), close: None };
        let mut depth = Depth::default();
        for (index, &lexeme) in item.iter().enumerate().skip(open.map_or(0, |at| at + 1)) {
            if lexeme.is_implied() && lexeme.token != Semicolon {
                continue;
            }
            let is_nested = depth.open() > 0;
            depth.pass(lexeme.token);
            match level.units.last_mut() {
                Some(group) if is_nested => group.span = group.span.to(lexeme.span),
                _ if lexeme.token.closes() => {
                    level.close = Some(lexeme);
                    break;
                }
                _ => {
                    level.units.push(lexeme);
                    level.at += usize::from(index < position);
                }
            }
        }
        level
    }

    /// The token of a unit, if there is one at that index.
    pub fn token(&self, index: usize) -> Option<Token> {
        self.units.get(index).map(|unit| unit.token)
    }

    /// The token of the unit before an index.
    pub fn before(&self, index: usize) -> Option<Token> {
        self.token(index.checked_sub(1)?)
    }

    /// Whether the level is inside a bracket of this shape.
    pub fn is_in(&self, bracket: Token) -> bool {
        self.open.is_some_and(|open| open.token == bracket)
    }

    /// Whether its brackets are a pair, or it has neither. If not, that is the likelier slip.
    pub fn is_balanced(&self) -> bool {
        matches!(
            (self.open.map(|open| open.token), self.close.map(|close| close.token)),
            (None, None)
                | (Some(OpenRound), Some(CloseRound))
                | (Some(OpenSquare), Some(CloseSquare))
                | (Some(OpenBlock), Some(CloseBlock))
        )
    }

    /// Whether a unit could be an argument or a parameter by itself.
    pub fn is_atom(&self, index: usize) -> bool {
        self.token(index).is_some_and(Token::starts_atom)
    }

    /// Whether a unit and the one before it stand side by side, as a function and its argument do.
    pub fn is_juxtaposed(&self, index: usize) -> bool {
        index > 0 && self.is_atom(index - 1) && self.is_atom(index)
    }

    /// The text from the first of some units to the last.
    pub fn span(&self, units: Range<usize>) -> Span {
        self.units[units.start].span.to(self.units[units.end - 1].span)
    }

    /// The phrase that holds a unit: as far each way as atoms, operators, commas and `..` go.
    /// It ends before a line that could start a new item, unless a comma or an operator joins them.
    pub fn phrase(&self, index: usize) -> Range<usize> {
        let belongs = |unit: &Lexeme| {
            unit.token.starts_atom()
                || unit.token.is_operator()
                || matches!(unit.token, Comma | UpTo)
        };
        let goes_on = |&at: &usize| {
            belongs(&self.units[at]) && !(self.units[at].starts_line && self.is_juxtaposed(at))
        };
        let start = self.units[..index].iter().rposition(|it| !belongs(it)).map_or(0, |at| at + 1);
        let length_after = (index + 1..self.units.len()).take_while(goes_on).count();
        start..index + 1 + length_after
    }

    /// The parts of some units that commas separate.
    pub fn split_at_commas(&self, units: Range<usize>) -> Vec<Range<usize>> {
        let mut parts = Vec::new();
        let mut start = units.start;
        for comma in units.clone().filter(|&at| self.units[at].token == Comma) {
            parts.push(start..comma);
            start = comma + 1;
        }
        parts.push(start..units.end);
        parts
    }
}
