//! A REPL with small limits.

use minhs::internal::Repl;
use minhs::{Options, Source};

use crate::ctrl_c;
use crate::screen::{FILE, Screen};

/// Bytes that an evaluation may use.
const MEMORY: usize = 4 << 20;

/// A REPL and its screen.
pub struct Session<'s> {
    repl: Repl<&'s Screen>,
    screen: &'s Screen,
}

impl Session<'_> {
    /// Does some work in a new session, in which [`FILE`] has this text but is not yet loaded.
    pub fn with_file(text: &str, work: impl FnOnce(&mut Session)) {
        let mut options = Options::default();
        options.max_memory = MEMORY;
        options.interrupt = ctrl_c::FLAG.clone();
        let screen = Screen { file: Source::new(FILE, text), printed: Default::default() };
        work(&mut Session { repl: Repl::new(options, &screen, true), screen: &screen });
    }

    /// Enters some text that must end by itself, and returns what it prints.
    pub fn enter(&mut self, text: &str) -> String {
        self.repl.enter(text);
        self.screen.printed.take()
    }

    /// Enters some text that may start an endless evaluation.
    pub fn run(&mut self, text: &str) {
        ctrl_c::if_slow(|| self.enter(text));
    }

    /// Gives a command, such as `derive --rules w`, a question of any number of lines.
    pub fn ask(&mut self, command: &str, question: &str) {
        // This line would end the question, and the lines after it would be evaluated.
        if question.lines().any(|line| line.trim() == ":}") {
            return;
        }
        let printed = self.enter(&format!(":{{\n:{command} {question}\n:}}"));
        assert!(!printed.contains('\x1b'), "an escape code in {printed:?}");

        // A flag in the question may choose another format, and Ctrl-C cuts the output short.
        let is_json = command.contains("--format json") && !question.contains("--");
        if is_json && !printed.is_empty() && !ctrl_c::is_pressed() {
            let parsed = serde_json::from_str::<serde::de::IgnoredAny>(&printed);
            assert!(parsed.is_ok(), "not JSON: {printed}");
        }
    }
}
