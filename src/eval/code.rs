//! The resolved tree that the walker walks: no names, no sugar, and every variable a slot in a frame.
//!
//! A frame is a run of the value stack: the site of the call, the arguments, the closure if the function
//! is a local one, then variables and temporaries. Lowering hands out slots like a stack, so that whenever
//! a call starts, every slot below its frame holds a value that the collector can follow.

use std::sync::Arc;

use num_bigint::BigInt;

use super::primitive::Primitive;
use super::value::{Tag, Value};
use crate::stack;

/// A place in the current frame.
pub type Slot = u32;

/// An index into the program's table of places in the user's source.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Site(pub u32);

impl Site {
    /// The site of everything in the prelude: wherever the user's code called it from.
    pub const CALLER: Site = Site(0);
}

/// A subtree. Clauses share the code that they fall through to.
#[derive(Clone)]
pub struct Link(Arc<Code>);

impl From<Code> for Link {
    fn from(code: Code) -> Link {
        Link(Arc::new(code))
    }
}

impl std::ops::Deref for Link {
    type Target = Code;

    #[inline]
    fn deref(&self) -> &Code {
        &self.0
    }
}

impl Drop for Link {
    /// Dropping a tree recurses, so a deep one needs more stack like any other walk.
    fn drop(&mut self) {
        if stack::is_nearly_full()
            && let Some(code) = Arc::get_mut(&mut self.0)
        {
            let code = std::mem::replace(code, Code::Constant(Value::UNIT));
            stack::deeper(|| drop(code));
        }
    }
}

/// A subtree whose value is needed. The commonest need no call of the walker.
#[derive(Clone)]
#[repr(u8)]
pub enum Operand {
    /// A variable of this frame.
    Local(Slot),
    /// A value with no fields.
    Constant(Value),
    /// A field of the value in a slot, which is usually the closure.
    Captured(Slot, u32),
    /// A variable plus a constant, and the same in full for when that does not fit in a word.
    Offset(Slot, Value, Link),
    /// A field of a variable if that has the tag, and what to do if not.
    Select { slot: Slot, tag: Tag, index: u32, otherwise: Link },
    /// Anything else.
    Code(Link),
}

impl From<Link> for Operand {
    fn from(link: Link) -> Operand {
        let (operands, sign) = match &*link {
            Code::Local(slot) => return Operand::Local(*slot),
            Code::Constant(value) => return Operand::Constant(*value),
            Code::Field(slot, index) => return Operand::Captured(*slot, *index),
            Code::Add(operands, _) => (operands, 1),
            Code::Subtract(operands, _) => (operands, -1),
            _ => return Operand::Code(link),
        };
        match (&operands.left, &operands.right) {
            (&Operand::Local(slot), Operand::Constant(by)) if let Some(by) = Value::small(sign * by.number()) => {
                Operand::Offset(slot, by, link)
            }
            _ => Operand::Code(link),
        }
    }
}

impl From<Operand> for Link {
    fn from(operand: Operand) -> Link {
        match operand {
            Operand::Local(slot) => Code::Local(slot).into(),
            Operand::Constant(value) => Code::Constant(value).into(),
            Operand::Captured(slot, index) => Code::Field(slot, index).into(),
            Operand::Offset(.., code) | Operand::Select { otherwise: code, .. } | Operand::Code(code) => code,
        }
    }
}

/// Two operands, evaluated in order.
pub struct Operands {
    /// The first.
    pub left: Operand,
    /// The second.
    pub right: Operand,
    /// Where the first waits while the second is computed.
    pub spare: Slot,
}

/// A comparison, and where to go on each answer.
pub struct Branch {
    /// What is compared.
    pub operands: Operands,
    /// If it holds.
    pub then: Link,
    /// If not.
    pub otherwise: Link,
}

/// Operands that are evaluated into consecutive slots.
pub struct Row {
    /// The first slot.
    pub at: Slot,
    /// In order.
    pub operands: Box<[Operand]>,
}

impl Row {
    /// The slots that it fills.
    #[inline(always)]
    pub fn slots(&self) -> std::ops::Range<Slot> {
        self.at..self.at + self.operands.len() as Slot
    }
}

/// A node of the resolved tree. `repr` keeps the variant in a byte of its own, which is quicker to switch on.
#[repr(u8)]
pub enum Code {
    /// A variable of this frame.
    Local(Slot),
    /// A value with no fields.
    Constant(Value),
    /// A field of the value in a slot: a captured variable, if that is the closure.
    Field(Slot, u32),
    /// An integer too large for a word.
    Big(Box<BigInt>),
    /// A string.
    Text(Box<str>),

    /// `+`
    Add(Operands, Site),
    /// `-`
    Subtract(Operands, Site),
    /// `*`
    Multiply(Operands, Site),
    /// `/`
    Quotient(Operands, Site),
    /// `%`
    Remainder(Operands, Site),
    /// A rarer built-in function, applied to all its arguments.
    Primitive(Primitive, Row, Site),

    /// Branches on `==`.
    IfEqual(Branch),
    /// Branches on `<`.
    IfLess(Branch),
    /// Branches on `>`.
    IfGreater(Branch),
    /// Branches on whether a value is this one, which has no fields.
    IfSame { subject: Operand, value: Value, then: Link, otherwise: Link },
    /// If the value in `subject` has the tag, copies its `size` fields to the slots from `at`.
    Match { subject: Slot, tag: Tag, size: u32, at: Slot, then: Link, otherwise: Link },
    /// No clause matched the values in these slots.
    NoMatch(std::ops::Range<Slot>, Site),
    /// Puts a value in a slot, then goes on.
    Let(Slot, Operand, Link),

    /// A constructor or a closure with two fields.
    Construct2(Tag, Operands),
    /// A constructor or a closure with any number.
    Construct(Tag, Row),
    /// Cells of two fields, nested to the right: a list written out, or a tuple of more than two.
    Nest(Tag, Row),
    /// A function's result that is a constructor whose last field, not in the row, is a call. The cell is made first
    /// and the call fills it in, so `x : f xs` is a loop and takes no stack.
    Extend(Tag, Row, Link),
    /// Closures that capture one another, put in the slots from `at`, and what to do next.
    Closures { at: Slot, closures: Box<[(Tag, Box<[Operand]>)]>, then: Link },
    /// A value that contains itself, as `recfun ones = Cons 1 ones` does, at each of these paths of fields.
    Knot(Link, Box<[Box<[u32]>]>),

    /// Calls a known function with all its arguments, in a new frame that starts just below them.
    Call(Tag, Row, Site),
    /// The same as a function's last act, so in its frame, after these assignments to slots.
    TailCall(Tag, Box<[(Slot, Operand)]>, Site),
    /// Calls whatever the first operand is with the rest, however many it takes.
    Apply { row: Row, is_tail: bool, site: Site },
    /// A top-level value, computed when first needed in a frame from `at`.
    Global { index: u32, code: Tag, at: Slot, site: Site },
    /// The value of the thunk in a slot, computed when first needed in a frame just above it.
    Force(Slot, Site),
}
