//! Unification one rule at a time (Martelli and Montanari), as `unify` and `constraints` show it.

use std::collections::VecDeque;

use serde_json::{Value, json};

use crate::render::page::{Face, Line, Row, Table};
use crate::types::environment::Environment;
use crate::types::print::TypePrinter;
use crate::types::store::{Store, Type};
use crate::types::unify::Clash;

/// The two sides of an equation.
type Pair = (Type, Type);

/// A substitution with more entries than this shows only those that a step changes.
const ENTRIES_SHOWN: usize = 5;
/// How far back to look for entries that a step changes.
const ENTRIES_SEARCHED: usize = 200;

/// `[a := Int, b := Bool]`, with the changed entries marked, and the same for JSON.
pub fn substitution(
    env: &Environment,
    printer: &mut TypePrinter,
    solved: &[Type],
    is_changed: impl Fn(Type) -> bool,
) -> (Line, Value) {
    let (mut line, mut entries) = (Line::default().type_(if solved.is_empty() { "[]" } else { "" }), Vec::new());
    for (index, &unknown) in solved.iter().enumerate() {
        let (name, type_) = (printer.variable(env, unknown), printer.type_(env, unknown));
        let (open, close) = (if index == 0 { "[" } else { "" }, if index + 1 == solved.len() { "]" } else { ", " });
        line = line.add(
            if is_changed(unknown) { Face::Changed } else { Face::Type },
            format!("{open}{name} := {type_}{close}"),
        );
        entries.push(json!({"variable": name.as_str(), "type": type_}));
    }
    (line, entries.into())
}

/// Why there is no unifier.
pub fn why_not(env: &Environment, printer: &mut TypePrinter, clash: Clash) -> Line {
    let mut text = |type_| Line::default().type_(printer.type_(env, type_));
    match clash {
        Clash::Different(left, right) | Clash::Different(right, left) if env.store.head(left).is_none() => {
            text(left).words(" stands for every type, so it cannot be made ").then(text(right))
        }
        Clash::Different(left, right) => text(left).words(" is not ").then(text(right)),
        Clash::Infinite(unknown, whole) => {
            text(unknown).words(" occurs in ").then(text(whole)).words(", so the type would be infinite")
        }
        Clash::Escape(rigid) => text(rigid).words(" would escape from its signature"),
    }
}

/// Whether two types are written the same. It gives up, saying no, on large ones.
fn is_identical(store: &Store, left: Type, right: Type, fuel: &mut usize) -> bool {
    *fuel = fuel.saturating_sub(1);
    match (store.as_applied(left), store.as_applied(right)) {
        _ if store.resolve(left) == store.resolve(right) => true,
        (Some((head, ours)), Some((other, theirs))) if head == other && *fuel > 0 => {
            ours.iter().zip(theirs).all(|(&left, &right)| is_identical(store, left, right, fuel))
        }
        _ => false,
    }
}

/// Solves equations, and records a row for each step.
pub struct Solver {
    /// The steps so far. Each row is a label, the rule, the equation, and what comes of it.
    pub table: Table,
    /// The unknowns eliminated so far, in order.
    pub solved: Vec<Type>,
}

impl Solver {
    /// A solver that has taken no step.
    pub fn new(title: &'static str) -> Solver {
        Solver { table: Table::new("steps", title, &["", "rule", "equation", "result"]), solved: Vec::new() }
    }

