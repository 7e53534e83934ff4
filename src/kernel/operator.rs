//! The product of one matrix with one vector after another, as a series in that matrix needs it.
//!
//! A sparse matrix is held in slices of eight rows, and each slice by its diagonals (sliced DIA). A
//! diagonal then takes one load of the vector and no gather. Diagonals with the same eight values share
//! them (value indexing), which keeps a matrix from a regular grid in the cache. Entries that lie on no
//! such diagonal are held by rows.

use super::columns::Columns;
use super::dots::dots_on;
use super::sparse::Sparse;
use super::{simd, threads, vectorized};
use crate::{Result, memory};
use rustc_hash::FxHashMap;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

const WHAT: &str = "the matrix";
const LANES: usize = 8;
/// With fewer entries, a diagonal takes more memory than twice theirs.
const LEAST_FILL: usize = 3;
/// So many sets of values are remembered for sharing. They fit the second-level cache.
const MOST_SHARED: usize = 4096;
/// From one entry in this many on, a dense product is faster than one by diagonals.
const DENSE: usize = 4;
/// The rows whose products stay in the first-level cache until they are used.
const CHUNK: usize = 512;
/// The rows that a thread takes at a time.
const TASK: usize = 16 * CHUNK;
/// An entry takes as long as this many multiply-adds in a register tile.
const ENTRY_COST: f64 = 8.0;

/// x ↦ Mᵀ·x, so each column of M is a row here.
pub(crate) struct Operator {
    form: Form,
    work: f64,
}

enum Form {
    Dense(Columns),
    Sliced(Sliced),
}

#[derive(Default)]
struct Sliced {
    /// The length of the vectors that it takes.
    len: usize,
    /// Where the diagonals of each slice begin, and then their number.
    slices: Vec<usize>,
    /// The first column of each, and the place of its values.
    diagonals: Vec<[u32; 2]>,
    values: Vec<[f64; LANES]>,
    /// The rows that have other entries, and where those begin and end.
    ragged: Vec<[usize; 3]>,
    others: Vec<(u32, f64)>,
}

impl Operator {
    pub fn transposing(matrix: &Sparse) -> Result<Self> {
        let (entries, all) = (matrix.values().len(), matrix.rows().saturating_mul(matrix.cols()));
        Ok(match DENSE * entries >= all {
            true => Self { form: Form::Dense(matrix.to_dense()?), work: ENTRY_COST * all as f64 },
            false => {
                Self { form: Form::Sliced(Sliced::of(matrix)?), work: ENTRY_COST * entries as f64 }
            }
        })
    }

    /// Writes the product on the calling thread.
    pub fn write(&self, x: &[f64], out: &mut [f64]) {
        self.write_rows(x, 0, out);
    }

    /// For a square matrix. It hands the product on in runs of rows while they are in the cache, with the
    /// same rows of x and of some outputs, and returns whether `finish` said yes each time.
    ///
    /// Pass an `#[inline(always)]` closure. The result doesn't depend on the number of threads.
    #[inline(always)]
    pub fn apply<const N: usize>(
        &self,
        x: &[f64],
        mut outputs: [&mut [f64]; N],
        finish: impl Fn(&[f64], &[f64], [&mut [f64]; N]) -> bool + Sync,
    ) -> Result<bool> {
        let all = AtomicBool::new(true);
        let job = |start: usize, mut outputs: [&mut [f64]; N], product: &mut [f64]| {
            for row in (start..start + outputs[0].len()).step_by(CHUNK) {
                let runs = take(&mut outputs, CHUNK);
                let product = &mut product[..runs[0].len()];
                self.write_rows(x, row, product);
                if !vectorized(
                    #[inline(always)]
                    || finish(product, &x[row..][..product.len()], runs),
                ) {
                    all.store(false, Relaxed);
                }
            }
        };
        // Clearing a whole chunk would take as long as a small product.
        if x.len() <= CHUNK / 8 {
            job(0, outputs, &mut [0.0; CHUNK / 8]);
            return Ok(all.into_inner());
        }
        let threads = threads::count_for(self.work);
        let size = x.len().div_ceil(threads).next_multiple_of(LANES).min(TASK);
        let tasks = (0..x.len()).step_by(size).map(|start| (start, take(&mut outputs, size)));
        threads::for_each(
            threads,
            tasks,
            || {},
            |(), (start, outputs)| {
                job(start, outputs, &mut [0.0; CHUNK]);
                Ok(())
            },
        )?;
        Ok(all.into_inner())
    }

    /// From a row that begins a slice.
    fn write_rows(&self, x: &[f64], first: usize, out: &mut [f64]) {
        match &self.form {
            Form::Dense(rows) => {
                let own = &rows.data()[first * x.len()..][..out.len() * x.len()];
                dots_on(simd::arch(), x, std::iter::once(own), out);
            }
            Form::Sliced(sliced) => vectorized(
                #[inline(always)]
                || sliced.write_rows(x, first, out),
            ),
        }
    }
}

