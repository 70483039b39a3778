//! Checking a program with one place read as Haskell reads it.

use crate::source::Span;
use crate::syntax::groups::Group;
use crate::syntax::tree::{BinderId, BindingId, Expr, ExprId, Tree};
use crate::types::NewVariable;
use crate::types::environment::{Environment, Scope};
use crate::types::infer::{Context, Engine};
use crate::types::print::TypePrinter;

/// How many bytes of definitions may be checked again, beyond the length of the program.
const EXTRA_WORK: usize = 1 << 19;

/// A program that has been found well typed. It is left as it was.
pub struct Program<'a> {
    /// Its tree.
    pub tree: &'a mut Tree,
    /// Its types.
    pub env: &'a mut Environment,
    /// What the names that it does not bind mean.
    pub scope: &'a Scope,
    /// The scheme of each of its variables.
    pub context: &'a Context,
    /// Its top-level groups, in the order that they were checked.
    pub groups: &'a [Group],
    /// What the free variables of its assumptions mean, if it is `Γ |- e`.
    pub assumed: Option<NewVariable>,
}

/// What to put in the place of some expressions, and of what some bindings use.
#[derive(Default)]
pub struct Change {
    pub exprs: Vec<(ExprId, Expr)>,
    pub uses: Vec<(BindingId, Vec<BindingId>)>,
}

impl Change {
    /// Makes the change, or undoes it if it has been made.
    fn swap(&mut self, tree: &mut Tree) {
        self.exprs
            .iter_mut()
            .for_each(|(expr, kind)| std::mem::swap(&mut tree.exprs[*expr].kind, kind));
        self.uses
            .iter_mut()
            .for_each(|(binding, uses)| std::mem::swap(&mut tree.bindings[*binding].uses, uses));
    }
}

/// Any number of trials on one program.
pub struct Trials<'a> {
    program: Program<'a>,
    /// The text of each top-level binding and the index of its group, in order.
    places: Vec<(Span, usize)>,
    work_left: usize,
}

impl<'a> Trials<'a> {
    pub fn new(program: Program<'a>) -> Trials<'a> {
        let members = program
            .groups
            .iter()
            .enumerate()
            .flat_map(|(index, it)| it.members.iter().map(move |&it| (it, index)));
        let mut places: Vec<_> =
            members.map(|(member, index)| (program.tree.bindings[member].span(), index)).collect();
        places.sort();
        Trials { work_left: EXTRA_WORK + program.tree.source.text().len(), program, places }
    }

    pub fn tree(&self) -> &Tree {
        self.program.tree
    }

    /// Whether the program is well typed with a change inside `place`. It says no once the work has run out.
    pub fn checks(&mut self, place: ExprId, change: impl FnOnce(&mut Tree) -> Change) -> bool {
        let span = self.tree().exprs[place].span;
        let found = self.places.partition_point(|(it, _)| it.start <= span.start).checked_sub(1);
        let Some(found) = found.filter(|_| self.afford(self.tree().binders.len() / 32)) else {
            return false;
        };
        let Program { tree, env, .. } = &mut self.program;
        let (sizes, mark) =
            ((tree.exprs.len(), tree.patterns.len(), tree.binders.len()), env.mark());
        let mut change = change(tree);
        change.swap(tree);
        let is_typed = self.check_from(self.places[found].1);

        let Program { tree, env, .. } = &mut self.program;
        change.swap(tree);
        tree.exprs.truncate(sizes.0);
        tree.patterns.truncate(sizes.1);
        tree.binders.truncate(sizes.2);
        env.release(mark);
        is_typed
    }

    fn afford(&mut self, work: usize) -> bool {
        self.work_left = self.work_left.saturating_sub(work);
        self.work_left > 0
    }

    /// Checks the group that has changed and, unless its types are as they were, those after it.
    fn check_from(&mut self, first: usize) -> bool {
        let mut context = self.program.context.extended(self.program.tree);
        for (index, group) in self.program.groups.iter().enumerate().skip(first) {
            if !self.afford(
                group.members.iter().map(|&it| self.tree().bindings[it].span().range().len()).sum(),
            ) {
                return false;
            }
            let Program { tree, env, scope, context: before, assumed, .. } = &mut self.program;
            let observer = &mut ();
            let mut engine = Engine::new(tree, scope, env, &mut context, observer);
            assumed.iter().for_each(|&free| _ = engine.assume_context(free, None));
            engine.group(&group.members, group.is_recursive);
            if !engine.problems.is_empty() || env.store.is_exhausted() {
                return false;
            }
            let text = |context: &Context, binder| {
                TypePrinter::new(false).within(2000).scheme(env, context.get(binder))
            };
            let is_as_before = |&binder: &BinderId| text(&context, binder) == text(before, binder);
            if index == first
                && group
                    .members
                    .iter()
                    .flat_map(|&it| tree.bindings[it].binders())
                    .all(is_as_before)
            {
                break;
            }
        }
        true
    }
}
