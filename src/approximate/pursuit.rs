//! Basis pursuit: the least Σ|γⱼ| with Σ γⱼ·uⱼ = uₖ and γₖ = 0, for unit vectors u.
//!
//! Signs are free, so every basis is feasible, and each program starts from the last one's. A pivot
//! of the primal simplex goes on through changes of sign for as long as the sum falls.

use crate::kernel::columns::Columns;
use crate::kernel::random::Random;
use crate::kernel::vector::{arg_max, arg_max_abs};
use crate::options::Watch;
use crate::{Result, memory};

const WHAT: &str = "the work space";
/// A sum that is within this share of the least is good enough.
const OPTIMAL: f64 = 1e-6;
/// A vector is outside the span of the others if none has this much of it.
const LEAST_PIVOT: f64 = 1e-9;
/// The target is moved by about this much, so that no weight is 0 and no pivot stalls.
const NUDGE: f64 = 1e-10;
/// An inverse that misses the target by this much is made anew.
const DRIFT: f64 = 1e-9;
/// Programs take about one pivot for each row. One that takes this many keeps what it has.
const MOST_PIVOTS: usize = 20;

const LANES: usize = 8;
type Lanes = [f64; LANES];

/// The weights γⱼ of a basis, as pairs (j, γⱼ).
pub(super) type Terms = Vec<(usize, f64)>;

pub(super) struct Pursuit {
    rank: usize,
    /// The vectors, each padded to whole lanes.
    vectors: Vec<Lanes>,
    /// The same in blocks of `LANES` vectors, coordinate by coordinate. A removed one is 0.
    blocks: Vec<Lanes>,
    /// The vector in each place of the basis. It is empty until there is one.
    basis: Vec<usize>,
    /// The inverse of the basis, column by column, and its transpose.
    inverse: [Vec<Lanes>; 2],
    nudge: Vec<f64>,
    /// The products of every vector with the last direction.
    products: Vec<Lanes>,
    /// Four vectors of work space.
    space: Vec<Lanes>,
    crossings: Vec<(f64, usize)>,
}

impl Pursuit {
    pub fn new(units: &Columns) -> Result<Self> {
        let (rank, count) = (units.dim(), units.len());
        let (stride, block_count) = (rank.div_ceil(LANES), count.div_ceil(LANES));
        let zeros = |count: usize| memory::filled([0.0; LANES], count, WHAT);
        let (mut vectors, mut blocks) = (zeros(count * stride)?, zeros(block_count * rank)?);
        for (j, unit) in units.iter().enumerate() {
            vectors[j * stride..].as_flattened_mut()[..rank].copy_from_slice(unit);
            (0..rank).for_each(|i| blocks[j / LANES * rank + i][j % LANES] = unit[i]);
        }
        let mut random = Random::new(0);
        Ok(Self {
            rank,
            vectors,
            blocks,
            basis: Vec::new(),
            inverse: [zeros(rank * stride)?, zeros(rank * stride)?],
            nudge: (0..rank).map(|_| NUDGE * (0.5 + random.uniform())).collect(),
            products: zeros(block_count)?,
            space: zeros(4 * stride)?,
            crossings: Vec::new(),
        })
    }

    pub fn rank(&self) -> usize {
        self.rank
    }

    #[inline(always)]
    fn stride(&self) -> usize {
        self.rank.div_ceil(LANES)
    }

    #[inline(always)]
    fn set_aside(&mut self, index: usize, is_aside: bool) {
        let own = self.vectors[index * self.stride()..].as_flattened();
        for (block, &x) in self.blocks[index / LANES * self.rank..][..self.rank].iter_mut().zip(own)
        {
            block[index % LANES] = if is_aside { 0.0 } else { x };
        }
    }

    /// Takes a vector out for good.
    #[inline(always)]
    pub fn remove(&mut self, index: usize) {
        self.set_aside(index, true);
        if !self.evict(index) {
            self.basis.clear();
        }
    }

    /// The other vector that is most nearly parallel to this one, and the cosine.
    #[inline(always)]
    pub fn nearest(&mut self, index: usize) -> (usize, f64) {
        let own = self.vectors[index * self.stride()..].as_flattened();
        multiply(&self.blocks, &own[..self.rank], &mut self.products);
        self.products.as_flattened_mut()[index] = 0.0;
        let (other, cosine) = largest(&self.products);
        (other, cosine.abs())
    }

