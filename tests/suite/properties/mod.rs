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
        let mut generator = Generator::full(seed);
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

/// An interpreter that has loaded a program, and the types of that program's definitions.
fn loaded(program: &str) -> (Interpreter, Vec<String>) {
    let mut minhs = Interpreter::new();
    let report = minhs.load(&source(program));
    let errors = report.diagnostics().iter().filter(|it| it.is_error());
    let errors: String = errors.map(ToString::to_string).collect();
    assert!(report.is_ok(), "{program}\n{errors}");
    (minhs, report.definitions().iter().map(ToString::to_string).collect())
}

#[test]
fn each_function_of_a_well_typed_program_is_at_least_as_general_as_intended() {
    for seed in seeds(60) {
        let program = Generator::full(seed).program(3);
        let (mut minhs, _) = loaded(&program.to_string());
        for (name, scheme) in &program.schemes {
            let claim = minhs.type_of(&format!("({name} :: {scheme})"));
            assert!(claim.is_ok(), "seed {seed}: {name} :: {scheme}\n{program}");
        }
    }
}

#[test]
fn the_walker_agrees_with_the_naive_evaluator_and_its_values_read_back() {
    let mut values = 0;
    for seed in seeds(150) {
        let mut generator = Generator::full(seed);
        generator.makes_garbage = seed % 4 == 0;
        let program = generator.program(4);
        let (mut minhs, _) = loaded(&program.to_string());
        let got = minhs.eval("main").map_err(|error| error.diagnostics()[0].message().to_string());
        let expected = naive::run(&program).map(|value| value.to_string());
        assert_eq!(got, expected.ok_or("division by zero".into()), "seed {seed}:\n{program}");
        if let Ok(value) = got {
            assert_eq!(minhs.eval(&value).unwrap(), value);
            values += 1;
        }
    }
    assert!(values > seeds(150).end / 2);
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
fn elaboration_keeps_the_types_and_the_value() {
    for seed in seeds(60) {
        let program = Generator::full(seed).program(3).to_string();
        let elaborated = ask("elaborate", &program).out;
        let [before, after] = [&program, &elaborated].map(|text| {
            let (mut minhs, types) = loaded(text);
            (types, minhs.eval("main").ok())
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
    const WORDS: &str = "let in <- type infixl import of case where data recfun forall \
                         ( ) [ ] { } ; , :: -> = \\ λ _ ' \" {- - @ .. ` \x1b é";
    let pieces: Vec<&str> = WORDS.split(' ').chain(["\n", "\n  ", "\t"]).collect();
    let mut minhs = Interpreter::new();
    for seed in seeds(400) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut bytes = SAMPLES[seed as usize % 3].as_bytes().to_vec();
        for _ in 0..random.u8(1..4) {
            let start = random.usize(..bytes.len());
            let piece = if random.u8(..8) == 0 {
                vec![random.u8(1..)]
            } else {
                format!(" {} ", random.choice(&pieces).unwrap()).into_bytes()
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
