//! Finding, loading and reloading files.

use std::path::{Path, PathBuf};

use crate::diagnostic::words::count;
use crate::output::Done;
use crate::repl::{Host, Repl};
use crate::source::Source;

/// A path as it was typed: perhaps in quotes, with `\ ` for a space, or starting with `~/`, and perhaps
/// without its `.mhs` or `.hs`.
pub fn path_of(argument: &str, home: Option<PathBuf>) -> PathBuf {
    let unquoted =
        ['"', '\''].into_iter().find_map(|quote| argument.strip_prefix(quote)?.strip_suffix(quote));
    let text = unquoted.map_or_else(|| argument.replace("\\ ", " "), String::from);
    let path = text
        .strip_prefix("~/")
        .zip(home)
        .map_or_else(|| PathBuf::from(&text), |(rest, home)| home.join(rest));
    let with = ["mhs", "hs"].map(|extension| path.with_extension(extension));
    with.into_iter()
        .find(|with| {
            (!path.exists() || path.is_dir()) && path.extension().is_none() && with.is_file()
        })
        .unwrap_or(path)
}

impl<H: Host> Repl<H> {
    /// Reads a file, or says why not.
    pub(super) fn read(&self, path: &Path) -> Done<Source> {
        let read = || self.console.read_file(path, &self.interrupt);
        let source = if self.is_interactive {
            self.console.keep_waiting(&self.interrupt, read)
        } else {
            read()
        };
        source.map_err(|error| {
            self.console.refuse(&format!("cannot read {}: {error}", path.display()))
        })
    }

    /// Loads files, all or none.
    pub fn load(&mut self, paths: &[PathBuf]) -> Done {
        let read = |path: &PathBuf| {
            // The same file may be named in two ways.
            let known = self.interpreter.files().map(|(known, _)| known).find(|known| {
                known
                    .canonicalize()
                    .is_ok_and(|known| path.canonicalize().is_ok_and(|path| path == known))
            });
            let path = known.unwrap_or(path);
            Ok((path.to_path_buf(), self.read(path)?))
        };
        let files: Vec<_> = paths.iter().map(read).collect::<Done<_>>()?;
        self.failed_files.retain(|failed| !paths.contains(failed));
        let loaded = self.wait_for(|interpreter| interpreter.load_files(&files));
        let counts = self.console.unwrap_warned(loaded).inspect_err(|_| {
            let new = files
                .iter()
                .map(|(path, _)| path)
                .filter(|path| self.interpreter.files().all(|(known, _)| known != *path));
            self.failed_files.extend(new.cloned());
            if self.is_interrupted() {
                self.console.note("(nothing has changed)");
            } else if self.is_interactive {
                self.console.note("(nothing has changed; mend the file, then `:reload`)");
            }
        })?;
        for ((path, _), definitions) in files.iter().zip(counts) {
            self.console.note(&format!(
                "Loaded {}: {}.",
                path.display(),
                count(definitions, "definition")
            ));
        }
        Ok(())
    }

    /// Reads again the first file that has changed and all after it. A file that cannot be read keeps
    /// its definitions, and neither it nor one that never loaded holds back the others.
    pub(super) fn reload(&mut self) -> Done {
        let (mut changed, mut outcome) = (Vec::new(), Ok(()));
        for (path, old) in self.interpreter.files() {
            match self.read(path) {
                Ok(new) if changed.is_empty() && new.text() == old.text() => {}
                Ok(_) => changed.push(path.to_path_buf()),
                Err(status) if self.is_interrupted() => return Err(status),
                Err(status) => outcome = Err(status),
            }
        }
        let failed: Vec<_> = self
            .failed_files
            .iter()
            .filter(|path| path.exists())
            .map(|path| vec![path.clone()])
            .collect();
        if changed.is_empty() && failed.is_empty() && outcome.is_ok() {
            self.console.note(if self.interpreter.files().next().is_some() {
                "No file has changed."
            } else {
                "No file is loaded; `:load FILE` adds one."
            });
        }
        for paths in std::iter::once(changed).chain(failed) {
            outcome = outcome.and(self.load(&paths));
            if self.is_interrupted() {
                break;
            }
        }
        self.interpreter.notes_on_files().iter().for_each(|note| self.console.note(note));
        outcome
    }
}
