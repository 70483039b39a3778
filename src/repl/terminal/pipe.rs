//! Reading entries from a pipe or a file.
//!
//! rustyline is not used here, because it drops an unfinished entry at the end of the input.

use std::io::{self, BufRead, Read};

use crate::limits::SOURCE_BYTES;
use crate::repl::entries::{Entry, Splitter};
use crate::source::{decode, too_large};

/// Input that nobody types. There is no limit on its length, only on that of each entry.
pub struct Pipe<R> {
    input: R,
    splitter: Splitter,
    has_started: bool,
}

impl<R: BufRead> Pipe<R> {
    /// Reads nothing yet.
    pub fn new(input: R) -> Pipe<R> {
        Pipe { input, splitter: Splitter::default(), has_started: false }
    }

    /// The entries that the next line completes, or `None` when there are no more.
    /// Nothing more should be read after an error, since the end of the entry is then unknown.
    pub fn read(&mut self) -> io::Result<Option<Vec<Entry>>> {
        let is_first = !std::mem::replace(&mut self.has_started, true);
        let is_utf16 =
            is_first && matches!(self.input.fill_buf()?, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
        let mut input = self.input.by_ref().take(SOURCE_BYTES as u64 + 1);
        let mut bytes = Vec::new();
        // In UTF-16 the byte of a line break also occurs inside characters, so it is read whole.
        let count = if is_utf16 {
            input.read_to_end(&mut bytes)
        } else {
            input.read_until(b'\n', &mut bytes)
        }?;
        if count == 0 {
            return Ok(self.splitter.finish().map(|last| vec![last]));
        }
        check_size(count)?;
        let entries = decode(&bytes).0.lines().flat_map(|line| self.splitter.push(line)).collect();
        check_size(self.splitter.pending_bytes())?;
        Ok(Some(entries))
    }
}

fn check_size(bytes: usize) -> io::Result<()> {
    if bytes > SOURCE_BYTES { Err(io::Error::other(too_large())) } else { Ok(()) }
}
