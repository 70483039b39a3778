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
mod types;

pub use blocks::Scoping;
pub use builder::Builder;
pub use declaration::directive;
pub use item::{lone_expression, top_level_item};
pub use rule::Rule;
pub use stuck::{Stuck, Wanted};
pub use types::UNIVERSAL_CLASSES;
