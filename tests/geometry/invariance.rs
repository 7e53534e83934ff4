//! The short proofs that one set lies in another, and the listing that they stand in for.

use crate::expression::Recipe;
use crate::tools::*;

#[track_caller]
fn is_subset(inner: &Polytope, outer: &Polytope) -> bool {
    inner.is_subset(outer, &defaults()).unwrap()
}

fn sum(sets: impl IntoIterator<Item = Polytope>) -> Polytope {
    sets.into_iter().reduce(|a, b| a.minkowski_sum(&b).unwrap()).unwrap()
}

/// Blocks 0.8·R(θ) on the diagonal, with θ = 0.5, 1.1, …, and 0.1·I beside them.
fn system(dim: usize) -> Matrix {
    Matrix::from_shape_fn((dim, dim), |(i, j)| {
        let angle = 0.5 + 0.6 * (i / 2) as f64;
        let rotation = [[angle.cos(), -angle.sin()], [angle.sin(), angle.cos()]][i % 2][j % 2];
        if i / 2 == j / 2 { 0.8 * rotation } else { 0.1 * f64::from(j == i + 2) }
    })
}

/// Whether Z = (W + … + Aˢ⁻¹W) / (1 − α) is invariant, and whether 0.9·Z is. `gauge` gives the α of Aˢ.
fn invariance(w: &Polytope, terms: usize, gauge: impl Fn(&Matrix) -> f64) -> [bool; 2] {
    let a = system(w.dim());
    let powers: Vec<Matrix> =
        std::iter::successors(Some(Matrix::eye(w.dim())), |power| Some(a.dot(power)))
            .take(terms + 1)
            .collect();
    let alpha = gauge(&powers[terms]);
    assert!(alpha < 1.0);
    let z = sum(powers[..terms].iter().map(|power| w.linear_map(power.view()).unwrap()));
    [1.0, 0.9].map(|factor| {
        let z = z.scale(factor / (1.0 - alpha)).unwrap();
        is_subset(&z.linear_map(a.view()).unwrap().minkowski_sum(w).unwrap(), &z)
    })
}

#[test]
fn the_outer_sum_of_a_stable_system_is_invariant_and_a_smaller_one_is_not() {
    for (dim, terms) in [(4, 30), (10, 30), (30, 100), (100, 100)] {
        let largest_row = |power: &Matrix| largest(&power.abs().sum_axis(Axis(1)));
        assert_eq!(invariance(&cube(dim), terms, largest_row), [true, false]);

        // The simplex of the unit vectors and −(1, …, 1) / d has the rows 1ᵀx ≤ 1 and 1ᵀx − 2d·xᵢ ≤ 1.
        let corners = beside(&Matrix::eye(dim), &Matrix::from_elem((dim, 1), -1.0 / dim as f64));
        let rows = concatenate![
            Axis(0),
            Matrix::ones((1, dim)),
            1.0 - 2.0 * dim as f64 * Matrix::eye(dim)
        ];
        let tightest =
            |power: &Matrix| rows.dot(power).dot(&corners).fold(0.0, |most, &x| x.max(most));
        assert_eq!(invariance(&points(&corners), terms + 40, tightest), [true, false]);

        // A cloud that holds the cross-polytope.
        let cloud =
            concatenate![Axis(1), Matrix::eye(dim), -Matrix::eye(dim), Rng::new(0).matrix(dim, 10)];
        let largest_column = |power: &Matrix| largest(&power.dot(&cloud).abs().sum_axis(Axis(0)));
        assert_eq!(invariance(&points(&cloud), terms, largest_column), [true, false]);
    }
}

#[test]
fn a_smaller_alpha_than_the_tight_one_is_noticed() {
    for dim in [4, 30] {
        let largest_row = |power: &Matrix| 0.999 * largest(&power.abs().sum_axis(Axis(1)));
        assert_eq!(invariance(&cube(dim), 30, largest_row), [false, false]);
    }
}

