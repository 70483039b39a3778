//! Measures blame and its fixes on programs that the models have not seen, or refits the models.
//! `docs/blame.md` has the method and the corpus's format.
//!
//!     cargo bench --bench blame -- CORPUS.jsonl [--write]

mod examples;
#[path = "../../tests/suite/mutants.rs"]
mod mutants;
#[path = "../../tests/suite/slips.rs"]
mod slips;
mod tally;
mod trees;

use examples::{Example, Rows};
use minhs::Interpreter;
use minhs::internal::Models;
use tally::Tally;

const FOLDS: usize = 5;
const MODEL_NAMES: [&str; 3] = ["places", "repairs", "signatures"];
const SET_NAMES: [&str; 4] = ["students", "spoilt code", "spoilt signatures", "own slips"];

/// An example, with its set and the rows that it gives.
struct Entry {
    /// Its index in `SET_NAMES`.
    set: usize,
    example: Example,
    rows: Rows,
}

impl Entry {
    fn fold(&self) -> usize {
        (self.example.position * FOLDS as f32) as usize
    }
}

/// The text of each model, fitted on some examples.
fn fit<'a>(entries: impl Iterator<Item = &'a Entry> + Clone) -> [String; 3] {
    [0, 1, 2]
        .map(|model| trees::fit(&Vec::from_iter(entries.clone().flat_map(|it| &it.rows[model]))))
}

/// Checks the examples of each fold with models that are fitted on the other folds.
fn cross_validate(minhs: &mut Interpreter, entries: &[Entry]) {
    let mut tallies: [Tally; 4] = Default::default();
    for fold in 0..FOLDS {
        let texts = fit(entries.iter().filter(|entry| entry.fold() != fold));
        let models =
            Models::read(texts.each_ref().map(String::as_str)).expect("they were just fitted");
        for entry in entries.iter().filter(|entry| entry.fold() == fold) {
            tallies[entry.set].add(minhs, &models, &entry.example);
        }
    }
    for (name, tally) in SET_NAMES.iter().zip(&tallies) {
        println!("{name}: {tally}");
    }
}

fn write_models(entries: &[Entry]) {
    for (name, text) in MODEL_NAMES.into_iter().zip(fit(entries.iter())) {
        let file = format!("{}/src/blame/models/{name}.txt", env!("CARGO_MANIFEST_DIR"));
        std::fs::write(&file, text).expect("the model can be written");
        println!("wrote {file}");
    }
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let Some(path) = arguments.iter().find(|argument| !argument.starts_with('-')) else {
        println!(
            "blame: skipped, since it needs a corpus: cargo bench --bench blame -- CORPUS.jsonl"
        );
        return;
    };
    let corpus =
        std::fs::read_to_string(path).unwrap_or_else(|error| panic!("cannot read {path}: {error}"));
    let minhs = &mut Interpreter::new();
    let (signatures, code) = examples::spoilt(minhs).into_iter().partition(|it| it.is_in_signature);
    let sets = [examples::students(&corpus), code, signatures, examples::own_slips()];

    let mut entries = Vec::new();
    for (set, examples) in sets.into_iter().enumerate() {
        entries.extend(examples.into_iter().map(|it| Entry {
            set,
            rows: it.rows(minhs),
            example: it,
        }));
    }
    if arguments.iter().any(|argument| argument == "--write") {
        write_models(&entries);
    } else {
        cross_validate(minhs, &entries);
    }
}
