//! Waiting for input in a way that can be given up.

use std::fs::File;
use std::io::{self, Read, stdin};
use std::os::fd::AsFd;
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use nix::errno::Errno;
use nix::fcntl::OFlag;
use nix::poll::{PollFd, PollFlags, PollTimeout, poll};

use super::settings::time_out_reads;
use crate::source::Source;

/// How often a wait for a file looks for Ctrl-C.
const INTERVAL: Duration = Duration::from_millis(100);
/// How long the terminal must be quiet before a refused paste is taken to be over.
const QUIET: Duration = Duration::from_millis(500);

/// Whether a file has input now or within some time. `None` means that this cannot be found out,
/// as on macOS, where `poll` does not support `/dev/tty`.
fn has_input(file: impl AsFd, within: Duration) -> Option<bool> {
    let mut awaited = [PollFd::new(file.as_fd(), PollFlags::POLLIN)];
    let is_ready = poll(&mut awaited, PollTimeout::try_from(within).ok()?) == Ok(1);
    let is_unsupported = awaited[0].revents().is_some_and(|it| it.contains(PollFlags::POLLNVAL));
    (!is_unsupported).then_some(is_ready)
}

/// Whether standard input has something to read now or within some time, if that can be told.
pub fn is_ready(within: Duration) -> Option<bool> {
    has_input(stdin(), within)
}

/// Throws away the rest of a paste. The terminal must be in raw mode.
pub fn discard_input() {
    time_out_reads(QUIET);
    while let Ok(1..) | Err(Errno::EINTR) = nix::unistd::read(stdin(), &mut [0; 4096]) {}
}

/// Reads a file as [`Source::read`] does, but gives up on a FIFO or a device at Ctrl-C.
pub fn read_file(path: &Path, interrupt: &AtomicBool) -> io::Result<Source> {
    if !path.exists() || path.is_file() || path.is_dir() {
        return Source::read(path);
    }
    let flags = OFlag::O_NONBLOCK | OFlag::O_NOCTTY;
    let file = File::options().read(true).custom_flags(flags.bits()).open(path)?;
    Source::from_reader(path.display().to_string(), Interruptible { file, interrupt })
}

/// A file that never blocks, and the flag that Ctrl-C sets.
struct Interruptible<'a> {
    file: File,
    interrupt: &'a AtomicBool,
}

impl Read for Interruptible<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !self.interrupt.load(Ordering::Relaxed) {
            match has_input(&self.file, INTERVAL) {
                Some(true) => {}
                Some(false) => continue,
                None => std::thread::sleep(INTERVAL),
            }
            match self.file.read(buffer) {
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {}
                result => return result,
            }
        }
        Err(io::Error::other("interrupted"))
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    /// Linux answers POLLNVAL for a file that is opened with `O_PATH`, as macOS does for a terminal.
    #[test]
    fn a_file_that_cannot_be_polled_is_not_taken_to_have_input() {
        let open =
            |flags: OFlag| File::options().read(true).custom_flags(flags.bits()).open("/dev/null");
        assert_eq!(has_input(open(OFlag::empty()).unwrap(), Duration::ZERO), Some(true));
        assert_eq!(has_input(open(OFlag::O_PATH).unwrap(), Duration::ZERO), None);
    }
}
