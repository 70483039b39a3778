//! The grammar of expressions, from the loosest form to the tightest.

use chumsky::prelude::*;
use chumsky::primitive::select;

use super::binding::{binding, bindings, recfun, right_hand_side};
use super::blocks::{Item, Scoping};
use super::lists::list;
use super::operators::Operand;
use super::pattern;
use super::rule::{BoxedRule, Context, Rule, add_expr, any_of, block, here};
use super::rule::{round, starting_with, word};
use super::shared::Shared;
use super::stuck::{Stuck, Wanted};
use crate::syntax::token::Token;
use crate::syntax::tree::{Clause, Expr, ExprId, Name, Node, Pattern, PatternId};

/// Any expression: operands with operators between them, and then perhaps `:: T`.
pub fn expr<'t>(shared: &Shared<'t>) -> BoxedRule<'t, ExprId> {
    recursive(|expr| {
        let operand = operand(Parser::boxed(expr), shared);
        let rest = infix_operator().then(operand.clone()).repeated().collect::<Vec<_>>();
        let signature = just(Token::HasType).ignore_then(shared.signature.clone()).or_not();
        group((operand, rest, signature)).map_with(|(first, rest, signature), context| {
            let inner = context.state().operators(first, rest);
            signature.map_or(inner, |type_| add_expr(Expr::Annotated(inner, type_), context))
        })
    })
    .boxed()
}

/// An operator in a chain. Each is tried only once: if the operand after `\x -> a +` cannot be
/// read, the chain outside the lambda would otherwise read it again, and take exponential time.
fn infix_operator<'t>() -> impl Rule<'t, Node<Name>> {
    word(select(|token: Token, context: &mut Context<'t, '_>| {
        let at = context.span().start;
        (token.is_operator() && context.state().is_first_try_at(at)).then_some(token)
    }))
}

/// What stands beside an operator: any minus signs, and a call, an atom or an open-ended form.
fn operand<'t>(expr: BoxedRule<'t, ExprId>, shared: &Shared<'t>) -> BoxedRule<'t, Operand> {
    let binding = binding(expr.clone(), shared);
    let atom = atom(expr.clone(), list(expr.clone(), binding.clone(), shared));
    let open_ended = open_ended(expr, binding, shared);

    // The last argument may be open-ended, as in `for xs \x -> x + 1`.
    let argument = starting_with(Token::starts_atom, Wanted::Argument, atom.clone());
    let last = starting_with(Token::starts_open_ended, Wanted::Argument, open_ended.clone());
    let arguments = argument.repeated().collect::<Vec<_>>().then(last.or_not());
    let can_start = |token: Token| token.starts_atom() || token.starts_open_ended();
    let call = atom.then(starting_with(can_start, Wanted::Argument, arguments).or_not());
    let call = call.map_with(|(function, arguments), context| {
        let Some((mut arguments, last)) = arguments else { return function };
        if let Some(last) = last {
            arguments.push(last);
        }
        add_expr(Expr::Apply(function, arguments), context)
    });

    let unsigned = starting_with(Token::starts_atom, Wanted::Expression, call).or(starting_with(
        Token::starts_open_ended,
        Wanted::Expression,
        open_ended,
    ));
    let minus = just(Token::Minus).map_with(|_, context| here(context).1);
    let signed = minus.repeated().at_least(1).collect().then(unsigned.clone().boxed());
    let signed = signed.map(|(minuses, expr)| Operand { minuses, expr });
    unsigned.map(|expr| Operand { minuses: Vec::new(), expr }).or(signed).boxed()
}

