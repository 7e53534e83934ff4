//! Vertices, facets and volume against closed forms, and under changes of units and position.

use crate::expression::Recipe;
use crate::tools::*;

/// The numbers of vertices, facets and equalities, once both lists are shown to be the set.
#[track_caller]
pub fn counts(set: &Polytope) -> [usize; 3] {
    let (vertices, h) = (set.vertices(&defaults()).unwrap(), set.halfspaces(&defaults()).unwrap());
    assert_same_set(&points(&vertices), set);
    let slack = slack(set) + f64::MIN_POSITIVE;
    let facets = facet_count(set);
    for (index, (row, b)) in h.a.rows().into_iter().zip(&h.b).enumerate() {
        assert!((length(row) - 1.0).abs() < 1e-14 && largest(&h.ae.dot(&row)) < 1e-13);
        let within = row.abs().dot(&slack);
        let gaps = *b - row.dot(&vertices);
        assert!(gaps.iter().all(|&gap| gap >= -within), "a vertex is beyond a facet");
        // The rows after the facets are caps, which need only touch.
        let least = if index < facets { set.dim() - h.be.len() } else { 1 };
        assert!(gaps.iter().filter(|&&gap| gap <= 2.0 * within).count() >= least);
    }
    for (row, be) in h.ae.rows().into_iter().zip(&h.be) {
        assert!(largest(&(row.dot(&vertices) - *be)) <= row.abs().dot(&slack));
    }
    assert_eq!(set.affine_dim(&defaults()), Ok(set.dim() - h.be.len()));
    [vertices.ncols(), facets, h.be.len()]
}

/// The rows that are not caps. Only a segment has facets of one vertex.
pub fn facet_count(set: &Polytope) -> usize {
    let faces = set.faces(&defaults()).unwrap();
    faces.facets.iter().filter(|on| on.len() > 1 || faces.vertices.ncols() == 2).count()
}

fn binomial(n: usize, k: usize) -> usize {
    (0..k).fold(1, |product, i| product * n.saturating_sub(i) / (i + 1))
}

fn determinant(mut matrix: Matrix) -> f64 {
    (0..matrix.nrows()).fold(1.0, |product, k| {
        let pivot = (k..matrix.nrows())
            .max_by(|&a, &b| matrix[[a, k]].abs().total_cmp(&matrix[[b, k]].abs()))
            .unwrap();
        (0..matrix.ncols()).for_each(|j| matrix.swap([k, j], [pivot, j]));
        let row = matrix.row(k).to_owned();
        for mut below in matrix.rows_mut().into_iter().skip(k + 1) {
            below -= &(below[k] / row[k] * &row);
        }
        product * row[k].abs()
    })
}

#[test]
fn generic_zonotopes_have_the_closed_form_counts_and_volume() {
    for_seeds(40, |rng| {
        let dim = rng.between(2, 7);
        let count = dim + rng.between(0, 9 - dim);
        let generators = rng.matrix(dim, count);
        let vertices = 2 * (0..dim).map(|i| binomial(count - 1, i)).sum::<usize>();
        let subsets = (0..1usize << count).filter(|mask| mask.count_ones() as usize == dim);
        let members = |mask: usize| (0..count).filter(|j| mask >> j & 1 == 1).collect::<Vec<_>>();
        let volume: f64 =
            subsets.map(|mask| determinant(2.0 * generators.select(Axis(1), &members(mask)))).sum();
        let plain = zonotope(&generators);
        // A hull with an inner point hides the zonotope from the methods that are made for one.
        let hidden = (dim <= 5).then(|| plain.convex_hull(&plain.scale(0.0).unwrap()).unwrap());
        for set in hidden.iter().chain([&plain]) {
            assert_eq!(counts(set), [vertices, 2 * binomial(count, dim - 1), 0]);
            assert_close([&set.volume(&defaults()).unwrap()], [&volume], 1e-11);
        }
    });
}

#[test]
fn units_position_and_embedding_change_no_count() {
    // Far away, this seed's facets have pieces that only merge in order of their cost.
    check_invariance(&mut Rng::new(10316));
    for_seeds(300, check_invariance);
}