/// Up to `count` entries off the front of each list.
#[inline(always)]
fn take<'a, const N: usize>(lists: &mut [&'a mut [f64]; N], count: usize) -> [&'a mut [f64]; N] {
    lists.each_mut().map(|list| list.split_off_mut(..count.min(list.len())).unwrap_or_default())
}

impl Sliced {
    fn of(matrix: &Sparse) -> Result<Self> {
        let (mut sliced, mut known) =
            (Self { len: matrix.rows(), slices: vec![0], ..Self::default() }, FxHashMap::default());
        let mut left: [Vec<(u32, f64)>; LANES] = Default::default();
        for first in (0..matrix.cols()).step_by(LANES) {
            let mut rows: [(&[u32], &[f64]); LANES] = std::array::from_fn(|lane| {
                if first + lane < matrix.cols() {
                    matrix.lists(first + lane)
                } else {
                    Default::default()
                }
            });
            // A merge of the rows by diagonals, each named by its column in the first lane.
            let head = |rows: &[(&[u32], &[f64])], lane: usize| {
                rows[lane].0.first().map(|&column| i64::from(column) - lane as i64)
            };
            while let Some(start) = (0..LANES).filter_map(|lane| head(&rows, lane)).min() {
                let mut values = [0.0; LANES];
                for lane in 0..LANES {
                    if head(&rows, lane) == Some(start) {
                        let (indices, own) = rows[lane];
                        (values[lane], rows[lane]) = (own[0], (&indices[1..], &own[1..]));
                    }
                }
                let lanes = || (0..LANES).filter(|&lane| values[lane] != 0.0);
                let fits = start >= 0 && start as usize + LANES <= matrix.rows();
                if fits && lanes().count() >= LEAST_FILL {
                    sliced.push_diagonal(start as u32, values, &mut known)?;
                    continue;
                }
                for lane in lanes() {
                    memory::push(
                        &mut left[lane],
                        ((start + lane as i64) as u32, values[lane]),
                        WHAT,
                    )?;
                }
            }
            memory::push(&mut sliced.slices, sliced.diagonals.len(), WHAT)?;
            for (lane, own) in left.iter_mut().enumerate().filter(|(_, own)| !own.is_empty()) {
                let at = sliced.others.len();
                memory::push(&mut sliced.ragged, [first + lane, at, at + own.len()], WHAT)?;
                memory::reserve(&mut sliced.others, own.len(), WHAT)?;
                sliced.others.append(own);
            }
        }
        Ok(sliced)
    }

    fn push_diagonal(
        &mut self,
        start: u32,
        values: [f64; LANES],
        known: &mut FxHashMap<[u64; LANES], u32>,
    ) -> Result<()> {
        let (key, next) = (values.map(f64::to_bits), self.values.len() as u32);
        let place = known.get(&key).copied().unwrap_or(next);
        if place == next {
            memory::push(&mut self.values, values, WHAT)?;
            if known.len() < MOST_SHARED {
                known.insert(key, place);
            }
        }
        memory::push(&mut self.diagonals, [start, place], WHAT)
    }

    #[inline(always)]
    fn slice(&self, x: &[f64], ends: &[usize]) -> [f64; LANES] {
        let mut sums = [0.0; LANES];
        for &[start, place] in &self.diagonals[ends[0]..ends[1]] {
            // SAFETY: `Sliced::of` only keeps diagonals that lie within `len` columns, with places that
            // `values` has, and `write_rows` has checked the length of x.
            let (x, values) = unsafe {
                (
                    x.get_unchecked(start as usize..start as usize + LANES),
                    self.values.get_unchecked(place as usize),
                )
            };
            sums = std::array::from_fn(|lane| sums[lane] + values[lane] * x[lane]);
        }
        sums
    }

    #[inline(always)]
    fn write_rows(&self, x: &[f64], first: usize, out: &mut [f64]) {
        assert_eq!(x.len(), self.len);
        let mut slices = self.slices[first / LANES..].windows(2);
        let (whole, rest) = out.as_chunks_mut::<LANES>();
        for (out, ends) in whole.iter_mut().zip(&mut slices) {
            *out = self.slice(x, ends);
        }
        if let Some(ends) = slices.next().filter(|_| !rest.is_empty()) {
            rest.copy_from_slice(&self.slice(x, ends)[..rest.len()]);
        }
        let (skipped, end) = (self.ragged.partition_point(|row| row[0] < first), first + out.len());
        for &[row, from, to] in self.ragged[skipped..].iter().take_while(|row| row[0] < end) {
            let terms = self.others[from..to].iter().map(|&(j, value)| value * x[j as usize]);
            out[row - first] += terms.sum::<f64>();
        }
    }
}
