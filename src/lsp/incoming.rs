//! Reading the client's messages: each is a `Content-Length` header, an empty line, and JSON.
//!
//! lsp-server has a reader too, but it ends the session at the first bad byte, and allocates
//! whatever length a header claims. This one reports a bad message and finds the next.

use std::io::{BufRead, Read};

use gen_lsp_types::LspNotificationMethod;
use lsp_server::{ErrorCode, Notification, ResponseError};
use serde_json::Value;

use super::failure::{Reply, failure};
use crate::limits;

const LENGTH: &str = "content-length:";
const LONGEST_HEADER: u64 = 8 << 10;
/// JSON may take several bytes to write one byte of a source.
const LONGEST_MESSAGE: u64 = 4 * limits::SOURCE_BYTES as u64;

/// A message from the client.
pub enum Incoming {
    /// A message that needs an answer. Its `id` may be any number or string.
    Request { id: Value, method: String, params: Value },
    /// A message that needs no answer.
    Notification(Notification),
    /// The answer to one of the server's requests, none of which needs it.
    Response,
    /// Something else. It is answered with this error, under its `id` if it has one.
    Invalid { id: Value, error: ResponseError },
}

impl Incoming {
    /// Whether the message changes a text.
    pub fn is_edit(&self) -> bool {
        let edit = LspNotificationMethod::TextDocumentDidChange;
        matches!(self, Incoming::Notification(it) if it.method == edit.as_str())
    }

    fn from_json(mut message: Value) -> Incoming {
        let params = message.get_mut("params").map(Value::take).unwrap_or_default();
        let method = message["method"].as_str().map(String::from);
        let id = message.get("id").filter(|id| id.is_number() || id.is_string()).cloned();
        let has = |field| message.get(field).is_some();
        match (method, id) {
            (Some(method), Some(id)) => Incoming::Request { id, method, params },
            (Some(method), None) if !has("id") => {
                Incoming::Notification(Notification { method, params })
            }
            (None, _) if has("result") || has("error") => Incoming::Response,
            (_, id) => Incoming::Invalid {
                id: id.unwrap_or_default(),
                error: failure(ErrorCode::InvalidRequest, "this is not a JSON-RPC message"),
            },
        }
    }
}

/// The next message, or `None` once the input has ended.
pub fn read(input: &mut impl BufRead) -> Option<Incoming> {
    let json = match read_header(input)? {
        None => Err(unreadable("a message needs a Content-Length")),
        Some(length) if length > LONGEST_MESSAGE => {
            let megabytes = LONGEST_MESSAGE >> 20;
            Err(unreadable(&format!("the message is too large: the limit is {megabytes} MB")))
        }
        Some(length) => {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body).ok().filter(|&read| read as u64 == length)?;
            parse(&String::from_utf8_lossy(&body))
        }
    };
    Some(
        json.map_or_else(|error| Incoming::Invalid { id: Value::Null, error }, Incoming::from_json),
    )
}

/// Reads a header up to its empty line. The inner option is the length that it states, if any.
fn read_header(input: &mut impl BufRead) -> Option<Option<u64>> {
    let mut length = None;
    let mut has_begun = false;
    loop {
        let mut line = Vec::new();
        input.take(LONGEST_HEADER).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        if line.is_empty() && has_begun {
            return Some(length);
        }
        has_begun |= !line.is_empty();
        // After a message of the wrong length, its tail comes in front of the next header.
        if let Some((_, digits)) = line.rsplit_once(LENGTH) {
            length = digits.trim().parse().ok();
        }
    }
}

fn parse(body: &str) -> Reply<Value> {
    serde_json::from_str(body)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(body)))
        .map_err(|error| unreadable(&format!("the message is not JSON: {error}")))
}

fn unreadable(why: &str) -> ResponseError {
    failure(ErrorCode::ParseError, why)
}

/// Replaces each escape for half of a UTF-16 pair, which an editor's text may hold but a Rust
/// string may not. The replacement, U+FFFD, takes the same number of columns.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut mended = String::new();
    let mut rest = json;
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
