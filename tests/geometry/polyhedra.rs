//! Polyhedra against lrs in rationals and against HiGHS: empty, unbounded, flat and degenerate ones, with
//! repeated rows and in mixed units.

use crate::highs::{FREE, Sparse, terms};
use crate::rational::generators;
use crate::tools::*;
use mrep::{Polyhedron, Role};

pub fn polyhedron(a: &Matrix, b: &Vector) -> Polyhedron {
    Polyhedron::of_inequalities(a.view(), b.view()).unwrap()
}

/// Small whole rows, many of which pass through one point, repeat or oppose each other.
fn whole_rows(rng: &mut Rng) -> (Matrix, Vector) {
    let dim = rng.between(1, 4);
    let count = rng.between(1, 4 * dim + 2);
    let (mut a, point) = (rng.grid(count, dim, 2), rng.grid(dim, 1, 2).column(0).to_owned());
    let mut room =
        Vector::from_shape_fn(count, |_| [0., 0., 1., 2., 3., 3., 5., -1.][rng.between(0, 7)]);
    for i in 1..count {
        let (other, factor) = (rng.between(0, i - 1), [1., 2., -1., -3.][rng.between(0, 3)]);
        if rng.uniform() < 0.2 {
            let row = factor * &a.row(other);
            a.row_mut(i).assign(&row);
            room[i] = factor * room[other];
        }
    }
    // lrs takes no row of zeros.
    a.rows_mut().into_iter().filter(|row| largest(row) == 0.0).for_each(|mut row| row[0] = 1.0);
    let b = a.dot(&point) + room;
    (a, b)
}

/// The rank of some small whole or rational columns.
pub fn rank(columns: &Matrix) -> usize {
    let mut basis: Vec<Vector> = Vec::new();
    for column in columns.columns() {
        let rest = basis.iter().fold(column.to_owned(), |rest, unit| &rest - rest.dot(unit) * unit);
        if length(rest.view()) > 1e-9 {
            basis.push(&rest / length(rest.view()));
        }
    }
    basis.len()
}

/// The roles by their definition: the dimension of the face on each row.
fn roles_by_faces(a: &Matrix, b: &Vector, [points, rays]: &[Matrix; 2]) -> Vec<Role> {
    let dimension = |on: &[Vec<usize>; 2]| {
        let first = *on[0].first()?;
        let edges = points.select(Axis(1), &on[0]) - points.select(Axis(1), &[first]);
        Some(rank(&beside(&edges, &rays.select(Axis(1), &on[1]))))
    };
    let all = [points, rays].map(|list| Vec::from_iter(0..list.ncols()));
    let mut facets = Vec::new();
    let role = |(row, &limit): (ArrayView1<f64>, &f64)| {
        let face = [(points, limit), (rays, 0.0)].map(|(list, level)| {
            (0..list.ncols()).filter(|&j| (row.dot(&list.column(j)) - level).abs() < 1e-9).collect()
        });
        if face == all {
            Role::ImplicitEquality
        } else if dimension(&face).map(|own| own + 1) == dimension(&all) && !facets.contains(&face)
        {
            facets.push(face);
            Role::Facet
        } else {
            Role::Redundant
        }
    };
    a.rows().into_iter().zip(b).map(role).collect()
}

