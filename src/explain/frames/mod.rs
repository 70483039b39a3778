//! Algorithm W as frames to step through. Each says what happens, and gives anew every type that this changes.

mod origins;
mod sentences;

use origins::Origins;
use serde_json::{Value, json};

use super::contexts::Contexts;
use super::inference::{
    Named, is_plain_pattern, result_lines, rule_name, shows_generalisation, text_of,
};
use super::solver::{self, substitution, why_not};
use super::{Shown, Viewer, unifier};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::{self, with_commas};
use crate::render::faces;
use crate::render::page::{Face, Line};
use crate::source::Span;
use crate::syntax::print::Printer;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::environment::LetRule;
use crate::types::environment::{Environment, Scope};
use crate::types::infer::{Equation, Event, Observer};
use crate::types::print::TypePrinter;
use crate::types::scheme::Scheme;
use crate::types::store::{Level, Type};
use crate::types::unify::Clash;

/// A type that stays in sight: that of a finished step, or the solution of an unknown.
struct Live {
    /// Its place on the page: the number of the step, or the name of the unknown.
    key: Value,
    type_: Type,
    /// The unknowns in it when it was last written.
    unknowns: Vec<Type>,
}

struct Recorder<'a> {
    tree: &'a Tree,
    scope: &'a Scope,
    printer: TypePrinter,
    named: Named,
    contexts: Contexts<'a>,
    origins: Origins,
    /// Each use of a rule, in the order that they start.
    steps: Vec<Value>,
    /// The steps that have not ended, with their places.
    open: Vec<(usize, Span)>,
    frames: Vec<Value>,
    live: Vec<Live>,
    /// Unknowns made since the last frame, which the next one mentions.
    fresh: Vec<Name>,
    shown_context: Value,
    bytes: usize,
    has_failed: bool,
}

impl Viewer<'_> {
    /// The frames of inferring a question, up to the first that fails.
    pub(super) fn frames(&mut self, tree: &Tree, is_typed: bool) -> Shown {
        let mut recorder = Recorder {
            tree,
            scope: self.scope,
            printer: self.printer(),
            named: Named::default(),
            contexts: Contexts::new(tree),
            origins: Origins::default(),
            steps: Vec::new(),
            open: Vec::new(),
            frames: Vec::new(),
            live: Vec::new(),
            fresh: Vec::new(),
            shown_context: Value::Null,
            bytes: 0,
            has_failed: false,
        };
        let context = self.observe(tree, &mut recorder);
        if recorder.is_full() {
            let (frames, megabytes) = (with_commas(limits::FRAMES), limits::FRAME_BYTES >> 20);
            let message = format!(
                "this is too much to step through: the limit is {frames} steps, or {megabytes} MB"
            );
            let error = Diagnostic::new(
                Code::Limit,
                &tree.source,
                Span::new(0..tree.source.text().len()),
                message,
            );
            return Err(vec![error.advise("watch a part of it")]);
        }
        let results =
            if is_typed { self.results(tree, &context, &mut recorder.printer) } else { Vec::new() };
        let conclusion = faces::lines(&result_lines(&results));
        Ok((
            json!({"steps": recorder.steps, "frames": recorder.frames, "conclusion": conclusion})
                .to_string(),
            is_typed,
        ))
    }
}

