//! Judgements `S Γ ⊢ e : τ` and `Γ ⊢ e : τ | C`. Their types are written as they stand while inference runs.

use serde_json::{Value, json};

use super::core::Core;
use super::steps::Steps;
use super::{Derivations, Judgement, Recorded};
use crate::explain::inference::{Named, shows_generalisation, text_of};
use crate::explain::solver::{self, substitution, why_not};
use crate::explain::{Rules, Viewer, unifier};
use crate::render::page::{Face, Line};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::environment::Environment;
use crate::types::infer::{Equation, Event, Failure, Observer};
use crate::types::print::TypePrinter;
use crate::types::store::{Level, OUTERMOST, Type};
use crate::types::unify::Clash;

/// A step that has begun.
#[derive(Default)]
struct Open {
    judgement: Judgement,
    /// How many unknowns had been solved by then.
    solved_before: usize,
    /// The unknowns that it has made.
    fresh: Vec<Name>,
}

struct Recorder<'a> {
    core: &'a Core,
    rules: Rules,
    steps: Steps<'a>,
    printer: TypePrinter,
    named: Named,
    open: Vec<Open>,
    derivations: Derivations,
    solved: Vec<Type>,
    /// By constraints: the equations not yet solved, apart for each `let` that is open.
    pending: Vec<Vec<Equation>>,
    /// Whether inference failed with steps still open, so that there is no derivation.
    is_broken: bool,
    has_failed: bool,
}

/// The derivations of a question, unless inference fails in the middle of one.
pub fn record(viewer: &mut Viewer, core: &Core, claim: Option<TypeExprId>) -> Option<Recorded> {
    let mut recorder = Recorder {
        core,
        rules: viewer.settings.rules,
        steps: Steps::new(&core.tree, viewer.scope),
        printer: viewer.printer(),
        named: Named::default(),
        open: Vec::new(),
        derivations: Derivations::default(),
        solved: Vec::new(),
        pending: Vec::new(),
        is_broken: false,
        has_failed: false,
    };
    let (mut context, claimed) = viewer.observe_claim(&core.tree, claim, &mut recorder);
    if let Some(claimed) = claimed {
        context.set(
            core.tree.bindings[core.tree.top[0]].binders()[0],
            viewer.env.store.generalise(claimed, OUTERMOST),
        );
    }
    let results = viewer.results(&core.shown, &context, &mut recorder.printer);
    (!recorder.is_broken).then_some((recorder.derivations, results))
}

impl Recorder<'_> {
    fn is_recording(&self) -> bool {
        !self.has_failed && !self.derivations.is_too_large()
    }

    fn context(&mut self, env: &Environment, step: usize) -> Vec<(String, String)> {
        let entry = |(binder, scheme): (BinderId, _)| {
            (
                standalone(&self.core.tree.binders[binder].name),
                self.printer.closed_scheme(env, scheme),
            )
        };
        self.steps.context(step, self.steps.top()).into_iter().map(entry).collect()
    }

    /// Notes something that the current rule does. What belongs to no rule goes under the derivations.
    fn remark(&mut self, remark: Line, key: &str, facts: Value) {
        let Some(Open { judgement, .. }) = self.open.last_mut() else {
            return self.derivations.notes.push(remark);
        };
        judgement.remarks.push((judgement.premises.len(), remark));
        judgement.note(key, facts);
    }

    fn fail(&mut self, env: &Environment, clash: Clash) {
        (self.has_failed, self.is_broken) = (true, !self.open.is_empty());
        let reason = why_not(env, &mut self.printer, clash);
        self.derivations
            .notes
            .push(Line::default().words("✗ the equations have no solution: ").then(reason));
    }
}

impl Judgement {
    /// Adds to one of the lists in its JSON.
    fn note(&mut self, key: &str, facts: Value) {
        self.facts
            .entry(key)
            .or_insert(json!([]))
            .as_array_mut()
            .into_iter()
            .for_each(|list| list.push(facts.clone()));
    }
}

