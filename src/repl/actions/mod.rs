//! What each entry and each command does.

mod code;
mod commands;
mod files;

use super::entries::Entry;
use super::{Host, Repl};
use crate::interpreter::Interpreter;
use crate::output::{Done, Status};

/// The most characters of a value or a type that a terminal is shown.
const ROOM: usize = 1000;
const CUT_SHORT: &str = "(cut short; `:set full` shows everything)";

/// How many bytes are printed between two looks for Ctrl-C.
const PIECE: usize = 4096;

impl<H: Host> Repl<H> {
    pub(super) fn perform(&mut self, entry: Entry) -> Done {
        match entry {
            Entry::Command(line) => self.command(&line),
            Entry::UnclosedBlock => {
                Err(self.console.refuse("this `:{` is unclosed: the input ends before its `:}`"))
            }
            Entry::Code(code) => self.code(code, false),
            Entry::Paste(code) => self.code(code, true),
        }
    }

    fn room(&self) -> Option<usize> {
        (self.console.is_screen() && !self.shows_all).then_some(ROOM)
    }

    /// Gives the interpreter work that may take long.
    fn wait_for<T>(&mut self, work: impl FnOnce(&mut Interpreter) -> T) -> T {
        if self.is_interactive {
            self.console.keep_waiting(&self.interrupt, || work(&mut self.interpreter))
        } else {
            work(&mut self.interpreter)
        }
    }

    /// Prints a result, however long, until Ctrl-C.
    fn print(&self, mut text: &str) -> Done {
        while !text.is_empty() {
            if self.is_interrupted() {
                self.console.note("\n(interrupted; the rest is not shown)");
                return Err(Status::Failure);
            }
            // Colours end with their lines, so that is the best place to stop.
            let most = text.floor_char_boundary(PIECE);
            let (piece, rest) = text.split_at(text[..most].rfind('\n').map_or(most, |end| end + 1));
            self.console.print(piece);
            text = rest;
        }
        Ok(())
    }

    /// Prints a line that has a type in it, and says so if that was cut short.
    fn announce(&self, line: &str) -> Done {
        self.print(&format!("{line}\n"))?;
        if line.len() > ROOM && line.contains('…') && self.room().is_some() {
            self.console.note(CUT_SHORT);
        }
        Ok(())
    }
}
