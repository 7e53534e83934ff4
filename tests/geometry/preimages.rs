//! Preimages, against a linear program of their definition and against closed forms.

use crate::tools::*;
use crate::trees::{Made, Maker, Tree, reference};
use microlp::ComparisonOp;

fn preimage(set: &Polytope, matrix: &Matrix, domain: Option<&Polytope>) -> Option<Polytope> {
    set.preimage(matrix.view(), domain, &defaults()).unwrap()
}

/// Its singular values are about 1, but for the last, which is `least`.
fn matrix_with(rng: &mut Rng, rows: usize, cols: usize, least: f64) -> Matrix {
    let rank = rows.min(cols);
    let values =
        Vector::from_shape_fn(rank, |j| if j + 1 < rank { 0.5 + rng.uniform() } else { least });
    (rng.rotation(rows, rank) * values).dot(&rng.rotation(cols, rank).t())
}

/// Any nested set, or one of rows.
fn any_set(maker: &Maker, rng: &mut Rng) -> Made {
    let (dim, operations) = (maker.dim, rng.between(0, 3));
    if rng.between(0, 2) > 0 {
        return maker.nested(rng, operations);
    }
    let (rows, limits) = (rng.matrix(operations, dim), Vector::from_elem(operations, 0.5));
    let set = cut(&zonotope(&Matrix::from_diag(&maker.units)), &(&rows / &maker.units), &limits);
    let tree = Tree::Cut(Tree::Zonotope(Matrix::eye(dim)).into(), rows, limits, ComparisonOp::Le);
    Made { set: set.unwrap(), tree: tree.into(), inner: Vector::zeros(dim) }
}

#[track_caller]
fn assert_as_in(tree: &Tree, set: &Polytope, units: &Vector, rng: &mut Rng) {
    for direction in (0..4).map(|_| rng.vector(set.dim())) {
        let (found, expected) = (support(set, &(&direction / units)), reference(tree, &direction));
        let expected = expected.unwrap().0;
        // The reference has a tolerance of 1e-8 on each row.
        assert!(
            (found - expected).abs() < 1e-6 * (1.0 + expected.abs()),
            "{found} is not {expected}"
        );
    }
}

#[test]
fn within_a_domain_any_matrix_gives_the_support_of_the_linear_program() {
    for_seeds(300, |rng| {
        let rows = rng.between(1, 6);
        let cols = [rows, rng.between(1, 6)][rng.between(0, 1)];
        let (from, to) = (Maker::new(rng, cols), Maker::new(rng, rows));
        let (domain, mut target) = (any_set(&from, rng), any_set(&to, rng));
        let least = [1.0, 1.0, 0.0, 1e-4, 1e-9, 1e-13][rng.between(0, 5)];
        if least > 0.0 && least < 1.0 {
            // Across a flat set, the reference's tolerance would count for more than the matrix does.
            let solid = Tree::Zonotope(0.1 * Matrix::eye(rows));
            target.tree = Tree::Sum(target.tree, solid.into()).into();
            target.set = target
                .set
                .minkowski_sum(&zonotope(&Matrix::from_diag(&(0.1 * &to.units))))
                .unwrap();
        }
        let matrix = matrix_with(rng, rows, cols, least);
        let target = to.moved(&target, &(matrix.dot(&domain.inner) - &target.inner));
        let scaled = &matrix * &column(&to.units) / &from.units;
        let set = preimage(&target.set, &scaled, Some(&domain.set)).unwrap();
        match set.affine_dim(&defaults()).unwrap() {
            // A point has no width to cover the rounding of the move above.
            0 => assert!(largest(&(set.bounds().unwrap().0 / &from.units - &domain.inner)) < 1e-12),
            _ => assert!(holds(&set, &(&domain.inner * &from.units))),
        }
        assert_as_in(
            &Tree::Preimage(target.tree.clone(), matrix, domain.tree),
            &set,
            &from.units,
            rng,
        );
        let far = to.moved(&target, &Vector::from_elem(rows, 1e3));
        assert!(preimage(&far.set, &scaled, Some(&domain.set)).is_none());
    });
}

#[test]
fn without_a_domain_square_and_tall_matrices_do_too() {
    for_seeds(200, |rng| {
        let cols = rng.between(1, 5);
        let rows = cols + [0, rng.between(1, 3)][rng.between(0, 1)];
        let (from, to) = (Maker::new(rng, cols), Maker::new(rng, rows));
        let least = [1.0, 0.05][rng.between(0, 1)];
        let (target, matrix) = (any_set(&to, rng), matrix_with(rng, rows, cols, least));
        let target = to.moved(&target, &(matrix.dot(&rng.vector(cols)) - &target.inner));
        let set =
            preimage(&target.set, &(&matrix * &column(&to.units) / &from.units), None).unwrap();
        let everywhere = Tree::Zonotope(1e3 * Matrix::eye(cols));
        assert_as_in(
            &Tree::Preimage(target.tree, matrix, everywhere.into()),
            &set,
            &from.units,
            rng,
        );
    });
}

