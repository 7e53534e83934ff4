//! `reach`, and the outlines of its sets.

use crate::reference::*;
use crate::tools::*;

fn support_of_each(sets: &[Polytope], directions: &Matrix) -> Matrix {
    Polytope::support_many(&sets.iter().collect::<Vec<_>>(), directions.view()).unwrap()
}

#[test]
fn every_set_holds_the_exact_one_however_long_the_step() {
    for_seeds(150, |rng| {
        let case = Case::random(rng);
        let (name, dim, count) = (&case.name, case.dim(), rng.between(0, 3));
        let steps =
            if case.is_discrete { case.to as usize } else { [1, 2, 5, 40][rng.between(0, 3)] };
        // Without an output, the sets are in the library's units.
        let output =
            if count > 0 { rng.matrix(count, dim) } else { Matrix::from_diag(&case.units) };
        let map = (count > 0).then(|| sparse_of(&(&output / &case.units)));
        let tube = case.system.reach(&case.start.set, case.to, steps, map.as_ref(), &defaults());
        let mrep::Tube { at, during } = tube.unwrap_or_else(|e| panic!("{name}: {e}"));
        assert_eq!((at.len(), during.len()), (steps + 1, if case.is_discrete { 0 } else { steps }));

        let half = rng.matrix(output.nrows(), 6)
            / column(&if count > 0 { Vector::ones(count) } else { case.units.clone() });
        let (directions, each) = (beside(&half, &-&half), case.fine() / steps);
        let (exact, size) = case.on_grid(&output.t().dot(&directions), case.fine());
        let (at, during, rounding) = (
            support_of_each(&at, &directions),
            support_of_each(&during, &directions),
            1e-11 * size,
        );
        let ranges = exact.map_axis(Axis(0), |own| most(own.iter().copied()));
        let range = most((0..6).map(|j| ranges[j] + ranges[6 + j]));
        for (k, found) in at.columns().into_iter().enumerate() {
            let excess = &found - &exact.row(k * each);
            assert!(
                most(-&excess) <= rounding,
                "{name}: set {k} is {:e} too small",
                most(-&excess)
            );
            let is_exact = case.is_discrete || case.is_constant || case.system.input_dim() == 0;
            assert!(
                most(excess) <= rounding + if is_exact { 0.0 } else { 0.3 * range },
                "{name}: set {k} is loose"
            );
        }
        for (k, found) in during.columns().into_iter().enumerate() {
            let highest = exact
                .slice(s![k * each..=(k + 1) * each, ..])
                .map_axis(Axis(0), |own| most(own.iter().copied()));
            assert!(
                most(&highest - &found) <= rounding,
                "{name}: step {k} is {:e} too small",
                most(&highest - &found)
            );
            assert!(most(&found - &highest) <= rounding + 0.4 * range, "{name}: step {k} is loose");
        }
    });
}

#[test]
fn a_trajectory_whose_input_switches_at_random_stays_in_the_tube() {
    for_seeds(30, |rng| {
        let case = Case::random(rng);
        if case.is_discrete {
            return;
        }
        let (steps, output) = (rng.between(1, 6), rng.matrix(2, case.dim()));
        let map = dense(&(&output / &case.units));
        let tube =
            case.system.reach(&case.start.set, case.to, steps, Some(&map), &defaults()).unwrap();
        let (on_state, on_input) = case.step(case.to / (7 * steps) as f64);
        let (mut state, mut input) = (case.start.random_point(rng), case.inputs.random_point(rng));
        for k in 0..7 * steps {
            if !case.is_constant {
                input = case.inputs.random_point(rng);
            }
            state = on_state.dot(&state) + on_input.dot(&input);
            let distance =
                tube.during[k / 7].distance(&points(&column(&output.dot(&state))), &defaults());
            let size = largest(&state).max(largest(&case.start.points));
            assert!(distance.unwrap().distance <= 1e-8 * size, "{}: at {k}", case.name);
        }
    });
}

#[test]
fn what_the_fit_leaves_out_of_the_inputs_is_carried_on() {
    // x′ = −x + u from 0, with u from −1 to its upper end.
    for upper in [-1.0, -0.999, 1.0] {
        let (input, decay) = (boxed(&[-1.0], &[upper]), dense(&array![[-1.0]]));
        let system =
            LinearSystem::new(&decay, None, Inputs::Varying(&input), Time::Continuous).unwrap();
        let tube = system.reach(&boxed(&[0.0], &[0.0]), 30.0, 30, None, &defaults()).unwrap();
        for (k, during) in tube.during.iter().enumerate() {
            let reached = -(-(k as f64) - 1.0).exp_m1();
            for set in [during, &tube.at[k + 1]] {
                assert!(
                    (-1e-14..1e-3).contains(&(support(set, &array![-1.0]) - reached)),
                    "step {k}"
                );
                assert!(support(set, &array![1.0]) >= upper * reached - 1e-14);
            }
        }
    }
}

#[test]
fn the_sets_share_their_parts() {
    let (a, force) = (dense(&array![[0., 1.], [-1., -0.1]]), cube(2));
    let system = LinearSystem::new(&a, None, Inputs::Varying(&force), Time::Continuous).unwrap();
    // Copies of all sums would take 400 GB, and asking each on its own 10¹⁰ steps.
    let tube = system.reach(&force, 500.0, 50_000, None, &defaults()).unwrap();
    let values = support_of_each(&tube.during, &array![[1.], [0.]]);
    let peak = system.peak(&force, array![1., 0.].view(), 0.0..=500.0, &defaults()).unwrap();
    assert!((1.0..1.0001).contains(&(most(values) / peak.lower)));
}

#[test]
fn an_outline_holds_its_set_and_touches_it_with_each_side() {
    for_seeds(20, |rng| {
        let (units, sides) = (rng.units(3), rng.between(3, 40));
        let clouds = [units.dot(&rng.matrix(3, 6)), units.dot(&rng.matrix(3, 1))];
        let corners = Polytope::outlines(
            &[&points(&clouds[0]), &points(&clouds[1])],
            [2, 0],
            sides,
            &defaults(),
        );
        let own = column(&array![units[[2, 2]], units[[0, 0]]]);
        let (corners, shadows) =
            (corners.unwrap() / &own, clouds.map(|it| it.select(Axis(0), &[2, 0]) / &own));
        assert!(largest(&(&corners.slice(s![.., sides..]) - &shadows[1])) < 1e-12);
        for j in 0..sides {
            let edge = &corners.column((j + 1) % sides) - &corners.column(j);
            let normal = array![edge[1], -edge[0]];
            assert!((most(normal.dot(&shadows[0])) - normal.dot(&corners.column(j))).abs() < 1e-12);
        }
        let directions = rng.matrix(2, 50);
        let outline = corners.slice(s![.., ..sides]).to_owned();
        assert!(
            most(
                support_of_points(&shadows[0], &directions)
                    - support_of_points(&outline, &directions)
            ) < 1e-12
        );
    });
}
