//! The views of inference. None has typing rules of its own, so none can disagree with the checker.
//!
//! `run/` watches the checker and records what it does as a tree of steps. `trace.rs` (`explain`),
//! `constraints.rs`, `derive/` and `frames.rs` (the playground's stepper) are each drawn from that
//! tree, and `terms.rs` chooses among them. The other views ask one question about types.

mod answer;
mod budget;
mod constraints;
mod derive;
mod elaborate;
#[cfg(feature = "playground")]
mod frames;
mod judge;
mod renaming;
mod results;
mod rule;
mod run;
mod settings;
mod signs;
mod solver;
mod substitutions;
mod terms;
mod trace;
mod unifier;
mod unify;
mod versus;
mod viewer;
mod written;

pub use derive::Judgement;
pub use elaborate::{Annotations, elaborate};
pub use rule::Rule;
pub use settings::{Rules, Settings, View};
pub use terms::NO_DERIVATION;
pub use viewer::{Outcome, Shown, Verdict, Viewer, refusal};
