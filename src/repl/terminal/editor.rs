//! The line editor, rustyline.

use std::io::{self, ErrorKind, IsTerminal};

use rustyline::config::{Behavior, ColorMode, CompletionType, Config};
use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::{Cmd, EventHandler, KeyCode, KeyEvent, Modifiers};
use unicode_width::UnicodeWidthStr;

use super::helper::Helper;
use super::line_state::{KEYS, LineState, SharedLine, Wait};
use super::{history, tty};
use crate::console::Console;

/// What came of asking for a line.
pub enum Input {
    /// A line, or several if Alt-Enter or a marked paste joined them.
    Line(String),
    /// No whole line came in time. This is the start of one, and may be empty.
    Timeout(String),
    /// A byte that is not UTF-8. It has been thrown away, with all that came with it.
    NotUtf8,
    /// Ctrl-C.
    Interrupt,
    /// Ctrl-D.
    End,
}

/// rustyline, set up for MinHS.
pub struct Editor {
    lines: rustyline::Editor<Helper, MemHistory>,
    state: SharedLine,
}

impl Editor {
    /// An editor on the terminal, even if standard output goes elsewhere.
    pub fn new(console: Console) -> Option<Editor> {
        let has_color = console.colors(&io::stdin());
        let config = Config::builder()
            .behavior(if io::stdout().is_terminal() {
                Behavior::Stdio
            } else {
                Behavior::PreferTerm
            })
            .completion_type(CompletionType::List)
            .color_mode(if has_color { ColorMode::Forced } else { ColorMode::Disabled })
            .max_history_size(history::ENTRIES)
            .ok()?;
        let mut lines = rustyline::Editor::with_config(config.build()).ok()?;

        let state = SharedLine::default();
        lines.set_helper(Some(Helper::new(state.clone())));
        for key in KEYS {
            lines.bind_sequence(key, EventHandler::Conditional(Box::new(state.clone())));
        }
        lines.bind_sequence(KeyEvent(KeyCode::Enter, Modifiers::ALT), Cmd::Newline);
        // The end of a paste arrives alone only if its start was refused. The rest is dropped too.
        lines.bind_sequence(KeyEvent(KeyCode::BracketedPasteEnd, Modifiers::NONE), Cmd::Interrupt);
        Some(Editor { lines, state })
    }

    /// Sets the names that Tab completes.
    pub fn offer(&mut self, names: Vec<String>) {
        if let Some(helper) = self.lines.helper_mut() {
            helper.names = names;
        }
    }

    /// Adds to the entries that Up recalls. Returns false if it is empty or the same as the last.
    pub fn remember(&mut self, entry: &str) -> bool {
        self.lines.add_history_entry(entry).unwrap_or(false)
    }

    /// Reads a line, of which `started` has been typed already.
    pub fn read_line(&mut self, prompt: &str, started: &str, wait: Wait) -> Input {
        let is_timed = wait != Wait::Forever;
        if is_timed && !tty::CAN_TIME_OUT {
            return Input::Timeout(String::new());
        }
        *self.state.lock() = LineState { wait, ..LineState::default() };
        let result = self.lines.readline_with_initial(prompt, (started, ""));
        let LineState { text, saw_ctrl_d, .. } = std::mem::take(&mut *self.state.lock());

        match result {
            Ok(line) => Input::Line(line),
            Err(ReadlineError::Eof) if is_timed => {
                erase(prompt.len() + text.width());
                if saw_ctrl_d { Input::End } else { Input::Timeout(text) }
            }
            Err(ReadlineError::Io(error)) if error.kind() == ErrorKind::InvalidData => {
                tty::discard_input();
                Input::NotUtf8
            }
            Err(ReadlineError::Interrupted | ReadlineError::Signal(_)) => Input::Interrupt,
            Err(_) => Input::End,
        }
    }
}

/// Erases the prompt of a read that timed out, and what was typed after it: this many columns.
fn erase(columns: usize) {
    let width = terminal_size::terminal_size_of(io::stdin()).map_or(80, |(width, _)| width.0);
    let rows = 1 + columns / usize::from(width.max(1));
    tty::write_to_screen(&format!("\x1b[{rows}A\r\x1b[J"));
}
