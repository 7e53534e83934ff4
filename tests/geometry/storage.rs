//! The byte format.

use crate::expression::Recipe;
use crate::hard_cuts::{assert_range, estimates};
use crate::large_graphs::{doubled_a_hundred_times, million_deep, on_small_stack};
use crate::tools::*;

/// The copy, once it is shown to give the same support bit for bit.
fn round_trip(set: &Polytope) -> Polytope {
    let bytes = set.to_bytes().unwrap();
    let copy = Polytope::from_bytes(&bytes).unwrap();
    assert!(bytes.len() == set.byte_count().unwrap() && copy.to_bytes().unwrap() == bytes);
    let counts =
        |set: &Polytope| (set.dim(), set.basis_count(), set.factor_count(), set.is_chain());
    assert_eq!(counts(&copy), counts(set));
    for count in [1, 5] {
        let directions = Rng::new(0).matrix(set.dim(), count);
        assert_eq!(copy.support_points(directions.view()), set.support_points(directions.view()));
    }
    copy
}

#[test]
fn a_copy_gives_the_same_answers_bit_for_bit() {
    for_seeds(100, |rng| {
        let set = Recipe::small(rng, 1, 4).build(rng).set;
        let (copy, point) = (round_trip(&set), rng.vector(set.dim()));
        assert_eq!((copy.to_m(), copy.to_lifted()), (set.to_m(), set.to_lifted()));
        assert_eq!(copy.locate(point.view(), &defaults()), set.locate(point.view(), &defaults()));
        assert_eq!(
            (copy.vertices(&defaults()), copy.sample(3, 0)),
            (set.vertices(&defaults()), set.sample(3, 0))
        );
    });
}

#[test]
fn the_size_follows_the_stored_graph() {
    on_small_stack(|| {
        assert_eq!(
            round_trip(&doubled_a_hundred_times()).byte_count(),
            Ok(44 + 101 * 12 + 4 * 16 + 4)
        );
        assert_eq!(round_trip(&million_deep()).byte_count(), Ok(44 + 1_000_002 * 12 + 5 * 16 + 4));
    });
}

const NESTED: &[u8] = include_bytes!("../data/v1-nested.mrep");

#[test]
fn version_1_files_open() {
    let triangle = Polytope::from_bytes(include_bytes!("../data/v1-triangle.mrep")).unwrap();
    assert_eq!(triangle.to_c(), points(&columns(&[[0., 0.], [1., 0.], [0., 0.1]])).to_c());
    // hull(T + T + [−1,1]², {(5, 5)}) for the unit triangle T, which is stored once.
    let nested = Polytope::from_bytes(NESTED).unwrap();
    assert_eq!((nested.basis_count(), nested.factor_count()), (7, 7));
    assert_hull_of(&nested, &columns(&[[-1., -1.], [3., -1.], [5., 5.], [-1., 3.]]));
}

#[track_caller]
fn refusal(bytes: &[u8]) -> String {
    match Polytope::from_bytes(bytes) {
        Err(Error::Format(cause)) => cause,
        other => panic!("expected a format error, got {other:?}"),
    }
}

#[test]
fn bytes_that_are_cut_short_damaged_or_newer_are_refused() {
    for len in 0..NESTED.len() {
        assert!(refusal(&NESTED[..len]).contains("cut short"));
    }
    for bit in 0..8 * NESTED.len() {
        let mut bytes = NESTED.to_vec();
        bytes[bit / 8] ^= 1 << (bit % 8);
        let cause = refusal(&bytes);
        assert!(bit < 8 * 36 || cause.contains("checksum"), "{cause}");
    }
    assert!(refusal(&[NESTED, &[0]].concat()).contains("the header says"));
    assert!(refusal(b"GIF89a").contains("magic number"));
    assert!(refusal(&[&NESTED[..8], &[3, 0, 0, 0]].concat()).contains("version 3, newer"));
}

