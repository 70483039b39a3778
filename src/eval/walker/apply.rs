//! The nodes that call a function which is not known until they run, and may take more or fewer
//! arguments.

use super::leaf::ValueNode;
use super::operands::{AnyChild, AnyChildren, Operands, Values, with_operands};
use super::subtree::{Children, Subtree, specialise};
use crate::eval::evaluator::{CodeNode, Evaluated, Evaluator, Reply};
use crate::eval::frame::{CallSite, Frame, Slot};
use crate::eval::value::{Tag, Value};

/// The slots that an application uses, and its place in the source.
#[derive(Clone, Copy)]
pub struct Application {
    /// The first free slot. The function waits there, and the arguments after it.
    pub at: Slot,
    /// Where the frame of the call starts: at `at`, or at 0 for a tail call.
    pub target: Slot,
    /// Its place in the source.
    pub site: CallSite,
}

impl Application {
    /// Calls a function that takes exactly these arguments.
    #[inline(always)]
    fn exactly<'p, const N: usize>(
        &self,
        function: Value,
        arguments: [Value; N],
        evaluator: &mut Evaluator<'p>,
        frame: Frame<'p>,
    ) -> Reply {
        let call = frame.from(self.target);
        call.complete(frame.site(self.site), N as u32, function);
        call.set_all(1, &arguments);
        evaluator.enter(function.tag(), call)
    }

    /// Applies any function to one argument.
    #[inline(always)]
    fn on_one<'p>(
        &self,
        function: Value,
        argument: Value,
        evaluator: &mut Evaluator<'p>,
        frame: Frame<'p>,
    ) -> Reply {
        if evaluator.function(function.tag()).arity == 1 {
            return self.exactly(function, [argument], evaluator, frame);
        }
        frame.set_all(self.at, &[function, argument]);
        self.on_slot(evaluator, frame)
    }

    /// Applies the function in slot `at` to the argument in the next slot.
    #[inline(never)]
    fn on_slot<'p>(&self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Reply {
        self.in_stages(1, &[], evaluator, frame).unwrap_or(Reply::NO_VALUE)
    }

    /// Applies the function in slot `at` to arguments that are still to be evaluated.
    #[inline(never)]
    fn on_all<'p>(
        &self,
        arguments: &'p [AnyChild],
        evaluator: &mut Evaluator<'p>,
        frame: Frame<'p>,
    ) -> Reply {
        self.in_stages(arguments.len() as u32, arguments, evaluator, frame)
            .unwrap_or(Reply::NO_VALUE)
    }

    /// The commonest case of `in_stages`: the function in slot `at` takes one argument and is given
    /// two. Calls it on the first, and returns its result and the second argument.
    #[inline(always)]
    fn in_two_stages<'p>(
        &self,
        arguments: [&'p AnyChild; 2],
        evaluator: &mut Evaluator<'p>,
        frame: Frame<'p>,
    ) -> Evaluated<[Value; 2]> {
        let first = arguments[0].value(evaluator, frame)?;
        let inner = Application { target: self.at, ..*self };
        let function =
            inner.exactly(frame.get(self.at), [first], evaluator, frame).finish(evaluator)?;
        frame.set_all(self.at, &[function, Value::UNIT]);
        let second = arguments[1].value(evaluator, frame)?;
        Ok([frame.get(self.at), second])
    }

    /// Applies the function in slot `at` to `count` arguments, giving it as many at a time as it
    /// takes. If `arguments` is empty, their values are already in the slots after `at`.
    ///
    /// `f a b` is `(f a) b`. So if `f` takes only `a`, it must run before `b` is evaluated, since
    /// `b` could fail or never end.
    #[inline(always)]
    fn in_stages<'p>(
        &self,
        count: u32,
        arguments: &'p [AnyChild],
        evaluator: &mut Evaluator<'p>,
        frame: Frame<'p>,
    ) -> Evaluated<Reply> {
        let own = frame.from(self.at);
        let site = frame.site(self.site);
        // Each stage passes the arguments in the slots `first..end` of `own`.
        let mut first = 1;
        loop {
            let (held, arity) = evaluator.held_and_arity(own.get(0));
            let end = (first + arity - held).min(count + 1);
            for slot in (first..end).filter(|_| !arguments.is_empty()) {
                own.set(slot, arguments[slot as usize - 1].value(evaluator, frame)?);
            }
            if held + end - first < arity {
                // There are too few arguments, so the result is a partial application.
                evaluator.make_room(2 * (end - first) as usize, frame, self.at + end)?;
                let hold = |so_far, next| {
                    evaluator.memory.heap.allocate_fixed(Tag::PARTIAL, [so_far, next])
                };
                return Ok(Ok(own.values(first..end).fold(own.get(0), hold)).into());
            }

            // Only the last call may overwrite the arguments.
            let is_last = end > count;
            let partial = own.get(0);
            let start = if is_last { self.target } else { self.at + end };
            frame.copy(self.at + first..self.at + end, start + 1 + held);
            let call = frame.from(start);
            // The arguments that a partial application holds go before the new ones.
            let function = (1..held + 1).rfold(partial, |partial, slot| {
                call.set(slot, evaluator.memory.heap.field(partial, 1));
                evaluator.memory.heap.field(partial, 0)
            });
            call.complete(site, arity, function);
            if is_last {
                return Ok(evaluator.enter(function.tag(), call));
            }
            own.set(0, evaluator.run(function.tag(), call)?);
            first = end;
        }
    }
}

