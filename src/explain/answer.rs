//! `unify --answer`: whether a substitution is a unifier, and whether it is a most general one.

use serde::Serialize;

use super::substitutions::{Substitution, without_errors};
use super::unifier::{self, Sides};
use super::viewer::{Outcome, Shown, Verdict, Viewer};
use super::written::{WrittenSubstitution, why_not};
use crate::syntax::notation::Question;
use crate::types::print::TypePrinter;
use crate::types::store::{GENERIC, OUTERMOST, Type};
use crate::types::{NewVariable, TypeReader};

#[derive(Serialize)]
struct Json {
    correct: bool,
}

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

/// Whether an answer is right, and the sentences that say so.
enum Finding {
    Correct(String),
    Incorrect(String),
}

impl Viewer<'_> {
    /// The verdict on a substitution that is offered as the unifier of some equations.
    pub fn check_unifier(&mut self, question: &Question, answer: &Question) -> Outcome {
        let mut exercise = self.exercise(question, answer)?;
        let finding = match (self.unsolved(&mut exercise), exercise.solution.clone()) {
            (None, Ok(solution)) => self.generality(&mut exercise, &solution),
            (Some(reason), Ok(_)) => Finding::Incorrect(format!("not a unifier: {reason}")),
            (reason, Err(why)) => {
                let reason = reason.unwrap_or_default();
                Finding::Incorrect(format!(
                    "not a unifier: {reason}\nthese equations have none: {why}"
                ))
            }
        };
        Ok(self.announce(finding))
    }

    /// The verdict on the answer that some equations have no unifier.
    pub fn check_no_unifier(&mut self, question: &Question) -> Outcome {
        let mut exercise = self.exercise(question, question)?;
        let finding = match &exercise.solution {
            Err(why) => Finding::Correct(format!("correct: there is no unifier: {why}")),
            Ok(solution) => {
                let mgu = self.mgu(&mut exercise.printer, solution);
                Finding::Incorrect(format!(
                    "wrong: there is a unifier\nthe most general is `{mgu}`"
                ))
            }
        };
        Ok(self.announce(finding))
    }

    fn announce(&self, finding: Finding) -> Shown {
        let (verdict, text) = match finding {
            Finding::Correct(text) => (Verdict::Correct, text),
            Finding::Incorrect(text) => (Verdict::Incorrect, text),
        };
        Shown { output: self.say(text, Json { correct: verdict == Verdict::Correct }), verdict }
    }

    /// The most general unifier, from what it makes of each variable.
    fn mgu(&self, printer: &mut TypePrinter, solution: &[Type]) -> String {
        let mut solved = solution.to_vec();
        solved.retain(|&unknown| self.env.store.resolve(unknown) != unknown);
        WrittenSubstitution::new(self.env, printer, &solved).line().plain()
    }

    fn exercise(&mut self, question: &Question, answer: &Question) -> Outcome<Exercise> {
        self.env.store.allow_for(&question.tree);
        let mut reader = TypeReader::new(&question.tree, self.scope, GENERIC, NewVariable::Rigid);
        let equations = self.pairs(&mut reader, &question.equations);
        without_errors(&mut reader)?;
        let sides: Vec<Type> = equations.iter().flat_map(|&(left, right)| [left, right]).collect();
        let all = self.env.store.tuple(&sides);
        let variables = self.env.store.variables(all);

        let mut answer_reader =
            TypeReader::new(&answer.tree, self.scope, GENERIC, NewVariable::Rigid);
        answer_reader.known = reader.known;
        let answer = self.compose(&mut answer_reader, answer, true)?;

        // The equations are solved in a copy, with an unknown of the same name for each variable.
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
        let solution = match solved {
            Ok(()) => Ok(unknowns),
            Err(clash) => Err(why_not(self.env, &mut printer, clash).plain()),
        };
        Ok(Exercise { equations, variables, answer, solution, printer })
    }

    /// The first equation whose sides the answer leaves different, in words.
    fn unsolved(&mut self, exercise: &mut Exercise) -> Option<String> {
        let Exercise { equations, answer, printer, .. } = exercise;
        let store = &mut self.env.store;
        let (before, once) = equations.iter().find_map(|&(left, right)| {
            let once = [left, right].map(|side| answer.apply(store, side));
            store.unifiable(once[0], once[1]).is_err().then_some(([left, right], once))
        })?;
        let twice = once.map(|side| answer.apply(store, side));
        let works_if_repeated = store.unifiable(twice[0], twice[1]).is_ok();

        let [before, after] =
            [before, once].map(|sides| sides.map(|side| printer.type_(self.env, side)).join(" ~ "));
        let mut effect = if before == after {
            format!("it leaves `{before}` as it is, with different sides")
        } else {
            format!("it turns `{before}` into `{after}`, whose sides differ")
        };
        if works_if_repeated {
            effect += "\na substitution acts once, on all its variables at the same time, so apply \
                       its later entries to its earlier ones";
        }
        Some(effect)
    }

    /// The verdict on a unifier. It is most general if it only renames the variables that the most
    /// general unifier leaves open.
    fn generality(&mut self, exercise: &mut Exercise, solution: &[Type]) -> Finding {
        let Exercise { variables, answer, printer, .. } = exercise;
        let mgu = self.mgu(printer, solution);
        let store = &mut self.env.store;
        let all = store.tuple(solution);
        let unsolved = store.variables(all);
        let open = variables.iter().zip(solution).filter(|(_, unknown)| unsolved.contains(unknown));
        let open: Vec<Type> = open.map(|(variable, _)| *variable).collect();
        let images: Vec<Type> =
            open.iter().map(|&variable| answer.apply(store, variable)).collect();

        let decided = images.iter().position(|&image| store.head(image).is_some());
        let merged = (0..images.len()).find_map(|later| {
            Some((images[..later].iter().position(|&it| it == images[later])?, later))
        });
        let stranger = answer.variables.iter().find(|variable| !variables.contains(variable));
        let mut name = |type_| format!("`{}`", printer.type_(self.env, type_));
        let fault = if let Some(index) = decided {
            let (variable, image) = (name(open[index]), name(images[index]));
            format!("it makes {variable} into {image}, which the equations do not ask for")
        } else if let Some((first, second)) = merged {
            let (first, second) = (name(open[first]), name(open[second]));
            format!("it makes {first} and {second} the same, which the equations do not ask for")
        } else if let Some(&stranger) = stranger {
            format!("it replaces {}, which the equations do not mention", name(stranger))
        } else if open == images {
            let praise = "it makes both sides of every equation the same, and decides nothing more";
            return Finding::Correct(format!("correct: {praise}"));
        } else {
            let praise =
                format!("it is the most general unifier `{mgu}`, with its variables renamed");
            return Finding::Correct(format!("correct: {praise}"));
        };
        Finding::Incorrect(format!(
            "a unifier, but not the most general: {fault}\nthe most general is `{mgu}`"
        ))
    }
}
