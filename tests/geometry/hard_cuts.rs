//! Small loops and rows on which cuts go wrong unless the set behind them stays as small as they are.

use crate::tools::*;

fn square(radius: f64) -> Polytope {
    cube(2).scale(radius).unwrap()
}

fn is_subset(inner: &Polytope, outer: &Polytope) -> bool {
    inner.is_subset(outer, &defaults()).unwrap()
}

/// X ← (A·X + ±0.01) ∩ {|x₁ − yₖ| ≤ e} with yₖ = 0.9·e·sin k², from k = `first` on.
pub fn estimates(
    a: Matrix,
    start: Polytope,
    error: f64,
    first: i32,
) -> impl Iterator<Item = Polytope> {
    (first..).scan(start, move |set, k| {
        let y = 0.9 * error * f64::from(k * k).sin();
        let next = set.linear_map(a.view()).unwrap().minkowski_sum(&square(0.01)).unwrap();
        *set = cut(&next, &array![[1., 0.], [-1., 0.]], &array![y + error, error - y]).unwrap();
        Some(set.clone())
    })
}

/// The expected bounds are those of HiGHS on one program over all steps, to nine decimals.
#[track_caller]
pub fn assert_range(set: &Polytope, axis: usize, expected: [f64; 2]) {
    let (lower, upper) = set.bounds().unwrap();
    assert_close([&lower[axis], &upper[axis]], &expected, 1e-8);
}

#[test]
fn an_unstable_estimator_keeps_its_digits() {
    let sets: Vec<_> =
        estimates(array![[2., 1.], [1., 1.]], square(10.0), 0.1, 1).take(100).collect();
    assert_range(&sets[25], 0, [-0.147622046, 0.052377954]);
    assert_range(&sets[25], 1, [-0.117415782, 0.058551696]);
    assert_range(&sets[99], 1, [-0.104982946, 0.070984532]);
    let copy = Polytope::from_bytes(&sets[99].to_bytes().unwrap()).unwrap();
    assert_eq!(copy.bounds(), sets[99].bounds());
}

#[test]
fn a_huge_start_leaves_no_trace_in_an_estimator() {
    for start in [1e6, 1e12] {
        let set = estimates(array![[1., 0.1], [1., 1.]], square(start), 1e-3, 1).nth(99).unwrap();
        assert_range(&set, 1, [-0.125013556, 0.123086444]);
    }
}

#[test]
fn a_strip_that_comes_as_two_cuts_has_a_slack_of_its_own() {
    for_seeds(40, |rng| {
        let dim = rng.between(2, 8);
        let (huge, y) = (zonotope(&(1e8 * rng.rotation(dim, dim))), rng.vector(1)[0]);
        let row = Matrix::eye(dim).slice_move(s![..1, ..]);
        let half = cut(&huge.minkowski_sum(&cube(dim)).unwrap(), &row, &array![y + 0.1]).unwrap();
        let strip = cut(&half, &-&row, &array![0.1 - y]).unwrap();
        let (lower, upper) = strip.bounds().unwrap();
        assert!((lower[0] - (y - 0.1)).abs().max((upper[0] - (y + 0.1)).abs()) < 1e-8);
        assert!(!holds(&strip, &((y + 0.1 + 1e-8) * &row.row(0))));
    });
}

#[test]
fn an_invariant_set_stops_changing_when_its_trajectories_do() {
    // The inverse of [0.95, 0.2, 0; 0, 0.95, 0.1; 0, 0, 0.1].
    let p = 1.0 / 0.95;
    let inverse = array![[p, -0.2 * p * p, 0.2 * p * p], [0., p, -p], [0., 0., 10.]];
    let (mut set, point) = (cube(3), array![-0.81, 0.946, 0.99]);
    for step in 1..=60 {
        let next = set.linear_map(inverse.view()).unwrap();
        let next = next.intersection(&cube(3), &defaults()).unwrap().unwrap();
        assert!(is_subset(&next, &set));
        assert_eq!((step, is_subset(&set, &next)), (step, step >= 26));
        assert_eq!((step, holds(&next, &point)), (step, step < 13));
        set = next;
    }
}

