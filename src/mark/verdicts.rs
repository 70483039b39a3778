//! What marking a sheet finds. These types are also the JSON of `minhs mark --json`.

use serde::Serialize;

use super::kernel::Fault;
use super::sheet::AnswerLine;
use crate::diagnostic::words::count;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Source, Span};

/// The verdict on a line or an exercise. A worse one is greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// It follows from its premises, or from the line before, as the student wrote them.
    Correct,
    /// It has a blank, lacks a premise, or stops early.
    Incomplete,
    /// It cannot be read, so nothing is known of whether it is right.
    Unreadable,
    /// It does not follow.
    Wrong,
}

/// A sheet that has been marked.
#[derive(Serialize)]
pub struct Marked {
    /// The name of the sheet.
    pub file: String,
    /// In the order of the questions.
    pub exercises: Vec<MarkedExercise>,
}

/// An exercise that has been marked.
#[derive(Serialize)]
pub struct MarkedExercise {
    /// The line of its question. There is none if the student left out one of the teacher's.
    pub line: Option<usize>,
    /// The question, with its command.
    pub question: String,
    /// The worst verdict on any part of it.
    pub verdict: Verdict,
    /// From 0 to 1: the share of its lines that are correct.
    pub score: f64,
    /// What is amiss that no line is to blame for, such as that there is no answer. It may be
    /// empty.
    pub message: String,
    /// The lines of its answer.
    pub lines: Vec<MarkedLine>,
    /// The verdict that goes with `message`.
    #[serde(skip)]
    own_verdict: Verdict,
    /// The sheet that has the question, and where in it.
    #[serde(skip)]
    place: (Source, Span),
}

/// A line of an answer that has been marked.
#[derive(Serialize)]
pub struct MarkedLine {
    /// Its number in the sheet, from 1.
    pub line: usize,
    /// The verdict.
    pub verdict: Verdict,
    /// Why it is not correct. This is empty if it is.
    pub message: String,
    #[serde(skip)]
    pub(super) span: Span,
    /// Whether it counts towards the score. One that only names a context does not, and nor does
    /// one that repeats another.
    #[serde(skip)]
    pub(super) is_scored: bool,
}

/// What marking the answer to one question finds.
#[derive(Default)]
pub struct Findings {
    /// A verdict for each line.
    pub lines: Vec<MarkedLine>,
    /// A fault that is no line's.
    pub fault: Option<Fault>,
}

fn verdict_and_message(fault: Option<Fault>) -> (Verdict, String) {
    match fault {
        None => (Verdict::Correct, String::new()),
        Some(Fault::Incomplete(message)) => (Verdict::Incomplete, message),
        Some(Fault::Unreadable(message)) => (Verdict::Unreadable, message),
        Some(Fault::Wrong(message)) => (Verdict::Wrong, message),
    }
}

impl MarkedLine {
    pub(super) fn new(line: &AnswerLine, outcome: Result<(), Fault>) -> MarkedLine {
        let (verdict, message) = verdict_and_message(outcome.err());
        MarkedLine { line: line.number, verdict, message, span: line.span, is_scored: true }
    }
}

impl Findings {
    /// Findings about the exercise as a whole, with no line marked.
    pub fn of_exercise(fault: Fault) -> Findings {
        Findings { lines: Vec::new(), fault: Some(fault) }
    }

    /// The worst verdict among them.
    pub fn verdict(&self) -> Verdict {
        let own = verdict_and_message(self.fault.clone()).0;
        self.lines.iter().map(|line| line.verdict).fold(own, Verdict::max)
    }

    /// The share of the lines that are correct. An answer that stops early lacks at least one.
    fn score(&self) -> f64 {
        if self.verdict() == Verdict::Correct {
            return 1.0;
        }
        let counts = |line: &&MarkedLine| line.is_scored || line.verdict != Verdict::Correct;
        let scored: Vec<&MarkedLine> = self.lines.iter().filter(counts).collect();
        let correct = scored.iter().filter(|line| line.verdict == Verdict::Correct).count();
        let total = scored.len() + usize::from(self.fault.is_some());
        // Rounding down keeps a long answer with one slip below full marks.
        (100 * correct / total) as f64 / 100.0
    }
}

impl MarkedExercise {
    pub(super) fn new(
        question: &str,
        line: Option<usize>,
        place: (Source, Span),
        findings: Findings,
    ) -> MarkedExercise {
        let (verdict, score) = (findings.verdict(), findings.score());
        let (own_verdict, message) = verdict_and_message(findings.fault);
        let question = question.into();
        MarkedExercise {
            line,
            question,
            verdict,
            score,
            message,
            lines: findings.lines,
            own_verdict,
            place,
        }
    }
}

impl Marked {
    /// Whether there is an exercise, and every one is correct.
    pub fn is_correct(&self) -> bool {
        !self.exercises.is_empty() && self.exercises.iter().all(|it| it.verdict == Verdict::Correct)
    }

    /// A diagnostic for each fault, in the order of the questions.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut diagnostics = Vec::new();
        for exercise in &self.exercises {
            let (source, question) = &exercise.place;
            let of_lines =
                exercise.lines.iter().map(|line| (line.verdict, line.span, &line.message));
            for (verdict, span, message) in
                of_lines.chain([(exercise.own_verdict, *question, &exercise.message)])
            {
                let code = match verdict {
                    Verdict::Correct => continue,
                    Verdict::Incomplete => Code::Incomplete,
                    Verdict::Unreadable => Code::Unreadable,
                    Verdict::Wrong => Code::Wrong,
                };
                diagnostics.push(Diagnostic::new(code, source, span, message));
            }
        }
        diagnostics
    }

    /// The count: "3 of 5 exercises correct (1 wrong, 1 incomplete)".
    pub fn summary(&self) -> String {
        if self.exercises.is_empty() {
            return "no exercises: one starts at the margin with :type, :unify, :derive or :step"
                .into();
        }
        let with = |verdict| self.exercises.iter().filter(|it| it.verdict == verdict).count();
        let faults = [
            (Verdict::Wrong, "wrong"),
            (Verdict::Unreadable, "unreadable"),
            (Verdict::Incomplete, "incomplete"),
        ];
        let others = faults.into_iter().filter(|&(verdict, _)| with(verdict) > 0);
        let others: Vec<String> =
            others.map(|(verdict, word)| format!("{} {word}", with(verdict))).collect();
        let total = count(self.exercises.len(), "exercise");
        let summary = format!("{} of {total} correct", with(Verdict::Correct));
        if others.is_empty() { summary } else { format!("{summary} ({})", others.join(", ")) }
    }
}
