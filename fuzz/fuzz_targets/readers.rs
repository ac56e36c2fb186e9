#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| glpk_graph::exercise::readers(bytes));
