//! The grammar of patterns, and of the names that a pattern or a definition can bind.

use chumsky::prelude::*;

use super::rule::{Context, Rule, any_of, commas, here, round, square, starting_with, word};
use super::stuck::Wanted;
use crate::syntax::token::Token;
use crate::syntax::tree::{Name, Node, Pattern, PatternId, TypeExprId};

/// Adds a pattern that covers what the rule has just read.
pub fn add(kind: Pattern, context: &mut Context) -> PatternId {
    let (builder, span) = here(context);
    builder.tree.patterns.add(Node::new(kind, span))
}

/// Any operator but the constructor `:`.
pub fn definable_operator<'t>() -> impl Rule<'t, Node<Name>> {
    word(any_of(|token| token.is_operator() && token != Token::Colon))
}

/// `f` or `(+)`.
pub fn variable<'t>() -> impl Rule<'t, Node<Name>> {
    word(just(Token::Name)).or(round(definable_operator()))
}

/// A constructor in backquotes.
pub fn backquoted_constructor<'t>() -> impl Rule<'t, Node<Name>> {
    word(just(Token::Backquoted)).filter(|name| name.kind.starts_with(char::is_uppercase))
}

/// Any pattern.
pub fn pattern<'t>(scheme: impl Rule<'t, TypeExprId>) -> impl Rule<'t, PatternId> {
    recursive(|whole| {
        let operand = operand(atom(whole, scheme).boxed()).boxed();
        let constructor = word(just(Token::Colon)).or(backquoted_constructor());
        let rest = constructor.then(operand.clone()).repeated().collect();
        operand
            .then(rest)
            .map_with(|(first, rest), context| context.state().infix_pattern(first, rest))
    })
}

/// A pattern that can stand beside an operator: `Just x`, `(:) x xs`, `-1`, or an atom.
pub fn operand<'t>(atom: impl Rule<'t, PatternId>) -> impl Rule<'t, PatternId> {
    let symbol = round(word(just(Token::Colon).or(just(Token::Comma))));
    let applied = word(just(Token::Capital)).or(symbol).then(atom.clone().repeated().collect());
    let applied = applied.map(|(name, fields)| Pattern::Constructor(name.kind, fields));
    let negative = just(Token::Minus).ignore_then(just(Token::Int).map_with(|_, context| {
        let (builder, span) = here(context);
        builder.negative_literal(span)
    }));
    applied.or(negative).map_with(add).or(atom)
}

/// A pattern that can be a parameter as it stands. `whole` reads any pattern.
pub fn atom<'t>(
    whole: impl Rule<'t, PatternId>,
    scheme: impl Rule<'t, TypeExprId>,
) -> impl Rule<'t, PatternId> {
    let atom = recursive(|atom| {
        // `x` or `x@p`
        let atom = starting_with(Token::starts_atom, Wanted::Pattern, atom);
        let named = variable().then(just(Token::At).ignore_then(atom).or_not());
        let named = named.map_with(|(name, inner), context| {
            let binder = context.state().tree.binder(name);
            add(inner.map_or(Pattern::Var(binder), |inner| Pattern::As(binder, inner)), context)
        });

        let leaf = any_of(Token::is_atom).map_with(|token, context| {
            let (builder, span) = here(context);
            builder.pattern_leaf(token, span)
        });

        // `()`, `(p)`, `(p :: T)` or `(p, q)`
        let part = whole.clone().then(just(Token::HasType).ignore_then(scheme).or_not());
        let part = part.map_with(|(inner, type_), context| {
            type_.map_or(inner, |type_| add(Pattern::Annotated(inner, type_), context))
        });
        let tuple = round(commas(part)).map_with(|parts, context| match parts[..] {
            [only] => {
                let (builder, span) = here(context);
                builder.tree.patterns[only].outer = span;
                only
            }
            _ => add(Pattern::Tuple(parts), context),
        });

        let list = square(commas(whole)).map(Pattern::List).map_with(add);
        choice((named, leaf, tuple, list))
    });
    starting_with(Token::starts_atom, Wanted::Pattern, atom)
}
