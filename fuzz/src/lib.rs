//! What the fuzz targets in `src/bin` share. `README.md` says how to run them.
//!
//! A target fails if minhs panics, hangs or runs out of memory, or if it breaks a promise that is
//! asserted here.

mod ctrl_c;
mod screen;
mod session;

pub use screen::{FILE, check_diagnostics};
pub use session::Session;

/// The views of a term's type, with the flags that change how they work.
const VIEWS_OF_TERMS: &[&str] = &[
    "explain",
    "explain --substitution --context",
    "explain --monomorphic --format latex",
    "explain --format json",
    "constraints",
    "constraints --format latex",
    "constraints --format json",
    "derive",
    "derive --rules w --format latex",
    "derive --rules constraints",
    "derive --format json",
];

/// The views of a term's evaluation.
const VIEWS_OF_RUNS: &[&str] = &[
    "step",
    "step --into --format json",
    "step --calls",
    "step --machine c --format latex",
    "step --machine e",
];

/// The commands that read something other than a term: equations, a substitution or a statement.
const OTHER_QUESTIONS: &[&str] = &["unify", "subst", "judge"];

/// One of several choices. Trying them all on each input would be slow, so the input's length
/// picks one, and a mutation that changes the length picks another.
fn pick<'a>(choices: &[&'a str], input: &str) -> &'a str {
    choices[input.len() % choices.len()]
}

/// Shows one view of a term's type and one of its evaluation.
pub fn show_views(session: &mut Session, term: &str, flags: &str) {
    session.ask(&format!("{} {flags}", pick(VIEWS_OF_TERMS, term)), term);
    ctrl_c::if_slow(|| session.ask(&format!("{} {flags}", pick(VIEWS_OF_RUNS, term)), term));
}

/// Reads some text as each kind of question, with some flags such as `--notation sml`.
pub fn ask_about(text: &str, flags: &str) {
    Session::with_file("", |session| {
        for command in OTHER_QUESTIONS {
            session.ask(&format!("{command} {flags}"), text);
        }
        show_views(session, text, flags);
    });
}
