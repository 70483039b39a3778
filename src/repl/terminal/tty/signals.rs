//! Signals.
//!
//! A signal handler may do very little safely. So every thread blocks the signals, and one thread
//! waits for them and acts on them with ordinary code.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use nix::sys::signal::Signal::{
    SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH, SIGXFSZ,
};
use nix::sys::signal::{SigSet, kill, raise};
use nix::unistd::Pid;

use super::settings::{renew_raw_mode, while_restored};

/// Makes Ctrl-C set `interrupt`, and makes a signal that ends the process restore the terminal
/// first. Call this before any other thread starts, since threads inherit what is blocked.
pub fn catch_signals(interrupt: Arc<AtomicBool>) {
    let caught = SIGINT | SIGCONT | SIGTERM | SIGHUP | SIGQUIT;
    // With SIGXFSZ blocked, a write past the limit on a file's size fails as on a full disk.
    _ = (caught | SIGXFSZ).thread_block();

    // Resizes are for the line editor, so the new thread starts with them blocked.
    defer_resizes(true);
    let waiter = thread::Builder::new().stack_size(256 << 10).spawn(move || {
        while let Ok(signal) = caught.wait() {
            match signal {
                SIGINT => interrupt.store(true, Ordering::Relaxed),
                SIGCONT => renew_raw_mode(),
                // Raising it again ends the process, unless it is ignored, as under `nohup`.
                _ => while_restored(|| {
                    _ = SigSet::from(signal).thread_unblock();
                    _ = raise(signal);
                    _ = caught.thread_block();
                }),
            }
        }
    });
    defer_resizes(false);

    if waiter.is_err() {
        _ = caught.thread_unblock();
    }
}

/// Holds back the signal that the window was resized from this thread, or lets it through again.
pub fn defer_resizes(is_deferred: bool) {
    let resize = SigSet::from(SIGWINCH);
    _ = if is_deferred { resize.thread_block() } else { resize.thread_unblock() };
}

/// Does what Ctrl-Z does, and returns when the shell lets the process go on.
pub fn suspend() {
    while_restored(|| {
        _ = kill(Pid::from_raw(0), SIGTSTP);
        // `kill %1` wakes the process only to end it. This gives that signal time to be handled,
        // before the next read from the terminal stops the process again.
        thread::sleep(Duration::from_millis(100));
    });
}
