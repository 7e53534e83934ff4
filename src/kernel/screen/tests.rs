//! Tests that every kernel of the screen that this processor has agrees with plain loops.

use super::*;
use crate::kernel::random::Random;
use crate::kernel::simd::available;

fn screens(dim: usize) -> Vec<Screen> {
    let all = available().into_iter().filter_map(|arch| Screen::new(arch, dim));
    #[cfg(target_arch = "x86_64")]
    let all = all
        .chain(pulp::x86::V4::try_new().map(|simd| Screen { dim, kernel: Kernel::Avx512(simd) }));
    all.collect()
}

/// Checks four copies of a group, and returns how many choices the integers left undecided.
fn check(screen: Screen, vectors: &[f64], directions: &[f64]) -> usize {
    let (dim, mut panel) = (screen.dim, Directions::default());
    let mut words = vec![[0; 2]; screen.word_count(vectors)];
    assert!(screen.encode(vectors, &mut words, &mut Vec::new()));
    screen.prepare(directions, &mut panel).unwrap();
    let found = screen.supports(&[Group { vectors, words: &words, upcoming: &[] }; 4], &mut panel);
    for (lane, direction) in directions.chunks(dim).enumerate() {
        let product = |x: &[f64]| x.iter().zip(direction).map(|(x, c)| x * c).sum::<f64>();
        let expected = vectors.chunks(dim).map(product).fold(f64::MIN, f64::max);
        assert!(found.iter().all(|values| (values[lane] - expected).abs() < 1e-12));
    }
    panel.undecided
}

#[test]
fn groups_of_every_size_give_their_largest_product() {
    let random = &mut Random::new(0);
    for count in 2..=LARGEST_GROUP {
        let dim = 48 + count;
        let (vectors, directions) =
            (random.gaussian(dim * count), random.gaussian(dim * (LANES - count % 3)));
        for screen in screens(dim) {
            assert!(check(screen, &vectors, &directions) < LANES);
        }
    }
}

#[test]
fn leads_that_sixteen_bits_hide_are_settled_in_doubles() {
    let (dim, random) = (51, &mut Random::new(1));
    for size in [1e-9, 1e-5, 1e-4] {
        let mut vectors = random.gaussian(2 * dim).repeat(5);
        crate::kernel::vector::add_scaled(&mut vectors, size, &random.gaussian(10 * dim));
        for screen in screens(dim) {
            assert!(check(screen, &vectors, &random.gaussian(dim * LANES)) > 3 * LANES);
        }
    }
}
