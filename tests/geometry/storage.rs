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
    assert!(refusal(&[&NESTED[..8], &[5, 0, 0, 0]].concat()).contains("version 5, newer"));
}

fn forged(sizes: [u64; 3], steps: &[[u32; 3]], entries: &[f64]) -> Vec<u8> {
    let mut bytes = NESTED[..12].to_vec();
    bytes.extend(sizes.iter().flat_map(|size| size.to_le_bytes()));
    bytes.extend(steps.as_flattened().iter().flat_map(|word| word.to_le_bytes()));
    bytes.extend(entries.iter().flat_map(|entry| entry.to_le_bytes()));
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

/// Version 0.3.0 could write one, for a cut that left a single point.
#[test]
fn a_zonotope_without_generators_opens_as_a_point() {
    let point = Polytope::from_bytes(&forged([1, 1, 1], &[[1, 1, 0]], &[3.])).unwrap();
    assert_eq!(point.support_points(array![[1., -1.]].view()).unwrap().1, array![[3., 3.]]);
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
        (forged([1, 1, 1], &[[1, 0, 0]], &[1.]), "impossible size"),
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

/// An estimator in which x + y and x − y are walks of their own, with the interval of each.
fn two_walks(steps: usize) -> (Polytope, [[f64; 2]; 2]) {
    growing_walks(steps, 0.9)
}

fn growing_walks(steps: usize, growth: f64) -> (Polytope, [[f64; 2]; 2]) {
    let (rows, noise) = (array![[1., 1.], [1., -1.]], array![[0.1, 0.1], [0.1, -0.1]]);
    let (mut set, mut ranges) = (zonotope(&noise), [[-0.2, 0.2]; 2]);
    for step in 1..=steps {
        let readings = array![7 * step % 11, 5 * step % 13].mapv(|k| 0.02 * k as f64);
        let limits = concatenate![Axis(0), 0.15 + &readings, 0.15 - &readings];
        set = set.scale(growth).unwrap().minkowski_sum(&zonotope(&noise)).unwrap();
        set = cut(&set, &concatenate![Axis(0), rows, -&rows], &limits).unwrap();
        for ([lower, upper], y) in ranges.iter_mut().zip(readings) {
            *lower = f64::max(growth * *lower - 0.2, y - 0.15);
            *upper = f64::min(growth * *upper + 0.2, y + 0.15);
        }
    }
    (set, ranges)
}

fn assert_walks(set: &Polytope, [u, v]: [[f64; 2]; 2]) {
    let found = set.support(columns(&[[-1., -1.], [1., 1.], [1., 0.], [0., -1.]]).view()).unwrap();
    assert_close(&found, &[-u[0], u[1], (u[1] + v[1]) / 2.0, (v[1] - u[0]) / 2.0], 1e-12);
}

/// Step 20 of [`two_walks`]. It ends in the numbers of its witness and the checksum.
const WALKS: &[u8] = include_bytes!("../data/v3-walks.mrep");

#[test]
fn version_3_files_open() {
    let set = Polytope::from_bytes(WALKS).unwrap();
    assert!(WALKS[8] == 3 && set.to_bytes().unwrap() == WALKS);
    assert_walks(&set, two_walks(20).1);
}

#[test]
fn a_copy_of_a_long_estimator_gives_the_same_answers_bit_for_bit() {
    let (set, ranges) = two_walks(100);
    assert_eq!(set.to_bytes().unwrap()[8], 3);
    assert_walks(&round_trip(&set), ranges);
    let (rebased, ranges) = growing_walks(100, 3.0);
    assert_eq!(rebased.to_bytes().unwrap()[8], 4);
    assert_walks(&round_trip(&rebased), ranges);
    let plain = cut(&zonotope(&Matrix::eye(2)), &array![[1., 1.]], &array![1.]).unwrap();
    round_trip(&set.scale(2.0).unwrap().convex_hull(&set).unwrap().minkowski_sum(&plain).unwrap());
}

#[test]
fn a_wrong_witness_changes_no_answer() {
    let with_number = |from_end: usize, number: [u8; 8]| {
        let mut bytes = WALKS[..WALKS.len() - 4].to_vec();
        bytes[WALKS.len() - 4 - 8 * from_end..][..8].copy_from_slice(&number);
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        bytes
    };
    let is_count = |count: &usize| with_number(count + 1, (*count as u64).to_le_bytes()) == WALKS;
    let (count, ranges) = ((1..100).find(is_count).unwrap(), two_walks(20).1);
    for (from_end, x) in (1..=count).flat_map(|k| [(k, -1f64), (k, 1.0)]) {
        assert_walks(
            &Polytope::from_bytes(&with_number(from_end, x.to_le_bytes())).unwrap(),
            ranges,
        );
    }
    for x in [f64::NAN, 1.5] {
        assert!(refusal(&with_number(1, x.to_le_bytes())).contains("witness"));
    }
    assert!(refusal(&with_number(count + 1, [0xFF; 8])).contains("cut short"));
}

/// The square ±1e12 cut by |x + 2y| ≤ 1. It ends in the part with its rows, and the checksum.
const STRIP: &[u8] = include_bytes!("../data/v4-strip.mrep");

#[test]
fn version_4_files_open_with_their_rows_as_given() {
    let set = Polytope::from_bytes(STRIP).unwrap();
    assert!(STRIP[8] == 4 && set.to_bytes().unwrap() == STRIP);
    let closed = cut(&round_trip(&set), &array![[3., -1.], [-3., 1.]], &array![1., 1.]).unwrap();
    assert_hull_of(&closed, &(columns(&[[3., 2.], [-1., 4.], [-3., -2.], [1., -4.]]) / 7.0));
}

/// Step 20 of [`growing_walks`] with the growth 3, whose constraints are in blocks.
const BLOCKS: &[u8] = include_bytes!("../data/v4-walks.mrep");

#[test]
fn version_4_files_open_with_their_blocks() {
    let set = Polytope::from_bytes(BLOCKS).unwrap();
    assert!(BLOCKS[8] == 4 && set.to_bytes().unwrap() == BLOCKS);
    assert_walks(&set, growing_walks(20, 3.0).1);
}

#[test]
fn forged_blocks_are_refused() {
    let number = |at: usize| u64::from_le_bytes(BLOCKS[at..][..8].try_into().unwrap()) as usize;
    let (end, count) = (BLOCKS.len() - 4, Polytope::from_bytes(BLOCKS).unwrap().constraint_count());
    // The part's header, the section's four integers, and the limits and the noise of each row.
    let rebased = end - number(36) + 12 + 16 + 24 * count;
    let cases = [
        (rebased, count as u64 + 1, "more vectors or rows"),
        (rebased + 8, u64::MAX, "more vectors or rows"),
        (rebased + 16, 1 << 40, "more vectors or rows"),
        (rebased + 24, f64::NAN.to_bits(), "NaN"),
    ];
    for (at, new, cause) in cases {
        let mut bytes = BLOCKS[..end].to_vec();
        bytes[at..at + 8].copy_from_slice(&new.to_le_bytes());
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        assert!(refusal(&bytes).contains(cause), "{} lacks {cause}", refusal(&bytes));
    }
}

#[test]
fn an_estimator_that_was_stored_without_blocks_goes_on() {
    let (old, new) = (Polytope::from_bytes(WALKS).unwrap(), two_walks(20).0);
    let (rows, directions) =
        (array![[1., 1.], [-1., -1.]], columns(&[[1., 0.], [0., -1.], [1., 1.]]));
    let [old, new] = [old, new].map(|set| {
        let strip = cut(&set.scale(100.0).unwrap(), &rows, &array![15.5, -14.5]).unwrap();
        strip.support(directions.view()).unwrap()
    });
    assert_close(&old, &new.to_vec(), 1e-10);
    assert!((old[2] - 15.5).abs() < 1e-10);
}

#[test]
fn forged_parts_are_refused() {
    // Two measures, three numbers for each coordinate, and one row with its limits.
    let (end, rows) = (STRIP.len() - 4, STRIP.len() - 4 - 8 * 12);
    let changed = |at: usize, new: &[u8]| {
        let mut bytes = STRIP[..end].to_vec();
        bytes[at..at + new.len()].copy_from_slice(new);
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        refusal(&bytes)
    };
    let cases = [
        (changed(rows - 12, &9u32.to_le_bytes()), "the tag 9 is unknown"),
        (changed(rows - 12, &1u32.to_le_bytes()), "repeated"),
        (changed(rows - 8, &u64::MAX.to_le_bytes()), "cut short"),
        (changed(rows - 8, &88u64.to_le_bytes()), "cut short"),
        (changed(rows, &f64::NAN.to_le_bytes()), "NaN"),
        (changed(rows + 8 * 8, &9f64.to_le_bytes()), "out of order"),
        (changed(end - 8, &f64::INFINITY.to_le_bytes()), "infinite"),
    ];
    for (refusal, cause) in cases {
        assert!(refusal.contains(cause), "{refusal} lacks {cause}");
    }
}
