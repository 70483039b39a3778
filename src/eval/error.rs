//! Why evaluation can fail, and how each failure is reported to the user.

use super::budget::MemoryBudget;
use super::frame::CallSite;
use super::program::Program;
use super::recursion::Cycle;
use super::value::Tag;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::{self, with_commas};
use crate::source::{Source, Span};
use crate::syntax::tree::standalone;

/// What went wrong.
pub enum ErrorKind {
    /// `error` was called with this text.
    Raised(String),
    /// `/` or `%` was given a divisor of 0.
    DivisionByZero,
    /// No clause matched these values, which have been printed.
    NoMatch(Vec<String>),
    /// The value that this code computes is needed in order to compute it.
    NeedsItself(Tag),
    /// A value that contains itself was to be printed.
    EndlessText,
    /// Values that contain themselves were compared, and no difference was met.
    EndlessComparison,
    /// `eq` or `compare` met a function.
    ComparedFunctions,
    /// `chr` was given a number that is no character's.
    NoSuchCharacter,
    /// A number grew past the limit.
    NumberTooLarge,
    /// The calls that have not returned filled the stack, at this many bytes.
    TooDeep(usize),
    /// Nodes are nested more than this many levels deep on a native stack that cannot grow.
    TooManyLevels(usize),
    /// Values outgrew the budget.
    OutOfMemory,
    /// The user pressed Ctrl-C.
    Interrupted,
}

/// The broad kinds of reason for an evaluation to have no value.
#[derive(Clone, Copy, PartialEq)]
pub enum StopReason {
    /// The program failed, as by calling `error`.
    Error,
    /// A value was needed while it was being computed.
    CircularValue,
    /// The stack or the heap reached its limit.
    Growth,
    /// Any other limit was reached, or the user interrupted.
    OtherLimit,
}

impl ErrorKind {
    /// The broad kind of this error.
    pub fn reason(&self) -> StopReason {
        use ErrorKind::*;
        match self {
            NeedsItself(_) => StopReason::CircularValue,
            TooDeep(_) | OutOfMemory => StopReason::Growth,
            NumberTooLarge | TooManyLevels(_) | Interrupted => StopReason::OtherLimit,
            _ => StopReason::Error,
        }
    }
}

/// What went wrong, and where.
pub struct RuntimeError {
    /// What went wrong.
    pub kind: ErrorKind,
    /// The nearest place in the user's own code.
    pub site: CallSite,
    /// The function that was being entered, if the error was noticed on entering one.
    pub function: Option<Tag>,
    /// The calls that were repeating. Calls are recorded only when a limit is near.
    pub cycle: Option<Cycle>,
    /// The user's bindings that were being computed, innermost first.
    pub bindings: Vec<CallSite>,
}

/// A failed evaluation, as the rest of minhs sees it.
pub struct FailedEvaluation {
    /// The broad reason.
    pub reason: StopReason,
    /// The report for the user.
    pub report: Diagnostic,
    /// The right-hand sides of the user's bindings that were being computed, innermost first.
    pub bindings: Vec<(Source, Span)>,
}

fn in_units(bytes: usize) -> String {
    match bytes {
        ..0x10_0000 => format!("{} KB", bytes >> 10),
        _ => format!("{} MB", with_commas(bytes >> 20)),
    }
}

impl RuntimeError {
    /// An error with no record of the calls that led to it.
    pub fn new(kind: ErrorKind, site: CallSite) -> RuntimeError {
        RuntimeError { kind, site, function: None, cycle: None, bindings: Vec::new() }
    }

    /// The error with its sites looked up, and its report written.
    pub fn resolve(self, program: &Program, budget: MemoryBudget) -> FailedEvaluation {
        let places = self.bindings.iter().map(|&site| program.place(site));
        let bindings = places.map(|place| (place.source.clone(), place.span)).collect();
        FailedEvaluation {
            reason: self.kind.reason(),
            bindings,
            report: self.diagnostic(program, budget),
        }
    }

