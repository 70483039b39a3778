//! Slips in lists, ranges and comprehensions, and in the patterns that take lists apart.

use std::ops::Range;

use super::site::{ErrorSite, unsure, wrap};
use crate::diagnostic::words::{quote, shorten};
use crate::diagnostic::{Diagnostic, Edit};
use crate::source::Span;
use crate::syntax::scan::{Depth, tokens_in};
use crate::syntax::token::Token::{self, *};

/// The error, if the parser stuck at a known slip directly inside square brackets.
pub fn in_square_brackets(site: &ErrorSite) -> Option<Diagnostic> {
    let open = site.earlier(Token::opens).filter(|_| site.bracket == Some(OpenSquare))?;
    let bar = site.earlier(|token| token == Bar).filter(|&bar| bar > open);
    let at = site.stuck.at;
    Some(match (site.token(at)?, bar) {
        (Equals, Some(_)) => {
            let advice = "write `==` to compare, or `let` before a definition";
            unsure(site.wrong("`=` defines a name; it does not compare", advice, "=="))
        }
        (In, Some(bar)) if (bar..at).all(|it| site.token(it) != Some(Let)) => {
            site.wrong("a generator has `<-`, not `in`", "write `[x | x <- xs]`", "<-")
        }
        (Semicolon, _) => semicolons_for_commas(site, open),
        (CloseSquare, _) if site.previous == Some(UpTo) => {
            let start = site.item[open].span.to(site.item[at - 1].span);
            let advice = format!(
                "MinHS is strict, so it has no endless lists: write `{} n]`. \
                 To number a list `xs`, `length xs` is far enough",
                shorten(site.source.slice(start), 30)
            );
            site.error("a range needs an end", advice)
        }
        _ => return None,
    })
}

/// OCaml's `[1; 2]`. Layout has taken the semicolons for its own, so they are found in the text.
fn semicolons_for_commas(site: &ErrorSite, open: usize) -> Diagnostic {
    let rest = Span { start: site.item[open].span.start, ..site.item_span() };
    let mut depth = Depth::default();
    let inside = tokens_in(site.source.text(), rest).take_while(|&(token, _)| {
        depth.pass(token);
        depth.open() > 0
    });
    let semicolons = inside.filter(|(token, _)| *token == Semicolon);
    let advice = "write `[1, 2, 3]`, with `,` for each `;`";
    site.error("the elements of a list are separated by commas", advice)
        .certain_fix("write `,` for `;`", semicolons.map(|(_, span)| Edit::replace(span, ",")))
}

/// The error, if the parser stuck at the `..` of `1 .. 9`, or at the `|` of `x | x <- xs`.
pub fn missing_brackets(site: &ErrorSite) -> Option<Diagnostic> {
    let level = &site.level;
    let sign = level.token(level.at)?;
    let mut list = level.phrase(level.at);
    let is_generator = |at: usize| site.source.slice(level.units[at].span) == "<-";
    let has_generator = (level.at..list.end).any(is_generator)
        && !matches!(level.token(list.end), Some(Equals | Arrow));
    let is_between_phrases = level.is_atom(level.at.checked_sub(1)?) && list.end > level.at + 1;
    if !is_between_phrases || !level.is_balanced() {
        return None;
    }
    let (what, example) = match sign {
        UpTo if !level.is_in(OpenSquare) || site.follows(Bar) => ("a range", "`[1 .. 9]`"),
        Bar if has_generator && !level.is_in(OpenSquare) => ("a comprehension", "`[x | x <- xs]`"),
        _ => return None,
    };
    let error = site.error(format!("{what} needs square brackets"), format!("write {example}"));

    if sign == UpTo {
        // The range is a generator's list in `[x | x <- 1 .. n, x > 2]`, and an argument in
        // `sum 1 .. n`.
        if let Some(arrow) = (list.start..level.at).rfind(|&at| is_generator(at)) {
            list = level.split_at_commas(arrow + 1..list.end).remove(0);
        }
        if level.is_juxtaposed(level.at - 1) {
            list.start = level.at - 1;
        }
    }
    let title = "write square brackets";
    Some(match (level.open, level.close) {
        _ if list.is_empty() => error,
        (Some(open), Some(close)) if list.len() == level.units.len() => error
            .certain_fix(title, [Edit::replace(open.span, "["), Edit::replace(close.span, "]")]),
        _ => error.fix(title, wrap(level.span(list), "[", "]")),
    })
}

/// The error, if the parser stuck at or after the parameter of `f x:xs = …` or `\x:xs -> …`.
pub fn bare_cons_parameter(site: &ErrorSite) -> Option<Diagnostic> {
    let level = &site.level;
    let head = match level.token(level.at)? {
        Colon => level.phrase(level.at),
        Equals | Bar => level.phrase(level.at).start..level.at,
        _ => return None,
    };
    let parameters = match (level.before(head.start), level.token(head.end)?) {
        (Some(Lambda), Arrow) => head,
        (None | Some(Semicolon | Let | LetRec | Where | Recfun), Equals | Bar)
            if level.token(head.start) == Some(Name) && level.is_juxtaposed(head.start + 1) =>
        {
            head.start + 1..head.end
        }
        _ => return None,
    };

    let mut conses: Vec<Range<usize>> = Vec::new();
    for colon in parameters.filter(|&at| level.token(at) == Some(Colon)) {
        // `\x : Int -> …` gives a type, as lectures do.
        let is_type = level.token(colon + 1) == Some(Capital);
        if is_type || !level.is_atom(colon + 1) || !level.is_atom(colon.checked_sub(1)?) {
            return None;
        }
        match conses.last_mut() {
            Some(cons) if cons.end == colon => cons.end = colon + 2,
            _ => conses.push(colon - 1..colon + 2),
        }
    }
    let first = level.span(conses.first()?.clone());
    let advice = format!("write {}", quote(&format!("({})", site.source.slice(first))));
    let edits = conses.into_iter().flat_map(|cons| wrap(level.span(cons), "(", ")"));
    let error = site.error_at(first, "a parameter with a `:` in it needs brackets", advice);
    Some(error.certain_fix("add brackets", edits))
}
