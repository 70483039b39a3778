//! What a view has to say, before it is written as text, LaTeX or JSON.

use serde_json::{Map, Value, json};
use unicode_width::UnicodeWidthStr;

use crate::limits::{self, with_commas};

/// How a piece of text is set.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Face {
    /// English.
    Words,
    /// The name of a rule.
    Rule,
    /// MinHS.
    Code,
    /// MinHS that is the next to be reduced.
    Redex,
    /// A type, an equation or a substitution.
    Type,
    /// The same, when this step is what changed it.
    Changed,
    /// The bars that show how deep a step is.
    Guide,
}

/// Text in several faces.
#[derive(Clone, Debug, Default)]
pub struct Line(pub Vec<(Face, String)>);

impl Line {
    /// Appends text.
    pub fn add(mut self, face: Face, text: impl Into<String>) -> Line {
        self.0.push((face, text.into()));
        self
    }

    /// Appends English.
    pub fn words(self, text: impl Into<String>) -> Line {
        self.add(Face::Words, text)
    }

    /// Appends the name of a rule.
    pub fn rule(self, text: impl Into<String>) -> Line {
        self.add(Face::Rule, text)
    }

    /// Appends MinHS.
    pub fn code(self, text: impl Into<String>) -> Line {
        self.add(Face::Code, text)
    }

    /// Appends a type.
    pub fn type_(self, text: impl Into<String>) -> Line {
        self.add(Face::Type, text)
    }

    /// Appends another line.
    pub fn then(mut self, more: Line) -> Line {
        self.0.extend(more.0);
        self
    }

    /// Some lines with a comma between each two.
    pub fn list(items: impl IntoIterator<Item = Line>) -> Line {
        items.into_iter().reduce(|line, item| line.type_(", ").then(item)).unwrap_or_default()
    }

    /// The columns that it takes.
    pub fn width(&self) -> usize {
        self.0.iter().map(|(_, text)| text.width()).sum()
    }

    /// The text alone.
    pub fn plain(&self) -> String {
        self.0.iter().map(|(_, text)| text.as_str()).collect()
    }
}

/// A row of a table.
#[derive(Clone, Debug, Default)]
pub struct Row {
    /// How far the first cell is indented.
    pub depth: usize,
    /// One for each column. A row with a single cell is a remark across the whole table.
    pub cells: Vec<Line>,
    /// Whether this is the step that fails.
    pub fails: bool,
    /// The same for programs: an object, or null for a row that only continues the one above.
    pub facts: Value,
}

impl Row {
    /// A row that is not indented and does not fail.
    pub fn new(cells: impl Into<Vec<Line>>, facts: Value) -> Row {
        Row { cells: cells.into(), facts, ..Row::default() }
    }

    fn bytes(&self) -> usize {
        self.cells.iter().flat_map(|cell| &cell.0).map(|(_, text)| text.len()).sum()
    }
}

/// A stage of a view.
#[derive(Default)]
pub struct Table {
    /// Its field in JSON.
    pub key: &'static str,
    /// Its title, if the view has several.
    pub title: &'static str,
    /// The headings of its columns, if they need any.
    pub headings: &'static [&'static str],
    /// The rows.
    pub rows: Vec<Row>,
    /// How many of its last columns hold lists, which can go under the others if there is no room beside them.
    pub lists: usize,
    /// Whether its first column is a tree of steps, each under the one that it is part of.
    pub is_tree: bool,
    /// How many of the rows have been measured, and the bytes of text in those.
    measured: (usize, usize),
    /// Whether it has reached the limit, so that later rows are left out.
    is_full: bool,
}

impl Table {
    /// A tree of steps with none yet.
    pub fn tree(key: &'static str) -> Table {
        Table { key, is_tree: true, ..Table::default() }
    }

    /// A table with no rows yet.
    pub fn new(key: &'static str, title: &'static str, headings: &'static [&'static str]) -> Table {
        Table { key, title, headings, ..Table::default() }
    }

    /// Whether there is room for another row.
    pub fn has_room(&mut self) -> bool {
        let (rows, bytes) = &mut self.measured;
        *bytes += self.rows[*rows..].iter().map(Row::bytes).sum::<usize>();
        *rows = self.rows.len();
        self.is_full |= *rows >= limits::TRACE_STEPS || *bytes > limits::TRACE_BYTES;
        !self.is_full
    }

    /// Puts a row in place of the one at an index, or else at the end.
    pub fn put(&mut self, index: Option<usize>, row: Row) {
        match index.and_then(|index| self.rows.get_mut(index)) {
            Some(old) => *old = row,
            None => self.rows.push(row),
        }
    }

    /// Ends the table before the first row that is long enough to have had a type cut short.
    fn drop_overlong(&mut self) {
        if let Some(first) = self.rows.iter().position(|row| row.bytes() >= limits::STEP_BYTES) {
            self.rows.truncate(first);
            self.is_full = true;
        }
    }
}

/// A whole view.
#[derive(Default)]
pub struct Page {
    /// The stages.
    pub tables: Vec<Table>,
    /// The lines under them.
    pub conclusion: Vec<Line>,
}

/// The note in place of steps that are not shown.
pub fn omission(count: usize) -> Line {
    Line::default().words(match count {
        1 => "… 1 more step; --all shows it".into(),
        _ => format!("… {} more steps; --all shows them", with_commas(count)),
    })
}

impl Page {
    /// Leaves out the middle of each long table, unless `all` is wanted, and notes what was never recorded.
    pub fn shorten(&mut self, all: bool) {
        const ENDING: usize = 20;
        for table in &mut self.tables {
            table.drop_overlong();
            if !all && table.rows.len() > limits::TRACE_STEPS_SHOWN {
                let middle = limits::TRACE_STEPS_SHOWN - 2 * ENDING..table.rows.len() - ENDING;
                table
                    .rows
                    .splice(middle.clone(), [Row::new([omission(middle.len())], Value::Null)]);
            }
            if table.is_full {
                let note = format!(
                    "… the rest is not recorded: the limit on a trace is {} steps, or {} MB",
                    with_commas(limits::TRACE_STEPS),
                    limits::TRACE_BYTES >> 20
                );
                table.rows.push(Row::new([Line::default().words(note)], json!({"cut": true})));
            }
        }
    }

    /// `facts`, with a list of rows for each table.
    pub fn into_json(self, facts: Value) -> Value {
        let mut object = if let Value::Object(object) = facts { object } else { Map::new() };
        for table in self.tables {
            object.insert(
                table.key.into(),
                table
                    .rows
                    .into_iter()
                    .map(|row| row.facts)
                    .filter(|facts| !facts.is_null())
                    .collect(),
            );
        }
        object.into()
    }
}
