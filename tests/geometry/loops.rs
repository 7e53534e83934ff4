//! The loop X ← A·X + U, whose sets share their vectors, against the same loop on opaque copies.

use crate::tools::*;

/// The same set, which remembers nothing of how it was made.
fn stored(set: &Polytope) -> Polytope {
    Polytope::from_bytes(&set.to_bytes().unwrap()).unwrap()
}

fn some_set(rng: &mut Rng, dim: usize) -> Polytope {
    let (count, center) = (rng.between(1, 4), rng.vector(dim));
    let cloud = points(&rng.matrix(dim, count));
    let moved = Polytope::from_zonotope(center.view(), rng.matrix(dim, count).view()).unwrap();
    match rng.between(0, 6) {
        0 | 1 => cloud,
        2 => moved,
        3 => moved.minkowski_sum(&moved).unwrap(),
        4 => moved.convex_hull(&cloud).unwrap().minkowski_sum(&moved).unwrap(),
        5 => zonotope(&rng.matrix(dim, 1)).minkowski_sum(&moved).unwrap(),
        _ => {
            let row = rng.matrix(1, dim);
            cut(&moved, &row, &row.dot(&center)).unwrap()
        }
    }
}

#[test]
fn a_shared_loop_gives_the_sets_and_factors_of_whole_products() {
    for_seeds(60, |rng| {
        let dim = rng.between(2, 12);
        let (mut matrix, mut push) = (0.97 * rng.rotation(dim, dim), some_set(rng, dim));
        let (other, form, moves) = (some_set(rng, dim), rng.between(0, 4), rng.between(0, 2));
        let mut sets = [some_set(rng, dim), other.clone()];
        sets[1] = sets[0].clone();
        for step in 0..80 {
            match rng.between(0, 60) {
                // The same entries in another order have the same fingerprint.
                0 => matrix = matrix.t().to_owned(),
                1 => push = push.project(&(0..dim).rev().collect::<Vec<_>>()).unwrap(),
                2 => push = some_set(rng, dim),
                _ => {}
            }
            let shift = rng.vector(dim) * f64::from(moves > 0);
            let next = |set: &Polytope| {
                let push = if moves == 2 { push.translate(shift.view())? } else { stored(&push) };
                let image = |set: &Polytope| set.linear_map(matrix.clone().view());
                let sum = match form {
                    0 => push.minkowski_sum(&image(set)?)?,
                    1 => image(&set.minkowski_sum(&push)?)?,
                    2 => other.minkowski_sum(&image(set)?)?.minkowski_sum(&push)?,
                    3 => image(set)?.minkowski_sum(&push)?.minkowski_sum(&other)?,
                    _ => image(set)?.minkowski_sum(&push)?,
                };
                if moves == 1 { sum.translate(shift.view()) } else { Ok(sum) }
            };
            sets = [next(&sets[0]).unwrap(), next(&stored(&sets[1])).unwrap()];
            if step % 13 == 1 || step == 79 {
                let [shared, whole] = sets
                    .each_ref()
                    .map(|set| (set.basis_count(), set.factor_count(), set.constraint_count()));
                assert_eq!(shared, whole);
                let factors = Matrix::from_shape_simple_fn((whole.1, 3), || rng.uniform());
                let [shared, whole] =
                    sets.each_ref().map(|set| set.evaluate(factors.view()).unwrap());
                assert_close(shared.iter().chain([&1.0]), whole.iter().chain([&1.0]), 1e-12);
                let directions = rng.matrix(dim, 5);
                let [shared, whole] =
                    sets.each_ref().map(|set| set.support(directions.view()).unwrap());
                assert_close(shared.iter().chain([&1.0]), whole.iter().chain([&1.0]), 1e-11);
            }
        }
    });
}

#[test]
fn the_sets_of_a_loop_have_the_support_of_the_adjoint_recurrence() {
    let (dim, rng) = (60, &mut Rng::new(0));
    let (matrix, start, push) = (rng.rotation(dim, dim), rng.matrix(dim, 3), rng.matrix(dim, 5));
    let (mut sets, shifts) = (vec![points(&start)], rng.matrix(dim, 200));
    for shift in shifts.columns() {
        let image = sets[sets.len() - 1].linear_map(matrix.view()).unwrap();
        sets.push(image.minkowski_sum(&points(&push)).unwrap().translate(shift).unwrap());
    }
    let directions = rng.matrix(dim, 130);
    let found =
        Polytope::support_many(&sets.iter().collect::<Vec<_>>(), directions.view()).unwrap();
    for steps in [1, 2, 3, 4, 5, 77, 200] {
        let (mut back, mut expected) = (directions.clone(), Vector::zeros(130));
        for k in (0..steps).rev() {
            expected = expected + support_of_points(&push, &back) + shifts.column(k).dot(&back);
            back = matrix.t().dot(&back);
        }
        assert_close(found.column(steps), &(expected + support_of_points(&start, &back)), 1e-12);
    }
}

#[test]
fn all_the_sets_of_a_long_loop_store_each_image_about_once() {
    let rng = &mut Rng::new(1);
    let (matrix, push) = (rng.rotation(6, 6), points(&rng.matrix(6, 5)));
    let (mut set, mut all) = (cube(6), cube(6));
    for _ in 0..1000 {
        set = set.linear_map(matrix.view()).unwrap().minkowski_sum(&push).unwrap();
        all = all.convex_hull(&set).unwrap();
    }
    // Apart, they have 2.5 million vectors.
    assert!(all.to_bytes().unwrap().len() < 40_000 * 6 * 8);
}

#[test]
fn a_loop_that_grows_without_bound_ends_in_an_overflow_error() {
    let (matrix, push) =
        (array![[0., -16.], [16., 0.]], points(&array![[0., 1., 1.], [0., 1., 0.]]));
    let (mut set, mut steps) = (push.clone(), 0);
    let error = loop {
        match set.linear_map(matrix.view()).and_then(|image| image.minkowski_sum(&push)) {
            Ok(next) => (set, steps) = (next, steps + 1),
            Err(error) => break error,
        }
    };
    assert!(steps == 255 && error.to_string().contains("overflow"), "{steps}: {error}");
}

#[test]
fn small_terms_keep_their_factors_however_often_they_are_gathered() {
    for_seeds(8, |rng| {
        let dim = rng.between(2, 6);
        let (matrix, push) = (rng.rotation(dim, dim), some_set(rng, dim));
        let (start, on_the_left) = (points(&rng.matrix(dim, 3)), rng.between(0, 1) == 0);
        let next = |set: &Polytope| {
            let image = set.linear_map(matrix.view()).unwrap();
            let [a, b] = if on_the_left { [&push, &image] } else { [&image, &push] };
            a.minkowski_sum(b).unwrap()
        };
        let mut sets = [start.clone(), start];
        for _ in 0..300 {
            sets = [next(&sets[0]), next(&stored(&sets[1]))];
        }
        let factors = Matrix::from_shape_simple_fn((sets[1].factor_count(), 3), || rng.uniform());
        let [shared, whole] = sets.each_ref().map(|set| set.evaluate(factors.view()).unwrap());
        assert_close(shared.iter().chain([&1.0]), whole.iter().chain([&1.0]), 1e-12);
    });
}
