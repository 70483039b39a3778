//! The requests about a place in a file, which change nothing.

use serde_json::{Value, json};

use super::file::File;
use super::positions::Text;
use super::{Reply, files};
use crate::editor::{Completion, Completions, Definition, Fit, Hover, Kind, Location};
use crate::source::Span;

impl File {
    fn cursor(&self, params: &Value) -> Result<u32, super::Failure> {
        self.text.offset(params, "/position")
    }

    /// A client asks of a selection by giving a `range` as well, or as rust-analyzer's do, in place of the position.
    pub fn hover(&mut self, params: &Value) -> Reply {
        let place = match ["/range", "/position"]
            .into_iter()
            .find(|path| params.pointer(&format!("{path}/start")).is_some())
        {
            Some(path) => self.text.span(params, path)?,
            None => self.cursor(params).map(|offset| Span { start: offset, end: offset })?,
        };
        let Some(Hover { span, code, notes, doc }) = self.document.hover(place) else {
            return Ok(Value::Null);
        };
        let (code, notes) = (code.join("\n"), notes.join(" "));
        let (kind, paragraphs) = match self.client.has_markdown {
            true => (
                "markdown",
                [fenced(&code), notes, doc.map(|doc| escaped(&doc)).unwrap_or_default()],
            ),
            false => ("plaintext", [code, notes, doc.unwrap_or_default()]),
        };
        let value =
            paragraphs.into_iter().filter(|it| !it.is_empty()).collect::<Vec<_>>().join("\n\n");
        Ok(json!({"contents": {"kind": kind, "value": value}, "range": self.text.range(span)}))
    }

    /// The prelude is saved as a file, for the client to open.
    pub fn definition(&mut self, params: &Value) -> Reply {
        Ok(match self.document.definition(self.cursor(params)?) {
            None => Value::Null,
            Some(Location { elsewhere: None, span }) => self.location(span),
            Some(Location { elsewhere: Some(source), span }) => {
                let range = Text::new(source.text().into(), self.client.encoding).range(span);
                json!({"uri": files::save_prelude(source.text())?, "range": range})
            }
        })
    }

    /// The mentions of a name.
    pub fn references(&mut self, params: &Value) -> Reply {
        let wants_all = params["context"]["includeDeclaration"] != false;
        let found = self.document.references(self.cursor(params)?).into_iter();
        Ok(found
            .filter(|(_, is_use)| *is_use || wants_all)
            .map(|(span, _)| self.location(span))
            .collect())
    }

    /// The same, to be marked as read or written.
    pub fn highlights(&mut self, params: &Value) -> Reply {
        let found = self.document.references(self.cursor(params)?).into_iter();
        Ok(found
            .map(|(span, is_use)| json!({"range": self.text.range(span), "kind": if is_use { 2 } else { 3 }}))
            .collect())
    }

    /// The definitions: as a tree, or for a client that takes none, those at the top level.
    pub fn symbols(&mut self, _: &Value) -> Reply {
        Ok(self.document.definitions().iter().map(|definition| self.symbol(definition)).collect())
    }

    fn symbol(
        &self,
        Definition { name, kind, type_, span, name_span, children }: &Definition,
    ) -> Value {
        let kind = match kind {
            Kind::Function => 12,
            Kind::Constructor => 22,
            Kind::Type => 10,
            Kind::Value | Kind::Keyword => 13,
        };
        if !self.client.has_symbol_tree {
            return json!({"name": name, "kind": kind, "location": self.location(*span)});
        }
        json!({
            "name": name,
            "detail": type_.as_deref().unwrap_or_default(),
            "kind": kind,
            "range": self.text.range(*span),
            "selectionRange": self.text.range(*name_span),
            "children": children.iter().map(|child| self.symbol(child)).collect::<Value>(),
        })
    }

    /// The inferred signatures.
    pub fn hints(&mut self, params: &Value) -> Reply {
        let hints = self.document.hints(self.text.span(params, "/range")?).into_iter();
        let hint = |(offset, label)| json!({"position": self.text.position(offset), "label": label, "kind": 1, "paddingLeft": true});
        Ok(hints.map(hint).collect())
    }

    /// The names in scope. `sortText` keeps their order.
    pub fn completions(&mut self, params: &Value) -> Reply {
        let Completions { span, items } = self.document.completions(self.cursor(params)?);
        let range = self.text.range(span);
        let item = |(rank, Completion { name, kind, type_, doc, fit })| {
            let kind = match kind {
                Kind::Function => 3,
                Kind::Value => 6,
                Kind::Constructor => 20,
                Kind::Type => 13,
                Kind::Keyword => 14,
            };
            let mut item = json!({
                "label": name,
                "kind": kind,
                "detail": type_,
                "documentation": doc,
                "sortText": format!("{rank:06}"),
                "preselect": (rank == 0 && fit == Fit::Exactly).then_some(true),
                "textEdit": {"range": range, "newText": name},
            });
            item.as_object_mut()
                .into_iter()
                .for_each(|fields| fields.retain(|_, value| !value.is_null()));
            item
        };
        Ok(
            json!({"isIncomplete": false, "items": items.into_iter().enumerate().map(item).collect::<Value>()}),
        )
    }
}

/// Code as a block of Markdown. No line of it starts with a backquote, so none can close the block.
fn fenced(code: &str) -> String {
    if code.is_empty() { String::new() } else { format!("```minhs\n{code}\n```") }
}

/// A comment as Markdown that shows just what was written, except that backquotes mark code.
fn escaped(comment: &str) -> String {
    let pieces: Vec<&str> = comment.split('`').collect();
    let are_paired = pieces.len() % 2 == 1 && !comment.contains("``");
    let mut markdown = String::new();
    for (index, piece) in pieces.into_iter().enumerate() {
        markdown += match index {
            0 => "",
            _ if are_paired => "`",
            _ => "\\`",
        };
        for character in piece.chars() {
            let is_code = are_paired && index % 2 == 1;
            markdown.extend((!is_code && "\\*_[]<>&#~|!".contains(character)).then_some('\\'));
            markdown.push(character);
        }
    }
    markdown
}
