//! Putting nodes together, and measuring on the way how much stack a tree can take.
//!
//! Every parent is made by [`Children`], which adds up the [`StackUse`] of its children. So no kind
//! of node can be left out of the fuel that entering its function spends.

use std::cell::Cell;
use std::sync::Arc;

use super::leaf::{Constant, Field, Local, Offset, Select, SharedSubtree, ValueNode};
use crate::eval::budget::StackUse;
use crate::eval::evaluator::{CodeNode, Evaluated, Evaluator, Link};
use crate::eval::frame::{Frame, Slot};
use crate::eval::value::Value;

/// Lowered code that has no parent yet. If it is a leaf its kind is still known, so that its parent
/// can be specialised to that kind.
#[derive(Clone)]
#[allow(missing_docs, reason = "each variant holds the node that it is named after")]
pub enum Subtree {
    Local(Local),
    Constant(Constant),
    Field(Field),
    Offset(Offset),
    Select(Select),
    Other(SharedSubtree),
}

/// The code of a variable of this frame.
pub fn local(slot: Slot) -> Subtree {
    Subtree::Local(Local(slot))
}

/// The code of a value with no fields.
pub fn constant(value: Value) -> Subtree {
    Subtree::Constant(Constant(value))
}

/// The code of a field of the value in a slot.
pub fn field(slot: Slot, index: u32) -> Subtree {
    Subtree::Field(Field(slot, index))
}

impl Subtree {
    fn stack_use(&self) -> StackUse {
        match self {
            Subtree::Local(_) | Subtree::Constant(_) | Subtree::Field(_) => StackUse::default(),
            Subtree::Offset(Offset(.., shared))
            | Subtree::Select(Select(.., shared))
            | Subtree::Other(shared) => shared.stack_use,
        }
    }

    /// The subtree as a link, and the stack that it needs. If a clone of it is still alive, the
    /// link goes through one more node.
    pub fn into_root(self) -> (Link, StackUse) {
        let stack_use = self.stack_use();
        let node: Box<dyn CodeNode> = match self {
            Subtree::Local(node) => Box::new(node),
            Subtree::Constant(node) => Box::new(node),
            Subtree::Field(node) => Box::new(node),
            Subtree::Offset(node) => Box::new(node),
            Subtree::Select(node) => Box::new(node),
            Subtree::Other(SharedSubtree { link, .. }) => match Arc::try_unwrap(link) {
                Ok(link) => return (link, stack_use),
                Err(link) => Box::new(SharedSubtree { link, stack_use }),
            },
        };
        (Link::new(node), StackUse { height: stack_use.height + 1, ..stack_use })
    }

    /// The same subtree, for a leaf to fall back on.
    pub fn shared(self) -> SharedSubtree {
        let (link, stack_use) = self.into_root();
        SharedSubtree { link: Arc::new(link), stack_use }
    }
}

/// Builds one node, keeping count of the stack that its children need.
#[derive(Default)]
pub(super) struct Children(Cell<StackUse>);

impl Children {
    /// Starts a node that has the slots below `free` in use.
    pub fn using(free: Slot) -> Children {
        Children(Cell::new(StackUse { height: 0, slots: free }))
    }

    /// Notes that the node fills a slot.
    pub fn fills(&self, slot: Slot) {
        self.add(StackUse { height: 0, slots: slot + 1 });
    }

    /// Counts a child that the node will hold as a leaf, or link later.
    pub fn count(&self, child: Subtree) -> Subtree {
        self.add(child.stack_use());
        child
    }

    /// Counts a child, and gives the link by which the node holds it.
    pub fn link(&self, child: Subtree) -> Link {
        let (link, stack_use) = child.into_root();
        self.add(stack_use);
        link
    }

    /// Finishes the node that has these children.
    #[inline]
    pub fn parent(&self, node: impl CodeNode) -> Subtree {
        self.boxed_parent(Box::new(node))
    }

    /// The body of `parent`, kept apart so that it is compiled once and not for every type of node.
    #[inline(never)]
    fn boxed_parent(&self, node: Box<dyn CodeNode>) -> Subtree {
        let StackUse { height, slots } = self.0.get();
        let link = Arc::new(Link::new(node));
        Subtree::Other(SharedSubtree { link, stack_use: StackUse { height: height + 1, slots } })
    }

    fn add(&self, stack_use: StackUse) {
        self.0.set(self.0.get().max(stack_use));
    }
}

/// A node that is seldom run in a hot loop, so a Rust closure is quick enough for it.
struct Rare<F>(F);

impl<F: for<'p> Fn(&mut Evaluator<'p>, Frame<'p>) -> Evaluated + Send + Sync + 'static> ValueNode
    for Rare<F>
{
    fn value<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Evaluated {
        self.0(evaluator, frame)
    }
}

/// A node with no children that runs a Rust closure, with the slots below `free` in use.
pub(super) fn action(
    free: Slot,
    action: impl for<'p> Fn(&mut Evaluator<'p>, Frame<'p>) -> Evaluated + Send + Sync + 'static,
) -> Subtree {
    Children::using(free).parent(Rare(action))
}

/// Evaluates `$body` with `$node` bound to a child: as its own type if that is one of `$kinds`, or
/// else as a [`Link`]. `$body` is compiled once for each kind, which is how a parent is specialised
/// to its children.
macro_rules! specialise {
    ($children:expr, $code:expr, [$($kind:ident),*], |$node:ident| $body:expr) => {
        match $children.count($code) {
            $(Subtree::$kind($node) => $body,)*
            other => {
                let $node = $children.link(other);
                $body
            }
        }
    };
}
pub(super) use specialise;
