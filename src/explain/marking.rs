//! `unify --answer`: whether a substitution is a unifier, and whether it is a most general one.

use serde_json::json;

use super::equations::{Substitution, without_errors};
use super::solver::why_not;
use super::unifier::{self, Sides};
use super::{Shown, Viewer};
use crate::diagnostic::Diagnostic;
use crate::syntax::notation::Question;
use crate::types::print::TypePrinter;
use crate::types::store::{GENERIC, OUTERMOST, Type};
use crate::types::{NewVariable, TypeReader};

/// Equations, an answer to them, and what they really come to.
struct Exercise {
    equations: Vec<Sides>,
    /// Their variables, in order.
    variables: Vec<Type>,
    answer: Substitution,
    /// What the most general unifier makes of each variable, or why there is none.
    solution: Result<Vec<Type>, String>,
    printer: TypePrinter,
}

impl Viewer<'_> {
    /// The verdict on an answer to some equations, and whether it is right.
    pub fn mark(&mut self, question: &Question, answer: &Question) -> Shown {
        let mut exercise = self.exercise(question, answer)?;
        let (text, is_correct) = match (self.unsolved(&mut exercise), exercise.solution.clone()) {
            (Some(reason), Ok(_)) => (format!("not a unifier: {reason}\n"), false),
            (reason, Err(why)) => (
                format!(
                    "not a unifier: {}\nthese equations have none: {why}\n",
                    reason.unwrap_or_default()
                ),
                false,
            ),
            (None, Ok(solution)) => self.generality(&mut exercise, &solution),
        };
        Ok((self.verdict(text, json!({"correct": is_correct})), is_correct))
    }

    /// The same for the answer that there is no unifier.
    pub fn mark_denial(&mut self, question: &Question) -> Shown {
        let mut exercise = self.exercise(question, question)?;
        let text = match &exercise.solution {
            Err(why) => format!("correct: there is no unifier: {why}\n"),
            Ok(solution) => format!(
                "wrong: there is a unifier\nthe most general is `{}`\n",
                self.mgu(&mut exercise.printer, solution)
            ),
        };
        let is_correct = exercise.solution.is_err();
        Ok((self.verdict(text, json!({"correct": is_correct})), is_correct))
    }

    /// The most general unifier, from what it makes of each variable.
    fn mgu(&self, printer: &mut TypePrinter, solution: &[Type]) -> String {
        let solved = solution.iter().filter(|&&unknown| self.env.store.resolve(unknown) != unknown);
        self.entries(printer, solved.map(|&unknown| (unknown, unknown)))
    }

    fn exercise(
        &mut self,
        question: &Question,
        answer: &Question,
    ) -> Result<Exercise, Vec<Diagnostic>> {
        self.env.store.allow_for(&question.tree);
        let mut reader = TypeReader::new(&question.tree, self.scope, GENERIC, NewVariable::Rigid);
        let equations = self.pairs(&mut reader, &question.equations);
        without_errors(&mut reader)?;
        let all = self
            .env
            .store
            .tuple(&equations.iter().flat_map(|&(left, right)| [left, right]).collect::<Vec<_>>());
        let variables = self.env.store.variables(all);
        let mut answer_reader =
            TypeReader::new(&answer.tree, self.scope, GENERIC, NewVariable::Rigid);
        answer_reader.known = reader.known;
        let answer = self.compose(&mut answer_reader, answer, true)?;

        // The equations are solved in a copy, whose unknowns are written as the variables that they stand for.
        let mut printer = self.printer();
        let unknowns: Vec<Type> =
            variables.iter().map(|_| self.env.store.unknown(OUTERMOST)).collect();
        for (&variable, &unknown) in variables.iter().zip(&unknowns) {
            let name = printer.variable(self.env, variable);
            printer.set_name(unknown, name);
        }
        let solved = equations.iter().try_for_each(|&(left, right)| {
            let [left, right] =
                [left, right].map(|side| self.env.store.substitute(side, &variables, &unknowns));
            unifier::unify(&mut self.env.store, (left, right)).map(drop)
        });
        self.within_limit(&question.tree.source, &unknowns)?;
        let solution = solved
            .map(|()| unknowns)
            .map_err(|clash| why_not(self.env, &mut printer, clash).plain());
        Ok(Exercise { equations, variables, answer, solution, printer })
    }

    /// The first equation whose sides the answer leaves different, in words.
    fn unsolved(
        &mut self,
        Exercise { equations, answer, printer, .. }: &mut Exercise,
    ) -> Option<String> {
        let apply = |this: &mut Self, sides: [Type; 2]| {
            sides.map(|side| this.env.store.substitute(side, &answer.variables, &answer.types))
        };
        let differ = |this: &mut Self, [left, right]: [Type; 2]| {
            this.env.store.unifiable(left, right).is_err()
        };
        let (before, after) = equations.iter().find_map(|&(left, right)| {
            let after = apply(self, [left, right]);
            differ(self, after).then_some(([left, right], after))
        })?;
        let twice = apply(self, after);
        let hint = if differ(self, twice) {
            ""
        } else {
            "\na substitution acts once, on all its variables at the same time, so apply its later entries to its earlier ones"
        };
        let [before, after] = [before, after]
            .map(|sides| sides.map(|side| printer.type_(self.env, side)).join(" ~ "));
        let effect = if before == after {
            format!("it leaves `{before}` as it is, with different sides")
        } else {
            format!("it turns `{before}` into `{after}`, whose sides differ")
        };
        Some(effect + hint)
    }

    /// The verdict on a unifier. It is most general if it is the one that was found, with its variables renamed.
    fn generality(
        &mut self,
        Exercise { variables, answer, printer, .. }: &mut Exercise,
        solution: &[Type],
    ) -> (String, bool) {
        let (mgu, all) = (self.mgu(printer, solution), self.env.store.tuple(solution));
        let left_open = self.env.store.variables(all);

        // What the answer makes of the variables that the most general unifier leaves open.
        let store = &mut self.env.store;
        let open: Vec<Type> = variables
            .iter()
            .zip(solution)
            .filter(|(_, unknown)| left_open.contains(unknown))
            .map(|(variable, _)| *variable)
            .collect();
        let images: Vec<Type> = open
            .iter()
            .map(|&variable| store.substitute(variable, &answer.variables, &answer.types))
            .collect();
        let decided = images.iter().position(|&image| store.head(image).is_some());
        let merged = (0..images.len()).find_map(|later| {
            Some((images[..later].iter().position(|&it| it == images[later])?, later))
        });
        let stranger = answer.variables.iter().find(|variable| !variables.contains(variable));
        let mut name = |type_| format!("`{}`", printer.type_(self.env, type_));
        let fault = match (decided, merged, stranger) {
            (Some(index), ..) => format!(
                "it makes {} into {}, which the equations do not ask for",
                name(open[index]),
                name(images[index])
            ),
            (_, Some((first, second)), _) => format!(
                "it makes {} and {} the same, which the equations do not ask for",
                name(open[first]),
                name(open[second])
            ),
            (.., Some(&stranger)) => {
                format!("it replaces {}, which the equations do not mention", name(stranger))
            }
            _ if open == images => {
                return (
                    "correct: it makes both sides of every equation the same, and decides nothing more\n".into(),
                    true,
                );
            }
            _ => {
                return (
                    format!(
                        "correct: it is the most general unifier `{mgu}`, with its variables renamed\n"
                    ),
                    true,
                );
            }
        };
        (
            format!("a unifier, but not the most general: {fault}\nthe most general is `{mgu}`\n"),
            false,
        )
    }
}