    /// Solves one equation, whose first row gets `label`, and those that it breaks into.
    pub fn solve(
        &mut self,
        env: &mut Environment,
        printer: &mut TypePrinter,
        label: usize,
        equation: Pair,
    ) -> Result<(), Clash> {
        let (mut pending, mut label) = (VecDeque::from([equation]), Some(label));
        while let Some((left, right)) = pending.pop_front() {
            if !self.table.has_room() {
                // Nobody will see these steps, and sharing can make them exponentially many.
                env.store.unify(left, right)?;
                self.solved.extend(env.store.just_solved());
                continue;
            }
            let sides = [left, right].map(|side| printer.type_(env, side));
            let mut facts = json!({"equation": label, "left": sides[0], "right": sides[1]});
            let (rule, outcome) = step(&mut env.store, left, right);
            let result = match &outcome {
                Err(clash) => Line::default().words("✗ ").then(why_not(env, printer, *clash)),
                Ok(_) if rule == "Eliminate" => self.eliminated(env, printer, left, &mut facts),
                Ok(new) => new.iter().enumerate().fold(Line::default(), |line, (index, &(left, right))| {
                    let comma = if index + 1 < new.len() { ", " } else { "" };
                    line.type_(format!("{} ~ {}{comma}", printer.type_(env, left), printer.type_(env, right)))
                }),
            };
            facts["rule"] = rule.into();
            let number = Line::default().words(label.take().map_or(String::new(), |label| format!("({label})")));
            let equation = Line::default().type_(&sides[0]).type_(" ~ ").type_(&sides[1]);
            self.table.rows.push(Row {
                fails: outcome.is_err(),
                ..Row::new([number, Line::default().rule(rule), equation, result], facts)
            });
            outcome?.into_iter().rev().for_each(|new| pending.push_front(new));
        }
        Ok(())
    }

    /// Adds a row with the whole substitution, unless the last row has shown it.
    pub fn sum_up(&mut self, env: &Environment, printer: &mut TypePrinter) {
        if (ENTRIES_SHOWN + 1..=ENTRIES_SEARCHED).contains(&self.solved.len()) {
            let line = Line::default().words("in all: ").then(substitution(env, printer, &self.solved, |_| false).0);
            self.table.rows.push(Row::new([line], Value::Null));
        }
    }

    /// The substitution so far, after `left` has been eliminated.
    fn eliminated(&mut self, env: &Environment, printer: &mut TypePrinter, left: Type, facts: &mut Value) -> Line {
        let newest = env.store.just_solved().next().unwrap_or(left);
        self.solved.push(newest);
        let is_changed = |unknown| env.store.passes_through(unknown, newest);
        let recent = &self.solved[self.solved.len().saturating_sub(ENTRIES_SEARCHED)..];
        let changed: Vec<Type> = recent.iter().copied().filter(|&unknown| is_changed(unknown)).collect();
        facts["changed"] = substitution(env, printer, &changed, is_changed).1;
        let shown = if self.solved.len() <= ENTRIES_SHOWN {
            &self.solved
        } else {
            &changed[changed.len().saturating_sub(ENTRIES_SHOWN)..]
        };
        let (mut line, _) = substitution(env, printer, shown, is_changed);
        if let Some((_, first)) = line.0.get_mut(1).filter(|_| shown.len() < self.solved.len()) {
            first.insert_str(1, "…, ");
        }
        line
    }
}

/// The rule that applies to an equation, and the equations that take its place.
fn step(store: &mut Store, left: Type, right: Type) -> (&'static str, Result<Vec<Pair>, Clash>) {
    if is_identical(store, left, right, &mut 200) {
        return ("Delete", Ok(vec![]));
    }
    // Of two unknowns, the one that the user named stays.
    let is_named = |side| store.name(store.resolve(side)).is_some();
    let keeps_left = is_named(left) && store.is_unknown(right) && !is_named(right);
    if store.is_unknown(left) && !keeps_left {
        return match store.eliminate(left, right) {
            Ok(()) => ("Eliminate", Ok(vec![])),
            Err(clash @ Clash::Infinite(..)) => ("Occurs check", Err(clash)),
            Err(clash) => ("Clash", Err(clash)),
        };
    }
    match (store.as_applied(left), store.as_applied(right)) {
        _ if store.is_unknown(right) => ("Orient", Ok(vec![(right, left)])),
        (Some((head, ours)), Some((other, theirs))) if head == other => {
            ("Decompose", Ok(ours.iter().copied().zip(theirs.iter().copied()).collect()))
        }
        _ => ("Clash", Err(Clash::Different(left, right))),
    }
}