/// The forms that reach as far right as they can: lambdas, blocks and branches.
fn open_ended<'t>(
    expr: BoxedRule<'t, ExprId>,
    binding: BoxedRule<'t, Item>,
    shared: &Shared<'t>,
) -> BoxedRule<'t, ExprId> {
    let after = |keyword| just(keyword).ignore_then(expr.clone());
    let sequential = bindings(binding.clone(), Scoping::Sequential);
    let recursive = bindings(binding, Scoping::Recursive);
    let clause =
        |(patterns, body), context: &mut Context| Clause { patterns, body, span: here(context).1 };

    let parameters = lambda_parameter(shared).repeated().at_least(1).collect();
    let arrow = just(Token::Arrow).or(just(Token::Dot));
    let lambda = parameters.delimited_by(just(Token::Lambda), arrow).then(expr.clone());

    let let_ = just(Token::Let).ignore_then(sequential).then(after(Token::In));
    let letrec = just(Token::LetRec).ignore_then(recursive.clone()).then(after(Token::In));
    let if_ = group((after(Token::If), after(Token::Then), after(Token::Else)));

    let pattern = shared.pattern.clone().map(|pattern| vec![pattern]);
    let outcome = right_hand_side(expr.clone(), recursive, Token::Arrow);
    let alternatives = block(pattern.then(outcome).map_with(clause));
    let case = after(Token::Case).then_ignore(just(Token::Of)).then(alternatives);

    let forms = choice((
        lambda.map_with(clause).map(Expr::Lambda),
        let_.map(|(block, body)| Expr::Let(block, body)),
        letrec.map(|(block, body)| Expr::LetRec(block, body)),
        if_.map(|(condition, then, otherwise)| Expr::If(condition, [then, otherwise])),
        case.map(|(subject, alternatives)| Expr::Case(subject, alternatives)),
        recfun(expr.clone(), shared).map(Expr::Recfun),
    ));
    forms.map_with(add_expr).boxed()
}

/// A lambda's parameter. In a lecture's notation it may have a type after it, as in `λx:Int. x`.
fn lambda_parameter<'t>(shared: &Shared<'t>) -> BoxedRule<'t, PatternId> {
    let in_lecture = empty().try_map_with(|(), context: &mut Context| {
        let is_allowed = context.state().tree.conventions.has_typed_parameters;
        if is_allowed { Ok(()) } else { Err(Stuck::at(context.span().start)) }
    });
    let colon = in_lecture.then(just(Token::Colon).or(just(Token::HasType)));
    let typed = shared.parameter.clone().then(colon.ignore_then(shared.scheme.clone()).or_not());
    let typed = typed.map_with(|(inner, type_), context| {
        type_.map_or(inner, |type_| pattern::add(Pattern::Annotated(inner, type_), context))
    });
    typed.boxed()
}

/// An expression that can be an argument as it stands: one token, or something in brackets.
fn atom<'t>(expr: BoxedRule<'t, ExprId>, list: BoxedRule<'t, ExprId>) -> impl Rule<'t, ExprId> {
    let leaf = any_of(Token::is_atom).map_with(|token, context| {
        let (builder, span) = here(context);
        builder.expr_leaf(token, span)
    });
    leaf.or(in_round_brackets(expr).or(list).boxed())
}

/// `()`, `(e)`, `(a, b)`, `(a +)`, `(+ b)`, `(+)` or `(,)`.
fn in_round_brackets<'t>(expr: BoxedRule<'t, ExprId>) -> impl Rule<'t, ExprId> {
    let operator = word(any_of(Token::is_operator));
    let later_parts = just(Token::Comma).ignore_then(expr.clone()).repeated().collect::<Vec<_>>();
    let starts_with_expr = group((expr.clone(), operator.clone().or_not(), later_parts));
    let starts_with_expr =
        starts_with_expr.try_map_with(|(first, operator, mut rest), context| match operator {
            None if rest.is_empty() => Ok(first),
            None => {
                rest.insert(0, first);
                Ok(add_expr(Expr::Tuple(rest), context))
            }
            Some(operator) if rest.is_empty() => {
                let operator = context.state().named_expr(operator);
                Ok(add_expr(Expr::LeftSection(operator, first), context))
            }
            Some(_) => Err(Stuck::at(context.span().start)),
        });

    let lone_operator = operator
        .or(word(just(Token::Comma)))
        .then_ignore(just(Token::CloseRound).rewind())
        .map_with(|operator, context| context.state().named_expr(operator));

    // `(- 1)` is a negative number, which `starts_with_expr` has read.
    let right_section = word(any_of(|token| token.is_operator() && token != Token::Minus))
        .map_with(|operator, context| context.state().named_expr(operator))
        .then(expr)
        .map(|(operator, right)| Expr::RightSection(operator, right))
        .map_with(add_expr);

    let inside = choice((starts_with_expr, lone_operator, right_section));
    round(inside.or_not()).map_with(|inner, context| {
        let (builder, span) = here(context);
        builder.bracketed(inner, span)
    })
}
