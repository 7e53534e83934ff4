//! A checked system of linear constraints.

use super::tolerance::Slack;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{are_zero, max_abs, minus, power_of_two, precise_dot};
use crate::{Error, Result, input, memory};
use ndarray::{ArrayView1, ArrayView2};
use rustc_hash::{FxHashMap, FxHasher};
use std::hash::Hasher;

/// lower ≤ normal·x ≤ upper, for each row. Either limit may be infinite, or above the other.
///
/// Each normal is scaled by a power of two, which moves no plane, so that its largest entry is from
/// 1 to 2. Rows that are then equal or opposite are one.
#[derive(Clone)]
pub(crate) struct Rows {
    pub normals: Columns,
    pub limits: Vec<[f64; 2]>,
}

pub(crate) fn empty() -> Error {
    Error::Empty("the rows have no point in common".into())
}

pub(crate) fn unbounded() -> Error {
    Error::Unbounded("the rows leave a direction unbounded".into())
}

/// Collects [`Rows`].
pub(crate) struct Builder {
    rows: Rows,
    /// The row with each hash. One whose hash is taken by another row has the next free one.
    places: FxHashMap<u64, usize>,
}

impl Builder {
    pub fn new(dim: usize) -> Result<Self> {
        memory::check(8.0 * input::dimension(dim)? as f64, "a point")?;
        let rows = Rows { normals: Columns::new(dim), limits: Vec::new() };
        Ok(Self { rows, places: FxHashMap::default() })
    }

    /// The rows a·x ≤ b and ae·x = be, once all four are checked. A b of +∞ is no bound.
    pub fn of(
        dim: usize,
        (a, b): (ArrayView2<f64>, ArrayView1<f64>),
        (ae, be): (ArrayView2<f64>, ArrayView1<f64>),
    ) -> Result<Rows> {
        let mut builder = Self::new(dim)?;
        let mut systems = Vec::new();
        for (names, a, b, is_equality) in
            [(["A", "b"], a.view(), b.view(), false), (["Ae", "be"], ae.view(), be.view(), true)]
        {
            input::size(names[0], "columns", a.ncols(), dim)?;
            input::matrix(names[0], a, a.nrows())?;
            let b =
                if is_equality { input::vector } else { input::limits }(names[1], b, a.nrows())?;
            systems.push((names, input::matrix(names[0], a.reversed_axes(), dim)?, b));
        }
        for (([matrix, vector], a, b), is_equality) in systems.into_iter().zip([false, true]) {
            for (index, (row, &offset)) in a.chunks_exact(dim).zip(b.iter()).enumerate() {
                let lower = if is_equality { offset } else { f64::NEG_INFINITY };
                if max_abs(row) > 0.0 {
                    builder.push(row, [lower, offset])?;
                } else if lower > 0.0 || offset < 0.0 {
                    let cause = if is_equality { "not" } else { "negative" };
                    return Err(Error::Empty(format!(
                        "row {index} of {matrix} is zero and {vector}[{index}] is {cause}"
                    )));
                }
            }
        }
        Ok(builder.finish())
    }

    /// Adds a row that is not zero.
    pub fn push(&mut self, normal: &[f64], [lower, upper]: [f64; 2]) -> Result<()> {
        let first = normal.iter().find(|&&x| x != 0.0).expect("the row is not zero");
        let unit = power_of_two(max_abs(normal)).copysign(*first);
        let [lower, upper] =
            if unit > 0.0 { [lower, upper] } else { [upper, lower] }.map(|b| b / unit);
        if lower == f64::INFINITY || upper == f64::NEG_INFINITY {
            return Err(Error::overflow("the distance of a halfspace"));
        }
        // A limit beyond every double constrains nothing.
        if lower.is_infinite() && upper.is_infinite() {
            return Ok(());
        }
        let scaled = || normal.iter().map(|x| x / unit + 0.0);
        let mut key = hash(scaled().map(f64::to_bits));
        while let Some(&place) = self.places.get(&key) {
            if scaled().eq(self.rows.normals[place].iter().copied()) {
                let limits = &mut self.rows.limits[place];
                *limits = [limits[0].max(lower), limits[1].min(upper)];
                return Ok(());
            }
            key = key.wrapping_add(1);
        }
        memory::insert(&mut self.places, key, self.rows.len(), "the rows")?;
        self.rows.normals.push_entries(scaled())?;
        memory::push(&mut self.rows.limits, [lower, upper], "the rows")
    }

    pub fn rows(&self) -> &Rows {
        &self.rows
    }

    pub fn finish(self) -> Rows {
        self.rows
    }
}

impl Rows {
    /// The limits that bound nothing.
    pub const OPEN: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

