//! The C machine and the E machine. They differ only in how a body comes by the values of its variables.
//!
//! `s ≻ e` is "evaluate `e`", and `s ≺ v` is "return `v`", to the stack of frames `s`.

use super::form::{DefinitionId, Form, Variable};
use super::program::{OrStop, Program, Stop};
use super::rules::Rule;
use super::term::{Bindings, Term};
use super::trace::Run;
use super::write::{AbstractSyntax, Written};

/// What waits for a value.
enum Frame {
    /// A term with a hole for one of its parts.
    Hole(Term, usize),
    /// The environment to go back to.
    Environment(Term),
    /// The value is to be kept, as that of a definition.
    Naming(DefinitionId),
}

/// The state of either machine.
pub struct Machine {
    /// From the bottom up, each with the size of the stack up to it.
    stack: Vec<(Frame, usize)>,
    /// `η`, which the C machine does not have.
    environment: Option<Term>,
    /// Whether the state is `≺` rather than `≻`.
    is_returning: bool,
    term: Term,
    /// The latest term whose operands had all been evaluated.
    redex: Term,
    /// Whether the calls of prelude functions are taken step by step.
    steps_into: bool,
}

/// The variables of an environment with their values, newest first.
fn entries(environment: Option<&Term>) -> impl Iterator<Item = (&Variable, &Term)> {
    std::iter::successors(environment, |environment| environment.parts.get(1)).filter_map(|it| {
        match &it.form {
            Form::Extend(variable) => Some((variable, &it.parts[0])),
            _ => None,
        }
    })
}

impl Machine {
    /// `◦ ≻ e`, or `◦ | • ≻ e`.
    pub fn new(term: Term, has_environment: bool, steps_into: bool) -> Machine {
        let environment = has_environment.then(|| Term::leaf(Form::Empty));
        Machine {
            stack: Vec::new(),
            environment,
            is_returning: false,
            redex: term.clone(),
            term,
            steps_into,
        }
    }

    fn stack_size(&self) -> usize {
        self.stack.last().map_or(0, |(_, size)| *size)
    }

    fn push(&mut self, frame: Frame) {
        let size = match &frame {
            Frame::Hole(term, _) | Frame::Environment(term) => term.size,
            Frame::Naming(_) => 1,
        };
        self.stack.push((frame, self.stack_size().saturating_add(size)));
    }

    /// `s ≻ e`
    fn evaluate(&mut self, rule: Rule, term: Term) -> OrStop<Rule> {
        (self.is_returning, self.term) = (false, term);
        Ok(rule)
    }

    /// `s ≺ v`
    fn give(&mut self, rule: Rule, value: Term) -> OrStop<Rule> {
        (self.is_returning, self.term) = (true, value);
        Ok(rule)
    }

    /// The rules for `s ≻ e`.
    fn descend(&mut self, term: Term, program: &mut Program) -> OrStop<Rule> {
        self.redex = term.clone();
        match &term.form {
            _ if term.is_machine_value => self.give("Value", term),
            Form::Var(variable) => self.variable(variable, program),
            Form::Lambda(_) | Form::Recfun(_) => self.closure(term),
            Form::Defined(name, _) => self.name(*name, program),
            Form::Define(group) => {
                let known = entries(self.environment.as_ref())
                    .map(|(it, value)| (it.clone(), value.clone()));
                let body = program.define(group, &term, known.collect());
                self.evaluate("LetRec", body)
            }
            Form::Fix(variable) => {
                self.operand("Push", &program.start_cycle(variable, &term.parts[0]), 0)
            }
            _ if term.operands().is_empty() => Err(Stop::Stuck),
            _ => self.operand("Push", &term, 0),
        }
    }

    /// `s | η ≻ x  ↦  s | η ≺ η(x)`
    fn variable(&mut self, variable: &Variable, program: &mut Program) -> OrStop<Rule> {
        let mut searched = entries(self.environment.as_ref()).inspect(|_| program.work += 1);
        let value =
            searched.find(|(bound, _)| bound.id == variable.id).ok_or(Stop::Stuck)?.1.clone();
        drop(searched);
        self.give("Var", value)
    }

