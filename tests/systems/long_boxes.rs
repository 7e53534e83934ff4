//! Boxes of many dimensions, whose d² entries no memory would hold.

use crate::reference::*;
use crate::tools::*;

fn random_ends(rng: &mut Rng, dim: usize) -> (Vector, Vector) {
    let lower = rng.vector(dim);
    let upper = &lower + rng.vector(dim).mapv(|x| x.max(0.0));
    (lower, upper)
}

fn assert_box(set: &Polytope, lower: &Vector, upper: &Vector, rng: &mut Rng) {
    let directions = rng.matrix(lower.len(), 2);
    let corners = Matrix::from_shape_fn(directions.dim(), |(i, j)| {
        if directions[[i, j]] > 0.0 { upper[i] } else { lower[i] }
    });
    let bytes = set.to_bytes().unwrap();
    assert!(
        bytes.len() == set.byte_count().unwrap()
            && bytes.len() < 200 + 40 * set.dim() + 12 * set.basis_count()
    );
    let copy = Polytope::from_bytes(&bytes).unwrap();
    assert_eq!(copy.to_bytes().unwrap(), bytes);
    let (values, found) = set.support_points(directions.view()).unwrap();
    assert!(
        largest(&(&found - &corners)) < 1e-14 && copy.support(directions.view()).unwrap() == values
    );
    assert_close(&values, &(&corners * &directions).sum_axis(Axis(0)), 1e-9);
    let (low, high) = set.bounds().unwrap();
    assert!(largest(&(low - lower)).max(largest(&(high - upper))) < 1e-14);
    let mut tried = corners.clone();
    tried[[0, 1]] = upper[0] + 1e-7;
    assert_eq!(set.contains(tried.view(), &defaults()).unwrap(), [true, false]);
}

#[test]
fn a_box_of_200_000_dimensions_is_asked_moved_and_stored() {
    let (dim, rng) = (200_000, &mut Rng::new(0));
    let (lower, upper) = random_ends(rng, dim);
    let set = Polytope::from_box(lower.view(), upper.view()).unwrap();
    assert_eq!(set.basis_count(), lower.iter().zip(&upper).filter(|(a, b)| a < b).count());
    assert_box(&set, &lower, &upper, rng);
    assert_box(&set.scale(-2.0).unwrap(), &(-2.0 * &upper), &(-2.0 * &lower), rng);
    let offset = rng.vector(dim);
    let moved = set.translate(offset.view()).unwrap();
    assert_box(&moved, &(&lower + &offset), &(&upper + &offset), rng);
    let far = set.translate((1e12 * &offset).view()).unwrap();
    assert_box(&far.translate((-1e12 * &offset).view()).unwrap(), &lower, &upper, rng);
    let backward: Vec<usize> = (0..dim).rev().step_by(2).collect();
    let picked = |ends: &Vector| (ends + &offset).select(Axis(0), &backward);
    assert_box(&moved.project(&backward).unwrap(), &picked(&lower), &picked(&upper), rng);
    let halving = sparse(dim, &(0..dim).map(|j| vec![(j, 0.5)]).collect::<Vec<_>>());
    assert_box(&set.apply(&halving).unwrap(), &(0.5 * &lower), &(0.5 * &upper), rng);

    let (matrix, direction) = (rng.matrix(3, dim), rng.vector(3));
    let expected = support(&moved, &matrix.t().dot(&direction));
    for image in [moved.linear_map(matrix.view()), moved.apply(&sparse_of(&matrix))] {
        assert!((support(&image.unwrap(), &direction) - expected).abs() < 1e-8);
    }
    assert!(
        (support(&set.project(&[7, 7]).unwrap(), &array![1., 2.]) - 3.0 * upper[7]).abs() < 1e-14
    );
    assert!(matches!(set.vertices(&defaults()), Err(Error::Limit(_))));
    let point = Polytope::from_box(lower.view(), lower.view()).unwrap();
    assert_eq!(
        point.contains(beside(&column(&lower), &column(&upper)).view(), &defaults()).unwrap(),
        [true, false]
    );
}

#[test]
fn other_operations_write_it_out_with_the_same_factors() {
    for_seeds(4, |rng| {
        let dim = rng.between(128, 150);
        let ((lower, upper), offset, kept) =
            (random_ends(rng, dim), rng.vector(dim), [5, 0, 99, 3]);
        let set = Polytope::from_box(lower.view(), upper.view()).unwrap();
        let wide: Vec<usize> = (0..dim).filter(|&i| lower[i] < upper[i]).collect();
        let factors = Vector::from_shape_simple_fn(wide.len(), || rng.uniform());
        let mut point = lower.clone();
        wide.iter()
            .zip(&factors)
            .for_each(|(&i, factor)| point[i] += factor * (upper[i] - lower[i]));
        let made =
            set.translate(offset.view()).unwrap().scale(-3.0).unwrap().project(&kept).unwrap();
        let expected = (-3.0 * (&point + &offset)).select(Axis(0), &kept);
        for made in [Polytope::from_bytes(&made.to_bytes().unwrap()).unwrap(), made] {
            assert_close(&made.evaluate(column(&factors).view()).unwrap(), &expected, 1e-13);
        }
        let (direction, other) = (rng.vector(dim), points(&rng.matrix(dim, 3)));
        let sum = support(&set, &direction) + support(&other, &direction);
        assert!((support(&set.minkowski_sum(&other).unwrap(), &direction) - sum).abs() < 1e-12);
        let half =
            cut(&set, &direction.clone().insert_axis(Axis(0)), &array![direction.dot(&point)])
                .unwrap();
        assert!((support(&half, &direction) - direction.dot(&point)).abs() < 1e-11);
    });
}

#[test]
fn a_stored_box_opens_and_a_damaged_one_is_refused() {
    let bytes = include_bytes!("../data/v4-box.mrep");
    let ends = Vector::range(0.0, 130.0, 1.0);
    assert_eq!(Polytope::from_bytes(bytes).unwrap().bounds().unwrap(), (-&ends, 2.0 * &ends));
    // The axis of the last generator, and the number of steps.
    for (at, value) in [(bytes.len() - 16, 130), (bytes.len() - 16, 1), (20, 1)] {
        let mut damaged = bytes[..bytes.len() - 4].to_vec();
        damaged[at] = value;
        damaged.extend(crc32fast::hash(&damaged).to_le_bytes());
        assert!(matches!(Polytope::from_bytes(&damaged), Err(Error::Format(_))));
    }
}
