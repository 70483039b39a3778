//! Loading, reloading and fixing files.

use std::path::{Path, PathBuf};

use crate::diagnostic::printable;
use crate::diagnostic::words::count;
use crate::editor::{Fixing, certain_fix};
use crate::interpreter::Error;
use crate::output::{Done, Status};
use crate::repl::{Host, Offer, Repl};
use crate::source::Source;

impl<H: Host> Repl<H> {
    /// Reads a file, or reports why it cannot.
    pub(super) fn read(&self, path: &Path) -> Done<Source> {
        let read = || self.host.read_file(path, &self.interrupt);
        let source = if self.is_interactive {
            self.host.keep_waiting(&self.interrupt, read)
        } else {
            read()
        };
        source
            .map_err(|error| self.host.refuse(&format!("cannot read {}: {error}", path.display())))
    }

    /// Loads some files. If any has an error, none is loaded.
    pub fn load(&mut self, paths: &[PathBuf]) -> Done {
        let mut files = Vec::new();
        for path in paths {
            let path = self.loaded_as(path).unwrap_or(path);
            files.push((path.to_path_buf(), self.read(path)?));
        }
        self.failed_files.retain(|failed| !paths.contains(failed));

        match self.wait_for(|interpreter| interpreter.load_files(&files)) {
            Ok((counts, warnings)) => {
                self.host.draw(&warnings);
                for ((path, _), definitions) in files.iter().zip(counts) {
                    let definitions = count(definitions, "definition");
                    self.host.note(&format!("Loaded {}: {definitions}.", path.display()));
                }
                Ok(())
            }
            Err(error) => {
                self.report_failed_load(files.into_iter().map(|(path, _)| path).collect(), &error);
                Err(Status::Failure)
            }
        }
    }

    /// Draws the errors of a load, and gets ready for the `:reload` or the `:fix` that may follow.
    fn report_failed_load(&mut self, paths: Vec<PathBuf>, error: &Error) {
        self.host.draw(error.diagnostics());
        for path in &paths {
            if self.loaded_as(path).is_none() {
                self.failed_files.push(path.clone());
            }
        }

        // As with `minhs fix`, a file that is only imported is not changed.
        let is_named = |source: &Source| paths.iter().any(|path| source.path() == Some(path));
        let mut own = error.diagnostics().iter().filter(|it| is_named(&it.source));
        if self.is_interrupted() {
            self.host.note("(nothing has changed)");
        } else if let Some(fixable) = own.find(|it| certain_fix(it).is_some()) {
            self.hint(&format!(
                "(nothing has changed; `:fix` saves the certain fixes in {}, and loads it again)",
                fixable.source.name()
            ));
            self.offer = Some(Offer::Files(paths));
        } else {
            self.hint("(nothing has changed; mend the file, then `:reload`)");
        }
    }

    /// Makes the certain fixes in some files, saves them, and loads them.
    pub(super) fn fix_files(&mut self, paths: &[PathBuf]) -> Done {
        for path in paths {
            let old = self.read(path)?;
            let mut new = Fixing::new(old.clone());
            let has_fixed =
                self.wait_for(|interpreter| new.run(|source| interpreter.check_file(source)));
            if self.is_interrupted() {
                self.host.note(&format!("(interrupted; {} is as it was)", old.name()));
                return Err(Status::Failure);
            }
            if has_fixed {
                self.host.rewrite_file(&old, new.source.text()).map_err(|error| {
                    self.host.refuse(&format!("cannot change {}: {error}", old.name()))
                })?;
                self.host.line(&printable(&new.changes().join("\n")));
            }
        }
        self.load(paths)
    }

    /// The path under which a file is loaded already, if it is: `./a.mhs` may be `a.mhs`.
    fn loaded_as(&self, path: &Path) -> Option<&Path> {
        let real = path.canonicalize().ok();
        let is_same =
            |known: &&Path| *known == path || (real.is_some() && known.canonicalize().ok() == real);
        self.interpreter.files().find(is_same)
    }

    /// Loads again the first file that has changed, or whose imports have, and all those after it.
    /// Then it retries each file that failed. A file that cannot be read keeps its definitions.
    pub(super) fn reload(&mut self) -> Done {
        let mut outcome = Ok(());
        let mut stale = Vec::new();
        for path in self.interpreter.files().map(PathBuf::from).collect::<Vec<_>>() {
            match self.read(&path) {
                Ok(new)
                    if stale.is_empty() && self.wait_for(|it| it.is_up_to_date(&path, &new)) => {}
                Ok(_) => stale.push(path),
                Err(status) if self.is_interrupted() => return Err(status),
                Err(status) => outcome = Err(status),
            }
        }
        let failed: Vec<PathBuf> =
            self.failed_files.iter().filter(|path| path.exists()).cloned().collect();

        if stale.is_empty() && failed.is_empty() && outcome.is_ok() {
            self.host.note(if self.interpreter.files().next().is_some() {
                "No file has changed."
            } else {
                "No file is loaded; `:load FILE` adds one."
            });
        }
        // Each failed file is loaded alone, so that it cannot hold back the others.
        for paths in std::iter::once(&stale[..]).chain(failed.chunks(1)) {
            outcome = outcome.and(self.load(paths));
            if self.is_interrupted() {
                break;
            }
        }
        for note in self.interpreter.notes_on_files() {
            self.host.note(&note);
        }
        outcome
    }
}

/// The file that a typed path means.
///
/// The path may be in quotes, have `\ ` for a space, start with `~/`, or lack its `.mhs` or `.hs`.
pub fn typed_path(argument: &str, home: Option<PathBuf>) -> PathBuf {
    let inside = |quote| argument.strip_prefix(quote)?.strip_suffix(quote);
    let text = match inside('"').or(inside('\'')) {
        Some(unquoted) => unquoted.to_string(),
        None => argument.replace("\\ ", " "),
    };
    let path = match (text.strip_prefix("~/"), home) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => PathBuf::from(text),
    };

    if path.extension().is_some() || (path.exists() && !path.is_dir()) {
        return path;
    }
    let completed = ["mhs", "hs"].map(|extension| path.with_extension(extension));
    completed.into_iter().find(|it| it.is_file()).unwrap_or(path)
}
