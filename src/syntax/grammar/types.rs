//! The grammar of types.

use chumsky::prelude::*;
use rustc_hash::FxHashSet;

use super::builder::Builder;
use super::rule::{BoxedRule, Context, Rule, any_of, commas, here, round, spelt};
use super::rule::{square, starting_with, word};
use super::stuck::{Stuck, Wanted};
use crate::diagnostic::Code;
use crate::diagnostic::words::quote;
use crate::syntax::token::Token;
use crate::syntax::tree::{Name, Node, TypeExpr, TypeExprId};

/// The classes that a context may name. Every MinHS type is in them, since `eq`, `compare` and
/// `show` take any type, so such a context says nothing and the tree does not keep it.
pub const UNIVERSAL_CLASSES: [&str; 3] = ["Eq", "Ord", "Show"];

/// `a` or `'a`.
pub fn variable<'t>() -> impl Rule<'t, Node<Name>> {
    word(any_of(|token| matches!(token, Token::Name | Token::TypeVariable)))
}

/// Adds a type that covers what the rule has just read.
fn add(kind: TypeExpr, context: &mut Context) -> TypeExprId {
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
    let tuple = round(commas(whole)).map_with(|parts, context| {
        let (builder, span) = here(context);
        builder.bracketed_type(parts, span)
    });
    let can_start =
        |token: Token| token == Token::TypeVariable || (token.starts_atom() && !token.is_literal());
    starting_with(can_start, Wanted::Type, leaf.map_with(add).or(tuple))
}

/// Operands with one operator between them, grouped to the right.
fn chain<'t>(
    operand: impl Rule<'t, TypeExprId>,
    operator: Token,
    name: &'static str,
) -> impl Rule<'t, TypeExprId> {
    let rest = just(operator).ignore_then(operand.clone()).repeated().collect::<Vec<_>>();
    let chain = operand.then(rest);
    chain
        .map_with(move |(first, rest), context| context.state().type_chain(name, first, &rest))
        .boxed()
}

/// `T a b`, or an atom.
pub fn applied<'t>(atom: BoxedRule<'t, TypeExprId>) -> BoxedRule<'t, TypeExprId> {
    applied_to_atoms(word(just(Token::Capital)), atom)
}

fn applied_to_atoms<'t>(
    head: impl Rule<'t, Node<Name>>,
    atom: BoxedRule<'t, TypeExprId>,
) -> BoxedRule<'t, TypeExprId> {
    let applied = head.then(atom.clone().repeated().collect());
    let applied = applied.map(|(name, arguments)| TypeExpr::Apply(name.kind, arguments));
    applied.map_with(add).or(atom).boxed()
}

/// The variables of any number of `forall a b.`
fn quantifiers<'t>() -> impl Rule<'t, Vec<Name>> {
    let variables = variable().map(|name| name.kind).repeated().at_least(1).collect::<Vec<_>>();
    let quantifier = variables.delimited_by(just(Token::Forall), just(Token::Dot));
    quantifier.repeated().collect::<Vec<_>>().map(|all| all.concat())
}

/// Puts a type under a `forall`, if that has any variables.
fn quantify(names: Vec<Name>, body: TypeExprId, context: &mut Context) -> TypeExprId {
    if names.is_empty() { body } else { add(TypeExpr::Forall(names, body), context) }
}

/// Operands joined by `*`, `+` and `->`, perhaps with `forall` in front.
fn operators<'t>(operand: BoxedRule<'t, TypeExprId>) -> BoxedRule<'t, TypeExprId> {
    let product = chain(operand, Token::Star, "*");
    let sum = chain(product, Token::Plus, "+");
    let function = chain(sum, Token::Arrow, "->");
    quantifiers()
        .then(function)
        .map_with(|(names, body), context| quantify(names, body, context))
        .boxed()
}

/// A type, perhaps with `forall` in front.
pub fn scheme<'t>() -> impl Rule<'t, TypeExprId> {
    recursive(|whole| operators(applied(atom(whole).boxed())))
}

/// The type in the course's `f :: T x y = e`, which parameters follow. In `f :: Int x = e`, `x` is
/// a parameter because `Int` takes no arguments.
pub fn inline_scheme<'t>(scheme: BoxedRule<'t, TypeExprId>) -> BoxedRule<'t, TypeExprId> {
    let takes_arguments =
        word(just(Token::Capital)).try_map_with(|name, context: &mut Context<'t, '_>| {
            if context.state().tree.vocabulary.is_nullary(&name.kind) {
                Err(Stuck::at(context.span().start))
            } else {
                Ok(name)
            }
        });
    operators(applied_to_atoms(takes_arguments, atom(scheme).boxed()))
}

/// A type that may have a context, as in `Eq a => T` and `forall a b. (Ord a, Show b) => T`.
/// The context counts among the brackets round the type: it is in the node's `outer` span.
pub fn with_context<'t>(type_: BoxedRule<'t, TypeExprId>) -> BoxedRule<'t, TypeExprId> {
    let class =
        word(just(Token::Capital)).filter(|name| UNIVERSAL_CLASSES.contains(&name.kind.as_str()));
    let constraint = class.ignore_then(variable());
    let constraints = constraint.clone().map(|only| vec![only]).or(round(commas(constraint)));
    let contexts = constraints.then_ignore(spelt(Token::Operator, "=>")).repeated().at_least(1);

    let constrained = contexts.collect::<Vec<_>>().then(type_.clone());
    let constrained = constrained.map_with(|(variables, type_), context| {
        let (builder, span) = here(context);
        builder.tree.types[type_].outer = span;
        builder.check_constrained(&variables.concat(), type_);
        type_
    });
    let quantified = quantifiers().then(constrained);
    quantified.map_with(|(names, body), context| quantify(names, body, context)).or(type_).boxed()
}

impl Builder<'_> {
    /// Reports the first variable that a context constrains and its type does not mention.
    fn check_constrained(&mut self, variables: &[Node<Name>], type_: TypeExprId) {
        let mut mentioned = FxHashSet::default();
        for (part, _) in self.tree.parts_of_type(type_) {
            if let TypeExpr::Var(name) = &self.tree.types[part].kind {
                mentioned.insert(name);
            }
        }
        let Some(stray) = variables.iter().find(|it| !mentioned.contains(&it.kind)) else { return };
        let name = quote(&stray.kind);
        let message = format!("the context is about {name}, which is not in the type");
        let error = self
            .error(Code::Unbound, stray.span, message)
            .here("only mentioned here")
            .label(self.tree.types[type_].span, format!("this has no {name}"))
            .advise("name one of the type's variables, or leave this constraint out");
        self.diagnostics.push(error);
    }
}
