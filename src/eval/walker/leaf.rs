//! The nodes that are so small that a parent holds them inline, and evaluates them without a call.

use std::sync::Arc;

use crate::eval::budget::StackUse;
use crate::eval::builtin::Operation;
use crate::eval::evaluator::{CodeNode, Evaluated, Evaluator, Link, Reply};
use crate::eval::frame::{Frame, Slot};
use crate::eval::value::{Tag, Value};

/// A node that always finishes with its value, and never passes a paused call up to its parent.
pub trait ValueNode: Send + Sync + 'static {
    /// Its value.
    fn value<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Evaluated;

    /// Whether it may allocate, and so let the collector move values.
    fn may_collect(&self) -> bool {
        true
    }
}

impl<N: ValueNode> CodeNode for N {
    fn eval<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Reply {
        self.value(evaluator, frame).into()
    }
}

impl ValueNode for Link {
    /// Evaluates the node for a parent that needs its value, resuming any call that is paused.
    #[inline(always)]
    fn value<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Evaluated {
        self.eval_last(evaluator, frame).finish(evaluator)
    }
}

/// A subtree that may have several parents, such as the clause that two tests fall through to.
#[derive(Clone)]
pub struct SharedSubtree {
    /// The root of the subtree.
    pub link: Arc<Link>,
    /// The stack that it needs.
    pub stack_use: StackUse,
}

impl CodeNode for SharedSubtree {
    fn eval<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Reply {
        self.link.eval_last(evaluator, frame)
    }
}

impl SharedSubtree {
    /// The subtree's value, for a leaf whose fast path does not apply.
    #[cold]
    #[inline(never)]
    fn fall_back<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Evaluated {
        self.link.value(evaluator, frame)
    }
}

/// A variable of this frame.
#[derive(Clone)]
pub struct Local(pub Slot);

/// A value with no fields.
#[derive(Clone)]
pub struct Constant(pub Value);

/// A field of the value in a slot: a captured variable, if that is the closure.
#[derive(Clone)]
pub struct Field(pub Slot, pub u32);

/// A variable plus a constant, as in `n - 1`, with the general code for when the result does not
/// fit in a word.
#[derive(Clone)]
pub struct Offset(pub Slot, pub Value, pub SharedSubtree);

/// A call such as `head xs`: a field of a variable if that has the tag, with the full call for when
/// it does not.
#[derive(Clone)]
pub struct Select(pub Field, pub Tag, pub SharedSubtree);

impl ValueNode for Local {
    #[inline(always)]
    fn value<'p>(&'p self, _: &mut Evaluator<'p>, frame: Frame<'p>) -> Evaluated {
        Ok(frame.get(self.0))
    }

    fn may_collect(&self) -> bool {
        false
    }
}

impl ValueNode for Constant {
    #[inline(always)]
    fn value<'p>(&'p self, _: &mut Evaluator<'p>, _: Frame<'p>) -> Evaluated {
        Ok(self.0)
    }

    fn may_collect(&self) -> bool {
        false
    }
}

impl ValueNode for Field {
    #[inline(always)]
    fn value<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Evaluated {
        Ok(evaluator.memory.heap.field(frame.get(self.0), self.1))
    }

    fn may_collect(&self) -> bool {
        false
    }
}

impl ValueNode for Offset {
    #[inline(always)]
    fn value<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Evaluated {
        let Offset(slot, constant, otherwise) = self;
        match Operation::Add.on_words(frame.get(*slot), *constant) {
            Some(sum) => Ok(sum),
            None => otherwise.fall_back(evaluator, frame),
        }
    }
}

impl ValueNode for Select {
    #[inline(always)]
    fn value<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Evaluated {
        let Select(field, tag, otherwise) = self;
        if frame.get(field.0).tag() == *tag {
            field.value(evaluator, frame)
        } else {
            otherwise.fall_back(evaluator, frame)
        }
    }
}
