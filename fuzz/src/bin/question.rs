//! Questions whose notation minhs has to guess. It tries MinHS first.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| minhs_fuzz::ask_about(text, ""));
