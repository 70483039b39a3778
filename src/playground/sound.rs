//! The part of a faulty program that can still be used.
//!
//! A file is loaded whole or not at all. But the text in the editor has an error for much of the
//! time, so the page blanks out each definition that has one, and each that uses one of those.

use rustc_hash::FxHashSet;

use super::screen::PROGRAM;
use crate::editor::{Definition, Document, Kind};
use crate::interpreter::Options;
use crate::source::{Source, Span};
use crate::syntax::scan::tokens_in;
use crate::syntax::token::Token;

/// Blanking out some errors can uncover others. After this many rounds, nothing is kept.
const ROUNDS: usize = 8;

/// A program without its faulty definitions.
#[derive(Default)]
pub struct SoundPart {
    /// A program with no error. What is left of it is where it was, so places stay true.
    pub text: String,
    /// The variables, types and constructors that it has lost. An operator has no brackets.
    pub withheld: Vec<String>,
}

impl SoundPart {
    /// The sound part of a program, which is all of it if it has no error.
    pub fn of(program: &str, options: Options) -> SoundPart {
        let mut document = Document::new(options, Source::new(PROGRAM, program));
        if errors(&document).is_empty() {
            return SoundPart { text: program.into(), withheld: Vec::new() };
        }
        let mut withheld = names(&mut document);
        for round in 1.. {
            let text = if round <= ROUNDS { without_faults(&mut document) } else { String::new() };
            document.replace(Source::new(PROGRAM, text));
            if errors(&document).is_empty() {
                break;
            }
        }
        let kept = FxHashSet::from_iter(names(&mut document));
        withheld.retain(|name| !kept.contains(name));
        SoundPart { text: document.source().text().into(), withheld }
    }

    /// Each word of a question that is spelt like a withheld name, with its place.
    pub fn withheld_in<'a>(&self, question: &'a str) -> impl Iterator<Item = (&'a str, Span)> {
        tokens_in(question, Span::new(0..question.len()))
            .map(|(_, span)| (question[span.range()].trim_matches('`'), span))
            .filter(|(word, _)| self.withheld.iter().any(|name| name == word))
    }
}

fn errors(document: &Document) -> Vec<Span> {
    document.diagnostics().iter().filter(|it| it.is_error()).map(|it| it.span).collect()
}

/// The top-level definitions and types, with the constructors of those types.
fn definitions(document: &mut Document) -> Vec<Definition> {
    let mut all = document.definitions();
    let types = all.iter().filter(|it| it.kind == Kind::Type);
    let constructors: Vec<Definition> = types.flat_map(|it| it.children.clone()).collect();
    all.extend(constructors);
    all
}

fn names(document: &mut Document) -> Vec<String> {
    definitions(document).iter().map(|it| it.name.trim_matches(['(', ')']).into()).collect()
}

/// The offset of each line that starts an item: one whose code is indented no more than the first.
fn item_starts(text: &str) -> Vec<usize> {
    let mut starts = vec![0];
    let mut margin = None;
    let mut end_of_last = 0;
    for (token, span) in tokens_in(text, Span::new(0..text.len())) {
        let gap = &text[end_of_last..span.range().start];
        let indentation = gap.rsplit('\n').next().unwrap_or_default().len();
        let starts_line = gap.contains('\n') || end_of_last == 0;
        if token != Token::Comment
            && starts_line
            && indentation <= *margin.get_or_insert(indentation)
        {
            starts.push(span.range().start - indentation);
        }
        end_of_last = span.range().end;
    }
    starts
}

/// The text of a document, with spaces in place of its faulty items and of all that mention them.
fn without_faults(document: &mut Document) -> String {
    let text = document.source().text().to_string();
    let starts = item_starts(&text);
    let item_at = |offset: usize| starts.partition_point(|&start| start <= offset) - 1;
    let items_of = |span: Span| {
        let range = span.range();
        item_at(range.start)..=item_at(range.end.saturating_sub(1).max(range.start))
    };

    // An error may be blamed on a definition that is well typed by itself. So those with no type
    // go first, and the places of the errors count only if there are none.
    let mut standing = definitions(document);
    let untyped = standing.iter().filter(|it| it.kind != Kind::Type && it.type_.is_none());
    let mut faults: Vec<Span> = untyped.map(|it| it.span).collect();
    if faults.is_empty() {
        faults =
            errors(document).into_iter().map(|span| Span { end: span.start, ..span }).collect();
    }

    let mut is_blank = vec![false; starts.len()];
    while !faults.is_empty() {
        for item in faults.drain(..).flat_map(items_of) {
            is_blank[item] = true;
        }
        for lost in standing.extract_if(.., |it| items_of(it.span).any(|item| is_blank[item])) {
            let mentions = document.references(lost.name_span.start);
            faults.push(lost.span);
            faults.extend(mentions.into_iter().map(|it| it.span));
        }
    }

    let shown = |(offset, c): (usize, char)| {
        if c != '\n' && is_blank[item_at(offset)] { ' ' } else { c }
    };
    text.char_indices().map(shown).collect()
}
