//! `verify`. The true peak is that of `peak`, which `peaks.rs` checks.

use crate::reference::*;
use crate::tools::*;
use std::f64::consts::{FRAC_1_SQRT_2, PI};

/// The last state of a counterexample, if there is one.
fn failure(case: &Case, a: &Matrix, b: &Vector, avoid: bool, from: f64) -> Option<Vector> {
    let polyhedron = rows(&(a / &case.units), b);
    let region = if avoid { Region::Avoid(&polyhedron) } else { Region::Safe(&polyhedron) };
    let verdict = case.system.verify(&case.start.set, region, from..=case.to, &defaults());
    let Verdict::Unsafe(trajectory) = verdict.unwrap_or_else(|e| panic!("{}: {e}", case.name))
    else {
        return None;
    };
    assert!((from..=case.to).contains(trajectory.times.last().unwrap()));
    Some(case.last_state(&trajectory))
}

fn highest(case: &Case, direction: &Vector, from: f64) -> f64 {
    let own = direction / &case.units;
    case.system.peak(&case.start.set, own.view(), from..=case.to, &within(1e-12)).unwrap().upper
}

#[test]
fn a_limit_a_millionth_above_the_peak_holds_and_one_below_it_fails() {
    for_seeds(150, |rng| {
        let case = Case::random(rng);
        let (name, direction) = (&case.name, rng.vector(case.dim()));
        let from = if rng.between(0, 2) == 0 { case.random_time(rng) } else { 0.0 };
        let (peak, trough) =
            (highest(&case, &direction, from), -highest(&case, &-&direction, from));
        let (row, margin) =
            (direction.clone().insert_axis(Axis(0)), 1e-6 * (peak - trough) + 1e-10 * peak.abs());
        if margin == 0.0 {
            return;
        }
        let both = concatenate![Axis(0), -&row, row];
        for limit in [peak + margin, peak - margin] {
            let left = failure(&case, &both, &array![1e6 * margin - trough, limit], false, from);
            let entered = failure(&case, &-&row, &array![-limit], true, from);
            for state in [left, entered] {
                assert_eq!(state.is_some(), limit < peak, "{name}");
                assert!(
                    state.is_none_or(|state| direction.dot(&state) > limit - margin / 100.0),
                    "{name}"
                );
            }
        }
        // Within the slack, a trajectory counts as being in the region. If the range is far above the
        // peak, it may come from times after a plain violation, which are not tested.
        if (1e-3..1e2).contains(&((peak - trough) / peak.abs())) {
            assert!(
                failure(&case, &row, &array![peak - margin / 1e4], false, from).is_none(),
                "{name}"
            );
            assert!(
                failure(&case, &-&row, &array![-peak - margin / 1e4], true, from).is_some(),
                "{name}"
            );
        }
    });
}

#[test]
fn a_cone_at_the_farthest_state_is_met_only_if_it_reaches_in() {
    let unexcluded = std::cell::Cell::new(0);
    for_seeds(100, |rng| {
        let case = Case::random(rng);
        let (name, direction, count) = (&case.name, rng.vector(case.dim()), rng.between(2, 4));
        let own = &direction / &case.units;
        let peak =
            case.system.peak(&case.start.set, own.view(), 0.0..=case.to, &within(1e-12)).unwrap();
        // The rows' mean is the opposite of the direction, so their cone lies beyond its apex.
        let (tip, mut a) = (case.last_state(&peak.trajectory), rng.matrix(count, case.dim()));
        a -= &(a.mean_axis(Axis(0)).unwrap() + &direction);
        let ends = |row: ArrayView1<f64>| {
            [-highest(&case, &-&row, 0.0), highest(&case, &row.to_owned(), 0.0)]
        };
        let ends: Vec<[f64; 2]> = a.rows().into_iter().map(ends).collect();
        let margins = Vector::from_iter(
            ends.iter().map(|[low, high]| 1e-6 * (high - low) + 1e-10 * high.abs()),
        );
        if margins.iter().any(|&margin| margin == 0.0) {
            return;
        }
        let (outside, inside) = (a.dot(&tip) - &margins, a.dot(&tip) + &margins);
        assert!(failure(&case, &a, &outside, true, 0.0).is_none(), "{name}");
        let state = failure(&case, &a, &inside, true, 0.0).unwrap_or_else(|| panic!("{name}"));
        assert!(most((a.dot(&state) - inside) / margins) < 0.01, "{name}");
        unexcluded.set(
            unexcluded.get() + usize::from(ends.iter().zip(&outside).all(|(ends, b)| ends[0] < *b)),
        );
    });
    assert!(unexcluded.get() >= 20 || std::env::var("MREP_SEED").is_ok(), "{unexcluded:?}");
}

