//! Loading and reloading files.

use std::path::{Path, PathBuf};

use crate::diagnostic::words::count;
use crate::output::Done;
use crate::repl::{Host, Repl};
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

        let loaded = self.wait_for(|interpreter| interpreter.load_files(&files));
        match self.host.report_with_warnings(loaded) {
            Ok(counts) => {
                for ((path, _), definitions) in files.iter().zip(counts) {
                    let definitions = count(definitions, "definition");
                    self.host.note(&format!("Loaded {}: {definitions}.", path.display()));
                }
                Ok(())
            }
            Err(status) => {
                for (path, _) in files {
                    if self.loaded_as(&path).is_none() {
                        self.failed_files.push(path);
                    }
                }
                if self.is_interrupted() {
                    self.host.note("(nothing has changed)");
                } else {
                    self.hint("(nothing has changed; mend the file, then `:reload`)");
                }
                Err(status)
            }
        }
    }

    /// The path under which a file is loaded already, if it is: `./a.mhs` may be `a.mhs`.
    fn loaded_as(&self, path: &Path) -> Option<&Path> {
        let real = path.canonicalize().ok();
        let is_same =
            |known: &&Path| *known == path || (real.is_some() && known.canonicalize().ok() == real);
        self.interpreter.files().map(|(known, _)| known).find(is_same)
    }

    /// Loads again the first file that has changed and all those after it, and then retries each
    /// file that failed to load. A file that cannot be read keeps its old definitions.
    pub(super) fn reload(&mut self) -> Done {
        let mut outcome = Ok(());
        let mut stale = Vec::new();
        for (path, old) in self.interpreter.files() {
            match self.read(path) {
                Ok(new) if stale.is_empty() && new.text() == old.text() => {}
                Ok(_) => stale.push(path.to_path_buf()),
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
