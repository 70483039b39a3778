//! Reading one entry from a person: its first line, the lines that continue it, or a whole paste.

use std::io::{self, BufRead};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::editor::{Editor, Input};
use super::history::History;
use super::line_state::{PAUSE, Wait};
use super::tty;
use crate::console::{Console, is_dumb};
use crate::interpreter::Interpreter;
use crate::output::Output;
use crate::repl::entries::{head_of_definition, is_inside_block, progress_of};
use crate::source::decode;
use crate::syntax::progress::{Progress, continues};

/// The two prompts are equally wide, so that lines align on the screen as they do in the text.
const FIRST_PROMPT: &str = "minhs> ";
const LATER_PROMPT: &str = "     | ";

const NOT_UTF8: &str = "that text is not UTF-8, so none of it has been entered; \
    save it as a file and `:load` that, or set the terminal to UTF-8";

/// Where a person types.
pub struct Prompt {
    console: Console,
    /// The line editor. A dumb terminal has none.
    editor: Option<Editor>,
    history: History,
    interrupt: Arc<AtomicBool>,
    /// The latest entry, in case the next line turns out to continue it.
    latest: String,
    has_ended: bool,
}

impl Prompt {
    /// Opens the terminal, and the history.
    pub fn new(console: Console, interrupt: Arc<AtomicBool>) -> Prompt {
        let mut editor = (!is_dumb()).then(|| Editor::new(console)).flatten();
        let history = History::new(console);
        if let Some(editor) = &mut editor {
            for entry in history.entries() {
                editor.remember(&entry);
            }
        }
        Prompt { console, editor, history, interrupt, latest: String::new(), has_ended: false }
    }

    /// The text of the next entry or paste, or `None` when the person leaves.
    pub fn read_entry(&mut self, interpreter: &Interpreter) -> Option<String> {
        let raw_mode = self.editor.as_ref().and_then(|_| tty::RawMode::enter().ok());
        match &mut self.editor {
            Some(editor) if raw_mode.is_some() => editor.offer(interpreter.names()),
            _ => self.editor = None,
        }
        let text = self.read_lines(interpreter);
        // Once raw mode ends, Ctrl-C is a signal again, and is meant for this entry.
        self.interrupt.store(false, Ordering::Relaxed);
        drop(raw_mode);

        let has_command = text.trim_start().starts_with(':') || text.contains("\n:");
        let is_closed = has_command || text.ends_with("\n\n");
        self.latest = if is_closed { String::new() } else { text.clone() };
        if self.editor.as_mut().is_some_and(|editor| editor.remember(text.trim_end())) {
            self.history.add(text.trim_end());
        }
        Some(text).filter(|text| !text.is_empty())
    }

    /// Reads lines until they make an entry. After each, it looks for more of a paste.
    fn read_lines(&mut self, interpreter: &Interpreter) -> String {
        let mut text = String::new();
        let mut started = String::new();
        let mut wait = Wait::Forever;
        let mut is_paste = false;
        while !self.has_ended {
            let prompt = if text.is_empty() { FIRST_PROMPT } else { LATER_PROMPT };
            let input = self.read_line(prompt, &std::mem::take(&mut started), wait);
            // Unless a line comes, the next read waits for the person.
            let came_at_once = std::mem::take(&mut wait) != Wait::Forever;
            match input {
                Input::Line(line) => {
                    if text.is_empty() && continues_latest(&line) {
                        text.clone_from(&self.latest);
                    }
                    text += &(line + "\n");
                    is_paste = came_at_once;
                    wait = if is_paste { Wait::Briefly } else { Wait::No };
                }
                Input::Timeout(start) if !start.is_empty() => started = start,
                Input::Timeout(_) if is_whole(&text, is_paste, interpreter) => break,
                Input::Timeout(_) => {}
                Input::NotUtf8 => {
                    self.console.refuse(NOT_UTF8);
                    text.clear();
                }
                Input::Interrupt => text.clear(),
                // In the middle of an entry, Ctrl-D ends only the entry.
                Input::End if !came_at_once && !text.is_empty() => break,
                Input::End => self.has_ended = true,
            }
        }
        text
    }

    fn read_line(&mut self, prompt: &str, started: &str, wait: Wait) -> Input {
        match &mut self.editor {
            Some(editor) => editor.read_line(prompt, started, wait),
            None => self.read_plain_line(prompt, wait),
        }
    }

    /// Reads a line with no editor. Waiting is done in short spells, to notice Ctrl-C.
    fn read_plain_line(&mut self, prompt: &str, wait: Wait) -> Input {
        if wait == Wait::Forever {
            self.interrupt.store(false, Ordering::Relaxed);
            self.console.write_to_stderr(prompt);
        }
        let patience = if wait == Wait::No { Duration::ZERO } else { PAUSE };
        while !tty::is_ready(patience).unwrap_or(wait == Wait::Forever) {
            if wait != Wait::Forever {
                return Input::Timeout(String::new());
            } else if self.interrupt.load(Ordering::Relaxed) {
                self.console.write_to_stderr("\n");
                return Input::Interrupt;
            }
        }
        let mut bytes = Vec::new();
        match io::stdin().lock().read_until(b'\n', &mut bytes) {
            Ok(1..) => Input::Line(decode(&bytes).0.trim_end_matches(['\n', '\r']).into()),
            _ => Input::End,
        }
    }
}

/// Whether a line continues an entry that had seemed whole, as a `where` or a guard does.
fn continues_latest(line: &str) -> bool {
    let is_indented =
        (line.starts_with("  ") || line.starts_with('\t')) && !line.trim_start().starts_with(':');
    !line.trim().is_empty() && (continues(line) || (is_indented && !line.contains('\n')))
}

/// Whether to act on what has been read, rather than ask for another line. Typing an empty line
/// ends an unfinished entry.
fn is_whole(text: &str, is_paste: bool, interpreter: &Interpreter) -> bool {
    let ends_in_empty_line = text.lines().next_back().is_none_or(|line| line.trim().is_empty());
    match progress_of(text) {
        // After `f :: Int -> Int`, the line `f n` starts a definition by guards.
        Progress::Complete => {
            ends_in_empty_line
                || !head_of_definition(text).is_some_and(|name| interpreter.awaits(name))
        }
        Progress::InBlock => ends_in_empty_line,
        Progress::Unfinished => ends_in_empty_line && !is_paste && !is_inside_block(text),
    }
}
