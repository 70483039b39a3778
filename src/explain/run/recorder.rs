//! The observer that builds the tree of steps while the checker runs.

use rustc_hash::FxHashSet;

use super::changes::Changes;
use super::contexts::Contexts;
use super::lecture_names::LectureNames;
use super::origins::{Origins, Traced};
use super::setup::{Method, Setup};
use super::steps::*;
use crate::arena::Arena;
use crate::explain::budget::Budget;
use crate::explain::results::note_named_unknowns;
use crate::explain::rule::Rule;
use crate::explain::solver::{Solver, Solving};
use crate::explain::unifier;
use crate::explain::viewer::Viewer;
use crate::explain::written::{Typing, WrittenEquation, WrittenSubstitution, why_not};
use crate::limits;
use crate::syntax::print::Printer;
use crate::syntax::tree::{BinderId, BindingId, Expr, Pattern, Tree, standalone};
use crate::syntax::walk::Part;
use crate::types::environment::{Environment, LetRule, Scope};
use crate::types::infer::{self, Equation, Event, Observer, Reason};
use crate::types::print::TypePrinter;
use crate::types::scheme::Scheme;
use crate::types::store::{GENERIC, Level, Type};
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

struct Recorder<'a, 's> {
    setup: Setup<'a>,
    scope: &'s Scope,
    printer: TypePrinter,
    lecture_names: Option<LectureNames>,
    budget: Budget,
    has_failed: bool,

    steps: Arena<Step>,
    top: Vec<Entry>,
    /// The steps that have not ended, each with how many unknowns were solved before it began.
    open: Vec<(StepId, usize)>,
    contexts: Contexts<'a>,
    /// The context as it was last written, unless something has been solved since.
    last_context: Option<Context>,
    named: Vec<Type>,
    solved: Vec<Type>,

    /// The equations that have been put off.
    pending: Vec<Equation>,
    equations_stated: usize,
    /// The bindings that are being inferred, innermost last.
    open_lets: Vec<OpenLet>,
    /// On a worksheet: the unknowns that rules have made, and that stand for no part yet.
    unclaimed: FxHashSet<Type>,

    changes: Changes,
    origins: Origins,
}

/// How things stood when the checker started on the value of a `let` or of a definition.
struct OpenLet {
    pending_before: usize,
    solved_before: usize,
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

// Building the tree.
impl Recorder<'_, '_> {
    fn is_recording(&self) -> bool {
        !self.has_failed && !self.budget.is_spent()
    }

    fn record_event(&mut self, env: &Environment, event: Event) {
        let action = match event {
            Event::Enter(part) => return self.start_step(env, Subject::Part(part)),
            Event::Define(binding) => return self.start_step(env, Subject::Definition(binding)),
            Event::Defined(_, type_) => return self.end_step(env, type_),
            Event::Given(variable) => Action::Given(self.write(env, variable)),
            Event::Annotation(written, scheme) => {
                Action::Annotate(written, scheme, self.write(env, scheme.body))
            }
            Event::Fresh(unknown) => {
                if let Some(names) = &mut self.lecture_names {
                    names.name_fresh(&mut self.printer, unknown);
                }
                Action::Fresh(self.write(env, unknown))
            }
            Event::Assume(binder, type_) => Action::Assume(binder, self.write(env, type_)),
            Event::Declare(binder, scheme) => {
                Action::Declare(binder, self.printer.closed_scheme(env, scheme))
            }
            Event::Instantiate(scheme, instance) if scheme.is_polymorphic() => {
                Action::Instantiate(self.instantiation(env, scheme, instance))
            }
            Event::Generalise(binder, scheme) => {
                Action::Generalise(Box::new(self.generalisation(env, binder, scheme)))
            }
            Event::Refused(_, reason) => Action::Refuse(reason),
            Event::Instantiate(..) | Event::Deeper => return,
        };
        self.add(env, action);
    }

    /// Adds an action to the innermost open step, if the budget allows.
    fn add(&mut self, env: &Environment, action: Action) {
        let current = self.open.last().map(|&(step, _)| step);
        let mut bytes = action.bytes();
        if self.setup.method == Method::Worksheet {
            // A worksheet repeats the text of a step beside each of its variables and equations.
            bytes += current.map_or(0, |step| self.steps[step].text.len());
        }
        let context = self.context(env);
        self.has_failed |= matches!(action, Action::Fail(_) | Action::Refuse(_));
        if self.budget.admits(bytes) {
            let entries = current.map_or(&mut self.top, |step| &mut self.steps[step].entries);
            entries.push(Entry { action, context });
        }
    }

