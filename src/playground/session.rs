//! The playground's REPL, which keeps the editor's program loaded.

use serde::{Deserialize, Serialize};

use super::screen::{PROGRAM, Screen, Written};
use super::sound::SoundPart;
use crate::diagnostic::words::quote;
use crate::interpreter::Options;
use crate::output::Output;
use crate::repl::{Repl, embedded};

/// An entry that a REPL has been through. The page stops a REPL by ending its worker, and then
/// gives these to a new one.
#[derive(Deserialize, Serialize)]
pub struct Entry {
    program: String,
    text: String,
    succeeded: bool,
}

/// What came of entering some lines.
#[derive(Default, Serialize)]
pub struct Entered {
    output: Vec<Written>,
    /// There is none if the lines are unfinished.
    entry: Option<Entry>,
}

/// A REPL, and the program that it last tried to load.
pub struct Session {
    repl: Repl<&'static Screen>,
    screen: &'static Screen,
    options: Options,
    loaded: SoundPart,
    has_loaded: bool,
}

impl Session {
    /// A session in which nothing has been entered.
    pub fn new(options: Options, screen: &'static Screen) -> Session {
        let repl = Repl::new(options.clone(), screen, true);
        Session { repl, screen, options, loaded: SoundPart::default(), has_loaded: false }
    }

    /// Follows the page's switch for `∀` and `→`. Until that moves, `:set unicode` has its way.
    pub fn follow_switch(&mut self, unicode: bool) {
        if self.options.unicode != unicode {
            self.options.unicode = unicode;
            self.repl.attempt(if unicode { ":set unicode on" } else { ":set unicode off" });
            self.screen.take();
        }
    }

    /// Enters some lines, with a program loaded.
    pub fn enter(&mut self, program: &str, text: &str) -> Entered {
        if !embedded::is_ready(text) {
            return Entered::default();
        }
        self.load(program);
        // The name may still have a meaning, such as the prelude's, which must not pass for this.
        if let Some((name, _)) = self.loaded.withheld_in(text).next() {
            let name = quote(name);
            self.screen.note(&format!("(an error keeps the program's {name} from being loaded)"));
        }
        let succeeded = self.repl.attempt(text);
        let entry = Entry { program: program.into(), text: text.into(), succeeded };
        Entered { output: self.screen.take(), entry: Some(entry) }
    }

    /// Goes silently through an entry of an earlier session.
    pub fn replay(&mut self, Entry { program, text, succeeded }: &Entry) {
        self.load(program);
        self.repl.replay(text, *succeeded);
        self.screen.take();
    }

    /// Loads the sound part of the program, if the program has changed. Its diagnostics are beside
    /// the editor already.
    fn load(&mut self, program: &str) {
        if *self.screen.program.borrow() == program {
            return;
        }
        self.loaded = SoundPart::of(program, self.options.clone());
        self.screen.program.replace(self.loaded.text.clone());
        let is_loaded = self.repl.load(&[PROGRAM.into()]).is_ok();
        self.screen.take();
        // A command that reads the file, such as `:load`, finds all of it.
        self.screen.program.replace(program.into());

        if !is_loaded {
            self.screen.note("(the program could not be loaded)");
        } else if self.loaded.text != program {
            self.screen
                .note("(the program has an error, so only its sound definitions are loaded)");
        } else if self.has_loaded {
            self.screen.note("(the program has changed, and is loaded again)");
        }
        self.has_loaded |= is_loaded;
    }
}
