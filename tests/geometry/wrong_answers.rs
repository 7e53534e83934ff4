//! Thin, sharp and far sets on which a threshold gives a wrong answer unless its result is checked.

use crate::boundary::{counts, facet_count};
use crate::imports::rebuilt_from_halfspaces;
use crate::rational::{Exact, as_rows, holds_exactly, imported, solved};
use crate::tools::*;

/// t·|x − c| + |y − c| ≤ t, where y may stand for y − x + c.
pub fn sliver(t: f64, c: f64, sheared: bool) -> (Matrix, Vector) {
    let signs = array![[1., 1.], [1., -1.], [-1., 1.], [-1., -1.]];
    let a = signs.dot(&array![[t, 0.], [-f64::from(sheared), 1.]]);
    let b = t + a.dot(&array![c, c]);
    (a, b)
}

/// |y − x| ≤ 1 and |(n + 1)·x − n·y| ≤ n, which reaches x = 2n.
pub fn sharp_rhombus(n: f64) -> (Matrix, Vector) {
    (array![[-1., 1.], [1., -1.], [n + 1., -n], [-n - 1., n]], array![1., 1., n, n])
}

fn import((a, b): (Matrix, Vector)) -> Polytope {
    Polytope::from_halfspaces(a.view(), b.view(), &defaults()).unwrap()
}

#[test]
#[ignore = "needs lrs"]
fn a_far_sliver_keeps_its_length() {
    let (a, b) = sliver(1e-8, 1e6, false);
    let set = imported(&a, &b).unwrap();
    let (lower, upper) = set.bounds().unwrap();
    assert_close([&(lower[0] - 1e6), &(upper[0] - 1e6)], &[-1., 1.], 0.02);
    assert!(holds(&set, &array![1e6 + 0.9, 1e6]));
}

#[test]
#[ignore = "needs lrs"]
fn a_contracted_and_moved_set_has_the_widths_of_its_rows() {
    for_seeds(20, |rng| {
        let turn = rng.rotation(2, 2);
        let a = turn.dot(&array![[0.95, 0.3], [0., 0.6]]).dot(&turn.t());
        let set =
            (0..46).fold(points(&rng.matrix(2, 10)), |set, _| set.linear_map(a.view()).unwrap());
        let set = set.translate((300.0 * rng.vector(2)).view()).unwrap();
        let (a, b) = as_rows(&set.halfspaces(&defaults()).unwrap());
        let [found, given] = [imported(&a, &b).unwrap(), set].map(|set| set.bounds().unwrap());
        assert_close(&(found.1 - found.0), &(given.1 - given.0), 0.1);
    });
}

#[test]
#[ignore = "needs lrs"]
fn a_slanted_sliver_is_not_empty() {
    let (a, b) = sliver(1e-12, 1.0, true);
    let set = imported(&a, &b).unwrap();
    assert_eq!(set.basis_count() + 1, 4);
    assert_eq!(set.vertices(&defaults().with_tolerance(0.0).unwrap()).unwrap().ncols(), 4);
    assert!(holds(&set, &array![1., 1.]));
}

#[test]
fn a_low_triangle_is_bounded() {
    let set = import((array![[-1., 0.], [0., -1.], [1e-12, 1.]], array![0., 0., 1e-12]));
    let corners = columns(&[[0., 0.], [1., 0.], [0., 1e-12]]);
    assert_same_points(&set.vertices(&defaults()).unwrap(), &corners, 0.0);
}

#[test]
fn a_sharp_corner_is_where_its_rows_meet() {
    for n in [1e3, 1e7, 1e15] {
        assert_eq!(import(sharp_rhombus(n)).bounds().unwrap().1[0], 2.0 * n);
    }
}

#[test]
fn a_sharp_zonotope_equals_itself_rebuilt_from_its_facets() {
    let set = zonotope(&columns(&[[10., 10.], [1., 1.000001]]));
    let rebuilt = rebuilt_from_halfspaces(&set);
    assert_eq!(
        (set.is_subset(&rebuilt, &defaults()), rebuilt.is_subset(&set, &defaults())),
        (Ok(true), Ok(true))
    );
}

#[test]
fn an_outlier_behind_harmless_points_is_no_subset() {
    let shear = array![[1., 0., 0.], [0., 1., 0.], [1., -1., 1.]];
    let outer = columns(&[[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1e-7]]);
    let copies = Matrix::zeros((3, 100)) + column(&outer.mean_axis(Axis(1)).unwrap());
    let harmless = columns(&[[1., 0., 0.], [0., 1., 0.], [0., 0., -5e-10], [0., 0., 1e-7 + 5e-10]]);
    for (outlier, expected) in [(0.501, false), (0.499, true)] {
        let inner = concatenate![Axis(1), harmless, columns(&[[outlier, outlier, 0.]]), copies];
        let answer = points(&shear.dot(&inner)).is_subset(&points(&shear.dot(&outer)), &defaults());
        assert_eq!(answer, Ok(expected));
    }
}

#[test]
#[ignore = "needs lrs"]
fn the_rows_of_a_plate_bound_it() {
    let far = Vector::from_elem(3, 6.4e6);
    for (lower, widths) in [(Vector::zeros(3), array![1e6, 1., 1e-8]), (far, array![1., 1., 3e-8])]
    {
        let set = Polytope::from_box(lower.view(), (&lower + &widths).view()).unwrap();
        for set in [points(&(cube_corners(3, 0.0) * column(&widths) + column(&lower))), set] {
            let h = set.halfspaces(&defaults()).unwrap();
            assert!(matches!((h.b.len(), h.be.len()), (6, 0) | (4, 1)));
            let (a, b) = as_rows(&h);
            assert!(matches!(solved(&a, &b), Exact::Vertices(_)));
        }
    }
}

