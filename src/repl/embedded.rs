//! The REPL for a host that hands it whole entries, and can stop it only by starting another.

use super::{Host, Repl, commands, entries, flags};
use crate::explain::Settings;
use crate::interpreter::Query;
use crate::render::Style;
use crate::syntax::progress::Progress;

/// Whether some lines are to be entered now. An empty one ends what is unfinished, as at a terminal.
pub fn is_ready(text: &str) -> bool {
    entries::progress_of(text) == Progress::Complete
        || (text.ends_with('\n') && !entries::is_inside_block(text))
}

/// What a command that shows a view asks for, given its name and its flags.
pub fn query(command: &str, flags: &str, style: Style) -> Result<Query, String> {
    let commands::Action::Show(view) = commands::find(command)?.action else {
        return Err(format!("`:{command}` is not a view"));
    };
    let mut query = Query { view, settings: Settings::default(), style, echo: None };
    flags::apply(flags, &mut query)?;
    Ok(query)
}

impl<H: Host> Repl<H> {
    /// Sets how deep an evaluation may go.
    pub fn limit_depth(&mut self, levels: Option<usize>) {
        self.interpreter.options().max_depth = levels;
    }

    /// Enters some text, and says whether all went well.
    pub fn attempt(&mut self, text: &str) -> bool {
        self.has_failed = false;
        self.enter(text);
        if std::mem::take(&mut self.has_quit) {
            self.console.note("(this REPL lasts as long as its page; `:reset` starts afresh)");
        }
        !self.has_failed
    }

    /// Takes on what an attempt at some text left behind in another REPL, without doing its work again.
    pub fn replay(&mut self, text: &str, succeeded: bool) {
        self.replayed_outcome = Some(succeeded);
        self.attempt(text);
        self.replayed_outcome = None;
    }
}
