//! The marker's kernel, which decides whether one line follows from others.
//!
//! It shares no code with the checker, and has its own types, terms and unifier. Read `typing.rs`
//! for the typing rules and `unification.rs` for the rules of unification: each rule is one
//! function under its textbook form.

mod closure;
mod fault;
mod line;
mod premises;
mod rule_names;
mod spelling;
mod terms;
mod types;
mod typing;
pub mod unification;
mod unifier;

pub use fault::Fault;
pub use line::check_line;
pub use premises::{Course, Line};
pub use rule_names::{is_pattern_rule, is_typing_rule};
pub use spelling::Spelling;
pub use terms::{Assumptions, Form, Judgement, Term};
pub use types::{Scheme, Type};
pub use unifier::Unifier;
