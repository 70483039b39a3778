//! The method of a worksheet, which `constraints` shows: every sub-expression gets a type variable
//! and an equation, and the equations are solved one rule at a time.

use super::recorder::{Recorder, is_plain_pattern};
use super::steps::{Action, Entry, Subject};
use crate::explain::solver::{Solver, Solving};
use crate::syntax::print::Printer;
use crate::syntax::tree::Expr;
use crate::syntax::walk::Part;
use crate::types::environment::Environment;
use crate::types::infer::{self, Equation, Reason};
use crate::types::store::{Level, Type};

impl Recorder<'_, '_> {
    /// The variable that stands for the type of a part, to which its rule has just given `type_`.
    pub fn variable_for(
        &mut self,
        env: &mut Environment,
        part: Part,
        type_: Type,
        level: Level,
    ) -> Type {
        let tree = self.setup.tree;
        let is_unknown = env.store.is_unknown(type_);
        let is_bound_variable = part
            .as_expr()
            .is_some_and(|expr| matches!(tree.exprs[expr].kind, Expr::Var(_, Some(_))));
        if is_unknown && is_bound_variable {
            // Every use of `x` shares the variable that it got where it was bound.
            type_
        } else if is_unknown && self.unclaimed.contains(&type_) {
            // The rule has made a variable already, as App does for the result of a call.
            self.represent(env, type_);
            type_
        } else if is_plain_pattern(tree, part) {
            type_
        } else {
            self.new_variable_for(env, part, type_, level)
        }
    }

    /// Makes a variable for the current step, and an equation that says that it is `type_`.
    pub fn new_variable_for(
        &mut self,
        env: &mut Environment,
        place: Part,
        type_: Type,
        level: Level,
    ) -> Type {
        let variable = env.store.unknown(level);
        self.represent(env, variable);
        self.put_off(
            env,
            Equation { needed: variable, found: type_, place, reason: Reason::Context },
        );
        variable
    }

    fn represent(&mut self, env: &Environment, variable: Type) {
        self.unclaimed.remove(&variable);
        if self.is_recording() {
            let written = self.write(env, variable);
            self.add(env, Action::Represent(written));
        }
    }

    /// `f a b` is `(f a) b`, so the equation for its first argument belongs to a step for `f a`.
    pub fn put_off_for_worksheet(&mut self, env: &Environment, equation: Equation) {
        let is_partial = |call, count| {
            Printer::on_one_line(self.setup.tree, &(), 0).partial_call(call, count).is_some()
        };
        if let Reason::Argument(call, index) = equation.reason
            && let Some((_, result)) = env.store.as_function(equation.found)
            && self.is_recording()
            && is_partial(call, index + 1)
        {
            self.start_step(env, Subject::PartialCall(call, index + 1));
            self.represent(env, result);
            self.put_off(env, equation);
            self.end_step(env, result);
        } else {
            self.put_off(env, equation);
        }
    }

    /// Solves all the equations so far, and records each step.
    pub fn solve_by_rules(&mut self, env: &mut Environment) -> Option<infer::Failure> {
        let pending = std::mem::take(&mut self.pending);
        if self.has_failed {
            return None;
        }
        let first_number = self.equations_stated - pending.len() + 1;
        let sides = pending.iter().map(|equation| (equation.needed, equation.found));
        let solver = Solver {
            env,
            printer: &mut self.printer,
            budget: &mut self.budget,
            solved: &mut self.solved,
            are_listed: true,
        };
        let Solving { steps, failure } = solver.solve((first_number..).zip(sides));

        // The solver has counted its own steps, so they are kept even if it spent the budget.
        let entry = Entry { action: Action::SolveByRules(steps), context: self.context(env) };
        let current = self.open.last().map(|&(step, _)| step);
        current.map_or(&mut self.top, |step| &mut self.steps[step].entries).push(entry);

        let (number, clash) = failure?;
        self.has_failed = true;
        Some(infer::Failure { equation: pending[number - first_number], clash })
    }
}
