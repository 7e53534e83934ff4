//! The register tile under both the linear map and the support function.
//!
//! A *panel* holds a few directions, one to a SIMD lane. A tile multiplies it with up to six
//! vectors, and hands the products on while they are still in registers. Each product is summed in
//! coordinate order, so its bits don't depend on its place in a panel or a tile.

use super::prefetch;
use crate::{Result, memory};
use pulp::{Arch, Simd, WithSimd};

/// One number for each direction of a panel that is `R` registers wide.
pub(crate) type Row<S, const R: usize> = [<S as Simd>::f64s; R];

/// Work on one panel, which is compiled for every instruction set and panel width.
pub(crate) trait PanelJob {
    fn run<S: Simd, const R: usize>(self, simd: S, panel: &[Row<S, R>]) -> Result<()>;
}

/// The panel widths that an instruction set offers.
#[derive(Clone, Copy)]
pub(crate) struct Panels {
    arch: Arch,
    /// A power of two.
    lanes: usize,
    registers: usize,
}

/// Six vectors times this many registers of sums must leave room for the operands.
const fn most_registers<S: Simd>() -> usize {
    if S::REGISTER_COUNT >= 32 { 4 } else { 2 }
}

impl Panels {
    pub fn detect() -> Self {
        Self::of(super::simd::arch())
    }

    pub fn of(arch: Arch) -> Self {
        struct Shape;
        impl WithSimd for Shape {
            type Output = (usize, usize);
            fn with_simd<S: Simd>(self, _: S) -> Self::Output {
                (S::F64_LANES, most_registers::<S>())
            }
        }
        let (lanes, registers) = arch.dispatch(Shape);
        Self { arch, lanes, registers }
    }

    /// The directions a panel should take, to deal `count` of them evenly to `at_least` panels.
    pub fn width(self, count: usize, at_least: usize) -> usize {
        // The divisions are a good part of a small call.
        if count <= self.lanes {
            return self.lanes;
        }
        let registers = count.div_ceil(self.lanes);
        let panels = registers.div_ceil(self.registers).max(at_least);
        registers.div_ceil(panels) * self.lanes
    }

    /// The lanes of a panel of `count` directions.
    pub fn padded(self, count: usize) -> usize {
        (count + self.lanes - 1) & !(self.lanes - 1)
    }

    /// Lays `count` directions out as a panel. `entry(j, i)` is coordinate i of direction j.
    #[inline]
    pub fn fill(
        self,
        panel: &mut Aligned,
        dim: usize,
        count: usize,
        entry: impl Fn(usize, usize) -> f64,
    ) -> Result<()> {
        let lanes = self.padded(count);
        let rows = panel.resize(dim.saturating_mul(lanes))?;
        for (i, row) in rows.chunks_mut(lanes).enumerate() {
            for (j, x) in row.iter_mut().enumerate() {
                *x = if j < count { entry(j, i) } else { 0.0 };
            }
        }
        Ok(())
    }

    /// Runs `job` on a panel of `count` directions that [`Self::fill`] laid out.
    pub fn run(self, panel: &Aligned, count: usize, job: impl PanelJob) -> Result<()> {
        struct Call<'a, J, const R: usize>(&'a [f64], J);
        impl<J: PanelJob, const R: usize> WithSimd for Call<'_, J, R> {
            type Output = Result<()>;
            #[inline(always)]
            fn with_simd<S: Simd>(self, simd: S) -> Result<()> {
                assert!(R <= const { most_registers::<S>() });
                self.1.run::<S, R>(simd, bytemuck::cast_slice(self.0))
            }
        }
        let panel = panel.values();
        match self.padded(count) >> self.lanes.trailing_zeros() {
            1 => self.arch.dispatch(Call::<_, 1>(panel, job)),
            2 => self.arch.dispatch(Call::<_, 2>(panel, job)),
            3 => self.arch.dispatch(Call::<_, 3>(panel, job)),
            _ => self.arch.dispatch(Call::<_, 4>(panel, job)),
        }
    }
}

