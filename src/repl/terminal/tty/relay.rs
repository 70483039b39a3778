//! Passing the keyboard's bytes to rustyline as UTF-8.
//!
//! At a byte that is not UTF-8, rustyline throws away all that it has read ahead, and it reads only from a terminal.
//! So while an entry is typed, standard input is a pseudo-terminal, to which a thread copies what arrives, decoded as
//! a file would be.

use std::fs::File;
use std::io::{self, PipeReader, PipeWriter, Read, Write, stdin, stdout};
use std::os::fd::{AsFd, OwnedFd};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;

use nix::errno::Errno;
use nix::fcntl::{FcntlArg, OFlag, fcntl};
use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use nix::pty::openpty;
use nix::sys::termios::tcgetattr;
use nix::unistd::{dup2_stdin, dup2_stdout};

use super::{settings, signals};
use crate::source::decode_mostly_utf8;

/// How long the rest of a character may take to follow its first byte, in milliseconds.
const CHARACTER_MS: u16 = 500;

/// The real terminal, and the one that rustyline reads.
pub struct Relay(Arc<Ends>);

struct Ends {
    keyboard: File,
    screen: File,
    output: OwnedFd,
    slave: OwnedFd,
    copier: Mutex<Copier>,
    has_guessed: AtomicBool,
}

/// What the thread keeps from one entry to the next.
struct Copier {
    /// Closed when the real terminal goes away, which rustyline then sees too.
    master: Option<File>,
    /// The start of a character.
    undecoded: Vec<u8>,
    /// Text that the pseudo-terminal has had no room for.
    unsent: Vec<u8>,
}

/// While this lives, standard input is the pseudo-terminal, and standard output is the screen wherever it went before.
pub struct Relaying {
    ends: Arc<Ends>,
    /// The thread, and a pipe whose closing stops it.
    thread: Option<(JoinHandle<()>, PipeWriter)>,
}

impl Relay {
    /// Opens the pseudo-terminal.
    pub fn new() -> io::Result<Relay> {
        let (keyboard, output) =
            (stdin().as_fd().try_clone_to_owned()?.into(), stdout().as_fd().try_clone_to_owned()?);
        let screen =
            File::options().write(true).open("/dev/tty").or_else(|_| File::try_clone(&keyboard))?;
        let pty = openpty(None, &settings::raw(&tcgetattr(&keyboard)?))?;
        fcntl(&pty.master, FcntlArg::F_SETFL(OFlag::O_NONBLOCK))?;
        let copier = Mutex::new(Copier {
            master: Some(pty.master.into()),
            undecoded: Vec::new(),
            unsent: Vec::new(),
        });
        Ok(Relay(Arc::new(Ends {
            keyboard,
            screen,
            output,
            slave: pty.slave,
            copier,
            has_guessed: false.into(),
        })))
    }

    /// Makes the real terminal raw, and starts to copy from it.
    pub fn start(&self) -> io::Result<Relaying> {
        let (mut relaying, ends) =
            (Relaying { ends: self.0.clone(), thread: None }, self.0.clone());
        settings::make_raw(&ends.keyboard, &ends.screen)?;
        dup2_stdin(&ends.slave)?;
        dup2_stdout(&ends.screen)?;
        let (stop, stopper) = io::pipe()?;
        let thread = signals::spawn(move || {
            let mut copier = ends.copier.lock().unwrap_or_else(PoisonError::into_inner);
            if copier.copy(&ends, &stop).is_err() {
                copier.master = None;
            }
        })?;
        relaying.thread = Some((thread, stopper));
        Ok(relaying)
    }

    /// Whether a byte that was not UTF-8 has come since this was last asked.
    pub fn take_guess(&self) -> bool {
        self.0.has_guessed.swap(false, Ordering::Relaxed)
    }
}

impl Drop for Relaying {
    fn drop(&mut self) {
        if let Some((thread, stopper)) = self.thread.take() {
            drop(stopper);
            _ = thread.join();
        }
        _ = dup2_stdin(&self.ends.keyboard);
        _ = dup2_stdout(&self.ends.output);
        settings::restore();
    }
}

impl Copier {
    /// Copies until `stop` is closed, or either terminal fails.
    fn copy(&mut self, ends: &Ends, stop: &PipeReader) -> io::Result<()> {
        while let Some(mut master) = self.master.as_ref() {
            let is_sending = !self.unsent.is_empty();
            let (file, event) = if is_sending {
                (master, PollFlags::POLLOUT)
            } else {
                (&ends.keyboard, PollFlags::POLLIN)
            };
            let mut awaited =
                [PollFd::new(stop.as_fd(), PollFlags::POLLIN), PollFd::new(file.as_fd(), event)];
            let patience = if is_sending || self.undecoded.is_empty() {
                PollTimeout::NONE
            } else {
                CHARACTER_MS.into()
            };
            let step = match poll(&mut awaited, patience) {
                Err(Errno::EINTR) => continue,
                Err(error) => Err(error.into()),
                Ok(_) if awaited[0].any() != Some(false) => break,
                Ok(0) => {
                    self.decode(self.undecoded.len(), ends);
                    continue;
                }
                Ok(_) if is_sending => {
                    master.write(&self.unsent).map(|count| _ = self.unsent.drain(..count))
                }
                Ok(_) => self.receive(ends),
            };
            match step {
                Err(error)
                    if matches!(
                        error.kind(),
                        io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted
                    ) => {}
                step => step?,
            }
        }
        Ok(())
    }

    fn receive(&mut self, ends: &Ends) -> io::Result<()> {
        let mut buffer = [0; 4096];
        match (&ends.keyboard).read(&mut buffer)? {
            0 => return Err(io::ErrorKind::UnexpectedEof.into()),
            count => self.undecoded.extend(&buffer[..count]),
        }
        let last = self.undecoded.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
        let is_cut_short = str::from_utf8(last).is_err_and(|error| error.error_len().is_none());
        self.decode(self.undecoded.len() - if is_cut_short { last.len() } else { 0 }, ends);
        Ok(())
    }

    fn decode(&mut self, count: usize, ends: &Ends) {
        let (text, first_guess) = decode_mostly_utf8(self.undecoded.drain(..count).as_slice());
        ends.has_guessed.fetch_or(first_guess.is_some(), Ordering::Relaxed);
        self.unsent.extend(text.as_bytes());
    }
}
