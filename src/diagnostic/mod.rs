//! One type for everything that can be wrong with a program, and two ways to write it out:
//! drawn for people, or as JSON for tools.

mod code;
mod draw;
mod excerpt;
mod fix;
mod json;
mod report;
pub mod words;

pub use code::Code;
pub use draw::draw_all;
pub use excerpt::{is_hidden, printable};
pub use fix::{Advice, Edit, Fix};
pub use json::to_json;
pub use report::Diagnostic;
