//! `explain`: Algorithm W as it ran, one indented step for each sub-expression.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::solver::{substitution, why_not};
use super::{CODE_WIDTH, Viewer, is_plain_pattern, is_question, rule_name};
use crate::render::page::{Face, Line, Page, Row, Table};
use crate::syntax::print::Printer;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::environment::Environment;
use crate::types::infer::{Context, Equation, Event, Observer, Reason};
use crate::types::print::TypePrinter;
use crate::types::scheme::Scheme;
use crate::types::store::{GENERIC, Level, Type};
use crate::types::unify::Clash;

struct Tracer<'a> {
    tree: &'a Tree,
    printer: &'a mut TypePrinter,
    table: Table,
    depth: usize,
    /// Unknowns made since the last row, which the next one mentions.
    fresh: Vec<Name>,
    /// The types of the monomorphic variables, to say which of them holds an unknown back.
    assumed: FxHashMap<BinderId, Type>,
    has_failed: bool,
}

/// Runs W on `Γ |- e` and records its steps, up to the first that fails.
pub fn record(viewer: &mut Viewer, tree: &Tree, printer: &mut TypePrinter) -> (Page, Context) {
    let table = Table::new("steps", "", &[]);
    let mut tracer =
        Tracer { tree, printer, table, depth: 0, fresh: Vec::new(), assumed: FxHashMap::default(), has_failed: false };
    let context = viewer.observe(tree, &mut tracer);
    (Page { tables: vec![tracer.table], conclusion: None }, context)
}

impl Tracer<'_> {
    fn is_recording(&mut self) -> bool {
        !self.has_failed && self.table.has_room()
    }

    fn name(&self, binder: BinderId) -> Line {
        Line::default().code(standalone(&self.tree.binders[binder].name))
    }

    /// Starts the step for an expression, a pattern or a binding.
    fn open(&mut self, rule: &'static str, text: String) {
        if !self.fresh.is_empty() {
            let unknowns = std::mem::take(&mut self.fresh);
            self.act(
                "fresh",
                Line::default().type_(unknowns.join(", ")),
                json!({"fresh": unknowns.iter().map(Name::as_str).collect::<Value>()}),
            );
        }
        let facts = json!({"depth": self.depth, "rule": rule, "expression": text});
        let cells = [Line::default().rule(rule).words(" ").code(text), Line::default(), Line::default()];
        self.table.rows.push(Row { depth: self.depth, ..Row::new(cells, facts) });
        self.depth += 1;
    }

    /// The row that opened the current step, if nothing has happened in it yet.
    fn untouched_step(&mut self) -> Option<&mut Row> {
        let depth = self.depth;
        self.table.rows.last_mut().filter(|row| row.depth + 1 == depth && row.cells[1].0.is_empty())
    }

    /// Adds something that the current step does. The first such thing shares the step's row.
    fn act(&mut self, action: &'static str, mut detail: Line, mut facts: Value) {
        let fresh = std::mem::take(&mut self.fresh);
        if !fresh.is_empty() {
            detail = detail.type_(format!("  ({} fresh)", fresh.join(", ")));
            facts["fresh"] = fresh.iter().map(Name::as_str).collect();
        }
        facts["action"] = action.into();
        if self.untouched_step().is_none() {
            let (depth, guide) = (
                self.depth.saturating_sub(1),
                if self.depth == 0 {
                    ""
                } else if action == "type" {
                    "└"
                } else {
                    "│"
                },
            );
            let cells = [Line::default().words(guide), Line::default(), Line::default()];
            self.table.rows.push(Row { depth, ..Row::new(cells, json!({"depth": depth})) });
        }
        if let (Some(row), Value::Object(facts)) = (self.table.rows.last_mut(), facts) {
            (row.cells[1], row.cells[2]) = (Line::default().words(action), detail);
            row.facts.as_object_mut().into_iter().for_each(|own| own.extend(facts.clone()));
        }
    }

    fn fail(&mut self) {
        self.table.rows.last_mut().into_iter().for_each(|row| row.fails = true);
        self.has_failed = true;
    }

    /// Ends the current step with the type that it found. A variable's row has said that already.
    fn close(&mut self, env: &Environment, type_: Type, is_name: bool) {
        let text = self.printer.type_(env, type_);
        if !is_name || self.untouched_step().is_some() {
            self.act("type", Line::default().type_(&text), json!({"type": text}));
        }
        self.depth -= 1;
    }

    fn assume(&mut self, env: &Environment, binder: BinderId, scheme: Scheme) {
        self.assumed.insert(binder, scheme.body);
        let text = self.printer.closed_scheme(env, scheme);
        let facts = json!({"name": self.tree.binders[binder].name.as_str(), "type": text});
        self.act("assume", self.name(binder).type_(format!(" :: {text}")), facts);
    }

    fn generalise(&mut self, env: &Environment, binder: BinderId, scheme: Scheme) {
        self.assumed.remove(&binder);
        let (before, after) = (self.printer.type_(env, scheme.body), self.printer.closed_scheme(env, scheme));
        let left: Vec<Type> = env
            .store
            .variables(scheme.body)
            .into_iter()
            .filter(|&variable| env.store.level(variable) != GENERIC)
            .collect();
        let names: Vec<Name> = left.iter().map(|&variable| self.printer.variable(env, variable)).collect();
        let mut detail = self.name(binder).type_(format!(" :: {before}"));
        if scheme.is_polymorphic() {
            detail = detail.words("  to  ").add(Face::Changed, &after);
        } else if left.is_empty() {
            detail = detail.words("  has no unknowns");
        }
        let facts = json!({"name": self.tree.binders[binder].name.as_str(), "scheme": after, "left": names.iter().map(Name::as_str).collect::<Value>()});
        self.act("generalise", detail, facts);
        if let Some(&first) = left.first() {
            let place = self.tree.binders[binder].span;
            let is_holder = |(other, type_): &(&BinderId, &Type)| {
                self.tree.binders[**other].scope.contains(place) && env.store.variables(**type_).contains(&first)
            };
            let holder = self.assumed.iter().take(1000).filter(is_holder).min_by_key(|(other, _)| other.index());
            let mut detail = Line::default().type_(names.join(", ")).words(", which the context mentions");
            if let Some((&other, &type_)) = holder {
                detail =
                    detail.words(": ").then(self.name(other)).type_(format!(" :: {}", self.printer.type_(env, type_)));
            }
            self.continue_with("  leaving", detail);
        }
    }

    /// Adds a row that finishes the one above.
    fn continue_with(&mut self, action: &'static str, detail: Line) {
        self.act(action, detail, json!({}));
        self.table.rows.last_mut().into_iter().for_each(|row| row.facts = Value::Null);
    }
}

