//! The nodes that build values: constructors, closures and literals.

use std::ops::Range;

use num_bigint::BigInt;

use super::leaf::constant;
use super::{AnyRow, Assign, Assignments, Code, Link, Node, Operands, Row, action, let_all, specialise, with_operands};
use crate::eval::frame::{Frame, Slot};
use crate::eval::machine::{Machine, Outcome};
use crate::eval::value::{Tag, Value};

/// An integer too large for a word.
pub fn big(number: BigInt) -> Code {
    action(move |machine, _| {
        machine.spend(number.bits() as usize / 64);
        Ok(machine.memory.heap.integer(number.clone()))
    })
}

/// A string.
pub fn text(text: Box<str>) -> Code {
    action(move |machine, _| Ok(machine.text(&text)))
}

struct Construct2<L, R>(Tag, Operands<L, R>);

impl<L: Node, R: Node> Node for Construct2<L, R> {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        let (first, second) = self.1.eval(machine, frame)?;
        Ok(machine.memory.heap.allocate(self.0, [first, second]))
    }
}

struct Construct(Tag, AnyRow, Range<Slot>);

impl Node for Construct {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        self.1.fill(machine, frame)?;
        Ok(machine.memory.heap.allocate(self.0, frame.values(self.2.clone())))
    }
}

/// The slots from `at`, each with its code.
pub fn in_slots(codes: Vec<Code>, at: Slot) -> (Assignments, Range<Slot>) {
    let slots = at..at + codes.len() as Slot;
    (slots.clone().zip(codes).collect(), slots)
}

/// A constructor or a closure, whose fields were lowered for the slots from `at`.
pub fn construct(tag: Tag, fields: Vec<Code>, at: Slot) -> Code {
    match <[Code; 2]>::try_from(fields) {
        Ok([left, right]) => {
            with_operands!(Operands { left, right, spare: at }, |operands| Code::new(Construct2(tag, operands)))
        }
        Err(fields) if fields.is_empty() => constant(Value::bare(tag)),
        Err(fields) => {
            let (row, slots) = in_slots(fields, at);
            Code::new(Construct(tag, AnyRow(row.into()), slots))
        }
    }
}

/// Cells of two fields, nested to the right: a tuple, or a list written out with `[]` as its last part.
pub fn nest(tag: Tag, parts: Vec<Code>, at: Slot) -> Code {
    if parts.len() == 2 {
        return construct(tag, parts, at);
    }
    let (row, slots) = in_slots(parts, at);
    let build = action(move |machine, frame| {
        let nested =
            frame.values(slots.clone()).rev().reduce(|rest, part| machine.memory.heap.allocate(tag, [part, rest]));
        Ok(nested.unwrap_or(Value::UNIT))
    });
    let_all(row, build)
}

/// A function's result that is a constructor whose last field is a call. The cell is made first and the call
/// fills it in, so `x : f xs` is a loop that takes no stack. `gap` is the index of that field.
struct Extend<R, F> {
    tag: Tag,
    fields: R,
    at: Slot,
    gap: F,
    last: Link,
}

impl<R: Row, F: Fn() -> u32 + Send + Sync + 'static> Node for Extend<R, F> {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        self.fields.fill(machine, frame)?;
        // The slot after the others stands in for the last field.
        let gap = (self.gap)();
        frame.set(self.at + gap, Value::UNSET);
        let cell = machine.memory.heap.allocate(self.tag, frame.values(self.at..self.at + gap + 1));
        match machine.unfinished.last_mut() {
            Some(structure) if structure.frame == frame.room() => {
                machine.memory.heap.set_field(structure.latest, structure.gap, cell);
                (structure.latest, structure.gap) = (cell, gap);
                self.last.eval(machine, frame)
            }
            _ => build_from(cell, gap, &self.last, machine, frame),
        }
    }
}

/// Runs the calls that build a structure from its first cell, and puts what they end with in its last gap.
#[inline(never)]
fn build_from<'p>(first: Value, gap: u32, rest: &'p Link, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
    machine.unfinished.push(crate::eval::heap::Unfinished { first, latest: first, gap, frame: frame.room() });
    let end = rest.eval(machine, frame)?;
    let end = match end.as_jump() {
        Some(function) => machine.run(function, frame)?,
        None => end,
    };
    let structure = machine.unfinished.pop().expect("whatever began after it has ended");
    machine.memory.heap.set_field(structure.latest, structure.gap, end);
    Ok(structure.first)
}

/// A constructor in tail position, with its other fields lowered for the slots from `at`, and then its last.
pub fn extend(tag: Tag, fields: Vec<Code>, at: Slot, last: Code) -> Code {
    let (last, gap) = (last.link(), fields.len() as u32);
    match <[Code; 1]>::try_from(fields) {
        Ok([only]) => {
            specialise!(only, [Local], |only| Code::new(Extend { tag, fields: Assign(at, only), at, gap: || 1, last }))
        }
        Err(fields) => {
            Code::new(Extend { tag, fields: AnyRow(in_slots(fields, at).0.into()), at, gap: move || gap, last })
        }
    }
}
