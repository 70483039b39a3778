//! From text to a tree. `parse.rs` runs these steps in order:
//!
//! 1. `token.rs` cuts the text into tokens, and `contextual.rs` finds the declarations among them.
//! 2. `layout.rs` turns indentation into braces, and cuts the file into top-level items.
//! 3. `grammar/` reads each item into the tree, or `errors/` says why it cannot.
//! 4. `resolve.rs` links each variable to its binder.
//!
//! `print/` goes the other way. `notation/` reads other languages into the same tree.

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
pub use errors::behind_unbound;
pub use notation::parse_question;
pub use parse::{Parsed, Signatures, parse_parts, parse_program, parse_program_with};
