//! The command line's grammar.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use crate::console::Color;
use crate::explain::Rules;
use crate::render::Format;
use crate::step::Machine;
use crate::syntax::notation::Notation;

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
    /// Show the evaluation of an expression, one reduction at a time, even if it is ill typed.
    Step {
        /// Take the calls of prelude functions step by step too.
        #[arg(long)]
        into: bool,
        /// Show only the calls of your functions, and their results.
        #[arg(long, conflicts_with = "machine")]
        calls: bool,
        /// Show the run of one of the course's abstract machines.
        #[arg(long, ignore_case = true)]
        machine: Option<Machine>,
        /// The expression.
        #[command(flatten)]
        shown: Shown<Question>,
    },
    /// Print the type of an expression: 'map fst', or 'f :: a -> a |- f 1'.
    Type(Term),
    /// Show Algorithm W at work on an expression or on definitions.
    Explain {
        /// Show the substitution so far, after each step that adds to it.
        #[arg(long)]
        substitution: bool,
        /// Show the context, after each step that changes it.
        #[arg(long)]
        context: bool,
        /// The term.
        #[command(flatten)]
        shown: Shown<Term>,
    },
    /// Infer a type by listing equations, then solving them.
    Constraints(Shown<Term>),
    /// Show the typing derivation of a term, or of a statement: '|- id :: Int -> Int'.
    Derive {
        /// The typing rules to use.
        #[arg(long, default_value = "declarative")]
        rules: Rules,
        /// The term.
        #[command(flatten)]
        shown: Shown<Term>,
    },
    /// Unify types step by step: 'a -> Int ~ Bool -> b'.
    Unify {
        /// Mark a unifier of your own, such as '[a := Bool, b := Int]' or 'no unifier', instead.
        #[arg(long, value_name = "SUBST")]
        answer: Option<String>,
        /// The equations.
        #[command(flatten)]
        shown: Shown<Question>,
    },
    /// Apply substitutions to a type, or with no type compose them: '[a := Int] a -> b'.
    Subst(Question),
    /// Say whether a typing statement holds: 'x :: Int |- x + 1 :: Int'.
    Judge {
        /// Say which is the stronger instead: the statement, or this second one.
        #[arg(long, value_name = "STATEMENT", allow_hyphen_values = true)]
        versus: Option<String>,
        /// The statement.
        #[command(flatten)]
        term: Term,
    },
    /// Print a program with the signature of every binding filled in.
    Elaborate {
        /// The program.
        file: PathBuf,
    },
    /// Serve an editor: the Language Server Protocol on standard input and output.
    Lsp {
        /// Serve even if there is a file called `lsp` here, which `minhs lsp` would run.
        #[arg(long)]
        stdio: bool,
    },
}

/// The text that a command works on.
#[derive(Args)]
pub struct Text {
    /// In quotes, so that the shell leaves it alone.
    #[arg(allow_hyphen_values = true)]
    pub text: String,
}

/// A text that may be in a lecture's notation.
#[derive(Args)]
pub struct Question {
    /// The text.
    #[command(flatten)]
    pub text: Text,
    /// How to read it [default: as MinHS if it is that, or else as it looks].
    #[arg(long)]
    pub notation: Option<Notation>,
}

/// A question whose types are to be inferred.
#[derive(Args)]
pub struct Term {
    /// The text.
    #[command(flatten)]
    pub question: Question,
    /// Do not generalise at `let` or at a definition, to see what that buys.
    #[arg(long)]
    pub monomorphic: bool,
}

/// What a view is of, and how to present it.
#[derive(Args)]
pub struct Shown<T: Args> {
    /// What it is of.
    #[command(flatten)]
    pub subject: T,
    /// How to write the steps.
    #[arg(long, default_value = "text")]
    pub format: Format,
    /// Write LaTeX with no preamble, to go in a document of your own.
    #[arg(long)]
    pub fragment: bool,
    /// Show every step of a very long trace.
    #[arg(long)]
    pub all: bool,
}

/// Bytes, from `1048576`, `2048K`, `64M`, `1.5GB` or `2GiB`.
fn size(text: &str) -> Result<usize, String> {
    let upper = text.trim().to_uppercase();
    let digits = upper.trim_end_matches(char::is_alphabetic);
    let unit = ["", "K", "M", "G", "T"].iter().position(|unit| {
        *unit == upper[digits.len()..].trim_end_matches('B').trim_end_matches('I')
    });
    match (digits.trim().parse::<f64>(), unit) {
        (Ok(number), Some(unit))
            if let bytes @ 0x10_0000.. = (number * 1024f64.powi(unit as i32)) as usize =>
        {
            Ok(bytes)
        }
        _ => Err("write a size of at least 1M, such as 64M or 2G".into()),
    }
}