#[test]
fn a_nearly_singular_matrix_loses_no_digits() {
    for power in [20, 30, 40] {
        // The products are exact, so the preimage is the set of these corners.
        let square = array![[1., 1.], [1., 1. + 0.5f64.powi(power)]];
        let corners = columns(&[[3., -1.], [-2., 5.], [-4., -7.], [6., 2.]]);
        assert_hull_of(&preimage(&points(&square.dot(&corners)), &square, None).unwrap(), &corners);
        // That of a box is long, and the domain keeps |x + y| ≤ 1 but for the small entry.
        let tall = concatenate![Axis(0), square, array![[0.5, 0.5]]];
        for (set, matrix) in
            [(cube(2), &square), (points(&cube_corners(2, -1.0)), &square), (cube(3), &tall)]
        {
            let long = preimage(&set, matrix, None).unwrap();
            assert_close([&support(&long, &array![0., 1.])], [&2f64.powi(power + 1)], 1e-3);
            let short = preimage(&set, matrix, Some(&cube(2).scale(2.0).unwrap())).unwrap();
            let found = short.support(columns(&[[1., 1.], [-1., -1.], [1., -1.]]).view()).unwrap();
            assert_close(&found, &[1., 1., 4.], 1e-12);
        }
    }
}

#[test]
fn a_null_space_needs_a_domain_unless_nothing_is_hit() {
    let unbounded = |set: &Polytope, matrix: Matrix| {
        matches!(set.preimage(matrix.view(), None, &defaults()), Err(Error::Unbounded(_)))
    };
    for set in [cube(2), points(&cube_corners(2, -1.0))] {
        let aside = set.translate(array![0., 5.].view()).unwrap();
        for matrix in [
            array![[1., 3.], [0.1, 0.3]],
            Matrix::zeros((2, 2)),
            array![[1., 2., 0.], [0., 0., 0.]],
        ] {
            assert!(preimage(&aside, &matrix, None).is_none());
            assert!(unbounded(&set, matrix));
        }
        assert!(unbounded(&aside, array![[1., 0., 1.], [0., 1., 1.]]));
        // Units make no matrix singular.
        let bounds =
            preimage(&set, &array![[1e-30, 1e30], [-1e-30, 1e30]], None).unwrap().bounds().unwrap();
        assert_close(&(bounds.1 * array![1e-30, 1e30]), &[1., 1.], 1e-12);
    }
}

#[test]
fn a_huge_domain_lends_no_slack() {
    let (line, domain) = (array![[1., 1.], [1., 1.]], cube(2).scale(1e9).unwrap());
    for set in [cube(2), points(&cube_corners(2, -1.0))] {
        let beside = set.translate(array![0., 2.01].view()).unwrap();
        assert!(preimage(&beside, &line, Some(&domain)).is_none());
    }
}

#[test]
fn wrong_sizes_and_entries_are_named() {
    let error = |matrix: Matrix, domain: Option<&Polytope>| {
        cube(2).preimage(matrix.view(), domain, &defaults()).unwrap_err()
    };
    assert_eq!(error(Matrix::eye(3), None), Error::Dimension("M has 3 rows, but needs 2".into()));
    assert_eq!(
        error(Matrix::eye(2), Some(&cube(3))),
        Error::Dimension("M has 2 columns, but needs 3".into())
    );
    assert!(matches!(error(Matrix::zeros((2, 0)), None), Error::Dimension(_)));
    let nan = error(array![[1., f64::NAN], [0., 1.]], None);
    assert!(matches!(&nan, Error::Value(cause) if cause.contains("M[0,1]")), "{nan}");
    assert!(matches!(error(1e-310 * Matrix::eye(2), None), Error::Value(_)));
}

#[test]
fn the_invariant_set_is_found_at_its_step_and_keeps_few_rows() {
    let a = array![[0.95, 0.2, 0.], [0., 0.95, 0.1], [0., 0., 0.1]];
    for is_own_domain in [false, true] {
        let (mut set, mut changes) = (cube(3), Vec::new());
        for step in 1..=200 {
            let domain = if is_own_domain { set.clone() } else { cube(3) };
            let next = preimage(&set, &a, Some(&domain)).unwrap();
            assert!(next.is_subset(&set, &defaults()).unwrap() && next.constraint_count() <= 100);
            assert_eq!(holds(&next, &array![-0.81, 0.946, 0.99]), step < 13);
            changes.extend((!set.is_subset(&next, &defaults()).unwrap()).then_some(step));
            set = next;
        }
        assert_eq!(changes, (1..26).collect::<Vec<_>>());
    }
}
