//! `apply`.

use crate::reference::*;
use crate::tools::*;

#[test]
fn entries_come_in_any_order_and_repeated_ones_add_up() {
    for_seeds(40, |rng| {
        let (rows, cols) = (rng.between(1, 6), rng.between(1, 6));
        let mut matrix = Matrix::zeros((rows, cols));
        let entries = (0..cols).map(|j| {
            let entries: Vec<_> = (0..rng.between(0, 8))
                .map(|_| (rng.between(0, rows - 1), rng.grid(1, 1, 2)[[0, 0]]))
                .collect();
            entries.iter().for_each(|&(i, value)| matrix[[i, j]] += value);
            entries
        });
        let (map, cloud) = (sparse(rows, &entries.collect::<Vec<_>>()), rng.matrix(cols, 5));
        assert_eq!((map.rows(), map.cols()), (rows, cols));
        for map in [map, dense(&matrix)] {
            assert_hull_of(&points(&cloud).apply(&map).unwrap(), &matrix.dot(&cloud));
        }
    });
}

#[test]
fn a_loop_with_a_sparse_matrix_shares_its_terms() {
    // A shift in 2,000 dimensions, for 3,000 steps. Mapping all at each would write 140 GB.
    let dim = 2000;
    let shift = sparse(dim, &(0..dim).map(|j| vec![((j + 1) % dim, 1.0)]).collect::<Vec<_>>());
    let push = points(&Matrix::from_shape_fn((dim, 2), |(i, j)| f64::from(i == 0 && j == 1)));
    let set = (1..3000)
        .fold(push.clone(), |set, _| set.apply(&shift).unwrap().minkowski_sum(&push).unwrap());
    assert_eq!(set.bounds().unwrap().1, Vector::from_shape_fn(dim, |i| 1.0 + f64::from(i < 1000)));
}

#[test]
fn a_sparse_diagonal_keeps_the_rows_that_a_set_holds() {
    let set = cut(&cube(2), &array![[1., 1.]], &array![1.]).unwrap();
    let image = set.apply(&sparse_of(&array![[2., 0.], [0., 4.]])).unwrap();
    let held = Polyhedron::of(&image, &defaults()).unwrap();
    assert!(
        held.inequalities().0.rows().into_iter().any(|row| row == array![1.0, 0.5]),
        "{:?}",
        held.inequalities()
    );
}
