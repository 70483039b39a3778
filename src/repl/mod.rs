//! The REPL: read an entry, do what it says, and carry on whatever happened.

mod actions;
mod commands;
mod editor;
mod entries;
mod helper;
mod history;
mod pipe;
mod reading;
mod terminal;
mod tty;

use std::io::{self, BufReader, IsTerminal};
use std::path::PathBuf;
use std::sync::atomic::Ordering;

use entries::Entry;
use pipe::Pipe;
use terminal::Terminal;

use crate::console::{self, Console, Status};
use crate::interpreter::{Checkpoint, Interpreter, Options};

/// An interpreter and its settings.
struct Repl {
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

/// Runs the REPL with some files loaded.
pub fn run(options: Options, console: Console, files: &[PathBuf]) -> Status {
    let (is_interactive, interrupt) = (io::stdin().is_terminal(), options.interrupt.clone());
    if is_interactive {
        tty::catch_signals(interrupt);
        console.note(&format!(
            "minhs {}: enter an expression or a definition. :help helps, Ctrl-D leaves.",
            env!("CARGO_PKG_VERSION")
        ));
    }
    let interpreter = Interpreter::with_options(options);
    let mut repl = Repl {
        interpreter,
        console,
        is_interactive,
        shows_time: false,
        shows_all: false,
        failed_files: Vec::new(),
        before_let: None,
        has_failed: false,
        has_quit: false,
    };
    for file in files {
        repl.has_failed |= repl.load(std::slice::from_ref(file)).is_err();
    }
    if is_interactive {
        repl.converse();
    } else if let Err(error) = repl.read_pipe() {
        return console.refuse(&format!("cannot read the input: {error}"));
    }
    if repl.has_failed && !is_interactive { Status::Failure } else { Status::Success }
}

impl Repl {
    fn converse(&mut self) {
        let mut terminal = Terminal::new(self.console, self.interpreter.options().interrupt.clone());
        while !self.has_quit
            && let Some(text) = terminal.read_entry(&self.interpreter)
        {
            self.interpreter.options().interrupt.store(false, Ordering::Relaxed);
            self.perform_all(entries::split_paste(&text));
        }
    }

    fn read_pipe(&mut self) -> io::Result<()> {
        let mut pipe = Pipe::new(BufReader::new(console::stdin()?));
        while !self.has_quit
            && let Some(entries) = pipe.read()?
        {
            self.perform_all(entries);
        }
        Ok(())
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
