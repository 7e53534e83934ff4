//! Single sets on which a history, a needle or a touching row invites a wrong answer, or none.

use crate::histories::{mapped, stable};
use crate::rational::{as_rows, holds_exactly, whole};
use crate::tools::*;
use dashu_int::IBig;

fn boxed(lower: &[f64], upper: &[f64]) -> Polytope {
    Polytope::from_box(lower.into(), upper.into()).unwrap()
}

/// The set of a listing, with its rows read as exact data.
fn of_rows(set: &Polytope) -> Polytope {
    let (a, b) = as_rows(&set.halfspaces(&defaults()).unwrap());
    Polytope::from_halfspaces(a.view(), b.view(), &defaults()).unwrap()
}

/// Each support value is within a share of the bounding box of that of some points.
#[track_caller]
fn assert_near_hull(set: &Polytope, corners: &Matrix, share: f64) {
    let (lower, upper) = points(corners).bounds().unwrap();
    let weights = Rng::new(7).matrix(set.dim(), 100);
    let directions = &weights / column(&(upper - lower));
    let errors = set.support(directions.view()).unwrap() - support_of_points(corners, &directions);
    let worst = largest(&(errors / weights.abs().sum_axis(Axis(0))));
    assert!(worst <= share, "off by {worst:e} of the widths");
}

fn power(matrix: &Matrix, steps: usize, start: Matrix) -> Matrix {
    (0..steps).fold(start, |points, _| matrix.dot(&points))
}

#[test]
fn the_preimage_of_a_turned_triangle_keeps_to_it() {
    let (turn, corners) =
        (array![[0.6, -0.8], [0.8, 0.6]], columns(&[[0., 0.], [1., 0.], [0., 1.]]));
    let (matrix, domain) = (array![[1., 0., 1.], [0., 1., 1.]], cube(3).scale(10.0).unwrap());
    for steps in [120, 1000] {
        let target = mapped(points(&corners), &turn, steps);
        let set = target.preimage(matrix.view(), Some(&domain), &defaults()).unwrap().unwrap();
        assert_near_hull(
            &set.linear_map(matrix.view()).unwrap(),
            &power(&turn, steps, corners.clone()),
            1e-9,
        );
    }
}

#[test]
fn the_rows_of_a_flattened_cube_end_where_it_does() {
    let a = array![[-0.1, -0.2, 0.], [0.6, 0.6, 0.2], [0.4, 0.9, 0.3]];
    let (set, corners) = (mapped(cube(3), &a, 13), power(&a, 13, cube_corners(3, -1.0)));
    let difference = set.minkowski_difference(&set.scale(0.0).unwrap(), &defaults()).unwrap();
    assert_close([&support(&of_rows(&set), &array![1., 0., 0.])], [&0.017_066_681], 1e-7);
    assert_near_hull(&difference.unwrap(), &corners, 1e-8);
    // A quadrilateral, and a cap at each tip.
    let sizes: Vec<usize> = set.faces(&defaults()).unwrap().facets.iter().map(Vec::len).collect();
    assert_eq!(sizes, [2, 2, 2, 2, 1, 1]);
}

#[test]
fn the_rows_and_differences_of_a_cube_hold_at_every_step_of_a_stable_loop() {
    for_seeds(40, |rng| {
        let dim = rng.between(2, 4);
        let (a, mut set, mut corners) = (stable(rng, dim), cube(dim), cube_corners(dim, -1.0));
        for _ in 0..40 {
            (set, corners) = (mapped(set, &a, 1), a.dot(&corners));
            assert_near_hull(&of_rows(&set), &corners, 1e-8);
            let rest = set.minkowski_difference(&set.scale(0.25).unwrap(), &defaults()).unwrap();
            assert_near_hull(&rest.unwrap(), &(0.75 * &corners), 1e-8);
        }
    });
}

/// In so many dimensions the vertices of the rows can't be listed.
#[test]
fn a_needle_in_twenty_dimensions_is_capped() {
    let rng = &mut Rng::new(0);
    let lengths = Vector::from_shape_fn(20, |j| if j == 0 { 1.0 } else { 1e-8 });
    let generators = (rng.rotation(20, 20) * lengths).dot(&rng.rotation(20, 20));
    let set = zonotope(&generators).translate(Vector::from_elem(20, 1e3).view()).unwrap();
    let rest =
        set.minkowski_difference(&zonotope(&(0.5 * &generators)), &defaults()).unwrap().unwrap();
    let directions = rng.matrix(20, 20);
    let expected = 0.5 * generators.t().dot(&directions).abs().sum_axis(Axis(0));
    let found = rest.support(directions.view()).unwrap() - 1e3 * directions.sum_axis(Axis(0));
    assert_close(&found, &expected, 1e-8);
}

