//! Evaluation: a well-typed tree is lowered to a resolved one (`lower`), which is then walked (`walker`).

mod fault;
mod frame;
mod heap;
mod lower;
mod machine;
mod number;
mod primitive;
mod print;
mod program;
mod shown;
mod value;
mod walker;

use std::sync::atomic::AtomicBool;
use std::thread;

use fault::{Fault, Trouble};
use frame::{Frame, Site};
use heap::Roots;
pub use lower::Unit;
use machine::{Machine, Margins, Memory};
pub use print::Shown;
use program::{Definition, Place, Program};
pub use shown::ShownTypes;
use value::Value;

use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::types::environment::{Environment, GlobalId};
use crate::types::head::{CHAR, LIST};

/// How to evaluate, and how to print the result.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// The most bytes to use.
    pub max_memory: usize,
    /// Stops evaluation when set.
    pub interrupt: &'a AtomicBool,
    /// The most bytes to print, if the result may be cut short.
    pub room: Option<usize>,
    /// Whether a `String` prints without quotes.
    pub plain_strings: bool,
}

/// The code of every definition so far, and the values of those that have been needed.
#[derive(Default)]
pub struct Runtime {
    program: Program,
    memory: Memory,
}

impl Runtime {
    /// Adds the definitions of a well-typed tree. Nothing runs.
    pub fn define(&mut self, unit: Unit) {
        lower::lower(unit, &mut self.program);
        self.memory.globals.resize(self.program.computed, Value::UNSET);
    }

    /// Drops the value kept for a global. Evaluation is pure, so it can always be computed again.
    pub fn forget(&mut self, global: GlobalId) {
        if let Definition::Computed { index, .. } = self.program.definitions[global.index()] {
            self.memory.globals[index] = Value::UNSET;
        }
    }

    /// The value of a global, as text.
    pub fn evaluate(
        &mut self,
        global: GlobalId,
        env: &mut Environment,
        request: Request,
    ) -> Result<Shown, Box<Diagnostic>> {
        let crate::types::environment::Global { name, origin, .. } = &env.globals[global];
        let site =
            self.program.add_place(Place { source: origin.source.clone(), span: origin.span, function: name.clone() });
        let (program, memory) = (&self.program, &mut self.memory);
        let outcome = with_stacks(limits::STACK_BYTES.min(request.max_memory), Margins::of(program), |stack| {
            let mut machine = Machine::new(program, env, std::mem::take(memory), stack, request);
            let shown = run(&mut machine, global, site, stack, request);
            *memory = machine.memory;
            shown
        });
        let fault = match outcome.unwrap_or(Err(Fault { trouble: Trouble::TooDeep(0), site, function: None })) {
            Ok(shown) => return Ok(shown),
            Err(fault) => fault,
        };
        if let Trouble::OutOfMemory(_) = fault.trouble {
            self.memory.globals.fill(Value::UNSET);
        }
        let Memory { heap, globals } = &mut self.memory;
        heap.collect(
            &self.program.sizes,
            globals,
            Roots { stack: Frame::new(&mut []), slots: 0, unfinished: &mut [] },
            usize::MAX,
            |_| false,
        );
        Err(Box::new(fault.diagnostic(&self.program)))
    }
}

fn run<'p>(
    machine: &mut Machine<'p>,
    global: GlobalId,
    site: Site,
    stack: Frame<'p>,
    request: Request,
) -> Result<Shown, Fault> {
    let here = |trouble| Fault { trouble, site, function: None };
    let value = match machine.program.definitions[global.index()] {
        Definition::Function(tag, _) | Definition::Builtin(_, tag) => Value::bare(tag),
        Definition::Constant(value) => value,
        Definition::Computed { index, code, field } => match machine.global(index, code, stack.site(site), stack) {
            Ok(value) => field.map_or(value, |field| machine.memory.heap.field(value, field)),
            Err(_) => return Err(machine.fault.take().expect("whatever stops evaluation says why")),
        },
    };
    let (type_, store) = (machine.env.globals[global].scheme.body, &machine.env.store);
    if request.plain_strings
        && matches!(store.as_applied(type_), Some((LIST, &[element])) if store.head(element) == Some(CHAR))
    {
        return machine.plain_text(value).map(|text| Shown { text, is_cut: false }).map_err(here);
    }
    let shown = machine.show(value, Some(type_), request.room.unwrap_or(request.max_memory / 8)).map_err(here)?;
    if shown.is_cut && request.room.is_none() { Err(here(Trouble::OutOfMemory(request.max_memory))) } else { Ok(shown) }
}

/// Runs `work` on a thread with a native stack and a value stack of its own. They take memory only as they
/// are used, and the system has it back afterwards. If so much cannot be reserved it makes do with less.
fn with_stacks<T: Send>(bytes: usize, margins: Margins, mut work: impl FnMut(Frame) -> T + Send) -> Option<T> {
    [bytes, bytes / 8, bytes / 64].into_iter().find_map(|bytes| {
        let slots = bytes / 2 / size_of::<Value>() + 2 * margins.slots;
        let attempt = || {
            Vec::<i64>::new().try_reserve_exact(slots).ok()?;
            Some(work(Frame::new(&mut vec![0; slots])))
        };
        thread::scope(|scope| {
            let worker = thread::Builder::new().stack_size(bytes + margins.native).spawn_scoped(scope, attempt).ok()?;
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    })
}