    fn start_step(&mut self, env: &Environment, subject: Subject) {
        let Setup { tree, shown, decorations, .. } = self.setup;
        let printer = Printer::on_one_line(shown, decorations, limits::STEP_BYTES);
        let (rule, text, span, is_trivial) = match subject {
            Subject::Part(part) => {
                let rule = Rule::of(part, tree, env, self.scope);
                (rule, printer.part(part, 0), shown.span(part), is_plain_pattern(tree, part))
            }
            Subject::Definition(id) => {
                let binding = &shown.bindings[id];
                (Rule::Def, printer.definition(id), binding.span(), binding.is_bare())
            }
            Subject::PartialCall(call, count) => {
                let text = printer.partial_call(call, count).unwrap_or_default();
                (Rule::App, text, shown.exprs[call].span, false)
            }
        };
        self.budget.count_step();
        self.budget.admits(text.len());
        let context = self.context(env);
        let entries = Vec::new();
        let step = self.steps.add(Step { subject, rule, text, span, is_trivial, context, entries });
        self.add(env, Action::Infer(step));
        self.open.push((step, self.solved.len()));
    }

    fn end_step(&mut self, env: &Environment, type_: Type) {
        let Some(&(step, solved_before)) = self.open.last() else { return };
        let detail = self.setup.detail;
        let solved = if detail.substitution_of_steps { &self.solved[solved_before..] } else { &[] };
        let substitution = WrittenSubstitution::new(env, &mut self.printer, solved);
        let written = self.write(env, type_);
        self.add(env, Action::Conclude(written, substitution));
        self.open.pop();
        if detail.history && !self.steps[step].is_trivial {
            self.changes.watch(&env.store, Holder::Step(step), type_);
        }
    }
}

// Writing things down as they stand.
impl Recorder<'_, '_> {
    fn write(&mut self, env: &Environment, type_: Type) -> WrittenType {
        let mut variables = Vec::new();
        for variable in env.store.variables(type_) {
            if let Some(names) = &mut self.lecture_names
                && env.store.name(variable).is_none()
            {
                names.number(&mut self.printer, variable);
            }
            variables.push((variable, self.printer.variable(env, variable)));
        }
        let text = self.printer.type_(env, type_);
        WrittenType { type_, text, variables, is_unknown: env.store.is_unknown(type_) }
    }

    fn typing(&mut self, env: &Environment, binder: BinderId, scheme: Scheme) -> Typing {
        let name = standalone(&self.setup.tree.binders[binder].name);
        Typing { name, type_: self.printer.closed_scheme(env, scheme) }
    }

    fn context(&mut self, env: &Environment) -> Context {
        let id = self.contexts.now;
        if let Some(last) = self.last_context.as_ref().filter(|last| last.id == id) {
            return last.clone();
        }
        let mut assumptions = Vec::new();
        if self.setup.detail.contexts {
            for (binder, scheme) in self.contexts.at(id) {
                let typing = self.typing(env, binder, scheme);
                if !self.budget.admits(typing.bytes()) {
                    break;
                }
                assumptions.push((binder, typing));
            }
        }
        self.last_context.insert(Context { id, assumptions: assumptions.into() }).clone()
    }

    fn instantiation(&mut self, env: &Environment, scheme: Scheme, type_: Type) -> Instantiation {
        let scheme_text = self.printer.closed_scheme(env, scheme);
        let instance = self.write(env, type_);
        let old: FxHashSet<Type> = env.store.variables(scheme.body).into_iter().collect();
        let fresh = instance.variables.iter().filter(|(variable, _)| !old.contains(variable));
        let fresh = fresh.map(|(_, name)| name.clone()).collect();
        Instantiation { scheme, scheme_text, instance, fresh }
    }

    fn generalisation(
        &mut self,
        env: &Environment,
        binder: BinderId,
        scheme: Scheme,
    ) -> Generalisation {
        const ASSUMPTIONS_SEARCHED: usize = 1000;
        let WrittenType { text: before, variables: mut kept, .. } = self.write(env, scheme.body);
        kept.retain(|&(variable, _)| env.store.level(variable) != GENERIC);
        let mentioned_by = kept.first().and_then(|(first, _)| {
            let mentions_it = |&(other, scheme): &(BinderId, Scheme)| {
                other != binder && env.store.variables(scheme.body).contains(first)
            };
            let context = self.contexts.at(self.contexts.now);
            context.into_iter().take(ASSUMPTIONS_SEARCHED).find(mentions_it)
        });

        let tree = self.setup.tree;
        let is_trivial = tree.binders[binder].binding.is_none_or(|binding| {
            let is_switched_off =
                env.let_rule == LetRule::Monomorphic && tree.top.contains(&binding);
            tree.bindings[binding].is_bare() || is_switched_off
        });
        Generalisation {
            binder,
            scheme,
            before,
            after: self.printer.closed_scheme(env, scheme),
            kept: kept.into_iter().map(|(_, name)| name).collect(),
            mentioned_by: mentioned_by.map(|(other, scheme)| self.typing(env, other, scheme)),
            is_trivial,
        }
    }

