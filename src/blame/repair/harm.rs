//! Changes that check, but plainly cannot be meant. A learner who took one would see the error go,
//! and believe a wrong program. The gate finds more by running the fixed program.

use super::change::{Change, Kind};
use super::fillers::{DISCARDING, is_neutral};
use super::proposals::Proposal;
use crate::blame::search::cuts::binder_of;
use crate::blame::search::recheck::Rechecker;
use crate::blame::search::roles::Role;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// Counts over the calls of the program's own functions in an expression.
#[derive(Default)]
pub struct Calls {
    /// Arguments of recursive calls that mention what the parameter in their position binds.
    pub passed_on: i32,
    /// Calls with more or fewer arguments than the function has parameters.
    pub miscounted: i32,
    /// Recursive calls that pass every parameter on unchanged, and so never end.
    endless: i32,
    /// Operators with the same variable on both sides, as in `x < x`.
    twins: i32,
}

impl Calls {
    /// Counts in `expr`, which stands, or would stand, where `place` does.
    pub fn of(tree: &Tree, place: ExprId, expr: ExprId) -> Calls {
        let mut counts = Calls::default();
        for part in tree.descendants([Part::Expr(expr)]).filter_map(Part::as_expr) {
            match &tree.exprs[part].kind {
                Expr::Binary(_, operands) => {
                    let [left, right] = operands.map(|it| binder_of(tree, Part::Expr(it)));
                    counts.twins += i32::from(left.is_some() && left == right);
                }
                Expr::Apply(function, arguments) => counts.add(tree, place, *function, arguments),
                _ => {}
            }
        }
        counts
    }

    fn add(&mut self, tree: &Tree, place: ExprId, function: ExprId, arguments: &[ExprId]) {
        let binder = binder_of(tree, Part::Expr(function));
        let Some(binding) = binder.and_then(|it| tree.binders[it].binding) else { return };
        let binding = &tree.bindings[binding];
        self.miscounted += i32::from(binding.arity() > 0 && binding.arity() != arguments.len());

        let own_clause = binding.clauses.iter().find(|it| it.span.contains(tree.exprs[place].span));
        let Some(clause) = own_clause else { return };
        let mut is_endless = binding.arity() > 0 && arguments.len() >= binding.arity();
        for (&parameter, &argument) in clause.patterns.iter().zip(arguments) {
            let bound = tree.binders_in(&[parameter]);
            let mut mentioned =
                tree.descendants([Part::Expr(argument)]).filter_map(|it| binder_of(tree, it));
            self.passed_on += i32::from(mentioned.any(|it| bound.contains(&it)));
            is_endless &= matches!(tree.patterns[parameter].kind, Pattern::Var(binder)
                if binder_of(tree, Part::Expr(argument)) == Some(binder));
        }
        self.endless += i32::from(is_endless);
    }

    /// Whether a change has added a recursive call that never ends, or the likes of `x < x`.
    pub fn is_more_senseless_than(&self, before: &Calls) -> bool {
        self.endless > before.endless || self.twins > before.twins
    }
}

/// Whether a proposal discards an expression, invents a value, or only goes round the types.
/// `passes_parameter_on` says that it gives a recursive call the parameter in that position.
pub fn is_harmful(checker: &Rechecker, proposal: &Proposal, passes_parameter_on: bool) -> bool {
    let tree = checker.tree();
    let mut new_words = proposal.splices.iter().flat_map(|it| &it.words).filter(|it| it.is_new());
    let new_variable = new_words.find_map(|word| word.binder());
    proposal.changes.iter().any(|Change { kind, old, new, place }| match kind {
        Kind::DropArgument | Kind::DropFunction | Kind::DropOperand | Kind::DropPart => true,
        // Nothing in the text says what a missing argument is, unless a variable is left over.
        Kind::AddArgument => {
            !passes_parameter_on && new_variable.is_none_or(|it| tree.binders[it].is_used)
        }
        Kind::AddFunction => new_variable.is_none() && DISCARDING.contains(&new.as_str()),
        // To replace `"none"` or `7` discards it, and whatever replaces it is made up.
        Kind::Replace => !old.starts_with(char::is_alphabetic) && !is_neutral(old),
        Kind::WrapInList => is_taken_apart(checker, *place),
        _ => false,
    })
}

/// Whether a list at this place is only taken apart again. No one means `length [s]`.
fn is_taken_apart(checker: &Rechecker, place: Part) -> bool {
    match checker.parents.role(place) {
        Role::Argument(function, index, count) => {
            let name = checker.tree().outer_name(function);
            index + 1 == count && name.is_some_and(|name| !is_symbolic(name))
        }
        Role::Subject | Role::Generator => true,
        _ => false,
    }
}