#[test]
fn sets_that_differ_by_rounding_or_by_the_order_of_their_summands_are_equal() {
    let rng = &mut Rng::new(0);
    let mut parts: Vec<Polytope> = (0..30).map(|_| points(&rng.matrix(40, 5))).collect();
    parts.push(zonotope(&rng.matrix(40, 200)));
    parts.push(zonotope(&rng.matrix(40, 9)).convex_hull(&rng.sum(40, 3, 4)).unwrap());
    parts.push(cut(&rng.sum(40, 9, 4), &rng.matrix(2, 40), &Vector::zeros(2)).unwrap());
    let (set, turn) = (sum(parts.clone()), rng.rotation(40, 40));
    let other =
        sum(parts.into_iter().rev()).linear_map(turn.view()).unwrap().linear_map(turn.t()).unwrap();
    assert!(is_subset(&set, &other) && is_subset(&other, &set));
    assert!(!is_subset(&other.translate((1e-6 * rng.vector(40)).view()).unwrap(), &set));
}

#[test]
fn a_zonotope_lies_in_another_by_a_map_of_their_factors() {
    let rng = &mut Rng::new(0);
    let (generators, mut map) = (rng.matrix(30, 60), rng.matrix(60, 40));
    map.rows_mut().into_iter().for_each(|mut row| row /= row.abs().sum());
    assert!(is_subset(&zonotope(&(0.7 * generators.dot(&map))), &zonotope(&generators)));
}

/// Pairs at the limit of being subsets, for each of the proofs. The first touches the second's boundary.
fn touching_pair(rng: &mut Rng) -> (Polytope, Polytope) {
    let recipe = Recipe {
        most_corners: 30,
        operations: rng.between(0, 2),
        on_grid: false,
        dim: rng.between(2, 4),
    };
    let dim = recipe.dim;
    let solid = zonotope(&rng.matrix(dim, dim + 1));
    let (inner, outer) = match rng.between(0, 2) {
        0 => {
            let (shared, own) = (recipe.build(rng).set, points(&rng.matrix(dim, 3)));
            let grown = own.convex_hull(&solid).unwrap().to_chain(&defaults()).unwrap();
            (
                sum([shared.scale(0.3).unwrap(), own, shared.scale(0.7).unwrap()]),
                sum([grown, shared]),
            )
        }
        1 => (
            solid.scale(0.1).unwrap(),
            cut(&cube(dim).scale(9.0).unwrap(), &rng.matrix(6, dim), &Vector::from_elem(6, 9.0))
                .unwrap(),
        ),
        _ => (
            zonotope(&(0.05 * rng.matrix(dim, 5))),
            zonotope(&beside(&(3.0 * rng.rotation(dim, dim)), &rng.matrix(dim, 2))),
        ),
    };
    // The inner set moves along a direction until it meets a facet.
    let (h, direction) = (outer.halfspaces(&defaults()).unwrap(), rng.vector(dim));
    let room = (&h.b - inner.support(h.a.t()).unwrap()) / h.a.dot(&direction);
    let length = room
        .iter()
        .zip(h.a.dot(&direction))
        .filter(|(_, rate)| *rate > 0.0)
        .fold(f64::INFINITY, |least, (x, _)| x.min(least));
    (inner.translate((length * direction).view()).unwrap(), outer)
}

#[test]
fn each_proof_agrees_with_the_vertices_on_pairs_that_just_miss() {
    for_seeds(150, |rng| {
        let (inner, outer) = touching_pair(rng);
        let h = outer.halfspaces(&defaults()).unwrap();
        let room = &h.b - inner.support(h.a.t()).unwrap();
        let touched = (0..room.len()).min_by(|&a, &b| room[a].total_cmp(&room[b])).unwrap();
        let outward = h.a.row(touched).signum();
        let listed = outer.to_chain(&defaults()).unwrap();
        for (step, expected) in [
            (0.0 * &outward, true),
            (1e-6 * &outward, false),
            (10.0 * slack(&outer) * &outward, false),
        ] {
            let moved = inner.translate(step.view()).unwrap();
            let by_vertices =
                listed.contains(moved.vertices(&defaults()).unwrap().view(), &defaults()).unwrap();
            assert_eq!([is_subset(&moved, &outer), !by_vertices.contains(&false)], [expected; 2]);
        }
    });
}
