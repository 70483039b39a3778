//! A model gives the chance that something is right, such as that a suspect is the mistake.
//! It is a sum of small decision trees, which ask about named *facts*.
//! `docs/blame.md` has the format of a model's file, and says how to fit one.

use rustc_hash::FxHashMap;

/// The value of a fact.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    /// One of a few alternatives: a variant of an enum that is declared with `words!`.
    Word(&'static str),
    /// A count or a difference. Yes is 1 and no is 0.
    Number(i32),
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

/// What is known of one suspect, repair or signature: the name and the value of each fact.
pub type Facts = Vec<(&'static str, Value)>;

/// The name of each fact, with the words that can be its value. A number has no words.
pub type Vocabulary = &'static [(&'static str, &'static [&'static str])];

/// Declares an enum whose variants can be the values of facts.
macro_rules! words {
    ($(#[$doc:meta])* pub enum $name:ident { $($(#[$word_doc:meta])* $word:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum $name { $($(#[$word_doc])* $word,)* }

        impl $name {
            /// What a model calls each variant.
            pub const WORDS: &[&str] = &[$(stringify!($word),)*];
        }

        impl From<$name> for $crate::blame::model::Value {
            fn from(word: $name) -> Self {
                Self::Word($name::WORDS[word as usize])
            }
        }
    };
}

/// Declares an enum of facts. `Size` is a number, and `Has: Sort` is one of the words of `Sort`.
///
/// A model that mentions any other fact or word cannot be read. So renaming one fails the tests
/// until the models are fitted again, and does not silently switch it off.
macro_rules! facts {
    (
        $(#[$doc:meta])*
        pub enum $name:ident { $($(#[$fact_doc:meta])* $fact:ident $(: $words:ident)?,)* }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub enum $name { $($(#[$fact_doc])* $fact,)* }

        impl $name {
            /// What a model may ask about.
            pub const VOCABULARY: $crate::blame::model::Vocabulary =
                &[$((stringify!($fact), $crate::blame::model::facts!(@words $($words)?)),)*];

            fn is(
                self,
                value: impl Into<$crate::blame::model::Value>,
            ) -> (&'static str, $crate::blame::model::Value) {
                (Self::VOCABULARY[self as usize].0, value.into())
            }
        }
    };
    (@words) => { &[] };
    (@words $words:ident) => { $words::WORDS };
}

pub(super) use {facts, words};

/// A node of a decision tree. The subtree for yes directly follows its question.
enum Node {
    Question { question: usize, if_no: usize },
    Leaf(f32),
}

/// Decision trees whose leaves add up to the logarithm of the odds.
#[derive(Default)]
pub struct Model {
    /// The questions about each fact, with their numbers. Each asks whether the fact is some word,
    /// or is at least some number.
    questions: FxHashMap<&'static str, Vec<(Value, usize)>>,
    question_count: usize,
    nodes: Vec<Node>,
    roots: Vec<usize>,
}

impl Model {
    /// Reads one tree from each line. It is an error to ask about what no vocabulary has.
    pub(super) fn read(text: &str, vocabularies: &[Vocabulary]) -> Result<Model, String> {
        let known = vocabularies.iter().copied().flatten().copied().collect();
        let mut model = Model::default();
        for line in text.lines() {
            model.roots.push(model.nodes.len());
            model.read_tree(&mut line.split(' '), &known)?;
        }
        Ok(model)
    }

    fn read_tree(
        &mut self,
        items: &mut std::str::Split<char>,
        known: &FxHashMap<&'static str, &'static [&'static str]>,
    ) -> Result<(), String> {
        let item = items.next().ok_or("a tree is unfinished")?;
        let unknown = || format!("the model has `{item}`, which means nothing");
        let Some((name, value)) = item.split_once(">=").or_else(|| item.split_once('=')) else {
            self.nodes.push(Node::Leaf(item.parse().map_err(|_| unknown())?));
            return Ok(());
        };
        let (&fact, words) = known.get_key_value(name).ok_or_else(unknown)?;
        let value = match words {
            [] => value.parse().ok().map(Value::Number),
            _ => words.iter().find(|word| **word == value).map(|word| Value::Word(word)),
        };
        let question = self.question(fact, value.ok_or_else(unknown)?);

        let at = self.nodes.len();
        self.nodes.push(Node::Leaf(0.0));
        self.read_tree(items, known)?;
        self.nodes[at] = Node::Question { question, if_no: self.nodes.len() };
        self.read_tree(items, known)
    }

    /// The number of a question. Many trees ask the same one, and it is answered only once.
    fn question(&mut self, fact: &'static str, value: Value) -> usize {
        let asked = self.questions.entry(fact).or_default();
        if let Some(&(_, number)) = asked.iter().find(|(other, _)| *other == value) {
            return number;
        }
        asked.push((value, self.question_count));
        self.question_count += 1;
        self.question_count - 1
    }

    /// The chance, from 0 to 1, that what has these facts is right.
    pub fn chance(&self, facts: &Facts) -> f32 {
        // The answer about a fact that is not given is no.
        let mut answers = vec![false; self.question_count];
        for (fact, value) in facts {
            for (asked, question) in self.questions.get(fact).into_iter().flatten() {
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
        let log_odds: f32 = self.roots.iter().map(|&root| leaf(root)).sum();
        1.0 / (1.0 + (-log_odds).exp())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const VOCABULARY: Vocabulary = &[("Size", &[]), ("Kind", &["Number", "Text"])];

    #[test]
    fn a_tree_is_followed_to_a_leaf() {
        let model = Model::read("Size>=4 -9 Kind=Number +9 +0", &[VOCABULARY]).unwrap();
        let chance = |size, kind| {
            model.chance(&vec![("Size", Value::Number(size)), ("Kind", Value::Word(kind))])
        };
        assert!(chance(4, "Number") < 0.01 && chance(3, "Number") > 0.99);
        assert_eq!(chance(3, "Text"), 0.5);
    }

    #[test]
    fn an_unknown_fact_or_word_is_an_error() {
        for text in ["Width>=4 +1 +0", "Kind=List +1 +0", "Kind>=1 +1 +0", "Size>=4 +1"] {
            assert!(Model::read(text, &[VOCABULARY]).is_err(), "{text}");
        }
    }
}