#[test]
fn a_small_box_around_any_reachable_state_is_hit() {
    for_seeds(60, |rng| {
        let case = Case::random(rng);
        let (dim, time) = (case.dim(), case.random_time(rng));
        let (on_state, on_input) = case.step(time);
        let mut mixed =
            |shape: &Shape| (shape.random_point(rng) + 2.0 * shape.random_point(rng)) / 3.0;
        let state = on_state.dot(&mixed(&case.start)) + on_input.dot(&mixed(&case.inputs));
        let shown = Matrix::eye(dim).slice_move(s![..dim.min(3), ..]);
        let (a, radius) = (concatenate![Axis(0), shown, -&shown], 1e-4 * (largest(&state) + 1e-3));
        let b = a.dot(&state) + radius;
        let hit = failure(&case, &a, &b, true, 0.0).unwrap_or_else(|| panic!("{}", case.name));
        let size = case.on_grid(&shown.t().to_owned(), case.fine().min(200)).1;
        assert!(most(a.dot(&hit) - b) < 1e-8 * size, "{}", case.name);
    });
}

fn circle(region: &Polyhedron, avoid: bool, window: [f64; 2]) -> Option<f64> {
    let system = LinearSystem::new(
        &dense(&array![[0., -1.], [1., 0.]]),
        None,
        Inputs::None,
        Time::Continuous,
    );
    let region = if avoid { Region::Avoid(region) } else { Region::Safe(region) };
    match system
        .unwrap()
        .verify(&points(&array![[1.], [0.]]), region, window[0]..=window[1], &defaults())
        .unwrap()
    {
        Verdict::Safe => None,
        Verdict::Unsafe(trajectory) => trajectory.times.last().copied(),
    }
}

#[test]
fn a_circle_passes_a_corner_that_no_single_row_excludes() {
    let corner = |at: f64| rows(&-Matrix::eye(2), &array![-at, -at]);
    assert_eq!(circle(&corner(FRAC_1_SQRT_2 + 1e-7), true, [0.0, 20.0]), None);
    for at in [FRAC_1_SQRT_2 - 1e-7, FRAC_1_SQRT_2] {
        assert!((circle(&corner(at), true, [0.0, 20.0]).unwrap() - PI / 4.0).abs() < 2e-7);
        assert!((circle(&corner(at), true, [1.0, 20.0]).unwrap() - 9.0 * PI / 4.0).abs() < 2e-7);
        assert_eq!(circle(&corner(at), true, [1.0, 7.0]), None);
    }
}

#[test]
fn flat_empty_and_whole_regions_have_their_verdicts() {
    let (a, b, ae, be) = (array![[1., 0.]], array![0.], array![[0., 1.]], array![0.5]);
    let ray = Polyhedron::new(a.view(), b.view(), ae.view(), be.view()).unwrap();
    assert!((circle(&ray, true, [0.0, 3.0]).unwrap() - 5.0 * PI / 6.0).abs() < 1e-8);
    assert_eq!(circle(&ray, true, [0.0, 2.5]), None);
    assert!(circle(&ray, false, [0.0, 3.0]).is_some());
    for empty in [
        rows(&array![[1., 0.], [-1., 0.]], &array![0., -0.1]),
        rows(&array![[0., 0.]], &array![-1.]),
    ] {
        assert_eq!(circle(&empty, true, [0.0, 9.0]), None);
        assert!(circle(&empty, false, [0.0, 9.0]).is_some());
    }
    for whole in [
        rows(&Matrix::zeros((0, 2)), &Vector::zeros(0)),
        rows(&Matrix::eye(2), &array![f64::INFINITY, 2.]),
    ] {
        assert_eq!(circle(&whole, true, [2.0, 9.0]), Some(2.0));
        assert_eq!(circle(&whole, false, [0.0, 9.0]), None);
    }
}

#[test]
fn a_conserved_sum_stays_on_its_plane() {
    let system = LinearSystem::new(
        &dense(&array![[-0.3, 0.7], [0.3, -0.7]]),
        None,
        Inputs::None,
        Time::Continuous,
    );
    let (system, start, (a, b)) = (system.unwrap(), points(&Matrix::eye(2)), no_rows(2));
    for (sum, is_on) in [(1.0, true), (1.0 + 1e-12, false)] {
        let plane =
            Polyhedron::new(a.view(), b.view(), array![[1., 1.]].view(), array![sum].view())
                .unwrap();
        let is_safe =
            |region| system.verify(&start, region, 0.0..=500.0, &defaults()).unwrap().is_safe();
        assert_eq!(
            (is_safe(Region::Safe(&plane)), is_safe(Region::Avoid(&plane))),
            (is_on, !is_on)
        );
    }
}