fn forged(sizes: [u64; 3], steps: &[[u32; 3]], entries: &[f64]) -> Vec<u8> {
    let mut bytes = NESTED[..12].to_vec();
    bytes.extend(sizes.iter().flat_map(|size| size.to_le_bytes()));
    bytes.extend(steps.as_flattened().iter().flat_map(|word| word.to_le_bytes()));
    bytes.extend(entries.iter().flat_map(|entry| entry.to_le_bytes()));
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

#[test]
fn a_valid_checksum_earns_no_trust() {
    assert!(Polytope::from_bytes(&forged([1, 2, 2], &[[0, 2, 0], [2, 0, 0]], &[0., 1.])).is_ok());
    let cases = [
        (forged([1, 2, 2], &[[0, 2, 0], [2, 0, 1]], &[0., 1.]), "not before it"),
        (forged([1, 2, 2], &[[0, 2, 0], [3, u32::MAX, 0]], &[0., 1.]), "not before it"),
        (forged([1, 2, 2], &[[0, 1, 0], [0, 1, 0]], &[0., 1.]), "never used"),
        (forged([1, 2, 1], &[[0, 1, 0], [2, 0, 0]], &[1.]), "two single points"),
        (forged([1, 1, 1], &[[0, u32::MAX, 0]], &[1.]), "the steps take"),
        (forged([1, 1, 1], &[[0, 0, 0]], &[1.]), "impossible size"),
        (forged([1, 1, 1], &[[1, 1, 0]], &[1.]), "impossible size"),
        (forged([1, 1, 1], &[[4, 1, 0]], &[1.]), "unknown kind"),
        (forged([1, 1, 2], &[[0, 2, 0]], &[1., f64::NAN]), "NaN"),
        (forged([1, 2, 2], &[[0, 2, 0], [2, 0, 0]], &[0., 1e308]), "overflows"),
        (forged([0, 1, 1], &[[0, 1, 0]], &[]), "number 0"),
        (forged([1 << 60, 1, 0], &[[0, 1, 0]], &[]), "number 0"),
        (forged([1 << 61, 1, 8], &[[0, 8, 0]], &[]), "cut short"),
        (forged([u64::MAX; 3], &[], &[]), "cut short"),
    ];
    for (bytes, cause) in cases {
        assert!(refusal(&bytes).contains(cause), "{} lacks {cause}", refusal(&bytes));
    }
}

/// hull(S, 2·S + (1, 0)) for the square [−1, 1]² cut by x + y ≤ 1, whose cut is stored once.
const CUT: &[u8] = include_bytes!("../data/v2-cut.mrep");

#[test]
fn version_2_files_open() {
    let set = Polytope::from_bytes(CUT).unwrap();
    assert_eq!((set.constraint_count(), set.to_bytes().unwrap()), (2, CUT.to_vec()));
    assert_hull_of(&set, &columns(&[[-1., -2.], [3., -2.], [3., 0.], [1., 2.], [-1., 2.]]));
}

/// Step 12 of the first estimator in `hard_cuts`, as 0.2.0 stored it: a section of a set 1e7 times as large.
#[test]
fn an_estimator_that_was_stored_without_rebasing_goes_on() {
    let stored = Polytope::from_bytes(include_bytes!("../data/v2-estimator.mrep")).unwrap();
    let [a, start] = [array![[2., 1.], [1., 1.]], 10.0 * Matrix::eye(2)];
    let fresh = estimates(a.clone(), zonotope(&start), 0.1, 1).nth(11).unwrap();
    let [found, expected] = [&stored, &fresh].map(|set| set.bounds().unwrap());
    assert_close(found.0.iter().chain(&found.1), expected.0.iter().chain(&expected.1), 1e-6);
    let last = estimates(a, stored, 0.1, 13).nth(87).unwrap();
    assert_range(&last, 1, [-0.104982946, 0.070984532]);
}

#[test]
fn a_copy_of_a_cut_set_gives_the_same_answers_bit_for_bit() {
    for_seeds(20, |rng| {
        let count = rng.between(3, 200);
        let set = cut(&rng.sum(3, count, 5), &rng.matrix(2, 3), &Vector::ones(2)).unwrap();
        let set = set.scale(2.0).unwrap().convex_hull(&set).unwrap().minkowski_sum(&set).unwrap();
        let (copy, point) = (round_trip(&set), rng.vector(3));
        assert_eq!((copy.bounds(), copy.to_lifted()), (set.bounds(), set.to_lifted()));
        assert_eq!(copy.locate(point.view(), &defaults()), set.locate(point.view(), &defaults()));
    });
}

#[test]
fn forged_cuts_are_refused() {
    let cuts = CUT.len() - 4 - u64::from_le_bytes(*CUT[36..].first_chunk().unwrap()) as usize;
    let changed = |at: usize, new: &[u8]| {
        let mut bytes = CUT[..CUT.len() - 4].to_vec();
        bytes[at..at + new.len()].copy_from_slice(new);
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        refusal(&bytes)
    };
    let cases = [
        (changed(cuts - 8, &(-1f64).to_le_bytes()), "a magnitude"),
        (changed(cuts + 4, &99u32.to_le_bytes()), "impossible steps"),
        (changed(cuts + 8, &1u32.to_le_bytes()), "repeats a cut"),
        (changed(cuts + 12, &u32::MAX.to_le_bytes()), "cut short"),
        (changed(cuts + 16, &1f64.to_le_bytes()), "allowance"),
        (changed(cuts + 24, &f64::NAN.to_le_bytes()), "NaN"),
        (changed(cuts + 24, &(-3f64).to_le_bytes()), "no point"),
    ];
    for (refusal, cause) in cases {
        assert!(refusal.contains(cause), "{refusal} lacks {cause}");
    }
}
