//! The line editor, rustyline.

use rustyline::config::{Behavior, ColorMode, CompletionType, Config};
use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::{Cmd, EventHandler, KeyCode, KeyEvent, Modifiers};
use unicode_width::UnicodeWidthStr;

use super::helper::Helper;
use super::reading::{Input, Reading, Shared, Wait};
use super::{history, tty};
use crate::console::Console;
use crate::output::Output;

/// rustyline, set up for MinHS.
pub struct Editor {
    lines: rustyline::Editor<Helper, MemHistory>,
    shared: Shared,
    console: Console,
    relay: tty::Relay,
}

impl Editor {
    /// An editor on the terminal, even if standard output goes elsewhere.
    pub fn new(console: Console) -> Option<Editor> {
        let colors = console.colors(&std::io::stdin());
        let relay = tty::Relay::new().ok()?;
        // rustyline looks at the standard streams when it is made.
        let _relaying = relay.start().ok()?;
        let config = Config::builder()
            .behavior(if cfg!(unix) { Behavior::Stdio } else { Behavior::PreferTerm })
            .completion_type(CompletionType::List)
            .color_mode(if colors { ColorMode::Forced } else { ColorMode::Disabled })
            .max_history_size(history::ENTRIES)
            .ok()?;
        let (mut lines, shared) =
            (rustyline::Editor::with_config(config.build()).ok()?, Shared::default());
        lines.set_helper(Some(Helper::new(shared.clone())));
        lines.bind_sequence(KeyEvent(KeyCode::Enter, Modifiers::ALT), Cmd::Newline);
        let plain = |code| KeyEvent(code, Modifiers::NONE);
        for key in [
            plain(KeyCode::Tab),
            plain(KeyCode::BracketedPasteStart),
            KeyEvent::ctrl('D'),
            KeyEvent::ctrl('Z'),
        ] {
            lines.bind_sequence(key, EventHandler::Conditional(Box::new(shared.clone())));
        }
        Some(Editor { lines, shared, console, relay })
    }

    /// Takes over the terminal for one entry. Lines may be read for as long as the result lives.
    pub fn start(&self) -> Option<tty::Relaying> {
        self.relay.start().ok()
    }

    /// Whether a byte that was not UTF-8 has come since this was last asked.
    pub fn take_guess(&self) -> bool {
        self.relay.take_guess()
    }

    /// Sets the names that Tab completes.
    pub fn offer(&mut self, names: Vec<String>) {
        self.lines.helper_mut().into_iter().for_each(|helper| helper.names.clone_from(&names));
    }

    /// Adds to the entries that Up recalls. Returns false for one that is empty or the same as the last.
    pub fn remember(&mut self, entry: &str) -> bool {
        self.lines.add_history_entry(entry).unwrap_or(false)
    }

    /// Reads a line that begins with `started`.
    pub fn read_line(&mut self, prompt: &str, started: &str, wait: Wait) -> Input {
        let is_timed = wait != Wait::Forever;
        if is_timed && !tty::CAN_TIME_OUT {
            return Input::Timeout(String::new());
        }
        self.shared.with(|reading| {
            *reading = Reading { wait: is_timed.then_some(wait), ..Reading::default() }
        });
        let result = self.lines.readline_with_initial(prompt, (started, ""));
        let Reading { line, saw_ctrl_d, .. } = self.shared.with(std::mem::take);
        match result {
            Ok(line) => Input::Line(line),
            Err(ReadlineError::Eof) if is_timed => {
                let rows = 1 + (prompt.len() + line.width()) / self.console.width().max(1);
                self.console.print(&format!("\x1b[{rows}A\r\x1b[J"));
                if saw_ctrl_d { Input::End } else { Input::Timeout(line) }
            }
            Err(ReadlineError::Interrupted | ReadlineError::Signal(_)) => Input::Interrupt,
            Err(_) => Input::End,
        }
    }
}
