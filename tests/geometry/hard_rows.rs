//! Sets of rows that a box around them would blur: far limits that stand in for none, and lists whose
//! cost hangs on their shape.

use crate::polyhedra::polyhedron;
use crate::rational::{Exact, holds_exactly, solved};
use crate::references::run;
use crate::tools::*;
use mrep::maximal_invariant_set;

fn huge(dim: usize, radius: f64) -> Polytope {
    cube(dim).scale(radius).unwrap()
}

fn within_one(set: &Polytope, rows: &Matrix) -> Polytope {
    cut(set, &concatenate![Axis(0), *rows, -rows], &Vector::ones(2 * rows.nrows())).unwrap()
}

#[test]
fn a_huge_square_cut_by_three_strips_has_their_support() {
    for radius in [1e6, 1e12, 1e15, 1e100] {
        let strips = [array![[1., 2.]], array![[3., -1.]], array![[1., 1.]]];
        let set = strips.iter().fold(huge(2, radius), |set, row| within_one(&set, row));
        assert_close([&support(&set, &array![1., 0.])], [&(3.0 / 7.0)], 1e-13);
    }
}

#[test]
#[ignore = "needs lrs"]
fn a_huge_box_leaves_no_trace_whatever_comes_between_its_cuts() {
    for_seeds(60, |rng| {
        let (dim, radius) = (rng.between(2, 4), 10f64.powi(rng.between(6, 15) as i32));
        let (rows, center) = (rng.matrix(dim + 2, dim), rng.vector(dim));
        let (mut a, mut b) = (Matrix::zeros((0, dim)), Vector::zeros(0));
        let mut set = huge(dim, radius);
        for row in rows.rows().into_iter().map(|row| row.insert_axis(Axis(0))) {
            let (new, limits) = (concatenate![Axis(0), row, -&row], array![2.0, 3.0]);
            set = match rng.between(0, 2) {
                0 => cut(&set, &new, &limits),
                1 => set
                    .intersection(&cut(&huge(dim, radius), &new, &limits).unwrap(), &defaults())
                    .unwrap(),
                _ => {
                    let target = Polytope::from_box(array![-3.].view(), array![2.].view()).unwrap();
                    target.preimage(row, Some(&set), &defaults()).unwrap()
                }
            }
            .unwrap();
            (a, b) = (concatenate![Axis(0), a, new], concatenate![Axis(0), b, limits]);
            let (offset, units) =
                (0.02 * &center, rng.vector(dim).mapv(|x| 1.1f64.powf(x.clamp(-1., 1.))));
            match rng.between(0, 3) {
                0 => set = Polytope::from_bytes(&set.to_bytes().unwrap()).unwrap(),
                1 => (set, b) = (set.translate(offset.view()).unwrap(), b + a.dot(&offset)),
                2 => {
                    (set, a) =
                        (set.linear_map(Matrix::from_diag(&units).view()).unwrap(), a / &units)
                }
                _ => {
                    set = set.minkowski_difference(&huge(dim, 0.01), &defaults()).unwrap().unwrap();
                    b -= &(0.01 * a.abs().sum_axis(Axis(1)));
                }
            }
        }
        let Exact::Vertices(vertices) = solved(&a, &b) else { panic!("the strips close it") };
        assert_hull_of(&set, &vertices);
    });
}

fn far_limits(radius: f64) -> (Matrix, Polytope) {
    let rows = array![[1., 0., 0., 0.], [1., 2., -1., 1.]];
    let set = within_one(&huge(4, radius), &rows);
    (rows, set)
}

#[test]
fn a_strip_between_far_limits_keeps_its_width() {
    let (rows, set) = far_limits(1e11);
    let less = set.minkowski_difference(&huge(4, 0.005), &defaults()).unwrap().unwrap();
    assert_eq!(less.affine_dim(&defaults()), Ok(4));
    assert_close(&less.support(rows.t()).unwrap(), &[0.995, 0.975], 1e-14);
    assert!(holds(&less, &array![0., 0., 0., 0.97]) && !holds(&less, &array![0., 0., 0., 1.1]));
}