/// A reusable buffer that starts on a cache line, so that it can be read as SIMD registers.
#[derive(Default)]
pub(crate) struct Aligned {
    storage: Vec<f64>,
    range: std::ops::Range<usize>,
}

impl Aligned {
    /// Sets the length. The contents are then arbitrary, but a new buffer holds zeros.
    pub fn resize(&mut self, len: usize) -> Result<&mut [f64]> {
        if self.storage.len() < len.saturating_add(8) {
            self.storage = memory::filled(0.0, len.saturating_add(8), "the work space")?;
        }
        let start = self.storage.as_ptr().addr().wrapping_neg() % 64 / 8;
        self.range = start..start + len;
        Ok(&mut self.storage[self.range.clone()])
    }

    #[inline(always)]
    pub fn rows<S: Simd, const R: usize>(&mut self, count: usize) -> Result<&mut [Row<S, R>]> {
        Ok(bytemuck::cast_slice_mut(self.resize(count * R * S::F64_LANES)?))
    }

    #[inline(always)]
    pub fn values_mut(&mut self) -> &mut [f64] {
        &mut self.storage[self.range.clone()]
    }

    #[inline(always)]
    pub fn values(&self) -> &[f64] {
        &self.storage[self.range.clone()]
    }
}

/// Calls `sink(j, products)` for each of the `count` columns of `vectors`, in order.
///
/// `upcoming` are the vectors of the next call, which are fetched into the cache meanwhile.
#[inline(always)]
pub(crate) fn products<S: Simd, const R: usize>(
    simd: S,
    panel: &[Row<S, R>],
    vectors: &[f64],
    count: usize,
    upcoming: &[f64],
    mut sink: impl FnMut(usize, Row<S, R>),
) {
    let mut done = 0;
    while done < count {
        // Two medium tiles are faster than a full one and a narrow one.
        let take = match count - done {
            left @ ..=6 => left,
            left @ ..=12 => left.div_ceil(2),
            _ => 6,
        };
        let vectors = &vectors[done * panel.len()..];
        let next = if done + take < count { &vectors[take * panel.len()..] } else { upcoming };
        match take {
            1 => tile::<S, R, 1>(simd, panel, vectors, next, done, &mut sink),
            2 => tile::<S, R, 2>(simd, panel, vectors, next, done, &mut sink),
            3 => tile::<S, R, 3>(simd, panel, vectors, next, done, &mut sink),
            4 => tile::<S, R, 4>(simd, panel, vectors, next, done, &mut sink),
            5 => tile::<S, R, 5>(simd, panel, vectors, next, done, &mut sink),
            _ => tile::<S, R, 6>(simd, panel, vectors, next, done, &mut sink),
        }
        done += take;
    }
}

#[inline(always)]
fn tile<S: Simd, const R: usize, const C: usize>(
    simd: S,
    panel: &[Row<S, R>],
    vectors: &[f64],
    next: &[f64],
    first: usize,
    sink: &mut impl FnMut(usize, Row<S, R>),
) {
    let dim = panel.len();
    let vectors = &vectors[..C * dim];
    let mut sums = [[simd.splat_f64s(0.0); R]; C];
    for (i, row) in panel.iter().enumerate() {
        prefetch(next.as_ptr().wrapping_add(6 * i));
        for (c, sum) in sums.iter_mut().enumerate() {
            // SAFETY: c < C and i < dim, and `vectors` has C · dim entries.
            let entry = simd.splat_f64s(unsafe { *vectors.get_unchecked(c * dim + i) });
            for r in 0..R {
                sum[r] = simd.mul_add_e_f64s(row[r], entry, sum[r]);
            }
        }
    }
    // Spelt out, because a loop that stays rolled would force the sums through memory.
    macro_rules! hand_on {
        ($($c:literal)*) => { $(if let Some(&sum) = sums.get($c) { sink(first + $c, sum) })* };
    }
    hand_on!(0 1 2 3 4 5);
}
