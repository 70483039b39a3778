//! Between byte offsets and the protocol's lines and columns.

use gen_lsp_types::{Position, PositionEncodingKind, Range};

use super::params::{self, Change};
use crate::source::Span;

/// What a column counts.
#[derive(Clone, Copy, Default)]
pub enum Encoding {
    /// Bytes.
    Utf8,
    /// UTF-16 units, which the protocol uses unless something else is agreed.
    #[default]
    Utf16,
    /// Characters.
    Utf32,
}

impl Encoding {
    /// The encoding that the protocol has this name for, if it is one that is known here.
    pub fn of_kind(kind: &PositionEncodingKind) -> Option<Encoding> {
        [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32].into_iter().find(|it| it.kind() == *kind)
    }

    /// What the protocol calls it.
    pub fn kind(self) -> PositionEncodingKind {
        match self {
            Encoding::Utf8 => PositionEncodingKind::UTF8,
            Encoding::Utf16 => PositionEncodingKind::UTF16,
            Encoding::Utf32 => PositionEncodingKind::UTF32,
        }
    }

    fn width(self, character: char) -> usize {
        match self {
            Encoding::Utf8 => character.len_utf8(),
            Encoding::Utf16 => character.len_utf16(),
            Encoding::Utf32 => 1,
        }
    }
}

/// A text as the client has it. A line ends with `\n`, `\r\n` or `\r`.
pub struct Text {
    text: String,
    encoding: Encoding,
    line_starts: Vec<usize>,
}

impl Text {
    /// Finds the lines of a text.
    pub fn new(text: String, encoding: Encoding) -> Text {
        let bytes = text.as_bytes();
        let ends_line = |&at: &usize| {
            bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
        };
        let line_starts =
            std::iter::once(0).chain((0..bytes.len()).filter(ends_line).map(|at| at + 1)).collect();
        Text { text, encoding, line_starts }
    }

    /// The text.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Makes one change that the client has reported.
    pub fn apply(&mut self, Change { range, text: new }: Change) {
        let old = range.map_or(0..self.text.len(), |range| self.span(range).range());
        let mut text = std::mem::take(&mut self.text);
        text.replace_range(old, &new);
        *self = Text::new(text, self.encoding);
    }

    /// How its first line ends.
    pub fn line_ending(&self) -> &str {
        let first = &self.text[..self.line_starts.get(1).copied().unwrap_or(0)];
        ["\r\n", "\r"].into_iter().find(|ending| first.ends_with(ending)).unwrap_or("\n")
    }

    /// The offset of a position. One past the end of its line, or of the text, means that end.
    pub fn offset(&self, params::Position { line, character }: params::Position) -> u32 {
        let Some(&start) = self.line_starts.get(line) else { return self.text.len() as u32 };
        let mut columns = 0;
        let is_past = |next: char| {
            columns += self.encoding.width(next);
            columns > character || matches!(next, '\r' | '\n')
        };
        self.text[start..].find(is_past).map_or(self.text.len(), |length| start + length) as u32
    }

    /// The span of a range, whose ends may come in either order.
    pub fn span(&self, range: params::Range) -> Span {
        let [start, end] = [range.start, range.end].map(|position| self.offset(position));
        Span { start: start.min(end), end: start.max(end) }
    }

    /// The position of an offset.
    pub fn position(&self, offset: u32) -> Position {
        let offset = self.text.floor_char_boundary(offset as usize);
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let before = self.text[self.line_starts[line]..offset].trim_end_matches('\r');
        let column = if before.is_ascii() {
            before.len()
        } else {
            before.chars().map(|character| self.encoding.width(character)).sum()
        };
        Position { line: line as u32, character: column as u32 }
    }

    /// The range of a span.
    pub fn range(&self, span: Span) -> Range {
        Range { start: self.position(span.start), end: self.position(span.end) }
    }
}
