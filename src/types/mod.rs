//! Types, and Algorithm W. Start reading at `infer/expr.rs`, which has the typing rules.

mod annotation;
mod compact;
pub mod coverage;
pub mod data;
pub mod environment;
pub mod fit;
pub mod head;
pub mod infer;
pub mod print;
pub mod scheme;
pub mod store;
mod synonyms;
pub mod unify;
pub mod watch;

pub use annotation::{NewVariable, TypeReader};
