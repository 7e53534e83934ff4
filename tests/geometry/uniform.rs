//! Uniform samples, by seeded chi-squared tests on quantities whose distribution is known.

use crate::measures::simplices;
use crate::row_sets::clipped_cube;
use crate::tools::*;

/// The values are uniform in [0, 1]: in ten bins, χ² is below its 99.9% point.
#[track_caller]
fn assert_uniform(values: &Vector) {
    assert!(values.iter().all(|x| (-1e-9..=1.0 + 1e-9).contains(x)));
    let expected = values.len() as f64 / 10.0;
    let count =
        |bin: usize| values.iter().filter(|&&x| (10.0 * x).clamp(0.0, 9.0) as usize == bin).count();
    let statistic: f64 = (0..10).map(|bin| (count(bin) as f64 - expected).powi(2) / expected).sum();
    assert!(statistic < 27.88, "chi squared is {statistic}");
}

fn sample(set: &Polytope, count: usize) -> Matrix {
    set.sample_uniform(count, 1, &defaults()).unwrap()
}

#[test]
fn a_triangle_is_uniform_also_in_space() {
    let turn = Rng::new(0).rotation(5, 2);
    let set = simplices(2)[0].linear_map(turn.view()).unwrap();
    assert_eq!(sample(&set, 5), sample(&set, 5));
    let found = turn.t().dot(&sample(&set, 20_000));
    let sums = found.sum_axis(Axis(0));
    assert_uniform(&sums.powi(2));
    assert_uniform(&(&found.row(0) / sums));
}

#[test]
fn a_hull_of_two_boxes_is_uniform() {
    for dim in [2, 3, 4] {
        // Its section at height t from 1 to 3 is [−t, t]ᵈ⁻¹, and from 3 to 4 it is [−3, 3]ᵈ⁻¹.
        let slab = |half: f64, low: f64, high: f64| {
            let ends = [(-half, low), (half, high)].map(|(side, last)| {
                (1..=dim).map(|i| if i < dim { side } else { last }).collect::<Vector>()
            });
            Polytope::from_box(ends[0].view(), ends[1].view()).unwrap()
        };
        let found = sample(&slab(1.0, 1.0, 1.5).convex_hull(&slab(3.0, 3.0, 4.0)).unwrap(), 20_000);
        let below = |t: f64| {
            (t.min(3.0).powi(dim as i32) - 1.0) / dim as f64
                + 3f64.powi(dim as i32 - 1) * (t - 3.0).max(0.0)
        };
        assert_uniform(&found.row(dim - 1).mapv(|t| below(t) / below(4.0)));
        assert_uniform(&((&found.row(0) / found.row(dim - 1).mapv(|t| t.min(3.0)) + 1.0) / 2.0));
    }
}

#[test]
fn a_coordinate_of_a_simplex_of_rows_has_its_beta_distribution() {
    assert_uniform(&sample(&simplices(30)[1], 20_000).row(7).mapv(|x| (1.0 - x).powi(30)));
}

#[test]
fn a_zonotope_in_tiles_and_a_product_fill_each_halfspace_by_its_volume() {
    let rng = &mut Rng::new(0);
    let product = simplices(2)[0].cartesian_product(&rng.sum(3, 2, 4)).unwrap();
    for set in [zonotope(&rng.matrix(5, 7)), product] {
        let (found, row) = (sample(&set, 20_000), rng.matrix(1, 5));
        assert!(!set.contains(found.slice(s![.., ..500]), &defaults()).unwrap().contains(&false));
        for limit in row.dot(&found.slice(s![.., ..2])) {
            let share = cut(&set, &row, &array![limit]).unwrap().volume(&defaults()).unwrap()
                / set.volume(&defaults()).unwrap();
            let seen = row.dot(&found).iter().filter(|&&x| x <= limit).count() as f64 / 20_000.0;
            assert!(
                (seen - share).abs() < 3.3 * (share * (1.0 - share) / 20_000.0).sqrt(),
                "{seen} for {share}"
            );
        }
    }
}

/// The largest correlation of a coordinate with itself in the next point.
fn memory_of(found: &Matrix) -> f64 {
    let centred = found - column(&found.mean_axis(Axis(1)).unwrap());
    let next = (&centred.slice(s![.., 1..]) * &centred.slice(s![.., ..-1])).sum_axis(Axis(1));
    largest(&(next / centred.powi(2).sum_axis(Axis(1))))
}

#[test]
fn a_walk_mixes_in_a_long_cube_of_rows() {
    // The cut takes a share of 1/40! off, and leaves too many vertices to list.
    let ((a, b), units) = (clipped_cube(40, 39.0), Rng::new(0).units(40).diag().to_owned());
    let found = sample(&constrained(&(a / &units), &b).unwrap().unwrap(), 4000) / column(&units);
    assert_uniform(&found.slice(s![3, ..;2]).to_owned());
    assert_uniform(&found.slice(s![.., ..;20]).iter().copied().collect());
    assert!(memory_of(&found) < 0.3, "{}", memory_of(&found));
}

#[test]
fn a_walk_mixes_in_a_thin_slanted_set_without_rows() {
    let rng = &mut Rng::new(0);
    let (turn, sides) = (
        rng.rotation(24, 24),
        (0..24).map(|i| 10f64.powf(-0.1 * f64::from(i))).collect::<Vector>(),
    );
    // The hull with an inner point hides that it is a box.
    let set = zonotope(&(&turn * &sides)).convex_hull(&points(&Matrix::zeros((24, 1)))).unwrap();
    let found = (turn.t().dot(&sample(&set, 200)) / column(&sides) + 1.0) / 2.0;
    assert_uniform(&found.slice(s![.., ..;4]).iter().copied().collect());
    assert!(memory_of(&found) < 0.5, "{}", memory_of(&found));
}
