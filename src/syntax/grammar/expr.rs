//! The grammar of expressions.

use chumsky::prelude::*;

use super::item::{Shared, binding, recfun, right_hand_side};
use super::lists::list;
use super::operators::Operand;
use super::{BoxedRule, Context, Item, Rule, Stuck, Wanted, any_of, block, here, round, word};
use crate::syntax::token::Token;
use crate::syntax::tree::{Clause, Expr, ExprId, Node};

/// Adds an expression that covers what the rule has just read.
pub fn add(kind: Expr, context: &mut Context) -> ExprId {
    let (builder, span) = here(context);
    builder.tree.exprs.add(Node::new(kind, span))
}

fn leaf<'t>(test: impl Fn(Token) -> bool + Clone + 't) -> impl Rule<'t, ExprId> {
    any_of(test).map_with(|token, context| {
        let (builder, span) = here(context);
        builder.expr_leaf(token, span)
    })
}

/// An expression that can be an argument as it stands.
fn atom<'t>(expr: BoxedRule<'t, ExprId>, list: BoxedRule<'t, ExprId>) -> impl Rule<'t, ExprId> {
    let operator = leaf(Token::is_operator);
    let lone_operator = operator.clone().then_ignore(just(Token::CloseRound).rewind());
    let right_section =
        leaf(|token| token.is_operator() && token != Token::Minus).then(expr.clone());
    let right_section =
        right_section.map(|(operator, right)| Expr::RightSection(operator, right)).map_with(add);
    let later_parts = just(Token::Comma).ignore_then(expr.clone()).repeated().collect::<Vec<_>>();
    let starts_with_expr = expr.clone().then(operator.or_not()).then(later_parts);
    let starts_with_expr =
        starts_with_expr.try_map_with(|((first, operator), mut rest), context| match operator {
            None if rest.is_empty() => Ok(first),
            None => {
                rest.insert(0, first);
                Ok(add(Expr::Tuple(rest), context))
            }
            Some(operator) if rest.is_empty() => {
                Ok(add(Expr::LeftSection(operator, first), context))
            }
            Some(_) => Err(Stuck::at(context.span().start)),
        });
    let pair =
        just(Token::Comma).map_with(|_, context| add(Expr::Constructor(",".into()), context));
    let lone_operator = lone_operator.or(pair.then_ignore(just(Token::CloseRound).rewind()));
    let bracketed = round(choice((starts_with_expr, lone_operator, right_section)).or_not());
    let bracketed = bracketed.map_with(|inner, context| {
        let (builder, span) = here(context);
        builder.bracketed(inner, span)
    });
    // Every application ends by failing here, and that is quicker at a glance than inside the boxed rules.
    let bracket = one_of([Token::OpenRound, Token::OpenSquare]).rewind();
    leaf(Token::is_atom).or(bracket.ignore_then(bracketed.or(list).boxed()))
}

/// The forms that reach as far right as they can.
fn open_ended<'t>(
    expr: BoxedRule<'t, ExprId>,
    binding: BoxedRule<'t, Item>,
    shared: &Shared<'t>,
) -> impl Rule<'t, ExprId> + use<'t> {
    let after = |keyword| just(keyword).ignore_then(expr.clone());
    let bindings =
        block(binding.clone()).map_with(|items, context| here(context).0.block(items, true));
    let clause =
        |(patterns, body), context: &mut Context| Clause { patterns, body, span: here(context).1 };

    let parameters = just(Token::Lambda).ignore_then(shared.lambda_parameters.clone());
    let lambda = parameters
        .then_ignore(just(Token::Arrow).or(just(Token::Dot)))
        .then(expr.clone())
        .map_with(clause);
    let sequence = block(binding).map_with(|items, context| here(context).0.block(items, false));
    let let_ = just(Token::Let).ignore_then(sequence).then(after(Token::In));
    let letrec = just(Token::LetRec).ignore_then(bindings.clone()).then(after(Token::In));
    let if_ = group((after(Token::If), after(Token::Then), after(Token::Else)));
    let outcome = right_hand_side(expr.clone(), bindings, Token::Arrow);
    let alternative =
        shared.pattern.clone().map(|pattern| vec![pattern]).then(outcome).map_with(clause);
    let case = after(Token::Case).then_ignore(just(Token::Of)).then(block(alternative));
    let forms = choice((
        lambda.map(Expr::Lambda),
        let_.map(|(block, body)| Expr::Let(block, body)),
        letrec.map(|(block, body)| Expr::LetRec(block, body)),
        if_.map(|(condition, then, otherwise)| Expr::If(condition, [then, otherwise])),
        case.map(|(subject, alternatives)| Expr::Case(subject, alternatives)),
        recfun(expr.clone(), shared).map(Expr::Recfun),
    ));
    let keyword = any_of(|token| token.is_keyword() || token == Token::Lambda).rewind();
    keyword.ignore_then(forms.map_with(add).boxed())
}

/// Any expression.
pub fn expr<'t>(shared: &Shared<'t>) -> BoxedRule<'t, ExprId> {
    recursive(|expr| {
        let expr = Parser::boxed(expr);
        let binding = binding(expr.clone(), shared);
        let atom = atom(expr.clone(), list(expr.clone(), binding.clone(), shared));
        let open_ended = open_ended(expr.clone(), binding, shared);
        let other_form = (shared.other_form)(expr, atom.clone().boxed());
        let application =
            group((atom.clone(), atom.repeated().collect::<Vec<_>>(), open_ended.clone().or_not()));
        let application = application.map_with(|(function, mut arguments, last), context| {
            if let Some(last) = last {
                arguments.push(last);
            }
            if arguments.is_empty() {
                function
            } else {
                add(Expr::Apply(function, arguments), context)
            }
        });
        let minuses =
            just(Token::Minus).map_with(|_, context| here(context).1).repeated().collect();
        let operand = minuses
            .then(choice((application, open_ended, other_form)).labelled(Wanted::Expression));
        let operand = operand.map(|(minuses, expr)| Operand { minuses, expr }).boxed();

        // If an operand fails after `\x -> a +`, the chain outside the lambda must not try it again.
        let operator = word(any_of(Token::is_operator)).try_map_with(|operator, context| {
            let at = context.span().start;
            if context.state().is_first_try_at(at) { Ok(operator) } else { Err(Stuck::at(at)) }
        });
        let chain = operand.clone().then(operator.then(operand).repeated().collect::<Vec<_>>());
        let chain = chain.map_with(|(first, rest), context| here(context).0.operators(first, rest));
        let signature = just(Token::HasType).ignore_then(shared.scheme.clone()).or_not();
        chain.then(signature).map_with(|(inner, type_), context| {
            type_.map_or(inner, |t| add(Expr::Annotated(inner, t), context))
        })
    })
    .boxed()
}
