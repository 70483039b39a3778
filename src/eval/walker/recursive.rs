//! The nodes for values that are defined in terms of one another.

use super::{Children, Code, Link, Node, Operand, action};
use crate::eval::fault::Trouble;
use crate::eval::frame::{Frame, Site, Slot};
use crate::eval::machine::{Machine, Outcome, Reply};
use crate::eval::value::{Tag, Value};

impl<'p> Machine<'p> {
    /// A top-level value, computed in `frame` if it has not been yet. If that fails, it is left to be tried again.
    #[inline(never)]
    pub fn global(&mut self, index: usize, code: Tag, site: Value, frame: Frame<'p>) -> Outcome {
        match self.memory.globals[index] {
            Value::RUNNING => Err(self.fail(Trouble::NeedsItself(code), site)),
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

/// The top-level value kept at `index`, which `code` computes when it is first needed, in a frame from `at`.
pub fn global(index: usize, code: Tag, at: Slot, site: Site) -> Code {
    action(at, move |machine, frame| match machine.memory.globals[index] {
        Value::UNSET | Value::RUNNING => {
            machine.global(index, code, frame.site(site), frame.from(at))
        }
        value => Ok(value),
    })
}

/// The value of the thunk in a slot, computed in a frame just above it. A thunk is a closure whose first field is for its result.
pub fn force(slot: Slot, site: Site) -> Code {
    action(slot + 1, move |machine, frame| {
        let thunk = frame.get(slot);
        match machine.memory.heap.field(thunk, 0) {
            Value::RUNNING => {
                Err(machine.fail(Trouble::NeedsItself(thunk.tag()), frame.site(site)))
            }
            Value::UNSET => {
                machine.memory.heap.set_field(thunk, 0, Value::RUNNING);
                frame.from(slot + 1).complete(frame.site(site), 0, thunk);
                let value = machine.run(thunk.tag(), frame.from(slot + 1))?;
                machine.memory.heap.set_field(frame.get(slot), 0, value);
                Ok(value)
            }
            value => Ok(value),
        }
    })
}

struct Closures {
    at: Slot,
    words: usize,
    closures: Vec<(Tag, Vec<Link>)>,
    then: Link,
}

impl Node for Closures {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Reply {
        let Ok(()) = machine.make_room(self.words, frame, self.at) else { return Reply::STOP };
        for (slot, (tag, captures)) in (self.at..).zip(&self.closures) {
            frame.set(
                slot,
                machine.memory.heap.allocate(*tag, captures.iter().map(|_| Value::UNSET)),
            );
        }
        for (slot, (_, captures)) in (self.at..).zip(&self.closures) {
            for (field, capture) in (0..).zip(captures) {
                let Ok(value) = capture.value(machine, frame) else { return Reply::STOP };
                machine.memory.heap.set_field(frame.get(slot), field, value);
            }
        }
        self.then.last(machine, frame)
    }
}

/// Puts closures in the slots from `at`, and only then fills in their fields, so that each can capture the others.
pub fn closures(at: Slot, closures: Vec<(Tag, Vec<Code>)>, then: Code) -> Code {
    let children = Children::using(at + closures.len() as Slot);
    let words = closures.iter().map(|(_, captures)| captures.len()).sum();
    let link_all =
        |captures: Vec<Code>| captures.into_iter().map(|capture| children.link(capture)).collect();
    let closures = closures.into_iter().map(|(tag, captures)| (tag, link_all(captures))).collect();
    children.parent(Closures { at, words, closures, then: children.link(then) })
}

/// Makes the value in a slot a field of itself, at the end of each path of fields, as `recfun ones = Cons 1 ones` needs.
pub fn knot(slot: Slot, paths: Vec<Vec<u32>>) -> Code {
    action(slot + 1, move |machine, frame| {
        let (value, heap) = (frame.get(slot), &mut machine.memory.heap);
        for (last, way) in paths.iter().filter_map(|path| path.split_last()) {
            heap.set_field(
                way.iter().fold(value, |cell, &index| heap.field(cell, index)),
                *last,
                value,
            );
        }
        Ok(value)
    })
}
