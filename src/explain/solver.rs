//! The table of a unification's steps, as `unify` and `constraints` show it.

use std::collections::VecDeque;

use serde_json::{Value, json};

use super::unifier::{self, Sides, Step};
use crate::render::page::{Face, Line, Row, Table};
use crate::types::environment::Environment;
use crate::types::print::TypePrinter;
use crate::types::store::Type;
use crate::types::unify::Clash;

/// A substitution with more entries than this shows only those that a step changes.
const ENTRIES_SHOWN: usize = 5;
/// How far back to look for entries that a step changes.
const ENTRIES_SEARCHED: usize = 200;
/// The most equations that a row lists as left to solve.
const PENDING_SHOWN: usize = 12;

/// `[a := Int, b := Bool]`, with the changed entries marked, and the same for JSON.
pub fn substitution(
    env: &Environment,
    printer: &mut TypePrinter,
    solved: &[Type],
    is_changed: impl Fn(Type) -> bool,
) -> (Line, Value) {
    let entry = |&unknown: &Type| {
        let (name, type_) = (printer.variable(env, unknown), printer.type_(env, unknown));
        let face = if is_changed(unknown) { Face::Changed } else { Face::Type };
        (
            Line::default().add(face, format!("{name} := {type_}")),
            json!({"variable": name.as_str(), "type": type_}),
        )
    };
    let (lines, entries): (Vec<_>, Vec<_>) = solved.iter().map(entry).unzip();
    (Line::default().type_("[").then(Line::list(lines)).type_("]"), entries.into())
}

/// `a ~ Int`, and its sides for JSON.
pub fn equation(
    env: &Environment,
    printer: &mut TypePrinter,
    (left, right): Sides,
    face: Face,
) -> (Line, Value) {
    let [left, right] = [left, right].map(|side| printer.type_(env, side));
    (Line::default().add(face, format!("{left} ~ {right}")), json!({"left": left, "right": right}))
}

/// Why there is no unifier.
pub fn why_not(env: &Environment, printer: &mut TypePrinter, clash: Clash) -> Line {
    let mut text = |type_| Line::default().type_(printer.type_(env, type_));
    match clash {
        Clash::Different(left, right) | Clash::Different(right, left)
            if env.store.head(left).is_none() =>
        {
            text(left).words(" stands for every type, so it cannot be made ").then(text(right))
        }
        Clash::Different(left, right) => text(left).words(" is not ").then(text(right)),
        Clash::Infinite(unknown, whole) => text(unknown)
            .words(" occurs in ")
            .then(text(whole))
            .words(", so the type would be infinite"),
        Clash::Escape(rigid) => text(rigid).words(" would escape from its signature"),
    }
}

/// Solves equations, and records a row for each step.
pub struct Solver {
    /// The steps so far.
    pub table: Table,
    /// The unknowns eliminated so far, in order.
    pub solved: Vec<Type>,
    /// How many of the numbered equations that are still to come a row writes out. More are given by number.
    lookahead: usize,
    /// The equations left, each with its number if it is one of those given.
    pending: VecDeque<(Option<usize>, Sides)>,
}

impl Solver {
    /// A solver for equations that nothing else lists.
    pub fn alone() -> Solver {
        Solver { lookahead: PENDING_SHOWN, ..Solver::under("") }
    }

    /// A solver under a title, for equations that are listed above it.
    pub fn under(title: &'static str) -> Solver {
        let mut table = Table::new("steps", title, &["", "rule", "equation", "solved", "to solve"]);
        table.lists = 2;
        Solver { table, solved: Vec::new(), lookahead: 2, pending: VecDeque::new() }
    }

    /// Solves numbered equations in order. It fails with the number of the one that it had got to.
    pub fn solve(
        &mut self,
        env: &mut Environment,
        printer: &mut TypePrinter,
        equations: impl IntoIterator<Item = (usize, Sides)>,
    ) -> Result<(), (usize, Clash)> {
        self.pending = equations.into_iter().map(|(number, sides)| (Some(number), sides)).collect();
        let mut current = 0;
        while let Some((number, sides)) =
            self.pending.pop_front().filter(|_| !env.store.is_exhausted())
        {
            current = number.unwrap_or(current);
            let outcome = match self.table.has_room() {
                true => self.step(env, printer, number, sides),
                false => {
                    unifier::unify(&mut env.store, sides).map(|solved| self.solved.extend(solved))
                }
            };
            outcome.map_err(|clash| (current, clash))?;
        }
        Ok(())
    }