fn check_invariance(rng: &mut Rng) {
    let recipe = Recipe {
        on_grid: true,
        most_corners: 100,
        operations: rng.between(0, 4),
        dim: rng.between(1, 5),
    };
    let set = recipe.build(rng).set;
    let (dim, expected) = (set.dim(), counts(&set));
    let volume = set.volume(&defaults()).unwrap();
    for factor in [1e-100, 1e100] {
        assert_eq!(counts(&set.scale(factor).unwrap()), expected);
    }
    let units = rng.units(dim);
    let scaled = set.linear_map(units.view()).unwrap();
    assert_eq!(counts(&scaled), expected);
    assert_close(
        [&scaled.volume(&defaults()).unwrap()],
        [&(volume * units.diag().product())],
        1e-9,
    );

    let (lower, upper) = set.bounds().unwrap();
    let far = set.translate((1e6 * largest(&(upper - lower)) * rng.vector(dim)).view()).unwrap();
    let turned = far.linear_map(rng.rotation(dim, dim).view()).unwrap();
    assert_eq!([counts(&far), counts(&turned)], [expected; 2]);
    assert_close([&turned.volume(&defaults()).unwrap()], [&volume], 1e-6);
    let embedded = set.linear_map(rng.rotation(20, dim).view()).unwrap();
    assert_eq!(counts(&embedded), [expected[0], expected[1], expected[2] + 20 - dim]);
    // As a chain, no face is exactly flat any more.
    assert_eq!(counts(&embedded.to_chain(&defaults()).unwrap())[..2], expected[..2]);
    assert_eq!(counts(&turned.to_chain(&defaults()).unwrap()), expected);
}

#[test]
fn plane_vertices_run_counter_clockwise() {
    for_seeds(200, |rng| {
        let vertices = Recipe::small(rng, 2, 2).build(rng).set.vertices(&defaults()).unwrap();
        let count = vertices.ncols();
        for j in (0..count).filter(|_| count > 2) {
            let [a, b] = [1, 2].map(|k| &vertices.column((j + k) % count) - &vertices.column(j));
            assert!(a[0] * b[1] > a[1] * b[0]);
        }
    });
}

#[test]
fn the_vertices_of_a_chain_are_its_own_points_bit_for_bit() {
    for dim in [1, 2, 3, 4, 8, 40] {
        let rng = &mut Rng::new(dim as u64);
        let count = if dim == 1 { 2 } else { 60 };
        let mut sphere = if dim == 1 { array![[-1., 1.]] } else { rng.matrix(dim, count) };
        sphere.columns_mut().into_iter().for_each(|mut point| point /= length(point.view()));
        let weights = rng.matrix(count, 100).abs().powi(4);
        let inner = sphere.dot(&(&weights / weights.sum_axis(Axis(0))));
        let midpoints = (&sphere.slice(s![.., 1..]) + &sphere.slice(s![.., ..-1])) / 2.0;
        let all = rng.shuffled(&concatenate![Axis(1), sphere, inner, midpoints, sphere]);
        assert_same_points(&points(&all).vertices(&defaults()).unwrap(), &sphere, 0.0);
    }
}

#[test]
fn products_are_listed_part_by_part() {
    let rng = &mut Rng::new(0);
    let skew = rng.matrix(60, 60);
    let set = zonotope(&skew);
    assert!(matches!(set.vertices(&defaults()), Err(Error::Limit(_))));
    assert_eq!(set.halfspaces(&defaults()).unwrap().b.len(), 120);
    assert_close([&set.volume(&defaults()).unwrap()], [&determinant(2.0 * skew)], 1e-10);
    assert_eq!(counts(&cube(12)), [4096, 24, 0]);

    let triangle = points(&columns(&[[0., 0.], [2., 0.], [0., 3.]]));
    let product = (0..3).fold(cube(1), |set, _| set.cartesian_product(&triangle).unwrap());
    let turned = product.linear_map(rng.rotation(7, 7).view()).unwrap();
    assert_eq!(counts(&turned), [2 * 27, 2 + 9, 0]);
    assert_close([&turned.volume(&defaults()).unwrap()], [&54.0], 1e-12);
}

#[test]
fn a_simplex_in_a_hundred_dimensions_is_ordinary() {
    let corners =
        beside(&Matrix::zeros((100, 1)), &Matrix::from_diag(&Vector::range(1., 101., 1.)));
    let set = points(&Rng::new(0).rotation(100, 100).dot(&corners));
    assert_eq!(counts(&set), [101, 101, 0]);
    assert_close([&set.volume(&defaults()).unwrap()], [&1.0], 1e-11);
}

