//! `explain`: Algorithm W as it ran, one indented step for each sub-expression.

use serde_json::{Value, json};

use super::Viewer;
use super::contexts::Contexts;
use super::inference::{
    Named, is_plain_pattern, mention, rule_name, shows_generalisation, text_of,
};
use super::solver::{self, substitution, why_not};
use super::{Settings, unifier};
use crate::limits;
use crate::render::page::{Face, Line, Row, Table};
use crate::source::Span;
use crate::syntax::print::Printer;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::environment::{Environment, Scope};
use crate::types::infer::{Context, Equation, Event, Observer, Reason};
use crate::types::print::TypePrinter;
use crate::types::scheme::Scheme;
use crate::types::store::{GENERIC, Level, Type};
use crate::types::unify::Clash;

struct Tracer<'a> {
    tree: &'a Tree,
    scope: &'a Scope,
    settings: &'a Settings,
    printer: &'a mut TypePrinter,
    named: &'a mut Named,
    contexts: Contexts<'a>,
    table: Table,
    depth: usize,
    /// Unknowns made since the last row, which the next one mentions.
    fresh: Vec<Name>,
    /// The unknowns solved so far.
    solved: Vec<Type>,
    /// The context as it was last shown.
    shown_context: Value,
    has_failed: bool,
}

/// Runs W on a question and records its steps, up to the first that fails.
pub fn record(
    viewer: &mut Viewer,
    tree: &Tree,
    printer: &mut TypePrinter,
    named: &mut Named,
) -> (Vec<Table>, Context) {
    let mut tracer = Tracer {
        tree,
        scope: viewer.scope,
        settings: viewer.settings,
        printer,
        named,
        contexts: Contexts::new(tree),
        table: Table::tree("steps"),
        depth: 0,
        fresh: Vec::new(),
        solved: Vec::new(),
        shown_context: json!([]),
        has_failed: false,
    };
    let context = viewer.observe(tree, &mut tracer);
    (vec![tracer.table], context)
}

impl Tracer<'_> {
    fn is_recording(&mut self) -> bool {
        !self.has_failed && self.table.has_room()
    }

    fn name(&self, binder: BinderId) -> Line {
        Line::default().code(standalone(&self.tree.binders[binder].name))
    }

    /// Starts the step for an expression, a pattern or a binding.
    fn open(&mut self, rule: &'static str, text: String, span: Span) {
        if !self.fresh.is_empty() {
            let unknowns = std::mem::take(&mut self.fresh);
            self.act(
                "fresh",
                Line::default().type_(unknowns.join(", ")),
                json!({"fresh": unknowns.iter().map(Name::as_str).collect::<Value>()}),
            );
        }
        let facts =
            json!({"depth": self.depth, "rule": rule, "expression": text, "span": span.to_json()});
        let cells =
            [Line::default().rule(rule).words(" ").code(text), Line::default(), Line::default()];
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
            let (depth, guide) = match (self.depth.checked_sub(1), action) {
                (None, _) => (0, ""),
                (Some(depth), "type") => (depth, "└"),
                (Some(depth), _) => (depth, "│"),
            };
            let cells = [Line::default().add(Face::Guide, guide), Line::default(), Line::default()];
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
        let text = self.printer.closed_scheme(env, scheme);
        let facts = json!({"name": self.tree.binders[binder].name.as_str(), "type": text});
        self.act("assume", self.name(binder).type_(format!(" :: {text}")), facts);
        self.show_context(env);
    }

    fn generalise(&mut self, env: &Environment, binder: BinderId, scheme: Scheme) {
        let (before, after) =
            (self.printer.type_(env, scheme.body), self.printer.closed_scheme(env, scheme));
        let left: Vec<Type> = env
            .store
            .variables(scheme.body)
            .into_iter()
            .filter(|&variable| env.store.level(variable) != GENERIC)
            .collect();
        let names: Vec<Name> =
            left.iter().map(|&variable| self.printer.variable(env, variable)).collect();
        let mut detail = self.name(binder).type_(format!(" :: {before}"));
        if scheme.is_polymorphic() {
            detail = detail.words("  to  ").add(Face::Changed, &after);
        } else if left.is_empty() {
            detail = detail.words("  has no unknowns");
        }
        let facts = json!({"name": self.tree.binders[binder].name.as_str(), "scheme": after, "left": names.iter().map(Name::as_str).collect::<Value>()});
        self.act("generalise", detail, facts);
        if let Some(&first) = left.first() {
            let is_holder = |(other, scheme): &(BinderId, Scheme)| {
                *other != binder && env.store.variables(scheme.body).contains(&first)
            };
            let mut detail = Line::default().type_(names.join(", "));
            detail =
                match self.contexts.at(self.contexts.now).into_iter().take(1000).find(is_holder) {
                    Some((other, scheme)) => {
                        let type_ = format!(" :: {}", self.printer.closed_scheme(env, scheme));
                        detail
                            .words(", which the context mentions: ")
                            .then(self.name(other))
                            .type_(type_)
                    }
                    None => detail.words(", which belongs to what is round it"),
                };
            self.continue_with("  leaving", detail, json!({}));
        }
    }

    /// Adds a row that finishes the one above. In JSON, `facts` join that one's.
    fn continue_with(&mut self, action: &'static str, detail: Line, facts: Value) {
        let own = self.table.rows.iter_mut().rev().find_map(|row| row.facts.as_object_mut());
        own.into_iter().zip(facts.as_object()).for_each(|(own, more)| own.extend(more.clone()));
        self.act(action, detail, json!({}));
        self.table.rows.last_mut().into_iter().for_each(|row| row.facts = Value::Null);
    }

    /// Shows the context, if that is wanted and it is not as it was.
    fn show_context(&mut self, env: &Environment) {
        if !self.settings.shows_context {
            return;
        }
        let entry = |(binder, scheme): (BinderId, Scheme)| {
            let (name, type_) = (
                standalone(&self.tree.binders[binder].name),
                self.printer.closed_scheme(env, scheme),
            );
            (
                Line::default().code(&name).type_(format!(" :: {type_}")),
                json!({"name": name, "type": type_}),
            )
        };
        let (lines, entries): (Vec<_>, Vec<_>) =
            self.contexts.at(self.contexts.now).into_iter().map(entry).unzip();
        let entries = Value::from(entries);
        if std::mem::replace(&mut self.shown_context, entries.clone()) != entries {
            let line =
                if lines.is_empty() { Line::default().words("empty") } else { Line::list(lines) };
            self.continue_with("  context", line, json!({"context": entries}));
        }
    }
}

