//! What to say of a slip.

pub mod fields;
pub mod hints;
pub mod holes;
pub mod mismatch;
pub mod names;
pub mod origins;
pub mod scala;
pub mod signature;
