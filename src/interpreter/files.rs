//! Loading files at the prompt, and loading them again.

use std::path::{Path, PathBuf};

use super::defining::Defined;
use super::layers::Layer;
use super::report::Error;
use super::state::Interpreter;
use crate::diagnostic::Diagnostic;
use crate::source::Source;

impl Interpreter {
    /// Loads files, all or none, each in place of any earlier version of it. Returns how many
    /// definitions each has, and the warnings. A file sees the files before it but nothing typed at
    /// the prompt, so it means what it does to `minhs run`. What it imports comes into scope too.
    pub(crate) fn load_files(
        &mut self,
        files: &[(PathBuf, Source)],
    ) -> Result<(Vec<usize>, Vec<Diagnostic>), Error> {
        self.free_unreachable();
        let is_replaced = |layer: &Layer| {
            layer.file.as_ref().is_some_and(|(own, _)| files.iter().any(|(path, _)| own == path))
        };
        let mut scope = self.base.clone();
        for layer in self.layers.iter().filter(|it| it.file.is_some() && !is_replaced(it)) {
            scope.extend(&layer.names);
        }

        let mut loaded = Vec::new();
        let mut counts = Vec::new();
        let mut all_warnings = Vec::new();
        for (path, source) in files {
            let Defined { names: own, imported: mut names, warnings, .. } =
                self.define_file(source, &scope)?;
            counts.push(own.values.len() + own.types.len());
            all_warnings.extend(warnings);
            names.extend(&own);
            scope.extend(&names);
            loaded.push(Layer { file: Some((path.clone(), source.clone())), names });
        }

        for replaced in self.layers.extract_if(.., |layer| is_replaced(layer)) {
            for &global in replaced.names.values.values() {
                self.runtime.forget(global);
            }
        }
        self.merge_entry_layers();
        self.layers.extend(loaded);
        self.scope = self.base.clone();
        for layer in &self.layers {
            self.scope.extend(&layer.names);
        }
        self.prompt.forget_latest();
        Ok((counts, all_warnings))
    }

    /// Taking a file's layer out may leave two layers of prompt entries side by side. Merging them
    /// drops the definitions of the first that the second shadows, so that those can be freed.
    fn merge_entry_layers(&mut self) {
        self.layers.dedup_by(|later, earlier| {
            let are_entries = later.file.is_none() && earlier.file.is_none();
            if are_entries {
                earlier.names.extend(&later.names);
            }
            are_entries
        });
    }

    /// The files that are loaded, oldest first, each as it was read.
    pub(crate) fn files(&self) -> impl Iterator<Item = (&Path, &Source)> {
        self.layers
            .iter()
            .filter_map(|layer| layer.file.as_ref())
            .map(|(path, source)| (path.as_path(), source))
    }
}
