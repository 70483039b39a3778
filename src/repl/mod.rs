//! The REPL: read an entry, do what it says, and carry on whatever happened.
//!
//! Only `terminal` needs a terminal. The rest reaches the world through a [`Host`].

mod actions;
mod commands;
#[cfg(feature = "playground")]
pub mod embedded;
mod entries;
mod help;
#[cfg(feature = "cli")]
pub mod terminal;

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use entries::Entry;

use crate::interpreter::{Checkpoint, Interpreter, Options};
use crate::output::Output;
use crate::source::Source;

/// What the REPL needs from the place where it runs, besides somewhere to write.
pub trait Host: Output {
    /// What `:help` says of the keys.
    const KEYS: &'static str;

    /// Whether results go to a screen, where a huge result should be cut short.
    fn is_screen(self) -> bool;

    /// The folder that `~` stands for.
    fn home(self) -> Option<PathBuf>;

    /// Reads a file. If that means waiting, it gives up once `interrupt` is set.
    fn read_file(self, path: &Path, interrupt: &AtomicBool) -> io::Result<Source>;

    /// Gives a new text to the file that a source was read from.
    fn rewrite_file(self, _old: &Source, _new_text: &str) -> io::Result<()> {
        Err(io::Error::other("no file can be changed here"))
    }

    /// Does some work, and says how long it took.
    fn time<T>(self, work: impl FnOnce() -> T) -> (T, Duration);

    /// Does some work that a person is waiting for. They may stop it, which sets `interrupt`.
    fn keep_waiting<T>(self, interrupt: &AtomicBool, work: impl FnOnce() -> T) -> T;
}

/// What `:fix` has been offered for.
enum Offer {
    /// Running this entry, which is the latest one with its first fix made.
    Entry(Entry),
    /// Making the certain fixes in these files, which failed to load, and loading them again.
    Files(Vec<PathBuf>),
}

/// An interpreter and its settings.
pub struct Repl<H> {
    interpreter: Interpreter,
    host: H,
    /// The flag that Ctrl-C sets, which is shared with the interpreter.
    interrupt: Arc<AtomicBool>,
    /// Whether a person is typing, and so wants notes.
    is_interactive: bool,
    /// Whether `:set time` is on.
    shows_time: bool,
    /// Whether `:set full` is on.
    shows_all: bool,
    /// Files whose latest `:load` failed, for `:reload` to try again.
    failed_files: Vec<PathBuf>,
    /// The latest entry if it was a `let` with no `in`, and the scope from before it. If the next
    /// line starts with `in`, the `let` was not meant as a definition, and is undone.
    before_let: Option<(String, Checkpoint)>,
    /// What `:fix` would do.
    offer: Option<Offer>,
    /// While an entry is replayed, whether it succeeded the first time. It is not evaluated again.
    replayed_outcome: Option<bool>,
    has_failed: bool,
    has_quit: bool,
}

impl<H: Host> Repl<H> {
    /// A REPL in which nothing has been entered.
    pub fn new(options: Options, host: H, is_interactive: bool) -> Self {
        Repl {
            interrupt: options.interrupt.clone(),
            interpreter: Interpreter::with_options(options),
            host,
            is_interactive,
            shows_time: false,
            shows_all: false,
            failed_files: Vec::new(),
            before_let: None,
            offer: None,
            replayed_outcome: None,
            has_failed: false,
            has_quit: false,
        }
    }

    /// Performs each entry in some typed or pasted text, and stops early at Ctrl-C.
    /// The caller clears the `interrupt` flag afterwards.
    pub fn enter(&mut self, text: &str) {
        self.perform_all(entries::split_paste(text));
    }

    fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }

    fn perform_all(&mut self, entries: impl IntoIterator<Item = Entry>) {
        for entry in entries {
            if self.has_quit {
                return;
            } else if self.is_interrupted() {
                return self.host.note("(interrupted; the rest is not run)");
            }
            self.has_failed |= self.perform(entry).is_err();
        }
    }
}
