//! `overapproximate` and `enclosing_zonotope`: containment, size, flatness, units and tightness.

use crate::expression::{Recipe, awkward, sums_of_pairs};
use crate::rational::{Exact, nearest, solved, whole};
use crate::references::run;
use crate::tools::*;
use dashu_int::IBig;

/// The share of its own width by which a result may miss a point of the set.
const MISS: f64 = 1e-11;

/// Both enclosures, once they are shown to be of the promised kind and size.
fn enclosures(set: &Polytope, budget: usize) -> [Polytope; 2] {
    let any = set.overapproximate(budget, &defaults()).unwrap();
    let zonotope = set.enclosing_zonotope(budget, &defaults()).unwrap();
    assert!(any.basis_count() <= budget && zonotope.basis_count() <= budget);
    assert!(any.constraint_count() < if set.constraint_count() > 0 { budget } else { 1 });
    assert_eq!(zonotope.constraint_count(), 0);
    assert!(zonotope.to_zonotope(&defaults()).unwrap().generators.ncols() <= budget);
    [any, zonotope]
}

/// Random directions and their opposites, in that order.
pub fn both_ways(rng: &mut Rng, dim: usize, count: usize) -> Matrix {
    let half = rng.matrix(dim, count);
    beside(&half, &-&half)
}

/// The set reaches at least `exact` far in directions from [`both_ways`]. Returns its mean width
/// over the exact one. `rounding` is that of the set's position.
#[track_caller]
pub fn assert_reaches(set: &Polytope, directions: &Matrix, exact: &Vector, rounding: f64) -> f64 {
    let (support, count) = (set.support(directions.view()).unwrap(), exact.len());
    for j in 0..count {
        let width = support[j] + support[(j + count / 2) % count];
        let miss = exact[j] - support[j];
        assert!(miss <= MISS * width + rounding, "it misses by {miss:e} at a width of {width:e}");
    }
    support.sum() / exact.sum()
}

pub fn support_of_zonotope(generators: &Matrix, directions: &Matrix) -> Vector {
    generators.t().dot(directions).abs().sum_axis(Axis(0))
}

/// Random directions, and the normals of the enclosure's own facets, where it is tightest.
fn hard_directions(rng: &mut Rng, enclosure: &Polytope) -> Matrix {
    let mut half = rng.matrix(enclosure.dim(), 100);
    if enclosure.dim() <= 3 {
        let facets = enclosure.halfspaces(&defaults()).unwrap();
        half = beside(&half, &facets.a.t().to_owned());
    }
    beside(&half, &-&half)
}

#[test]
fn enclosures_of_nested_sets_hold_every_corner() {
    for_seeds(400, |rng| {
        let recipe = Recipe { operations: rng.between(2, 12), ..Recipe::small(rng, 1, 7) };
        let made = recipe.build(rng);
        for enclosure in enclosures(&made.set, recipe.dim + rng.between(0, 12)) {
            let directions = hard_directions(rng, &enclosure);
            let exact = support_of_points(&made.corners, &directions);
            assert_reaches(&enclosure, &directions, &exact, 1e-14 * largest(&made.corners));
        }
    });
}

/// Sums, hulls, maps, cuts and intersections, nested in any way. Each cut goes through a point of its set.
fn nested_cuts(rng: &mut Rng, dim: usize) -> Polytope {
    let recipe = Recipe { dim, operations: 2, most_corners: 100, on_grid: false };
    let leaf = |rng: &mut Rng| {
        let solid = zonotope(&rng.matrix(dim, dim + 1));
        recipe.build(rng).set.minkowski_sum(&solid).unwrap()
    };
    let mut made = vec![leaf(rng)];
    for step in 0..rng.between(1, 6) {
        let last = made[made.len() - 1].clone();
        let other =
            if rng.between(0, 2) == 0 { made[rng.between(0, step)].clone() } else { leaf(rng) };
        let inner = |set: &Polytope| set.sample(8, 0).unwrap().mean_axis(Axis(1)).unwrap();
        made.push(match if step == 0 { rng.between(3, 6) } else { rng.between(0, 6) } {
            0 => last.minkowski_sum(&other).unwrap(),
            1 => last.convex_hull(&other).unwrap(),
            2 => last.linear_map(rng.matrix(dim, dim).view()).unwrap(),
            3 => {
                let moved = other.translate((inner(&last) - inner(&other)).view()).unwrap();
                last.intersection(&moved, &defaults()).unwrap().unwrap()
            }
            4 if dim > 1 && step == 0 => {
                let row = rng.matrix(1, dim);
                slice(&last, &row, &row.dot(&inner(&last))).unwrap()
            }
            _ => {
                let count = rng.between(1, 4);
                let rows = rng.matrix(count, dim);
                cut(&last, &rows, &(rows.dot(&inner(&last)) + 0.1)).unwrap()
            }
        });
    }
    made.pop().unwrap()
}

