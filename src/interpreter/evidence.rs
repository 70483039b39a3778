//! What the benchmark that fits blame's models asks of the interpreter.

use super::checking::{CheckedProgram, Program};
use super::report::Report;
use super::state::Interpreter;
use crate::blame::Models;
use crate::blame::evidence::Evidence;
use crate::source::Source;
use crate::syntax::{Parsed, Signatures, parse_program};

/// The possible causes of a program's first clash of types.
pub fn evidence(interpreter: &mut Interpreter, source: &Source) -> Evidence {
    let Parsed { mut tree, diagnostics, .. } = parse_program(source, Signatures::NeedDefinitions);
    let mut evidence = Evidence::default();
    interpreter.then_roll_back(|this| {
        this.checker(&mut tree).run_with(&mut (), |inferred, failed| {
            if let Some(group) = failed.iter().find(|group| group.failures().next().is_some()) {
                let has_only_clashes = diagnostics.is_empty()
                    && failed.iter().all(|it| it.failures().count() == it.problems.len());
                evidence = Evidence { has_only_clashes, ..Evidence::of(inferred, group.index) };
            }
            Vec::new()
        });
    });
    evidence
}

/// The diagnostics of a program that has no imports, when blame uses other models than its own.
pub fn check_with(interpreter: &mut Interpreter, source: &Source, models: &Models) -> Report {
    let program = Program::without_imports(parse_program(source, Signatures::NeedDefinitions));
    let CheckedProgram { diagnostics, mark, .. } =
        interpreter.check_program_with(program, None, &mut (), &|| models);
    interpreter.env.release(mark);
    Report { source: source.clone(), definitions: Vec::new(), diagnostics }
}
