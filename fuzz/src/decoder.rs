//! The decoder past its checksum, and then calls on whatever it accepts.

#![no_main]

use mrep::Polytope;
use mrep_fuzz::Source;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    mrep::set_memory_limit(1 << 20);
    let Some((body, choices)) = bytes.split_last_chunk::<4>() else { return };
    let stored = [body, &crc32fast::hash(body).to_le_bytes()].concat();
    if let Ok(set) = Polytope::from_bytes(&stored) {
        let again = set.to_bytes().expect("it is about as large as its bytes");
        // Version 1 comes back as version 2, and constraints without the zeros at their ends.
        if again != stored {
            let copy = Polytope::from_bytes(&again).expect("what was stored opens");
            assert!(stored[8] == 1 || set.constraint_count() > 0);
            assert!(copy.to_bytes().is_ok_and(|bytes| bytes == again));
            assert_eq!(copy.bounds().ok(), set.bounds().ok());
        }
        _ = Source::new(&choices.repeat(8)).call(&set, &set);
    }
});
