//! Evaluation. `lower` turns a well-typed syntax tree into a tree of the nodes in `walker`, with no
//! names and no sugar, and each of those nodes knows how to evaluate itself.
//!
//! Read `value.rs` and `frame.rs` for how data is laid out, then `evaluator.rs` for how a call
//! runs.

// The hot loops use indices, because `zip` and `array::from_fn` are inlined only by link-time
// optimisation.
#![allow(clippy::needless_range_loop)]

mod allocation;
mod budget;
mod builtin;
mod cycle_detector;
mod error;
mod evaluator;
mod frame;
mod heap;
mod lower;
mod memory;
mod number;
mod options;
mod primitive;
mod print;
mod program;
mod recursion;
mod show_types;
mod table;
mod value;
mod walker;

use std::sync::atomic::AtomicBool;

use budget::{FIRST_STACK_BYTES, MemoryBudget};
use error::{ErrorKind, RuntimeError};
pub use error::{FailedEvaluation, StopReason};
use evaluator::{Evaluator, FunctionCode};
use frame::CallSite;
pub use lower::CheckedTree;
use memory::Memory;
pub use options::EvalOptions;
pub use print::PrintedValue;
use program::{Place, Program, TopLevel};
use rustc_hash::{FxHashMap, FxHashSet};
pub use show_types::ShownTypes;
use value::Value;

use crate::limits;
use crate::types::environment::{Environment, Global, GlobalId};
use crate::types::store::Type;

/// How a short trial of an expression ends.
pub enum Brief {
    /// With this value, which is cut short if it is long.
    Value(String),
    /// With a run-time error, such as a call of `error`.
    Failed,
    /// At a limit, so nothing is known.
    Unfinished,
}

/// The code of the definitions, and the values of those that have been needed.
pub struct Runtime {
    program: Program,
    /// The code of each function, by tag.
    functions: Vec<FunctionCode>,
    memory: Memory,
}

impl Runtime {
    /// A runtime with no definitions. With `has_fixed_stack` its code is slower, but recursion
    /// takes no native stack.
    pub fn new(has_fixed_stack: bool) -> Runtime {
        Runtime {
            program: Program::new(has_fixed_stack),
            functions: Vec::new(),
            memory: Memory::default(),
        }
    }

    /// Adds the definitions of a well-typed tree. Nothing runs.
    pub fn define(&mut self, unit: CheckedTree) {
        lower::lower(unit, &mut self.program, &mut self.functions);
        self.memory.globals.resize(self.program.definitions.len(), Value::UNSET);
    }

    /// Drops the value kept for a global. Evaluation is pure, so it can always be computed again.
    pub fn forget(&mut self, global: GlobalId) {
        if let TopLevel::Computed { index, .. } = self.program.definitions[global.index()] {
            self.memory.globals[index] = Value::UNSET;
        }
    }

    /// Frees the code and values of the globals that `roots` do not need. Returns, by global,
    /// whether it is needed.
    pub fn retain(&mut self, roots: Vec<GlobalId>) -> Vec<bool> {
        let is_live = self.program.retain(roots);
        for tag in self.program.tags.vacant() {
            self.functions[*tag] = FunctionCode::default();
        }
        for (value, &is_live) in self.memory.globals.iter_mut().zip(&is_live) {
            if !is_live {
                *value = Value::UNSET;
            }
        }
        is_live
    }

    /// The globals in `among` whose code needs `used`, directly or through other globals.
    pub fn users_of(&self, used: GlobalId, among: &[GlobalId]) -> Vec<GlobalId> {
        // Follow the uses from `among`, recording each edge backwards.
        let mut users = FxHashMap::<GlobalId, Vec<GlobalId>>::default();
        let mut seen = FxHashSet::from_iter(among.iter().copied());
        let mut pending = among.to_vec();
        while let Some(user) = pending.pop() {
            if user == used {
                continue;
            }
            for &next in &self.program.uses[user.index()] {
                users.entry(next).or_default().push(user);
                if seen.insert(next) {
                    pending.push(next);
                }
            }
        }

        // Then follow those edges from `used`.
        let mut found = FxHashSet::default();
        let mut pending = vec![used];
        while let Some(next) = pending.pop() {
            for user in users.remove(&next).unwrap_or_default() {
                if found.insert(user) {
                    pending.push(user);
                }
            }
        }
        among.iter().copied().filter(|it| found.contains(it)).collect()
    }

    /// Frees the garbage that earlier evaluations have left on the heap, if there is much of it.
    pub fn tidy(&mut self) {
        self.memory.tidy(&self.program.sizes);
    }