impl Observer for Tracer<'_> {
    fn see(&mut self, env: &Environment, event: Event) {
        if !self.is_recording() {
            return;
        }
        let tree = self.tree;
        match event {
            Event::Enter(part) if !is_plain_pattern(tree, part) => {
                self.open(rule_name(tree, part), tree.one_line(part, CODE_WIDTH))
            }
            Event::Define(binding) if !is_question(tree, Some(binding)) => {
                self.open("Def", Printer::on_one_line(tree, &(), CODE_WIDTH).definition(binding))
            }
            Event::Defined(binding, type_) if !is_question(tree, Some(binding)) => self.close(env, type_, false),
            Event::Fresh(unknown) => self.fresh.push(self.printer.variable(env, unknown)),
            Event::Assume(binder, type_) => self.assume(env, binder, Scheme::monomorphic(type_)),
            Event::Declare(binder, scheme) => self.assume(env, binder, scheme),
            Event::Instantiate(scheme, instance) if scheme.is_polymorphic() => {
                let (scheme, instance) = (self.printer.closed_scheme(env, scheme), self.printer.type_(env, instance));
                let detail = Line::default().type_(&scheme).words("  to  ").add(Face::Changed, &instance);
                self.act("instantiate", detail, json!({"scheme": scheme, "type": instance}));
            }
            Event::Generalise(binder, scheme) if !is_question(tree, tree.binders[binder].binding) => {
                self.generalise(env, binder, scheme)
            }
            Event::Refused(_, reason) => {
                self.act("✗ fails", Line::default().words(format!("it {reason}")), json!({"error": reason}));
                self.fail();
            }
            _ => {}
        }
    }

    fn solve(&mut self, env: &mut Environment, equation: Equation) -> Result<(), Clash> {
        if !self.is_recording() {
            return env.store.unify(equation.needed, equation.found);
        }
        let [left, right] = [equation.needed, equation.found].map(|side| self.printer.type_(env, side));
        let outcome = env.store.unify(equation.needed, equation.found);
        let mut detail = Line::default().type_(&left).type_(" ~ ").type_(&right);
        if equation.reason == Reason::Context {
            detail = detail.words("  for ").code(self.tree.one_line(equation.place, CODE_WIDTH / 2));
        }
        match outcome {
            Ok(()) => {
                let solved: Vec<Type> = env.store.just_solved().collect();
                let (unifier, entries) = substitution(env, self.printer, &solved, |_| true);
                self.act("unify", detail, json!({"left": left, "right": right, "unifier": entries}));
                self.continue_with("  giving", unifier);
            }
            Err(clash) => {
                let reason = why_not(env, self.printer, clash);
                self.act(
                    "unify",
                    detail,
                    json!({"left": left, "right": right, "unifier": null, "error": reason.plain()}),
                );
                self.fail();
                self.continue_with("✗ fails", reason);
                self.fail();
            }
        }
        outcome
    }

    fn conclude(&mut self, env: &mut Environment, part: Part, type_: Type, _: Level) -> Type {
        if self.is_recording() && !is_plain_pattern(self.tree, part) {
            self.close(env, type_, matches!(rule_name(self.tree, part), "Var" | "Con"));
        }
        type_
    }
}
