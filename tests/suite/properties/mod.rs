//! Seeded property tests. `MINHS_ROUNDS=100 cargo test --release properties` tries a hundred times
//! as many cases.

mod fixities;
mod naive;
mod proofs;
mod reductions;
mod terms;
mod unifiers;

use minhs::{Interpreter, Source};
use serde_json::Value;
use terms::Generator;

use crate::support::{ask, ask_json, source};

fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("MINHS_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}

#[test]
fn a_well_typed_term_is_accepted_at_a_type_at_least_as_general_and_that_type_reads_back() {
    let mut minhs = Interpreter::new();
    for seed in seeds(200) {
        let mut generator = Generator::new(seed);
        let intended = generator.type_(3, true);
        let term = generator.term(&intended, 3);
        let inferred =
            minhs.type_of(&term.to_string()).unwrap_or_else(|error| panic!("seed {seed}\n{error}"));
        let annotated = minhs.type_of(&format!("({term} :: {inferred})")).unwrap();
        assert_eq!(annotated, inferred, "seed {seed}");
        let instance = minhs.type_of(&format!("x :: {inferred} |- (x :: {intended})"));
        assert!(instance.is_ok(), "seed {seed}: {inferred}, {intended}");
    }
}

#[test]
fn the_walker_agrees_with_the_naive_evaluator_and_its_values_read_back() {
    let (mut minhs, mut values) = (Interpreter::new(), 0);
    for seed in seeds(300) {
        let mut generator = Generator::new(seed);
        generator.makes_garbage = seed % 4 == 0;
        let type_ = generator.type_(2, false);
        let term = generator.term(&type_, 4);
        let got = minhs
            .eval(&term.to_string())
            .map_err(|error| error.diagnostics()[0].message().to_string());
        let expected = naive::eval(&term, &Default::default())
            .map(|value| value.to_string())
            .ok_or("division by zero".to_string());
        assert_eq!(got, expected, "seed {seed}: {term}");
        if let Ok(value) = got {
            assert_eq!(minhs.eval(&value).unwrap(), value);
            values += 1;
        }
    }
    assert!(values > seeds(300).end / 2);
}

#[test]
fn any_string_reads_back() {
    let mut minhs = Interpreter::new();
    for seed in seeds(50) {
        let mut random = fastrand::Rng::with_seed(seed);
        let codes: Vec<u32> = (0..8)
            .map(|_| if random.bool() { random.u32(..128) } else { random.char(..) as u32 })
            .collect();
        let printed = minhs.eval(&format!("map chr {codes:?}")).unwrap();
        assert_eq!(minhs.eval(&format!("map ord {printed}")).unwrap(), format!("{codes:?}"));
    }
}

#[test]
fn algorithm_w_and_the_equations_give_the_same_type_or_both_fail() {
    let (mut minhs, mut failures) = (Interpreter::new(), 0);
    for seed in seeds(200) {
        let mut generator = Generator::new(seed);
        generator.slip_rate = Some(12);
        let type_ = generator.type_(2, true);
        let term = generator.term(&type_, 2).to_string();
        let by_w = minhs.type_of(&term).ok();
        let json: Value = ask_json("constraints", &term);
        // The failure is read from the steps, since the verdict beside them is the checker's own.
        let is_stuck = json["steps"]
            .as_array()
            .unwrap()
            .iter()
            .any(|step| step["rule"] == "Clash" || step["rule"] == "Occurs check");
        assert_eq!(
            (is_stuck, json["type"].as_str()),
            (by_w.is_none(), by_w.as_deref()),
            "seed {seed}: {term}"
        );
        failures += u64::from(is_stuck);
    }
    assert!((seeds(20).end..seeds(180).end).contains(&failures));
}

#[test]
fn elaboration_keeps_the_type_and_the_value() {
    let mut minhs = Interpreter::new();
    for seed in seeds(100) {
        let mut generator = Generator::new(seed);
        let type_ = generator.type_(2, true);
        let program = format!("main = {}", generator.term(&type_, 4));
        let elaborated = ask("elaborate", &program).out;
        let [before, after] = [&program, &elaborated].map(|text| {
            (
                minhs.load(&source(text)).definitions().first().map(ToString::to_string),
                minhs.eval("main").ok(),
            )
        });
        assert_eq!(before, after, "seed {seed}:\n{elaborated}");
    }
}

#[test]
fn any_bytes_give_a_result_or_a_diagnostic() {
    const SAMPLES: [&str; 3] = [
        include_str!("../../../examples/course.mhs"),
        include_str!("../../../examples/tree.mhs"),
        include_str!("../../../examples/lists.mhs"),
    ];
    const PIECES: [&str; 38] = [
        "let",
        "in",
        "<-",
        "type",
        "infixl 6",
        "import",
        "of",
        "case",
        "where",
        "data",
        "recfun",
        "(",
        ")",
        "[",
        "]",
        "{",
        "}",
        ";",
        ",",
        "::",
        "->",
        "=",
        "\\",
        "λ",
        "_",
        "'",
        "\"",
        "{-",
        "\n",
        "\n  ",
        "\t",
        "-",
        "@",
        "..",
        "`",
        "forall a.",
        "\x1b",
        "é",
    ];
    let mut minhs = Interpreter::new();
    for seed in seeds(400) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut bytes = SAMPLES[seed as usize % 3].as_bytes().to_vec();
        for _ in 0..random.u8(1..4) {
            let start = random.usize(..bytes.len());
            let piece = if random.u8(..8) == 0 {
                vec![random.u8(1..)]
            } else {
                format!(" {} ", random.choice(PIECES).unwrap()).into_bytes()
            };
            bytes.splice(start..bytes.len().min(start + random.usize(..6)), piece);
        }
        let source = Source::from_reader("mutant", &bytes[..]).unwrap();
        let report = minhs.check(&source);
        for diagnostic in report.diagnostics() {
            assert!(source.text().get(diagnostic.range()).is_some(), "seed {seed}");
            assert!(!diagnostic.to_string().contains('\x1b'), "seed {seed}");
        }
        assert!(serde_json::from_str::<Value>(&report.to_json()).is_ok(), "seed {seed}");
        if seed % 8 == 0 {
            let at_the_prompt = crate::support::minhs(&[], format!("{}\n:quit", source.text()));
            assert!(at_the_prompt.status <= 1, "seed {seed}");
        }
    }
}
