//! What each kind of answer becomes when its check is stopped part of the way through.

use super::report::{Error, Report};
use crate::diagnostic::Diagnostic;

/// The result of some checking.
pub(super) trait Stoppable {
    /// The result that says only why there is no other.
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
