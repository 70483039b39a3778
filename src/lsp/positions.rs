//! Between byte offsets and the protocol's lines and columns.

use serde_json::{Value, json};

use super::{Failure, required};
use crate::source::Span;

/// What a column counts.
#[derive(Clone, Copy, Default)]
pub enum Encoding {
    /// Bytes.
    Utf8,
    /// UTF-16 units, unless something else is agreed.
    #[default]
    Utf16,
    /// Characters.
    Utf32,
}

impl Encoding {
    /// The one that the protocol calls this.
    pub fn named(name: &str) -> Option<Encoding> {
        [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32].into_iter().find(|it| it.name() == name)
    }

    /// What the protocol calls it.
    pub fn name(self) -> &'static str {
        match self {
            Encoding::Utf8 => "utf-8",
            Encoding::Utf16 => "utf-16",
            Encoding::Utf32 => "utf-32",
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

    /// The text after one entry of `contentChanges`.
    pub fn changed(&self, change: &Value) -> Result<Text, Failure> {
        let new = required(change, "/text", Value::as_str)?;
        let old = if change["range"].is_null() {
            0..self.text.len()
        } else {
            self.span(change, "/range")?.range()
        };
        Ok(Text::new([&self.text[..old.start], new, &self.text[old.end..]].concat(), self.encoding))
    }

    /// How its first line ends.
    pub fn line_ending(&self) -> &str {
        let first = &self.text[..self.line_starts.get(1).copied().unwrap_or(0)];
        ["\r\n", "\r"].into_iter().find(|ending| first.ends_with(ending)).unwrap_or("\n")
    }

    /// The offset of the position at a path in some parameters. One past the end of a line or of the text is that end.
    pub fn offset(&self, params: &Value, path: &str) -> Result<u32, Failure> {
        let number = |name| required(params, &format!("{path}/{name}"), Value::as_u64);
        let (line, column) = (number("line")?, number("character")?);
        let Some(&start) = usize::try_from(line).ok().and_then(|line| self.line_starts.get(line))
        else {
            return Ok(self.text.len() as u32);
        };
        let mut columns = 0;
        let is_past = |character: char| {
            columns += self.encoding.width(character) as u64;
            columns > column || matches!(character, '\r' | '\n')
        };
        Ok(self.text[start..].find(is_past).map_or(self.text.len(), |length| start + length) as u32)
    }

    /// The span of the range at a path in some parameters.
    pub fn span(&self, params: &Value, path: &str) -> Result<Span, Failure> {
        let (start, end) = (
            self.offset(params, &format!("{path}/start"))?,
            self.offset(params, &format!("{path}/end"))?,
        );
        Ok(Span { start: start.min(end), end: start.max(end) })
    }

    /// The position of an offset.
    pub fn position(&self, offset: u32) -> Value {
        let offset = self.text.floor_char_boundary(offset as usize);
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let before = self.text[self.line_starts[line]..offset].trim_end_matches('\r');
        let column = if before.is_ascii() {
            before.len()
        } else {
            before.chars().map(|it| self.encoding.width(it)).sum()
        };
        json!({"line": line, "character": column})
    }

    /// The range of a span.
    pub fn range(&self, span: Span) -> Value {
        json!({"start": self.position(span.start), "end": self.position(span.end)})
    }
}
