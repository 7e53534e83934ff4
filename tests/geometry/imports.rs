//! Sets from exponent matrices and from halfspaces, and the Z export.

use crate::boundary::counts;
use crate::expression::Recipe;
use crate::rational::{Exact, as_rows, imported, solved};
use crate::tools::*;

pub fn rebuilt_from_halfspaces(set: &Polytope) -> Polytope {
    let (a, b) = as_rows(&set.halfspaces(&defaults()).unwrap());
    Polytope::from_halfspaces(a.view(), b.view(), &defaults()).unwrap()
}

fn through_m(set: &Polytope) -> Polytope {
    let m = set.to_m().unwrap();
    Polytope::from_m(m.start.view(), m.basis.view(), m.exponents.view(), &defaults()).unwrap()
}

fn through_z(set: &Polytope) -> Polytope {
    let z = set.to_z().unwrap();
    Polytope::from_z(z.center.view(), z.generators.view(), z.exponents.view(), &defaults()).unwrap()
}

#[test]
fn any_exponent_matrix_gives_the_hull_of_its_corners() {
    for_seeds(400, |rng| {
        let (dim, h, p) = (rng.between(1, 4), rng.between(0, 9), rng.between(0, 7));
        let (start, density) = (rng.vector(dim), rng.uniform());
        let basis = if rng.between(0, 1) == 0 { rng.grid(dim, h, 1) } else { rng.matrix(dim, h) };
        let exponents = Matrix::from_shape_simple_fn((p, h), || f64::from(rng.uniform() < density));
        let m =
            Polytope::from_m(start.view(), basis.view(), exponents.view(), &defaults()).unwrap();
        assert_hull_of(&m, &by_definition(&start, &basis, &exponents, &cube_corners(p, 0.0)));
        let z =
            Polytope::from_z(start.view(), basis.view(), exponents.view(), &defaults()).unwrap();
        assert_hull_of(&z, &by_definition(&start, &basis, &exponents, &cube_corners(p, -1.0)));
    });
}

#[test]
fn exports_come_back_as_the_same_set_and_no_larger() {
    for_seeds(1000, |rng| {
        let made = Recipe::small(rng, 1, 4).build(rng);
        let back = through_m(&made.set);
        assert!(back.basis_count() <= made.set.basis_count());
        assert_hull_of(&back, &made.corners);
        let z = made.set.to_z().unwrap();
        if z.exponents.nrows() <= 9 {
            let corners = by_definition(
                &z.center,
                &z.generators,
                &z.exponents,
                &cube_corners(z.exponents.nrows(), -1.0),
            );
            assert_hull_of(&points(&corners), &made.corners);
        }
        let back = through_z(&made.set);
        assert!(back.factor_count() <= made.set.factor_count());
        assert_hull_of(&back, &made.corners);
    });
}

#[test]
fn exports_with_hundreds_of_factors_come_back() {
    let rng = &mut Rng::new(0);
    let mut part = || rng.sum(5, 6, 5).convex_hull(&zonotope(&rng.matrix(5, 12))).unwrap();
    let set = part()
        .minkowski_sum(&part())
        .unwrap()
        .convex_hull(&part().convex_hull(&part()).unwrap())
        .unwrap();
    assert!(set.factor_count() > 140);
    assert_eq!(through_m(&set).basis_count(), set.basis_count());
    for back in [through_m(&set), through_z(&set)] {
        assert_eq!(back.factor_count(), set.factor_count());
        assert_same_set(&back, &set);
    }
}

#[test]
fn the_z_export_of_points_is_quadratic_and_that_of_a_zonotope_is_plain() {
    let rng = &mut Rng::new(0);
    // A balanced tree of n = 2ᵏ points has (n² − 1) / 3 generators, however the hull was built.
    let nested = (1..64).fold(points(&rng.matrix(2, 1)), |set, _| {
        set.translate(rng.vector(2).view())
            .unwrap()
            .convex_hull(&points(&rng.matrix(2, 1)))
            .unwrap()
    });
    for set in [points(&rng.matrix(2, 64)), nested] {
        assert_eq!(set.to_z().unwrap().exponents.dim(), (63, (64 * 64 - 1) / 3));
    }
    let (center, generators) = (rng.vector(3), rng.matrix(3, 5));
    let z = Polytope::from_zonotope(center.view(), generators.view()).unwrap().to_z().unwrap();
    assert_eq!((z.center, z.generators, z.exponents), (center, generators, Matrix::eye(5)));
}

