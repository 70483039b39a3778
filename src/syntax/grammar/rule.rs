//! The type of a rule of the grammar, and the small combinators that all the rules use.

use chumsky::extra::{Full, SimpleState};
use chumsky::input::{InputRef, MapExtra};
use chumsky::prelude::*;
use chumsky::primitive::select;

use super::builder::Builder;
use super::stuck::{Stuck, Tokens, Wanted};
use crate::source::Span;
use crate::syntax::token::Token;
use crate::syntax::tree::{Expr, ExprId, Name, Node};

type Extra<'t> = Full<Stuck, SimpleState<Builder<'t>>, ()>;
type Cursor<'t, 'p> = InputRef<'t, 'p, Tokens<'t>, Extra<'t>>;
/// The tokens that a rule has just read, and the builder.
pub type Context<'t, 'e> = MapExtra<'t, 'e, Tokens<'t>, Extra<'t>>;
/// A rule behind a pointer, which keeps the types round it small and quick to compile.
pub type BoxedRule<'t, T> = chumsky::Boxed<'t, 't, Tokens<'t>, T, Extra<'t>>;

/// A rule of the grammar that yields a `T`.
pub trait Rule<'t, T>: Parser<'t, Tokens<'t>, T, Extra<'t>> + Clone + 't {}

impl<'t, T, P: Parser<'t, Tokens<'t>, T, Extra<'t>> + Clone + 't> Rule<'t, T> for P {}

/// The builder, and the span of the text that the rule has just read.
#[inline]
pub fn here<'t, 'c>(context: &'c mut Context<'t, '_>) -> (&'c mut Builder<'t>, Span) {
    let tokens = context.span().into_range();
    let builder = &mut context.state().0;
    let span = builder.span_of(tokens);
    (builder, span)
}

/// Adds an expression that covers what the rule has just read.
pub fn add_expr(kind: Expr, context: &mut Context) -> ExprId {
    let (builder, span) = here(context);
    builder.tree.add(kind, span)
}

/// The text of one token, as a name.
pub fn word<'t>(token: impl Rule<'t, Token>) -> impl Rule<'t, Node<Name>> {
    token.map_with(|_, context| {
        let (builder, span) = here(context);
        Node::new(builder.name_at(span), span)
    })
}

/// A word or an operator, such as `hiding` or `<-`, that is reserved only where this rule stands.
pub fn spelt<'t>(token: Token, text: &'static str) -> impl Rule<'t, ()> {
    word(just(token)).filter(move |word| word.kind == text).ignored()
}

/// A token that passes a test.
pub fn any_of<'t>(test: impl Fn(Token) -> bool + Clone + 't) -> impl Rule<'t, Token> {
    select(move |token, _| test(token).then_some(token))
}

/// A phrase that is tried only if the next token can start it. Most tries fail, as after the last
/// argument of every call, and one look is much less work than failing in each alternative.
pub fn starting_with<'t, T: 't>(
    can_start: impl Fn(Token) -> bool + Clone + 't,
    phrase: Wanted,
    rule: impl Rule<'t, T>,
) -> impl Rule<'t, T> {
    let look = custom(move |input: &mut Cursor<'t, '_>| match input.peek() {
        Some(token) if can_start(token) => Ok(()),
        _ => Err(Stuck::wanting(*input.cursor().inner(), phrase)),
    });
    look.ignore_then(rule)
}

/// Tries `first`, and then `second` without the nodes that `first` made before it failed.
///
/// The builder has only one mark. If `first` fails after an inner choice has moved the mark, some
/// of its nodes stay; but then it has read too far for `second` to succeed, and the item is lost.
pub fn either<'t, T: 't>(first: impl Rule<'t, T>, second: impl Rule<'t, T>) -> impl Rule<'t, T> {
    let mark = custom(|input: &mut Cursor<'t, '_>| {
        input.state().mark();
        Ok(())
    });
    let go_back = custom(|input: &mut Cursor<'t, '_>| {
        input.state().go_back_to_mark();
        Ok(())
    });
    mark.ignore_then(first.or(go_back.ignore_then(second)))
}

/// Something in `( )`.
pub fn round<'t, T: 't>(inside: impl Rule<'t, T>) -> impl Rule<'t, T> {
    inside.delimited_by(just(Token::OpenRound), just(Token::CloseRound))
}

/// Something in `[ ]`.
pub fn square<'t, T: 't>(inside: impl Rule<'t, T>) -> impl Rule<'t, T> {
    inside.delimited_by(just(Token::OpenSquare), just(Token::CloseSquare))
}

/// Any number of items, with commas between them.
pub fn commas<'t, T: 't>(item: impl Rule<'t, T>) -> impl Rule<'t, Vec<T>> {
    item.separated_by(just(Token::Comma)).collect()
}

/// `{ item ; item }`, with at least one item.
pub fn block<'t, T: 't>(item: impl Rule<'t, T>) -> impl Rule<'t, Vec<T>> {
    let items = item.separated_by(just(Token::Semicolon)).at_least(1).collect();
    items.delimited_by(just(Token::OpenBlock), just(Token::CloseBlock))
}
