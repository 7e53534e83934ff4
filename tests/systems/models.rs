//! ARCH-COMP's building, beam and heat models, against the values of a prototype in NumPy.

use crate::reference::*;
use crate::tools::*;

fn axis(dim: usize, index: usize) -> Vector {
    Vector::from_shape_fn(dim, |i| f64::from(i == index))
}

/// The value is given to seven digits.
fn assert_peak(
    system: &LinearSystem,
    start: &Polytope,
    direction: Vector,
    to: f64,
    value: f64,
) -> Trajectory {
    let peak = system.peak(start, direction.view(), 0.0..=to, &defaults()).unwrap();
    assert_close([&(peak.lower / value), &(peak.upper / value)], &[1.0; 2], 5e-7);
    peak.trajectory
}

fn read(name: &str, cols: usize) -> Option<Matrix> {
    let beside = concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/data/building");
    let folder = std::env::var("MREP_BUILDING").unwrap_or(beside.into());
    let text = std::fs::read_to_string(format!("{folder}/{name}.csv")).ok()?;
    let entries = text.split([',', '\n', '\r']).filter(|entry| !entry.is_empty());
    Some(Matrix::from_shape_vec((48, cols), entries.map(|x| x.parse().unwrap()).collect()).unwrap())
}

#[test]
fn the_building_has_its_peaks_its_verdicts_and_a_tight_tube() {
    let Some(a) = read("A", 48) else {
        // It must be seen although the test passes, which `eprintln` would not be.
        let notice = b"skipped the building model: MREP_BUILDING has no A.csv\n";
        return std::io::Write::write_all(&mut std::io::stderr(), notice).unwrap();
    };
    let (mut lower, mut upper, force) = ([0.0; 48], [0.0; 48], boxed(&[0.8], &[1.0]));
    lower[..10].fill(2e-4);
    upper[..10].fill(2.5e-4);
    (lower[24], upper[24]) = (-1e-4, 1e-4);
    let (start, output, b) = (boxed(&lower, &upper), axis(48, 24), dense(&read("B", 1).unwrap()));
    let row = output.clone().insert_axis(Axis(0));
    for inputs in [Inputs::Varying(&force), Inputs::Constant(&force)] {
        let system = LinearSystem::new(&dense(&a), Some(&b), inputs, Time::Continuous).unwrap();
        for (sign, value, time) in [(1.0, 4.4548274e-3, 0.07761), (-1.0, 6.5685955e-3, 0.02656)] {
            let found = assert_peak(&system, &start, sign * &output, 20.0, value);
            assert!((found.times.last().unwrap() - time).abs() < 1e-5);
        }
        // A far limit on one side must not blur the near one.
        for (limit, is_safe) in [(5.1e-3, true), (4e-3, false)] {
            let band = rows(&concatenate![Axis(0), -&row, row], &array![1e6, limit]);
            let verdict = system.verify(&start, Region::Safe(&band), 0.0..=20.0, &defaults());
            assert_eq!(verdict.unwrap().is_safe(), is_safe);
        }
        for (steps, excess) in [(2000, 0.015), (4000, 0.005)] {
            let tube = system.reach(&start, 20.0, steps, Some(&dense(&row)), &defaults()).unwrap();
            let sets: Vec<_> = tube.during.iter().collect();
            let found =
                most(Polytope::support_many(&sets, array![[1.0]].view()).unwrap()) / 4.4548274e-3;
            println!("{steps} steps: {:.3}% too high", 100.0 * (found - 1.0));
            assert!((1.0..=1.0 + excess).contains(&found), "{found}");
        }
    }
    let [a, b] = [("Ad", 48), ("Bd", 1)].map(|(name, cols)| dense(&read(name, cols).unwrap()));
    let system = LinearSystem::new(&a, Some(&b), Inputs::Varying(&force), Time::Discrete).unwrap();
    assert_eq!(
        assert_peak(&system, &start, output.clone(), 2000.0, 4.412266117562e-3).times.len(),
        9
    );
    assert_eq!(assert_peak(&system, &start, -&output, 2000.0, 6.448353682734e-3).times.len(), 4);
    let last = system.peak(&start, output.view(), 2000.0..=2000.0, &defaults()).unwrap();
    assert_close([&(last.lower * 1e4), &(last.upper * 1e4)], &[7.976655601393; 2], 1e-11);
}

