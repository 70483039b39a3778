//! Checks a program with one place read as Haskell reads it.

use crate::blame::trial::{Inferred, Program, Replacement, SizedGroup};
use crate::source::Span;
use crate::syntax::tree::{BinderId, ExprId, Tree};
use crate::types::infer::Context;
use crate::types::print::TypePrinter;

/// Any number of trials on one well-typed program. It is left as it was.
pub struct Trials<'a> {
    program: Program<'a>,
    /// The span of each top-level binding and the index of its group, in the order of the text.
    places: Vec<(Span, usize)>,
}

impl<'a> Trials<'a> {
    /// Gets a program ready for trials.
    pub fn new(inferred: Inferred<'a>) -> Trials<'a> {
        let mut program = Program::new(inferred);
        // However large the program is, it can be checked once more.
        program.budget.work_left += program.tree.exprs.len();
        let mut places = Vec::new();
        for (index, group) in program.groups.iter().enumerate() {
            places
                .extend(group.members.iter().map(|&it| (program.tree.bindings[it].span(), index)));
        }
        places.sort();
        Trials { program, places }
    }

    /// The program's tree.
    pub fn tree(&self) -> &Tree {
        self.program.tree
    }

    /// Whether the program is well typed with a change inside `place`. Once the budget has run out,
    /// the answer is no.
    pub fn checks(&mut self, place: ExprId, change: impl FnOnce(&mut Tree) -> Replacement) -> bool {
        let start = self.tree().exprs[place].span.start;
        let found = self.places.partition_point(|(it, _)| it.start <= start).checked_sub(1);
        let Program { tree, budget, context, inferred, .. } = &mut self.program;
        let Some(found) = found.filter(|_| budget.afford(1 + tree.binders.len() / 64)) else {
            return false;
        };
        let sizes = (tree.exprs.len(), tree.patterns.len(), tree.binders.len());
        let mut replacement = change(tree);
        *context = inferred.extended(tree);

        replacement.swap(tree);
        let is_well_typed = self.checks_from(self.places[found].1);
        self.program.start_trial();
        let tree = &mut *self.program.tree;
        replacement.swap(tree);
        tree.exprs.truncate(sizes.0);
        tree.patterns.truncate(sizes.1);
        tree.binders.truncate(sizes.2);
        is_well_typed
    }

    /// Checks the group that has changed and, unless its types are as they were, those after it.
    fn checks_from(&mut self, changed: usize) -> bool {
        let program = &mut self.program;
        for (index, group) in program.groups.iter().enumerate().skip(changed) {
            let sized = SizedGroup::within(program.tree, group, usize::MAX);
            if !program.check(&[sized], &mut ()).is_empty() || program.budget.is_spent() {
                return false;
            }
            let text = |context: &Context, binder| {
                TypePrinter::new(false).within(2000).scheme(program.env, context.get(binder))
            };
            let is_as_before = |&binder: &BinderId| {
                text(&program.context, binder) == text(program.inferred, binder)
            };
            let mut binders =
                group.members.iter().flat_map(|&it| program.tree.bindings[it].binders());
            if index == changed && binders.all(is_as_before) {
                break;
            }
        }
        true
    }
}
