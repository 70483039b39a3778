//! Signals. Every thread blocks them, and one thread waits for them, so that it can act as ordinary code does.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use nix::sys::signal::Signal::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH, SIGXFSZ};
use nix::sys::signal::{SigSet, kill, raise};
use nix::unistd::Pid;

use super::settings::{PAUSE_MS, while_restored};

/// Makes Ctrl-C set `interrupt`, and a signal that ends the process put the terminal back first.
/// It must be called before any other thread starts.
pub fn catch_signals(interrupt: Arc<AtomicBool>) {
    let caught = SIGINT | SIGTERM | SIGHUP | SIGQUIT;
    // Without SIGXFSZ, a history past the limit on a file's size is an error like a full disk.
    _ = (caught | SIGXFSZ).thread_block();
    let waiter = spawn(move || {
        while let Ok(signal) = caught.wait() {
            if signal == SIGINT {
                interrupt.store(true, Ordering::Relaxed);
                continue;
            }
            // This returns only if the signal is ignored, as under `nohup`.
            while_restored(|| {
                _ = SigSet::from(signal).thread_unblock();
                _ = raise(signal);
                _ = caught.thread_block();
            });
        }
    });
    if waiter.is_err() {
        _ = caught.thread_unblock();
    }
}

/// Starts a small thread that leaves resizes to the line editor's.
pub fn spawn(work: impl FnOnce() + Send + 'static) -> std::io::Result<thread::JoinHandle<()>> {
    hold_resizes(true);
    let thread = thread::Builder::new().stack_size(256 << 10).spawn(work);
    hold_resizes(false);
    thread
}

/// Keeps the news of a resize from this thread, or lets it through again.
pub fn hold_resizes(is_held: bool) {
    let resize = SigSet::from(SIGWINCH);
    _ = if is_held { resize.thread_block() } else { resize.thread_unblock() };
}

/// Does what Ctrl-Z does, and returns when the shell lets the process go on.
pub fn suspend() {
    while_restored(|| {
        _ = kill(Pid::from_raw(0), SIGTSTP);
        // `kill %1` wakes the process only to end it. Touching the terminal before that would stop it again.
        thread::sleep(Duration::from_millis(PAUSE_MS.into()));
    });
}
