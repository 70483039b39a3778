//! What becomes of a set of programs when a user follows the reports.

use std::fmt;

use minhs::internal::{Models, check_with};
use minhs::{Interpreter, Source};
use serde::Deserialize;

use crate::examples::Example;

/// How many times the first fix of the first error is taken.
const ROUNDS: usize = 3;

// The parts of the output of `check --json` that are looked at.

#[derive(Deserialize)]
struct Report {
    diagnostics: Vec<Diagnostic>,
}

#[derive(Deserialize)]
struct Diagnostic {
    severity: String,
    span: Span,
    suspects: Vec<Span>,
    fixes: Vec<Fix>,
}

#[derive(Deserialize)]
struct Fix {
    certain: bool,
    edits: Vec<Edit>,
}

#[derive(Deserialize)]
struct Edit {
    span: Span,
    text: String,
}

#[derive(Deserialize)]
struct Span {
    start: usize,
    end: usize,
}

/// The programs that fixes made check.
#[derive(Default)]
struct Outcomes {
    /// Those that are then as their author meant.
    mended: usize,
    /// The others.
    misled: usize,
}

/// The counts for one set of programs.
#[derive(Default)]
pub struct Tally {
    programs: usize,
    /// Those whose first error blames the mistake.
    first: usize,
    /// Those whose first error blames it or has it as a runner-up.
    in_three: usize,
    by_any_fixes: Outcomes,
    by_certain_fixes: Outcomes,
}

impl Tally {
    /// Checks a program, and takes its fixes.
    pub fn add(&mut self, minhs: &mut Interpreter, models: &Models, example: &Example) {
        self.programs += 1;
        let mut text = example.wrong.clone();
        let mut are_all_certain = true;
        for round in 0..ROUNDS {
            let json = check_with(minhs, &Source::new("", &text), models).to_json();
            let report: Report = serde_json::from_str(&json).expect("a report is JSON");
            let Some(error) = report.diagnostics.iter().find(|it| it.severity == "error") else {
                break;
            };
            if round == 0 {
                let is_mistake = |span: &Span| example.is_mistake(span.start..span.end);
                self.first += usize::from(is_mistake(&error.span));
                self.in_three +=
                    usize::from(is_mistake(&error.span) || error.suspects.iter().any(is_mistake));
            }
            let Some(fix) = error.fixes.first() else { break };
            are_all_certain &= fix.certain;
            for Edit { span, text: new } in fix.edits.iter().rev() {
                text.replace_range(span.start..span.end, new);
            }
        }
        if let Some(is_mended) = example.is_mended_by(minhs, &text) {
            self.by_any_fixes.add(is_mended);
            if are_all_certain {
                self.by_certain_fixes.add(is_mended);
            }
        }
    }
}

impl Outcomes {
    fn add(&mut self, is_mended: bool) {
        *if is_mended { &mut self.mended } else { &mut self.misled } += 1;
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let percent = |part: usize, whole: usize| 100.0 * part as f32 / whole.max(1) as f32;
        let Tally { programs, first, in_three, .. } = *self;
        let [first, in_three] = [first, in_three].map(|count| percent(count, programs));
        write!(out, "{programs} programs; blamed first {first:.1}%, within three {in_three:.1}%")?;
        for (kind, outcomes) in [("first", &self.by_any_fixes), ("certain", &self.by_certain_fixes)]
        {
            let share = percent(outcomes.mended, programs);
            let trusted = percent(outcomes.mended, outcomes.mended + outcomes.misled);
            write!(
                out,
                "\n  {kind} fixes mend {share:.1}%, which is {trusted:.1}% of those made to check"
            )?;
        }
        Ok(())
    }
}
