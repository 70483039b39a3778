//! The subcommands: from arguments to calls of the library, and from its answers to an exit status.

mod arguments;

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use arguments::{Arguments, Command, Question, Shown, Term, Text};
use clap::{CommandFactory, Parser};

use crate::console::{self, Color, Console};
use crate::diagnostic::printable;
use crate::diagnostic::words::nearest;
use crate::explain::{Settings, View};
use crate::interpreter::{Interpreter, Options, Query};
use crate::limits::DEFAULT_MEMORY;
use crate::output::{Done, Output, Status};
use crate::render::{Format, Style};
use crate::step::{self, Mode};
use crate::types::environment::LetRule;
use crate::{lsp, repl};

/// Does what the command line says.
pub fn main() -> ExitCode {
    // Under a small `ulimit -s` there is not even the stack to start on.
    crate::stack::deeper(run).into()
}

fn run() -> Status {
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(error) => return usage(&error),
    };
    let console = Console { color: arguments.color };
    let options = Options {
        prelude: !arguments.no_prelude,
        unicode: arguments.unicode,
        max_memory: arguments.max_memory.unwrap_or(DEFAULT_MEMORY),
        ..Options::default()
    };
    let command = match (arguments.command, arguments.file) {
        (None, None) => Command::Repl { files: Vec::new() },
        (Some(Command::Lsp { stdio: false }), None) if Path::new("lsp").is_file() => {
            Command::Run { file: "lsp".into() }
        }
        (Some(Command::Lsp { .. }), None) if arguments.load.is_empty() => {
            return lsp::serve(options);
        }
        (Some(Command::Lsp { .. }), None) => {
            return console.refuse("`lsp` checks each file on its own, so it takes no `--load`");
        }
        (Some(command), None) => command,
        (None, Some(file)) if let Some(meant) = misspelt_command(&file) => {
            return console.refuse(&format!(
                "there is no file or command called `{}`; did you mean `minhs {meant}`?",
                file.display()
            ));
        }
        (None, Some(file)) => Command::Run { file },
        (Some(_), Some(file)) => {
            return console.refuse(&format!(
                "the command comes before the file: `minhs COMMAND {}`",
                file.display()
            ));
        }
    };
    if let Command::Repl { files } = command {
        return repl::terminal::run(options, console, &[arguments.load, files].concat());
    }
    let mut cli = Cli { interpreter: Interpreter::with_options(options), console };
    let status = cli
        .load(&arguments.load)
        .and_then(|()| cli.execute(command))
        .err()
        .unwrap_or(Status::Success);
    // The process is about to end, which frees everything faster than dropping it would.
    std::mem::forget(cli);
    status
}

/// Prints what clap has to say, or something more to the point.
fn usage(error: &clap::Error) -> Status {
    let (console, first) = (
        Console { color: Color::Auto },
        PathBuf::from(std::env::args_os().nth(1).unwrap_or_default()),
    );
    if let Some(meant) =
        misspelt_command(&first).filter(|_| Arguments::command().find_subcommand(&first).is_none())
    {
        return console.refuse(&format!(
            "there is no command called `{}`; did you mean `minhs {meant}`?",
            first.display()
        ));
    }
    _ = error.print();
    if error.kind() == clap::error::ErrorKind::UnknownArgument {
        console.note("An expression is one argument, so put it in quotes: minhs eval '1 + 2'");
    }
    if error.use_stderr() { Status::Usage } else { Status::Success }
}

fn misspelt_command(file: &Path) -> Option<String> {
    let word = file.to_str().filter(|word| !file.exists() && !word.contains('.'))?;
    nearest(word, Arguments::command().get_subcommands().map(|command| command.get_name()))
        .map(String::from)
}

struct Cli {
    interpreter: Interpreter,
    console: Console,
}

impl Cli {
    fn load(&mut self, paths: &[PathBuf]) -> Done {
        for path in paths {
            let file = (path.clone(), self.console.read(path)?);
            self.console.unwrap_warned(self.interpreter.load_files(&[file]))?;
        }
        Ok(())
    }

    fn text(&self, Text { text }: Text) -> Done<String> {
        if text.starts_with("--") && !text.contains(char::is_whitespace) {
            return Err(self
                .console
                .refuse(&format!("there is no flag `{text}` here; `minhs --help` lists them")));
        }
        if text == "-" {
            Ok(self.console.read(Path::new("-"))?.text().trim_end().into())
        } else {
            Ok(text)
        }
    }

