//! Why evaluation can stop, and how each reason is put to the user.

use super::frame::Site;
use super::program::Program;
use super::value::Tag;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::{self, with_commas};
use crate::syntax::tree::standalone;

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
    Endless,
    /// `eq` or `compare` met a function.
    ComparedFunctions,
    /// `chr` was given a number that is no character's.
    NoSuchCharacter,
    /// A number grew past the limit.
    NumberTooLarge,
    /// Calls that have not returned took this many bytes.
    TooDeep(usize),
    /// Values outgrew this many bytes.
    OutOfMemory(usize),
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
}

fn size(bytes: usize) -> String {
    match bytes {
        ..0x10_0000 => format!("{} KB", bytes >> 10),
        _ => format!("{} MB", with_commas(bytes >> 20)),
    }
}

impl Fault {
    /// The report for the user.
    pub fn diagnostic(self, program: &Program) -> Diagnostic {
        let place = program.place(self.site);
        let report = |code, message: String| Diagnostic::new(code, &place.source, place.span, message);
        let within = match self.function.map(|tag| program.shape(tag)) {
            Some(shape) if !shape.is_library => quote(&shape.name),
            Some(shape) => format!("{}, called from {}", quote(&shape.name), quote(&place.function)),
            None => quote(&place.function),
        };
        let within = within.replace("`it`", "this expression");
        match self.trouble {
            Trouble::Raised(text) => report(Code::Runtime, text).here("evaluation stopped in this call"),
            Trouble::DivisionByZero => report(Code::Runtime, "division by zero".into()).here("the divisor is 0"),
            Trouble::NoMatch(values) if values.is_empty() => {
                report(Code::Runtime, "no guard matches".into()).here("every guard is `False`")
            }
            Trouble::NoMatch(mut values) => {
                values.splice(..0, (values.len() > 1).then(|| standalone(&place.function)));
                report(Code::Runtime, format!("no case matches {}", quote(&values.join(" "))))
                    .here("this has no case for it")
            }
            Trouble::NeedsItself(tag) => {
                report(Code::Runtime, format!("the value of {} depends on itself", quote(&program.shape(tag).name)))
                    .here("it is needed here, while it is still being computed")
                    .advise("MinHS is strict, so only a function can be defined in terms of itself")
            }
            Trouble::Endless => {
                report(Code::Runtime, "this value contains itself, so printing it would never end".into())
                    .advise("`take` a part of it")
            }
            Trouble::ComparedFunctions => {
                report(Code::Runtime, "functions cannot be compared".into()).here("this met a function")
            }
            Trouble::NoSuchCharacter => {
                report(Code::Runtime, "`chr` was given a number that is no character's code".into())
            }
            Trouble::NumberTooLarge => {
                let digits = with_commas(limits::NUMBER_DIGITS);
                report(Code::Limit, format!("a number grew too large: the limit is {digits} digits"))
                    .here("while computing this")
            }
            Trouble::TooDeep(bytes) => report(
                Code::Limit,
                format!("recursion is too deep in {within}: it reached the stack's limit, at {}", size(bytes)),
            )
            .here("the latest of the calls that have not returned")
            .advise("check that there is a base case, and that every call moves towards it; a `where` binding is evaluated before the guards, even if none needs it"),
            Trouble::OutOfMemory(bytes) => {
                report(Code::Limit, format!("out of memory in {within}: the limit is {}", size(bytes)))
                    .here("while computing this")
                    .advise("if it is not building something endless, raise the limit with `--max-memory`")
            }
            Trouble::Interrupted => {
                report(Code::Runtime, format!("interrupted in {within}")).here("while computing this")
            }
        }
    }
}
