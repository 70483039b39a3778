//! Putting nodes together, and measuring on the way how much stack a tree can take.
//!
//! A node can hold a child only as a [`Link`], and only [`Children`] makes links and parents.
//! So no kind of node can be left out of the [`Cost`] that entering its function is charged.

use std::cell::Cell;
use std::sync::Arc;

use super::leaf::{Constant, Field, Local, Offset, Select};
use super::{Node, Operand};
use crate::eval::frame::{Frame, Slot};
use crate::eval::machine::{Machine, Outcome, Reply};
use crate::eval::value::Value;
use crate::stack;

/// What walking a tree can take of the two stacks, apart from the functions that it calls.
#[derive(Clone, Copy, Default)]
pub struct Cost {
    /// The most nodes that are inside one another.
    pub height: u32,
    /// The most slots of the frame that are in use.
    pub slots: u32,
}

impl Cost {
    /// Enough for either.
    pub fn max(self, other: Cost) -> Cost {
        Cost { height: self.height.max(other.height), slots: self.slots.max(other.slots) }
    }
}

/// A subtree of any kind.
pub struct Link(Box<dyn Node>);

impl Link {
    /// Evaluates it as its parent's last act. A paused call is passed up, so that the parent keeps no stack.
    #[inline(always)]
    pub fn last<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Reply {
        self.0.eval(machine, frame)
    }
}

impl Operand for Link {
    /// Evaluates it for a parent that needs its value.
    #[inline(always)]
    fn value<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        self.0.eval(machine, frame).finish(machine)
    }
}

impl Default for Link {
    fn default() -> Link {
        Link(Box::new(Constant(Value::UNIT)))
    }
}

impl Drop for Link {
    /// Dropping a tree recurses, so a deep one needs more stack like any other walk.
    fn drop(&mut self) {
        if stack::is_nearly_full() {
            let node = std::mem::replace(&mut self.0, Box::new(Constant(Value::UNIT)));
            stack::deeper(|| drop(node));
        }
    }
}

/// A subtree that may get several parents, such as the clause that two tests fall through to.
#[derive(Clone)]
pub struct Shared(Arc<Link>, Cost);

impl Node for Shared {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Reply {
        self.0.last(machine, frame)
    }
}

impl Shared {
    /// The value, for a leaf that cannot find it in the quick way.
    #[cold]
    #[inline(never)]
    pub(super) fn fall_back<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        self.0.value(machine, frame)
    }
}

/// A subtree whose kind is still known, so that its parent can be made for that kind.
#[derive(Clone)]
#[allow(missing_docs, reason = "each variant holds the node that it is named after")]
pub enum Code {
    Local(Local),
    Constant(Constant),
    Field(Field),
    Offset(Offset),
    Select(Select),
    Other(Shared),
}

impl Code {
    fn cost(&self) -> Cost {
        match self {
            Code::Local(_) | Code::Constant(_) | Code::Field(_) => Cost::default(),
            Code::Offset(Offset(.., shared))
            | Code::Select(Select(.., shared))
            | Code::Other(shared) => shared.1,
        }
    }

    /// The same subtree with its kind forgotten, and its cost. It is quicker to walk if no clone of it is left.
    pub fn into_root(self) -> (Link, Cost) {
        let cost = self.cost();
        let node: Box<dyn Node> = match self {
            Code::Local(node) => Box::new(node),
            Code::Constant(node) => Box::new(node),
            Code::Field(node) => Box::new(node),
            Code::Offset(node) => Box::new(node),
            Code::Select(node) => Box::new(node),
            Code::Other(Shared(link, _)) => match Arc::try_unwrap(link) {
                Ok(link) => return (link, cost),
                Err(link) => Box::new(Shared(link, cost)),
            },
        };
        (Link(node), Cost { height: cost.height + 1, ..cost })
    }

    /// The same subtree, for a leaf to fall back on.
    pub fn shared(self) -> Shared {
        let (link, cost) = self.into_root();
        Shared(Arc::new(link), cost)
    }
}

/// The children of a node that is being built, as far as their cost goes.
#[derive(Default)]
pub(super) struct Children(Cell<Cost>);

impl Children {
    /// None yet, of a node that has the slots below `free` in use.
    pub fn using(free: Slot) -> Children {
        Children(Cell::new(Cost { height: 0, slots: free }))
    }

    /// Notes that the node fills a slot.
    pub fn fills(&self, slot: Slot) {
        self.add(Cost { height: 0, slots: slot + 1 });
    }

    /// Notes a child, which the node may take in as a leaf.
    pub fn count(&self, child: Code) -> Code {
        self.add(child.cost());
        child
    }

    /// A child of any kind.
    pub fn link(&self, child: Code) -> Link {
        let (link, cost) = child.into_root();
        self.add(cost);
        link
    }

    /// The code of the node that has these children.
    #[inline]
    pub fn parent(&self, node: impl Node) -> Code {
        self.boxed_parent(Box::new(node))
    }

    /// Apart from `parent`, so that it is compiled once and not for every type of node.
    #[inline(never)]
    fn boxed_parent(&self, node: Box<dyn Node>) -> Code {
        let Cost { height, slots } = self.0.get();
        Code::Other(Shared(Arc::new(Link(node)), Cost { height: height + 1, slots }))
    }

    fn add(&self, cost: Cost) {
        self.0.set(self.0.get().max(cost));
    }
}

/// Evaluates `$body` with `$node` bound to a child: as its own type if that is one of `$kinds`, or else as a [`Link`].
macro_rules! specialise {
    ($children:expr, $code:expr, [$($kind:ident),*], |$node:ident| $body:expr) => {
        match $children.count($code) {
            $(Code::$kind($node) => $body,)*
            other => {
                let $node = $children.link(other);
                $body
            }
        }
    };
}
pub(super) use specialise;
