//! Commas outside brackets: between arguments, parameters or items, or in a bare list or tuple.

use std::ops::Range;

use super::level::Level;
use super::site::{ErrorSite, unsure, wrap};
use crate::diagnostic::{Code, Diagnostic, Edit, Fix};
use crate::source::Span;
use crate::syntax::grammar::Wanted;
use crate::syntax::token::Token::*;

/// The error, if the parser stuck at or just after a comma that is in the wrong place.
pub fn misplaced_comma(site: &ErrorSite) -> Option<Diagnostic> {
    let level = &site.level;
    if level.is_in(OpenRound) && level.at == 1 && level.token(0) == Some(Comma) {
        let advice = "write a lambda, as in `\\x -> (x, 1)`; only `(,)` stands alone";
        return Some(site.error("a tuple cannot have parts left out", advice));
    }
    let found = level.token(level.at)?;
    let phrase = level.phrase(level.at);
    let (before, after) = (level.before(phrase.start), level.token(phrase.end));
    let is_item_start = matches!(before, None | Some(Semicolon | Let | LetRec | Where | Of));
    if found == Equals && is_item_start && site.stuck.expects(Comma) && !level.is_in(OpenRound) {
        return bare_tuple_of_names(site, phrase);
    }
    let follows_phrase = site.last_read?.token.can_end_item() && site.previous != Some(Semicolon);
    if found != Comma || !follows_phrase {
        return None;
    } else if !level.is_balanced() {
        return missing_opener(site, phrase);
    }

    let comma = site.item.iter().position(|lexeme| lexeme.span == site.span)?;
    let wrong = |message, advice, right| site.replacing(site.error(message, advice), comma, right);
    let is_in_type = site.stuck.expects(Star);
    Some(match (before, after) {
        (Some(Lambda), _) => wrong(
            "parameters are separated by spaces",
            "write `\\x y -> …`, or `\\(x, y) -> …` for a pair",
            " ",
        ),
        (Some(Bar), Some(Equals | Arrow)) if !level.is_in(OpenSquare) => {
            let error = wrong("a guard has one condition", "join conditions with `&&`", " &&");
            // `a || b, c` is not `a || b && c`.
            let is_or = |at: usize| site.source.slice(level.units[at].span) == "||";
            if phrase.clone().any(is_or) { unsure(error) } else { error }
        }
        _ if level.is_in(OpenRound) || level.is_in(OpenSquare) => return None,
        _ if is_in_type && site.token(0) == Some(Type) => {
            site.error("a tuple type needs brackets", "write `(Int, Int)`")
        }
        _ if is_in_type => unsure(wrong(
            "the types of parameters are not separated by commas",
            "write `a -> b -> c`, or `(a, b) -> c` for a pair",
            " ->",
        ))
        .fix("add brackets", wrap(level.span(phrase), "(", ")")),
        (Some(Equals), Some(Equals)) => {
            wrong("definitions are not separated by commas", "write `;`, or start a new line", ";")
        }
        (Some(Arrow), Some(Arrow)) => {
            wrong("alternatives are not separated by commas", "write `;`, or start a new line", ";")
        }
        _ => {
            let is_head = is_item_start && matches!(after, Some(Equals | Bar | Arrow));
            between_parts(site, phrase, is_head)
        }
    })
}

/// `1, 2, 3]`, where the commas would be right if the list had its first bracket.
fn missing_opener(site: &ErrorSite, phrase: Range<usize>) -> Option<Diagnostic> {
    let level = &site.level;
    let close = level.close.filter(|_| level.open.is_none() && phrase.end == level.units.len())?;
    let opener = match close.token {
        CloseSquare => "[",
        CloseRound => "(",
        _ => return None,
    };
    // In `sum 1, 2]`, the list is the argument.
    let first = if level.is_juxtaposed(level.at - 1) { level.at - 1 } else { phrase.start };
    let message = format!("this `{}` closes nothing", site.source.slice(close.span));
    let error = site
        .error_at(close.span, message, format!("add `{opener}` before the first element"))
        .label(site.span, "a comma can stand only inside brackets");
    Some(
        error.fix(format!("add `{opener}`"), [Edit::insert(level.units[first].span.start, opener)]),
    )
}

