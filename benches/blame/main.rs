//! Measures blame and its fixes on programs that the models have not seen, and refits the models.
//! `docs/blame.md` has the method and the corpus's format.
//!
//!     cargo bench --bench blame -- CORPUS.jsonl [--write]

mod examples;
#[path = "../../tests/suite/mutants.rs"]
mod mutants;
#[path = "../../tests/suite/slips.rs"]
mod slips;
mod trees;

use examples::Example;
use minhs::internal::{Model, Models, check_with};
use minhs::{Interpreter, Source};
use serde_json::Value;
use trees::Row;

const FOLDS: usize = 5;
/// How many times the first fix of the first error is taken.
const ROUNDS: usize = 3;

/// What became of a set of programs.
#[derive(Default)]
struct Tally {
    programs: usize,
    first: usize,
    in_three: usize,
    offered: usize,
    /// Those whose first fix is a step towards the text that their author meant.
    on_way: usize,
    mended: usize,
    misled: usize,
}

impl Tally {
    fn add(&mut self, minhs: &mut Interpreter, models: &Models, example: &Example) {
        let range = |span: &Value| {
            span["start"].as_u64().unwrap() as usize..span["end"].as_u64().unwrap() as usize
        };
        let mut text = example.wrong.clone();
        self.programs += 1;
        for round in 0..ROUNDS {
            let json = check_with(minhs, &Source::new("", &text), models).to_json();
            let report: Value = serde_json::from_str(&json).expect("a report is JSON");
            let Some(error) = report["diagnostics"]
                .as_array()
                .unwrap()
                .iter()
                .find(|it| it["severity"] == "error")
            else {
                break;
            };
            if round == 0 {
                let is_slip = |span| example.is_slip(range(span));
                self.first += usize::from(is_slip(&error["span"]));
                self.in_three += usize::from(
                    is_slip(&error["span"])
                        || error["suspects"].as_array().unwrap().iter().any(is_slip),
                );
                self.offered += usize::from(error["fixes"][0].is_object());
            }
            let Some(edits) = error["fixes"][0]["edits"].as_array() else { break };
            edits.iter().rev().for_each(|edit| {
                text.replace_range(range(&edit["span"]), edit["text"].as_str().unwrap())
            });
            self.on_way += usize::from(round == 0 && example.is_approached_by(&text));
        }
        match (text != example.wrong).then(|| example.is_mended_by(minhs, &text)).flatten() {
            Some(true) => self.mended += 1,
            Some(false) => self.misled += 1,
            None => {}
        }
    }

    fn print(&self, title: &str) {
        let Tally { programs, first, in_three, offered, on_way, mended, misled } = *self;
        let share = |count: usize| 100.0 * count as f32 / programs as f32;
        println!(
            "{title:<9} {programs:>5} programs: first {:.1}%, in three {:.1}%; a fix for {:.1}%, towards the meant text for {:.1}%; mended {:.1}%, which is {:.1}% of those made to check",
            share(first),
            share(in_three),
            share(offered),
            share(on_way),
            share(mended),
            100.0 * mended as f32 / (mended + misled) as f32
        );
    }
}

/// The texts of the model of places and the model of repairs.
fn fit<'a>(rows: impl Iterator<Item = &'a [Vec<Row>; 2]> + Clone) -> [String; 2] {
    [0, 1].map(|model| trees::fit(&rows.clone().flat_map(|rows| &rows[model]).collect::<Vec<_>>()))
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let Some(path) = arguments.iter().find(|argument| !argument.starts_with('-')) else {
        return println!(
            "blame: skipped, since it needs a corpus: cargo bench --bench blame -- CORPUS.jsonl [--write]"
        );
    };
    let corpus =
        std::fs::read_to_string(path).unwrap_or_else(|error| panic!("cannot read {path}: {error}"));
    let minhs = &mut Interpreter::new();
    let sets = [
        ("students", examples::students(&corpus)),
        ("mutants", examples::spoilt(minhs)),
        ("own slips", examples::own_slips()),
    ];
    let examples = sets
        .iter()
        .enumerate()
        .flat_map(|(set, (_, examples))| examples.iter().map(move |it| (set, it)));
    let fold_of = |example: &Example| (example.position * FOLDS as f32) as usize;
    let rows: Vec<_> =
        examples.clone().map(|(_, example)| (fold_of(example), example.rows(minhs))).collect();

    let mut tallies: [Tally; 3] = Default::default();
    for fold in 0..FOLDS {
        let texts = fit(rows.iter().filter(|(other, _)| *other != fold).map(|(_, rows)| rows));
        let [places, repairs] = texts.map(|text| Model::read(&text).expect("the trees are whole"));
        let models = Models { places, repairs };
        for (set, example) in examples.clone().filter(|(_, example)| fold_of(example) == fold) {
            tallies[set].add(minhs, &models, example);
        }
    }
    sets.iter().zip(&tallies).for_each(|((title, _), tally)| tally.print(title));
    if arguments.iter().any(|argument| argument == "--write") {
        for (name, text) in
            ["places", "repairs"].into_iter().zip(fit(rows.iter().map(|(_, rows)| rows)))
        {
            let file = format!("{}/src/blame/models/{name}.txt", env!("CARGO_MANIFEST_DIR"));
            std::fs::write(&file, text).expect("the model can be written");
            println!("wrote {file}");
        }
    }
}
