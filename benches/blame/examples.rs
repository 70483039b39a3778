//! Ill-typed programs with what is known of their mistakes, and the rows that they give to fit on.

use std::collections::BTreeMap;
use std::ops::Range;

use minhs::internal::evidence;
use minhs::{Interpreter, Source};
use serde::Deserialize;

use crate::mutants::{Mutant, mutants, words};
use crate::slips::{Slip, slips};
use crate::trees::Row;

/// How many students' programs one of the project's own slips counts as.
const SLIP_WEIGHT: f32 = 5.0;
/// How many one mutant counts as.
const MUTANT_WEIGHT: f32 = 0.4;
/// One in so many mutants of the code is used, since neighbouring ones are much alike.
const MUTANT_SHARE: usize = 2;
/// How right a student's repair is if it gives the right types with other words than theirs.
const RIGHT_TYPES: f32 = 0.6;
/// How right it is if it is a step towards their words, but leaves another clash.
const RIGHT_STEP: f32 = 0.9;

/// An ill-typed program.
pub struct Example {
    pub wrong: String,
    /// What its author meant, if that is known.
    fixed: Option<String>,
    /// The places that it would be right to blame.
    places: Vec<Range<usize>>,
    /// The expressions of a student's program. Other examples have none.
    nodes: Option<Vec<Range<usize>>>,
    /// Whether the mistake is in a signature.
    pub is_in_signature: bool,
    /// Where it stands in its set, from 0 up to 1. Neighbours are alike, and are held out together.
    pub position: f32,
    /// How many students' programs it counts as.
    weight: f32,
}

/// The rows of one example for each model: places, repairs and signatures.
pub type Rows = [Vec<Row>; 3];

/// One line of the corpus. `docs/blame.md` describes the fields.
#[derive(Deserialize)]
struct Record {
    wrong: String,
    fixed: String,
    nodes: Vec<(usize, usize)>,
    changed: Vec<(usize, usize)>,
}

/// The programs of a corpus.
pub fn students(corpus: &str) -> Vec<Example> {
    let count = corpus.lines().count();
    let ranges =
        |pairs: Vec<(usize, usize)>| Vec::from_iter(pairs.into_iter().map(|it| it.0..it.1));
    let example = |(index, line): (usize, &str)| {
        let Record { wrong, fixed, nodes, changed } =
            serde_json::from_str(line).expect("each line of the corpus is a record");
        let mut places = ranges(changed);
        places.retain(|place| !wrong[place.clone()].contains('\n'));
        Example {
            wrong,
            fixed: Some(fixed),
            places,
            nodes: Some(ranges(nodes)),
            is_in_signature: false,
            position: index as f32 / count as f32,
            weight: 1.0,
        }
    };
    corpus.lines().enumerate().map(example).collect()
}

/// The project's own table of slips.
pub fn own_slips() -> Vec<Example> {
    let example = |(index, slip): (usize, Slip)| Example {
        wrong: slip.source,
        fixed: slip.fixed,
        places: slip.places,
        nodes: None,
        is_in_signature: false,
        position: (index % 10) as f32 / 10.0,
        weight: SLIP_WEIGHT,
    };
    slips().into_iter().enumerate().map(example).collect()
}

/// The mutants that have a clash of types, and no other error.
pub fn spoilt(minhs: &mut Interpreter) -> Vec<Example> {
    let mut random = fastrand::Rng::with_seed(2);
    let mut examples = Vec::new();
    for mutant in mutants() {
        if !mutant.is_in_signature && random.usize(..MUTANT_SHARE) > 0 {
            continue;
        }
        let Some(places) = right_places(minhs, &mutant) else { continue };
        examples.push(Example {
            wrong: mutant.source,
            fixed: Some(mutant.original),
            places,
            nodes: None,
            is_in_signature: mutant.is_in_signature,
            position: (mutant.program % 10) as f32 / 10.0,
            weight: MUTANT_WEIGHT,
        });
    }
    examples
}

/// The places to blame in a mutant: the signature, or else the suspect that was spoilt, or else
/// the smallest one round what was spoilt and those inside. `None` if it is of no use.
fn right_places(minhs: &mut Interpreter, mutant: &Mutant) -> Option<Vec<Range<usize>>> {
    let source = Source::new("", &mutant.source);
    let found = evidence(minhs, &source);
    if !found.has_only_clashes {
        return None;
    }
    let spoilt = &mutant.place;
    if mutant.is_in_signature {
        let start = mutant.source[..spoilt.start].rfind("::")? + "::".len();
        let line = mutant.source[start..].lines().next()?;
        let start = start + line.len() - line.trim_start().len();
        let signature = start..start + line.trim().len();
        return Some(vec![signature]);
    }
    let mut places: Vec<_> = found.suspects.into_iter().map(|(place, _)| place).collect();
    let is_round = |it: &&Range<usize>| it.start <= spoilt.start + 1 && spoilt.end <= it.end + 1;
    let round = places.iter().filter(is_round).min_by_key(|it| it.len()).cloned();
    let is_inside = |it: &Range<usize>| spoilt.start <= it.start && it.end <= spoilt.end;
    let is_exact = |it: &Range<usize>| is_inside(it) && it.len() + 2 >= spoilt.len();
    if places.iter().any(is_exact) {
        places.retain(is_exact);
    } else {
        places.retain(|it| Some(it) == round.as_ref() || is_inside(it));
    }
    Some(places)
}

