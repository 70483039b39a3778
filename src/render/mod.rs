//! Turns what a view has to say into terminal text, LaTeX or JSON. No other module knows about
//! width or colour.
//!
//! A view builds a [`page::Page`] of tables or a [`proof::Figure`] of derivations, and
//! `present.rs` and `figure.rs` choose how to write each. The other files write one format.

mod bussproofs;
pub mod figure;
mod grid;
mod latex;
pub mod page;
mod present;
pub mod proof;
mod proof_text;
mod rendered;
mod style;
mod text;
mod wrap;

pub use rendered::Rendered;
pub use style::{Format, Style};