    fn state(&mut self, env: &Environment, equation: Equation) {
        let left = self.write(env, equation.needed);
        let right = self.write(env, equation.found);
        let written = WrittenEquation { left: left.text, right: right.text };
        let variables = [left.variables, right.variables].concat();
        self.add(env, Action::State(Box::new(Statement { equation, written, variables })));
    }

    fn fail(&mut self, env: &Environment, clash: Clash, origins: Vec<Traced>) {
        let reason = why_not(env, &mut self.printer, clash);
        let origin =
            |Traced { place, type_ }| Origin { span: place, type_: self.printer.type_(env, type_) };
        let origins = origins.into_iter().map(origin).collect();
        self.add(env, Action::Fail(Failure { reason, origins }));
    }
}

// Algorithm W.
impl Recorder<'_, '_> {
    fn solve_at_once(&mut self, env: &mut Environment, equation: Equation) -> Result<(), Clash> {
        let sides = (equation.needed, equation.found);
        if !self.is_recording() {
            return unifier::unify(&mut env.store, sides).map(drop);
        }
        self.state(env, equation);
        let Setup { tree, detail, .. } = self.setup;
        let current = self.open.last().map(|&(step, _)| &self.steps[step]);
        let stated_at = current
            .filter(|step| !step.is_trivial)
            .map_or(tree.span(equation.place), |step| step.span);
        if detail.history {
            self.origins.before_solving(&env.store, equation);
        }

        let outcome = unifier::unify(&mut env.store, sides);
        match &outcome {
            Ok(solved) => {
                self.origins.after_solving(&env.store, stated_at);
                let solution = self.solution(env, solved);
                self.add(env, Action::Solve(solution));
            }
            &Err(clash) if detail.history => {
                let origins = self.origins.of_clash(tree, &env.store, equation, stated_at, clash);
                self.fail(env, clash, origins);
            }
            &Err(clash) => self.fail(env, clash, Vec::new()),
        }
        outcome.map(drop)
    }

    /// Notes that some unknowns have just been solved.
    fn solution(&mut self, env: &Environment, solved: &[Type]) -> Solution {
        let detail = self.setup.detail;
        let unifier = WrittenSubstitution::with_changes(env, &mut self.printer, solved, |_| true);
        if solved.is_empty() {
            return Solution { unifier, so_far: None, changes: Vec::new() };
        }
        self.solved.extend(solved);
        self.last_context = None;
        let is_changed = |old| solved.iter().any(|&new| env.store.was_written_with(old, new));
        let so_far = detail.substitution_so_far.then(|| {
            WrittenSubstitution::with_changes(env, &mut self.printer, &self.solved, is_changed)
        });
        let changes = if detail.history { self.changed_types(env, solved) } else { Vec::new() };
        Solution { unifier, so_far, changes }
    }

    /// Writes again each type that contained one of the solved unknowns, and then their solutions.
    fn changed_types(&mut self, env: &Environment, solved: &[Type]) -> Vec<(Holder, String)> {
        let mut changed = self.changes.take_changed(solved);
        for &unknown in solved {
            changed.push((Holder::Unknown(self.printer.variable(env, unknown)), unknown));
        }
        let mut written = Vec::new();
        let mut bytes = 0;
        for (holder, type_) in changed {
            // The budget will refuse this much in any case.
            if bytes > limits::STEP_BYTES {
                break;
            }
            let text = self.printer.type_(env, type_);
            bytes += text.len();
            self.changes.watch(&env.store, holder.clone(), type_);
            written.push((holder, text));
        }
        written
    }
}

// Inference by constraints.
impl Recorder<'_, '_> {
    fn put_off(&mut self, env: &Environment, equation: Equation) {
        self.pending.push(equation);
        self.equations_stated += 1;
        if self.is_recording() {
            self.state(env, equation);
        }
    }