#[test]
fn a_set_is_rebuilt_from_its_halfspaces_in_any_units_and_position() {
    for_seeds(400, |rng| {
        let recipe =
            Recipe { most_corners: 60, operations: rng.between(0, 3), ..Recipe::small(rng, 1, 4) };
        let set = recipe.build(rng).set;
        let dim = recipe.dim + 3 * rng.between(0, 1);
        let set = set.linear_map(rng.rotation(dim, recipe.dim).view()).unwrap();
        let place = rng.between(0, 3);
        let set = match place {
            0 => set.linear_map(rng.units(dim).view()).unwrap(),
            1 => set.translate((1e6 * rng.vector(dim)).view()).unwrap(),
            _ => set,
        };
        let rebuilt = rebuilt_from_halfspaces(&set);
        assert!(set.is_subset(&rebuilt, &defaults()).unwrap());
        let h = set.halfspaces(&defaults()).unwrap();
        let excess = rebuilt.support(h.a.t()).unwrap() - h.b;
        assert!(
            excess.iter().zip(h.a.abs().dot(&slack(&set))).all(|(excess, slack)| *excess <= slack)
        );
        // Far from the origin, a sharp corner magnifies the rounding of b beyond the slack.
        if place != 1 {
            assert_same_set(&rebuilt, &set);
        }
    });
}

#[test]
#[ignore = "needs lrs"]
fn equalities_may_be_implied_by_three_rows_and_hidden_by_rounding() {
    for_seeds(100, |rng| {
        // x + y ≤ 0 with x, y ≥ 0 leaves the square in z and w.
        let a = array![
            [1., 1., 0., 0.],
            [-1., 0., 0., 0.],
            [0., -1., 0., 0.],
            [3., 0., 1., 0.],
            [0., 2., -1., 0.],
            [0., 0., 0., 1.],
            [1., 1., 0., -1.],
            [0., 0., 1., 1.]
        ];
        let (turn, offset) =
            (rng.rotation(4, 4), rng.vector(4) * [0.0, 1.0, 1e4][rng.between(0, 2)]);
        let weights = rng.units(8);
        let a = weights.dot(&a).dot(&turn.t());
        let b = weights.dot(&array![0., 0., 0., 1., 1., 1., 1., 7.]) + a.dot(&offset);
        let set = imported(&a, &b).unwrap();
        // Where rounding leaves the rows a solution, that is the answer, and it may be a part of the square.
        if let Exact::Vertices(_) = solved(&a, &b) {
            return;
        }
        assert_eq!(counts(&set), [4, 4, 2]);
        let corners = turn.slice(s![.., 2..]).dot(&cube_corners(2, -1.0)) + column(&offset);
        assert_same_points(&set.vertices(&defaults()).unwrap(), &corners, 1e-9);
    });
}

#[test]
fn empty_is_told_from_unbounded() {
    let cases = [
        (array![[1., 0.], [-1., 0.]], array![0., -1.], true),
        (array![[1., 1.], [-1., 0.], [0., -1.]], array![-1e-6, 0., 0.], true),
        (array![[1., 0.], [-1., 0.], [0., 1.], [0., -1.]], array![0., -1e-6, 1., 1.], true),
        (array![[0., 0.], [1., 1.]], array![-1., 0.], true),
        (array![[1., 0.], [-1., 0.]], array![1., 1.], false),
        (array![[1., 0.], [-1., 0.]], array![1., -1.], false),
        (array![[1., 0.], [-1., 0.], [0., 1.]], array![1., 1., 1.], false),
        (array![[1., 0.], [-1., 0.], [0., 1.], [1., 1.]], array![1., -1., 1., 5.], false),
        (array![[1., 1.], [-1., 1.], [0., 1.]], array![3., 3., 1.], false),
        (array![[0., 0.]], array![1.], false),
        (Matrix::zeros((0, 2)), array![], false),
    ];
    for_seeds(30, |rng| {
        for (a, b, is_empty) in &cases {
            let turn = if rng.between(0, 4) == 0 { Matrix::eye(2) } else { rng.rotation(2, 2) };
            let a = a.dot(&turn);
            let b = b + a.dot(&rng.vector(2));
            match Polytope::from_halfspaces(a.view(), b.view(), &defaults()) {
                Err(Error::Empty(_)) if *is_empty => {}
                Err(Error::Unbounded(_)) if !is_empty => {}
                other => panic!("{a} x <= {b} gave {other:?}"),
            }
        }
    });
}

