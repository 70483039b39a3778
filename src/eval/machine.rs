//! The state of one evaluation, and the watch it keeps on its stacks and on Ctrl-C.
//!
//! Entering a function takes *fuel*, as much as its body can take of the stacks. When there is none left the call
//! is *paused*: it returns to the nearest node that needs its value, which looks at the limits and resumes it with
//! as much fuel as the stacks can bear. So a loop of tail calls takes no stack, whatever the compiler makes of it.

use std::sync::atomic::{AtomicBool, Ordering};

use num_bigint::BigInt;

use super::budget::{BYTES_PER_NODE, Budget, margins};
use super::fault::{Fault, Trouble};
use super::frame::{Frame, Site};
use super::heap::Unfinished;
use super::memory::Memory;
use super::program::{Program, Shape};
use super::recursion::Calls;
use super::value::{Tag, Value};
use crate::stack;
use crate::types::environment::Environment;

/// The most fuel between two looks at the limits.
const MOST_FUEL: usize = 1 << 14;
/// Once the stacks can bear less fuel than this, every call is paused and recorded.
const LOW_FUEL: usize = 1 << 10;
/// Looks at the limits in a trial.
const TRIAL_LOOKS: u32 = 32;
/// Looks at the limits after memory has run out, to see which calls are to blame.
const LAST_LOOKS: u32 = 1000;

/// There is no value: either a call is paused, or `Machine::fault` says why.
pub struct Stop;

/// The result of a step of evaluation.
pub type Outcome<T = Value> = Result<T, Stop>;

/// An [`Outcome`] in one word. Only then does the compiler make a jump of a node's last call.
#[derive(Clone, Copy, PartialEq)]
pub struct Reply(Value);

impl Reply {
    /// There is no value. No program sees this tag otherwise.
    pub const STOP: Reply = Reply(Value::bare(Tag::MOVED));

    /// The value, for which a paused call may have to be resumed.
    #[inline(always)]
    pub fn finish(self, machine: &mut Machine) -> Outcome {
        if self == Reply::STOP { machine.resume() } else { Ok(self.0) }
    }
}

impl From<Outcome> for Reply {
    #[inline(always)]
    fn from(outcome: Outcome) -> Reply {
        outcome.map_or(Reply::STOP, Reply)
    }
}

/// One evaluation.
pub struct Machine<'p> {
    /// The code.
    pub program: &'p Program,
    /// The types, which printing needs.
    pub env: &'p mut Environment,
    /// The heap and the top-level values.
    pub memory: Memory,
    /// The structures that are being built, innermost last.
    pub unfinished: Vec<Unfinished>,
    /// Why evaluation stopped.
    pub fault: Option<Fault>,
    /// What it may take.
    pub budget: Budget,
    /// The least number with too many digits, once one has come close.
    pub too_large: Option<BigInt>,
    /// The whole value stack.
    pub stack: Frame<'p>,
    /// Stops it when set.
    pub interrupt: &'p AtomicBool,
    shapes: &'p [Shape],
    native_stack: usize,
    fuel: isize,
    paused: Option<(Tag, Frame<'p>)>,
    /// How many more times the limits are looked at, if the end is settled.
    looks_left: Option<u32>,
    calls: Calls,
    /// The heights of the functions that have been resumed and have not returned.
    depth: usize,
}

impl<'p> Machine<'p> {
    /// A machine that runs on `stack` and on the current native stack.
    pub fn new(
        program: &'p Program,
        env: &'p mut Environment,
        memory: Memory,
        stack: Frame<'p>,
        budget: Budget,
        interrupt: &'p AtomicBool,
    ) -> Self {
        Machine {
            program,
            env,
            memory,
            unfinished: Vec::new(),
            fault: None,
            budget,
            too_large: None,
            stack,
            interrupt,
            shapes: &program.shapes,
            native_stack: stack::room(),
            fuel: 0,
            paused: None,
            looks_left: budget.is_trial().then_some(TRIAL_LOOKS),
            calls: Calls::default(),
            depth: 0,
        }
    }

    /// Ends evaluation at a site as frames keep it.
    #[cold]
    pub fn fail(&mut self, trouble: Trouble, site: Value) -> Stop {
        self.fail_entering(None, trouble, site)
    }

    fn fail_entering(&mut self, function: Option<Tag>, trouble: Trouble, site: Value) -> Stop {
        let cycle = self.calls.cycle(self.program);
        self.fault = Some(Fault { trouble, site: Site(site.number() as u32), function, cycle });
        Stop
    }

    /// Brings the next look at the limits nearer, after work that took as long as this many nodes.
    pub fn spend(&mut self, nodes: usize) {
        self.fuel = self.fuel.saturating_sub_unsigned(nodes).max(-1);
    }