#[test]
fn an_invariant_box_stays_as_it_is_and_gathers_no_rows() {
    let mut set = cube(2);
    for _ in 0..200 {
        let image = set.linear_map(array![[4., -4.], [-4., 8.]].view()).unwrap();
        set = image.intersection(&cube(2), &defaults()).unwrap().unwrap();
        assert_hull_of(&set, &cube_corners(2, -1.0));
        assert_close([&set.volume(&defaults()).unwrap()], [&4.0], 1e-12);
        assert!(set.constraint_count() <= 8);
    }
}

#[test]
fn a_small_piece_of_a_huge_set_has_a_slack_of_its_own() {
    let (rows, limits) = (cube_corners(2, -1.0).reversed_axes(), Vector::ones(4));
    let diamond = beside(&Matrix::eye(2), &-Matrix::eye(2));
    let shapes = [
        cube(2),
        cube(2).translate(array![0.3, -0.7].view()).unwrap(),
        zonotope(&array![[0.6, -0.8], [0.8, 0.6]]),
        zonotope(&array![[1., 1., 0.3], [1., -1., 0.7]]),
        points(&array![[-1., 2., 0.1], [-1., -0.9, 3.]]),
        cube(2).convex_hull(&points(&array![[3.], [0.1]])).unwrap(),
    ];
    for (shape, size) in
        shapes.iter().flat_map(|shape| [1e6, 1e9, 1e12, 1e18].map(|size| (shape, size)))
    {
        let piece = cut(&shape.scale(size).unwrap(), &rows, &limits).unwrap();
        assert_hull_of(&piece, &diamond);
        assert!(is_subset(&piece, &cube(2)) && !is_subset(&piece, &square(1.0 - 1e-7)));
        assert!(holds(&piece, &array![0.5, 0.5]) && !holds(&piece, &array![0.5, 0.5 + 1e-7]));
    }
    assert_hull_of(&cut(&square(1e300), &rows, &limits).unwrap(), &diamond);
    let strip = cut(&square(1e12), &array![[1., 0.], [-1., 0.]], &array![1., 1.]).unwrap();
    assert!(!holds(&strip, &array![1.0 + 1e-7, 0.0]));
}

#[test]
fn a_small_corner_of_a_huge_set_has_a_slack_of_its_own() {
    let triangle = array![[0., 1., 0.], [0., 0., 1.]];
    let corner = |generators: Matrix| {
        let set = Polytope::from_zonotope(generators.sum_axis(Axis(1)).view(), generators.view());
        cut(&set.unwrap(), &array![[1., 1.]], &array![1.]).unwrap()
    };
    for size in [1e6, 1e11] {
        for piece in [Matrix::eye(2), array![[1., 0., 2.], [0., 1., 3.]]].map(|g| corner(size * g))
        {
            assert_hull_of(&piece, &triangle);
            assert!(!is_subset(&piece, &square(1.0 - 1e-7)));
        }
    }
    assert_hull_of(&corner(1e100 * Matrix::eye(2)), &triangle);
}

#[test]
fn a_sliver_that_rounding_blurs_gives_no_yes_without_room_to_spare() {
    // The tip of the huge triangle is the unit one, but is known to a hundredth at best.
    let huge = points(&array![[1e11, 0., 0.], [0., 1e11, 0.]]);
    let tip = cut(&huge, &array![[1., 1.]], &array![1.]).unwrap();
    let verdicts = |x: f64| {
        let (point, options) = (array![[x], [0.25]], &defaults());
        [
            tip.contains(point.view(), options).map(|inside| inside[0]),
            square(0.0).translate(point.column(0)).unwrap().is_subset(&tip, options),
            tip.intersects(&points(&array![[x, x + 1.], [0.25, 1.]]), options),
            points(&point).intersects(&tip, options),
        ]
    };
    assert_eq!(
        [verdicts(0.25), verdicts(0.9)],
        [true, false].map(|answer| [0; 4].map(|_| Ok(answer)))
    );
    assert!(is_subset(&tip, &square(1.2)) && !is_subset(&tip, &square(0.8)));
    for verdict in
        verdicts(0.75 + 1e-6).into_iter().chain([tip.is_subset(&square(1.0 - 1e-6), &defaults())])
    {
        assert!(matches!(verdict, Ok(false) | Err(Error::Numerical(_))), "{verdict:?}");
    }
}

