//! Reading one entry from a person: its first line, those that continue it, and the rest of a paste.

use std::io::{self, BufRead};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::editor::Editor;
use super::history::History;
use super::reading::{Input, Wait};
use super::tty;
use crate::console::{Console, is_dumb};
use crate::interpreter::Interpreter;
use crate::output::Output;
use crate::repl::entries::{head_of_definition, is_inside_block, progress_of};
use crate::source::decode;
use crate::syntax::progress::{Progress, continues};

/// The two prompts are equally wide, so that lines align on the screen as they do for the layout rule.
const FIRST_PROMPT: &str = "minhs> ";
const LATER_PROMPT: &str = "     | ";

/// Where a person types.
pub struct Prompt {
    console: Console,
    /// A dumb terminal has no line editing.
    editor: Option<Editor>,
    history: History,
    interrupt: Arc<AtomicBool>,
    /// The latest entry, for a line that continues it to be joined to.
    latest: String,
    has_ended: bool,
}

impl Prompt {
    /// Opens the terminal, and the history.
    pub fn new(console: Console, interrupt: Arc<AtomicBool>) -> Prompt {
        let mut editor = (!is_dumb()).then(|| Editor::new(console)).flatten();
        let history = History::new(console);
        if let Some(editor) = &mut editor {
            history.entries().iter().for_each(|entry| _ = editor.remember(entry));
        }
        Prompt { console, editor, history, interrupt, latest: String::new(), has_ended: false }
    }

    /// The text of the next entry or paste, or `None` when the person leaves.
    pub fn read_entry(&mut self, interpreter: &Interpreter) -> Option<String> {
        let text = {
            let relaying = self.editor.as_ref().and_then(Editor::start);
            self.editor.take_if(|_| relaying.is_none());
            self.editor.iter_mut().for_each(|editor| editor.offer(interpreter.names()));
            let text = self.read_lines(interpreter);
            // From the moment that the terminal is given back, Ctrl-C is meant for this entry.
            self.interrupt.store(false, Ordering::Relaxed);
            text
        };
        if self.editor.as_ref().is_some_and(Editor::take_guess) && !text.is_empty() {
            self.console.note("(some of that was not UTF-8, and has been read as Windows-1252)");
        }
        self.latest = if text.contains("\n:") || text.trim_start().starts_with(':') {
            String::new()
        } else {
            text.clone()
        };
        // An empty line has closed it for good.
        if text.ends_with("\n\n") {
            self.latest.clear();
        }
        if self.editor.as_mut().is_some_and(|editor| editor.remember(text.trim_end())) {
            self.history.add(text.trim_end());
        }
        Some(text).filter(|text| !text.is_empty())
    }

    fn read_lines(&mut self, interpreter: &Interpreter) -> String {
        let (mut text, mut started, mut wait) = (String::new(), String::new(), Wait::Forever);
        let mut is_paste = false;
        while !self.has_ended {
            let prompt = if text.is_empty() { FIRST_PROMPT } else { LATER_PROMPT };
            match self.read_line(prompt, &std::mem::take(&mut started), wait) {
                Input::Line(line) => {
                    is_paste = wait != Wait::Forever;
                    if text.is_empty() && is_afterthought(&line) {
                        text.clone_from(&self.latest);
                    }
                    text += &(line + "\n");
                    wait = if is_paste { Wait::Briefly } else { Wait::No };
                }
                Input::Timeout(start)
                    if start.is_empty() && is_whole(&text, is_paste, interpreter) =>
                {
                    break;
                }
                Input::Timeout(start) => (started, wait) = (start, Wait::Forever),
                Input::Interrupt => (text, wait) = (String::new(), Wait::Forever),
                // In the middle of an entry, Ctrl-D ends only the entry.
                Input::End if wait == Wait::Forever && !text.is_empty() => break,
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

    fn read_plain_line(&mut self, prompt: &str, wait: Wait) -> Input {
        if wait == Wait::Forever {
            self.interrupt.store(false, Ordering::Relaxed);
            self.console.write_to_stderr(prompt);
        }
        while !tty::is_ready(wait != Wait::No).unwrap_or(wait == Wait::Forever) {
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

/// Whether a line is meant to go on from an entry that had seemed whole, as a `where` or a guard is.
fn is_afterthought(line: &str) -> bool {
    let is_indented =
        (line.starts_with("  ") || line.starts_with('\t')) && !line.trim_start().starts_with(':');
    !line.trim().is_empty() && (continues(line) || (is_indented && !line.contains('\n')))
}

/// Whether to act on what has been read. An empty line that was typed is always a way out.
fn is_whole(text: &str, is_paste: bool, interpreter: &Interpreter) -> bool {
    let ends_in_empty_line = text.lines().next_back().is_none_or(|line| line.trim().is_empty());
    match progress_of(text) {
        Progress::Complete => {
            ends_in_empty_line
                || !head_of_definition(text).is_some_and(|name| interpreter.awaits(name))
        }
        Progress::InBlock => ends_in_empty_line,
        Progress::Unfinished => ends_in_empty_line && !is_paste && !is_inside_block(text),
    }
}
