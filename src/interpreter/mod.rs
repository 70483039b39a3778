//! The library's front door: load, check, evaluate. Whatever fails changes nothing.

mod api;
mod check;
mod defining;
pub mod describe;
mod evidence;
mod files;
mod footprint;
mod freeing;
mod gate;
mod layers;
mod observing;
mod options;
mod pending;
mod prelude;
mod prompt;
mod query;
mod questions;
mod reading;
mod report;
mod running;
mod shadowing;
mod state;
mod stepping;
mod stopping;
mod sweeper;

pub use check::trust;
pub use evidence::{check_with, evidence};
pub use footprint::shortfall;
pub use options::Options;
pub use prompt::Entered;
pub use query::{Answer, Query};
pub use report::{Definition, Error, Report};
pub use running::Expression;
pub use state::Interpreter;
pub use sweeper::Checkpoint;
