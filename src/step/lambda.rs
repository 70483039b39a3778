//! Building functions as terms.

use super::kind::{Spelling, TermKind, Variable};
use super::term::Term;

/// A lambda whose parameters have these names, and whose body is made from mentions of them.
pub fn made_up_lambda<const N: usize>(
    names: [&str; N],
    body: impl FnOnce([Term; N]) -> Term,
) -> Term {
    let variables: [Variable; N] =
        std::array::from_fn(|index| Variable::made_up(index, names[index]));
    let mut parts =
        Vec::from(variables.clone().map(|variable| Term::leaf(TermKind::Bind(variable))));
    parts.push(body(variables.map(|variable| Term::leaf(TermKind::Var(variable)))));
    curried(TermKind::Lambda(Spelling::Lambda), &[Term::new(TermKind::Clause, parts)])
}

/// `(op b)` as `(\y x -> op x y) b`.
pub fn section_as_lambda(operator: Term, operand: Term) -> Term {
    made_up_lambda(["y", "x"], |[y, x]| operator.between(x, y)).apply([operand])
}

/// Whether a function with these clauses is sure to match: it has one clause, with no guards and
/// only variables for patterns.
pub fn always_matches(clauses: &[Term]) -> bool {
    let [clause] = clauses else { return false };
    let is_variable = |pattern| {
        let mut inner =
            std::iter::successors(Some(pattern), |pattern: &&Term| pattern.parts.first());
        inner.all(|it| {
            matches!(it.kind, TermKind::Wildcard | TermKind::Bind(_) | TermKind::Annotated(_))
        })
    };
    clause.before_body().iter().all(is_variable) && !clause.body().ends_in_guards()
}

/// A function that takes one argument at a time, as `\x -> \y -> e` does. If matching could fail,
/// it takes them all at once instead.
pub fn curried(kind: TermKind, clauses: &[Term]) -> Term {
    if !always_matches(clauses) {
        return Term::new(kind, clauses);
    }
    let function = |kind, pattern: &Term, body| {
        Term::new(kind, [Term::new(TermKind::Clause, [pattern.clone(), body])])
    };
    let patterns = clauses[0].before_body();
    let mut body = clauses[0].body().clone();
    for pattern in patterns[1..].iter().rev() {
        body = function(TermKind::Lambda(Spelling::Parameter), pattern, body);
    }
    function(kind, &patterns[0], body)
}
