//! Questions about where an expression stands in its tree, and what mentions it.

use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// The expressions in some parts, outermost first.
fn exprs_in(tree: &Tree, parts: impl IntoIterator<Item = Part>) -> impl Iterator<Item = ExprId> {
    tree.descendants(parts).filter_map(Part::as_expr)
}

/// The expression that another is directly inside.
pub fn parent(tree: &Tree, expr: ExprId) -> Option<ExprId> {
    let top = tree.top.iter().flat_map(|&binding| tree.bindings[binding].parts());
    exprs_in(tree, top).find(|&outer| tree.children(Part::Expr(outer)).contains(&Part::Expr(expr)))
}

/// The local binding whose right-hand side is `expr`, and the block that it is in.
pub fn binding_of(tree: &Tree, expr: ExprId) -> Option<(BindingId, &[BindingId])> {
    let blocks: Vec<&[BindingId]> = match &tree.exprs[parent(tree, expr)?].kind {
        Expr::LetRec(block, _) | Expr::Where(block, _) => vec![block],
        other => other.plain_blocks().collect(),
    };
    blocks.into_iter().find_map(|block| {
        let found = block.iter().find(|&&id| tree.bindings[id].clauses[0].body == expr)?;
        Some((*found, block))
    })
}

/// The binding that an expression mentions, if it is a variable that the tree defines.
pub fn binding_mentioned(tree: &Tree, expr: ExprId) -> Option<BindingId> {
    match tree.exprs[expr].kind {
        Expr::Var(_, Some(binder)) => tree.binders[binder].binding,
        _ => None,
    }
}

/// The mentions of any of `bindings` inside some parts.
pub fn mentions(
    tree: &Tree,
    bindings: &[BindingId],
    parts: impl IntoIterator<Item = Part>,
) -> Vec<ExprId> {
    let is_mention =
        |&expr: &ExprId| binding_mentioned(tree, expr).is_some_and(|id| bindings.contains(&id));
    exprs_in(tree, parts).filter(is_mention).collect()
}

/// A binding, followed by the first few in its block that mention it, directly or through others.
pub fn with_users(tree: &Tree, id: BindingId, block: &[BindingId]) -> Vec<BindingId> {
    const MOST: usize = 20;
    let mut found = vec![id];
    while found.len() < MOST {
        let mut others = block.iter().filter(|other| !found.contains(other));
        match others
            .find(|&&other| !mentions(tree, &found, tree.bindings[other].parts()).is_empty())
        {
            Some(&user) => found.push(user),
            None => break,
        }
    }
    found
}

/// Whether `expr` is the right-hand side of a binding, and its block can reach a result without
/// mentioning that binding.
pub fn is_not_always_needed(tree: &Tree, expr: ExprId) -> bool {
    let (Some((id, block)), Some(whole)) = (binding_of(tree, expr), parent(tree, expr)) else {
        return false;
    };
    let users = with_users(tree, id, block);
    let ignores = |expr: ExprId| mentions(tree, &users, [Part::Expr(expr)]).is_empty();
    let result = tree.result_of(whole);
    match &tree.exprs[result].kind {
        Expr::Guards(guards) => {
            guards.iter().take_while(|(test, _)| ignores(*test)).any(|(_, result)| ignores(*result))
        }
        Expr::If(test, branches) => ignores(*test) && branches.iter().any(|&it| ignores(it)),
        Expr::Case(subject, clauses) => {
            ignores(*subject) && clauses.iter().any(|it| ignores(it.body))
        }
        Expr::Binary(operator, [left, _])
            if matches!(tree.outer_name(*operator), Some("&&" | "||")) =>
        {
            ignores(*left)
        }
        _ => false,
    }
}

/// The function that recurses in `expr`, if `expr` is the rest of the list that it returns, as
/// `from (n + 1)` is in `from n = n : from (n + 1)`.
pub fn list_builder(tree: &Tree, expr: ExprId) -> Option<BindingId> {
    const DEEPEST: usize = 20;
    let span = tree.exprs[expr].span;
    let mut mentioned =
        exprs_in(tree, [Part::Expr(expr)]).filter_map(|it| binding_mentioned(tree, it));
    let function = mentioned
        .find(|&id| tree.bindings[id].arity() > 0 && tree.bindings[id].span().contains(span))?;

    let mut inner = expr;
    for _ in 0..DEEPEST {
        if tree.bindings[function].clauses.iter().any(|clause| clause.body == inner) {
            return Some(function);
        }
        let outer = parent(tree, inner)?;
        let is_rest = |callee: ExprId, arguments: &[ExprId]| {
            let name = tree.name_of(callee).map(|name| &name[..]);
            matches!(name, Some(":" | "Cons" | "++")) && arguments.last() == Some(&inner)
        };
        let is_result = match &tree.exprs[outer].kind {
            Expr::Binary(operator, operands) => is_rest(*operator, operands),
            Expr::Apply(callee, arguments) => is_rest(*callee, arguments),
            Expr::Let(_, body) | Expr::LetRec(_, body) | Expr::Where(_, body) => *body == inner,
            Expr::If(first, _) | Expr::Case(first, _) => *first != inner,
            Expr::Guards(guards) => guards.iter().any(|(_, result)| *result == inner),
            _ => false,
        };
        if !is_result {
            return None;
        }
        inner = outer;
    }
    None
}