/// Python's `q, r = a, b`. The parser took the names for those of a signature.
fn bare_tuple_of_names(site: &ErrorSite, phrase: Range<usize>) -> Option<Diagnostic> {
    let level = &site.level;
    let (names, value) = (phrase.start..level.at, level.at + 1..phrase.end);
    let has_comma = |units: &Range<usize>| units.clone().any(|at| level.token(at) == Some(Comma));
    if !has_comma(&names) || site.stuck.wants(Wanted::Argument) {
        return None;
    }
    let tuples = [names.clone(), value].into_iter().filter(has_comma);
    let edits = tuples.flat_map(|units| wrap(level.span(units), "(", ")"));
    let error = site.error_at(level.span(names), "a tuple needs brackets", "write `(a, b) = …`");
    Some(error.certain_fix("add brackets", edits))
}

/// Commas between expressions or patterns. `add 1, 2` and `sum 1, 2` look alike, so each reading
/// is offered, and the gate keeps those that have a type.
fn between_parts(site: &ErrorSite, phrase: Range<usize>, is_head: bool) -> Diagnostic {
    let level = &site.level;
    let parts = level.split_at_commas(phrase.clone());
    let message = "a comma cannot stand outside brackets";
    let mut error = Diagnostic::new(Code::Syntax, site.source, site.span, message);
    if parts.iter().any(Range::is_empty) {
        return error.here("nothing follows it").advise("leave it out");
    }
    let whole = level.span(phrase.clone());
    let first = parts[0].clone();
    let starts_with_call = matches!(level.token(first.start), Some(Name | Capital))
        && level.is_juxtaposed(first.start + 1);
    let ends_in_call = level.is_juxtaposed(first.end - 1);

    if is_head && starts_with_call {
        let what = if level.token(first.start) == Some(Name) { "parameters" } else { "fields" };
        let fix = as_arguments(site, whole, &parts, &[]);
        let advice = fix.advice.as_ref().map_or("`f x y`", |advice| &advice.result);
        let error =
            site.error(format!("{what} are separated by spaces"), format!("write {advice}"));
        return error.offer(Fix { certain: true, advice: None, ..fix });
    }

    error = error.here("arguments take spaces, a list `[ ]`, and a tuple `( )`");
    let bracketed = |what: &str, units: Range<usize>, open, close| {
        let reason = format!("a {what} needs its brackets");
        site.guess("add brackets", &reason, whole, wrap(level.span(units), open, close))
    };
    if starts_with_call {
        // `max x - 1, y` is `max (x - 1) y`.
        let mut arguments = parts.clone();
        arguments[0].start += 1;
        if arguments[0].clone().all(|at| level.is_atom(at)) {
            arguments.remove(0);
        }
        arguments.retain(|argument| argument.len() > 1);
        error = error.offer(as_arguments(site, whole, &parts, &arguments));
    }
    if ends_in_call {
        error = error.offer(as_arguments(site, whole, &parts, &[]));
        error = error.offer(bracketed("list", first.end - 1..phrase.end, "[", "]"));
    }
    // `add 1, 2` is not meant as `(add 1, 2)`, although that has a type.
    if !ends_in_call || parts[1..].iter().any(|part| is_call(level, part)) {
        let tuple = bracketed("tuple", phrase.clone(), "(", ")");
        let list = bracketed("list", phrase, "[", "]");
        error = match parts.len() {
            _ if is_head => error.offer(tuple),
            2 => error.offer(tuple).offer(list),
            _ => error.offer(list).offer(tuple),
        };
    }
    error
}

fn is_call(level: &Level, part: &Range<usize>) -> bool {
    part.clone().skip(1).any(|at| level.is_juxtaposed(at))
}

/// The guess that the commas between `parts` are spaces, and that some arguments need brackets.
fn as_arguments(
    site: &ErrorSite,
    whole: Span,
    parts: &[Range<usize>],
    bracketed: &[Range<usize>],
) -> Fix {
    let level = &site.level;
    let mut edits = Vec::new();
    for part in &parts[1..] {
        let comma = level.units[part.start - 1].span;
        let is_spaced = comma.end < level.units[part.start].span.start;
        edits.push(Edit::replace(comma, if is_spaced { "" } else { " " }));
    }
    for argument in bracketed {
        edits.extend(wrap(level.span(argument.clone()), "(", ")"));
    }
    site.guess("write spaces for the commas", "arguments are separated by spaces", whole, edits)
}
