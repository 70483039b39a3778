//! Showing evaluation: by reduction, as calls, or on the course's two abstract machines.
//!
//! Start at `rules.rs`. No code here is shared with the evaluator, so each tests the other, and
//! nothing needs the term to be well typed.
//!
//! A syntax tree is translated to a `Term` (`translate`), which takes steps (`stepper`, `machine`).
//! The steps are recorded (`trace`), and each term is turned back into text (`write`).

mod calls;
mod equations;
mod kind;
mod lambda;
mod machine;
mod matching;
mod primitive;
mod reducer;
mod report;
mod rules;
mod show;
mod sources;
mod stepper;
mod strictness;
mod term;
mod trace;
mod translate;
mod unfold;
mod write;

use machine::MachineState;
pub use reducer::Surroundings;
use reducer::{Purpose, Reducer, Stop};
pub use report::{Outcome, RecordedRun};
pub use sources::{Meanings, SourceUnit, Sources};
use stepper::Stepper;
pub use strictness::{Symptom, blame_strictness};
use term::Term;
pub use trace::Extent;
use trace::{Ending, TakesSteps, TraceLine};

use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::tree::Tree;
use crate::types::store::Type;

/// One of the course's abstract machines.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Machine {
    /// A stack of frames, and substitution.
    C,
    /// A stack of frames, and an environment.
    E,
}

/// How to show a run.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Mode {
    /// The whole expression after each reduction.
    #[default]
    Reductions,
    /// Only the user's calls and their results.
    Calls,
    /// The states of a machine.
    Machine(Machine),
}

/// What the flags of `step` ask for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    /// How to show the run.
    pub mode: Mode,
    /// Whether the calls of prelude functions are taken step by step.
    pub steps_into: bool,
}

/// Runs a question and records its steps. `type_` is its type, if it is well typed.
pub fn run(
    outer: Surroundings,
    type_: Option<Type>,
    settings: Settings,
    extent: Extent,
) -> RecordedRun {
    let Settings { mode, steps_into } = settings;
    let tree = &outer.question.tree;
    let purpose = match mode {
        Mode::Reductions => Purpose::Steps,
        Mode::Calls => Purpose::Calls,
        Mode::Machine(_) => Purpose::Machine,
    };
    let begin = |term, reducer: &mut Reducer| -> Box<dyn TakesSteps> {
        match mode {
            Mode::Machine(machine) => {
                Box::new(MachineState::new(term, machine == Machine::E, steps_into))
            }
            _ => Box::new(Stepper::new(term, steps_into, reducer)),
        }
    };
    let reducer = &mut Reducer::new(outer, purpose);
    let mut lines = Vec::new();
    let ending = match mode {
        Mode::Calls => calls::record(steps_into, extent, &mut lines, reducer),
        _ => trace::record(&begin, extent, &mut lines, reducer),
    };

    let mut needs_type = false;
    let outcome = match ending.unwrap_or_else(Ending::Stopped) {
        Ending::Value(value) => match reducer.show(&value, type_) {
            Ok(shown) => {
                needs_type = shown.has_unmarked_string && mode == Mode::Reductions;
                // The printed value has `""` where the last line would have `[]` and a type.
                if needs_type
                    && !shown.has_function
                    && let Some(TraceLine::Step(_, last)) = lines.last_mut()
                {
                    last.text.clone_from(&shown.text);
                }
                Outcome::Value(shown.text)
            }
            Err(stop) => stopped(stop, tree),
        },
        Ending::Stuck { term, inside } => Outcome::Stuck { term, inside },
        Ending::Stopped(stop) => stopped(stop, tree),
    };
    // `error "message"` has the type of any line, and fails as the run does. If the user has
    // redefined `error`, no line can say that, so there is none.
    let error_line = match &outcome {
        Outcome::Error(message) => write::line(&Term::error(message), &[], reducer).ok(),
        _ => None,
    };
    RecordedRun { lines, is_of_calls: mode == Mode::Calls, error_line, outcome, needs_type }
}

/// The outcome of a run that stopped with no value, and is not stuck.
fn stopped(stop: Stop, question: &Tree) -> Outcome {
    let span = question.bindings[question.top[0]].span();
    let report = |code, message| Diagnostic::new(code, &question.source, span, message);
    Outcome::Unfinished(Box::new(match stop {
        Stop::Error(message) => return Outcome::Error(message),
        Stop::Limit(message) => report(Code::Limit, message).here("while stepping this").advise(
            "it may never end; if it does, try a smaller case, or `eval` for its value alone",
        ),
        Stop::Hidden(name) => {
            let name = quote(&name);
            let message =
                format!("the next step cannot be written: it needs a {name} that is out of scope");
            report(Code::Limit, message).here("while stepping this").advise(
                "if a later definition has taken the name, give that another; \
                 `--calls` needs no whole line",
            )
        }
        Stop::Interrupted => report(Code::Runtime, "interrupted while stepping this".into()),
        Stop::Stuck | Stop::StuckInside(_) => unreachable!("a stuck run has an ending of its own"),
    }))
}
