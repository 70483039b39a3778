//! What the client has said that it can do.

use gen_lsp_types::{CompletionItemKind, MarkupKind, SymbolKind};
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::positions::Encoding;

/// A client's capabilities. One that states none gets only what every client understands.
pub struct Client {
    /// What its columns count.
    pub encoding: Encoding,
    /// Whether it has said how it shows diagnostics. One that has not may draw a hint as an error.
    pub shows_hints: bool,
    /// Whether it prefers Markdown to plain text on hover.
    pub prefers_markdown: bool,
    /// Whether it takes symbols as a tree.
    pub takes_symbol_tree: bool,
    /// Whether it takes edits together with the version of the text that they are for.
    pub takes_versioned_edits: bool,
    /// Whether a code action may carry its own edit. If not, it must be a command.
    pub takes_action_literals: bool,
    /// Whether it makes an edit when the server asks.
    pub applies_edits: bool,
    /// Whether it asks `prepareRename` before a rename.
    pub prepares_renames: bool,
    /// Whether it opens a file when the server asks.
    pub shows_documents: bool,
    completion_kinds: Vec<CompletionItemKind>,
    symbol_kinds: Vec<SymbolKind>,
}

/// The kinds of completion and of symbol from the protocol's first version are numbered up to this.
const LAST_ORIGINAL_KIND: u32 = 18;

impl Client {
    /// Reads the `capabilities` of `initialize`. Each is read by itself, so that a malformed one
    /// does not hide the others.
    pub fn new(capabilities: &Value) -> Client {
        let at = |path| capabilities.pointer(path).unwrap_or(&Value::Null);
        let has = |path| at(path) == true;
        let states = |path| at(path).is_object();

        let encodings = list(at("/general/positionEncodings"));
        let formats: Vec<MarkupKind> = list(at("/textDocument/hover/contentFormat"));
        let format = formats.iter().find(|format| !matches!(format, MarkupKind::Custom(_)));
        Client {
            encoding: encodings.iter().find_map(Encoding::of_kind).unwrap_or_default(),
            shows_hints: states("/textDocument/publishDiagnostics"),
            prefers_markdown: format == Some(&MarkupKind::Markdown),
            takes_symbol_tree: has(
                "/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport",
            ),
            takes_versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            takes_action_literals: states("/textDocument/codeAction/codeActionLiteralSupport"),
            applies_edits: has("/workspace/applyEdit"),
            prepares_renames: has("/textDocument/rename/prepareSupport"),
            shows_documents: has("/window/showDocument/support"),
            completion_kinds: kinds(at("/textDocument/completion/completionItemKind/valueSet")),
            symbol_kinds: kinds(at("/textDocument/documentSymbol/symbolKind/valueSet")),
        }
    }

    /// Whether it knows a kind of completion.
    pub fn knows_completion(&self, kind: &CompletionItemKind) -> bool {
        self.completion_kinds.contains(kind)
    }

    /// Whether it knows a kind of symbol.
    pub fn knows_symbol(&self, kind: SymbolKind) -> bool {
        self.symbol_kinds.contains(&kind)
    }
}

/// The well-formed items of a list.
fn list<T: DeserializeOwned>(items: &Value) -> Vec<T> {
    items.as_array().into_iter().flatten().filter_map(|item| T::deserialize(item).ok()).collect()
}

/// The kinds that a client lists, or the original ones if it gives no list.
fn kinds<T: DeserializeOwned>(value_set: &Value) -> Vec<T> {
    if value_set.is_array() { list(value_set) } else { list(&(1..=LAST_ORIGINAL_KIND).collect()) }
}