#[test]
fn enclosures_of_nested_cuts_reach_as_far_as_the_set() {
    for_seeds(200, |rng| {
        let dim = rng.between(1, 7);
        let set = nested_cuts(rng, dim);
        for enclosure in enclosures(&set, dim + rng.between(0, 3 * dim)) {
            let directions = both_ways(rng, dim, 100);
            let reached = set.support_points(directions.view()).unwrap().1;
            let exact = support_of_points(&reached, &directions);
            assert_reaches(&enclosure, &directions, &exact, 1e-14 * largest(&reached));
        }
    });
}

/// The facets b + a·x ≥ 0 of the hull of some points, as rows (b, a), by lrs on their exact values.
fn facets_by_lrs(points: &Matrix) -> Matrix {
    let line = |point: ArrayView1<f64>| {
        let entry = |&x: &f64| {
            let shift = whole(x).trailing_zeros().unwrap_or(1074).min(1074);
            format!(" {}/{}", whole(x) >> shift, IBig::ONE << (1074 - shift))
        };
        format!("1{}\n", point.iter().map(entry).collect::<String>())
    };
    let (body, width) =
        (points.columns().into_iter().map(line).collect::<String>(), points.nrows() + 1);
    let input =
        format!("V-representation\nbegin\n{} {width} rational\n{body}end\n", points.ncols());
    let output = run("lrs", &[], input);
    let body = output.rsplit_once("begin").unwrap().1.split_once("end").unwrap().0;
    let mut rows = Vec::new();
    for line in body.lines().skip(2) {
        // The entries can be far beyond a double, so each row is divided by a power of ten.
        let parts = || line.split_whitespace().map(|x| x.split_once('/').unwrap_or((x, "1")));
        let digits = parts().map(|(above, below)| above.len().saturating_sub(below.len())).max();
        let zeros = "0".repeat(digits.unwrap());
        rows.extend(parts().map(|(above, below)| nearest(&format!("{above}/{below}{zeros}"))));
    }
    Matrix::from_shape_vec((rows.len() / width, width), rows).unwrap()
}

/// The vertices of the hull of some points under more rows, by lrs alone.
fn cut_by_lrs(points: &Matrix, a: &Matrix, b: &Vector) -> Matrix {
    let facets = facets_by_lrs(points);
    let rows = concatenate![Axis(0), -&facets.slice(s![.., 1..]), *a];
    match solved(&rows, &concatenate![Axis(0), facets.column(0), *b]) {
        Exact::Vertices(vertices) => vertices,
        other => panic!("{other:?}"),
    }
}

#[test]
#[ignore = "needs lrs"]
fn every_vertex_by_lrs_is_within_every_facet_of_the_enclosure_by_lrs() {
    for_seeds(24, |rng| {
        let dim = rng.between(2, 4);
        let solid = |rng: &mut Rng| {
            let generators = 2.0 * Matrix::eye(dim) + rng.grid(dim, dim, 1) / 4.0;
            let center = rng.grid(dim, 1, 1);
            let set = zonotope(&generators).translate(center.column(0)).unwrap();
            (set, generators.dot(&cube_corners(dim, -1.0)) + center)
        };
        let (mut set, mut corners) = solid(rng);
        for step in 0..3 {
            let extra = rng.grid(dim, 3, 2);
            (set, corners) = match rng.between(0, 2) {
                0 if corners.ncols() <= 20 => {
                    (set.minkowski_sum(&points(&extra)).unwrap(), sums_of_pairs(&corners, &extra))
                }
                1 if step < 2 => {
                    let (other, more) = solid(rng);
                    (set.convex_hull(&other).unwrap(), beside(&corners, &more))
                }
                _ => {
                    let rows = rng.grid(1, dim, 2);
                    let limits = (rows.dot(&corners.mean_axis(Axis(1)).unwrap()) + 1.0).ceil();
                    (cut(&set, &rows, &limits).unwrap(), cut_by_lrs(&corners, &rows, &limits))
                }
            };
        }
        for enclosure in enclosures(&set, dim + rng.between(0, 3)) {
            let vertices = enclosure.vertices(&defaults()).unwrap();
            let facets = facets_by_lrs(&vertices);
            for facet in facets.rows() {
                let depths = |points: &Matrix| facet.slice(s![1..]).dot(points) + facet[0];
                let width = largest(&depths(&vertices));
                assert!(depths(&corners).iter().all(|&depth| depth >= -MISS * width));
            }
        }
    });
}

