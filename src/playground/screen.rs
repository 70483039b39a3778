//! Where the playground's REPL writes, and the one file that it can read.

use std::cell::{Cell, RefCell};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use serde::Serialize;

use crate::diagnostic::{Diagnostic, draw_all, printable};
use crate::output::{Output, Status};
use crate::render::{Format, Style};
use crate::repl::Host;
use crate::source::Source;

/// What the text in the editor is called.
pub const PROGRAM: &str = "main.mhs";

/// The time since some moment. WebAssembly has no clock of its own.
pub type Clock = fn() -> Duration;

/// Something that minhs would write to a terminal, with its colours as escape codes.
#[derive(Serialize)]
pub struct Written {
    kind: Kind,
    text: String,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Result,
    Note,
    Refusal,
    Diagnostics,
}

/// Collects what is written, until the answer to a request takes it.
pub struct Screen {
    /// The text in the editor.
    pub program: RefCell<String>,
    /// How many characters fit across.
    pub width: Cell<usize>,
    written: RefCell<Vec<Written>>,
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

    /// Takes what has been written since the last time.
    pub fn take(&self) -> Vec<Written> {
        self.written.take()
    }

    fn write(&self, kind: Kind, text: &str) {
        let mut written = self.written.borrow_mut();
        match written.last_mut() {
            Some(last) if last.kind == kind => last.text.push_str(text),
            _ if text.is_empty() => {}
            _ => written.push(Written { kind, text: text.into() }),
        }
    }
}

impl Output for &Screen {
    fn print(self, text: &str) {
        self.write(Kind::Result, text);
    }

    fn note(self, text: &str) {
        self.write(Kind::Note, &format!("{}\n", printable(text)));
    }

    fn refuse(self, message: &str) -> Status {
        self.write(Kind::Refusal, &format!("error: {}\n", printable(message)));
        Status::Usage
    }

    fn draw(self, diagnostics: &[Diagnostic]) {
        self.write(Kind::Diagnostics, &draw_all(diagnostics, true, Some(self.width.get())));
    }

    fn style(self, format: Format, all: bool) -> Style {
        Style { format, all, width: self.width.get(), color: true, ..Style::PLAIN }
    }
}

impl Host for &Screen {
    const KEYS: &'static str = "\
        Shift-Enter, or `:{` and `:}`, make a block of several definitions.\n\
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
