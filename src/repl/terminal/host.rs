//! The console as the REPL's host.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::tty;
use crate::console::{Console, is_dumb};
use crate::repl::Host;
use crate::saving;
use crate::source::Source;

/// Work that takes longer than this says that it is running.
const PATIENCE: Duration = Duration::from_secs(1);

impl Host for Console {
    // A Windows terminal keeps Alt-Enter for itself.
    const KEYS: &'static str = if cfg!(windows) {
        "`:{` and `:}` make a block of several definitions. Put a paste between them too.\n\
         Tab completes. Ctrl-C drops the line, or stops an evaluation."
    } else {
        "Alt-Enter, or `:{` and `:}`, make a block of several definitions.\n\
         Tab completes. Ctrl-C drops the line, or stops an evaluation."
    };

    fn is_screen(self) -> bool {
        io::stdout().is_terminal()
    }

    fn home(self) -> Option<PathBuf> {
        dirs::home_dir()
    }

    fn read_file(self, path: &Path, interrupt: &AtomicBool) -> io::Result<Source> {
        tty::read_file(path, interrupt)
    }

    fn rewrite_file(self, old: &Source, new_text: &str) -> io::Result<()> {
        saving::rewrite(old, new_text)
    }

    fn time<T>(self, work: impl FnOnce() -> T) -> (T, Duration) {
        let started = Instant::now();
        (work(), started.elapsed())
    }

    fn keep_waiting<T>(self, interrupt: &AtomicBool, work: impl FnOnce() -> T) -> T {
        if !io::stderr().is_terminal() {
            return work();
        }
        let (finished, wait) = mpsc::channel::<()>();
        let notice = thread::Builder::new().spawn(move || {
            let is_slow = wait.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout);
            if is_slow {
                self.write_to_stderr("running… (Ctrl-C stops it) ");
            }
            is_slow
        });
        let result = work();
        drop(finished);

        // The notice is erased, and so is the `^C` that the terminal echoes.
        let has_notice = notice.is_ok_and(|notice| notice.join().unwrap_or(false));
        if has_notice || interrupt.load(Ordering::Relaxed) {
            self.write_to_stderr(if is_dumb() { "\n" } else { "\r\x1b[K" });
        }
        result
    }
}
