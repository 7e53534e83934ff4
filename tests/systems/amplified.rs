//! Companion matrices, which amplify rounding by up to 10²⁰ and more, against integers.

use crate::reference::*;
use crate::tools::*;
use dashu_int::IBig;
use dashu_int::ops::BitTest;

/// The entries are whole multiples of two to minus this.
const SCALE: usize = 64;

/// That of (z − root)^dim, as SciPy lays it out. Its entries are exact for a root of few bits.
fn companion(dim: usize, root: f64) -> Matrix {
    let mut coefficients = vec![1.0];
    for _ in 0..dim {
        coefficients.push(0.0);
        (1..coefficients.len()).rev().for_each(|k| coefficients[k] -= root * coefficients[k - 1]);
    }
    Matrix::from_shape_fn((dim, dim), |(i, j)| {
        if i == 0 { -coefficients[j + 1] } else { f64::from(i == j + 1) }
    })
}

fn whole(x: f64) -> IBig {
    let scaled = x * 2f64.powi(SCALE as i32);
    assert_eq!(scaled.fract(), 0.0);
    IBig::from(scaled as i128)
}

/// x / 2^shift
fn nearest(x: &IBig, shift: usize) -> f64 {
    let dropped = x.bit_len().saturating_sub(100);
    (x >> dropped).to_f64().value() * 2f64.powi(dropped as i32 - shift as i32)
}

fn times(a: &Matrix, x: &[IBig]) -> Vec<IBig> {
    a.rows().into_iter().map(|row| row.iter().zip(x).map(|(&a, x)| whole(a) * x).sum()).collect()
}

/// The first state at each step, without rounding.
fn exact_steps(a: &Matrix, start: ArrayView1<f64>, count: usize) -> Vec<f64> {
    let first: Vec<IBig> = start.iter().map(|&x| whole(x)).collect();
    let states = std::iter::successors(Some(first), |x| Some(times(a, x)));
    states.take(count + 1).enumerate().map(|(k, x)| nearest(&x[0], SCALE * (k + 1))).collect()
}

/// The first entry of exp(A·time)·start, by Taylor's series with 2,000 bits after the point.
fn exact_flow(a: &Matrix, start: ArrayView1<f64>, time: usize) -> f64 {
    let mut term: Vec<IBig> = start.iter().map(|&x| whole(x) << (2000 - SCALE)).collect();
    let mut sum = term[0].clone();
    for order in 1usize.. {
        term = times(a, &term).into_iter().map(|x| (x * time / order) >> SCALE).collect();
        sum += &term[0];
        if term.iter().all(|x| x.bit_len() < 1000) {
            break;
        }
    }
    nearest(&sum, 2000)
}

fn system(a: &Matrix, time: Time) -> LinearSystem {
    LinearSystem::new(&dense(a), None, Inputs::None, time).unwrap()
}

/// A result, or `None` if it is refused.
fn unless_refused<T>(result: mrep::Result<T>) -> Option<T> {
    match result {
        Err(Error::Numerical(_)) => None,
        result => Some(result.unwrap()),
    }
}

#[test]
fn a_ruined_adjoint_does_not_pick_a_start_that_replays_well() {
    let (a, axis) = (companion(12, 0.875), Matrix::eye(12).row(0).to_owned());
    let (segment, system) =
        (points(&beside(&Matrix::zeros((12, 1)), &column(&axis))), system(&a, Time::Discrete));
    let value = exact_steps(&a, axis.view(), 300)[300];
    assert!((value - 220.77).abs() < 0.01);
    let peak = system.peak(&segment, axis.view(), 300.0..=300.0, &within(1e-6));
    assert!(
        unless_refused(peak)
            .is_none_or(|it| (it.lower - value).abs().max((it.upper - value).abs()) < 1e-6)
    );
    let low = rows(&axis.clone().insert_axis(Axis(0)), &array![220.0]);
    let verdict = system.verify(&segment, Region::Safe(&low), 300.0..=300.0, &defaults());
    assert!(!verdict.unwrap().is_safe());
}

