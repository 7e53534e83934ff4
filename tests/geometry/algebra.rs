//! Construction, operations, export, evaluation and support.

use crate::expression::{Recipe, sums_of_pairs};
use crate::tools::*;

#[test]
fn expressions_have_the_support_of_plain_vertex_arithmetic() {
    for_seeds(400, |rng| {
        let made = Recipe::small(rng, 1, 20).build(rng);
        let count = [1, 2, 9, 24, 33, 70][rng.between(0, 5)];
        let directions = rng.matrix(made.set.dim(), count);
        let expected = support_of_points(&made.corners, &directions) + 100.0;
        assert_close(&(made.set.support(directions.view()).unwrap() + 100.0), &expected, 1e-13);
        let (values, corners) = made.set.support_points(directions.view()).unwrap();
        assert_close(&(values + 100.0), &expected, 1e-13);
        assert_close(&((&corners * &directions).sum_axis(Axis(0)) + 100.0), &expected, 1e-13);
        assert_hull_of(&made.set, &beside(&made.corners, &corners));
        let (lower, upper) = made.set.bounds().unwrap();
        let axes = Matrix::eye(made.set.dim());
        assert_close(&(upper + 100.0), &(100.0 + support_of_points(&made.corners, &axes)), 1e-13);
        assert_close(&(100.0 - lower), &(100.0 + support_of_points(&made.corners, &-axes)), 1e-13);
    });
}

#[test]
fn the_export_is_the_set_by_the_definition() {
    for_seeds(500, |rng| {
        let made = Recipe::small(rng, 1, 4).build(rng);
        let (m, p) = (made.set.to_m().unwrap(), made.set.factor_count());
        assert_eq!(m.exponents.dim(), (p, made.set.basis_count()));
        assert_eq!(made.set.to_basis().unwrap(), (m.start.clone(), m.basis.clone()));
        if p <= 11 {
            let corners = by_definition(&m.start, &m.basis, &m.exponents, &cube_corners(p, 0.0));
            assert_hull_of(&points(&corners), &made.corners);
        }
        let factors =
            Matrix::from_shape_simple_fn((p, 5), || (1.4 * rng.uniform() - 0.2).clamp(0.0, 1.0));
        let expected = by_definition(&m.start, &m.basis, &m.exponents, &factors) + 100.0;
        assert_close(&(made.set.evaluate(factors.view()).unwrap() + 100.0), &expected, 1e-13);

        let triangular = Matrix::from_shape_fn((p, p), |(i, j)| f64::from(i >= j));
        assert_eq!(made.set.is_chain(), m.exponents == triangular);
        match made.set.to_c() {
            Ok(c) => assert_close(
                &(c.end + 100.0),
                &(m.basis.sum_axis(Axis(1)) + m.start + 100.0),
                1e-13,
            ),
            Err(error) => assert!(!made.set.is_chain() && matches!(error, Error::Value(_))),
        }
    });
}

#[test]
fn products_projections_and_rectangular_maps_follow_the_corners() {
    for_seeds(100, |rng| {
        let (a, b) = (
            Recipe::small(rng, 1, 9).build(rng),
            Recipe { operations: 1, ..Recipe::small(rng, 1, 3) }.build(rng),
        );
        let (first, dim) = (a.set.dim(), a.set.dim() + b.set.dim());
        let axes = Matrix::eye(dim);
        let corners = sums_of_pairs(
            &axes.slice(s![.., ..first]).dot(&a.corners),
            &axes.slice(s![.., first..]).dot(&b.corners),
        );
        let product = a.set.cartesian_product(&b.set).unwrap();
        assert_hull_of(&product, &corners);
        let chosen = [dim - 1, 0, dim - 1];
        assert_hull_of(&product.project(&chosen).unwrap(), &corners.select(Axis(0), &chosen));
        let rows = rng.between(1, 75);
        let matrix = rng.matrix(rows, dim);
        assert_hull_of(&product.linear_map(matrix.view()).unwrap(), &matrix.dot(&corners));
    });
}

#[test]
fn many_sets_at_once_give_the_support_of_each() {
    for_seeds(50, |rng| {
        let recipe = Recipe::small(rng, 1, 12);
        let (a, b) = (recipe.build(rng), recipe.build(rng));
        let hull = a.set.convex_hull(&b.set).unwrap();
        let count = rng.between(0, 2) * rng.between(1, 20);
        let directions = rng.matrix(recipe.dim, count);
        let values =
            Polytope::support_many(&[&a.set, &hull, &b.set, &a.set], directions.view()).unwrap();
        let both = beside(&a.corners, &b.corners);
        for (values, corners) in
            values.columns().into_iter().zip([&a.corners, &both, &b.corners, &a.corners])
        {
            assert_close(
                &(&values + 100.0),
                &(support_of_points(corners, &directions) + 100.0),
                1e-13,
            );
        }
    });
}

