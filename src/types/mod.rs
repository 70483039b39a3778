//! Types, and Algorithm W. Beside a textbook, read these in order:
//!
//! 1. `store.rs`: what a type is.
//! 2. `unify.rs`: unification and the occurs check.
//! 3. `scheme.rs`: generalisation and instantiation.
//! 4. `infer/expr.rs`: the typing rules, one function each.
//!
//! What a textbook leaves out is kept out of those. `links.rs` has the union-find structure that
//! stands for the substitution, and `walk.rs` goes over a type within the limits of `budget.rs`.

mod annotation;
mod annotation_errors;
pub mod budget;
mod compact;
pub mod coverage;
pub mod data;
pub mod environment;
pub mod fit;
pub mod head;
pub mod infer;
mod links;
pub mod print;
pub mod scheme;
pub mod store;
mod synonyms;
pub mod unify;
mod walk;

pub use annotation::{NewVariable, TypeReader};
