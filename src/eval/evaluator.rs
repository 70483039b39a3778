//! The state of one evaluation, and how it keeps within its stacks and notices Ctrl-C.
//!
//! Checking the limits at every call would be slow, so calls run on *fuel*. Entering a function
//! spends as much fuel as its body can take of the stacks. When the fuel runs out, the call is
//! *paused*: it returns without a value to the nearest node that needs one. That node checks the
//! limits, and resumes the call with as much fuel as the stacks have room for. Pausing unwinds any
//! tail calls, so a loop takes no stack even if the Rust compiler does not turn it into jumps.
//!
//! On a host whose native stack cannot grow, a paused call unwinds the whole native stack. Each
//! node that was waiting for a value is kept on the heap as a [`Continuation`].

use std::sync::atomic::{AtomicBool, Ordering};

use num_bigint::BigInt;

use super::budget::{BYTES_PER_NODE, MemoryBudget};
use super::error::{ErrorKind, RuntimeError};
use super::frame::{CallSite, Frame};
use super::heap::{Roots, SCANT_ROOM, Unfinished};
use super::memory::Memory;
use super::program::Program;
use super::recursion::CallLog;
use super::value::{Tag, Value};
use crate::stack;
use crate::types::environment::Environment;

/// Once the stacks have room for less fuel than this, every call is paused and recorded.
const LOW_FUEL: usize = 1 << 10;
/// How many calls are recorded after memory has run out, to see which ones are repeating.
const LAST_CHECKS: u32 = 1000;
/// The most words that a value's address can reach.
const ADDRESSABLE: usize = 1 << 31;

/// A node gave no value: either a call is paused, or `Evaluator::error` says what went wrong.
pub struct NoValue;

/// The result of a step of evaluation.
pub type Evaluated<T = Value> = Result<T, NoValue>;

/// An [`Evaluated`] packed into one word. The Rust compiler turns a node's last call into a jump
/// only if the result is one word.
#[derive(Clone, Copy, PartialEq)]
pub struct Reply(Value);

impl Reply {
    /// Stands for [`NoValue`]. No value of a program has this tag.
    pub const NO_VALUE: Reply = Reply(Value::bare(Tag::MOVED));

    /// The value, unless a call is paused or there is an error.
    #[inline(always)]
    pub fn value(self) -> Option<Value> {
        (self != Reply::NO_VALUE).then_some(self.0)
    }

    /// The value, for which a paused call may have to be resumed.
    #[inline(always)]
    pub fn finish(self, evaluator: &mut Evaluator) -> Evaluated {
        if self == Reply::NO_VALUE { evaluator.resume() } else { Ok(self.0) }
    }
}

impl From<Evaluated> for Reply {
    #[inline(always)]
    fn from(outcome: Evaluated) -> Reply {
        outcome.map_or(Reply::NO_VALUE, Reply)
    }
}

/// A node of the lowered tree. The kinds of node are in `walker`.
pub trait CodeNode: Send + Sync + 'static {
    /// The node's value, unless it fails or ends in a call that is paused.
    fn eval<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Reply;
}

/// A node that can wait for a child's value without being on the native stack. All its state is in
/// its frame.
pub trait Continuation {
    /// Goes on, now that the child at this index has its value.
    fn resume<'p>(
        &'p self,
        child: usize,
        value: Value,
        evaluator: &mut Evaluator<'p>,
        frame: Frame<'p>,
    ) -> Reply;

    /// Cleans up, because the child has failed.
    fn abandon(&self, _: &mut Evaluator) {}
}

/// A node that is waiting for the value of a child.
struct Waiting<'p> {
    node: &'p dyn Continuation,
    child: usize,
    frame: Frame<'p>,
    /// Where the log of calls had the call that the node is in.
    mark: usize,
}

/// A node of any kind, as its parent holds it.
pub struct Link(Box<dyn CodeNode>);

/// The node in a link that holds no code.
struct NoCode;

impl CodeNode for NoCode {
    fn eval<'p>(&'p self, _: &mut Evaluator<'p>, _: Frame<'p>) -> Reply {
        Reply(Value::UNIT)
    }
}

impl Link {
    /// A link to a node. Parents get theirs from `walker::subtree`, which measures the stack that
    /// they need.
    pub fn new(node: Box<dyn CodeNode>) -> Link {
        Link(node)
    }