    /// `s ≻ Recfun (f.x. e)  ↦  s ≺ ⟨⟨f.x. e⟩⟩`, or in the E machine `⟨⟨η, f.x. e⟩⟩`
    fn closure(&mut self, function: Term) -> OrStop<Rule> {
        let parts = Vec::from_iter([function].into_iter().chain(self.environment.clone()));
        self.give("Closure", Term::new(Form::Closure, parts))
    }

    /// `s ≻ x  ↦  x = □ ▷ s ≻ e`, where `x = e` is a definition. Once it has its value, `s ≻ x  ↦  s ≺ v`
    fn name(&mut self, name: DefinitionId, program: &mut Program) -> OrStop<Rule> {
        if let Some(value) = &program.definitions[name].value {
            return self.give("Name", value.clone());
        }
        let term = program.start_value(name)?;
        self.push(Frame::Naming(name));
        self.enter("Name", (Vec::new(), term), None, program)
    }

    /// `s ≻ Plus a b  ↦  Plus □ b ▷ s ≻ a`, and then `Plus □ b ▷ s ≺ v  ↦  Plus v □ ▷ s ≻ b`
    fn operand(&mut self, rule: Rule, term: &Term, index: usize) -> OrStop<Rule> {
        let frame =
            Term::exactly(term.form.clone(), term.parts_with(index, Term::leaf(Form::Hole)));
        self.push(Frame::Hole(frame, index));
        self.evaluate(rule, term.parts[index].clone())
    }

    /// The rules for `frame ▷ s ≺ v`.
    fn ascend(&mut self, frame: Frame, value: Term, program: &mut Program) -> OrStop<Rule> {
        match frame {
            // η ▷ s | δ ≺ v  ↦  s | η ≺ v
            Frame::Environment(environment) => {
                self.environment = Some(environment);
                self.give("Restore", value)
            }
            // x = □ ▷ s ≺ v  ↦  s ≺ v
            Frame::Naming(name) => self.give("Keep", program.keep(name, value)),
            Frame::Hole(term, index) if index + 1 < term.operands().end => self.operand(
                "Next",
                &Term::exactly(term.form.clone(), term.parts_with(index, value)),
                index + 1,
            ),
            Frame::Hole(term, index) => self.complete(term.with(index, value), program),
        }
    }

    /// The rules for a frame whose last operand has come.
    fn complete(&mut self, redex: Term, program: &mut Program) -> OrStop<Rule> {
        self.redex = redex.clone();
        let here = self.environment.clone();
        match (&redex.form, &redex.parts[..]) {
            // Pair v □ ▷ s ≺ w  ↦  s ≺ Pair v w
            _ if redex.is_machine_value => {
                program.finish(&redex);
                // `Negate n` has already become a number, which has no parts.
                self.give(if redex.parts.is_empty() { "Negate" } else { "Build" }, redex)
            }
            (Form::Apply { .. } | Form::Range(..), _) => self.apply(&redex, program),
            // Let □ (x. e) ▷ s ≺ v  ↦  s ≻ e[x := v]
            (Form::Let { .. }, [value, pattern, body]) => {
                self.enter("Let", (program.bind(pattern, value)?, body.clone()), here, program)
            }
            // Case □ … (p. e) … ▷ s ≺ v  ↦  s ≻ e θ
            (Form::Case, [_, alternatives @ ..]) => self.enter(
                "Case",
                program.select(None, alternatives, &redex.parts[..1])?,
                here,
                program,
            ),
            // Plus v □ ▷ s ≺ w  ↦  s ≺ v + w
            (Form::Operation(_) | Form::Negate | Form::Annotated(_), _) => {
                program.reduce(&redex).and_then(|(rule, value)| self.give(rule, value))
            }
            // If □ a b ▷ s ≺ True  ↦  s ≻ a
            _ => program.reduce(&redex).and_then(|(rule, term)| self.evaluate(rule, term)),
        }
    }

