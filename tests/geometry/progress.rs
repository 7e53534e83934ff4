//! Progress reports and cancellation.

use crate::tools::*;
use std::sync::{Arc, Mutex};

/// Options that cancel at the given report, and check on which thread and in which order they come.
fn cancelling_at(report: usize) -> Options {
    let (caller, counts) = (std::thread::current().id(), Arc::new(Mutex::new(Vec::new())));
    defaults().with_progress(move |done| {
        let mut counts = counts.lock().unwrap();
        assert!(std::thread::current().id() == caller && counts.len() < report);
        assert!(counts.last().is_none_or(|&last| last <= done));
        counts.push(done);
        counts.len() < report
    })
}

#[test]
fn every_call_with_options_can_be_cancelled_at_its_start() {
    let (set, one, zero) = (cube(1), Matrix::ones((1, 1)), array![0.0]);
    let outcomes = [
        set.contains(one.view(), &cancelling_at(1)).map(drop),
        set.locate(zero.view(), &cancelling_at(1)).map(drop),
        set.distance(&set, &cancelling_at(1)).map(drop),
        set.intersects(&set, &cancelling_at(1)).map(drop),
        set.is_subset(&set, &cancelling_at(1)).map(drop),
        set.vertices(&cancelling_at(1)).map(drop),
        set.halfspaces(&cancelling_at(1)).map(drop),
        set.volume(&cancelling_at(1)).map(drop),
        set.to_chain(&cancelling_at(1)).map(drop),
        set.compact(&cancelling_at(1)).map(drop),
        Polytope::from_m(zero.view(), one.view(), one.view(), &cancelling_at(1)).map(drop),
        Polytope::from_z(zero.view(), one.view(), one.view(), &cancelling_at(1)).map(drop),
        Polytope::from_halfspaces(one.view(), zero.view(), &cancelling_at(1)).map(drop),
        Polytope::from_constraints(
            one.view(),
            zero.view(),
            one.view(),
            zero.view(),
            &cancelling_at(1),
        )
        .map(drop),
        set.cut(one.view(), zero.view(), one.view(), zero.view(), &cancelling_at(1)).map(drop),
        set.intersection(&set, &cancelling_at(1)).map(drop),
        set.minkowski_difference(&set, &cancelling_at(1)).map(drop),
        set.support_with(one.view(), &cancelling_at(1)).map(drop),
        set.support_points_with(one.view(), &cancelling_at(1)).map(drop),
        set.ray(zero.view(), one.view(), &cancelling_at(1)).map(drop),
        set.inscribed_ball(&cancelling_at(1)).map(drop),
        set.centroid(&cancelling_at(1)).map(drop),
        set.sample_uniform(1, 0, &cancelling_at(1)).map(drop),
        set.faces(&cancelling_at(1)).map(drop),
        set.to_zonotope(&cancelling_at(1)).map(drop),
        set.affine_dim(&cancelling_at(1)).map(drop),
        set.overapproximate(1, &cancelling_at(1)).map(drop),
        set.enclosing_zonotope(1, &cancelling_at(1)).map(drop),
        set.bounds_with(&cancelling_at(1)).map(drop),
        set.evaluate_with(one.view(), &cancelling_at(1)).map(drop),
        set.erode_halfspaces_with(one.view(), zero.view(), &cancelling_at(1)).map(drop),
        set.sample_with(1, 0, &cancelling_at(1)).map(drop),
        set.reduce_with(1, &cancelling_at(1)).map(drop),
        set.to_m_with(&cancelling_at(1)).map(drop),
        set.to_basis_with(&cancelling_at(1)).map(drop),
        set.to_z_with(&cancelling_at(1)).map(drop),
        Polytope::support_many_with(&[&set], one.view(), &cancelling_at(1)).map(drop),
        Polytope::from_bytes_with(&set.to_bytes().unwrap(), &cancelling_at(1)).map(drop),
    ];
    assert_eq!(outcomes.to_vec(), vec![Err(Error::Cancelled); 38]);
}

#[test]
fn calls_on_polyhedra_are_cancelled_in_the_middle() {
    let rng = &mut Rng::new(0);
    let set = crate::polyhedra::polyhedron(&rng.matrix(4000, 100), &Vector::ones(4000));
    let (directions, turn) = (rng.matrix(100, 4000), 0.9999 * rng.rotation(100, 100));
    let outcomes = [
        set.support(directions.view(), &cancelling_at(3)).map(drop),
        set.is_subset(&set, &cancelling_at(3)).map(drop),
        set.row_roles(&cancelling_at(3)).map(drop),
        set.minimal(&cancelling_at(3)).map(drop),
        set.to_polytope(None, &cancelling_at(2)).map(drop),
        set.is_empty(&cancelling_at(1)).map(drop),
        set.is_bounded(&cancelling_at(1)).map(drop),
        mrep::maximal_invariant_set(&[turn.view()], &set, None, 10_000, &cancelling_at(3))
            .map(drop),
        mrep::minimal_invariant_set(turn.view(), &cube(100), 1e-9, &cancelling_at(3)).map(drop),
    ];
    assert!(outcomes.iter().all(|it| matches!(it, Err(Error::Cancelled))), "{outcomes:?}");
}

