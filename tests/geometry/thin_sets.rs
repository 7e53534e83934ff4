//! A sweep of thin, sharp and far sets against lrs in rationals.

use crate::rational::{Exact, as_rows, holds_exactly, imported, solved};
use crate::tools::*;

/// Point lists whose sum is thin because a stable system has contracted it, or by construction.
fn summands(rng: &mut Rng) -> Vec<Matrix> {
    let dim = rng.between(2, 5);
    let count = rng.between(dim + 1, 10);
    let mut lists = vec![rng.matrix(dim, count)];
    if rng.between(0, 1) == 0 {
        let a = rng.matrix(dim, dim);
        let (a, with_input) = (&a * (1.2 / length(a.flatten().view())), rng.between(0, 3) == 0);
        for step in 0..rng.between(1, 60) {
            lists.iter_mut().for_each(|list| *list = a.dot(list));
            lists.extend((with_input && step < 2).then(|| rng.matrix(dim, 2)));
        }
    } else {
        for _ in 0..rng.between(1, dim - 1) {
            let (axis, aspect) = (rng.between(0, dim - 1), 10f64.powf(-13.0 * rng.uniform()));
            lists[0].row_mut(axis).assign(&(rng.vector(count) * aspect));
        }
        if rng.between(0, 2) > 0 {
            lists[0] = rng.rotation(dim, dim).dot(&lists[0]);
        }
    }
    let size = [0.0, 1.0, 10f64.powf(7.0 * rng.uniform())][rng.between(0, 2)] * largest(&lists[0]);
    let offset = rng.matrix(dim, 1) * size;
    if rng.between(0, 1) == 0 {
        lists[0] += &offset
    } else {
        lists.push(offset)
    }
    let round = rounding(rng);
    lists.iter().map(|list| list.mapv(round)).collect()
}

/// None, to 6 digits, or to single precision.
fn rounding(rng: &mut Rng) -> fn(f64) -> f64 {
    match rng.between(0, 5) {
        0 => |x| format!("{x:.5e}").parse().unwrap(),
        1 => |x| f64::from(x as f32),
        _ => |x| x,
    }
}

fn check_rows(lists: &[Matrix], set: &Polytope, rng: &mut Rng) -> Result<(), Error> {
    let tolerance = [1e-9, 1e-9, 1e-14][rng.between(0, 2)];
    let h = set.halfspaces(&defaults().with_tolerance(tolerance)?)?;
    assert!(h.a.rows().into_iter().zip(&h.b).all(|(a, &b)| holds_exactly(a, b, lists)));
    let (a, b) = as_rows(&h);
    let Exact::Vertices(vertices) = solved(&a, &b) else { panic!("the rows bound no set") };
    // Rounding may move a sharp tip, but by a small part of the set.
    let ((lower, upper), grown) = (set.bounds()?, points(&vertices).bounds()?);
    let allowed = (&upper - &lower) / 2.0 + 2.0 * slack(set);
    assert!(
        largest(&((grown.0 - lower) / &allowed)).max(largest(&((grown.1 - upper) / allowed)))
            <= 1.0
    );
    let listed = imported(&a, &b)?.to_chain(&defaults().with_tolerance(tolerance)?)?;
    let inside = listed.contains(vertices.view(), &defaults())?;
    assert!(!inside.contains(&false), "a vertex is lost");
    let round = rounding(rng);
    match imported(&a.mapv(round), &b.mapv(round)) {
        Ok(_) | Err(Error::Empty(_) | Error::Unbounded(_)) => Ok(()),
        Err(error) => Err(error),
    }
}

fn check_subsets(set: &Polytope, rng: &mut Rng) -> Result<(), Error> {
    let vertices = set.vertices(&defaults())?;
    let mean = column(&vertices.mean_axis(Axis(1)).unwrap());
    let shrunk = &mean + (&vertices - &mean) * [1.0, 0.999, 0.5][rng.between(0, 2)];
    // Each of these is harmless, and farther along some facet than an outlier beside a sharp corner.
    let harmless =
        &shrunk + rng.grid(set.dim(), shrunk.ncols(), 1) * column(&least_slack(set)) * 0.3;
    let [a, b] =
        [0; 2].map(|_| column(&vertices.column(rng.between(0, vertices.ncols() - 1)).to_owned()));
    let beyond = 10f64.powf(-9.0 * rng.uniform());
    let outlier = match rng.between(0, 3) {
        0 => mean.clone(),
        1 => &a + column(&slack(set)) * rng.matrix(set.dim(), 1) * 10.0,
        _ => &mean + ((&a + &b) / 2.0 - &mean) * (1.0 + beyond),
    };
    // The copies make the list too long to be tested point by point.
    let copies = Matrix::zeros((set.dim(), 200)) + &mean;
    let near = if rng.between(0, 1) == 0 { harmless } else { shrunk };
    let inner = concatenate![Axis(1), near, outlier, copies];
    let inside = |tolerance: f64, points: &Matrix| {
        Ok(set.contains(points.view(), &defaults().with_tolerance(tolerance)?)?.iter().all(|&x| x))
    };
    let answer = points(&inner).is_subset(set, &defaults())?;
    if answer != inside(1e-9, &inner)? {
        // Only a point about one slack from the boundary may go either way.
        let widened = column(&slack(set)) * Matrix::eye(set.dim()) * 0.5;
        let wider = set.minkowski_sum(&zonotope(&widened))?;
        assert!(
            wider.contains(inner.view(), &defaults())?.iter().all(|&x| x),
            "an outlier was missed"
        );
        assert!(!inside(0.25e-9, &inner)?, "a subset was denied");
    }
    Ok(())
}

#[test]
#[ignore = "needs lrs"]
fn rows_vertices_and_subsets_of_thin_sets_agree_with_exact_arithmetic() {
    let (cases, stalls) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
    for_seeds(400, |rng| {
        let lists = summands(rng);
        let set = lists.iter().map(points).reduce(|a, b| a.minkowski_sum(&b).unwrap()).unwrap();
        for outcome in [check_rows(&lists, &set, rng), check_subsets(&set, rng)] {
            match outcome {
                Err(Error::Numerical(cause)) => {
                    eprintln!("case {}: {cause}", cases.get());
                    stalls.set(stalls.get() + 1);
                }
                other => other.unwrap(),
            }
        }
        cases.set(cases.get() + 1);
    });
    eprintln!("{} cases, {} numerical errors", cases.get(), stalls.get());
    assert!(1000 * stalls.get() <= cases.get());
}
