//! The nodes that call functions.
//!
//! A tail call does not call: it puts its arguments in the current frame and returns a *jump*, a value
//! that names the function. The loop in [`Machine::run`] follows it, so tail calls take no stack.

use super::{AnyRow, Assign, Assignments, Code, Node, Row, specialise, with_row};
use crate::eval::frame::{Frame, Site, Slot};
use crate::eval::machine::{Machine, Outcome};
use crate::eval::value::{Tag, Value};

impl<'p> Machine<'p> {
    /// Runs a function whose frame is ready, and then each one that it jumps to.
    #[inline(always)]
    pub fn run(&mut self, mut function: Tag, frame: Frame<'p>) -> Outcome {
        loop {
            let result = self.enter(function, frame)?.eval(self, frame)?;
            match result.as_jump() {
                Some(next) => function = next,
                None => return Ok(result),
            }
        }
    }

    /// Deals with a function, in the first slot of `call`, that has too few or too many arguments after it, until
    /// it has just the right number, which is returned. If that is 0, the result of the call is in the first slot.
    #[inline(never)]
    fn fit_arguments(&mut self, call: Frame<'p>, mut count: u32, site: Value) -> Outcome<u32> {
        loop {
            let function = call.get(0);
            let arity = self.shape(function.tag()).arity;
            if function.tag() == Tag::PARTIAL {
                (1..count + 1).rev().for_each(|slot| call.set(slot + 1, call.get(slot)));
                call.set_all(0, self.memory.heap.fields(function, 2));
                count += 1;
            } else if count == arity {
                return Ok(count);
            } else if count < arity {
                let heap = &mut self.memory.heap;
                call.set(
                    0,
                    call.values(1..count + 1)
                        .fold(function, |so_far, next| heap.allocate(Tag::PARTIAL, [so_far, next])),
                );
                return Ok(0);
            } else {
                // The first call gets a frame above the arguments that its result will take.
                let inner = call.from(count + 1);
                (1..arity + 1).for_each(|slot| inner.set(slot, call.get(slot)));
                inner.complete(site, arity, function);
                call.set(0, self.run(function.tag(), inner)?);
                count -= arity;
                (1..count + 1).for_each(|slot| call.set(slot, call.get(slot + arity)));
            }
        }
    }
}

struct Call<R> {
    function: Tag,
    arguments: R,
    at: Slot,
    site: Site,
}

impl<R: Row> Node for Call<R> {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        frame.set(self.at, frame.site(self.site));
        self.arguments.fill(machine, frame)?;
        machine.run(self.function, frame.from(self.at))
    }
}

/// Calls a known function with all its arguments, in a new frame that starts at `at`.
pub fn call(function: Tag, arguments: Assignments, at: Slot, site: Site) -> Code {
    with_row!(arguments, |arguments| Code::new(Call { function, arguments, at, site }))
}

struct TailCall<R> {
    jump: Value,
    moves: R,
    site: Site,
}

impl<R: Row> Node for TailCall<R> {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        self.moves.fill(machine, frame)?;
        frame.set_site(self.site);
        Ok(self.jump)
    }
}

/// Calls a known function as this one's last act, after `moves` have put its arguments in place.
pub fn tail_call(function: Tag, moves: Assignments, site: Site) -> Code {
    with_row!(moves, |moves| Code::new(TailCall { jump: Value::jump(function), moves, site }))
}

struct Apply<R> {
    row: R,
    at: Slot,
    count: u32,
    is_tail: bool,
    site: Site,
}

impl<R: Row> Node for Apply<R> {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        self.row.fill(machine, frame)?;
        let (call, site, mut count) = (frame.from(self.at), frame.site(self.site), self.count);
        if machine.shape(call.get(0).tag()).arity != count {
            count = machine.fit_arguments(call, count, site)?;
            if count == 0 {
                return Ok(call.get(0));
            }
        }
        let function = call.get(0);
        if self.is_tail {
            (1..count + 1).for_each(|slot| frame.set(slot, call.get(slot)));
            frame.complete(site, count, function);
            Ok(Value::jump(function.tag()))
        } else {
            call.complete(site, count, function);
            machine.run(function.tag(), call)
        }
    }
}

/// Calls whatever goes in the first slot of `row`, which is `at`, with the rest, however many it takes.
pub fn apply(row: Assignments, at: Slot, is_tail: bool, site: Site) -> Code {
    let count = row.len() as u32 - 1;
    with_row!(row, |row| Code::new(Apply { row, at, count, is_tail, site }))
}
