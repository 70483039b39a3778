//! The grammar of definitions, signatures and declarations.

use chumsky::prelude::*;

use super::blocks::{Head, Item};
use super::declaration::type_declaration;
use super::expr::{add, expr};
use super::{BoxedRule, Rule, any_of, block, braces, commas, here, pattern, round, types, word};
use crate::syntax::token::Token;
use crate::syntax::tree::*;

/// The rules that several others use, built once.
pub struct Shared<'t> {
    /// A type.
    pub scheme: BoxedRule<'t, TypeExprId>,
    /// Any pattern.
    pub pattern: BoxedRule<'t, PatternId>,
    /// A pattern that needs no brackets as a parameter.
    pub parameter: BoxedRule<'t, PatternId>,
    /// What stands between a backslash and its arrow.
    pub lambda_parameters: BoxedRule<'t, Vec<PatternId>>,
    /// The type that another notation may give to a function's result, before its `=`.
    pub result_type: BoxedRule<'t, Option<TypeExprId>>,
    /// A form that only another notation has, made from the rules for any expression and for an argument.
    pub other_form: fn(BoxedRule<'t, ExprId>, BoxedRule<'t, ExprId>) -> BoxedRule<'t, ExprId>,
}

impl<'t> Shared<'t> {
    /// The rules of MinHS.
    pub fn minhs() -> Self {
        Shared::with_types(types::scheme().boxed())
    }

    /// The same, with another rule for types.
    pub fn with_types(scheme: BoxedRule<'t, TypeExprId>) -> Self {
        let pattern = pattern::pattern(scheme.clone()).boxed();
        let parameter = pattern::atom(pattern.clone(), scheme.clone()).boxed();
        let lambda_parameters = parameter.clone().repeated().at_least(1).collect().boxed();
        let other_form = |_, atom| any_of(|_| false).ignore_then(atom).boxed();
        let result_type = empty().to(None).boxed();
        Shared { scheme, pattern, parameter, lambda_parameters, result_type, other_form }
    }
}

fn definable_operator<'t>() -> impl Rule<'t, Node<Name>> {
    word(any_of(|token| token.is_operator() && token != Token::Colon))
}

/// `f`, `(+)`
pub(super) fn variable<'t>() -> impl Rule<'t, Node<Name>> {
    word(just(Token::Name)).or(round(definable_operator()))
}

/// `f x y`, or the course's `f :: T x y`.
fn function_head<'t>(shared: &Shared<'t>) -> impl Rule<'t, Head> + use<'t> {
    let signature =
        just(Token::HasType).ignore_then(types::inline_scheme(shared.scheme.clone())).or_not();
    let head = group((variable(), signature, shared.parameter.clone().repeated().collect()));
    head.map(|(name, signature, parameters)| Head::Function(name, signature, parameters))
}

/// `e`, perhaps with `where` and its bindings after it.
fn with_where<'t>(
    body: impl Rule<'t, ExprId>,
    bindings: impl Rule<'t, Vec<BindingId>>,
) -> impl Rule<'t, ExprId> {
    let both = body.then(just(Token::Where).ignore_then(bindings).or_not());
    both.map_with(|(body, block), context| {
        let Some(block) = block else { return body };
        let (builder, span) = here(context);
        let span = builder.tree.exprs[body].outer.to(span);
        builder.tree.exprs.add(Node::new(Expr::Where(block, body), span))
    })
}

/// What follows the patterns of a clause: `= e` or guards, then any `where`. In a `case`, `sign` is `->`.
pub fn right_hand_side<'t>(
    expr: impl Rule<'t, ExprId>,
    bindings: impl Rule<'t, Vec<BindingId>>,
    sign: Token,
) -> impl Rule<'t, ExprId> {
    let result = just(sign).ignore_then(expr.clone());
    let guards =
        just(Token::Bar).ignore_then(expr).then(result.clone()).repeated().at_least(1).collect();
    with_where(result.or(guards.map(Expr::Guards).map_with(add)), bindings)
}

