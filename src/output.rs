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

/// The result of work that reports its own errors, so that only an exit status is left to return.
pub type Done<T = ()> = Result<T, Status>;

/// A printed value with a line break at its end. Text that has one already does not get another.
pub fn as_line(value: String) -> String {
    if value.ends_with('\n') { value } else { value + "\n" }
}

/// A cheap handle on the place where a front end writes.
pub trait Output: Copy {
    /// Writes a result, or part of one.
    fn print(self, text: &str);

    /// Writes a remark to the user, apart from the results.
    fn note(self, text: &str);

    /// Reports a mistake in how minhs was used, such as an unknown command or a missing file.
    fn refuse(self, message: &str) -> Status;

    /// Draws diagnostics.
    fn draw(self, diagnostics: &[Diagnostic]);

    /// How to present a view here. `all` asks for every step of a long trace.
    fn style(self, format: Format, all: bool) -> Style;

    /// Writes a result as a line.
    fn line(self, text: &str) {
        self.print(&format!("{text}\n"));
    }

    /// Draws the error of a result, or else passes on its value.
    fn report<T>(self, result: Result<T, Error>) -> Done<T> {
        result.map_err(|error| {
            self.draw(error.diagnostics());
            Status::Failure
        })
    }

    /// Draws the error of a result, or else draws its warnings and passes on its value.
    fn report_with_warnings<T>(self, result: Result<(T, Vec<Diagnostic>), Error>) -> Done<T> {
        let (value, warnings) = self.report(result)?;
        self.draw(&warnings);
        Ok(value)
    }

    /// Shows how a question was read, then the view that answers it, then its diagnostics.
    fn show(self, answer: Answer) -> Done {
        for reading in &answer.readings {
            self.note(reading);
        }
        self.print(&answer.output.to_string());
        self.draw(&answer.diagnostics);
        if answer.succeeded { Ok(()) } else { Err(Status::Failure) }
    }
}
