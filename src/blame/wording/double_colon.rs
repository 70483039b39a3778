//! ML's `x :: xs`, which MinHS reads as `x` with the type `xs`.

use crate::blame::search::conflict::Conflict;
use crate::blame::search::recheck::Rechecker;
use crate::blame::search::roles::Role;
use crate::diagnostic::{Diagnostic, Edit};
use crate::source::Span;
use crate::syntax::scan::tokens_in;
use crate::syntax::token::Token;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// Adds to the report on an unbound name, if a pattern before it has that name as its "type".
pub fn in_pattern(tree: &Tree, name: &str, report: &Diagnostic) -> Option<Diagnostic> {
    let mut earlier = tree.patterns.iter().rev().filter(|(_, it)| it.span < report.span);
    earlier.find_map(|(_, pattern)| {
        let Pattern::Annotated(head, type_) = pattern.kind else { return None };
        let is_named = matches!(&tree.types[type_].kind, TypeExpr::Var(it) if it == name);
        let is_in_scope = |&binder: &BinderId| tree.binders[binder].scope.contains(report.span);
        if !is_named || !tree.binders_in(&[head]).first().is_none_or(is_in_scope) {
            return None;
        }
        let head_text = tree.one_line(Part::Pattern(head), 40);
        let advice = format!("to take a list apart, write `({head_text} : {name})`");
        with_single_colon(tree, report, advice, tree.patterns[head].outer, type_)
    })
}

/// Adds to the report on a conflict, if it is at an expression whose "type" is a variable in scope.
pub fn in_expression(
    checker: &Rechecker,
    conflict: &Conflict,
    report: &Diagnostic,
) -> Option<Diagnostic> {
    let tree = checker.tree();
    let near = std::iter::once(conflict.place).chain(checker.parents.ancestors(conflict.place));
    near.take(3).find_map(|part| {
        let expr = part.as_expr()?;
        let (head, type_) = match (checker.parents.role(part), &tree.exprs[expr].kind) {
            (Role::Annotated(type_), _) => (expr, type_),
            (_, Expr::Annotated(head, type_)) => (*head, *type_),
            _ => return None,
        };
        let Node { kind: TypeExpr::Var(name), span, .. } = &tree.types[type_] else { return None };
        tree.binders.iter().find(|(_, it)| it.name == *name && it.scope.contains(*span))?;
        let head_text = tree.one_line(Part::Expr(head), 40);
        let advice = format!("to put an element in front of a list, write `{head_text} : {name}`");
        with_single_colon(tree, report, advice, tree.exprs[head].outer, type_)
    })
}

/// The report, with a fix for the `::` between `head` and its type.
fn with_single_colon(
    tree: &Tree,
    report: &Diagnostic,
    advice: String,
    head: Span,
    type_: TypeExprId,
) -> Option<Diagnostic> {
    let between = head.after().to(Span { end: tree.types[type_].outer.start, ..head });
    let (_, colons) =
        tokens_in(tree.source.text(), between).find(|(token, _)| *token == Token::HasType)?;
    let report = report.clone().advise(format!("`::` gives a type; {advice}"));
    Some(report.certain_fix("write `:` for `::`", [Edit::replace(colons, ":")]))
}
