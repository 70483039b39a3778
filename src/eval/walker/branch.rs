//! The nodes that choose: comparisons and matches.

use std::cmp::Ordering;
use std::ops::Range;

use super::leaf::Constant;
use super::{Code, Link, Node, Operands, action, specialise, with_operands};
use crate::eval::fault::Trouble;
use crate::eval::frame::{Frame, Site, Slot};
use crate::eval::machine::{Machine, Outcome};
use crate::eval::value::{Tag, Value};

/// Where to go if a test holds, and where if not.
struct Ways([Link; 2]);

impl Ways {
    fn new(ways: [Code; 2]) -> Ways {
        Ways(ways.map(Code::link))
    }

    #[inline(always)]
    fn take<'p>(&'p self, holds: bool, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        if holds {
            return self.0[0].eval(machine, frame);
        }
        // Without this the two calls become one, through a table, which the processor cannot run ahead of.
        std::hint::black_box(());
        self.0[1].eval(machine, frame)
    }
}

/// Asks whether two integers are in the order that `wanted` gives.
struct Compare<L, R, F> {
    operands: Operands<L, R>,
    wanted: F,
    ways: Ways,
}

impl<L: Node, R: Node, F: Fn() -> Ordering + Send + Sync + 'static> Node for Compare<L, R, F> {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        let (left, right) = self.operands.eval(machine, frame)?;
        match (left.doubled(right), (self.wanted)()) {
            (Some((left, right)), Ordering::Less) => self.ways.take(left < right, machine, frame),
            (Some((left, right)), Ordering::Equal) => self.ways.take(left == right, machine, frame),
            (Some((left, right)), Ordering::Greater) => self.ways.take(left > right, machine, frame),
            (None, _) => self.on_bigs(machine, frame, left, right),
        }
    }
}

impl<L, R, F: Fn() -> Ordering> Compare<L, R, F> {
    #[cold]
    #[inline(never)]
    fn on_bigs<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>, left: Value, right: Value) -> Outcome {
        self.ways.take(machine.compare_big(left, right) == (self.wanted)(), machine, frame)
    }
}

/// Goes the first way if two integers are in this order, and the second if not.
pub fn compare(ordering: Ordering, operands: Operands<Code, Code>, ways: [Code; 2]) -> Code {
    fn node(
        operands: Operands<Code, Code>,
        ways: [Code; 2],
        wanted: impl Fn() -> Ordering + Send + Sync + 'static,
    ) -> Code {
        with_operands!(operands, |operands| Code::new(Compare { operands, wanted, ways: Ways::new(ways) }))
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

impl<N: Node> Node for IfSame<N> {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        let subject = self.subject.eval(machine, frame)?;
        self.ways.take(subject == self.value, machine, frame)
    }
}

/// Goes the first way if a value is this one, which has no fields, and the second if not.
pub fn if_same(subject: Code, value: Value, ways: [Code; 2]) -> Code {
    specialise!(subject, [Local, Select], |subject| Code::new(IfSame { subject, value, ways: Ways::new(ways) }))
}

struct IfTakes<N> {
    function: N,
    slot: Slot,
    count: u32,
    ways: Ways,
}

impl<N: Node> Node for IfTakes<N> {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        let function = self.function.eval(machine, frame)?;
        frame.set(self.slot, function);
        self.ways.take(machine.shape(function.tag()).arity >= self.count, machine, frame)
    }
}

/// Puts a function in a slot, and goes the first way if it takes at least `count` arguments at once.
pub fn if_takes(function: Code, slot: Slot, count: u32, ways: [Code; 2]) -> Code {
    specialise!(function, [Local], |function| Code::new(IfTakes { function, slot, count, ways: Ways::new(ways) }))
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
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        let value = frame.get(self.subject);
        if value.tag() == self.tag {
            frame.set_all(self.at, machine.memory.heap.fields(value, (self.size)()));
        }
        self.ways.take(value.tag() == self.tag, machine, frame)
    }
}

/// If the value in `subject` has the tag, copies its fields to the slots from `at` and goes the first way.
pub fn match_(subject: Slot, tag: Tag, size: u32, at: Slot, ways: [Code; 2]) -> Code {
    match size {
        0 => if_same(super::leaf::local(subject), Value::bare(tag), ways),
        1 => Code::new(Match { subject, tag, size: || 1, at, ways: Ways::new(ways) }),
        2 => Code::new(Match { subject, tag, size: || 2, at, ways: Ways::new(ways) }),
        3 => Code::new(Match { subject, tag, size: || 3, at, ways: Ways::new(ways) }),
        _ => Code::new(Match { subject, tag, size: move || size, at, ways: Ways::new(ways) }),
    }
}

/// Stops, because no clause matched the values in these slots.
pub fn no_match(slots: Range<Slot>, site: Site) -> Code {
    action(move |machine, frame| {
        let values =
            frame.values(slots.clone()).take(10).map(|value| machine.glimpse(value, slots.len() > 1)).collect();
        Err(machine.fail(Trouble::NoMatch(values), frame.site(site)))
    })
}
