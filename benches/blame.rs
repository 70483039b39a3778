//! Measures the score that ranks suspects, and refits it. `docs/blame.md` has the method and the corpus's format.
//!
//!     cargo bench --bench blame -- CORPUS.jsonl [--write]

#[path = "../tests/suite/slips.rs"]
mod slips;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use minhs::{Interpreter, Source};

/// Neighbouring programs are near-duplicates, so each fold is one contiguous block.
const FOLDS: usize = 5;
/// How many students' programs each of the project's own slips counts as.
const SLIP_WEIGHT: f64 = 6.0;
/// The pull of every weight towards zero. The first makes most of them exactly zero.
const LASSO: f64 = 2.5;
const RIDGE: f64 = 2.0;
const ROUNDS: usize = 400;

/// A suspect: the indices of its features, and whether it is a right answer.
type Suspect = (Vec<usize>, bool);

struct Example {
    suspects: Vec<Suspect>,
    weight: f64,
}

struct Collector {
    minhs: Interpreter,
    features: BTreeMap<String, usize>,
}

impl Collector {
    fn example(&mut self, source: &str, weight: f64, is_right: impl Fn(Range<usize>) -> bool) -> Example {
        let mut suspects = minhs::internal::suspects(&mut self.minhs, &Source::new("", source));
        // The present weights have ordered them, and must not be what breaks ties.
        suspects.sort_by_key(|(place, _)| (place.start, place.end));
        let mut index = |name| {
            let next = self.features.len();
            *self.features.entry(name).or_insert(next)
        };
        let suspects =
            suspects.into_iter().map(|(place, names)| (names.into_iter().map(&mut index).collect(), is_right(place)));
        Example { suspects: suspects.collect(), weight }
    }

    fn student(&mut self, line: &str) -> Example {
        let record: serde_json::Value = serde_json::from_str(line).expect("each line of the corpus is JSON");
        let ranges = |field: &str| -> Vec<Range<usize>> {
            let pairs: Vec<(usize, usize)> =
                serde_json::from_value(record[field].clone()).expect("`nodes` and `changed` are lists of byte ranges");
            pairs.into_iter().map(|(start, end)| start..end).collect()
        };
        let (source, nodes, changed) =
            (record["wrong"].as_str().expect("`wrong` is a program"), ranges("nodes"), ranges("changed"));
        self.example(source, 1.0, |place| {
            expression_at(source, &nodes, place).is_some_and(|node| changed.contains(node))
        })
    }
}

/// The corpus's expression that a place means: itself less any brackets, or else the smallest round it.
fn expression_at<'a>(source: &str, nodes: &'a [Range<usize>], place: Range<usize>) -> Option<&'a Range<usize>> {
    let is_padding =
        |range: Range<usize>| source.get(range).is_some_and(|text| text.trim_matches(['(', ')', ' ', '\n']).is_empty());
    let inside = nodes.iter().filter(|node| is_padding(place.start..node.start) && is_padding(node.end..place.end));
    let around = nodes.iter().filter(|node| node.start <= place.start && place.end <= node.end);
    inside.max_by_key(|node| node.len()).or_else(|| around.min_by_key(|node| node.len()))
}

fn score(weights: &[f64], (features, _): &Suspect) -> f64 {
    features.iter().map(|&feature| weights[feature]).sum()
}

/// Maximises the likelihood that a softmax over suspects picks a right one, by proximal AdaGrad.
fn fit(examples: &[&Example], count: usize) -> Vec<f64> {
    let (mut weights, mut squares) = (vec![0.0; count], vec![1e-3; count]);
    for _ in 0..ROUNDS {
        let mut gradient: Vec<f64> = weights.iter().map(|weight| RIDGE * weight).collect();
        for example in examples.iter().filter(|example| example.suspects.iter().any(|(_, is_right)| *is_right)) {
            let odds: Vec<f64> = example.suspects.iter().map(|suspect| score(&weights, suspect).exp()).collect();
            let all: f64 = odds.iter().sum();
            let right: f64 =
                odds.iter().zip(&example.suspects).filter(|(_, suspect)| suspect.1).map(|(odds, _)| odds).sum();
            for (odds, (features, is_right)) in odds.iter().zip(&example.suspects) {
                let slope = example.weight * (odds / all - if *is_right { odds / right } else { 0.0 });
                features.iter().for_each(|&feature| gradient[feature] += slope);
            }
        }
        for ((weight, square), slope) in weights.iter_mut().zip(&mut squares).zip(gradient) {
            *square += slope * slope;
            let rate = 0.3 / square.sqrt();
            let moved = *weight - rate * slope;
            *weight = moved.signum() * (moved.abs() - rate * LASSO).max(0.0);
        }
    }
    weights.into_iter().map(|weight| (weight * 100.0).round() / 100.0).collect()
}

