//! The nodes that call a known function with all its arguments.

use super::assign::{Assign, Assignments, FillSlots, with_assignments};
use super::operands::{Values, VariableOperands};
use super::subtree::{Children, Subtree, specialise};
use crate::eval::evaluator::{CodeNode, Evaluated, Evaluator, Reply};
use crate::eval::frame::{CallSite, Frame, Slot};
use crate::eval::value::Tag;

struct KnownCall<R> {
    function: Tag,
    arguments: R,
    at: Slot,
    site: CallSite,
}

impl<R: FillSlots> CodeNode for KnownCall<R> {
    fn eval<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Reply {
        frame.set(self.at, frame.site(self.site));
        let Ok(()) = self.arguments.fill(evaluator, frame) else { return Reply::NO_VALUE };
        evaluator.enter(self.function, frame.from(self.at))
    }
}

/// Calls a function in a new frame that starts at `at`.
pub fn call(function: Tag, arguments: Assignments, at: Slot, site: CallSite) -> Subtree {
    let children = Children::using(at);
    with_assignments!(children, arguments, |arguments| children.parent(KnownCall {
        function,
        arguments,
        at,
        site
    }))
}

struct TailCall<R> {
    function: Tag,
    moves: R,
    site: CallSite,
}

impl<R: FillSlots> CodeNode for TailCall<R> {
    fn eval<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Reply {
        let Ok(()) = self.moves.fill(evaluator, frame) else { return Reply::NO_VALUE };
        frame.set_site(self.site);
        evaluator.enter(self.function, frame)
    }
}

/// Calls a function in tail position, reusing the caller's frame, after `moves` have put the
/// arguments in place.
pub fn tail_call(function: Tag, moves: Assignments, site: CallSite) -> Subtree {
    let children = Children::default();
    with_assignments!(children, moves, |moves| children.parent(TailCall { function, moves, site }))
}

/// Copies variables to the argument slots of the frame. All are read before any is written, so none
/// needs a temporary slot.
struct Shuffle<const N: usize>(VariableOperands<N>);

impl<const N: usize> FillSlots for Shuffle<N> {
    #[inline(always)]
    fn fill<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Evaluated<()> {
        self.0.values(evaluator, frame).map(|values| frame.set_all(1, &values))
    }
}

/// A quicker `tail_call` for when the arguments are two to five variables, and `None` otherwise.
pub fn tail_call_on_variables(
    function: Tag,
    arguments: &[Subtree],
    site: CallSite,
) -> Option<Subtree> {
    fn of_size<const N: usize>(
        function: Tag,
        arguments: &[Subtree],
        site: CallSite,
    ) -> Option<Subtree> {
        let moves = Shuffle(VariableOperands::<N>::new(arguments)?);
        Some(Children::using(1 + N as Slot).parent(TailCall { function, moves, site }))
    }
    match arguments.len() {
        2 => of_size::<2>(function, arguments, site),
        3 => of_size::<3>(function, arguments, site),
        4 => of_size::<4>(function, arguments, site),
        5 => of_size::<5>(function, arguments, site),
        _ => None,
    }
}