impl Observer for Recorder<'_> {
    fn see(&mut self, env: &Environment, event: Event) {
        self.named.see(env, &mut self.printer, event);
        if let Event::Deeper = event {
            self.pending.push(Vec::new());
        }
        if !self.is_recording() {
            return;
        }
        if let Some(step) = self.steps.see(env, event) {
            let context = self.context(env, step);
            // The text waits on the stack for as long as the step is open, so it counts from now.
            self.derivations.bytes +=
                context.iter().map(|(name, type_)| name.len() + type_.len()).sum::<usize>() / 2;
            self.open.push(Open {
                judgement: Judgement { context, ..Judgement::default() },
                solved_before: self.solved.len(),
                fresh: Vec::new(),
            });
        }
        let mut fresh = Vec::new();
        match event {
            Event::Fresh(unknown) => fresh.push(unknown),
            Event::Instantiate(scheme, instance) if scheme.is_polymorphic() => {
                let (old, text) =
                    (env.store.variables(scheme.body), self.printer.closed_scheme(env, scheme));
                fresh.extend(
                    env.store.variables(instance).into_iter().filter(|it| !old.contains(it)),
                );
                self.remark(
                    Line::default().words("instantiate ").type_(&text),
                    "instantiated",
                    text.into(),
                );
            }
            Event::Generalise(binder, scheme)
                if shows_generalisation(&self.core.tree, env.let_rule, binder)
                    && !self.open.is_empty() =>
            {
                let (name, text) = (
                    standalone(&self.core.tree.binders[binder].name),
                    self.printer.closed_scheme(env, scheme),
                );
                let remark =
                    Line::default().words("generalise ").code(&name).type_(format!(" :: {text}"));
                self.remark(remark, "generalised", json!({"name": name, "type": text}));
            }
            Event::Refused(..) => (self.has_failed, self.is_broken) = (true, true),
            _ => {}
        }
        let names: Vec<Name> =
            fresh.into_iter().map(|unknown| self.printer.variable(env, unknown)).collect();
        self.open.last_mut().into_iter().for_each(|open| open.fresh.extend(names.iter().cloned()));
    }

    fn solve(&mut self, env: &mut Environment, equation: Equation) -> Result<(), Clash> {
        let sides = (equation.needed, equation.found);
        if !self.is_recording() {
            return env.store.unify(sides.0, sides.1);
        }
        let (line, mut facts) = solver::equation(env, &mut self.printer, sides, Face::Type);
        if self.rules == Rules::W {
            let solved = unifier::unify(&mut env.store, sides)
                .inspect_err(|&clash| self.fail(env, clash))?;
            let (unifier, entries) = substitution(env, &mut self.printer, &solved, |_| true);
            facts["unifier"] = entries;
            self.remark(line.words("  gives ").then(unifier), "unifications", facts);
            self.solved.extend(solved);
            return Ok(());
        }
        self.pending.last_mut().into_iter().for_each(|pending| pending.push(equation));
        match self.open.last_mut() {
            Some(Open { judgement, .. }) => {
                judgement.equations.push(line);
                judgement.note("equations", facts);
            }
            None => self.derivations.notes.push(Line::default().words("and also ").then(line)),
        }
        Ok(())
    }

    /// Only the equations of the binding are solved, so that each line depends on nothing but its own.
    fn catch_up(&mut self, env: &mut Environment) -> Option<Failure> {
        let mut solved = Vec::new();
        for equation in self.pending.pop()? {
            match unifier::unify(&mut env.store, (equation.needed, equation.found)) {
                Ok(more) => solved.extend(more),
                Err(clash) => {
                    (!self.has_failed).then(|| self.fail(env, clash));
                    return Some(Failure { equation, clash });
                }
            }
        }
        if !solved.is_empty() && self.is_recording() {
            let (line, entries) = substitution(env, &mut self.printer, &solved, |_| false);
            self.remark(Line::default().words("solving gives ").then(line), "solutions", entries);
        }
        None
    }

    fn conclude(&mut self, env: &mut Environment, part: Part, type_: Type, _: Level) -> Type {
        let Some(step) = self.is_recording().then(|| self.steps.conclude(part, type_)).flatten()
        else {
            return type_;
        };
        let Open { mut judgement, solved_before, fresh } = self.open.pop().unwrap_or_default();
        if part.as_expr().is_none() {
            judgement.context = self.context(env, step);
        }
        if !fresh.is_empty() {
            judgement
                .remarks
                .insert(0, (0, Line::default().type_(fresh.join(", ")).words(" fresh")));
            judgement.facts.insert("fresh".into(), fresh.iter().map(Name::as_str).collect());
        }
        if self.rules == Rules::W {
            let (line, entries) =
                substitution(env, &mut self.printer, &self.solved[solved_before..], |_| false);
            judgement.substitution = Some(line).filter(|_| solved_before < self.solved.len());
            judgement.facts.insert("substitution".into(), entries);
        } else {
            judgement.facts.entry("equations").or_insert(json!([]));
        }
        let (rule, expression) = (self.steps.all[step].rule, text_of(&self.core.shown, &(), part));
        let (span, text) = (self.core.shown.span(part), self.printer.type_(env, type_));
        let index =
            self.derivations.add(Judgement { rule, expression, span, type_: text, ..judgement });
        self.open
            .last_mut()
            .map_or(&mut self.derivations.roots, |parent| &mut parent.judgement.premises)
            .push(index);
        type_
    }
}