    fn execute(&mut self, command: Command) -> Done {
        let console = self.console;
        let (plain, usual) = (console.style(Format::Text, false), Settings::default());
        match command {
            Command::Type(term) => self.ask_of_term(View::Type, (term, plain), usual),
            Command::Explain { substitution, context, shown } => {
                let settings =
                    Settings { shows_substitution: substitution, shows_context: context, ..usual };
                self.ask_of_term(View::Explain, self.styled(shown), settings)
            }
            Command::Constraints(shown) => {
                self.ask_of_term(View::Constraints, self.styled(shown), usual)
            }
            Command::Derive { rules, shown } => {
                self.ask_of_term(View::Derive, self.styled(shown), Settings { rules, ..usual })
            }
            Command::Unify { answer, shown } => {
                self.ask(View::Unify, self.styled(shown), Settings { second_text: answer, ..usual })
            }
            Command::Subst(question) => self.ask(View::Subst, (question, plain), usual),
            Command::Judge { versus, term } => self.ask_of_term(
                View::Judge,
                (term, plain),
                Settings { second_text: versus, ..usual },
            ),
            Command::Step { into, calls, machine, shown } => {
                let mode = machine
                    .map_or(if calls { Mode::Calls } else { Mode::Reductions }, Mode::Machine);
                let stepping = step::Settings { mode, steps_into: into };
                self.ask(View::Step, self.styled(shown), Settings { stepping, ..usual })
            }
            Command::Run { file } => self.run(&file),
            Command::Check { json, files } => self.check(&files, json),
            Command::Eval(text) => {
                let expression =
                    console.unwrap_warned(self.interpreter.expression(&self.text(text)?))?;
                console
                    .unwrap(self.interpreter.value(expression, false))
                    .map(|value| console.line(&value))
            }
            Command::Elaborate { file } => console
                .unwrap_warned(self.interpreter.elaborate(&console.read(&file)?))
                .map(|text| console.print(&text)),
            Command::Repl { .. } | Command::Lsp { .. } => {
                unreachable!("these have interpreters of their own")
            }
        }
    }

    fn styled<T: clap::Args>(
        &self,
        Shown { subject, format, fragment, all }: Shown<T>,
    ) -> (T, Style) {
        let style = self.console.style(if fragment { Format::Latex } else { format }, all);
        (subject, Style { is_fragment: fragment, ..style })
    }

    fn ask_of_term(
        &mut self,
        view: View,
        (term, style): (Term, Style),
        settings: Settings,
    ) -> Done {
        self.ask(
            view,
            (term.question, style),
            Settings {
                let_rule: if term.monomorphic {
                    LetRule::Monomorphic
                } else {
                    LetRule::Generalising
                },
                ..settings
            },
        )
    }

    fn ask(
        &mut self,
        view: View,
        (question, style): (Question, Style),
        settings: Settings,
    ) -> Done {
        let query = Query {
            view,
            settings: Settings { notation: question.notation, ..settings },
            style,
            echo: None,
        };
        self.console.show(self.interpreter.ask(&query, &self.text(question.text)?))
    }

    fn run(&mut self, file: &Path) -> Done {
        for expression in
            self.console.unwrap_warned(self.interpreter.program(&self.console.read(file)?))?
        {
            let value = self.console.unwrap(self.interpreter.value(expression, true))?;
            self.console.line(value.strip_suffix('\n').unwrap_or(&value));
        }
        Ok(())
    }

    /// Reports on every file, and ends as the worst of them did.
    fn check(&mut self, files: &[PathBuf], json: bool) -> Done {
        let worst =
            files.iter().filter_map(|file| self.check_one(file, json, files.len() > 1).err()).max();
        worst.map_or(Ok(()), Err)
    }

    fn check_one(&mut self, file: &Path, json: bool, needs_heading: bool) -> Done {
        let source = console::read(file).map_err(|message| {
            if json {
                let line = serde_json::json!({"file": file.to_string_lossy(), "definitions": [], "diagnostics": [], "error": message});
                self.console.line(&line.to_string());
            }
            self.console.refuse(&message)
        })?;
        let report = self.interpreter.check(&source);
        if json {
            self.console.line(&report.to_json());
        } else {
            let mut text = if needs_heading {
                format!("-- {}\n", printable(source.name()))
            } else {
                String::new()
            };
            report.definitions().iter().for_each(|definition| _ = writeln!(text, "{definition}"));
            self.console.print(&text);
            self.console.draw(report.diagnostics());
        }
        if report.is_ok() { Ok(()) } else { Err(Status::Failure) }
    }
}
