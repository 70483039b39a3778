//! The nodes that build values, and take them apart: constructors, closures and literals.

use num_bigint::BigInt;

use super::assign::{in_slots, let_all};
use super::leaf::{Constant, Local, ValueNode};
use super::operands::{Operands, Values, VariableOperands, with_operands};
use super::subtree::{Children, Subtree, action, constant, field, specialise};
use crate::eval::evaluator::{CodeNode, Continuation, Evaluated, Evaluator, Link, Reply};
use crate::eval::frame::{Frame, Slot};
use crate::eval::heap::Unfinished;
use crate::eval::value::{Tag, Value};

/// An integer too large for a word, with the slots below `at` in use.
pub fn big(number: BigInt, at: Slot) -> Subtree {
    action(at, move |evaluator, frame| evaluator.integer(number.clone(), frame, at))
}

/// A string, with the slots below `at` in use.
pub fn text(text: Box<str>, at: Slot) -> Subtree {
    action(at, move |evaluator, frame| evaluator.text(&text, frame, at))
}

/// Makes a value with `N` fields. The slots from `at` are free, to hold the fields if there must be
/// a collection.
struct Construct<V, const N: usize> {
    tag: Tag,
    fields: V,
    at: Slot,
}

impl<V: Values<N>, const N: usize> ValueNode for Construct<V, N> {
    #[inline(always)]
    fn value<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Evaluated {
        let fields = self.fields.values(evaluator, frame)?;
        if evaluator.memory.heap.has_room(N) {
            return Ok(evaluator.memory.heap.allocate_fixed(self.tag, fields));
        }
        frame.set_all(self.at, &fields);
        construct_from_slots(self.tag, self.at, evaluator, frame)
    }
}

/// A value whose fields are in the slots from `at`, where a collection can move them.
#[cold]
#[inline(never)]
fn construct_from_slots<'p>(
    tag: Tag,
    at: Slot,
    evaluator: &mut Evaluator<'p>,
    frame: Frame<'p>,
) -> Evaluated {
    let size = evaluator.program.sizes[tag.index()];
    evaluator.make_room(size as usize, frame, at + size)?;
    Ok(evaluator.memory.heap.allocate(tag, frame.values(at..at + size)))
}

/// A constructor or a closure, whose fields were lowered for the slots from `at`.
pub fn construct(tag: Tag, mut fields: Vec<Subtree>, at: Slot) -> Subtree {
    fn of_size<const N: usize>(
        children: &Children,
        tag: Tag,
        fields: Vec<Subtree>,
        at: Slot,
    ) -> Subtree {
        match VariableOperands::<N>::new(&fields) {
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
        _ => {
            let build =
                action(at, move |evaluator, frame| construct_from_slots(tag, at, evaluator, frame));
            let_all(in_slots(fields, at), build)
        }
    }
}

/// Cells of two fields, nested to the right: a tuple, or a list written out with `[]` as its last
/// part.
pub fn nest(tag: Tag, parts: Vec<Subtree>, at: Slot) -> Subtree {
    if parts.len() == 2 {
        return construct(tag, parts, at);
    }
    let slots = at..at + parts.len() as Slot;
    let build = action(slots.end, move |evaluator, frame| {
        evaluator.make_room(2 * slots.len(), frame, slots.end)?;
        let nested = frame
            .values(slots.clone())
            .rev()
            .reduce(|rest, part| evaluator.memory.heap.allocate(tag, [part, rest]));
        Ok(nested.unwrap_or(Value::UNIT))
    });
    let_all(in_slots(parts, at), build)
}

struct Project<N>(N, u32);

impl<N: ValueNode> ValueNode for Project<N> {
    #[inline(always)]
    fn value<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Evaluated {
        let whole = self.0.value(evaluator, frame)?;
        Ok(evaluator.memory.heap.field(whole, self.1))
    }
}

/// A field of a value that is sure to have it, as a pair is.
pub fn project(whole: Subtree, index: u32) -> Subtree {
    let children = Children::default();
    match whole {
        Subtree::Local(Local(slot)) => field(slot, index),
        whole => specialise!(children, whole, [Field, Select], |whole| children
            .parent(Project(whole, index))),
    }
}

/// A function's result that is a constructor whose last field is a call ("tail recursion modulo
/// cons"). The cell is made first and the call fills it in, so `x : f xs` is a loop that takes no
/// stack. `gap` is the index of that field.
struct Extend<N> {
    cell: N,
    gap: u32,
    rest: Link,
}

impl<N: ValueNode> CodeNode for Extend<N> {
    fn eval<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Reply {
        let Ok(cell) = self.cell.value(evaluator, frame) else { return Reply::NO_VALUE };
        match evaluator.unfinished.last_mut() {
            // An earlier turn of this loop left a gap for this cell.
            Some(structure) if structure.frame == frame.room() => {
                evaluator.memory.heap.set_field(structure.latest, structure.gap, cell);
                (structure.latest, structure.gap) = (cell, self.gap);
                self.rest.eval_last(evaluator, frame)
            }
            _ => build_from(cell, self.gap, &self.rest, evaluator, frame),
        }
    }
}

/// Runs the calls that build a structure from its first cell, and puts what they end with in its
/// last gap.
#[inline(never)]
fn build_from<'p>(
    first: Value,
    gap: u32,
    rest: &'p Link,
    evaluator: &mut Evaluator<'p>,
    frame: Frame<'p>,
) -> Reply {
    evaluator.unfinished.push(Unfinished { first, latest: first, gap, frame: frame.room() });
    let reply = rest.eval_last(evaluator, frame);
    evaluator.continue_with(reply, &FillLastGap, frame)
}

/// Finishes the innermost structure that is being built.
struct FillLastGap;

impl Continuation for FillLastGap {
    fn resume<'p>(
        &self,
        _: usize,
        end: Value,
        evaluator: &mut Evaluator<'p>,
        _: Frame<'p>,
    ) -> Reply {
        let structure = evaluator.unfinished.pop().expect("any later structure has been finished");
        evaluator.memory.heap.set_field(structure.latest, structure.gap, end);
        Ok(structure.first).into()
    }
}

/// A constructor in tail position, with its other fields lowered for the slots from `at`, and then
/// its last.
pub fn extend(tag: Tag, mut fields: Vec<Subtree>, at: Slot, last: Subtree) -> Subtree {
    let children = Children::using(at + 2);
    let gap = fields.len() as u32;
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
