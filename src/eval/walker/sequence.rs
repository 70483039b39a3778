//! The node that lets deep recursion run on a native stack that cannot grow, as a browser's cannot.
//!
//! Any other parent waits for a child's value on the native stack. A `Sequence` waits as a
//! [`Continuation`], which can be kept on the heap. So for such a host, lowering moves every
//! operand that could make a call into a `Sequence`: `n * fact (n - 1)` becomes
//! `let r = fact (n - 1) in n * r`, which is called A-normal form.

use super::subtree::{Children, Subtree};
use crate::eval::evaluator::{CodeNode, Continuation, Evaluator, Link, Reply};
use crate::eval::frame::{CallSite, Frame, Slot};
use crate::eval::value::Value;

/// Puts the values of some children in the slots from `at`, then goes on.
struct Sequence {
    at: Slot,
    children: Box<[Link]>,
    then: Link,
    /// The site of the user's binding that this computes, if it computes one.
    binding: Option<CallSite>,
}

impl Sequence {
    /// Evaluates the children from the one at `start`, and then the rest.
    fn run_from<'p>(
        &'p self,
        start: usize,
        evaluator: &mut Evaluator<'p>,
        frame: Frame<'p>,
    ) -> Reply {
        for index in start..self.children.len() {
            match self.children[index].eval_last(evaluator, frame).value() {
                Some(value) => frame.set(self.at + index as Slot, value),
                None => return evaluator.wait(self, index, frame),
            }
        }
        self.then.eval_last(evaluator, frame)
    }
}

impl CodeNode for Sequence {
    fn eval<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Reply {
        self.run_from(0, evaluator, frame)
    }
}

impl Continuation for Sequence {
    fn resume<'p>(
        &'p self,
        child: usize,
        value: Value,
        evaluator: &mut Evaluator<'p>,
        frame: Frame<'p>,
    ) -> Reply {
        frame.set(self.at + child as Slot, value);
        self.run_from(child + 1, evaluator, frame)
    }

    fn abandon(&self, evaluator: &mut Evaluator) {
        evaluator.fail_in_binding(self.binding);
    }
}

/// Puts `values`, which were lowered for the slots from `at`, in those slots, and then runs `then`.
pub fn sequence(
    at: Slot,
    values: Vec<Subtree>,
    then: Subtree,
    binding: Option<CallSite>,
) -> Subtree {
    let children = Children::using(at + values.len() as Slot);
    let values = values.into_iter().map(|value| children.link(value)).collect();
    children.parent(Sequence { at, children: values, then: children.link(then), binding })
}
