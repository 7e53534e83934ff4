//! Presolve for one row on a small set: its activity bounds may show it redundant or infeasible.
//!
//! Most cuts in a search over cases change nothing or leave nothing, and most others leave plenty.
//! The row's least and largest value show that in a fraction of the time that a whole cut takes.

use super::thresholds::{FIRST_SHARE, LATER_SHARE, RESOLVED};
use crate::cuts::program::solver::SectionSolver;
use crate::kernel::vector::{dot, max_abs, sum_abs};
use crate::kernel::vectorized;
use crate::options::Watch;
use crate::polytope::packed::form::{Packed, Section};
use crate::solve::rows::only_axis;
use crate::solve::tolerance::ROUNDING;
use crate::{Error, Polytope, Result};
use smallvec::{SmallVec, smallvec};

/// With more basis vectors than this, fitting a cut is little beside its linear programs, which a
/// presolve that finds nothing would only add to.
const MOST_VECTORS: usize = 64;
/// A set is clearly beyond a plane from this share of its size on, besides its slack. The set's own
/// rows give way by less than a thousandth of that.
const CLEARLY: f64 = 1e-8;

pub(crate) enum Side {
    Inside,
    Outside,
    /// A cut set has points well on both sides, and needs no rebasing: along the normal it spans
    /// [`LATER_SHARE`] of the uncut set, and its part inside spans [`FIRST_SHARE`].
    Both,
    Unknown,
}

/// Where a set lies beside the halfspace normal·x ≤ limit. It is unknown if a number is not finite.
pub(crate) fn side(
    set: &Polytope,
    (normal, limit): (&[f64], f64),
    tolerance: f64,
    watch: &Watch,
) -> Result<Side> {
    if set.basis_count() > MOST_VECTORS || set.constraint_count() > MOST_VECTORS {
        return Ok(Side::Unknown);
    }
    let packed = set.packed()?;
    let (magnitudes, count) = (set.magnitudes(&packed)?, packed.vector_count());
    // On each vector: the row's negative, the row itself, and the size of its terms.
    let mut products: SmallVec<[f64; 64]> = smallvec![0.0; 3 * count];
    let mut steps = SmallVec::<[[f64; 3]; 8]>::new();
    let (length, magnitude) = vectorized(
        #[inline(always)]
        || {
            let (axis, mut at) = (only_axis(normal), 0);
            let mut slack_variables = packed.sections().iter().map(|it| it.root - 1).peekable();
            for (index, (step, vectors)) in packed.walk().enumerate() {
                let (first, mut values) = (at, [0.0; 3]);
                at += step.vectors();
                // The slack variables are 0 in space.
                if slack_variables.next_if_eq(&index).is_none() {
                    for j in first..at {
                        let vector = &vectors[(j - first) * normal.len()..][..normal.len()];
                        let (product, size) = match axis {
                            Some(i) => (normal[i] * vector[i], (normal[i] * vector[i]).abs()),
                            None => (dot(normal, vector), terms_size(normal, vector)),
                        };
                        (products[j], products[count + j]) = (0.0 - product, 0.0 + product);
                        products[2 * count + j] = size;
                    }
                    for (k, value) in values.iter_mut().enumerate() {
                        *value = step.support(&products[k * count..][first..at], |i| steps[i][k]).1;
                    }
                }
                steps.push(values);
            }
            (sum_abs(normal), max_abs(magnitudes))
        },
    );
    let [least, most, size] = steps[packed.root()];
    // Each product and each sum is rounded once, and one that underflows is off by the least double.
    let terms = (normal.len() + count + steps.len()) as f64;
    let (ends, error) = ([least, most], terms * (f64::EPSILON * size + f64::MIN_POSITIVE));
    // No coordinate's rounding is above that of the largest magnitude.
    let rounding = ROUNDING * magnitude * length;
    let slack = (2.0 * tolerance + CLEARLY) * size + rounding + error;
    if !(length.is_normal() && (4.0 * (size + slack + limit.abs())).is_finite()) {
        return Ok(Side::Unknown);
    }
    let goals = [-limit - slack, limit - error];
    let side = |end: usize| if end == 0 { Side::Outside } else { Side::Inside };
    if let Some(end) = (0..2).find(|&end| ends[end] < goals[end]) {
        return Ok(side(end));
    }
    if !packed.is_cut() || packed.blur() > 0.0 {
        return Ok(Side::Unknown);
    }
    // The set is more often on the side that the middle of the uncut set is on.
    let (likely, mut reached) = (usize::from(ends[1].midpoint(-ends[0]) < limit), [0.0; 2]);
    for end in [likely, 1 - likely] {
        let [attained, bound] =
            with_constraints(&packed, &products[end * count..][..count], watch)?;
        if bound < goals[end] {
            return Ok(side(end));
        }
        reached[end] = attained;
    }
    let (inside, outside, whole) = (reached[0] + limit, reached[1] - limit, ends[0] + ends[1]);
    let is_plenty = inside >= FIRST_SHARE * whole && inside + outside >= LATER_SHARE * whole;
    Ok(if is_plenty && inside.min(outside) > RESOLVED * slack { Side::Both } else { Side::Unknown })
}

/// A value that the objective with some products attains, and a bound on it. Either may be infinite.
fn with_constraints(packed: &Packed, products: &[f64], watch: &Watch) -> Result<[f64; 2]> {
    let (mut sections, mut values) =
        (packed.sections().iter().peekable(), SmallVec::<[[f64; 2]; 8]>::new());
    let mut at = 0;
    for (index, step) in packed.steps().iter().enumerate() {
        let own = &products[at..][..step.vectors()];
        at += own.len();
        values.push(match sections.next_if(|section| section.root == index) {
            None => [0, 1].map(|k| step.support(own, |operand| values[operand][k]).1),
            Some(Section { cut, .. }) => {
                let (end, mut solver) =
                    (at - packed.steps()[index - 1].vectors(), SectionSolver::new(cut)?);
                match solver.maximize(&products[end - cut.table.vector_count..end], watch) {
                    Ok(bound) if solver.is_widened() => [f64::NEG_INFINITY, bound],
                    Err(Error::Numerical(_)) => [f64::NEG_INFINITY, f64::INFINITY],
                    bound => [solver.attained(), bound?],
                }
            }
        });
    }
    Ok(values[packed.root()])
}

/// Σ |aᵢ·bᵢ|
#[inline(always)]
fn terms_size(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a * b).abs()).sum()
}
