//! Exact arithmetic on doubles, and lrs in rationals.

use crate::references::run;
use crate::tools::*;
use dashu_int::IBig;
use dashu_int::ops::BitTest;

/// Every double is a whole multiple of two to minus this.
const SCALE: usize = 1074;

/// x · 2^SCALE
pub fn whole(x: f64) -> IBig {
    let (field, fraction) = ((x.to_bits() >> 52 & 0x7ff) as usize, x.to_bits() & ((1 << 52) - 1));
    let size = IBig::from(fraction | u64::from(field > 0) << 52) << field.saturating_sub(1);
    if x < 0.0 { -size } else { size }
}

/// Whether a·x ≤ b for every x in the sum of the hulls of some point lists.
pub fn holds_exactly(a: ArrayView1<f64>, b: f64, summands: &[Matrix]) -> bool {
    let a: Vec<IBig> = a.iter().map(|&a| whole(a)).collect();
    let product = |x: ArrayView1<f64>| a.iter().zip(x).map(|(a, &x)| a * whole(x)).sum::<IBig>();
    let support = |points: &Matrix| points.columns().into_iter().map(product).max().unwrap();
    summands.iter().map(support).sum::<IBig>() <= whole(b) << SCALE
}

pub fn nearest(text: &str) -> f64 {
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    let (above, below): (IBig, IBig) = (above.parse().unwrap(), below.parse().unwrap());
    let shift = (100 + below.bit_len()).saturating_sub(above.bit_len());
    let half = 2f64.powi(-(shift as i32) / 2);
    ((above << shift) / below).to_f64().value() * half * 2f64.powi(shift as i32 / 2 - shift as i32)
}

#[derive(Debug)]
pub enum Exact {
    Vertices(Matrix),
    Empty,
    Unbounded,
}

/// What lrs makes of a·x ≤ b, with each double taken exactly.
pub fn solved(a: &Matrix, b: &Vector) -> Exact {
    match generators(a, b) {
        None => Exact::Empty,
        Some([points, rays]) if rays.is_empty() => Exact::Vertices(points),
        Some(_) => Exact::Unbounded,
    }
}

/// The points and the rays that generate a·x ≤ b, with each line as two rays. `None` if it is empty.
pub fn generators(a: &Matrix, b: &Vector) -> Option<[Matrix; 2]> {
    let line = |(row, &b): (ArrayView1<f64>, &f64)| {
        let entries: Vec<IBig> = [b].into_iter().chain(row.iter().map(|a| -a)).map(whole).collect();
        let common = entries.iter().filter_map(IBig::trailing_zeros).min().unwrap_or(0);
        entries.iter().map(|x| format!(" {}", x >> common)).collect::<String>() + "\n"
    };
    let rows: String = a.rows().into_iter().zip(b).map(line).collect();
    let (count, width) = (a.nrows(), a.ncols() + 1);
    let output =
        run("lrs", &[], format!("H-representation\nbegin\n{count} {width} rational\n{rows}end\n"));
    if output.contains("No feasible solution") {
        return None;
    }
    let (head, body) = output.rsplit_once("begin").unwrap();
    let lines = body.split_once("end").unwrap().0.lines().skip(2);
    let numbers: Vec<f64> = lines.flat_map(str::split_whitespace).map(nearest).collect();
    let rows = Matrix::from_shape_vec((numbers.len() / width, width), numbers).unwrap();
    let with = |first: f64| {
        let kept: Vec<usize> = (0..rows.nrows()).filter(|&i| rows[[i, 0]] == first).collect();
        rows.select(Axis(0), &kept).slice(s![.., 1..]).t().to_owned()
    };
    // The lines come first.
    let count = |(_, rest): (&str, &str)| rest.split_whitespace().next().unwrap().parse().unwrap();
    let lines: usize = head.rsplit_once("\nlinearity").map_or(0, count);
    let rays = beside(&with(0.0), &-&with(0.0).slice(s![.., ..lines]));
    // Of a cone, lrs may leave out the apex.
    Some([if with(1.0).is_empty() { Matrix::zeros((width - 1, 1)) } else { with(1.0) }, rays])
}

/// Imports the rows, and checks the outcome against lrs.
#[track_caller]
pub fn imported(a: &Matrix, b: &Vector) -> Result<Polytope, Error> {
    let found = Polytope::from_halfspaces(a.view(), b.view(), &defaults());
    match (&found, solved(a, b)) {
        (Ok(set), Exact::Vertices(expected)) => {
            let (listed, slack) = (corners_of(set), least_slack(&points(&expected)));
            for (from, to) in [(&listed, &expected), (&expected, &listed)] {
                for point in from.columns() {
                    let near =
                        |other: ArrayView1<f64>| largest(&((&point - &other) / &slack)) <= 1.0;
                    let found =
                        to.columns().into_iter().any(near) || holds(&points(to), &point.to_owned());
                    assert!(found, "{point} is in one list only");
                }
            }
        }
        (Ok(set), Exact::Empty) => {
            let excess = set.support(a.t()).unwrap() - b;
            assert!(
                excess.iter().zip(a.abs().dot(&slack(set))).all(|(excess, slack)| *excess <= slack)
            );
        }
        (Err(Error::Empty(_)), Exact::Empty)
        | (Err(Error::Unbounded(_)), Exact::Unbounded)
        | (Err(Error::Numerical(_)), _) => {}
        (found, expected) => panic!("{found:?}, but lrs finds {expected:?}"),
    }
    found
}

/// The points of a chain bit for bit, or the corners of a box.
fn corners_of(set: &Polytope) -> Matrix {
    let count = set.factor_count();
    let picks = Matrix::from_shape_fn((count, count + 1), |(i, j)| f64::from(i >= j));
    set.evaluate(if set.is_chain() { picks } else { cube_corners(count, 0.0) }.view()).unwrap()
}

/// The rows, followed by each equality as two.
pub fn as_rows(h: &mrep::Halfspaces) -> (Matrix, Vector) {
    (concatenate![Axis(0), h.a, h.ae, -&h.ae], concatenate![Axis(0), h.b, h.be, -&h.be])
}
