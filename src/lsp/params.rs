//! The parameters of the client's messages.
//!
//! These are the protocol's types cut down to the fields that the server reads. The full types
//! would refuse a message that lacks a field nobody here needs, such as the `languageId` of a file.

#![allow(missing_docs, reason = "the protocol's specification describes each field")]

use gen_lsp_types::{CodeActionKind, Uri};
use lsp_server::ErrorCode;
use serde::Deserialize;
use serde_json::Value;

use super::failure::{Reply, failure};

/// Reads parameters, or says what is wrong with them.
pub fn parse<'a, T: Deserialize<'a>>(params: &'a Value) -> Reply<T> {
    T::deserialize(params).map_err(|error| failure(ErrorCode::InvalidParams, error.to_string()))
}

/// A line and a column. Some clients mean "the end" by a number too large for the protocol's type.
#[derive(Clone, Copy, Deserialize)]
pub struct Position {
    pub line: usize,
    pub character: usize,
}

/// The text between two positions.
#[derive(Clone, Copy, Deserialize)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

/// The part of any message about a file that says which file it is.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct About {
    pub text_document: TextDocument,
}

/// A file, and the version of its text if the message states one.
#[derive(Deserialize)]
pub struct TextDocument {
    pub uri: Uri,
    #[serde(default)]
    version: Value,
}

impl TextDocument {
    /// The version, if it is one that the protocol allows.
    pub fn version(&self) -> Option<i32> {
        i32::deserialize(&self.version).ok()
    }
}

/// `textDocument/didOpen`
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Open {
    /// The whole text, with no range.
    pub text_document: Change,
}

/// `textDocument/didChange`
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Changes {
    pub content_changes: Vec<Change>,
}

/// New text for a range, or for the whole file if there is no range.
#[derive(Deserialize)]
pub struct Change {
    pub range: Option<Range>,
    pub text: String,
}

/// A request about a cursor, such as `textDocument/definition`.
#[derive(Deserialize)]
pub struct At {
    pub position: Position,
}

/// A request about a range, such as `textDocument/inlayHint`.
#[derive(Deserialize)]
pub struct Within {
    pub range: Range,
}

/// `textDocument/hover`. The protocol has no way to ask about a selection, so clients have two.
#[derive(Deserialize)]
#[serde(untagged, expecting = "a hover needs a `position` or a `range`")]
pub enum Hover {
    Selection {
        range: Range,
    },
    /// This is the way that rust-analyzer's clients have.
    SelectionAsPosition {
        position: Range,
    },
    Cursor {
        position: Position,
    },
}

/// `textDocument/references`
#[derive(Deserialize)]
pub struct References {
    pub position: Position,
    pub context: Option<ReferenceContext>,
}

/// Which references are wanted.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ReferenceContext {
    pub include_declaration: Option<bool>,
}

/// `textDocument/codeAction`
#[derive(Deserialize)]
pub struct Actions {
    pub range: Range,
    pub context: Option<ActionContext>,
}

/// Which kinds of code action are wanted.
#[derive(Deserialize)]
pub struct ActionContext {
    #[serde(default)]
    pub only: Option<Vec<CodeActionKind>>,
}

/// `textDocument/rename`
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Rename {
    pub position: Position,
    pub new_name: String,
}

/// `workspace/executeCommand`. Each of the server's commands has one argument.
#[derive(Deserialize)]
pub struct Execute {
    pub command: String,
    pub arguments: Vec<Value>,
}
