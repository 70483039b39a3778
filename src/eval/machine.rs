//! The state of one evaluation, and the watch it keeps on its stack, its memory and Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering};

use super::code::Site;
use super::fault::{Fault, Trouble};
use super::heap::Heap;
use super::program::Program;
use super::value::{Tag, Value};
use crate::types::environment::Environment;

/// Calls between two looks at the limits.
const CALLS_PER_POLL: i32 = 256;
/// Stack kept in hand for what can happen between two looks.
pub const STACK_MARGIN: usize = 64 << 20;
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

/// One evaluation.
pub struct Machine<'p> {
    /// The code.
    pub program: &'p Program,
    /// The types, which printing needs.
    pub env: &'p mut Environment,
    /// The heap and the top-level values.
    pub memory: Memory,
    /// The frames.
    pub stack: Vec<Value>,
    /// For each structure that `Code::Extend` is building, its first cell and then its latest.
    pub unfinished: Vec<Value>,
    /// Why evaluation stopped.
    pub fault: Option<Fault>,
    /// The most bytes that heap and stacks may take together.
    pub max_memory: usize,
    interrupt: &'p AtomicBool,
    native_stack: usize,
    fuel: i32,
}

impl<'p> Machine<'p> {
    /// A machine that may use all of this thread's stack but the margin.
    pub fn new(
        program: &'p Program,
        env: &'p mut Environment,
        memory: Memory,
        max_memory: usize,
        interrupt: &'p AtomicBool,
    ) -> Self {
        let (stack, unfinished) = (vec![Value::UNIT; 1 << 10], Vec::new());
        let native_stack = stacker::remaining_stack().unwrap_or(0);
        Machine { program, env, memory, stack, unfinished, fault: None, max_memory, interrupt, native_stack, fuel: 0 }
    }

    /// Writes to the value stack, which grows as needed.
    #[inline(always)]
    pub fn set(&mut self, index: usize, value: Value) {
        match self.stack.get_mut(index) {
            Some(slot) => *slot = value,
            None => self.grow_and_set(index, value),
        }
    }

    #[cold]
    #[inline(never)]
    fn grow_and_set(&mut self, index: usize, value: Value) {
        self.stack.resize(index + (1 << 12), Value::UNIT);
        self.stack[index] = value;
    }

    /// A site as it is kept at the bottom of a frame.
    #[inline(always)]
    pub fn site_in(&self, site: Site, base: usize) -> Value {
        if site == Site::CALLER { self.stack[base] } else { Value::index(site.0 as usize) }
    }

    /// Ends evaluation.
    #[cold]
    pub fn fail(&mut self, trouble: Trouble, site: Site, base: usize) -> Stop {
        let site = Site(self.site_in(site, base).number() as u32);
        self.fault = Some(Fault { trouble, site, function: None });
        Stop
    }

    /// Brings the next look at the limits nearer, after work that took as long as `calls` calls.
    pub fn spend(&mut self, calls: usize) {
        self.fuel = self.fuel.saturating_sub(calls.min(CALLS_PER_POLL as usize) as i32);
    }

    /// Starts a function whose frame is ready at `base`. This is the only place where the collector runs.
    #[inline(always)]
    pub fn enter(&mut self, function: Tag, base: usize) -> Outcome<&'p super::code::Code> {
        self.fuel -= 1;
        if self.fuel < 0 {
            self.poll(function, base)?;
        }
        Ok(&self.program.shape(function).body)
    }

    #[cold]
    #[inline(never)]
    fn poll(&mut self, function: Tag, base: usize) -> Outcome<()> {
        self.fuel = CALLS_PER_POLL;
        let top = base + self.program.shape(function).entry_size as usize;
        let site = Site(self.stack[base].number() as u32);
        let checked = self.check_stack().and_then(|()| self.check_interrupt()).and_then(|()| self.check_heap(top));
        checked.map_err(|trouble| {
            self.fault = Some(Fault { trouble, site, function: Some(function) });
            Stop
        })
    }

    /// Fails once Ctrl-C has been pressed.
    pub fn check_interrupt(&self) -> Result<(), Trouble> {
        if self.interrupt.load(Ordering::Relaxed) { Err(Trouble::Interrupted) } else { Ok(()) }
    }

    /// Fails if calls that have not returned fill the stack, or all the memory allowed.
    pub fn check_stack(&self) -> Result<(), Trouble> {
        let is_full = stacker::remaining_stack().is_some_and(|left| left < STACK_MARGIN);
        if is_full || self.stack_bytes() > self.max_memory { Err(Trouble::TooDeep(self.stack_bytes())) } else { Ok(()) }
    }

    fn stack_bytes(&self) -> usize {
        self.native_stack.saturating_sub(stacker::remaining_stack().unwrap_or(0)) + size_of_val(&self.stack[..])
    }

    fn check_heap(&mut self, top: usize) -> Result<(), Trouble> {
        // Collecting needs room for a second copy of what is live.
        let ceiling = (self.max_memory.saturating_sub(self.stack_bytes()) / 2 / size_of::<Value>()).min(ADDRESSABLE);
        let Memory { heap, globals } = &mut self.memory;
        if !heap.is_due() {
            return Ok(());
        }
        let give_up = |live| live > ceiling / 8 * 7 || self.interrupt.load(Ordering::Relaxed);
        let roots = [&mut self.stack[..top], &mut self.unfinished[..]];
        if heap.collect(&self.program.sizes, globals, roots, ceiling, give_up) {
            return Ok(());
        }
        self.check_interrupt()?;
        let is_mostly_stack = self.stack_bytes() > self.max_memory / 2;
        Err(if is_mostly_stack { Trouble::TooDeep(self.stack_bytes()) } else { Trouble::OutOfMemory(self.max_memory) })
    }
}