#[test]
fn a_result_that_overflows_is_an_error() {
    let huge = points(&array![[1e308, 0.0], [0.0, 1.0]]);
    let overflows = |result: Result<(), Error>| matches!(result, Err(Error::Value(_)));
    assert!(overflows(huge.minkowski_sum(&huge).map(drop)));
    assert!(overflows(huge.translate(array![1e308, 0.0].view()).map(drop)));
    assert!(overflows(huge.scale(2.0).map(drop)));
    assert!(overflows(zonotope(&array![[1e308]]).to_m().map(drop)));
    assert!(overflows(
        Polytope::from_zonotope(array![0.0].view(), array![[1e308, 1e308]].view()).map(drop)
    ));
    assert!(overflows(
        Polytope::from_chain(array![1e308].view(), array![[1e308]].view()).map(drop)
    ));
    // ∞ − ∞ is NaN, which a maximum would pass over.
    let diagonal = points(&array![[1e308, 0.0], [1e308, 0.0]]);
    assert!(overflows(diagonal.linear_map(array![[4.0, -4.0]].view()).map(drop)));
    assert!(overflows(diagonal.support(array![[4.0], [-3.0]].view()).map(drop)));
}

#[test]
fn a_large_result_that_fits_is_no_error() {
    let huge = points(&array![[1e308, 0.0], [0.0, 1.0]]);
    let sum = huge.minkowski_sum(&huge.scale(-1.0).unwrap()).unwrap();
    assert_eq!(sum.support(array![[1.0, 0.0], [0.0, 1e300]].view()).unwrap(), array![1e308, 1e300]);
    // The row sums of a rotation are above 1, so a bound on the size grows and the set doesn't.
    let turn = array![[0.6, -0.8], [0.8, 0.6]];
    let turned = (0..5000).fold(cube(2), |set, _| set.linear_map(turn.view()).unwrap());
    assert_close([&turned.volume(&defaults()).unwrap()], [&4.0], 1e-11);
}

#[test]
fn messages_name_the_argument_and_the_place() {
    let mut vertices = Matrix::zeros((3, 6));
    vertices[[2, 5]] = f64::NAN;
    assert_eq!(
        Polytope::from_vertices(vertices.view()).unwrap_err().to_string(),
        "vertices[2,5] is NaN"
    );
    let error = cube(2).evaluate(array![[0.5], [1.5]].view()).unwrap_err();
    assert_eq!(error.to_string(), "factors[1,0] is 1.5, outside [0, 1]");
    let error = cube(2)
        .erode_halfspaces(array![[0.0, f64::INFINITY]].view(), array![1.0].view())
        .unwrap_err();
    assert_eq!(error.to_string(), "A[0,1] is infinite");
}

#[test]
fn a_map_keeps_the_exponents_and_maps_the_basis() {
    for_seeds(1000, |rng| {
        let recipe = Recipe::small(rng, 1, 4);
        let mut set = recipe.build(rng).set;
        for _ in 0..3 {
            let count = rng.between(0, 2);
            let added = Polytope::from_zonotope(
                rng.vector(recipe.dim).view(),
                rng.matrix(recipe.dim, count).view(),
            )
            .unwrap();
            let sum = match rng.between(0, 4) {
                0 => added.minkowski_sum(&set),
                1 => set.minkowski_sum(&added).unwrap().minkowski_sum(&added),
                _ => set.minkowski_sum(&added),
            }
            .unwrap();
            let (matrix, before) = (rng.matrix(recipe.dim, recipe.dim), sum.to_m().unwrap());
            set = sum.linear_map(matrix.view()).unwrap();
            let after = Polytope::from_bytes(&set.to_bytes().unwrap()).unwrap().to_m().unwrap();
            assert_eq!(after.exponents, before.exponents);
            let expected = matrix.dot(&beside(&column(&before.start), &before.basis));
            assert_close(
                &(beside(&column(&after.start), &after.basis) + 100.0),
                &(expected + 100.0),
                1e-12,
            );
        }
    });
}

#[test]
fn a_loop_on_zonotopes_stores_one_centre() {
    let (turn, step) = (array![[0.6, -0.8], [0.8, 0.6]], zonotope(&array![[1.], [0.]]));
    let set = (0..100)
        .fold(cube(2), |set, _| set.minkowski_sum(&step).unwrap().linear_map(turn.view()).unwrap());
    assert_eq!(set.byte_count(), zonotope(&Matrix::ones((2, 102))).byte_count());
}

/// Large batches in high dimensions are screened in 16 bits, where the processor can.
#[test]
fn large_batches_are_right_at_near_ties_and_at_any_scale() {
    for_seeds(40, |rng| {
        let (dim, count) = (rng.between(48, 130), rng.between(256, 330));
        let scale: f64 = [1.0, 1e-150, 1e150][rng.between(0, 2)];
        let mut directions = rng.matrix(dim, count) / scale.max(1.0);
        directions.column_mut(5).fill(0.0);
        let mut clouds: Vec<Matrix> = (0..40).map(|k| rng.matrix(dim, 1 + k) * scale).collect();
        // Rivals that trail or lead by amounts on both sides of the screen's rounding.
        for (cloud, gap) in
            clouds[6..].iter_mut().step_by(4).zip([0.0, 1e-12, 1e-7, 1e-5, 1e-4, 1e-3, 1e-2])
        {
            let rival = &cloud.column(2) + gap * scale * rng.vector(dim);
            cloud.column_mut(rng.between(0, 1) * 4).assign(&rival);
        }
        let sets: Vec<Polytope> = clouds.iter().map(points).collect();
        let values =
            Polytope::support_many(&sets.iter().collect::<Vec<_>>(), directions.view()).unwrap();
        for (values, cloud) in values.columns().into_iter().zip(&clouds) {
            assert_close(values, &support_of_points(cloud, &directions), 1e-14);
        }
    });
}
