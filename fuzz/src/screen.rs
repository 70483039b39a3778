//! A host for the REPL that keeps everything in memory, and checks what is written to it.

use std::cell::RefCell;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use minhs::internal::{Format, Host, Output, Status, Style, draw_all};
use minhs::{Diagnostic, Source};

/// The name of the only file that the REPL can read.
pub const FILE: &str = "main.mhs";

const WIDTH: usize = 80;

/// Where the REPL writes, and the one file that it can read.
pub struct Screen {
    /// The contents of [`FILE`].
    pub file: Source,
    /// The results that have been printed. Notes and diagnostics are not kept.
    pub printed: RefCell<String>,
}

/// Fails unless each diagnostic points into its text, and can be drawn with no escape code. Colour
/// is off, so an escape code could only be the user's, and a terminal would obey it.
pub fn check_diagnostics(diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        let range = diagnostic.range();
        assert!(diagnostic.source().text().get(range.clone()).is_some(), "no text at {range:?}");
    }
    let drawn = draw_all(diagnostics, false, Some(WIDTH));
    assert!(!drawn.contains('\x1b'), "an escape code in {drawn:?}");
}

impl Output for &Screen {
    fn print(self, text: &str) {
        self.printed.borrow_mut().push_str(text);
    }

    fn note(self, _: &str) {}

    fn refuse(self, _: &str) -> Status {
        Status::Usage
    }

    fn draw(self, diagnostics: &[Diagnostic]) {
        check_diagnostics(diagnostics);
    }

    fn style(self, format: Format, all: bool) -> Style {
        Style { format, all, width: WIDTH, ..Style::PLAIN }
    }
}

impl Host for &Screen {
    const KEYS: &'static str = "";

    fn is_screen(self) -> bool {
        true
    }

    fn home(self) -> Option<PathBuf> {
        None
    }

    fn read_file(self, path: &Path, _: &AtomicBool) -> io::Result<Source> {
        if path == FILE { Ok(self.file.clone()) } else { Err(io::ErrorKind::NotFound.into()) }
    }

    fn time<T>(self, work: impl FnOnce() -> T) -> (T, Duration) {
        (work(), Duration::ZERO)
    }

    fn keep_waiting<T>(self, _: &AtomicBool, work: impl FnOnce() -> T) -> T {
        work()
    }
}
