#![no_main]

libfuzzer_sys::fuzz_target!(init: kakari_fuzz::write_seeds(), |bytes: &[u8]| kakari::fuzzing::xlsx(bytes));
