//! The formulas and examples of Sigl and Althoff, with the corrections in `docs/representations.md`.

use crate::tools::*;

fn m_corners(set: &Polytope) -> Matrix {
    let m = set.to_m().unwrap();
    by_definition(&m.start, &m.basis, &m.exponents, &cube_corners(set.factor_count(), 0.0))
}

fn parallelogram() -> Matrix {
    columns(&[[-2., -1.], [0., -1.], [2., 1.], [0., 1.]])
}

#[test]
fn a_chain_is_the_differences_of_its_points() {
    let chain = points(&columns(&[[1., 2.], [4., 8.], [16., 32.]]));
    let (m, c) = (chain.to_m().unwrap(), chain.to_c().unwrap());
    assert_eq!((&m.start, &m.basis), (&array![16., 32.], &columns(&[[-3., -6.], [-12., -24.]])));
    assert_eq!(m.exponents, array![[1., 0.], [1., 1.]]);
    assert_eq!((c.start, c.basis, c.end), (m.start, m.basis, array![1., 2.]));
}

#[test]
fn segments_give_their_differences_and_the_identity() {
    let (starts, ends) = (columns(&[[1., 0.], [0., 2.]]), columns(&[[2., 1.], [0., 5.]]));
    let m = Polytope::from_segments(starts.view(), ends.view()).unwrap().to_m().unwrap();
    assert_eq!((m.start, m.basis, m.exponents), (array![1., 2.], ends - starts, Matrix::eye(2)));
}

#[test]
fn each_construction_has_the_stated_counts() {
    let rng = &mut Rng::new(0);
    let (chain, short) = (points(&rng.matrix(3, 8)), points(&rng.matrix(3, 3)));
    let (large, small, segment) =
        (zonotope(&rng.matrix(3, 5)), zonotope(&rng.matrix(3, 2)), zonotope(&rng.matrix(3, 1)));
    let cases = [
        (Ok(chain.clone()), 7, 7, true),
        (Ok(large.clone()), 5, 5, false),
        (chain.linear_map(rng.matrix(2, 3).view()), 7, 7, true),
        (chain.translate(rng.vector(3).view()), 7, 7, true),
        (chain.minkowski_sum(&large), 7 + 5, 12, false),
        (chain.cartesian_product(&short), 7 + 2, 9, false),
        (chain.convex_hull(&short), 7 + 2 + 1, 10, true),
        (large.convex_hull(&chain), 5 + 7 + 1, 13, false),
        (chain.convex_hull(&large), 5 + 7 + 1, 13, false),
        (large.convex_hull(&segment), 5 + 1 + 1, 7, false),
        (large.convex_hull(&small), 5 + 2 * 2 + 1, 8, false),
        (small.convex_hull(&large), 5 + 2 * 2 + 1, 8, false),
        (Polytope::from_box(array![0., 1., 2.].view(), array![1., 1., 3.].view()), 2, 2, false),
    ];
    for (set, h, p, is_chain) in cases {
        let set = set.unwrap();
        assert_eq!((set.basis_count(), set.factor_count(), set.is_chain()), (h, p, is_chain));
    }
}

#[test]
fn the_hull_of_two_chains_walks_the_second_basis_first() {
    let chain = |start: Vector, step: [f64; 2]| {
        Polytope::from_chain(start.view(), columns(&[step]).view()).unwrap()
    };
    let hull =
        chain(array![0., 0.], [1., 0.]).convex_hull(&chain(array![0., 2.], [0., 1.])).unwrap();
    let c = hull.to_c().unwrap();
    assert_eq!((c.start, c.end), (array![0., 0.], array![0., 3.]));
    assert_eq!(c.basis, columns(&[[0., 1.], [-1., 2.], [1., 0.]]));
    assert_hull_of(&points(&m_corners(&hull)), &columns(&[[0., 0.], [1., 0.], [0., 2.], [0., 3.]]));

    // The printed order gives another set.
    let printed = Polytope::from_chain(
        array![0., 0.].view(),
        columns(&[[1., 0.], [-1., 2.], [0., 1.]]).view(),
    );
    assert_hull_of(&printed.unwrap(), &columns(&[[0., 0.], [0., 1.], [-1., 3.], [0., 3.]]));
}