/// The position of the first right answer when the suspects are ranked.
fn rank(weights: &[f64], example: &Example) -> usize {
    let mut ranked: Vec<&Suspect> = example.suspects.iter().collect();
    ranked.sort_by(|ours, theirs| score(weights, theirs).total_cmp(&score(weights, ours)));
    ranked.iter().position(|(_, is_right)| *is_right).unwrap_or(usize::MAX)
}

fn report(title: &str, ranks: &[usize]) {
    let share = |places: usize| 100.0 * ranks.iter().filter(|&&rank| rank < places).count() as f64 / ranks.len() as f64;
    println!(
        "{title:<34} first {:.1}%, in three {:.1}%, anywhere {:.1}%, of {}",
        share(1),
        share(3),
        share(usize::MAX),
        ranks.len()
    );
}

/// Judges each example by weights fitted on the other folds, and on all of `extra`.
fn held_out(examples: &[Example], extra: &[Example], count: usize, fold_of: impl Fn(usize) -> usize) -> Vec<usize> {
    let folds: BTreeSet<usize> = (0..examples.len()).map(&fold_of).collect();
    let judge = |fold| {
        let (test, train): (Vec<_>, Vec<_>) =
            examples.iter().enumerate().partition(|(index, _)| fold_of(*index) == fold);
        let weights = fit(&train.into_iter().map(|(_, example)| example).chain(extra).collect::<Vec<_>>(), count);
        test.into_iter().map(move |(_, example)| rank(&weights, example))
    };
    folds.into_iter().flat_map(judge).collect()
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let Some(path) = arguments.iter().find(|argument| !argument.starts_with('-')) else {
        return println!(
            "blame: skipped, since it needs a corpus: cargo bench --bench blame -- CORPUS.jsonl [--write]"
        );
    };
    let corpus = std::fs::read_to_string(path).unwrap_or_else(|error| panic!("cannot read {path}: {error}"));
    let mut collector = Collector { minhs: Interpreter::new(), features: BTreeMap::new() };
    let students: Vec<Example> = corpus.lines().map(|line| collector.student(line)).collect();
    let own: Vec<Example> = slips::slips()
        .iter()
        .map(|slip| collector.example(&slip.source, SLIP_WEIGHT, |place| slip.places.contains(&place)))
        .collect();
    let count = collector.features.len();

    report("students, held out in blocks", &held_out(&students, &own, count, |index| index * FOLDS / students.len()));
    report("own slips, held out", &held_out(&own, &students, count, |index| index % FOLDS));
    let weights = fit(&students.iter().chain(&own).collect::<Vec<_>>(), count);
    for (title, examples) in [("students, fitted on all", &students), ("own slips, fitted on all", &own)] {
        report(title, &examples.iter().map(|example| rank(&weights, example)).collect::<Vec<_>>());
    }
    let kept = collector.features.iter().filter(|(_, index)| weights[**index] != 0.0);
    let lines: Vec<String> = kept.map(|(name, &index)| format!("{:+.2} {name}\n", weights[index])).collect();
    println!("{} of {count} features have a weight", lines.len());
    if arguments.iter().any(|argument| argument == "--write") {
        let file = concat!(env!("CARGO_MANIFEST_DIR"), "/src/blame/search/weights.txt");
        std::fs::write(file, lines.concat()).expect("the weights can be written");
        println!("wrote src/blame/search/weights.txt");
    }
}
