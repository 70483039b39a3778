//! The three fitted models. `cargo bench --bench blame` writes the text files beside this one.

use std::sync::LazyLock;

use super::model::Model;
use super::repair::{OutcomeFact, WordFact};
use super::search::facts::SuspectFact;
use super::signatures::SignatureFact;

/// All that is fitted.
pub struct Models {
    /// Whether a suspect is the mistake.
    pub places: Model,
    /// Whether a repair is what the author meant.
    pub repairs: Model,
    /// Whether a signature is the mistake, when the callers do not settle it.
    pub signatures: Model,
}

impl Models {
    /// Reads the models of places, repairs and signatures from their texts.
    pub fn read([places, repairs, signatures]: [&str; 3]) -> Result<Models, String> {
        let of_repairs = [WordFact::VOCABULARY, OutcomeFact::VOCABULARY, SuspectFact::VOCABULARY];
        Ok(Models {
            places: Model::read(places, &[SuspectFact::VOCABULARY])?,
            repairs: Model::read(repairs, &of_repairs)?,
            signatures: Model::read(signatures, &[SignatureFact::VOCABULARY])?,
        })
    }
}

const TEXTS: [&str; 3] =
    [include_str!("places.txt"), include_str!("repairs.txt"), include_str!("signatures.txt")];

/// The models that minhs comes with.
pub static FITTED: LazyLock<Models> =
    LazyLock::new(|| Models::read(TEXTS).expect("a test reads the models"));

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_models_ask_only_about_facts_and_words_that_exist() {
        assert_eq!(Models::read(TEXTS).err(), None);
    }

    #[test]
    fn no_two_facts_of_a_repair_have_one_name() {
        let all = [WordFact::VOCABULARY, OutcomeFact::VOCABULARY, SuspectFact::VOCABULARY].concat();
        let names: std::collections::HashSet<_> = all.iter().map(|(name, _)| name).collect();
        assert_eq!(names.len(), all.len());
    }
}
