//! A file that the client has open.

use std::rc::Rc;

use gen_lsp_types::{
    Location, OptionalVersionedTextDocumentIdentifier, TextDocumentEdit, TextDocumentIdentifier,
    TextEdit, Uri, WorkspaceEdit,
};

use super::client::Client;
use super::positions::Text;
use super::uris;
use crate::diagnostic::{Edit, Fix};
use crate::editor::Document;
use crate::interpreter::Options;
use crate::source::{Source, Span};

/// An open file.
pub struct File {
    /// What the client calls it.
    pub uri: Uri,
    /// The client's number for this text.
    pub version: Option<i32>,
    /// Its text.
    pub text: Text,
    /// What was known of it when it was last checked.
    pub document: Document,
    /// The client that has it open.
    pub client: Rc<Client>,
}

impl File {
    /// A file whose text is yet to be checked.
    pub fn new(uri: Uri, text: String, client: Rc<Client>, options: Options) -> File {
        File {
            uri,
            version: None,
            text: Text::new(text, client.encoding),
            document: Document::new(options, Source::new("", "")),
            client,
        }
    }

    /// Its present text, as a source.
    pub fn source(&self) -> Source {
        match uris::to_path(&self.uri) {
            Some(path) => Source::at_path(path, self.text.as_str()),
            None => Source::new(self.uri.to_string(), self.text.as_str()),
        }
    }

    /// A span, as a location.
    pub fn location(&self, span: Span) -> Location {
        Location { uri: self.uri.clone(), range: self.text.range(span) }
    }

    /// A fix, as a workspace edit.
    pub fn workspace_edit(&self, fix: &Fix) -> WorkspaceEdit {
        let uri = self.uri.clone();
        let edits = fix.edits.iter().map(|edit| self.text_edit(edit));
        if !self.client.takes_versioned_edits {
            let changes = [(uri, edits.collect())].into();
            return WorkspaceEdit { changes: Some(changes), ..WorkspaceEdit::default() };
        }
        let change = TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier {
                text_document_identifier: TextDocumentIdentifier { uri },
                version: self.version,
            },
            edits: edits.map(Into::into).collect(),
        };
        WorkspaceEdit { document_changes: Some(vec![change.into()]), ..WorkspaceEdit::default() }
    }

    /// One edit. The lines that it adds end as the file's own do.
    fn text_edit(&self, Edit { span, text }: &Edit) -> TextEdit {
        let new_text = text.replace("\r\n", "\n").replace('\n', self.text.line_ending());
        TextEdit { range: self.text.range(*span), new_text }
    }
}
