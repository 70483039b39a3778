//! Gradient-boosted decision trees, fitted to give the chance that a row is right.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use minhs::internal::{Facts, Value};

const TREES: usize = 200;
const DEPTH: usize = 6;
/// How much of its Newton step each tree takes.
const RATE: f32 = 0.12;
/// The pull of every leaf towards zero.
const RIDGE: f32 = 4.0;
/// A question must lower the loss by this much, and leave this much curvature on each side.
const LEAST_GAIN: f32 = 0.5;
const LEAST_CURVATURE: f32 = 1.0;
/// The share of the facts that each tree may ask about. It sees half of the rows.
const SHARE_OF_FACTS: f32 = 0.3;

/// A suspect, a repair or a signature.
pub struct Row {
    pub facts: Facts,
    /// How right it is, from 0 to 1.
    pub label: f32,
    pub weight: f32,
}

/// One fact of every row.
struct Column {
    name: &'static str,
    /// Its values in order, after a first place for rows that lack it.
    values: Vec<Option<Value>>,
    /// The position in `values` of each row's.
    bins: Vec<u8>,
}

fn columns(rows: &[&Row]) -> Vec<Column> {
    let mut values: BTreeMap<&'static str, BTreeSet<&Value>> = BTreeMap::new();
    for (name, value) in rows.iter().flat_map(|row| &row.facts) {
        values.entry(name).or_default().insert(value);
    }
    let column = |(name, values): (&'static str, BTreeSet<&Value>)| {
        let values = std::iter::once(None).chain(values.into_iter().copied().map(Some)).collect();
        Column { name, values, bins: vec![0; rows.len()] }
    };
    let mut columns: Vec<Column> = values.into_iter().map(column).collect();
    for (index, row) in rows.iter().enumerate() {
        for (name, value) in &row.facts {
            let at = columns.partition_point(|column| column.name < *name);
            columns[at].bins[index] =
                columns[at].values.partition_point(|other| other.as_ref() < Some(value)) as u8;
        }
    }
    columns
}

impl Column {
    /// The answer for a row in `bin` to the question about the value at `asked`.
    fn answer(&self, asked: usize, bin: usize) -> bool {
        if matches!(self.values[asked], Some(Value::Number(_))) {
            bin >= asked
        } else {
            bin == asked
        }
    }
}

/// The first and second derivatives of the loss, summed over some rows.
#[derive(Clone, Copy, Default)]
struct Slope(f32, f32);

impl Slope {
    fn plus(self, other: Slope) -> Slope {
        Slope(self.0 + other.0, self.1 + other.1)
    }
}

/// Grows one tree, and writes it out.
struct Grower<'a> {
    columns: Vec<&'a Column>,
    slopes: Vec<Slope>,
    scores: &'a mut [f32],
    text: &'a mut String,
}

impl Grower<'_> {
    /// The column and the value whose question lowers the loss most.
    fn best_question(&self, sample: &[u32], all: Slope) -> Option<(usize, usize)> {
        let merit = |Slope(first, second)| first * first / (second + RIDGE);
        let mut best = (LEAST_GAIN, None);
        for (index, column) in self.columns.iter().enumerate() {
            let mut sums = [Slope::default(); 256];
            for &row in sample {
                let sum = &mut sums[usize::from(column.bins[row as usize])];
                *sum = sum.plus(self.slopes[row as usize]);
            }
            for asked in 1..column.values.len() {
                let bins = (0..column.values.len()).filter(|&bin| column.answer(asked, bin));
                let yes = bins.fold(Slope::default(), |sum, bin| sum.plus(sums[bin]));
                let no = Slope(all.0 - yes.0, all.1 - yes.1);
                let gain = merit(yes) + merit(no) - merit(all);
                if gain > best.0 && yes.1.min(no.1) >= LEAST_CURVATURE {
                    best = (gain, Some((index, asked)));
                }
            }
        }
        best.1
    }

    /// Writes a subtree that is fitted on `sample`, and adds its leaves to the scores of `rows`.
    fn grow(&mut self, sample: &[u32], rows: &[u32], depth: usize) {
        let all =
            sample.iter().fold(Slope::default(), |sum, &row| sum.plus(self.slopes[row as usize]));
        let Some((column, asked)) = (depth > 0).then(|| self.best_question(sample, all)).flatten()
        else {
            let leaf = (-100.0 * RATE * all.0 / (all.1 + RIDGE)).round() / 100.0;
            for &row in rows {
                self.scores[row as usize] += leaf;
            }
            _ = write!(self.text, "{leaf:+.2} ");
            return;
        };
        let column = self.columns[column];
        _ = match &column.values[asked] {
            Some(Value::Number(least)) => write!(self.text, "{}>={least} ", column.name),
            Some(Value::Word(word)) => write!(self.text, "{}={word} ", column.name),
            None => unreachable!("no question is about a missing fact"),
        };
        let split = |rows: &[u32]| -> (Vec<u32>, Vec<u32>) {
            rows.iter().partition(|&&row| column.answer(asked, column.bins[row as usize].into()))
        };
        let (sample, rows) = (split(sample), split(rows));
        self.grow(&sample.0, &rows.0, depth - 1);
        self.grow(&sample.1, &rows.1, depth - 1);
    }
}

/// The text of a model. Each tree takes a Newton step on the logistic loss, seeing only some of the
/// rows and some of the facts.
pub fn fit(rows: &[&Row]) -> String {
    let columns = columns(rows);
    let mut random = fastrand::Rng::with_seed(0);
    let all: Vec<u32> = (0..rows.len() as u32).collect();
    // The first "tree" is a single leaf, since most rows are wrong.
    let mut scores = vec![-1.5_f32; rows.len()];
    let mut text = "-1.50\n".to_string();
    for _ in 0..TREES {
        let slope = |(row, score): (&&Row, &f32)| {
            let chance = 1.0 / (1.0 + (-score).exp());
            Slope(row.weight * (chance - row.label), row.weight * chance * (1.0 - chance))
        };
        let slopes = rows.iter().zip(&scores).map(slope).collect();
        let sample: Vec<u32> = all.iter().copied().filter(|_| random.bool()).collect();
        let columns = columns.iter().filter(|_| random.f32() < SHARE_OF_FACTS).collect();
        Grower { columns, slopes, scores: &mut scores, text: &mut text }.grow(&sample, &all, DEPTH);
        text.pop();
        text.push('\n');
    }
    text
}
