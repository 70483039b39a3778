//! The line editor, rustyline, and how it is made to wait only briefly for a line.
//!
//! A paste that the terminal does not bracket looks like typing, except that more follows each Enter
//! at once. rustyline keeps that in a buffer of its own, so the only way to find out is to ask for
//! another line while the terminal is set to time out. rustyline takes the timeout for an end of file.

use std::sync::{Arc, Mutex};

use rustyline::config::{Behavior, ColorMode, CompletionType, Config};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{
    Cmd, ConditionalEventHandler, Event, EventContext, EventHandler, KeyCode, KeyEvent, Modifiers, RepeatCount,
};
use unicode_width::UnicodeWidthStr;

use super::helper::Helper;
use super::terminal::{Input, Wait};
use crate::console::Console;

const HISTORY_ENTRIES: usize = 10_000;

/// What the editor and its callbacks share while a line is read.
#[derive(Default)]
pub struct Reading {
    /// How long to wait, unless that is for ever.
    pub wait: Option<Wait>,
    /// The line so far.
    pub line: String,
    saw_ctrl_d: bool,
}

/// A [`Reading`] that callbacks can hold.
#[derive(Clone, Default)]
pub struct Shared(Arc<Mutex<Reading>>);

impl Shared {
    /// Looks at it or changes it.
    pub fn with<T>(&self, action: impl FnOnce(&mut Reading) -> T) -> T {
        action(&mut self.0.lock().unwrap_or_else(|poisoned| poisoned.into_inner()))
    }

    /// Notes the line so far. rustyline has made the terminal raw by now, so this is when a timeout can be set.
    pub fn follow(&self, line: &str) {
        self.with(|reading| {
            if let Some(wait) = reading.wait {
                if reading.line.is_empty() {
                    mode::time_out(wait == Wait::Briefly || !line.is_empty());
                }
                line.clone_into(&mut reading.line);
            }
        });
    }
}

impl ConditionalEventHandler for Shared {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, context: &EventContext) -> Option<Cmd> {
        if event.get(0) == Some(&KeyEvent::ctrl('D')) {
            self.with(|reading| reading.saw_ctrl_d = context.line().is_empty());
            return None;
        }
        // Tab indents, rather than completes, in a paste and before any word.
        let before = context.line()[..context.pos()].rsplit('\n').next().unwrap_or("");
        (self.with(|reading| reading.wait.is_some()) || before.trim().is_empty()).then(|| Cmd::Insert(1, "\t".into()))
    }
}

/// rustyline, set up for MinHS.
pub struct Editor {
    lines: rustyline::Editor<Helper, FileHistory>,
    shared: Shared,
    console: Console,
    /// Keeps the terminal from echoing between the lines of a paste.
    quiet: Option<mode::Quiet>,
}

impl Editor {
    /// An editor on the terminal, even if standard output goes elsewhere.
    pub fn new(console: Console) -> Option<Editor> {
        let colors = console.colors(&std::io::stdin());
        let config = Config::builder()
            .behavior(Behavior::PreferTerm)
            .completion_type(CompletionType::List)
            .color_mode(if colors { ColorMode::Forced } else { ColorMode::Disabled })
            .max_history_size(HISTORY_ENTRIES)
            .ok()?;
        let (mut lines, shared) = (rustyline::Editor::with_config(config.build()).ok()?, Shared::default());
        lines.set_helper(Some(Helper::new(shared.clone())));
        lines.bind_sequence(KeyEvent(KeyCode::Enter, Modifiers::ALT), Cmd::Newline);
        for key in [KeyEvent(KeyCode::Tab, Modifiers::NONE), KeyEvent::ctrl('D')] {
            lines.bind_sequence(key, EventHandler::Conditional(Box::new(shared.clone())));
        }
        Some(Editor { lines, shared, console, quiet: None })
    }

    /// Sets the names that Tab completes.
    pub fn offer(&mut self, names: Vec<String>) {
        self.lines.helper_mut().into_iter().for_each(|helper| helper.names.clone_from(&names));
    }

    /// The entries that Up recalls.
    pub fn history(&mut self) -> &mut FileHistory {
        self.lines.history_mut()
    }

    /// Reads a line that begins with `started`.
    pub fn read_line(&mut self, prompt: &str, started: &str, wait: Wait) -> Input {
        let is_timed = wait != Wait::Forever;
        if is_timed && self.quiet.is_none() {
            self.quiet = mode::Quiet::start();
            if self.quiet.is_none() {
                return Input::Timeout(String::new());
            }
        }
        self.shared.with(|reading| *reading = Reading { wait: is_timed.then_some(wait), ..Reading::default() });
        let result = self.lines.readline_with_initial(prompt, (started, ""));
        let Reading { line, saw_ctrl_d, .. } = self.shared.with(std::mem::take);
        self.quiet.take_if(|_| result.is_err());
        match result {
            Ok(line) => Input::Line(line),
            Err(ReadlineError::Eof) if is_timed => {
                let rows = 1 + (prompt.len() + line.width()) / self.console.width().max(1);
                mode::write(&format!("\x1b[{rows}A\r\x1b[J"));
                if saw_ctrl_d { Input::End } else { Input::Timeout(line) }
            }
            Err(ReadlineError::Interrupted | ReadlineError::Signal(_)) => Input::Interrupt,
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                self.console.refuse("that was not UTF-8, so the line is dropped");
                Input::Interrupt
            }
            Err(_) => Input::End,
        }
    }
}

#[cfg(unix)]
mod mode {
    use std::io::{Write, stdin};

    use nix::sys::termios::{InputFlags, LocalFlags, SetArg, SpecialCharacterIndices, Termios, tcgetattr, tcsetattr};

    use crate::repl::terminal::PAUSE;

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
            settings.control_chars[SpecialCharacterIndices::VTIME as usize] =
                if after_pause { (PAUSE.as_millis() / 100) as u8 } else { 0 };
        });
    }

    /// Writes to the terminal, wherever the standard streams go.
    pub fn write(text: &str) {
        _ = std::fs::File::options()
            .write(true)
            .open("/dev/tty")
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

/// Elsewhere there is no timeout to set, and a paste is read line by line.
#[cfg(not(unix))]
mod mode {
    pub fn time_out(_: bool) {}

    pub fn write(_: &str) {}

    pub struct Quiet;

    impl Quiet {
        pub fn start() -> Option<Quiet> {
            None
        }
    }
}
