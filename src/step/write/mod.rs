//! From a term back to a syntax tree, and so to text that reads back with the same meaning.
//!
//! That can take more than substitution:
//!
//! - A variable that would capture a name is renamed: `\succ' -> succ succ'`.
//! - A local function that is still mentioned is defined in front: `letrec go n = … in go 1`.
//! - So is a definition that has since been shadowed, under a new name such as `f'`.
//! - `&&` passed as a value does not stop early, so it is written `(\a b -> a && b)`.
//! - Where only a type tells `""` from `[]`, the type is written: `reverse [] :: String`.
//!
//! A constructor or a primitive whose name has been redefined cannot be written, and ends the run.

mod abbreviations;
mod abstract_syntax;
mod application;
mod block;
mod data;
mod line;
mod mention;
mod names;
mod writer;

use std::cell::Cell;
use std::ops::Range;

pub use abbreviations::Abbreviations;
pub use abstract_syntax::AbstractSyntax;
pub use line::{Abbreviation, BRIEF, WrittenLine, WrittenState, too_large};
use writer::TermWriter;

use super::reducer::{OrStop, Reducer};
use super::term::Term;
use crate::limits;
use crate::syntax::print::{Decorations, Printer};
use crate::syntax::tree::ExprId;
use crate::syntax::walk::Part;

/// A whole line, with the definitions that it needs in front. `path` is the redex and then each
/// term that encloses it. The first of those that is written as an expression of its own is marked.
pub fn line(term: &Term, path: &[Term], reducer: &mut Reducer) -> OrStop<WrittenLine> {
    let mut writer = TermWriter::new(reducer, limits::TERM_SIZE);
    writer.path.extend(path.iter().enumerate().map(|(distance, term)| (term.address(), distance)));
    let body = writer.expr(term);
    let whole = writer.with_definitions(body);
    let TermWriter { mut tree, names, marked, stop, reducer, .. } = writer;
    if let Some(stop) = stop {
        return Err(stop);
    }

    names.rename_binders(&mut tree, |name| reducer.outer.scope.values.contains_key(name));
    let finder = RedexFinder { expr: marked.map(|(_, expr)| expr), found: Cell::new(None) };
    let text = Printer::on_one_line(&tree, &finder, limits::STEP_BYTES).part(Part::Expr(whole), 0);
    if text.len() > limits::STEP_BYTES / 2 {
        Err(too_large())
    } else {
        Ok(WrittenLine { text, redex: finder.found.take(), state: None })
    }
}

/// A term on its own, cut short if it is long.
pub fn brief(term: &Term, reducer: &mut Reducer) -> String {
    cut_to(BRIEF, term, reducer)
}

/// A term on its own, in at most `width` characters.
pub fn cut_to(width: usize, term: &Term, reducer: &mut Reducer) -> String {
    let mut writer = TermWriter::new(reducer, 2 * width);
    let expr = writer.expr(term);
    writer.names.rename_binders(&mut writer.tree, |_| false);
    writer.tree.one_line(Part::Expr(expr), width)
}

/// Notes which bytes of the line the printer gives to the redex.
struct RedexFinder {
    expr: Option<ExprId>,
    found: Cell<Option<Range<usize>>>,
}

impl Decorations for RedexFinder {
    fn place(&self, expr: ExprId, bytes: Range<usize>) {
        if Some(expr) == self.expr {
            self.found.set(Some(bytes));
        }
    }
}
