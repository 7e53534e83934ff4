//! The points of a long list that may be farthest in a direction, whatever rounding hides.

use crate::Result;
use crate::kernel::vector::{larger, max_abs, weighted_size};

/// The points that are compared at once.
const STRIP: usize = 16;

pub(super) struct LongList {
    /// Each strip's differences from the first point, a coordinate at a time. Zeros fill the last.
    strips: Vec<[f64; STRIP]>,
    /// The largest difference in each coordinate.
    widths: Vec<f64>,
    products: Vec<[f64; STRIP]>,
    count: usize,
}

impl LongList {
    pub fn new(points: &[&[f64]]) -> Result<Self> {
        let (dim, count) = (points[0].len(), points.len().div_ceil(STRIP));
        let mut strips = crate::memory::filled([0.0; STRIP], count * dim, "the work space")?;
        for (strip, own) in strips.chunks_exact_mut(dim).zip(points.chunks(STRIP)) {
            for (lane, point) in own.iter().enumerate() {
                (0..dim).for_each(|i| strip[i][lane] = point[i] - points[0][i]);
            }
        }
        let width = |i: usize| {
            strips[i..].iter().step_by(dim).fold(0.0, |most, x| larger(max_abs(x), most))
        };
        let widths = (0..dim).map(width).collect();
        Ok(Self { strips, widths, products: vec![[0.0; STRIP]; count], count: points.len() })
    }

    /// Calls `visit` with the index of the farthest point, and of each that is within rounding of it.
    #[inline(always)]
    pub fn rivals(&mut self, direction: &[f64], mut visit: impl FnMut(usize)) {
        let mut best = [0.0; STRIP];
        for (products, strip) in
            self.products.iter_mut().zip(self.strips.chunks_exact(direction.len()))
        {
            let mut sums = [0.0; STRIP];
            for (c, entries) in direction.iter().zip(strip) {
                (0..STRIP).for_each(|lane| sums[lane] += c * entries[lane]);
            }
            (0..STRIP).for_each(|lane| best[lane] = larger(sums[lane], best[lane]));
            *products = sums;
        }
        let size = weighted_size(direction, &self.widths) + f64::MIN_POSITIVE / f64::EPSILON;
        let error = (direction.len() + 3) as f64 * f64::EPSILON * size;
        let least = best.into_iter().fold(0.0, larger) - error;
        // After an overflow, no comparison holds and every point is a rival.
        for (first, products) in (0..).step_by(STRIP).zip(&self.products) {
            let mut behind = 0u16;
            (0..STRIP).for_each(|lane| behind |= u16::from(products[lane] < least) << lane);
            while behind != u16::MAX {
                let index = first + behind.trailing_ones() as usize;
                behind |= behind + 1;
                if index < self.count {
                    visit(index);
                }
            }
        }
    }
}
