//! The requests that ask about a file and change nothing.

use gen_lsp_types::{
    BaseSymbolInformation, CompletionItem, CompletionItemKind, CompletionList, DocumentHighlight,
    DocumentHighlightKind, DocumentSymbol, DocumentSymbolResponse, Hover, InlayHint, InlayHintKind,
    Location, MarkupContent, MarkupKind, SymbolInformation, SymbolKind, TextEdit,
};
use serde::de::IgnoredAny;

use super::failure::{Reply, refusal};
use super::file::File;
use super::positions::Text;
use super::{cache, markdown, params, uris};
use crate::editor::{Completion, Completions, Definition, Kind, Reference};
use crate::source::Span;
use crate::types::fit::Fit;

impl File {
    /// The type of what is at a cursor, or in a selection.
    pub fn hover(&mut self, params: params::Hover) -> Reply<Option<Hover>> {
        let place = self.text.span(match params {
            params::Hover::Selection { range } => range,
            params::Hover::SelectionAsPosition { position } => position,
            params::Hover::Cursor { position } => params::Range { start: position, end: position },
        });
        let Some(hover) = self.document.hover(place) else { return Ok(None) };

        let code = hover.code.join("\n");
        let notes = hover.notes.join(" ");
        let doc = hover.doc.unwrap_or_default();
        let (kind, mut paragraphs) = if self.client.prefers_markdown {
            (
                MarkupKind::Markdown,
                vec![markdown::code_block(&code), notes, markdown::comment(&doc)],
            )
        } else {
            (MarkupKind::PlainText, vec![code, notes, doc])
        };
        paragraphs.retain(|paragraph| !paragraph.is_empty());

        let contents = MarkupContent { kind, value: paragraphs.join("\n\n") }.into();
        Ok(Some(Hover { contents, range: Some(self.text.range(hover.span)) }))
    }

    /// Where a name is defined. A built-in text is saved as a file, for the client to open.
    pub fn definition(&mut self, params: params::At) -> Reply<Option<Location>> {
        let Some(found) = self.document.definition(self.text.offset(params.position)) else {
            return Ok(None);
        };
        let Some(source) = found.elsewhere else { return Ok(Some(self.location(found.span))) };
        let uri = match source.path() {
            Some(path) => std::path::absolute(path).map(|path| uris::of_path(&path)),
            None => cache::save_built_in(source.name(), source.text()),
        };
        let uri =
            uri.map_err(|error| refusal(format!("cannot show {}: {error}", source.name())))?;
        let range = Text::new(source.text().into(), self.client.encoding).range(found.span);
        Ok(Some(Location { uri, range }))
    }

    /// The mentions of a name.
    pub fn references(&mut self, params: params::References) -> Reply<Vec<Location>> {
        let mut references = self.document.references(self.text.offset(params.position));
        if params.context.is_some_and(|context| context.include_declaration == Some(false)) {
            references.retain(|reference| reference.is_use);
        }
        Ok(references.iter().map(|reference| self.location(reference.span)).collect())
    }

    /// The mentions of a name, with its uses marked as reads and the others as writes.
    pub fn highlights(&mut self, params: params::At) -> Reply<Vec<DocumentHighlight>> {
        let references = self.document.references(self.text.offset(params.position));
        let highlight = |Reference { span, is_use }| {
            let kind =
                if is_use { DocumentHighlightKind::Read } else { DocumentHighlightKind::Write };
            DocumentHighlight { range: self.text.range(span), kind: Some(kind) }
        };
        Ok(references.into_iter().map(highlight).collect())
    }

    /// The definitions as a tree, or only the top-level ones for a client that takes no tree.
    pub fn symbols(&mut self, _: IgnoredAny) -> Reply<DocumentSymbolResponse> {
        let definitions = self.document.definitions().into_iter();
        Ok(if self.client.takes_symbol_tree {
            definitions.map(|it| self.symbol_tree(it)).collect::<Vec<_>>().into()
        } else {
            definitions.map(|it| self.flat_symbol(it)).collect::<Vec<_>>().into()
        })
    }

    #[allow(deprecated, reason = "the type has no default, so its `deprecated` must be written")]
    fn symbol_tree(&self, definition: Definition) -> DocumentSymbol {
        let children = definition.children.into_iter().map(|child| self.symbol_tree(child));
        DocumentSymbol {
            name: definition.name,
            detail: Some(definition.type_.unwrap_or_default()),
            kind: self.symbol_kind(definition.kind),
            range: self.text.range(definition.span),
            selection_range: self.text.range(definition.name_span),
            children: Some(children.collect()),
            tags: None,
            deprecated: None,
        }
    }

    #[allow(deprecated, reason = "the type has no default, so its `deprecated` must be written")]
    fn flat_symbol(&self, definition: Definition) -> SymbolInformation {
        SymbolInformation {
            location: self.location(definition.span),
            base_symbol_information: BaseSymbolInformation {
                name: definition.name,
                kind: self.symbol_kind(definition.kind),
                tags: None,
                container_name: None,
            },
            deprecated: None,
        }
    }

    fn symbol_kind(&self, kind: Kind) -> SymbolKind {
        match kind {
            Kind::Function => SymbolKind::Function,
            Kind::Value | Kind::Keyword => SymbolKind::Variable,
            Kind::Type => SymbolKind::Enum,
            Kind::Constructor if self.client.knows_symbol(SymbolKind::EnumMember) => {
                SymbolKind::EnumMember
            }
            Kind::Constructor => SymbolKind::Constructor,
        }
    }

    /// The inferred signatures in a range.
    pub fn hints(&mut self, params: params::Within) -> Reply<Vec<InlayHint>> {
        let hints = self.document.hints(self.text.span(params.range));
        let hint = |(offset, label): (u32, String)| InlayHint {
            position: self.text.position(offset),
            label: label.into(),
            kind: Some(InlayHintKind::Type),
            padding_left: Some(true),
            padding_right: None,
            text_edits: None,
            tooltip: None,
            data: None,
        };
        Ok(hints.into_iter().map(hint).collect())
    }

    /// The names in scope, best first.
    pub fn completions(&mut self, params: params::At) -> Reply<CompletionList> {
        let Completions { span, items } =
            self.document.completions(self.text.offset(params.position));
        let items = items.into_iter().enumerate().map(|(rank, it)| self.completion(it, rank, span));
        Ok(CompletionList { items: items.collect(), ..CompletionList::default() })
    }

    fn completion(&self, completion: Completion, rank: usize, typed: Span) -> CompletionItem {
        let kinds: &[CompletionItemKind] = match completion.kind {
            Kind::Function => &[CompletionItemKind::Function],
            Kind::Value => &[CompletionItemKind::Variable],
            Kind::Constructor => &[CompletionItemKind::EnumMember, CompletionItemKind::Constructor],
            Kind::Type => &[CompletionItemKind::Enum],
            Kind::Keyword => &[CompletionItemKind::Keyword],
        };
        let edit = TextEdit { range: self.text.range(typed), new_text: completion.name.clone() };
        CompletionItem {
            label: completion.name,
            kind: kinds.iter().copied().find(|kind| self.client.knows_completion(kind)),
            detail: completion.type_,
            documentation: completion.doc.map(Into::into),
            // A client sorts the items by this text.
            sort_text: Some(format!("{rank:06}")),
            preselect: (rank == 0 && completion.fit == Fit::Exactly).then_some(true),
            text_edit: Some(edit.into()),
            ..CompletionItem::default()
        }
    }
}
