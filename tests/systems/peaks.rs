//! `peak` and `simulate`.

use crate::reference::*;
use crate::tools::*;
use std::f64::consts::PI;

/// Of the size of the terms, for the rounding of both sides.
const ROUNDING: f64 = 1e-11;

#[test]
fn the_trajectory_attains_the_lower_end_and_none_on_a_grid_exceeds_the_upper() {
    for_seeds(300, |rng| {
        let case = Case::random(rng);
        let (name, direction, count) = (&case.name, rng.vector(case.dim()), case.fine());
        let tolerance = [1e-9, 1e-9, 1e-4, 0.0][rng.between(0, 3)];
        let first = [0, 0, rng.between(0, count), count][rng.between(0, 3)];
        let from =
            if case.is_discrete { first as f64 } else { case.to * (first as f64 / count as f64) };
        let own = &direction / &case.units;
        let peak =
            case.system.peak(&case.start.set, own.view(), from..=case.to, &within(tolerance));
        let mrep::Peak { lower, upper, trajectory } =
            peak.unwrap_or_else(|e| panic!("{name}: {e}"));

        let (values, size) = case.on_grid(&column(&direction), count);
        let (values, rounding) = (values.slice(s![first.., 0]).to_owned(), ROUNDING * size);
        let (highest, least) = (most(values.iter().copied()), -most(-values));
        assert!(highest <= upper + rounding, "{name}: {highest} is above {upper}");
        assert!(
            lower <= upper && upper - lower <= tolerance * (upper - least) + rounding,
            "{name}: {lower} to {upper}"
        );
        assert!((from..=case.to).contains(trajectory.times.last().unwrap()));
        let attained = direction.dot(&case.last_state(&trajectory));
        assert!((attained - lower).abs() <= rounding, "{name}: {attained} is not {lower}");

        let Trajectory { start, times, inputs } = &trajectory;
        let states =
            case.system.simulate(start.view(), times.view(), inputs.view(), &defaults()).unwrap();
        let expected = case.replay(&trajectory);
        assert!(
            largest(&(states / column(&case.units) - &expected)) <= 1e-10 * largest(&expected),
            "{name}"
        );
    });
}

fn bracket(
    system: &LinearSystem,
    start: &Polytope,
    direction: Vector,
    window: [f64; 2],
    value: f64,
) -> Trajectory {
    let peak = system.peak(start, direction.view(), window[0]..=window[1], &defaults()).unwrap();
    let (lower, upper) = (peak.lower / value, peak.upper / value);
    assert!(
        (1.0 - 2e-9..=1.0 + 1e-11).contains(&lower) && (1.0 - 1e-11..=1.0 + 2e-9).contains(&upper),
        "{peak:?}"
    );
    peak.trajectory
}

fn free(a: Matrix) -> LinearSystem {
    LinearSystem::new(&dense(&a), None, Inputs::None, Time::Continuous).unwrap()
}

#[test]
fn a_peak_between_any_coarse_samples_is_found() {
    // exp(−t) − exp(−2t), 100,000 times as fast, and then nothing for the rest of the second.
    let spike = free(1e5 * array![[-1., 1.], [0., -2.]]);
    let found = bracket(&spike, &points(&array![[0.], [1.]]), array![1., 0.], [0.0, 1.0], 0.25);
    assert!((found.times[1] * 1e5 - 2f64.ln()).abs() < 1e-4);
    // A sine that is 0 at each of 4,096 equal steps.
    let sine = free(4096.0 * PI * array![[0., 1.], [-1., 0.]]);
    bracket(&sine, &points(&array![[0.], [1.]]), array![1., 0.], [0.0, 1.0], 1.0);
}

#[test]
fn a_spring_in_resonance_gains_two_in_each_half_period() {
    let (a, b, force) = (dense(&array![[0., 1.], [-1., 0.]]), dense(&array![[0.], [1.]]), cube(1));
    let rest = points(&Matrix::zeros((2, 1)));
    let pushed =
        LinearSystem::new(&a, Some(&b), Inputs::Varying(&force), Time::Continuous).unwrap();
    let found = bracket(&pushed, &rest, array![1., 0.], [100.5 * PI; 2], 201.0);
    assert_close(
        found.times.slice(s![1..101]),
        &Vector::range(0.5, 100.0, 1.0).mapv(|k| k * PI),
        1e-6,
    );
    let held = LinearSystem::new(&a, Some(&b), Inputs::Constant(&force), Time::Continuous).unwrap();
    bracket(&held, &rest, array![1., 0.], [0.0, 100.5 * PI], 2.0);
}

#[test]
fn a_late_window_is_accurate_beside_its_own_small_values() {
    let start = boxed(&[1.0, 0.0], &[2.0, 0.0]);
    // The first is symmetric, and its modes decay at the rates 1 and 3.
    bracket(
        &free(array![[-2., 1.], [1., -2.]]),
        &start,
        array![1., 0.],
        [200.0, 300.0],
        (-200f64).exp(),
    );
    bracket(
        &free(array![[-1., 0.], [1., -1.]]),
        &start,
        array![0., 1.],
        [200.0, 300.0],
        400.0 * (-200f64).exp(),
    );
}

