//! Where the names in scope came from, so that a file can be loaded again in its place.

use std::path::PathBuf;

use crate::source::Source;
use crate::types::environment::Scope;

/// The names that one file, or a run of entries at the prompt, put in scope.
#[derive(Clone)]
pub(super) struct Layer {
    /// The file, or `None` for entries at the prompt.
    pub file: Option<LoadedFile>,
    /// All its names, including those that it imports.
    pub names: Scope,
}

/// A file as it was when it was loaded.
#[derive(Clone)]
pub(super) struct LoadedFile {
    /// The path that the user gave.
    pub path: PathBuf,
    /// Its text.
    pub source: Source,
    /// The names that its imports brought.
    pub imported: Scope,
}
