//! Rays, balls, centroids, faces and zonotopes against closed forms.

use crate::expression::{Recipe, awkward};
use crate::row_sets::clipped_cube;
use crate::tools::*;

/// 0 and the unit vectors.
fn corners(dim: usize) -> Matrix {
    beside(&Matrix::zeros((dim, 1)), &Matrix::eye(dim))
}

/// That simplex as points and as rows.
pub fn simplices(dim: usize) -> [Polytope; 2] {
    let a = concatenate![Axis(0), -Matrix::eye(dim), Matrix::ones((1, dim))];
    [
        points(&corners(dim)),
        constrained(&a, &(0..=dim).map(|i| f64::from(i == dim)).collect()).unwrap().unwrap(),
    ]
}

fn ray(set: &Polytope, origin: &Vector, direction: &Vector) -> f64 {
    set.ray(origin.view(), column(direction).view(), &defaults()).unwrap()[0]
}

#[test]
fn a_simplex_has_its_closed_forms_however_it_is_embedded() {
    for_seeds(20, |rng| {
        let dim = [rng.between(1, 6), 30][usize::from(rng.between(0, 9) == 0)];
        let space = dim + 3 * rng.between(0, 1);
        let turn = if space == dim && rng.between(0, 1) == 0 {
            Matrix::eye(dim)
        } else {
            rng.rotation(space, dim)
        };
        let offset = rng.vector(space);
        let place = |x: f64| turn.dot(&Vector::from_elem(dim, x)) + &offset;
        for set in simplices(dim) {
            let set = set.linear_map(turn.view()).unwrap().translate(offset.view()).unwrap();
            let (middle, radius) =
                (1.0 / (dim + 1) as f64, 1.0 / (dim as f64 + (dim as f64).sqrt()));
            assert_close(&set.centroid(&defaults()).unwrap(), &place(middle), 1e-12);
            let ball = set.inscribed_ball(&defaults()).unwrap();
            assert_close(
                ball.center.iter().chain([&ball.radius]),
                place(radius).iter().chain([&radius]),
                1e-11,
            );
            let v = rng.vector(dim);
            let rate = v.iter().map(|x| -x).chain([v.sum()]).fold(0.0, f64::max);
            assert_close([&ray(&set, &place(middle), &turn.dot(&v))], [&(middle / rate)], 1e-10);
        }
    });
}

#[test]
fn a_box_has_its_closed_forms_in_any_dimension() {
    for dim in [2, 3, 60] {
        let (half, turn) =
            (Vector::range(1.0, dim as f64 + 0.5, 1.0), Rng::new(0).rotation(dim, dim));
        let set = Polytope::from_zonotope(half.view(), (&turn * &half).view()).unwrap();
        let ball = set.inscribed_ball(&defaults()).unwrap();
        assert_eq!((&ball.center, &set.centroid(&defaults()).unwrap()), (&half, &half));
        assert_close(
            [&ball.radius, &ray(&set, &half, &turn.dot(&Vector::from_elem(dim, 4.0)))],
            &[1.0, 0.25],
            1e-11,
        );
    }
    let (a, b) = clipped_cube(200, 20.0);
    let ball = constrained(&a, &b).unwrap().unwrap().inscribed_ball(&defaults()).unwrap();
    assert_close([&ball.radius], [&(20.0 / (200.0 + 200f64.sqrt()))], 1e-11);
    let point = points(&array![[1.], [2.]]);
    assert_eq!(
        point.inscribed_ball(&defaults()),
        Ok(mrep::Ball { center: array![1., 2.], radius: 0.0 })
    );
    assert_eq!(ray(&point, &array![1., 2.], &array![1., 0.]), 0.0);
}

