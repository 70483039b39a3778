//! What an editor wants to know about a text, in byte offsets and free of any protocol.
//!
//! A [`Document`] gets its diagnostics from the same check as `minhs check`. The first question
//! about a place makes it do three more things:
//!
//! 1. parse the text again, repairing its syntax errors (`reading.rs`);
//! 2. list every mention of a name (`mentions.rs`);
//! 3. check it again, and record the type of every part (`analysis.rs`).
//!
//! Hover, completion, rename and the rest each have a file that answers from those three.
//! Nothing here evaluates.

mod analysis;
mod autofix;
mod classes;
mod comments;
mod completion;
mod document;
mod explanation;
mod hover;
mod importers;
mod isolation;
mod mentions;
mod navigation;
mod outline;
mod parts;
mod reading;
mod rename;
mod signatures;

pub use autofix::{Fixing, certain_fix};
pub use classes::{Class, classes};
pub use completion::{Completion, Completions};
pub use document::Document;
pub use hover::Hover;
pub use navigation::Reference;
pub use outline::{Definition, Kind};
