//! Seeing a binding as a list of equations, however its parameters were written.

use crate::syntax::tree::*;

/// A binding as equations. `f = recfun g x = \y -> e` is `f x y = e`, where `g` is another name for
/// `f`.
pub struct Equations {
    /// The other names of the function.
    pub aliases: Vec<BinderId>,
    /// The patterns and body of each equation.
    pub clauses: Vec<(Vec<PatternId>, ExprId)>,
}

/// The equations of a binding.
pub fn equations(tree: &Tree, id: BindingId) -> Equations {
    let binding = &tree.bindings[id];
    let mut clauses: Vec<_> =
        binding.clauses.iter().map(|clause| (clause.patterns.clone(), clause.body)).collect();
    let mut aliases = Vec::new();
    let (patterns, body) = &mut clauses[0];
    let mut may_take_more = patterns.is_empty() && !matches!(binding.target, Target::Pattern(..));
    while may_take_more {
        let clause = match &tree.exprs[*body].kind {
            Expr::Lambda(clause) => clause,
            Expr::Recfun(inner) if tree.bindings[*inner].arity() > 0 => {
                let binder = tree.bindings[*inner].binders()[0];
                if !patterns.is_empty() && tree.binders[binder].is_used {
                    break;
                }
                aliases.push(binder);
                &tree.bindings[*inner].clauses[0]
            }
            _ => break,
        };
        patterns.extend(&clause.patterns);
        *body = clause.body;
        // A pattern that can fail must be matched before any later argument is evaluated.
        may_take_more = clause.patterns.iter().all(|&pattern| tree.always_matches(pattern));
    }
    Equations { aliases, clauses }
}

/// How many parameters a binding has, counting those of a function that is its whole body.
pub fn arity(tree: &Tree, binding: BindingId) -> usize {
    equations(tree, binding).clauses[0].0.len()
}
