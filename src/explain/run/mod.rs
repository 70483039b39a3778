//! Records a run of the checker as a tree of steps, from which the views of a term are drawn.
//!
//! Start at `steps.rs`, which has the tree. `observer.rs` watches the checker, `recorder.rs` builds
//! the tree from what it sees, and `solving.rs` and `worksheet.rs` solve the equations.

mod changes;
mod contexts;
mod lecture_names;
mod observer;
mod origins;
mod recorder;
mod setup;
mod solving;
mod steps;
mod worksheet;

pub use contexts::ContextId;
pub use observer::record;
pub use setup::{Detail, Method, Setup};
pub use steps::*;
