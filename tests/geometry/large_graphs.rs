//! Graphs that are very deep, or exponentially large when written out.

use crate::tools::*;

pub fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 * 1024).spawn(test).unwrap().join().unwrap();
}

fn triangle() -> Polytope {
    points(&columns(&[[0., 0.], [1., 0.], [0., 1.]]))
}

/// 500,001 triangles added up, by a million sums and hulls with the deep operand on either side.
pub fn million_deep() -> Polytope {
    let (step, origin) = (triangle(), points(&columns(&[[0., 0.]])));
    (0..1_000_000).fold(step.clone(), |set, k| {
        match k % 4 {
            0 => set.minkowski_sum(&step),
            1 => origin.convex_hull(&set),
            2 => step.minkowski_sum(&set),
            _ => set.convex_hull(&origin),
        }
        .unwrap()
    })
}

pub fn doubled_a_hundred_times() -> Polytope {
    (0..100).fold(triangle(), |set, _| set.minkowski_sum(&set).unwrap())
}

#[test]
fn a_million_operations_fit_on_a_small_stack() {
    on_small_stack(|| {
        let (set, size) = (million_deep(), 500_001.0);
        assert_eq!(set.basis_count(), 2 * 500_001 + 500_000);
        let (values, corners) = set.support_points(columns(&[[1., 0.], [-1., 2.]]).view()).unwrap();
        assert_eq!((values, corners), (array![size, 2.0 * size], Matrix::eye(2) * size));
        let mapped = set.linear_map(array![[2., -1.]].view()).unwrap();
        assert_eq!(mapped.bounds().unwrap(), (array![-size], array![2.0 * size]));
        assert_eq!(set.to_basis().unwrap().1.ncols(), set.basis_count());
        let ones = Matrix::ones((set.factor_count(), 1));
        assert_eq!(set.evaluate(ones.view()).unwrap(), Matrix::zeros((2, 1)));
        assert!(holds(&set, &array![1e5, 4e5]) && !holds(&set, &array![2e5, 4e5]));
        assert_eq!(set.volume(&defaults()).unwrap(), size * size / 2.0);
        assert!(set.to_lifted().unwrap().constraints.len() < 10_000_000);
    });
}

#[test]
fn a_set_doubled_a_hundred_times_is_small() {
    let (set, size) = (doubled_a_hundred_times(), 2f64.powi(100));
    assert_eq!((set.basis_count(), set.factor_count()), (usize::MAX, usize::MAX));
    let (values, corners) = set.support_points(columns(&[[1., 0.], [1., 3.]]).view()).unwrap();
    assert_eq!((values, corners), (array![size, 3.0 * size], Matrix::eye(2) * size));
    assert!(
        matches!(set.to_m(), Err(Error::Limit(_))) && matches!(set.to_z(), Err(Error::Limit(_)))
    );
    assert!(matches!(set.locate(array![1., 1.].view(), &defaults()), Err(Error::Limit(_))));
    assert!(
        holds(&set, &array![0.5 * size, 0.5 * size])
            && !holds(&set, &array![0.6 * size, 0.5 * size])
    );
    assert_eq!(set.vertices(&defaults()).unwrap(), columns(&[[0., 0.], [size, 0.], [0., size]]));
    assert_eq!(set.compact(&defaults()).unwrap().basis_count(), 2);
    assert_eq!(set.reduce(2).unwrap().bounds().unwrap().1, array![size, size]);
    assert_eq!(set.to_lifted().unwrap().generators.ncols(), 3);

    let solid = (0..100).fold(Rng::new(0).sum(3, 1, 4), |set, _| set.minkowski_sum(&set).unwrap());
    assert_eq!(solid.vertices(&defaults()).unwrap().ncols(), 4);
}

#[test]
fn a_point_doubled_a_hundred_times_has_no_factors() {
    let point = (0..100).fold(points(&array![[1.]]), |set, _| set.minkowski_sum(&set).unwrap());
    assert_eq!(point.evaluate(Matrix::zeros((0, 1)).view()).unwrap(), array![[2f64.powi(100)]]);
}

#[test]
fn compaction_keeps_the_sharing_of_nested_multiples() {
    let start = Rng::new(0).sum(3, 2, 4);
    let set =
        (0..60).fold(start, |set, _| set.minkowski_sum(&set).unwrap().convex_hull(&set).unwrap());
    let compact = set.compact(&defaults()).unwrap();
    assert_same_set(&compact, &set);
    assert!(compact.byte_count().unwrap() < 20 * set.byte_count().unwrap());
}

#[test]
fn a_long_chain_is_imported_on_a_small_stack() {
    on_small_stack(|| {
        let corners = Rng::new(0).matrix(2, 2000);
        let m = points(&corners).to_m().unwrap();
        let set = Polytope::from_m(m.start.view(), m.basis.view(), m.exponents.view(), &defaults())
            .unwrap();
        assert!(set.is_chain() && set.basis_count() == 1999);
        assert_hull_of(&set, &corners);
    });
}
