#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fl0wer_fuzz::read("<?xml version=\"1.0\"?>", bytes));
