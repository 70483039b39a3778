//! The playground's REPL, which keeps the editor's program loaded.

use serde_json::{Value, json};

use super::PROGRAM;
use super::screen::Screen;
use crate::interpreter::Options;
use crate::output::Output;
use crate::repl::{Repl, embedded};

/// A REPL, and the program that it last tried to load.
pub struct Session {
    repl: Repl<&'static Screen>,
    screen: &'static Screen,
    has_loaded: bool,
}

impl Session {
    /// One in which nothing has been entered.
    pub fn new(options: Options, screen: &'static Screen) -> Session {
        Session { repl: Repl::new(options, screen, true), screen, has_loaded: false }
    }

    /// What some lines print, and the entry to replay. There is none if they are unfinished.
    pub fn enter(&mut self, program: &str, text: &str, max_depth: Option<usize>) -> Value {
        if !embedded::is_ready(text) {
            return json!({"output": [], "entry": null});
        }
        self.load(program);
        self.repl.limit_depth(max_depth);
        let succeeded = self.repl.attempt(text);
        json!({"output": self.screen.take(), "entry": {"program": program, "text": text, "succeeded": succeeded}})
    }

    /// Goes silently through an entry of an earlier session.
    pub fn replay(&mut self, program: &str, text: &str, succeeded: bool) {
        self.load(program);
        self.repl.replay(text, succeeded);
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
