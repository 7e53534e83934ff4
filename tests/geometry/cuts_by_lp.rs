//! Random nested cut sets, against a linear program written from their definitions.

use crate::tools::*;
use crate::trees::{Made, Maker, Tree, reference};
use microlp::ComparisonOp;
use mrep::Location;
use std::rc::Rc;

/// Whether the set holds the point, once the evidence has been checked on the uncut set.
#[track_caller]
pub fn certified(set: &Polytope, point: &Vector) -> bool {
    let inside = match set.locate(point.view(), &defaults()).unwrap() {
        Location::Inside { factors } => {
            let uncut = set.uncut().unwrap();
            let found = uncut.evaluate(column(&factors).view()).unwrap();
            let expected = concatenate![Axis(0), *point, Vector::zeros(set.constraint_count())];
            let share =
                largest(&((&found.column(0) - expected) / (slack(&uncut) + f64::MIN_POSITIVE)));
            assert!(share <= 1.0625, "the factors miss the point by {share} times the slack");
            assert_eq!(
                set.evaluate(column(&factors).view()).unwrap(),
                found.slice(s![..set.dim(), ..])
            );
            true
        }
        Location::Outside { separator } => {
            assert!(separator.dot(point) > support(set, &separator));
            false
        }
    };
    assert_eq!(holds(set, point), inside);
    inside
}

fn check(rng: &mut Rng, dim: usize, operations: usize) {
    let maker = Maker::new(rng, dim);
    let (units, made) = (maker.units.clone(), maker.nested(rng, operations));
    let Made { tree, set, inner } = maker.cut(&made, rng);
    let set = if rng.between(0, 1) == 0 {
        Polytope::from_bytes(&set.to_bytes().unwrap()).unwrap()
    } else {
        set
    };
    let directions = rng.matrix(dim, 3);
    let (values, found) = set.support_points((&directions / &column(&units)).view()).unwrap();
    for ((direction, value), point) in
        directions.columns().into_iter().zip(values).zip(found.columns())
    {
        let (expected, _) = reference(&tree, &direction.to_owned()).unwrap();
        // The reference has a tolerance of 1e-8 on each row.
        assert!(
            (value - expected).abs() < 1e-6 * (1.0 + expected.abs()),
            "{value} is not {expected}"
        );
        let attained = direction.dot(&(&point / &units));
        assert!(
            (-1e-12..1e-9).contains(&(value - attained)),
            "{value} is not attained, but {attained}"
        );
    }
    let (direction, vertex) = (directions.column(0), found.column(0).to_owned());
    assert!(certified(&set, &(&inner * &units)) && certified(&set, &vertex));
    assert!(!certified(&set, &(&vertex + 1e-6 * &direction * &units)));

    // A plane through the vertex touches the set, and one just beyond it misses.
    let (row, reach) =
        (-(&direction / &units).insert_axis(Axis(0)), -direction.dot(&(&vertex / &units)));
    assert!(cut(&set, &row, &array![reach - 1e-6]).is_none());
    let touch = cut(&set, &row, &array![reach]).unwrap();
    let (lower, upper) = touch.bounds().unwrap();
    assert!(
        largest(&((&lower - &vertex) / &units)).max(largest(&((&upper - &vertex) / &units))) < 1e-6
    );
}

#[test]
fn expressions_in_few_dimensions_have_the_support_of_their_linear_program() {
    for_seeds(400, |rng| {
        let (dim, operations) = (rng.between(1, 8), rng.between(0, 6));
        check(rng, dim, operations);
    });
}

#[test]
fn expressions_in_up_to_fifty_dimensions_have_the_support_of_their_linear_program() {
    for_seeds(20, |rng| {
        let (dim, operations) = ([rng.between(9, 49), 50][rng.between(0, 1)], rng.between(1, 3));
        check(rng, dim, operations);
    });
}

#[test]
fn long_sums_and_large_hulls_under_a_few_rows_do_too() {
    for_seeds(12, |rng| {
        let dim = rng.between(2, 8);
        let maker = Maker { dim, units: Vector::ones(dim) };
        let mut sum = |count: usize| {
            let leaves: Vec<Made> = (0..count).map(|_| maker.leaf(rng)).collect();
            leaves.into_iter().reduce(|a, b| {
                let (set, inner) = (a.set.minkowski_sum(&b.set).unwrap(), a.inner + b.inner);
                Made { tree: Tree::Sum(a.tree, b.tree).into(), set, inner }
            })
        };
        let [a, b] = [80, 40].map(|count| sum(count).unwrap());
        let both = maker.step(&a, &b, rng);
        let Made { tree, set, inner } = maker.cut(&maker.cut(&both, rng), rng);
        let direction = rng.vector(dim);
        let (expected, vertex) = reference(&tree, &direction).unwrap();
        assert_close([&support(&set, &direction), &10.0], [&expected, &10.0], 1e-7);
        assert!(
            certified(&set, &(&inner + 0.999 * (&vertex - &inner)))
                && !certified(&set, &(vertex + 1e-3 * direction))
        );
    });
}

#[test]
fn sums_so_long_that_their_multipliers_are_guessed_do_too() {
    for_seeds(8, |rng| {
        let (dim, count) = (rng.between(3, 4), rng.between(1, 2));
        let clouds: Vec<Matrix> = (0..200).map(|_| rng.matrix(dim, 4)).collect();
        let inner = clouds.iter().fold(Vector::zeros(dim), |sum, cloud| sum + cloud.column(0));
        let whole = clouds.iter().map(points).reduce(|a, b| a.minkowski_sum(&b).unwrap()).unwrap();
        let leaves = clouds.into_iter().map(|cloud| Rc::new(Tree::Points(cloud)));
        let tree = leaves.reduce(|a, b| Tree::Sum(a, b).into()).unwrap();
        let a = rng.matrix(count, dim);
        let (b, op) = (a.dot(&inner), [ComparisonOp::Le, ComparisonOp::Eq][rng.between(0, 1)]);
        let set =
            if let ComparisonOp::Eq = op { slice(&whole, &a, &b) } else { cut(&whole, &a, &b) };
        let (set, tree) = (set.unwrap(), Tree::Cut(tree, a.clone(), b, op));
        // The rows bind, bind alone, and don't bind.
        let lean = a.sum_axis(Axis(0));
        for direction in [rng.vector(dim) + &lean, lean.clone(), rng.vector(dim) - &lean] {
            let (expected, _) = reference(&tree, &direction).unwrap();
            assert_close([&support(&set, &direction), &10.0], [&expected, &10.0], 1e-7);
        }
    });
}