#[test]
fn the_general_hull_has_the_published_blocks() {
    let first =
        Polytope::from_segments(Matrix::ones((1, 3)).view(), array![[2., 3., 4.]].view()).unwrap();
    let second =
        Polytope::from_segments(Matrix::zeros((1, 2)).view(), array![[10., 20.]].view()).unwrap();
    let m = first.convex_hull(&second).unwrap().to_m().unwrap();
    assert_eq!((m.start, m.basis), (array![0.], array![[10., 20., -10., -20., 1., 2., 3., 3.]]));
    let expected = array![
        [1., 0., 1., 0., 0., 0., 0., 0.],
        [0., 1., 0., 1., 0., 0., 0., 0.],
        [0., 0., 0., 0., 1., 0., 0., 0.],
        [0., 0., 0., 0., 0., 1., 0., 0.],
        [0., 0., 0., 0., 0., 0., 1., 0.],
        [0., 0., 1., 1., 1., 1., 1., 1.],
    ];
    assert_eq!(m.exponents, expected);
}

#[test]
fn the_two_z_examples_agree_once_the_third_generator_is_corrected() {
    let import = |g: Matrix, e: Matrix| {
        Polytope::from_z(array![0., 0.].view(), g.view(), e.view(), &defaults()).unwrap()
    };
    assert_hull_of(&import(columns(&[[1., 0.], [-1., -1.]]), Matrix::eye(2)), &parallelogram());
    let exponents = array![[1., 0., 0., 1., 0.], [0., 1., 0., 0., 1.], [0., 0., 1., 1., 1.]];
    let with_third = |x| columns(&[[-0.5, -0.5], [-0.5, -0.5], [x, 0.], [-0.5, -0.5], [0.5, 0.5]]);
    assert_hull_of(&import(with_third(1.0), exponents.clone()), &parallelogram());
    assert_eq!(import(with_third(0.5), exponents).bounds().unwrap().1[0], 1.5);
}

#[test]
fn the_parallelogram_compacts_to_two_basis_vectors() {
    let basis = columns(&[[-2., -2.], [2., 0.], [2., 2.]]);
    let chain = Polytope::from_chain(array![-2., -1.].view(), basis.view()).unwrap();
    assert_hull_of(&chain, &parallelogram());
    let compact = chain.compact(&defaults()).unwrap();
    assert_eq!(compact.basis_count(), 2);
    assert_same_points(&m_corners(&compact), &parallelogram(), 0.0);
}

#[test]
fn the_house_compacts_to_three_basis_vectors() {
    let house = columns(&[[0., 0.], [0., 2.], [2., 2.], [2., 0.], [1., 3.]]);
    let compact = points(&house).compact(&defaults()).unwrap();
    assert_eq!(compact.basis_count(), 3);
    assert_hull_of(&points(&m_corners(&compact)), &house);

    let square = Polytope::from_segments(
        Matrix::zeros((2, 2)).view(),
        columns(&[[0., 2.], [2., 0.]]).view(),
    )
    .unwrap();
    let m = square.convex_hull(&points(&columns(&[[1., 3.]]))).unwrap().to_m().unwrap();
    assert_eq!((m.start, m.basis), (array![1., 3.], columns(&[[0., 2.], [2., 0.], [-1., -3.]])));
    assert_eq!(m.exponents, array![[1., 0., 0.], [0., 1., 0.], [1., 1., 1.]]);
}

#[test]
fn a_zero_factor_hides_those_before_it() {
    let corners = Rng::new(0).matrix(3, 4);
    let found = points(&corners).evaluate(columns(&[[0.2, 0., 1.], [0.9, 0., 1.]]).view()).unwrap();
    assert_eq!(found, corners.select(Axis(1), &[2, 2]));
}