impl Recorder<'_> {
    fn is_full(&self) -> bool {
        self.frames.len() > limits::FRAMES || self.bytes > limits::FRAME_BYTES
    }

    fn is_recording(&self) -> bool {
        !self.has_failed && !self.is_full()
    }

    /// Counts some JSON towards the limit. One this long may have had a type cut short.
    fn counted(&mut self, value: Value) -> Value {
        let bytes = value.to_string().len();
        self.bytes += if bytes < limits::STEP_BYTES { bytes } else { limits::FRAME_BYTES + 1 };
        value
    }

    /// Adds a frame to the current step.
    fn frame(&mut self, env: &Environment, says: Line, mut facts: Value) {
        let entry = |(binder, scheme): (BinderId, Scheme)| json!({"name": standalone(&self.tree.binders[binder].name), "type": self.printer.closed_scheme(env, scheme)});
        let context: Value = self.contexts.at(self.contexts.now).into_iter().map(entry).collect();
        if context != self.shown_context {
            (facts["context"], self.shown_context) = (context.clone(), context);
        }
        facts["step"] = self.open.last().map(|(step, _)| *step).into();
        facts["says"] = faces::line(&sentences::with_fresh(says, &std::mem::take(&mut self.fresh)));
        let frame = self.counted(facts);
        self.frames.push(frame);
    }

    fn begin(&mut self, env: &Environment, rule: &'static str, text: String, span: Span) {
        let parent = self.open.last().map(|(step, _)| *step);
        let step = self.counted(
            json!({"parent": parent, "rule": rule, "expression": text, "span": span.to_json()}),
        );
        self.open.push((self.steps.len(), span));
        self.steps.push(step);
        if let Some(plan) = sentences::plan(rule) {
            self.frame(env, Line::default().words(plan), json!({}));
        }
    }

    fn end(&mut self, env: &Environment, type_: Type, says: impl FnOnce(String) -> Line) {
        let key = self.open.last().map(|(step, _)| *step).into();
        let written = self.keep_in_sight(env, key, type_);
        let text = self.printer.type_(env, type_);
        self.frame(env, says(text), json!({"types": [written]}));
        self.open.pop();
    }

    /// Writes a type, and notes that it must be written again when an unknown in it is solved.
    fn keep_in_sight(&mut self, env: &Environment, key: Value, type_: Type) -> Value {
        let (written, unknowns) =
            (json!([key, self.printer.type_(env, type_)]), env.store.variables(type_));
        self.live.extend((!unknowns.is_empty()).then_some(Live { key, type_, unknowns }));
        self.counted(written)
    }

    /// The types that have changed now that some unknowns are solved, and then those solutions.
    fn rewritten(&mut self, env: &Environment, solved: &[Type]) -> Value {
        let is_stale = |live: &mut Live| {
            live.unknowns.iter().any(|&unknown| env.store.resolve(unknown) != unknown)
        };
        let mut stale: Vec<_> =
            self.live.extract_if(.., is_stale).map(|live| (live.key, live.type_)).collect();
        stale.extend(
            solved
                .iter()
                .map(|&unknown| (self.printer.variable(env, unknown).as_str().into(), unknown)),
        );
        stale
            .into_iter()
            .map_while(|(key, it)| (!self.is_full()).then(|| self.keep_in_sight(env, key, it)))
            .collect()
    }

    fn declaration(&mut self, env: &Environment, binder: BinderId, scheme: Scheme) -> Line {
        let type_ = self.printer.closed_scheme(env, scheme);
        Line::default()
            .code(standalone(&self.tree.binders[binder].name))
            .type_(format!(" :: {type_}"))
    }

    /// The signature of the definition that has a span. What such a definition asks of its parts comes from there.
    fn signature_of(&self, definition: Span) -> Option<Span> {
        let (_, binding) =
            self.tree.bindings.iter().find(|(_, it)| it.span() == definition && !it.is_bare())?;
        let signature = self.tree.binders[*binding.binders().first()?].signature?;
        Some(self.tree.types[signature].span)
    }

    fn fail(&mut self, env: &Environment, reason: Line, origins: Vec<(Span, Type)>) {
        let origin = |(span, type_): (Span, _)| json!({"span": span.to_json(), "type": self.printer.type_(env, type_)});
        let origins: Value = origins.into_iter().map(origin).collect();
        self.frame(env, reason, json!({"origins": origins}));
        self.has_failed = true;
    }
}

