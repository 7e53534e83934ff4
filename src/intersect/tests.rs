//! Each route is taken by a job whose answer has a closed form.

use crate::polytope::packed::table::Row;
use crate::route::Route;
use crate::{Options, Polytope};
use ndarray::{Array1, Array2, ArrayView1, Axis, array, aview1, concatenate};

/// The points with lower ≤ row·x ≤ upper for each row.
fn within(set: &Polytope, rows: &Array2<f64>, limits: &[[f64; 2]]) -> Option<Polytope> {
    let sides = concatenate![Axis(0), -rows, *rows];
    let ends = limits.iter().map(|own| -own[0]).chain(limits.iter().map(|own| own[1]));
    let (ends, none) = (Array1::from_iter(ends), Array2::zeros((0, set.dim())));
    set.cut(sides.view(), ends.view(), none.view(), aview1(&[]), &Options::default()).unwrap()
}

fn below(set: &Polytope, row: [f64; 2], limit: f64) -> Option<Polytope> {
    let (row, none) = (aview1(&row).insert_axis(Axis(0)), Array2::zeros((0, 2)));
    set.cut(row, aview1(&[limit]), none.view(), aview1(&[]), &Options::default()).unwrap()
}

fn support<'a>(set: &Polytope, direction: impl Into<ArrayView1<'a, f64>>) -> f64 {
    set.support(direction.into().insert_axis(Axis(1))).unwrap()[0]
}

/// 1 if the set holds the first point and not the second.
fn tells(set: &Polytope, [x, y]: [f64; 2], [u, v]: [f64; 2]) -> f64 {
    f64::from(
        set.contains(array![[x, u], [y, v]].view(), &Options::default()).unwrap().to_vec()
            == [true, false],
    )
}

fn zonotope(generators: Array2<f64>) -> Polytope {
    Polytope::from_zonotope(Array1::zeros(generators.nrows()).view(), generators.view()).unwrap()
}

fn square(radius: f64) -> Polytope {
    Polytope::from_box(aview1(&[-radius; 2]), aview1(&[radius; 2])).unwrap()
}

/// Its vertices are ±(2, 2), ±(2, 0) and ±(0, 2).
fn hexagon() -> Polytope {
    zonotope(array![[1., 0., 1.], [0., 1., 1.]])
}

fn half_hexagon() -> Polytope {
    below(&hexagon(), [1.0, 0.0], 0.5).unwrap()
}

fn turned(set: &Polytope) -> Polytope {
    set.linear_map(array![[0.6, -0.8], [0.8, 0.6]].view()).unwrap()
}

/// What the regular polygon with so many pairs of sides at this distance leaves. Two sides are across x.
fn rounded(set: &Polytope, pairs: usize, radius: f64) -> Polytope {
    let angle = |i: usize| std::f64::consts::PI * i as f64 / pairs as f64;
    let rows = Array2::from_shape_fn((pairs, 2), |(i, j)| [angle(i).cos(), angle(i).sin()][j]);
    within(set, &rows, &vec![[-radius, radius]; pairs]).unwrap()
}

fn sum_of(count: usize, summand: impl Fn() -> Polytope) -> Polytope {
    (1..count).fold(summand(), |sum, _| sum.minkowski_sum(&summand()).unwrap())
}

fn cut_triangles() -> f64 {
    let triangle = || Polytope::from_vertices(array![[0., 1., 0.], [0., 0., 1.]].view()).unwrap();
    support(&below(&sum_of(200, triangle), [1.0, 0.0], 50.0).unwrap(), &[2.0, 1.0])
}

/// An estimator in which x is unstable and y is stable. Both are read as 0, with an error of at most 1.
fn estimator(steps: usize) -> Polytope {
    let (map, noise) = (array![[40., 0.], [0., 0.5]], zonotope(Array2::eye(2)));
    (0..steps).fold(hexagon(), |set, _| {
        let moved = set.linear_map(map.view()).unwrap().minkowski_sum(&noise).unwrap();
        within(&moved, &Array2::eye(2), &[[-1.0, 1.0]; 2]).unwrap()
    })
}

