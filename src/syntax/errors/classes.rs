//! Haskell's type classes: `class` and `instance` declarations, and the contexts that are refused.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::site::{ErrorSite, capitalised, unsure, wrap};
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::source::{Source, Span};
use crate::syntax::grammar::UNIVERSAL_CLASSES;
use crate::syntax::token::Token::*;
use crate::syntax::token::{Lexeme, tokens};

/// A source of more bytes than this is not searched for another use of `class` or `instance`.
const LONGEST_SEARCHED: usize = 50_000;
/// The classes of Haskell whose only MinHS type is `Int`.
const WHOLE_NUMBERS: [&str; 3] = ["Num", "Integral", "Real"];

/// A declaration such as `class Shape a where …`, or `Data T = …` with a capital. MinHS would read
/// it as a clause or a call of its first word. It may be one, if that word is used elsewhere.
pub fn declaration(source: &Source, item: &[Lexeme]) -> Option<Diagnostic> {
    let text = |lexeme: &Lexeme| source.slice(lexeme.span);
    let item = if item.first()?.token == Deriving { &item[1..] } else { item };
    let [keyword, subject, ..] = item else { return None };
    let word = text(keyword);
    if !matches!(word, "class" | "instance" | "Data") {
        return None;
    }
    let head_end = item.iter().position(|it| matches!(it.token, Where | Equals | Bar | HasType));
    let head = &item[..head_end.unwrap_or(item.len())];
    let context_end = head.iter().rposition(|lexeme| text(lexeme) == "=>");
    let has_body = head_end.is_some_and(|end| item[end].token == Where);
    let is_declaration = subject.token == Capital || context_end.is_some() || has_body;
    if !is_declaration || is_used_as_name(source, word) {
        return None;
    }

    let error = |message: &str| Diagnostic::new(Code::Syntax, source, keyword.span, message);
    if word == "Data" {
        let error = error("`data` has a small letter").advise("write `data`");
        return Some(error.certain_fix("write `data`", [Edit::replace(keyword.span, "data")]));
    }
    let class = head.get(context_end.unwrap_or(0) + 1).map_or("", text);
    let advice = match (word, class) {
        ("instance", "Show") => {
            "`show` works at every type; for other text, define a function with a name of its own"
        }
        ("instance", "Eq") => {
            "`eq` compares values of any type; for another equality, define a function of your own"
        }
        ("instance", "Ord") => {
            "`compare` orders values of any type; for another order, give a function to `sortBy`"
        }
        _ => {
            "define each operation as a plain function, with a different name for each type. \
             Code that must work at several types can take the operation as an argument"
        }
    };
    Some(error(&format!("MinHS has no type classes, and so no `{word}`")).advise(advice))
}

/// Whether a word stands anywhere that a declaration cannot start.
fn is_used_as_name(source: &Source, word: &str) -> bool {
    if source.text().len() >= LONGEST_SEARCHED {
        return false;
    }
    let mut before = Semicolon;
    tokens(source.text()).any(|(token, span)| {
        let starts_item = || {
            let margin = source.slice(Span { end: span.start, ..source.line_at(span.start).1 });
            margin.trim().is_empty() || matches!(before, Semicolon | Deriving)
        };
        let is_use = source.slice(span) == word && !starts_item();
        before = token;
        is_use
    })
}

/// The error, if the parser stuck at or just before the `=>` of a context.
pub fn context(site: &ErrorSite) -> Option<Diagnostic> {
    let ends_type = |at: usize| matches!(site.token(at), Some(Equals | Semicolon | Of | Lambda));
    let mut ahead = (site.stuck.at..site.item.len())
        .take_while(|&at| !ends_type(at) && site.token(at) != Some(Arrow));
    let arrow = ahead.find(|&at| site.text(at) == "=>")?;

    if matches!(site.token(0), Some(Data | Type)) {
        let message = format!("a `{}` declaration cannot have a context", site.text(0));
        let advice = "leave it out; `eq`, `compare` and `show` work at every type";
        let error = site.error_at(site.item[arrow].span, message, advice);
        let is_in_head = !(0..arrow).any(ends_type);
        let edit = without(site, 1..arrow + 1).filter(|_| is_in_head);
        return Some(match edit {
            Some(edit) => error.certain_fix("leave out the context", [edit]),
            None => error,
        });
    }

    let colons = site.earlier(|token| token == HasType)?;
    if (colons..arrow).any(ends_type) {
        return None;
    }
    let starts_context = |at: usize| {
        matches!(site.token(at - 1), Some(HasType | Dot | Arrow)) || site.text(at - 1) == "=>"
    };
    let start = (colons + 1..=arrow).rfind(|&at| starts_context(at))?;
    Some(refused_context(site, start..arrow))
}

