//! Algorithm W. The typing rules are in `expr.rs`, `list.rs`, `pattern.rs` and `binding.rs`. They
//! are made of four moves, which `engine.rs` has: `fresh`, `instantiate`, `require` and
//! `generalise`.
//!
//! A textbook's W returns a substitution beside each type. Here the substitution lives in the
//! store's links, so a rule returns only the type. A rule never looks inside a type: it states
//! equations, which is why an [`Observer`] can take over the solving. An equation that has no
//! solution is noted as a [`Problem`] and left out, so one run finds every error.

mod binding;
mod context;
mod engine;
mod equation;
mod expr;
mod introduction;
mod list;
mod observer;
mod pattern;
mod problem;
mod signature;

pub use binding::top_level_groups;
pub use context::Context;
pub use engine::Engine;
pub use equation::{Equation, Failure, Reason};
pub use introduction::Introduction;
pub use observer::{Event, Observer};
pub use problem::Problem;