/// The type of each definition of a program.
type Types = BTreeMap<String, String>;

/// The types of a program, if it checks.
fn types(minhs: &mut Interpreter, text: &str) -> Option<Types> {
    let report = minhs.check(&Source::new("", text));
    let types = report.definitions().iter().map(|it| (it.name().into(), it.type_().into()));
    report.is_ok().then(|| types.collect())
}

fn agree(found: &Types, wanted: &Types) -> bool {
    wanted.iter().all(|(name, type_)| found.get(name).is_none_or(|it| it == type_))
}

/// The words of two texts, less those at the start and at the end that they share.
fn differences<'a>(ours: &'a str, theirs: &'a str) -> [Vec<&'a str>; 2] {
    let [ours, theirs] =
        [ours, theirs].map(|text| Vec::from_iter(words(text).into_iter().map(|it| &text[it])));
    let front = ours.iter().zip(&theirs).take_while(|(ours, theirs)| ours == theirs).count();
    let ends = ours[front..].iter().rev().zip(theirs[front..].iter().rev());
    let back = ends.take_while(|(ours, theirs)| ours == theirs).count();
    [ours, theirs].map(|words| words[front..words.len() - back].to_vec())
}

/// How many words must be changed to make one text of another.
fn distance(ours: &str, theirs: &str) -> usize {
    let [ours, theirs] = differences(ours, theirs);
    strsim::generic_levenshtein(&ours, &theirs)
}

impl Example {
    /// Whether it would be right to blame a place. In a student's program a place means the
    /// expression that it is, less any brackets, or else the smallest one round it.
    pub fn is_mistake(&self, place: Range<usize>) -> bool {
        let Some(nodes) = &self.nodes else { return self.places.contains(&place) };
        let is_padding = |range: Range<usize>| {
            self.wrong
                .get(range)
                .is_some_and(|it| it.trim_matches(['(', ')', ' ', '\n']).is_empty())
        };
        let inside = nodes
            .iter()
            .filter(|node| is_padding(place.start..node.start) && is_padding(node.end..place.end));
        let around = nodes.iter().filter(|node| node.start <= place.start && place.end <= node.end);
        let node =
            inside.max_by_key(|node| node.len()).or_else(|| around.min_by_key(|node| node.len()));
        node.is_some_and(|node| self.places.contains(node))
    }

    /// Whether a text is what the author meant, if it checks and their meaning is known. A student's
    /// program must have the types of their own fix. A mutant must be restored word for word, apart
    /// from signatures.
    pub fn is_mended_by(&self, minhs: &mut Interpreter, text: &str) -> Option<bool> {
        let found = types(minhs, text)?;
        let fixed = self.fixed.as_ref()?;
        let code =
            |text: &str| Vec::from_iter(text.lines().filter(|it| !it.contains("::"))).join("\n");
        Some(match self.nodes {
            Some(_) => agree(&found, &types(minhs, fixed)?),
            None if self.is_in_signature => distance(&code(text), &code(fixed)) == 0,
            None => distance(text, fixed) == 0,
        })
    }

    /// Whether every word that a text changes, but for one, brings it nearer to what was meant.
    fn is_approached_by(&self, text: &str, fixed: &str) -> bool {
        let before = distance(&self.wrong, fixed);
        let after = distance(text, fixed);
        after < before && after + distance(&self.wrong, text) <= before + 1
    }

    /// Its rows for each model.
    pub fn rows(&self, minhs: &mut Interpreter) -> Rows {
        let evidence = evidence(minhs, &Source::new("", &self.wrong));
        // A program with many rivals must not outweigh one with few.
        let shared_by = |rivals: usize| self.weight * (8.0 / rivals as f32).sqrt().min(1.0);

        let weight = shared_by(evidence.suspects.len());
        let place = |(place, facts)| Row { facts, label: self.is_mistake(place).into(), weight };
        let mut places: Vec<Row> = evidence.suspects.into_iter().map(place).collect();
        // The model of places only ranks suspects, so it learns nothing where none is right.
        places.retain(|_| !self.is_in_signature);

        let weight = shared_by(evidence.repairs.len());
        let wanted = self.fixed.as_deref().and_then(|fixed| Some((fixed, types(minhs, fixed)?)));
        let mut repairs = Vec::new();
        for repair in evidence.repairs {
            let text = &repair.text;
            let label = match &wanted {
                None => 0.0,
                Some((fixed, _)) if repair.has_gap => {
                    let [gap, argument] = differences(text, fixed);
                    (gap == ["_"] && !argument.is_empty()).into()
                }
                Some((fixed, _)) if distance(text, fixed) == 0 => 1.0,
                Some(_) if self.nodes.is_none() => 0.0,
                Some((fixed, wanted)) => {
                    let found = repair.is_complete.then(|| types(minhs, text)).flatten();
                    match (found, self.is_approached_by(text, fixed)) {
                        (Some(found), _) if !agree(&found, wanted) => 0.0,
                        (Some(_), true) => 1.0,
                        (Some(_), false) => RIGHT_TYPES,
                        (None, true) => RIGHT_STEP,
                        (None, false) => 0.0,
                    }
                }
            };
            repairs.push(Row { facts: repair.facts, label, weight });
        }

        let signature = |(place, facts)| Row {
            facts,
            label: self.is_mistake(place).into(),
            weight: self.weight,
        };
        [places, repairs, evidence.signature.into_iter().map(signature).collect()]
    }
}
