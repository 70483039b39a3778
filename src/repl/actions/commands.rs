//! What each command does.

use super::files::typed_path;
use crate::diagnostic::words::nearest;
use crate::explain::{Settings, View};
use crate::flags;
use crate::interpreter::{Interpreter, Query};
use crate::mark::Sheet;
use crate::output::{Done, Status};
use crate::render::Format;
use crate::repl::commands::{self, Action};
use crate::repl::entries::Entry;
use crate::repl::{Host, Offer, Repl, help};
use crate::source::Source;

impl<H: Host> Repl<H> {
    /// Does what a line that starts with a colon says.
    pub(super) fn command(&mut self, line: &str) -> Done {
        let host = self.host;
        let (name, argument) = commands::split(line);
        let command = commands::find(name).map_err(|message| host.refuse(&message))?;
        if argument.is_empty() && command.needs_argument() {
            let usage = help::usage(command);
            return Err(host.refuse(&format!("something must follow the command\n{usage}")));
        }

        self.before_let = None;
        // A fix stays on offer while the user only looks things up.
        if !matches!(command.action, Action::Fix | Action::Help | Action::Info | Action::Browse) {
            self.offer = None;
        }

        match command.action {
            Action::Info => argument.split_whitespace().try_for_each(|name| self.info(name)),
            Action::Browse => self.browse(argument),
            Action::Load => self.load(&[typed_path(argument, host.home())]),
            Action::Reload => self.reload(),
            Action::Fix => self.fix(),
            Action::Print | Action::Show(_) | Action::Mark if self.replayed_outcome.is_some() => {
                Ok(())
            }
            Action::Print => self.print_value(argument),
            Action::Show(view) => self.show(view, line, argument),
            Action::Elaborate => self.elaborate(argument),
            Action::Mark => self.mark(argument),
            Action::Set => self.set(argument),
            Action::Reset => self.reset(),
            Action::Help => self.help(argument),
            Action::Quit => {
                self.has_quit = true;
                Ok(())
            }
        }
    }

    fn info(&self, name: &str) -> Done {
        if let Some(info) = self.interpreter.info(name, self.length_limit()) {
            return self.print_typing(&info);
        }
        let names = self.interpreter.names();
        Err(self.host.refuse(&match nearest(name, names.iter().map(String::as_str)) {
            Some(meant) => format!("`{name}` is not in scope; did you mean `{meant}`?"),
            None => format!("`{name}` is not in scope"),
        }))
    }

    fn browse(&self, which: &str) -> Done {
        let own = self.interpreter.browse_own(self.length_limit());
        let prelude = self.interpreter.browse_prelude(self.length_limit());
        let has_own = !own.is_empty();
        let listed = match which.to_lowercase().as_str() {
            "" if has_own && self.is_interactive => own,
            "" | "all" => [prelude, own].concat(),
            "prelude" => prelude,
            _ => return Err(self.host.refuse("`:browse` takes `prelude`, `all` or nothing")),
        };

        let is_colored = self.host.style(Format::Text, false).color;
        let dim = if is_colored { anstyle::Style::new().dimmed() } else { anstyle::Style::new() };
        for (declaration, doc) in listed {
            self.print_typing(&match doc {
                Some(doc) => format!("{declaration}\n  {dim}{doc}{dim:#}"),
                None => declaration,
            })?;
        }

        if which.is_empty() && has_own {
            self.hint("(`:browse prelude` lists the prelude)");
        } else if which.is_empty() {
            self.hint("(that is the prelude; you have defined nothing yet)");
        }
        Ok(())
    }

    fn fix(&mut self) -> Done {
        match self.offer.take() {
            Some(Offer::Entry(entry)) => {
                if let Entry::Code(text) | Entry::Command(text) = &entry {
                    self.host.note(text.trim_end());
                }
                self.perform(entry)
            }
            Some(Offer::Files(paths)) => self.fix_files(&paths),
            None => Err(self.host.refuse("there is no fix for the last entry")),
        }
    }

