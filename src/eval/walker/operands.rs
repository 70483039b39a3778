//! A few children whose values are all needed at once.

use super::leaf::{Field, Local};
use super::{Children, Code, Link, Operand};
use crate::eval::frame::{Frame, Slot};
use crate::eval::machine::{Machine, Outcome};
use crate::eval::value::Value;

/// `N` children, evaluated in order.
pub(super) trait Values<const N: usize>: Send + Sync + 'static {
    /// Their values.
    fn values<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome<[Value; N]>;
}

impl<N: Operand> Values<1> for N {
    #[inline(always)]
    fn values<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome<[Value; 1]> {
        Ok([self.value(machine, frame)?])
    }
}

/// Two operands.
pub struct Operands<L, R> {
    /// The first.
    pub left: L,
    /// The second.
    pub right: R,
    /// The first free slot, where the first waits for the collector to find it while the second is computed.
    pub spare: Slot,
}

impl<L: Operand, R: Operand> Values<2> for Operands<L, R> {
    #[inline(always)]
    fn values<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome<[Value; 2]> {
        let left = self.left.value(machine, frame)?;
        if !self.right.may_collect() {
            return Ok([left, self.right.value(machine, frame)?]);
        }
        frame.set(self.spare, left);
        let right = self.right.value(machine, frame)?;
        Ok([frame.get(self.spare), right])
    }
}

/// Evaluates `$body` with `$operands` specialised to some kinds, by default the commonest.
macro_rules! with_operands {
    ($children:expr, $code:expr, |$operands:ident| $body:expr) => {
        with_operands!($children, $code, [Local, Field], [Local, Field, Constant], |$operands| {
            $body
        })
    };
    ($children:expr, $code:expr, $lefts:tt, $rights:tt, |$operands:ident| $body:expr) => {{
        let Operands { left, right, spare } = $code;
        $children.fills(spare + 1);
        specialise!($children, left, $lefts, |left| specialise!(
            $children,
            right,
            $rights,
            |right| {
                let $operands = Operands { left, right, spare };
                $body
            }
        ))
    }};
}
pub(super) use with_operands;

/// A child whose kind is tested as it runs, where a node for each mixture of kinds would be too many.
pub(super) enum Any {
    Local(Local),
    Field(Field),
    Other(Link),
}

impl Children {
    /// A child of any kind, which was lowered for a slot.
    pub fn any(&self, (slot, child): (Slot, Code)) -> Any {
        self.fills(slot);
        match child {
            Code::Local(node) => Any::Local(node),
            Code::Field(node) => Any::Field(node),
            other => Any::Other(self.link(other)),
        }
    }

    /// Exactly `N` children, which were lowered for the slots from `at`.
    pub fn several<const N: usize>(&self, children: Vec<Code>, at: Slot) -> Several<N> {
        let mut children = (at..).zip(children).map(|child| self.any(child));
        Several {
            children: std::array::from_fn(|_| children.next().expect("the length is known")),
            at,
        }
    }
}

impl Operand for Any {
    #[inline(always)]
    fn value<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        match self {
            Any::Local(node) => node.value(machine, frame),
            Any::Field(node) => node.value(machine, frame),
            Any::Other(node) => node.value(machine, frame),
        }
    }
}

/// Children of any kinds, whose values wait in the slots from `at`.
pub(super) struct Several<const N: usize> {
    pub children: [Any; N],
    pub at: Slot,
}

impl<const N: usize> Values<N> for Several<N> {
    #[inline(always)]
    fn values<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome<[Value; N]> {
        let slots = frame.window::<N>(self.at);
        for index in 0..N {
            slots[index].set(self.children[index].value(machine, frame)?.word());
        }
        let mut values = [Value::UNIT; N];
        for index in 0..N {
            values[index] = Value::from_word(slots[index].get());
        }
        Ok(values)
    }
}

/// Variables, each in a slot or in a field of the value there: what a closure captures.
pub(super) struct Variables<const N: usize>([(Slot, Option<u32>); N]);

impl<const N: usize> Variables<N> {
    /// The children, if there are `N` and all are variables.
    pub fn new(children: &[Code]) -> Option<Variables<N>> {
        let variable = |child: &Code| match *child {
            Code::Local(Local(slot)) => Some((slot, None)),
            Code::Field(Field(slot, index)) => Some((slot, Some(index))),
            _ => None,
        };
        children.iter().map(variable).collect::<Option<Vec<_>>>()?.try_into().ok().map(Variables)
    }
}

impl<const N: usize> Values<N> for Variables<N> {
    #[inline(always)]
    fn values<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome<[Value; N]> {
        let mut values = [Value::UNIT; N];
        for position in 0..N {
            let (slot, index) = self.0[position];
            values[position] = index
                .map_or(frame.get(slot), |index| machine.memory.heap.field(frame.get(slot), index));
        }
        Ok(values)
    }
}
