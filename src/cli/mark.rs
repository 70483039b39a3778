//! `minhs mark`: marking sheets of exercises, and writing model answers.

use std::path::Path;

use serde::Serialize;

use super::arguments::Marking;
use super::commands::{Cli, for_each_file};
use crate::console;
use crate::diagnostic::printable;
use crate::mark::{Blanks, GradeRow, Marked, Sheet, grade_book};
use crate::output::{Done, Output, Status};

/// The line that `--json` prints for a sheet that cannot be read. It has no exercises.
#[derive(Serialize)]
struct Unreadable<'a> {
    file: &'a str,
    exercises: [(); 0],
    error: &'a str,
}

/// Why a sheet could not be read. It has been reported already.
struct Refusal {
    status: Status,
    why: String,
}

impl Cli {
    /// Marks each sheet, whatever is wrong with the others, and fails unless all are correct.
    pub fn mark(&mut self, marking: &Marking) -> Done {
        if marking.solve {
            return self.solve(marking);
        }
        let questions = marking.questions.as_deref().map(|path| self.read_sheet(path));
        let questions = questions.transpose().map_err(|refusal| refusal.status)?;

        let mut rows = Vec::new();
        let outcome = for_each_file(&marking.sheets, |path| {
            let file = path.display().to_string();
            let sheet = self.read_sheet(path);
            let marked = sheet.map(|sheet| self.interpreter.mark(&sheet, questions.as_ref()));
            let outcome = match &marked {
                Ok(marked) if marked.is_correct() => Ok(()),
                Ok(_) => Err(Status::Failure),
                Err(refusal) => Err(refusal.status),
            };

            if marking.csv {
                rows.push(GradeRow { file, marked: marked.ok() });
            } else if marking.json {
                self.print_json(&file, &marked);
            } else if let Ok(marked) = marked {
                self.console.draw(&marked.diagnostics());
                self.console.line(&format!("{}: {}", printable(&marked.file), marked.summary()));
            }
            outcome
        });
        if marking.csv {
            self.console.print(&grade_book(&rows));
        }
        outcome
    }

    fn print_json(&self, file: &str, marked: &Result<Marked, Refusal>) {
        match marked {
            Ok(marked) => self.console.print_json(marked),
            Err(Refusal { why, .. }) => {
                self.console.print_json(&Unreadable { file, exercises: [], error: why });
            }
        }
    }

    /// Prints a sheet with model answers.
    fn solve(&mut self, Marking { sheets, blanks, seed, .. }: &Marking) -> Done {
        let [path] = &sheets[..] else {
            return Err(self.console.refuse("`--solve` takes one sheet at a time"));
        };
        let sheet = self.read_sheet(path).map_err(|refusal| refusal.status)?;
        let blanks = Blanks { count: blanks.unwrap_or(0), seed: seed.unwrap_or(0) };
        let (solved, errors) = self.interpreter.solve(&sheet, blanks);
        self.console.print_file(&solved);
        self.console.draw(&errors);
        if errors.is_empty() { Ok(()) } else { Err(Status::Failure) }
    }

    fn read_sheet(&self, path: &Path) -> Result<Sheet, Refusal> {
        let source = console::read(path)
            .map_err(|why| Refusal { status: self.console.refuse(&why), why })?;
        Sheet::read(&source).map_err(|error| {
            self.console.draw(std::slice::from_ref(&error));
            Refusal { status: Status::Failure, why: error.message }
        })
    }
}
