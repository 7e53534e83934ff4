//! `inner_difference`: the result plus the second set lies in the first, and little is given away.

use crate::inner_sets::assert_within;
use crate::overapproximation::{both_ways, support_of_zonotope};
use crate::tools::*;
use crate::trees::{Maker, has_point};

fn inner(first: &Polytope, second: &Polytope) -> Option<Polytope> {
    first.inner_difference(second, &defaults()).unwrap()
}

/// What is found, where a `LIMIT` counts as nothing.
fn inner_if_any(first: &Polytope, second: &Polytope) -> Result<Option<Polytope>, ()> {
    match first.inner_difference(second, &defaults()) {
        Err(Error::Limit(_)) => Err(()),
        found => Ok(found.unwrap()),
    }
}

#[test]
fn its_corners_plus_those_of_the_second_meet_the_linear_program_of_the_first() {
    let found = std::cell::Cell::new(0);
    for_seeds(200, |rng| {
        let (dim, operations) = (rng.between(1, 7), [rng.between(0, 5), rng.between(0, 2)]);
        let maker = Maker::new(rng, dim);
        let [first, second] = operations.map(|count| maker.nested(rng, count));
        let second = second.set.scale([0.003, 0.03, 0.1][rng.between(0, 2)]).unwrap();
        let second = second.translate((rng.vector(dim) * &maker.units).view()).unwrap();
        let Ok(Some(set)) = inner_if_any(&first.set, &second) else { return };
        let directions = rng.matrix(dim, 8) / column(&maker.units);
        let [x, w] = [&set, &second].map(|set| set.support_points(directions.view()).unwrap().1);
        for (j, k) in (0..8).flat_map(|j| [(j, j), (j, (j + 1) % 8)]) {
            assert!(has_point(&first.tree, &((&x.column(j) + &w.column(k)) / &maker.units)));
        }
        found.set(found.get() + 1);
    });
    println!("{} found", found.get());
    assert!(found.get() >= 100);
}

/// A point set, a hull or a cut, by its kind, of about the width 2.
fn solid(rng: &mut Rng, dim: usize, kind: usize) -> Polytope {
    let count = dim + rng.between(1, 12);
    let (cloud, sum) =
        (points(&rng.matrix(dim, count)), zonotope(&(rng.matrix(dim, dim + 2) / 2.0)));
    let through_middle = |set: &Polytope, rng: &mut Rng| {
        let (rows, middle) = (rng.matrix(3, dim), set.center(&defaults()).unwrap());
        cut(set, &rows, &(rows.dot(&middle) + 0.7)).unwrap()
    };
    let moved = zonotope(&(rng.matrix(dim, dim) / 2.0)).translate(rng.vector(dim).view()).unwrap();
    match (kind, rng.between(0, 2)) {
        (0, 0) => cloud.minkowski_sum(&points(&rng.matrix(dim, 3))).unwrap(),
        (0, _) => cloud,
        (1, 0) => cloud.convex_hull(&moved).unwrap(),
        (1, _) => sum.convex_hull(&moved).unwrap(),
        (_, 0) => through_middle(&cloud, rng),
        (_, 1) => through_middle(&sum, rng),
        _ => sum.intersection(&zonotope(&rng.matrix(dim, dim + 1)), &defaults()).unwrap().unwrap(),
    }
}