#[test]
fn sets_with_too_many_vertices_fail_before_any_are_listed() {
    let two_boxes =
        cube(60).convex_hull(&cube(60).translate(Vector::ones(60).view()).unwrap()).unwrap();
    let generic = zonotope(&Rng::new(0).matrix(10, 60));
    for set in [cube(60), two_boxes, Rng::new(0).sum(60, 100, 10), generic] {
        let Err(Error::Limit(message)) = set.vertices(&defaults()) else { panic!("no limit") };
        assert!(message.contains("at the very least"), "{message}");
    }
}

#[test]
fn a_volume_that_overflows_is_an_error() {
    assert!(matches!(cube(4).scale(1e90).unwrap().volume(&defaults()), Err(Error::Value(_))));
    let mixed =
        zonotope(&Matrix::from_diag(&Vector::from_shape_fn(
            200,
            |i| if i < 100 { 5e3 } else { 5e-5 },
        )));
    assert_close([&mixed.volume(&defaults()).unwrap()], [&1.0], 1e-12);
}

#[test]
fn a_larger_tolerance_lists_fewer_vertices_and_stays_within_it() {
    for dim in [2, 3] {
        let set = Rng::new(0).sum(dim, 30, 8);
        let loose = set.to_chain(&defaults().with_tolerance(1e-2).unwrap()).unwrap();
        assert!(2 * loose.basis_count() < set.vertices(&defaults()).unwrap().ncols());
        assert!(set.is_subset(&loose, &defaults().with_tolerance(1e-2).unwrap()).unwrap());
    }
}

#[test]
fn the_vertices_of_sums_in_higher_dimensions_are_those_of_their_corners() {
    for_seeds(60, |rng| {
        let recipe = Recipe { most_corners: 400, ..Recipe::small(rng, 5, 9) };
        let made = recipe.build(rng);
        let (turn, offset) = (
            rng.rotation(recipe.dim, recipe.dim),
            rng.vector(recipe.dim) * [0.0, 1e6][rng.between(0, 1)],
        );
        let moved = made.set.linear_map(turn.view()).unwrap().translate(offset.view()).unwrap();
        let expected =
            turn.dot(&points(&made.corners).vertices(&defaults()).unwrap()) + column(&offset);
        assert_same_points(&moved.vertices(&defaults()).unwrap(), &expected, 1e-8);
    });
    let count = 2 * (0..9).map(|i| binomial(14, i)).sum::<usize>();
    assert_eq!(zonotope(&Rng::new(0).matrix(9, 15)).vertices(&defaults()).unwrap().ncols(), count);
}

#[test]
fn the_halfspaces_of_a_needle_end_where_it_does() {
    for_seeds(300, |rng| {
        let mut needle = rng.grid(2, 8, 1) + array![[0., 0., 0., 0., 0., 0., 3., -3.]];
        needle.row_mut(1).assign(&(rng.vector(8) * 10f64.powi(-(rng.between(7, 10) as i32))));
        let set = points(&rng.rotation(2, 2).dot(&needle));
        // At an angle of 1e-10, a rounding error in b moves the tip by 1e-5.
        let (found, expected) = (
            crate::imports::rebuilt_from_halfspaces(&set).bounds().unwrap(),
            set.bounds().unwrap(),
        );
        assert_close(found.0.iter().chain(&found.1), expected.0.iter().chain(&expected.1), 1e-4);
    });
}

#[test]
fn zero_generators_and_repeated_points_are_not_mistaken_for_many_vertices() {
    for dim in [4, 5] {
        let rng = &mut Rng::new(0);
        let (generators, corners) = (rng.matrix(dim, 7), rng.matrix(dim, dim + 2));
        let padded = zonotope(&beside(&Matrix::zeros((dim, 3000)), &generators));
        assert_eq!(
            padded.vertices(&defaults()).unwrap().ncols(),
            2 * (0..dim).map(|i| binomial(6, i)).sum::<usize>()
        );
        let copies = (0..100).map(|_| points(&beside(&corners, &corners)));
        let sum = copies.reduce(|a, b| a.minkowski_sum(&b).unwrap()).unwrap();
        assert_same_points(
            &sum.vertices(&defaults()).unwrap(),
            &(100.0 * points(&corners).vertices(&defaults()).unwrap()),
            1e-10,
        );
    }
}
