//! Why evaluation can stop, and how each reason is put to the user.

use super::budget::Budget;
use super::frame::Site;
use super::program::{Eager, Program};
use super::recursion::Cycle;
use super::value::Tag;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::{self, with_commas};
use crate::syntax::tree::standalone;

const RECURSION: &str = "the recursive call is made";

/// What went wrong.
pub enum Trouble {
    /// `error` was called with this text.
    Raised(String),
    /// `/`, `%` or one of their kin was given 0.
    DivisionByZero,
    /// No clause matched these values.
    NoMatch(Vec<String>),
    /// The value of this name is needed in order to compute it.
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
    /// Calls that have not returned took this many bytes.
    TooDeep(usize),
    /// They are more than this many levels deep.
    TooManyLevels(usize),
    /// Values outgrew the budget.
    OutOfMemory,
    /// The user pressed Ctrl-C.
    Interrupted,
}

/// What went wrong, and where.
pub struct Fault {
    /// What.
    pub trouble: Trouble,
    /// The nearest place in the user's own code.
    pub site: Site,
    /// The function being entered, if that is when it was noticed.
    pub function: Option<Tag>,
    /// The calls that were repeating, if a limit was near enough for calls to be recorded.
    pub cycle: Option<Cycle>,
}

fn size(bytes: usize) -> String {
    match bytes {
        ..0x10_0000 => format!("{} KB", bytes >> 10),
        _ => format!("{} MB", with_commas(bytes >> 20)),
    }
}

impl Fault {
    /// Trouble at a site, with no more known.
    pub fn new(trouble: Trouble, site: Site) -> Fault {
        Fault { trouble, site, function: None, cycle: None }
    }

    /// The report for the user.
    pub fn diagnostic(self, program: &Program, budget: Budget) -> Diagnostic {
        let (place, within) = (program.place(self.site), self.within(program));
        let report =
            |code, message: String| Diagnostic::new(code, &place.source, place.span, message);
        let eager = place.eager.as_deref().map(|eager| eager.advice("this is computed"));
        match self.trouble {
            Trouble::Raised(text) => report(Code::Runtime, text)
                .here("evaluation stopped in this call")
                .maybe_advise(eager),
            Trouble::DivisionByZero => report(Code::Runtime, "division by zero".into())
                .here("the divisor is 0")
                .maybe_advise(eager),
            Trouble::NoMatch(values) if values.is_empty() => {
                report(Code::Runtime, "no guard matches".into()).here("every guard is `False`")
            }
            Trouble::NoMatch(mut values) => {
                values.splice(..0, (values.len() > 1).then(|| standalone(&place.function)));
                report(Code::Runtime, format!("no case matches {}", quote(&values.join(" "))))
                    .here("this has no case for it")
            }
            Trouble::NeedsItself(tag) => report(
                Code::Runtime,
                format!("the value of {} depends on itself", quote(&program.shape(tag).name)),
            )
            .here("it is needed here, while it is still being computed")
            .advise("MinHS is strict, so only a function can be defined in terms of itself"),
            Trouble::EndlessText => report(
                Code::Runtime,
                "this value contains itself, so printing it would never end".into(),
            )
            .advise("`take` a part of it"),
            Trouble::EndlessComparison => report(
                Code::Runtime,
                "these values contain themselves, so comparing them would never end".into(),
            )
            .advise("`take` a part of each"),
            Trouble::ComparedFunctions => {
                report(Code::Runtime, "functions cannot be compared".into())
                    .here("this met a function")
            }
            Trouble::NoSuchCharacter => {
                report(Code::Runtime, "`chr` was given a number that is no character's code".into())
            }
            Trouble::NumberTooLarge => {
                let digits = with_commas(limits::NUMBER_DIGITS);
                report(
                    Code::Limit,
                    format!("a number grew too large: the limit is {digits} digits"),
                )
                .here("while computing this")
            }
            Trouble::TooDeep(bytes) => {
                self.too_deep(program, &format!("the stack's limit, at {}", size(bytes)))
            }
            Trouble::TooManyLevels(levels) => {
                self.too_deep(program, &format!("the limit of {} levels", with_commas(levels)))
            }
            Trouble::OutOfMemory => {
                let (whose, remedy) = match budget.is_the_systems {
                    true => ("the system's limit leaves it", "run it where there is more memory"),
                    false => ("the limit is", "raise the limit with `--max-memory`"),
                };
                let eager = self.cycle.and_then(|cycle| program.place(cycle.site).eager.as_deref());
                report(
                    Code::Limit,
                    format!("out of memory in {within}: {whose} {}", size(budget.memory)),
                )
                .here("while computing this")
                .advise(
                    eager.map_or(
                        format!("if it is not building something endless, {remedy}"),
                        |it| it.advice(RECURSION),
                    ),
                )
            }
            Trouble::Interrupted => report(Code::Runtime, format!("interrupted in {within}"))
                .here("while computing this"),
        }
    }

    /// The function that was running, in words.
    fn within(&self, program: &Program) -> String {
        let caller = &program.place(self.site).function;
        match self.function.map(|tag| program.shape(tag)) {
            Some(shape) if !shape.is_library => mention(&shape.name),
            Some(shape) => format!("{}, called from {}", quote(&shape.name), mention(caller)),
            None => mention(caller),
        }
    }

    fn too_deep(&self, program: &Program, limit: &str) -> Diagnostic {
        let names = self.cycle.iter().flat_map(|cycle| &cycle.functions);
        let within = match &names.map(|name| mention(name)).collect::<Vec<_>>()[..] {
            [] => self.within(program),
            [only] => only.clone(),
            all if all.len() <= 6 => format!("the cycle {} -> {}", all.join(" -> "), all[0]),
            all => format!("the cycle {} -> … -> {}", all[..5].join(" -> "), all[0]),
        };
        let (site, label) = match &self.cycle {
            Some(cycle) => (cycle.site, "this call is made again before it has returned"),
            None => (self.site, "the latest of the calls that have not returned"),
        };
        let place = program.place(site);
        let usual = "check that there is a base case, and that every call moves towards it";
        let advice = place
            .eager
            .as_deref()
            .filter(|_| self.cycle.is_some())
            .map_or(usual.into(), |it| it.advice(RECURSION));
        let message = format!("recursion is too deep in {within}: it reached {limit}");
        Diagnostic::new(Code::Limit, &place.source, place.span, message).here(label).advise(advice)
    }
}

/// A function's name in a sentence. A bare expression has none that its author knows.
fn mention(name: &str) -> String {
    if name == "it" { "this expression".into() } else { quote(name) }
}

impl Eager {
    /// Why something is evaluated, which `happens` says in words.
    fn advice(&self, happens: &str) -> String {
        match self {
            Eager::Argument(function) => format!(
                "arguments are evaluated first, so {happens} even when {} does not need it; \
                 put it in a branch of an `if` or a `case`, or pass a function that makes it",
                quote(function)
            ),
            Eager::Binding(name, true) => format!(
                "a `where` binding is evaluated before the guards, so {} is computed even when none needs it; \
                 move it into a `let` in the result that does",
                quote(name)
            ),
            Eager::Binding(name, false) => format!(
                "a binding is evaluated first, so {} is computed even when it is not needed; \
                 move it to where it is",
                quote(name)
            ),
        }
    }
}
