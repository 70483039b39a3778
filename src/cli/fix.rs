//! `minhs fix`: making the certain fixes in some files.

use std::path::PathBuf;

use rustc_hash::FxHashSet;
use similar::TextDiff;

use super::commands::{Cli, for_each_file};
use crate::diagnostic::printable;
use crate::editor::Fixing;
use crate::output::{Done, Output};
use crate::saving;
use crate::source::Source;

/// A file as it was read, and with the fixes made so far.
struct File {
    old: Source,
    new: Fixing,
}

impl Cli {
    /// Fixes some files, says what it changed, and then reports on them as `check` would.
    pub fn fix(&mut self, paths: &[PathBuf], is_dry_run: bool) -> Done {
        let mut files = Vec::new();
        let mut seen = FxHashSet::default();
        let read = for_each_file(paths, |path| {
            let old = self.console.read(path)?;
            if seen.insert(path.canonicalize().unwrap_or(path.into())) {
                files.push(File { new: Fixing::new(old.clone()), old });
            }
            Ok(())
        });

        self.fix_in_memory(&mut files);
        if !is_dry_run {
            self.interpreter.options().open_files.clear();
        }
        let written = for_each_file(&files, |file| match is_dry_run {
            true => self.show_diff(file),
            false => self.save(file),
        });

        let checked = for_each_file(&files, |File { old, new }| {
            // The file itself is checked, since it is still the old one if saving failed.
            let source = match old.path() {
                Some(path) if path.is_file() && !is_dry_run => self.console.read(path)?,
                _ => new.source.clone(),
            };
            let report = self.interpreter.check(&source);
            self.draw_once(&report)
        });
        [read, written, checked].into_iter().filter_map(Result::err).max().map_or(Ok(()), Err)
    }

    /// Fixes each file, with the others' new texts standing in for them where they are imported.
    /// An error in a module hides those of its importers, so there may be more than one pass.
    fn fix_in_memory(&mut self, files: &mut [File]) {
        for _ in 0..files.len() {
            let mut has_fixed = false;
            for index in 0..files.len() {
                if files[index].new.run(|source| self.interpreter.check(source)) {
                    has_fixed = true;
                    let texts = files.iter().map(|file| file.new.source.clone());
                    self.interpreter.options().open_files = texts.collect();
                }
            }
            if !has_fixed {
                break;
            }
        }
    }

    /// Saves a file and lists its changes. A program from standard input is printed instead.
    fn save(&self, File { old, new }: &File) -> Done {
        let changes = new.changes();
        if old.path().is_none() {
            self.console.print_file(new.source.text());
            self.note_changes(old, &changes);
        } else if changes.is_empty() {
            self.note_changes(old, &changes);
        } else {
            saving::rewrite(old, new.source.text()).map_err(|error| {
                self.console.refuse(&format!("cannot change {}: {error}", old.name()))
            })?;
            self.console.line(&printable(&changes.join("\n")));
        }
        Ok(())
    }

    fn show_diff(&self, File { old, new }: &File) -> Done {
        self.note_changes(old, &new.changes());
        let lines = TextDiff::from_lines(old.text(), new.source.text());
        self.console.print_file(&lines.unified_diff().header(old.name(), old.name()).to_string());
        Ok(())
    }

    fn note_changes(&self, source: &Source, changes: &[String]) {
        if changes.is_empty() {
            self.console.note(&format!("{}: no certain fix to make", source.name()));
        } else {
            self.console.note(&changes.join("\n"));
        }
    }
}
