//! Finding each redex in turn. The term is kept split at the redex, so a step costs no more than its rule.

use super::form::{DefinitionId, Form};
use super::program::{OrStop, Program, Stop};
use super::rules::Rule;
use super::term::Term;
use super::trace::Run;
use super::write::{self, Written};

/// One level of the evaluation context.
enum Frame {
    /// A term, one of whose parts is being evaluated.
    Inside(Term, usize),
    /// The value is to be kept, as that of a definition.
    Naming(DefinitionId),
}

/// A term on its way to a value.
pub struct Stepper {
    /// From the outside in, each with the size of the context down to it.
    context: Vec<(Frame, usize)>,
    /// The next redex, or the whole term once that is a value.
    focus: Term,
    /// Whether the calls of prelude functions are taken step by step.
    steps_into: bool,
}

impl Stepper {
    /// A term that has taken no step.
    pub fn new(term: Term, steps_into: bool, program: &mut Program) -> Stepper {
        let mut stepper = Stepper { context: Vec::new(), focus: term, steps_into };
        stepper.refocus(0, program);
        stepper
    }

    /// The next redex, if there is one.
    pub fn redex(&self) -> Option<&Term> {
        Some(&self.focus).filter(|focus| !focus.is_value)
    }

    /// How deep the redex is.
    pub fn depth(&self) -> usize {
        self.context.len()
    }

    fn context_size(&self) -> usize {
        self.context.last().map_or(0, |(_, size)| *size)
    }

    /// Moves to the next redex, but stops at a value that is no deeper than `floor`.
    pub fn refocus(&mut self, floor: usize, program: &mut Program) {
        loop {
            let focus = self.focus.clone();
            program.work += 1;
            self.focus = if focus.is_value {
                program.finish(&focus);
                match self.context.len().gt(&floor).then(|| self.context.pop()).flatten() {
                    Some((Frame::Inside(outer, index), _)) => outer.with(index, focus),
                    Some((Frame::Naming(name), _)) => program.keep(name, focus),
                    None => return,
                }
            } else if let Some(index) = focus.operands().find(|&index| !focus.parts[index].is_value)
            {
                let others = focus.parts.iter().enumerate().filter(|(other, _)| *other != index);
                let size = others
                    .fold(self.context_size(), |size, (_, part)| size.saturating_add(part.size));
                self.context.push((Frame::Inside(focus.clone(), index), size.saturating_add(1)));
                focus.parts[index].clone()
            } else {
                // These two change nothing that is written, so they are no steps.
                match &focus.form {
                    Form::Fix(variable) => program.start_cycle(variable, &focus.parts[0]),
                    Form::Define(group) if group.is_needed && self.context_size() == 0 => {
                        program.define(group, &focus, Vec::new())
                    }
                    _ => return,
                }
            };
        }
    }

    /// Reduces the redex, and stays at what it becomes.
    pub fn contract(&mut self, program: &mut Program) -> OrStop<Rule> {
        let (rule, result) = if !self.steps_into && program.is_prelude_call(&self.focus) {
            ("Prelude", value_of(&self.focus, program)?)
        } else {
            program.reduce(&self.focus)?
        };
        if let Form::Defined(name, _) = self.focus.form {
            self.context.push((Frame::Naming(name), self.context_size()));
        }
        self.focus = result;
        Ok(rule)
    }
}

/// Takes all the steps of a call.
fn value_of(call: &Term, program: &mut Program) -> OrStop<Term> {
    let mut inner = Stepper::new(call.clone(), true, program);
    while let Some(redex) = inner.redex().cloned() {
        inner.contract(program).map_err(|stop| match stop {
            Stop::Stuck if redex.address() != call.address() => Stop::StuckInside(redex),
            other => other,
        })?;
        inner.refocus(0, program);
    }
    Ok(inner.focus)
}

impl Run for Stepper {
    fn step(&mut self, program: &mut Program) -> OrStop<Rule> {
        let rule = self.contract(program)?;
        self.refocus(0, program);
        Ok(rule)
    }

    fn value(&self) -> Option<&Term> {
        Some(&self.focus).filter(|focus| focus.is_value)
    }

    fn size(&self) -> usize {
        self.context_size().saturating_add(self.focus.size)
    }

    fn write(&self, program: &mut Program) -> OrStop<Written> {
        // Each of these is a new node, so none can be mistaken for a copy that stands elsewhere.
        let mut path = vec![Term::exactly(self.focus.form.clone(), self.focus.parts.clone())];
        for (frame, _) in self.context.iter().rev() {
            if let Frame::Inside(outer, index) = frame {
                path.push(outer.with(*index, path[path.len() - 1].clone()));
            }
        }
        write::line(&path[path.len() - 1], if self.focus.is_value { &[] } else { &path }, program)
    }

    fn culprit(&self, inner: Option<&Term>, program: &mut Program) -> String {
        write::brief(inner.unwrap_or(&self.focus), program)
    }
}
