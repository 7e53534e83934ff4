//! Order reduction, erosion, lifted constraints and sampling.

use crate::expression::{Recipe, awkward};
use crate::tools::*;
use microlp::{ComparisonOp, OptimizationDirection, Problem};

#[test]
fn a_reduced_set_encloses_the_original() {
    for_seeds(300, |rng| {
        let recipe = Recipe::small(rng, 1, 6);
        let set = recipe.build(rng).set.minkowski_sum(&recipe.build(rng).set).unwrap();
        let budget = recipe.dim + rng.between(0, 12);
        let reduced = set.reduce(budget).unwrap();
        assert!(reduced.basis_count() <= budget);
        let directions = rng.matrix(recipe.dim, 100);
        let growth =
            reduced.support(directions.view()).unwrap() - set.support(directions.view()).unwrap();
        assert!(growth.iter().all(|&x| x >= -1e-11));
        assert_close(
            &(reduced.bounds().unwrap().1 + 100.0),
            &(set.bounds().unwrap().1 + 100.0),
            1e-13,
        );
    });
    assert!(matches!(cube(3).reduce(2), Err(Error::Value(_))));
}

#[test]
fn a_reduced_zonotope_is_no_looser_than_by_girards_method() {
    for_seeds(200, |rng| {
        let (dim, count) = (rng.between(2, 10), rng.between(11, 60));
        let generators = rng.matrix(dim, count) * rng.vector(count);
        let budget = rng.between(dim, count - 1);
        let harm = |j: &usize| generators.column(*j).abs().sum() - largest(generators.column(*j));
        let mut order: Vec<usize> = (0..count).collect();
        order.sort_by(|a, b| harm(b).total_cmp(&harm(a)));
        let (kept, boxed) = order.split_at(budget - dim);
        let radii = generators.select(Axis(1), boxed).abs().sum_axis(Axis(1));
        let girard = beside(&generators.select(Axis(1), kept), &Matrix::from_diag(&radii));
        let directions = rng.matrix(dim, 100);
        let ours =
            zonotope(&generators).reduce(budget).unwrap().support(directions.view()).unwrap();
        let theirs = girard.t().dot(&directions).abs().sum_axis(Axis(0));
        assert!(ours.iter().zip(&theirs).all(|(ours, theirs)| *ours <= theirs * (1.0 + 1e-13)));
    });
}

#[test]
fn reduction_keeps_the_large_summand_exact() {
    let large = columns(&[[0., 0.], [10., 0.], [0., 10.]]);
    let set =
        points(&large).minkowski_sum(&Rng::new(0).sum(2, 20, 3).scale(1e-3).unwrap()).unwrap();
    assert!(set.reduce(4).unwrap().support(array![[1.], [1.]].view()).unwrap()[0] < 10.1);
}

#[test]
fn erosion_moves_each_bound_by_the_farthest_corner() {
    for_seeds(30, |rng| {
        let made = Recipe::small(rng, 1, 6).build(rng);
        let (a, b) = (rng.matrix(7, made.set.dim()), rng.vector(7));
        let expected = &b - support_of_points(&made.corners, &a.t().to_owned());
        assert_close(&made.set.erode_halfspaces(a.view(), b.view()).unwrap(), &expected, 1e-12);
    });
}

fn lifted_optimum(set: &Polytope, direction: &Vector) -> f64 {
    let lifted = set.to_lifted().unwrap();
    let mut problem = Problem::new(OptimizationDirection::Maximize);
    let variables: Vec<_> =
        direction.dot(&lifted.generators).iter().map(|&c| problem.add_var(c, (0.0, 1.0))).collect();
    for (row, &rhs) in lifted.rhs.iter().enumerate() {
        let entries = lifted.constraints.iter().filter(|entry| entry.0 == row);
        problem.add_constraint(
            entries.map(|entry| (variables[entry.1], entry.2)),
            ComparisonOp::Eq,
            rhs,
        );
    }
    problem.solve().unwrap().solution().unwrap().objective() + direction.dot(&lifted.offset)
}

#[test]
fn an_lp_over_the_lifted_constraints_gives_the_support() {
    for_seeds(300, |rng| {
        let made = Recipe::small(rng, 1, 6).build(rng);
        let direction = rng.vector(made.set.dim());
        let expected = support_of_points(&made.corners, &column(&direction))[0];
        assert_close(
            [&(lifted_optimum(&made.set, &direction) + 100.0)],
            [&(expected + 100.0)],
            1e-9,
        );
    });
}

#[test]
fn lifted_constraints_stay_small_and_well_scaled_under_sharing() {
    let step = points(&columns(&[[1., 0.], [0., 1.], [-1., -1.]]));
    let set = (0..200)
        .fold(step.clone(), |set, _| set.convex_hull(&set.minkowski_sum(&step).unwrap()).unwrap());
    let lifted = set.to_lifted().unwrap();
    assert!(lifted.constraints.len() < 10 * 200 && largest(&lifted.generators) <= 2.0 * 201.0);
    assert_close([&lifted_optimum(&set, &array![1., 0.])], [&201.0], 1e-9);
}

#[test]
fn samples_are_inside_and_follow_the_seed() {
    for_seeds(40, |rng| {
        let dim = rng.between(1, 10);
        let set = awkward(rng, dim).set;
        let sample = set.sample(20, 5).unwrap();
        assert!(set.contains(sample.view(), &defaults()).unwrap().iter().all(|&inside| inside));
        assert_eq!(set.sample(8, 5).unwrap(), sample.slice(s![.., ..8]));
        assert_ne!(set.sample(20, 6).unwrap(), sample);
    });
}

#[test]
fn samples_spread_over_a_long_sum() {
    let set = Rng::new(0).sum(2, 500, 5);
    let (sample, area) = (set.sample(2000, 1).unwrap(), set.volume(&defaults()).unwrap());
    assert!(points(&sample).volume(&defaults()).unwrap() > 0.85 * area);
    let middle = column(&sample.mean_axis(Axis(1)).unwrap());
    let stretched = 2.0 * (&sample - &middle) + &middle;
    let in_inner_half =
        set.contains(stretched.view(), &defaults()).unwrap().iter().filter(|&&x| x).count();
    assert!((300..1400).contains(&in_inner_half), "{in_inner_half}");
}
