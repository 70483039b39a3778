//! Diagnostics drawn for people, by ariadne.

use ariadne::{Color, Config, Label, Report, ReportKind};

use super::excerpt::{Excerpt, printable};
use super::words::{count, shorten};
use super::{Code, Diagnostic};
use crate::limits;

/// The most characters of a message, a label or a line of help that are drawn.
const LONGEST_TEXT: usize = 600;

/// Draws the first diagnostics and counts the rest. Warnings get only the room that errors leave.
pub fn draw_all(diagnostics: &[Diagnostic], color: bool) -> String {
    // A misread file may be the cause of every error in it.
    let is_urgent = |diagnostic: &Diagnostic| diagnostic.is_error() || diagnostic.code == Code::Encoding;
    let errors = diagnostics.iter().filter(|diagnostic| is_urgent(diagnostic)).count();
    let mut errors_left = limits::DIAGNOSTICS_DRAWN.min(errors);
    let mut warnings_left = limits::DIAGNOSTICS_DRAWN - errors_left;
    let (mut text, mut hidden) = (String::new(), 0);
    for diagnostic in diagnostics {
        let left = if is_urgent(diagnostic) { &mut errors_left } else { &mut warnings_left };
        if *left == 0 {
            hidden += 1;
        } else {
            *left -= 1;
            text += &draw(diagnostic, color);
        }
    }
    if hidden > 0 {
        text += &format!("… and {}; `minhs check --json` lists them all\n", count(hidden, "more diagnostic"));
    }
    text
}

/// Draws one diagnostic.
pub fn draw(diagnostic: &Diagnostic, color: bool) -> String {
    let tidy = |text: &str| printable(&shorten(text, LONGEST_TEXT));
    let mut labels = diagnostic.labels.clone();
    if !labels.iter().any(|(span, _)| diagnostic.span.contains(*span)) {
        labels.push((diagnostic.span, "here".into()));
    }
    let blamed = labels.iter().map(|(span, _)| *span).find(|&span| span == diagnostic.span).unwrap_or(labels[0].0);
    labels.sort_by_key(|(span, _)| *span);
    let spans: Vec<_> = labels.iter().map(|(span, _)| *span).collect();
    let excerpt = Excerpt::new(&diagnostic.source, &spans);

    let accent = if diagnostic.is_error() { Color::Red } else { Color::Yellow };
    let mut report = Report::build(ReportKind::Error, 0..0).with_config(Config::new().with_color(color));
    // Lines go from top to bottom. Within one, the rightmost label comes first, so that no arrows cross.
    let mut order: Vec<usize> = (0..labels.len()).collect();
    order.sort_by_key(|&i| {
        let range = &excerpt.ranges[i];
        (diagnostic.source.line_at(spans[i].start).0, std::cmp::Reverse(range.start + range.end))
    });
    for (rank, index) in order.into_iter().enumerate() {
        let (span, message) = &labels[index];
        let label = Label::new(excerpt.ranges[index].clone()).with_message(tidy(message)).with_order(rank as i32);
        report.add_label(label.with_color(if *span == blamed { accent } else { Color::Blue }));
    }
    if let Some(help) = &diagnostic.help {
        report.set_help(help.lines().map(|line| wrap(&tidy(line))).collect::<Vec<_>>().join("\n"));
    }
    let mut picture = Vec::new();
    let quoted = ariadne::Source::from(excerpt.text);
    report.finish().write(quoted, &mut picture).expect("writing to memory cannot fail");

    let kind = format!("{}[{}]", diagnostic.severity(), diagnostic.code());
    let kind = match (color, diagnostic.is_error()) {
        (false, _) => kind,
        (true, true) => format!("\x1b[1;31m{kind}\x1b[0m"),
        (true, false) => format!("\x1b[1;33m{kind}\x1b[0m"),
    };
    let (line, column) = diagnostic.source.position(diagnostic.span.start);
    let place = format!("{}:{line}:{column}", tidy(diagnostic.source.name()));
    let mut text = format!("{kind}: {}\n", tidy(&diagnostic.message));
    // ariadne's own heading is replaced, and so is its location, which counts in the excerpt.
    for (index, row) in String::from_utf8_lossy(&picture).lines().enumerate().skip(1) {
        match row.split_once("<unknown>").filter(|_| index == 1) {
            Some((before, after)) => text += &format!("{before}{place}{}", after.trim_start_matches(is_position)),
            None => text += row.trim_end(),
        }
        text.push('\n');
    }
    text
}

fn is_position(c: char) -> bool {
    c == ':' || c == '?' || c.is_ascii_digit()
}

/// Breaks a long line of help at spaces, but never inside quoted code.
fn wrap(line: &str) -> String {
    const WIDTH: usize = 68;
    let mut in_code = false;
    let words = line.split(|c| {
        in_code ^= c == '`';
        c == ' ' && !in_code
    });
    let (mut wrapped, mut column) = (String::new(), 0);
    for word in words {
        let width = word.chars().count();
        if column > 0 {
            let fits = column + width < WIDTH;
            wrapped.push(if fits { ' ' } else { '\n' });
            column = if fits { column + 1 } else { 0 };
        }
        wrapped += word;
        column += width;
    }
    wrapped
}
