//! Program text: reading it as people save it, and naming places in it.

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use crate::limits;

/// A stretch of a source, in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Serialize)]
pub struct Span {
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Span {
    /// The span of a range of bytes. Sources are far smaller than 4 GB.
    pub fn new(range: Range<usize>) -> Span {
        Span { start: range.start as u32, end: range.end as u32 }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end.max(self.start) }
    }

    /// The empty span just after this one.
    pub fn after(self) -> Span {
        Span { start: self.end, end: self.end }
    }

    /// Whether `inner` lies within this span.
    pub fn contains(self, inner: Span) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }

    /// The bytes, for slicing.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A program's text, and the name that diagnostics call it by. Cloning one is cheap.
#[derive(Clone)]
pub struct Source(Arc<Contents>);

struct Contents {
    name: String,
    path: Option<PathBuf>,
    text: String,
    first_guess: Option<Span>,
    line_starts: OnceLock<Vec<u32>>,
}

impl Source {
    /// A source made of text already in memory.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        Source::build(name.into(), None, text.into(), None)
    }

    /// Text that stands for the file at a path, as an editor's unsaved text does.
    pub(crate) fn at_path(path: impl Into<PathBuf>, text: impl Into<String>) -> Source {
        let path = path.into();
        Source::build(path.display().to_string(), Some(path), text.into(), None)
    }

    /// Another text with the same name and path, such as this one after an edit.
    pub(crate) fn with_text(&self, text: impl Into<String>) -> Source {
        Source::build(self.0.name.clone(), self.0.path.clone(), text.into(), None)
    }

    /// Reads a file: UTF-8, or UTF-16 with a byte-order mark. Other bytes are read as Windows-1252.
    ///
    /// A missing file, a folder, a binary file or one past the size limit gives a plain message.
    pub fn read(path: impl AsRef<Path>) -> io::Result<Source> {
        let path = path.as_ref();
        Source::from_file_bytes(path, &read_bytes(path)?)
    }

    /// Reads a stream to its end, decoding it as [`Source::read`] does.
    pub fn from_reader(name: impl Into<String>, reader: impl Read) -> io::Result<Source> {
        Source::from_bytes(name.into(), None, &read_within_limit(reader)?)
    }

    /// Decodes the bytes that were read from the file at a path.
    pub(crate) fn from_file_bytes(path: &Path, bytes: &[u8]) -> io::Result<Source> {
        Source::from_bytes(path.display().to_string(), Some(path.into()), bytes)
    }

    fn from_bytes(name: String, path: Option<PathBuf>, bytes: &[u8]) -> io::Result<Source> {
        let (text, first_guess) = decode(bytes);
        if text.contains('\0') {
            let why = "it is a binary file, not text (if it is a program, save it as UTF-8)";
            return Err(io::Error::new(io::ErrorKind::InvalidData, why));
        }
        Ok(Source::build(name, path, text, first_guess))
    }

    fn build(
        name: String,
        path: Option<PathBuf>,
        mut text: String,
        first_guess: Option<Span>,
    ) -> Source {
        // Classic Mac OS ended a line with `\r` alone.
        if text.contains('\r') && !text.contains('\n') {
            text = text.replace('\r', "\n");
        }
        Source(Arc::new(Contents { name, path, text, first_guess, line_starts: OnceLock::new() }))
    }

    /// The name given when the source was made, or its path.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The file that it was read from or stands for, if there is one.
    pub(crate) fn path(&self) -> Option<&Path> {
        self.0.path.as_deref()
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// Whether two sources are clones of one, which is quicker to tell than that they are alike.
    pub(crate) fn is(&self, other: &Source) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// Whether the text could have an `import`, which is much quicker to tell than whether it does.
    pub(crate) fn may_import(&self) -> bool {
        self.text().contains("import")
    }

    /// The text of a span.
    pub(crate) fn slice(&self, span: Span) -> &str {
        &self.text()[span.range()]
    }

    /// The first character whose meaning was guessed, if the bytes were not Unicode.
    pub(crate) fn first_guess(&self) -> Option<Span> {
        self.0.first_guess
    }

    /// The number of the line that holds a byte, from 1, and that line without its ending.
    pub(crate) fn line_at(&self, offset: u32) -> (usize, Span) {
        let starts = self.0.line_starts.get_or_init(|| {
            let breaks = self.text().match_indices('\n').map(|(at, _)| at as u32 + 1);
            std::iter::once(0).chain(breaks).collect()
        });
        let number = starts.partition_point(|&start| start <= offset);
        let start = starts[number - 1] as usize;
        let end = starts.get(number).map_or(self.text().len(), |&next| next as usize);
        let length = self.text()[start..end].trim_end_matches(['\n', '\r']).len();
        (number, Span::new(start..start + length))
    }

    /// The line and column of a byte, both from 1. Columns count characters.
    pub(crate) fn position(&self, offset: u32) -> (usize, usize) {
        let (number, line) = self.line_at(offset);
        (number, self.slice(Span { start: line.start, end: offset }).chars().count() + 1)
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Source({:?})", self.name())
    }
}

/// The bytes of a file, or a plain message that says why they cannot be read.
pub fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    if path.is_dir() {
        return Err(io::Error::new(io::ErrorKind::IsADirectory, "it is a folder, not a file"));
    }
    let file = File::open(path).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => io::Error::new(error.kind(), "there is no such file"),
        io::ErrorKind::PermissionDenied => io::Error::new(error.kind(), "permission is denied"),
        _ => error,
    })?;
    read_within_limit(file)
}

fn read_within_limit(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(limits::SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limits::SOURCE_BYTES {
        return Err(io::Error::new(io::ErrorKind::InvalidData, too_large()));
    }
    Ok(bytes)
}

/// Why a source past the size limit is refused.
pub fn too_large() -> String {
    format!("it is too large: the limit on a source is {} MB", limits::SOURCE_BYTES >> 20)
}

/// The text that some bytes hold, and its first character that had to be read as Windows-1252.
pub fn decode(bytes: &[u8]) -> (String, Option<Span>) {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((UTF_8, 0));
    if encoding != UTF_8 {
        return (encoding.decode_without_bom_handling(&bytes[mark..]).0.into(), None);
    }
    decode_mostly_utf8(&bytes[mark..])
}

/// The same for bytes from the middle of a text, where there can be no byte-order mark.
pub fn decode_mostly_utf8(bytes: &[u8]) -> (String, Option<Span>) {
    let mut text = String::with_capacity(bytes.len());
    let mut first_guess = None;
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        let guess = WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
        if first_guess.is_none() && !guess.is_empty() {
            first_guess = Some(Span::new(text.len()..text.len() + guess.len()));
        }
        text += &guess;
    }
    (text, first_guess)
}
