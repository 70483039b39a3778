//! The playground's REPL, which keeps the editor's program loaded.

use serde::{Deserialize, Serialize};

use super::screen::{PROGRAM, Screen, Written};
use crate::interpreter::Options;
use crate::output::Output;
use crate::repl::{Repl, embedded};

/// An entry that a REPL has been through. The page stops a REPL by ending its worker, and then
/// gives these to a new one.
#[derive(Deserialize, Serialize)]
pub struct Entry {
    program: String,
    text: String,
    succeeded: bool,
}

/// What came of entering some lines.
#[derive(Default, Serialize)]
pub struct Entered {
    output: Vec<Written>,
    /// There is none if the lines are unfinished.
    entry: Option<Entry>,
}

/// A REPL, and the program that it last tried to load.
pub struct Session {
    repl: Repl<&'static Screen>,
    screen: &'static Screen,
    has_loaded: bool,
}

impl Session {
    /// A session in which nothing has been entered.
    pub fn new(options: Options, screen: &'static Screen) -> Session {
        Session { repl: Repl::new(options, screen, true), screen, has_loaded: false }
    }

    /// Enters some lines, with a program loaded.
    pub fn enter(&mut self, program: &str, text: &str, max_depth: Option<usize>) -> Entered {
        if !embedded::is_ready(text) {
            return Entered::default();
        }
        self.load(program);
        self.repl.limit_depth(max_depth);
        let succeeded = self.repl.attempt(text);
        let entry = Entry { program: program.into(), text: text.into(), succeeded };
        Entered { output: self.screen.take(), entry: Some(entry) }
    }

    /// Goes silently through an entry of an earlier session.
    pub fn replay(&mut self, Entry { program, text, succeeded }: &Entry) {
        self.load(program);
        self.repl.replay(text, *succeeded);
        self.screen.take();
    }

    /// Loads the program if it has changed. Its diagnostics are beside the editor already.
    fn load(&mut self, program: &str) {
        if self.screen.program.replace(program.into()) == program {
            return;
        }
        let is_loaded = self.repl.load(&[PROGRAM.into()]).is_ok();
        self.screen.take();
        match (is_loaded, self.has_loaded) {
            (true, false) => {}
            (true, true) => self.screen.note("(the program has changed, and is loaded again)"),
            (false, false) => self.screen.note("(the program has an error, so it is not loaded)"),
            (false, true) => {
                self.screen.note("(the program has an error, so its earlier version stays loaded)")
            }
        }
        self.has_loaded |= is_loaded;
    }
}