#[test]
fn in_few_dimensions_it_meets_every_eroded_facet_and_mostly_keeps_half_the_width() {
    for kind in 0..3 {
        let shares = std::cell::RefCell::new(Vec::new());
        for_seeds(80, |rng| {
            let dim = rng.between(2, 4);
            let first = solid(rng, dim, kind);
            let shapes =
                [cube(dim), zonotope(&rng.matrix(dim, 2)), points(&rng.matrix(dim, dim + 1))];
            let second = shapes[rng.between(0, 2)].scale(0.4 * rng.uniform()).unwrap();
            let exact = first.minkowski_difference(&second, &defaults()).unwrap();
            let found = inner_if_any(&first, &second);
            let Some(exact) = exact else { return assert!(!matches!(found, Ok(Some(_)))) };
            let Ok(found) = found.map(Option::unwrap) else { return shares.borrow_mut().push(0.0) };
            let facets = first.halfspaces(&defaults()).unwrap();
            let [own, added] = [&found, &second].map(|set| set.support(facets.a.t()).unwrap());
            assert!((own + added - facets.b).iter().all(|&excess| excess <= 1e-10));
            let directions = both_ways(rng, dim, 50);
            let [own, whole] =
                [found, exact].map(|set| set.support(directions.view()).unwrap().sum());
            shares.borrow_mut().push(own / whole);
        });
        let mut shares = shares.into_inner();
        shares.sort_by(f64::total_cmp);
        let count = shares.len();
        println!(
            "kind {kind}, {count} cases: {:.2?}",
            [0, count / 10, count / 2].map(|at| shares[at])
        );
        assert!(shares[count / 10] >= 0.5);
    }
}

#[test]
fn it_is_exact_for_rows_and_for_a_summand() {
    for_seeds(40, |rng| {
        let dim = rng.between(2, 10);
        let (turn, small) = (rng.rotation(dim, dim), points(&(0.02 * rng.matrix(dim, 4))));
        let rows = concatenate![Axis(0), Matrix::eye(dim), -Matrix::eye(dim), rng.matrix(3, dim)];
        let rows = if rng.between(0, 1) == 0 { rows } else { rows.slice_move(s![..2 * dim, ..]) };
        let first = constrained(&rows, &Vector::ones(rows.nrows())).unwrap().unwrap();
        let found = inner(&first.linear_map(turn.view()).unwrap(), &small).unwrap();
        let normals = rows.dot(&turn.t());
        let limits = 1.0 - small.support(normals.t()).unwrap();
        assert_same_set(&found, &constrained(&normals, &limits).unwrap().unwrap());

        let (kept, taken) = (rng.sum(dim, 2, 5), cube(dim).minkowski_sum(&small).unwrap());
        assert_same_set(&inner(&kept.minkowski_sum(&taken).unwrap(), &taken).unwrap(), &kept);
    });
}

#[test]
fn a_flat_or_thin_set_takes_one_that_lies_as_it_does() {
    for_seeds(60, |rng| {
        let rank = rng.between(1, 4);
        let (dim, kind) = (rank + rng.between(1, 6), rng.between(0, 2));
        let (first, second) = (solid(rng, rank, kind), cube(rank).scale(1e-3).unwrap());
        let (units, turn) = (rng.units(dim), rng.rotation(dim, rank + 1));
        let mut squeeze = Vector::ones(rank);
        squeeze[0] = [1.0, 1e-5][rng.between(0, 1)];
        let map = units.dot(&turn.slice(s![.., ..rank])) * &squeeze;
        let [whole, taken] = [&first, &second].map(|set| set.linear_map(map.view()).unwrap());
        let back = (&turn.slice(s![.., ..rank]) / &squeeze).reversed_axes() / units.diag();
        let found = inner(&whole, &taken).unwrap().linear_map(back.view()).unwrap();
        let (exact, directions) = (
            first.minkowski_difference(&second, &defaults()).unwrap().unwrap(),
            both_ways(rng, rank, 30),
        );
        let [own, exact] = [found, exact].map(|set| set.support(directions.view()).unwrap());
        assert!(
            own.iter().zip(&exact).all(|(own, exact)| *own <= exact + 1e-8)
                && own.sum() > 0.5 * exact.sum()
        );
        let across = zonotope(&(1e-4 * units.dot(&turn.slice(s![.., rank..]))));
        assert!(inner(&whole, &across).is_none());
    });
}