    /// Solves the equations of one binding and no others, so that each line of a derivation depends
    /// only on its own premises. The unifier includes what a `let` inside the binding has solved,
    /// since that `let`'s equations are among the binding's.
    fn solve_binding(&mut self, env: &mut Environment, start: OpenLet) -> Option<infer::Failure> {
        for equation in self.pending.split_off(start.pending_before) {
            match unifier::unify(&mut env.store, (equation.needed, equation.found)) {
                Ok(solved) => self.solved.extend(solved),
                Err(clash) => {
                    if self.is_recording() {
                        self.fail(env, clash, Vec::new());
                    }
                    return Some(infer::Failure { equation, clash });
                }
            }
        }
        if self.is_recording() && start.solved_before < self.solved.len() {
            self.last_context = None;
            let solved = &self.solved[start.solved_before..];
            let unifier = WrittenSubstitution::new(env, &mut self.printer, solved);
            self.add(env, Action::Solve(Solution { unifier, so_far: None, changes: Vec::new() }));
        }
        None
    }
}

// The method of a worksheet.
impl Recorder<'_, '_> {
    /// The variable that stands for the type of a part, to which its rule has just given `type_`.
    fn variable_for(
        &mut self,
        env: &mut Environment,
        part: Part,
        type_: Type,
        level: Level,
    ) -> Type {
        let tree = self.setup.tree;
        let is_unknown = env.store.is_unknown(type_);
        let is_bound_variable = part
            .as_expr()
            .is_some_and(|expr| matches!(tree.exprs[expr].kind, Expr::Var(_, Some(_))));
        if is_unknown && is_bound_variable {
            // Every use of `x` shares the variable that it got where it was bound.
            type_
        } else if is_unknown && self.unclaimed.contains(&type_) {
            // The rule has made a variable already, as App does for the result of a call.
            self.represent(env, type_);
            type_
        } else if is_plain_pattern(tree, part) {
            type_
        } else {
            self.new_variable_for(env, part, type_, level)
        }
    }

    /// Makes a variable for the current step, and an equation that says that it is `type_`.
    fn new_variable_for(
        &mut self,
        env: &mut Environment,
        place: Part,
        type_: Type,
        level: Level,
    ) -> Type {
        let variable = env.store.unknown(level);
        self.represent(env, variable);
        self.put_off(
            env,
            Equation { needed: variable, found: type_, place, reason: Reason::Context },
        );
        variable
    }

    fn represent(&mut self, env: &Environment, variable: Type) {
        self.unclaimed.remove(&variable);
        if self.is_recording() {
            let written = self.write(env, variable);
            self.add(env, Action::Represent(written));
        }
    }

    /// `f a b` is `(f a) b`, so the equation for its first argument belongs to a step for `f a`.
    fn put_off_for_worksheet(&mut self, env: &Environment, equation: Equation) {
        let is_partial = |call, count| {
            Printer::on_one_line(self.setup.tree, &(), 0).partial_call(call, count).is_some()
        };
        if let Reason::Argument(call, index) = equation.reason
            && let Some((_, result)) = env.store.as_function(equation.found)
            && self.is_recording()
            && is_partial(call, index + 1)
        {
            self.start_step(env, Subject::PartialCall(call, index + 1));
            self.represent(env, result);
            self.put_off(env, equation);
            self.end_step(env, result);
        } else {
            self.put_off(env, equation);
        }
    }

    fn solve_by_rules(&mut self, env: &mut Environment) -> Option<infer::Failure> {
        let pending = std::mem::take(&mut self.pending);
        if self.has_failed {
            return None;
        }
        let first_number = self.equations_stated - pending.len() + 1;
        let sides = pending.iter().map(|equation| (equation.needed, equation.found));
        let solver = Solver {
            env,
            printer: &mut self.printer,
            budget: &mut self.budget,
            solved: &mut self.solved,
            are_listed: true,
        };
        let Solving { steps, failure } = solver.solve((first_number..).zip(sides));

        // The solver has counted its own steps, so they are kept even if it spent the budget.
        let entry = Entry { action: Action::SolveByRules(steps), context: self.context(env) };
        let current = self.open.last().map(|&(step, _)| step);
        current.map_or(&mut self.top, |step| &mut self.steps[step].entries).push(entry);

        let (number, clash) = failure?;
        self.has_failed = true;
        Some(infer::Failure { equation: pending[number - first_number], clash })
    }
}

/// Whether a part is a pattern that is just a variable or `_`, perhaps with a type.
fn is_plain_pattern(tree: &Tree, part: Part) -> bool {
    let Part::Pattern(pattern) = part else { return false };
    match tree.patterns[pattern].kind {
        Pattern::Annotated(inner, _) => tree.always_matches(inner),
        _ => tree.always_matches(pattern),
    }
}