    /// Evaluates the node as the last thing that its parent does. A paused call is passed up, so
    /// the parent keeps nothing on the stack.
    #[inline(always)]
    pub fn eval_last<'p>(&'p self, evaluator: &mut Evaluator<'p>, frame: Frame<'p>) -> Reply {
        self.0.eval(evaluator, frame)
    }
}

impl Default for Link {
    fn default() -> Link {
        Link(Box::new(NoCode))
    }
}

impl Drop for Link {
    /// Dropping a tree recurses, so a deep one needs more stack like any other walk.
    fn drop(&mut self) {
        if stack::is_nearly_full() {
            let node = std::mem::replace(&mut self.0, Box::new(NoCode));
            stack::deeper(|| drop(node));
        }
    }
}

/// The code of a function, or of a value that is computed when it is first needed.
#[derive(Default)]
pub struct FunctionCode {
    /// How many arguments it takes.
    pub arity: u32,
    /// How many slots of its frame are filled on entry.
    pub entry_size: u32,
    /// The fuel that entering it spends: enough for its height and for its slots.
    pub fuel: u32,
    /// The height of its body.
    pub height: u32,
    /// Its body.
    pub body: Link,
}

/// The state of one evaluation.
pub struct Evaluator<'p> {
    /// What tags and call sites stand for.
    pub program: &'p Program,
    /// The types, which printing needs.
    pub env: &'p mut Environment,
    /// The heap and the top-level values.
    pub memory: Memory,
    /// The structures that are being built, innermost last.
    pub unfinished: Vec<Unfinished>,
    /// Why evaluation failed, once it has.
    pub error: Option<RuntimeError>,
    /// The memory that the evaluation may take.
    pub budget: MemoryBudget,
    /// The least number with too many digits. It is computed only once a result comes close.
    pub too_large: Option<BigInt>,
    /// The whole value stack.
    pub stack: Frame<'p>,
    /// Ctrl-C sets this.
    interrupt: &'p AtomicBool,
    /// The code of each function, by tag.
    functions: &'p [FunctionCode],
    /// The bytes of native stack that were free at the start.
    native_stack: usize,
    fuel: isize,
    /// The call that ran out of fuel, with its frame.
    paused: Option<(Tag, Frame<'p>)>,
    /// The nodes that the paused call has unwound so far, innermost first.
    unwound: Vec<Waiting<'p>>,
    /// The nodes that earlier pauses unwound, outermost first.
    waiting: Vec<Waiting<'p>>,
    /// How many more checks of the limits may pass, in a short evaluation or after memory has run
    /// out.
    checks_left: Option<u32>,
    calls: CallLog,
    /// The total height of the functions that have been resumed and have not returned.
    depth: usize,
}

impl<'p> Evaluator<'p> {
    /// An evaluator that runs on the value stack `stack` and on the current native stack.
    pub fn new(
        program: &'p Program,
        functions: &'p [FunctionCode],
        env: &'p mut Environment,
        memory: Memory,
        stack: Frame<'p>,
        budget: MemoryBudget,
        interrupt: &'p AtomicBool,
    ) -> Self {
        Evaluator {
            program,
            env,
            memory,
            unfinished: Vec::new(),
            error: None,
            budget,
            too_large: None,
            stack,
            interrupt,
            functions,
            native_stack: stack::room(),
            fuel: 0,
            paused: None,
            unwound: Vec::new(),
            waiting: Vec::new(),
            checks_left: budget.checks,
            calls: CallLog::default(),
            depth: 0,
        }
    }

    /// Records an error. `site` is as [`Frame::site`] gives it.
    #[cold]
    pub fn fail(&mut self, kind: ErrorKind, site: Value) -> NoValue {
        self.fail_entering(None, kind, site)
    }

    fn fail_entering(&mut self, function: Option<Tag>, kind: ErrorKind, site: Value) -> NoValue {
        let cycle = self.calls.cycle(self.program);
        let error = RuntimeError::new(kind, CallSite::from_value(site));
        self.error = Some(RuntimeError { function, cycle, ..error });
        NoValue
    }

    /// Passes an error up from the right-hand side of a binding, and notes the binding in it.
    #[cold]
    #[inline(never)]
    pub fn fail_in_binding(&mut self, binding: Option<CallSite>) -> Reply {
        const MOST_NOTED: usize = 16;
        if let (Some(site), Some(RuntimeError { bindings, .. })) = (binding, &mut self.error)
            && bindings.len() < MOST_NOTED
            && !bindings.contains(&site)
        {
            bindings.push(site);
        }
        Reply::NO_VALUE
    }

