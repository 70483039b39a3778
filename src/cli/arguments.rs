//! The command line's grammar, which clap parses. The doc comments here are the text of `--help`.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Arg, ArgAction, ArgMatches, Args, Parser, Subcommand};

use crate::console::Color;
use crate::explain::View;
use crate::flags::{self, Flag, Takes};

const USAGE: &str = "minhs [OPTIONS] [FILE]\n       minhs [OPTIONS] <COMMAND>";

const EXAMPLES: &str = "\
Examples:
  minhs                                start the REPL
  minhs queens.mhs                     run a file
  minhs type 'map fst'                 forall a b. [a * b] -> [a]
  minhs explain 'fst (1, True)'        watch Algorithm W
  minhs unify 'a -> Int ~ Bool -> b'   watch unification
  minhs step 'sum (map succ [1, 2])'   watch evaluation
  minhs type 'λx:X. λf. f x'           ask as a lecture writes it

A FILE or a TEXT of `-` is standard input.";

/// An interpreter and REPL for MinHS that shows and explains Hindley–Milner type inference.
#[derive(Parser)]
#[command(name = "minhs", version, after_help = EXAMPLES, override_usage = USAGE)]
pub struct Arguments {
    /// What to do.
    #[command(subcommand)]
    pub command: Option<Command>,
    /// A program to run. With no file and no command, the REPL starts.
    pub file: Option<PathBuf>,
    /// Put a file's definitions in scope (may be repeated).
    #[arg(long, global = true, value_name = "FILE")]
    pub load: Vec<PathBuf>,
    /// Leave only the primitives in scope.
    #[arg(long, global = true)]
    pub no_prelude: bool,
    /// Print types with ∀ → ×, and unknowns as α, β.
    #[arg(long, global = true)]
    pub unicode: bool,
    /// When to use colour.
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    pub color: Color,
    /// The most memory that evaluation may use, such as 64M [default: 2G].
    #[arg(long, global = true, value_name = "SIZE", value_parser = parse_size)]
    pub max_memory: Option<usize>,
}

/// What to do.
#[derive(Subcommand)]
pub enum Command {
    /// Start the REPL, with the files loaded.
    Repl {
        /// Programs whose definitions to put in scope.
        files: Vec<PathBuf>,
    },
    /// Check a file, then print the value of each bare expression and of `main`.
    Run {
        /// Give the text of this file to `main`, which must take a String.
        #[arg(long, value_name = "FILE")]
        input: Option<PathBuf>,
        /// The program.
        #[arg(value_name = "PROGRAM")]
        file: PathBuf,
    },
    /// Check each file on its own, and print the type of each definition.
    Check {
        /// Print one line of JSON for each file.
        #[arg(long)]
        json: bool,
        /// The programs.
        #[arg(required = true)]
        files: Vec<PathBuf>,
    },
    /// Make the certain fixes in each file, then report what is left.
    Fix {
        /// Print the changes as a diff, and leave the files alone.
        #[arg(long)]
        dry_run: bool,
        /// The programs.
        #[arg(required = true)]
        files: Vec<PathBuf>,
    },
    /// Print the value of an expression.
    Eval(Text),
    /// Show the evaluation of an expression, one reduction at a time, even if it is ill typed.
    #[command(args = flags_of(View::Step))]
    Step(Text),
    /// Print the type of an expression: 'map fst', or 'f :: a -> a |- f 1'.
    #[command(args = flags_of(View::Type))]
    Type(Text),
    /// Show Algorithm W at work on an expression or on definitions.
    #[command(args = flags_of(View::Explain))]
    Explain(Text),
    /// Infer a type by listing equations, then solving them.
    #[command(args = flags_of(View::Constraints))]
    Constraints(Text),
    /// Show the typing derivation of a term, or of a statement: '|- id :: Int -> Int'.
    #[command(args = flags_of(View::Derive))]
    Derive(Text),
    /// Unify types step by step: 'a -> Int ~ Bool -> b'.
    #[command(args = flags_of(View::Unify))]
    Unify(Text),
    /// Apply substitutions to a type, or with no type compose them: '[a := Int] a -> b'.
    #[command(args = flags_of(View::Subst))]
    Subst(Text),
    /// Say whether a typing statement holds: 'x :: Int |- x + 1 :: Int'.
    #[command(args = flags_of(View::Judge))]
    Judge(Text),
    /// Print a program with the signature of every binding filled in.
    Elaborate {
        /// The program.
        file: PathBuf,
    },
    /// Mark the answers on sheets of exercises, line by line.
    Mark(Marking),
    /// Serve an editor: the Language Server Protocol on standard input and output.
    Lsp {
        /// Serve even if there is a file called `lsp` here, which `minhs lsp` would run.
        #[arg(long)]
        stdio: bool,
    },
}

