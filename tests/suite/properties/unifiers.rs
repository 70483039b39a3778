//! `unify` finds a unifier whenever there is one, and every other unifier is an instance of it.

use fastrand::Rng;

use super::seeds;
use crate::support::ask;

const VARIABLES: [&str; 4] = ["a", "b", "c", "d"];

fn random_type(random: &mut Rng, leaves: &[&str], depth: u32) -> String {
    let choice = if depth == 0 { 0 } else { random.u8(..4) };
    match choice {
        0 => random.choice(leaves).unwrap().to_string(),
        1 => format!("[{}]", random_type(random, leaves, depth - 1)),
        _ => {
            let [left, right] = [(); 2].map(|()| random_type(random, leaves, depth - 1));
            format!("({left} {} {right})", if choice == 2 { "*" } else { "->" })
        }
    }
}

fn apply(substitutions: &str, type_: &str) -> String {
    let answer = ask("subst", &format!("{substitutions} {type_}"));
    assert!(answer.status == 0, "{substitutions} {type_}");
    answer.out
}

fn mgu(left: &str, right: &str) -> Option<String> {
    let text = ask("unify", &format!("{left} ~ {right}")).out;
    text.lines().last()?.strip_prefix("mgu: ").map(String::from)
}

#[test]
fn a_unifier_unifies_and_the_checker_agrees_on_whether_there_is_one() {
    let mut minhs = minhs::Interpreter::new();
    for seed in seeds(150) {
        let mut random = Rng::with_seed(seed);
        let [left, right] = [(); 2].map(|()| random_type(&mut random, &["a", "b", "c", "Int"], 3));
        let found = mgu(&left, &right);
        assert_eq!(
            found.is_some(),
            minhs.type_of(&format!("l :: {left}, r :: {right} |- [l, r]")).is_ok(),
            "{left} ~ {right}"
        );
        if let Some(mgu) = found {
            assert_eq!(apply(&mgu, &left), apply(&mgu, &right), "{left} ~ {right}");
        }
    }
}

#[test]
fn a_unifier_is_most_general() {
    for seed in seeds(60) {
        let mut random = Rng::with_seed(seed);
        // Each side is `shared` with some of `known` applied, so `known` unifies the two.
        let values = VARIABLES.map(|variable| {
            format!("{variable} := {}", random_type(&mut random, &["Int", "x", "y"], 1))
        });
        let (known, shared) =
            (format!("[{}]", values.join(", ")), random_type(&mut random, &VARIABLES, 3));
        let [left, right] = [(); 2].map(|()| {
            let some: Vec<&str> =
                values.iter().map(String::as_str).filter(|_| random.bool()).collect();
            apply(&format!("[{}]", some.join(", ")), &shared).trim_end().to_string()
        });
        let mgu = mgu(&left, &right)
            .unwrap_or_else(|| panic!("{left} ~ {right} has the unifier {known}"));
        // An idempotent unifier is more general than another exactly when applying it first
        // changes nothing.
        let all = "a * b * c * d * x * y";
        assert_eq!(apply(&format!("{mgu} {known}"), all), apply(&known, all), "{left} ~ {right}");
    }
}
