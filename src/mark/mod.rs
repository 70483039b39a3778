//! Marks a student's working on a sheet of exercises.
//!
//! Each line is checked against the rules, and not against minhs's own answer, since any valid
//! derivation, order of equations or choice of names is right.
//!
//! - `sheet.rs` finds the exercises in a text, and `lines.rs` takes a line of an answer apart.
//! - `reader.rs` and `convert.rs` read what is left as the kernel's types and terms.
//! - `kernel/` decides whether a line follows. Start there.
//! - `exercises/` has a file for each kind of exercise, which also writes its model answer.
//! - `verdicts.rs` has the result, and `marker.rs` the two ways in.
//!
//! Nothing here reads a file, so the playground can mark a sheet as it is typed.

mod convert;
mod exercises;
#[cfg(feature = "cli")]
mod grade_book;
mod kernel;
mod lines;
mod marker;
mod model;
mod reader;
mod sheet;
mod verdicts;

#[cfg(feature = "cli")]
pub use grade_book::{GradeRow, grade_book};
pub use model::Blanks;
pub use sheet::Sheet;
pub use verdicts::Marked;
