//! Files in an editor, which repairs their syntax in order to answer questions about a place.

#![no_main]

use minhs::internal::{Document, Span};
use minhs::{Interpreter, Options, Source};
use minhs_fuzz::{FILE, check_diagnostics};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let source = Source::new(FILE, text);
    let text = source.text();
    let mut document = Document::new(Options::default(), source.clone());
    check_diagnostics(document.diagnostics());
    let is_ok = !document.diagnostics().iter().any(|it| it.is_error());
    document.hints(Span::new(0..text.len()));

    for at in [text.len() / 3, text.len() / 2, text.len()].map(|at| text.floor_char_boundary(at)) {
        document.hover(Span::new(at..at));
        document.completions(at as u32);
        document.references(at as u32);
        let edits = document.signatures(Span::new(at..at));
        for edit in edits.into_iter().chain(document.rename(at as u32, "renamed")) {
            let edited = Source::new(FILE, edit.apply(text));
            let is_spoilt = is_ok && !Interpreter::new().check(&edited).is_ok();
            assert!(!is_spoilt, "an edit has spoilt the program:\n{}", edited.text());
        }
    }
});
