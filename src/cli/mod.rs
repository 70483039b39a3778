//! The `minhs` command: from its arguments to calls of the library, and then to an exit status.

mod arguments;
mod commands;
mod fix;
mod mark;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::error::ErrorKind;
use clap::{CommandFactory, FromArgMatches};
use commands::Cli;

use crate::console::{Color, Console};
use crate::diagnostic::words::nearest;
use crate::explain::View;
use crate::interpreter::{Interpreter, Options};
use crate::limits::DEFAULT_MEMORY;
use crate::output::{Done, Output, Status};
use crate::{lsp, repl};

/// Does what the command line says.
pub fn main() -> ExitCode {
    // Under a small `ulimit -s`, even parsing the arguments needs more stack than there is.
    match crate::stack::deeper(run) {
        Ok(()) => ExitCode::SUCCESS,
        Err(status) => status.into(),
    }
}

fn run() -> Done {
    // A Windows shell leaves `*.mhs` for the program to expand, which `wild` does.
    let matches = Arguments::command().try_get_matches_from(wild::args_os()).map_err(usage)?;
    let arguments = Arguments::from_arg_matches(&matches).map_err(usage)?;
    let console = Console { color: arguments.color };
    let options = Options {
        prelude: !arguments.no_prelude,
        unicode: arguments.unicode,
        max_memory: arguments.max_memory.unwrap_or(DEFAULT_MEMORY),
        read_imports: true,
        ..Options::default()
    };

    let command = chosen(arguments.command, arguments.file).map_err(|why| console.refuse(&why))?;
    let start = || Cli::new(Interpreter::with_options(options.clone()), console, &arguments.load);
    let ask = |view, text| start()?.ask(view, text, |flag| arguments::value_of(flag, &matches));
    match command {
        Command::Repl { files } => {
            repl::terminal::run(options, console, &[arguments.load, files].concat())
        }
        Command::Run { file, input } => start()?.run(&file, input.as_deref()),
        Command::Check { json, files } => start()?.check(&files, json),
        Command::Fix { dry_run, files } => start()?.fix(&files, dry_run),
        Command::Eval(text) => start()?.eval(text),
        Command::Step(text) => ask(View::Step, text),
        Command::Type(text) => ask(View::Type, text),
        Command::Explain(text) => ask(View::Explain, text),
        Command::Constraints(text) => ask(View::Constraints, text),
        Command::Derive(text) => ask(View::Derive, text),
        Command::Unify(text) => ask(View::Unify, text),
        Command::Subst(text) => ask(View::Subst, text),
        Command::Judge(text) => ask(View::Judge, text),
        Command::Elaborate { file } => start()?.elaborate(&file),
        Command::Mark(marking) => start()?.mark(&marking),
        Command::Lsp { .. } if arguments.load.is_empty() => lsp::serve(options),
        Command::Lsp { .. } => {
            Err(console.refuse("`lsp` takes no `--load`; a file gets what it needs by `import`"))
        }
    }
}

/// The command to perform. A file alone is run, and with no arguments the REPL starts.
fn chosen(command: Option<Command>, file: Option<PathBuf>) -> Result<Command, String> {
    match (command, file) {
        (None, None) => Ok(Command::Repl { files: Vec::new() }),
        (Some(Command::Lsp { stdio: false }), None) if Path::new("lsp").is_file() => {
            Ok(Command::Run { file: "lsp".into(), input: None })
        }
        (Some(command), None) => Ok(command),
        (None, Some(file)) => match misspelt_command(&file) {
            Some(meant) => Err(format!(
                "there is no file or command called `{}`; did you mean `minhs {meant}`?",
                file.display()
            )),
            None => Ok(Command::Run { file, input: None }),
        },
        (Some(_), Some(file)) => {
            Err(format!("the command comes before the file: `minhs COMMAND {}`", file.display()))
        }
    }
}

/// Prints clap's help or its complaint, unless a misspelt command explains the complaint better.
fn usage(error: clap::Error) -> Status {
    let console = Console { color: Color::Auto };
    let first = PathBuf::from(std::env::args_os().nth(1).unwrap_or_default());
    if Arguments::command().find_subcommand(&first).is_none()
        && let Some(meant) = misspelt_command(&first)
    {
        return console.refuse(&format!(
            "there is no command called `{}`; did you mean `minhs {meant}`?",
            first.display()
        ));
    }

    _ = error.print();
    if error.kind() == ErrorKind::UnknownArgument {
        console.note("An expression is one argument, so put it in quotes: minhs eval '1 + 2'");
    }
    if error.use_stderr() { Status::Usage } else { Status::Success }
}

/// The command that a word is close to, unless the word names a file or has an extension.
fn misspelt_command(file: &Path) -> Option<String> {
    let word = file.to_str().filter(|word| !file.exists() && !word.contains('.'))?;
    let grammar = Arguments::command();
    nearest(word, grammar.get_subcommands().map(|command| command.get_name())).map(String::from)
}
