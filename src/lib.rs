//! An interpreter for implicitly typed MinHS, with Hindley–Milner type inference.
//!
//! The library prints nothing, has no global state, and reads no file unless it is asked to. An
//! [`Interpreter`] holds the definitions loaded so far.
//!
//! ```
//! use minhs::{Interpreter, Source};
//!
//! let mut minhs = Interpreter::new();
//! assert_eq!(minhs.type_of("map fst")?, "forall a b. [a * b] -> [a]");
//!
//! let report = minhs.load(&Source::new("twice.mhs", "twice f x = f (f x)"));
//! assert!(report.is_ok());
//! assert_eq!(minhs.eval("twice succ 5")?, "7");
//!
//! let error = minhs.eval("twice succ True").unwrap_err();
//! assert_eq!(error.diagnostics()[0].code(), "mismatch");
//! assert_eq!(error.diagnostics()[0].range(), 11..15);
//! # Ok::<(), minhs::Error>(())
//! ```

// Much of the crate serves only its front ends.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod arena;
mod blame;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod console;
mod diagnostic;
mod editor;
mod eval;
mod explain;
mod flags;
mod interpreter;
mod limits;
#[cfg(feature = "cli")]
mod lsp;
mod mark;
mod output;
#[cfg(feature = "playground")]
mod playground;
mod render;
mod repl;
#[cfg(feature = "cli")]
mod saving;
mod source;
mod stack;
mod step;
mod syntax;
mod system;
mod types;
mod unlike;

pub use diagnostic::Diagnostic;
pub use interpreter::{Definition, Error, Interpreter, Options, Report};
pub use source::Source;

/// What the binary, the playground, the benchmarks and the fuzzers need besides. It is not part of
/// the API, and may change at any time.
#[doc(hidden)]
pub mod internal {
    pub use crate::blame::evidence::{Facts, Value};
    pub use crate::blame::{Model, Models};
    #[cfg(feature = "cli")]
    pub use crate::cli::main;
    pub use crate::diagnostic::draw_all;
    pub use crate::editor::{Document, Fixing};
    pub use crate::interpreter::{check_with, evidence};
    pub use crate::mark::{Blanks, Marked, Sheet};
    pub use crate::output::{Output, Status};
    #[cfg(feature = "playground")]
    pub use crate::playground::Playground;
    pub use crate::render::{Format, Style};
    pub use crate::repl::{Host, Repl};
    pub use crate::source::Span;
}