#[test]
fn a_box_that_is_thicker_than_a_needle_does_not_fit_into_it() {
    let a = array![[0.3, 0.9, -0.7], [-0.8, 0.7, -0.8], [-0.5, -0.6, 0.5]];
    let (set, taken) = (mapped(cube(3), &a, 24), cube(3).scale(1e-10).unwrap());
    // The needle is 4.3e-12 wide along y.
    assert!(power(&a, 24, cube_corners(3, -1.0)).row(1).iter().all(|y| y.abs() < 1e-11));
    assert!(set.inner_difference(&taken, &defaults()).unwrap().is_none());
    assert!(set.minkowski_difference(&taken, &defaults()).unwrap().is_none());
}

#[test]
fn the_support_and_the_facets_of_a_cut_set_under_a_long_sum_hold_in_rationals() {
    for_numbered_seeds(24, |seed, rng| {
        // The square's half below x + y ≤ 0, and a half of a cube, have vertices that doubles hold.
        let dim = 2 + seed as usize % 2;
        let row = Matrix::from_shape_fn((1, dim), |(_, j)| f64::from(j < 2));
        let all = cube_corners(dim, -1.0);
        let kept: Vec<usize> =
            (0..all.ncols()).filter(|&j| all[[0, j]] + all[[1, j]] <= 0.0).collect();
        let mut generator = Vector::zeros(dim);
        generator[0] = 0.7;
        if seed > 1 {
            generator = rng.vector(dim);
        }
        let count = [10_000, 3000, 1000][seed as usize % 3];
        let half = cut(&cube(dim), &row, &array![0.]).unwrap();
        let set = match seed / 6 % 2 {
            0 => half
                .minkowski_sum(&zonotope(&(column(&generator) * Matrix::ones((1, count)))))
                .unwrap(),
            _ => (0..count)
                .fold(half, |set, _| set.minkowski_sum(&zonotope(&column(&generator))).unwrap()),
        };
        let mut summands = vec![beside(&column(&generator), &-column(&generator)); count];
        summands.push(all.select(Axis(1), &kept));

        let directions = beside(&Matrix::eye(dim), &rng.matrix(dim, 3));
        let (batch, h) =
            (set.support(directions.view()).unwrap(), set.halfspaces(&defaults()).unwrap());
        for (direction, &value) in directions.columns().into_iter().zip(&batch) {
            let alone = support(&set, &direction.to_owned());
            assert!(holds_exactly(direction, value.min(alone), &summands));
            let size = direction.abs().dot(&(count as f64 * generator.abs() + 1.0));
            assert!(!holds_exactly(direction, value.max(alone) - 1e-13 * size, &summands));
        }
        assert!(h.a.rows().into_iter().zip(&h.b).all(|(a, &b)| holds_exactly(a, b, &summands)));
        let (lower, upper) = set.bounds().unwrap();
        for (i, axis) in Matrix::eye(dim).rows().into_iter().enumerate() {
            assert!(holds_exactly(axis, upper[i], &summands));
            assert!(holds_exactly((-&axis).view(), -lower[i], &summands));
        }
    });
}

/// The sum is under the cut here, which takes off the corner beyond x + y = 1 and no other.
#[test]
fn the_support_of_a_cut_of_a_long_sum_holds_in_rationals() {
    for_seeds(20, |rng| {
        let (count, length) = (rng.between(1000, 10_000), 0.1 + rng.uniform());
        let long = zonotope(&(array![[length], [0.]] * Matrix::ones((1, count))));
        let set =
            cut(&long.minkowski_sum(&cube(2)).unwrap(), &array![[1., 1.]], &array![1.]).unwrap();
        let exact = whole(1.0) + IBig::from(count) * whole(length);
        assert!(whole(support(&set, &array![-1., 0.])) >= exact);
        assert!(whole(-set.bounds().unwrap().0[0]) >= exact);
        assert!(support(&set, &array![1., 0.]) >= 2.0);
    });
}

