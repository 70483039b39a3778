//! All the tests, in one binary so that they link once.

mod blame;
mod cli;
mod diagnostics;
mod editor;
mod evaluation;
mod findings;
mod fixes;
mod haskell;
mod inference;
mod layers;
mod limits;
mod manual;
mod marking;
mod memory;
mod modules;
mod mutants;
mod notations;
mod playground;
mod prelude;
mod properties;
mod recursion;
mod repl;
mod slips;
mod stepping;
mod support;
mod syntax;
#[cfg(unix)]
mod terminal;
mod views;
