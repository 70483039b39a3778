//! From text to a tree: tokens, layout, grammar, then scope.

mod build;
pub mod characters;
pub mod contextual;
mod directives;
mod errors;
pub mod fixity;
pub mod foreign;
mod grammar;
pub mod groups;
mod input;
mod layout;
pub mod literal;
pub mod mend;
pub mod notation;
mod parse;
pub mod precedence;
pub mod print;
pub mod progress;
mod resolve;
pub mod scan;
pub mod token;
pub mod tree;
pub mod walk;

pub use directives::COVERED_MODULES;
pub use errors::{behind_unbound, qualified_name};
pub use notation::parse_question;
pub use parse::{Parsed, Signatures, parse_parts, parse_program, parse_program_with};