#[test]
fn a_row_that_a_small_piece_meets_changes_nothing() {
    let angle = |j: usize| std::f64::consts::TAU * j as f64 / 50.0;
    let rows = Matrix::from_shape_fn((50, 2), |(j, i)| [angle(j).cos(), 1e4 * angle(j).sin()][i]);
    let piece =
        cut(&zonotope(&(1e8 * array![[1., 1., 0.], [1., -1., 1.]])), &rows, &Vector::ones(50));
    let again = cut(&piece.unwrap(), &array![[1., 0.]], &array![5.]).unwrap();
    let reach = 1e-4 / (angle(1) / 2.0).cos();
    assert_range(&again, 0, [-1.0, 1.0]);
    assert_range(&again, 1, [-reach, reach]);
    assert_eq!(again.vertices(&defaults()).unwrap().ncols(), 50);
}

#[test]
fn exact_maps_in_mixed_units_leave_the_slack_as_it_was() {
    let units = array![2f64.powi(-20), 2f64.powi(20), 1.0];
    let start = zonotope(&Matrix::from_diag(&units));
    let third_turn = array![[0., -1., 0.], [1., -1., 0.], [0., 0., 1.]];
    let mirror = array![[2., -3., 1.], [1., -2., 1.], [0., 0., 1.]];
    for map in [third_turn, mirror].map(|map| map * column(&units) / &units) {
        let set = (0..60).fold(start.clone(), |set, _| set.linear_map(map.view()).unwrap());
        // Each sixty steps of X ← A·X + U add ten times the sum of U's six images.
        let images =
            (0..6).scan(Matrix::from_diag(&units), |g, _| Some(std::mem::replace(g, map.dot(g))));
        let reach = 10.0 * images.map(|g| g.row(0).abs().sum()).sum::<f64>() + units[0];
        let cloud = points(&(cube_corners(3, -1.0) * column(&units)));
        let step =
            |set: Polytope, _| set.linear_map(map.view()).unwrap().minkowski_sum(&cloud).unwrap();
        for (set, reach) in [(set, units[0]), ((0..60).fold(start.clone(), step), reach)] {
            let end =
                set.support_points(array![[1.], [0.], [0.]].view()).unwrap().1.column(0).to_owned();
            assert_eq!(end[0], reach);
            assert!(holds(&set, &end) && !holds(&set, &(end + array![1e-7 * reach, 0., 0.])));
        }
    }
}

#[test]
fn a_flat_set_in_mixed_units_stays_flat_through_turns_and_back() {
    for_seeds(20, |rng| {
        // No magnitude counts as more than the largest coordinate, so the flat one is not that.
        let (units, turn) = (array![1e5, 1e-4, 1.0 / rng.units(1)[[0, 0]]], rng.rotation(3, 3));
        let scaled = |map: &Matrix| map * &column(&units) / &units;
        let flat = points(&(rng.matrix(3, 6) * column(&(&units * array![1., 1., 0.]))));
        let maps = [
            turn.clone(),
            turn.t().to_owned(),
            array![[0.6, -0.8, 0.], [0.8, 0.6, 0.], [0., 0., 1.]],
        ];
        let back = maps
            .iter()
            .cycle()
            .take(30)
            .fold(flat, |set, map| set.linear_map(scaled(map).view()).unwrap());
        let (lower, upper) = back.bounds().unwrap();
        let half = cut(&back, &array![[1., 0., 0.]], &array![lower[0].midpoint(upper[0])]).unwrap();
        assert_eq!([back, half].map(|set| set.affine_dim(&defaults())), [Ok(2), Ok(2)]);
    });
}

