//! Values that are defined in terms of one another: top-level values, thunks, and closures that capture each other.

use super::code::{Operand, Slot};
use super::fault::Trouble;
use super::frame::Frame;
use super::machine::{Machine, Outcome};
use super::value::{Tag, Value};

impl<'p> Machine<'p> {
    /// A top-level value, computed in `frame` if it has not been yet. If that fails, it is left to be tried again.
    pub fn global(&mut self, index: u32, code: Tag, site: Value, frame: Frame<'p>) -> Outcome {
        let index = index as usize;
        match self.memory.globals[index] {
            Value::RUNNING => Err(self.fail_at(Trouble::NeedsItself(code), site)),
            Value::UNSET => {
                self.memory.globals[index] = Value::RUNNING;
                frame.set(0, site);
                let outcome = self.enter(code, frame).and_then(|body| self.eval(body, frame));
                self.memory.globals[index] = *outcome.as_ref().unwrap_or(&Value::UNSET);
                outcome
            }
            value => Ok(value),
        }
    }

    /// The value of the thunk in the first slot. A thunk is a closure whose first field is for its result.
    pub(super) fn force(&mut self, site: Value, frame: Frame<'p>) -> Outcome {
        let thunk = frame.get(0);
        match self.memory.heap.field(thunk, 0) {
            Value::RUNNING => Err(self.fail_at(Trouble::NeedsItself(thunk.tag()), site)),
            Value::UNSET => {
                self.memory.heap.set_field(thunk, 0, Value::RUNNING);
                let body = self.start(thunk, 0, site, frame.from(1))?;
                let value = self.eval(body, frame.from(1))?;
                self.memory.heap.set_field(frame.get(0), 0, value);
                Ok(value)
            }
            value => Ok(value),
        }
    }

    /// Makes all the closures first, so that each can then capture the others.
    #[inline(never)]
    pub(super) fn closures(
        &mut self,
        closures: &'p [(Tag, Box<[Operand]>)],
        first: Slot,
        frame: Frame<'p>,
    ) -> Outcome<()> {
        for (slot, (tag, captures)) in (first..).zip(closures) {
            frame.set(slot, self.memory.heap.allocate(*tag, captures.iter().map(|_| Value::UNSET)));
        }
        for (slot, (_, captures)) in (first..).zip(closures) {
            for (field, capture) in (0..).zip(captures) {
                let value = self.operand(capture, frame)?;
                self.memory.heap.set_field(frame.get(slot), field, value);
            }
        }
        Ok(())
    }

    /// Makes a value a field of itself, at the end of each path of fields.
    pub(super) fn tie(&mut self, value: Value, paths: &[Box<[u32]>]) {
        for (last, way) in paths.iter().filter_map(|path| path.split_last()) {
            let cell = way.iter().fold(value, |cell, &index| self.memory.heap.field(cell, index));
            self.memory.heap.set_field(cell, *last, value);
        }
    }
}