    /// `Apply ⟨⟨δ, f.x. e⟩⟩ □ ▷ s ≺ v` enters `e` with `x = v, f = ⟨⟨δ, f.x. e⟩⟩, δ`.
    fn apply(&mut self, redex: &Term, program: &mut Program) -> OrStop<Rule> {
        let ((callee, arguments), height) = (program.callee(redex), self.stack.len());
        let (function, name, captured) = match callee.form {
            Form::Closure => (callee.parts[0].clone(), None, callee.parts.get(1).cloned()),
            Form::Defined(id, _) => {
                (program.unfold(id)?, Some(program.definitions[id].name.clone()), None)
            }
            _ => return program.reduce(redex).and_then(|(rule, term)| self.evaluate(rule, term)),
        };
        let itself =
            if let Form::Recfun(variable) = &function.form { Some(variable.clone()) } else { None };
        let name = name.or(itself.as_ref().map(|variable| variable.name.clone()));
        let (mut bindings, body) = program.select(name.as_deref(), &function.parts, &arguments)?;
        bindings.extend(itself.map(|variable| (variable, callee.clone())));
        let rule = self.enter("Apply", (bindings, body), captured, program)?;
        if self.steps_into || !program.is_prelude_call(redex) {
            Ok(rule)
        } else {
            self.run_to(height, program)
        }
    }

    /// The C machine: `s ≻ e[x := v]`. The E machine: `η ▷ s | x = v, δ ≻ e`.
    fn enter(
        &mut self,
        rule: Rule,
        (bindings, body): (Bindings, Term),
        captured: Option<Term>,
        program: &mut Program,
    ) -> OrStop<Rule> {
        let Some(outer) = self.environment.take() else {
            return self.evaluate(rule, program.substitute(&body, &bindings));
        };
        self.push(Frame::Environment(outer));
        let extend = |rest, (variable, value)| Term::new(Form::Extend(variable), [value, rest]);
        self.environment = Some(
            bindings.into_iter().rfold(captured.unwrap_or_else(|| Term::leaf(Form::Empty)), extend),
        );
        self.evaluate(rule, body)
    }

    /// Runs until a value is returned to a stack of this height.
    fn run_to(&mut self, height: usize, program: &mut Program) -> OrStop<Rule> {
        let call = self.redex.clone();
        self.steps_into = true;
        while !self.is_returning || self.stack.len() > height {
            self.step(program).map_err(|stop| match stop {
                Stop::Stuck => Stop::StuckInside(std::mem::replace(&mut self.redex, call.clone())),
                other => other,
            })?;
        }
        self.steps_into = false;
        Ok("Prelude")
    }
}

impl Run for Machine {
    fn step(&mut self, program: &mut Program) -> OrStop<Rule> {
        program.spend(1)?;
        match self.is_returning.then(|| self.stack.pop()).flatten() {
            Some((frame, _)) => self.ascend(frame, self.term.clone(), program),
            None => self.descend(self.term.clone(), program),
        }
    }

    fn value(&self) -> Option<&Term> {
        Some(&self.term).filter(|_| self.is_returning && self.stack.is_empty())
    }

    fn size(&self) -> usize {
        self.environment
            .iter()
            .chain([&self.term])
            .fold(self.stack_size(), |size, it| size.saturating_add(it.size))
    }

    fn write(&self, program: &mut Program) -> OrStop<Written> {
        let mut out = AbstractSyntax::new(program);
        for (frame, _) in self.stack.iter().rev() {
            match frame {
                Frame::Hole(term, _) | Frame::Environment(term) => out.term(term),
                Frame::Naming(name) => out.put(&format!("{} = □", program.definitions[*name].name)),
            }
            out.put(" ▷ ");
        }
        out.put("◦");
        if let Some(environment) = &self.environment {
            out.put(" | ");
            out.term(environment);
        }
        out.put(if self.is_returning { " ≺ " } else { " ≻ " });
        out.term(&self.term);
        out.finish()
    }

    fn culprit(&self, inner: Option<&Term>, program: &mut Program) -> String {
        AbstractSyntax::brief(inner.unwrap_or(&self.redex), program)
    }
}
