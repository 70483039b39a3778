//! Every limit on what minhs accepts. `docs/limits.md` describes them to users.

/// Bytes in one source file.
pub const SOURCE_BYTES: usize = 64 << 20;

/// Levels of brackets, blocks, lambdas and chained operators inside one another.
pub const NESTING: usize = 50_000;

/// Constructors and variables in the type of a top-level definition, written out in full.
pub const TYPE_SIZE: u32 = 1_000_000;

/// Type nodes that checking may allocate, beyond `TYPE_NODES_PER_EXPRESSION` for each expression.
pub const TYPE_NODES: usize = 4_000_000;

/// What each expression of a program adds to `TYPE_NODES`.
pub const TYPE_NODES_PER_EXPRESSION: usize = 16;

/// Visits to type nodes that checking may make for each node it may allocate.
pub const TYPE_VISITS_PER_NODE: usize = 64;

/// Decimal digits in an `Int`.
pub const NUMBER_DIGITS: usize = 1_000_000;

/// Bytes of stack for calls that have not returned. Debug builds have far larger frames.
pub const STACK_BYTES: usize = if cfg!(debug_assertions) { 3 << 30 } else { 1 << 30 };

/// Levels that evaluation may nest by default on WebAssembly, whose call stack cannot grow.
pub const WASM_DEPTH: usize = 5_000;

/// Bytes that evaluation may use unless told otherwise.
pub const DEFAULT_MEMORY: usize = 2 << 30;

/// Diagnostics drawn for one input; the rest are counted.
pub const DIAGNOSTICS_DRAWN: usize = 20;

/// Expressions that blame may check again for one input. After that, an error is reported where
/// inference failed.
pub const BLAME_WORK: usize = 400_000;

/// Expressions that blame may check again besides, for slices and fixes.
pub const SPARE_BLAME_WORK: usize = 600_000;

/// Rows that the search for missing and unreachable cases may examine in one match.
pub const COVERAGE_WORK: usize = 2_000_000;

/// Steps of a trace that are shown unless all are asked for.
pub const TRACE_STEPS_SHOWN: usize = 300;

/// Steps of a trace that are recorded at all.
pub const TRACE_STEPS: usize = 100_000;

/// Bytes of text in a trace or a derivation.
pub const TRACE_BYTES: usize = 64 << 20;

/// Bytes of text in one step of a trace or a derivation.
pub const STEP_BYTES: usize = 1 << 20;

/// Steps of a derivation.
pub const DERIVATION_STEPS: usize = 10_000;

/// Parts of the expression on one line of `step`.
pub const TERM_SIZE: usize = 50_000;

/// Parts of terms that `step` may make or visit in one run, even in steps that it does not show.
pub const REDUCTION_WORK: usize = 10_000_000;

/// Bytes that a lazy run may use, when it looks for strictness as the cause of a failure.
pub const LAZY_RUN_BYTES: usize = 768 << 20;

/// Bytes of text in the lines of one run.
pub const RUN_BYTES: usize = 16 << 20;

/// Frames of inference that the playground steps through.
#[cfg(feature = "playground")]
pub const FRAMES: usize = 10_000;

/// Bytes of text in the playground's frames.
#[cfg(feature = "playground")]
pub const FRAME_BYTES: usize = 8 << 20;

/// Bytes of JSON in a table or a tree that the playground draws whole.
#[cfg(feature = "playground")]
pub const DRAWING_BYTES: usize = 1 << 20;

/// Bytes that an evaluation may use in the playground.
#[cfg(feature = "playground")]
pub const BROWSER_MEMORY: usize = 256 << 20;

/// Bytes in a sheet of exercises.
pub const SHEET_BYTES: usize = 512 << 10;

/// Exercises on a sheet.
pub const SHEET_EXERCISES: usize = 100;

/// Lines in all the answers on a sheet.
pub const SHEET_ANSWER_LINES: usize = 2_000;

/// Characters in a question, or in a line of an answer with its context written out.
pub const SHEET_LINE: usize = 2_000;

/// Constructors and variables in a type on a sheet, or in one state of a unification.
pub const SHEET_TYPE_SIZE: usize = 400;

/// What takes the place of `TYPE_NODES` while a sheet is marked.
pub const SHEET_TYPE_NODES: usize = 10_000;

/// Steps of evaluation that the marker follows from one term.
pub const SHEET_STEPS: usize = 500;

/// Bytes that one such run may use, which also limits its work.
pub const SHEET_RUN_MEMORY: usize = 16 << 20;

/// Runs of the checker and the stepper for one sheet.
pub const SHEET_RUNS: usize = 400;

/// Writes a number with commas, as the messages about limits do.
pub fn with_commas(number: impl ToString) -> String {
    let mut digits = number.to_string();
    for at in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(at, ',');
    }
    digits
}
