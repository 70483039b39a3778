//! Short names for the E machine's environments and closure bodies, so that a state fits a line.

use rustc_hash::FxHashMap;

use super::line::Abbreviation;
use crate::step::term::{Term, TermNode};

/// The names that the lines of one run have used so far.
#[derive(Default)]
pub struct Abbreviations {
    /// The name of each environment, by its address. Holding the term keeps that address its own.
    environments: FxHashMap<*const TermNode, (Term, String)>,
    /// The name for each text that has been given one, so that equal things share a name.
    by_meaning: FxHashMap<String, String>,
    /// How many names start with each letter.
    counts: FxHashMap<char, usize>,
    /// The names that the current line is the first to use.
    new_names: Vec<Abbreviation>,
}

impl Abbreviations {
    /// The name of an environment, if it has been given one.
    pub fn of_environment(&self, environment: &Term) -> Option<String> {
        self.environments.get(&environment.address()).map(|(_, name)| name.clone())
    }

    /// Names an environment whose entries are written as `entries`: `η₁`, `η₂` and so on.
    pub fn name_environment(&mut self, environment: &Term, entries: &str) -> String {
        let name = self.name('η', format!("({entries})"));
        self.environments.insert(environment.address(), (environment.clone(), name.clone()));
        name
    }

    /// Names the body of a closure `e₁`, `e₂` and so on, unless it is short already.
    pub fn name_body(&mut self, body: String) -> String {
        const SHORT: usize = 12;
        if body.chars().count() <= SHORT { body } else { self.name('e', body) }
    }

    /// The names that have been given since this was last called.
    pub fn take_new_names(&mut self) -> Vec<Abbreviation> {
        std::mem::take(&mut self.new_names)
    }

    fn name(&mut self, letter: char, meaning: String) -> String {
        let name = self.by_meaning.entry(meaning).or_insert_with_key(|meaning| {
            let count = self.counts.entry(letter).or_default();
            *count += 1;
            let name = format!("{letter}{}", subscript(*count));
            self.new_names.push(Abbreviation { name: name.clone(), meaning: meaning.clone() });
            name
        });
        name.clone()
    }
}

/// `12` as `₁₂`.
fn subscript(number: usize) -> String {
    const DIGITS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
    number.to_string().bytes().map(|digit| DIGITS[usize::from(digit - b'0')]).collect()
}
