//! Solves equations for a run: each at once, as Algorithm W does, or all those of a binding
//! together.

use super::recorder::{OpenLet, Recorder};
use super::setup::Setup;
use super::steps::{Action, Holder, Solution};
use crate::explain::unifier;
use crate::explain::written::WrittenSubstitution;
use crate::limits;
use crate::types::environment::Environment;
use crate::types::infer::{self, Equation};
use crate::types::store::Type;
use crate::types::unify::Clash;

// Algorithm W.
impl Recorder<'_, '_> {
    /// Records an equation, solves it, and records what came of that.
    pub fn solve_at_once(
        &mut self,
        env: &mut Environment,
        equation: Equation,
    ) -> Result<(), Clash> {
        let sides = (equation.needed, equation.found);
        if !self.is_recording() {
            return unifier::unify(&mut env.store, sides).map(drop);
        }
        self.state(env, equation);
        let Setup { tree, detail, .. } = self.setup;
        let current = self.open.last().map(|&(step, _)| &self.steps[step]);
        let stated_at = current
            .filter(|step| !step.is_trivial)
            .map_or(tree.span(equation.place), |step| step.span);
        if detail.history {
            self.origins.before_solving(&env.store, equation);
        }

        let outcome = unifier::unify(&mut env.store, sides);
        match &outcome {
            Ok(solved) => {
                self.origins.after_solving(&env.store, stated_at);
                let solution = self.solution(env, solved);
                self.add(env, Action::Solve(solution));
            }
            &Err(clash) if detail.history => {
                let origins = self.origins.of_clash(tree, &env.store, equation, stated_at, clash);
                self.fail(env, clash, origins);
            }
            &Err(clash) => self.fail(env, clash, Vec::new()),
        }
        outcome.map(drop)
    }

    /// Notes that some unknowns have just been solved.
    fn solution(&mut self, env: &Environment, solved: &[Type]) -> Solution {
        let detail = self.setup.detail;
        let unifier = WrittenSubstitution::with_changes(env, &mut self.printer, solved, |_| true);
        if solved.is_empty() {
            return Solution { unifier, so_far: None, changes: Vec::new() };
        }
        self.solved.extend(solved);
        self.last_context = None;
        let is_changed = |old| solved.iter().any(|&new| env.store.was_written_with(old, new));
        let so_far = detail.substitution_so_far.then(|| {
            WrittenSubstitution::with_changes(env, &mut self.printer, &self.solved, is_changed)
        });
        let changes = if detail.history { self.changed_types(env, solved) } else { Vec::new() };
        Solution { unifier, so_far, changes }
    }

    /// Writes again each type that contained one of the solved unknowns, and then their solutions.
    fn changed_types(&mut self, env: &Environment, solved: &[Type]) -> Vec<(Holder, String)> {
        let mut changed = self.changes.take_changed(solved);
        for &unknown in solved {
            changed.push((Holder::Unknown(self.printer.variable(env, unknown)), unknown));
        }
        let mut written = Vec::new();
        let mut bytes = 0;
        for (holder, type_) in changed {
            // The budget will refuse this much in any case.
            if bytes > limits::STEP_BYTES {
                break;
            }
            let text = self.printer.type_(env, type_);
            bytes += text.len();
            self.changes.watch(&env.store, holder.clone(), type_);
            written.push((holder, text));
        }
        written
    }
}

// Inference by constraints.
impl Recorder<'_, '_> {
    /// Records an equation, and keeps it for later.
    pub fn put_off(&mut self, env: &Environment, equation: Equation) {
        self.pending.push(equation);
        self.equations_stated += 1;
        if self.is_recording() {
            self.state(env, equation);
        }
    }

    /// Solves the equations of one binding and no others, so that each line of a derivation depends
    /// only on its own premises. The unifier includes what a `let` inside the binding has solved,
    /// since that `let`'s equations are among the binding's.
    pub fn solve_binding(
        &mut self,
        env: &mut Environment,
        start: OpenLet,
    ) -> Option<infer::Failure> {
        for equation in self.pending.split_off(start.pending_before) {
            match unifier::unify(&mut env.store, (equation.needed, equation.found)) {
                Ok(solved) => self.solved.extend(solved),
                Err(clash) => {
                    if self.is_recording() {
                        self.fail(env, clash, Vec::new());
                    }
                    return Some(infer::Failure { equation, clash });
                }
            }
        }
        if self.is_recording() && start.solved_before < self.solved.len() {
            self.last_context = None;
            let solved = &self.solved[start.solved_before..];
            let unifier = WrittenSubstitution::new(env, &mut self.printer, solved);
            self.add(env, Action::Solve(Solution { unifier, so_far: None, changes: Vec::new() }));
        }
        None
    }
}
