//! The resolved tree, and how it is walked: each kind of node is a struct whose `eval` evaluates its children.
//!
//! There are no names and no sugar here, and every variable is a slot in a [`Frame`]. A node is generic in the
//! kinds of its operands, so `n < 2` is one node that reads a slot and compares, not three that call each other.

pub mod apply;
pub mod arithmetic;
pub mod branch;
pub mod call;
mod code;
pub mod data;
pub mod leaf;
mod operands;
pub mod recursive;
mod row;

use code::{Children, specialise};
pub use code::{Code, Cost, Link};
pub use operands::Operands;
pub use row::{Assignments, in_slots, let_};

use super::frame::Frame;
use super::machine::{Machine, Outcome, Reply};

/// A node of the resolved tree.
pub trait Node: Send + Sync + 'static {
    /// Its value, unless it fails or ends in a call that is paused: see [`Machine::enter`].
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Reply;
}

/// A node that always finds its own value, and so never ends in a paused call.
pub trait Operand: Send + Sync + 'static {
    /// Its value.
    fn value<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome;

    /// Whether it may allocate, and so let the collector move values.
    fn may_collect(&self) -> bool {
        true
    }
}

impl<N: Operand> Node for N {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Reply {
        self.value(machine, frame).into()
    }
}

/// A node that is seldom hot, so a closure will do for it.
struct Rare<F>(F);

impl<F: for<'p> Fn(&mut Machine<'p>, Frame<'p>) -> Outcome + Send + Sync + 'static> Operand
    for Rare<F>
{
    fn value<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        self.0(machine, frame)
    }
}

/// A node with no children that does this, with the slots below `free` in use.
fn action(
    free: super::frame::Slot,
    action: impl for<'p> Fn(&mut Machine<'p>, Frame<'p>) -> Outcome + Send + Sync + 'static,
) -> Code {
    Children::using(free).parent(Rare(action))
}