/// A signature, or one clause of a definition.
pub fn binding<'t>(expr: BoxedRule<'t, ExprId>, shared: &Shared<'t>) -> BoxedRule<'t, Item> {
    let item_ends = any_of(|token| matches!(token, Token::Semicolon | Token::CloseBlock))
        .ignored()
        .or(end())
        .rewind();
    let names = variable().separated_by(just(Token::Comma)).at_least(1).collect();
    let signature =
        names.then_ignore(just(Token::HasType)).then(shared.scheme.clone()).then_ignore(item_ends);

    let head_ends = just(Token::Equals).or(just(Token::Bar)).rewind();
    let operand = pattern::operand(shared.parameter.clone()).boxed();
    let infix = group((operand.clone(), definable_operator(), operand)).boxed();
    let infix_with_more = round(infix.clone())
        .then(shared.parameter.clone().repeated().at_least(1).collect::<Vec<_>>());
    let other_head = choice((
        shared.pattern.clone().map(Head::Pattern).then_ignore(head_ends),
        infix.then_ignore(head_ends).map_with(|(left, operator, right), context| {
            here(context).0.infix_head(left, operator, right)
        }),
        infix_with_more.then_ignore(head_ends).map(|((left, operator, right), more)| {
            Head::Function(operator, None, [vec![left, right], more].concat())
        }),
    ));
    let head = function_head(shared).then(shared.result_type.clone()).then_ignore(head_ends);
    let head = head.or(other_head.map(|head| (head, None))).boxed();
    recursive(|binding| {
        let bindings = block(binding).map_with(|items, context| here(context).0.block(items, true));
        let clause = head.then(right_hand_side(expr, bindings, Token::Equals));
        let clause = clause.map_with(|((head, result), body), context| {
            let (builder, span) = here(context);
            let annotated = result.map(|type_| {
                builder.add(Expr::Annotated(body, type_), builder.tree.exprs[body].outer)
            });
            Item::Clause(head, annotated.unwrap_or(body), span)
        });
        signature.map(|(names, type_)| Item::Signature(names, type_)).or(clause)
    })
    .boxed()
}

/// `recfun f x = e`
pub fn recfun<'t>(
    expr: BoxedRule<'t, ExprId>,
    shared: &Shared<'t>,
) -> impl Rule<'t, BindingId> + use<'t> {
    let definition = just(Token::Recfun)
        .ignore_then(function_head(shared))
        .then_ignore(just(Token::Equals))
        .then(expr);
    definition.map_with(|(head, body), context| {
        let (builder, span) = here(context);
        builder.binding(head, body, span)
    })
}

fn bare_expression<'t>(
    expr: impl Rule<'t, ExprId>,
    binding: impl Rule<'t, Item>,
) -> impl Rule<'t, ExprId> {
    with_where(expr, block(binding).map_with(|items, context| here(context).0.block(items, true)))
}

/// One item of a file. `let` in front of definitions is accepted, and makes several.
pub fn top_level_item<'t>(shared: &Shared<'t>) -> BoxedRule<'t, Vec<Item>> {
    let expr = expr(shared);
    let binding = binding(expr.clone(), shared);
    let is_let = any_of(|token| matches!(token, Token::Let | Token::LetRec));
    let lacks_in = empty().try_map_with(|(), context: &mut super::Context<'t, '_>| {
        match context.state().has_unfinished_let() {
            true => Ok(()),
            false => Err(super::Stuck::at(0)),
        }
    });
    let single = choice((
        type_declaration(shared).map(Item::Data),
        binding.clone(),
        bare_expression(expr, binding.clone()).map(Item::Bare),
    ));
    is_let.then(lacks_in).ignore_then(block(binding)).or(single.map(|item| vec![item])).boxed()
}

/// An expression that stands alone, as after `:type`.
pub fn question<'t>(shared: &Shared<'t>) -> BoxedRule<'t, ExprId> {
    let expr = expr(shared);
    bare_expression(expr.clone(), binding(expr, shared)).boxed()
}

/// `x :: T, y :: U`. Slides write one colon, so that is accepted too.
pub fn assumptions<'t>() -> impl Rule<'t, Vec<(Node<Name>, TypeExprId)>> {
    let list = commas(
        variable().then_ignore(just(Token::HasType).or(just(Token::Colon))).then(types::scheme()),
    );
    braces(list.clone()).or(list)
}