#[test]
fn the_support_of_a_thin_set_of_rows_errs_outward() {
    for_seeds(40, |rng| {
        // |x + k·y| ≤ 1 within |y| ≤ 2³⁰, whose vertices doubles hold exactly.
        let (k, far) = (rng.between(2, 9) as f64, 2f64.powi(30));
        let sides =
            Polytope::from_box(array![-16. * far, -far].view(), array![16. * far, far].view());
        let set = within_one(&sides.unwrap(), &array![[1., k]]);
        let corners = columns(&[
            [1. - k * far, far],
            [-1. - k * far, far],
            [1. + k * far, -far],
            [k * far - 1., -far],
        ]);
        let (across, tilt) = (rng.vector(1)[0] * array![1., k], rng.vector(2));
        let holds_at = |direction: &Vector, less: f64| {
            let limit = support(&set, direction) - less;
            holds_exactly(direction.view(), limit, std::slice::from_ref(&corners))
        };
        // A tilt within the rounding of the direction may end at the wrong far corner.
        assert!([0.0, 1e-14, 1e-12].iter().all(|share| holds_at(&(&across + *share * &tilt), 0.0)));
        let clear = &across + array![0., 1e-11f64.copysign(tilt[1])];
        assert!(holds_at(&clear, 0.0) && !holds_at(&clear, 1e-12));
    });
}

#[test]
fn an_invariant_set_from_far_limits_has_few_rows_and_is_the_one_without_them() {
    let f =
        array![[0.9, 0.2, 0., 0.], [-0.2, 0.9, 0.1, 0.], [0., 0., 0.8, 0.3], [0.1, 0., -0.3, 0.8]];
    for (radius, push) in [(1e12, 0.0), (1e11, 0.005), (1e6, 0.005)] {
        let ((rows, mut set), pushes, options) = (far_limits(radius), huge(4, push), &defaults());
        loop {
            let target = set.minkowski_difference(&pushes, options).unwrap().unwrap();
            let next = target.preimage(f.view(), Some(&set), options).unwrap().unwrap();
            assert!(next.constraint_count() <= 26, "{}", next.constraint_count());
            if set.is_subset(&next, options).unwrap() {
                break;
            }
            set = next;
        }
        let limits = polyhedron(&concatenate![Axis(0), rows, -&rows], &Vector::ones(4));
        let exact =
            maximal_invariant_set(&[f.view()], &limits, Some(&pushes), 100, options).unwrap();
        let directions = Rng::new(0).matrix(4, 30);
        let expected = exact.support(directions.view(), options).unwrap();
        assert_close(&set.support(directions.view()).unwrap(), &expected, 1e-11);
    }
}

#[test]
fn a_long_sliver_is_no_point_although_its_rows_meet_within_their_rounding() {
    // |x − c|·1e-8 + |y − c| ≤ 1e-8, which is 2 long. The limits' rounding moves each tip by 0.01.
    let a = array![[1e-8, 1.], [1e-8, -1.], [-1e-8, 1.], [-1e-8, -1.]];
    let b = 1e-8 + a.dot(&array![1e6, 1e6]);
    let (lower, upper) = cut(&huge(2, 1e7), &a, &b).unwrap().bounds().unwrap();
    assert!(lower[0] < 1e6 - 0.98 && upper[0] > 1e6 + 0.98, "{lower} {upper}");
    assert!(matches!(polyhedron(&a, &b).minimal(&defaults()), Err(Error::Numerical(_))));
}

#[test]
fn a_dense_simplex_of_rows_in_many_dimensions_reaches_its_corners() {
    for_seeds(3, |rng| {
        // The rows of the standard simplex, turned, moved and in mixed units.
        let dim = rng.between(65, 90);
        let (turn, units, shift) =
            (rng.rotation(dim, dim), rng.units(dim).diag().to_owned(), rng.vector(dim));
        let a = concatenate![Axis(0), -Matrix::eye(dim), Matrix::ones((1, dim))].dot(&turn.t());
        let b = Vector::from_shape_fn(dim + 1, |i| f64::from(i == dim)) + a.dot(&shift);
        let set = constrained(&(a / &units), &b).unwrap().unwrap();
        let corners = beside(&turn, &Matrix::zeros((dim, 1))) + column(&shift);
        let directions = beside(&Matrix::eye(dim), &-Matrix::eye(dim));
        let found = set.support((&directions / column(&units)).view()).unwrap();
        assert_close(&found, &support_of_points(&corners, &directions), 1e-10);
    });
}

#[test]
fn the_preimage_of_a_point_is_a_slice_of_the_domain_in_any_units() {
    let domain = huge(2, 1e-6).cartesian_product(&cube(1)).unwrap();
    let (origin, matrix) = (points(&Matrix::zeros((2, 1))), array![[1., 0., 5e-7], [0., 1., 5e-7]]);
    let found = origin.preimage(matrix.view(), Some(&domain), &defaults()).unwrap().unwrap();
    assert_same_set(&found, &points(&columns(&[[5e-7, 5e-7, -1.], [-5e-7, -5e-7, 1.]])));
}