#[test]
#[ignore = "needs lrs"]
fn every_question_agrees_with_the_points_and_rays_of_lrs() {
    let kinds = std::cell::Cell::new([0; 4]);
    for_seeds(400, |rng| {
        let ((a, b), options) = (whole_rows(rng), &defaults());
        // The same set in other units, with each row in a unit of its own.
        let mixed = rng.uniform() < 0.5;
        let mut units = |count| {
            let power = |_| if mixed { 10f64.powi(rng.between(0, 12) as i32 - 6) } else { 1.0 };
            Vector::from_shape_fn(count, power)
        };
        let (of_rows, of_axes) = (units(a.nrows()), units(a.ncols()));
        let set = polyhedron(&(&a * column(&of_rows) / &of_axes), &(&b * &of_rows));
        let directions = beside(&rng.grid(a.ncols(), 8, 2), &a.t().to_owned());
        let support =
            |set: &Polyhedron| set.support((&directions / column(&of_axes)).view(), options);
        let (exact, mut counts) = (generators(&a, &b), kinds.get());
        assert_eq!(set.is_empty(options), Ok(exact.is_none()));
        let Some(exact) = exact else {
            assert!(support(&set).unwrap().iter().all(|&x| x == f64::NEG_INFINITY));
            assert!(matches!(set.row_roles(options), Err(Error::Empty(_))));
            assert!(set.to_polytope(None, options).unwrap().is_none());
            counts[0] += 1;
            return kinds.set(counts);
        };
        let ([points, rays], minimal) = (&exact, set.minimal(options).unwrap());
        assert_eq!(set.is_bounded(options), Ok(rays.is_empty()));
        for found in [support(&set).unwrap(), support(&minimal).unwrap()] {
            let each = directions.columns().into_iter().zip(support_of_points(points, &directions));
            for ((direction, most), found) in each.zip(found) {
                let is_open = direction.dot(rays).iter().any(|&rate| rate > 1e-9);
                assert!(if is_open {
                    found == f64::INFINITY
                } else {
                    (found - most).abs() < 1e-10
                });
            }
        }
        let roles = roles_by_faces(&a, &b, &exact);
        assert_eq!(set.row_roles(options).unwrap(), roles);
        assert_eq!(
            minimal.inequalities().1.len(),
            roles.iter().filter(|&&it| it == Role::Facet).count()
        );
        assert_eq!(
            [set.is_subset(&minimal, options), minimal.is_subset(&set, options)],
            [Ok(true), Ok(true)]
        );
        let tried = rng.grid(a.ncols(), 20, 3);
        let inside =
            tried.columns().into_iter().map(|x| (a.dot(&x) - &b).iter().all(|&x| x <= 0.0));
        assert_eq!(set.contains((&tried * column(&of_axes)).view(), options), Ok(inside.collect()));
        match set.to_polytope(None, options) {
            Err(Error::Unbounded(_)) => assert!(!rays.is_empty()),
            made => {
                let (made, pulled) = (made.unwrap().unwrap(), &directions / column(&of_axes));
                let errors =
                    made.support(pulled.view()).unwrap() - support_of_points(points, &directions);
                assert!(rays.is_empty() && largest(&errors) < 1e-9, "{errors}");
            }
        }
        counts[1 + usize::from(rays.is_empty())] += 1;
        counts[3] += usize::from(roles.contains(&Role::ImplicitEquality));
        kinds.set(counts);
    });
    assert!(kinds.get().iter().all(|&count| count > 0), "{:?}", kinds.get());
}

#[test]
#[ignore = "needs HiGHS"]
fn the_support_of_many_rows_with_equalities_is_that_of_highs() {
    for_seeds(6, |rng| {
        let dim = rng.between(8, 30);
        let (a, ae, point) = (rng.matrix(6 * dim, dim), rng.matrix(dim / 3, dim), rng.vector(dim));
        // Half of the rows come twice, and a few more than the dimension pass through one point.
        let room = Vector::from_shape_fn(6 * dim, |i| f64::from(i > dim));
        let (a, room) = (
            concatenate![Axis(0), a, a.slice(s![..3 * dim, ..])],
            concatenate![Axis(0), room, room.slice(s![..3 * dim])],
        );
        let (b, be, directions) = (a.dot(&point) + room, ae.dot(&point), rng.matrix(dim, 10));
        let mut program = Sparse::default();
        let x = program.variables(dim, FREE);
        a.rows()
            .into_iter()
            .zip(&b)
            .for_each(|(row, &b)| program.require(terms(&x, row), [FREE[0], b]));
        ae.rows()
            .into_iter()
            .zip(&be)
            .for_each(|(row, &b)| program.require(terms(&x, row), [b; 2]));
        let units = rng.units(dim).diag().to_owned();
        let set = Polyhedron::new((a / &units).view(), b.view(), (ae / &units).view(), be.view());
        let found = set.unwrap().support((&directions / column(&units)).view(), &defaults());
        assert_close(&found.unwrap(), &program.support(&x, &directions), 1e-8);
    });
}

