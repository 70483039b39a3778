//! Ctrl-C, or a lack of memory, can stop a check part of the way through. Its result cannot then be
//! trusted, so it is replaced by one that holds only the reason.

use super::report::{Error, Report};
use crate::diagnostic::Diagnostic;

/// A kind of result that a check can have.
pub(super) trait Stoppable {
    /// The result of a check that was stopped for this reason.
    fn stopped(why: Diagnostic) -> Self;
}

impl Stoppable for Report {
    fn stopped(why: Diagnostic) -> Report {
        Report { source: why.source().clone(), definitions: Vec::new(), diagnostics: vec![why] }
    }
}

impl<T> Stoppable for Result<T, Error> {
    fn stopped(why: Diagnostic) -> Self {
        Err(Error(vec![why]))
    }
}

impl<T> Stoppable for Result<T, Vec<Diagnostic>> {
    fn stopped(why: Diagnostic) -> Self {
        Err(vec![why])
    }
}

impl Stoppable for () {
    fn stopped(_: Diagnostic) {}
}
