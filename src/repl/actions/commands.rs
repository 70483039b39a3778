//! What each command does.

use super::files::path_of;
use crate::diagnostic::words::nearest;
use crate::explain::{Settings, View};
use crate::interpreter::{Interpreter, Query};
use crate::output::{Done, Status};
use crate::render::Format;
use crate::repl::commands::{self, Action};
use crate::repl::entries::Entry;
use crate::repl::{Host, Repl, flags};
use crate::source::Source;

impl<H: Host> Repl<H> {
    /// Does what a line that starts with a colon says.
    pub(super) fn command(&mut self, line: &str) -> Done {
        let console = self.console;
        let (name, argument) = commands::split(line);
        let command = commands::find(name).map_err(|message| console.refuse(&message))?;
        let needs_argument = !command.argument.is_empty()
            && !matches!(command.action, Action::Browse | Action::Help | Action::Set);
        if argument.is_empty() && needs_argument {
            return Err(
                console.refuse(&format!("something must follow the command\n{}", command.usage()))
            );
        }
        self.before_let = None;
        self.fixed.take_if(|_| {
            !matches!(command.action, Action::Fix | Action::Help | Action::Info | Action::Browse)
        });
        match command.action {
            Action::Info => {
                return argument.split_whitespace().try_for_each(|name| self.info(name));
            }
            Action::Browse => return self.browse(argument),
            Action::Load => return self.load(&[path_of(argument, console.home())]),
            Action::Reload => return self.reload(),
            Action::Fix => return self.fix(),
            Action::Show(_) if self.replayed_outcome.is_some() => {}
            Action::Show(view) => return self.show(view, line, argument),
            Action::Elaborate => return self.elaborate(argument),
            Action::Set => return self.set(argument),
            Action::Reset => {
                self.interpreter = Interpreter::with_options(self.interpreter.options().clone());
                self.failed_files.clear();
                console.line("Only the prelude is in scope now.");
            }
            Action::Help if argument.is_empty() => console.line(&commands::help(H::KEYS)),
            Action::Help => console.line(
                &commands::find(argument.trim_start_matches(':'))
                    .map_err(|message| console.refuse(&message))?
                    .usage(),
            ),
            Action::Quit => self.has_quit = true,
        }
        Ok(())
    }

    fn elaborate(&mut self, argument: &str) -> Done {
        let path = path_of(argument, self.console.home());
        // A definition typed after the command will do for a file.
        let is_code = argument.contains('=') && !path.exists();
        let source = if is_code { Source::new("<input>", argument) } else { self.read(&path)? };
        let elaborated = self.wait_for(|interpreter| interpreter.elaborate(&source));
        self.print(&self.console.unwrap_warned(elaborated)?)
    }

    fn info(&self, name: &str) -> Done {
        let info = self.interpreter.info(name, self.room()).ok_or_else(|| {
            let names = self.interpreter.names();
            let near = nearest(name, names.iter().map(String::as_str))
                .map_or(String::new(), |near| format!("; did you mean `{near}`?"));
            self.console.refuse(&format!("`{name}` is not in scope{near}"))
        })?;
        self.announce(&info)
    }

    fn browse(&self, which: &str) -> Done {
        let (own, prelude) = (
            self.interpreter.browse(true, self.room()),
            self.interpreter.browse(false, self.room()),
        );
        let has_own = !own.is_empty();
        let listed = match which.to_lowercase().as_str() {
            "" if has_own && self.is_interactive => own,
            "" | "all" => [prelude, own].concat(),
            "prelude" => prelude,
            _ => return Err(self.console.refuse("`:browse` takes `prelude`, `all` or nothing")),
        };
        let is_colored = self.console.style(Format::Text, false).color;
        let dim = if is_colored { anstyle::Style::new().dimmed() } else { anstyle::Style::new() };
        for (signature, doc) in listed {
            self.announce(
                &doc.map_or(signature.clone(), |doc| format!("{signature}\n  {dim}{doc}{dim:#}")),
            )?;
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

    fn show(&mut self, view: View, line: &str, text: &str) -> Done {
        let (style, echo) = (
            self.console.style(Format::Text, self.shows_all),
            Some(self.room().unwrap_or(usize::MAX)),
        );
        let mut query = Query { view, settings: Settings::default(), style, echo };
        let text =
            flags::apply(text, &mut query).map_err(|message| self.console.refuse(&message))?;
        let mut answer = self.wait_for(|interpreter| interpreter.ask(&query, text));
        answer.readings.drain(..).for_each(|reading| self.console.note(&reading));
        match std::mem::take(&mut answer.text) {
            types if view == View::Type => {
                types.lines().try_for_each(|line| self.announce(line))?
            }
            text => self.print(&text)?,
        }
        let (command, diagnostics) =
            (line.trim_end().strip_suffix(text), std::mem::take(&mut answer.diagnostics));
        self.console.draw(&diagnostics);
        self.offer_fix(&diagnostics, |old, fixed| {
            (old == text).then_some(Entry::Command(format!("{}{fixed}", command?)))
        });
        self.console.show(answer)
    }

    fn fix(&mut self) -> Done {
        let entry = self
            .fixed
            .take()
            .ok_or_else(|| self.console.refuse("there is no fix for the last entry"))?;
        if let Entry::Code(text) | Entry::Command(text) = &entry {
            self.console.note(text.trim_end());
        }
        self.perform(entry)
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
            [name] => name
                .strip_prefix("no")
                .map_or((name, true), |name| (name.trim_start_matches('-'), false)),
            [name, state @ ("on" | "off")] => (name, state == "on"),
            _ => ("", false),
        };
        let setting = settings.iter_mut().find(|(known, _)| *known == name);
        setting.map(|(_, setting)| **setting = is_on).ok_or_else(|| -> Status {
            self.console.refuse("`:set` takes `unicode`, `time` or `full`, and then perhaps `off`")
        })
    }
}
