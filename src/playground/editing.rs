//! What the page's editor asks as the user types.

use serde::Serialize;

use crate::diagnostic::to_json;
use crate::editor::{self, Class, Document, Kind, classes};
use crate::source::Span;

/// A word, with the CSS class that colours it.
#[derive(Serialize)]
pub struct Mark {
    #[serde(flatten)]
    span: Span,
    class: &'static str,
}

/// The words of a text that have a colour.
pub fn colours(text: &str) -> Vec<Mark> {
    let coloured = |(span, class): (Span, Class)| {
        let class = match class {
            Class::Keyword => "token-keyword",
            Class::Constructor => "token-constructor",
            Class::Number => "token-number",
            Class::Text => "token-text",
            Class::Comment => "token-comment",
            Class::Operator => "token-operator",
            Class::Variable | Class::Punctuation | Class::Invalid => return None,
        };
        Some(Mark { span, class })
    };
    classes(text).into_iter().filter_map(coloured).collect()
}

/// What checking a program finds.
#[derive(Serialize)]
pub struct Analysis {
    diagnostics: serde_json::Value,
    definitions: Vec<Definition>,
}

#[derive(Serialize)]
struct Definition {
    name: String,
    #[serde(rename = "type")]
    type_: Option<String>,
    span: Span,
}

/// The diagnostics, and each top-level variable with its type.
pub fn analysis(document: &mut Document) -> Analysis {
    let variables = document.definitions().into_iter().filter(|it| it.kind != Kind::Type);
    let definitions =
        variables.map(|it| Definition { name: it.name, type_: it.type_, span: it.name_span });
    Analysis { definitions: definitions.collect(), diagnostics: to_json(document.diagnostics()) }
}

/// A description of a part of the program.
#[derive(Serialize)]
pub struct Hover {
    span: Span,
    code: Vec<String>,
    notes: Vec<String>,
}

/// What is at a cursor, or in a selection.
pub fn hover(document: &mut Document, selection: Span) -> Option<Hover> {
    let editor::Hover { span, code, mut notes, doc } = document.hover(selection)?;
    notes.extend(doc);
    Some(Hover { span, code, notes })
}

/// Names that could take the place of a part of the program.
#[derive(Serialize)]
pub struct Completions {
    span: Span,
    options: Vec<Completion>,
}

#[derive(Serialize)]
struct Completion {
    name: String,
    #[serde(rename = "type")]
    type_: Option<String>,
}

/// The names that could be written at a cursor, best first.
pub fn completions(document: &mut Document, cursor: u32) -> Completions {
    let editor::Completions { span, items } = document.completions(cursor);
    let options = items.into_iter().map(|it| Completion { name: it.name, type_: it.type_ });
    Completions { span, options: options.collect() }
}
