//! A small language of its own, and random terms and programs of it that are well typed by
//! construction. Each prints as MinHS.

mod generator;
mod syntax;
mod types;

pub use generator::Generator;
pub use syntax::{Binding, Pattern, Program, Qualifier, Term};
