//! What the REPL needs of the operating system: the terminal's settings, its input, and signals.

#[cfg(not(unix))]
mod fallback;
#[cfg(unix)]
mod input;
#[cfg(unix)]
mod relay;
#[cfg(unix)]
mod settings;
#[cfg(unix)]
mod signals;

#[cfg(not(unix))]
pub use fallback::*;
#[cfg(unix)]
pub use {
    input::{is_ready, read_file},
    relay::{Relay, Relaying},
    settings::time_out,
    signals::{catch_signals, hold_resizes, suspend},
};

/// Whether a read can be made to give up. Where it cannot, a paste is read line by line.
pub const CAN_TIME_OUT: bool = cfg!(unix);
