//! The fix for a match that lacks some cases. They are added after its last case, with results
//! that are still to be written.

use crate::diagnostic::{Edit, Fix};
use crate::source::{Source, Span};
use crate::syntax::scan;
use crate::syntax::tree::Clause;

/// Adds a case for each head, such as `f [] =` or `Nothing ->`. There are two ways to write the
/// fix, on new lines or after `;`. The likelier is first, and the gate takes one that works.
pub fn add_cases(source: &Source, clauses: &[Clause], heads: &[String]) -> [Fix; 2] {
    let first = clauses[0].span;
    let last = clauses[clauses.len() - 1].span;
    let cases = || heads.iter().map(|head| format!("{head} error \"not written yet\""));
    let before =
        |span: Span| source.slice(Span { end: span.start, ..source.line_at(span.start).1 });
    let line_end = source.line_at(last.end).1.end.max(last.end);
    let rest = source.slice(Span { start: last.end, end: line_end }).trim_start();

    let newline = if source.text()[line_end as usize..].starts_with('\r') { "\r\n" } else { "\n" };
    let margin: String = before(first).chars().map(|c| if c == '\t' { c } else { ' ' }).collect();
    let lines: String = cases().map(|case| format!("{newline}{margin}{case}")).collect();
    let below = Edit::insert(if scan::is_blank(rest) { line_end } else { last.end }, lines);
    let beside = Edit::insert(last.end, cases().map(|it| format!("; {it}")).collect::<String>());

    let has_own_line = before(last).trim().is_empty() && !rest.starts_with([';', '}']);
    let layouts = if has_own_line { [below, beside] } else { [beside, below] };
    let title = if let [_] = heads { "add the missing case" } else { "add the missing cases" };
    layouts.map(|edit| Fix::new(title, [edit]))
}
