//! Entries of definitions and expressions.

use super::CUT_SHORT;
use crate::diagnostic::{Code, Diagnostic};
use crate::editor::certain_fix;
use crate::interpreter::{Entered, Error, Expression};
use crate::output::{Done, Status, as_line};
use crate::repl::entries::{self, Entry};
use crate::repl::{Host, Offer, Repl};
use crate::syntax::token::{Token, tokens};

impl<H: Host> Repl<H> {
    /// Checks some code, keeps its definitions and evaluates its expressions.
    pub(super) fn code(&mut self, code: &str) -> Done {
        let word = code.trim();
        if matches!(word, "quit" | "exit" | "help") && self.interpreter.info(word, None).is_none() {
            return Err(self.host.refuse("commands start with a colon: `:help`, `:quit`"));
        }
        match self.check(code) {
            Ok(entered) => self.accept(entered),
            Err(error) => {
                self.host.draw(error.diagnostics());
                self.advise(code, error.diagnostics())
            }
        }
    }

    /// Does the same for pasted lines, which are read as a file unless they cannot be one.
    pub(super) fn paste(&mut self, code: &str) -> Done {
        // A file never defines a name twice or mentions `it`, but a series of entries may.
        let needs_separate_entries = |error: &Diagnostic| {
            error.code == Code::Duplicate
                || (error.code == Code::Unbound && error.source.slice(error.span) == "it")
        };
        match self.check(code) {
            Ok(entered) => self.accept(entered),
            Err(error) if error.diagnostics().iter().any(needs_separate_entries) => {
                self.perform_all(entries::Splitter::default().split(code));
                Ok(())
            }
            Err(error) => {
                self.host.draw(error.diagnostics());
                self.host
                    .note("(these lines are checked together, so none of them has been defined)");
                self.advise(code, error.diagnostics())
            }
        }
    }

    /// Checks some code, and puts its definitions in scope if it has no error.
    fn check(&mut self, code: &str) -> Result<Entered, Error> {
        self.offer = None;
        self.undo_let_before_in(code);
        let limit = self.length_limit();
        self.wait_for(|interpreter| interpreter.enter(code, limit))
    }

    /// The entry `let a = 1` defines `a`. If the next line is `in a`, the two lines come here again
    /// as one entry, and that definition is undone.
    fn undo_let_before_in(&mut self, code: &str) {
        let has_in = || tokens(code).any(|(token, _)| token == Token::In);
        match self.before_let.take().filter(|(earlier, _)| code.starts_with(earlier.as_str())) {
            Some((_, checkpoint)) if has_in() => self.interpreter.go_back_to(checkpoint),
            Some(earlier) => self.before_let = Some(earlier),
            None if self.is_interactive && code.starts_with("let") && !has_in() => {
                self.before_let = Some((code.into(), self.interpreter.checkpoint()));
            }
            None => {}
        }
    }

    /// Says what an entry defined, and evaluates its expressions.
    fn accept(&mut self, entered: Entered) -> Done {
        self.host.draw(&entered.warnings);
        self.offer_fix(&entered.warnings, |_, fixed| Some(Entry::Code(fixed)));
        for line in &entered.announcements {
            self.print_typing(line)?;
        }

        for note in &entered.notes {
            self.host.note(note);
        }
        if entered.has_added_clause {
            self.hint("(the clause has been added to the function)");
        }
        if let Some(missing) = &entered.missing_case {
            self.host.note(&format!(
                "warning[missing-case]: {missing}\n(a clause entered next extends the function)"
            ));
        }
        for name in &entered.awaited {
            self.hint(&format!("(this signature waits for the definition of `{name}`)"));
        }

        entered.expressions.into_iter().try_for_each(|expression| self.evaluate(expression))
    }

    /// Says what can be done about an entry that failed.
    fn advise(&mut self, code: &str, errors: &[Diagnostic]) -> Done {
        // `sign n` may be the first line of a definition by guards, if `n` is unknown too.
        let unbound: Vec<&Diagnostic> =
            errors.iter().filter(|it| it.code == Code::Unbound).collect();
        if let Some(name) = entries::head_of_definition(code)
            && let [first, _, ..] = unbound[..]
            && first.source.slice(first.span) == name
            && first.help.is_none()
        {
            self.hint(&format!(
                "(to define `{name}` by guards, go on with a line that starts with `|`)"
            ));
        }
        self.offer_fix(errors, |_, fixed| Some(Entry::Code(fixed)));
        Err(Status::Failure)
    }

    /// Keeps the first fix of an error for `:fix`, or that of a warning if there is no error.
    ///
    /// `entry` makes the entry to run, from the text before the fix and the text after it.
    pub(super) fn offer_fix(
        &mut self,
        diagnostics: &[Diagnostic],
        entry: impl Fn(&str, String) -> Option<Entry>,
    ) {
        // A diagnostic that has a path is about an imported file, and not about the entry.
        let is_fixable = |it: &Diagnostic| !it.fixes.is_empty() && it.source.path().is_none();
        let has_error = diagnostics.iter().any(Diagnostic::is_error);
        let first = diagnostics.iter().find(|it| it.is_error() == has_error && is_fixable(it));
        self.offer =
            first.and_then(|it| entry(it.source.text(), it.fixed_text()?)).map(Offer::Entry);
        if self.offer.is_some() {
            self.hint(match first.and_then(certain_fix) {
                Some(_) => "(`:fix` mends this and runs it again)",
                None => "(`:fix` tries the first guess)",
            });
        }
    }

    /// Prints a value as running a file does: in full, with no type, and a `String` as plain text.
    pub(super) fn print_value(&mut self, text: &str) -> Done {
        let expression = match self.wait_for(|interpreter| interpreter.expression(text)) {
            Ok((expression, warnings)) => {
                self.host.draw(&warnings);
                expression
            }
            Err(error) => {
                self.host.draw(error.diagnostics());
                let entry = |_: &str, fixed| Some(Entry::Command(format!(":print {fixed}")));
                self.offer_fix(error.diagnostics(), entry);
                return Err(Status::Failure);
            }
        };
        self.timed(|repl| {
            let value = repl.wait_for(|interpreter| interpreter.value(expression, true));
            repl.print(&as_line(repl.host.report(value)?))
        })
    }

    /// Prints the value and the type of an expression, which becomes `it`.
    fn evaluate(&mut self, expression: Expression) -> Done {
        if let Some(succeeded) = self.replayed_outcome {
            if succeeded {
                self.interpreter.call_it(expression);
            }
            return Ok(());
        }

        let limit = self.length_limit();
        self.timed(|repl| {
            let answer = repl.wait_for(|interpreter| interpreter.answer(expression, limit));
            let answer = repl.host.report(answer)?;
            repl.print(&(answer.text + "\n"))?;
            if answer.is_cut {
                repl.host.note(CUT_SHORT);
            }
            Ok(())
        })
    }

    /// Does some work, and then says how long it took if `:set time` is on.
    fn timed(&mut self, work: impl FnOnce(&mut Self) -> Done) -> Done {
        let (outcome, elapsed) = self.host.time(|| work(self));
        if self.shows_time {
            self.host.line(&format!("(took {elapsed:.2?})"));
        }
        outcome
    }
}
