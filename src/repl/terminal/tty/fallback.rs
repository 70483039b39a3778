//! The same functions for systems other than Unix, where most have nothing to do.

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::source::Source;

pub struct RawMode;

impl RawMode {
    pub fn enter() -> io::Result<RawMode> {
        Ok(RawMode)
    }
}

pub fn is_ready(_: Duration) -> Option<bool> {
    None
}

pub fn discard_input() {}

pub fn read_file(path: &Path, _: &AtomicBool) -> io::Result<Source> {
    Source::read(path)
}

pub fn time_out_reads(_: Duration) {}

pub fn write_to_screen(_: &str) {}

pub fn catch_signals(interrupt: Arc<AtomicBool>) {
    _ = ctrlc::set_handler(move || interrupt.store(true, Ordering::Relaxed));
}

pub fn defer_resizes(_: bool) {}

pub fn suspend() {}
