//! The theorems about evaluation, tried on random terms.

use minhs::Interpreter;

use super::seeds;
use super::terms::Generator;
use crate::stepping::{WAYS, assert_true, ending, evaluated, runs};

fn terms(count: u64, depth: u32, slip_rate: Option<u32>) -> Vec<String> {
    let term = |seed| {
        let mut generator = Generator::full(seed);
        generator.slip_rate = slip_rate;
        let type_ = generator.type_(2, true);
        generator.term(&type_, depth).to_string()
    };
    seeds(count).map(term).collect()
}

#[test]
fn progress_only_an_ill_typed_term_gets_stuck() {
    let (mut minhs, terms, mut stuck) = (Interpreter::new(), terms(150, 2, Some(4)), 0);
    for (term, run) in terms.iter().zip(runs(&[], terms.clone())) {
        assert!(run["stuck"].is_null() || minhs.type_of(term).is_err(), "{term}");
        stuck += u64::from(run["stuck"].is_string());
    }
    assert!((seeds(10).end..seeds(100).end).contains(&stuck), "{stuck}");
}

#[test]
fn preservation_each_step_keeps_the_type_and_the_value() {
    let mut minhs = Interpreter::new();
    let terms = terms(60, 2, None);
    for (term, run) in terms.iter().zip(runs(&[], terms.clone())) {
        assert_true(&mut minhs, term, &run);
    }
}

#[test]
fn the_stepper_the_machines_and_the_evaluator_agree() {
    let (mut minhs, terms) = (Interpreter::new(), terms(60, 3, None));
    let questions = terms.iter().flat_map(|term| WAYS.map(|flags| format!("{flags} {term}")));
    for (term, runs) in terms.iter().zip(runs(&[], questions).chunks(WAYS.len())) {
        let expected = evaluated(&mut minhs, term);
        WAYS.iter().zip(runs).for_each(|(flags, run)| {
            assert_eq!(ending(&mut minhs, run), expected, "{flags} {term}")
        });
    }
}
