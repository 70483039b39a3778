//! A few children whose values are all needed at once.

use super::leaf::{Field, Local, ValueNode};
use super::subtree::{Children, Subtree};
use crate::eval::evaluator::{Evaluated, Evaluator, Link};
use crate::eval::frame::{Frame, Slot};
use crate::eval::value::Value;

/// `N` children, evaluated in order.
pub(super) trait Values<const N: usize>: Send + Sync + 'static {
    /// Their values.
    fn values<'p>(
        &'p self,
        evaluator: &mut Evaluator<'p>,
        frame: Frame<'p>,
    ) -> Evaluated<[Value; N]>;
}

impl<N: ValueNode> Values<1> for N {
    #[inline(always)]
    fn values<'p>(
        &'p self,
        evaluator: &mut Evaluator<'p>,
        frame: Frame<'p>,
    ) -> Evaluated<[Value; 1]> {
        Ok([self.value(evaluator, frame)?])
    }
}

/// Two operands.
pub struct Operands<L, R> {
    /// The first.
    pub left: L,
    /// The second.
    pub right: R,
    /// The first free slot. The left value is kept there while the right one is computed, so that
    /// the collector can find it.
    pub spare: Slot,
}

impl<L: ValueNode, R: ValueNode> Values<2> for Operands<L, R> {
    #[inline(always)]
    fn values<'p>(
        &'p self,
        evaluator: &mut Evaluator<'p>,
        frame: Frame<'p>,
    ) -> Evaluated<[Value; 2]> {
        let left = self.left.value(evaluator, frame)?;
        if !self.right.may_collect() {
            return Ok([left, self.right.value(evaluator, frame)?]);
        }
        frame.set(self.spare, left);
        let right = self.right.value(evaluator, frame)?;
        Ok([frame.get(self.spare), right])
    }
}

/// Evaluates `$body` with `$operands` bound to both operands, each specialised as `specialise!`
/// does. The kinds to specialise to default to the commonest.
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

/// A child whose kind is tested at run time, for parents with too many children to specialise to
/// every combination of kinds.
pub(super) enum AnyChild {
    Local(Local),
    Field(Field),
    Other(Link),
}

impl Children {
    /// A child of any kind, which was lowered for a slot.
    pub fn any(&self, (slot, child): (Slot, Subtree)) -> AnyChild {
        self.fills(slot);
        match child {
            Subtree::Local(node) => AnyChild::Local(node),
            Subtree::Field(node) => AnyChild::Field(node),
            other => AnyChild::Other(self.link(other)),
        }
    }

    /// Exactly `N` children, which were lowered for the slots from `at`.
    pub fn several<const N: usize>(&self, children: Vec<Subtree>, at: Slot) -> AnyChildren<N> {
        let mut children = (at..).zip(children).map(|child| self.any(child));
        AnyChildren {
            children: std::array::from_fn(|_| children.next().expect("the length is known")),
            at,
        }
    }
}

impl ValueNode for AnyChild {
    #[inline(always)]
    fn value<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Evaluated {
        match self {
            AnyChild::Local(node) => node.value(evaluator, frame),
            AnyChild::Field(node) => node.value(evaluator, frame),
            AnyChild::Other(node) => node.value(evaluator, frame),
        }
    }
}

/// Children of any kinds, whose values wait in the slots from `at`.
pub(super) struct AnyChildren<const N: usize> {
    pub children: [AnyChild; N],
    pub at: Slot,
}

impl<const N: usize> Values<N> for AnyChildren<N> {
    #[inline(always)]
    fn values<'p>(
        &'p self,
        evaluator: &mut Evaluator<'p>,
        frame: Frame<'p>,
    ) -> Evaluated<[Value; N]> {
        let slots = frame.window::<N>(self.at);
        for index in 0..N {
            slots[index].set(self.children[index].value(evaluator, frame)?.word());
        }
        let mut values = [Value::UNIT; N];
        for index in 0..N {
            values[index] = Value::from_word(slots[index].get());
        }
        Ok(values)
    }
}

/// Children that are all variables, each in a slot or in a field of the value in a slot.
pub(super) struct VariableOperands<const N: usize>([(Slot, Option<u32>); N]);

impl<const N: usize> VariableOperands<N> {
    /// The children, if there are `N` and all are variables.
    pub fn new(children: &[Subtree]) -> Option<VariableOperands<N>> {
        let variable = |child: &Subtree| match *child {
            Subtree::Local(Local(slot)) => Some((slot, None)),
            Subtree::Field(Field(slot, index)) => Some((slot, Some(index))),
            _ => None,
        };
        children
            .iter()
            .map(variable)
            .collect::<Option<Vec<_>>>()?
            .try_into()
            .ok()
            .map(VariableOperands)
    }
}

impl<const N: usize> Values<N> for VariableOperands<N> {
    #[inline(always)]
    fn values<'p>(
        &'p self,
        evaluator: &mut Evaluator<'p>,
        frame: Frame<'p>,
    ) -> Evaluated<[Value; N]> {
        let mut values = [Value::UNIT; N];
        for position in 0..N {
            let (slot, index) = self.0[position];
            values[position] = index.map_or(frame.get(slot), |index| {
                evaluator.memory.heap.field(frame.get(slot), index)
            });
        }
        Ok(values)
    }
}
