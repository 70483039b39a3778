//! The same functions away from Unix, where most have nothing to do.

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::source::Source;

pub struct Relay;

pub struct Relaying;

impl Relay {
    pub fn new() -> io::Result<Relay> {
        Ok(Relay)
    }

    pub fn start(&self) -> io::Result<Relaying> {
        Ok(Relaying)
    }

    pub fn take_guess(&self) -> bool {
        false
    }
}

pub fn is_ready(_: bool) -> Option<bool> {
    None
}

pub fn read_file(path: &Path, _: &AtomicBool) -> io::Result<Source> {
    Source::read(path)
}

pub fn time_out(_: bool) {}

pub fn catch_signals(interrupt: Arc<AtomicBool>) {
    _ = ctrlc::set_handler(move || interrupt.store(true, Ordering::Relaxed));
}

pub fn hold_resizes(_: bool) {}

pub fn suspend() {}
