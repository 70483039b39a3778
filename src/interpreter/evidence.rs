//! The ways in for the benchmark that fits blame's models.

use super::report::{Report, merged};
use super::state::Interpreter;
use crate::blame::evidence::Evidence;
use crate::blame::{self, Input, Models};
use crate::diagnostic::Diagnostic;
use crate::source::Source;
use crate::syntax::{Parsed, Signatures, parse_program};
use crate::types::infer::Problem;

/// The suspects and repairs of a program's first clash of types.
pub fn evidence(interpreter: &mut Interpreter, source: &Source) -> Evidence {
    let mut found = None;
    diagnosed(interpreter, source, &mut |input, problems| {
        if found.is_none() && problems.iter().any(|problem| matches!(problem, Problem::Failure(_)))
        {
            found = Some(Evidence::of(input));
        }
        Vec::new()
    });
    found.unwrap_or_default()
}

/// The diagnostics of checking a program, with other models than the fitted ones.
pub fn check_with(interpreter: &mut Interpreter, source: &Source, models: &Models) -> Report {
    diagnosed(interpreter, source, &mut |input, problems| blame::diagnose(input, problems, models))
}

fn diagnosed(
    interpreter: &mut Interpreter,
    source: &Source,
    diagnose: &mut dyn FnMut(Input, Vec<Problem>) -> Vec<Diagnostic>,
) -> Report {
    let report = interpreter.then_roll_back(|this| {
        let Parsed { mut tree, diagnostics, .. } =
            parse_program(source, Signatures::NeedDefinitions);
        let found = this.checker(&mut tree).run_with(&mut (), diagnose).diagnostics;
        Report {
            source: source.clone(),
            definitions: Vec::new(),
            diagnostics: merged(diagnostics, found),
        }
    });
    Report { diagnostics: interpreter.vetted(report.diagnostics), ..report }
}