#[test]
fn flat_thin_far_and_badly_scaled_sets_are_held_and_stay_flat() {
    for_seeds(300, |rng| {
        let dim = rng.between(1, 8);
        let set = awkward(rng, dim).set;
        let (lower, upper) = set.bounds().unwrap();
        let widths = column(&(&upper - &lower));
        let directions = both_ways(rng, dim, 100) / &widths;
        let exact = set.support(directions.view()).unwrap();
        let rounding = 1e-14 * largest(&(column(&(lower.abs() + upper.abs())) / &widths));
        for enclosure in enclosures(&set, dim + rng.between(0, 2 * dim)) {
            let ratio = assert_reaches(&enclosure, &directions, &exact, rounding);
            assert!(ratio < 4.0, "{enclosure:?} is {ratio} times as wide as {set:?}");
            assert_eq!(enclosure.affine_dim(&defaults()), set.affine_dim(&defaults()));
        }
    });
}

#[test]
fn a_thin_slanted_set_is_held_across_its_thin_side() {
    for_seeds(200, |rng| {
        let (dim, thickness) = (rng.between(2, 6), 10f64.powi(-(rng.between(3, 12) as i32)));
        let (turn, mut generators) = (rng.rotation(dim, dim), rng.matrix(dim, 40));
        generators.row_mut(0).mapv_inplace(|x| x * thickness);
        let mut cloud = rng.matrix(dim, 30);
        cloud.row_mut(0).mapv_inplace(|x| x * thickness);
        let set =
            zonotope(&turn.dot(&generators)).minkowski_sum(&points(&turn.dot(&cloud))).unwrap();
        // In these directions the set is round.
        let mut own = both_ways(rng, dim, 100);
        own.row_mut(0).mapv_inplace(|x| x / thickness);
        let exact = support_of_zonotope(&generators, &own) + support_of_points(&cloud, &own);
        // Its facets are nearly parallel, so a rounding across them moves a corner far along them.
        let plain = both_ways(rng, dim, 300);
        let along = support_of_zonotope(&generators, &plain) + support_of_points(&cloud, &plain);
        for enclosure in enclosures(&set, dim * rng.between(1, 5)) {
            assert!(assert_reaches(&enclosure, &turn.dot(&own), &exact, 1e-13 / thickness) < 4.0);
            assert_reaches(&enclosure, &turn.dot(&plain), &along, 0.0);
        }
    });
}

#[test]
fn cut_sets_that_are_thin_flat_far_or_badly_scaled_are_held() {
    for_seeds(200, |rng| {
        let (rank, extra) = (rng.between(2, 5), rng.between(0, 1));
        let (set, dim) = (nested_cuts(rng, rank), rank + extra);
        let mut map = rng.rotation(dim, rank);
        map.column_mut(0).mapv_inplace({
            let thickness = 10f64.powi(-(rng.between(0, 8) as i32));
            move |x| x * thickness
        });
        let (units, directions) = (rng.units(dim), both_ways(rng, dim, 100));
        let offset = rng.vector(dim) * [0.0, 1e5][rng.between(0, 1)];
        // The points come from the round set, where linear programs are accurate.
        let reached = set.support_points(map.t().dot(&directions).view()).unwrap().1;
        let reached = map.dot(&reached) + column(&offset);
        let placed = set.linear_map(map.view()).unwrap().translate(offset.view()).unwrap();
        let (exact, rounding) =
            (support_of_points(&reached, &directions), 1e-14 * largest(&reached));
        for enclosure in
            enclosures(&placed.linear_map(units.view()).unwrap(), dim * rng.between(1, 4))
        {
            let directions = &directions / &column(&units.diag().to_owned());
            let ratio = assert_reaches(&enclosure, &directions, &exact, rounding);
            assert!(
                ratio < 4.0,
                "{enclosure:?} is {ratio} times as wide, under {map} and {offset}"
            );
        }
    });
}

