//! The terminal's settings: changing them, and being able to put them back from any thread.

use std::fs::File;
use std::io::{self, Write, stdin};
use std::sync::{Mutex, MutexGuard, PoisonError};

use nix::sys::termios::{
    InputFlags, LocalFlags, SetArg, SpecialCharacterIndices, Termios, tcgetattr, tcsetattr,
};

/// How long a pause ends a paste that is under way. A terminal counts in tenths of a second.
pub const PAUSE_MS: u16 = 100;

const BRACKETED_PASTE_ON: &[u8] = b"\x1b[?2004h";
const BRACKETED_PASTE_OFF: &[u8] = b"\x1b[?2004l";

/// A terminal that has been made raw.
struct Changed {
    keyboard: File,
    screen: File,
    original: Termios,
}

static CHANGED: Mutex<Option<Changed>> = Mutex::new(None);

fn changed() -> MutexGuard<'static, Option<Changed>> {
    CHANGED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The same settings, except that every byte arrives at once, as it is and without an echo.
pub fn raw(settings: &Termios) -> Termios {
    let mut raw = settings.clone();
    raw.input_flags
        .remove(InputFlags::BRKINT | InputFlags::ICRNL | InputFlags::ISTRIP | InputFlags::IXON);
    raw.local_flags
        .remove(LocalFlags::ECHO | LocalFlags::ICANON | LocalFlags::IEXTEN | LocalFlags::ISIG);
    raw.control_chars[SpecialCharacterIndices::VMIN as usize] = 1;
    raw.control_chars[SpecialCharacterIndices::VTIME as usize] = 0;
    raw
}

/// Makes the terminal raw, until [`restore`].
pub fn make_raw(keyboard: &File, screen: &File) -> io::Result<()> {
    let mut changed = changed();
    let (keyboard, screen, original) =
        (keyboard.try_clone()?, screen.try_clone()?, tcgetattr(keyboard)?);
    tcsetattr(&keyboard, SetArg::TCSANOW, &raw(&original))?;
    *changed = Some(Changed { keyboard, screen, original });
    Ok(())
}

/// Puts back the settings from before [`make_raw`].
pub fn restore() {
    if let Some(Changed { keyboard, original, .. }) = &mut changed().take() {
        _ = tcsetattr(keyboard, SetArg::TCSANOW, original);
    }
}

/// Leaves the terminal as it was found while `action` runs, which may stop or end the process.
pub fn while_restored(action: impl FnOnce()) {
    let mut terminal = changed().take();
    if let Some(Changed { keyboard, screen, original }) = &mut terminal {
        _ = tcsetattr(keyboard, SetArg::TCSANOW, original);
        _ = screen.write_all(BRACKETED_PASTE_OFF);
    }
    action();
    if let Some(Changed { keyboard, screen, .. }) = &mut terminal {
        _ = make_raw(keyboard, screen);
        _ = screen.write_all(BRACKETED_PASTE_ON);
    }
}

/// Makes a read of standard input that finds nothing give up, at once or after a pause.
pub fn time_out(after_pause: bool) {
    if let Ok(mut settings) = tcgetattr(stdin()) {
        settings.control_chars[SpecialCharacterIndices::VMIN as usize] = 0;
        settings.control_chars[SpecialCharacterIndices::VTIME as usize] =
            (PAUSE_MS / 100) as u8 * u8::from(after_pause);
        _ = tcsetattr(stdin(), SetArg::TCSANOW, &settings);
    }
}
