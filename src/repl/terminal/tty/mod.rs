//! What the REPL needs of the operating system: the terminal's settings, its input, and signals.

#[cfg(not(unix))]
mod fallback;
#[cfg(unix)]
mod input;
#[cfg(unix)]
mod settings;
#[cfg(unix)]
mod signals;

#[cfg(not(unix))]
pub use fallback::*;
#[cfg(unix)]
pub use {
    input::{discard_input, is_ready, read_file},
    settings::{RawMode, time_out_reads, write_to_screen},
    signals::{catch_signals, defer_resizes, suspend},
};

/// Whether a read can be made to time out. Where it cannot, a paste is read line by line.
pub const CAN_TIME_OUT: bool = cfg!(unix);