#[test]
fn in_steps_every_answer_is_right_or_refused() {
    let (answered, asked) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
    for_seeds(150, |rng| {
        let (dim, root) = (rng.between(2, 14), [0.875, -0.875, 0.75, 1.0, 0.5][rng.between(0, 4)]);
        let (a, count, last) = (companion(dim, root), rng.between(1, 3), rng.between(10, 320));
        let (starts, axis) = (rng.grid(dim, count, 8) / 8.0, Matrix::eye(dim).row(0).to_owned());
        let first = [0, rng.between(0, last), last][rng.between(0, 2)];
        let each: Vec<Vec<f64>> =
            starts.columns().into_iter().map(|x| exact_steps(&a, x, last)).collect();
        let values: Vec<f64> = (0..=last).map(|k| most(each.iter().map(|own| own[k]))).collect();
        let highest = most(values[first..].iter().copied());
        let (system, set) = (system(&a, Time::Discrete), points(&starts));
        // The terms are the entries of the first row of a power of A.
        let terms = |k: usize| {
            (0..dim).map(|j| exact_steps(&a, Matrix::eye(dim).row(j), k)).collect::<Vec<_>>()
        };
        let terms = terms(last);
        let size =
            |from: usize, to: usize| terms.iter().map(|own| largest(&own[from..=to])).sum::<f64>();
        let range = highest + most(values[first..].iter().map(|x| -x));
        let allowed = 1e-9 * range + 1e-12 * size(first.saturating_sub(4), last);
        let (window, options) = (first as f64..=last as f64, &defaults());

        asked.set(asked.get() + 1);
        if let Some(peak) = unless_refused(system.peak(&set, axis.view(), window.clone(), options))
        {
            assert!(
                (peak.lower - highest).abs() <= allowed && (peak.upper - highest).abs() <= allowed,
                "{peak:?}"
            );
            answered.set(answered.get() + 1);
        }
        let row = axis.clone().insert_axis(Axis(0));
        for (sign, margin) in [(1.0, 1e3 * allowed), (-1.0, 1e3 * allowed)] {
            // The slack follows the lowest trajectory too.
            let spread = 4e-9 * largest(each.iter().flat_map(|own| &own[first..]));
            let limit = rows(&row, &array![highest + sign * (margin + spread)]);
            let verdict =
                unless_refused(system.verify(&set, Region::Safe(&limit), window.clone(), options));
            assert!(verdict.is_none_or(|verdict| verdict.is_safe() == (sign > 0.0)));
        }
        let (ends, none) = (array![0.0, last as f64], Matrix::zeros((0, 1)));
        if let Some(states) =
            unless_refused(system.simulate(starts.column(0), ends.view(), none.view(), options))
        {
            assert!(
                (states[[0, 1]] - each[0][last]).abs()
                    <= 1e-8 * largest(states.column(1)) + 1e-28 * largest(&starts)
            );
        }
        if let Some(tube) =
            unless_refused(system.reach(&set, last as f64, last, Some(&dense(&row)), options))
        {
            for (k, set) in tube.at.iter().enumerate() {
                assert!(
                    (support(set, &array![1.0]) - values[k]).abs()
                        <= 1e-9 * size(k.saturating_sub(4), k),
                    "step {k}"
                );
            }
        }
    });
    assert!(10 * answered.get() >= 7 * asked.get(), "{answered:?} of {asked:?}");
}

#[test]
fn in_continuous_time_every_peak_is_right_or_refused() {
    let answered = std::cell::Cell::new(0);
    for_seeds(24, |rng| {
        // A step of the companion matrix in each unit of time, so that its roots are −1/8 or −1/4.
        let (dim, time) = (rng.between(3, 12), rng.between(20, 200));
        let a = companion(dim, [0.875, 0.75][rng.between(0, 1)]) - Matrix::eye(dim);
        let (starts, axis) = (rng.grid(dim, 2, 8) / 8.0, Matrix::eye(dim).row(0).to_owned());
        let value = most(starts.columns().into_iter().map(|start| exact_flow(&a, start, time)));
        let size: f64 =
            Matrix::eye(dim).rows().into_iter().map(|axis| exact_flow(&a, axis, time).abs()).sum();
        let window = time as f64..=time as f64;
        let peak =
            system(&a, Time::Continuous).peak(&points(&starts), axis.view(), window, &defaults());
        if let Some(peak) = unless_refused(peak) {
            assert!(
                (peak.lower - value).abs().max((peak.upper - value).abs()) <= 1e-10 * size,
                "{peak:?}, {value}"
            );
            answered.set(answered.get() + 1);
        }
    });
    assert!(answered.get() > 0);
}
