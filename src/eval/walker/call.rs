//! The nodes that call a known function with all its arguments.

use super::operands::{Values, Variables};
use super::row::{Assign, Row, with_row};
use super::{Assignments, Children, Code, Node, specialise};
use crate::eval::frame::{Frame, Site, Slot};
use crate::eval::machine::{Machine, Outcome, Reply};
use crate::eval::value::Tag;

struct Call<R> {
    function: Tag,
    arguments: R,
    at: Slot,
    site: Site,
}

impl<R: Row> Node for Call<R> {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Reply {
        frame.set(self.at, frame.site(self.site));
        let Ok(()) = self.arguments.fill(machine, frame) else { return Reply::STOP };
        machine.enter(self.function, frame.from(self.at))
    }
}

/// Calls a function in a new frame that starts at `at`.
pub fn call(function: Tag, arguments: Assignments, at: Slot, site: Site) -> Code {
    let children = Children::using(at);
    with_row!(children, arguments, |arguments| children.parent(Call {
        function,
        arguments,
        at,
        site
    }))
}

struct TailCall<R> {
    function: Tag,
    moves: R,
    site: Site,
}

impl<R: Row> Node for TailCall<R> {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Reply {
        let Ok(()) = self.moves.fill(machine, frame) else { return Reply::STOP };
        frame.set_site(self.site);
        machine.enter(self.function, frame)
    }
}

/// Calls a function as this one's last act and in its frame, after `moves` have put the arguments in place.
pub fn tail_call(function: Tag, moves: Assignments, site: Site) -> Code {
    let children = Children::default();
    with_row!(children, moves, |moves| children.parent(TailCall { function, moves, site }))
}

/// A row that puts variables in the first slots. All are read before any is written, so none needs a place to wait.
struct Shuffle<const N: usize>(Variables<N>);

impl<const N: usize> Row for Shuffle<N> {
    #[inline(always)]
    fn fill<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome<()> {
        self.0.values(machine, frame).map(|values| frame.set_all(1, &values))
    }
}

/// The same as `tail_call`, if the arguments are a few variables.
pub fn tail_call_on_variables(function: Tag, arguments: &[Code], site: Site) -> Option<Code> {
    fn of_size<const N: usize>(function: Tag, arguments: &[Code], site: Site) -> Option<Code> {
        let moves = Shuffle(Variables::<N>::new(arguments)?);
        Some(Children::using(1 + N as Slot).parent(TailCall { function, moves, site }))
    }
    let sizes = [of_size::<2>, of_size::<3>, of_size::<4>, of_size::<5>];
    sizes.get(arguments.len().checked_sub(2)?)?(function, arguments, site)
}
