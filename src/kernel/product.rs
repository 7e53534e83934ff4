//! The matrix product behind a linear map.

use super::threads;
use super::tile::{Aligned, PanelJob, Panels, Row, products};
use crate::{Result, memory};
use pulp::Simd;
use smallvec::SmallVec;
use std::mem::MaybeUninit;

/// The entries of a run of vectors that stays in the second-level cache while every panel passes.
const RUN_ENTRIES: usize = 12_000;

/// A matrix M, laid out for products.
pub(crate) struct Product {
    panels: Panels,
    rows: usize,
    dim: usize,
    /// The first row and the height of each band, and its rows as a panel.
    bands: SmallVec<[(usize, usize, Aligned); 1]>,
}

impl Product {
    /// For a column-major matrix with `rows` rows.
    #[inline]
    pub fn new(panels: Panels, matrix: &[f64], rows: usize) -> Result<Self> {
        let (dim, mut bands, mut first) = (matrix.len() / rows, SmallVec::new(), 0);
        while first < rows {
            let height = panels.width(rows - first, 1).min(rows - first);
            let mut panel = Aligned::default();
            panels.fill(&mut panel, dim, height, |j, i| matrix[first + j + i * rows])?;
            bands.push((first, height, panel));
            first += height;
        }
        Ok(Self { panels, rows, dim, bands })
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    /// M · [blocks…], for blocks of whole columns.
    pub fn of<'a>(&self, blocks: impl Iterator<Item = &'a [f64]> + Clone) -> Result<Vec<f64>> {
        let &Self { panels, rows, dim, ref bands } = self;
        let count = blocks.clone().map(|block| block.len()).sum::<usize>() / dim;
        let len = rows.saturating_mul(count);
        let mut result = memory::with_capacity(len, "the mapped vectors")?;
        let mut unwritten = &mut result.spare_capacity_mut()[..len];
        super::pages::prefer_huge(unwritten);

        let run = (RUN_ENTRIES / dim.max(rows)).max(24).next_multiple_of(6);
        let multiply = |(vectors, out): (&[f64], &mut [MaybeUninit<f64>])| {
            bands.iter().try_for_each(|&(first, height, ref panel)| {
                panels.run(panel, height, Band { vectors, out: &mut out[first..], rows, height })
            })
        };
        let (threads, mut tasks) = (threads::count_for(len as f64 * dim as f64), Vec::new());
        for vectors in blocks.flat_map(|block| block.chunks(run * dim)) {
            let out = unwritten.split_off_mut(..vectors.len() / dim * rows).expect("counted above");
            match threads {
                1 => multiply((vectors, out))?,
                _ => memory::push(&mut tasks, (vectors, out), "the work space")?,
            }
        }
        assert!(unwritten.is_empty());
        threads::for_each(threads, tasks.into_iter(), || {}, |(), task| multiply(task))?;
        // SAFETY: the tasks cover all `len` entries, and the bands of each task write all its rows.
        unsafe { result.set_len(len) };
        Ok(result)
    }
}

/// Writes `height` rows of the product, to columns that are `rows` apart.
struct Band<'a> {
    vectors: &'a [f64],
    out: &'a mut [MaybeUninit<f64>],
    rows: usize,
    height: usize,
}

impl PanelJob for Band<'_> {
    #[inline(always)]
    fn run<S: Simd, const R: usize>(self, simd: S, panel: &[Row<S, R>]) -> Result<()> {
        let count = self.vectors.len() / panel.len();
        let whole = (R - 1) * S::F64_LANES;
        products(
            simd,
            panel,
            self.vectors,
            count,
            self.vectors,
            #[inline(always)]
            |j, row| {
                let (body, tail) = self.out[j * self.rows..][..self.height].split_at_mut(whole);
                body.write_copy_of_slice(bytemuck::cast_slice(&row[..R - 1]));
                let last: &[f64] = bytemuck::cast_slice(&row[R - 1..]);
                if tail.len() == S::F64_LANES {
                    tail.write_copy_of_slice(last);
                } else {
                    // A bounded loop of conditional stores becomes one masked store, not a call.
                    for (lane, &value) in last.iter().enumerate() {
                        if let Some(entry) = tail.get_mut(lane) {
                            entry.write(value);
                        }
                    }
                }
            },
        );
        Ok(())
    }
}
