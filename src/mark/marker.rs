//! The two ways in: marking a sheet, and writing its model answers.

use super::exercises;
use super::kernel::Fault;
use super::model::Blanks;
use super::reader::{Effort, Reader};
use super::sheet::{Exercise, Sheet};
use super::verdicts::{Findings, Marked, MarkedExercise, Verdict};
use crate::diagnostic::{Code, Diagnostic};
use crate::interpreter::Interpreter;
use crate::source::Source;

impl Interpreter {
    /// Marks a sheet, with the loaded definitions in scope. With the teacher's copy as `questions`,
    /// the exercises are that copy's, and one that the student changed or left out is unanswered.
    #[doc(hidden)]
    pub fn mark(&mut self, sheet: &Sheet, questions: Option<&Sheet>) -> Marked {
        let mut effort = Effort::default();
        let mut unmatched: Vec<&Exercise> = sheet.exercises.iter().collect();
        let mut exercises = Vec::new();
        let questions = questions.unwrap_or(sheet);
        for asked in &questions.exercises {
            let position = unmatched.iter().position(|own| own.asks_same_as(asked));
            exercises.push(match position.map(|position| unmatched.remove(position)) {
                Some(own) => {
                    let findings =
                        self.with_sheet_limits(|this| this.mark_exercise(asked, own, &mut effort));
                    let place = (sheet.source.clone(), own.span);
                    MarkedExercise::new(&asked.question, Some(own.line), place, findings)
                }
                None => {
                    let message = format!(
                        "{} does not have this question as it is written here",
                        sheet.source.name()
                    );
                    let findings = Findings::of_exercise(Fault::Incomplete(message));
                    let place = (questions.source.clone(), asked.span);
                    MarkedExercise::new(&asked.question, None, place, findings)
                }
            });
        }
        Marked { file: sheet.source.name().into(), exercises }
    }

    /// Marks the answer of one exercise against the question of another, which asks the same.
    fn mark_exercise(
        &mut self,
        asked: &Exercise,
        answered: &Exercise,
        effort: &mut Effort,
    ) -> Findings {
        let findings = Reader::new(self, asked, effort)
            .and_then(|mut reader| exercises::mark(&mut reader, &answered.answer));
        findings.unwrap_or_else(|fault| {
            let message = format!("this question cannot be marked: {}", fault.message());
            Findings::of_exercise(Fault::Unreadable(message))
        })
    }

    /// The sheet with a model answer under each question, in place of any that it has, and an error
    /// for each question that gets none.
    #[doc(hidden)]
    pub fn solve(&mut self, sheet: &Sheet, blanks: Blanks) -> (String, Vec<Diagnostic>) {
        let source = &sheet.source;
        let line_end = if source.text().contains("\r\n") { "\r\n" } else { "\n" };
        let mut lines: Vec<String> = source.text().lines().map(String::from).collect();
        let mut errors = Vec::new();
        let mut effort = Effort::default();
        // Going from the end keeps the line numbers of the earlier exercises right.
        for exercise in sheet.exercises.iter().rev() {
            match self.with_sheet_limits(|this| this.model_answer(exercise, blanks, &mut effort)) {
                Ok(answer) => {
                    let answer = answer.lines().skip(1).map(String::from);
                    lines.splice(exercise.line..exercise.last_line, answer);
                }
                Err(fault) => {
                    let message =
                        format!("this question gets no model answer: {}", fault.message());
                    errors.push(Diagnostic::new(Code::Unreadable, source, exercise.span, message));
                }
            }
        }
        errors.reverse();
        (lines.into_iter().map(|line| line + line_end).collect(), errors)
    }

    /// The first of the ways to write an answer that gets full marks when it is read back.
    fn model_answer(
        &mut self,
        exercise: &Exercise,
        blanks: Blanks,
        effort: &mut Effort,
    ) -> Result<String, Fault> {
        let question = &exercise.question;
        let mut reader = Reader::new(self, exercise, effort)?;
        let mut objection = String::new();
        for model in exercises::solve(&mut reader)? {
            let text = format!("{question}{}", model.write(question, Blanks::default()));
            let solved = Sheet::read(&Source::new("", text))
                .map_err(|error| Fault::Unreadable(error.message))?;
            let findings = exercises::mark(&mut reader, &solved.exercises[0].answer)?;
            if findings.verdict() == Verdict::Correct {
                return Ok(model.write(question, blanks));
            }
            let mut messages = findings.lines.into_iter().map(|line| line.message);
            objection = messages.find(|message| !message.is_empty()).unwrap_or_default();
        }
        Err(Fault::Unreadable(format!("the marker would not accept minhs's own ({objection})")))
    }
}
