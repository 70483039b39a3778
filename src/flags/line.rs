//! Finding the flags before and after a question that was typed on one line.
//!
//! No shell has split the line into words, so the question needs no quotes.

use super::table::{self, FLAGS, Flag, Takes};
use crate::explain::View;
use crate::interpreter::Query;
use crate::syntax::scan::Depth;
use crate::syntax::token::{Token, tokens};

/// A flag that was written, and what followed its name.
type Given<'t> = (&'static Flag, &'t str);

/// Applies the flags in some text to a query, and returns the question that is left.
///
/// For `--rules w id 1 --all`, that is `id 1`.
pub fn question<'t>(text: &'t str, query: &mut Query) -> Result<&'t str, String> {
    let view = query.view;
    let mut given = Vec::new();
    let rest = take_flags(text, view, &mut given)?;
    let (question, trailing) = rest.split_at(start_of_trailing_flags(rest));
    if !take_flags(trailing, view, &mut given)?.is_empty() {
        return Err(list_flags(view));
    }

    let last_value_of = |flag: &Flag| {
        given.iter().rfind(|(written, _)| written.name == flag.name).map(|&(_, value)| value)
    };
    table::apply(query, last_value_of)?;
    Ok(without_shell_quotes(question.trim_end()))
}

/// Adds the flags at the start of some text to `given`, and returns the rest of the text.
fn take_flags<'t>(
    mut text: &'t str,
    view: View,
    given: &mut Vec<Given<'t>>,
) -> Result<&'t str, String> {
    while let Some((name, rest)) = split_flag(text) {
        let flag =
            table::of(view).find(|flag| flag.name == name).ok_or_else(|| list_flags(view))?;
        let (value, rest) = match flag.takes {
            Takes::Nothing(_) => ("", rest),
            _ => split_value(rest).ok_or_else(|| format!("write `{}`", flag.usage()))?,
        };
        given.push((flag, value));
        text = rest.trim_start();
    }
    Ok(text)
}

fn list_flags(view: View) -> String {
    let usages: Vec<String> = table::of(view).map(Flag::usage).collect();
    format!("the flags here are `{}`", usages.join("`, `"))
}

/// Where the flags after a question start, or the end of the text if there are none.
///
/// To the lexer, `--all` is a comment. It counts as a flag if some view has a flag of that name.
fn start_of_trailing_flags(text: &str) -> usize {
    let is_flag = |&start: &usize| {
        text[..start].ends_with(' ')
            && split_flag(&text[start..])
                .is_some_and(|(name, _)| FLAGS.iter().any(|flag| flag.name == name))
    };
    let comments = tokens(text).filter(|(token, _)| *token == Token::Comment);
    comments.map(|(_, span)| span.range().start).find(is_flag).unwrap_or(text.len())
}

/// The name of the flag that some text starts with, and the text after that name.
fn split_flag(text: &str) -> Option<(&str, &str)> {
    let flag = text.strip_prefix("--")?;
    let length = flag.find(|c: char| !c.is_alphabetic()).unwrap_or(flag.len());
    (length > 0).then(|| flag.split_at(length))
}

/// The value of a flag, and the text after it. A value with spaces is in quotes or brackets.
fn split_value(text: &str) -> Option<(&str, &str)> {
    let text = text.strip_prefix('=').unwrap_or(text).trim_start();
    let is_end_of_word = |at: usize| text[at..].chars().next().is_none_or(char::is_whitespace);

    if let quote @ ('\'' | '"') = text.chars().next()? {
        let (close, _) =
            text.match_indices(quote).skip(1).find(|(at, _)| is_end_of_word(at + 1))?;
        return Some((&text[1..close], &text[close + 1..]));
    }

    let mut depth = Depth::default();
    for (token, span) in tokens(text) {
        depth.pass(token);
        if depth.open() == 0 && is_end_of_word(span.range().end) {
            return Some(text.split_at(span.range().end));
        }
    }
    Some((text, ""))
}

/// A question without the quotes that a shell would need round it, as in `'map fst'`.
///
/// The quotes of `'c'`, `' '` and `'a' : 'b'` belong to MinHS, so they stay.
fn without_shell_quotes(text: &str) -> &str {
    let inside = text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
    inside.filter(|inside| inside.trim().contains(' ') && !inside.contains('\'')).unwrap_or(text)
}
