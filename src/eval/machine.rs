//! The state of one evaluation, and the watch it keeps on its stacks, its memory and Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering};

use super::fault::{Fault, Trouble};
use super::frame::{Frame, Site};
use super::heap::{Heap, Roots, Unfinished};
use super::program::{Program, Shape};
use super::value::{Tag, Value};
use super::walker::Link;
use crate::types::environment::Environment;

/// Nodes that may be walked between two looks at the limits. Entering a function spends all of its nodes.
const NODES_PER_POLL: i64 = 1 << 13;
/// The most native stack that one node can take. Debug builds have far larger frames.
const BYTES_PER_NODE: usize = if cfg!(debug_assertions) { 2048 } else { 256 };
/// The most slots that one node can need, apart from the fields that it matches and the arguments it unpacks.
const SLOTS_PER_NODE: usize = 4;
/// The most words that a value's address can reach.
const ADDRESSABLE: usize = 1 << 31;

/// Evaluation is ending early. Why is in `Machine::fault`, which keeps results to two registers.
pub struct Stop;

/// The result of a step of evaluation.
pub type Outcome<T = Value> = Result<T, Stop>;

/// What outlives an evaluation.
#[derive(Default)]
pub struct Memory {
    /// The cells.
    pub heap: Heap,
    /// Each top-level value that is computed, or `Value::UNSET`.
    pub globals: Vec<Value>,
}

/// How much of each stack must be kept in hand for what can happen between two looks at the limits.
#[derive(Clone, Copy)]
pub struct Margins {
    /// Bytes of the native stack.
    pub native: usize,
    /// Slots of the value stack.
    pub slots: usize,
}

impl Margins {
    /// The margins for a program.
    pub fn of(program: &Program) -> Margins {
        let nodes = 2 * NODES_PER_POLL as usize;
        Margins {
            native: (nodes + program.largest) * BYTES_PER_NODE,
            slots: (nodes + 2 * program.largest) * SLOTS_PER_NODE,
        }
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
    /// The most bytes that heap and stacks may take together.
    pub max_memory: usize,
    shapes: &'p [Shape],
    stack: Frame<'p>,
    interrupt: &'p AtomicBool,
    native_stack: usize,
    fuel: i64,
}

impl<'p> Machine<'p> {
    /// A machine that may use `stack`, and this thread's native stack, up to the margins.
    pub fn new(
        program: &'p Program,
        env: &'p mut Environment,
        memory: Memory,
        stack: Frame<'p>,
        request: super::Request<'p>,
    ) -> Self {
        let (max_memory, interrupt) = (request.max_memory, request.interrupt);
        let native_stack = stacker::remaining_stack().unwrap_or(0);
        Machine {
            program,
            env,
            memory,
            unfinished: Vec::new(),
            fault: None,
            max_memory,
            shapes: &program.shapes,
            stack,
            interrupt,
            native_stack,
            fuel: 0,
        }
    }

    /// Ends evaluation at a site as frames keep it.
    #[cold]
    pub fn fail(&mut self, trouble: Trouble, site: Value) -> Stop {
        self.fault = Some(Fault { trouble, site: Site(site.number() as u32), function: None });
        Stop
    }

    /// Brings the next look at the limits nearer, after work that took as long as this many nodes.
    pub fn spend(&mut self, nodes: usize) {
        self.fuel -= nodes as i64;
    }

    /// What a tag stands for.
    #[inline(always)]
    pub fn shape(&self, tag: Tag) -> &'p Shape {
        &self.shapes[tag.index()]
    }

    /// Starts a function whose frame is ready. This is the only place where the collector runs.
    #[inline(always)]
    pub fn enter(&mut self, function: Tag, frame: Frame) -> Outcome<&'p Link> {
        let shape = self.shape(function);
        self.fuel -= i64::from(shape.cost);
        if self.fuel < 0 {
            self.poll(function, frame)?;
        }
        Ok(&shape.body)
    }

    #[cold]
    #[inline(never)]
    fn poll(&mut self, function: Tag, frame: Frame) -> Outcome<()> {
        self.fuel = NODES_PER_POLL;
        let slots = self.stack.room() - frame.room() + self.shape(function).entry_size as usize;
        let checked = self
            .check_interrupt()
            .and_then(|()| self.check_stacks(frame, slots))
            .and_then(|bytes| self.check_heap(slots, bytes));
        checked.map_err(|trouble| {
            self.fault = Some(Fault { trouble, site: Site(frame.get(0).number() as u32), function: Some(function) });
            Stop
        })
    }

    /// Fails once Ctrl-C has been pressed.
    pub fn check_interrupt(&self) -> Result<(), Trouble> {
        if self.interrupt.load(Ordering::Relaxed) { Err(Trouble::Interrupted) } else { Ok(()) }
    }

    /// The bytes that calls which have not returned take, unless they fill a stack or all the memory allowed.
    fn check_stacks(&self, frame: Frame, slots: usize) -> Result<usize, Trouble> {
        let (margins, native_left) = (Margins::of(self.program), stacker::remaining_stack());
        let bytes = self.native_stack.saturating_sub(native_left.unwrap_or(0)) + slots * size_of::<Value>();
        let is_full = native_left.is_some_and(|left| left < margins.native) || frame.room() < margins.slots;
        if is_full || bytes > self.max_memory { Err(Trouble::TooDeep(bytes)) } else { Ok(bytes) }
    }

    fn check_heap(&mut self, slots: usize, stack_bytes: usize) -> Result<(), Trouble> {
        let Memory { heap, globals } = &mut self.memory;
        if !heap.is_due() {
            return Ok(());
        }
        // Collecting needs room for a second copy of what is live.
        let ceiling = ((self.max_memory - stack_bytes) / 2 / size_of::<Value>()).min(ADDRESSABLE);
        let give_up = |live| live > ceiling / 8 * 7 || self.interrupt.load(Ordering::Relaxed);
        let roots = Roots { stack: self.stack, slots, unfinished: &mut self.unfinished };
        if heap.collect(&self.program.sizes, globals, roots, ceiling, give_up) {
            return Ok(());
        }
        self.check_interrupt()?;
        Err(if stack_bytes > self.max_memory / 2 {
            Trouble::TooDeep(stack_bytes)
        } else {
            Trouble::OutOfMemory(self.max_memory)
        })
    }
}
