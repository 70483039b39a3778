//! Evaluation shown: by reduction, as calls, or on the course's two abstract machines.
//!
//! Start at `rules.rs`. Nothing here is shared with the evaluator, and nothing needs the term to be well typed.

mod calls;
mod form;
mod machine;
mod matching;
mod primitive;
mod program;
mod report;
mod rules;
mod show;
mod sources;
mod stepper;
mod term;
mod trace;
mod translate;
mod write;

pub use program::Surroundings;
use program::{Program, Stop};
pub use report::{Outcome, Report};
pub use sources::{Meanings, Sources, Unit};
use term::Term;
use trace::{Ending, Entry, Run};
use translate::Purpose;
use write::Written;

use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::render::Style;
use crate::syntax::literal::Literal;
use crate::syntax::tree::Tree;
use crate::types::store::Type;

/// One of the course's abstract machines.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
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

/// Runs a question, which has this type if it has any.
pub fn run(
    outer: Surroundings,
    type_: Option<Type>,
    Settings { mode, steps_into }: Settings,
    style: &Style,
) -> Report {
    let tree = &outer.question.tree;
    let purpose = match mode {
        Mode::Reductions => Purpose::Steps,
        Mode::Calls => Purpose::Calls,
        Mode::Machine(_) => Purpose::Machine,
    };
    let begin = |term, program: &mut Program| -> Box<dyn Run> {
        match mode {
            Mode::Machine(machine) => {
                Box::new(machine::Machine::new(term, machine == Machine::E, steps_into))
            }
            _ => Box::new(stepper::Stepper::new(term, steps_into, program)),
        }
    };
    let program = &mut Program::new(outer, purpose);
    let (mut entries, ending) = match mode {
        Mode::Calls => calls::record(steps_into, style, program),
        _ => trace::record(&begin, style, program),
    };
    let mut needs_type = false;
    let outcome = match ending {
        Ending::Value(value) => match program.show(&value, type_) {
            Ok(shown) => {
                needs_type = shown.has_unmarked_string && mode == Mode::Reductions;
                if let Some(Entry::Step(_, last)) =
                    entries.last_mut().filter(|_| needs_type && !shown.has_function)
                {
                    last.text.clone_from(&shown.text);
                }
                Outcome::Value(shown.text)
            }
            Err(stop) => stopped(stop, tree),
        },
        Ending::Stuck(term, call) => Outcome::Stuck(term, call),
        Ending::Stopped(stop) => stopped(stop, tree),
    };
    let last = if let Outcome::Error(message) = &outcome {
        Some(last_step(message, program))
    } else {
        None
    };
    Report { entries, is_of_calls: mode == Mode::Calls, last, outcome, needs_type }
}

/// `error "message"`, which has the type of any line before it and fails in the same way.
fn last_step(message: &str, program: &mut Program) -> Written {
    let in_words = |_| Written { text: Literal::Text(message.into()).to_string(), redex: None };
    write::line(&Term::error(message), &[], program).unwrap_or_else(in_words)
}

fn stopped(stop: Stop, question: &Tree) -> Outcome {
    let report = |code, message| {
        Diagnostic::new(code, &question.source, question.bindings[question.top[0]].span(), message)
    };
    Outcome::Unfinished(Box::new(match stop {
        Stop::Error(message) => return Outcome::Error(message),
        Stop::Limit(message) => report(Code::Limit, message)
            .here("while stepping this")
            .advise("it may never end; if it does, try a smaller case, or `eval` for its value alone"),
        Stop::Hidden(name) => report(
            Code::Limit,
            format!("the next step cannot be written: it needs a {} that is out of scope", quote(&name)),
        )
        .here("while stepping this")
        .advise("if a later definition has taken the name, give that another; `--calls` needs no whole line"),
        Stop::Interrupted => report(Code::Runtime, "interrupted while stepping this".into()),
        Stop::Stuck | Stop::StuckInside(_) => unreachable!("a run that is stuck has an ending of its own"),
    }))
}