    fn diagnostic(self, program: &Program, budget: MemoryBudget) -> Diagnostic {
        let place = program.place(self.site);
        let within = self.running_function(program);
        let report =
            |code, message: &str| Diagnostic::new(code, &place.source, place.span, message);
        match self.kind {
            ErrorKind::Raised(text) => {
                report(Code::Runtime, &text).here("evaluation stopped in this call")
            }
            ErrorKind::DivisionByZero => {
                report(Code::Runtime, "division by zero").here("the divisor is 0")
            }
            ErrorKind::NoMatch(values) if values.is_empty() => {
                report(Code::Runtime, "no guard matches").here("every guard is `False`")
            }
            ErrorKind::NoMatch(mut values) => {
                // Several arguments are shown as a call, such as `f 1 []`.
                if values.len() > 1 {
                    values.insert(0, standalone(&place.function));
                }
                report(Code::Runtime, &format!("no case matches {}", quote(&values.join(" "))))
                    .here("this has no case for it")
            }
            ErrorKind::NeedsItself(tag) => {
                let name = quote(&program.info(tag).name);
                report(Code::Runtime, &format!("the value of {name} depends on itself"))
                    .here("it is needed here, while it is still being computed")
                    .advise(
                        "a name has one value, which cannot be computed from itself; give the new \
                         value another name, or write a recursive function",
                    )
            }
            ErrorKind::EndlessText => {
                let message = "this value contains itself, so printing it would never end";
                report(Code::Runtime, message).advise("`take` a part of it")
            }
            ErrorKind::EndlessComparison => {
                let message = "these values contain themselves, so comparing them would never end";
                report(Code::Runtime, message).advise("`take` a part of each")
            }
            ErrorKind::ComparedFunctions => {
                report(Code::Runtime, "functions cannot be compared").here("this met a function")
            }
            ErrorKind::NoSuchCharacter => {
                report(Code::Runtime, "`chr` was given a number that is no character's code")
            }
            ErrorKind::NumberTooLarge => {
                let digits = with_commas(limits::NUMBER_DIGITS);
                let message = format!("a number grew too large: the limit is {digits} digits");
                report(Code::Limit, &message).here("while computing this")
            }
            ErrorKind::TooDeep(bytes) => self.too_deep(program, bytes),
            ErrorKind::TooManyLevels(levels) => {
                let levels = with_commas(levels);
                let message =
                    format!("{within} is nested too deeply: the limit is {levels} levels");
                report(Code::Limit, &message).advise("split it into smaller functions")
            }
            ErrorKind::OutOfMemory => {
                let (whose, remedy) = match budget.is_limited_by_system {
                    true => ("the system's limit leaves it", "run it where there is more memory"),
                    // A browser has no flags.
                    false if cfg!(target_family = "wasm") => {
                        ("the limit is", "run it with the minhs command")
                    }
                    false => ("the limit is", "raise the limit with `--max-memory`"),
                };
                let message =
                    format!("out of memory in {within}: {whose} {}", in_units(budget.memory));
                let advice = format!("if it is not building something endless, {remedy}");
                report(Code::Limit, &message).here("while computing this").advise(advice)
            }
            ErrorKind::Interrupted => report(Code::Runtime, &format!("interrupted in {within}"))
                .here("while computing this"),
        }
    }

    /// The function that was running, in words, such as "`foldl`, called from `total`".
    fn running_function(&self, program: &Program) -> String {
        let caller = &program.place(self.site).function;
        match self.function.map(|tag| program.info(tag)) {
            Some(info) if !info.is_library => mention(&info.name),
            Some(info) => format!("{}, called from {}", quote(&info.name), mention(caller)),
            None => mention(caller),
        }
    }

    fn too_deep(&self, program: &Program, bytes: usize) -> Diagnostic {
        let names = self.cycle.iter().flat_map(|cycle| &cycle.functions);
        let within = match &names.map(|name| mention(name)).collect::<Vec<_>>()[..] {
            [] => self.running_function(program),
            [only] => only.clone(),
            all if all.len() <= 6 => format!("the cycle {} -> {}", all.join(" -> "), all[0]),
            all => format!("the cycle {} -> … -> {}", all[..5].join(" -> "), all[0]),
        };
        let (site, label) = match &self.cycle {
            Some(cycle) => (cycle.site, "this call is made again before it has returned"),
            None => (self.site, "the latest of the calls that have not returned"),
        };
        let place = program.place(site);
        let advice = "check that there is a base case, and that every call moves towards it";
        let size = in_units(bytes);
        let message =
            format!("recursion is too deep in {within}: it reached the stack's limit, at {size}");
        Diagnostic::new(Code::Limit, &place.source, place.span, message).here(label).advise(advice)
    }
}

/// A function's name in a sentence. A bare expression is called `it`, which its author never wrote.
fn mention(name: &str) -> String {
    if name == "it" { "this expression".into() } else { quote(name) }
}
