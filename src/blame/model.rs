//! How likely a suspect or a repair is to be right: a sum of small decision trees over named facts.
//! `docs/blame.md` has their format, and says how to refit them.

use std::fmt::Debug;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};

/// The value of a fact.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    /// One of a few alternatives.
    Word(SmolStr),
    /// A count or a difference. Yes is 1 and no is 0.
    Number(i32),
}

impl Value {
    /// The name of an enum's variant.
    pub fn of(variant: impl Debug) -> Value {
        Value::Word(format_smolstr!("{variant:?}"))
    }
}

impl From<&str> for Value {
    fn from(word: &str) -> Value {
        Value::Word(word.into())
    }
}

impl From<i32> for Value {
    fn from(number: i32) -> Value {
        Value::Number(number)
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Value {
        Value::Number(count.try_into().unwrap_or(i32::MAX))
    }
}

impl From<bool> for Value {
    fn from(holds: bool) -> Value {
        Value::Number(holds.into())
    }
}

/// What is known of one suspect or repair.
pub type Facts = Vec<(&'static str, Value)>;

/// A node of a tree. The subtree for yes follows a question directly.
enum Node {
    Question { question: usize, if_no: usize },
    Leaf(f32),
}

/// Decision trees whose leaves add up to the logarithm of some odds.
#[derive(Default)]
pub struct Model {
    /// For each fact, the questions about it: is it this word, or at least this number?
    questions: FxHashMap<SmolStr, Vec<(Value, usize)>>,
    question_count: usize,
    nodes: Vec<Node>,
    roots: Vec<usize>,
}

impl Model {
    /// Reads one tree from each line. `None` if one is unfinished.
    pub fn read(text: &str) -> Option<Model> {
        let mut model = Model::default();
        for line in text.lines() {
            model.roots.push(model.nodes.len());
            model.read_tree(&mut line.split(' '))?;
        }
        Some(model)
    }

    fn read_tree(&mut self, words: &mut std::str::Split<char>) -> Option<()> {
        let word = words.next()?;
        let (fact, value) = match (word.split_once(">="), word.split_once('=')) {
            (Some((fact, least)), _) => (fact, Value::Number(least.parse().ok()?)),
            (None, Some((fact, word))) => (fact, word.into()),
            (None, None) => {
                return word.parse().ok().map(|weight| self.nodes.push(Node::Leaf(weight)));
            }
        };
        let asked = self.questions.entry(fact.into()).or_default();
        let question = asked
            .iter()
            .find(|(other, _)| *other == value)
            .map_or(self.question_count, |(_, index)| *index);
        if question == self.question_count {
            asked.push((value, question));
            self.question_count += 1;
        }
        let at = self.nodes.len();
        self.nodes.push(Node::Leaf(0.0));
        self.read_tree(words)?;
        self.nodes[at] = Node::Question { question, if_no: self.nodes.len() };
        self.read_tree(words)
    }

    /// The chance, from 0 to 1, that what has these facts is right.
    pub fn chance(&self, facts: &Facts) -> f32 {
        let mut answers = vec![false; self.question_count];
        for (fact, value) in facts {
            for (asked, question) in self.questions.get(*fact).into_iter().flatten() {
                answers[*question] = match (value, asked) {
                    (Value::Number(number), Value::Number(least)) => number >= least,
                    _ => value == asked,
                };
            }
        }
        let leaf = |mut at: usize| loop {
            match self.nodes[at] {
                Node::Question { question, if_no } => {
                    at = if answers[question] { at + 1 } else { if_no }
                }
                Node::Leaf(weight) => return weight,
            }
        };
        1.0 / (1.0 + (-self.roots.iter().map(|&root| leaf(root)).sum::<f32>()).exp())
    }
}

/// All that is fitted.
pub struct Models {
    /// Whether a suspect is the slip.
    pub places: Model,
    /// Whether a repair is the one that the author meant.
    pub repairs: Model,
}

/// The models that minhs comes with.
pub static FITTED: LazyLock<Models> = LazyLock::new(|| {
    let read = |text| Model::read(text).expect("the benchmark writes whole trees");
    Models {
        places: read(include_str!("models/places.txt")),
        repairs: read(include_str!("models/repairs.txt")),
    }
});
