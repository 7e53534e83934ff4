//! Compaction and Algorithm 1.

use crate::expression::{Recipe, awkward};
use crate::tools::*;

#[track_caller]
fn compact_count(set: &Polytope) -> usize {
    let compact = set.compact(&defaults()).unwrap();
    assert_same_set(&compact, set);
    assert!(compact.basis_count() <= set.basis_count());
    compact.basis_count()
}

#[test]
fn the_set_never_changes() {
    for_seeds(500, |rng| {
        let made = Recipe::small(rng, 1, 6).build(rng);
        assert_hull_of(&made.set.compact(&defaults()).unwrap(), &made.corners);
        let dim = rng.between(1, 12);
        compact_count(&awkward(rng, dim).set);
    });
}

#[test]
fn zero_and_parallel_generators_go_across_summands() {
    let generators = Rng::new(0).matrix(30, 7);
    let set =
        zonotope(&concatenate![Axis(1), generators, Matrix::zeros((30, 2)), -0.3 * &generators]);
    let segment = points(&(generators.slice(s![.., ..1]).to_owned() * array![1., 5., 2.] + 1.0));
    assert_eq!(compact_count(&set.minkowski_sum(&segment).unwrap()), 7);
    assert_eq!(compact_count(&zonotope(&array![[1., 1.], [0., 1e-7]])), 2);
}

#[test]
fn inner_points_of_a_hull_go() {
    let corners = columns(&[[0., 0.], [3., 0.], [2., 0.1], [0.5, 0.5]]);
    assert_eq!(compact_count(&cube(2).convex_hull(&points(&corners)).unwrap()), 3);
    assert_eq!(compact_count(&cube(2).convex_hull(&points(&(0.1 * corners))).unwrap()), 2);
}

#[test]
fn the_vertices_of_a_sum_are_not_listed() {
    assert_eq!(compact_count(&Rng::new(0).sum(40, 100, 6)), 500);
}

#[test]
fn a_shuffled_skewed_cube_with_further_vertices_is_found() {
    for_seeds(32, |rng| {
        let (dim, further) = (rng.between(2, 8), rng.between(0, 4));
        // Low pyramids on the facets leave every corner a vertex. Some are opposite each other.
        let jitter = [0.0, 0.1][rng.between(0, 1)];
        let mut apexes = rng.matrix(dim, further) * jitter;
        (0..further).for_each(|j| apexes[[j / 2, j]] = [1.2, -1.2][j % 2]);
        let corners = rng.shuffled(&beside(&cube_corners(dim, -1.0), &apexes));
        let skewed = rng.matrix(dim + 1, dim).dot(&corners) + rng.matrix(dim + 1, 1);
        assert!(compact_count(&points(&skewed)) <= dim + further);
    });
}

#[test]
fn the_vertices_of_a_zonotope_give_its_generators() {
    for (dim, count) in [(2, 40), (3, 12), (4, 8), (3, 50)] {
        let chain = zonotope(&Rng::new(0).matrix(dim, count)).to_chain(&defaults()).unwrap();
        assert_eq!(compact_count(&chain), count);
    }
}

/// The generators that a zonotope on exactly these points has. Ten points or fewer in convex
/// position are one only as a symmetric polygon or a parallelepiped.
fn generators_by_brute_force(subset: &[[i64; 3]]) -> Option<usize> {
    let count = subset.len() as i64;
    let total = [0, 1, 2].map(|i| subset.iter().map(|p| p[i]).sum::<i64>());
    let mirrored =
        |p: &[i64; 3]| subset.iter().any(|q| (0..3).all(|i| (p[i] + q[i]) * count == 2 * total[i]));
    if count < 4 || !subset.iter().all(mirrored) {
        return None;
    }
    let edges: Vec<[i64; 3]> =
        subset.iter().map(|p| [0, 1, 2].map(|i| p[i] - subset[0][i])).collect();
    let all = &edges;
    let triples = || {
        all.iter().flat_map(|u| all.iter().flat_map(move |v| all.iter().map(move |w| (u, v, w))))
    };
    let solid = |(u, v, w): &(&[i64; 3], &[i64; 3], &[i64; 3])| {
        (0..3)
            .map(|i| u[i] * (v[(i + 1) % 3] * w[(i + 2) % 3] - v[(i + 2) % 3] * w[(i + 1) % 3]))
            .sum::<i64>()
            != 0
    };
    if !triples().any(|triple| solid(&triple)) {
        return Some(subset.len() / 2);
    }
    let spans = |(u, v, w): (&[i64; 3], &[i64; 3], &[i64; 3])| {
        (0..8).all(|m| {
            edges.contains(
                &[0, 1, 2].map(|i| (m & 1) * u[i] + (m >> 1 & 1) * v[i] + (m >> 2) * w[i]),
            )
        })
    };
    (count == 8 && triples().filter(solid).any(spans)).then_some(3)
}

#[test]
fn up_to_ten_vertices_match_a_search_of_all_subsets() {
    let savings = std::cell::RefCell::new(std::collections::BTreeSet::new());
    for_seeds(600, |rng| {
        let dim = rng.between(2, 3);
        let (count, further) = (rng.between(0, 7 - dim), rng.between(1, 8));
        let seed = rng.grid(dim, count, 2).dot(&cube_corners(count, 0.0));
        let extra = rng.grid(dim, further, 2)
            + seed.mean_axis(Axis(1)).map(|m| column(&m.round())).unwrap();
        let vertices = points(&beside(&seed, &extra)).vertices(&defaults()).unwrap();
        let vertices = rng.shuffled(&vertices).slice_move(s![.., ..vertices.ncols().min(10)]);
        let list: Vec<_> = vertices
            .columns()
            .into_iter()
            .map(|v| [0, 1, 2].map(|i| *v.get(i).unwrap_or(&0.0) as i64))
            .collect();
        let cost = |mask: usize| {
            let subset: Vec<_> =
                (0..list.len()).filter(|j| mask >> j & 1 == 1).map(|j| list[j]).collect();
            Some(generators_by_brute_force(&subset)? + list.len() - subset.len())
        };
        let best = (0..1 << list.len()).filter_map(cost).min().unwrap_or(list.len() - 1);
        savings.borrow_mut().insert(list.len() - best);
        assert_eq!(compact_count(&points(&rng.matrix(4, dim).dot(&vertices))), best);
    });
    assert_eq!(savings.into_inner().len(), 5, "the cases should cover every kind of zonotope");
}
