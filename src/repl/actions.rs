//! What each entry and each command does.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use clap::ValueEnum;

use super::Repl;
use super::commands::{self, Action};
use super::entries::{self, Entry};
use crate::console::{Done, Status, is_dumb};
use crate::diagnostic::printable;
use crate::diagnostic::words::{count, nearest};
use crate::explain::View;
use crate::interpreter::{Entered, Expression, Interpreter};
use crate::render::Format;
use crate::source::Source;
use crate::syntax::token::{Token, tokens};

/// The most characters of a value or a type that a terminal is shown.
const ROOM: usize = 1000;
const CUT_SHORT: &str = "(cut short; `:set full` shows everything)";

/// Evaluation that takes longer than this says that it is running.
const PATIENCE: Duration = Duration::from_secs(1);

/// A path as it was typed: perhaps in quotes, with `\ ` for a space, or starting with `~/`.
fn path_of(argument: &str) -> PathBuf {
    let unquoted = ['"', '\''].into_iter().find_map(|quote| argument.strip_prefix(quote)?.strip_suffix(quote));
    let text = unquoted.map_or_else(|| argument.replace("\\ ", " "), String::from);
    let path = text
        .strip_prefix("~/")
        .zip(dirs::home_dir())
        .map_or_else(|| PathBuf::from(&text), |(rest, home)| home.join(rest));
    Some(path.with_extension("mhs"))
        .filter(|with| !path.exists() && path.extension().is_none() && with.exists())
        .unwrap_or(path)
}

impl Repl {
    pub(super) fn perform(&mut self, entry: Entry) -> Done {
        match entry {
            Entry::Command(line) => self.command(&line),
            Entry::UnclosedBlock => Err(self.console.refuse("this `:{` is unclosed: the input ends before its `:}`")),
            Entry::Code(code) => self.code(code, false),
            Entry::Paste(code) => self.code(code, true),
        }
    }

    fn room(&self) -> Option<usize> {
        (io::stdout().is_terminal() && !self.shows_all).then_some(ROOM)
    }

    /// Prints a line that has a type in it, and says so if that was cut short.
    fn announce(&self, line: &str) {
        self.console.line(line);
        if self.room().is_some() && line.len() > ROOM && line.contains('…') {
            self.console.note(CUT_SHORT);
        }
    }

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

    fn code(&mut self, code: String, is_paste: bool) -> Done {
        if let ("quit" | "exit" | "help", None) = (code.trim(), self.interpreter.info(code.trim(), Some(0))) {
            return Err(self.console.refuse("commands start with a colon: `:help`, `:quit`"));
        }
        self.undo_let_before_in(&code);
        let entered = self.interpreter.enter(&code, self.room());
        if let Err(error) = &entered {
            // No file redefines a name or mentions `it`, so such a paste is of separate entries.
            let is_transcript = |it: &crate::Diagnostic| {
                it.code() == "duplicate" || (it.code() == "unbound" && &it.source().text()[it.range()] == "it")
            };
            if is_paste && error.diagnostics().iter().any(is_transcript) {
                self.perform_all(entries::Splitter::default().split(&code));
                return Ok(());
            }
        }
        let Entered { announcements, expressions, awaited, warnings, missing, extends } =
            self.console.unwrap(entered).inspect_err(|_| self.explain_failure(&code, is_paste))?;
        self.console.draw(&warnings);
        announcements.iter().for_each(|line| self.announce(line));
        if extends && self.is_interactive {
            self.console.note("(the clause has been added to the function)");
        }
        if let Some(missing) = missing {
            self.console
                .note(&format!("warning[missing-case]: {missing}\n(a clause entered next extends the function)"));
        }
        for name in awaited.iter().filter(|_| self.is_interactive) {
            self.console.note(&format!("(this signature waits for the definition of `{name}`)"));
        }
        expressions.into_iter().try_for_each(|expression| self.evaluate(expression))
    }

    fn explain_failure(&self, code: &str, is_paste: bool) {
        if is_paste {
            self.console.note("(these lines are checked together, so none of them has been defined)");
        }
        if let Some(name) = entries::head_of_definition(code)
            .filter(|name| self.is_interactive && self.interpreter.info(name, Some(0)).is_none())
        {
            self.console.note(&format!("(to define `{name}` by guards, go on with a line that starts with `|`)"));
        }
    }

