//! Finding what is evaluated although it is not always needed. If endless recursion passes through
//! it, that is why.

use super::Lowerer;
use super::call::Argument;
use crate::eval::program::Eager;
use crate::eval::value::Tag;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// How many parts are looked at for one variable, before it is taken to be needed.
const EFFORT: u32 = 100;

/// The search for a way through an expression that does not mention a variable.
struct Search<'a> {
    tree: &'a Tree,
    variable: BinderId,
    /// The block that binds it, whose other variables may need it in turn.
    block: &'a [BindingId],
    effort: u32,
}

impl Search<'_> {
    /// Whether every way through an expression mentions the variable. When in doubt, it does.
    fn needs(&mut self, expr: ExprId) -> bool {
        let Some(effort) = self.effort.checked_sub(1) else { return true };
        self.effort = effort;
        let tree = self.tree;
        match &tree.exprs[expr].kind {
            Expr::Var(_, Some(binder)) if *binder == self.variable => true,
            Expr::Var(_, Some(binder)) => {
                let sibling =
                    tree.binders[*binder].binding.filter(|binding| self.block.contains(binding));
                sibling.is_some_and(|binding| {
                    tree.bindings[binding].clauses.iter().any(|it| self.needs(it.body))
                })
            }
            Expr::If(condition, ways) => {
                self.needs(*condition) || ways.iter().all(|&way| self.needs(way))
            }
            Expr::Case(subject, ways) => {
                self.needs(*subject) || ways.iter().all(|way| self.needs(way.body))
            }
            Expr::Guards(guards) => {
                for &(condition, result) in guards {
                    if self.needs(condition) {
                        return true;
                    } else if !self.needs(result) {
                        return false;
                    }
                }
                true
            }
            Expr::Binary(operator, [left, _])
                if tree.name_of(*operator).is_some_and(|it| it == "&&" || it == "||") =>
            {
                self.needs(*left)
            }
            _ => {
                let mut is_needed = false;
                tree.for_each_child(Part::Expr(expr), |child| {
                    is_needed = is_needed || child.as_expr().is_some_and(|child| self.needs(child));
                });
                is_needed
            }
        }
    }
}

impl Lowerer<'_> {
    fn always_needs(&self, expr: ExprId, variable: BinderId, block: &[BindingId]) -> bool {
        block.len() > EFFORT as usize
            || Search { tree: self.tree, variable, block, effort: EFFORT }.needs(expr)
    }

    /// A bit for each parameter of a function that no clause matches on, and that some way through
    /// one ignores.
    pub(super) fn optional_parameters(&self, rows: &[(Vec<PatternId>, ExprId)]) -> u32 {
        let is_optional = |&index: &usize| {
            let ignores = |(patterns, body): &(Vec<PatternId>, ExprId)| match self.tree.patterns
                [patterns[index]]
                .kind
            {
                Pattern::Var(binder) => !self.always_needs(*body, binder, &[]),
                _ => true,
            };
            rows.iter().all(|(patterns, _)| self.tree.always_matches(patterns[index]))
                && rows.iter().any(ignores)
        };
        (0..rows[0].0.len().min(32)).filter(is_optional).map(|index| 1 << index).sum()
    }

    /// The arguments of a call that its function does not always need.
    pub(super) fn eager_arguments(
        &self,
        function: Tag,
        arguments: &[Argument],
    ) -> Vec<(ExprId, Eager)> {
        let info = self.program.info(function);
        let eager = |(index, argument): (u32, &Argument)| match argument {
            Argument::Expr(expr) if info.optional >> index & 1 == 1 => {
                Some((*expr, Eager::Argument(info.name.clone())))
            }
            _ => None,
        };
        (0..32).zip(arguments).filter_map(eager).collect()
    }

    /// The values in a block that its body does not always need.
    pub(super) fn eager_bindings(&self, block: &[BindingId], body: ExprId) -> Vec<(ExprId, Eager)> {
        let has_guards = matches!(self.tree.exprs[body].kind, Expr::Guards(_));
        let eager = |&binding: &BindingId| {
            let binding = &self.tree.bindings[binding];
            let name = self.tree.binders[*binding.binders().first()?].name.clone();
            (binding.arity() == 0
                && !binding.binders().iter().any(|&binder| self.always_needs(body, binder, block)))
            .then(|| (binding.clauses[0].body, Eager::Binding(name, has_guards)))
        };
        block.iter().filter_map(eager).collect()
    }

    /// Lowers something with a note, for the places inside each of `eager`, of why they are
    /// evaluated.
    pub(super) fn noting<T>(
        &mut self,
        eager: Vec<(ExprId, Eager)>,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let before = self.current().eager.len();
        let tree = self.tree;
        self.current()
            .eager
            .extend(eager.into_iter().map(|(expr, why)| (tree.exprs[expr].span, why)));
        let lowered = lower(self);
        self.current().eager.truncate(before);
        lowered
    }
}
