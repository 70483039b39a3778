//! Writes a page in the format that was asked for.

use serde::Serialize;

use super::page::Page;
use super::rendered::Rendered;
use super::style::{Format, Style};
use super::{latex, text};

impl Page {
    /// The page in the chosen format. `json` is what the same view says to a program.
    pub fn present(mut self, style: &Style, json: impl Serialize + 'static) -> Rendered {
        self.shorten(style.all);
        match style.format {
            Format::Text => Rendered::Text(text::page(&self, style)),
            Format::Latex => Rendered::Text(latex::page(&self, style)),
            Format::Json => Rendered::data(json),
            Format::Faces => Rendered::data(self),
        }
    }
}
