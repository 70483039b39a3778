//! The C machine and the E machine. To enter a body, the C machine substitutes values for its
//! variables, and the E machine puts them in an environment. Their other rules are the same.
//!
//! `s ≻ e` is "evaluate `e`", and `s ≺ v` is "return `v`", to the stack of frames `s`.

use super::kind::{DefinitionId, TermKind, Variable};
use super::reducer::{OrStop, Reducer, Stop};
use super::rules::RuleName;
use super::term::{Bindings, Term};
use super::trace::TakesSteps;
use super::write::{Abbreviations, AbstractSyntax, WrittenLine, WrittenState};

/// A frame of a machine's stack: something that is waiting for a value.
enum MachineFrame {
    /// A term with a hole for one of its parts.
    Hole(Term, usize),
    /// The environment to go back to.
    Environment(Term),
    /// A definition that is waiting to be given its value.
    Naming(DefinitionId),
}

/// The state of either machine.
pub struct MachineState {
    /// The frames from the bottom up, each with the size of the stack up to and including it.
    stack: Vec<(MachineFrame, usize)>,
    /// `η`, which the C machine does not have.
    environment: Option<Term>,
    /// Whether the state is `≺` rather than `≻`.
    is_returning: bool,
    term: Term,
    /// The term that the latest rule was tried on, to report if the machine is stuck.
    redex: Term,
    /// Whether the calls of prelude functions are taken step by step.
    steps_into: bool,
    /// The names that the E machine's lines have given to environments and bodies so far.
    abbreviations: Abbreviations,
}

/// The variables of an environment with their values, newest first.
fn entries(environment: Option<&Term>) -> impl Iterator<Item = (&Variable, &Term)> {
    std::iter::successors(environment, |environment| environment.parts.get(1)).filter_map(|it| {
        match &it.kind {
            TermKind::Extend(variable) => Some((variable, &it.parts[0])),
            _ => None,
        }
    })
}

impl MachineState {
    /// `◦ ≻ e`, or `◦ | • ≻ e`.
    pub fn new(term: Term, has_environment: bool, steps_into: bool) -> MachineState {
        let environment = has_environment.then(|| Term::leaf(TermKind::Empty));
        MachineState {
            stack: Vec::new(),
            environment,
            is_returning: false,
            redex: term.clone(),
            term,
            steps_into,
            abbreviations: Abbreviations::default(),
        }
    }

    fn stack_size(&self) -> usize {
        self.stack.last().map_or(0, |(_, size)| *size)
    }

    fn push(&mut self, frame: MachineFrame) {
        let size = match &frame {
            MachineFrame::Hole(term, _) | MachineFrame::Environment(term) => term.size,
            MachineFrame::Naming(_) => 1,
        };
        self.stack.push((frame, self.stack_size().saturating_add(size)));
    }

    /// `s ≻ e`
    fn evaluate(&mut self, rule: RuleName, term: Term) -> OrStop<RuleName> {
        self.is_returning = false;
        self.term = term;
        Ok(rule)
    }

    /// `s ≺ v`
    fn give(&mut self, rule: RuleName, value: Term) -> OrStop<RuleName> {
        self.is_returning = true;
        self.term = value;
        Ok(rule)
    }

    /// The rules for `s ≻ e`.
    fn descend(&mut self, term: Term, reducer: &mut Reducer) -> OrStop<RuleName> {
        self.redex = term.clone();
        match &term.kind {
            _ if term.is_machine_value => self.give("Value", term),
            TermKind::Var(variable) => self.variable(variable, reducer),
            TermKind::Lambda(_) | TermKind::Recfun(_) => self.closure(term),
            TermKind::Defined(name, _) => self.name(*name, reducer),
            TermKind::Define(group) => {
                let known = entries(self.environment.as_ref())
                    .map(|(it, value)| (it.clone(), value.clone()));
                let body = reducer.define(group, &term, known.collect());
                self.evaluate("LetRec", body)
            }
            TermKind::Fix(variable) => {
                self.operand("Push", &reducer.start_cycle(variable, &term.parts[0]), 0)
            }
            _ if term.operands().is_empty() => Err(Stop::Stuck),
            _ => self.operand("Push", &term, 0),
        }
    }

    /// `s | η ≻ x  ↦  s | η ≺ η(x)`
    fn variable(&mut self, variable: &Variable, reducer: &mut Reducer) -> OrStop<RuleName> {
        for (bound, value) in entries(self.environment.clone().as_ref()) {
            reducer.work += 1;
            if bound.id == variable.id {
                return self.give("Var", value.clone());
            }
        }
        Err(Stop::Stuck)
    }

