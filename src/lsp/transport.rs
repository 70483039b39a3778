//! Messages as bytes: a `Content-Length` header, an empty line, and JSON.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;

use super::{Failure, Fault};
use crate::limits;

const LENGTH: &str = "content-length:";
const LONGEST_HEADER: u64 = 8 << 10;
/// JSON may take several bytes to write one.
const LONGEST_MESSAGE: u64 = 4 * limits::SOURCE_BYTES as u64;

/// The next message, or why it cannot be read. There is none once the input has ended.
pub fn read(input: &mut impl BufRead) -> Option<Result<Value, Failure>> {
    let refuse = |why: String| Some(Err(Failure(Fault::Parse, why)));
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        input.take(LONGEST_HEADER).read_until(b'\n', &mut line).ok().filter(|&bytes| bytes > 0)?;
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        // The header is looked for anywhere in the line, which finds the way back after a message of the wrong length.
        match line.rsplit_once(LENGTH) {
            Some((_, digits)) => length = digits.trim().parse::<u64>().ok(),
            None if line.is_empty() && has_header => break,
            None => {}
        }
        has_header |= !line.is_empty();
    }
    let Some(length) = length else { return refuse("a message needs a Content-Length".into()) };
    if length > LONGEST_MESSAGE {
        return refuse(format!(
            "the message is too large: the limit is {} MB",
            LONGEST_MESSAGE >> 20
        ));
    }
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&bytes| bytes as u64 == length)?;
    let body = String::from_utf8_lossy(&body);
    match serde_json::from_str(&body)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(&body)))
    {
        Ok(message) => Some(Ok(message)),
        Err(error) => refuse(format!("the message is not JSON: {error}")),
    }
}

/// An editor's text may hold half of a UTF-16 pair, and Rust's may not. U+FFFD takes as many columns.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), json);
    while let Some(at) = rest.find('\\') {
        let (before, escape) = rest.split_at(at);
        let (length, replacement) = match (unit(escape), escape.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (12, None),
            (Some(0xd800..0xe000), _) => (6, Some("\\ufffd")),
            _ => (escape.ceil_char_boundary(2), None),
        };
        mended.extend([before, replacement.unwrap_or(&escape[..length])]);
        rest = &escape[length..];
    }
    mended + rest
}

/// Sends a message.
pub fn write(output: &mut impl Write, message: &Value) -> io::Result<()> {
    let body = message.to_string();
    output.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
    output.flush()
}
