//! Entries of definitions and expressions.

use super::CUT_SHORT;
use crate::diagnostic::{Code, Diagnostic};
use crate::interpreter::{Entered, Expression};
use crate::output::{Done, Status};
use crate::repl::entries::{self, Entry};
use crate::repl::{Host, Repl};
use crate::syntax::token::{Token, tokens};

impl<H: Host> Repl<H> {
    /// `let a = 1` defines `a`. If the next line is `in a`, it was never meant to.
    fn undo_let_before_in(&mut self, code: &str) {
        let has = |wanted| tokens(code).any(|(token, _)| token == wanted);
        match self.before_let.take().filter(|(earlier, _)| code.starts_with(earlier.as_str())) {
            Some((_, checkpoint)) if has(Token::In) => self.interpreter.go_back_to(checkpoint),
            Some(earlier) => self.before_let = Some(earlier),
            None if self.is_interactive && code.starts_with("let") && !has(Token::In) => {
                self.before_let = Some((code.into(), self.interpreter.checkpoint()))
            }
            None => {}
        }
    }

    /// Checks some code, keeps its definitions and evaluates its expressions.
    pub(super) fn code(&mut self, code: String, is_paste: bool) -> Done {
        if let ("quit" | "exit" | "help", None) =
            (code.trim(), self.interpreter.info(code.trim(), Some(0)))
        {
            return Err(self.console.refuse("commands start with a colon: `:help`, `:quit`"));
        }
        self.fixed = None;
        self.undo_let_before_in(&code);
        let room = self.room();
        let entered = self.wait_for(|interpreter| interpreter.enter(&code, room));
        if let Err(error) = &entered {
            // No file redefines a name or mentions `it`, so such a paste is of separate entries.
            let is_transcript = |it: &Diagnostic| {
                it.code() == "duplicate"
                    || (it.code() == "unbound" && &it.source().text()[it.range()] == "it")
            };
            if is_paste && error.diagnostics().iter().any(is_transcript) {
                self.perform_all(entries::Splitter::default().split(&code));
                return Ok(());
            }
            self.console.draw(error.diagnostics());
            self.explain_failure(&code, error.diagnostics(), is_paste);
            self.offer_fix(error.diagnostics(), |_, fixed| Some(Entry::Code(fixed)));
        }
        let Entered { announcements, expressions, awaited, warnings, missing, extends, notes } =
            entered.map_err(|_| Status::Failure)?;
        self.console.draw(&warnings);
        self.offer_fix(&warnings, |_, fixed| Some(Entry::Code(fixed)));
        announcements.iter().try_for_each(|line| self.announce(line))?;
        notes.iter().for_each(|note| self.console.note(note));
        if extends && self.is_interactive {
            self.console.note("(the clause has been added to the function)");
        }
        if let Some(missing) = missing {
            self.console.note(&format!(
                "warning[missing-case]: {missing}\n(a clause entered next extends the function)"
            ));
        }
        for name in awaited.iter().filter(|_| self.is_interactive) {
            self.console.note(&format!("(this signature waits for the definition of `{name}`)"));
        }
        expressions.into_iter().try_for_each(|expression| self.evaluate(expression))
    }

    /// Keeps the first fix of the worst diagnostics for `:fix`. `entry` is given the text before and after it.
    pub(super) fn offer_fix(
        &mut self,
        diagnostics: &[Diagnostic],
        entry: impl Fn(&str, String) -> Option<Entry>,
    ) {
        let has_error = diagnostics.iter().any(Diagnostic::is_error);
        let first =
            diagnostics.iter().find(|it| it.is_error() == has_error && !it.fixes.is_empty());
        self.fixed = first.and_then(|it| entry(it.source.text(), it.fixed_text()?));
        if self.fixed.is_some() && self.is_interactive {
            self.console.note("(`:fix` mends this and runs it again)");
        }
    }

    fn explain_failure(&self, code: &str, diagnostics: &[Diagnostic], is_paste: bool) {
        if is_paste {
            self.console
                .note("(these lines are checked together, so none of them has been defined)");
        }
        // The head of a definition has a new name and new parameters. A call with one unknown name is just that.
        let unknown: Vec<_> = diagnostics.iter().filter(|it| it.code == Code::Unbound).collect();
        if let (Some(name), [first, _, ..]) = (entries::head_of_definition(code), &unknown[..])
            && self.is_interactive
            && first.source.slice(first.span) == name
            && first.help.is_none()
        {
            self.console.note(&format!(
                "(to define `{name}` by guards, go on with a line that starts with `|`)"
            ));
        }
    }

    fn evaluate(&mut self, expression: Expression) -> Done {
        if let Some(succeeded) = self.replayed_outcome {
            succeeded.then(|| self.interpreter.call_it(expression));
            return Ok(());
        }
        let (console, room) = (self.console, self.room());
        let (answer, elapsed) =
            console.time(|| self.wait_for(|interpreter| interpreter.answer(expression, room)));
        let shown = console.unwrap(answer).and_then(|(text, is_cut)| {
            self.print(&(text + "\n"))?;
            is_cut.then(|| console.note(CUT_SHORT));
            Ok(())
        });
        if self.shows_time {
            console.line(&format!("(took {elapsed:.2?})"));
        }
        shown
    }
}