#[test]
fn an_inner_difference_of_a_far_hull_with_a_common_vertex_stays_inside() {
    let far = array![0., -6e5, -8e5];
    let moved = |set: &Polytope, a: Matrix, b: Vector| cut(set, &a, &(b + a.dot(&far))).unwrap();
    let a = array![
        [1., 0., 0.],
        [0., 1., 0.],
        [0., 0., 1.],
        [-1., -1., -1.],
        [0., 2., -1.],
        [-1., 1., 1.]
    ];
    let rows = constrained(&a, &(array![2., 3., 1., 1., 3., 1.] + a.dot(&far))).unwrap().unwrap();
    let rows = moved(&rows, array![[1., -1., 2.]], array![4.]);
    let vertex = zonotope(&columns(&[[0., -1., -1.], [-1., 0., -1.], [0., 0., -1.]]));
    let vertex = vertex.translate((&far + array![1., 1., -1.]).view()).unwrap();
    let vertex =
        moved(&vertex, array![[-1., 2., -1.], [-2., 0., -1.], [-1., 2., -1.]], array![5., -5., 5.]);
    let set = rows.convex_hull(&moved(&vertex, array![[1., -2., -2.]], array![-6.])).unwrap();
    let taken = points(&(columns(&[[1., 0., -1.], [1., -1., 0.], [-1., 0., -1.]]) / 8.0));
    let inner = set.inner_difference(&taken, &defaults()).unwrap().unwrap();
    assert!(support(&inner, &array![-1., 0., 0.]) <= 0.875 + 1e-7);
    let directions = Rng::new(0).matrix(3, 50);
    let (values, corners) =
        inner.minkowski_sum(&taken).unwrap().support_points(directions.view()).unwrap();
    assert!(
        (&values - set.support(directions.view()).unwrap()).iter().all(|&excess| excess <= 1e-6)
    );
    assert!(largest(&(values - (corners * directions).sum_axis(Axis(0)))) <= 1e-6);
}

#[test]
fn a_tiny_piece_of_a_triangle_has_a_distance() {
    let (large, small) =
        (columns(&[[1., -1.], [7., -9.], [4., -7.]]), columns(&[[1., 0.], [0., 1.], [-1., -1.]]));
    let distance = |large: &Matrix, small: &Matrix, from: &Matrix| {
        let piece = points(large).intersection(&points(small), &defaults()).unwrap().unwrap();
        piece.distance(&points(from), &defaults()).unwrap().distance
    };
    let found = distance(&large, &(1e-5 * &small + array![[1.], [-1.]]), &Matrix::zeros((2, 1)));
    assert_close([&found], [&2f64.sqrt()], 1e-12);
    // The corner is nearest to a point that lies beyond it along both of its edges.
    for_seeds(300, |rng| {
        let (large, size) = (5.0 * rng.matrix(2, 3), 10f64.powf(-3.0 - 4.0 * rng.uniform()));
        let corner = large.column(0).to_owned();
        let edges = [1, 2].map(|j| {
            (&corner - &large.column(j)).mapv(|x| x / length((&corner - &large.column(j)).view()))
        });
        let step = &edges[0] + &edges[1];
        let found =
            distance(&large, &(size * &small + column(&corner)), &column(&(&corner + &step)));
        assert_close([&found], [&length(step.view())], 1e-9);
    });
}

#[test]
fn rows_that_leave_a_corner_of_a_large_box_leave_a_point() {
    for unit in [1e-4, 1.0, 0.3, 1e7] {
        let (a, b) = (unit * array![[1., 1.], [-1., -2.]], unit * array![-1e4, 2e4]);
        let set = cut(&boxed(&[0., -2e4], &[2e4, 1e4]), &a, &b).unwrap();
        let (h, ball) =
            (set.halfspaces(&defaults()).unwrap(), set.inscribed_ball(&defaults()).unwrap());
        assert_eq!((h.b.len(), ball.radius), (0, 0.0));
        assert_close(&h.ae.t().dot(&h.be), &[0., -1e4], 1e-13);
        assert_close(&ball.center, &[0., -1e4], 1e-13);
    }
}

#[test]
fn rows_that_touch_a_box_at_zero_leave_a_point() {
    let square =
        zonotope(&columns(&[[0., 1.], [-1., 0.]])).translate(array![-1., 0.].view()).unwrap();
    let top = slice(&square, &array![[0., 1.]], &array![1.]).unwrap();
    let right = cut(&top, &array![[-1., -1.]], &array![-0.5]).unwrap();
    let corner = cut(&top, &array![[-1., 2.], [-1., 1.]], &array![3., 1.]).unwrap();
    for set in [right.intersection(&corner, &defaults()).unwrap().unwrap(), corner] {
        assert_eq!(set.affine_dim(&defaults()), Ok(0));
        assert_same_points(&set.vertices(&defaults()).unwrap(), &columns(&[[0., 1.]]), 1e-13);
    }
}

