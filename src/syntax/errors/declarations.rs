//! Slips in the declaration of a type.

use super::site::{ErrorSite, capitalised, unsure, wrap};
use crate::diagnostic::words::quote;
use crate::diagnostic::{Diagnostic, Edit};
use crate::syntax::token::Token::*;

/// The error, if the parser stuck at a known slip in a `data` declaration or a synonym.
pub fn in_declaration(site: &ErrorSite) -> Option<Diagnostic> {
    let at = site.stuck.at;
    let is_synonym = match site.token(0)? {
        Type => true,
        Data => false,
        _ => return None,
    };
    let is_between_parts = site.bracket.is_none()
        && site.level.is_balanced()
        && site.follows(Equals)
        && site.previous.is_some_and(|previous| previous.can_end_item());
    Some(match site.token(at) {
        Some(OpenBlock) => return None,
        Some(Bar) if is_synonym => {
            let message = "`type` gives another name to a type, and declares no constructors";
            site.replacing(site.error_at(site.item[0].span, message, "write `data`"), 0, "data")
        }
        _ if is_synonym => return None,
        Some(Bar) if site.previous == Some(Equals) => {
            site.wrong("the first constructor has no `|`", "write `data T = A | B`", "")
        }
        Some(Comma) if is_between_parts => comma(site),
        Some(Of) => site.wrong(
            "a constructor's fields follow it directly",
            "write `data T = A Int Bool | B`, without `of`",
            "",
        ),
        _ if site.text(at) == "!" => {
            site.wrong("a field takes no `!`", "leave it out; every field is strict", "")
        }
        _ => symbolic_constructor(site).or_else(|| no_constructor(site))?,
    })
}

/// A comma between classes, constructors or fields.
fn comma(site: &ErrorSite) -> Diagnostic {
    let at = site.stuck.at;
    if let Some(deriving) = site.earlier(|token| token == Deriving) {
        let classes = site.item[deriving + 1].span.to(site.item_span());
        return site
            .error("several derived classes need brackets", "write `deriving (Eq, Show)`")
            .certain_fix("add brackets", wrap(classes, "(", ")"));
    }
    // In `Rect Int, Int` a field follows the comma. In `Circle Int, Square Int` a constructor does.
    let has_no_field = matches!(site.token(at - 2), Some(Equals | Bar));
    let next = site.text(at + 1);
    let is_named_earlier = (1..at).any(|earlier| site.text(earlier) == next);
    let is_type =
        is_named_earlier || matches!(next, "Int" | "Integer" | "Bool" | "Char" | "String");
    if has_no_field || (site.token(at + 1) == Some(Capital) && !is_type && !site.follows(Bar)) {
        let error = site.wrong("constructors are separated by `|`", "write `data T = A | B`", " |");
        if has_no_field { error } else { unsure(error) }
    } else {
        let advice = "write `data Shape = Rectangle Int Int`";
        site.wrong("the fields of a constructor are separated by spaces", advice, " ")
    }
}

/// Haskell's `data T = Int :+: Int`.
fn symbolic_constructor(site: &ErrorSite) -> Option<Diagnostic> {
    let is_constructor =
        |&at: &usize| site.token(at) == Some(Operator) && site.text(at).starts_with(':');
    let symbol = [site.stuck.at, site.stuck.at + 1].into_iter().find(is_constructor)?;
    Some(site.error_at(
        site.item[symbol].span,
        "the name of a constructor is a word, not a symbol",
        "declare it as `Link a b`; a word in backquotes may then stand between its fields",
    ))
}

/// An alternative that starts with a small letter or a bracket.
fn no_constructor(site: &ErrorSite) -> Option<Diagnostic> {
    // An alternative with its constructor in backquotes may start with any type.
    if site.item.iter().any(|lexeme| lexeme.token == Backquoted) {
        return None;
    }
    let starts = (1..site.item.len()).filter(|at| matches!(site.token(at - 1), Some(Equals | Bar)));
    let first = starts.clone().find(|&at| site.token(at) != Some(Capital))?;
    let span = site.item[first].span;
    let word = site.text(first);
    let lacks_constructor =
        |advice| site.error_at(span, "this alternative has no constructor", advice);
    match site.token(first)? {
        _ if first > site.stuck.at => None,
        Name if (1..first).any(|at| site.text(at) == word) => {
            Some(lacks_constructor("put a constructor's name before it"))
        }
        Name if capitalised(word) != word => {
            let advice = format!("write {}", quote(&capitalised(word)));
            let edits = starts
                .filter(|&at| site.token(at) == Some(Name))
                .map(|at| Edit::replace(site.item[at].span, capitalised(site.text(at))));
            let error = site.error_at(span, "a constructor starts with a capital letter", advice);
            // `data T = int` was meant to hold a number, and not to declare a constructor `Int`.
            let is_type = matches!(word, "int" | "bool" | "char" | "string");
            Some(if is_type { error } else { error.certain_fix("write capitals", edits) })
        }
        OpenRound | OpenSquare => {
            let error = lacks_constructor(
                "put a constructor's name before it; or, for another name for this type, \
                 write `type`",
            );
            Some(unsure(site.replacing(error, 0, "type")))
        }
        _ => None,
    }
}
