//! The nodes that choose: comparisons and matches.

use std::cmp::Ordering;
use std::ops::Range;

use super::leaf::{Constant, ValueNode};
use super::operands::{Operands, Values, with_operands};
use super::subtree::{Children, Subtree, action, local, specialise};
use crate::eval::error::ErrorKind;
use crate::eval::evaluator::{CodeNode, Evaluator, Link, Reply};
use crate::eval::frame::{CallSite, Frame, Slot};
use crate::eval::value::{Tag, Value};

/// The two branches of a test: the code for when it holds, and the code for when it does not.
struct Branches([Link; 2]);

impl Branches {
    fn new(children: &Children, branches: [Subtree; 2]) -> Branches {
        Branches(branches.map(|way| children.link(way)))
    }

    #[inline(always)]
    fn take<'p>(&'p self, holds: bool, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Reply {
        if holds {
            return self.0[0].eval_last(evaluator, frame);
        }
        // Without this the compiler merges the two calls into one indirect call, which the
        // processor predicts badly.
        std::hint::black_box(());
        self.0[1].eval_last(evaluator, frame)
    }
}

/// Tests whether two integers are in the order that `wanted` gives. That is a closure so that each
/// comparison is compiled separately.
struct Compare<L, R, F> {
    operands: Operands<L, R>,
    wanted: F,
    branches: Branches,
}

impl<L: ValueNode, R: ValueNode, F: Fn() -> Ordering + Send + Sync + 'static> CodeNode
    for Compare<L, R, F>
{
    fn eval<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Reply {
        let Ok([left, right]) = self.operands.values(evaluator, frame) else {
            return Reply::NO_VALUE;
        };
        match (left.doubled(right), (self.wanted)()) {
            (Some((left, right)), Ordering::Less) => {
                self.branches.take(left < right, evaluator, frame)
            }
            (Some((left, right)), Ordering::Equal) => {
                self.branches.take(left == right, evaluator, frame)
            }
            (Some((left, right)), Ordering::Greater) => {
                self.branches.take(left > right, evaluator, frame)
            }
            (None, Ordering::Less) => self.branches.if_less(evaluator, frame, left, right),
            (None, Ordering::Equal) => self.branches.if_equal(evaluator, frame, left, right),
            (None, Ordering::Greater) => self.branches.if_less(evaluator, frame, right, left),
        }
    }
}

/// The slow paths, for integers that do not fit in a word.
impl Branches {
    #[cold]
    #[inline(never)]
    fn if_less<'p>(
        &'p self,
        evaluator: &mut Evaluator<'p>,
        frame: Frame<'p>,
        left: Value,
        right: Value,
    ) -> Reply {
        self.take(evaluator.compare_big(left, right).is_lt(), evaluator, frame)
    }

    #[cold]
    #[inline(never)]
    fn if_equal<'p>(
        &'p self,
        evaluator: &mut Evaluator<'p>,
        frame: Frame<'p>,
        left: Value,
        right: Value,
    ) -> Reply {
        self.take(evaluator.compare_big(left, right).is_eq(), evaluator, frame)
    }
}

/// Takes the first branch if two integers are in this order, and the second if not.
pub fn compare(
    ordering: Ordering,
    operands: Operands<Subtree, Subtree>,
    branches: [Subtree; 2],
) -> Subtree {
    fn node(
        operands: Operands<Subtree, Subtree>,
        branches: [Subtree; 2],
        wanted: impl Fn() -> Ordering + Send + Sync + 'static,
    ) -> Subtree {
        let children = Children::default();
        let branches = Branches::new(&children, branches);
        with_operands!(children, operands, |operands| children.parent(Compare {
            operands,
            wanted,
            branches
        }))
    }
    match (ordering, &operands.right) {
        (Ordering::Equal, &Subtree::Constant(Constant(value))) => {
            if_same(operands.left, value, branches)
        }
        (Ordering::Equal, _) => node(operands, branches, || Ordering::Equal),
        (Ordering::Less, _) => node(operands, branches, || Ordering::Less),
        (Ordering::Greater, _) => node(operands, branches, || Ordering::Greater),
    }
}

struct IfSame<N> {
    subject: N,
    value: Value,
    branches: Branches,
}

impl<N: ValueNode> CodeNode for IfSame<N> {
    fn eval<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Reply {
        let Ok(subject) = self.subject.value(evaluator, frame) else { return Reply::NO_VALUE };
        self.branches.take(subject == self.value, evaluator, frame)
    }
}

/// Takes the first branch if `subject` equals `value`, which has no fields, and the second if not.
pub fn if_same(subject: Subtree, value: Value, branches: [Subtree; 2]) -> Subtree {
    let children = Children::default();
    let branches = Branches::new(&children, branches);
    specialise!(children, subject, [Local, Field, Select], |subject| children.parent(IfSame {
        subject,
        value,
        branches
    }))
}

struct Switch {
    subject: Slot,
    first: Tag,
    branches: Box<[Link]>,
    otherwise: Link,
}

impl CodeNode for Switch {
    fn eval<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Reply {
        let index = frame.get(self.subject).tag().index().wrapping_sub(self.first.index());
        self.branches.get(index).unwrap_or(&self.otherwise).eval_last(evaluator, frame)
    }
}

/// Jumps on the tag of the value in `subject`. `branches` has a branch for each tag from `first`
/// on, and any other tag goes to `otherwise`.
pub fn switch(subject: Slot, first: Tag, branches: Vec<Subtree>, otherwise: Subtree) -> Subtree {
    let children = Children::default();
    let branches = branches.into_iter().map(|way| children.link(way)).collect();
    children.parent(Switch { subject, first, branches, otherwise: children.link(otherwise) })
}

/// Matches a constructor with fields. `size` is a closure so that the commonest sizes are compiled
/// with no loop.
struct Match<F> {
    subject: Slot,
    tag: Tag,
    size: F,
    at: Slot,
    branches: Branches,
}

impl<F: Fn() -> u32 + Send + Sync + 'static> CodeNode for Match<F> {
    fn eval<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Reply {
        let value = frame.get(self.subject);
        if value.tag() == self.tag {
            frame.set_all(self.at, evaluator.memory.heap.fields(value, (self.size)()));
        }
        self.branches.take(value.tag() == self.tag, evaluator, frame)
    }
}

/// If the value in `subject` has the tag, copies its fields to the slots from `at` and takes the
/// first branch. Otherwise takes the second.
pub fn match_(subject: Slot, tag: Tag, size: u32, at: Slot, branches: [Subtree; 2]) -> Subtree {
    if size == 0 {
        return if_same(local(subject), Value::bare(tag), branches);
    }
    let children = Children::using(at + size);
    let branches = Branches::new(&children, branches);
    match size {
        1 => children.parent(Match { subject, tag, size: || 1, at, branches }),
        2 => children.parent(Match { subject, tag, size: || 2, at, branches }),
        3 => children.parent(Match { subject, tag, size: || 3, at, branches }),
        _ => children.parent(Match { subject, tag, size: move || size, at, branches }),
    }
}

/// Fails, because no clause matched the values in these slots.
pub fn no_match(slots: Range<Slot>, site: CallSite) -> Subtree {
    action(slots.end, move |evaluator, frame| {
        let values = frame
            .values(slots.clone())
            .take(10)
            .map(|value| evaluator.preview(value, slots.len() > 1))
            .collect();
        Err(evaluator.fail(ErrorKind::NoMatch(values), frame.site(site)))
    })
}
