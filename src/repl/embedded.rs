//! The REPL inside a web page.
//!
//! The page hands over whole entries. It can stop an evaluation only by ending the REPL, so it then
//! starts a new one and replays the earlier entries into it.

use super::commands::{self, Action};
use super::{Host, Repl, entries};
use crate::explain::Settings;
use crate::flags;
use crate::interpreter::Query;
use crate::render::Style;
use crate::syntax::progress::Progress;

/// Whether some typed lines should be entered now, rather than continued.
///
/// An empty line ends an unfinished entry, as it does at a terminal.
pub fn is_ready(text: &str) -> bool {
    entries::progress_of(text) == Progress::Complete
        || (text.ends_with('\n') && !entries::is_inside_block(text))
}

/// The query for a command that shows a view, such as `derive` with the flags `--rules w`.
pub fn query(command: &str, flags: &str, style: Style) -> Result<Query, String> {
    let Action::Show(view) = commands::find(command)?.action else {
        return Err(format!("`:{command}` is not a view"));
    };
    let mut query = Query { view, settings: Settings::default(), style, echo: None };
    flags::question(flags, &mut query)?;
    Ok(query)
}

impl<H: Host> Repl<H> {
    /// Enters some text, and says whether all went well.
    pub fn attempt(&mut self, text: &str) -> bool {
        self.has_failed = false;
        self.enter(text);
        if std::mem::take(&mut self.has_quit) {
            self.host.note("(this REPL lasts as long as its page; `:reset` starts afresh)");
        }
        !self.has_failed
    }

    /// Enters text that an earlier REPL was given, to get its definitions back. Nothing is
    /// evaluated: `succeeded` says how its evaluation ended the first time.
    pub fn replay(&mut self, text: &str, succeeded: bool) {
        self.replayed_outcome = Some(succeeded);
        self.attempt(text);
        self.replayed_outcome = None;
    }
}