    /// What a tag stands for.
    #[inline(always)]
    pub fn shape(&self, tag: Tag) -> &'p Shape {
        &self.shapes[tag.index()]
    }

    /// Runs a function whose frame is ready as a node's last act, or pauses the call.
    #[inline(always)]
    pub fn enter(&mut self, function: Tag, frame: Frame<'p>) -> Reply {
        let shape = self.shape(function);
        self.fuel -= shape.fuel as isize;
        if self.fuel < 0 {
            std::hint::cold_path();
            self.paused = Some((function, frame));
            return Reply::STOP;
        }
        shape.body.last(self, frame)
    }

    /// The value of a function whose frame is ready.
    #[inline(always)]
    pub fn run(&mut self, function: Tag, frame: Frame<'p>) -> Outcome {
        self.enter(function, frame).finish(self)
    }

    /// After a `Stop`: the value of the paused call, if that was the reason.
    #[cold]
    #[inline(never)]
    fn resume(&mut self) -> Outcome {
        let (mark, depth, mut reply) = (self.calls.mark(), self.depth, Reply::STOP);
        while let Some((function, frame)) = self.paused.take() {
            self.depth = depth + self.shape(function).height as usize;
            self.refuel(function, frame, mark)?;
            reply = self.shape(function).body.last(self, frame);
        }
        self.calls.release(mark);
        self.depth = depth;
        if reply == Reply::STOP { Err(Stop) } else { Ok(reply.0) }
    }

    #[inline(never)]
    fn refuel(&mut self, function: Tag, frame: Frame<'p>, mark: usize) -> Outcome<()> {
        let fuel = self.check_limits(frame.from(self.shape(function).entry_size));
        let fuel =
            fuel.map_err(|trouble| self.fail_entering(Some(function), trouble, frame.get(0)))?;
        // A limit on depth can be kept only by counting every call.
        let is_ending = self.looks_left.is_some() && !self.budget.is_trial();
        if fuel > LOW_FUEL && !is_ending && self.budget.depth.is_none() {
            self.fuel = (fuel - LOW_FUEL).min(MOST_FUEL) as isize;
            self.calls.release(0);
        } else {
            self.fuel = 0;
            self.calls.record(mark, function, Site(frame.get(0).number() as u32));
        }
        Ok(())
    }

    /// The fuel that the stacks can bear, with the slots below `free` in use.
    fn check_limits(&mut self, free: Frame<'p>) -> Result<usize, Trouble> {
        self.check_interrupt()?;
        let bytes = self.stack_bytes(free);
        match (self.looks_left, self.budget.depth) {
            (_, Some(most)) if self.depth > most => return Err(Trouble::TooManyLevels(most)),
            (Some(0), _) => return Err(self.shortage(free)),
            (Some(left), _) => self.looks_left = Some(left - 1),
            (None, _) if self.is_crowded(bytes) => self.collect(0, free)?,
            (None, _) => {}
        }
        let (native_margin, slot_margin) = margins(self.program.largest);
        let native = stack::room().saturating_sub(native_margin);
        let nodes = native.min(self.budget.stack.saturating_sub(bytes)) / BYTES_PER_NODE;
        Some(nodes.min(free.room().saturating_sub(slot_margin)))
            .filter(|&fuel| fuel > 0)
            .ok_or(Trouble::TooDeep(bytes))
    }

    /// Fails once Ctrl-C has been pressed.
    pub fn check_interrupt(&self) -> Result<(), Trouble> {
        if self.interrupt.load(Ordering::Relaxed) { Err(Trouble::Interrupted) } else { Ok(()) }
    }

    /// The bytes that calls which have not returned take, with the slots below `free` in use.
    pub fn stack_bytes(&self, free: Frame) -> usize {
        let native = self.native_stack.saturating_sub(stack::room());
        native
            + (self.stack.room() - free.room()) * size_of::<Value>()
            + size_of_val(&self.unfinished[..])
    }

    /// Whether evaluation has only a short while left, and no more collections.
    pub fn is_ending(&self) -> bool {
        self.looks_left.is_some()
    }

    /// Gives evaluation a short while more, in which its calls are recorded.
    pub fn end_soon(&mut self) {
        (self.looks_left, self.fuel) = (Some(LAST_LOOKS), 0);
    }

    /// What is to blame when there is no more memory.
    pub fn shortage(&self, free: Frame) -> Trouble {
        let bytes = self.stack_bytes(free);
        if bytes > self.budget.memory / 2 { Trouble::TooDeep(bytes) } else { Trouble::OutOfMemory }
    }
}
