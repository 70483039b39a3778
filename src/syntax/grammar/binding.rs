//! The grammar of definitions and signatures, at the top level or in a block.

use chumsky::prelude::*;

use super::blocks::{Head, Item, Scoping};
use super::pattern::{self, definable_operator, variable};
use super::rule::{BoxedRule, Rule, add_expr, any_of, block, either, here, round};
use super::shared::Shared;
use super::types;
use crate::syntax::token::Token;
use crate::syntax::tree::*;

/// A signature, or one clause of a definition.
pub fn binding<'t>(expr: BoxedRule<'t, ExprId>, shared: &Shared<'t>) -> BoxedRule<'t, Item> {
    recursive(|binding| {
        let body = right_hand_side(expr, bindings(binding, Scoping::Recursive), Token::Equals);
        let clause = head(shared)
            .then(body)
            .map_with(|(head, body), context| Item::Clause(head, body, here(context).1));
        either(signature(shared), clause)
    })
    .boxed()
}

/// The block after `let`, `letrec` or `where`.
pub fn bindings<'t>(
    binding: impl Rule<'t, Item>,
    scoping: Scoping,
) -> impl Rule<'t, Vec<BindingId>> {
    block(binding).map_with(move |items, context| context.state().local_block(items, scoping))
}

/// `f, g :: T`, as a whole item.
fn signature<'t>(shared: &Shared<'t>) -> impl Rule<'t, Item> + use<'t> {
    let names = variable().separated_by(just(Token::Comma)).at_least(1).collect();
    let separator = any_of(|token| matches!(token, Token::Semicolon | Token::CloseBlock));
    let item_ends = separator.ignored().or(end()).rewind();
    let signature = names.then_ignore(just(Token::HasType)).then(shared.signature.clone());
    signature.then_ignore(item_ends).map(|(names, type_)| Item::Signature(names, type_))
}

/// What stands before the `=` or the guards of a clause.
fn head<'t>(shared: &Shared<'t>) -> BoxedRule<'t, Head> {
    let head_ends = just(Token::Equals).or(just(Token::Bar)).rewind();
    let function = function_head(shared).then_ignore(head_ends);

    // `(a, b) = …`
    let destructuring = shared.pattern.clone().map(Head::Pattern).then_ignore(head_ends);

    // `a <+> b = …`
    let operand = pattern::operand(shared.parameter.clone()).boxed();
    let operation = group((operand.clone(), definable_operator(), operand)).boxed();
    let infix =
        operation.clone().then_ignore(head_ends).map_with(|(left, operator, right), context| {
            context.state().infix_head(left, operator, right)
        });

    // `(f <.> g) x = …`
    let more = shared.parameter.clone().repeated().at_least(1).collect::<Vec<_>>();
    let infix_with_more =
        round(operation).then(more).then_ignore(head_ends).map(|((left, name, right), more)| {
            Head::Function(name, None, [vec![left, right], more].concat())
        });

    let others = either(destructuring, either(infix, infix_with_more)).boxed();
    either(function, others).boxed()
}

/// `f x y`, or the course's `f :: T x y`.
fn function_head<'t>(shared: &Shared<'t>) -> impl Rule<'t, Head> + use<'t> {
    let type_ = types::with_context(types::inline_scheme(shared.scheme.clone()));
    let signature = just(Token::HasType).ignore_then(type_).or_not();
    let head = group((variable(), signature, shared.parameter.clone().repeated().collect()));
    head.map(|(name, signature, parameters)| Head::Function(name, signature, parameters))
}

/// What follows the patterns of a clause: `= e` or guards, and then any `where`. In a `case`,
/// `sign` is `->`.
pub fn right_hand_side<'t>(
    expr: impl Rule<'t, ExprId>,
    bindings: impl Rule<'t, Vec<BindingId>>,
    sign: Token,
) -> impl Rule<'t, ExprId> {
    let result = just(sign).ignore_then(expr.clone());
    let guard = just(Token::Bar).ignore_then(expr).then(result.clone());
    let guards = guard.repeated().at_least(1).collect().map(Expr::Guards).map_with(add_expr);
    with_where(result.or(guards), bindings)
}

/// `e`, perhaps with `where` and its bindings after it.
pub fn with_where<'t>(
    body: impl Rule<'t, ExprId>,
    bindings: impl Rule<'t, Vec<BindingId>>,
) -> impl Rule<'t, ExprId> {
    let both = body.then(just(Token::Where).ignore_then(bindings).or_not());
    both.map_with(|(body, block), context| {
        let Some(block) = block else { return body };
        let (builder, span) = here(context);
        let span = builder.tree.exprs[body].outer.to(span);
        builder.tree.add(Expr::Where(block, body), span)
    })
}

/// `recfun f x = e`
pub fn recfun<'t>(
    expr: BoxedRule<'t, ExprId>,
    shared: &Shared<'t>,
) -> impl Rule<'t, BindingId> + use<'t> {
    let head = function_head(shared).delimited_by(just(Token::Recfun), just(Token::Equals));
    head.then(expr).map_with(|(head, body), context| {
        let (builder, span) = here(context);
        builder.binding(head, body, span)
    })
}
