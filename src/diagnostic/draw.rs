//! Diagnostics drawn for people, by ariadne.

use std::fmt;

use anstyle::{AnsiColor, Style};
use ariadne::{Color, Config, Label, Report, ReportKind};
use unicode_width::UnicodeWidthStr;

use super::code::Code;
use super::excerpt::{Excerpt, printable};
use super::report::Diagnostic;
use super::words::{count, shorten};
use crate::limits;

/// The most characters of a message, a label or a line of help that are drawn.
const LONGEST_TEXT: usize = 600;
/// The most columns of a line of help, and how many the picture's margin takes beside them.
const HELP_WIDTH: usize = 68;
const HELP_MARGIN: usize = 14;

/// Draws the first diagnostics and counts the rest. Warnings get only the room that errors leave.
/// Sentences are broken to fit a terminal's width, if there is one.
pub fn draw_all(diagnostics: &[Diagnostic], color: bool, width: Option<usize>) -> String {
    // A wrong encoding may be the cause of every error in a file, so its warning is never hidden.
    let is_urgent =
        |diagnostic: &Diagnostic| diagnostic.is_error() || diagnostic.code == Code::Encoding;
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
            text += &draw(diagnostic, color, width);
        }
    }
    if hidden > 0 {
        let is_marking =
            matches!(diagnostics[0].code, Code::Wrong | Code::Incomplete | Code::Unreadable);
        let command = if is_marking { "mark" } else { "check" };
        let more = count(hidden, "more diagnostic");
        text += &format!("… and {more}; `minhs {command} --json` lists them all\n");
    }
    text
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&draw(self, false, None))
    }
}

/// Draws one diagnostic.
fn draw(diagnostic: &Diagnostic, color: bool, width: Option<usize>) -> String {
    headline(diagnostic, color, width) + &picture(diagnostic, color, width)
}

/// Text that is safe to print, and not too long.
fn tidy(text: &str) -> String {
    printable(&shorten(text, LONGEST_TEXT))
}

fn headline(diagnostic: &Diagnostic, color: bool, width: Option<usize>) -> String {
    let kind = format!("{}[{}]", diagnostic.severity(), diagnostic.code());
    let accent = if diagnostic.is_error() { AnsiColor::Red } else { AnsiColor::Yellow };
    let style = if color { accent.on_default().bold() } else { Style::new() };
    let text =
        wrap(&format!("{kind}: {}", tidy(&diagnostic.message)), width.unwrap_or(usize::MAX), "  ");
    format!("{style}{kind}{style:#}{}\n", &text[kind.len()..])
}

/// The quoted source, with its labels and the help.
fn picture(diagnostic: &Diagnostic, color: bool, width: Option<usize>) -> String {
    let mut labels = diagnostic.labels.clone();
    if !labels.iter().any(|(span, _)| diagnostic.span.contains(*span)) {
        labels.push((diagnostic.span, "here".into()));
    }
    let blamed = labels
        .iter()
        .map(|(span, _)| *span)
        .find(|&span| span == diagnostic.span)
        .unwrap_or(labels[0].0);
    let focus = diagnostic.focus.unwrap_or(blamed);
    for (span, _) in labels.iter_mut().filter(|(span, _)| *span == blamed) {
        *span = focus;
    }
    labels.sort_by_key(|(span, _)| *span);
    let spans: Vec<_> = labels.iter().map(|(span, _)| *span).collect();
    let excerpt = Excerpt::new(&diagnostic.source, &spans);

    let accent = if diagnostic.is_error() { Color::Red } else { Color::Yellow };
    let (line, column) = diagnostic.source.position(diagnostic.span.start);
    let place = format!("{}:{line}:{column}", tidy(diagnostic.source.name()).replace('\n', " "));
    let mut report = Report::build(ReportKind::Error, (&place, 0..0))
        .with_config(Config::new().with_color(color));
    // Lines go from top to bottom. Within a line the rightmost label comes first, so that no
    // arrows cross.
    let mut order: Vec<usize> = (0..labels.len()).collect();
    order.sort_by_key(|&i| {
        let range = &excerpt.ranges[i];
        (diagnostic.source.line_at(spans[i].start).0, std::cmp::Reverse(range.start + range.end))
    });
    for (rank, index) in order.into_iter().enumerate() {
        let (span, message) = &labels[index];
        let label = Label::new((&place, excerpt.ranges[index].clone()))
            .with_message(tidy(message))
            .with_order(rank as i32);
        report.add_label(label.with_color(if *span == focus { accent } else { Color::Blue }));
    }
    if let Some(help) = &diagnostic.help {
        let room =
            width.map_or(HELP_WIDTH, |width| width.saturating_sub(HELP_MARGIN).min(HELP_WIDTH));
        report.set_help(
            help.lines().map(|line| wrap(&tidy(line), room, "")).collect::<Vec<_>>().join("\n"),
        );
    }
    let mut picture = Vec::new();
    let quoted = (&place, ariadne::Source::from(excerpt.text));
    report.finish().write(quoted, &mut picture).expect("writing to memory cannot fail");
    // ariadne's own heading is left out. So is the position that it adds to the file's name,
    // since that is a position in the excerpt and not in the file.
    let picture = String::from_utf8_lossy(&picture).replacen(&format!("{place}:1:1"), &place, 1);
    picture.lines().skip(1).map(|row| format!("{}\n", row.trim_end())).collect()
}

/// Breaks a long line at spaces, and indents the later lines. Quoted code is broken only if no
/// line could hold it.
fn wrap(line: &str, width: usize, indent: &str) -> String {
    // How many backquotes opened the code that we are in, and how many have just been passed.
    let (mut fence, mut run) = (0, 0);
    let phrases = line.split(|c| {
        // Code that holds a backquote stands between two of them.
        if c != '`' && run > 0 {
            fence = if fence == 0 {
                run.min(2)
            } else if run >= fence {
                0
            } else {
                fence
            };
        }
        run = if c == '`' { run + 1 } else { 0 };
        c == ' ' && fence == 0
    });
    let words = phrases.flat_map(|phrase| {
        let is_too_wide = indent.len() + phrase.width() > width;
        phrase.split(move |c| c == ' ' && is_too_wide)
    });
    let (mut wrapped, mut column) = (String::new(), 0);
    for word in words {
        if column > 0 {
            if column + word.width() < width {
                wrapped += " ";
                column += 1;
            } else {
                wrapped += "\n";
                wrapped += indent;
                column = indent.len();
            }
        }
        wrapped += word;
        column += word.width();
    }
    wrapped
}
