//! Finding each redex in turn. The term is kept split into the redex and its evaluation context, so
//! the search for the next redex starts where the last one was.

use super::kind::{DefinitionId, TermKind};
use super::reducer::{OrStop, Reducer, Stop};
use super::rules::RuleName;
use super::term::Term;
use super::trace::TakesSteps;
use super::write::{self, WrittenLine};

/// One level of the evaluation context.
enum ContextFrame {
    /// A term, one of whose parts is being evaluated.
    Inside(Term, usize),
    /// A definition that is waiting to be given its value.
    Naming(DefinitionId),
}

/// A term on its way to a value.
pub struct Stepper {
    /// From the outside in, each with the size of the context down to it.
    context: Vec<(ContextFrame, usize)>,
    /// The next redex, or the whole term once that is a value.
    focus: Term,
    /// Whether the calls of prelude functions are taken step by step.
    steps_into: bool,
}

impl Stepper {
    /// A term that has taken no step.
    pub fn new(term: Term, steps_into: bool, reducer: &mut Reducer) -> Stepper {
        let mut stepper = Stepper { context: Vec::new(), focus: term, steps_into };
        stepper.refocus(0, reducer);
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

    /// Moves the focus to the next redex. It stops early at a value whose depth is `floor`.
    pub fn refocus(&mut self, floor: usize, reducer: &mut Reducer) {
        loop {
            let focus = self.focus.clone();
            reducer.work += 1;
            self.focus = if focus.is_value {
                reducer.finish(&focus);
                let frame = if self.context.len() > floor { self.context.pop() } else { None };
                match frame {
                    Some((ContextFrame::Inside(outer, index), _)) => outer.with(index, focus),
                    Some((ContextFrame::Naming(name), _)) => reducer.keep(name, focus),
                    None => return,
                }
            } else if let Some(index) = focus.operands().find(|&index| !focus.parts[index].is_value)
            {
                self.descend(&focus, index)
            } else {
                // These two change nothing in the written line, so they do not count as steps.
                match &focus.kind {
                    TermKind::Fix(variable) => reducer.start_cycle(variable, &focus.parts[0]),
                    TermKind::Define(group) if group.is_needed && self.context_size() == 0 => {
                        reducer.define_functions(&focus)
                    }
                    _ => return,
                }
            };
        }
    }

    /// Adds a term to the context, and returns the part of it that is to be evaluated.
    fn descend(&mut self, term: &Term, index: usize) -> Term {
        let others = term.parts.iter().enumerate().filter(|(other, _)| *other != index);
        let size =
            others.fold(self.context_size(), |size, (_, part)| size.saturating_add(part.size));
        self.context.push((ContextFrame::Inside(term.clone(), index), size.saturating_add(1)));
        term.parts[index].clone()
    }

    /// Reduces the redex, and leaves the focus on its result.
    pub fn contract(&mut self, reducer: &mut Reducer) -> OrStop<RuleName> {
        let (rule, result) = if !self.steps_into && reducer.is_prelude_call(&self.focus) {
            ("Prelude", value_of(&self.focus, reducer)?)
        } else {
            reducer.reduce(&self.focus)?
        };
        if let TermKind::Defined(name, _) = self.focus.kind {
            self.context.push((ContextFrame::Naming(name), self.context_size()));
        }
        self.focus = result;
        Ok(rule)
    }
}

/// Takes all the steps of a call.
fn value_of(call: &Term, reducer: &mut Reducer) -> OrStop<Term> {
    let mut inner = Stepper::new(call.clone(), true, reducer);
    while let Some(redex) = inner.redex().cloned() {
        inner.contract(reducer).map_err(|stop| match stop {
            Stop::Stuck if redex.address() != call.address() => Stop::StuckInside(redex),
            other => other,
        })?;
        inner.refocus(0, reducer);
    }
    Ok(inner.focus)
}

impl TakesSteps for Stepper {
    fn step(&mut self, reducer: &mut Reducer) -> OrStop<RuleName> {
        let rule = self.contract(reducer)?;
        self.refocus(0, reducer);
        Ok(rule)
    }

    fn value(&self) -> Option<&Term> {
        Some(&self.focus).filter(|focus| focus.is_value)
    }

    fn size(&self) -> usize {
        self.context_size().saturating_add(self.focus.size)
    }

    fn write(&mut self, reducer: &mut Reducer) -> OrStop<WrittenLine> {
        // The redex is found by its address, so it is copied: the original may be shared with
        // another part of the line. `path` is the redex, and then each term that encloses it.
        let mut path = vec![Term::exactly(self.focus.kind.clone(), self.focus.parts.clone())];
        for (frame, _) in self.context.iter().rev() {
            if let ContextFrame::Inside(outer, index) = frame {
                path.push(outer.with(*index, path[path.len() - 1].clone()));
            }
        }
        write::line(&path[path.len() - 1], if self.focus.is_value { &[] } else { &path }, reducer)
    }

    fn stuck_term(&self, inner: Option<&Term>, reducer: &mut Reducer) -> String {
        write::brief(inner.unwrap_or(&self.focus), reducer)
    }
}
