//! The kinds of input on which polytope libraries are known to give wrong answers, crash or hang.

use crate::boundary::counts;
use crate::containment::certified;
use crate::imports::rebuilt_from_halfspaces;
use crate::tools::*;

/// The set as it is, scaled by 1e±90, and rotated into 20 dimensions: the map and its scale.
fn variants(dim: usize) -> [(Matrix, f64); 4] {
    let scaled = |factor| (Matrix::eye(dim) * factor, factor);
    [scaled(1.0), scaled(1e90), scaled(1e-90), (Rng::new(0).rotation(20, dim), 1.0)]
}

/// Checks the counts, the volume, and that the set holds its own boundary.
#[track_caller]
fn check_image(
    set: &Polytope,
    dim: usize,
    scale: f64,
    [vertices, facets, equalities]: [usize; 3],
    volume: f64,
) {
    assert_eq!(counts(set), [vertices, facets, equalities + set.dim() - dim]);
    let volume =
        if set.dim() == dim && volume > 0.0 { volume * scale.powi(dim as i32) } else { 0.0 };
    let (lower, upper) = set.bounds().unwrap();
    let rounding = 1e-12 + largest(&(slack(set) / (upper - lower) - 1e-9)).min(1e-3);
    assert_close([&set.volume(&defaults()).unwrap()], [&volume], rounding);
    for vertex in set.vertices(&defaults()).unwrap().columns() {
        assert!(certified(set, &vertex.to_owned()));
    }
    for rebuilt in [set.to_chain(&defaults()).unwrap(), rebuilt_from_halfspaces(set)] {
        assert!(
            set.is_subset(&rebuilt, &defaults()).unwrap()
                && rebuilt.is_subset(set, &defaults()).unwrap()
        );
    }
}

#[track_caller]
fn check(set: &Polytope, expected: [usize; 3], volume: f64) {
    for (map, scale) in variants(set.dim()) {
        check_image(&set.linear_map(map.view()).unwrap(), set.dim(), scale, expected, volume);
    }
}

#[track_caller]
fn check_point(set: &Polytope, point: Vector, inside: bool) {
    for (map, _) in variants(set.dim()) {
        assert_eq!(certified(&set.linear_map(map.view()).unwrap(), &map.dot(&point)), inside);
    }
}

/// Each variant of { x : A·x ≤ b }, with the equalities that the rotation adds as pairs of rows.
fn imports(a: &Matrix, b: &Vector) -> Vec<(Result<Polytope, Error>, f64)> {
    let (dim, turn) = (a.ncols(), Rng::new(0).rotation(20, 20));
    let others = turn.slice(s![.., dim..]).t().to_owned();
    let rows = concatenate![Axis(0), a.dot(&turn.slice(s![.., ..dim]).t()), others, -&others];
    let offsets = concatenate![Axis(0), *b, Vector::zeros(2 * (20 - dim))];
    let systems = [
        (a.clone(), b.clone(), 1.0),
        (a.clone(), b * 1e90, 1e90),
        (a * 1e90, b.clone(), 1e-90),
        (rows, offsets, 1.0),
    ];
    systems
        .into_iter()
        .map(|(a, b, scale)| (Polytope::from_halfspaces(a.view(), b.view(), &defaults()), scale))
        .collect()
}

fn centred_box(half_widths: Vector) -> Polytope {
    Polytope::from_box((-&half_widths).view(), half_widths.view()).unwrap()
}

#[test]
fn flat_zonotope() {
    let set = zonotope(&array![[2., 1., 0.], [0., 1., 3.], [0., 0., 0.]]);
    check(&set, [6, 6, 1], 0.0);
    check_point(&set, array![3., 4., 0.], true);
    check_point(&set, array![3.1, 4., 0.], false);
    check_point(&set, array![0., 0., 0.001], false);
    check(&set.project(&[0, 1]).unwrap(), [6, 6, 0], 44.0);
}

#[test]
fn too_few_points() {
    check(&points(&columns(&[[1., 2., 3., 4., 5.]])), [1, 0, 5], 0.0);
    check(&points(&columns(&[[1., 2., 3.], [3., 6., 9.], [2., 4., 6.]])), [2, 2, 2], 0.0);
    check(&points(&array![[3., -1., 2.]]), [2, 2, 0], 4.0);
}

#[test]
fn flat_through_the_origin() {
    check(
        &points(&columns(&[[1., 1., 0.], [1., -1., 0.], [-1., 1., 0.], [-1., -1., 0.]])),
        [4, 4, 1],
        0.0,
    );
}

#[test]
fn small() {
    check(&centred_box(array![0.02, 0.02, 0.05]), [8, 6, 0], 0.04 * 0.04 * 0.1);
}

#[test]
fn tiny_and_away_from_the_origin() {
    let set =
        Polytope::from_zonotope(array![1., 1.].view(), (Matrix::eye(2) * 1e-10).view()).unwrap();
    for set in [set.to_chain(&defaults()).unwrap(), set] {
        check(&set, [4, 4, 0], 4e-20);
        check_point(&set, array![1. + 3e-10, 1.], false);
    }
}

#[test]
fn far_from_the_origin() {
    let corners = columns(&[[0., 0.], [10., 0.], [0., 10.]]);
    check(&points(&corners).translate(array![1e6, 1e6].view()).unwrap(), [3, 3, 0], 50.0);
    check(&points(&(corners + 1e6)), [3, 3, 0], 50.0);
}

