//! Fitting a table to a width: how wide each column is, and which words go on which line.

use super::page::{Face, Line, Row, Table};
use super::wrap::wrap;

/// Columns between two cells.
pub const GAP: usize = 2;
/// No column is squeezed below this.
const NARROWEST: usize = 12;
/// How many lines a step's expression may take when it may be cut. The steps under it show the
/// rest.
const LINES_PER_EXPRESSION: usize = 3;

/// A table in which every cell is one line.
pub struct Grid {
    /// The width of each column.
    pub widths: Vec<usize>,
    /// The lines, the headings first if there are any.
    pub lines: Vec<GridLine>,
}

/// One line of a grid.
pub struct GridLine {
    /// One for each column. A single cell goes across all the columns.
    pub cells: Vec<Line>,
    /// Whether it belongs to the step that fails.
    pub fails: bool,
}

/// The guides that show how deep a step is. Past what there is room for, a number says how deep.
pub fn guides(depth: usize, room: usize) -> Line {
    let most = (room / 6).max(4);
    let text = if depth <= most {
        "│ ".repeat(depth)
    } else {
        format!("{}{depth:<4}", "│ ".repeat(most - 2))
    };
    Line::default().add(Face::Guide, text)
}

impl Grid {
    /// Lays a table out in `room` columns. With `may_cut`, a very long expression in a tree ends in
    /// `…`.
    pub fn new(table: &Table, room: usize, may_cut: bool) -> Grid {
        let room = room.max(2 * NARROWEST);
        if let Some(stacked) = table.stacked(room) {
            return Grid::new(&stacked, room, may_cut);
        }
        let heading_cells = table.headings.iter().map(|&heading| Line::default().words(heading));
        let heading = Row::of(Vec::from_iter(heading_cells));
        let has_heading = !table.headings.is_empty() && !table.rows.is_empty();
        let rows: Vec<&Row> =
            has_heading.then_some(&heading).into_iter().chain(&table.rows).collect();
        let mut grid =
            Grid { widths: column_widths(&rows, table.is_tree, room), lines: Vec::new() };
        let is_cramped = grid.widths.iter().map(|width| width + GAP).sum::<usize>() > room + GAP;
        for (index, row) in rows.iter().enumerate() {
            if is_cramped || row.cells.len() == 1 {
                grid.add_running_text(row, room);
            } else if table.is_tree {
                let has_more = rows.get(index + 1).is_some_and(|next| next.continues(row));
                grid.add_branch(row, has_more, room, may_cut);
            } else {
                grid.add_cells(grid.wrap_cells(row), row.fails);
            }
        }
        grid
    }

    /// The lines of each cell of a row.
    fn wrap_cells(&self, row: &Row) -> Vec<Vec<Line>> {
        row.cells.iter().zip(&self.widths).map(|(cell, &room)| wrap(cell, room)).collect()
    }

    fn add_cells(&mut self, wrapped: Vec<Vec<Line>>, fails: bool) {
        for index in 0..wrapped.iter().map(Vec::len).max().unwrap_or(0) {
            let cells = wrapped.iter().map(|cell| cell.get(index).cloned().unwrap_or_default());
            self.lines.push(GridLine { cells: cells.collect(), fails });
        }
    }

    /// A remark, or a row for whose columns there is no room.
    fn add_running_text(&mut self, row: &Row, room: usize) {
        let filled = row.cells.iter().filter(|cell| cell.width() > 0).cloned();
        let joined = filled.reduce(|line, cell| line.words("  ").then(cell));
        let margin = guides(row.depth, room);
        let lines = wrap(&joined.unwrap_or_default(), room - margin.width());
        self.add_cells(
            vec![lines.into_iter().map(|line| margin.clone().then(line)).collect()],
            row.fails,
        );
    }