#[test]
fn calls_that_would_run_for_long_keep_reporting() {
    let rng = &mut Rng::new(0);
    let (five, seven, large) = (rng.sum(5, 20, 10), rng.sum(7, 6, 10), rng.sum(150, 1000, 10));
    let (vertex, near) =
        (large.support_points(rng.matrix(150, 1).view()).unwrap().1, large.sample(500, 0).unwrap());
    let inside = 0.999 * &vertex.column(0);
    let (start, basis) = (rng.vector(2), rng.matrix(2, 200));
    let tangled = rng.matrix(40, 200).mapv(|x| f64::from(x > 1.0));
    let (cloud, normals) = (points(&rng.matrix(12, 20_000)), rng.matrix(400, 12));
    let outcomes = [
        large.contains(near.view(), &cancelling_at(3)).map(drop),
        large.locate(inside.view(), &cancelling_at(3)).map(drop),
        large.intersects(&points(&column(&inside)), &cancelling_at(3)).map(drop),
        large.distance(&points(&(1.001 * vertex)), &cancelling_at(3)).map(drop),
        seven
            .scale(0.9)
            .unwrap()
            .is_subset(&seven.convex_hull(&cube(7)).unwrap(), &cancelling_at(3))
            .map(drop),
        five.vertices(&cancelling_at(3)).map(drop),
        seven.to_chain(&cancelling_at(3)).map(drop),
        seven.halfspaces(&cancelling_at(3)).map(drop),
        zonotope(&rng.matrix(8, 35)).volume(&cancelling_at(3)).map(drop),
        cloud.compact(&cancelling_at(3)).map(drop),
        Polytope::from_m(start.view(), basis.view(), tangled.view(), &cancelling_at(3)).map(drop),
        Polytope::from_z(start.view(), basis.view(), tangled.view(), &cancelling_at(3)).map(drop),
        Polytope::from_halfspaces(normals.view(), Vector::ones(400).view(), &cancelling_at(3))
            .map(drop),
    ];
    assert_eq!(outcomes.to_vec(), vec![Err(Error::Cancelled); 13]);
}

#[test]
fn the_support_of_a_large_sum_is_right_with_reports_and_can_be_cancelled_midway() {
    let rng = &mut Rng::new(0);
    let clouds: Vec<_> = (0..500).map(|_| rng.matrix(100, 10)).collect();
    let set = clouds.iter().map(points).reduce(|a, b| a.minkowski_sum(&b).unwrap()).unwrap();
    let (directions, options) = (rng.matrix(100, 300), defaults().with_progress(|_| true));
    let each = clouds.iter().map(|cloud| support_of_points(cloud, &directions));
    let expected = each.reduce(|a, b| a + b).unwrap();
    let (values, ends) = set.support_points_with(directions.view(), &options).unwrap();
    let attained = (ends * &directions).sum_axis(Axis(0));
    for found in [set.support_with(directions.view(), &options).unwrap(), values, attained] {
        assert!(largest(&(found - &expected)) <= 1e-12 * largest(&expected));
    }
    let many = rng.matrix(100, 100_000);
    assert_eq!(set.support_with(many.view(), &cancelling_at(3)), Err(Error::Cancelled));
}

#[test]
fn calls_on_cut_sets_that_would_run_for_long_keep_reporting() {
    let rng = &mut Rng::new(0);
    let (first, second) = (zonotope(&rng.matrix(200, 2000)), zonotope(&rng.matrix(200, 2000)));
    // Sets with the same centre meet there at once.
    let second = second.translate((100.0 * rng.vector(200)).view()).unwrap();
    let rows = constrained(&rng.matrix(200, 25), &Vector::ones(200)).unwrap().unwrap();
    let outcomes = [
        first.intersection(&second, &cancelling_at(3)).map(drop),
        first
            .ray(Vector::zeros(200).view(), rng.matrix(200, 9).view(), &cancelling_at(3))
            .map(drop),
        rows.support_with(rng.matrix(25, 100_000).view(), &cancelling_at(3)).map(drop),
        rows.vertices(&cancelling_at(3)).map(drop),
        rows.project(&[0, 1, 2, 3, 4]).unwrap().volume(&cancelling_at(3)).map(drop),
        rows.sample_uniform(100_000, 0, &cancelling_at(3)).map(drop),
    ];
    assert_eq!(outcomes.to_vec(), vec![Err(Error::Cancelled); 6]);
}