#[test]
fn mixed_units() {
    let set = centred_box(array![1e-5, 1., 1e4]);
    for set in [set.to_chain(&defaults()).unwrap(), set] {
        check(&set, [8, 6, 0], 0.8);
        check_point(&set, array![2e-5, 0., 0.], false);
    }
}

#[test]
fn parallel_generators() {
    let set = cube(3).minkowski_sum(&cube(3)).unwrap();
    check(&set, [8, 6, 0], 64.0);
    for (map, _) in variants(3) {
        let (sum, double) =
            (set.linear_map(map.view()).unwrap(), cube(3).linear_map((2.0 * map).view()).unwrap());
        assert!(
            sum.is_subset(&double, &defaults()).unwrap()
                && double.is_subset(&sum, &defaults()).unwrap()
        );
        assert_eq!(sum.compact(&defaults()).unwrap().basis_count(), 3);
    }
}

#[test]
fn coplanar_generators() {
    let generators =
        array![[1., 1., 1., 0., 0., 0.], [-1., 0., 0., 1., 1., 0.], [0., -1., 0., -1., 0., 1.]];
    check(&zonotope(&generators), [24, 14, 0], 128.0);
}

#[test]
fn facets_that_are_not_simplices() {
    check(
        &zonotope(&array![[1., 0., 0., 1.], [0., 1., 0., 1.], [0., 0., 1., 1.]]),
        [14, 12, 0],
        32.0,
    );
}

#[test]
fn repeated_and_inner_points() {
    let grid = Matrix::from_shape_fn((3, 54), |(i, j)| (j / 3usize.pow(i as u32) % 3) as f64);
    check(&points(&grid), [8, 6, 0], 8.0);
}

#[test]
fn a_redundant_inequality_that_touches() {
    let a = array![[1., 0.], [-1., 0.], [0., 1.], [0., -1.], [1., 1.], [0., 0.]];
    for (set, scale) in imports(&a, &array![1., 0., 1., 0., 2., 0.]) {
        check_image(&set.unwrap(), 2, scale, [4, 4, 0], 1.0);
    }
}

#[test]
fn equalities_as_two_inequalities() {
    let a = array![[1., 1., 1.], [-1., -1., -1.], [-1., 0., 0.], [0., -1., 0.], [0., 0., -1.]];
    for (set, scale) in imports(&a, &array![1., -1., 0., 0., 0.]) {
        check_image(&set.unwrap(), 3, scale, [3, 3, 1], 0.0);
    }
}

#[test]
fn no_polytope() {
    for (set, _) in imports(&array![[1.], [-1.]], &array![0., -1.]) {
        assert!(matches!(set, Err(Error::Empty(_))), "{set:?}");
    }
    for (set, _) in imports(&array![[-1., 0.], [0., -1.]], &array![0., 0.]) {
        assert!(matches!(set, Err(Error::Unbounded(_))), "{set:?}");
    }
}

#[test]
fn mixed_magnitudes() {
    for scale in [1.0, 1e90, 1e-90] {
        let corners = columns(&[[1e16, 0.], [1., 1.], [0.1, 2.]]) * scale;
        for count in [1, 3] {
            let up = columns(&vec![[0., 1.]; count]);
            assert_eq!(
                points(&corners).support_points(up.view()).unwrap().1.column(0),
                corners.column(2)
            );
        }
    }
}

#[test]
fn singular_map() {
    check(&cube(3).linear_map(Matrix::ones((3, 3)).view()).unwrap(), [2, 2, 2], 0.0);
    check(&cube(3).linear_map(Matrix::zeros((3, 3)).view()).unwrap(), [1, 0, 3], 0.0);
}

#[test]
fn long_contracting_sum() {
    let a = array![[0.5, -0.45, 0.1], [0.45, 0.5, 0.0], [0.05, 0.1, 0.6]];
    let powers = std::iter::successors(Some(Matrix::eye(3)), |power| Some(a.dot(power))).take(200);
    let generators = powers.reduce(|all, power| beside(&all, &power)).unwrap();
    let terms =
        std::iter::successors(Some(cube(3)), |term| term.linear_map(a.view()).ok()).take(200);
    let set = terms.reduce(|sum, term| sum.minkowski_sum(&term).unwrap()).unwrap();
    let directions = Rng::new(0).matrix(3, 100);
    let expected = generators.t().dot(&directions).abs().sum_axis(Axis(0));
    assert_close(&set.support(directions.view()).unwrap(), &expected, 1e-13);

    for (map, _) in variants(3) {
        let image = set.linear_map(map.view()).unwrap();
        let (vertices, h) =
            (image.vertices(&defaults()).unwrap(), image.halfspaces(&defaults()).unwrap());
        assert_same_set(&points(&vertices), &image);
        assert!(vertices.ncols() > 1000 && h.b.len() > 1000);
        assert_close(&points(&vertices).support(h.a.t()).unwrap(), &h.b, 1e-8);
        // No facet is missing: a point just beyond a vertex breaks one.
        let beyond = vertices.slice(s![.., ..;50]).to_owned() * (1.0 + 1e-8);
        let excess = h.a.dot(&beyond) - column(&h.b);
        assert!(excess.columns().into_iter().all(|column| column.iter().any(|&x| x > 0.0)));
    }
}
