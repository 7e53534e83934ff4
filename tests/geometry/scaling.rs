//! The factor by which one set holds another.

use crate::tools::*;

fn factor(outer: &Polytope, inner: &Polytope, origin: &Vector) -> Result<f64, Error> {
    outer.scaling_to_hold(inner, origin.view(), &defaults())
}

#[test]
fn a_cube_holds_points_at_their_largest_share_of_the_way_to_its_sides() {
    for_seeds(30, |rng| {
        let dim = rng.between(1, 6);
        let size = 10f64.powi(rng.between(0, 6) as i32 - 3);
        let origin = rng.vector(dim).mapv(|x| 0.5 * x.tanh());
        let offsets = size * rng.matrix(dim, dim + 3);
        let share = |((i, _), &x): ((usize, usize), &f64)| x / (x.signum() - origin[i]);
        let expected = offsets.indexed_iter().map(share).fold(0.0, f64::max);
        let found = factor(&cube(dim), &points(&(offsets + column(&origin))), &origin).unwrap();
        let excess = found / expected - 1.0;
        assert!((-1e-8..=1.01e-6).contains(&excess), "{found} for {expected}");
    });
}

#[test]
fn a_zonotope_holds_its_multiple_in_thirty_dimensions() {
    let generators = Rng::new(0).matrix(30, 60);
    let found = factor(&zonotope(&generators), &zonotope(&(2.5 * &generators)), &Vector::zeros(30));
    assert!((found.unwrap() / 2.5 - 1.0).abs() <= 1.01e-6);
}

#[test]
fn the_origin_takes_no_factor() {
    let origin = array![0.25, 0.5];
    assert_eq!(factor(&cube(2), &points(&column(&origin)), &origin).unwrap(), 0.0);
}

#[test]
fn no_factor_reaches_beyond_a_face_through_the_origin() {
    for dim in [2, 5] {
        let found = factor(&cube(dim), &cube(dim).scale(2.0).unwrap(), &Vector::ones(dim));
        assert_eq!(found.unwrap(), f64::INFINITY);
    }
}

#[test]
fn no_factor_reaches_beside_a_flat_set() {
    let axes = Rng::new(0).rotation(6, 6);
    let flat = zonotope(&axes.slice(s![.., ..5]).to_owned());
    let beside = flat.translate((1e-4 * &axes.column(5)).view()).unwrap();
    assert_eq!(factor(&flat, &beside, &Vector::zeros(6)).unwrap(), f64::INFINITY);
    let within = factor(&flat, &flat.scale(3.0).unwrap(), &Vector::zeros(6)).unwrap();
    assert!((within / 3.0 - 1.0).abs() <= 1.01e-6);
}

#[test]
fn bad_input_is_refused() {
    let square = cube(2);
    assert!(matches!(factor(&square, &square, &array![2.0, 0.0]), Err(Error::Value(_))));
    assert!(matches!(factor(&square, &square, &array![f64::NAN, 0.0]), Err(Error::Value(_))));
    assert!(matches!(factor(&square, &square, &array![0.0]), Err(Error::Dimension(_))));
    assert!(matches!(factor(&square, &cube(3), &array![0.0, 0.0]), Err(Error::Dimension(_))));
    let stop = defaults().with_progress(|_| false);
    let stopped = square.scaling_to_hold(&square, array![0.0, 0.0].view(), &stop);
    assert!(matches!(stopped, Err(Error::Cancelled)));
}
