//! The grammar of the lectures' types, contexts, substitutions and lambdas. The rest of a term is as in MinHS.

use chumsky::prelude::*;

use super::{Pairs, abstract_syntax};
use crate::syntax::grammar::types::{add, atom, operators};
use crate::syntax::grammar::{
    BoxedRule, Context, Rule, Shared, Stuck, any_of, braces, commas, here, round, square, word,
};
use crate::syntax::token::Token;
use crate::syntax::tree::*;

/// The type constructors that ML writes after their argument, with MinHS's names for those that it has.
const POSTFIX: [(&str, &str); 7] = [
    ("list", "[]"),
    ("listof", "[]"),
    ("option", "Maybe"),
    ("array", "Array"),
    ("ref", "Ref"),
    ("set", "Set"),
    ("tree", "Tree"),
];

/// The name that MinHS has for a type constructor that ML writes with a small letter.
pub fn postfix_constructor(name: &str) -> Option<&'static str> {
    POSTFIX.iter().find(|(written, _)| *written == name).map(|(_, ours)| *ours)
}

/// A token whose name passes a test.
pub fn named<'t>(test: fn(&str) -> bool) -> BoxedRule<'t, Node<Name>> {
    let check = move |name: Node<Name>, context: &mut Context| {
        if test(&name.kind) { Ok(name) } else { Err(Stuck::at(context.span().start)) }
    };
    word(any()).try_map_with(check).boxed()
}

/// Reads nothing, and fails unless the next token is a bracket with no space before it, or unless it is not.
fn touching_bracket<'t>(wanted: bool) -> impl Rule<'t, ()> {
    empty().try_map_with(move |(), context: &mut Context<'t, '_>| {
        let at = context.span().end;
        if context.state().is_touching_bracket(at) == wanted { Ok(()) } else { Err(Stuck::at(at)) }
    })
}

/// A type as in MinHS, or `t list`, `List[A]` or `Map(A, B)`.
pub fn type_<'t>() -> BoxedRule<'t, TypeExprId> {
    recursive(|whole| {
        let postfix = named(|name| postfix_constructor(name).is_some());
        let constructor =
            |name: Node<Name>| postfix_constructor(&name.kind).map_or(name.kind, Name::from);
        let atom = atom(whole.clone()).boxed();
        let argument = postfix.clone().not().ignore_then(atom.clone());
        let together = touching_bracket(true)
            .ignore_then(square(commas(whole.clone())).or(round(commas(whole))));
        let in_turn = touching_bracket(false).ignore_then(argument.repeated().collect());
        let head = word(just(Token::Capital)).or(postfix.clone()).map(constructor).boxed();
        let applied = head
            .clone()
            .then(together.or(in_turn))
            .map(|(name, arguments)| TypeExpr::Apply(name, arguments));
        let operand = applied.map_with(add).or(head.not().ignore_then(atom)).boxed();
        let suffixed = operand
            .foldl_with(postfix.map(constructor).repeated(), |argument, name, context| {
                add(TypeExpr::Apply(name, vec![argument]), context)
            });
        operators(suffixed.boxed())
    })
    .boxed()
}

/// The entries of a context.
type Entries = Vec<(Node<Name>, TypeExprId)>;

/// `x : T, y : U`
fn entries<'t>() -> BoxedRule<'t, Entries> {
    let operator = word(any_of(|token| {
        token.is_operator() && token != Token::Colon || token == Token::Equals
    }));
    let name = choice((word(just(Token::Name)), round(operator.clone()), operator));
    let entry = name
        .then_ignore(any_of(|token| {
            matches!(token, Token::Colon | Token::HasType | Token::Becomes)
        }))
        .then(type_())
        .boxed();
    let separator = any_of(|token| matches!(token, Token::Comma | Token::Semicolon));
    entry.clone().or(round(entry)).separated_by(separator).collect().boxed()
}

/// Entries in brackets of any shape.
fn bracketed_entries<'t>() -> BoxedRule<'t, Entries> {
    choice((braces(entries()), square(entries()), round(entries()))).boxed()
}

/// Entries, bare or in one or more pairs of brackets.
pub fn context<'t>() -> BoxedRule<'t, Entries> {
    let joined = bracketed_entries()
        .separated_by(just(Token::Dot).or(just(Token::Comma)).or_not())
        .at_least(1);
    joined.collect::<Vec<_>>().map(|all| all.concat()).then_ignore(end()).or(entries()).boxed()
}

/// `{x : T1} ~ {x : Number}`
pub fn two_contexts<'t>() -> BoxedRule<'t, [Entries; 2]> {
    let sign = any_of(|token| matches!(token, Token::Tilde | Token::Equals));
    bracketed_entries().then_ignore(sign).then(bracketed_entries()).map(Into::into).boxed()
}

/// The substitutions before a type, the type, and those after it. Each is in braces by now.
pub fn substitutions<'t>() -> BoxedRule<'t, (Vec<Pairs>, Option<TypeExprId>, Vec<Pairs>)> {
    let sign = any_of(|token| matches!(token, Token::Becomes | Token::Equals))
        .ignored()
        .or(named(|name| name == "/").ignored());
    let one = braces(commas(type_().then_ignore(sign).then(type_()))).boxed();
    let then = any_of(|token| matches!(token, Token::Dot | Token::Semicolon));
    let several = one.clone().separated_by(then.or_not()).at_least(1).collect::<Vec<_>>().boxed();
    let several = several.clone().or(round(several)).boxed();
    let before =
        several.clone().then(type_().or_not()).map(|(before, type_)| (before, type_, Vec::new()));
    let after = type_()
        .then_ignore(just(Token::Dot).or_not())
        .then(several)
        .map(|(type_, after)| (Vec::new(), Some(type_), after));
    before.or(after).boxed()
}

/// The rules for terms: MinHS's, with these types, `λx:T. e` and abstract syntax.
pub fn terms<'t>() -> Shared<'t> {
    let mut shared = Shared::with_types(type_());
    let colon = any_of(|token| matches!(token, Token::Colon | Token::HasType));
    shared.result_type = just(Token::HasType).ignore_then(type_()).or_not().boxed();
    let typed = shared.parameter.clone().then(colon.ignore_then(type_()).or_not()).map_with(
        |(parameter, type_), context| {
            let (builder, span) = here(context);
            match type_
                .filter(|&type_| !matches!(builder.tree.types[type_].kind, TypeExpr::Wildcard))
            {
                Some(type_) => {
                    builder.tree.patterns.add(Node::new(Pattern::Annotated(parameter, type_), span))
                }
                None => parameter,
            }
        },
    );
    shared.lambda_parameters =
        typed.separated_by(just(Token::Comma).or_not()).at_least(1).collect().boxed();
    shared.other_form = abstract_syntax::form;
    shared
}
