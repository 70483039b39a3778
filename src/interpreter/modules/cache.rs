//! The modules that have been defined. Defining one again would make new types, which would not
//! unify with the old, so a module is used again for as long as its text and imports are the same.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::names::Export;
use crate::diagnostic::Diagnostic;
use crate::source::Source;
use crate::types::environment::Scope;

/// A module that has no error.
pub struct Module {
    /// Its text.
    pub source: Source,
    /// Tells this definition of the module from any earlier one.
    pub version: usize,
    /// The version of each module that it imports.
    pub dependencies: Vec<usize>,
    /// The names that it defines.
    pub names: Scope,
    /// The names that it imports.
    pub imported: Scope,
    /// What importing it gives, or the errors in its export list. Those matter only to an importer.
    pub exports: Result<Vec<Export>, Vec<Diagnostic>>,
    /// Its warnings, after those of its imports.
    pub warnings: Vec<Diagnostic>,
}

/// The latest good version of each module, by its canonical path.
#[derive(Default)]
pub struct Cache {
    modules: FxHashMap<PathBuf, Arc<Module>>,
    latest_version: usize,
}

impl Cache {
    /// The module at a path, if it was defined from this text and these versions of its imports.
    pub fn get(&self, path: &PathBuf, text: &str, dependencies: &[usize]) -> Option<Arc<Module>> {
        let module = self.modules.get(path)?;
        (module.source.text() == text && module.dependencies == dependencies)
            .then(|| module.clone())
    }

    /// A version that no module has had.
    pub fn new_version(&mut self) -> usize {
        self.latest_version += 1;
        self.latest_version
    }

    /// Keeps a module in place of any earlier version.
    pub fn insert(&mut self, path: PathBuf, module: Arc<Module>) {
        self.modules.insert(path, module);
    }

    /// The names that must not be freed, since an importer may yet ask for them.
    pub fn scopes(&self) -> impl Iterator<Item = &Scope> {
        self.modules.values().flat_map(|module| [&module.names, &module.imported])
    }
}
