//! Evaluation: a well-typed tree is lowered to a resolved one (`lower`), which is then walked (`walker`).

// The hot loops count, because `zip` and `array::from_fn` are inlined only by link-time optimisation.
#![allow(clippy::needless_range_loop)]

mod budget;
mod fault;
mod frame;
mod heap;
mod lower;
mod machine;
mod memory;
mod number;
mod path;
mod primitive;
mod print;
mod program;
mod recursion;
mod shown;
mod table;
mod value;
mod walker;

use std::sync::atomic::AtomicBool;

use budget::Budget;
use fault::{Fault, Trouble};
use frame::Site;
pub use lower::Unit;
use machine::Machine;
use memory::Memory;
pub use print::Shown;
use program::{Definition, Place, Program};
use rustc_hash::{FxHashMap, FxHashSet};
pub use shown::ShownTypes;
use value::Value;

use crate::diagnostic::Diagnostic;
use crate::types::environment::{Environment, Global, GlobalId};
use crate::types::head::{CHAR, LIST};
use crate::types::store::Type;

/// How to evaluate, and how to print the result.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// The most bytes to use.
    pub max_memory: usize,
    /// The most levels of nodes inside one another.
    pub max_depth: Option<usize>,
    /// Stops evaluation when set.
    pub interrupt: &'a AtomicBool,
    /// The most bytes to print, if the result may be cut short.
    pub room: Option<usize>,
    /// Whether a `String` prints without quotes.
    pub plain_strings: bool,
}

/// The code of the definitions, and the values of those that have been needed.
#[derive(Default)]
pub struct Runtime {
    program: Program,
    memory: Memory,
}

impl Runtime {
    /// Adds the definitions of a well-typed tree. Nothing runs.
    pub fn define(&mut self, unit: Unit) {
        lower::lower(unit, &mut self.program);
        self.memory.globals.resize(self.program.definitions.len(), Value::UNSET);
    }

    /// Drops the value kept for a global. Evaluation is pure, so it can always be computed again.
    pub fn forget(&mut self, global: GlobalId) {
        if let Definition::Computed { index, .. } = self.program.definitions[global.index()] {
            self.memory.globals[index] = Value::UNSET;
        }
    }

    /// Frees the code and values of the globals that `roots` do not need. Returns, by global, whether it is needed.
    pub fn retain(&mut self, roots: Vec<GlobalId>) -> Vec<bool> {
        let is_live = self.program.retain(roots);
        let dead = self.memory.globals.iter_mut().zip(&is_live).filter(|(_, is_live)| !**is_live);
        dead.for_each(|(value, _)| *value = Value::UNSET);
        is_live
    }

    /// Those of some globals whose code needs another, at first hand or through others.
    pub fn users_of(&self, used: GlobalId, among: &[GlobalId]) -> Vec<GlobalId> {
        let (mut users, mut pending) = (FxHashMap::<_, Vec<_>>::default(), among.to_vec());
        let mut seen = FxHashSet::from_iter(among.iter().copied());
        while let Some(user) = pending.pop() {
            for &next in self.program.uses[user.index()].iter().filter(|_| user != used) {
                users.entry(next).or_default().push(user);
                pending.extend(Some(next).filter(|&next| seen.insert(next)));
            }
        }
        let (mut found, mut pending) = (FxHashSet::default(), vec![used]);
        while let Some(next) = pending.pop() {
            pending.extend(
                users.remove(&next).into_iter().flatten().filter(|&user| found.insert(user)),
            );
        }
        among.iter().copied().filter(|it| found.contains(it)).collect()
    }

    /// Frees what earlier evaluations have left on the heap, if that is much.
    pub fn tidy(&mut self) {
        self.memory.tidy(&self.program.sizes);
    }

    /// The types that the code refers to.
    pub fn types(&mut self) -> impl Iterator<Item = &mut Type> {
        self.program.shown.iter_mut().flatten()
    }

    /// The value of a global, as text.
    pub fn evaluate(
        &mut self,
        global: GlobalId,
        env: &mut Environment,
        request: Request,
    ) -> Result<Shown, Box<Diagnostic>> {
        let Global { name, origin, .. } = &env.globals[global];
        let place = Place {
            source: origin.source.clone(),
            span: origin.span,
            function: name.clone(),
            eager: None,
        };
        self.program.owner = Some(global);
        let site = self.program.add_place(place);
        let mut budget = Budget::trial(request);
        let mut outcome = self.attempt(global, site, env, request, budget);
        if let Err(Fault { trouble: Trouble::TooDeep(_) | Trouble::OutOfMemory, .. }) = outcome {
            budget = Budget::full(request, self.program.largest, self.memory.bytes());
            outcome = self.attempt(global, site, env, request, budget);
        }
        if outcome.is_err() {
            self.tidy();
        }
        outcome.map_err(|fault| Box::new(fault.diagnostic(&self.program, budget)))
    }

    fn attempt(
        &mut self,
        global: GlobalId,
        site: Site,
        env: &mut Environment,
        request: Request,
        budget: Budget,
    ) -> Result<Shown, Fault> {
        self.memory.drops.clear();
        budget.with_stacks(|stack| {
            let memory = std::mem::take(&mut self.memory);
            let mut machine =
                Machine::new(&self.program, env, memory, stack, budget, request.interrupt);
            let value = machine.value_of(global, site);
            let shown = value.and_then(|value| {
                machine.result(value, global, request).map_err(|it| Fault::new(it, site))
            });
            self.memory = machine.memory;
            shown
        })
    }
}

impl Machine<'_> {
    fn value_of(&mut self, global: GlobalId, site: Site) -> Result<Value, Fault> {
        match self.program.definitions[global.index()] {
            Definition::Function(tag, _) | Definition::Builtin(_, tag) => Ok(Value::bare(tag)),
            Definition::Constant(value) => Ok(value),
            Definition::Computed { index, code, field } => {
                let value = self.global(index, code, self.stack.site(site), self.stack);
                let value = value
                    .map_err(|_| self.fault.take().expect("whatever stops evaluation says why"))?;
                Ok(field.map_or(value, |field| self.memory.heap.field(value, field)))
            }
        }
    }

    /// The value of a global as the request wants it written.
    fn result(
        &mut self,
        value: Value,
        global: GlobalId,
        request: Request,
    ) -> Result<Shown, Trouble> {
        let (type_, store) = (self.env.globals[global].scheme.body, &self.env.store);
        if request.plain_strings
            && matches!(store.as_applied(type_), Some((LIST, &[element])) if store.head(element) == Some(CHAR))
        {
            return self.plain_text(value).map(|text| Shown { text, is_cut: false });
        }
        let shown =
            self.show(value, Some(type_), request.room.unwrap_or(self.budget.memory / 8))?;
        if shown.is_cut && request.room.is_none() { Err(Trouble::OutOfMemory) } else { Ok(shown) }
    }
}
