//! Questions in Scheme.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| minhs_fuzz::ask_about(text, "--notation scheme"));