#[test]
fn a_far_and_thin_triangle_has_its_inscribed_ball() {
    let corners = array![[0., 3e6, 1e6], [0., 1e-6, 3e-6]] + array![[1e10], [1.]];
    let rows = points(&corners).halfspaces(&defaults()).unwrap();
    for set in [points(&corners), constrained(&rows.a, &rows.b).unwrap().unwrap()] {
        // Twice the area over the perimeter.
        let ball = set.inscribed_ball(&defaults()).unwrap();
        assert_close([&ball.radius], [&(8.0 / 6e6)], 1e-8);
        assert!(holds(&set, &ball.center));
    }
}

#[test]
fn a_huge_or_infinite_limit_is_no_bound() {
    let rows = array![
        [-1., 0.],
        [0., -1.],
        [1., 1.],
        [1., 0.],
        [0., 1.],
        [1., -2.],
        [-3., 1.],
        [-1., -1.]
    ];
    let triangle = array![[0., 1., 0.], [0., 0., 1.]];
    for (none, count) in
        [1e20, 1e100, 1e300, f64::INFINITY].into_iter().flat_map(|b| [(b, 5), (b, 8)])
    {
        let a = rows.slice(s![..count, ..]).to_owned();
        let b: Vector = [0., 0., 1.].into_iter().chain([none; 5]).take(count).collect();
        let listed = Polytope::from_halfspaces(a.view(), b.view(), &defaults()).unwrap();
        for set in
            [constrained(&a, &b).unwrap().unwrap(), cut(&square(2.0), &a, &b).unwrap(), listed]
        {
            assert_hull_of(&set, &triangle);
            assert_close([&set.volume(&defaults()).unwrap()], [&0.5], 1e-12);
        }
    }
    let refusal = |b: f64| constrained(&array![[1.], [-1.]], &array![1., b]).unwrap_err();
    assert!(matches!(refusal(f64::INFINITY), Error::Unbounded(_)));
    assert_eq!(refusal(f64::NEG_INFINITY), Error::Value("b[1] is infinite".into()));
    assert_eq!(refusal(f64::NAN), Error::Value("b[1] is NaN".into()));
}

/// Options that cancel a call whose work is out of all proportion. Reports come 20 ms apart.
fn within_steps(most: usize) -> Options {
    defaults().with_progress(move |done| done < most)
}

fn of_rows(a: &Matrix, b: &Vector) -> Result<Option<Polytope>, Error> {
    let (ae, be) = no_rows(a.ncols());
    Polytope::from_constraints(a.view(), b.view(), ae.view(), be.view(), &within_steps(20_000))
}

#[test]
fn rows_that_are_open_but_for_rounding_are_unbounded() {
    let is_open = |a: Matrix, b: Vector| matches!(of_rows(&a, &b), Err(Error::Unbounded(_)));
    let strips = array![[1., 3.], [-1., -3.], [0.1, 0.3], [-0.1, -0.3]];
    assert!(is_open(strips.clone(), Vector::ones(4)));
    assert!(is_open(array![[1., 3.], [-0.1, -0.3], [0., 1.]], array![1., 1., 0.]));
    assert!(is_open(array![[1., 3.], [-0.1, -0.3], [0., -1.]], array![1., 1., 0.]));
    assert!(of_rows(&strips, &array![1., 1., 1., -0.5]).unwrap().is_none());
    for_seeds(20, |rng| {
        let dim = rng.between(3, 12);
        let rank = rng.between(dim - 2, dim - 1);
        let a = rng.matrix(50, rank).dot(&rng.matrix(rank, dim)).dot(&rng.units(dim));
        let inner = a.dot(&(rng.vector(dim) / a.abs().sum_axis(Axis(0)))) * 1e3;
        assert!(is_open(a.clone(), Vector::ones(50)) && is_open(a.clone(), &inner + 1.0));
        assert!(of_rows(&a, &(inner - 1.0)).unwrap().is_none());
    });
}

