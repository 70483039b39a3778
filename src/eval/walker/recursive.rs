//! The nodes for values that are defined in terms of one another.

use super::leaf::ValueNode;
use super::subtree::{Children, Subtree, action};
use crate::eval::error::ErrorKind;
use crate::eval::evaluator::{CodeNode, Evaluated, Evaluator, Link, Reply};
use crate::eval::frame::{CallSite, Frame, Slot};
use crate::eval::value::{Tag, Value};

impl<'p> Evaluator<'p> {
    /// A top-level value, computed in `frame` if it has not been yet. If that fails, it is left to
    /// be tried again.
    #[inline(never)]
    pub fn global(&mut self, index: usize, code: Tag, site: Value, frame: Frame<'p>) -> Evaluated {
        match self.memory.globals[index] {
            Value::RUNNING => Err(self.fail(ErrorKind::NeedsItself(code), site)),
            Value::UNSET => {
                self.memory.globals[index] = Value::RUNNING;
                frame.set(0, site);
                let outcome = self.run(code, frame);
                self.memory.globals[index] = *outcome.as_ref().unwrap_or(&Value::UNSET);
                outcome
            }
            value => Ok(value),
        }
    }
}

/// The top-level value kept at `index`, which `code` computes when it is first needed, in a frame
/// from `at`.
pub fn global(index: usize, code: Tag, at: Slot, site: CallSite) -> Subtree {
    action(at, move |evaluator, frame| match evaluator.memory.globals[index] {
        Value::UNSET | Value::RUNNING => {
            evaluator.global(index, code, frame.site(site), frame.from(at))
        }
        value => Ok(value),
    })
}

/// The value of the thunk in a slot, computed in a frame just above it. A thunk is a closure whose
/// first field is for its result.
pub fn force(slot: Slot, site: CallSite) -> Subtree {
    action(slot + 1, move |evaluator, frame| {
        let thunk = frame.get(slot);
        match evaluator.memory.heap.field(thunk, 0) {
            Value::RUNNING => {
                Err(evaluator.fail(ErrorKind::NeedsItself(thunk.tag()), frame.site(site)))
            }
            Value::UNSET => {
                evaluator.memory.heap.set_field(thunk, 0, Value::RUNNING);
                frame.from(slot + 1).complete(frame.site(site), 0, thunk);
                let value = evaluator.run(thunk.tag(), frame.from(slot + 1))?;
                evaluator.memory.heap.set_field(frame.get(slot), 0, value);
                Ok(value)
            }
            value => Ok(value),
        }
    })
}

/// Makes the closures of a group of bindings that mention one another.
struct Closures {
    at: Slot,
    /// The heap that the closures take, in all.
    words: usize,
    closures: Vec<(Tag, Vec<Link>)>,
    then: Link,
}

impl CodeNode for Closures {
    fn eval<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Reply {
        let Ok(()) = evaluator.make_room(self.words, frame, self.at) else {
            return Reply::NO_VALUE;
        };
        for (slot, (tag, captures)) in (self.at..).zip(&self.closures) {
            let blanks = captures.iter().map(|_| Value::UNSET);
            frame.set(slot, evaluator.memory.heap.allocate(*tag, blanks));
        }
        for (slot, (_, captures)) in (self.at..).zip(&self.closures) {
            for (field, capture) in (0..).zip(captures) {
                let Ok(value) = capture.value(evaluator, frame) else { return Reply::NO_VALUE };
                evaluator.memory.heap.set_field(frame.get(slot), field, value);
            }
        }
        self.then.eval_last(evaluator, frame)
    }
}

/// Puts closures in the slots from `at`, and only then fills in their fields, so that each can
/// capture the others.
pub fn closures(at: Slot, closures: Vec<(Tag, Vec<Subtree>)>, then: Subtree) -> Subtree {
    let children = Children::using(at + closures.len() as Slot);
    let words = closures.iter().map(|(_, captures)| captures.len()).sum();
    let link_all = |captures: Vec<Subtree>| {
        captures.into_iter().map(|capture| children.link(capture)).collect()
    };
    let closures = closures.into_iter().map(|(tag, captures)| (tag, link_all(captures))).collect();
    children.parent(Closures { at, words, closures, then: children.link(then) })
}

/// Makes the value in a slot a field of itself, at the end of each path of fields, as
/// `recfun ones = Cons 1 ones` needs.
pub fn knot(slot: Slot, paths: Vec<Vec<u32>>) -> Subtree {
    action(slot + 1, move |evaluator, frame| {
        let value = frame.get(slot);
        let heap = &mut evaluator.memory.heap;
        for (last, way) in paths.iter().filter_map(|path| path.split_last()) {
            let cell = way.iter().fold(value, |cell, &index| heap.field(cell, index));
            heap.set_field(cell, *last, value);
        }
        Ok(value)
    })
}
