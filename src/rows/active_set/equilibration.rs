//! Units for the coordinates, in which the entries of some rows are about alike.

use crate::kernel::integers::exponent;

/// Rows and columns take turns this often. Each turn halves what a sparse matrix has left.
const PASSES: usize = 6;
/// An entry counts as like the largest of its row within this many powers of two.
const ALIKE: f64 = 10.0;
/// The units must make this many times as many entries alike, or the coordinates stay as they are.
const WORTHWHILE: f64 = 1.1;
/// Beyond the root of the range of doubles, scaling could overflow.
const MOST_EXPONENT: f64 = 500.0;

/// Powers of two, by geometric scaling (Curtis and Reid). That undoes any change of units, but would
/// also skew a matrix whose entries just fall off from its diagonal.
pub(super) fn units<'a>(dim: usize, rows: impl Iterator<Item = &'a [f64]>) -> Vec<f64> {
    let entries = |row: &[f64]| -> Vec<(usize, f64)> {
        let present = row.iter().enumerate().filter(|(_, x)| **x != 0.0);
        present.map(|(j, &x)| (j, f64::from(exponent(x)))).collect()
    };
    // A row along an axis says nothing of one coordinate beside another.
    let rows: Vec<_> = rows.map(entries).filter(|row| row.len() > 1).collect();
    let alike = |shifts: &[f64]| -> usize {
        let count = |row: &Vec<(usize, f64)>| {
            let most = row.iter().map(|&(j, x)| x + shifts[j]).fold(f64::MIN, f64::max);
            row.iter().filter(|&&(j, x)| x + shifts[j] >= most - ALIKE).count()
        };
        rows.iter().map(count).sum()
    };
    let mut shifts = vec![0.0; dim];
    let wanted = WORTHWHILE * alike(&shifts) as f64;
    if wanted >= rows.iter().map(Vec::len).sum::<usize>() as f64 {
        return vec![1.0; dim];
    }
    for _ in 0..PASSES {
        let mut totals = vec![(0.0, 0.0); dim];
        for row in &rows {
            let mean = row.iter().map(|&(j, x)| x + shifts[j]).sum::<f64>() / row.len() as f64;
            row.iter().for_each(|&(j, x)| totals[j] = (totals[j].0 + mean - x, totals[j].1 + 1.0));
        }
        shifts = totals.iter().map(|(sum, count)| sum / f64::max(*count, 1.0)).collect();
    }
    if (alike(&shifts) as f64) < wanted {
        return vec![1.0; dim];
    }
    shifts.iter().map(|x| x.round().clamp(-MOST_EXPONENT, MOST_EXPONENT).exp2()).collect()
}