    /// `s ≻ Recfun (f.x. e)  ↦  s ≺ ⟨⟨f.x. e⟩⟩`, or in the E machine `⟨⟨η, f.x. e⟩⟩`
    fn closure(&mut self, function: Term) -> OrStop<RuleName> {
        let parts = Vec::from_iter([function].into_iter().chain(self.environment.clone()));
        self.give("Closure", Term::new(TermKind::Closure, parts))
    }

    /// `s ≻ x  ↦  x = □ ▷ s ≻ e`, where `x = e` is a definition. Once it has its value,
    /// `s ≻ x  ↦  s ≺ v`
    fn name(&mut self, name: DefinitionId, reducer: &mut Reducer) -> OrStop<RuleName> {
        if let Some(value) = &reducer.definitions[name].value {
            return self.give("Name", value.clone());
        }
        let term = reducer.start_value(name)?;
        self.push(MachineFrame::Naming(name));
        self.enter("Name", (Vec::new(), term), None, reducer)
    }

    /// `s ≻ Plus a b  ↦  Plus □ b ▷ s ≻ a`, and then `Plus □ b ▷ s ≺ v  ↦  Plus v □ ▷ s ≻ b`
    fn operand(&mut self, rule: RuleName, term: &Term, index: usize) -> OrStop<RuleName> {
        let frame =
            Term::exactly(term.kind.clone(), term.parts_with(index, Term::leaf(TermKind::Hole)));
        self.push(MachineFrame::Hole(frame, index));
        self.evaluate(rule, term.parts[index].clone())
    }

    /// The rules for `frame ▷ s ≺ v`.
    fn ascend(
        &mut self,
        frame: MachineFrame,
        value: Term,
        reducer: &mut Reducer,
    ) -> OrStop<RuleName> {
        match frame {
            // η ▷ s | δ ≺ v  ↦  s | η ≺ v
            MachineFrame::Environment(environment) => {
                self.environment = Some(environment);
                self.give("Restore", value)
            }
            // x = □ ▷ s ≺ v  ↦  s ≺ v
            MachineFrame::Naming(name) => self.give("Keep", reducer.keep(name, value)),
            MachineFrame::Hole(term, index) if index + 1 < term.operands().end => {
                let filled = Term::exactly(term.kind.clone(), term.parts_with(index, value));
                self.operand("Next", &filled, index + 1)
            }
            MachineFrame::Hole(term, index) => self.complete(term.with(index, value), reducer),
        }
    }

    /// The rules for a frame whose last operand has come.
    fn complete(&mut self, redex: Term, reducer: &mut Reducer) -> OrStop<RuleName> {
        self.redex = redex.clone();
        let here = self.environment.clone();
        match (&redex.kind, &redex.parts[..]) {
            // Pair v □ ▷ s ≺ w  ↦  s ≺ Pair v w
            _ if redex.is_machine_value => {
                reducer.finish(&redex);
                // `Negate n` has already become a number, which has no parts.
                self.give(if redex.parts.is_empty() { "Negate" } else { "Build" }, redex)
            }
            (TermKind::Apply { .. } | TermKind::Range(..), _) => self.apply(&redex, reducer),
            // Let □ (x. e) ▷ s ≺ v  ↦  s ≻ e[x := v]
            (TermKind::Let { .. }, [value, pattern, body]) => {
                self.enter("Let", (reducer.bind(pattern, value)?, body.clone()), here, reducer)
            }
            // Case □ … (p. e) … ▷ s ≺ v  ↦  s ≻ e θ
            (TermKind::Case, [_, alternatives @ ..]) => {
                let chosen = reducer.select(None, alternatives, &redex.parts[..1])?;
                self.enter("Case", chosen, here, reducer)
            }
            // Plus v □ ▷ s ≺ w  ↦  s ≺ v + w
            (TermKind::Operation(_) | TermKind::Negate | TermKind::Annotated(_), _) => {
                reducer.reduce(&redex).and_then(|(rule, value)| self.give(rule, value))
            }
            // If □ a b ▷ s ≺ True  ↦  s ≻ a
            _ => reducer.reduce(&redex).and_then(|(rule, term)| self.evaluate(rule, term)),
        }
    }

