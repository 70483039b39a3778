//! The nodes that are so small that their parents take them in.

use super::code::Shared;
use super::{Code, Operand};
use crate::eval::frame::{Frame, Slot};
use crate::eval::machine::{Machine, Outcome};
use crate::eval::number::Operation;
use crate::eval::value::{Tag, Value};

/// A variable of this frame.
#[derive(Clone)]
pub struct Local(pub Slot);

/// A value with no fields.
#[derive(Clone)]
pub struct Constant(pub Value);

/// A field of the value in a slot: a captured variable, if that is the closure.
#[derive(Clone)]
pub struct Field(pub Slot, pub u32);

/// A variable plus a constant, and the same in full for when that does not fit in a word.
#[derive(Clone)]
pub struct Offset(pub Slot, pub Value, pub Shared);

/// A field of a variable if that has the tag, as `head xs` is, and the call to make if not.
#[derive(Clone)]
pub struct Select(pub Field, pub Tag, pub Shared);

/// The code of a variable of this frame.
pub fn local(slot: Slot) -> Code {
    Code::Local(Local(slot))
}

/// The code of a value with no fields.
pub fn constant(value: Value) -> Code {
    Code::Constant(Constant(value))
}

/// The code of a field of the value in a slot.
pub fn field(slot: Slot, index: u32) -> Code {
    Code::Field(Field(slot, index))
}

impl Operand for Local {
    #[inline(always)]
    fn value<'p>(&'p self, _: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        Ok(frame.get(self.0))
    }

    fn may_collect(&self) -> bool {
        false
    }
}

impl Operand for Constant {
    #[inline(always)]
    fn value<'p>(&'p self, _: &mut Machine<'p>, _: Frame<'p>) -> Outcome {
        Ok(self.0)
    }

    fn may_collect(&self) -> bool {
        false
    }
}

impl Operand for Field {
    #[inline(always)]
    fn value<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        Ok(machine.memory.heap.field(frame.get(self.0), self.1))
    }

    fn may_collect(&self) -> bool {
        false
    }
}

impl Operand for Offset {
    #[inline(always)]
    fn value<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        Operation::Add
            .on_words(frame.get(self.0), self.1)
            .map_or_else(|| self.2.fall_back(machine, frame), Ok)
    }
}

impl Operand for Select {
    #[inline(always)]
    fn value<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        let Select(field, tag, otherwise) = self;
        if frame.get(field.0).tag() == *tag {
            field.value(machine, frame)
        } else {
            otherwise.fall_back(machine, frame)
        }
    }
}