#[test]
fn halfspaces_along_the_axes_give_a_box_in_any_dimension() {
    let a = concatenate![Axis(0), 2.0 * Matrix::eye(60), -Matrix::eye(60)];
    let set = Polytope::from_halfspaces(a.view(), Vector::ones(120).view(), &defaults()).unwrap();
    assert_eq!(set.basis_count(), 60);
    assert_eq!(set.bounds().unwrap(), (-Vector::ones(60), Vector::from_elem(60, 0.5)));
}

#[test]
fn many_redundant_rows_and_a_distant_one_change_nothing() {
    let rng = &mut Rng::new(0);
    let (turn, normals) = (rng.rotation(3, 3), rng.matrix(3000, 3));
    let a = concatenate![Axis(0), normals.dot(&turn), turn, -&turn, Matrix::ones((1, 3))];
    let b = concatenate![Axis(0), normals.abs().sum_axis(Axis(1)), Vector::ones(6), array![1e30]];
    assert_eq!(
        counts(&Polytope::from_halfspaces(a.view(), b.view(), &defaults()).unwrap()),
        [8, 6, 0]
    );
}

#[test]
fn a_gap_at_the_origin_is_judged_by_the_size_of_the_set() {
    let turn = Rng::new(1).rotation(2, 2);
    let a = concatenate![Axis(0), turn, -&turn, Matrix::ones((1, 2))];
    let import = |b: Vector| Polytope::from_halfspaces(a.view(), b.view(), &defaults()).unwrap();
    // The same thin slab is rounding in a long set, and a real side of a tiny one.
    assert_same_points(
        &import(array![1e-18, 1., 1e-18, 1., 9.]).vertices(&defaults()).unwrap(),
        &turn.t().dot(&columns(&[[0., 1.], [0., -1.]])),
        1e-14,
    );
    assert_close(
        [&import(array![1e-18, 1e-18, 1e-18, 1e-18, 9.]).volume(&defaults()).unwrap()],
        [&4e-36],
        1e-12,
    );
    // A row that nearly passes through the origin is no equality.
    assert_close(
        [&import(array![7e-18, 1., 2., 1., 9.]).volume(&defaults()).unwrap()],
        [&4.0],
        1e-12,
    );
}

#[test]
fn rows_that_conflict_evenly_about_the_origin_are_empty() {
    let a = array![
        [0.973620217088073, 0.22817465432728012],
        [-0.973620217088073, -0.22817465432728012]
    ];
    let b = array![-0.4812816704464646, -0.5187183295535354];
    assert!(matches!(
        Polytope::from_halfspaces(a.view(), b.view(), &defaults()),
        Err(Error::Empty(_))
    ));
}

#[test]
fn a_thin_slanted_plate_keeps_its_whole_outline() {
    let sides = 500;
    let angle = |j: usize| std::f64::consts::TAU * j as f64 / sides as f64;
    let rim = Matrix::from_shape_fn((sides, 3), |(j, i)| [angle(j).cos(), angle(j).sin(), 0.0][i]);
    let turn = Rng::new(0).rotation(3, 3);
    let a = concatenate![Axis(0), rim, array![[0., 0., 1.], [0., 0., -1.]]].dot(&turn.t());
    for thickness in [1e-6, 1e-9, 1e-11, 1e-12, 1e-13, 1e-14] {
        let b = concatenate![Axis(0), Vector::ones(sides), Vector::from_elem(2, thickness)]
            + a.dot(&array![1., 2., 3.]);
        let set = Polytope::from_halfspaces(a.view(), b.view(), &defaults()).unwrap();
        let outline = set.linear_map(turn.t().slice(s![..2, ..])).unwrap();
        assert_close(
            [&outline.volume(&defaults()).unwrap()],
            [&(sides as f64 * (angle(1) / 2.0).tan())],
            1e-9,
        );
    }
}

#[test]
fn a_thin_slanted_set_lies_in_itself_rebuilt_from_its_halfspaces() {
    for_seeds(500, |rng| {
        let dim = rng.between(2, 4);
        let mut corners = rng.matrix(dim, dim + 4);
        let thickness = 10f64.powi(-(rng.between(6, 8) as i32));
        corners.row_mut(0).mapv_inplace(|x| x * thickness);
        let set = points(&rng.rotation(dim, dim).dot(&corners));
        assert!(set.is_subset(&rebuilt_from_halfspaces(&set), &defaults()).unwrap());
    });
}