    /// The types that the code refers to.
    pub fn types(&mut self) -> impl Iterator<Item = &mut Type> {
        self.program.show_types.iter_mut().flatten()
    }

    /// The value of a global, as text.
    pub fn evaluate(
        &mut self,
        global: GlobalId,
        env: &mut Environment,
        options: EvalOptions,
    ) -> Result<PrintedValue, Box<FailedEvaluation>> {
        let site = self.site_of(global, env);
        let mut budget = MemoryBudget::trial(options);
        let mut outcome = self.attempt(global, site, env, options, budget);
        let mut next_stack = Some(FIRST_STACK_BYTES);
        while let Some(stack) = next_stack
            && let Err(RuntimeError {
                kind: ErrorKind::TooDeep(_) | ErrorKind::OutOfMemory, ..
            }) = outcome
        {
            budget = MemoryBudget::full(options, stack, self.program.largest, self.memory.bytes());
            outcome = self.attempt(global, site, env, options, budget);
            let is_too_deep =
                matches!(outcome, Err(RuntimeError { kind: ErrorKind::TooDeep(_), .. }));
            let may_grow = budget.stack == stack && stack < limits::STACK_BYTES;
            next_stack =
                (is_too_deep && may_grow).then(|| limits::STACK_BYTES.min(stack.saturating_mul(8)));
        }
        if outcome.is_err() {
            self.tidy();
        }
        outcome.map_err(|error| Box::new(error.resolve(&self.program, budget)))
    }

    /// The value of a global, if a few thousand calls find it. A long one is cut short.
    pub fn evaluate_briefly(
        &mut self,
        global: GlobalId,
        env: &mut Environment,
        interrupt: &AtomicBool,
    ) -> Brief {
        let budget = MemoryBudget::brief(self.program.largest, self.memory.bytes());
        let options = EvalOptions {
            max_memory: budget.memory,
            max_depth: budget.depth,
            interrupt,
            room: Some(200),
            plain_strings: false,
        };
        // There are no collections in so short a run, so its room on the heap is reserved first.
        self.tidy();
        if !self.memory.heap.plan(0, 0, usize::MAX) {
            return Brief::Unfinished;
        }
        let site = self.site_of(global, env);
        match self.attempt(global, site, env, options, budget).map_err(|error| error.kind.reason())
        {
            Ok(value) => Brief::Value(value.text),
            Err(StopReason::Error | StopReason::CircularValue) => Brief::Failed,
            Err(StopReason::Growth | StopReason::OtherLimit) => Brief::Unfinished,
        }
    }

    /// A call site at the name of a global, for errors that have no nearer place.
    fn site_of(&mut self, global: GlobalId, env: &Environment) -> CallSite {
        let Global { name, origin, .. } = &env.globals[global];
        self.program.owner = Some(global);
        self.program.add_place(Place {
            source: origin.source.clone(),
            span: origin.span,
            function: name.clone(),
        })
    }

    /// Evaluates and prints a global within one budget.
    fn attempt(
        &mut self,
        global: GlobalId,
        site: CallSite,
        env: &mut Environment,
        options: EvalOptions,
        budget: MemoryBudget,
    ) -> Result<PrintedValue, RuntimeError> {
        self.memory.drops.clear();
        budget.with_stacks(|stack| {
            let memory = std::mem::take(&mut self.memory);
            let mut evaluator = Evaluator::new(
                &self.program,
                &self.functions,
                env,
                memory,
                stack,
                budget,
                options.interrupt,
            );
            let shown = evaluator.value_of(global, site).and_then(|value| {
                let type_ = evaluator.env.globals[global].scheme.body;
                evaluator
                    .print_result(value, type_, options)
                    .map_err(|kind| RuntimeError::new(kind, site))
            });
            self.memory = evaluator.memory;
            shown
        })
    }
}

impl Evaluator<'_> {
    fn value_of(&mut self, global: GlobalId, site: CallSite) -> Result<Value, RuntimeError> {
        match self.program.definitions[global.index()] {
            TopLevel::Function(tag, _) | TopLevel::Builtin(_, tag) => Ok(Value::bare(tag)),
            TopLevel::Constant(value) => Ok(value),
            TopLevel::Computed { index, code, field } => {
                if self.memory.globals[index] == Value::UNSET {
                    let reply = self.start_global(index, code, self.stack.site(site), self.stack);
                    self.memory.globals[index] = reply.finish(self).unwrap_or(Value::UNSET);
                }
                if let Some(error) = self.error.take() {
                    return Err(error);
                }
                let value = self.memory.globals[index];
                Ok(field.map_or(value, |field| self.memory.heap.field(value, field)))
            }
        }
    }
}