#[test]
fn a_cone_whose_limits_are_rounding_errors_is_the_cone() {
    for_seeds(4, |rng| {
        let mut a = rng.matrix(51, 20);
        a.slice_mut(s![..50, 0]).fill(-2.0);
        a.row_mut(50).assign(&Matrix::eye(20).row(0));
        let a = a.dot(&rng.rotation(20, 20));
        let cone =
            |tiny: f64| of_rows(&a, &(0..51).map(|i| if i < 50 { tiny } else { 1.0 }).collect());
        let exact = cone(0.0).unwrap().unwrap();
        for tiny in [1e-17, -1e-17, 1e-200] {
            assert_same_set(&cone(tiny).unwrap().unwrap(), &exact);
        }
    });
}

#[test]
fn a_point_is_tested_against_very_many_rows_in_one_pass() {
    let angle = |j: usize| std::f64::consts::TAU * j as f64 / 40_000.0;
    let rows = Matrix::from_shape_fn((40_000, 2), |(j, i)| [angle(j).cos(), angle(j).sin()][i]);
    let disc = constrained(&rows, &Vector::ones(40_000)).unwrap().unwrap();
    let turned = disc.linear_map(array![[0.6, -0.8], [0.8, 0.6]].view()).unwrap();
    let half = cut(&turned, &array![[0., 1.]], &array![0.5]).unwrap();
    for set in [disc, turned, half] {
        assert!(holds(&set, &array![0.99, 0.]) && !holds(&set, &array![1.000001, 0.]));
    }
}

#[test]
fn half_of_a_set_that_is_only_rounding_is_a_sound_point() {
    let point = points(&Matrix::from_elem((2, 9), -2.0));
    let origin = point.minkowski_difference(&point, &defaults()).unwrap().unwrap();
    for sign in [1.0, -1.0] {
        let half = cut(&origin, &array![[-3.78e7 * sign, 2.06e7 * sign]], &array![0.0]).unwrap();
        let copy = Polytope::from_bytes(&half.to_bytes().unwrap()).unwrap();
        assert!(largest(&copy.support_points(Matrix::eye(2).view()).unwrap().1) < 1e-14);
        assert_eq!(half.volume(&defaults()).unwrap(), 0.0);
    }
}

/// The row is coarse beside its own extent. Its first coordinate takes up all that it asks for, so the
/// triangle in the other two stays whole.
#[test]
fn a_coarse_row_does_not_blur_the_fine_coordinates() {
    let directions = array![[0., 0., 0., 0.], [1., -1., 1., -2.], [1., 1., -1., -1.]];
    for (place, exponent) in [-4.0, 0.3, 1e3].into_iter().flat_map(|x| (5..14).map(move |e| (x, e)))
    {
        let corners = columns(&[[place, 0., 1.], [place, 3., 2.], [place, 1., -1.]]);
        let (triangle, side) = (points(&corners), place.abs() * 0.1f64.powi(exponent));
        let prism = triangle.minkowski_sum(&zonotope(&array![[side], [0.], [0.]])).unwrap();
        let (row, half) = (array![[1., 0.1 * side, 0.], [-1., -0.1 * side, 0.]], 0.05 * side);
        let shorter = cut(&prism, &array![[1., 0., 0.]], &array![place + 0.8 * side]).unwrap();

        let map = array![[1., 0., 0., 0.5 * side], [0., 1., 0., 1.5], [0., 0., 1., 1.5]];
        let domain = zonotope(&Matrix::from_diag(&array![side, 6., 6., 1.]));
        let domain = domain.translate(array![place, 0., 0., 0.].view()).unwrap();
        let preimage = triangle.preimage(map.view(), Some(&domain), &defaults()).unwrap().unwrap();
        for set in [
            slice(&prism, &array![[1., 0.1 * side, 0.]], &array![place]).unwrap(),
            cut(&shorter, &row, &array![place + half, half - place]).unwrap(),
            preimage.linear_map(map.view()).unwrap(),
        ] {
            let errors =
                set.support(directions.view()).unwrap() - support_of_points(&corners, &directions);
            assert!(largest(&errors) < 1e-7 * 3.0, "{errors} for a side of {side:e} at {place}");
        }
    }
}
