//! The terminal's own settings. Where they cannot be changed, a paste is read line by line.

pub use platform::*;

#[cfg(unix)]
mod platform {
    use std::io::{Write, stdin};
    use std::os::fd::AsFd;

    use nix::poll::{PollFd, PollFlags, poll};
    use nix::sys::termios::{InputFlags, LocalFlags, SetArg, SpecialCharacterIndices, Termios, tcgetattr, tcsetattr};

    /// How long a pause ends a paste that is under way, in tenths of a second.
    const PAUSE: u8 = 1;

    /// Changes the terminal's settings, and returns the old ones.
    fn change(edit: impl FnOnce(&mut Termios)) -> Option<Termios> {
        let old = tcgetattr(stdin()).ok()?;
        let mut new = old.clone();
        edit(&mut new);
        tcsetattr(stdin(), SetArg::TCSANOW, &new).ok().map(|()| old)
    }

    /// Makes a read that finds nothing give up, at once or after a pause.
    pub fn time_out(after_pause: bool) {
        change(|settings| {
            settings.control_chars[SpecialCharacterIndices::VMIN as usize] = 0;
            settings.control_chars[SpecialCharacterIndices::VTIME as usize] = PAUSE * u8::from(after_pause);
        });
    }

    /// Whether there is input now, or within a pause, if that can be told.
    pub fn is_ready(within_pause: bool) -> Option<bool> {
        let milliseconds = 100 * u16::from(PAUSE) * u16::from(within_pause);
        Some(poll(&mut [PollFd::new(stdin().as_fd(), PollFlags::POLLIN)], milliseconds).is_ok_and(|ready| ready > 0))
    }

    /// Writes to the terminal, wherever the standard streams go.
    pub fn write(text: &str) {
        let terminal = std::fs::File::options().write(true).open("/dev/tty");
        _ = terminal
            .and_then(|mut tty| tty.write_all(text.as_bytes()))
            .or_else(|_| std::io::stdout().write_all(text.as_bytes()));
    }

    /// While this lives, the terminal neither echoes nor edits what arrives.
    pub struct Quiet(Termios);

    impl Quiet {
        /// Starts, if the terminal allows it.
        pub fn start() -> Option<Quiet> {
            let quieten = |settings: &mut Termios| {
                settings.local_flags.remove(LocalFlags::ECHO | LocalFlags::ICANON);
                settings.input_flags.remove(InputFlags::ICRNL);
            };
            change(quieten).map(Quiet)
        }
    }

    impl Drop for Quiet {
        fn drop(&mut self) {
            change(|settings| *settings = self.0.clone());
        }
    }
}

#[cfg(not(unix))]
mod platform {
    pub fn time_out(_: bool) {}

    pub fn is_ready(_: bool) -> Option<bool> {
        None
    }

    pub fn write(_: &str) {}

    pub struct Quiet;

    impl Quiet {
        pub fn start() -> Option<Quiet> {
            None
        }
    }
}
