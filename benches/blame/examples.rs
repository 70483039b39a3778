//! Ill-typed programs with what is known of their slips, and the rows that they give for fitting.

use std::collections::BTreeMap;
use std::ops::Range;

use minhs::{Interpreter, Source};

use crate::mutants::{mutants, words};
use crate::slips::slips;
use crate::trees::Row;

/// How many students' programs one of the project's own slips counts as, and one mutant.
const SLIP_WEIGHT: f32 = 5.0;
const MUTANT_WEIGHT: f32 = 0.4;
/// How right a student's repair is if it only gives the right types, or is only a step on the way.
const RIGHT_TYPES: f32 = 0.18;
const RIGHT_STEP: f32 = 0.9;

/// An ill-typed program.
#[derive(Default)]
pub struct Example {
    pub wrong: String,
    /// What its author meant, if that is known.
    pub fixed: Option<String>,
    /// The places that it would be right to blame.
    places: Vec<Range<usize>>,
    /// A student's program has its expressions listed, and is mended by any fix that gives the right types.
    nodes: Option<Vec<Range<usize>>>,
    /// Where it stands in its set, from 0 up to 1. Neighbours are near-duplicates, and are held out together.
    pub position: f32,
    /// How many students' programs it counts as.
    weight: f32,
}

/// The programs of a corpus.
pub fn students(corpus: &str) -> Vec<Example> {
    let count = corpus.lines().count();
    let example = |(index, line): (usize, &str)| {
        let record: serde_json::Value =
            serde_json::from_str(line).expect("each line of the corpus is JSON");
        let ranges = |field: &str| -> Vec<Range<usize>> {
            let pairs: Vec<(usize, usize)> = serde_json::from_value(record[field].clone())
                .expect("`nodes` and `changed` are lists of byte ranges");
            pairs.into_iter().map(|(start, end)| start..end).collect()
        };
        let text = |field: &str| {
            record[field].as_str().expect("`wrong` and `fixed` are programs").to_string()
        };
        let (wrong, mut places) = (text("wrong"), ranges("changed"));
        places.retain(|place| !wrong[place.clone()].contains('\n'));
        let position = index as f32 / count as f32;
        Example {
            wrong,
            fixed: Some(text("fixed")),
            places,
            nodes: Some(ranges("nodes")),
            position,
            weight: 1.0,
        }
    };
    corpus.lines().enumerate().map(example).collect()
}

/// The project's own table of slips.
pub fn own_slips() -> Vec<Example> {
    let example = |(index, slip): (usize, crate::slips::Slip)| {
        let position = (index % 10) as f32 / 10.0;
        Example {
            wrong: slip.source,
            fixed: slip.fixed,
            places: slip.places,
            nodes: None,
            position,
            weight: SLIP_WEIGHT,
        }
    };
    slips().into_iter().enumerate().map(example).collect()
}

/// The mutants that have a clash of types and no other error. The right places are what was spoilt, and its parts.
pub fn spoilt(minhs: &mut Interpreter) -> Vec<Example> {
    let mutants = mutants();
    let programs = mutants.last().map_or(1, |last| last.program + 1);
    let example = |mutant: crate::mutants::Mutant| {
        let source = Source::new("", &mutant.source);
        let report = minhs.check(&source);
        let mut errors = report.diagnostics().iter().filter(|it| it.is_error());
        let is_clash = |code| ["mismatch", "infinite-type", "too-general", "arity"].contains(&code);
        (!report.is_ok() && errors.all(|it| is_clash(it.code()))).then_some(())?;
        let suspects =
            minhs::internal::evidence(minhs, &source).suspects.into_iter().map(|(place, _)| place);
        let (spoilt, mut places): (_, Vec<_>) = (&mutant.place, suspects.collect());
        let is_round =
            |it: &&Range<usize>| it.start <= spoilt.start + 1 && spoilt.end <= it.end + 1;
        let round = places.iter().filter(is_round).min_by_key(|it| it.len())?.clone();
        let is_whole = |it: &Range<usize>| {
            spoilt.start <= it.start && it.end <= spoilt.end && it.len() + 2 >= spoilt.len()
        };
        let is_exact = places.iter().any(is_whole);
        places.retain(|it| {
            if is_exact {
                is_whole(it)
            } else {
                *it == round || (spoilt.start <= it.start && it.end <= spoilt.end)
            }
        });
        let position = mutant.program as f32 / programs as f32;
        Some(Example {
            wrong: mutant.source,
            fixed: Some(mutant.original),
            places,
            nodes: None,
            position,
            weight: MUTANT_WEIGHT,
        })
    };
    mutants.into_iter().filter_map(example).collect()
}

