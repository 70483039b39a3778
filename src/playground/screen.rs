//! Where the playground's REPL writes, and the one file that it can read.

use std::cell::{Cell, RefCell};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use serde_json::{Value, json};

use super::{Clock, PROGRAM};
use crate::diagnostic::{Diagnostic, draw_all, printable};
use crate::output::{Output, Status};
use crate::render::{Format, Style};
use crate::repl::Host;
use crate::source::Source;

/// What has been written since it was last taken.
pub struct Screen {
    /// The text in the editor.
    pub program: RefCell<String>,
    /// How many characters fit across.
    pub width: Cell<usize>,
    written: RefCell<Vec<(&'static str, String)>>,
    clock: Clock,
}

impl Screen {
    /// An empty screen.
    pub fn new(clock: Clock) -> Screen {
        Screen {
            program: RefCell::default(),
            width: Cell::new(Style::PLAIN.width),
            written: RefCell::default(),
            clock,
        }
    }

    /// Takes what has been written. Colours are in the text, as a terminal's escape codes.
    pub fn take(&self) -> Value {
        self.written
            .take()
            .into_iter()
            .map(|(kind, text)| json!({"kind": kind, "text": text}))
            .collect()
    }

    fn write(&self, kind: &'static str, text: &str) {
        let mut written = self.written.borrow_mut();
        match written.last_mut() {
            Some((last, so_far)) if *last == kind => so_far.push_str(text),
            _ => written.extend((!text.is_empty()).then(|| (kind, text.into()))),
        }
    }
}

impl Output for &Screen {
    fn print(self, text: &str) {
        self.write("result", text);
    }

    fn note(self, text: &str) {
        self.write("note", &format!("{}\n", printable(text)));
    }

    fn refuse(self, message: &str) -> Status {
        self.write("refusal", &format!("error: {}\n", printable(message)));
        Status::Usage
    }

    fn draw(self, diagnostics: &[Diagnostic]) {
        self.write("diagnostics", &draw_all(diagnostics, true, Some(self.width.get())));
    }

    fn style(self, format: Format, all: bool) -> Style {
        Style { format, all, width: self.width.get(), color: true, ..Style::PLAIN }
    }
}

impl Host for &Screen {
    const KEYS: &'static str = "Shift-Enter, or `:{` and `:}`, make a block of several definitions.\n\
                        Tab completes a name. Esc stops an evaluation, and Ctrl-C drops the line too.";

    fn is_screen(self) -> bool {
        true
    }

    fn home(self) -> Option<PathBuf> {
        None
    }

    fn read_file(self, path: &Path, _: &AtomicBool) -> io::Result<Source> {
        if path != Path::new(PROGRAM) {
            return Err(io::Error::other(format!(
                "the only file here is {PROGRAM}, which is the text in the editor"
            )));
        }
        Ok(Source::new(PROGRAM, self.program.borrow().as_str()))
    }

    fn time<T>(self, work: impl FnOnce() -> T) -> (T, Duration) {
        let started = (self.clock)();
        (work(), (self.clock)().saturating_sub(started))
    }

    fn keep_waiting<T>(self, _: &AtomicBool, work: impl FnOnce() -> T) -> T {
        work()
    }
}
