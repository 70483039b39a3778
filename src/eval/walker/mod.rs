//! The nodes of the lowered tree. Each kind of node is a struct that evaluates itself and its
//! children, with a function beside it that `lower` calls to build one.
//!
//! There are no names and no sugar here, and every variable is a slot in a frame. A node is generic
//! in the kinds of its operands, so `n < 2` is one node that reads a slot and compares, and not
//! three that call each other.

pub mod apply;
pub mod arithmetic;
pub mod assign;
pub mod branch;
pub mod call;
pub mod data;
pub mod leaf;
pub mod operands;
pub mod recursive;
pub mod sequence;
pub mod subtree;
