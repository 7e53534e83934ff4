//! Loops that are enclosed at every step, against their exact sets.

use crate::overapproximation::{assert_reaches, both_ways, support_of_zonotope};
use crate::tools::*;
use microlp::{ComparisonOp, OptimizationDirection, Problem};

#[test]
fn a_linear_loop_stays_tight_and_a_flat_one_stays_flat() {
    for_seeds(8, |rng| {
        let (rank, extra) = (5, 3 * rng.between(0, 1));
        let (dim, own) = (rank + extra, 0.99 * rng.rotation(rank, rank));
        // The map keeps a slanted subspace, and turns the rest of the space too.
        let (turn, mut blocks) = (rng.rotation(dim, dim), Matrix::zeros((dim, dim)));
        blocks.slice_mut(s![..rank, ..rank]).assign(&own);
        blocks.slice_mut(s![rank.., rank..]).assign(&(0.99 * rng.rotation(extra, extra)));
        let (map, span) = (turn.dot(&blocks).dot(&turn.t()), turn.slice(s![.., ..rank]).to_owned());
        let (mut set, push, mut exact) = (zonotope(&span), 0.1 * &span, span.clone());
        for _ in 0..300 {
            let next = set.linear_map(map.view()).unwrap().minkowski_sum(&zonotope(&push)).unwrap();
            set = next.overapproximate(5 * rank, &defaults()).unwrap();
            exact = beside(&map.dot(&exact), &push);
        }
        let directions = both_ways(rng, dim, 100);
        assert!(
            assert_reaches(&set, &directions, &support_of_zonotope(&exact, &directions), 0.0) < 1.4
        );
        let across = turn.slice(s![.., rank..]);
        assert!(largest(&set.support(across).unwrap()) < 1e-12 * largest(&set.bounds().unwrap().1));
    });
}

#[test]
fn a_loop_of_point_sets_stays_tight() {
    for_seeds(4, |rng| {
        let (map, push) = (0.99 * rng.rotation(6, 6), 0.1 * rng.matrix(6, 3));
        let (start, directions) = (rng.matrix(6, 7), both_ways(rng, 6, 100));
        let (mut set, mut exact, mut pulled) =
            (points(&start), Vector::zeros(200), directions.clone());
        for _ in 0..200 {
            let next = set.linear_map(map.view()).unwrap().minkowski_sum(&points(&push)).unwrap();
            set = next.overapproximate(60, &defaults()).unwrap();
            exact += &support_of_points(&push, &pulled);
            pulled = map.t().dot(&pulled);
        }
        exact += &support_of_points(&start, &pulled);
        assert!(assert_reaches(&set, &directions, &exact, 0.0) < 1.7);
    });
}

#[test]
fn a_switched_loop_holds_every_sequence_of_its_maps() {
    for_seeds(6, |rng| {
        let (middle, spread) = (0.99 * rng.rotation(5, 5), 0.01 * rng.matrix(5, 5));
        let (maps, push) = ([&middle + &spread, &middle - &spread], 0.1 * Matrix::eye(5));
        let (mut set, mut paths) = (cube(5), vec![Matrix::eye(5)]);
        for _ in 0..10 {
            let [first, second] = maps.each_ref().map(|map| set.linear_map(map.view()).unwrap());
            let next = first.convex_hull(&second).unwrap().minkowski_sum(&zonotope(&push)).unwrap();
            set = next.overapproximate(25, &defaults()).unwrap();
            paths = paths
                .iter()
                .flat_map(|path| maps.iter().map(|map| beside(&map.dot(path), &push)))
                .collect();
        }
        let (directions, mut exact) = (both_ways(rng, 5, 50), Vector::zeros(100));
        for path in &paths {
            exact.zip_mut_with(&support_of_zonotope(path, &directions), |most, &x| {
                *most = most.max(x)
            });
        }
        assert!(assert_reaches(&set, &directions, &exact, 0.0) < 1.6);
    });
}

#[test]
fn an_estimator_holds_every_state_that_its_readings_allow() {
    for_seeds(6, |rng| {
        let (dim, steps, noise) = (6, 25, 0.1);
        let (map, sensors) = (0.99 * rng.rotation(dim, dim), rng.rotation(dim, 2).reversed_axes());
        let (push, both) = (0.1 * Matrix::eye(dim), concatenate![Axis(0), sensors, -&sensors]);
        let (mut set, mut truth, mut generators) =
            (cube(dim), rng.vector(dim) / 3.0, Matrix::eye(dim));
        let mut strips = Vec::new();
        for _ in 0..steps {
            truth = map.dot(&truth) + push.dot(&rng.vector(dim)) / 3.0;
            let reading = sensors.dot(&truth) + noise / 3.0 * rng.vector(2);
            let next = set.linear_map(map.view()).unwrap().minkowski_sum(&zonotope(&push)).unwrap();
            let next =
                cut(&next, &both, &(concatenate![Axis(0), reading, -&reading] + noise)).unwrap();
            set = next.overapproximate(5 * dim, &defaults()).unwrap();
            assert!(set.basis_count() <= 5 * dim && holds(&set, &truth));
            generators = beside(&map.dot(&generators), &push);
            strips.push((sensors.dot(&generators), reading));
        }
        let directions = both_ways(rng, dim, 6);
        let exact = directions.map_axis(Axis(0), |direction| {
            let mut problem = Problem::new(OptimizationDirection::Maximize);
            let factors: Vec<_> = direction
                .dot(&generators)
                .iter()
                .map(|&c| problem.add_var(c, (-1.0, 1.0)))
                .collect();
            for (row, reading) in
                strips.iter().flat_map(|(rows, reading)| rows.rows().into_iter().zip(reading))
            {
                let terms = || factors.iter().copied().zip(row.iter().copied());
                problem.add_constraint(terms(), ComparisonOp::Le, reading + noise);
                problem.add_constraint(terms(), ComparisonOp::Ge, reading - noise);
            }
            problem.solve().unwrap().solution().unwrap().objective()
        });
        assert!(assert_reaches(&set, &directions, &exact, 0.0) < 2.0);
    });
}
