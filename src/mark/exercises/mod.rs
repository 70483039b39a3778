//! The four kinds of exercise. Each file reads the lines of an answer, has them checked, and writes
//! a model answer.

mod contexts;
mod derivation;
mod model_derivation;
mod principal;
mod reduction;
mod unification;

use super::kernel::Fault;
use super::model::Model;
use super::reader::Reader;
use super::sheet::AnswerLine;
use super::verdicts::Findings;
use crate::explain::View;

/// Marks an answer. It fails if the question itself cannot be marked.
pub fn mark(reader: &mut Reader, answer: &[AnswerLine]) -> Result<Findings, Fault> {
    let findings = match reader.view {
        View::Unify => unification::mark(reader, answer)?,
        View::Derive => derivation::mark(reader, answer)?,
        View::Step => reduction::mark(reader, answer)?,
        _ => principal::mark(reader, answer)?,
    };
    if answer.is_empty() {
        let message = "this has no answer: write it on indented lines under the question";
        return Ok(Findings::of_exercise(Fault::Incomplete(message.into())));
    }
    Ok(findings)
}

/// The ways to write a model answer, best first.
pub fn solve(reader: &mut Reader) -> Result<Vec<Model>, Fault> {
    match reader.view {
        View::Unify => Ok(vec![unification::solve(reader)?]),
        View::Derive => model_derivation::solve(reader),
        View::Step => Ok(vec![reduction::solve(reader)?]),
        _ => Ok(vec![principal::solve(reader)?]),
    }
}
