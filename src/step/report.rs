//! A recorded run, and the page that shows it.

use std::ops::Range;

use serde::Serialize;

use super::trace::TraceLine;
use super::write::{Abbreviation, WrittenLine, WrittenState};
use crate::diagnostic::{Diagnostic, to_json};
use crate::render::page::{Face, Line, Page, Row, Table, omission};
use crate::render::{Format, Rendered, Style};

/// How a run ends.
pub enum Outcome {
    /// With a value, as `eval` writes it.
    Value(String),
    /// At a term to which no rule applies.
    Stuck {
        /// That term.
        term: String,
        /// The call of a prelude function in which it arose, if there is one.
        inside: Option<String>,
    },
    /// With a run-time error, which has this message.
    Error(String),
    /// It was not followed to its end, for this reason.
    Unfinished(Box<Diagnostic>),
}

/// The lines of a run, and how it ends.
pub struct RecordedRun {
    pub(super) lines: Vec<TraceLine>,
    /// Whether the lines are calls, so that none of them is the value.
    pub(super) is_of_calls: bool,
    /// The last line of a run that ends in an error: `error "message"`.
    pub(super) error_line: Option<WrittenLine>,
    /// How the run ends.
    pub outcome: Outcome,
    /// Whether the value has an empty string that some line writes as `[]`. Such a line needs its
    /// type, or it would read back as a different value.
    pub needs_type: bool,
}

/// The output of `step --format json`, which docs/evaluation.md describes.
#[derive(Serialize)]
struct RunJson<'a> {
    start: Option<StepJson<'a>>,
    steps: Vec<StepJson<'a>>,
    omitted: Option<OmittedJson>,
    value: Option<&'a str>,
    stuck: Option<&'a str>,
    diagnostics: serde_json::Value,
}

/// One line of a run.
#[derive(Serialize)]
#[serde(untagged)]
enum StepJson<'a> {
    /// A term, or the state of a machine.
    Term {
        /// The rule that made it. The first line has none.
        #[serde(skip_serializing_if = "Option::is_none")]
        rule: Option<&'a str>,
        expression: &'a str,
        /// The bytes of `expression` that are reduced next.
        redex: Option<Range<usize>>,
        /// The E machine's state with names for its environments and long bodies.
        #[serde(skip_serializing_if = "Option::is_none")]
        abbreviated: Option<String>,
        /// What the names that this line is the first to use stand for.
        #[serde(skip_serializing_if = "Option::is_none")]
        names: Option<&'a [Abbreviation]>,
    },
    /// The start or the end of a call, with `--calls`.
    Call { rule: &'a str, expression: &'a str, depth: usize, value: Option<&'a str> },
}

/// Says that `count` lines are left out after the first `after` steps.
#[derive(Serialize)]
struct OmittedJson {
    after: usize,
    count: usize,
}

impl<'a> StepJson<'a> {
    fn term(rule: Option<&'a str>, line: &'a WrittenLine) -> StepJson<'a> {
        let short = line.state.as_ref().filter(|state| state.environment.is_some());
        StepJson::Term {
            rule,
            expression: &line.text,
            redex: line.redex.clone(),
            abbreviated: short.map(WrittenState::text),
            names: short.map(|short| &short.new_names[..]),
        }
    }
}

/// A line's text, with its redex marked.
fn marked(line: &WrittenLine) -> Line {
    let text = &line.text;
    match (&line.state, line.redex.clone()) {
        (Some(state), _) => Line::default().code(state.text()),
        (None, Some(redex)) => Line::default()
            .code(&text[..redex.start])
            .add(Face::Redex, &text[redex.clone()])
            .code(&text[redex.end..]),
        (None, None) => Line::default().code(text),
    }
}

/// The row of a line, and under it a row for each name that it is the first to use. With
/// `in_columns`, each part of a machine's state has a cell of its own.
fn rows_of(rule: Line, line: &WrittenLine, in_columns: bool) -> Vec<Row> {
    let mut cells = vec![rule];
    match &line.state {
        Some(WrittenState { stack, environment, sign, term, .. }) if in_columns => {
            let parts = [Some(&stack[..]), environment.as_deref(), Some(sign), Some(term)];
            cells.extend(parts.into_iter().flatten().map(|part| Line::default().code(part)));
        }
        _ => cells.push(marked(line)),
    }

    let mut rows = vec![Row::of(cells)];
    for Abbreviation { name, meaning } in line.state.iter().flat_map(|state| &state.new_names) {
        let definition = Line::default().words("  where ").code(format!("{name} = {meaning}"));
        rows.push(if in_columns {
            Row::of([definition])
        } else {
            Row::of([Line::default(), definition])
        });
    }
    rows
}

impl RecordedRun {
    /// Each line after the first, with the name of the rule that made it.
    pub fn steps(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let steps = self.lines.iter().filter_map(|line| match line {
            TraceLine::Step(rule, line) => Some((*rule, &line.text[..])),
            _ => None,
        });
        steps.chain(self.error_line.iter().map(|line| ("Error", &line.text[..])))
    }

