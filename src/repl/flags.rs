//! The flags of the commands that show inference or evaluation. They are those of the command line.

use crate::explain::{Rules, View};
use crate::interpreter::Query;
use crate::render::Format;
use crate::step::{Machine, Mode};
use crate::syntax::notation::Notation;
use crate::types::environment::LetRule;

/// A flag: its name, what follows it, and the views that take it.
type Flag = (&'static str, &'static str, &'static [View]);

const FLAGS: [Flag; 13] = {
    use View::*;
    [
        (
            "notation",
            "minhs|textbook|scheme",
            &[Type, Explain, Constraints, Derive, Unify, Subst, Judge, Step],
        ),
        ("monomorphic", "", &[Type, Explain, Constraints, Derive, Judge]),
        ("rules", "declarative|w|constraints", &[Derive]),
        ("substitution", "", &[Explain]),
        ("context", "", &[Explain]),
        ("answer", "'SUBST'", &[Unify]),
        ("versus", "'STATEMENT'", &[Judge]),
        ("into", "", &[Step]),
        ("calls", "", &[Step]),
        ("machine", "c|e", &[Step]),
        ("format", "text|latex|json", &[Explain, Constraints, Derive, Unify, Step]),
        ("fragment", "", &[Explain, Constraints, Derive, Unify, Step]),
        ("all", "", &[Explain, Constraints, Derive, Unify, Step]),
    ]
};

/// The flags that a view takes, as they are written.
pub fn of(view: View) -> Vec<String> {
    FLAGS
        .iter()
        .filter(|(.., views)| views.contains(&view))
        .map(|(name, value, _)| format!("--{name} {value}").trim_end().into())
        .collect()
}

/// The name of the flag that some text starts with, and what follows that.
fn split(text: &str) -> Option<(&str, &str)> {
    let flag = text.strip_prefix("--")?;
    Some(flag.split_at(flag.find(|c: char| !c.is_alphabetic()).unwrap_or(flag.len())))
        .filter(|(name, _)| !name.is_empty())
}

/// A value, in quotes or brackets if it has spaces in it, and what follows it.
fn value(text: &str) -> Option<(&str, &str)> {
    let text = text.strip_prefix('=').unwrap_or(text).trim_start();
    let mut depth = 0;
    let ends_word = |at: usize| text[at + 1..].chars().next().is_none_or(char::is_whitespace);
    let (start, end, after) = match text.chars().next()? {
        quote @ ('\'' | '"') => text
            .match_indices(quote)
            .skip(1)
            .find(|(at, _)| ends_word(*at))
            .map(|(at, _)| (1, at, at + 1))?,
        _ => {
            let end = text.find(|c: char| {
                depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
                depth <= 0 && c.is_whitespace()
            });
            (0, end.unwrap_or(text.len()), end.unwrap_or(text.len()))
        }
    };
    Some((&text[start..end], &text[after..]))
}

/// The choice that a value names, among those that a flag lists.
fn choice<T: Copy, const N: usize>(value: &str, names: &str, choices: [T; N]) -> Option<T> {
    names.split('|').position(|name| name.eq_ignore_ascii_case(value)).map(|index| choices[index])
}

/// Applies the flags at the start of some text, and returns the rest.
fn leading<'t>(mut text: &'t str, query: &mut Query) -> Option<&'t str> {
    while let Some((name, rest)) = split(text) {
        let (_, values, _) =
            FLAGS.iter().find(|(known, _, views)| *known == name && views.contains(&query.view))?;
        let (value, rest) = if values.is_empty() { ("", rest) } else { value(rest)? };
        let Query { settings, style, .. } = query;
        match name {
            "notation" => {
                settings.notation = Some(choice(
                    value,
                    values,
                    [Notation::Minhs, Notation::Textbook, Notation::Scheme],
                )?)
            }
            "monomorphic" => settings.let_rule = LetRule::Monomorphic,
            "rules" => {
                settings.rules =
                    choice(value, values, [Rules::Declarative, Rules::W, Rules::Constraints])?
            }
            "substitution" => settings.shows_substitution = true,
            "context" => settings.shows_context = true,
            "into" => settings.stepping.steps_into = true,
            "calls" | "machine" if settings.stepping.mode != Mode::Reductions => return None,
            "calls" => settings.stepping.mode = Mode::Calls,
            "machine" => {
                settings.stepping.mode =
                    Mode::Machine(choice(value, values, [Machine::C, Machine::E])?)
            }
            "format" => {
                style.format = choice(value, values, [Format::Text, Format::Latex, Format::Json])?
            }
            "fragment" => (style.format, style.is_fragment) = (Format::Latex, true),
            "all" => style.all = true,
            _ => settings.second_text = Some(value.into()),
        }
        text = rest.trim_start();
    }
    Some(text)
}

/// A question without the quotes that a shell needed round it. `'c'`, `'\n'` and `'a' : 'b'` keep theirs.
fn unquoted(text: &str) -> &str {
    let inside = text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
    inside.filter(|inside| inside.trim().contains(' ') && !inside.contains('\'')).unwrap_or(text)
}

/// Applies the flags before and after a question, and returns it. Fails with what the flags are.
pub fn apply<'t>(text: &'t str, query: &mut Query) -> Result<&'t str, String> {
    let choice =
        if query.view == View::Step { "; `--calls` cannot go with `--machine`" } else { "" };
    let refusal = format!("the flags here are `{}`{choice}", of(query.view).join("`, `"));
    let text = leading(text, query).ok_or(&refusal)?;
    // Any other `--` starts a comment.
    let is_flag = |&(at, _): &(usize, _)| {
        split(&text[at + 1..]).is_some_and(|(name, _)| FLAGS.iter().any(|flag| flag.0 == name))
    };
    let Some((at, _)) = text
        .match_indices(" --")
        .find(|found| is_flag(found) && text[..found.0].matches('"').count() % 2 == 0)
    else {
        return Ok(unquoted(text));
    };
    leading(&text[at + 1..], query)
        .filter(|rest| rest.is_empty())
        .map(|_| unquoted(text[..at].trim_end()))
        .ok_or(refusal)
}
