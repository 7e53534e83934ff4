//! `underapproximate`: it is inside, within its budget, and keeps most of the width.

use crate::expression::awkward;
use crate::overapproximation::{both_ways, support_of_zonotope};
use crate::tools::*;
use crate::trees::{Maker, has_point};

fn inner(set: &Polytope, budget: usize) -> Polytope {
    let inner = set.underapproximate(budget, &defaults()).unwrap();
    assert!(inner.basis_count() <= budget && inner.constraint_count() == 0);
    inner
}

/// The set is within `exact` in directions from [`both_ways`]. Returns its share of the mean width.
#[track_caller]
pub fn assert_within(set: &Polytope, directions: &Matrix, exact: &Vector) -> f64 {
    let (support, count) = (set.support(directions.view()).unwrap(), exact.len());
    for j in 0..count {
        let (width, excess) = (exact[j] + exact[(j + count / 2) % count], support[j] - exact[j]);
        assert!(excess <= 1e-10 * width, "it is out by {excess:e} at a width of {width:e}");
    }
    support.sum() / exact.sum()
}

#[test]
fn corners_of_inner_sets_meet_the_linear_program_of_nested_sets() {
    for_seeds(200, |rng| {
        let (dim, operations) = (rng.between(1, 6), rng.between(0, 5));
        let maker = Maker::new(rng, dim);
        let made = maker.nested(rng, operations);
        let found = inner(&made.set, rng.between(0, 4 * dim));
        let corners =
            found.support_points((rng.matrix(dim, 6) / column(&maker.units)).view()).unwrap().1;
        assert!(corners.columns().into_iter().all(|x| has_point(&made.tree, &(&x / &maker.units))));
        if dim <= 3 {
            assert!(found.is_subset(&made.set, &defaults()).unwrap());
        }
    });
}

#[test]
fn flat_thin_far_and_badly_scaled_sets_hold_theirs_and_keep_their_dimension() {
    for_seeds(100, |rng| {
        let dim = rng.between(1, 6);
        let set = awkward(rng, dim).set;
        let found = inner(&set, 3 * dim);
        let corners = found.sample(20, 0).unwrap();
        assert!(set.contains(corners.view(), &defaults()).unwrap().iter().all(|&is_in| is_in));
        assert_eq!(found.affine_dim(&defaults()), set.affine_dim(&defaults()));
    });
}

#[test]
fn small_sets_stay_and_no_budget_gives_a_point_well_inside() {
    let triangle = points(&columns(&[[0., 0.], [3., 0.], [0., 3.]]));
    assert_eq!(inner(&triangle, 2).to_bytes(), triangle.to_bytes());
    for set in [
        triangle,
        cut(
            &cube(2).scale(3.0).unwrap(),
            &array![[1., 1.], [-1., 0.], [0., -1.]],
            &array![3., 0., 0.],
        )
        .unwrap(),
    ] {
        let point = inner(&set, 0).bounds().unwrap().0;
        assert!(point[0] > 0.5 && point[1] > 0.5 && point.sum() < 2.5);
        assert_close([&inner(&set, usize::MAX).volume(&defaults()).unwrap()], [&4.5], 1e-7);
    }
    assert_eq!(inner(&cube(4), 0).bounds().unwrap().1, Vector::zeros(4));
}

#[test]
fn parallel_generators_are_merged_without_loss_in_any_units() {
    for_seeds(10, |rng| {
        let (lines, units) = (rng.matrix(4, 6), rng.units(4));
        let picks: Vec<usize> = (0..5000).map(|j| j % 6).collect();
        let generators = lines.select(Axis(1), &picks) * rng.vector(5000);
        let directions = both_ways(rng, 4, 50);
        let found = inner(&zonotope(&units.dot(&generators)), 6);
        let exact = support_of_zonotope(&generators, &directions);
        assert!(
            assert_within(&found, &(directions / column(&units.diag().to_owned())), &exact)
                > 1.0 - 1e-9
        );
    });
}

/// X ← A·X + U with a lightly damped rotation, by the recurrence of the directions. Returns the share
/// of the width that is kept with an inner set after every so many steps.
fn reach(rng: &mut Rng, push: &Polytope, steps: usize, every: usize) -> f64 {
    let dim = push.dim();
    let (map, directions) = (0.97 * rng.rotation(dim, dim), both_ways(rng, dim, 200));
    let (mut set, mut exact, mut pulled) = (cube(dim), Vector::zeros(400), directions.clone());
    for step in 1..=steps {
        set = set.linear_map(map.view()).unwrap().minkowski_sum(push).unwrap();
        if step % every == 0 {
            set = inner(&set, 5 * dim);
        }
        exact += &push.support(pulled.view()).unwrap();
        pulled = map.t().dot(&pulled);
    }
    assert_within(&set, &directions, &(exact + pulled.abs().sum_axis(Axis(0))))
}

#[test]
fn a_reach_set_of_150_steps_in_8_dimensions_keeps_four_fifths_of_its_width() {
    for_seeds(4, |rng| {
        for push in [cube(8), zonotope(&rng.matrix(8, 2))] {
            let kept = reach(rng, &push.scale(0.1).unwrap(), 150, 150);
            println!("{push:?} keeps {kept:.3}");
            assert!(kept >= 0.8);
        }
    });
}

/// Most of its 150 triangles become segments, and a side may have only two thirds of the mean width.
#[test]
fn a_sum_of_triangles_keeps_three_quarters() {
    for_seeds(4, |rng| {
        let push = points(&rng.matrix(8, 3)).scale(0.1).unwrap();
        let kept = reach(rng, &push, 150, 150);
        println!("{push:?} keeps {kept:.3}");
        assert!(kept >= 0.75);
    });
}

#[test]
fn a_loop_of_inner_sets_stays_inside_the_exact_one() {
    for_seeds(9, |rng| {
        let dim = rng.between(2, 5);
        let halved = cut(&cube(dim), &rng.matrix(2, dim), &array![0.2, 0.2]).unwrap();
        let hull = zonotope(&rng.matrix(dim, 2)).convex_hull(&points(&rng.matrix(dim, 3))).unwrap();
        let push = [cube(dim), points(&rng.matrix(dim, dim + 2)), halved, hull][rng.between(0, 3)]
            .scale(0.1)
            .unwrap();
        let kept = reach(rng, &push, 50, 1);
        println!("{push:?} keeps {kept:.3}");
        assert!(kept >= 0.5);
    });
}
