//! Loading files at the prompt, and loading them again.

use std::path::{Path, PathBuf};

use super::defining::Defined;
use super::footprint::parse_if_it_fits;
use super::layers::Layer;
use super::report::Error;
use super::state::Interpreter;
use crate::diagnostic::Diagnostic;
use crate::source::Source;
use crate::syntax::Signatures;

impl Interpreter {
    /// Loads files, all or none, each in place of any earlier reading of it. Returns how many
    /// definitions each has, and the warnings. A file sees the files before it but nothing
    /// typed at the prompt, so it means what it does to `minhs run`.
    pub(crate) fn load_files(
        &mut self,
        files: &[(PathBuf, Source)],
    ) -> Result<(Vec<usize>, Vec<Diagnostic>), Error> {
        self.free_unreachable();
        let is_kept = |layer: &Layer| {
            files.iter().all(|(path, _)| layer.file.as_ref().is_none_or(|(own, _)| own != path))
        };
        let mut scope = self.base.clone();
        self.layers
            .iter()
            .filter(|layer| layer.file.is_some() && is_kept(layer))
            .for_each(|layer| scope.extend(&layer.names));
        let (mut loaded, mut counts, mut all_warnings) = (Vec::new(), Vec::new(), Vec::new());
        for (path, source) in files {
            let Defined { names, warnings, .. } = self.define(
                parse_if_it_fits(source, Signatures::NeedDefinitions, &scope),
                Some(&scope),
            )?;
            scope.extend(&names);
            counts.push(names.values.len() + names.types.len());
            all_warnings.extend(warnings);
            loaded.push(Layer { file: Some((path.clone(), source.clone())), names });
        }
        for replaced in self.layers.extract_if(.., |layer| !is_kept(layer)) {
            replaced.names.values.values().for_each(|&global| self.runtime.forget(global));
        }
        // Runs of entries that a file no longer parts become one, so that what they shadow can be freed.
        self.layers.dedup_by(|later, earlier| {
            (later.file.is_none() && earlier.file.is_none())
                .then(|| earlier.names.extend(&later.names))
                .is_some()
        });
        self.layers.extend(loaded);
        self.scope = self.base.clone();
        self.layers.iter().for_each(|layer| self.scope.extend(&layer.names));
        self.prompt.forget_latest();
        Ok((counts, all_warnings))
    }

    /// The files that are loaded, oldest first, each as it was read.
    pub(crate) fn files(&self) -> impl Iterator<Item = (&Path, &Source)> {
        self.layers
            .iter()
            .filter_map(|layer| layer.file.as_ref())
            .map(|(path, source)| (path.as_path(), source))
    }
}