/// The error for the tokens before an `=>` in a signature, which the grammar did not accept.
fn refused_context(site: &ErrorSite, context: Range<usize>) -> Diagnostic {
    let arrow = context.end;
    let is_class = |&at: &usize| {
        let name = site.text(at);
        let is_type = matches!(name, "Maybe" | "Either" | "Int" | "Bool" | "Char" | "String");
        let has_variable = matches!(site.token(at + 1), Some(Name | TypeVariable));
        UNIVERSAL_CLASSES.contains(&capitalised(name).as_str())
            || (site.token(at) == Some(Capital) && has_variable && !is_type)
    };
    let starts_constraint =
        |&at: &usize| at == context.start || matches!(site.text(at - 1), "(" | ",");
    let classes: Vec<usize> = context.clone().filter(starts_constraint).filter(is_class).collect();
    let Some(&first) = classes.first() else {
        let message = "a function type has `->`, not `=>`";
        return site.replacing(
            site.error_at(site.item[arrow].span, message, "write `->`"),
            arrow,
            "->",
        );
    };

    let whole = site.item[context.start].span.to(site.item[arrow - 1].span);
    let is_refused = |&&at: &&usize| !UNIVERSAL_CLASSES.contains(&site.text(at));
    if let Some(&class) = classes.iter().find(is_refused) {
        other_class(site, class, &classes, context)
    } else if site.token(context.start - 1) == Some(Arrow) || site.level.is_in(OpenRound) {
        let advice = "write `f :: Eq a => …`, with the context first and outside any brackets";
        site.error_at(whole, "a context can stand only at the start of a signature", advice)
    } else if site.token(site.stuck.at) == Some(Comma) {
        site.error_at(whole, "several constraints need brackets", "write `(Eq a, Show b) => …`")
            .certain_fix("add brackets", wrap(whole, "(", ")"))
    } else {
        let advice = format!("write `{} a => …`, or leave the context out", site.text(first));
        site.error_at(whole, "a constraint is a class and one type variable", advice)
    }
}

/// The error for a class that a context may not name. `classes` are all those of the context.
fn other_class(
    site: &ErrorSite,
    class: usize,
    classes: &[usize],
    context: Range<usize>,
) -> Diagnostic {
    let name = site.text(class);
    let span = site.item[class].span;
    if site.token(class) == Some(Name) {
        let right = capitalised(name);
        let error =
            site.error_at(span, "a class starts with a capital", format!("write `{right}`"));
        return site.replacing(error, class, &right);
    }

    let variable = site.text(class + 1);
    let advice = match name {
        _ if WHOLE_NUMBERS.contains(&name) => format!("write `Int` for {}", quote(variable)),
        "Fractional" | "Floating" | "RealFrac" | "Enum" | "Read" => {
            format!("write `Int`, the only type of number, for {}", quote(variable))
        }
        "Foldable" | "Traversable" | "Functor" => format!("write `[a]` for `{variable} a`"),
        _ => "name a particular type".into(),
    };
    let message = format!("MinHS has no type classes, so a context cannot name {}", quote(name));
    let error = site
        .error_at(span, message, format!("leave out the constraint, and {advice}"))
        .here("only `Eq`, `Ord` and `Show` are accepted");

    let arrow = context.end;
    let is_number = |&at: &usize| WHOLE_NUMBERS.contains(&site.text(at));
    if !classes.iter().all(|at| is_number(at) || UNIVERSAL_CLASSES.contains(&site.text(*at))) {
        // `Tree a => Int` may be a function type. If `Tree` is no type, the gate refuses this.
        return unsure(site.replacing(error, arrow, "->"));
    }
    let numbers: FxHashSet<&str> =
        classes.iter().copied().filter(is_number).map(|at| site.text(at + 1)).collect();
    let type_ = (arrow..site.item.len())
        .take_while(|&at| !matches!(site.token(at), Some(Semicolon | CloseBlock | Equals)));
    let edits = type_
        .filter(|&at| numbers.contains(site.text(at)))
        .map(|at| Edit::replace(site.item[at].span, "Int"))
        .chain(without(site, context.start..arrow + 1));
    error.certain_fix("write `Int`, with no context", edits)
}

/// The edit that deletes some tokens and the space after them, if another token follows.
fn without(site: &ErrorSite, tokens: Range<usize>) -> Option<Edit> {
    let end = site.item.get(tokens.end)?.span.start;
    Some(Edit::delete(Span { start: site.item[tokens.start].span.start, end }))
}
