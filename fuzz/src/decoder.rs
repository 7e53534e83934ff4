//! The decoder past its checksum, and then calls on whatever it accepts.

#![no_main]

use libfuzzer_sys::arbitrary::Unstructured;
use mrep::Polytope;
use mrep_fuzz::Source;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    mrep::set_memory_limit(1 << 20);
    let Some((body, choices)) = bytes.split_last_chunk::<4>() else { return };
    let stored = [body, &crc32fast::hash(body).to_le_bytes()].concat();
    if let Ok(set) = Polytope::from_bytes(&stored) {
        assert!(set.to_bytes().expect("it is as large as its bytes") == stored);
        _ = Source(Unstructured::new(&choices.repeat(8))).call(&set, &set);
    }
});
