//! Times the marking of a class's work, 500 sheets of ten exercises: `cargo bench --bench marking`.
//!
//! No two sheets are the same. Each has its own numbers and names, and some slips and blanks.

use std::time::Instant;

use minhs::internal::{Blanks, Sheet};
use minhs::{Interpreter, Source};

const SHEETS: u64 = 500;

fn questions(n: u64) -> String {
    format!(
        r":type \f{n} g x -> f{n} (g x) x
:type fun l -> {n} :: l
:type \x{n} -> x{n} x{n}
:unify --working a{n} -> Int ~ Bool -> b
:unify --working (a -> b{n}) * [a] ~ (Int -> c) * c
:derive |- \x -> x + {n} : Int -> Int
:derive let i = \x -> x in (i {n}, i True)
:derive |- fun f -> if f {n} then 1 else 0 : (int -> bool) -> int
:step --working (\x -> x + 1) (2 * {n})
:step let twice f x = f (f x) in twice (\n -> n * n) {n}
"
    )
}

fn read(text: String) -> Sheet {
    Sheet::read(&Source::new("sheet.md", text)).expect("the sheet is within the limits")
}

/// The model answers, with a blank in each for one student in four, and some slips for another.
fn answers(minhs: &mut Interpreter, student: u64) -> String {
    let blanks = Blanks { count: usize::from(student % 4 == 1), seed: student };
    let (text, errors) = minhs.solve(&read(questions(student)), blanks);
    assert!(errors.is_empty());
    match student % 4 {
        2 => text
            .replace(":: Int\n", ":: Bool\n")
            .replace(":= Int", ":= Char")
            .replace("+ 1\n", "+ 2\n"),
        _ => text,
    }
}

fn main() {
    let mut minhs = Interpreter::new();
    let texts: Vec<String> = (0..SHEETS).map(|student| answers(&mut minhs, student)).collect();
    let lines: usize = texts.iter().map(|text| text.lines().count()).sum();

    let started = Instant::now();
    let marked = texts.into_iter().map(|text| minhs.mark(&read(text), None));
    let full_marks = marked.filter(|sheet| sheet.is_correct()).count();
    let seconds = started.elapsed().as_secs_f64();
    println!("{SHEETS} sheets, {lines} lines, {full_marks} with full marks: {seconds:.2} s");
}