    /// The limits of each coordinate, in order.
    pub fn of_box(limits: impl IntoIterator<Item = [f64; 2]>) -> Result<Self> {
        let limits: Vec<[f64; 2]> = limits.into_iter().collect();
        let mut normals = Columns::zeros(limits.len(), limits.len(), "the rows")?;
        normals.iter_mut().enumerate().for_each(|(i, normal)| normal[i] = 1.0);
        Ok(Self { normals, limits })
    }

    /// A row for each coordinate that some sides bound, and then these.
    pub fn with_sides(&self, sides: &[[f64; 2]]) -> Result<Self> {
        let bounded = || (0..self.dim()).filter(|&j| sides[j] != Self::OPEN);
        let mut normals = Columns::zeros(self.dim(), bounded().count(), "the rows")?;
        normals.iter_mut().zip(bounded()).for_each(|(normal, j)| normal[j] = 1.0);
        normals.push(self.normals.data())?;
        let limits = bounded().map(|j| sides[j]).chain(self.limits.iter().copied()).collect();
        Ok(Self { normals, limits })
    }

    pub fn has_equality(&self) -> bool {
        self.limits.iter().any(|[lower, upper]| lower == upper)
    }

    pub fn dim(&self) -> usize {
        self.normals.dim()
    }

    pub fn len(&self) -> usize {
        self.limits.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[f64], [f64; 2])> + Clone {
        self.normals.iter().zip(self.limits.iter().copied())
    }

    pub fn select(&self, keep: impl Fn(usize) -> bool) -> Result<Self> {
        let kept = (0..self.len()).filter(|&i| keep(i));
        let limits = kept.clone().map(|i| self.limits[i]).collect();
        Ok(Self { normals: self.normals.select(kept)?, limits })
    }

    /// Whether a point meets every row, unless it misses some by no more than the slack.
    pub fn hold(&self, point: &[f64], slack: &Slack) -> Option<bool> {
        let mut inside = Some(true);
        for (normal, [lower, upper]) in self.iter() {
            let (value, left) = precise_dot(normal, point);
            let miss = ((value - upper) + left).max((lower - value) - left);
            if miss > 0.0 && miss > slack.along(normal) {
                return Some(false);
            }
            inside = inside.filter(|_| miss <= 0.0);
        }
        inside
    }

    /// For each of some other rows, the limits that follow from one of these with nearly its normal,
    /// on points whose coordinates are within `reaches`. They are infinite if there is no such row.
    pub fn limits_on(&self, others: &Self, reaches: &[f64]) -> Result<Vec<[f64; 2]>> {
        // The sign, the exponent and six digits.
        let key = |normal: &[f64]| hash(normal.iter().map(|x| (x.to_bits() + (1 << 31)) >> 32));
        let mut places = FxHashMap::default();
        for (i, normal) in self.normals.iter().enumerate() {
            memory::insert(&mut places, key(normal), i, "the rows")?;
        }
        let limits = |normal: &[f64]| {
            let Some(&i) = places.get(&key(normal)) else {
                return Self::OPEN;
            };
            let gaps = minus(normal, &self.normals[i]).zip(reaches);
            let apart: f64 = gaps.map(|(gap, reach)| gap.abs() * reach).sum();
            [self.limits[i][0] - apart, self.limits[i][1] + apart]
        };
        Ok(others.normals.iter().map(limits).collect())
    }

    /// The largest finite limit.
    pub fn largest_limit(&self) -> f64 {
        let finite = self.limits.as_flattened().iter().filter(|b| b.is_finite());
        finite.fold(0.0, |most, b| b.abs().max(most))
    }

    /// The bounds that the rows along the axes set, and the other rows.
    pub fn split_off_box(&self) -> Result<(Vec<[f64; 2]>, Self)> {
        let mut bounds = vec![Self::OPEN; self.dim()];
        for (normal, [lower, upper]) in self.iter() {
            if let Some(i) = only_axis(normal) {
                bounds[i] =
                    [bounds[i][0].max(lower / normal[i]), bounds[i][1].min(upper / normal[i])];
            }
        }
        Ok((bounds, self.select(|i| only_axis(&self.normals[i]).is_none())?))
    }
}

fn hash(words: impl Iterator<Item = u64>) -> u64 {
    let mut hasher = FxHasher::default();
    // It only carries bits upward, and those of round numbers are all at the top.
    words.for_each(|word| hasher.write_u64(word ^ word >> 32 ^ word >> 52));
    hasher.finish()
}

/// The one coordinate in which a vector is not zero.
#[inline(always)]
pub(crate) fn only_axis(vector: &[f64]) -> Option<usize> {
    const RUN: usize = 8;
    let skipped = RUN * vector.as_chunks::<RUN>().0.iter().take_while(|run| are_zero(*run)).count();
    let first = skipped + vector[skipped..].iter().position(|&x| x != 0.0)?;
    are_zero(&vector[first + 1..]).then_some(first)
}
