//! Flux networks: whole equalities in a box with corners at 0, which force many variables to be 0.

use crate::references::run;
use crate::tools::*;

fn network(lower: &Vector, upper: &Vector, balances: &Matrix) -> Polytope {
    let fluxes = Polytope::from_box(lower.view(), upper.view()).unwrap();
    slice(&fluxes, balances, &Vector::zeros(balances.nrows())).unwrap()
}

#[test]
fn five_fluxes_leave_a_segment() {
    let balances = array![
        [2., 0., 1., 0., 0.],
        [0., 0., 0., -1., 1.],
        [-2., 0., 1., 0., 0.],
        [0., 2., 1., 1., -1.]
    ];
    let set = network(&array![0., 0., -1e3, -1e3, 0.], &array![1e3, 1., 1e3, 1e3, 1e3], &balances);
    assert_eq!(set.affine_dim(&defaults()), Ok(1));
    assert_close(
        [&set.inscribed_ball(&defaults()).unwrap().radius],
        [&(500.0 * 2f64.sqrt())],
        1e-12,
    );
    let ends = columns(&[[0.; 5], [0., 0., 0., 1e3, 1e3]]);
    assert_same_points(&set.vertices(&defaults()).unwrap(), &ends, 1e-10);
}

/// The limits and the balances of a network with three entries of ±1 or ±2 in each column.
fn random(rng: &mut Rng, count: usize, uppers: &[f64]) -> (Vector, Vector, Matrix) {
    let mut balances = Matrix::zeros((rng.between(count / 3, 3 * count / 4).max(1), count));
    for (j, _) in (0..count).flat_map(|j| [(j, ()); 3]) {
        let i = rng.between(0, balances.nrows() - 1);
        balances[[i, j]] = [-2., -1., 1., 2.][rng.between(0, 3)];
    }
    let lower = Vector::from_shape_fn(count, |_| [0., 0., -1e3][rng.between(0, 2)]);
    (lower, Vector::from_shape_fn(count, |_| uppers[rng.between(0, uppers.len() - 1)]), balances)
}

/// The dimension of each, in rationals.
fn exact_dimensions(networks: &[(Vector, Vector, Matrix)]) -> Vec<usize> {
    let line = |(lower, _, balances): &(Vector, Vector, Matrix)| {
        let rows: Vec<Vec<f64>> = balances.rows().into_iter().map(|row| row.to_vec()).collect();
        format!("[{:?}, {rows:?}]\n", lower.to_vec())
    };
    let python = concat!(env!("CARGO_TARGET_TMPDIR"), "/../venv/bin/python");
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/geometry/cone_dimension.py");
    let output = run(python, &[script], networks.iter().map(line).collect());
    output.lines().map(|line| line.parse().unwrap()).collect()
}

/// In k dimensions, a uniform coordinate deviates by at least width / (2·√(k·(k + 2))). Half of that
/// is left for the error of a hundred points.
fn assert_samples_spread(set: &Polytope, rank: usize) {
    let ((lower, upper), samples) =
        (set.bounds().unwrap(), set.sample_uniform(100, 0, &defaults()).unwrap());
    let least = (upper - lower) / (4.0 * (rank.max(1) as f64 * (rank as f64 + 2.0)).sqrt());
    let deviations = samples.std_axis(Axis(1), 0.0);
    assert!(deviations.iter().zip(&least).all(|(own, least)| own + 1e-6 >= *least), "{deviations}");
}

#[test]
#[ignore = "needs Python"]
fn random_networks_have_their_exact_dimension_and_samples_that_spread() {
    let networks = std::cell::RefCell::new(Vec::new());
    for_seeds(30, |rng| {
        let count = rng.between(4, 50);
        networks.borrow_mut().push(random(rng, count, &[1., 1e3, 1e3]));
    });
    // These are too large to be reduced when they are made.
    networks.borrow_mut().extend((0..2).map(|seed| random(&mut Rng::new(seed), 70, &[1e3])));
    let networks = networks.into_inner();
    for (index, ((lower, upper, balances), rank)) in
        networks.iter().zip(exact_dimensions(&networks)).enumerate()
    {
        let set = network(lower, upper, balances);
        assert_eq!(set.affine_dim(&defaults()), Ok(rank), "network {index}");
        assert_samples_spread(&set, rank);
        let samples = set.sample_uniform(5, 1, &defaults()).unwrap();
        assert!(largest(&balances.dot(&samples)) < 1e-8);
        assert!(
            (&samples - column(lower))
                .iter()
                .chain(&(column(upper) - &samples))
                .all(|&x| x > -1e-8)
        );
    }
}
