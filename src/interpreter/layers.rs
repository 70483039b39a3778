//! Where the names in scope came from, so that a file can be loaded again in its place.

use std::path::PathBuf;

use crate::source::Source;
use crate::types::environment::Scope;

/// The names that one file, or a run of entries at the prompt, put in scope.
#[derive(Clone)]
pub(super) struct Layer {
    pub file: Option<(PathBuf, Source)>,
    pub names: Scope,
}
