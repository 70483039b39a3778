//! What each entry and each command does.

mod code;
mod commands;
mod files;

use std::io::{self, IsTerminal};

use super::Repl;
use super::entries::Entry;
use crate::console::Done;

/// The most characters of a value or a type that a terminal is shown.
const ROOM: usize = 1000;
const CUT_SHORT: &str = "(cut short; `:set full` shows everything)";

impl Repl {
    pub(super) fn perform(&mut self, entry: Entry) -> Done {
        match entry {
            Entry::Command(line) => self.command(&line),
            Entry::UnclosedBlock => Err(self.console.refuse("this `:{` is unclosed: the input ends before its `:}`")),
            Entry::Code(code) => self.code(code, false),
            Entry::Paste(code) => self.code(code, true),
        }
    }

    fn room(&self) -> Option<usize> {
        (io::stdout().is_terminal() && !self.shows_all).then_some(ROOM)
    }

    /// Prints a line that has a type in it, and says so if that was cut short.
    fn announce(&self, line: &str) {
        self.console.line(line);
        if self.room().is_some() && line.len() > ROOM && line.contains('…') {
            self.console.note(CUT_SHORT);
        }
    }
}
