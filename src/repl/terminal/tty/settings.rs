//! The terminal's settings: changing them, and being able to put them back from any thread.

use std::fs::File;
use std::io::{self, Write, stdin};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use nix::sys::termios::SpecialCharacterIndices::{VMIN, VTIME};
use nix::sys::termios::{InputFlags, LocalFlags, SetArg, Termios, tcgetattr, tcsetattr};
use nix::unistd::{getpgrp, tcgetpgrp};

const BRACKETED_PASTE_ON: &str = "\x1b[?2004h";
const BRACKETED_PASTE_OFF: &str = "\x1b[?2004l";

/// The settings that the terminal had before, for as long as it is in raw mode.
static ORIGINAL: Mutex<Option<Termios>> = Mutex::new(None);

fn original() -> MutexGuard<'static, Option<Termios>> {
    ORIGINAL.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps the terminal in raw mode until it is dropped: each byte arrives at once, with no echo.
///
/// rustyline does this only while it reads one line. Between two lines of a paste, the terminal
/// would echo what has yet to be read.
pub struct RawMode;

impl RawMode {
    /// Changes the terminal's settings.
    pub fn enter() -> io::Result<RawMode> {
        let mut original = original();
        let settings = tcgetattr(stdin())?;
        tcsetattr(stdin(), SetArg::TCSANOW, &raw(&settings))?;
        *original = Some(settings);
        Ok(RawMode)
    }
}

impl Drop for RawMode {
    fn drop(&mut self) {
        if let Some(settings) = original().take() {
            _ = tcsetattr(stdin(), SetArg::TCSANOW, &settings);
        }
    }
}

fn raw(settings: &Termios) -> Termios {
    let mut raw = settings.clone();
    raw.input_flags
        .remove(InputFlags::BRKINT | InputFlags::ICRNL | InputFlags::ISTRIP | InputFlags::IXON);
    raw.local_flags
        .remove(LocalFlags::ECHO | LocalFlags::ICANON | LocalFlags::IEXTEN | LocalFlags::ISIG);
    raw.control_chars[VMIN as usize] = 1;
    raw.control_chars[VTIME as usize] = 0;
    raw
}

/// Leaves the terminal as it was found while `action` runs, which may stop or end the process.
pub fn while_restored(action: impl FnOnce()) {
    let Some(settings) = original().take() else { return action() };
    if is_in_foreground() {
        _ = tcsetattr(stdin(), SetArg::TCSANOW, &settings);
        write_to_screen(BRACKETED_PASTE_OFF);
    }
    action();
    *original() = Some(settings);
    renew_raw_mode();
}

/// Sets raw mode again if it should be on. A shell undoes it when the process is stopped.
pub fn renew_raw_mode() {
    if let Some(settings) = &*original()
        && is_in_foreground()
    {
        _ = tcsetattr(stdin(), SetArg::TCSANOW, &raw(settings));
        write_to_screen(BRACKETED_PASTE_ON);
    }
}

/// Whether the terminal is this process's to change. A background job that tries is stopped.
fn is_in_foreground() -> bool {
    tcgetpgrp(stdin()).ok().is_none_or(|group| group == getpgrp())
}

/// Makes a read of standard input return nothing if no byte comes in time.
pub fn time_out_reads(patience: Duration) {
    if let Ok(mut settings) = tcgetattr(stdin()) {
        let tenths_of_a_second = patience.as_millis() / 100;
        settings.control_chars[VMIN as usize] = 0;
        settings.control_chars[VTIME as usize] = tenths_of_a_second as u8;
        _ = tcsetattr(stdin(), SetArg::TCSANOW, &settings);
    }
}

/// Writes to the terminal where the prompt is, even if standard output goes elsewhere.
pub fn write_to_screen(text: &str) {
    if nix::unistd::write(stdin(), text.as_bytes()).is_err()
        && let Ok(mut screen) = File::options().write(true).open("/dev/tty")
    {
        _ = screen.write_all(text.as_bytes());
    }
}
