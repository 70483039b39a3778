//! The flags of the views, such as `--format json`.
//!
//! They mean the same in the shell, at the prompt and on a sheet of exercises, because all three
//! take them from the one table. In the shell, clap finds them; elsewhere, [`question`] does.

mod line;
mod table;

pub use line::question;
pub use table::{Flag, Takes, apply, of};