/// The arguments of `mark`.
#[derive(Args)]
pub struct Marking {
    /// Take the questions from the teacher's copy, so that a changed or missing one is unanswered.
    #[arg(long, value_name = "SHEET")]
    pub questions: Option<PathBuf>,
    /// Print one line of JSON for each sheet.
    #[arg(long)]
    pub json: bool,
    /// Print a grade book, with a row for each sheet and a column for each exercise.
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
    /// Print the sheet with model answers, instead of marking it.
    #[arg(long, conflicts_with_all = ["questions", "json", "csv"])]
    pub solve: bool,
    /// Put `?` in up to this many places of each model answer.
    #[arg(long, value_name = "N", requires = "solve")]
    pub blanks: Option<usize>,
    /// Choose other places for the blanks. The same seed gives the same places [default: 0].
    #[arg(long, value_name = "N", requires = "blanks")]
    pub seed: Option<u64>,
    /// The sheets.
    #[arg(required = true, value_name = "SHEET")]
    pub sheets: Vec<PathBuf>,
}

/// The text that a command works on.
#[derive(Args)]
pub struct Text {
    /// In quotes, so that the shell leaves it alone.
    #[arg(allow_hyphen_values = true)]
    pub text: String,
}

/// Describes a view's flags to clap, from the table that the prompt uses too.
fn flags_of(view: View) -> impl Iterator<Item = Arg> {
    flags::of(view).map(|flag| {
        // A flag that is given twice takes its last value.
        let arg = Arg::new(flag.name).long(flag.name).help(flag.help).overrides_with(flag.name);
        match flag.takes {
            Takes::Nothing(_) => arg.action(ArgAction::SetTrue),
            Takes::Text(placeholder, _) => arg.value_name(placeholder).allow_hyphen_values(true),
            Takes::OneOf(choices) => {
                let values = choices.iter().map(|it| PossibleValue::new(it.name).help(it.help));
                arg.value_name("WHICH")
                    .value_parser(PossibleValuesParser::new(values))
                    .ignore_case(true)
            }
        }
    })
}

/// What followed one of a view's flags on the command line, or `None` if it was not given.
pub fn value_of<'a>(flag: &Flag, matches: &'a ArgMatches) -> Option<&'a str> {
    let (_, matches) = matches.subcommand()?;
    match flag.takes {
        Takes::Nothing(_) => matches.get_flag(flag.name).then_some(""),
        _ => matches.get_one::<String>(flag.name).map(String::as_str),
    }
}

/// The number of bytes in a size such as `1048576`, `2048K`, `64M`, `1.5GB` or `2GiB`.
fn parse_size(text: &str) -> Result<usize, &'static str> {
    const USAGE: &str = "write a size of at least 1M, such as 64M or 2G";
    let text = text.trim().to_uppercase();
    let (digits, unit) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
    let unit = unit.trim_end_matches('B').trim_end_matches('I');

    let power = ["", "K", "M", "G", "T"].iter().position(|it| *it == unit).ok_or(USAGE)?;
    let number: f64 = digits.trim().parse().map_err(|_| USAGE)?;
    let bytes = (number * 1024f64.powi(power as i32)) as usize;
    if bytes >= 1 << 20 { Ok(bytes) } else { Err(USAGE) }
}
