//! What the benchmark that fits blame's score needs to see.

use super::Interpreter;
use crate::source::Source;
use crate::syntax::{Signatures, parse_program};
use crate::types::infer::Problem;

/// The bytes and features of each suspect of a program's first clash of types, for fitting the score.
pub fn suspects(interpreter: &mut Interpreter, source: &Source) -> Vec<(std::ops::Range<usize>, Vec<String>)> {
    let mut found = Vec::new();
    interpreter.without_trace(|this| {
        let tree = &mut parse_program(source, Signatures::NeedDefinitions).tree;
        let check = this.checker(tree);
        check.run_with(&mut (), |input, problems| {
            if found.is_empty() && problems.iter().any(|problem| matches!(problem, Problem::Failure(_))) {
                found = crate::blame::evidence(input);
            }
            Vec::new()
        });
    });
    found.into_iter().map(|(span, features)| (span.range(), features)).collect()
}
