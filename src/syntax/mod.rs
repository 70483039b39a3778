//! From text to a tree: tokens, layout, grammar, then scope.

mod errors;
pub mod fixity;
mod grammar;
pub mod groups;
mod layout;
pub mod literal;
mod parse;
pub mod print;
pub mod progress;
mod resolve;
pub mod token;
pub mod tree;
pub mod walk;

pub use parse::{
    Parsed, Signatures, parse_equations, parse_program, parse_question, parse_statement, parse_substitutions,
};
