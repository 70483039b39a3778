//! A line that looks like the head of a definition, but was read as part of the line above.

use super::site::ErrorSite;
use crate::diagnostic::words::{nearest, quote};
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::source::Span;
use crate::syntax::token::Lexeme;
use crate::syntax::token::Token::*;

/// The error, if the parser stuck at the `=` or `->` of such a line.
pub fn misplaced_line(site: &ErrorSite) -> Option<Diagnostic> {
    let read = &site.item[..site.stuck.at];
    let start = read.iter().rposition(|lexeme| lexeme.starts_line).filter(|&start| start > 0)?;
    let is_in_head =
        |it: &Lexeme| !it.token.is_keyword() && !matches!(it.token, Equals | Arrow | Bar);
    let is_head = matches!(site.token(site.stuck.at), Some(Equals | Arrow))
        && matches!(site.bracket, None | Some(OpenBlock))
        && read[start..].iter().all(is_in_head);
    if !is_head {
        return None;
    }
    guards_without_bars(site, start)
        .or_else(|| misspelt_where(site, start))
        .or_else(|| later_guard_without_bar(site, start))
        .or_else(|| joined_to_line_above(site, start))
}

/// Indented guards of which none has its `|`. The first was read as more parameters.
fn guards_without_bars(site: &ErrorSite, start: usize) -> Option<Diagnostic> {
    let column = site.item[start].column;
    let aligned = site.item.iter().filter(|it| it.starts_line && it.column == column);
    let guard = aligned.clone().next()?;
    let first_sign =
        site.item.iter().find(|it| matches!(it.token, Equals | Bar | HasType | Arrow))?;
    let is_guard = site.token(0) == Some(Name)
        && column > site.item[0].column
        && first_sign.token == Equals
        && guard.span < first_sign.span;
    is_guard.then(|| {
        site.error_at(guard.span, "this guard has no `|`", "start each guard with `|`")
            .certain_fix("add `|`", aligned.map(|it| Edit::insert(it.span.start, "| ")))
    })
}

fn misspelt_where(site: &ErrorSite, start: usize) -> Option<Diagnostic> {
    nearest(site.text(start), ["where"])?;
    let message = format!("{} is not a keyword", quote(site.text(start)));
    let error = site.error_at(site.item[start].span, message, "did you mean `where`?");
    Some(site.replacing(error, start, "where"))
}

/// A line that stands under the `|` of an earlier guard. It may be a definition that lacks its
/// `where`, so the fix is a guess.
fn later_guard_without_bar(site: &ErrorSite, start: usize) -> Option<Diagnostic> {
    let first = site.item[start];
    let is_bar_above = |it: &Lexeme| it.token == Bar && it.starts_line && it.column == first.column;
    site.item[..start].iter().any(is_bar_above).then(|| {
        site.error("this guard has no `|`", "start the line with `|`")
            .fix("add `|`", [Edit::insert(first.span.start, "| ")])
    })
}

/// The line above is unfinished, or this one is indented too far.
fn joined_to_line_above(site: &ErrorSite, start: usize) -> Option<Diagnostic> {
    let is_in_expression = site.stuck.expects(HasType) && !site.stuck.expects(Of);
    if !is_in_expression {
        return None;
    }
    let first = site.item[start];
    let last_above = site.item[..start].iter().rfind(|lexeme| !lexeme.is_implied())?;
    if !last_above.token.can_end_item() {
        let last_word = quote(site.source.slice(last_above.span));
        let message = format!("this line is unfinished: nothing follows its {last_word}");
        let error = Diagnostic::new(Code::Syntax, site.source, last_above.span, message)
            .here("an expression must follow")
            .label(first.span, "so this line was read as the rest of it");
        return Some(error);
    }

    let block = site.earlier(|token| token == OpenBlock).map_or(0, |open| open + 1);
    let sibling = site.item.get(block..start)?.iter().find(|lexeme| !lexeme.is_implied())?;
    if sibling.column >= first.column {
        return None;
    }
    let message = "this line was read as part of the one above, because it is indented further";
    let error = site.error(message, "line it up with the other items of its block");
    let margin = Span { end: first.span.start, ..site.source.line_at(first.span.start).1 };
    Some(error.fix("line it up", [Edit::replace(margin, " ".repeat(sibling.column as usize))]))
}