impl Observer for Tracer<'_> {
    fn see(&mut self, env: &Environment, event: Event) {
        self.named.see(env, self.printer, event);
        if !self.is_recording() {
            return;
        }
        self.contexts.see(event);
        let tree = self.tree;
        match event {
            Event::Enter(part) if !is_plain_pattern(tree, part) => self.open(
                rule_name(tree, env, self.scope, part),
                text_of(tree, &(), part),
                tree.span(part),
            ),
            Event::Define(binding) if !tree.bindings[binding].is_bare() => {
                let text = Printer::on_one_line(tree, &(), limits::STEP_BYTES).definition(binding);
                self.open("Def", text, tree.bindings[binding].span())
            }
            Event::Defined(binding, type_) if !tree.bindings[binding].is_bare() => {
                self.close(env, type_, false)
            }
            Event::Fresh(unknown) => self.fresh.push(self.printer.variable(env, unknown)),
            Event::Assume(binder, type_) => self.assume(env, binder, Scheme::monomorphic(type_)),
            Event::Declare(binder, scheme) => self.assume(env, binder, scheme),
            Event::Instantiate(scheme, instance) if scheme.is_polymorphic() => {
                let (scheme, instance) =
                    (self.printer.closed_scheme(env, scheme), self.printer.type_(env, instance));
                let detail =
                    Line::default().type_(&scheme).words("  to  ").add(Face::Changed, &instance);
                self.act("instantiate", detail, json!({"scheme": scheme, "type": instance}));
            }
            Event::Generalise(binder, scheme)
                if shows_generalisation(tree, env.let_rule, binder) =>
            {
                self.generalise(env, binder, scheme);
                self.show_context(env);
            }
            Event::Refused(_, reason) => {
                self.act(
                    "✗ fails",
                    Line::default().words(format!("it {reason}")),
                    json!({"error": reason}),
                );
                self.fail();
            }
            _ => {}
        }
    }

    fn solve(&mut self, env: &mut Environment, equation: Equation) -> Result<(), Clash> {
        let sides = (equation.needed, equation.found);
        if !self.is_recording() {
            return unifier::unify(&mut env.store, sides).map(drop);
        }
        let (mut detail, mut facts) = solver::equation(env, self.printer, sides, Face::Type);
        if let Some(place) =
            mention(self.tree, equation.place).filter(|_| equation.reason == Reason::Context)
        {
            detail = detail.words("  for ").code(place);
        }
        facts["place"] = self.tree.span(equation.place).to_json();
        self.act("unify", detail, facts);
        let solved = unifier::unify(&mut env.store, sides).inspect_err(|&clash| {
            let reason = why_not(env, self.printer, clash);
            self.fail();
            self.continue_with(
                "✗ fails",
                reason.clone(),
                json!({"unifier": null, "error": reason.plain()}),
            );
            self.fail();
        })?;
        let (unifier, entries) = substitution(env, self.printer, &solved, |_| true);
        self.continue_with("  giving", unifier, json!({"unifier": entries}));
        if self.settings.shows_substitution && !solved.is_empty() {
            self.solved.extend(&solved);
            let is_changed =
                |unknown| solved.iter().any(|&new| env.store.was_written_with(unknown, new));
            let (so_far, entries) = substitution(env, self.printer, &self.solved, is_changed);
            self.continue_with("  so far", so_far, json!({"substitution": entries}));
        }
        self.show_context(env);
        Ok(())
    }

    fn conclude(&mut self, env: &mut Environment, part: Part, type_: Type, _: Level) -> Type {
        if self.is_recording() {
            if !is_plain_pattern(self.tree, part) {
                self.close(
                    env,
                    type_,
                    matches!(rule_name(self.tree, env, self.scope, part), "Var" | "Con"),
                );
            }
            self.contexts.conclude(part);
        }
        type_
    }
}
