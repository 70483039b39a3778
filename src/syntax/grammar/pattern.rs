//! The grammar of patterns.

use chumsky::prelude::*;

use super::{Context, Rule, Wanted, any_of, commas, here, round, square, word};
use crate::syntax::token::Token;
use crate::syntax::tree::{Node, Pattern, PatternId, TypeExprId};

fn add(kind: Pattern, context: &mut Context) -> PatternId {
    let (builder, span) = here(context);
    builder.tree.patterns.add(Node::new(kind, span))
}

/// A pattern that can be a parameter as it stands.
pub fn atom<'t>(whole: impl Rule<'t, PatternId>, scheme: impl Rule<'t, TypeExprId>) -> impl Rule<'t, PatternId> {
    recursive(|atom| {
        let named = word(just(Token::Name)).then(just(Token::At).ignore_then(atom).or_not());
        let named = named.map_with(|(name, inner), context| {
            let binder = here(context).0.tree.binder(name);
            add(inner.map_or(Pattern::Var(binder), |inner| Pattern::As(binder, inner)), context)
        });
        let leaf = any_of(Token::is_atom).map_with(|token, context| {
            let (builder, span) = here(context);
            builder.pattern_leaf(token, span)
        });
        let part = whole.clone().then(just(Token::HasType).ignore_then(scheme).or_not());
        let part = part
            .map_with(|(inner, type_), context| type_.map_or(inner, |t| add(Pattern::Annotated(inner, t), context)));
        let tuple = round(commas(part)).map_with(|parts, context| match parts[..] {
            [only] => {
                let (builder, span) = here(context);
                builder.tree.patterns[only].outer = span;
                only
            }
            _ => add(Pattern::Tuple(parts), context),
        });
        choice((named, leaf, tuple, square(commas(whole)).map(Pattern::List).map_with(add))).labelled(Wanted::Pattern)
    })
}

/// Any pattern.
pub fn pattern<'t>(scheme: impl Rule<'t, TypeExprId>) -> impl Rule<'t, PatternId> {
    recursive(|whole| {
        let atom = atom(whole.clone(), scheme);
        let applied = word(just(Token::Capital)).then(atom.clone().repeated().collect());
        let applied = applied.map(|(name, fields)| Pattern::Constructor(name.kind, fields));
        let negative = just(Token::Minus).ignore_then(just(Token::Int).map_with(|_, context| {
            let (builder, span) = here(context);
            builder.negative_literal(span)
        }));
        let head = applied.or(negative).map_with(add).or(atom);
        head.then(just(Token::Colon).ignore_then(whole).or_not()).map_with(|(head, tail), context| match tail {
            Some(tail) => add(Pattern::Constructor(":".into(), vec![head, tail]), context),
            None => head,
        })
    })
}
