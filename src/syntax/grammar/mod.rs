//! The grammar, as chumsky parsers over tokens whose blocks layout has made explicit.
//!
//! Start at `item.rs`, which reads one top-level item, or at `expr.rs`. No rule reads an
//! expression twice, so parsing takes linear time even when it fails.

mod binding;
mod blocks;
mod builder;
mod declaration;
mod expr;
mod item;
mod lists;
mod operators;
mod pattern;
mod rule;
mod shared;
mod stuck;
pub mod types;

pub use blocks::{Head, Scoping};
pub use builder::{Builder, Respellings};
pub use declaration::directive;
pub use item::{assumptions, question, top_level_item};
pub use rule::{BoxedRule, Context, Rule, any_of, braces, commas, here, round, square, word};
pub use shared::Shared;
pub use stuck::{Stuck, Wanted};
pub use types::{UNIVERSAL_CLASSES, equations, scheme, substitutions};
