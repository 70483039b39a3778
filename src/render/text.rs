//! Pages for the terminal: aligned, coloured, and wrapped to its width.

use anstyle::AnsiColor;
use unicode_width::UnicodeWidthStr;

use super::grid::{GAP, Grid, GridLine};
use super::page::{Face, Line, Page};
use super::style::Style;
use super::wrap::wrap_result;

/// A line with its colours, if those are wanted.
pub fn paint(line: &Line, color: bool, fails: bool) -> String {
    let piece = |(face, text): &(Face, String)| {
        let style = match face {
            _ if !color || text.trim().is_empty() => return text.clone(),
            _ if fails && *face != Face::Guide => AnsiColor::Red.on_default().bold(),
            Face::Code => return text.clone(),
            Face::Words | Face::Guide => anstyle::Style::new().dimmed(),
            Face::Rule => AnsiColor::Blue.on_default().bold(),
            Face::Redex => AnsiColor::Yellow.on_default().bold().underline(),
            Face::Type => AnsiColor::Cyan.on_default(),
            Face::Changed => AnsiColor::Green.on_default().bold(),
        };
        format!("{style}{text}{style:#}")
    };
    line.0.iter().map(piece).collect()
}

/// What goes below a line to mark its redex, when there is no colour.
fn carets_under(line: &Line) -> String {
    line.0
        .iter()
        .map(|(face, text)| if *face == Face::Redex { "^" } else { " " }.repeat(text.width()))
        .collect()
}

/// Lines of results, each broken to fit.
pub fn results(lines: &[Line], style: &Style) -> String {
    let broken = lines.iter().flat_map(|line| wrap_result(line, style.room()));
    broken.map(|line| paint(&line, style.color, false).trim_end().to_string() + "\n").collect()
}

/// A whole page.
pub fn page(page: &Page, style: &Style) -> String {
    let mut out = String::new();
    for table in &page.tables {
        let margin = if table.title.is_empty() { "" } else { "   " };
        if !table.title.is_empty() {
            out += &(paint(&Line::default().rule(table.title), style.color, false) + "\n");
        }
        let Grid { widths, lines } = Grid::new(table, style.room() - margin.len(), !style.all);
        for GridLine { cells, fails } in lines {
            let mut line = margin.to_string();
            let mut carets = margin.to_string();
            for (cell, width) in cells.iter().zip(&widths) {
                let gap = " ".repeat((width + GAP).saturating_sub(cell.width()).max(1));
                line.extend([&paint(cell, style.color, fails), gap.as_str()]);
                carets.extend([carets_under(cell), gap]);
            }
            out.extend([line.trim_end(), "\n"]);
            if !style.color && carets.contains('^') {
                out.extend([carets.trim_end(), "\n"]);
            }
        }
        out += "\n";
    }
    out + &results(&page.conclusion, style)
}
