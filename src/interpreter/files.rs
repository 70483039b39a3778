//! Loading files at the prompt, and loading them again.

use std::path::{Path, PathBuf};

use super::defining::Defined;
use super::footprint::parse_if_it_fits;
use super::layers::{Layer, LoadedFile};
use super::report::{Error, Report};
use super::state::Interpreter;
use crate::diagnostic::Diagnostic;
use crate::source::Source;
use crate::syntax::Signatures;
use crate::types::environment::Scope;

impl Interpreter {
    /// Loads files, all or none, each in place of any earlier version of it. Returns how many
    /// definitions each has, and the warnings. A file sees the files before it but nothing typed at
    /// the prompt, so it means what it does to `minhs run`. What it imports comes into scope too.
    pub(crate) fn load_files(
        &mut self,
        files: &[(PathBuf, Source)],
    ) -> Result<(Vec<usize>, Vec<Diagnostic>), Error> {
        self.free_unreachable();
        let is_replaced = |file: &LoadedFile| files.iter().any(|(path, _)| file.path == *path);
        let mut scope = self.scope_of_files(|file| !is_replaced(file));

        let mut loaded = Vec::new();
        let mut counts = Vec::new();
        let mut all_warnings = Vec::new();
        for (path, source) in files {
            let Defined { names: own, imported, warnings, .. } =
                self.define_file(source, &scope)?;
            counts.push(own.values.len() + own.types.len());
            all_warnings.extend(warnings);
            let mut names = imported.clone();
            names.extend(&own);
            scope.extend(&names);
            let file = LoadedFile { path: path.clone(), source: source.clone(), imported };
            loaded.push(Layer { file: Some(file), names });
        }

        for replaced in self.layers.extract_if(.., |it| it.file.as_ref().is_some_and(is_replaced)) {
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

    /// Checks a file in the scope that loading it would give it.
    pub(crate) fn check_file(&mut self, source: &Source) -> Report {
        let scope = self.scope_of_files(|file| Some(file.path.as_path()) != source.path());
        let usual = std::mem::replace(&mut self.scope, scope);
        let report = self.check(source);
        self.scope = usual;
        report
    }

    /// The names of the prelude and of some of the loaded files, without any that were typed.
    fn scope_of_files(&self, is_wanted: impl Fn(&LoadedFile) -> bool) -> Scope {
        let mut scope = self.base.clone();
        for layer in self.layers.iter().filter(|it| it.file.as_ref().is_some_and(&is_wanted)) {
            scope.extend(&layer.names);
        }
        scope
    }

    /// Whether a loaded file has the same text now, and its imports bring the same definitions.
    pub(crate) fn is_up_to_date(&mut self, path: &Path, now: &Source) -> bool {
        let mut files = self.layers.iter().filter_map(|layer| layer.file.as_ref());
        let Some(LoadedFile { source, imported: before, .. }) =
            files.find(|file| file.path == path).cloned()
        else {
            return false;
        };
        if source.text() != now.text() {
            return false;
        }
        // A module that has changed is defined again, which gives all its names new identities.
        let scope = self.scope_of_files(|file| file.path != path);
        let parsed = parse_if_it_fits(now, Signatures::NeedDefinitions, &scope);
        let program = self.follow_imports(parsed, Some(&scope));
        let imported = program.imported.unwrap_or_default();
        let mut diagnostics = program.parsed.diagnostics.iter().chain(&program.elsewhere);
        !diagnostics.any(Diagnostic::is_error)
            && imported.values == before.values
            && imported.types == before.types
    }

    /// The paths of the files that are loaded, oldest first.
    pub(crate) fn files(&self) -> impl Iterator<Item = &Path> {
        self.layers.iter().filter_map(|layer| Some(layer.file.as_ref()?.path.as_path()))
    }
}
