//! What each entry and each command does.

mod code;
mod commands;
mod files;

use super::entries::Entry;
use super::{Host, Repl};
use crate::interpreter::Interpreter;
use crate::output::{Done, Status};

/// The most characters of a value or a type that are shown on a screen.
const SCREEN_LIMIT: usize = 1000;
const CUT_SHORT: &str = "(cut short; `:set full` shows everything)";

/// How many bytes are printed between two checks for Ctrl-C.
const CHUNK_BYTES: usize = 4096;

impl<H: Host> Repl<H> {
    pub(super) fn perform(&mut self, entry: Entry) -> Done {
        match entry {
            Entry::Command(line) => self.command(&line),
            Entry::Code(code) => self.code(&code),
            Entry::Paste(code) => self.paste(&code),
            Entry::UnclosedBlock => {
                Err(self.host.refuse("this `:{` is unclosed: the input ends before its `:}`"))
            }
        }
    }

    /// The most characters of a value or a type to show, if there is a limit.
    fn length_limit(&self) -> Option<usize> {
        (self.host.is_screen() && !self.shows_all).then_some(SCREEN_LIMIT)
    }

    /// Writes a note that helps a person at the keyboard, but would only clutter piped output.
    fn hint(&self, text: &str) {
        if self.is_interactive {
            self.host.note(text);
        }
    }

    /// Gives the interpreter work that may take long.
    fn wait_for<T>(&mut self, work: impl FnOnce(&mut Interpreter) -> T) -> T {
        if self.is_interactive {
            self.host.keep_waiting(&self.interrupt, || work(&mut self.interpreter))
        } else {
            work(&mut self.interpreter)
        }
    }

    /// Prints a result a chunk at a time, so that Ctrl-C can stop a huge one.
    fn print(&self, mut text: &str) -> Done {
        while !text.is_empty() {
            if self.is_interrupted() {
                self.host.note("\n(interrupted; the rest is not shown)");
                return Err(Status::Failure);
            }
            // No colour runs past the end of a line, so a chunk ends with a line if it can.
            let most = text.floor_char_boundary(CHUNK_BYTES);
            let (chunk, rest) = text.split_at(text[..most].rfind('\n').map_or(most, |end| end + 1));
            self.host.print(chunk);
            text = rest;
        }
        Ok(())
    }

    /// Prints a line that has a type in it, and says so if the type was cut short.
    fn print_typing(&self, line: &str) -> Done {
        self.print(&format!("{line}\n"))?;
        if line.len() > SCREEN_LIMIT && line.contains('…') && self.length_limit().is_some() {
            self.host.note(CUT_SHORT);
        }
        Ok(())
    }
}