    /// Spends fuel on work that took as long as this many nodes, so that Ctrl-C is noticed in time.
    pub fn spend(&mut self, nodes: usize) {
        self.fuel = self.fuel.saturating_sub_unsigned(nodes).max(-1);
    }

    /// The code of the function with this tag.
    #[inline(always)]
    pub fn function(&self, tag: Tag) -> &'p FunctionCode {
        &self.functions[tag.index()]
    }

    /// Runs a function whose frame is ready, as the last thing that a node does. Pauses the call if
    /// there is not enough fuel.
    #[inline(always)]
    pub fn enter(&mut self, function: Tag, frame: Frame<'p>) -> Reply {
        let code = self.function(function);
        self.fuel -= code.fuel as isize;
        if self.fuel < 0 {
            std::hint::cold_path();
            self.paused = Some((function, frame));
            return Reply::NO_VALUE;
        }
        code.body.eval_last(self, frame)
    }

    /// The value of a function whose frame is ready.
    #[inline(always)]
    pub fn run(&mut self, function: Tag, frame: Frame<'p>) -> Evaluated {
        self.enter(function, frame).finish(self)
    }

    /// Gives the reply of a node's only child to the node, now or once a paused call has run.
    #[inline(always)]
    pub fn continue_with(
        &mut self,
        reply: Reply,
        node: &'p impl Continuation,
        frame: Frame<'p>,
    ) -> Reply {
        match reply.value() {
            Some(value) => node.resume(0, value, self, frame),
            None => self.wait(node, 0, frame),
        }
    }

    /// After a node's child gave no value: arranges for the node to go on when the child has one.
    #[cold]
    #[inline(never)]
    pub fn wait(&mut self, node: &'p dyn Continuation, child: usize, frame: Frame<'p>) -> Reply {
        if self.program.has_fixed_stack && self.paused.is_some() {
            self.unwound.push(Waiting { node, child, frame, mark: 0 });
            return Reply::NO_VALUE;
        }
        match self.resume() {
            Ok(value) => node.resume(child, value, self, frame),
            Err(NoValue) => {
                node.abandon(self);
                Reply::NO_VALUE
            }
        }
    }

    /// After a node gave no value: runs the paused call to its end, and then the nodes that it
    /// unwound. Fails if no call is paused.
    #[cold]
    #[inline(never)]
    fn resume(&mut self) -> Evaluated {
        let floor = self.waiting.len();
        let depth = self.depth;
        let mut mark = self.calls.mark();
        let mut reply = Reply::NO_VALUE;
        loop {
            if let Some((function, frame)) = self.paused.take() {
                while let Some(node) = self.unwound.pop() {
                    self.waiting.push(Waiting { mark, ..node });
                    mark = self.calls.mark();
                }
                self.depth = depth + self.function(function).height as usize;
                reply = match self.refuel(function, frame, mark) {
                    Ok(()) => self.function(function).body.eval_last(self, frame),
                    Err(NoValue) => Reply::NO_VALUE,
                };
                continue;
            }

            self.calls.release(mark);
            if self.waiting.len() == floor {
                self.depth = depth;
                return reply.value().ok_or(NoValue);
            }
            let waiting = self.waiting.pop().expect("there are more than `floor`");
            mark = waiting.mark;
            match reply.value() {
                Some(value) => {
                    reply = waiting.node.resume(waiting.child, value, self, waiting.frame)
                }
                None => waiting.node.abandon(self),
            }
        }
    }

    /// Checks the limits before a paused call is resumed. Near a limit it gives no fuel, so that
    /// every call pauses and is recorded in the log, whose length was `mark`.
    #[inline(never)]
    fn refuel(&mut self, function: Tag, frame: Frame<'p>, mark: usize) -> Evaluated<()> {
        let fuel = self.check_limits(frame.from(self.function(function).entry_size));
        let fuel = fuel.map_err(|kind| self.fail_entering(Some(function), kind, frame.get(0)))?;
        let is_out_of_memory = self.checks_left.is_some() && self.budget.checks.is_none();
        if fuel > LOW_FUEL && !is_out_of_memory {
            self.fuel = (fuel - LOW_FUEL).min(self.budget.most_fuel) as isize;
            self.calls.release(0);
        } else {
            self.fuel = 0;
            self.calls.record(mark, function, CallSite::from_value(frame.get(0)));
        }
        Ok(())
    }

    /// The fuel that the stacks have room for, when the slots below `free` are in use.
    fn check_limits(&mut self, free: Frame<'p>) -> Result<usize, ErrorKind> {
        self.check_interrupt()?;
        let bytes = self.stack_bytes(free);
        match (self.checks_left, self.budget.depth) {
            (_, Some(most)) if self.depth > most => return Err(ErrorKind::TooManyLevels(most)),
            (Some(0), _) => return Err(self.shortage(free)),
            (Some(left), _) => self.checks_left = Some(left - 1),
            (None, _) if self.is_heap_crowded(bytes) => self.collect(0, free)?,
            (None, _) => {}
        }

        let largest = self.program.largest;
        let native = stack::room().saturating_sub(largest.native_margin());
        let nodes = native.min(self.budget.stack.saturating_sub(bytes)) / BYTES_PER_NODE;
        let slots = free.room().saturating_sub(largest.slot_margin());
        match nodes.min(slots) {
            0 => Err(ErrorKind::TooDeep(bytes)),
            fuel => Ok(fuel),
        }
    }

    /// Fails once Ctrl-C has been pressed.
    pub fn check_interrupt(&self) -> Result<(), ErrorKind> {
        if self.interrupt.load(Ordering::Relaxed) { Err(ErrorKind::Interrupted) } else { Ok(()) }
    }

    /// The bytes of both stacks that are in use, when the slots below `free` are.
    fn stack_bytes(&self, free: Frame) -> usize {
        let native = self.native_stack.saturating_sub(stack::room());
        let slots = self.stack.room() - free.room();
        native
            + slots * size_of::<Value>()
            + size_of_val(&self.unfinished[..])
            + size_of_val(&self.waiting[..])
    }

    /// The error for having no more memory. It blames recursion if the stacks took most of it.
    fn shortage(&self, free: Frame) -> ErrorKind {
        let bytes = self.stack_bytes(free);
        if bytes > self.budget.memory / 2 {
            ErrorKind::TooDeep(bytes)
        } else {
            ErrorKind::OutOfMemory
        }
    }

    /// Whether the stacks, at this many bytes, have grown into the room that the heap was given.
    fn is_heap_crowded(&self, stack_bytes: usize) -> bool {
        self.memory.heap.size() > self.ceiling(stack_bytes) + 2 * SCANT_ROOM
    }

    /// The most words that the heap may hold. Collecting needs room for a second copy.
    fn ceiling(&self, stack_bytes: usize) -> usize {
        (self.budget.memory.saturating_sub(stack_bytes) / 2 / size_of::<Value>()).min(ADDRESSABLE)
    }

    /// Collects garbage, keeping what the slots below `free` reach, and leaves room for `needed`
    /// words.
    pub fn collect(&mut self, needed: usize, free: Frame<'p>) -> Result<(), ErrorKind> {
        if self.checks_left.is_some() {
            return Err(self.shortage(free));
        }
        let slots = self.stack.room() - free.room();
        let ceiling = self.ceiling(self.stack_bytes(free));
        let fits = |words: usize| words + needed <= ceiling / 8 * 7;

        // A top-level value can be computed again, so those not in use are dropped if that helps.
        if fits(self.copy_live(slots, false)?) && !fits(self.memory.heap.size()) {
            self.copy_live(slots, true)?;
        }
        if !fits(self.memory.heap.size()) {
            // Run a little longer with every call recorded, to find out which calls are to blame.
            self.checks_left = Some(LAST_CHECKS);
            self.fuel = 0;
            if needed > SCANT_ROOM {
                return Err(self.shortage(free));
            }
        }
        if !self.memory.heap.plan(needed, slots + self.memory.globals.len(), ceiling) {
            return Err(self.shortage(free));
        }
        self.check_interrupt()
    }

    /// Collects once, and returns the words that the evaluation itself reaches.
    fn copy_live(&mut self, slots: usize, drops_globals: bool) -> Result<usize, ErrorKind> {
        let roots = Roots { stack: self.stack, slots, unfinished: &mut self.unfinished };
        self.memory.collect(&self.program.sizes, roots, drops_globals, self.interrupt)
    }
}
