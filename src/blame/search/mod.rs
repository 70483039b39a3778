//! Where the slip is: the parts whose removal removes the failure, ranked.

pub mod conflict;
mod features;
pub mod recheck;
pub mod roles;
mod score;
pub mod suspects;
