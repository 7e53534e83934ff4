//! Cut sets in every call, against closed forms and against the chain of the same points.

use crate::cuts_by_lp::certified;
use crate::tools::*;

/// [−1, 1]³ with x + y + z ≤ 2, and its ten vertices.
fn clipped() -> (Polytope, Polytope) {
    let corners = cube_corners(3, -1.0).slice(s![.., ..7]).to_owned();
    let chain = points(&beside(&corners, &(1.0 - Matrix::eye(3))));
    (cut(&cube(3), &Matrix::ones((1, 3)), &array![2.0]).unwrap(), chain)
}

#[test]
fn a_cut_set_goes_into_every_operation() {
    let (rng, (set, chain)) = (&mut Rng::new(0), clipped());
    let (map, other, offset) = (rng.matrix(2, 3), points(&rng.matrix(3, 5)), rng.vector(3));
    type Operation<'a> = &'a dyn Fn(&Polytope) -> Result<Polytope, Error>;
    let operations: [Operation; 10] = [
        &|set| set.linear_map(map.view()),
        &|set| set.scale(-2.0)?.translate(offset.view()),
        &|set| set.project(&[2, 0]),
        &|set| set.minkowski_sum(set)?.minkowski_sum(&other),
        &|set| other.convex_hull(set)?.convex_hull(&set.translate(offset.view())?),
        &|set| set.cartesian_product(&other)?.project(&[0, 4, 2]),
        &|set| {
            set.minkowski_sum(&other)?
                .minkowski_sum(&cube(3))?
                .minkowski_sum(&cube(3))?
                .compact(&defaults())
        },
        &|set| set.reduce(3),
        &|set| {
            set.to_m().and_then(|m| {
                Polytope::from_m(m.start.view(), m.basis.view(), m.exponents.view(), &defaults())
            })
        },
        &|set| {
            set.to_z().and_then(|z| {
                Polytope::from_z(
                    z.center.view(),
                    z.generators.view(),
                    z.exponents.view(),
                    &defaults(),
                )
            })
        },
    ];
    for operation in operations {
        let (found, expected) = (operation(&set).unwrap(), operation(&chain).unwrap());
        assert_same_set(&found, &expected);
        assert_eq!(crate::boundary::counts(&found), crate::boundary::counts(&expected));
        assert_close(
            [&found.volume(&defaults()).unwrap()],
            [&expected.volume(&defaults()).unwrap()],
            1e-11,
        );
    }
}

#[test]
fn a_cut_set_answers_every_question() {
    let (rng, (set, chain)) = (&mut Rng::new(0), clipped());
    assert_eq!(
        (set.constraint_count(), set.basis_count(), set.factor_count(), set.is_chain()),
        (1, 4, 4, false)
    );
    assert!(matches!(set.to_c(), Err(Error::Value(_))));
    let (directions, larger) =
        (rng.matrix(3, 70), set.convex_hull(&cube(3).scale(0.9).unwrap()).unwrap());
    let many = Polytope::support_many(&[&larger, &chain, &set], directions.view()).unwrap();
    assert_close(many.column(2), many.column(1), 1e-13);
    assert_close(many.column(0), &larger.support(directions.view()).unwrap(), 1e-13);
    assert_close(
        &set.erode_halfspaces(directions.t(), Vector::zeros(70).view()).unwrap(),
        &-&many.column(1),
        1e-13,
    );
    let sample = set.sample(200, 0).unwrap();
    assert!(!chain.contains(sample.view(), &defaults()).unwrap().contains(&false));
    assert!(points(&sample).volume(&defaults()).unwrap() > 3.0);
    let corner = points(&Matrix::ones((3, 1)));
    assert_close(
        [&set.distance(&corner, &defaults()).unwrap().distance],
        [&(1.0 / 3f64.sqrt())],
        1e-12,
    );
    assert_eq!(
        (set.intersects(&corner, &defaults()), corner.intersects(&set, &defaults())),
        (Ok(false), Ok(false))
    );
    assert_eq!(
        (set.is_subset(&cube(3), &defaults()), cube(3).is_subset(&set, &defaults())),
        (Ok(true), Ok(false))
    );
    let reduced = cut(&cube(3), &Matrix::ones((1, 3)), &array![-2.0]).unwrap().reduce(3).unwrap();
    assert_hull_of(&reduced, &(cube_corners(3, 0.0) - 1.0));
}

