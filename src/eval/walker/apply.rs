//! The nodes that call a function which is not known until they run, and may take more or fewer arguments.

use super::operands::{Any, Several, Values, with_operands};
use super::{Children, Code, Node, Operand, Operands, specialise};
use crate::eval::frame::{Frame, Site, Slot};
use crate::eval::machine::{Machine, Outcome, Reply};
use crate::eval::value::{Tag, Value};

/// Where an application stands.
#[derive(Clone, Copy)]
pub struct Application {
    /// The first free slot. The function waits there, and the arguments after it.
    pub at: Slot,
    /// Where the frame of the call starts: at `at`, or at 0 for a tail call.
    pub target: Slot,
    /// Its place in the source.
    pub site: Site,
}

impl Application {
    /// Calls a function that takes exactly these arguments.
    #[inline(always)]
    fn exactly<'p, const N: usize>(
        &self,
        function: Value,
        arguments: [Value; N],
        machine: &mut Machine<'p>,
        frame: Frame<'p>,
    ) -> Reply {
        let call = frame.from(self.target);
        call.complete(frame.site(self.site), N as u32, function);
        call.set_all(1, &arguments);
        machine.enter(function.tag(), call)
    }

    /// Applies any function to one argument.
    #[inline(always)]
    fn on_one<'p>(
        &self,
        function: Value,
        argument: Value,
        machine: &mut Machine<'p>,
        frame: Frame<'p>,
    ) -> Reply {
        if machine.shape(function.tag()).arity == 1 {
            return self.exactly(function, [argument], machine, frame);
        }
        frame.set_all(self.at, &[function, argument]);
        self.on_slot(machine, frame)
    }

    /// Applies the function in its slot to the argument in the next.
    #[inline(never)]
    fn on_slot<'p>(&self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Reply {
        self.in_stages(1, &[], machine, frame).unwrap_or(Reply::STOP)
    }

    /// Applies the function in its slot to arguments that are still to be evaluated.
    #[inline(never)]
    fn on_all<'p>(
        &self,
        arguments: &'p [Any],
        machine: &mut Machine<'p>,
        frame: Frame<'p>,
    ) -> Reply {
        self.in_stages(arguments.len() as u32, arguments, machine, frame).unwrap_or(Reply::STOP)
    }

    /// Applies the function in its slot, which takes one argument, to two: the commonest case of `in_stages`.
    #[inline(always)]
    fn in_two_stages<'p>(
        &self,
        arguments: [&'p Any; 2],
        machine: &mut Machine<'p>,
        frame: Frame<'p>,
    ) -> Outcome<[Value; 2]> {
        let first = arguments[0].value(machine, frame)?;
        let inner = Application { target: self.at, ..*self };
        let function =
            inner.exactly(frame.get(self.at), [first], machine, frame).finish(machine)?;
        frame.set_all(self.at, &[function, Value::UNIT]);
        let second = arguments[1].value(machine, frame)?;
        Ok([frame.get(self.at), second])
    }

    /// Applies the function in its slot to `count` arguments, which are in theirs if `arguments` is empty.
    /// `f a b` is `(f a) b`, so if `f` takes only `a` it must run before `b`, which could fail or never end.
    #[inline(always)]
    fn in_stages<'p>(
        &self,
        count: u32,
        arguments: &'p [Any],
        machine: &mut Machine<'p>,
        frame: Frame<'p>,
    ) -> Outcome<Reply> {
        let (own, site, mut first) = (frame.from(self.at), frame.site(self.site), 1);
        loop {
            let (held, arity) = machine.held_and_arity(own.get(0));
            let end = (first + arity - held).min(count + 1);
            for slot in (first..end).filter(|_| !arguments.is_empty()) {
                own.set(slot, arguments[slot as usize - 1].value(machine, frame)?);
            }
            if held + end - first < arity {
                machine.make_room(2 * (end - first) as usize, frame, self.at + end)?;
                let hold =
                    |so_far, next| machine.memory.heap.allocate_fixed(Tag::PARTIAL, [so_far, next]);
                return Ok(Ok(own.values(first..end).fold(own.get(0), hold)).into());
            }
            // Only the last call may overwrite the arguments.
            let (is_last, partial) = (end > count, own.get(0));
            let start = if is_last { self.target } else { self.at + end };
            frame.copy(self.at + first..self.at + end, start + 1 + held);
            let call = frame.from(start);
            let function = (1..held + 1).rfold(partial, |partial, slot| {
                call.set(slot, machine.memory.heap.field(partial, 1));
                machine.memory.heap.field(partial, 0)
            });
            call.complete(site, arity, function);
            if is_last {
                return Ok(machine.enter(function.tag(), call));
            }
            own.set(0, machine.run(function.tag(), call)?);
            first = end;
        }
    }
}

impl Machine<'_> {
    /// How many arguments a function has been given already, and how many it takes in all.
    #[inline(always)]
    fn held_and_arity(&self, mut function: Value) -> (u32, u32) {
        let mut held = 0;
        while function.tag() == Tag::PARTIAL {
            (function, held) = (self.memory.heap.field(function, 0), held + 1);
        }
        (held, self.shape(function.tag()).arity)
    }
}

struct ApplyToOne<V>(V, Application);

impl<V: Values<2>> Node for ApplyToOne<V> {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Reply {
        let Ok([function, argument]) = self.0.values(machine, frame) else { return Reply::STOP };
        self.1.on_one(function, argument, machine, frame)
    }
}

struct ApplyToFew<const N: usize>(Any, Several<N>, Application);

impl<const N: usize> Node for ApplyToFew<N> {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Reply {
        let ApplyToFew(function, arguments, application) = self;
        let Ok(function) = function.value(machine, frame) else { return Reply::STOP };
        frame.set(application.at, function);
        match machine.shape(function.tag()).arity {
            arity if arity == N as u32 => {}
            1 if N == 2 => {
                let arguments = [&arguments.children[0], &arguments.children[1]];
                let Ok([function, last]) = application.in_two_stages(arguments, machine, frame)
                else {
                    return Reply::STOP;
                };
                return application.on_one(function, last, machine, frame);
            }
            _ => return application.on_all(&arguments.children, machine, frame),
        }
        let Ok(arguments) = arguments.values(machine, frame) else { return Reply::STOP };
        application.exactly(frame.get(application.at), arguments, machine, frame)
    }
}

struct ApplyToMany(Any, Box<[Any]>, Application);

impl Node for ApplyToMany {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Reply {
        let Ok(function) = self.0.value(machine, frame) else { return Reply::STOP };
        frame.set(self.2.at, function);
        self.2.on_all(&self.1, machine, frame)
    }
}

/// Applies a function to arguments that were lowered for the slots after its own.
pub fn apply(function: Code, mut arguments: Vec<Code>, application: Application) -> Code {
    let (children, at) = (Children::default(), application.at);
    if arguments.len() == 1 {
        let operands = Operands { left: function, right: arguments.remove(0), spare: at };
        return with_operands!(children, operands, [Local, Field], [Local, Field], |operands| {
            children.parent(ApplyToOne(operands, application))
        });
    }
    let function = children.any((at, function));
    match arguments.len() {
        2 => children.parent(ApplyToFew::<2>(
            function,
            children.several(arguments, at + 1),
            application,
        )),
        3 => children.parent(ApplyToFew::<3>(
            function,
            children.several(arguments, at + 1),
            application,
        )),
        _ => {
            let arguments =
                (at + 1..).zip(arguments).map(|argument| children.any(argument)).collect();
            children.parent(ApplyToMany(function, arguments, application))
        }
    }
}
