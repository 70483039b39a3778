//! The choices of how a view is presented.

/// How a view is written.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Format {
    /// For the terminal.
    #[default]
    Text,
    /// A whole document for pdflatex.
    Latex,
    /// One JSON object.
    Json,
    /// JSON that keeps the face of each piece of text, for the playground to draw.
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

impl Style {
    /// Text with no colour, for no terminal in particular.
    pub const PLAIN: Style =
        Style { format: Format::Text, width: 100, color: false, all: false, is_fragment: false };

    /// The columns that a line may take. The last is left free, since some terminals wrap on
    /// reaching it.
    pub(super) fn room(&self) -> usize {
        self.width.saturating_sub(1).max(20)
    }
}
