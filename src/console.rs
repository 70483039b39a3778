//! Standard output and standard error, and what kind of terminal they go to.

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

use anstream::AutoStream;
use anstyle::AnsiColor;
use terminal_size::{Height, Width, terminal_size_of};

use crate::diagnostic::{Diagnostic, draw_all, printable};
use crate::output::{Done, Output, Status};
use crate::render::{Format, Style};
use crate::source::Source;

/// The width to fit when there is no terminal to ask.
const DEFAULT_WIDTH: usize = 100;

const NOTE: anstyle::Style = anstyle::Style::new().dimmed();
const ERROR: anstyle::Style = AnsiColor::Red.on_default().bold();

impl From<Status> for ExitCode {
    fn from(status: Status) -> ExitCode {
        ExitCode::from(status as u8)
    }
}

/// When to use colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub enum Color {
    /// On a terminal, unless NO_COLOR is set.
    #[default]
    Auto,
    /// Even in a pipe.
    Always,
    /// Not even on a terminal.
    Never,
}

/// Whether the terminal understands nothing but plain lines.
pub fn is_dumb() -> bool {
    std::env::var("TERM").is_ok_and(|name| ["dumb", "cons25", "emacs"].contains(&name.as_str()))
}

/// Where results and diagnostics go.
///
/// Colour is decided before text gets here. anstream is used only because it translates the
/// escape codes for a Windows console.
#[derive(Clone, Copy)]
pub struct Console {
    /// When to use colour.
    pub color: Color,
}

impl Console {
    /// Whether what goes to this stream is coloured.
    pub fn colors(self, stream: &impl IsTerminal) -> bool {
        match self.color {
            Color::Always => true,
            Color::Never => false,
            Color::Auto => {
                stream.is_terminal()
                    && !is_dumb()
                    && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            }
        }
    }

    /// The columns of the terminal, or `COLUMNS` if output goes elsewhere.
    pub fn width(self) -> usize {
        let from_variable = || std::env::var("COLUMNS").ok()?.parse().ok();
        columns(terminal_size_of(io::stdout())).or_else(from_variable).unwrap_or(DEFAULT_WIDTH)
    }

    /// Writes to standard error. A failure is ignored, since there is nowhere to report it.
    pub fn write_to_stderr(self, text: &str) {
        _ = AutoStream::always(io::stderr().lock()).write_all(text.as_bytes());
    }

    /// Prints a value as one line of JSON.
    pub fn print_json(self, value: &impl serde::Serialize) {
        self.line(&serde_json::json!(value).to_string());
    }

    /// Prints a version of a user's file. A pipe gets the exact text, but a terminal is not sent
    /// any escape codes that the file holds.
    pub fn print_file(self, text: &str) {
        if io::stdout().is_terminal() {
            self.print(&printable(&text.replace("\r\n", "\n")));
        } else {
            self.print(text);
        }
    }

    /// Text in a style, if standard error is coloured.
    fn paint(self, style: anstyle::Style, text: &str) -> String {
        if self.colors(&io::stderr()) { format!("{style}{text}{style:#}") } else { text.into() }
    }

    /// Reads a file, or standard input for `-`, and reports a failure.
    pub fn read(self, path: &Path) -> Done<Source> {
        read(path).map_err(|message| self.refuse(&message))
    }
}

impl Output for Console {
    /// Ends the process quietly if the reader has gone, as in `minhs … | head`.
    fn print(self, text: &str) {
        let mut out = AutoStream::always(io::stdout().lock());
        match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
            Ok(()) => {}
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                std::process::exit(Status::Success as i32)
            }
            Err(error) => {
                std::process::exit(self.refuse(&format!("cannot write the output: {error}")) as i32)
            }
        }
    }

    fn note(self, text: &str) {
        self.write_to_stderr(&format!("{}\n", self.paint(NOTE, &printable(text))));
    }

    fn refuse(self, message: &str) -> Status {
        self.write_to_stderr(&format!("{}: {}\n", self.paint(ERROR, "error"), printable(message)));
        Status::Usage
    }

    fn draw(self, diagnostics: &[Diagnostic]) {
        if !diagnostics.is_empty() {
            let width = columns(terminal_size_of(io::stderr()));
            self.write_to_stderr(&draw_all(diagnostics, self.colors(&io::stderr()), width));
        }
    }

    fn style(self, format: Format, all: bool) -> Style {
        Style {
            format,
            all,
            width: self.width(),
            color: self.colors(&io::stdout()),
            ..Style::PLAIN
        }
    }
}

fn columns(size: Option<(Width, Height)>) -> Option<usize> {
    size.map(|(Width(columns), _)| columns.into())
}

/// Reads a file, or standard input for `-`, or says why it cannot.
pub fn read(path: &Path) -> Result<Source, String> {
    let source = if path.as_os_str() == "-" {
        stdin().and_then(|input| Source::from_reader("<stdin>", input))
    } else {
        Source::read(path)
    };
    source.map_err(|error| format!("cannot read {}: {error}", path.display()))
}

/// Standard input. If it is not open for reading, this gives an error, where [`io::stdin`] would
/// pretend that it is empty.
pub fn stdin() -> io::Result<impl io::Read> {
    cfg_select! {
        unix => {
            use std::os::fd::AsFd;
            io::stdin().as_fd().try_clone_to_owned().map(std::fs::File::from)
        }
        _ => Ok(io::stdin()),
    }
}