    fn step(
        &mut self,
        env: &mut Environment,
        printer: &mut TypePrinter,
        number: Option<usize>,
        sides: Sides,
    ) -> Result<(), Clash> {
        let (text, written) = equation(env, printer, sides, Face::Type);
        let mut facts =
            json!({"equation": number, "left": written["left"], "right": written["right"]});
        let step = Step::take(&mut env.store, sides);
        let (rule, label) =
            (step.rule(), number.map_or(String::new(), |number| format!("({number})")));
        let so_far = if let Step::Eliminate(unknown) = step {
            self.eliminated(env, printer, unknown, &mut facts)
        } else {
            Line::default()
        };
        facts["rule"] = rule.into();
        let row = |left, facts| {
            Row::new(
                [Line::default().words(label), Line::default().rule(rule), text, so_far, left],
                facts,
            )
        };
        match step.replacements(sides) {
            Ok(new) => {
                new.iter().rev().for_each(|&sides| self.pending.push_front((None, sides)));
                let left = self.left_to_solve(env, printer, new.len(), &mut facts);
                self.table.rows.push(row(left, facts));
                Ok(())
            }
            Err(clash) => {
                let reason = Row::new(
                    [Line::default().words("✗ ").then(why_not(env, printer, clash))],
                    Value::Null,
                );
                self.table.rows.extend(
                    [row(Line::default(), facts), reason].map(|row| Row { fails: true, ..row }),
                );
                Err(clash)
            }
        }
    }

    /// The pending equations, of which the first `new` have just been made.
    fn left_to_solve(
        &self,
        env: &Environment,
        printer: &mut TypePrinter,
        new: usize,
        facts: &mut Value,
    ) -> Line {
        let parts = self
            .pending
            .iter()
            .take(PENDING_SHOWN)
            .take_while(|(number, _)| number.is_none())
            .count();
        let shown =
            if self.pending.len() - parts <= self.lookahead { self.pending.len() } else { parts };
        let written = self.pending.iter().take(PENDING_SHOWN.max(shown)).enumerate();
        let (mut lines, entries): (Vec<_>, Vec<_>) = written
            .map(|(index, &(_, sides))| {
                equation(env, printer, sides, if index < new { Face::Changed } else { Face::Type })
            })
            .unzip();
        (facts["pending"], facts["remaining"]) = (entries.into(), self.pending.len().into());
        lines.truncate(shown);
        lines.extend(self.pending.get(shown).zip(self.pending.back()).map(|ends| match ends {
            ((Some(first), _), (Some(last), _)) => {
                Line::default().words(format!("({first}) to ({last})"))
            }
            _ => Line::default().words(format!("and {} more", self.pending.len() - shown)),
        }));
        Line::list(lines)
    }

    /// Adds a row with the whole substitution, unless the last row has shown it.
    pub fn sum_up(&mut self, env: &Environment, printer: &mut TypePrinter) {
        if (ENTRIES_SHOWN + 1..=ENTRIES_SEARCHED).contains(&self.solved.len()) {
            let line = Line::default()
                .words("in all: ")
                .then(substitution(env, printer, &self.solved, |_| false).0);
            self.table.rows.push(Row::new([line], Value::Null));
        }
    }

    /// The substitution so far, after `newest` has been eliminated.
    fn eliminated(
        &mut self,
        env: &Environment,
        printer: &mut TypePrinter,
        newest: Type,
        facts: &mut Value,
    ) -> Line {
        self.solved.push(newest);
        let is_changed = |unknown| env.store.was_written_with(unknown, newest);
        let recent = &self.solved[self.solved.len().saturating_sub(ENTRIES_SEARCHED)..];
        let changed: Vec<Type> =
            recent.iter().copied().filter(|&unknown| is_changed(unknown)).collect();
        facts["changed"] = substitution(env, printer, &changed, is_changed).1;
        let shown = if self.solved.len() <= ENTRIES_SHOWN {
            &self.solved
        } else {
            &changed[changed.len().saturating_sub(ENTRIES_SHOWN)..]
        };
        let (mut line, _) = substitution(env, printer, shown, is_changed);
        if shown.len() < self.solved.len() {
            line.0[0].1.push_str("…, ");
        }
        line
    }
}
