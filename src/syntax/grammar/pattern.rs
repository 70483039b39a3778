//! The grammar of patterns.

use chumsky::prelude::*;

use super::item::variable;
use super::{Builder, Context, Rule, Wanted, any_of, commas, here, round, square, word};
use crate::syntax::fixity::{Fixity, Grouping, at_level};
use crate::syntax::token::Token;
use crate::syntax::tree::{Name, Node, Pattern, PatternId, TypeExprId};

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

impl Builder<'_> {
    /// Groups ``p : q `C` r``. A constructor with no declared fixity is tighter than `:`, as it is in Haskell.
    fn infix_pattern(&mut self, first: PatternId, rest: Vec<(Node<Name>, PatternId)>) -> PatternId {
        let (mut pending, mut right): (Vec<(PatternId, Node<Name>, Fixity)>, _) =
            (Vec::new(), first);
        for (name, operand) in rest {
            let fixity = self.tree.given_fixity(&name.kind).unwrap_or(at_level(9, Grouping::Left));
            let is_complete = |theirs: Fixity| {
                theirs.0 > fixity.0
                    || (theirs.0 == fixity.0
                        && (theirs.1, fixity.1) != (Grouping::Right, Grouping::Right))
            };
            while let Some((left, earlier, theirs)) =
                pending.pop_if(|(.., theirs)| is_complete(*theirs))
            {
                if theirs.0 == fixity.0 && (theirs.1, fixity.1) != (Grouping::Left, Grouping::Left)
                {
                    self.ungroupable([(&earlier, theirs), (&name, fixity)]);
                }
                right = self.join(left, earlier.kind, right);
            }
            pending.push((right, name, fixity));
            right = operand;
        }
        pending.into_iter().rfold(right, |right, (left, name, _)| self.join(left, name.kind, right))
    }

    fn join(&mut self, left: PatternId, constructor: Name, right: PatternId) -> PatternId {
        let span = self.tree.patterns[left].outer.to(self.tree.patterns[right].outer);
        self.tree
            .patterns
            .add(Node::new(Pattern::Constructor(constructor, vec![left, right]), span))
    }
}
