//! Presses Ctrl-C when an evaluation takes too long. A program is free to loop for ever, so that is
//! no finding, but it is one if the program then fails to stop.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Mutex};
use std::thread;
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_millis(200);

/// When to press Ctrl-C, if at all.
static DEADLINE: Mutex<Option<Instant>> = Mutex::new(None);

/// The flag that Ctrl-C sets. Its first use starts the thread that watches the deadline.
pub static FLAG: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    thread::spawn(watch);
    Arc::default()
});

fn watch() {
    loop {
        thread::sleep(PATIENCE / 4);
        // The lock is held while the flag is set, so that `if_slow` cannot return in between.
        let deadline = DEADLINE.lock().unwrap();
        if deadline.is_some_and(|deadline| Instant::now() > deadline) {
            FLAG.store(true, Ordering::Relaxed);
        }
    }
}

/// Does some work, and presses Ctrl-C if it is slow.
pub fn if_slow<T>(work: impl FnOnce() -> T) -> T {
    *DEADLINE.lock().unwrap() = Some(Instant::now() + PATIENCE);
    let result = work();
    *DEADLINE.lock().unwrap() = None;
    FLAG.store(false, Ordering::Relaxed);
    result
}

/// Whether Ctrl-C has been pressed during the present work.
pub fn is_pressed() -> bool {
    FLAG.load(Ordering::Relaxed)
}
