//! The grammar of what stands in square brackets: lists, ranges and comprehensions.

use chumsky::prelude::*;

use super::binding::bindings;
use super::blocks::{Item, Scoping};
use super::builder::Builder;
use super::rule::{BoxedRule, add_expr, commas, either, here, spelt, square};
use super::shared::Shared;
use crate::diagnostic::Code;
use crate::source::Span;
use crate::syntax::literal::Literal;
use crate::syntax::token::Token;
use crate::syntax::tree::{Elements, Expr, ExprId, Qualifier};

/// What follows the elements, in a range or a comprehension.
enum Rest {
    UpTo(ExprId),
    Qualifiers(Vec<Qualifier>),
}

/// `p <- xs`, `let y = a`, or a condition.
fn qualifier<'t>(
    expr: BoxedRule<'t, ExprId>,
    binding: BoxedRule<'t, Item>,
    shared: &Shared<'t>,
) -> BoxedRule<'t, Qualifier> {
    let pattern = shared.pattern.clone().then_ignore(spelt(Token::Operator, "<-"));
    let generator = pattern.clone().then(expr.clone());
    let generator = generator.map(|(pattern, list)| Qualifier::Generator(pattern, list));

    // `let y = a` binds `y` in the later qualifiers. With an `in`, it is an ordinary condition.
    let block = just(Token::Let).ignore_then(bindings(binding, Scoping::Sequential));
    let let_ = block.then(just(Token::In).ignore_then(expr.clone()).or_not());
    let let_ = let_.map_with(|(block, body), context| match body {
        Some(body) => Qualifier::Guard(add_expr(Expr::Let(block, body), context)),
        None => Qualifier::Let(block),
    });

    // A faulty `let` or generator is not read again as a condition, which keeps parsing linear.
    let starts_another_kind = just(Token::Let).ignored().or(pattern.ignored());
    let guard = starts_another_kind.not().ignore_then(expr).map(Qualifier::Guard);
    let_.or(either(generator, guard)).boxed()
}

/// `[a, b]`, `[a .. b]`, `[a, next .. b]`, `[e | qualifiers]`
pub fn list<'t>(
    expr: BoxedRule<'t, ExprId>,
    binding: BoxedRule<'t, Item>,
    shared: &Shared<'t>,
) -> BoxedRule<'t, ExprId> {
    let qualifiers = qualifier(expr.clone(), binding, shared)
        .separated_by(just(Token::Comma))
        .at_least(1)
        .collect();
    let up_to = just(Token::UpTo).ignore_then(expr.clone()).map(Rest::UpTo);
    let rest = up_to.or(just(Token::Bar).ignore_then(qualifiers).map(Rest::Qualifiers));
    let list = square(commas(expr).then(rest.or_not())).map_with(|(elements, rest), context| {
        let (builder, span) = here(context);
        match rest {
            None => builder.add(Expr::List(elements), span),
            Some(Rest::UpTo(last)) => builder.range(elements, last, span),
            Some(Rest::Qualifiers(qualifiers)) => builder.comprehension(elements, qualifiers, span),
        }
    });
    list.boxed()
}

impl Builder<'_> {
    /// `[a .. b]`, `[a, next .. b]`
    fn range(&mut self, mut bounds: Vec<ExprId>, last: ExprId, span: Span) -> ExprId {
        bounds.push(last);
        if !matches!(bounds.len(), 2 | 3) {
            let error = self.error(
                Code::Syntax,
                span,
                "a range has one or two elements before its `..`".into(),
            );
            self.diagnostics
                .push(error.advise("write `[1 .. 9]`, or `[1, 3 .. 9]` for another step"));
            return self.add(Expr::List(bounds), span);
        }
        let is_char = |&bound: &ExprId| {
            matches!(self.tree.exprs[bound].kind, Expr::Literal(Literal::Char(_)))
        };
        let elements = if bounds.iter().any(is_char) { Elements::Chars } else { Elements::Ints };
        self.add(Expr::Range(bounds, elements), span)
    }

    /// `[e | qualifiers]`
    fn comprehension(
        &mut self,
        elements: Vec<ExprId>,
        qualifiers: Vec<Qualifier>,
        span: Span,
    ) -> ExprId {
        if let [element] = elements[..] {
            return self.add(Expr::Comprehension(element, qualifiers), span);
        }
        let error = self.error(
            Code::Syntax,
            span,
            "a comprehension has one expression before its `|`".into(),
        );
        self.diagnostics.push(
            error.advise("write `[x | x <- xs]`; a pair needs brackets, as in `[(x, y) | …]`"),
        );
        self.add(Expr::Anything, span)
    }
}