#[test]
fn no_row_cuts_the_tip_off_a_needle() {
    let corners = array![
        [
            9.378786489833146e-05,
            9.061734090209939e-06,
            0.00017433117318432778,
            -0.00023483145923819393
        ],
        [
            -5.560663339565508e-06,
            -5.373015028453665e-07,
            -1.0335632396163419e-05,
            1.3922653124609496e-05
        ],
        [123374.6015625, 11921.849609375, 229320.125, -308907.65625]
    ];
    let (h, lists) = (points(&corners).halfspaces(&defaults()).unwrap(), [corners]);
    assert!(h.b.len() >= 2);
    assert!(h.a.rows().into_iter().zip(&h.b).all(|(a, &b)| holds_exactly(a, b, &lists)));
}

#[test]
fn a_large_axis_does_not_flatten_a_small_one() {
    for start in [0.0, 1000.0] {
        let curve = Matrix::from_shape_fn((3, 6), |(i, j)| (start + j as f64).powi(i as i32 + 1));
        assert_close([&points(&curve).volume(&defaults()).unwrap()], [&70.0], 1e-9);
        assert_eq!(counts(&points(&curve)), [6, 8, 0]);
    }
}

#[test]
fn scaling_axes_by_powers_of_two_changes_no_count_and_no_verdict() {
    for_seeds(200, |rng| {
        let dim = rng.between(2, 5);
        let rank = rng.between(1, dim);
        let corners = rng.matrix(dim, rank).dot(&rng.grid(rank, 9, 2))
            + rng.matrix(dim, 9) * [0.0, 1e-8, 1e-5][rng.between(0, 2)]
            + rng.matrix(dim, 1) * [1.0, 1e6][rng.between(0, 1)];
        let probes = &corners + rng.matrix(dim, 9) * column(&least_slack(&points(&corners)));
        let scales =
            Matrix::from_shape_simple_fn((dim, 1), || 2f64.powi(rng.between(0, 34) as i32));
        let answers = |scales: &Matrix| {
            let set = points(&(&corners * scales));
            let h = set.halfspaces(&defaults()).unwrap();
            let counts =
                [set.vertices(&defaults()).unwrap().ncols(), facet_count(&set), h.be.len()];
            (counts, set.contains((&probes * scales).view(), &defaults()))
        };
        assert_eq!(answers(&scales), answers(&Matrix::ones((dim, 1))));
    });
}

#[test]
fn a_flat_set_that_is_rotated_and_rotated_back_stays_flat_in_every_copy() {
    for_seeds(50, |rng| {
        let mut corners = 1e3 * rng.matrix(3, 8);
        corners.row_mut(2).fill([0.0, 1e-6, 1.0][rng.between(0, 2)]);
        let (turn, flat) = (rng.rotation(3, 3), points(&corners));
        let set = flat.linear_map(turn.view()).unwrap().linear_map(turn.t()).unwrap();
        let copies = [
            Polytope::from_bytes(&set.to_bytes().unwrap()),
            set.to_chain(&defaults()),
            set.compact(&defaults()),
            set.minkowski_sum(&set).and_then(|sum| sum.convex_hull(&set.scale(2.0)?)),
            set.project(&[2, 1, 0]),
        ];
        for copy in copies.into_iter().map(Result::unwrap).chain([set]) {
            assert_eq!(counts(&copy), counts(&flat));
        }
    });
}

#[test]
fn a_long_rotation_of_large_axes_leaves_the_small_ones_alone() {
    let (cos, sin) = (0.7f64.cos(), 0.7f64.sin());
    let a =
        array![[cos, -sin, 0., 0.], [sin, cos, 0., 0.], [0., 0., cos, -sin], [0., 0., sin, cos]];
    let start = Polytope::from_box(
        array![1e9, 0., 1e-3, 0.].view(),
        array![2e9, 1e9, 1e-3 + 1e-6, 1e-6].view(),
    );
    let set = (0..1000).fold(start.unwrap(), |set, _| set.linear_map(a.view()).unwrap());
    assert_close([&set.volume(&defaults()).unwrap()], [&1e6], 1e-9);
}

#[test]
fn the_rows_of_any_expression_hold_in_exact_arithmetic() {
    for_seeds(60, |rng| {
        let dim = rng.between(2, 3);
        let lists: Vec<Matrix> =
            (0..12).map(|k| rng.matrix(dim, 1 + k % 5) * 0.3f64.powi(k as i32)).collect();
        let sum = |lists: &[Matrix]| {
            lists.iter().map(points).reduce(|a, b| a.minkowski_sum(&b).unwrap()).unwrap()
        };
        let generators = rng.matrix(dim, 4);
        let segments =
            generators.columns().into_iter().map(|g| mrep::ndarray::stack![Axis(1), g, -&g]);
        let segments: Vec<Matrix> = segments.collect();
        let h = sum(&lists)
            .convex_hull(&zonotope(&generators))
            .unwrap()
            .halfspaces(&defaults())
            .unwrap();
        for (a, &b) in h.a.rows().into_iter().zip(&h.b) {
            let holds = |b: f64| holds_exactly(a, b, &lists) && holds_exactly(a, b, &segments);
            assert!(holds(b) && !holds(b.next_down()));
        }
    });
}
