//! A page as text, LaTeX or JSON. This is the one place that knows width and colour.

mod bussproofs;
#[cfg(feature = "playground")]
pub mod faces;
mod grid;
mod latex;
pub mod page;
pub mod proof;
mod proof_text;
mod text;
mod wrap;

use page::Page;
use serde_json::Value;

/// How a view is written.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Format {
    /// For the terminal.
    #[default]
    Text,
    /// A whole document for pdflatex.
    Latex,
    /// One JSON object.
    Json,
    /// JSON that keeps the face of each piece of text, for the playground to draw.
    #[cfg(feature = "playground")]
    #[cfg_attr(feature = "cli", value(skip))]
    Faces,
}

/// How to present a view.
#[derive(Clone, Debug)]
pub struct Style {
    /// The format.
    pub format: Format,
    /// Columns of the terminal.
    pub width: usize,
    /// Whether to colour text.
    pub color: bool,
    /// Whether to show every step of a very long trace.
    pub all: bool,
    /// Whether LaTeX is without its preamble, to go in another document.
    pub is_fragment: bool,
}

impl Page {
    /// Writes the page in the chosen format. In JSON its tables join `facts`.
    pub fn render(mut self, style: &Style, facts: Value) -> String {
        self.shorten(style.all || style.format == Format::Json);
        match style.format {
            Format::Text => text::page(&self, style),
            Format::Latex => latex::page(&self, style),
            Format::Json => format!("{}\n", self.into_json(facts)),
            #[cfg(feature = "playground")]
            Format::Faces => faces::page(&self),
        }
    }
}

impl Style {
    /// Text with no colour, for no terminal in particular.
    pub const PLAIN: Style =
        Style { format: Format::Text, width: 100, color: false, all: false, is_fragment: false };
}