    fn evaluate(&mut self, expression: Expression) -> Done {
        let (console, room, started) = (self.console, self.room(), Instant::now());
        let answer = std::thread::scope(|scope| {
            let (finished, wait) = mpsc::channel::<()>();
            if self.is_interactive && io::stderr().is_terminal() {
                scope.spawn(move || {
                    if wait.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                        console.aside("running… (Ctrl-C stops it) ");
                        _ = wait.recv();
                        console.aside(if is_dumb() { "\n" } else { "\r\x1b[K" });
                    }
                });
            }
            let answer = self.interpreter.answer(expression, room);
            drop(finished);
            answer
        });
        let elapsed = started.elapsed();
        if answer.is_err() && self.interpreter.options().interrupt.load(std::sync::atomic::Ordering::Relaxed) {
            // The terminal has echoed `^C`.
            console.aside(if is_dumb() { "\n" } else { "\r\x1b[K" });
        }
        let shown = console.unwrap(answer).map(|(text, is_cut)| {
            console.line(&text);
            is_cut.then(|| console.note(CUT_SHORT));
        });
        if self.shows_time {
            console.line(&format!("(took {elapsed:.2?})"));
        }
        shown
    }

    fn command(&mut self, line: &str) -> Done {
        let console = self.console;
        let (name, argument) = commands::split(line);
        let command = commands::find(name).map_err(|message| console.refuse(&message))?;
        let needs_argument =
            !command.argument.is_empty() && !matches!(command.action, Action::Browse | Action::Help | Action::Set);
        if argument.is_empty() && needs_argument {
            return Err(console.refuse(&format!("something must follow the command\n{}", command.usage())));
        }
        self.before_let = None;
        match command.action {
            Action::Type => {
                let type_ = console.unwrap(self.interpreter.type_within(argument, self.room()))?;
                self.announce(&format!("{} :: {type_}", printable(argument)));
            }
            Action::Info => return argument.split_whitespace().try_for_each(|name| self.info(name)),
            Action::Browse => return self.browse(argument),
            Action::Load => return self.load(&[path_of(argument)]),
            Action::Reload => return self.reload(),
            Action::Show(view) => return self.show(view, argument),
            Action::Elaborate => {
                // A definition typed after the command will do for a file.
                let is_code = argument.contains('=') && !path_of(argument).exists();
                let source =
                    if is_code { Source::new("<input>", argument) } else { console.read(&path_of(argument))? };
                console.print(&console.unwrap_warned(self.interpreter.elaborate(&source))?);
            }
            Action::Set => return self.set(argument),
            Action::Reset => {
                self.interpreter = Interpreter::with_options(self.interpreter.options().clone());
                self.failed_files.clear();
                console.line("Only the prelude is in scope now.");
            }
            Action::Help if argument.is_empty() => console.line(&commands::help()),
            Action::Help => console.line(
                &commands::find(argument.trim_start_matches(':')).map_err(|message| console.refuse(&message))?.usage(),
            ),
            Action::Quit => self.has_quit = true,
        }
        Ok(())
    }

    fn info(&self, name: &str) -> Done {
        let info = self.interpreter.info(name, self.room()).ok_or_else(|| {
            let names = self.interpreter.names();
            let near = nearest(name, names.iter().map(String::as_str))
                .map_or(String::new(), |near| format!("; did you mean `{near}`?"));
            self.console.refuse(&format!("`{name}` is not in scope{near}"))
        })?;
        self.announce(&info);
        Ok(())
    }

    fn browse(&self, which: &str) -> Done {
        let (own, prelude) = (self.interpreter.browse(true, self.room()), self.interpreter.browse(false, self.room()));
        let has_own = !own.is_empty();
        let listed = match which.to_lowercase().as_str() {
            "" if has_own && self.is_interactive => own,
            "" | "all" => [prelude, own].concat(),
            "prelude" => prelude,
            _ => return Err(self.console.refuse("`:browse` takes `prelude`, `all` or nothing")),
        };
        let dim =
            if self.console.colors(&io::stdout()) { anstyle::Style::new().dimmed() } else { anstyle::Style::new() };
        for (signature, doc) in listed {
            self.announce(&doc.map_or(signature.clone(), |doc| format!("{signature}\n  {dim}{doc}{dim:#}")));
        }
        if which.is_empty() && self.is_interactive {
            self.console.note(if has_own {
                "(`:browse prelude` lists the prelude)"
            } else {
                "(that is the prelude; you have defined nothing yet)"
            });
        }
        Ok(())
    }

    /// Loads files, all or none.
    pub(super) fn load(&mut self, paths: &[PathBuf]) -> Done {
        let read = |path: &PathBuf| {
            // The same file may be named in two ways. `-` would read the prompt's own input.
            let known = self.interpreter.files().map(|(known, _)| known).find(|known| {
                known.canonicalize().is_ok_and(|known| path.canonicalize().is_ok_and(|path| path == known))
            });
            let path = known.unwrap_or(if path.as_os_str() == "-" { Path::new("./-") } else { path });
            Ok((path.to_path_buf(), self.console.read(path)?))
        };
        let files: Vec<_> = paths.iter().map(read).collect::<Done<_>>()?;
        self.failed_files.retain(|failed| !paths.contains(failed));
        let counts = self.console.unwrap_warned(self.interpreter.load_files(&files)).inspect_err(|_| {
            let new = files
                .iter()
                .map(|(path, _)| path)
                .filter(|path| self.interpreter.files().all(|(known, _)| known != *path));
            self.failed_files.extend(new.cloned());
            self.is_interactive.then(|| self.console.note("(nothing has changed; mend the file, then `:reload`)"));
        })?;
        for ((path, _), definitions) in files.iter().zip(counts) {
            self.console.note(&format!("Loaded {}: {}.", path.display(), count(definitions, "definition")));
        }
        Ok(())
    }

    /// Reads again the first file that has changed and all after it. A file that cannot be read keeps
    /// its definitions, and neither it nor one that never loaded holds back the others.
    fn reload(&mut self) -> Done {
        let (mut changed, mut outcome) = (Vec::new(), Ok(()));
        for (path, old) in self.interpreter.files() {
            match self.console.read(path) {
                Ok(new) if changed.is_empty() && new.text() == old.text() => {}
                Ok(_) => changed.push(path.to_path_buf()),
                Err(status) => outcome = Err(status),
            }
        }
        let failed: Vec<_> =
            self.failed_files.iter().filter(|path| path.exists()).map(|path| vec![path.clone()]).collect();
        if changed.is_empty() && failed.is_empty() && outcome.is_ok() {
            self.console.note(if self.interpreter.files().next().is_some() {
                "No file has changed."
            } else {
                "No file is loaded; `:load FILE` adds one."
            });
        }
        std::iter::once(changed).chain(failed).map(|paths| self.load(&paths)).fold(outcome, Result::and)
    }

    fn show(&mut self, view: View, mut text: &str) -> Done {
        let (mut format, mut all) = (Format::Text, self.shows_all);
        while let Some(flags) = text.strip_prefix("--") {
            let (flag, rest) = flags.split_once([' ', '=']).unwrap_or((flags, ""));
            let (value, after_value) = rest.trim_start().split_once(' ').unwrap_or((rest, ""));
            match (flag, Format::from_str(value, true)) {
                ("all", _) => (all, text) = (true, rest.trim_start()),
                ("format", Ok(chosen)) => (format, text) = (chosen, after_value.trim_start()),
                _ => return Err(self.console.refuse("the flags are `--all` and `--format text|latex|json`")),
            }
        }
        self.console.show(self.interpreter.ask(view, text, &self.console.style(format, all)))
    }

    fn set(&mut self, argument: &str) -> Done {
        let mut settings = [
            ("unicode", &mut self.interpreter.options().unicode),
            ("time", &mut self.shows_time),
            ("full", &mut self.shows_all),
        ];
        let (name, is_on) = match argument.split_whitespace().collect::<Vec<_>>()[..] {
            [] => {
                settings.iter().for_each(|(name, is_on)| {
                    self.console.line(&format!("{name} is {}", if **is_on { "on" } else { "off" }))
                });
                return Ok(());
            }
            ["+s"] => ("time", true),
            [name] => name.strip_prefix("no").map_or((name, true), |name| (name.trim_start_matches('-'), false)),
            [name, state @ ("on" | "off")] => (name, state == "on"),
            _ => ("", false),
        };
        let setting = settings.iter_mut().find(|(known, _)| *known == name);
        setting.map(|(_, setting)| **setting = is_on).ok_or_else(|| -> Status {
            self.console.refuse("`:set` takes `unicode`, `time` or `full`, and then perhaps `off`")
        })
    }
}