#[test]
fn a_ray_ends_at_a_known_vertex_of_an_awkward_set() {
    for_seeds(200, |rng| {
        let dim = [rng.between(1, 8), rng.between(9, 40)][usize::from(rng.between(0, 9) == 0)];
        let case = awkward(rng, dim);
        let (direction, slack) = (&case.vertex - &case.inner, slack(&case.set));
        let depth = direction.dot(&case.outward) / slack.dot(&case.outward.abs());
        if depth > 1e3 {
            let length = ray(&case.set, &case.inner, &direction);
            assert!(
                length - 1.0 <= 1.0 / depth && length > 1.0 - 1e-4,
                "{length} at a depth of {depth} slacks"
            );
            assert!(holds(&case.set, &(&case.inner + length * &direction)));
        }
    });
}

#[test]
fn a_ray_needs_an_origin_inside_and_a_direction() {
    let ray = |origin: Vector, direction: Matrix| {
        cube(2).ray(origin.view(), direction.view(), &defaults())
    };
    assert_eq!(
        ray(array![1.1, 0.], array![[-1.], [0.]]),
        Err(Error::Value("origin is outside the set".into()))
    );
    assert_eq!(
        ray(array![0., 0.], array![[1., 0.], [0., 0.]]),
        Err(Error::Value("column 1 of directions is zero".into()))
    );
    assert_eq!(
        ray(array![1., 0.], array![[1., 0., -1e300], [0., 1e-300, 0.]]),
        Ok(array![0., 1.0 / 1e-300, 2e-300])
    );
}

#[test]
fn the_centroids_of_two_halves_balance_at_that_of_the_whole() {
    for_seeds(100, |rng| {
        let recipe =
            Recipe { most_corners: 40, operations: rng.between(0, 3), ..Recipe::small(rng, 2, 4) };
        let set = recipe.build(rng).set.convex_hull(&points(&corners(recipe.dim))).unwrap();
        let set = if rng.between(0, 3) == 0 {
            set.cartesian_product(&simplices(2)[0]).unwrap()
        } else {
            set
        };
        let (row, centroid) = (rng.matrix(1, set.dim()), set.centroid(&defaults()).unwrap());
        let moment = |sign: f64| {
            let half = cut(&set, &(sign * &row), &(sign * (row.dot(&centroid) + 0.01))).unwrap();
            half.volume(&defaults()).unwrap() * half.centroid(&defaults()).unwrap()
        };
        let found = (moment(1.0) + moment(-1.0)) / set.volume(&defaults()).unwrap();
        assert_close(found.iter().chain([&1.0]), centroid.iter().chain([&1.0]), 1e-9);
    });
    // A pyramid's is a quarter of the way up, which is not the mean of its vertices.
    let pyramid = points(&columns(&[
        [1., 1., 0.],
        [1., -1., 0.],
        [-1., 1., 0.],
        [-1., -1., 0.],
        [0., 0., 4.],
    ]));
    assert_close(&pyramid.centroid(&defaults()).unwrap(), &[0., 0., 1.], 1e-14);
}

#[test]
fn the_faces_in_space_close_up_and_enclose_the_volume() {
    for_seeds(100, |rng| {
        let set = Recipe::small(rng, 3, 3)
            .build(rng)
            .set
            .convex_hull(&simplices(3)[rng.between(0, 1)])
            .unwrap();
        let units = rng.units(3);
        let mrep::Faces { vertices, facets } =
            set.linear_map(units.view()).unwrap().faces(&defaults()).unwrap();
        let vertices = vertices / column(&units.diag().to_owned());
        let edges = facets.iter().flat_map(|on| on.iter().zip(on.iter().cycle().skip(1)));
        let edges: std::collections::BTreeSet<_> = edges.collect();
        assert!(edges.iter().all(|&(a, b)| edges.contains(&(b, a))));
        assert_eq!(vertices.ncols() + facets.len(), edges.len() / 2 + 2);
        let triple = |[a, b, c]: [usize; 3]| -> f64 {
            let term = |i: usize, j: usize, k: usize| {
                vertices[[i % 3, a]] * vertices[[j % 3, b]] * vertices[[k % 3, c]]
            };
            (0..3).map(|i| term(i, i + 1, i + 2) - term(i, i + 2, i + 1)).sum()
        };
        let volume: f64 = facets
            .iter()
            .flat_map(|on| on.windows(2).map(|pair| triple([on[0], pair[0], pair[1]])))
            .sum();
        assert_close([&(volume / 6.0)], [&set.volume(&defaults()).unwrap()], 1e-10);
    });
}

