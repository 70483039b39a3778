//! The command line's grammar.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use crate::console::Color;
use crate::render::Format;

const EXAMPLES: &str = "\
Examples:
  minhs                                start the REPL
  minhs queens.mhs                     run a file
  minhs type 'map fst'                 forall a b. [a * b] -> [a]
  minhs explain 'fst (1, True)'        watch Algorithm W
  minhs unify 'a -> Int ~ Bool -> b'   watch unification

A FILE or a TEXT of `-` is standard input.";

/// An interpreter and REPL for MinHS that shows and explains Hindley–Milner type inference.
#[derive(Parser)]
#[command(name = "minhs", version, after_help = EXAMPLES, override_usage = "minhs [OPTIONS] [FILE]\n       minhs [OPTIONS] <COMMAND>")]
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
    #[arg(long, global = true, value_name = "SIZE", value_parser = size)]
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
        /// The program.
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
    /// Print the value of an expression.
    Eval(Text),
    /// Print the type of an expression: 'map fst', or 'f :: a -> a |- f 1'.
    Type(Text),
    /// Show Algorithm W at work on an expression.
    Explain(Shown),
    /// Infer a type by listing equations, then solving them.
    Constraints(Shown),
    /// Show the typing derivation of an expression.
    Derive(Shown),
    /// Unify types step by step: 'a -> Int ~ Bool -> b'.
    Unify(Shown),
    /// Apply a substitution to a type: '[a := Int] a -> b'.
    Subst(Text),
    /// Say whether a typing statement holds: 'x :: Int |- x + 1 :: Int'.
    Judge(Text),
    /// Print a program with the signature of every binding filled in.
    Elaborate {
        /// The program.
        file: PathBuf,
    },
}

/// The text that a command works on.
#[derive(Args)]
pub struct Text {
    /// In quotes, so that the shell leaves it alone.
    #[arg(allow_hyphen_values = true)]
    pub text: String,
}

/// The text that a view is of, and how to present it.
#[derive(Args)]
pub struct Shown {
    /// The text.
    #[command(flatten)]
    pub text: Text,
    /// How to write the steps.
    #[arg(long, default_value = "text")]
    pub format: Format,
    /// Show every step of a very long trace.
    #[arg(long)]
    pub all: bool,
}

/// Bytes, from `1048576`, `2048K`, `64M`, `1.5GB` or `2GiB`.
fn size(text: &str) -> Result<usize, String> {
    let upper = text.trim().to_uppercase();
    let digits = upper.trim_end_matches(char::is_alphabetic);
    let unit = ["", "K", "M", "G", "T"]
        .iter()
        .position(|unit| *unit == upper[digits.len()..].trim_end_matches('B').trim_end_matches('I'));
    match (digits.trim().parse::<f64>(), unit) {
        (Ok(number), Some(unit)) if let bytes @ 0x10_0000.. = (number * 1024f64.powi(unit as i32)) as usize => {
            Ok(bytes)
        }
        _ => Err("write a size of at least 1M, such as 64M or 2G".into()),
    }
}
