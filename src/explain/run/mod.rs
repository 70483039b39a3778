//! Records a run of the checker as a tree of steps, from which the views of a term are drawn.
//!
//! Start at `steps.rs`, which has the tree. `recorder.rs` builds it, by watching the checker.

mod changes;
mod contexts;
mod lecture_names;
mod origins;
mod recorder;
mod setup;
mod steps;

pub use contexts::ContextId;
pub use recorder::record;
pub use setup::{Detail, Method, Setup};
pub use steps::*;
