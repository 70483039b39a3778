//! The subcommands: from arguments to calls of the library, and from its answers to an exit status.

mod arguments;

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use arguments::{Arguments, Command, Shown, Text};
use clap::{CommandFactory, Parser};

use crate::console::{self, Color, Console};
use crate::diagnostic::printable;
use crate::diagnostic::words::nearest;
use crate::explain::View;
use crate::interpreter::{Interpreter, Options};
use crate::limits::DEFAULT_MEMORY;
use crate::output::{Done, Output, Status};
use crate::render::Format;
use crate::repl;

/// Does what the command line says.
pub fn main() -> ExitCode {
    run().into()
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
        (Some(command), None) => command,
        (None, Some(file)) if let Some(meant) = misspelt_command(&file) => {
            return console.refuse(&format!(
                "there is no file or command called `{}`; did you mean `minhs {meant}`?",
                file.display()
            ));
        }
        (None, Some(file)) => Command::Run { file },
        (Some(_), Some(file)) => {
            return console.refuse(&format!("the command comes before the file: `minhs COMMAND {}`", file.display()));
        }
    };
    if let Command::Repl { files } = command {
        return repl::terminal::run(options, console, &[arguments.load, files].concat());
    }
    let mut cli = Cli { interpreter: Interpreter::with_options(options), console };
    let status = cli.load(&arguments.load).and_then(|()| cli.execute(command)).err().unwrap_or(Status::Success);
    // The process is about to end, which frees everything faster than dropping it would.
    std::mem::forget(cli);
    status
}

/// Prints what clap has to say, or something more to the point.
fn usage(error: &clap::Error) -> Status {
    let (console, first) =
        (Console { color: Color::Auto }, PathBuf::from(std::env::args_os().nth(1).unwrap_or_default()));
    if let Some(meant) = misspelt_command(&first).filter(|_| Arguments::command().find_subcommand(&first).is_none()) {
        return console
            .refuse(&format!("there is no command called `{}`; did you mean `minhs {meant}`?", first.display()));
    }
    _ = error.print();
    if error.kind() == clap::error::ErrorKind::UnknownArgument {
        console.note("An expression is one argument, so put it in quotes: minhs eval '1 + 2'");
    }
    if error.use_stderr() { Status::Usage } else { Status::Success }
}

fn misspelt_command(file: &Path) -> Option<String> {
    let word = file.to_str().filter(|word| !file.exists() && !word.contains('.'))?;
    nearest(word, Arguments::command().get_subcommands().map(|command| command.get_name())).map(String::from)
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
            return Err(self.console.refuse(&format!("there is no flag `{text}` here; `minhs --help` lists them")));
        }
        if text == "-" { Ok(self.console.read(Path::new("-"))?.text().trim_end().into()) } else { Ok(text) }
    }

    fn execute(&mut self, command: Command) -> Done {
        let console = self.console;
        let plain = |text| Shown { text, format: Format::Text, all: false };
        let (view, shown) = match command {
            Command::Explain(shown) => (View::Explain, shown),
            Command::Constraints(shown) => (View::Constraints, shown),
            Command::Derive(shown) => (View::Derive, shown),
            Command::Unify(shown) => (View::Unify, shown),
            Command::Subst(text) => (View::Subst, plain(text)),
            Command::Judge(text) => (View::Judge, plain(text)),
            Command::Run { file } => return self.run(&file),
            Command::Check { json, files } => return self.check(&files, json),
            Command::Eval(text) => {
                let expression = console.unwrap_warned(self.interpreter.expression(&self.text(text)?))?;
                return console.unwrap(self.interpreter.value(expression, false)).map(|value| console.line(&value));
            }
            Command::Type(text) => {
                return console
                    .unwrap(self.interpreter.type_within(&self.text(text)?, None))
                    .map(|type_| console.line(&type_));
            }
            Command::Elaborate { file } => {
                return console
                    .unwrap_warned(self.interpreter.elaborate(&console.read(&file)?))
                    .map(|text| console.print(&text));
            }
            Command::Repl { .. } => unreachable!("the REPL has an interpreter of its own"),
        };
        console.show(self.interpreter.ask(view, &self.text(shown.text)?, &console.style(shown.format, shown.all)))
    }

    fn run(&mut self, file: &Path) -> Done {
        for expression in self.console.unwrap_warned(self.interpreter.program(&self.console.read(file)?))? {
            let value = self.console.unwrap(self.interpreter.value(expression, true))?;
            self.console.line(value.strip_suffix('\n').unwrap_or(&value));
        }
        Ok(())
    }

    /// Reports on every file, and ends as the worst of them did.
    fn check(&mut self, files: &[PathBuf], json: bool) -> Done {
        let worst = files.iter().filter_map(|file| self.check_one(file, json, files.len() > 1).err()).max();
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
            let mut text = if needs_heading { format!("-- {}\n", printable(source.name())) } else { String::new() };
            report.definitions().iter().for_each(|definition| _ = writeln!(text, "{definition}"));
            self.console.print(&text);
            self.console.draw(report.diagnostics());
        }
        if report.is_ok() { Ok(()) } else { Err(Status::Failure) }
    }
}
