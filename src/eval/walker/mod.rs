//! The resolved tree, and how it is walked: each kind of node is a struct whose `eval` evaluates its children.
//!
//! There are no names and no sugar here, and every variable is a slot in a [`Frame`]. A node is generic in the
//! kinds of its operands, so `n < 2` is one node that reads a slot and compares, not three that call each other.

pub mod arithmetic;
pub mod branch;
pub mod call;
pub mod data;
pub mod leaf;
pub mod recursive;

use std::sync::Arc;

use leaf::{Constant, Field, Local, Offset, Select};

use super::frame::{Frame, Slot};
use super::machine::{Machine, Outcome};
use super::value::Value;
use crate::stack;

/// A node of the resolved tree.
pub trait Node: Send + Sync + 'static {
    /// Its value. In tail position that may be a jump to another function: see [`call`].
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome;

    /// Whether it may call a function, and so let the collector move values.
    fn may_call(&self) -> bool {
        true
    }
}

/// A subtree of any kind.
pub struct Link(Box<dyn Node>);

/// A subtree with several parents, such as the clause that two tests fall through to.
impl Node for Arc<Link> {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        self.0.eval(machine, frame)
    }
}

impl Node for Link {
    #[inline(always)]
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        self.0.eval(machine, frame)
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

/// A subtree whose kind is still known, so that its parent can be made for that kind.
#[derive(Clone)]
#[allow(missing_docs, reason = "each variant holds the node that it is named after")]
pub enum Code {
    Local(Local),
    Constant(Constant),
    Field(Field),
    Offset(Offset),
    Select(Select),
    Other(Arc<Link>),
}

/// Evaluates `$body` with `$node` bound to some code: as its own type if that is one of `$kinds`, or else as a [`Link`].
macro_rules! specialise {
    ($code:expr, [$($kind:ident),*], |$node:ident| $body:expr) => {
        match $code {
            $(Code::$kind($node) => $body,)*
            other => {
                let $node = other.link();
                $body
            }
        }
    };
}
use specialise;

impl Code {
    /// Code of a kind that no parent treats specially.
    pub fn new(node: impl Node) -> Code {
        Code::Other(Arc::new(Link(Box::new(node))))
    }

    /// The same subtree, with its kind forgotten. It is quicker to walk if no clone of it is left.
    pub fn link(self) -> Link {
        match self {
            Code::Local(node) => Link(Box::new(node)),
            Code::Constant(node) => Link(Box::new(node)),
            Code::Field(node) => Link(Box::new(node)),
            Code::Offset(node) => Link(Box::new(node)),
            Code::Select(node) => Link(Box::new(node)),
            Code::Other(link) => Arc::try_unwrap(link).unwrap_or_else(|shared| Link(Box::new(shared))),
        }
    }
}

/// Two operands, evaluated in order.
pub struct Operands<L, R> {
    /// The first.
    pub left: L,
    /// The second.
    pub right: R,
    /// Where the first waits, for the collector to find, while the second is computed.
    pub spare: Slot,
}

impl<L: Node, R: Node> Operands<L, R> {
    #[inline(always)]
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome<(Value, Value)> {
        let left = self.left.eval(machine, frame)?;
        if !self.right.may_call() {
            return Ok((left, self.right.eval(machine, frame)?));
        }
        frame.set(self.spare, left);
        let right = self.right.eval(machine, frame)?;
        Ok((frame.get(self.spare), right))
    }
}

/// Evaluates `$body` with `$operands` specialised to the commonest kinds.
macro_rules! with_operands {
    ($code:expr, |$operands:ident| $body:expr) => {{
        let Operands { left, right, spare } = $code;
        specialise!(left, [Local, Field, Select], |left| specialise!(right, [Local, Field, Constant], |right| {
            let $operands = Operands { left, right, spare };
            $body
        }))
    }};
}
use with_operands;

/// Subtrees whose values go into slots, in order.
pub type Assignments = Vec<(Slot, Code)>;

/// [`Assignments`] of some particular length and kinds.
trait Row: Send + Sync + 'static {
    fn fill<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome<()>;
}

struct Assign<N>(Slot, N);

impl<N: Node> Row for Assign<N> {
    #[inline(always)]
    fn fill<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome<()> {
        self.1.eval(machine, frame).map(|value| frame.set(self.0, value))
    }
}

impl<First: Row, Second: Row> Row for (First, Second) {
    #[inline(always)]
    fn fill<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome<()> {
        self.0.fill(machine, frame)?;
        self.1.fill(machine, frame)
    }
}

/// A row of any length.
struct AnyRow(Box<[(Slot, Code)]>);

impl Row for AnyRow {
    #[inline(always)]
    fn fill<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome<()> {
        for (slot, code) in &self.0 {
            let value = match code {
                Code::Local(node) => node.eval(machine, frame),
                Code::Constant(node) => node.eval(machine, frame),
                Code::Field(node) => node.eval(machine, frame),
                Code::Offset(node) => node.eval(machine, frame),
                Code::Select(node) => node.eval(machine, frame),
                Code::Other(node) => node.eval(machine, frame),
            };
            frame.set(*slot, value?);
        }
        Ok(())
    }
}

/// Evaluates `$body` with `$row` bound to a [`Row`] for some [`Assignments`], unrolled if it is short.
macro_rules! with_row {
    ($assignments:expr, |$row:ident| $body:expr) => {{
        let mut rest = $assignments.into_iter();
        match rest.len() {
            1 => with_row!(@next rest, [Local, Offset, Select], |$row| $body),
            2 => with_row!(@next rest, [Local, Offset, Field], |a| with_row!(@next rest, [Local, Offset], |b| {
                let $row = (a, b);
                $body
            })),
            3 => with_row!(@next rest, [Local, Offset], |a| with_row!(@next rest, [Local, Offset], |b| with_row!(@next rest, [Local], |c| {
                let $row = (a, (b, c));
                $body
            }))),
            _ => {
                let $row = AnyRow(rest.collect());
                $body
            }
        }
    }};
    (@next $rest:ident, $kinds:tt, |$row:ident| $body:expr) => {{
        let (slot, code) = $rest.next().expect("the length is known");
        specialise!(code, $kinds, |node| {
            let $row = Assign(slot, node);
            $body
        })
    }};
}
use with_row;

/// A node that is seldom hot, so a closure will do for it.
struct Rare<F>(F);

impl<F: for<'p> Fn(&mut Machine<'p>, Frame<'p>) -> Outcome + Send + Sync + 'static> Node for Rare<F> {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        self.0(machine, frame)
    }
}

/// A node with no children that does this.
fn action(action: impl for<'p> Fn(&mut Machine<'p>, Frame<'p>) -> Outcome + Send + Sync + 'static) -> Code {
    Code::new(Rare(action))
}

/// Fills some slots, then goes on.
struct Let<R>(R, Link);

impl<R: Row> Node for Let<R> {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        self.0.fill(machine, frame)?;
        self.1.eval(machine, frame)
    }
}

/// Puts a value in a slot, then goes on.
pub fn let_(slot: Slot, value: Code, then: Code) -> Code {
    specialise!(value, [Select], |value| Code::new(Let(Assign(slot, value), then.link())))
}

/// Puts values in slots, then goes on.
pub fn let_all(assignments: Assignments, then: Code) -> Code {
    Code::new(Let(AnyRow(assignments.into()), then.link()))
}
