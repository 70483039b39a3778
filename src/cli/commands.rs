//! The commands that do one piece of work and then exit.

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::arguments::Text;
use crate::console::{self, Console};
use crate::diagnostic::printable;
use crate::explain::{Settings, View};
use crate::flags::{self, Flag};
use crate::interpreter::{Interpreter, Query, Report};
use crate::output::{Done, Output, Status, as_line};
use crate::render::Format;
use crate::source::Span;

/// An interpreter for one command, and the console that it reports to.
pub struct Cli {
    /// It is never dropped, because ending the process frees its memory faster.
    pub interpreter: ManuallyDrop<Interpreter>,
    /// Where results and errors go.
    pub console: Console,
    /// The file, place and message of each diagnostic that [`Cli::draw_once`] has drawn.
    drawn: FxHashSet<(PathBuf, Span, String)>,
}

/// The line that `check --json` prints for a file that cannot be read. Both lists are empty.
#[derive(Default, Serialize)]
struct Unreadable {
    file: String,
    definitions: [(); 0],
    diagnostics: [(); 0],
    error: String,
}

impl Cli {
    /// Gets ready for a command, by loading the files that `--load` named.
    pub fn new(mut interpreter: Interpreter, console: Console, load: &[PathBuf]) -> Done<Cli> {
        for path in load {
            let file = (path.clone(), console.read(path)?);
            console.report_with_warnings(interpreter.load_files(&[file]))?;
        }
        Ok(Cli {
            interpreter: ManuallyDrop::new(interpreter),
            console,
            drawn: FxHashSet::default(),
        })
    }

    /// `minhs run`
    pub fn run(&mut self, file: &Path, input: Option<&Path>) -> Done {
        let console = self.console;
        if file == "-" && input == Some(file) {
            return Err(console.refuse("standard input cannot be both the program and its input"));
        }
        let source = console.read(file)?;
        let input = input.map(|path| self.read_input(path)).transpose()?;

        let program = self.interpreter.program_with_input(&source, input.as_deref());
        for expression in console.report_with_warnings(program)? {
            let value = console.report(self.interpreter.value(expression, true))?;
            console.print(&as_line(value));
        }
        Ok(())
    }

    /// The text for `--input`. A program sees the same lines whichever system wrote them.
    fn read_input(&self, path: &Path) -> Done<String> {
        let input = self.console.read(path)?;
        if input.first_guess().is_some() {
            let name = input.name();
            self.console.note(&format!("({name} is not UTF-8, so it is read as Windows-1252)"));
        }
        Ok(input.text().replace("\r\n", "\n"))
    }

    /// `minhs check`
    pub fn check(&mut self, files: &[PathBuf], json: bool) -> Done {
        for_each_file(files, |file| {
            let source = console::read(file).map_err(|error| {
                let status = self.console.refuse(&error);
                if json {
                    let file = file.to_string_lossy().into();
                    self.console.print_json(&Unreadable { file, error, ..Unreadable::default() });
                }
                status
            })?;

            let report = self.interpreter.check(&source);
            if json {
                self.console.line(&report.to_json());
                return outcome(&report);
            }
            if files.len() > 1 {
                self.console.line(&format!("-- {}", printable(source.name())));
            }
            let types: String = report.definitions().iter().map(|it| format!("{it}\n")).collect();
            self.console.print(&types);
            self.draw_once(&report)
        })
    }

    /// Draws the diagnostics of a report, and fails if any is an error. Those of a module that
    /// several of the files import are drawn only the first time.
    pub fn draw_once(&mut self, report: &Report) -> Done {
        let mut diagnostics = report.diagnostics().to_vec();
        diagnostics.retain(|it| match it.source.path().map(Path::canonicalize) {
            Some(Ok(path)) => self.drawn.insert((path, it.span, it.message.clone())),
            _ => true,
        });
        self.console.draw(&diagnostics);
        outcome(report)
    }

    /// `minhs eval`
    pub fn eval(&mut self, text: Text) -> Done {
        let text = self.read_text(text)?;
        let expression = self.console.report_with_warnings(self.interpreter.expression(&text))?;
        self.console.line(&self.console.report(self.interpreter.value(expression, false))?);
        Ok(())
    }

    /// `minhs type`, `minhs explain` and the other views. `value_of` gives their flags.
    pub fn ask<'a>(
        &mut self,
        view: View,
        text: Text,
        value_of: impl Fn(&Flag) -> Option<&'a str>,
    ) -> Done {
        let style = self.console.style(Format::Text, false);
        let mut query = Query { view, settings: Settings::default(), style, echo: None };
        flags::apply(&mut query, value_of).map_err(|why| self.console.refuse(&why))?;
        let question = self.read_text(text)?;
        self.console.show(self.interpreter.ask(&query, &question))
    }

    /// `minhs elaborate`
    pub fn elaborate(&mut self, file: &Path) -> Done {
        let elaborated = self.interpreter.elaborate(&self.console.read(file)?);
        self.console.print_file(&self.console.report_with_warnings(elaborated)?);
        Ok(())
    }

    /// The text that a command works on: its argument, or standard input if that is `-`.
    fn read_text(&self, Text { text }: Text) -> Done<String> {
        // A text may start with a minus sign, so clap takes an unknown flag for one.
        if text.starts_with("--") && !text.contains(char::is_whitespace) {
            let message = format!("there is no flag `{text}` here; `minhs --help` lists them");
            Err(self.console.refuse(&message))
        } else if text == "-" {
            Ok(self.console.read(Path::new("-"))?.text().trim_end().into())
        } else {
            Ok(text)
        }
    }
}

/// Does some work on every file, even after a failure, and ends as the worst of them did.
pub fn for_each_file<F>(files: &[F], mut work: impl FnMut(&F) -> Done) -> Done {
    let worst = files.iter().filter_map(|file| work(file).err()).max();
    worst.map_or(Ok(()), Err)
}

/// Success if a report has no error. Warnings do not count.
fn outcome(report: &Report) -> Done {
    if report.is_ok() { Ok(()) } else { Err(Status::Failure) }
}
