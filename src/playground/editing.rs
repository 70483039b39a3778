//! What the page's editor asks as the user types.

use serde_json::{Value, json};

use crate::diagnostic::to_json;
use crate::editor::{Class, Completions, Document, Hover, Kind, classes};
use crate::source::Span;

/// The words of a text that have a colour.
pub fn colours(text: &str) -> Value {
    let coloured = |(span, class): (Span, Class)| {
        let name = match class {
            Class::Keyword => "token-keyword",
            Class::Constructor => "token-constructor",
            Class::Number => "token-number",
            Class::Text => "token-text",
            Class::Comment => "token-comment",
            Class::Operator => "token-operator",
            Class::Variable | Class::Punctuation | Class::Invalid => return None,
        };
        Some(json!({"start": span.start, "end": span.end, "class": name}))
    };
    classes(text).into_iter().filter_map(coloured).collect()
}

/// The diagnostics, and each top-level variable with its type.
pub fn analysis(document: &mut Document) -> Value {
    let variables = document.definitions().into_iter().filter(|it| it.kind != Kind::Type);
    let definitions: Value = variables
        .map(|it| json!({"name": it.name, "type": it.type_, "span": it.name_span.to_json()}))
        .collect();
    json!({"diagnostics": to_json(document.diagnostics()), "definitions": definitions})
}

/// What is at a cursor, or in a selection.
pub fn hover(document: &mut Document, selection: Span) -> Value {
    let described = |Hover { span, code, mut notes, doc }| {
        notes.extend(doc);
        json!({"span": span.to_json(), "code": code, "notes": notes})
    };
    document.hover(selection).map(described).into()
}

/// The names that could be written at a cursor, best first.
pub fn completions(document: &mut Document, cursor: u32) -> Value {
    let Completions { span, items } = document.completions(cursor);
    let options: Value =
        items.into_iter().map(|it| json!({"name": it.name, "type": it.type_})).collect();
    json!({"span": span.to_json(), "options": options})
}
