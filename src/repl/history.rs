//! History on disk. Each entry is appended before it runs, so neither a crash nor a second REPL loses any.

use std::path::PathBuf;

use rustyline::history::History as _;

use super::editor::Editor;
use crate::console::Console;

/// The history file, for as long as it can be written.
pub struct History {
    path: Option<PathBuf>,
    console: Console,
}

impl History {
    /// Finds the file, and gives its entries to the editor.
    pub fn open(console: Console, editor: Option<&mut Editor>) -> History {
        let default = || Some(dirs::data_dir()?.join("minhs").join("history"));
        let path = std::env::var_os("MINHS_HISTORY")
            .map(PathBuf::from)
            .or_else(default)
            .filter(|path| !path.as_os_str().is_empty());
        if let (Some(path), Some(editor)) = (&path, editor) {
            // There is none before the first entry. One that cannot be read is reported when it cannot be added to.
            _ = editor.history().load(path);
        }
        History { path, console }
    }

    /// Remembers an entry. If the file cannot be written, says so once and keeps entries in memory only.
    pub fn add(&mut self, entry: &str, editor: Option<&mut Editor>) {
        let Some(history) = editor.map(Editor::history) else { return };
        let (Ok(true), Some(path)) = (history.add(entry), &self.path) else { return };
        path.parent().into_iter().for_each(|folder| _ = std::fs::create_dir_all(folder));
        if let Err(error) = history.append(path) {
            self.console.note(&format!("(history is not being saved: cannot write {}: {error})", path.display()));
            self.path = None;
        }
    }
}
