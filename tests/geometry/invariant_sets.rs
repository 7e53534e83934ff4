//! Invariant sets against the rows of all steps stacked in one program, and against the series.

use crate::highs::{FREE, Sparse, terms};
use crate::polyhedra::polyhedron;
use crate::tools::*;
use mrep::{maximal_invariant_set, minimal_invariant_set};

/// A matrix whose norm is `gain` in some slanted coordinates, which `shear` and its negative undo.
fn stable(rng: &mut Rng, shear: &Matrix, gain: f64) -> Matrix {
    let eye = Matrix::eye(shear.nrows());
    (&eye + shear).dot(&(gain * rng.rotation(eye.nrows(), eye.nrows()))).dot(&(&eye - shear))
}

/// Its square is 0.
fn shear(rng: &mut Rng, dim: usize) -> Matrix {
    let mut shear = Matrix::zeros((dim, dim));
    shear.slice_mut(s![..dim / 2, dim / 2..]).assign(&rng.matrix(dim / 2, dim - dim / 2));
    shear
}

#[test]
#[ignore = "needs HiGHS"]
fn the_maximal_set_is_that_of_all_steps_stacked() {
    for_numbered_seeds(12, |seed, rng| {
        // One matrix for many steps, or two for every sequence of a few.
        let (count, gain, steps) = if seed % 3 == 0 { (2, 0.4, 10) } else { (1, 0.85, 150) };
        let dim = rng.between(2, if count == 1 { 6 } else { 3 });
        let slant = shear(rng, dim);
        let matrices: Vec<Matrix> = (0..count).map(|_| stable(rng, &slant, gain)).collect();
        // Two outputs are limited, unevenly, and the disturbance is a segment that misses 0.
        let (outputs, pushes) = (rng.matrix(2, dim), 0.005 * rng.matrix(dim, 2));
        let (a, b) = (concatenate![Axis(0), outputs, -&outputs], array![1., 2., 1.5, 1.]);
        let mut program = Sparse::default();
        let (x, mut newest) = (program.variables(dim, FREE), vec![(a.clone(), b.clone())]);
        for _ in 0..steps {
            for (a, b) in &newest {
                let rows = a.rows().into_iter().zip(b);
                rows.for_each(|(row, &b)| program.require(terms(&x, row), [FREE[0], b]));
            }
            let later = |(a, b): &(Matrix, Vector)| {
                let b = b - support_of_points(&pushes, &a.t().to_owned());
                matrices.iter().map(|matrix| (a.dot(matrix), b.clone())).collect::<Vec<_>>()
            };
            newest = newest.iter().flat_map(later).collect();
        }
        let (units, directions) = (rng.units(dim).diag().to_owned(), rng.matrix(dim, 10));
        let scaled: Vec<Matrix> = matrices.iter().map(|it| it * column(&units) / &units).collect();
        let found = maximal_invariant_set(
            &scaled.iter().map(|it| it.view()).collect::<Vec<_>>(),
            &polyhedron(&(a / &units), &b),
            Some(&points(&(&pushes * column(&units)))),
            1000,
            &defaults(),
        );
        let support = found.unwrap().support((&directions / column(&units)).view(), &defaults());
        assert_close(&support.unwrap(), &program.support(&x, &directions), 1e-8);
    });
}

#[test]
fn the_maximal_set_may_be_empty_or_unbounded_or_never_settle() {
    let (limits, options) =
        (polyhedron(&array![[1., 0.], [-1., 0.]], &array![1., 1.]), &defaults());
    let of = |a: Matrix, w: Option<&Polytope>| {
        maximal_invariant_set(&[a.view()], &limits, w, 50, options)
    };
    let halving = 0.5 * Matrix::eye(2);
    assert_eq!(of(halving.clone(), None).unwrap().is_bounded(options), Ok(false));
    assert_eq!(of(halving, Some(&cube(2))).unwrap().is_empty(options), Ok(true));
    assert!(matches!(of(2.0 * Matrix::eye(2), None), Err(Error::Limit(_))));
    assert!(matches!(of(Matrix::eye(3), None), Err(Error::Dimension(_))));
    assert!(matches!(of(f64::NAN * Matrix::eye(2), None), Err(Error::Value(_))));
}

#[test]
fn the_minimal_set_is_invariant_and_within_its_error_of_the_series() {
    for_seeds(20, |rng| {
        let (dim, error) = (rng.between(2, 8), 10f64.powi(-(rng.between(1, 6) as i32)));
        let slant = shear(rng, dim);
        // The disturbance is flat, and need not hold 0.
        let (a, pushes) = (stable(rng, &slant, 0.8), rng.matrix(dim, 2) + 2.0);
        let set = minimal_invariant_set(a.view(), &points(&pushes), error, &defaults()).unwrap();
        let directions =
            beside(&beside(&Matrix::eye(dim), &-Matrix::eye(dim)), &rng.matrix(dim, 20));
        let terms = std::iter::successors(Some(pushes.clone()), |term| Some(a.dot(term))).take(250);
        let series = terms.map(|term| support_of_points(&term, &directions)).reduce(|a, b| a + b);
        let excess = set.support(directions.view()).unwrap() - series.unwrap();
        let allowed = error * directions.abs().sum_axis(Axis(0));
        assert!(
            excess.iter().zip(&allowed).all(|(x, most)| (-1e-12..=*most).contains(x)),
            "{excess}"
        );
        let next = set.linear_map(a.view()).unwrap().minkowski_sum(&points(&pushes)).unwrap();
        assert_eq!(next.is_subset(&set, &defaults()), Ok(true));
    });
}

#[test]
fn a_matrix_that_is_not_stable_has_no_minimal_set() {
    for a in [Matrix::eye(2), array![[1., 1.], [0., 1.]], array![[0., -1.001], [1., 0.]]] {
        let outcome = minimal_invariant_set(a.view(), &cube(2), 1e-3, &defaults());
        assert!(matches!(outcome, Err(Error::Value(cause)) if cause.contains("not stable")));
    }
}