    /// The first line: the question, in the one spelling that every line uses.
    pub fn start(&self) -> Option<&str> {
        match self.lines.first()? {
            TraceLine::Start(line) => Some(&line.text),
            _ => None,
        }
    }

    /// Writes ` :: type` after each line for which `lacks_it` holds.
    pub fn annotate(&mut self, type_: &str, mut lacks_it: impl FnMut(&str) -> bool) {
        for entry in &mut self.lines {
            if let TraceLine::Step(_, line) = entry
                && lacks_it(&line.text)
            {
                // These reach as far right as they can, so the type would be that of their last
                // part.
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

    /// The line under the table, if the run needs one.
    fn conclusion(&self) -> Option<Line> {
        let line = Line::default();
        Some(match &self.outcome {
            Outcome::Stuck { term, inside: None } => {
                line.rule("stuck").words(": no rule applies to ").code(term)
            }
            Outcome::Stuck { term, inside: Some(call) } => line
                .rule("stuck")
                .words(": inside ")
                .code(call)
                .words(", no rule applies to ")
                .code(term),
            Outcome::Value(value) if self.is_of_calls => line.code(value),
            Outcome::Value(_) if self.lines.len() == 1 => line.words("This is a value already."),
            _ => return None,
        })
    }

    fn rows(&self, in_columns: bool) -> Vec<Row> {
        let mut rows = Vec::new();
        for line in &self.lines {
            match line {
                TraceLine::Start(line) => rows.extend(rows_of(Line::default(), line, in_columns)),
                TraceLine::Step(rule, line) => {
                    rows.extend(rows_of(Line::default().rule(*rule), line, in_columns))
                }
                TraceLine::Call { depth, call, result, .. } => {
                    let mut line = Line::default().code(call);
                    if let Some(result) = result {
                        line = line.words(" = ").code(result);
                    }
                    rows.push(Row { depth: *depth, ..Row::of([line]) });
                }
                TraceLine::Omitted(count) => rows.push(Row::of([omission(*count)])),
            }
        }
        if let Some(line) = &self.error_line {
            let rule = Line::default().rule("Error");
            let cells = match in_columns {
                true => vec![rule.words(" ").then(marked(line))],
                false => vec![rule, marked(line)],
            };
            rows.push(Row { fails: true, ..Row::of(cells) });
        }
        rows
    }

    fn json(&self, diagnostics: &[Diagnostic]) -> RunJson<'_> {
        let mut json = RunJson {
            start: None,
            steps: Vec::new(),
            omitted: None,
            value: None,
            stuck: None,
            diagnostics: to_json(diagnostics),
        };
        for line in &self.lines {
            match line {
                TraceLine::Start(line) => json.start = Some(StepJson::term(None, line)),
                TraceLine::Step(rule, line) => json.steps.push(StepJson::term(Some(rule), line)),
                TraceLine::Call { depth, call, result, is_start } => {
                    json.steps.push(StepJson::Call {
                        rule: if *is_start { "Call" } else { "Return" },
                        expression: call,
                        depth: *depth,
                        value: result.as_deref(),
                    })
                }
                &TraceLine::Omitted(count) => {
                    json.omitted = Some(OmittedJson { after: json.steps.len(), count })
                }
            }
        }
        json.steps.extend(self.error_line.iter().map(|line| StepJson::term(Some("Error"), line)));
        match &self.outcome {
            Outcome::Value(value) => json.value = Some(value),
            Outcome::Stuck { term, .. } => json.stuck = Some(term),
            Outcome::Error(_) | Outcome::Unfinished(_) => {}
        }
        json
    }

    /// The headings of a machine's columns, or none if the run is not a machine's.
    fn headings(&self) -> &'static [&'static str] {
        match self.lines.first() {
            Some(TraceLine::Start(WrittenLine { state: Some(state), .. })) => {
                match state.environment {
                    Some(_) => &["rule", "stack", "environment", "", "expression or value"],
                    None => &["rule", "stack", "", "expression or value"],
                }
            }
            _ => &[],
        }
    }

    /// The run in the chosen format.
    pub fn render(&self, diagnostics: &[Diagnostic], style: &Style) -> Rendered {
        // Only the playground has the room to put a machine's states in columns.
        let headings = if style.format == Format::Faces { self.headings() } else { &[] };
        let table = Table { headings, ..Table::of(self.rows(!headings.is_empty())) };
        let tables = if table.rows.is_empty() { Vec::new() } else { vec![table] };
        let page = Page { tables, conclusion: Vec::from_iter(self.conclusion()) };
        let json = serde_json::to_value(self.json(diagnostics)).expect("every key is a string");
        // The middle of a long run has been left out already.
        page.present(&Style { all: true, ..*style }, json)
    }
}
