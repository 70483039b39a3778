//! The fix for a match that lacks some cases: they are added after its last, with bodies still to be written.

use crate::diagnostic::{Edit, Fix};
use crate::source::Span;
use crate::syntax::tree::*;
use crate::syntax::{Signatures, parse_program};

/// A definition longer than this many bytes is not read again to try a fix.
const LONGEST_TRIED: usize = 20_000;

/// Adds a case for each head, such as `f [] =` or `Nothing ->`, in whichever layout the parser then reads them.
pub fn add_cases(tree: &Tree, clauses: &[Clause], heads: &[String]) -> Option<Fix> {
    let (source, first, last) = (&tree.source, clauses[0].span, clauses[clauses.len() - 1].span);
    let top = tree
        .top
        .partition_point(|&it| tree.bindings[it].span().start <= first.start)
        .checked_sub(1)?;
    let top = Some(tree.bindings[tree.top[top]].span())
        .filter(|top| top.range().len() < LONGEST_TRIED)?;
    let cases: Vec<String> =
        heads.iter().map(|head| format!("{head} error \"not written yet\"")).collect();
    let before =
        |span: Span| source.slice(Span { end: span.start, ..source.line_at(span.start).1 });
    let line_end = source.line_at(last.end).1.end;
    let rest = source.text().get(last.end as usize..line_end as usize)?.trim_start();

    let newline = if source.text()[line_end as usize..].starts_with('\r') { "\r\n" } else { "\n" };
    let margin: String = before(first).chars().map(|c| if c == '\t' { c } else { ' ' }).collect();
    let below = cases.iter().map(|case| format!("{newline}{margin}{case}")).collect::<String>();
    let below = Edit::insert(if rest.starts_with("--") { line_end } else { last.end }, below);
    let beside =
        Edit::insert(last.end, cases.iter().map(|case| format!("; {case}")).collect::<String>());
    let has_own_line = before(last).trim().is_empty() && !rest.starts_with([';', '}']);

    let title = if let [_] = heads { "add the missing case" } else { "add the missing cases" };
    let reads = |fix: &Fix| {
        let Some(trial) =
            fix.trial(source, Span { end: top.end.max(fix.edits[0].span.end), ..top })
        else {
            return false;
        };
        let start = first.start - top.start + before(top).chars().count() as u32;
        let tree = parse_program(&trial, Signatures::MayStandAlone).tree;
        let alternatives = tree
            .exprs
            .iter()
            .filter_map(|(_, it)| if let Expr::Case(_, all) = &it.kind { Some(all) } else { None });
        let mut matches =
            tree.bindings.iter().map(|(_, binding)| &binding.clauses).chain(alternatives);
        tree.top.len() == 1
            && matches
                .any(|it| it[0].span.start == start && it.len() == clauses.len() + cases.len())
    };
    let layouts = if has_own_line { [below, beside] } else { [beside, below] };
    layouts.into_iter().map(|edit| Fix::new(title, [edit])).find(reads)
}
