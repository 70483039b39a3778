//! `unify`: the steps that solve `T1 ~ T2, T3 ~ T4`.

use serde::Serialize;

use super::budget::{Budget, Listed, listed};
use super::solver::{self, Solver, SolverStep, Solving};
use super::substitutions::without_errors;
use super::viewer::{Outcome, Shown, Verdict, Viewer};
use super::written::WrittenSubstitution;
use crate::render::page::{Line, Page};
use crate::syntax::notation::Question;
use crate::types::store::OUTERMOST;
use crate::types::{NewVariable, TypeReader};

#[derive(Serialize)]
struct Json {
    /// The most general unifier, if there is one.
    mgu: Option<WrittenSubstitution>,
    steps: Vec<Listed<SolverStep>>,
}

impl Viewer<'_> {
    /// The steps that unify the equations of a question, and their most general unifier.
    pub fn unify(&mut self, Question { tree, equations, .. }: &Question) -> Outcome {
        self.env.store.allow_for(tree);
        let mut reader = TypeReader::new(tree, self.scope, OUTERMOST, NewVariable::NamedUnknown);
        let equations = self.pairs(&mut reader, equations);
        without_errors(&mut reader)?;
        let mut printer = self.printer();
        for (name, variable) in reader.known {
            printer.set_name(variable, name);
        }

        let mut budget = Budget::default();
        let mut solved = Vec::new();
        let solver = Solver {
            env: self.env,
            printer: &mut printer,
            budget: &mut budget,
            solved: &mut solved,
            are_listed: false,
        };
        let Solving { steps, failure } = solver.solve((1..).zip(equations));
        let mut mgu = None;
        if failure.is_none() {
            self.within_limit(&tree.source, &solved)?;
            printer.width = None;
            mgu = Some(WrittenSubstitution::new(self.env, &mut printer, &solved));
        }

        let (verdict, conclusion) = match &mgu {
            Some(mgu) => (Verdict::Unifiable, Line::default().words("mgu: ").then(mgu.line())),
            None => (Verdict::NotUnifiable, Line::default().words("no unifier")),
        };
        let rows = steps.iter().flat_map(SolverStep::rows).collect();
        let table = solver::table("", rows, budget.is_spent());
        let page = Page { tables: vec![table], conclusion: vec![conclusion] };
        let json = Json { mgu, steps: listed(steps, budget.is_spent()) };
        Ok(Shown { output: page.present(self.style, json), verdict })
    }
}