impl Observer for Recorder<'_> {
    fn see(&mut self, env: &Environment, event: Event) {
        self.named.see(env, &mut self.printer, event);
        if !self.is_recording() {
            return;
        }
        self.contexts.see(event);
        let tree = self.tree;
        let says = match event {
            Event::Enter(part) if !is_plain_pattern(tree, part) => {
                let rule = rule_name(tree, env, self.scope, part);
                return self.begin(env, rule, text_of(tree, &(), part), tree.span(part));
            }
            Event::Define(binding) if !tree.bindings[binding].is_bare() => {
                let text = Printer::on_one_line(tree, &(), limits::STEP_BYTES).definition(binding);
                return self.begin(env, "Def", text, tree.bindings[binding].span());
            }
            Event::Defined(binding, type_) if !tree.bindings[binding].is_bare() => {
                return self.end(env, type_, |type_| sentences::conclusion("Def", type_));
            }
            Event::Fresh(unknown) => return self.fresh.push(self.printer.variable(env, unknown)),
            Event::Assume(binder, type_) => {
                sentences::assume(self.declaration(env, binder, Scheme::monomorphic(type_)))
            }
            Event::Declare(binder, scheme) => {
                sentences::assume(self.declaration(env, binder, scheme))
            }
            Event::Instantiate(scheme, instance) if scheme.is_polymorphic() => {
                sentences::instantiate(
                    self.printer.closed_scheme(env, scheme),
                    self.printer.type_(env, instance),
                )
            }
            Event::Generalise(binder, scheme)
                if shows_generalisation(tree, env.let_rule, binder) =>
            {
                let mut left = env.store.variables(scheme.body);
                left.retain(|it| {
                    env.store.is_unknown(*it) && !env.store.types(scheme.quantified).contains(it)
                });
                let left: Vec<Name> =
                    left.into_iter().map(|it| self.printer.variable(env, it)).collect();
                sentences::generalise(
                    self.declaration(env, binder, scheme),
                    &left,
                    env.let_rule == LetRule::Monomorphic,
                )
            }
            Event::Refused(_, reason) => {
                return self.fail(env, Line::default().words(format!("It {reason}.")), vec![]);
            }
            _ => return,
        };
        self.frame(env, says, json!({}));
    }

    fn solve(&mut self, env: &mut Environment, equation: Equation) -> Result<(), Clash> {
        let sides = (equation.needed, equation.found);
        if !self.is_recording() {
            return unifier::unify(&mut env.store, sides).map(drop);
        }
        let (stated, _) = solver::equation(env, &mut self.printer, sides, Face::Type);
        let place = json!({"place": self.tree.span(equation.place).to_json()});
        self.frame(env, Line::default().words("Unify ").then(stated.clone()), place);
        let step = self.open.last().map_or(self.tree.span(equation.place), |(_, span)| *span);
        self.origins.before(&env.store, equation);
        let solved = unifier::unify(&mut env.store, sides).inspect_err(|&clash| {
            let reason = why_not(env, &mut self.printer, clash);
            let origins = self.origins.of_clash(self.tree, &env.store, equation, step, clash);
            let origins = origins
                .into_iter()
                .map(|(span, type_)| (self.signature_of(span).unwrap_or(span), type_));
            self.fail(env, sentences::clash(stated, reason), origins.collect());
        })?;
        self.origins.after(&env.store, step);
        let (unifier, _) = substitution(env, &mut self.printer, &solved, |_| true);
        let types = self.rewritten(env, &solved);
        self.frame(env, sentences::unifier(unifier, solved.is_empty()), json!({"types": types}));
        Ok(())
    }

    fn conclude(&mut self, env: &mut Environment, part: Part, type_: Type, _: Level) -> Type {
        if self.is_recording() {
            if !is_plain_pattern(self.tree, part) {
                let rule = rule_name(self.tree, env, self.scope, part);
                self.end(env, type_, |type_| sentences::conclusion(rule, type_));
            }
            self.contexts.conclude(part);
        }
        type_
    }
}