#[test]
fn a_weak_link_to_an_unstable_state_is_not_cut_off() {
    let system = free(array![[0., 1e-30], [0., 100.]]);
    bracket(
        &system,
        &boxed(&[-1.0, 1.0], &[1.0, 1.0]),
        array![1., 0.],
        [0.0, 1.0],
        1.0 + 1e-32 * 100f64.exp(),
    );
}

#[test]
fn a_long_chain_of_integrators_has_its_factorial_in_any_units() {
    for (dim, unit) in [(12, 1e20), (12, 1e-20), (30, 1.0)] {
        let system = free(Matrix::from_shape_fn((dim, dim), |(i, j)| unit * f64::from(j == i + 1)));
        let (identity, value) =
            (Matrix::eye(dim), (1..dim).map(|k| 3.0 * unit / k as f64).product());
        let start = points(&identity.slice(s![.., dim - 1..]).to_owned());
        bracket(&system, &start, identity.row(0).to_owned(), [0.0, 3.0], value);
    }
}

#[test]
fn a_quantity_that_is_conserved_or_never_moved_is_bracketed_to_rounding() {
    let exchange = free(array![[-0.3, 0.7, 0.], [0.3, -0.7, 0.], [0., 0., -1.]]);
    let start = boxed(&[0.1, 0.2, 0.0], &[0.3, 0.4, 0.0]);
    for (direction, value) in
        [(array![1., 1., 0.], 0.7), (array![0., 0., 1.], 0.0), (array![0., 0., 0.], 0.0)]
    {
        let peak = exchange.peak(&start, direction.view(), 0.0..=50.0, &defaults()).unwrap();
        assert_close([&peak.lower, &peak.upper], &[value; 2], 1e-13);
    }
}

#[test]
fn at_the_time_zero_it_is_the_support_of_the_start() {
    for_seeds(20, |rng| {
        let case = Case::random(rng);
        let direction = rng.vector(case.dim());
        let own = &direction / &case.units;
        let peak = case.system.peak(&case.start.set, own.view(), 0.0..=0.0, &defaults()).unwrap();
        assert_close(
            [&peak.lower, &peak.upper],
            &[case.start.support(&column(&direction))[0]; 2],
            1e-11,
        );
        assert_eq!(case.replay(&peak.trajectory).ncols(), 1);
    });
}

#[test]
fn a_large_irregular_matrix_gives_the_same_bits_on_any_threads() {
    // Unconnected pairs of states that turn, in a random order and beside a band.
    let (dim, rng) = (600_000, &mut Rng::new(0));
    let partner = |i: usize| if i < dim / 2 { i ^ 1 } else { dim / 2 + (dim - 1 - i) };
    let rate =
        |i: usize| (1.0 + (i.min(partner(i)) % 7) as f64) * if i < partner(i) { -1.0 } else { 1.0 };
    let columns: Vec<_> = (0..dim).map(|j| vec![(partner(j), rate(j))]).collect();
    let system =
        LinearSystem::new(&sparse(dim, &columns), None, Inputs::None, Time::Continuous).unwrap();
    let (start, times, none) = (rng.vector(dim), array![0.0, 0.3], Matrix::zeros((0, 1)));
    let states = [1, 3].map(|threads| {
        mrep::set_threads(threads);
        system.simulate(start.view(), times.view(), none.view(), &defaults()).unwrap()
    });
    mrep::set_threads(0);
    let turned =
        |i: usize| (0.3 * rate(i)).cos() * start[i] - (0.3 * rate(i)).sin() * start[partner(i)];
    assert!(largest(&(Vector::from_shape_fn(dim, turned) - states[0].column(1))) < 1e-14);
    assert_eq!(states[0], states[1]);
}

#[test]
fn sparse_matrices_of_any_pattern_take_a_step_as_dense_ones_do() {
    for_seeds(40, |rng| {
        let (dim, band, share) = (rng.between(1, 700), rng.between(0, 12), rng.uniform());
        let mut a = rng.grid(dim, dim, 3);
        for ((i, j), entry) in a.indexed_iter_mut() {
            *entry *= f64::from(rng.uniform() < if i.abs_diff(j) <= band { share } else { 0.004 });
        }
        let system = LinearSystem::new(&sparse_of(&a), None, Inputs::None, Time::Discrete).unwrap();
        let (start, direction) = (rng.grid(dim, 1, 9), rng.grid(1, dim, 9));
        let (times, none) = (array![0., 2.], Matrix::zeros((0, 1)));
        let states =
            system.simulate(start.column(0), times.view(), none.view(), &defaults()).unwrap();
        let expected = a.dot(&a.dot(&start));
        assert_eq!(states.column(1), expected.column(0));
        let peak = system.peak(&points(&start), direction.row(0), 2.0..=2.0, &defaults()).unwrap();
        assert_close([&peak.lower, &peak.upper], &[direction.dot(&expected)[[0, 0]]; 2], 1e-8);
    });
}
