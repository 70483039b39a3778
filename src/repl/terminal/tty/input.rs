//! Waiting for input in a way that can be given up.

use std::fs::File;
use std::io::{self, Read, stdin};
use std::os::fd::AsFd;
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use nix::fcntl::OFlag;
use nix::poll::{PollFd, PollFlags, poll};

use super::settings::PAUSE_MS;
use crate::source::Source;

fn has_input(file: impl AsFd, milliseconds: u16) -> bool {
    poll(&mut [PollFd::new(file.as_fd(), PollFlags::POLLIN)], milliseconds)
        .is_ok_and(|ready| ready > 0)
}

/// Whether there is input now, or within a pause, if that can be told.
pub fn is_ready(within_pause: bool) -> Option<bool> {
    Some(has_input(stdin(), PAUSE_MS * u16::from(within_pause)))
}

/// Reads a file as [`Source::read`] does, but gives up on a FIFO or a device once `interrupt` is set.
pub fn read_file(path: &Path, interrupt: &AtomicBool) -> io::Result<Source> {
    if !path.exists() || path.is_file() || path.is_dir() {
        return Source::read(path);
    }
    let file = File::options()
        .read(true)
        .custom_flags((OFlag::O_NONBLOCK | OFlag::O_NOCTTY).bits())
        .open(path)?;
    Source::from_reader(path.display().to_string(), Interruptible { file, interrupt })
}

struct Interruptible<'a> {
    file: File,
    interrupt: &'a AtomicBool,
}

impl Read for Interruptible<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !self.interrupt.load(Ordering::Relaxed) {
            if has_input(&self.file, PAUSE_MS) {
                match self.file.read(buffer) {
                    Err(error) if error.kind() == io::ErrorKind::WouldBlock => {}
                    result => return result,
                }
            }
        }
        Err(io::Error::other("interrupted"))
    }
}
