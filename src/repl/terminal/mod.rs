//! The REPL on standard input, which a person types at or a pipe feeds.

mod editor;
mod helper;
mod history;
mod host;
mod line_state;
mod pipe;
mod prompt;
mod tty;

use std::io::{self, BufReader, IsTerminal};
use std::path::PathBuf;

use pipe::Pipe;
use prompt::Prompt;

use super::Repl;
use crate::console::{self, Console};
use crate::interpreter::Options;
use crate::output::{Done, Output, Status};

/// Runs the REPL with some files loaded.
pub fn run(options: Options, console: Console, files: &[PathBuf]) -> Done {
    let is_interactive = io::stdin().is_terminal();
    if is_interactive {
        tty::catch_signals(options.interrupt.clone());
        console.note(&format!(
            "minhs {}: enter an expression or a definition. :help helps, Ctrl-D leaves.",
            env!("CARGO_PKG_VERSION")
        ));
    }
    let mut repl = Repl::new(options, console, is_interactive);
    for file in files {
        if repl.is_interrupted() {
            break;
        }
        repl.has_failed |= repl.load(std::slice::from_ref(file)).is_err();
    }
    if is_interactive {
        repl.converse();
    } else if let Err(error) = repl.read_pipe() {
        return Err(console.refuse(&format!("cannot read the input: {error}")));
    }
    if repl.has_failed && !is_interactive { Err(Status::Failure) } else { Ok(()) }
}

impl Repl<Console> {
    fn converse(&mut self) {
        let mut prompt = Prompt::new(self.host, self.interrupt.clone());
        while !self.has_quit
            && let Some(text) = prompt.read_entry(&self.interpreter)
        {
            self.enter(&text);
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
}
