//! The nodes that call a known function with all its arguments.

use super::row::{Assign, Row, with_row};
use super::{Assignments, Children, Code, Node, specialise};
use crate::eval::frame::{Frame, Site, Slot};
use crate::eval::machine::{Machine, Outcome};
use crate::eval::value::Tag;

struct Call<R> {
    function: Tag,
    arguments: R,
    at: Slot,
    site: Site,
}

impl<R: Row> Node for Call<R> {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        frame.set(self.at, frame.site(self.site));
        self.arguments.fill(machine, frame)?;
        machine.enter(self.function, frame.from(self.at))
    }
}

/// Calls a function in a new frame that starts at `at`.
pub fn call(function: Tag, arguments: Assignments, at: Slot, site: Site) -> Code {
    let children = Children::using(at);
    with_row!(children, arguments, |arguments| children.parent(Call { function, arguments, at, site }))
}

struct TailCall<R> {
    function: Tag,
    moves: R,
    site: Site,
}

impl<R: Row> Node for TailCall<R> {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        self.moves.fill(machine, frame)?;
        frame.set_site(self.site);
        machine.enter(self.function, frame)
    }
}

/// Calls a function as this one's last act and in its frame, after `moves` have put the arguments in place.
pub fn tail_call(function: Tag, moves: Assignments, site: Site) -> Code {
    let children = Children::default();
    with_row!(children, moves, |moves| children.parent(TailCall { function, moves, site }))
}