#[test]
fn the_uncut_set_and_the_lifted_constraints_describe_the_cut_set() {
    let (rng, (set, _)) = (&mut Rng::new(0), clipped());
    let plane = slice(&points(&rng.matrix(3, 9)), &array![[1., 2., 0.]], &array![0.1]).unwrap();
    let set = set.minkowski_sum(&set).unwrap().convex_hull(&plane.scale(5.0).unwrap()).unwrap();
    let uncut = set.uncut().unwrap();
    assert_eq!((set.constraint_count(), uncut.dim(), uncut.constraint_count()), (3, 6, 0));
    assert_eq!(
        (uncut.basis_count(), uncut.factor_count()),
        (set.basis_count(), set.factor_count())
    );
    let section =
        slice(&uncut, &Matrix::eye(6).slice(s![3.., ..]).to_owned(), &Vector::zeros(3)).unwrap();
    assert_same_set(&section.project(&[0, 1, 2]).unwrap(), &set);

    let lifted = set.to_lifted().unwrap();
    let count = lifted.generators.ncols();
    let mut a = Matrix::zeros((lifted.rhs.len(), count));
    lifted.constraints.iter().for_each(|&(row, column, value)| a[[row, column]] += value);
    let variables = slice(
        &Polytope::from_box(Vector::zeros(count).view(), Vector::ones(count).view()).unwrap(),
        &a,
        &lifted.rhs,
    );
    let image = variables.unwrap().linear_map(lifted.generators.view()).unwrap();
    assert_same_set(&image.translate(lifted.offset.view()).unwrap(), &set);
}

#[test]
fn a_row_that_the_set_already_meets_is_dropped() {
    let (set, _) = clipped();
    let count = |a: Matrix, b: Vector| cut(&set, &a, &b).unwrap().constraint_count();
    assert_eq!(count(array![[1., 1., 1.], [1., 0., 0.], [0., 0., 0.]], array![2., 1., 0.]), 1);
    assert_eq!(count(no_rows(3).0, no_rows(3).1), 1);
    assert_eq!(count(array![[1., 1., 0.], [-2., -2., 0.], [1., 1., 0.]], array![1., 1., 1.5]), 2);
    let half = cut(&cube(3), &array![[2., 0., 0.]], &array![0.]).unwrap();
    assert_eq!((half.constraint_count(), half.bounds().unwrap().1), (0, array![0., 1., 1.]));
}

#[test]
fn sets_that_only_touch_meet_in_their_common_face() {
    for_seeds(200, |rng| {
        let dim = rng.between(2, 5);
        let (turn, rank) = (rng.rotation(dim, dim), rng.between(0, dim - 1));
        let far = rng.vector(dim) * [0.0, 1e4][rng.between(0, 1)];
        let first = [zonotope(&turn), points(&turn.dot(&cube_corners(dim, -1.0)))]
            [rng.between(0, 1)]
        .translate(far.view())
        .unwrap();
        let step =
            turn.dot(&(0..dim).map(|i| if i < rank { 0.0 } else { 2.0 }).collect::<Vector>());
        let meet = |gap: f64| {
            first
                .intersection(&first.translate(((1.0 + gap) * &step).view()).unwrap(), &defaults())
                .unwrap()
        };
        assert!(meet(1e-7).is_none());
        let corners = turn.slice(s![.., ..rank]).dot(&cube_corners(rank, -1.0))
            + column(&(&step / 2.0 + &far));
        for face in [meet(0.0).unwrap(), meet(1e-11).unwrap()] {
            assert_same_points(&face.vertices(&defaults()).unwrap(), &corners, 1e-8);
            assert_eq!(face.affine_dim(&defaults()), Ok(rank));
        }
    });
}

#[test]
fn the_difference_undoes_a_sum() {
    for_seeds(60, |rng| {
        let dim = rng.between(2, 3);
        let count = rng.between(1, 6);
        let (set, other) = (points(&rng.matrix(dim, count)), rng.sum(dim, 2, 4));
        let sum = set.minkowski_sum(&other).unwrap();
        let difference = sum.minkowski_difference(&other, &defaults()).unwrap().unwrap();
        assert_same_points(
            &difference.vertices(&defaults()).unwrap(),
            &set.vertices(&defaults()).unwrap(),
            1e-8,
        );
        assert!(
            other
                .minkowski_difference(&other.scale(1.001).unwrap(), &defaults())
                .unwrap()
                .is_none()
        );
    });
    let battery = crate::row_sets::battery(40, 1.0, [-2.0, 4.0]);
    let eroded =
        battery.minkowski_difference(&cube(40).scale(0.01).unwrap(), &defaults()).unwrap().unwrap();
    assert_close([&support(&eroded, &Vector::ones(40))], [&3.6], 1e-12);
}

