//! Watches the checker. Each event goes to the recorder, and each equation to the chosen method.

use rustc_hash::FxHashSet;

use super::changes::Changes;
use super::contexts::Contexts;
use super::lecture_names::LectureNames;
use super::origins::Origins;
use super::recorder::{OpenLet, Recorder};
use super::setup::{Method, Setup};
use super::steps::Run;
use crate::arena::Arena;
use crate::explain::budget::Budget;
use crate::explain::results::note_named_unknowns;
use crate::explain::viewer::Viewer;
use crate::syntax::tree::BindingId;
use crate::syntax::walk::Part;
use crate::types::environment::Environment;
use crate::types::infer::{self, Equation, Event, Observer};
use crate::types::scheme::Scheme;
use crate::types::store::{Level, Type};
use crate::types::unify::Clash;

/// Runs the checker, and records what it does up to its first failure.
pub fn record<'a>(viewer: &mut Viewer, setup: Setup<'a>) -> Run<'a> {
    let mut recorder = Recorder {
        setup,
        scope: viewer.scope,
        printer: viewer.printer(),
        lecture_names: setup.has_lecture_names.then(|| LectureNames::new(viewer, setup)),
        budget: Budget::default(),
        has_failed: false,
        steps: Arena::default(),
        top: Vec::new(),
        open: Vec::new(),
        contexts: Contexts::new(setup.tree),
        last_context: None,
        named: Vec::new(),
        solved: Vec::new(),
        pending: Vec::new(),
        equations_stated: 0,
        open_lets: Vec::new(),
        unclaimed: FxHashSet::default(),
        changes: Changes::default(),
        origins: Origins::default(),
    };
    let checked = viewer.check(setup.tree, setup.claim, &mut recorder);
    let Recorder { steps, top, budget, contexts, solved, named, printer, .. } = recorder;
    Run {
        steps,
        top,
        is_cut: budget.is_spent(),
        bytes: budget.bytes(),
        contexts,
        solved,
        named,
        printer,
        checked,
    }
}

impl Observer for Recorder<'_, '_> {
    fn see(&mut self, env: &Environment, event: Event) {
        match event {
            Event::Deeper => self.open_lets.push(OpenLet {
                pending_before: self.pending.len(),
                solved_before: self.solved.len(),
            }),
            Event::Fresh(unknown) => _ = self.unclaimed.insert(unknown),
            // An annotation such as `_` makes an unknown too.
            Event::Annotation(_, Scheme { body, .. })
                if env.store.is_unknown(body) && !self.printer.has_named(body) =>
            {
                self.unclaimed.insert(body);
            }
            Event::Assume(_, type_) => _ = self.unclaimed.remove(&type_),
            _ => {}
        }
        note_named_unknowns(env, &mut self.printer, event, &mut self.named);
        if self.is_recording() {
            self.contexts.see(event);
            self.record_event(env, event);
        }
    }

    fn solve(&mut self, env: &mut Environment, equation: Equation) -> Result<(), Clash> {
        match self.setup.method {
            Method::AlgorithmW => return self.solve_at_once(env, equation),
            Method::Constraints => self.put_off(env, equation),
            Method::Worksheet => self.put_off_for_worksheet(env, equation),
        }
        Ok(())
    }

    fn catch_up(&mut self, env: &mut Environment) -> Option<infer::Failure> {
        let open_let = self.open_lets.pop()?;
        match self.setup.method {
            Method::AlgorithmW => None,
            Method::Constraints => self.solve_binding(env, open_let),
            Method::Worksheet => self.solve_by_rules(env),
        }
    }

    fn conclude(&mut self, env: &mut Environment, part: Part, type_: Type, level: Level) -> Type {
        let is_worksheet = self.setup.method == Method::Worksheet;
        let type_ = if is_worksheet { self.variable_for(env, part, type_, level) } else { type_ };
        if self.is_recording() {
            self.end_step(env, type_);
            self.contexts.conclude(part);
        }
        type_
    }

    /// On a worksheet the arrows of `f x = e` get an equation, as those of `\x -> e` do.
    fn conclude_clauses(
        &mut self,
        env: &mut Environment,
        binding: BindingId,
        type_: Type,
        level: Level,
    ) -> Type {
        let binding = &self.setup.tree.bindings[binding];
        if self.setup.method != Method::Worksheet || binding.arity() == 0 {
            return type_;
        }
        self.new_variable_for(env, Part::Expr(binding.clauses[0].body), type_, level)
    }
}
