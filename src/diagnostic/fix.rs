//! Fixes: small changes to the user's own text.

use crate::source::Span;

/// Text to put in the place of a span. An empty span inserts, and an empty text deletes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edit {
    /// What is replaced.
    pub span: Span,
    /// What replaces it.
    pub text: String,
}

#[allow(dead_code)]
impl Edit {
    /// Puts `text` in the place of `span`.
    pub fn replace(span: Span, text: impl Into<String>) -> Edit {
        Edit { span, text: text.into() }
    }

    /// Puts `text` before the byte at `offset`.
    pub fn insert(offset: u32, text: impl Into<String>) -> Edit {
        Edit::replace(Span { start: offset, end: offset }, text)
    }

    /// Takes `span` out.
    pub fn delete(span: Span) -> Edit {
        Edit::replace(span, "")
    }
}

/// One way to mend what a diagnostic reports.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// What it does, as a command: "write `++` for `+`".
    pub title: String,
    /// Changes to the diagnostic's source. They are in order, and no two overlap or touch.
    pub edits: Vec<Edit>,
}

impl Fix {
    /// A fix made of edits that do not overlap. Insertions at one place keep their order.
    pub fn new(title: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Fix {
        let mut edits: Vec<Edit> = edits.into_iter().collect();
        edits.sort_by_key(|edit| edit.span);
        // Edits that touch become one, so that a client may apply them in any order.
        edits.dedup_by(|next, last| {
            let touches = next.span.start <= last.span.end;
            if touches {
                last.span.end = last.span.end.max(next.span.end);
                last.text += &next.text;
            }
            touches
        });
        Fix { title: title.into(), edits }
    }

    /// The text of the diagnostic's source, with the edits made.
    pub fn apply(&self, text: &str) -> String {
        let mut fixed = text.to_string();
        for edit in self.edits.iter().rev() {
            fixed.replace_range(edit.span.range(), &edit.text);
        }
        fixed
    }
}
