//! The REPL: read an entry, do what it says, and carry on whatever happened.

mod actions;
mod commands;
mod entries;
pub mod terminal;

use std::path::PathBuf;
use std::sync::atomic::Ordering;

use entries::Entry;

use crate::console::Console;
use crate::interpreter::{Checkpoint, Interpreter, Options};

/// An interpreter and its settings.
pub struct Repl {
    interpreter: Interpreter,
    console: Console,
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
    has_failed: bool,
    has_quit: bool,
}

impl Repl {
    /// A REPL in which nothing has been entered.
    pub fn new(options: Options, console: Console, is_interactive: bool) -> Self {
        Repl {
            interpreter: Interpreter::with_options(options),
            console,
            is_interactive,
            shows_time: false,
            shows_all: false,
            failed_files: Vec::new(),
            before_let: None,
            has_failed: false,
            has_quit: false,
        }
    }

    fn perform_all(&mut self, entries: impl IntoIterator<Item = Entry>) {
        for entry in entries {
            if self.has_quit || self.interpreter.options().interrupt.load(Ordering::Relaxed) {
                return;
            }
            self.has_failed |= self.perform(entry).is_err();
        }
    }
}