impl Evaluator<'_> {
    /// How many arguments a function has been given already, and how many it takes in all.
    #[inline(always)]
    fn held_and_arity(&self, mut function: Value) -> (u32, u32) {
        let mut held = 0;
        while function.tag() == Tag::PARTIAL {
            function = self.memory.heap.field(function, 0);
            held += 1;
        }
        (held, self.function(function.tag()).arity)
    }
}

/// `f a`. The two operands are the function and its argument.
struct ApplyToOne<V>(V, Application);

impl<V: Values<2>> CodeNode for ApplyToOne<V> {
    fn eval<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Reply {
        let Ok([function, argument]) = self.0.values(evaluator, frame) else {
            return Reply::NO_VALUE;
        };
        self.1.on_one(function, argument, evaluator, frame)
    }
}

/// `f a b` or `f a b c`.
struct ApplyToFew<const N: usize>(AnyChild, AnyChildren<N>, Application);

impl<const N: usize> CodeNode for ApplyToFew<N> {
    fn eval<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Reply {
        let ApplyToFew(function, arguments, application) = self;
        let Ok(function) = function.value(evaluator, frame) else { return Reply::NO_VALUE };
        frame.set(application.at, function);
        match evaluator.function(function.tag()).arity {
            arity if arity == N as u32 => {}
            1 if N == 2 => {
                let arguments = [&arguments.children[0], &arguments.children[1]];
                let Ok([function, last]) = application.in_two_stages(arguments, evaluator, frame)
                else {
                    return Reply::NO_VALUE;
                };
                return application.on_one(function, last, evaluator, frame);
            }
            _ => return application.on_all(&arguments.children, evaluator, frame),
        }
        let Ok(arguments) = arguments.values(evaluator, frame) else { return Reply::NO_VALUE };
        application.exactly(frame.get(application.at), arguments, evaluator, frame)
    }
}

/// An application to four or more arguments.
struct ApplyToMany(AnyChild, Box<[AnyChild]>, Application);

impl CodeNode for ApplyToMany {
    fn eval<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Reply {
        let ApplyToMany(function, arguments, application) = self;
        let Ok(function) = function.value(evaluator, frame) else { return Reply::NO_VALUE };
        frame.set(application.at, function);
        application.on_all(arguments, evaluator, frame)
    }
}

/// Applies a function to arguments that were lowered for the slots after its own.
pub fn apply(function: Subtree, mut arguments: Vec<Subtree>, application: Application) -> Subtree {
    let children = Children::default();
    let at = application.at;
    if arguments.len() == 1 {
        let operands = Operands { left: function, right: arguments.remove(0), spare: at };
        return with_operands!(children, operands, [Local, Field], [Local, Field], |operands| {
            children.parent(ApplyToOne(operands, application))
        });
    }
    let function = children.any((at, function));
    match arguments.len() {
        2 => {
            let arguments = children.several::<2>(arguments, at + 1);
            children.parent(ApplyToFew(function, arguments, application))
        }
        3 => {
            let arguments = children.several::<3>(arguments, at + 1);
            children.parent(ApplyToFew(function, arguments, application))
        }
        _ => {
            let arguments =
                (at + 1..).zip(arguments).map(|argument| children.any(argument)).collect();
            children.parent(ApplyToMany(function, arguments, application))
        }
    }
}