#[test]
fn a_slice_stays_flat_alone_and_in_a_sum() {
    for_seeds(100, |rng| {
        let dim = rng.between(2, 9);
        let count = rng.between(1, dim);
        let rows = if rng.between(0, 1) == 0 { Matrix::eye(dim) } else { rng.rotation(dim, dim) };
        let rows = rows.slice_move(s![..count, ..]);
        let flat =
            slice(&zonotope(&rng.matrix(dim, 40)), &rows, &(rng.vector(count) / 4.0)).unwrap();
        let along = zonotope(&rng.matrix(dim, 1));
        for (set, rank) in
            [(flat.minkowski_sum(&along).unwrap(), dim - count + 1), (flat, dim - count)]
        {
            let directions = both_ways(rng, dim, 50);
            let reached = set.support_points(directions.view()).unwrap().1;
            let exact = support_of_points(&reached, &directions);
            for enclosure in enclosures(&set, dim * rng.between(1, 4)) {
                assert_reaches(&enclosure, &directions, &exact, 1e-14);
                assert_eq!(solid_dimensions(&enclosure.sample(40, 0).unwrap(), 1e-9), rank);
            }
        }
    });
}

/// The number of directions in which some points spread by more than a length.
fn solid_dimensions(points: &Matrix, least: f64) -> usize {
    let mut edges = points - &points.slice(s![.., ..1]);
    for rank in 0.. {
        let longest = edges.columns().into_iter().max_by(|a, b| length(*a).total_cmp(&length(*b)));
        let longest = longest.unwrap().to_owned();
        if length(longest.view()) <= least {
            return rank;
        }
        let unit = column(&longest) / length(longest.view());
        edges -= &unit.dot(&unit.t().dot(&edges));
    }
    unreachable!()
}

#[test]
fn many_points_in_few_of_many_dimensions_get_a_flat_parallelotope() {
    let rng = &mut Rng::new(0);
    let (cloud, directions) = (rng.matrix(60, 2).dot(&rng.matrix(2, 50)), both_ways(rng, 60, 50));
    let enclosure = points(&cloud).enclosing_zonotope(60, &defaults()).unwrap();
    assert!(
        assert_reaches(&enclosure, &directions, &support_of_points(&cloud, &directions), 0.0) < 1.5
    );
    assert_eq!(enclosure.affine_dim(&defaults()), Ok(2));
}

#[test]
fn units_change_no_enclosure() {
    for_seeds(100, |rng| {
        let dim = rng.between(2, 7);
        let (first, second) = (zonotope(&rng.matrix(dim, 30)), zonotope(&rng.matrix(dim, 20)));
        let set = match rng.between(0, 3) {
            0 => first,
            1 => first.convex_hull(&second).unwrap(),
            2 => first.minkowski_sum(&rng.sum(dim, 3, 12)).unwrap(),
            _ => cut(&first, &rng.matrix(3, dim), &Vector::ones(3)).unwrap(),
        };
        let (units, directions) = (rng.units(dim), both_ways(rng, dim, 50));
        let scaled = enclosures(&set.linear_map(units.view()).unwrap(), 3 * dim);
        for (plain, scaled) in enclosures(&set, 3 * dim).iter().zip(scaled) {
            let found = scaled.support((&directions / &column(&units.diag().to_owned())).view());
            assert_close(&found.unwrap(), &plain.support(directions.view()).unwrap(), 1e-6);
        }
    });
}

#[test]
fn small_sets_come_back_as_they_are_and_a_budget_below_the_dimension_is_refused() {
    let rng = &mut Rng::new(0);
    let (triangle, solid) = (points(&rng.matrix(3, 3)), zonotope(&rng.matrix(3, 6)));
    let half = cut(&solid, &rng.matrix(1, 3), &array![0.0]).unwrap();
    for set in [&triangle, &solid, &half] {
        let same = set.overapproximate(set.basis_count().max(3), &defaults()).unwrap();
        assert_eq!(same.to_bytes(), set.to_bytes());
        for outcome in [set.overapproximate(2, &defaults()), set.enclosing_zonotope(2, &defaults())]
        {
            assert!(matches!(outcome, Err(Error::Value(text)) if text.contains("h is 2")));
        }
    }
    assert_eq!(solid.enclosing_zonotope(6, &defaults()).unwrap().to_bytes(), solid.to_bytes());
    assert!(
        triangle
            .enclosing_zonotope(usize::MAX, &defaults())
            .unwrap()
            .to_zonotope(&defaults())
            .is_ok()
    );
}

#[test]
fn a_stored_set_has_the_same_enclosure_bit_for_bit() {
    for_seeds(30, |rng| {
        let dim = rng.between(2, 6);
        let set = nested_cuts(rng, dim);
        let copy = Polytope::from_bytes(&set.to_bytes().unwrap()).unwrap();
        let bytes = |set| enclosures(set, 2 * dim).map(|enclosure| enclosure.to_bytes().unwrap());
        assert!(bytes(&set) == bytes(&copy));
    });
}

