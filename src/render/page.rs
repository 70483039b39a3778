//! What a view has to say, before it is written as text or LaTeX. The playground is sent a
//! page as it is: see `Tables` in `web/page/protocol.ts`.

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use crate::limits::{self, with_commas};

/// What kind of text a piece is, which decides its colour and its font.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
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
    /// A type or a substitution that this step has changed.
    Changed,
    /// The bars that show how deep a step is.
    Guide,
}

/// Text in several faces.
#[derive(Clone, Debug, Default, Serialize)]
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

    /// `x :: Int`
    pub fn typing(code: impl Into<String>, type_: &str) -> Line {
        Line::default().code(code).type_(format!(" :: {type_}"))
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
#[derive(Clone, Debug, Default, Serialize)]
pub struct Row {
    /// How far the first cell is indented.
    pub depth: usize,
    /// One for each column. A row with a single cell is a remark across the whole table.
    pub cells: Vec<Line>,
    /// Whether this is the step that fails.
    pub fails: bool,
}

impl Row {
    /// A row that is not indented and does not fail.
    pub fn of(cells: impl Into<Vec<Line>>) -> Row {
        Row { cells: cells.into(), ..Row::default() }
    }
}

/// A stage of a view.
#[derive(Default, Serialize)]
pub struct Table {
    /// Its title, if the view has several tables.
    pub title: &'static str,
    /// The headings of its columns, if they need any.
    pub headings: &'static [&'static str],
    /// The rows.
    pub rows: Vec<Row>,
    /// How many of its last columns hold lists. Those go under the others if space is short.
    #[serde(skip)]
    pub list_columns: usize,
    /// Whether its first column is a tree of steps, each under the one that it is part of.
    #[serde(skip)]
    pub is_tree: bool,
    /// Whether it ends early because the trace reached its limit.
    #[serde(skip)]
    pub is_cut: bool,
}

impl Table {
    /// A table with no title and no headings.
    pub fn of(rows: Vec<Row>) -> Table {
        Table { rows, ..Table::default() }
    }
}

/// A whole view.
#[derive(Default, Serialize)]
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
    /// Every line of text on the page.
    pub fn lines_mut(&mut self) -> impl Iterator<Item = &mut Line> {
        let rows = self.tables.iter_mut().flat_map(|table| &mut table.rows);
        rows.flat_map(|row| &mut row.cells).chain(&mut self.conclusion)
    }

    /// Leaves out the middle of each long table, unless `all` is wanted, and adds a note to each
    /// table that ends early.
    pub(super) fn shorten(&mut self, all: bool) {
        const LAST_ROWS: usize = 20;
        for table in &mut self.tables {
            if !all && table.rows.len() > limits::TRACE_STEPS_SHOWN {
                let middle =
                    limits::TRACE_STEPS_SHOWN - 2 * LAST_ROWS..table.rows.len() - LAST_ROWS;
                table.rows.splice(middle.clone(), [Row::of([omission(middle.len())])]);
            }
            if table.is_cut {
                let note = format!(
                    "… the rest is not recorded: the limit on a trace is {} steps, or {} MB",
                    with_commas(limits::TRACE_STEPS),
                    limits::TRACE_BYTES >> 20
                );
                table.rows.push(Row::of([Line::default().words(note)]));
            }
        }
    }
}
