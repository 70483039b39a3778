//! Fixes: small changes to the user's own text.

use crate::source::{Source, Span};

/// Text to put in the place of a span. An empty span inserts, and an empty text deletes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edit {
    /// What is replaced.
    pub span: Span,
    /// What replaces it.
    pub text: String,
}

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

    /// The same edit of `source`, less the spaces and brackets at its ends that it leaves as they
    /// were. Writing `(b, a)` for `(a, b)` becomes writing `b, a` for `a, b`.
    pub fn trimmed(self, source: &str) -> Edit {
        let is_kept = |(old, new): &(u8, u8)| old == new && b" ()[],".contains(old);
        let (old, new) = (&source[self.span.range()], self.text.as_str());
        let front = old.bytes().zip(new.bytes()).take_while(is_kept).count();
        let back =
            old[front..].bytes().rev().zip(new[front..].bytes().rev()).take_while(is_kept).count();
        let span = Span { start: self.span.start + front as u32, end: self.span.end - back as u32 };
        Edit::replace(span, &new[front..new.len() - back])
    }
}

/// One way to mend what a diagnostic reports.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// What it does, as a command: "write `++` for `+`".
    pub title: String,
    /// Changes to the diagnostic's source. They are in order, and no two overlap or touch.
    pub edits: Vec<Edit>,
    /// Whether the author would all but always accept it. Otherwise it is a guess.
    pub certain: bool,
    /// The words that propose this fix. They join the diagnostic's help only if the fix passes
    /// the gate, so that no report recommends a fix that was refused.
    pub advice: Option<Advice>,
}

/// How the help proposes a fix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Advice {
    /// Why the fix may be right: "the arguments may be in the wrong order".
    pub reason: String,
    /// What it makes of the code, in backquotes.
    pub result: String,
}

impl Fix {
    /// A guess made of edits that do not overlap. Insertions at one place keep their order.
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
        Fix { title: title.into(), edits, certain: false, advice: None }
    }

    /// The text of the diagnostic's source, with the edits made.
    pub fn apply(&self, text: &str) -> String {
        let mut fixed = String::with_capacity(text.len());
        let mut copied = 0;
        for edit in &self.edits {
            fixed += &text[copied..edit.span.range().start];
            fixed += &edit.text;
            copied = edit.span.range().end;
        }
        fixed + &text[copied..]
    }

    /// Where a byte of the old text is in the fixed text. A byte that is replaced goes to the
    /// start of what replaces it.
    pub fn moved(&self, offset: u32) -> u32 {
        let mut moved = offset;
        for Edit { span, text } in self.edits.iter().take_while(|edit| edit.span.start <= offset) {
            if span.end <= offset {
                moved = moved + text.len() as u32 - (span.end - span.start);
            } else {
                moved -= offset - span.start;
            }
        }
        moved
    }

    /// Where the text of each edit is in the fixed text.
    pub fn new_spans(&self) -> Vec<Span> {
        let mut growth = 0;
        let new_span = |Edit { span, text }: &Edit| {
            let start = span.range().start.strict_add_signed(growth);
            growth += text.len() as isize - span.range().len() as isize;
            Span::new(start..start + text.len())
        };
        self.edits.iter().map(new_span).collect()
    }

    /// A part of a source with the edits made, if it holds them all.
    pub fn apply_within(&self, source: &Source, part: Span) -> Option<String> {
        let moved = |Edit { span, text }: &Edit| {
            part.contains(*span).then(|| {
                Edit::replace(
                    Span { start: span.start - part.start, end: span.end - part.start },
                    text,
                )
            })
        };
        let edits = self.edits.iter().map(moved).collect::<Option<Vec<_>>>()?;
        Some(Fix::new("", edits).apply(source.slice(part)))
    }
}
