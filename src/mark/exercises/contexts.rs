//! The names that a derivation gives to contexts, as in `G = x : Int`, and writing them out again.

use crate::diagnostic::words::quote;
use crate::mark::kernel::Fault;
use crate::mark::reader::check_length;
use crate::mark::sheet::AnswerLine;
use crate::syntax::scan::Depth;
use crate::syntax::token::{Token, tokens};

/// The most names that writing out one context may meet.
const MOST_NAMES: usize = 100;

/// A line `G = …`.
pub struct Definition<'a> {
    line: usize,
    name: &'a str,
    /// What follows the `=`.
    pub context: &'a str,
}

impl Definition<'_> {
    /// The definition on a line, if that is what the line is.
    pub fn on(line: &AnswerLine) -> Option<Definition<'_>> {
        let text = ["where ", "let "].iter().find_map(|it| line.text.strip_prefix(it));
        let (name, context) = text.unwrap_or(&line.text).split_once('=')?;
        let name = name.trim_end_matches([':', ' ', '\t']);
        let is_definition = is_name(name) && split_turnstile(&line.text).is_none();
        is_definition.then_some(Definition { line: line.number, name, context })
    }
}

fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
        && text.chars().all(|c| c.is_alphanumeric() || "_'′".contains(c))
}

/// What comes before and after the first `|-` or `⊢`.
pub fn split_turnstile(text: &str) -> Option<(&str, &str)> {
    let splits = ["|-", "⊢"].into_iter().filter_map(|turnstile| text.split_once(turnstile));
    splits.min_by_key(|(before, _)| before.len())
}

/// The named contexts of one answer.
pub struct NamedContexts<'a>(Vec<Definition<'a>>);

impl<'a> NamedContexts<'a> {
    /// Finds the definitions among the lines of an answer.
    pub fn of(answer: &'a [AnswerLine]) -> NamedContexts<'a> {
        NamedContexts(answer.iter().filter_map(Definition::on).collect())
    }

    /// Whether a word is defined as a context, or looks as if it should be, as `G` and `Γ₁` do.
    pub fn may_have(&self, word: &str) -> bool {
        let stem = word.trim_end_matches(|c: char| c.is_numeric() || "_'′".contains(c));
        let is_usual = stem.chars().count() == 1 || stem.eq_ignore_ascii_case("gamma");
        self.0.iter().any(|definition| definition.name == word) || is_usual
    }

    /// The context of a line, with each name replaced by its assumptions, and without those that a
    /// later one hides.
    pub fn written_out(&self, context: &'a str, line: usize) -> Result<String, Fault> {
        let mut assumptions: Vec<&str> = Vec::new();
        let mut pending = vec![(context, line)];
        let mut names_met = 0;
        while let Some((text, line)) = pending.pop() {
            check_length(text)?;
            match &entries(text)[..] {
                [] => {}
                [only] if matches!(*only, "∅" | "·" | "." | "{}" | "[]" | "()") => {}
                [only] if let Some(inside) = inside_brackets(only) => pending.push((inside, line)),
                [name] if is_name(name) => {
                    // A name that leads back to itself would otherwise be written out for ever.
                    names_met += 1;
                    if names_met > MOST_NAMES {
                        return Err(Fault::Unreadable(format!(
                            "the context {} uses itself, or too many others",
                            quote(name)
                        )));
                    }
                    let definition = self.in_force(name, line)?;
                    pending.push((definition.context, definition.line));
                }
                [assumption] => {
                    assumptions.retain(|earlier| variable_of(earlier) != variable_of(assumption));
                    assumptions.push(*assumption);
                    check_length(&assumptions.concat())?;
                }
                several => pending.extend(several.iter().rev().map(|&entry| (entry, line))),
            }
        }
        Ok(assumptions.join(", "))
    }

    /// The last definition of a name above a line, or else the first below it.
    fn in_force(&self, name: &str, line: usize) -> Result<&Definition<'a>, Fault> {
        let named = || self.0.iter().filter(|definition| definition.name == name);
        let found =
            named().rfind(|it| it.line < line).or_else(|| named().find(|it| it.line > line));
        found.ok_or_else(|| {
            Fault::Unreadable(format!(
                "the context {} is not defined: add a line such as `{name} = x : Int`",
                quote(name)
            ))
        })
    }
}

/// The `x` of `x : T`.
fn variable_of(assumption: &str) -> &str {
    assumption.split(':').next().unwrap_or_default().trim()
}

/// The parts of a context between its commas, leaving alone those inside brackets or a `forall`.
fn entries(context: &str) -> Vec<&str> {
    let mut entries = Vec::new();
    let mut depth = Depth::default();
    let mut is_in_quantifier = false;
    let mut start = 0;
    for (token, span) in tokens(context) {
        let is_separator =
            matches!(token, Token::Comma | Token::Semicolon) || &context[span.range()] == "∪";
        is_in_quantifier =
            token == Token::Forall || (is_in_quantifier && token != Token::Dot && !token.opens());
        if depth.pass(token) == 0 && is_separator && !is_in_quantifier {
            entries.push(context[start..span.range().start].trim());
            start = span.range().end;
        }
    }
    entries.push(context[start..].trim());
    entries.retain(|entry| !entry.is_empty());
    entries
}

/// What is between a pair of brackets that go round the whole of a text.
fn inside_brackets(text: &str) -> Option<&str> {
    let mut depth = Depth::default();
    let outermost: Vec<Token> =
        tokens(text).map(|(token, _)| token).filter(|&it| depth.pass(it) == 0).collect();
    let is_one_pair = matches!(outermost[..], [open, close] if open.opens() && close.closes());
    text.get(1..text.len().saturating_sub(1)).filter(|_| is_one_pair)
}