#[test]
fn the_with_forms_are_cancelled_in_the_middle_of_their_linear_programs() {
    let rng = &mut Rng::new(0);
    let rows = constrained(&rng.matrix(200, 25), &Vector::ones(200)).unwrap().unwrap();
    // An image knows no bounds yet, and those of this one take 4,000 linear programs.
    let tall = rows.linear_map(rng.matrix(2000, 25).view()).unwrap();
    let padded = tall.minkowski_sum(&zonotope(&rng.matrix(2000, 2000))).unwrap();
    let (normals, offsets) = (rng.matrix(100_000, 25), Vector::ones(100_000));
    let outcomes = [
        tall.bounds_with(&cancelling_at(3)).map(drop),
        tall.affine_dim(&cancelling_at(3)).map(drop),
        padded.reduce_with(2000, &cancelling_at(3)).map(drop),
        rows.to_m_with(&cancelling_at(3)).map(drop),
        rows.to_basis_with(&cancelling_at(3)).map(drop),
        rows.to_z_with(&cancelling_at(3)).map(drop),
        rows.sample_with(100_000, 0, &cancelling_at(3)).map(drop),
        rows.erode_halfspaces_with(normals.view(), offsets.view(), &cancelling_at(3)).map(drop),
        Polytope::support_many_with(&[&rows], normals.t(), &cancelling_at(3)).map(drop),
    ];
    assert_eq!(outcomes.to_vec(), vec![Err(Error::Cancelled); 9]);
}

#[test]
fn reading_many_cuts_is_cancelled_in_the_middle() {
    let rng = &mut Rng::new(0);
    let (first, offset) = (zonotope(&rng.matrix(60, 300)), 8.0 * rng.vector(60));
    let second = zonotope(&rng.matrix(60, 300)).translate(offset.view()).unwrap();
    let bytes = first.intersection(&second, &defaults()).unwrap().unwrap().to_bytes().unwrap();
    // Each copy that is read has a cut of its own.
    let copies = (0..60).map(|_| Polytope::from_bytes(&bytes).unwrap());
    let bytes = copies.reduce(|a, b| a.minkowski_sum(&b).unwrap()).unwrap().to_bytes().unwrap();
    assert_eq!(
        Polytope::from_bytes_with(&bytes, &cancelling_at(2)).map(drop),
        Err(Error::Cancelled)
    );
}

#[test]
fn the_with_forms_are_cancelled_in_the_middle_of_many_passes_over_a_plain_set() {
    let rng = &mut Rng::new(0);
    let (large, normals) = (zonotope(&rng.matrix(50, 50_000)), rng.matrix(50_000, 50));
    let (offsets, tall) = (Vector::ones(50_000), zonotope(&rng.matrix(2000, 1000)));
    let factors = Matrix::from_elem((1000, 2000), 0.25);
    let outcomes = [
        large.sample_with(100_000, 0, &cancelling_at(3)).map(drop),
        large.erode_halfspaces_with(normals.view(), offsets.view(), &cancelling_at(3)).map(drop),
        Polytope::support_many_with(&[&large], normals.t(), &cancelling_at(3)).map(drop),
        tall.evaluate_with(factors.view(), &cancelling_at(3)).map(drop),
    ];
    assert_eq!(outcomes.to_vec(), vec![Err(Error::Cancelled); 4]);
}

#[test]
fn enclosures_are_cancelled_in_the_middle() {
    let rng = &mut Rng::new(0);
    let (bulk, near) = (zonotope(&rng.matrix(100, 30_000)), zonotope(&rng.matrix(80, 1200)));
    let rows = constrained(&rng.matrix(400, 60), &Vector::ones(400)).unwrap().unwrap();
    let outcomes = [
        bulk.overapproximate(500, &cancelling_at(3)).map(drop),
        near.enclosing_zonotope(400, &cancelling_at(3)).map(drop),
        rng.sum(20, 2000, 30).enclosing_zonotope(100, &cancelling_at(3)).map(drop),
        rows.overapproximate(300, &cancelling_at(3)).map(drop),
    ];
    assert_eq!(outcomes.to_vec(), vec![Err(Error::Cancelled); 4]);
    // The count goes on growing through the cut that ends the call.
    let rows = constrained(&rng.matrix(200, 25), &Vector::ones(200)).unwrap().unwrap();
    assert!(rows.overapproximate(100, &cancelling_at(usize::MAX)).unwrap().constraint_count() > 0);
}

#[test]
fn backward_calls_are_cancelled_in_the_middle() {
    let rng = &mut Rng::new(0);
    let (first, second) = (zonotope(&rng.matrix(200, 2000)), zonotope(&rng.matrix(200, 2000)));
    let both = first.intersection(&second, &defaults()).unwrap().unwrap();
    let apart = second.translate((40.0 * rng.vector(200)).view()).unwrap();
    let outcomes = [
        apart
            .preimage(
                rng.matrix(200, 201).view(),
                Some(&cube(201).scale(9.0).unwrap()),
                &cancelling_at(2),
            )
            .map(drop),
        zonotope(&rng.matrix(100, 50_000)).underapproximate(2000, &cancelling_at(3)).map(drop),
        both.underapproximate(500, &cancelling_at(3)).map(drop),
        both.inner_difference(&cube(200), &cancelling_at(3)).map(drop),
    ];
    assert_eq!(outcomes.to_vec(), vec![Err(Error::Cancelled); 4]);
}
