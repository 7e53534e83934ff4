//! How far one set must be scaled to hold another.

use crate::options::Watch;
use crate::{Error, Options, Polytope, Result, input};
use ndarray::{Array1, ArrayView1, Axis};

/// Up to this dimension a set has few vertices, and a ray through each gives the exact factor.
const LISTED_DIM: usize = 3;

/// The bisection ends at this share of the factor. A subset test is a thousand times finer.
const PRECISION: f64 = 1e-6;

/// A factor above this is infinite, and one below its inverse is not refined: the rounding of a
/// set that is scaled so far is a hundredth of the other set.
const LARGEST: f64 = 1e12;

impl Polytope {
    /// The least t ≥ 0 for which `origin` + t·(this set − `origin`) holds `inner`, or infinity if
    /// there is none up to 10¹². The origin must be in this set.
    ///
    /// An `inner` of up to three dimensions takes a ray through each vertex. Any other takes a
    /// bisection over [`Self::is_subset`], which errs upward by at most 10⁻⁶ of the factor. Its
    /// answer holds within this set's tolerance and the scaled set's rounding.
    ///
    /// # Errors
    ///
    /// [`Value`](crate::Error) if the origin is outside this set. The others of [`Self::is_subset`].
    pub fn scaling_to_hold(
        &self,
        inner: &Self,
        origin: ArrayView1<f64>,
        options: &Options,
    ) -> Result<f64> {
        self.same_dim(inner, "inner")?;
        let point = input::vector("origin", origin, self.dim())?;
        let watch = &options.start()?;
        if !self.holds_each(&point, options.tolerance(), watch)?[0] {
            return Err(Error::Value("origin is outside the set".into()));
        }
        let rank = |set: &Self| options.within(watch, |options| set.affine_dim(options));
        // The slack of a flat set grows as it is scaled, and would take in what lies beside it.
        let factor = if rank(&self.convex_hull(inner)?)? > rank(self)? {
            f64::INFINITY
        } else if rank(inner)? <= LISTED_DIM {
            by_rays(self, inner, origin, options, watch)?
        } else {
            let back: Array1<f64> = -&origin;
            let [outer, inner] = [self, inner].map(|set| set.translate(back.view()));
            by_bisection(&outer?, &inner?, options, watch)?
        };
        Ok(if factor > LARGEST { f64::INFINITY } else { factor })
    }
}

fn by_rays(
    outer: &Polytope,
    inner: &Polytope,
    origin: ArrayView1<f64>,
    options: &Options,
    watch: &Watch,
) -> Result<f64> {
    let mut offsets = options.within(watch, |options| inner.vertices(options))?;
    offsets -= &origin.insert_axis(Axis(1));
    let is_away = |&j: &usize| offsets.column(j).iter().any(|&x| x != 0.0);
    let away: Vec<usize> = (0..offsets.ncols()).filter(is_away).collect();
    let directions = offsets.select(Axis(1), &away);
    let lengths = options.within(watch, |options| outer.ray(origin, directions.view(), options))?;
    Ok(lengths.iter().fold(0.0, |most, length| length.abs().recip().max(most)))
}

/// Both sets are taken from the origin.
fn by_bisection(
    outer: &Polytope,
    inner: &Polytope,
    options: &Options,
    watch: &Watch,
) -> Result<f64> {
    let holds = |factor: f64| {
        let scaled = outer.scale(factor)?;
        // The tolerance must not grow with the set, or a face through the origin would move.
        let strict = options.clone().with_tolerance(options.tolerance() / factor.max(1.0))?;
        strict.within(watch, |options| inner.is_subset(&scaled, options))
    };
    let (mut low, mut high) = (0.0, 1.0);
    while !holds(high)? {
        if high > LARGEST {
            return Ok(f64::INFINITY);
        }
        (low, high) = (high, 2.0 * high);
    }
    while high - low > PRECISION * high && high > LARGEST.recip() {
        let middle = f64::midpoint(low, high);
        *(if holds(middle)? { &mut high } else { &mut low }) = middle;
    }
    Ok(high)
}
