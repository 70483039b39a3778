//! Slips with braces: records, braces for other brackets, and a `;` missing between two items.

use super::level::Level;
use super::site::ErrorSite;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Diagnostic, Edit};
use crate::syntax::token::Lexeme;
use crate::syntax::token::Token::{self, *};

/// How many places are tried for a `;` that is missing within a line.
const PLACES_TRIED: usize = 4;

/// The error, if the parser stuck at a `{` that starts no block.
pub fn misplaced_brace(site: &ErrorSite) -> Option<Diagnostic> {
    let brace = site.found.filter(|found| found.token == OpenBlock)?;
    let position = site.item.iter().position(|lexeme| lexeme.span == brace.span)?;
    let inside = Level::around(site.item, position + 1);
    let has = |token| inside.units.iter().any(|unit| unit.token == token);
    let has_generator = inside.units.iter().any(|unit| site.source.slice(unit.span) == "<-");
    let end = inside.close.filter(|_| inside.is_balanced())?;
    let as_brackets = |error: Diagnostic, open, close| {
        let edits = [Edit::replace(brace.span, open), Edit::replace(end.span, close)];
        error.fix("write other brackets", edits)
    };

    // In `if c { … }` and `case x { … }`, the slip is the missing keyword.
    let awaits_keyword = site.stuck.expects(Then) || site.stuck.expects(Of);
    if awaits_keyword && !has_fields(site, &inside) {
        return None;
    }
    let is_after_name = site.previous == Some(Capital) && !site.follows(HasType);
    let has_no_value = inside.units.iter().all(|unit| matches!(unit.token, Name | Comma | UpTo));
    Some(if has_fields(site, &inside) || (is_after_name && has_no_value) {
        record(site, &inside)
    } else if matches!(site.token(0), Some(Data | Type)) {
        site.error("a type is declared without braces", "write `data T = A | B Int`")
    } else if site.previous == Some(CloseRound) || has(Semicolon) || has(Equals) {
        let advice = "define a function as `f x y = …`, with one expression after the `=`; \
                      name its steps with `let … in`";
        site.error("MinHS has no blocks of statements", advice)
    } else if inside.units.is_empty() || has(Comma) || has(UpTo) || has_generator {
        let error = site.error("a list is written in square brackets", "write `[1, 2, 3]`");
        as_brackets(error, "[", "]")
    } else {
        let message = "braces go only round the block after `let`, `where` or `of`";
        let error = site.error(message, "write `( )` to group, or `[ ]` for a list");
        as_brackets(as_brackets(error, "(", ")"), "[", "]")
    })
}

/// Whether the contents of some braces are the fields of a record, in any language's way.
fn has_fields(site: &ErrorSite, inside: &Level) -> bool {
    let has = |token| inside.units.iter().any(|unit| unit.token == token);
    let is_field = |part: &[Lexeme]| matches!(part, [_, sign, ..] if sign.token == Equals);
    let second = inside.units.get(1).map_or("", |unit| site.source.slice(unit.span));
    match (inside.token(0), second) {
        // `{ x = 1; y = 2 }` is OCaml's record, and `{ x = 1; x + 1 }` is a block of statements.
        (Some(Name), "=") => inside.units.split(|unit| unit.token == Semicolon).all(is_field),
        (Some(Name), "::") => true,
        (Some(Name), ",") => has(HasType),
        // `{ x : xs }` is more likely a list in the wrong brackets than JavaScript's `{ x: 1 }`.
        (Some(Name | Text), ":") => {
            inside.token(2) != Some(Name)
                || has(Comma)
                || matches!(site.token(0), Some(Data | Type))
        }
        // Elm's `{ p | age = 1 }`, and OCaml's `{ p with age = 1 }`.
        (Some(Name), "|" | "with") => has(Equals),
        _ => false,
    }
}

fn record(site: &ErrorSite, fields: &Level) -> Diagnostic {
    let field = fields.units.first().filter(|unit| unit.token == Name);
    let field = field.map_or("name", |unit| site.source.slice(unit.span));
    let is_type = matches!(site.token(0), Some(Data | Type)) || fields.token(1) == Some(HasType);
    let is_update =
        matches!(site.previous, Some(Name | CloseRound)) || fields.token(1) == Some(Bar);
    let advice = match site.previous {
        _ if is_type => format!(
            "list the fields' types, as in `data Point = Point Int Int`, \
             and define {} as a function that matches the constructor",
            quote(field)
        ),
        Some(Capital) => {
            "give a constructor its fields in order, with `_` in a pattern for each that is not \
             needed"
                .into()
        }
        _ if is_update && site.follows(Equals) => {
            "to change a field, take the value apart with a pattern and build a new one".into()
        }
        _ => "use a tuple, as in `(1, 2)`, or declare a type, as in `data Point = Point Int Int`"
            .into(),
    };
    site.error("MinHS has no records", advice)
}