    /// A row of a tree. An expression that is too wide for its column gets lines of its own, across
    /// the page.
    fn add_branch(&mut self, row: &Row, has_more: bool, room: usize, may_cut: bool) {
        let margin = guides(row.depth, room);
        let bar = |text| guides(row.depth, room).add(Face::Guide, text);
        let mut first = margin.clone().then(row.cells[0].clone());
        if first.width() > self.widths[0] {
            let mut lines = wrap(&row.cells[0], room - margin.width() - 2 * GAP);
            if may_cut && lines.len() > LINES_PER_EXPRESSION && row.depth > 0 {
                lines.truncate(LINES_PER_EXPRESSION);
                lines[LINES_PER_EXPRESSION - 1].0.push((Face::Words, " …".into()));
            }
            let lines = lines.into_iter().enumerate().map(|(index, line)| {
                if index == 0 { margin.clone() } else { bar("│ ") }.then(line)
            });
            self.add_cells(vec![lines.collect()], row.fails);
            if row.cells[1].width() == 0 {
                return;
            }
            first = bar(if has_more { "│" } else { "└" });
        }
        let mut cells = self.wrap_cells(row);
        let height = cells[1..].iter().map(Vec::len).max().unwrap_or(1);
        cells[0] = std::iter::once(first)
            .chain(std::iter::repeat(if has_more { bar("│") } else { margin }))
            .take(height)
            .collect();
        self.add_cells(cells, row.fails);
    }
}

impl Table {
    /// If the columns that hold lists would be too narrow, a table in which each list has a row of
    /// its own, under the row that it belongs to.
    fn stacked(&self, room: usize) -> Option<Table> {
        const NARROWEST_LIST: usize = 24;
        let last = self
            .headings
            .len()
            .checked_sub(self.list_columns + 1)
            .filter(|_| self.list_columns > 0)?;
        let needs = column_widths(&self.rows.iter().collect::<Vec<_>>(), false, usize::MAX / 4);
        let least = |(column, &need): (usize, &usize)| {
            GAP + if column > last { need.min(NARROWEST_LIST).max(need * 2 / 3) } else { need }
        };
        if needs.iter().enumerate().map(least).sum::<usize>() <= room + GAP {
            return None;
        }
        let mut stacked =
            Table { title: self.title, headings: &self.headings[..=last], ..Table::default() };
        for row in &self.rows {
            let (own, lists) = row.cells.split_at(row.cells.len().min(last + 1));
            stacked.rows.push(Row { fails: row.fails, ..Row::of(own) });
            for (list, heading) in
                lists.iter().zip(&self.headings[last + 1..]).filter(|(list, _)| list.width() > 0)
            {
                let mut cells = vec![Line::default(); last - 1];
                cells.extend([Line::default().words(format!("  {heading}")), list.clone()]);
                stacked.rows.push(Row::of(cells));
            }
        }
        Some(stacked)
    }
}

impl Row {
    /// Whether this row of a tree is still part of the step that the row `above` is in.
    fn continues(&self, above: &Row) -> bool {
        let starts_step = || self.cells[0].0.first().is_some_and(|(face, _)| *face == Face::Rule);
        let has_guide = self.cells.len() > 1 && self.cells[0].width() > 0;
        self.depth > above.depth || (self.depth == above.depth && has_guide && !starts_step())
    }
}

/// Gives each column what it needs, then takes from the widest until all fit.
fn column_widths(rows: &[&Row], is_tree: bool, room: usize) -> Vec<usize> {
    let mut widths = vec![0; rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)];
    for row in rows.iter().filter(|row| row.cells.len() > 1) {
        for (column, cell) in row.cells.iter().enumerate() {
            let margin = if column == 0 { guides(row.depth, room).width() } else { 0 };
            let stands_alone = is_tree && column == 0 && margin + cell.width() > room * 2 / 5;
            widths[column] =
                widths[column].max(margin + if stands_alone { 1 } else { cell.width().min(room) });
        }
    }
    while widths.iter().map(|width| width + GAP).sum::<usize>() > room + GAP {
        match (usize::from(is_tree)..widths.len())
            .filter(|&column| widths[column] > NARROWEST)
            .max_by_key(|&column| widths[column])
        {
            Some(widest) => widths[widest] -= 1,
            None => break,
        }
    }
    widths
}