/// Anything with d² numbers would take 200 MB for each matrix, and minutes.
#[test]
fn a_few_rows_in_many_dimensions_are_unbounded_or_empty() {
    let mut a = Rng::new(0).grid(4, 5000, 9);
    let outcomes = |a: &Matrix, b: Vector| {
        (constrained(a, &b), Polytope::from_halfspaces(a.view(), b.view(), &defaults()))
    };
    let is_unbounded =
        |found| matches!(found, (Err(Error::Unbounded(_)), Err(Error::Unbounded(_))));
    for count in [0, 1, 4] {
        for limit in [1.0, -1.0] {
            assert!(is_unbounded(outcomes(
                &a.slice(s![..count, ..]).to_owned(),
                Vector::from_elem(count, limit)
            )));
        }
    }
    // The last row is now minus the sum of the others, so the limits must add up to 0 or more.
    let sum = a.slice(s![..3, ..]).sum_axis(Axis(0));
    a.row_mut(3).assign(&-sum);
    assert!(is_unbounded(outcomes(&a, array![-1., -1., -1., 4.])));
    assert!(matches!(outcomes(&a, array![-1., -1., -1., 2.]), (Ok(None), Err(Error::Empty(_)))));
}

#[test]
fn three_points_in_many_dimensions_are_a_triangle() {
    let corners = Rng::new(0).matrix(10_000, 3);
    let set = points(&corners);
    let segment = set.underapproximate(1, &defaults()).unwrap().vertices(&defaults()).unwrap();
    assert_eq!((segment.ncols(), set.affine_dim(&defaults())), (2, Ok(2)));
    assert!(
        segment
            .columns()
            .into_iter()
            .all(|end| corners.columns().into_iter().any(|own| own == end))
    );
    assert_same_points(&set.vertices(&defaults()).unwrap(), &corners, 0.0);
}

#[test]
fn a_ray_runs_along_a_flat_set_that_a_far_larger_box_was_cut_to() {
    for_seeds(50, |rng| {
        let (corners, turn) = (rng.matrix(4, 3), rng.rotation(4, 4));
        let triangle = points(&corners);
        let rows =
            triangle.minkowski_difference(&triangle.scale(0.0).unwrap(), &defaults()).unwrap();
        let domain = cube(4).scale(100.0).unwrap();
        let set = rows.unwrap().preimage(turn.view(), Some(&domain), &defaults()).unwrap().unwrap();
        let found = set.vertices(&defaults()).unwrap();
        let middle = found.mean_axis(Axis(1)).unwrap();
        let lengths =
            set.ray(middle.view(), (found - column(&middle)).view(), &defaults()).unwrap();
        assert_close(&lengths, &[1.0; 3], 1e-9);
    });
}

/// Their rows depend on each other but for a few digits, and the optimum is degenerate.
#[test]
fn two_thin_sets_meet_within_both() {
    for_seeds(300, |rng| {
        let (dim, thickness) = (rng.between(2, 3), 10f64.powf(-9.0 - 5.0 * rng.uniform()));
        let lengths = Vector::from_shape_fn(dim, |j| if j == 0 { 1.0 } else { thickness });
        let corners = (rng.rotation(dim, dim) * lengths).dot(&rng.matrix(dim, 8));
        let moved =
            &corners + column(&(0.25 * (&corners.column(0) - corners.mean_axis(Axis(1)).unwrap())));
        let common = points(&corners).intersection(&points(&moved), &defaults()).unwrap().unwrap();
        let directions = rng.matrix(dim, 20);
        let found = common.support(directions.view()).unwrap();
        for operand in [corners, moved] {
            let excess = &found - support_of_points(&operand, &directions);
            assert!(excess.iter().all(|&excess| excess <= 1e-9), "{excess}");
        }
    });
}

/// A point near 0 in 7-D that a sequence of calls has left. Its rows are known to 1e-13, in a box of 4e-12.
#[test]
fn a_point_that_is_mostly_noise_less_half_of_it_is_not_empty() {
    let point = Polytope::from_bytes(include_bytes!("../data/v2-blurred-point.mrep")).unwrap();
    let rest = point.minkowski_difference(&point.scale(0.5).unwrap(), &defaults()).unwrap();
    let (lower, upper) = rest.unwrap().bounds().unwrap();
    assert!(largest(&lower).max(largest(&upper)) < 1e-12);
}

#[test]
fn a_tiny_flat_set_less_a_far_point_is_only_moved() {
    let tiny = zonotope(&(1e-13 * array![[2., 0.3], [-0.1, 1.]]));
    let rows = array![[1., 0.7], [-1., -0.7], [0.3, -1.], [-0.3, 1.]];
    let origin = cut(&tiny, &rows, &Vector::zeros(4)).unwrap();
    for far in [1e-7, 0.1, 1e5] {
        let moved = origin.minkowski_difference(&points(&array![[far], [far]]), &defaults());
        let (lower, upper) = moved.unwrap().unwrap().bounds().unwrap();
        assert!(largest(&(lower + far)).max(largest(&(upper + far))) <= 1e-12 * far);
    }
}