    /// `Apply ⟨⟨δ, f.x. e⟩⟩ □ ▷ s ≺ v` enters `e` with `x = v, f = ⟨⟨δ, f.x. e⟩⟩, δ`.
    fn apply(&mut self, redex: &Term, reducer: &mut Reducer) -> OrStop<RuleName> {
        let (callee, arguments) = reducer.callee(redex);
        let height = self.stack.len();
        let (function, name, captured) = match callee.kind {
            TermKind::Closure => (callee.parts[0].clone(), None, callee.parts.get(1).cloned()),
            TermKind::Defined(id, _) => {
                (reducer.unfold(id)?, Some(reducer.definitions[id].name.clone()), None)
            }
            _ => return reducer.reduce(redex).and_then(|(rule, term)| self.evaluate(rule, term)),
        };

        let itself = if let TermKind::Recfun(variable) = &function.kind {
            Some(variable.clone())
        } else {
            None
        };
        let name = name.or(itself.as_ref().map(|variable| variable.name.clone()));
        let (mut bindings, body) = reducer.select(name.as_deref(), &function.parts, &arguments)?;
        bindings.extend(itself.map(|variable| (variable, callee.clone())));

        let rule = self.enter("Apply", (bindings, body), captured, reducer)?;
        if self.steps_into || !reducer.is_prelude_call(redex) {
            Ok(rule)
        } else {
            self.run_to(height, reducer)
        }
    }

    /// The C machine: `s ≻ e[x := v]`. The E machine: `η ▷ s | x = v, δ ≻ e`.
    fn enter(
        &mut self,
        rule: RuleName,
        (bindings, body): (Bindings, Term),
        captured: Option<Term>,
        reducer: &mut Reducer,
    ) -> OrStop<RuleName> {
        let Some(outer) = self.environment.take() else {
            return self.evaluate(rule, reducer.substitute(&body, &bindings));
        };
        self.push(MachineFrame::Environment(outer));
        let extend = |rest, (variable, value)| Term::new(TermKind::Extend(variable), [value, rest]);
        let base = captured.unwrap_or_else(|| Term::leaf(TermKind::Empty));
        self.environment = Some(bindings.into_iter().rfold(base, extend));
        self.evaluate(rule, body)
    }

    /// Runs the call of a prelude function as one step: until a value is returned to a stack of
    /// this height.
    fn run_to(&mut self, height: usize, reducer: &mut Reducer) -> OrStop<RuleName> {
        let call = self.redex.clone();
        self.steps_into = true;
        while !self.is_returning || self.stack.len() > height {
            self.step(reducer).map_err(|stop| match stop {
                Stop::Stuck => Stop::StuckInside(std::mem::replace(&mut self.redex, call.clone())),
                other => other,
            })?;
        }
        self.steps_into = false;
        Ok("Prelude")
    }

    /// Writes `s | η ≻ e`, or `s ≻ e` for the C machine.
    fn write_state(&self, mut out: AbstractSyntax, reducer: &Reducer) -> OrStop<WrittenState> {
        for (frame, _) in self.stack.iter().rev() {
            match frame {
                MachineFrame::Hole(term, _) | MachineFrame::Environment(term) => out.term(term),
                MachineFrame::Naming(name) => {
                    out.put(&format!("{} = □", reducer.definitions[*name].name))
                }
            }
            out.put(" ▷ ");
        }
        out.put("◦");
        let stack = out.take()?;
        let mut write = |term| {
            out.term(term);
            out.take()
        };
        Ok(WrittenState {
            stack,
            environment: self.environment.as_ref().map(&mut write).transpose()?,
            sign: if self.is_returning { "≺" } else { "≻" },
            term: write(&self.term)?,
            new_names: Vec::new(),
        })
    }
}

impl TakesSteps for MachineState {
    fn step(&mut self, reducer: &mut Reducer) -> OrStop<RuleName> {
        reducer.spend(1)?;
        match self.is_returning.then(|| self.stack.pop()).flatten() {
            Some((frame, _)) => self.ascend(frame, self.term.clone(), reducer),
            None => self.descend(self.term.clone(), reducer),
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

    fn write(&mut self, reducer: &mut Reducer) -> OrStop<WrittenLine> {
        let mut state = self.write_state(AbstractSyntax::new(reducer), reducer)?;
        let text = state.text();
        if self.environment.is_some() {
            let mut names = std::mem::take(&mut self.abbreviations);
            state = self.write_state(AbstractSyntax::abbreviating(reducer, &mut names), reducer)?;
            state.new_names = names.take_new_names();
            self.abbreviations = names;
        }
        Ok(WrittenLine { text, redex: None, state: Some(state) })
    }

    fn stuck_term(&self, inner: Option<&Term>, reducer: &mut Reducer) -> String {
        AbstractSyntax::brief(inner.unwrap_or(&self.redex), reducer)
    }
}
