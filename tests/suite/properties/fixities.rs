//! Random operators with random fixities, at a type that has random synonyms.

use fastrand::Rng;

use super::seeds;
use crate::support::{ask, check, codes, run};

const OPERATORS: [&str; 8] = ["<+>", "`f`", "<?>", "+", "-", "*", "`max`", "`subtract`"];

/// Three operators whose results show how they were grouped. The first `declared` have a fixity.
fn definitions(random: &mut Rng, declared: usize) -> String {
    let mut text = "type Same a = a\ntype N = Same Integer\n".to_string();
    for (index, operator) in OPERATORS[..3].iter().enumerate() {
        if index < declared {
            text += &format!(
                "infix{} {} {operator}\n",
                ["l", "r", ""][random.usize(..3)],
                random.u8(5..10)
            );
        }
        let [left, right] = [(); 2].map(|()| ["Int", "N", "Same N"][random.usize(..3)]);
        text += &format!("(a :: {left}) {operator} (b :: {right}) = {} * a + 7 * b\n", index + 2);
    }
    text
}

fn bracketed(random: &mut Rng, depth: u32) -> String {
    match random.u8(..6) {
        _ if depth == 0 => random.u8(1..10).to_string(),
        0 => format!("(-{})", bracketed(random, depth - 1)),
        _ => format!(
            "({} {} {})",
            bracketed(random, depth - 1),
            OPERATORS[random.usize(..8)],
            bracketed(random, depth - 1)
        ),
    }
}

#[test]
fn the_printer_keeps_the_brackets_that_declared_fixities_need() {
    for seed in seeds(60) {
        let random = &mut Rng::with_seed(seed);
        let program = format!("{}main = {}", definitions(random, 3), bracketed(random, 4));
        let (value, printed) = (run(&program), ask("elaborate", &program).out);
        assert!(value.parse::<i128>().is_ok(), "{program}");
        assert_eq!(run(&printed), value, "{program}\n{printed}");
    }
}

#[test]
fn the_first_fix_of_a_chain_keeps_its_value_and_neither_leaves_a_warning() {
    let mut warned = 0;
    for seed in seeds(150) {
        let random = &mut Rng::with_seed(seed);
        let mut program = definitions(random, 1) + ["main = 9", "main = -9"][random.usize(..2)];
        (0..4).for_each(|_| {
            program += &format!(" {} {}", OPERATORS[random.usize(..8)], random.u8(1..10))
        });
        if codes(check(&program).diagnostics()) == "unlike-haskell" {
            let values = crate::haskell::readings(&program);
            assert_eq!(values.split(' ').next(), values.split(' ').nth(1), "{program}");
            warned += 1;
        }
    }
    assert!(warned > seeds(50).end);
}
