//! Where a front end's results and complaints go: a console, or a page.

use crate::diagnostic::Diagnostic;
use crate::interpreter::{Answer, Error};
use crate::render::{Format, Style};

/// How a command ended. A worse ending is greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// All went well.
    Success = 0,
    /// The program has an error.
    Failure = 1,
    /// Bad usage, or a file that cannot be read.
    Usage = 2,
}

/// The end of a piece of work whose error, if any, has been shown already.
pub type Done<T = ()> = Result<T, Status>;

/// A handle on somewhere to write.
pub trait Output: Copy {
    /// Writes a result, or part of one.
    fn print(self, text: &str);

    /// Writes a remark that is no result.
    fn note(self, text: &str);

    /// Reports a mistake that is in no program.
    fn refuse(self, message: &str) -> Status;

    /// Draws diagnostics.
    fn draw(self, diagnostics: &[Diagnostic]);

    /// How to present a view of inference here.
    fn style(self, format: Format, all: bool) -> Style;

    /// Writes a result as a line.
    fn line(self, text: &str) {
        self.print(&format!("{text}\n"));
    }

    /// The value of a result, after drawing its error if it has one.
    fn unwrap<T>(self, result: Result<T, Error>) -> Done<T> {
        result.inspect_err(|error| self.draw(error.diagnostics())).map_err(|_| Status::Failure)
    }

    /// The same for a result that comes with warnings.
    fn unwrap_warned<T>(self, result: Result<(T, Vec<Diagnostic>), Error>) -> Done<T> {
        self.unwrap(result).inspect(|(_, warnings)| self.draw(warnings)).map(|(value, _)| value)
    }

    /// Shows a view of inference, then what went wrong in it.
    fn show(self, answer: Answer) -> Done {
        answer.readings.iter().for_each(|reading| self.note(reading));
        self.print(&answer.text);
        self.draw(&answer.diagnostics);
        if answer.succeeded { Ok(()) } else { Err(Status::Failure) }
    }
}
