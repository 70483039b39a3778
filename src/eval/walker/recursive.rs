//! The nodes for values that are defined in terms of one another.

use super::leaf::ValueNode;
use super::subtree::{Children, Subtree, action};
use crate::eval::error::ErrorKind;
use crate::eval::evaluator::{CodeNode, Continuation, Evaluator, Link, Reply};
use crate::eval::frame::{CallSite, Frame, Slot};
use crate::eval::value::{Tag, Value};

impl<'p> Evaluator<'p> {
    /// Starts to compute the top-level value at `index`, in `frame`. The caller stores the result.
    #[inline(never)]
    pub fn start_global(
        &mut self,
        index: usize,
        code: Tag,
        site: Value,
        frame: Frame<'p>,
    ) -> Reply {
        self.memory.globals[index] = Value::RUNNING;
        frame.set(0, site);
        self.enter(code, frame)
    }
}

struct TopLevelValue {
    index: usize,
    code: Tag,
    at: Slot,
    site: CallSite,
}

impl CodeNode for TopLevelValue {
    fn eval<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Reply {
        let &TopLevelValue { index, code, at, site } = self;
        match evaluator.memory.globals[index] {
            Value::RUNNING => {
                Err(evaluator.fail(ErrorKind::NeedsItself(code), frame.site(site))).into()
            }
            Value::UNSET => {
                let reply = evaluator.start_global(index, code, frame.site(site), frame.from(at));
                evaluator.continue_with(reply, self, frame)
            }
            value => Ok(value).into(),
        }
    }
}

impl Continuation for TopLevelValue {
    fn resume<'p>(
        &self,
        _: usize,
        value: Value,
        evaluator: &mut Evaluator<'p>,
        _: Frame<'p>,
    ) -> Reply {
        evaluator.memory.globals[self.index] = value;
        Ok(value).into()
    }

    /// A later evaluation may try again.
    fn abandon(&self, evaluator: &mut Evaluator) {
        evaluator.memory.globals[self.index] = Value::UNSET;
    }
}

/// The top-level value kept at `index`, which `code` computes when it is first needed, in a frame
/// from `at`.
pub fn global(index: usize, code: Tag, at: Slot, site: CallSite) -> Subtree {
    Children::using(at).parent(TopLevelValue { index, code, at, site })
}

struct Force {
    slot: Slot,
    site: CallSite,
}

impl CodeNode for Force {
    fn eval<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Reply {
        let thunk = frame.get(self.slot);
        let site = frame.site(self.site);
        match evaluator.memory.heap.field(thunk, 0) {
            Value::RUNNING => Err(evaluator.fail(ErrorKind::NeedsItself(thunk.tag()), site)).into(),
            Value::UNSET => {
                evaluator.memory.heap.set_field(thunk, 0, Value::RUNNING);
                let call = frame.from(self.slot + 1);
                call.complete(site, 0, thunk);
                let reply = evaluator.enter(thunk.tag(), call);
                evaluator.continue_with(reply, self, frame)
            }
            value => Ok(value).into(),
        }
    }
}

impl Continuation for Force {
    fn resume<'p>(
        &self,
        _: usize,
        value: Value,
        evaluator: &mut Evaluator<'p>,
        frame: Frame<'p>,
    ) -> Reply {
        evaluator.memory.heap.set_field(frame.get(self.slot), 0, value);
        Ok(value).into()
    }
}

/// The value of the thunk in a slot, computed in a frame just above it. A thunk is a closure whose
/// first field is for its result.
pub fn force(slot: Slot, site: CallSite) -> Subtree {
    Children::using(slot + 1).parent(Force { slot, site })
}

/// Makes the closures of a group of bindings that mention one another.
struct Closures {
    at: Slot,
    /// The heap that the closures take, in all.
    words: usize,
    closures: Vec<(Tag, Vec<Link>)>,
    then: Link,
}

impl CodeNode for Closures {
    fn eval<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Reply {
        let Ok(()) = evaluator.make_room(self.words, frame, self.at) else {
            return Reply::NO_VALUE;
        };
        for (slot, (tag, captures)) in (self.at..).zip(&self.closures) {
            let blanks = captures.iter().map(|_| Value::UNSET);
            frame.set(slot, evaluator.memory.heap.allocate(*tag, blanks));
        }
        for (slot, (_, captures)) in (self.at..).zip(&self.closures) {
            for (field, capture) in (0..).zip(captures) {
                let Ok(value) = capture.value(evaluator, frame) else { return Reply::NO_VALUE };
                evaluator.memory.heap.set_field(frame.get(slot), field, value);
            }
        }
        self.then.eval_last(evaluator, frame)
    }
}

/// Puts closures in the slots from `at`, and only then fills in their fields, so that each can
/// capture the others.
pub fn closures(at: Slot, closures: Vec<(Tag, Vec<Subtree>)>, then: Subtree) -> Subtree {
    let children = Children::using(at + closures.len() as Slot);
    let words = closures.iter().map(|(_, captures)| captures.len()).sum();
    let link_all = |captures: Vec<Subtree>| {
        captures.into_iter().map(|capture| children.link(capture)).collect()
    };
    let closures = closures.into_iter().map(|(tag, captures)| (tag, link_all(captures))).collect();
    children.parent(Closures { at, words, closures, then: children.link(then) })
}

/// Makes the value in a slot a field of itself, at the end of each path of fields, as
/// `recfun ones = Cons 1 ones` needs.
pub fn knot(slot: Slot, paths: Vec<Vec<u32>>) -> Subtree {
    action(slot + 1, move |evaluator, frame| {
        let value = frame.get(slot);
        let heap = &mut evaluator.memory.heap;
        for (last, way) in paths.iter().filter_map(|path| path.split_last()) {
            let cell = way.iter().fold(value, |cell, &index| heap.field(cell, index));
            heap.set_field(cell, *last, value);
        }
        Ok(value)
    })
}
