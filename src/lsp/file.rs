//! A file that the client has open.

use serde_json::{Value, json};

use super::positions::{Encoding, Text};
use crate::diagnostic::Fix;
use crate::editor::Document;
use crate::interpreter::Options;
use crate::source::{Source, Span};

/// What the client has said that it can do.
#[derive(Clone, Copy, Default)]
pub struct Client {
    /// What its columns count.
    pub encoding: Encoding,
    /// Whether it has said how it shows diagnostics. One that has not may draw a hint as if it were an error.
    pub shows_hints: bool,
    /// Whether it shows Markdown on hover.
    pub has_markdown: bool,
    /// Whether it takes symbols as a tree.
    pub has_symbol_tree: bool,
    /// Whether it takes edits with the version that they are for.
    pub has_versioned_edits: bool,
    /// Whether it opens a file when asked.
    pub shows_documents: bool,
}

impl Client {
    /// Reads the `capabilities` of `initialize`.
    pub fn new(capabilities: &Value) -> Client {
        let has = |path| capabilities.pointer(path) == Some(&Value::Bool(true));
        let list = |path| {
            capabilities
                .pointer(path)
                .and_then(Value::as_array)
                .into_iter()
                .flatten()
                .filter_map(Value::as_str)
        };
        Client {
            encoding: list("/general/positionEncodings")
                .find_map(Encoding::named)
                .unwrap_or_default(),
            shows_hints: capabilities["textDocument"]["publishDiagnostics"].is_object(),
            has_markdown: list("/textDocument/hover/contentFormat")
                .any(|format| format == "markdown"),
            has_symbol_tree: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            has_versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            shows_documents: has("/window/showDocument/support"),
        }
    }
}

/// An open file, as it was last checked.
pub struct File {
    /// What the client calls it.
    pub uri: String,
    /// The client's number for this text.
    pub version: Value,
    /// Its text.
    pub text: Text,
    /// What is known of it.
    pub document: Document,
    /// Who has it open.
    pub client: Client,
}

impl File {
    /// A file whose text is yet to be checked.
    pub fn new(uri: &str, version: Value, text: &str, client: Client, options: Options) -> File {
        let (text, document) =
            (Text::new(text.into(), client.encoding), Document::new(options, Source::new("", "")));
        File { uri: uri.into(), version, text, document, client }
    }

    /// Brings the document up to date with the text.
    pub fn check(&mut self) {
        self.document.replace(Source::new(super::files::name_in(&self.uri), self.text.as_str()));
    }

    /// A span, as a location.
    pub fn location(&self, span: Span) -> Value {
        json!({"uri": self.uri, "range": self.text.range(span)})
    }

    /// A fix, as a workspace edit.
    pub fn edit(&self, fix: &Fix) -> Value {
        let edits = fix.edits.iter().map(|edit| {
            let text = edit.text.replace("\r\n", "\n").replace('\n', self.text.line_ending());
            json!({"range": self.text.range(edit.span), "newText": text})
        });
        let edits: Value = edits.collect();
        match self.client.has_versioned_edits {
            true => {
                json!({"documentChanges": [{"textDocument": {"uri": self.uri, "version": self.version}, "edits": edits}]})
            }
            false => json!({"changes": {&self.uri: edits}}),
        }
    }
}