#[test]
fn parallel_generators_are_merged_without_loss() {
    for_seeds(50, |rng| {
        let dim = rng.between(1, 8);
        let few = rng.matrix(dim, 2 * dim);
        let copies =
            (0..5).fold(few.clone(), |all, _| beside(&all, &(&few * &rng.vector(2 * dim))));
        let (generators, directions) = (rng.shuffled(&copies), both_ways(rng, dim, 50));
        let exact = support_of_zonotope(&generators, &directions);
        for enclosure in enclosures(&zonotope(&generators), 2 * dim) {
            assert!(assert_reaches(&enclosure, &directions, &exact, 0.0) < 1.0 + 1e-6);
        }
    });
}

#[test]
fn a_large_simplex_stays_whole_beside_small_summands() {
    let rng = &mut Rng::new(0);
    let set =
        points(&rng.matrix(5, 6)).minkowski_sum(&rng.sum(5, 30, 4).scale(1e-4).unwrap()).unwrap();
    let directions = both_ways(rng, 5, 100);
    let exact = set.support(directions.view()).unwrap();
    assert!(assert_reaches(&enclosures(&set, 10)[0], &directions, &exact, 0.0) < 1.01);
}

#[test]
fn very_many_generators_are_held_more_tightly_than_by_a_box() {
    for_seeds(6, |rng| {
        let (dim, count) = (rng.between(20, 40), 3000);
        let rank = dim - rng.between(0, 1) * 5;
        let generators = rng.matrix(dim, rank).dot(&(rng.matrix(rank, count) * rng.vector(count)));
        let (set, directions) = (zonotope(&generators), both_ways(rng, dim, 100));
        let (exact, budget) =
            (support_of_zonotope(&generators, &directions), dim * rng.between(1, 5));
        let folded = set.overapproximate(budget, &defaults()).unwrap();
        let ratio = |set: &Polytope| assert_reaches(set, &directions, &exact, 0.0);
        let ratios = [ratio(&folded), ratio(&set.reduce(budget).unwrap())];
        assert!(ratios[0] < ratios[1], "{ratios:?} for {folded:?} of rank {rank}");
        assert!(folded.basis_count() <= budget && folded.affine_dim(&defaults()) == Ok(rank));
    });
}

#[test]
fn graphs_that_are_deep_or_share_their_parts_take_no_exponential_work() {
    let rng = &mut Rng::new(0);
    let (step, directions) = (points(&rng.matrix(3, 4)), both_ways(rng, 3, 50));
    let shared = (0..200)
        .fold(step.clone(), |set, _| set.convex_hull(&set.minkowski_sum(&step).unwrap()).unwrap());
    let mut piece = || zonotope(&rng.matrix(3, 2)).translate(rng.vector(3).view()).unwrap();
    let hulls = (0..5000).fold(piece(), |set, _| set.convex_hull(&piece()).unwrap());
    let sums = (0..20_000).fold(piece(), |set, _| set.minkowski_sum(&piece()).unwrap());
    for set in [shared, hulls, sums.convex_hull(&step).unwrap()] {
        let exact = set.support(directions.view()).unwrap();
        for enclosure in enclosures(&set, 15) {
            assert!(assert_reaches(&enclosure, &directions, &exact, 0.0) < 2.5);
        }
    }
}

#[test]
fn numbers_at_the_ends_of_the_range_give_an_enclosure_or_an_overflow() {
    for_seeds(60, |rng| {
        let (dim, size) = (rng.between(1, 4), [1e-310, 1e-300, 1e290, 2e306][rng.between(0, 3)]);
        let (generators, cloud) = (rng.matrix(dim, 12), rng.matrix(dim, 9));
        let set = zonotope(&(size * &generators)).convex_hull(&points(&(size * &cloud))).unwrap();
        let directions = both_ways(rng, dim, 50) / 100.0;
        let mut exact = support_of_zonotope(&generators, &directions);
        exact.zip_mut_with(&support_of_points(&cloud, &directions), |most, &x| *most = most.max(x));
        match set.enclosing_zonotope(2 * dim, &defaults()) {
            Ok(enclosure) => _ = assert_reaches(&enclosure, &directions, &(size * exact), 1e-321),
            Err(error) => assert!(size > 1e300 && matches!(error, Error::Value(_)), "{error}"),
        }
    });
}