#[test]
fn bad_rows_are_refused_with_their_cause() {
    let (a, b, (ae, be)) = (Matrix::ones((1, 2)), array![1.0], no_rows(2));
    let refusals = |a: &Matrix, b: &Vector, ae: &Matrix, be: &Vector| {
        let cut = cube(2).cut(a.view(), b.view(), ae.view(), be.view(), &defaults());
        [cut, Polytope::from_constraints(a.view(), b.view(), ae.view(), be.view(), &defaults())]
            .map(Result::unwrap_err)
    };
    let twice = |error: Error| [error.clone(), error];
    assert_eq!(
        refusals(&array![[1., f64::NAN]], &b, &ae, &be),
        twice(Error::Value("A[0,1] is NaN".into()))
    );
    assert_eq!(
        refusals(&a, &b, &a, &array![f64::INFINITY]),
        twice(Error::Value("be[0] is infinite".into()))
    );
    assert_eq!(
        refusals(&a, &be, &ae, &be),
        twice(Error::Dimension("b has 0 entries, but needs 1".into()))
    );
    assert_eq!(
        refusals(&a, &b, &Matrix::ones((1, 3)), &b),
        twice(Error::Dimension("Ae has 3 columns, but needs 2".into()))
    );
    assert!(
        cut(&cube(2), &Matrix::zeros((1, 2)), &-&b).is_none()
            && slice(&cube(2), &Matrix::zeros((1, 2)), &b).is_none()
    );
    assert!(matches!(constrained(&ae, &be), Err(Error::Unbounded(_))));
    assert!(matches!(cube(2).intersection(&cube(3), &defaults()), Err(Error::Dimension(_))));
    assert!(matches!(
        cube(2).minkowski_difference(&cube(3), &defaults()),
        Err(Error::Dimension(_))
    ));
}

#[test]
fn a_cut_of_a_set_that_is_used_very_often_is_a_limit_and_the_sum_is_not() {
    let set = (0..70)
        .fold(cut(&cube(5), &Matrix::ones((1, 5)), &array![1.0]).unwrap(), |set, _| {
            set.minkowski_sum(&set).unwrap()
        });
    assert_eq!(set.constraint_count(), usize::MAX);
    assert_close([&support(&set, &Vector::ones(5))], [&2f64.powi(70)], 1e-12);
    let (a, b, (ae, be)) = (-Matrix::ones((1, 5)), array![0.0], no_rows(5));
    assert!(matches!(
        set.cut(a.view(), b.view(), ae.view(), be.view(), &defaults()),
        Err(Error::Limit(_))
    ));
    assert!(matches!(set.uncut(), Err(Error::Limit(_))));
}

/// Height and velocity. A step that ends below the floor is mirrored back, and loses speed.
#[test]
fn a_bouncing_ball_stays_within_its_sets_over_ten_bounces() {
    let (dt, gravity, kept) = (0.01, 9.81, 0.9);
    let (flow, fall) =
        (array![[1., dt], [0., 1.]], array![-gravity * dt * dt / 2.0, -gravity * dt]);
    let (reset, floor) = (array![[-kept, 0.], [0., -kept]], array![[1., 0.]]);
    let mut set = Polytope::from_box(array![10., 0.].view(), array![10.1, 0.].view()).unwrap();
    let mut balls =
        Matrix::from_shape_fn((2, 11), |(i, j)| if i == 0 { 10.0 + 0.01 * j as f64 } else { 0.0 });
    // What has not yet crossed the guard and what has are kept apart, until all has.
    let (mut bounced, mut crossings, mut most_parts) = (Vec::<Polytope>::new(), 0, 0);
    while crossings < 10 {
        let step =
            |set: &Polytope| set.linear_map(flow.view()).unwrap().translate(fall.view()).unwrap();
        bounced = bounced.iter().map(step).collect();
        bounced.extend(
            cut(&step(&set), &floor, &array![0.])
                .map(|below| below.linear_map(reset.view()).unwrap()),
        );
        set = cut(&step(&set), &-&floor, &array![0.]).unwrap_or_else(|| {
            (crossings, most_parts) = (crossings + 1, bounced.len().max(most_parts));
            bounced.drain(..).reduce(|a, b| a.convex_hull(&b).unwrap()).unwrap()
        });
        balls = flow.dot(&balls) + column(&fall);
        balls
            .columns_mut()
            .into_iter()
            .filter(|ball| ball[0] < 0.0)
            .for_each(|mut ball| ball *= -kept);
        let inside: Vec<_> = bounced
            .iter()
            .chain([&set])
            .map(|set| set.contains(balls.view(), &defaults()).unwrap())
            .collect();
        assert!((0..balls.ncols()).all(|ball| inside.iter().any(|inside| inside[ball])));
    }
    assert!(most_parts > 2 && certified(&set, &balls.column(0).to_owned()));
    // The energy has fallen to that of the balls, so the sets are not just large.
    let energy = |x: ArrayView1<f64>| gravity * x[0] + x[1] * x[1] / 2.0;
    let most = |points: &Matrix| points.columns().into_iter().map(energy).fold(0.0, f64::max);
    assert!(most(&set.vertices(&defaults()).unwrap()) < 1.2 * most(&balls));
}