    /// Shows a view. `line` is the whole command, and `argument` is what follows its name.
    fn show(&mut self, view: View, line: &str, argument: &str) -> Done {
        let mut query = Query {
            view,
            settings: Settings::default(),
            style: self.host.style(Format::Text, self.shows_all),
            echo: Some(self.length_limit().unwrap_or(usize::MAX)),
        };
        let question =
            flags::question(argument, &mut query).map_err(|why| self.host.refuse(&why))?;
        let answer = self.wait_for(|interpreter| interpreter.ask(&query, question));

        for reading in &answer.readings {
            self.host.note(reading);
        }
        let text = answer.output.to_string();
        if view == View::Type {
            text.lines().try_for_each(|line| self.print_typing(line))?;
        } else {
            self.print(&text)?;
        }
        self.host.draw(&answer.diagnostics);

        self.offer_fix(&answer.diagnostics, |faulty, fixed| {
            let command = line.trim_end().strip_suffix(question)?;
            (faulty == question).then(|| Entry::Command(format!("{command}{fixed}")))
        });
        if answer.succeeded { Ok(()) } else { Err(Status::Failure) }
    }

    /// Fills in the signatures of a file, or of a definition that is typed after the command.
    fn elaborate(&mut self, argument: &str) -> Done {
        let path = typed_path(argument, self.host.home());
        let is_code = argument.contains('=') && !path.exists();
        let source = if is_code { Source::new("<input>", argument) } else { self.read(&path)? };
        let elaborated = self.wait_for(|interpreter| interpreter.elaborate(&source));
        self.print(&self.host.report_with_warnings(elaborated)?)
    }

    /// Marks a sheet of exercises, with everything that has been entered or loaded in scope.
    fn mark(&mut self, argument: &str) -> Done {
        let source = self.read(&typed_path(argument, self.host.home()))?;
        let sheet = Sheet::read(&source).map_err(|error| {
            self.host.draw(&[*error]);
            Status::Failure
        })?;
        let marked = self.wait_for(|interpreter| interpreter.mark(&sheet, None));
        if self.is_interrupted() {
            self.host.note("(interrupted; the sheet has not been marked)");
            return Err(Status::Failure);
        }
        self.host.draw(&marked.diagnostics());
        self.host.line(&marked.summary());
        if marked.is_correct() { Ok(()) } else { Err(Status::Failure) }
    }

    /// Changes a setting, or with no argument lists them all.
    fn set(&mut self, argument: &str) -> Done {
        let settings = [
            ("unicode", &mut self.interpreter.options().unicode),
            ("time", &mut self.shows_time),
            ("full", &mut self.shows_all),
        ];
        let (name, is_on) = match argument.split_whitespace().collect::<Vec<_>>()[..] {
            [] => {
                for (name, is_on) in settings {
                    self.host.line(&format!("{name} is {}", if *is_on { "on" } else { "off" }));
                }
                return Ok(());
            }
            // This is how GHCi turns timing on.
            ["+s"] => ("time", true),
            [word] if let Some(name) = word.strip_prefix("no") => {
                (name.trim_start_matches('-'), false)
            }
            [name] | [name, "on"] => (name, true),
            [name, "off"] => (name, false),
            _ => (argument, false),
        };
        let Some((_, setting)) = settings.into_iter().find(|(known, _)| *known == name) else {
            let usage = "`:set` takes `unicode`, `time` or `full`, and then perhaps `off`";
            return Err(self.host.refuse(usage));
        };
        *setting = is_on;
        Ok(())
    }

    fn reset(&mut self) -> Done {
        self.interpreter = Interpreter::with_options(self.interpreter.options().clone());
        self.failed_files.clear();
        self.print("Only the prelude is in scope now.\n")
    }

    fn help(&self, topic: &str) -> Done {
        let text = if topic.is_empty() { Ok(help::overview(H::KEYS)) } else { help::about(topic) };
        self.host.line(&text.map_err(|why| self.host.refuse(&why))?);
        Ok(())
    }
}
