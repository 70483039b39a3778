//! Scheme text as nested lists, before any of them has a meaning.

use chumsky::prelude::*;

use super::grammar::named;
use crate::stack::deeper;
use crate::syntax::grammar::{BoxedRule, any_of, here, round, square, types, word};
use crate::syntax::token::Token;
use crate::syntax::tree::*;

/// A piece of Scheme text.
#[derive(Clone)]
pub enum Datum {
    /// A name or a keyword.
    Symbol(Name),
    /// A number or a string.
    Literal(ExprId),
    /// `: T`, after a variable or some parameters.
    Type(TypeExprId),
    /// `(a b c)`
    List(Items),
    /// `'d`
    Quoted(Items),
}

/// The items of a list. Lists nest as deeply as the text does, so dropping them may need more stack.
#[derive(Clone)]
pub struct Items(pub Vec<Node<Datum>>);

impl Drop for Items {
    fn drop(&mut self) {
        deeper(|| self.0.clear());
    }
}

/// Every datum of a text.
pub fn data<'t>(type_: BoxedRule<'t, TypeExprId>) -> BoxedRule<'t, Vec<Node<Datum>>> {
    let datum = recursive(|datum| {
        let items = datum.clone().repeated().collect().map(Items);
        let is_symbol = |token: Token| {
            matches!(token, Token::Name | Token::Capital | Token::Lambda | Token::Equals)
                || token.is_keyword()
                || (token.is_operator() && token != Token::Colon)
        };
        let literal = any_of(Token::is_literal).map_with(|token, context| {
            let (builder, span) = here(context);
            builder.expr_leaf(token, span)
        });
        let kind = choice((
            literal.map(Datum::Literal),
            round(items.clone()).or(square(items)).map(Datum::List),
            named(|name| name == "'")
                .ignore_then(datum)
                .map(|datum| Datum::Quoted(Items(vec![datum]))),
            just(Token::Colon).ignore_then(types::atom(type_)).map(Datum::Type),
            word(any_of(is_symbol)).map(|name| Datum::Symbol(name.kind)),
        ));
        kind.map_with(|kind, context| Node::new(kind, here(context).1)).boxed()
    });
    datum.repeated().at_least(1).collect().boxed()
}

/// The name that a datum is, if it is one.
pub fn symbol(datum: &Node<Datum>) -> Option<Node<Name>> {
    if let Datum::Symbol(name) = &datum.kind {
        Some(Node::new(name.clone(), datum.span))
    } else {
        None
    }
}

/// The items of a datum, if it is a list.
pub fn items(datum: &Node<Datum>) -> Option<&[Node<Datum>]> {
    if let Datum::List(Items(items)) = &datum.kind { Some(items) } else { None }
}