    /// The best weights, or `None` if the vector is outside the span of the others.
    #[inline(always)]
    pub fn solve(&mut self, index: usize, watch: &Watch) -> Result<Option<Terms>> {
        self.set_aside(index, true);
        let mut terms = None;
        for _ in 0..2 {
            if (self.basis.is_empty() && !self.start(watch)?) || !self.evict(index) {
                break;
            }
            self.descend(index, watch)?;
            let (found, miss) = self.weights(index);
            terms = Some(found);
            if miss <= DRIFT {
                break;
            }
            self.basis.clear();
        }
        self.set_aside(index, false);
        Ok(terms)
    }

    /// Makes a basis, by putting a vector in the place of each axis.
    #[inline(always)]
    fn start(&mut self, watch: &Watch) -> Result<bool> {
        let (rank, stride) = (self.rank, self.stride());
        for matrix in &mut self.inverse {
            matrix.fill([0.0; LANES]);
            (0..rank).for_each(|i| matrix[i * stride + i / LANES][i % LANES] = 1.0);
        }
        self.basis = vec![usize::MAX; rank];
        for place in 0..rank {
            watch.tick()?;
            if !self.replace(place) {
                self.basis.clear();
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Sees to it that a vector which is set aside is not in the basis.
    #[inline(always)]
    fn evict(&mut self, index: usize) -> bool {
        match self.basis.iter().position(|&j| j == index) {
            Some(place) => self.replace(place),
            None => true,
        }
    }

    /// Gives a place to the vector that has the largest pivot there.
    #[inline(always)]
    fn replace(&mut self, place: usize) -> bool {
        let row = self.inverse[1][place * self.stride()..].as_flattened();
        multiply(&self.blocks, &row[..self.rank], &mut self.products);
        let (entering, pivot) = largest(&self.products);
        if pivot.abs() > LEAST_PIVOT {
            self.express(entering);
            self.exchange(place, entering);
        }
        pivot.abs() > LEAST_PIVOT
    }

    /// Writes a vector in terms of the basis, to the first vector of the work space.
    #[inline(always)]
    fn express(&mut self, index: usize) {
        let stride = self.stride();
        let own = &self.vectors[index * stride..].as_flattened()[..self.rank];
        combine(&self.inverse[0], own, &mut self.space[..stride]);
    }

    /// Puts the vector that was last expressed in a place of the basis.
    #[inline(always)]
    fn exchange(&mut self, place: usize, entering: usize) {
        let (rank, stride) = (self.rank, self.stride());
        let (column, rest) = self.space.split_at_mut(stride);
        let (row, scale) = (&mut rest[..stride], 1.0 / column.as_flattened()[place]);
        for (row, old) in row.iter_mut().zip(&self.inverse[1][place * stride..]) {
            *row = old.map(|x| x * scale);
        }
        column.as_flattened_mut()[place] -= 1.0;
        subtract_outer(&mut self.inverse[0], column, &row.as_flattened()[..rank]);
        subtract_outer(&mut self.inverse[1], row, &column.as_flattened()[..rank]);
        self.basis[place] = entering;
    }

    /// Pivots until no vector lowers the sum.
    #[inline(always)]
    fn descend(&mut self, index: usize, watch: &Watch) -> Result<()> {
        let (rank, stride) = (self.rank, self.stride());
        let own = self.vectors[index * stride..].as_flattened();
        let mut signs: Vec<f64> = own.iter().zip(&self.nudge).map(|(x, nudge)| x + nudge).collect();
        combine(&self.inverse[0], &signs, &mut self.space[2 * stride..3 * stride]);
        for pivots in 1..=MOST_PIVOTS * rank {
            if pivots % 32 == 0 {
                watch.tick()?;
            }
            let (weights, dual) = self.space[2 * stride..].split_at_mut(stride);
            signs.iter_mut().zip(weights.as_flattened()).for_each(|(s, x)| *s = 1f64.copysign(*x));
            combine(&self.inverse[1], &signs, dual);
            multiply(&self.blocks, &dual.as_flattened()[..rank], &mut self.products);
            let (entering, price) = largest(&self.products);
            if price.abs() <= 1.0 + OPTIMAL {
                break;
            }
            self.express(entering);
            let (column, weights) = self.space.split_at_mut(2 * stride);
            let (column, weights) =
                (&column.as_flattened()[..rank], &mut weights.as_flattened_mut()[..rank]);
            let Some((place, step)) = best_step(weights, column, price, &mut self.crossings) else {
                break;
            };
            weights.iter_mut().zip(column).for_each(|(x, rate)| *x -= step * rate);
            weights[place] = step;
            self.exchange(place, entering);
        }
        Ok(())
    }

    /// The weights of the basis for a vector, refined once, and by how much they first missed it.
    #[inline(always)]
    fn weights(&mut self, index: usize) -> (Terms, f64) {
        let (rank, stride) = (self.rank, self.stride());
        self.express(index);
        let (weights, rest) = self.space.split_at_mut(stride);
        let (residual, correction) = rest.split_at_mut(stride);
        residual.copy_from_slice(&self.vectors[index * stride..][..stride]);
        for (&j, weight) in self.basis.iter().zip(weights.as_flattened()) {
            subtract_outer(residual, &self.vectors[j * stride..][..stride], &[*weight]);
        }
        combine(&self.inverse[0], &residual.as_flattened()[..rank], &mut correction[..stride]);
        let refined =
            weights.as_flattened().iter().zip(correction.as_flattened()).map(|(x, dx)| x + dx);
        let miss = residual.as_flattened().iter().map(|x| x.abs()).sum();
        (self.basis.iter().copied().zip(refined).collect(), miss)
    }
}

/// The t that makes |t| + Σ|weightᵢ − t·rateᵢ| least, and the place whose weight it takes to 0.
#[inline(always)]
fn best_step(
    weights: &[f64],
    rates: &[f64],
    price: f64,
    crossings: &mut Vec<(f64, usize)>,
) -> Option<(usize, f64)> {
    let sign = 1f64.copysign(price);
    crossings.resize(weights.len(), (0.0, 0));
    let mut count = 0;
    for (place, (weight, rate)) in weights.iter().zip(rates).enumerate() {
        crossings[count] = (weight.abs() / rate.abs(), place);
        count += usize::from(1f64.copysign(*weight) * sign * rate > 0.0);
    }
    let (mut ahead, mut slope) = (&mut crossings[..count], 1.0 - price.abs());
    loop {
        let (first, _) = arg_max(ahead.iter().map(|crossing| -crossing.0));
        let &(length, place) = ahead.get(first)?;
        slope += 2.0 * rates[place].abs();
        if slope >= 0.0 {
            return Some((place, sign * length));
        }
        ahead.swap(0, first);
        ahead = &mut ahead[1..];
    }
}

/// The product of each vector of the blocks with a direction.
#[inline(always)]
fn multiply(blocks: &[Lanes], direction: &[f64], products: &mut [Lanes]) {
    let rank = direction.len();
    let (groups, rest) = products.as_chunks_mut::<3>();
    let (grouped, single) = blocks.split_at(3 * groups.len() * rank);
    for (blocks, out) in grouped.chunks_exact(3 * rank).zip(groups) {
        let parts: [&[Lanes]; 3] = std::array::from_fn(|k| &blocks[k * rank..][..rank]);
        *out = sums(direction, |i, k| &parts[k][i]);
    }
    for (block, out) in single.chunks_exact(rank).zip(rest) {
        [*out] = sums(direction, |i, _| &block[i]);
    }
}

/// out = matrix · weights, for a matrix whose columns are as long as `out`.
#[inline(always)]
fn combine(matrix: &[Lanes], weights: &[f64], out: &mut [Lanes]) {
    let stride = out.len();
    let (groups, rest) = out.as_chunks_mut::<2>();
    for (group, out) in groups.iter_mut().enumerate() {
        *out = sums(weights, |j, k| &matrix[j * stride + 2 * group + k]);
    }
    if let [out] = rest {
        [*out] = sums(weights, |j, _| &matrix[j * stride + stride - 1]);
    }
}

/// Σⱼ weightⱼ · entries(j, k) for each k. The sums don't wait for each other.
#[inline(always)]
fn sums<'a, const N: usize>(
    weights: &[f64],
    entries: impl Fn(usize, usize) -> &'a Lanes,
) -> [Lanes; N] {
    let mut sums = [[0.0; LANES]; N];
    for (j, x) in weights.iter().enumerate() {
        for (k, sum) in sums.iter_mut().enumerate() {
            let entries = entries(j, k);
            *sum = std::array::from_fn(|lane| sum[lane] + x * entries[lane]);
        }
    }
    sums
}

/// matrix −= column · rowᵀ
#[inline(always)]
fn subtract_outer(matrix: &mut [Lanes], column: &[Lanes], row: &[f64]) {
    for (part, entries) in column.iter().enumerate() {
        for (j, x) in row.iter().enumerate() {
            let old = &mut matrix[j * column.len() + part];
            *old = std::array::from_fn(|lane| old[lane] - x * entries[lane]);
        }
    }
}

/// The index and value of the first entry of largest size.
#[inline(always)]
fn largest(values: &[Lanes]) -> (usize, f64) {
    let values = values.as_flattened();
    let index = arg_max_abs(values);
    (index, values[index])
}