#[test]
fn the_doubly_stochastic_matrices_have_the_permutations_as_their_vertices() {
    let sums = Matrix::from_shape_fn((10, 25), |(i, j)| f64::from(i == j / 5 || i == 5 + j % 5));
    let (a, b, be) = (-Matrix::eye(25), Vector::zeros(25), Vector::ones(10));
    let set = Polytope::from_constraints(a.view(), b.view(), sums.view(), be.view(), &defaults());
    let vertices = set.unwrap().unwrap().vertices(&defaults()).unwrap();
    assert!(largest(&(&vertices - vertices.round())) < 1e-14 && vertices.ncols() == 120);
    assert_eq!(sums.dot(&vertices.round()), Matrix::ones((10, 120)));
    let distinct = vertices.columns().into_iter().map(|it| it.mapv(|x| x > 0.5).to_vec());
    assert_eq!(std::collections::BTreeSet::from_iter(distinct).len(), 120);
}

#[test]
fn a_list_of_many_vertices_is_measured_by_its_few_rows() {
    let triangle = Matrix::from_shape_fn((1, 10), |(_, j)| f64::from(j < 2));
    let a = concatenate![Axis(0), -Matrix::eye(10), Matrix::eye(10).slice(s![2.., ..]), triangle];
    let b = Vector::from_shape_fn(19, |i| f64::from(i >= 10));
    let set = Polytope::from_halfspaces(a.view(), b.view(), &defaults()).unwrap();
    assert!(set.is_chain() && set.basis_count() == 767);
    assert_close([&set.volume(&defaults()).unwrap()], &[0.5], 1e-12);
    assert_eq!(set.halfspaces(&defaults()).unwrap().b.len(), 19);
}

#[test]
#[ignore = "needs lrs"]
fn few_rows_in_many_dimensions_have_the_vertices_of_lrs() {
    for_numbered_seeds(8, |seed, rng| {
        // Whole rows meet in vertices that are not simple.
        let dim = rng.between(7, 9);
        let rows = if seed % 2 == 0 { rng.matrix(4, dim) } else { rng.grid(4, dim, 1) };
        let a = concatenate![Axis(0), -Matrix::eye(dim), Matrix::ones((1, dim)), rows];
        let b = Vector::from_shape_fn(dim + 5, |i| if i == dim { 4.0 } else { 1.0 });
        let Exact::Vertices(expected) = solved(&a, &b) else { panic!("it is within a simplex") };
        let chain = Polytope::from_halfspaces(a.view(), b.view(), &defaults()).unwrap();
        assert_eq!(chain.basis_count() + 1, expected.ncols());
        for set in [chain, constrained(&a, &b).unwrap().unwrap()] {
            assert_same_points(&set.vertices(&defaults()).unwrap(), &expected, 1e-10);
        }
    });
}

#[test]
#[ignore = "needs Qhull"]
fn two_hulls_meet_in_the_vertices_that_qhull_finds_from_their_facets() {
    for_seeds(2, |rng| {
        let clouds = [0; 2].map(|_| rng.matrix(5, 30));
        let clouds = clouds.map(|cloud| &cloud - column(&cloud.mean_axis(Axis(1)).unwrap()));
        let facets = |cloud: &Matrix| {
            let lines = cloud
                .columns()
                .into_iter()
                .map(|x| x.fold(String::new(), |s, x| format!("{s} {x}")));
            run("qconvex", &["n"], format!("5 30\n{}\n", lines.collect::<Vec<_>>().join("\n")))
        };
        let texts = clouds.each_ref().map(facets);
        let rows: Vec<&str> = texts.iter().flat_map(|text| text.lines().skip(2)).collect();
        let listed =
            run("qhalf", &["H0", "Fp"], format!("6 {}\n{}\n", rows.len(), rows.join("\n")));
        let numbers =
            listed.lines().skip(2).flat_map(str::split_whitespace).map(|x| x.parse().unwrap());
        let numbers: Vec<f64> = numbers.collect();
        let expected =
            Matrix::from_shape_vec((numbers.len() / 5, 5), numbers).unwrap().reversed_axes();
        let common = points(&clouds[0]).intersection(&points(&clouds[1]), &defaults()).unwrap();
        assert_same_points(&common.unwrap().vertices(&defaults()).unwrap(), &expected, 1e-8);
    });
}
