//! The grammar of types, and of the equations and substitutions made of them.

use chumsky::prelude::*;

use super::{
    BoxedRule, Context, Rule, Stuck, Wanted, any_of, braces, commas, here, round, square, word,
};
use crate::syntax::token::Token;
use crate::syntax::tree::{Name, Node, TypeExpr, TypeExprId};

/// `a`, `'a`
pub fn variable<'t>() -> impl Rule<'t, Node<Name>> {
    word(any_of(|token| matches!(token, Token::Name | Token::TypeVariable)))
}

/// Adds a type that covers what the rule has just read.
pub fn add(kind: TypeExpr, context: &mut Context) -> TypeExprId {
    let (builder, span) = here(context);
    builder.tree.types.add(Node::new(kind, span))
}

/// A type that can be an argument as it stands.
pub fn atom<'t>(whole: impl Rule<'t, TypeExprId>) -> impl Rule<'t, TypeExprId> {
    let leaf = choice((
        variable().map(|name| TypeExpr::Var(name.kind)),
        word(just(Token::Capital)).map(|name| TypeExpr::Apply(name.kind, vec![])),
        just(Token::Underscore).to(TypeExpr::Wildcard),
        square(whole.clone()).map(|element| TypeExpr::Apply("[]".into(), vec![element])),
    ));
    let tuple = round(commas(whole)).map_with(|parts, context| match parts.is_empty() {
        true => add(TypeExpr::Apply("()".into(), parts), context),
        false => {
            let (builder, span) = here(context);
            builder.bracketed_type(parts, span)
        }
    });
    leaf.map_with(add).or(tuple).labelled(Wanted::Type)
}

/// Operands with one operator between them, grouped to the right.
fn chain<'t>(
    operand: impl Rule<'t, TypeExprId>,
    operator: Token,
    name: &'static str,
) -> impl Rule<'t, TypeExprId> {
    let operands = operand.separated_by(just(operator)).at_least(1).collect();
    operands.map_with(move |operands, context| here(context).0.type_chain(name, operands)).boxed()
}

/// A type built on `atom`.
fn compound<'t>(atom: impl Rule<'t, TypeExprId>, inline: bool) -> impl Rule<'t, TypeExprId> {
    operators(applied(atom, inline))
}

/// `T a b`, or an atom. `inline` is for a signature that parameters follow: in `f :: Int x = …`,
/// `x` is no argument of `Int`, which takes none.
pub fn applied<'t>(atom: impl Rule<'t, TypeExprId>, inline: bool) -> BoxedRule<'t, TypeExprId> {
    let head =
        word(just(Token::Capital)).try_map_with(move |name, context: &mut Context<'t, '_>| {
            let declines = inline && context.state().plain_types.contains(&name.kind);
            if declines { Err(Stuck::at(context.span().start)) } else { Ok(name.kind) }
        });
    let applied = head
        .then(atom.clone().repeated().collect())
        .map(|(name, arguments)| TypeExpr::Apply(name, arguments));
    applied.map_with(add).or(atom).boxed()
}

/// Operands joined by `*`, `+` and `->`, perhaps with `forall` in front.
pub fn operators<'t>(operand: BoxedRule<'t, TypeExprId>) -> BoxedRule<'t, TypeExprId> {
    let product = chain(operand, Token::Star, "*");
    let function = chain(chain(product, Token::Plus, "+"), Token::Arrow, "->");
    let quantifier = variable()
        .repeated()
        .at_least(1)
        .collect::<Vec<_>>()
        .delimited_by(just(Token::Forall), just(Token::Dot));
    quantifier
        .repeated()
        .collect::<Vec<_>>()
        .then(function)
        .map_with(|(quantifiers, body), context| {
            let names: Vec<Name> =
                quantifiers.into_iter().flatten().map(|name| name.kind).collect();
            if names.is_empty() { body } else { add(TypeExpr::Forall(names, body), context) }
        })
        .boxed()
}

/// A type, perhaps with `forall` in front.
pub fn scheme<'t>() -> impl Rule<'t, TypeExprId> {
    recursive(|whole| compound(atom(whole).boxed(), false))
}

/// The type in `f :: T x y = e`.
pub fn inline_scheme<'t>(scheme: impl Rule<'t, TypeExprId>) -> impl Rule<'t, TypeExprId> {
    compound(atom(scheme).boxed(), true).boxed()
}

/// `T1 ~ T2, T3 = T4`, perhaps as a set.
pub fn equations<'t>(
    side: BoxedRule<'t, TypeExprId>,
) -> BoxedRule<'t, Vec<(TypeExprId, TypeExprId)>> {
    let equation = side.clone().then_ignore(just(Token::Tilde).or(just(Token::Equals))).then(side);
    let list = equation
        .separated_by(just(Token::Comma).or(just(Token::Semicolon)))
        .at_least(1)
        .collect()
        .boxed();
    braces(list.clone()).or(list).boxed()
}

/// The variables of one substitution, each with its replacement.
type Replacements = Vec<(TypeExprId, TypeExprId)>;

/// `[a := T1, b := T2] [c := T3]`, and the type that they are applied to if there is one.
pub fn substitutions<'t>() -> BoxedRule<'t, (Vec<Replacements>, Option<TypeExprId>)> {
    let (type_, variable) =
        (scheme(), variable().map(|name| TypeExpr::Var(name.kind)).map_with(add));
    let replacement =
        variable.then_ignore(just(Token::Becomes).or(just(Token::Equals))).then(type_.clone());
    square(commas(replacement)).repeated().at_least(1).collect().then(type_.or_not()).boxed()
}
