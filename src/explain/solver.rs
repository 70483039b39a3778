//! Solves a list of equations one rule at a time, and keeps a row for each step. `unify` and
//! `constraints` show the rows.

use std::collections::VecDeque;

use serde::Serialize;

use super::budget::Budget;
use super::unifier::{self, Sides, Step};
use super::written::{WrittenEquation, WrittenSubstitution, why_not};
use crate::render::page::{Face, Line, Row, Table};
use crate::types::environment::Environment;
use crate::types::print::TypePrinter;
use crate::types::store::Type;
use crate::types::unify::Clash;

/// A substitution with more entries than this shows only those that a step changes.
pub const ENTRIES_SHOWN: usize = 5;
/// How far back to look for entries that a step changes.
pub const ENTRIES_SEARCHED: usize = 200;
/// The most equations that a row lists as left to solve.
const PENDING_SHOWN: usize = 12;

/// The use of one rule on one equation.
#[derive(Clone, Serialize)]
pub struct SolverStep {
    /// The number of the equation, if it is one of those given and not a part of one.
    equation: Option<usize>,
    #[serde(flatten)]
    sides: WrittenEquation,
    /// For Eliminate: the entries of the substitution that are new or have changed.
    #[serde(skip_serializing_if = "Option::is_none")]
    changed: Option<WrittenSubstitution>,
    rule: &'static str,
    /// For Eliminate: the substitution so far, or its end.
    #[serde(skip)]
    solved: Line,
    #[serde(flatten)]
    after: After,
}

/// How things stand after a step.
#[derive(Clone, Serialize)]
#[serde(untagged)]
enum After {
    Continues {
        /// The first few of the equations that are left.
        pending: Vec<WrittenEquation>,
        /// How many are left.
        remaining: usize,
        #[serde(skip)]
        summary: Line,
    },
    Fails {
        #[serde(skip)]
        reason: Line,
    },
}

impl SolverStep {
    /// Its row of the table. A step that fails has a second row, which says why.
    pub fn rows(&self) -> Vec<Row> {
        let row = |to_solve| {
            let number = self.equation.map_or(String::new(), |number| format!("({number})"));
            Row::of([
                Line::default().words(number),
                Line::default().rule(self.rule),
                self.sides.line(Face::Type),
                self.solved.clone(),
                to_solve,
            ])
        };
        match &self.after {
            After::Continues { summary, .. } => vec![row(summary.clone())],
            After::Fails { reason } => {
                let reason = Row::of([Line::default().words("✗ ").then(reason.clone())]);
                [row(Line::default()), reason].map(|row| Row { fails: true, ..row }).into()
            }
        }
    }

    fn bytes(&self) -> usize {
        let (After::Continues { summary: line, .. } | After::Fails { reason: line }) = &self.after;
        self.sides.bytes() + self.solved.width() + line.width()
    }
}

/// A table for the rows of some steps.
pub fn table(title: &'static str, rows: Vec<Row>, is_cut: bool) -> Table {
    let headings = &["", "rule", "equation", "solved", "to solve"];
    Table { title, headings, list_columns: 2, is_cut, ..Table::of(rows) }
}

/// Solves equations, and records each step.
pub struct Solver<'a> {
    /// The types.
    pub env: &'a mut Environment,
    /// Writes the types of each step.
    pub printer: &'a mut TypePrinter,
    /// Once this is spent, equations are still solved but no steps are recorded.
    pub budget: &'a mut Budget,
    /// The unknowns that have been eliminated, in order.
    pub solved: &'a mut Vec<Type>,
    /// Whether the given equations are listed elsewhere, so that a row can refer to them by number.
    pub are_listed: bool,
}

/// What solving some equations came to.
pub struct Solving {
    /// The steps that were recorded.
    pub steps: Vec<SolverStep>,
    /// If there is no unifier: the number of the given equation that has none, and why.
    pub failure: Option<(usize, Clash)>,
}

/// The equations that are left, each with its number if it is one of those given.
type Pending = VecDeque<(Option<usize>, Sides)>;

