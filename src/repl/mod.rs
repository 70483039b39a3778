//! The REPL: read an entry, do what it says, and carry on whatever happened.
//!
//! Only `terminal` needs a terminal. The rest reaches the world through a [`Host`].

mod actions;
mod commands;
#[cfg(feature = "playground")]
pub mod embedded;
mod entries;
mod flags;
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

    /// Whether results go to a screen, which a huge one would flood.
    fn is_screen(self) -> bool;

    /// The folder that `~` stands for.
    fn home(self) -> Option<PathBuf>;

    /// Reads a file. If that means waiting, it gives up once `interrupt` is set.
    fn read_file(self, path: &Path, interrupt: &AtomicBool) -> io::Result<Source>;

    /// Does some work, and says how long it took.
    fn time<T>(self, work: impl FnOnce() -> T) -> (T, Duration);

    /// Does some work that a person is waiting for, and may stop by setting `interrupt`.
    fn keep_waiting<T>(self, interrupt: &AtomicBool, work: impl FnOnce() -> T) -> T;
}

/// An interpreter and its settings.
pub struct Repl<H> {
    interpreter: Interpreter,
    console: H,
    /// The interpreter's flag for Ctrl-C.
    interrupt: Arc<AtomicBool>,
    /// Whether a person is typing, and so wants notes.
    is_interactive: bool,
    /// `:set time`
    shows_time: bool,
    /// `:set full`
    shows_all: bool,
    /// Files whose latest `:load` failed, for `:reload` to try again.
    failed_files: Vec<PathBuf>,
    /// The latest entry if it was a `let`, and the names from before it, in case an `in` turns out to follow.
    before_let: Option<(String, Checkpoint)>,
    /// The latest entry with its first fix made, if it has one.
    fixed: Option<Entry>,
    /// While an entry is replayed: whether it succeeded. Nothing is then evaluated or shown.
    replayed_outcome: Option<bool>,
    has_failed: bool,
    has_quit: bool,
}

impl<H: Host> Repl<H> {
    /// A REPL in which nothing has been entered.
    pub fn new(options: Options, console: H, is_interactive: bool) -> Self {
        Repl {
            interrupt: options.interrupt.clone(),
            interpreter: Interpreter::with_options(options),
            console,
            is_interactive,
            shows_time: false,
            shows_all: false,
            failed_files: Vec::new(),
            before_let: None,
            fixed: None,
            replayed_outcome: None,
            has_failed: false,
            has_quit: false,
        }
    }

    /// Does all that some typed or pasted text says, until the interpreter's `interrupt` is set. The caller clears that.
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
                return self.console.note("(interrupted; the rest is not run)");
            }
            self.has_failed |= self.perform(entry).is_err();
        }
    }
}
