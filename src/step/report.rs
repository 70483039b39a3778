//! A recorded run, and the page that shows it.

use serde_json::{Value, json};

use super::trace::Entry;
use super::write::Written;
use crate::diagnostic::{Diagnostic, to_json};
use crate::render::Style;
use crate::render::page::{Face, Line, Page, Row, Table, omission};

/// What a run comes to.
pub enum Outcome {
    /// A value, as `eval` writes it.
    Value(String),
    /// No rule applies to this, which may be inside that call of a prelude function.
    Stuck(String, Option<String>),
    /// A run-time error, with its message.
    Error(String),
    /// It was not followed to its end, for this reason.
    Unfinished(Box<Diagnostic>),
}

/// A run as text.
pub struct Report {
    pub(super) entries: Vec<Entry>,
    /// Whether the lines are calls, so that none of them is the value.
    pub(super) is_of_calls: bool,
    /// The last step of a run that ends in an error.
    pub(super) last: Option<Written>,
    /// What it comes to.
    pub outcome: Outcome,
    /// Whether a line could seem to have another value, by leaving open that an empty list in it is a string.
    pub needs_type: bool,
}

fn marked(Written { text, redex }: &Written) -> Line {
    match redex.clone() {
        Some(it) => Line::default()
            .code(&text[..it.start])
            .add(Face::Redex, &text[it.clone()])
            .code(&text[it.end..]),
        None => Line::default().code(text),
    }
}

fn facts(rule: Option<&str>, Written { text, redex }: &Written) -> Value {
    let redex = redex.as_ref().map(|bytes| json!({"start": bytes.start, "end": bytes.end}));
    match rule {
        Some(rule) => json!({"rule": rule, "expression": text, "redex": redex}),
        None => json!({"expression": text, "redex": redex}),
    }
}

fn step(rule: &str, line: &Written) -> Row {
    Row::new([Line::default().rule(rule), marked(line)], facts(Some(rule), line))
}

fn call(rule: &str, depth: usize, call: &str, result: Option<&String>) -> Row {
    let line = result
        .iter()
        .fold(Line::default().code(call), |line, result| line.words(" = ").code(*result));
    Row {
        depth,
        ..Row::new(
            [line],
            json!({"rule": rule, "expression": call, "depth": depth, "value": result}),
        )
    }
}

impl Report {
    /// Writes ` :: type` after each line that `lacks_it`.
    pub fn annotate(&mut self, type_: &str, mut lacks_it: impl FnMut(&str) -> bool) {
        for entry in &mut self.entries {
            if let Entry::Step(_, line) = entry
                && lacks_it(&line.text)
            {
                // These reach as far right as they can, so the type would be that of their last part.
                if ["let ", "letrec ", "if ", "case ", "recfun "]
                    .iter()
                    .any(|keyword| line.text.starts_with(keyword))
                {
                    line.text = format!("({})", line.text);
                    line.redex = line.redex.take().map(|bytes| bytes.start + 1..bytes.end + 1);
                }
                line.text += &format!(" :: {type_}");
            }
        }
    }

    fn conclusion(&self) -> Option<Line> {
        let line = Line::default();
        Some(match &self.outcome {
            Outcome::Stuck(term, None) => {
                line.rule("stuck").words(": no rule applies to ").code(term)
            }
            Outcome::Stuck(term, Some(call)) => line
                .rule("stuck")
                .words(": inside ")
                .code(call)
                .words(", no rule applies to ")
                .code(term),
            Outcome::Value(value) if self.is_of_calls => line.code(value),
            Outcome::Value(_) if self.entries.len() == 1 => line.words("This is a value already."),
            _ => return None,
        })
    }

    /// The run in the chosen format.
    pub fn render(&self, diagnostics: &[Diagnostic], style: &Style) -> String {
        let (mut table, mut start, mut omitted) =
            (Table::new("steps", "", &[]), Value::Null, Value::Null);
        for entry in &self.entries {
            table.rows.push(match entry {
                Entry::Start(line) => {
                    start = facts(None, line);
                    Row::new([Line::default(), marked(line)], Value::Null)
                }
                Entry::Step(rule, line) => step(rule, line),
                Entry::Call(depth, text, result) => call("Call", *depth, text, result.as_ref()),
                Entry::Return(depth, text, result) => call("Return", *depth, text, Some(result)),
                Entry::Omitted(count) => {
                    let after = table.rows.iter().filter(|row| !row.facts.is_null()).count();
                    omitted = json!({"after": after, "count": count});
                    Row::new([omission(*count)], Value::Null)
                }
            });
        }
        table.rows.extend(self.last.iter().map(|line| Row { fails: true, ..step("Error", line) }));
        let (value, stuck) = match &self.outcome {
            Outcome::Value(value) => (Some(value), None),
            Outcome::Stuck(term, _) => (None, Some(term)),
            _ => (None, None),
        };
        let diagnostics = to_json(diagnostics);
        let facts = json!({"start": start, "steps": [], "omitted": omitted, "value": value, "stuck": stuck, "diagnostics": diagnostics});
        let tables = if table.rows.is_empty() { Vec::new() } else { vec![table] };
        Page { tables, conclusion: Vec::from_iter(self.conclusion()) }.render(style, facts)
    }
}
