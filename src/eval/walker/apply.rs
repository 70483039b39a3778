//! The nodes that call a function which is not known until they run, and may take more or fewer arguments.

use super::operands::{Any, Several, Values, with_operands};
use super::{Children, Code, Node, Operands, specialise};
use crate::eval::frame::{Frame, Site, Slot};
use crate::eval::machine::{Machine, Outcome};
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
    ) -> Outcome {
        let call = frame.from(self.target);
        call.complete(frame.site(self.site), N as u32, function);
        call.set_all(1, &arguments);
        machine.enter(function.tag(), call)
    }

    /// Applies the function in its slot to `count` arguments, which are in theirs if `arguments` is empty.
    /// `f a b` is `(f a) b`, so if `f` takes only `a` it must run before `b`, which could fail or never end.
    #[inline(never)]
    fn in_stages<'p>(&self, count: u32, arguments: &'p [Any], machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        let (own, site, mut first) = (frame.from(self.at), frame.site(self.site), 1);
        loop {
            let (held, arity) = machine.held_and_arity(own.get(0));
            let end = (first + arity - held).min(count + 1);
            for slot in (first..end).filter(|_| !arguments.is_empty()) {
                own.set(slot, arguments[slot as usize - 1].eval(machine, frame)?);
            }
            if held + end - first < arity {
                machine.make_room(2 * (end - first) as usize, frame, self.at + end)?;
                let hold = |so_far, next| machine.memory.heap.allocate(Tag::PARTIAL, [so_far, next]);
                return Ok(own.values(first..end).fold(own.get(0), hold));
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
                return machine.enter(function.tag(), call);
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
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        let [function, argument] = self.0.values(machine, frame)?;
        if machine.shape(function.tag()).arity == 1 {
            return self.1.exactly(function, [argument], machine, frame);
        }
        frame.set_all(self.1.at, &[function, argument]);
        apply_to_slot(&self.1, machine, frame)
    }
}

/// Apart from its caller, which then has few enough arguments to pass them all in registers.
#[inline(never)]
fn apply_to_slot<'p>(application: &Application, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
    application.in_stages(1, &[], machine, frame)
}

struct ApplyToFew<const N: usize>(Any, Several<N>, Application);

impl<const N: usize> Node for ApplyToFew<N> {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        let ApplyToFew(function, arguments, application) = self;
        let function = function.eval(machine, frame)?;
        frame.set(application.at, function);
        if machine.shape(function.tag()).arity != N as u32 {
            return self.in_stages(machine, frame);
        }
        let arguments = arguments.values(machine, frame)?;
        application.exactly(frame.get(application.at), arguments, machine, frame)
    }
}

impl<const N: usize> ApplyToFew<N> {
    #[inline(never)]
    fn in_stages<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        self.2.in_stages(N as u32, &self.1.children, machine, frame)
    }
}

struct ApplyToMany(Any, Box<[Any]>, Application);

impl Node for ApplyToMany {
    fn eval<'p>(&'p self, machine: &mut Machine<'p>, frame: Frame<'p>) -> Outcome {
        frame.set(self.2.at, self.0.eval(machine, frame)?);
        self.2.in_stages(self.1.len() as u32, &self.1, machine, frame)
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
        2 => children.parent(ApplyToFew::<2>(function, children.several(arguments, at + 1), application)),
        3 => children.parent(ApplyToFew::<3>(function, children.several(arguments, at + 1), application)),
        _ => {
            let arguments = (at + 1..).zip(arguments).map(|argument| children.any(argument)).collect();
            children.parent(ApplyToMany(function, arguments, application))
        }
    }
}