fn assert_beam(nodes: usize, [varying, constant]: [f64; 2]) {
    let length = 200.0 / nodes as f64;
    let mass = |i: usize| 7.3e-4 * length * if i + 1 == nodes { 0.5 } else { 1.0 };
    let springs = |j: usize| {
        let near = (j.saturating_sub(1)..nodes.min(j + 2)).map(move |i| {
            (
                i,
                if i != j {
                    -1.0
                } else if j + 1 == nodes {
                    1.0
                } else {
                    2.0
                },
            )
        });
        near.map(move |(i, weight)| (nodes + i, -3e7 / length * weight / mass(i)))
    };
    let dampers = |j: usize| {
        springs(j).map(|(i, x)| (i, 1e-6 * x)).chain([(j, 1.0), (nodes + j, -1e-6)]).collect()
    };
    let columns: Vec<Vec<_>> =
        (0..nodes).map(|j| springs(j).collect()).chain((0..nodes).map(dampers)).collect();
    let (a, b) = (
        sparse(2 * nodes, &columns),
        sparse(2 * nodes, &[vec![(2 * nodes - 1, 1.0 / mass(nodes - 1))]]),
    );
    let (force, rest) = (boxed(&[9900.0], &[10100.0]), points(&Matrix::zeros((2 * nodes, 1))));
    for (inputs, value) in
        [(Inputs::Varying(&force), varying), (Inputs::Constant(&force), constant)]
    {
        let system = LinearSystem::new(&a, Some(&b), inputs, Time::Continuous).unwrap();
        assert_peak(&system, &rest, axis(2 * nodes, nodes + 7 * nodes / 10 - 1), 0.01, value);
    }
}

fn assert_heat(cells: usize, value: f64) {
    let (step, dim) = (1.0 / (cells + 1) as f64, cells.pow(3));
    let (weight, place) =
        (0.01 / (step * step), |i: usize| [i % cells, i / cells % cells, i / cells / cells]);
    let column = |j: usize| {
        let mut entries = vec![(j, -6.0 * weight)];
        for (axis, (at, stride)) in place(j).into_iter().zip([1, cells, cells * cells]).enumerate()
        {
            entries.push((if at > 0 { j - stride } else { j }, weight));
            let wall = if axis == 0 { weight / (1.0 + step / 2.0) } else { weight };
            entries.push(if at + 1 < cells { (j + stride, weight) } else { (j, wall) });
        }
        entries
    };
    let a = sparse(dim, &(0..dim).map(column).collect::<Vec<_>>());
    let is_hot = Vector::from_shape_fn(dim, |i| {
        f64::from(place(i).iter().zip([4, 2, 1]).all(|(at, most)| 10 * at <= most * cells))
    });
    let start = Polytope::from_box((0.9 * &is_hot).view(), (1.1 * &is_hot).view()).unwrap();
    let system = LinearSystem::new(&a, None, Inputs::None, Time::Continuous).unwrap();
    assert_peak(&system, &start, axis(dim, cells / 2 * (1 + cells + cells * cells)), 40.0, value);
}

#[test]
fn the_small_beam_and_heat_models_have_their_peaks() {
    assert_beam(100, [73.78069, 71.60273]);
    assert_heat(20, 0.01716509);
}

#[test]
#[ignore = "takes half a minute"]
fn so_do_the_large_ones() {
    assert_beam(1000, [73.65537, 68.24948]);
    assert_heat(50, 0.01161179);
    assert_heat(100, 0.01005442);
}
