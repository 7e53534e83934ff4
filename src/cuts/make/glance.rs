//! Where a small set lies beside a plane, if that is clear.
//!
//! Most cuts in a search over cases change nothing or leave nothing, and most others leave plenty.
//! One row's values show that in a fraction of the time that it takes to fit a cut with care.

use super::thresholds::{FIRST_SHARE, LATER_SHARE, RESOLVED};
use crate::cuts::program::recent;
use crate::kernel::vector::{dot, larger, max_abs, sum_abs};
use crate::options::Watch;
use crate::polytope::packed::form::Packed;
use crate::polytope::packed::steps::Step;
use crate::solve::rows::only_axis;
use crate::solve::tolerance::ROUNDING;
use crate::{Polytope, Result};
use smallvec::SmallVec;

/// With more basis vectors than this, fitting a cut is little beside its linear programs, which a
/// look that finds nothing would only add to.
const MOST_VECTORS: usize = 64;
/// A set is clearly beyond a plane from this share of its size on, besides its slack. The set's own
/// rows give way by less than a thousandth of that.
const CLEARLY: f64 = 1e-8;

pub(crate) enum Side {
    Inside,
    Outside,
    /// A cut set has points well on both sides. Along the normal, it fills as much of the uncut set as
    /// a later cut must, and its part inside as much as a first cut must. So it needs no rebasing.
    Both,
    Unknown,
}

/// What a row is on a step, without constraints.
#[derive(Clone, Copy)]
struct Values {
    /// The negated least, and the most.
    ends: [f64; 2],
    /// The most that its terms add up to, without their signs.
    size: f64,
}

/// A row on each vector and on each step of a set.
struct Row<'a> {
    packed: &'a Packed,
    products: SmallVec<[f64; 32]>,
    steps: SmallVec<[Values; 8]>,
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
    let (packed, length) = (set.packed()?, sum_abs(normal));
    let mut row = Row { packed: &packed, products: SmallVec::new(), steps: SmallVec::new() };
    row.fill(normal);
    let Values { ends, size } = row.steps[packed.root()];
    // Each product and each sum is rounded once, and one that underflows is off by the least double.
    let terms = (normal.len() + row.products.len() + row.steps.len()) as f64;
    let error = terms * (f64::EPSILON * size + f64::MIN_POSITIVE);
    // No coordinate's rounding is above that of the largest magnitude.
    let rounding = ROUNDING * max_abs(set.magnitudes(&packed)?) * length;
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
        let [attained, bound] = row.end_with_constraints(end, watch)?;
        if bound < goals[end] {
            return Ok(side(end));
        }
        reached[end] = attained;
    }
    let (inside, outside, whole) = (reached[0] + limit, reached[1] - limit, ends[0] + ends[1]);
    let is_plenty = inside >= FIRST_SHARE * whole && inside + outside >= LATER_SHARE * whole;
    Ok(if is_plenty && inside.min(outside) > RESOLVED * slack { Side::Both } else { Side::Unknown })
}

impl Row<'_> {
    fn fill(&mut self, normal: &[f64]) {
        let axis = only_axis(normal);
        let mut allowances = self.packed.sections().iter().map(|it| it.root - 1).peekable();
        for (index, (step, vectors)) in self.packed.walk().enumerate() {
            // An allowance is all zeros, and its products are left out.
            if allowances.next_if_eq(&index).is_some() {
                self.steps.push(Values { ends: [0.0; 2], size: 0.0 });
                continue;
            }
            let (start, mut sizes) = (self.products.len(), [0.0; 2]);
            for j in 0..step.vectors() {
                let vector = &vectors[j * normal.len()..][..normal.len()];
                let (product, size) = match axis {
                    Some(i) => (normal[i] * vector[i], (normal[i] * vector[i]).abs()),
                    None => (dot(normal, vector), terms_size(normal, vector)),
                };
                self.products.push(product);
                sizes = [larger(size, sizes[0]), sizes[1] + size];
            }
            self.steps.push(Values::of(step, &self.products[start..], sizes, &self.steps));
        }
    }

    /// For the negated least (0) or the most (1): a value that is attained, and a bound.
    fn end_with_constraints(&self, end: usize, watch: &Watch) -> Result<[f64; 2]> {
        let (steps, mut values) = (self.packed.steps(), SmallVec::<[[f64; 2]; 16]>::new());
        let (mut sections, mut passed) = (self.packed.sections().iter().peekable(), 0);
        for (index, &step) in steps.iter().enumerate() {
            passed += step.vectors();
            let operands = |a: u32, b: u32| [values[a as usize], values[b as usize]];
            let value = match (step, sections.next_if(|section| section.root == index)) {
                (_, Some(section)) => {
                    passed -= steps[index - 1].vectors();
                    let own =
                        self.products[passed - section.cut.rows.vector_count()..passed].iter();
                    let signed: SmallVec<[f64; 16]> =
                        own.map(|x| if end == 0 { 0.0 - x } else { 0.0 + x }).collect();
                    recent::optimum(&section.cut, &signed, watch)?
                }
                (Step::Sum(a, b), _) => joined(operands(a, b), |a, b| a + b),
                (Step::Hull(a, b), _) => joined(operands(a, b), larger),
                _ => [self.steps[index].ends[end]; 2],
            };
            values.push(value);
        }
        Ok(values[self.packed.root()])
    }
}

impl Values {
    /// `sizes` has the largest size of a vector's terms, and the sum of those.
    fn of(step: Step, products: &[f64], sizes: [f64; 2], steps: &[Self]) -> Self {
        let most = |sign: f64| products.iter().fold(f64::MIN, |most, x| larger(sign * x, most));
        match step {
            Step::Points(_) => Self { ends: [most(-1.0), most(1.0)], size: sizes[0] },
            Step::Zonotope(_) => {
                let radius = sum_abs(&products[1..]);
                Self { ends: [radius - products[0], radius + products[0]], size: sizes[1] }
            }
            Step::Sum(a, b) | Step::Hull(a, b) => {
                let join = |a, b| if let Step::Sum(..) = step { a + b } else { larger(a, b) };
                let (a, b) = (steps[a as usize], steps[b as usize]);
                Self { ends: joined([a.ends, b.ends], join), size: join(a.size, b.size) }
            }
        }
    }
}

fn joined([a, b]: [[f64; 2]; 2], join: impl Fn(f64, f64) -> f64) -> [f64; 2] {
    [join(a[0], b[0]), join(a[1], b[1])]
}

/// Σ |aᵢ·bᵢ|
fn terms_size(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a * b).abs()).sum()
}
