//! The nodes that choose: comparisons and matches.

use std::cmp::Ordering;
use std::ops::Range;

use super::leaf::Constant;
use super::operands::{Values, with_operands};
use super::{Children, Code, Link, Node, Operand, Operands, action, specialise};
use crate::eval::fault::Trouble;
use crate::eval::frame::{Frame, Site, Slot};
use crate::eval::machine::{Machine, Reply};
use crate::eval::value::{Tag, Value};

/// Where to go if a test holds, and where if not.
struct Ways([Link; 2]);

impl Ways {
    fn new(children: &Children, ways: [Code; 2]) -> Ways {
        Ways(ways.map(|way| children.link(way)))
    }

    #[inline(always)]
    fn take<'p>(&'p self, holds: bool, machine: &mut Machine<'p>, frame: Frame<'p>) -> Reply {
        if holds {
            return self.0[0].last(machine, frame);
        }
        // Without this the two calls become one, through a table, which the processor cannot run ahead of.
        std::hint::black_box(());
        self.0[1].last(machine, frame)
    }
}

/// Asks whether two integers are in the order that `wanted` gives.
struct Compare<L, R, F> {
    operands: Operands<L, R>,
    wanted: F,
    ways: Ways,
}

impl<L: Operand, R: Operand, F: Fn() -> Ordering + Send + Sync + 'static> Node
    for Compare<L, R, F>
{
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Reply {
        let Ok([left, right]) = self.operands.values(machine, frame) else { return Reply::STOP };
        match (left.doubled(right), (self.wanted)()) {
            (Some((left, right)), Ordering::Less) => self.ways.take(left < right, machine, frame),
            (Some((left, right)), Ordering::Equal) => self.ways.take(left == right, machine, frame),
            (Some((left, right)), Ordering::Greater) => {
                self.ways.take(left > right, machine, frame)
            }
            (None, Ordering::Less) => self.ways.if_less(machine, frame, left, right),
            (None, Ordering::Equal) => self.ways.if_equal(machine, frame, left, right),
            (None, Ordering::Greater) => self.ways.if_less(machine, frame, right, left),
        }
    }
}

impl Ways {
    #[cold]
    #[inline(never)]
    fn if_less<'p>(
        &'p self,
        machine: &mut Machine<'p>,
        frame: Frame<'p>,
        left: Value,
        right: Value,
    ) -> Reply {
        self.take(machine.compare_big(left, right).is_lt(), machine, frame)
    }

    #[cold]
    #[inline(never)]
    fn if_equal<'p>(
        &'p self,
        machine: &mut Machine<'p>,
        frame: Frame<'p>,
        left: Value,
        right: Value,
    ) -> Reply {
        self.take(machine.compare_big(left, right).is_eq(), machine, frame)
    }
}

/// Goes the first way if two integers are in this order, and the second if not.
pub fn compare(ordering: Ordering, operands: Operands<Code, Code>, ways: [Code; 2]) -> Code {
    fn node(
        operands: Operands<Code, Code>,
        ways: [Code; 2],
        wanted: impl Fn() -> Ordering + Send + Sync + 'static,
    ) -> Code {
        let children = Children::default();
        let ways = Ways::new(&children, ways);
        with_operands!(children, operands, |operands| children.parent(Compare {
            operands,
            wanted,
            ways
        }))
    }
    match (ordering, &operands.right) {
        (Ordering::Equal, &Code::Constant(Constant(value))) => if_same(operands.left, value, ways),
        (Ordering::Equal, _) => node(operands, ways, || Ordering::Equal),
        (Ordering::Less, _) => node(operands, ways, || Ordering::Less),
        (Ordering::Greater, _) => node(operands, ways, || Ordering::Greater),
    }
}

struct IfSame<N> {
    subject: N,
    value: Value,
    ways: Ways,
}

impl<N: Operand> Node for IfSame<N> {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Reply {
        let Ok(subject) = self.subject.value(machine, frame) else { return Reply::STOP };
        self.ways.take(subject == self.value, machine, frame)
    }
}

/// Goes the first way if a value is this one, which has no fields, and the second if not.
pub fn if_same(subject: Code, value: Value, ways: [Code; 2]) -> Code {
    let children = Children::default();
    let ways = Ways::new(&children, ways);
    specialise!(children, subject, [Local, Field, Select], |subject| children.parent(IfSame {
        subject,
        value,
        ways
    }))
}

struct Switch {
    subject: Slot,
    first: Tag,
    ways: Box<[Link]>,
    otherwise: Link,
}

impl Node for Switch {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Reply {
        let index = frame.get(self.subject).tag().index().wrapping_sub(self.first.index());
        self.ways.get(index).unwrap_or(&self.otherwise).last(machine, frame)
    }
}

/// Goes one way for each tag from `first` that the value in `subject` may have, and `otherwise` for the rest.
pub fn switch(subject: Slot, first: Tag, ways: Vec<Code>, otherwise: Code) -> Code {
    let children = Children::default();
    let ways = ways.into_iter().map(|way| children.link(way)).collect();
    children.parent(Switch { subject, first, ways, otherwise: children.link(otherwise) })
}

/// `size` is a closure so that the commonest sizes get code with no loop.
struct Match<F> {
    subject: Slot,
    tag: Tag,
    size: F,
    at: Slot,
    ways: Ways,
}

impl<F: Fn() -> u32 + Send + Sync + 'static> Node for Match<F> {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Reply {
        let value = frame.get(self.subject);
        if value.tag() == self.tag {
            frame.set_all(self.at, machine.memory.heap.fields(value, (self.size)()));
        }
        self.ways.take(value.tag() == self.tag, machine, frame)
    }
}

/// If the value in `subject` has the tag, copies its fields to the slots from `at` and goes the first way.
pub fn match_(subject: Slot, tag: Tag, size: u32, at: Slot, ways: [Code; 2]) -> Code {
    if size == 0 {
        return if_same(super::leaf::local(subject), Value::bare(tag), ways);
    }
    let children = Children::using(at + size);
    let ways = Ways::new(&children, ways);
    match size {
        1 => children.parent(Match { subject, tag, size: || 1, at, ways }),
        2 => children.parent(Match { subject, tag, size: || 2, at, ways }),
        3 => children.parent(Match { subject, tag, size: || 3, at, ways }),
        _ => children.parent(Match { subject, tag, size: move || size, at, ways }),
    }
}

/// Stops, because no clause matched the values in these slots.
pub fn no_match(slots: Range<Slot>, site: Site) -> Code {
    action(slots.end, move |machine, frame| {
        let values = frame
            .values(slots.clone())
            .take(10)
            .map(|value| machine.glimpse(value, slots.len() > 1))
            .collect();
        Err(machine.fail(Trouble::NoMatch(values), frame.site(site)))
    })
}
