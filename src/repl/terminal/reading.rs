//! Reading one line, and how rustyline is made to wait only briefly for it.
//!
//! A paste that the terminal does not bracket looks like typing, except that more follows each Enter
//! at once. rustyline keeps that in a buffer of its own, so the only way to find out is to ask for
//! another line while the terminal is set to time out. rustyline takes the timeout for an end of file.

use std::sync::{Arc, Mutex};

use rustyline::{
    Cmd, ConditionalEventHandler, Event, EventContext, KeyCode, KeyEvent, Modifiers, RepeatCount,
};

use super::tty;

/// How long to wait for a line.
#[derive(Clone, Copy, PartialEq)]
pub enum Wait {
    /// Until it comes.
    Forever,
    /// For as long as a pause in a paste can be.
    Briefly,
    /// Not at all: it must have arrived with the one before.
    No,
}

/// What came of asking for a line.
pub enum Input {
    /// The line, or several if Alt-Enter or a bracketed paste made it.
    Line(String),
    /// Nothing came in time, or only this start of a line.
    Timeout(String),
    /// Ctrl-C.
    Interrupt,
    /// Ctrl-D.
    End,
}

/// What the editor and its callbacks share while a line is read.
#[derive(Default)]
pub struct Reading {
    /// How long to wait, unless that is for ever.
    pub wait: Option<Wait>,
    /// The line so far.
    pub line: String,
    /// Whether an end of file is a real one.
    pub saw_ctrl_d: bool,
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
        tty::hold_resizes(false);
        self.with(|reading| {
            if let Some(wait) = reading.wait {
                if reading.line.is_empty() {
                    tty::time_out(wait == Wait::Briefly || !line.is_empty());
                }
                line.clone_into(&mut reading.line);
            }
        });
    }
}

impl ConditionalEventHandler for Shared {
    fn handle(
        &self,
        event: &Event,
        _: RepeatCount,
        _: bool,
        context: &EventContext,
    ) -> Option<Cmd> {
        match *event.get(0)? {
            // rustyline forgets a bracketed paste that a resize interrupts. `follow` is called when it is over.
            KeyEvent(KeyCode::BracketedPasteStart, _) => tty::hold_resizes(true),
            KeyEvent(KeyCode::Char('D'), Modifiers::CTRL) => {
                self.with(|reading| reading.saw_ctrl_d = context.line().is_empty());
            }
            KeyEvent(KeyCode::Char('Z'), Modifiers::CTRL) => {
                tty::suspend();
                return Some(Cmd::Repaint);
            }
            // Tab indents, rather than completes, in a paste and before any word.
            _ => {
                let before = context.line()[..context.pos()].rsplit('\n').next().unwrap_or("");
                if self.with(|reading| reading.wait.is_some()) || before.trim().is_empty() {
                    return Some(Cmd::Insert(1, "\t".into()));
                }
            }
        }
        None
    }
}
