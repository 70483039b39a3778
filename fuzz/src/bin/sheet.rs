//! Sheets of exercises: each is marked and solved, and its model answers are marked in turn.

#![no_main]

use minhs::internal::{Blanks, Sheet};
use minhs::{Interpreter, Source};
use minhs_fuzz::check_diagnostics;

fn read(text: &str) -> Option<Sheet> {
    Sheet::read(&Source::new("sheet.md", text)).ok()
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some(sheet) = read(text) else { return };
    let mut minhs = Interpreter::new();
    let marked = minhs.mark(&sheet, None);
    check_diagnostics(&marked.diagnostics());
    assert!(marked.exercises.iter().all(|exercise| (0.0..=1.0).contains(&exercise.score)));

    let blanks = Blanks { count: text.len() % 3, seed: 0 };
    let (solved, errors) = minhs.solve(&sheet, blanks);
    check_diagnostics(&errors);
    let Some(answers) = read(&solved) else { return };
    let marked = minhs.mark(&answers, Some(&sheet));
    check_diagnostics(&marked.diagnostics());
    if blanks.count == 0 && errors.is_empty() {
        assert!(marked.diagnostics().is_empty(), "a model answer loses marks:\n{solved}");
    }
});
