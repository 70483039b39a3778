//! The state of the line being read, which lets rustyline wait only briefly for one.
//!
//! Some terminals do not mark the start and end of a paste. Such a paste looks like typing, except
//! that more text follows each Enter at once. rustyline keeps that text in a private buffer, so the
//! only way to find it is to ask for another line while the terminal is set to time out. rustyline
//! reports the timeout as an end of file.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rustyline::{
    Cmd, ConditionalEventHandler, Event, EventContext, KeyCode, KeyEvent, Modifiers, RepeatCount,
};

use super::tty;

/// The longest pause that a paste may have in it.
pub const PAUSE: Duration = Duration::from_millis(100);

/// How long to wait for a line.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Wait {
    /// Until it comes.
    #[default]
    Forever,
    /// For as long as a pause in a paste.
    Briefly,
    /// Not at all: it must have arrived with the line before.
    No,
}

/// What the editor and its callbacks both need to know while a line is read.
#[derive(Default)]
pub struct LineState {
    /// How long to wait for it.
    pub wait: Wait,
    /// Its text so far, which rustyline drops if the read times out.
    pub text: String,
    /// Whether Ctrl-D was pressed, so that an end of file is not just a timeout.
    pub saw_ctrl_d: bool,
}

/// A [`LineState`] that callbacks can hold.
#[derive(Clone, Default)]
pub struct SharedLine(Arc<Mutex<LineState>>);

impl SharedLine {
    /// The state.
    pub fn lock(&self) -> MutexGuard<'_, LineState> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Called whenever the line changes, and once before its first key. That is the first moment at
    /// which a timeout can be set, since rustyline overwrites the terminal's settings as it starts.
    pub fn on_change(&self, text: &str) {
        tty::defer_resizes(false);
        let mut state = self.lock();
        if state.wait == Wait::Forever {
            return;
        }
        if state.text.is_empty() {
            let is_in_paste = state.wait == Wait::Briefly || !text.is_empty();
            tty::time_out_reads(if is_in_paste { PAUSE } else { Duration::ZERO });
        }
        text.clone_into(&mut state.text);
    }
}

/// The keys that [`SharedLine`] handles.
pub const KEYS: [KeyEvent; 4] = [PASTE_START, TAB, CTRL_D, CTRL_Z];

const PASTE_START: KeyEvent = KeyEvent(KeyCode::BracketedPasteStart, Modifiers::NONE);
const TAB: KeyEvent = KeyEvent(KeyCode::Tab, Modifiers::NONE);
const CTRL_D: KeyEvent = KeyEvent(KeyCode::Char('D'), Modifiers::CTRL);
const CTRL_Z: KeyEvent = KeyEvent(KeyCode::Char('Z'), Modifiers::CTRL);

impl ConditionalEventHandler for SharedLine {
    /// Returning `None` lets a key do what it usually does.
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, line: &EventContext) -> Option<Cmd> {
        match *event.get(0)? {
            // rustyline loses a paste that a resize interrupts. `on_change` lets resizes in again.
            PASTE_START => tty::defer_resizes(true),
            CTRL_D => self.lock().saw_ctrl_d = line.line().is_empty(),
            CTRL_Z => {
                tty::suspend();
                return Some(Cmd::Repaint);
            }
            // In a paste, or before the first word of a line, Tab indents rather than completes.
            TAB => {
                let before = line.line()[..line.pos()].rsplit('\n').next().unwrap_or("");
                if self.lock().wait != Wait::Forever || before.trim().is_empty() {
                    return Some(Cmd::Insert(1, "\t".into()));
                }
            }
            _ => {}
        }
        None
    }
}
