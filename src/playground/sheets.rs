//! Sheets of exercises, which the page shows as lessons.

use serde::Serialize;

use super::screen::PROGRAM;
use crate::interpreter::{Interpreter, Options};
use crate::mark::{Marked, Sheet};
use crate::source::Source;

/// Where an exercise is in its sheet. Lines count from 1.
#[derive(Serialize)]
pub struct Placed {
    question: String,
    line: usize,
    /// The last line of its answer, or the question's own if there is none.
    end: usize,
}

/// Reads a sheet, or says which limit it is past.
fn read(text: &str) -> Result<Sheet, String> {
    Sheet::read(&Source::new("sheet", text)).map_err(|error| error.message)
}

/// The exercises of a sheet, unmarked.
pub fn exercises(text: &str) -> Result<Vec<Placed>, String> {
    let exercises = read(text)?.exercises.into_iter();
    Ok(exercises
        .map(|it| Placed { question: it.question, line: it.line, end: it.last_line })
        .collect())
}

/// Marks a sheet with some definitions in scope, as `minhs mark --load` does.
pub fn mark(text: &str, definitions: &str, options: Options) -> Result<Marked, String> {
    let sheet = read(text)?;
    let mut interpreter = Interpreter::with_options(options);
    let report = interpreter.load(&Source::new(PROGRAM, definitions));
    if let Some(error) = report.diagnostics().iter().find(|it| it.is_error()) {
        return Err(format!("the sheet's definitions have an error: {}", error.message));
    }
    Ok(interpreter.mark(&sheet, None))
}
