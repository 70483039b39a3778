//! The nodes that build values, and take them apart: constructors, closures and literals.

use num_bigint::BigInt;

use super::leaf::{Constant, Local, constant, field};
use super::operands::{Values, Variables, with_operands};
use super::row::let_all;
use super::{Children, Code, Link, Node, Operand, Operands, action, in_slots, specialise};
use crate::eval::frame::{Frame, Slot};
use crate::eval::heap::Unfinished;
use crate::eval::machine::{Machine, Outcome, Reply};
use crate::eval::value::{Tag, Value};

/// An integer too large for a word, with the slots below `at` in use.
pub fn big(number: BigInt, at: Slot) -> Code {
    action(at, move |machine, frame| machine.integer(number.clone(), frame, at))
}

/// A string, with the slots below `at` in use.
pub fn text(text: Box<str>, at: Slot) -> Code {
    action(at, move |machine, frame| machine.text(&text, frame, at))
}

struct Construct<V, const N: usize> {
    tag: Tag,
    fields: V,
    at: Slot,
}

impl<V: Values<N>, const N: usize> Operand for Construct<V, N> {
    #[inline(always)]
    fn value<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        let fields = self.fields.values(machine, frame)?;
        if machine.memory.heap.has_room(N) {
            return Ok(machine.memory.heap.allocate_fixed(self.tag, fields));
        }
        frame.set_all(self.at, &fields);
        construct_from_slots(self.tag, self.at, machine, frame)
    }
}

/// A value whose fields are in the slots from `at`, where a collection can move them.
#[cold]
#[inline(never)]
fn construct_from_slots<'p>(
    tag: Tag,
    at: Slot,
    machine: &mut Machine<'p>,
    frame: Frame<'p>,
) -> Outcome {
    let size = machine.program.sizes[tag.index()];
    machine.make_room(size as usize, frame, at + size)?;
    Ok(machine.memory.heap.allocate(tag, frame.values(at..at + size)))
}

/// A constructor or a closure, whose fields were lowered for the slots from `at`.
pub fn construct(tag: Tag, mut fields: Vec<Code>, at: Slot) -> Code {
    fn of_size<const N: usize>(children: &Children, tag: Tag, fields: Vec<Code>, at: Slot) -> Code {
        match Variables::<N>::new(&fields) {
            Some(fields) => children.parent(Construct { tag, fields, at }),
            None => {
                children.parent(Construct { tag, fields: children.several::<N>(fields, at), at })
            }
        }
    }
    let children = Children::using(at + fields.len() as Slot);
    match fields.len() {
        0 => constant(Value::bare(tag)),
        1 => specialise!(children, fields.remove(0), [Local, Field], |fields| {
            children.parent(Construct::<_, 1> { tag, fields, at })
        }),
        2 => {
            let operands = Operands { left: fields.remove(0), right: fields.remove(0), spare: at };
            with_operands!(children, operands, |fields| children.parent(Construct::<_, 2> {
                tag,
                fields,
                at
            }))
        }
        3 => of_size::<3>(&children, tag, fields, at),
        4 => of_size::<4>(&children, tag, fields, at),
        5 => of_size::<5>(&children, tag, fields, at),
        _ => let_all(
            in_slots(fields, at).0,
            action(at, move |it, frame| construct_from_slots(tag, at, it, frame)),
        ),
    }
}

/// Cells of two fields, nested to the right: a tuple, or a list written out with `[]` as its last part.
pub fn nest(tag: Tag, parts: Vec<Code>, at: Slot) -> Code {
    if parts.len() == 2 {
        return construct(tag, parts, at);
    }
    let (row, slots) = in_slots(parts, at);
    let build = action(slots.end, move |machine, frame| {
        machine.make_room(2 * slots.len(), frame, slots.end)?;
        let nested = frame
            .values(slots.clone())
            .rev()
            .reduce(|rest, part| machine.memory.heap.allocate(tag, [part, rest]));
        Ok(nested.unwrap_or(Value::UNIT))
    });
    let_all(row, build)
}

struct Project<N>(N, u32);

impl<N: Operand> Operand for Project<N> {
    #[inline(always)]
    fn value<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        let whole = self.0.value(machine, frame)?;
        Ok(machine.memory.heap.field(whole, self.1))
    }
}

/// A field of a value that is sure to have it, as a pair is.
pub fn project(whole: Code, index: u32) -> Code {
    let children = Children::default();
    match whole {
        Code::Local(Local(slot)) => field(slot, index),
        whole => specialise!(children, whole, [Field, Select], |whole| children
            .parent(Project(whole, index))),
    }
}

/// A function's result that is a constructor whose last field is a call. The cell is made first and the call
/// fills it in, so `x : f xs` is a loop that takes no stack. `gap` is the index of that field.
struct Extend<N> {
    cell: N,
    gap: u32,
    rest: Link,
}

impl<N: Operand> Node for Extend<N> {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Reply {
        let Ok(cell) = self.cell.value(machine, frame) else { return Reply::STOP };
        match machine.unfinished.last_mut() {
            Some(structure) if structure.frame == frame.room() => {
                machine.memory.heap.set_field(structure.latest, structure.gap, cell);
                (structure.latest, structure.gap) = (cell, self.gap);
                self.rest.last(machine, frame)
            }
            _ => build_from(cell, self.gap, &self.rest, machine, frame).into(),
        }
    }
}

/// Runs the calls that build a structure from its first cell, and puts what they end with in its last gap.
#[inline(never)]
fn build_from<'p>(
    first: Value,
    gap: u32,
    rest: &'p Link,
    machine: &mut Machine<'p>,
    frame: Frame<'p>,
) -> Outcome {
    machine.unfinished.push(Unfinished { first, latest: first, gap, frame: frame.room() });
    let end = rest.value(machine, frame)?;
    let structure = machine.unfinished.pop().expect("whatever began after it has ended");
    machine.memory.heap.set_field(structure.latest, structure.gap, end);
    Ok(structure.first)
}

/// A constructor in tail position, with its other fields lowered for the slots from `at`, and then its last.
pub fn extend(tag: Tag, mut fields: Vec<Code>, at: Slot, last: Code) -> Code {
    let (children, gap) = (Children::using(at + 2), fields.len() as u32);
    let rest = children.link(last);
    if gap == 1 {
        return specialise!(children, fields.remove(0), [Local], |left| {
            let fields = Operands { left, right: Constant(Value::UNSET), spare: at };
            children.parent(Extend { cell: Construct::<_, 2> { tag, fields, at }, gap, rest })
        });
    }
    fields.push(constant(Value::UNSET));
    children.parent(Extend { cell: children.link(construct(tag, fields, at)), gap, rest })
}
