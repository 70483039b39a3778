//! The grammar of patterns.

use chumsky::prelude::*;

use super::item::variable;
use super::{Context, Rule, Wanted, any_of, commas, here, round, square, word};
use crate::syntax::token::Token;
use crate::syntax::tree::{Node, Pattern, PatternId, TypeExprId};

fn add(kind: Pattern, context: &mut Context) -> PatternId {
    let (builder, span) = here(context);
    builder.tree.patterns.add(Node::new(kind, span))
}

/// A pattern that can be a parameter as it stands.
pub fn atom<'t>(
    whole: impl Rule<'t, PatternId>,
    scheme: impl Rule<'t, TypeExprId>,
) -> impl Rule<'t, PatternId> {
    recursive(|atom| {
        let named = variable().then(just(Token::At).ignore_then(atom).or_not());
        let named = named.map_with(|(name, inner), context| {
            let binder = here(context).0.tree.binder(name);
            add(inner.map_or(Pattern::Var(binder), |inner| Pattern::As(binder, inner)), context)
        });
        let leaf = any_of(Token::is_atom).map_with(|token, context| {
            let (builder, span) = here(context);
            builder.pattern_leaf(token, span)
        });
        let part = whole.clone().then(just(Token::HasType).ignore_then(scheme).or_not());
        let part = part.map_with(|(inner, type_), context| {
            type_.map_or(inner, |t| add(Pattern::Annotated(inner, t), context))
        });
        let tuple = round(commas(part)).map_with(|parts, context| match parts[..] {
            [only] => {
                let (builder, span) = here(context);
                builder.tree.patterns[only].outer = span;
                only
            }
            _ => add(Pattern::Tuple(parts), context),
        });
        choice((named, leaf, tuple, square(commas(whole)).map(Pattern::List).map_with(add)))
            .labelled(Wanted::Pattern)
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

/// Any pattern.
pub fn pattern<'t>(scheme: impl Rule<'t, TypeExprId>) -> impl Rule<'t, PatternId> {
    recursive(|whole| {
        let operand = operand(atom(whole, scheme).boxed()).boxed();
        let backquoted =
            word(just(Token::Backquoted)).filter(|name| name.kind.starts_with(char::is_uppercase));
        let rest =
            word(just(Token::Colon)).or(backquoted).then(operand.clone()).repeated().collect();
        operand
            .then(rest)
            .map_with(|(first, rest), context| context.state().infix_pattern(first, rest))
    })
}
