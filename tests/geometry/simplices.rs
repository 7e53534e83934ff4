//! Enclosures of simplices, against the boxes that a user of zonotopes would take for them.

use crate::tools::*;

/// The simplex at the origin whose edges there are the columns.
fn corner(edges: &Matrix) -> Polytope {
    points(&beside(&Matrix::zeros((edges.nrows(), 1)), edges))
}

#[test]
fn a_right_corner_gets_the_parallelotope_of_its_edges_if_it_is_upright_or_a_little_turned() {
    for_seeds(20, |rng| {
        let dim = rng.between(2, 6);
        for angle in [0.0, 0.3 * rng.uniform()] {
            let (mut edges, (sin, cos)) = (Matrix::eye(dim), angle.sin_cos());
            edges.slice_mut(s![..2, ..2]).assign(&array![[cos, -sin], [sin, cos]]);
            let enclosure = corner(&edges).enclosing_zonotope(3 * dim, &defaults()).unwrap();
            let both_ways = beside(&edges, &-&edges);
            let expected = concatenate![Axis(0), Vector::ones(dim), Vector::zeros(dim)];
            assert_close(&enclosure.support(both_ways.view()).unwrap(), &expected, 1e-12);
        }
    });
}

#[test]
fn a_thin_triangle_along_the_diagonal_gets_no_box() {
    let triangle = points(&columns(&[[0.0, 0.0], [1.0, 1.0], [0.0, 0.01]]));
    let enclosure = triangle.enclosing_zonotope(6, &defaults()).unwrap();
    let width = support(&enclosure, &array![1.0, -1.0]) + support(&enclosure, &array![-1.0, 1.0]);
    assert!((0.01..=0.0201).contains(&width), "{width}");
}

#[test]
fn a_sum_of_turning_simplices_is_no_wider_along_the_axes_than_that_of_their_turned_boxes() {
    for_seeds(4, |rng| {
        let dim = 5;
        let axes = beside(&Matrix::eye(dim), &-Matrix::eye(dim));
        let (mut sum, mut boxes) = (points(&Matrix::zeros((dim, 1))), Vector::zeros(dim));
        let mut exact = Vector::zeros(2 * dim);
        for _ in 0..100 {
            let edges = rng.rotation(dim, dim);
            sum = sum.minkowski_sum(&corner(&edges)).unwrap();
            sum = sum.overapproximate(20 * dim, &defaults()).unwrap();
            boxes += &edges.mapv(f64::abs).sum_axis(Axis(1));
            exact += &support_of_points(&edges, &axes).mapv(|value| value.max(0.0));
        }
        let found = sum.support(axes.view()).unwrap();
        assert!(found.iter().zip(&exact).all(|(found, exact)| found >= exact));
        let widths = &found.slice(s![..dim]) + &found.slice(s![dim..]);
        assert!(widths.sum() <= 1.1 * boxes.sum(), "{widths} for {boxes}");
    });
}
