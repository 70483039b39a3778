//! Questions: the short texts that commands take, in MinHS or as a lecture prints them.
//!
//! Every notation is read into the one tree, so the checker and the views know only MinHS.
//!
//! 1. `choice` tries each language of `languages` on the whole question, and keeps those that
//!    `fit` it best.
//! 2. In one try, `reader` parses the text's `words` with the grammars in `types`, `ml`, `scala`
//!    and `scheme`, and makes a [`Draft`]. A MinHS term goes to the MinHS parser.
//! 3. A draft in ML is checked in its `strict` form, which the interpreter does.
//! 4. [`Draft::finish`] gives the language's own names their meanings, from its `library`.

mod abstract_syntax;
mod choice;
mod draft;
mod fit;
mod languages;
mod library;
mod ml;
mod ml_patterns;
mod question;
mod reader;
mod rule;
mod scala;
mod scheme;
mod strict;
mod summary;
mod terms;
mod type_names;
mod type_scopes;
mod types;
mod words;

pub use choice::{parse_question, readings};
pub use draft::Draft;
pub use fit::is_foreign_keyword;
pub use question::{Form, Names, Notation, Pairs, Question, Request};
pub use strict::{Finding, Strict};
pub use type_names::is_base_type;
