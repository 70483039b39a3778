//! Programs of several files. A module is checked and defined like any program, in the scope of
//! the prelude and its own imports, and then kept for whoever imports it next.
//!
//! `loading.rs` follows the imports. It uses `finding.rs` to find each file, `lists.rs` to apply
//! export and import lists, and `merging.rs` to make one scope of several imports.

pub mod cache;
mod finding;
mod lists;
mod loading;
mod merging;
mod names;