/// The error, if a line inside braces starts an item and the line above has no `;`.
pub fn semicolon_between_lines(site: &ErrorSite) -> Option<Diagnostic> {
    let level = &site.level;
    if !level.is_in(OpenBlock) {
        return None;
    }
    let starts: Vec<usize> = (1..level.units.len()).filter(|&at| starts_item(level, at)).collect();
    let &start = starts.iter().rfind(|&&start| start <= level.at)?;
    let has_ended = |unit: &Lexeme| matches!(unit.token, Equals | Arrow | Semicolon);
    if level.units[start..level.at].iter().any(has_ended) {
        return None;
    }
    let line_end = |start: usize| level.units[start - 1].span.after();
    let advice = "end each item with `;`; or leave out the braces, and line the items up";
    let error = site
        .error_at(line_end(start), "a `;` is missing: in braces, a new line ends nothing", advice)
        .here("expected `;`")
        .label(level.units[start].span, "the next item starts here");
    let edits = starts.iter().map(|&start| Edit::insert(line_end(start).end, ";"));
    Some(error.certain_fix("add `;`", edits))
}

/// Whether a unit starts a line that is the head of a definition or an alternative, although what
/// comes before it has not been ended.
fn starts_item(level: &Level, start: usize) -> bool {
    let first = level.units[start];
    let is_whole = |token: Token| token.starts_atom() || matches!(token, OpenBlock | TypeVariable);
    let can_start = first.token.starts_atom() || first.token == Minus;
    if !first.starts_line || !can_start || !level.before(start).is_some_and(is_whole) {
        return false;
    }
    let is_in_head = |unit: &&Lexeme| {
        let is_pattern = unit.token.starts_atom() || unit.token.is_operator() || unit.token == At;
        is_pattern && !unit.starts_line
    };
    let after_head = level.units[start + 1..].iter().find(|unit| !is_in_head(unit));
    after_head.is_some_and(|unit| matches!(unit.token, Equals | Arrow | Bar | HasType))
}

/// The error, if two items of a block stand on one line with nothing between: `{ a = 1 b = 2 }`.
pub fn semicolon_within_line(site: &ErrorSite) -> Option<Diagnostic> {
    let level = &site.level;
    let sign = level.token(level.at).filter(|sign| matches!(sign, Equals | Arrow))?;
    let between = level.phrase(level.at).start..level.at;
    let earlier_sign = between.start.checked_sub(1).filter(|&at| level.token(at) == Some(sign))?;
    let before_head = level.before(level.phrase(earlier_sign).start);
    if matches!(before_head, Some(Bar | Lambda | HasType)) || !level.is_atom(level.at - 1) {
        return None;
    }

    // A literal takes no argument, so `1 b` must be split. `let ok = f a = b` may want `==`.
    let starts_with_literal = level.token(between.start).is_some_and(Token::is_literal);
    let is_sure = level.is_in(OpenBlock) || sign == Arrow || starts_with_literal;
    let is_in_block = site.bracket == Some(OpenBlock) || (sign == Equals && starts_with_literal);
    let mut places: Vec<usize> = between.filter(|&at| level.is_juxtaposed(at)).collect();
    if places.is_empty() || !is_in_block || !is_sure {
        return None;
    }
    if sign == Equals && !starts_with_literal {
        // In `a = f x b = 2`, the shortest head is the likeliest.
        places.reverse();
    }
    let items = if sign == Arrow { "alternatives" } else { "definitions" };
    let message = format!("a `;` is missing between two {items}");
    let mut error = site
        .error(message, "put `;` where the first of them ends")
        .here("this belongs to the second")
        .label(level.units[earlier_sign].span, "this belongs to the first");
    for &place in places.iter().take(PLACES_TRIED) {
        let edit = [Edit::insert(level.units[place - 1].span.end, ";")];
        error = match places.len() {
            1 => error.certain_fix("add `;`", edit),
            _ => error.fix("add `;`", edit),
        };
    }
    Some(error)
}
