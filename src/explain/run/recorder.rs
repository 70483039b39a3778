//! Builds the tree of steps, and writes down each type as it stands.

use rustc_hash::FxHashSet;

use super::changes::Changes;
use super::contexts::Contexts;
use super::lecture_names::LectureNames;
use super::origins::{Origins, Traced};
use super::setup::{Method, Setup};
use super::steps::*;
use crate::arena::Arena;
use crate::explain::budget::Budget;
use crate::explain::rule::Rule;
use crate::explain::written::{Typing, WrittenEquation, WrittenSubstitution, why_not};
use crate::limits;
use crate::syntax::print::Printer;
use crate::syntax::tree::{BinderId, Pattern, Tree, standalone};
use crate::syntax::walk::Part;
use crate::types::environment::{Environment, LetRule, Scope};
use crate::types::infer::{Equation, Event};
use crate::types::print::TypePrinter;
use crate::types::scheme::Scheme;
use crate::types::store::{GENERIC, Type};
use crate::types::unify::Clash;

/// The tree of steps so far, and what is needed to go on with it.
pub struct Recorder<'a, 's> {
    pub setup: Setup<'a>,
    pub scope: &'s Scope,
    pub printer: TypePrinter,
    pub lecture_names: Option<LectureNames>,
    pub budget: Budget,
    pub has_failed: bool,

    pub steps: Arena<Step>,
    pub top: Vec<Entry>,
    /// The steps that have not ended, each with how many unknowns were solved before it began.
    pub open: Vec<(StepId, usize)>,
    pub contexts: Contexts<'a>,
    /// The context as it was last written, unless something has been solved since.
    pub last_context: Option<Context>,
    pub named: Vec<Type>,
    pub solved: Vec<Type>,

    /// The equations that have been put off.
    pub pending: Vec<Equation>,
    pub equations_stated: usize,
    /// The bindings that are being inferred, innermost last.
    pub open_lets: Vec<OpenLet>,
    /// On a worksheet: the unknowns that rules have made, and that stand for no part yet.
    pub unclaimed: FxHashSet<Type>,

    pub changes: Changes,
    pub origins: Origins,
}

/// How things stood when the checker started on the value of a `let` or of a definition.
pub struct OpenLet {
    pub pending_before: usize,
    pub solved_before: usize,
}

// Building the tree.
impl Recorder<'_, '_> {
    /// Whether nothing has failed yet, and the budget is not spent.
    pub fn is_recording(&self) -> bool {
        !self.has_failed && !self.budget.is_spent()
    }

    /// Records the action that an event of the checker stands for.
    pub fn record_event(&mut self, env: &Environment, event: Event) {
        let action = match event {
            Event::Enter(part) => return self.start_step(env, Subject::Part(part)),
            Event::Define(binding) => return self.start_step(env, Subject::Definition(binding)),
            Event::Defined(type_) => return self.end_step(env, type_),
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
            Event::Refused(reason) => Action::Refuse(reason),
            Event::Instantiate(..) | Event::Deeper => return,
        };
        self.add(env, action);
    }

    /// Adds an action to the innermost open step, if the budget allows.
    pub fn add(&mut self, env: &Environment, action: Action) {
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

    /// Opens a step inside the innermost open one.
    pub fn start_step(&mut self, env: &Environment, subject: Subject) {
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

    /// Closes the innermost open step, with the type that it found.
    pub fn end_step(&mut self, env: &Environment, type_: Type) {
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
    /// A type as it stands.
    pub fn write(&mut self, env: &Environment, type_: Type) -> WrittenType {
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

    /// The context as it stands.
    pub fn context(&mut self, env: &Environment) -> Context {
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

    /// Records that an equation is stated.
    pub fn state(&mut self, env: &Environment, equation: Equation) {
        let left = self.write(env, equation.needed);
        let right = self.write(env, equation.found);
        let written = WrittenEquation { left: left.text, right: right.text };
        let variables = [left.variables, right.variables].concat();
        self.add(env, Action::State(Box::new(Statement { equation, written, variables })));
    }

    /// Records that an equation has no solution.
    pub fn fail(&mut self, env: &Environment, clash: Clash, origins: Vec<Traced>) {
        let reason = why_not(env, &mut self.printer, clash);
        let origin =
            |Traced { place, type_ }| Origin { span: place, type_: self.printer.type_(env, type_) };
        let origins = origins.into_iter().map(origin).collect();
        self.add(env, Action::Fail(Failure { reason, origins }));
    }
}

/// Whether a part is a pattern that is just a variable or `_`, perhaps with a type.
pub fn is_plain_pattern(tree: &Tree, part: Part) -> bool {
    let Part::Pattern(pattern) = part else { return false };
    match tree.patterns[pattern].kind {
        Pattern::Annotated(inner, _) => tree.always_matches(inner),
        _ => tree.always_matches(pattern),
    }
}
