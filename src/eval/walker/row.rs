//! Children whose values go into slots: the arguments of a call, or the bindings of a `let`.

use std::ops::Range;

use super::operands::Any;
use super::{Children, Code, Link, Node, Operand};
use crate::eval::frame::{Frame, Slot};
use crate::eval::machine::{Machine, Outcome, Reply};

/// Subtrees whose values go into slots, in order.
pub type Assignments = Vec<(Slot, Code)>;

/// The slots from `at`, each with its code.
pub fn in_slots(codes: Vec<Code>, at: Slot) -> (Assignments, Range<Slot>) {
    let slots = at..at + codes.len() as Slot;
    (slots.clone().zip(codes).collect(), slots)
}

/// [`Assignments`] of some particular length and kinds.
pub(super) trait Row: Send + Sync + 'static {
    fn fill<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome<()>;
}

pub(super) struct Assign<N>(pub Slot, pub N);

impl<N: Operand> Row for Assign<N> {
    #[inline(always)]
    fn fill<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome<()> {
        frame.set(self.0, self.1.value(machine, frame)?);
        Ok(())
    }
}

impl<First: Row, Second: Row> Row for (First, Second) {
    #[inline(always)]
    fn fill<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome<()> {
        self.0.fill(machine, frame)?;
        self.1.fill(machine, frame)
    }
}

/// A row of any length.
pub(super) struct AnyRow(Box<[Assign<Any>]>);

impl Children {
    /// A child whose value goes in a slot.
    pub fn assign(&self, (slot, child): (Slot, Code)) -> Assign<Any> {
        Assign(slot, self.any((slot, child)))
    }

    /// Children whose values go in slots.
    pub fn row(&self, assignments: impl Iterator<Item = (Slot, Code)>) -> AnyRow {
        AnyRow(assignments.map(|assignment| self.assign(assignment)).collect())
    }
}

impl Row for AnyRow {
    #[inline(always)]
    fn fill<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome<()> {
        for assignment in &self.0 {
            assignment.fill(machine, frame)?;
        }
        Ok(())
    }
}

/// Evaluates `$body` with `$row` bound to a [`Row`] for some [`Assignments`], unrolled if it is short.
macro_rules! with_row {
    ($children:expr, $assignments:expr, |$row:ident| $body:expr) => {{
        let mut rest = $assignments.into_iter();
        match rest.len() {
            1 => with_row!(@next $children, rest, [Local, Offset, Select], |$row| $body),
            2 => with_row!(@next $children, rest, [Local, Offset, Field], |a| {
                with_row!(@next $children, rest, [Local, Offset, Field], |b| {
                    let $row = (a, b);
                    $body
                })
            }),
            3 => with_row!(@next $children, rest, [Local, Offset], |a| {
                with_row!(@next $children, rest, [Local], |b| with_row!(@next $children, rest, [Local], |c| {
                    let $row = (a, (b, c));
                    $body
                }))
            }),
            4 => {
                let [a, b, c, d] = std::array::from_fn(|_| $children.assign(rest.next().expect("the length is known")));
                let $row = ((a, b), (c, d));
                $body
            }
            _ => {
                let $row = $children.row(rest);
                $body
            }
        }
    }};
    (@next $children:expr, $rest:ident, $kinds:tt, |$row:ident| $body:expr) => {{
        let (slot, code) = $rest.next().expect("the length is known");
        $children.fills(slot);
        specialise!($children, code, $kinds, |node| {
            let $row = Assign(slot, node);
            $body
        })
    }};
}
pub(super) use with_row;

/// Fills some slots, then goes on.
struct Let<R>(R, Link);

impl<R: Row> Node for Let<R> {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Reply {
        let Ok(()) = self.0.fill(machine, frame) else { return Reply::STOP };
        self.1.last(machine, frame)
    }
}

/// Puts a value in a slot, then goes on.
pub fn let_(slot: Slot, value: Code, then: Code) -> Code {
    let children = Children::using(slot + 1);
    let then = children.link(then);
    super::specialise!(children, value, [Select, Field], |value| children
        .parent(Let(Assign(slot, value), then)))
}

/// Puts values in slots, then goes on.
pub(super) fn let_all(assignments: Assignments, then: Code) -> Code {
    let children = Children::default();
    children.parent(Let(children.row(assignments.into_iter()), children.link(then)))
}
