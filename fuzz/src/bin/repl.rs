//! Sessions at the prompt: entries, commands and their flags. A blank line separates one typed or
//! pasted text from the next.

#![no_main]

use minhs_fuzz::Session;

const PROGRAM: &str = include_str!("../../../examples/tree.mhs");

libfuzzer_sys::fuzz_target!(|text: &str| {
    Session::with_file(PROGRAM, |session| {
        for entries in text.split("\n\n") {
            session.run(entries);
        }
        session.run(":fix");
    });
});