impl Solver<'_> {
    /// Solves numbered equations in order.
    pub fn solve(mut self, equations: impl IntoIterator<Item = (usize, Sides)>) -> Solving {
        let mut pending: Pending =
            equations.into_iter().map(|(number, sides)| (Some(number), sides)).collect();
        let mut steps = Vec::new();
        let mut current = 0;
        while let Some((number, sides)) = pending.pop_front()
            && !self.env.store.is_exhausted()
        {
            current = number.unwrap_or(current);
            let clash = if self.budget.is_spent() {
                let outcome = unifier::unify(&mut self.env.store, sides);
                outcome.map(|solved| self.solved.extend(solved)).err()
            } else {
                let (step, clash) = self.step(number, sides, &mut pending);
                self.budget.count_step();
                if self.budget.admits(step.bytes()) {
                    steps.push(step);
                }
                clash
            };
            if let Some(clash) = clash {
                return Solving { steps, failure: Some((current, clash)) };
            }
        }
        Solving { steps, failure: None }
    }

    /// Takes one step, and puts the equations that it makes at the front of `pending`.
    fn step(
        &mut self,
        equation: Option<usize>,
        sides: Sides,
        pending: &mut Pending,
    ) -> (SolverStep, Option<Clash>) {
        let written = WrittenEquation::new(self.env, self.printer, sides);
        let step = Step::take(&mut self.env.store, sides);
        let rule = step.rule();
        let (changed, solved) = match step {
            Step::Eliminate(unknown) => Some(self.eliminated(unknown)).unzip(),
            _ => (None, None),
        };
        let (after, clash) = match step.replacements(sides) {
            Ok(new) => {
                for &sides in new.iter().rev() {
                    pending.push_front((None, sides));
                }
                (self.left_to_solve(pending, new.len()), None)
            }
            Err(clash) => {
                (After::Fails { reason: why_not(self.env, self.printer, clash) }, Some(clash))
            }
        };
        let solved = solved.unwrap_or_default();
        (SolverStep { equation, sides: written, changed, rule, solved, after }, clash)
    }

    /// Writes the pending equations, of which the first `new` have just been made.
    fn left_to_solve(&mut self, pending: &Pending, new: usize) -> After {
        let unnumbered =
            pending.iter().take(PENDING_SHOWN).take_while(|(number, _)| number.is_none()).count();
        let most_numbered = if self.are_listed { 2 } else { PENDING_SHOWN };
        let shown =
            if pending.len() - unnumbered <= most_numbered { pending.len() } else { unnumbered };
        let written: Vec<WrittenEquation> = pending
            .iter()
            .take(PENDING_SHOWN.max(shown))
            .map(|&(_, sides)| WrittenEquation::new(self.env, self.printer, sides))
            .collect();

        let face = |index| if index < new { Face::Changed } else { Face::Type };
        let mut lines: Vec<Line> =
            (0..shown).map(|index| written[index].line(face(index))).collect();
        if let Some(ends) = pending.get(shown).zip(pending.back()) {
            lines.push(Line::default().words(match ends {
                ((Some(first), _), (Some(last), _)) => format!("({first}) to ({last})"),
                _ => format!("and {} more", pending.len() - shown),
            }));
        }
        After::Continues { pending: written, remaining: pending.len(), summary: Line::list(lines) }
    }

    /// Notes that an unknown has been eliminated. Returns the entries of the substitution that this
    /// changes, and the substitution as its row shows it.
    fn eliminated(&mut self, newest: Type) -> (WrittenSubstitution, Line) {
        self.solved.push(newest);
        let env = &*self.env;
        let is_changed = |unknown| env.store.was_written_with(unknown, newest);
        let recent = &self.solved[self.solved.len().saturating_sub(ENTRIES_SEARCHED)..];
        let changed: Vec<Type> = recent.iter().copied().filter(|&it| is_changed(it)).collect();

        let mut write =
            |solved| WrittenSubstitution::with_changes(env, self.printer, solved, is_changed);
        let all_changed = write(&changed);
        let line = if self.solved.len() <= ENTRIES_SHOWN {
            write(self.solved).line()
        } else {
            write(&changed[changed.len().saturating_sub(ENTRIES_SHOWN)..]).line_after("[…, ")
        };
        (all_changed, line)
    }
}
