//! Children whose values go into slots: the arguments of a call, or the bindings of a `let`.

use super::leaf::ValueNode;
use super::operands::AnyChild;
use super::subtree::{Children, Subtree, specialise};
use crate::eval::evaluator::{CodeNode, Evaluated, Evaluator, Link, Reply};
use crate::eval::frame::{CallSite, Frame, Slot};

/// Subtrees whose values go into slots, in order.
pub type Assignments = Vec<(Slot, Subtree)>;

/// Assigns the subtrees to consecutive slots, starting at `at`.
pub fn in_slots(codes: Vec<Subtree>, at: Slot) -> Assignments {
    (at..).zip(codes).collect()
}

/// [`Assignments`] that have been specialised to their number and their kinds.
pub(super) trait FillSlots: Send + Sync + 'static {
    /// Evaluates each child in order, and puts its value in its slot.
    fn fill<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Evaluated<()>;
}

/// One child, and the slot for its value.
pub(super) struct Assign<N>(pub Slot, pub N);

impl<N: ValueNode> FillSlots for Assign<N> {
    #[inline(always)]
    fn fill<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Evaluated<()> {
        frame.set(self.0, self.1.value(evaluator, frame)?);
        Ok(())
    }
}

impl<First: FillSlots, Second: FillSlots> FillSlots for (First, Second) {
    #[inline(always)]
    fn fill<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Evaluated<()> {
        self.0.fill(evaluator, frame)?;
        self.1.fill(evaluator, frame)
    }
}

/// Any number of assignments, run by a loop.
pub(super) struct AnyAssignments(Box<[Assign<AnyChild>]>);

impl Children {
    /// A child whose value goes in a slot.
    pub fn assign(&self, (slot, child): (Slot, Subtree)) -> Assign<AnyChild> {
        Assign(slot, self.any((slot, child)))
    }

    /// Children whose values go in slots.
    pub fn assignments(
        &self,
        assignments: impl Iterator<Item = (Slot, Subtree)>,
    ) -> AnyAssignments {
        AnyAssignments(assignments.map(|assignment| self.assign(assignment)).collect())
    }
}

impl FillSlots for AnyAssignments {
    #[inline(always)]
    fn fill<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Evaluated<()> {
        for assignment in &self.0 {
            assignment.fill(evaluator, frame)?;
        }
        Ok(())
    }
}

/// Evaluates `$body` with `$filler` bound to a [`FillSlots`] for some [`Assignments`],
/// unrolled if it is short.
macro_rules! with_assignments {
    ($children:expr, $list:expr, |$filler:ident| $body:expr) => {{
        let mut rest = $list.into_iter();
        match rest.len() {
            1 => with_assignments!(@next $children, rest, [Local, Offset, Select], |$filler| {
                $body
            }),
            2 => with_assignments!(@next $children, rest, [Local, Offset, Field], |a| {
                with_assignments!(@next $children, rest, [Local, Offset, Field], |b| {
                    let $filler = (a, b);
                    $body
                })
            }),
            3 => with_assignments!(@next $children, rest, [Local, Offset], |a| {
                with_assignments!(@next $children, rest, [Local], |b| {
                    with_assignments!(@next $children, rest, [Local], |c| {
                        let $filler = (a, (b, c));
                        $body
                    })
                })
            }),
            4 => {
                let next = |_| $children.assign(rest.next().expect("the length is known"));
                let [a, b, c, d] = std::array::from_fn(next);
                let $filler = ((a, b), (c, d));
                $body
            }
            _ => {
                let $filler = $children.assignments(rest);
                $body
            }
        }
    }};
    (@next $children:expr, $rest:ident, $kinds:tt, |$filler:ident| $body:expr) => {{
        let (slot, code) = $rest.next().expect("the length is known");
        $children.fills(slot);
        specialise!($children, code, $kinds, |node| {
            let $filler = Assign(slot, node);
            $body
        })
    }};
}
pub(super) use with_assignments;

/// Fills some slots, then goes on. If it is one of the user's bindings, it has that binding's site.
struct Let<R> {
    assignments: R,
    then: Link,
    binding: Option<CallSite>,
}

impl<R: FillSlots> CodeNode for Let<R> {
    fn eval<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Reply {
        match self.assignments.fill(evaluator, frame) {
            Ok(()) => self.then.eval_last(evaluator, frame),
            Err(_) => evaluator.fail_in_binding(self.binding),
        }
    }
}

/// Puts a value in a slot, then goes on.
pub fn let_(slot: Slot, value: Subtree, then: Subtree) -> Subtree {
    binding(slot, value, then, None)
}

/// Like `let_`. If computing the value fails, the error notes the binding at this site.
pub fn binding(slot: Slot, value: Subtree, then: Subtree, binding: Option<CallSite>) -> Subtree {
    let children = Children::using(slot + 1);
    let then = children.link(then);
    specialise!(children, value, [Select, Field], |value| {
        children.parent(Let { assignments: Assign(slot, value), then, binding })
    })
}

/// Puts values in slots, then goes on.
pub(super) fn let_all(assignments: Assignments, then: Subtree) -> Subtree {
    let children = Children::default();
    let assignments = children.assignments(assignments.into_iter());
    children.parent(Let { assignments, then: children.link(then), binding: None })
}
