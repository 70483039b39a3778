//! Files: each is decoded and checked. One that is well typed is also elaborated, run and shown in
//! the views. One that is not gets its certain fixes.

#![no_main]

use minhs::internal::Fixing;
use minhs::{Interpreter, Source};
use minhs_fuzz::{FILE, Session, check_diagnostics, show_views};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::from_reader(FILE, bytes) else { return };
    let mut minhs = Interpreter::new();
    let report = minhs.check(&source);
    check_diagnostics(report.diagnostics());
    assert!(serde_json::from_str::<serde_json::Value>(&report.to_json()).is_ok());
    if !report.is_ok() {
        let mut fixing = Fixing::new(source);
        fixing.run(|text| minhs.check(text));
        assert!(!fixing.run(|text| minhs.check(text)), "the fixes never come to an end");
        return;
    }

    Session::with_file(source.text(), |session| {
        let elaborated = session.enter(&format!(":elaborate {FILE}"));
        let again = minhs.check(&Source::new(FILE, elaborated.as_str()));
        assert!(again.is_ok(), "elaboration has spoilt the program:\n{elaborated}");

        session.run(source.text());
        show_views(session, source.text(), "");
    });
});
