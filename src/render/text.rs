//! Pages for the terminal: aligned, coloured, and wrapped to its width.

use unicode_width::UnicodeWidthStr;

use super::Style;
use super::page::{Face, Line, Page, Row, Table};
use crate::diagnostic::words::shorten;

const GAP: usize = 2;
/// No column is squeezed below this.
const NARROWEST: usize = 12;
/// Indentation stops growing at this depth.
pub const DEEPEST: usize = 16;

/// The columns that a line takes.
pub fn width(line: &Line) -> usize {
    line.0.iter().map(|(_, text)| text.width()).sum()
}

/// A line with its colours, if those are wanted.
pub fn paint(line: &Line, color: bool, fails: bool) -> String {
    let piece = |(face, text): &(Face, String)| {
        let code = match face {
            _ if !color || text.trim().is_empty() => return text.clone(),
            _ if fails => "1;31",
            Face::Code => return text.clone(),
            Face::Words => "2",
            Face::Rule => "1;34",
            Face::Type => "36",
            Face::Changed => "1;32",
        };
        format!("\x1b[{code}m{text}\x1b[0m")
    };
    line.0.iter().map(piece).collect()
}

/// Breaks a line at spaces, after a comma if it can, into lines of at most `room` columns.
pub fn wrap(line: &Line, room: usize) -> Vec<Line> {
    let (mut lines, mut used) = (vec![Line::default()], 0);
    for (face, text) in &line.0 {
        let keeps_whole = text.trim_end().width() + GAP <= room && *face != Face::Words;
        for word in if keeps_whole { vec![text.as_str()] } else { text.split_inclusive(' ').collect() } {
            if used + word.trim_end().width() > room && used > GAP {
                lines.push(Line::default().words(" ".repeat(GAP)));
                used = GAP;
            }
            let word = if used == GAP && lines.len() > 1 { word.trim_start() } else { word };
            used += word.width();
            lines.last_mut().into_iter().for_each(|line| line.0.push((*face, word.into())));
        }
    }
    lines
}

/// The guides that show how deep a step is.
pub fn guides(depth: usize) -> String {
    "│ ".repeat(depth.min(DEEPEST))
}

/// A whole page.
pub fn page(page: &Page, style: &Style) -> String {
    let mut out = String::new();
    for table in &page.tables {
        if !table.title.is_empty() {
            out += &(paint(&Line::default().rule(table.title), style.color, false) + "\n");
        }
        write_table(table, style, &mut out);
        out += "\n";
    }
    match &page.conclusion {
        Some(conclusion) => out + &paint(conclusion, style.color, false) + "\n",
        None => out,
    }
}

/// Gives each column what it needs, then takes from the widest until all fit.
fn column_widths(rows: &[&Row], available: usize) -> Vec<usize> {
    let mut widths = vec![0; rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)];
    for row in rows.iter().filter(|row| row.cells.len() > 1) {
        for (column, cell) in row.cells.iter().enumerate() {
            let indent = if column == 0 { guides(row.depth).width() } else { 0 };
            widths[column] = widths[column].max((indent + width(cell)).min(available));
        }
    }
    while widths.iter().map(|width| width + GAP).sum::<usize>() > available + GAP {
        // The last column has the results, so it gives way last.
        let last = widths.len() - 1;
        match (0..widths.len())
            .filter(|&column| widths[column] > NARROWEST)
            .max_by_key(|&column| widths[column] * if column == last { 3 } else { 4 })
        {
            Some(widest) => widths[widest] -= 1,
            None => break,
        }
    }
    widths
}

/// The first cell of a row in a tree, cut to fit rather than wrapped, so that the guides stay unbroken.
fn branch(row: &Row, room: usize) -> Line {
    let mut line = Line::default().words(guides(row.depth.min(room.saturating_sub(NARROWEST / 2) / 2)));
    for (face, text) in &row.cells[0].0 {
        let left = room.saturating_sub(width(&line));
        line = line.add(*face, if left > 0 { shorten(text, left) } else { String::new() });
    }
    line
}

fn write_table(table: &Table, style: &Style, out: &mut String) {
    let margin = if table.title.is_empty() { "" } else { "   " };
    let available = style.width.saturating_sub(margin.len() + 1).max(2 * NARROWEST);
    let heading =
        Row { cells: table.headings.iter().map(|&heading| Line::default().words(heading)).collect(), ..Row::default() };
    let rows: Vec<&Row> = Some(&heading)
        .filter(|_| !table.headings.is_empty() && !table.rows.is_empty())
        .into_iter()
        .chain(&table.rows)
        .collect();
    let is_tree = table.headings.is_empty() && table.title.is_empty();
    let widths = column_widths(&rows, available);
    let is_cramped = widths.iter().map(|width| width + GAP).sum::<usize>() > available + GAP;
    for row in rows {
        // Where the columns cannot fit, a row is written as running text.
        let joined = |cells: &[Line]| {
            cells
                .iter()
                .filter(|cell| width(cell) > 0)
                .fold(Line::default(), |line, cell| line.then(cell.clone()).words("  "))
        };
        let row = if is_cramped { &Row { cells: vec![joined(&row.cells)], ..row.clone() } } else { row };
        let widths = if row.cells.len() == 1 { &[available] } else { &widths[..] };
        let mut cells: Vec<Vec<Line>> = row.cells.iter().zip(widths).map(|(cell, &room)| wrap(cell, room)).collect();
        let height = cells.iter().skip(usize::from(is_tree && cells.len() > 1)).map(Vec::len).max().unwrap_or(1);
        if is_tree && cells.len() > 1 {
            let blank = Row {
                depth: row.depth + usize::from(row.cells[0].plain() == "│"),
                cells: vec![Line::default()],
                ..Row::default()
            };
            cells[0] = std::iter::once(branch(row, widths[0]))
                .chain(std::iter::repeat(branch(&blank, widths[0])))
                .take(height)
                .collect();
        }
        for index in 0..height {
            let mut line = margin.to_string();
            for (cell, &room) in cells.iter().zip(widths) {
                let part = cell.get(index).cloned().unwrap_or_default();
                line += &paint(&part, style.color, row.fails);
                line += &" ".repeat((room + GAP).saturating_sub(width(&part)).max(1));
            }
            *out += line.trim_end();
            out.push('\n');
        }
    }
}