#[test]
fn operations_on_rows_follow_their_definitions() {
    for_seeds(100, |rng| {
        let ((a, b), options) = (whole_rows(rng), &defaults());
        let (dim, set) = (a.ncols(), polyhedron(&a, &b));
        let holds = |points: &Matrix| set.contains(points.view(), options).unwrap();
        let (tried, matrix, taken) =
            (rng.grid(dim, 40, 3), rng.grid(dim, dim, 1), rng.grid(dim, 2, 1));
        let ask = |set: Polyhedron| set.contains(tried.view(), options).unwrap();
        let [first, second] =
            [0, 1].map(|j| holds(&(&tried + taken.slice(s![.., j..=j]).to_owned())));
        let both = Vec::from_iter(first.iter().zip(&second).map(|(a, b)| a & b));
        let back = |j: usize| set.translate((-&taken.column(j)).view()).unwrap();
        assert_eq!(ask(back(0)), first);
        assert_eq!(ask(back(0).intersection(&back(1)).unwrap()), both);
        assert_eq!(ask(set.minkowski_difference(&points(&taken), options).unwrap()), both);
        assert_eq!(ask(set.preimage(matrix.view()).unwrap()), holds(&matrix.dot(&tried)));
        assert_eq!(points(&taken).lies_in(&set, options), Ok(!holds(&taken).contains(&false)));
    });
}

#[test]
fn only_the_image_must_be_bounded() {
    // |x − z| ≤ 1 and |y| ≤ 2, with z ≥ 0.
    let a = array![[1., 0., -1.], [-1., 0., 1.], [0., 1., 0.], [0., -1., 0.], [0., 0., -1.]];
    let set = polyhedron(&a, &array![1., 1., 2., 2., 0.]);
    let image = |matrix: Matrix| set.to_polytope(Some(matrix.view()), &defaults());
    let corners = columns(&[[-1., -2.], [1., -2.], [1., 2.], [-1., 2.]]);
    assert_hull_of(&image(array![[1., 0., -1.], [0., 1., 0.]]).unwrap().unwrap(), &corners);
    assert!(matches!(image(array![[1., 0., 0.]]), Err(Error::Unbounded(_))));
}

#[test]
fn a_far_limit_does_not_blur_a_near_one() {
    let limits = polyhedron(&array![[1.], [-1.]], &array![4e-3, 1e6]);
    let lies = |upper: f64| points(&array![[0., upper]]).lies_in(&limits, &defaults()).unwrap();
    assert!(lies(4e-3) && !lies(4.000_001e-3));
}

#[test]
fn the_rows_of_a_polytope_come_back_as_they_were_given() {
    let (a, b) =
        (array![[3., 1.], [-0.1, 0.], [0., -7.], [6., 2.], [1., 1.]], array![1., 0.3, 2., 5., 99.]);
    let by_vertices = Polytope::from_halfspaces(a.view(), b.view(), &defaults()).unwrap();
    for set in [constrained(&a, &b).unwrap().unwrap(), by_vertices] {
        for set in [Polytope::from_bytes(&set.to_bytes().unwrap()).unwrap(), set] {
            assert_eq!(
                Polyhedron::of(&set, &defaults()).unwrap().inequalities(),
                (a.view(), b.view())
            );
        }
    }
    let far = Polytope::from_box(array![-1e17].view(), array![0.1].view()).unwrap();
    assert_eq!(Polyhedron::of(&far, &defaults()).unwrap().inequalities().1, array![0.1, 1e17]);
}