/// The type of each definition, if a program checks. Variables are named in order of appearance.
fn types(minhs: &mut Interpreter, text: &str) -> Option<BTreeMap<String, String>> {
    let report = minhs.check(&Source::new("", text));
    report.is_ok().then(|| {
        report.definitions().iter().map(|it| (it.name().into(), it.type_().into())).collect()
    })
}

/// How many words must be changed to make one text of another.
fn distance(ours: &str, theirs: &str) -> usize {
    let [ours, theirs] =
        [ours, theirs].map(|text| words(text).into_iter().map(|it| &text[it]).collect::<Vec<_>>());
    let front = ours.iter().zip(&theirs).take_while(|(ours, theirs)| ours == theirs).count();
    let (ours, theirs) = (&ours[front..], &theirs[front..]);
    let back = ours
        .iter()
        .rev()
        .zip(theirs.iter().rev())
        .take_while(|(ours, theirs)| ours == theirs)
        .count();
    strsim::generic_levenshtein(
        &ours[..ours.len() - back].to_vec(),
        &theirs[..theirs.len() - back].to_vec(),
    )
}

impl Example {
    /// Whether it would be right to blame a place. In a student's program a place means the expression that
    /// it is, less any brackets, or else the smallest one round it.
    pub fn is_slip(&self, place: Range<usize>) -> bool {
        let Some(nodes) = &self.nodes else { return self.places.contains(&place) };
        let is_padding = |range: Range<usize>| {
            self.wrong
                .get(range)
                .is_some_and(|text| text.trim_matches(['(', ')', ' ', '\n']).is_empty())
        };
        let inside = nodes
            .iter()
            .filter(|node| is_padding(place.start..node.start) && is_padding(node.end..place.end));
        let around = nodes.iter().filter(|node| node.start <= place.start && place.end <= node.end);
        let node =
            inside.max_by_key(|node| node.len()).or_else(|| around.min_by_key(|node| node.len()));
        node.is_some_and(|node| self.places.contains(node))
    }

    /// Whether a text is what the author meant, if it checks.
    pub fn is_mended_by(&self, minhs: &mut Interpreter, text: &str) -> Option<bool> {
        let found = types(minhs, text)?;
        let Some(fixed) = &self.fixed else { return Some(false) };
        Some(match self.nodes {
            Some(_) => types(minhs, fixed)?
                .iter()
                .all(|(name, type_)| found.get(name).is_none_or(|it| it == type_)),
            None => distance(text, fixed) == 0,
        })
    }

    /// Whether every word that a text changes, but for one, brings it nearer to what the author meant.
    pub fn is_approached_by(&self, text: &str) -> bool {
        let Some(fixed) = &self.fixed else { return false };
        let (before, after) = (distance(&self.wrong, fixed), distance(text, fixed));
        after < before && after + distance(&self.wrong, text) <= before + 1
    }

    /// The rows for its suspects, and for its repairs.
    pub fn rows(&self, minhs: &mut Interpreter) -> [Vec<Row>; 2] {
        let evidence = minhs::internal::evidence(minhs, &Source::new("", &self.wrong));
        // A program with many rivals must not outweigh one with few.
        let weight = |rivals: usize| self.weight * (8.0 / rivals as f32).sqrt().min(1.0);
        let weights = [evidence.suspects.len(), evidence.repairs.len()].map(weight);
        let place = |(place, facts)| Row {
            facts,
            label: f32::from(self.is_slip(place)),
            weight: weights[0],
        };
        let wanted = self.fixed.as_deref().and_then(|fixed| Some((fixed, types(minhs, fixed)?)));
        let mut label = |text: &str, is_complete: bool| {
            let Some((fixed, wanted)) = &wanted else { return 0.0 };
            let is_on_way = self.is_approached_by(text);
            match (is_complete && self.nodes.is_some()).then(|| types(minhs, text)).flatten() {
                _ if distance(text, fixed) == 0 => 1.0,
                _ if self.nodes.is_none() => 0.0,
                Some(found)
                    if wanted
                        .iter()
                        .any(|(name, it)| found.get(name).is_some_and(|found| found != it)) =>
                {
                    0.0
                }
                Some(_) if is_on_way => 1.0,
                Some(_) => RIGHT_TYPES,
                None if is_on_way => RIGHT_STEP,
                None => 0.0,
            }
        };
        let repair = |(text, is_complete, facts): (String, _, _)| Row {
            facts,
            label: label(&text, is_complete),
            weight: weights[1],
        };
        [
            evidence.suspects.into_iter().map(place).collect(),
            evidence.repairs.into_iter().map(repair).collect(),
        ]
    }
}
