//! The grammar, as chumsky parsers over tokens whose blocks layout has made explicit.
//!
//! No rule reads an expression twice, so parsing takes linear time even when it fails.

mod blocks;
mod builder;
mod declaration;
mod expr;
mod item;
mod lists;
mod operators;
mod pattern;
mod stuck;
pub mod types;

pub use blocks::{Head, Item};
pub use builder::{Builder, Respellings};
use chumsky::extra::{Full, SimpleState};
use chumsky::input::MapExtra;
use chumsky::prelude::*;
pub use declaration::directive;
pub use item::{Shared, assumptions, question, top_level_item};
pub use stuck::{Stuck, Wanted};
pub use types::{equations, scheme, substitutions};

use super::token::Token;
use super::tree::{Name, Node};
use crate::source::Span;

type Tokens<'t> = &'t [Token];
type Extra<'t> = Full<Stuck, SimpleState<Builder<'t>>, ()>;
/// What a rule has just read, and the state.
pub type Context<'t, 'e> = MapExtra<'t, 'e, Tokens<'t>, Extra<'t>>;
/// A rule whose own type is forgotten, which keeps the types round it small and quick to compile.
pub type BoxedRule<'t, T> = chumsky::Boxed<'t, 't, Tokens<'t>, T, Extra<'t>>;

/// A rule of the grammar that yields a `T`.
pub trait Rule<'t, T>: Parser<'t, Tokens<'t>, T, Extra<'t>> + Clone + 't {}

impl<'t, T, P: Parser<'t, Tokens<'t>, T, Extra<'t>> + Clone + 't> Rule<'t, T> for P {}

/// The tree being built, and the text that the rule has just read.
pub fn here<'t, 'c>(context: &'c mut Context<'t, '_>) -> (&'c mut Builder<'t>, Span) {
    let tokens = context.span().into_range();
    let builder = &mut context.state().0;
    let span = builder.span_of(tokens);
    (builder, span)
}

/// The text of one token, as a name.
pub fn word<'t>(token: impl Rule<'t, Token>) -> impl Rule<'t, Node<Name>> {
    token.map_with(|_, context| {
        let (builder, span) = here(context);
        Node::new(builder.name_at(span), span)
    })
}

/// A word or an operator that means something only here, and is free for any other use.
fn spelt<'t>(token: Token, text: &'static str) -> impl Rule<'t, ()> {
    word(just(token)).filter(move |word| word.kind == text).ignored()
}

/// A token that passes a test.
pub fn any_of<'t>(test: impl Fn(Token) -> bool + Clone + 't) -> impl Rule<'t, Token> {
    any().filter(move |token| test(*token))
}

/// Something in `( )`.
pub fn round<'t, T: 't>(inside: impl Rule<'t, T>) -> impl Rule<'t, T> {
    inside.delimited_by(just(Token::OpenRound), just(Token::CloseRound))
}

/// Something in `[ ]`.
pub fn square<'t, T: 't>(inside: impl Rule<'t, T>) -> impl Rule<'t, T> {
    inside.delimited_by(just(Token::OpenSquare), just(Token::CloseSquare))
}

/// Items with commas between them, or none.
pub fn commas<'t, T: 't>(item: impl Rule<'t, T>) -> impl Rule<'t, Vec<T>> {
    item.separated_by(just(Token::Comma)).collect()
}

fn block<'t, T: 't>(item: impl Rule<'t, T>) -> impl Rule<'t, Vec<T>> {
    braces(item.separated_by(just(Token::Semicolon)).at_least(1).collect())
}

/// Something in `{ }`.
pub fn braces<'t, T: 't>(inside: impl Rule<'t, T>) -> impl Rule<'t, T> {
    inside.delimited_by(just(Token::OpenBlock), just(Token::CloseBlock))
}