#[test]
fn a_second_set_that_is_too_large_is_proved_so_in_any_dimension() {
    for dim in [2, 10, 40] {
        // A cube fits into the unit simplex up to the side 1/d.
        let simplex = points(&beside(&Matrix::zeros((dim, 1)), &Matrix::eye(dim)));
        let cube_of = |side: f64| cube(dim).scale(side / 2.0 / dim as f64).unwrap();
        assert!(inner(&simplex, &cube_of(1.01)).is_none());
        let (lower, upper) = inner(&simplex, &cube_of(0.99)).unwrap().bounds().unwrap();
        assert_close(&(upper - lower), &Vector::from_elem(dim, 0.01), 1e-9);
        assert!(inner(&points(&Matrix::zeros((dim, 1))), &cube_of(1.0)).is_none());
    }
    assert!(matches!(cube(2).inner_difference(&cube(3), &defaults()), Err(Error::Dimension(_))));
}

/// A lightly unstable rotation, inputs that can hold it, and a disturbance.
fn plant(rng: &mut Rng, dim: usize) -> (Matrix, Polytope, Polytope) {
    let input = match rng.between(0, 1) {
        0 => zonotope(&(0.3 * rng.rotation(dim, dim))),
        _ => points(
            &(0.5 * rng.rotation(dim, dim).dot(&beside(&Matrix::eye(dim), &-Matrix::eye(dim)))),
        ),
    };
    (1.05 * rng.rotation(dim, dim), input, zonotope(&(0.03 * rng.matrix(dim, 2))))
}

#[test]
fn a_robust_controllable_set_of_50_steps_is_inside_the_exact_one() {
    for_seeds(6, |rng| {
        let ((a, input, noise), domain) = (plant(rng, 2), cube(2).scale(5.0).unwrap());
        let back = |set: Polytope| {
            let reached = set.minkowski_sum(&input).unwrap();
            reached.preimage(a.view(), Some(&domain), &defaults()).unwrap().unwrap()
        };
        let (mut set, mut exact, directions) = (cube(2), cube(2), both_ways(rng, 2, 50));
        for _ in 0..50 {
            set = back(inner(&set, &noise).unwrap());
            exact = back(exact.minkowski_difference(&noise, &defaults()).unwrap().unwrap());
            assert!(
                assert_within(&set, &directions, &exact.support(directions.view()).unwrap()) > 0.8
            );
        }
    });
}

#[test]
fn in_more_dimensions_each_of_50_steps_leaves_room_for_the_disturbance() {
    for_seeds(4, |rng| {
        let dim = rng.between(4, 6);
        let ((a, input, noise), domain) = (plant(rng, dim), cube(dim).scale(3.0).unwrap());
        let (mut set, corners) = (cube(dim), noise.vertices(&defaults()).unwrap());
        for step in 0..50 {
            let left = inner(&set, &noise).unwrap();
            if step % 7 == 0 {
                let x = left.support_points(rng.matrix(dim, 1).view()).unwrap().1;
                assert!(
                    set.contains((&corners + &x).view(), &defaults())
                        .unwrap()
                        .iter()
                        .all(|&is_in| is_in)
                );
            }
            let reached = left.minkowski_sum(&input).unwrap();
            set = reached.preimage(a.view(), Some(&domain), &defaults()).unwrap().unwrap();
        }
        assert!(
            set.contains(cube_corners(dim, -1.0).view(), &defaults())
                .unwrap()
                .iter()
                .all(|&is_in| is_in)
        );
    });
}

#[test]
fn taking_a_set_off_50_times_stays_within_the_widths_that_are_left() {
    for_seeds(10, |rng| {
        let dim = rng.between(5, 20);
        let (generators, taken) = (rng.matrix(dim, 4 * dim), 0.002 * rng.matrix(dim, dim));
        let (mut set, directions) = (zonotope(&generators), both_ways(rng, dim, 100));
        (0..50).for_each(|_| set = inner(&set, &zonotope(&taken)).unwrap());
        let most = support_of_zonotope(&generators, &directions)
            - 50.0 * support_of_zonotope(&taken, &directions);
        assert!(assert_within(&set, &directions, &most) > 0.8);
    });
}