#[test]
fn each_facet_has_the_vertices_on_its_row() {
    for (set, count) in [
        (cube(4), 8),
        (cube(2).linear_map(Rng::new(0).matrix(5, 2).view()).unwrap(), 2),
        (cube(1), 1),
    ] {
        let (faces, h) = (set.faces(&defaults()).unwrap(), set.halfspaces(&defaults()).unwrap());
        assert_eq!(faces.facets.len(), h.b.len());
        for ((on, a), b) in faces.facets.iter().zip(h.a.rows()).zip(&h.b) {
            assert_close(&a.dot(&faces.vertices.select(Axis(1), on)), &vec![*b; count], 1e-13);
        }
    }
}

#[test]
fn a_zonotope_is_recognised_in_its_graph_and_in_its_points() {
    for_seeds(40, |rng| {
        let (dim, count) = (rng.between(1, 4), rng.between(1, 5));
        let set = zonotope(&rng.matrix(dim, count)).translate(rng.vector(dim).view()).unwrap();
        let chain = set.to_chain(&defaults()).unwrap();
        for same in [chain.clone(), chain.convex_hull(&set).unwrap(), set.clone()] {
            let found = same.to_zonotope(&defaults()).unwrap();
            assert_eq!(found.generators.ncols(), if dim == 1 { 1 } else { count });
            assert_same_set(
                &Polytope::from_zonotope(found.center.view(), found.generators.view()).unwrap(),
                &set,
            );
        }
    });
    let (rng, count) = (&mut Rng::new(0), |set: Polytope| {
        set.to_zonotope(&defaults()).map(|z| z.generators.ncols())
    });
    let large = zonotope(&rng.matrix(80, 300));
    let square = points(&rng.matrix(80, 2).dot(&cube_corners(2, 0.0)));
    assert_eq!(
        count(large.minkowski_sum(&large).unwrap().minkowski_sum(&square).unwrap()),
        Ok(302)
    );
    let mirrored = |set: &Polytope| set.minkowski_sum(&set.scale(-1.0).unwrap()).unwrap();
    assert_eq!(count(mirrored(&simplices(2)[0])), Ok(3));
    for none in [rng.sum(80, 100, 5), mirrored(&simplices(3)[0]), simplices(2)[1].clone()] {
        assert_eq!(count(none), Err(Error::Value("the set is no zonotope".into())));
    }
}

#[test]
fn the_center_is_that_of_symmetry_or_of_the_ball_and_is_inside_in_any_dimension() {
    let rng = &mut Rng::new(0);
    let center = |set: &Polytope| set.center(&defaults()).unwrap();
    let (cloud, middle) = (rng.sum(30, 20, 6), rng.vector(30));
    let symmetric = cloud.convex_hull(&cloud.scale(-1.0).unwrap()).unwrap();
    assert_close(&center(&symmetric.translate(middle.view()).unwrap()), &middle, 1e-13);
    assert_close(&center(&points(&(cube_corners(2, 0.0) * array![[1.], [5.]]))), &[0.5, 2.5], 0.0);
    for dim in [2, 9, 40] {
        let radius = 1.0 / (dim as f64 + (dim as f64).sqrt());
        assert_close(&center(&points(&corners(dim))), &vec![radius; dim], 1e-12);
    }
    let row = rng.matrix(1, 30);
    for set in [cut(&cloud, &row, &row.dot(&center(&cloud))).unwrap(), cloud] {
        let (point, directions) = (center(&set), rng.matrix(30, 20));
        let lengths = set.ray(point.view(), directions.view(), &defaults()).unwrap();
        assert!(lengths.iter().all(|&length| length > 0.01), "{lengths}");
    }
}