/// Defines a job with its answer for every route but `WrittenOut`, which `model_solver.rs` tests.
macro_rules! jobs {
    ($($route:ident: $job:expr => $answer:expr,)*) => {
        #[test]
        fn each_route_is_taken_and_gives_the_right_answer() {
            // This doesn't compile if a route is missing.
            let ($(Route::$route)|* | Route::WrittenOut) = Route::Window;
            let wrong = [$((Route::$route, Route::$route.is_taken_by(|| $job), $answer)),*];
            let wrong = wrong.iter().filter(|(_, (is_taken, found), answer): &&(_, (bool, f64), f64)| {
                !(*is_taken && (found - answer).abs() <= 1e-9 * answer)
            });
            assert_eq!(wrong.collect::<Vec<_>>(), [] as [&(Route, (bool, f64), f64); 0]);
        }
    };
}

jobs! {
    HeldRows: support(&below(&square(1.0), [1.0, 1.0], 0.0).unwrap(), &[2.0, 1.0]) => 1.0,
    Presolve: f64::from(below(&half_hexagon(), [-1.0, 0.0], -0.6).is_none()) => 1.0,
    Vertices: {
        let both = sum_of(2, || rounded(&square(2.0), 16, 1.0));
        support(&rounded(&both, 2, 1.9), &[1.0, 0.0])
    } => 1.9,
    Sketch: support(&within(&hexagon(), &array![[1., 0.]], &[[-1.0; 2]]).unwrap(), &[0.0, 1.0]) => 1.0,
    NewBox: support(&rounded(&turned(&square(1e12)), 2, 1.0), &[1.0, 1.0]) => 2.0,
    DropRows: {
        let set = rounded(&rounded(&turned(&square(3.0)), 7, 2.0), 8, 1.5);
        support(&set, &[1.0, 0.0]) * set.constraint_count() as f64
    } => 1.5 * 8.0,
    OtherLimit: {
        let strip = below(&half_hexagon(), [-1.0, 0.0], 1.0).unwrap();
        support(&strip, &[-2.0, 1.0]) * strip.constraint_count() as f64
    } => 3.0,
    Rebase: support(&estimator(3), &[1.0, 1.0]) => 2.0,
    RebaseAll: {
        let strip = within(&estimator(20), &array![[1., 1.]], &[[-1e-4, 1e-4]]).unwrap();
        support(&strip, &[2.0, 1.0])
    } => 1.0001,
    Window: {
        let set = estimator(40);
        assert!(Route::Window.is_taken_by(|| support(&set, &[1.0, 0.0])).0);
        support(&set, &[1.0, -1.0])
    } => 2.0,
    ColumnGeneration: cut_triangles() => 250.0,
    Guess: cut_triangles() => 250.0,
    Relaxed: {
        let needle = |side: f64| array![[1., 2., 2.], [0., 1e-5 * side, 2e-5 * side]];
        let [a, b] = [1.0, -1.0].map(|side| turned(&Polytope::from_vertices(needle(side).view()).unwrap()));
        let tip = a.intersection(&b, &Options::default()).unwrap().unwrap();
        f64::from((1.0..1.0 + 1e-7).contains(&support(&tip, &[0.6, 0.8])))
    } => 1.0,
    OnRows: support(&within(&square(1e12), &array![[1., 2.]], &[[-1.0, 1.0]]).unwrap(), &[1.0, 2.0]) => 1.0,
    DelayedPivots: {
        let cube = zonotope(concatenate![Axis(1), Array2::eye(150), Array2::eye(150)]);
        support(&within(&cube, &Array2::eye(150), &[[-1.0, 1.0]; 150]).unwrap(), &[1.0; 150])
    } => 150.0,
    Contenders: {
        let both = half_hexagon().convex_hull(&half_hexagon().scale(3.0).unwrap()).unwrap();
        support(&both, &[1.0, 0.0])
    } => 1.5,
    KnownCorners: tells(&sum_of(300, half_hexagon), [149.0, 0.0], [151.0, 0.0]) => 1.0,
    Slice: tells(&estimator(20), [0.99, 0.99], [0.0, 1.01]) => 1.0,
    Uncut: tells(&half_hexagon(), [0.49, 0.0], [0.51, 0.0]) => 1.0,
}

#[test]
fn a_cut_shares_the_rows_of_the_set_that_it_is_made_of() {
    let set = estimator(20);
    let next = within(&set.scale(40.0).unwrap(), &Array2::eye(2), &[[-1.0, 1.0]; 2]).unwrap();
    let [old, new] =
        [set, next].map(|set| set.packed().unwrap().sections()[0].cut.table.rows.clone());
    let is_shared = |(a, b): (&Row, &Row)| std::ptr::eq(a.values(), b.values());
    assert!(old.len() >= 39 && new.len() == old.len() + 2 && old.iter().zip(&new).all(is_shared));
}
