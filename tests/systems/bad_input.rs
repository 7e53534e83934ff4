//! Each fault has its error, and its message names the cause.

use crate::reference::*;
use crate::tools::*;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

#[track_caller]
fn assert_fails<T: std::fmt::Debug>(
    result: mrep::Result<T>,
    kind: fn(String) -> Error,
    words: &str,
) {
    let error = result.unwrap_err();
    assert!(error == kind(error.to_string()) && error.to_string().contains(words), "{error:?}");
}

fn scalar(rate: f64, time: Time) -> LinearSystem {
    LinearSystem::new(&dense(&array![[rate]]), None, Inputs::Varying(&cube(1)), time).unwrap()
}

#[test]
fn broken_matrices_are_refused() {
    assert_fails(Map::sparse(2, 2, &[0, 1], &[0], &[1.]), Error::Dimension, "starts has 2");
    assert_fails(Map::sparse(2, 1, &[1, 1], &[0], &[1.]), Error::Value, "starts[0]");
    assert_fails(Map::sparse(2, 2, &[0, 2, 1], &[0], &[1.]), Error::Value, "starts[2]");
    assert_fails(Map::sparse(2, 1, &[0, 2], &[0], &[1.]), Error::Dimension, "indices has 1");
    assert_fails(Map::sparse(2, 1, &[0, 1], &[2], &[1.]), Error::Dimension, "indices[0] is 2");
    assert_fails(Map::sparse(2, 1, &[0, 1], &[0], &[f64::NAN]), Error::Value, "values[0] is NaN");
    assert_fails(Map::sparse(2, 1, &[0, 2], &[0, 0], &[1e308; 2]), Error::Value, "overflows");
    assert_fails(Map::sparse(0, 1, &[0, 0], &[], &[]), Error::Dimension, "at least 1");
    assert_fails(Map::sparse(usize::MAX, 1, &[0, 0], &[], &[]), Error::Limit, "memory limit");
    assert_fails(Map::dense(array![[1., f64::INFINITY]].view()), Error::Value, "M[0,1]");
    assert_fails(cube(3).apply(&dense(&Matrix::eye(2))), Error::Dimension, "2 columns");
}

#[test]
fn a_system_needs_sizes_that_fit() {
    let (square, tall, inputs) = (dense(&Matrix::eye(2)), dense(&Matrix::ones((3, 1))), cube(1));
    let new = |a, b, inputs| LinearSystem::new(a, b, inputs, Time::Continuous);
    assert_fails(new(&tall, None, Inputs::None), Error::Dimension, "A has 1 columns");
    assert_fails(new(&square, Some(&square), Inputs::None), Error::Value, "no set of inputs");
    assert_fails(
        new(&square, Some(&tall), Inputs::Varying(&inputs)),
        Error::Dimension,
        "B has 3 rows",
    );
    assert_fails(
        new(&square, Some(&square), Inputs::Constant(&inputs)),
        Error::Dimension,
        "inputs has 1",
    );
    assert_fails(new(&square, None, Inputs::Varying(&inputs)), Error::Dimension, "inputs has 1");
}

#[test]
fn a_question_needs_a_horizon_that_can_be_followed() {
    let (decay, steps, options) =
        (scalar(-1.0, Time::Continuous), scalar(2.0, Time::Discrete), &defaults());
    let peak = |system: &LinearSystem, from: f64, to: f64| {
        system.peak(&cube(1), array![1.].view(), from..=to, options)
    };
    assert_fails(peak(&decay, 2.0, 1.0), Error::Value, "runs backward");
    assert_fails(peak(&decay, -1.0, 1.0), Error::Value, "starts at 0");
    assert_fails(peak(&decay, 0.0, f64::NAN), Error::Value, "to is NaN");
    assert_fails(peak(&decay, 0.0, 1e12), Error::Limit, "2.5e11 steps");
    assert_fails(peak(&steps, 0.0, 1e10), Error::Limit, "1.0e10 steps");
    assert_fails(peak(&steps, 0.0, 2.5), Error::Value, "counts steps");
    assert_fails(peak(&steps, 0.0, 2000.0), Error::Value, "overflows");
    assert_fails(peak(&scalar(1.0, Time::Continuous), 0.0, 1000.0), Error::Value, "overflows");
    assert_fails(
        decay.peak(&cube(2), array![1.].view(), 0.0..=1.0, options),
        Error::Dimension,
        "start has 2",
    );
    assert_fails(
        decay.peak(&cube(1), array![1., 1.].view(), 0.0..=1.0, options),
        Error::Dimension,
        "direction has 2",
    );
    let plane = rows(&array![[1., 1.]], &array![1.]);
    assert_fails(
        decay.verify(&cube(1), Region::Safe(&plane), 0.0..=1.0, options),
        Error::Dimension,
        "region has 2",
    );
    assert_fails(decay.reach(&cube(1), 1.0, 0, None, options), Error::Value, "at least 1");
    assert_fails(decay.reach(&cube(1), 1.0, usize::MAX, None, options), Error::Limit, "the tube");
    assert_fails(steps.reach(&cube(1), 3.0, 2, None, options), Error::Value, "needs 3");
    assert_fails(
        decay.reach(&cube(1), 1.0, 1, Some(&dense(&Matrix::eye(2))), options),
        Error::Dimension,
        "output has 2",
    );
}

#[test]
fn a_simulation_needs_times_that_rise_from_zero() {
    let run = |rate: f64, times: Vector, inputs: Matrix| {
        scalar(rate, Time::Continuous).simulate(
            array![1.].view(),
            times.view(),
            inputs.view(),
            &defaults(),
        )
    };
    assert_fails(run(-1.0, array![1., 2.], array![[0.]]), Error::Value, "times[0]");
    assert_fails(run(-1.0, array![0., 2., 1.], array![[0., 0.]]), Error::Value, "times[2]");
    assert_fails(run(-1.0, array![0., 2.], array![[0., 0.]]), Error::Dimension, "times has 2");
    assert_fails(run(-1.0, array![0., 2.], array![[0.], [0.]]), Error::Dimension, "inputs has 2");
    assert_fails(run(-1.0, array![0., 2.], array![[f64::NAN]]), Error::Value, "NaN");
    assert_fails(run(1.0, array![0., 1000.], array![[0.]]), Error::Value, "overflows");
}

#[test]
fn every_long_call_can_be_cancelled() {
    let turn = dense(&array![[0., 1.], [-1., 0.]]);
    let system =
        LinearSystem::new(&turn, None, Inputs::Varying(&cube(2)), Time::Continuous).unwrap();
    let (start, far) = (cube(2), rows(&array![[1., 0.]], &array![1e12]));
    type Call<'a> = &'a dyn Fn(&Options) -> Option<Error>;
    let calls: [Call; 5] = [
        &|options| system.peak(&start, array![1., 0.].view(), 0.0..=1e9, options).err(),
        &|options| system.verify(&start, Region::Safe(&far), 0.0..=1e9, options).err(),
        &|options| system.verify(&start, Region::Avoid(&far), 0.0..=1e9, options).err(),
        &|options| system.reach(&start, 1e9, 1, None, options).err(),
        &|options| {
            system
                .simulate(
                    array![1., 0.].view(),
                    array![0., 1e9].view(),
                    array![[0.], [1.]].view(),
                    options,
                )
                .err()
        },
    ];
    for call in calls {
        let reports = Arc::new(AtomicUsize::new(0));
        assert_eq!(
            call(&defaults().with_progress(move |_| reports.fetch_add(1, Relaxed) < 2)),
            Some(Error::Cancelled)
        );
    }
}
