//! Recognising the loop X ← A·X + U, so that a step maps one new term and not all of X.
//!
//! After k steps, A·X is a *head* and the [orbit](Orbit) A·U + … + Aᵏ·U. The head is the image of the
//! first X and of all translations. If U is added again, the next image is the head's, and the same
//! orbit with one more term. Sums are associative, so the factors keep their order.
//!
//! A and U are compared by their entries, so they may be copies. Any other map is a whole product.

mod addend;
mod orbit;

use super::magnitudes::{Amplified, amplified, are_alike, measured, sizes};
use super::node::{LoopMap, Orbit, Parts, Trail};
use crate::kernel::columns::Columns;
use crate::kernel::linear::Matrix;
use crate::kernel::vector::{Total, add_scaled, plus};
use crate::kernel::vectorized;
use crate::polytope::Polytope;
use crate::polytope::packed::steps::Operation;
use crate::{Result, input, memory};
use addend::Addend;
use orbit::{SMALL, Side};
use smallvec::SmallVec;
use std::sync::Arc;

/// The most sums that one step of a loop may have, which bounds the search for its A·X.
const MOST_SUMS: usize = 16;
const SIDES: [Side; 2] = [Side::Left, Side::Right];

/// A set as an earlier image, and the terms on either side of it.
struct Split<'a> {
    image: &'a Polytope,
    trail: &'a Trail,
    terms: [SmallVec<[&'a Polytope; 4]>; 2],
}

impl Polytope {
    /// The image under a square matrix. A small zonotope is cheaper to map and to ask as one step.
    pub(super) fn next_in_loop(&self, matrix: &Matrix) -> Result<Self> {
        let is_small = self.basis_count().saturating_mul(self.dim()) <= SMALL;
        if !matches!(self.operands(), Some((Operation::Sum, _)))
            || is_small && self.packed()?.sums_zonotopes()
        {
            return self.whole_image(matrix);
        }
        let mut fingerprints = [fingerprint(0, matrix.values()); 2];
        // Whatever fails here, such as a sum that overflows in its new order, the whole product decides.
        if let Some(split) = Split::of(self, fingerprints[0])
            && let Ok(Some(image)) = split.advanced(matrix, &mut fingerprints)
        {
            return Ok(image);
        }
        Ok(self.whole_image(matrix)?.with_trail(Trail { fingerprints, parts: None }))
    }

    /// For a set that has just been made.
    fn with_trail(mut self, trail: Trail) -> Self {
        if let Some(node) = Arc::get_mut(&mut self.0) {
            node.trail = Some(Box::new(trail));
        }
        self
    }
}

impl<'a> Split<'a> {
    /// Looks for an image by a matrix with this fingerprint, in the larger operand of each sum.
    fn of(set: &'a Polytope, fingerprint: u32) -> Option<Self> {
        let (mut image, mut terms) = (set, <[SmallVec<_>; 2]>::default());
        for _ in 0..MOST_SUMS {
            let (Operation::Sum, [left, right]) = image.operands()? else { return None };
            if left.basis_count() >= right.basis_count() {
                terms[1].insert(0, right);
                image = left;
            } else {
                terms[0].push(left);
                image = right;
            }
            if let Some(trail) =
                image.0.trail.as_deref().filter(|t| t.fingerprints[0] == fingerprint)
            {
                return Some(Self { image, trail, terms });
            }
        }
        None
    }

    /// The next image, if this step repeats the one before. It completes the fingerprints.
    fn advanced(&self, matrix: &Matrix, fingerprints: &mut [u32; 2]) -> Result<Option<Polytope>> {
        let (dim, before) = (self.image.dim(), self.trail.parts.as_ref());
        let mut shift = Total::new(dim);
        let addends =
            [Addend::of(&self.terms[0], &mut shift)?, Addend::of(&self.terms[1], &mut shift)?];
        fingerprints[1] =
            addends.iter().flatten().flat_map(Addend::entries).fold(!fingerprints[0], fingerprint);
        if *fingerprints != self.trail.fingerprints
            || addends.iter().all(Option::is_none)
            || before.is_some_and(|parts| !parts.were_made_by(matrix, &addends))
        {
            return Ok(None);
        }
        let map = match before {
            Some(parts) => parts.map.clone(),
            None => Arc::new(LoopMap { matrix: matrix.to_owned()?, product: matrix.multiplier()? }),
        };
        let mut orbits = [None, None];
        for (i, side) in SIDES.into_iter().enumerate() {
            let Some(addend) = &addends[i] else { continue };
            orbits[i] = Some(match before.and_then(|parts| parts.orbits[i].as_ref()) {
                Some(orbit) => orbit.grown(side, &map.product)?,
                None => Orbit::start(addend, &map.product)?,
            });
        }
        let (head, orbit_sizes) = self.next_head(&shift, &map, &orbits)?;
        let mut image = head.clone();
        for (side, orbit) in SIDES.into_iter().zip(&orbits) {
            let Some(orbit) = orbit else { continue };
            image = side.join(&image, Some(&orbit.sum(side)?))?;
        }
        let parts = Some(Parts { map, head, orbits, orbit_sizes });
        Ok(Some(image.with_trail(Trail { fingerprints: *fingerprints, parts })))
    }

    /// A·(head + shift), with the record of magnitudes that the whole image would have. Also
    /// returns the sizes of the next `orbits`, if this step or an earlier one took them.
    fn next_head(
        &self,
        shift: &Total,
        map: &LoopMap,
        orbits: &[Option<Orbit>; 2],
    ) -> Result<(Polytope, Option<Vec<f64>>)> {
        let (parts, terms) = (self.trail.parts.as_ref(), || self.terms.iter().flatten().copied());
        let head = parts.map_or(self.image, |parts| &parts.head);
        let mut before = head.gather_magnitudes()?;
        for term in terms() {
            add_scaled(&mut before, 1.0, &term.gather_magnitudes()?);
        }
        input::no_overflow("the result", &before)?;
        let Amplified { mut magnitudes, gain } = amplified(&map.matrix, &before);
        let shift = Columns::from_data(head.dim(), shift.entries().collect());
        let moved = match shift.data().iter().all(|&x| x == 0.0) {
            true => head.clone(),
            false => head.minkowski_sum(&Polytope::of_computed_points(shift)?)?,
        };
        let packed = Polytope::pack_together(&[&moved])?.0;
        memory::check(8.0 * packed.cost(), "the mapped set")?;
        let (image, mut orbit_sizes) = (packed.image(&map.product)?, None);
        let is_mixed = !(are_alike(&before) && are_alike(&magnitudes));
        // An oscillator is mixed at some steps only, and finding the sizes again reads the whole orbit.
        if is_mixed || parts.is_some_and(|parts| parts.orbit_sizes.is_some()) {
            let old = parts.map_or(Ok(vec![0.0; head.dim()]), Parts::orbit_sizes)?;
            let newest = orbits.iter().flatten().map(|orbit| &orbit.newest);
            let new = orbit_sizes.insert(with_sizes_of(old.clone(), newest)?);
            if is_mixed {
                let source = with_sizes_of(old, terms().chain([head]))?;
                let whole: Vec<f64> = plus(new, &sizes(&image)?).collect();
                magnitudes = measured(&map.matrix, &before, [&source, &whole]);
            }
        }
        let image = image.with_magnitudes(magnitudes);
        Ok((Polytope::leaf(image, head.0.counts, gain * moved.overflow_bound())?, orbit_sizes))
    }
}

/// Some sizes, and those of some summands.
fn with_sizes_of<'a>(
    mut total: Vec<f64>,
    summands: impl Iterator<Item = &'a Polytope>,
) -> Result<Vec<f64>> {
    for summand in summands {
        add_scaled(&mut total, 1.0, &sizes(&*summand.packed()?)?);
    }
    Ok(total)
}

impl Parts {
    fn orbit_sizes(&self) -> Result<Vec<f64>> {
        if let Some(known) = &self.orbit_sizes {
            return Ok(known.clone());
        }
        let sums = self.orbits.iter().zip(SIDES);
        let sums = sums.filter_map(|(orbit, side)| Some(orbit.as_ref()?.sum(side)));
        with_sizes_of(vec![0.0; self.head.dim()], sums.collect::<Result<Vec<_>>>()?.iter())
    }

    fn were_made_by(&self, matrix: &Matrix, addends: &[Option<Addend>; 2]) -> bool {
        let same = |pair: (&Option<Orbit>, &Option<Addend>)| match pair {
            (Some(orbit), Some(addend)) => addend.has_shape(&orbit.shape),
            (orbit, addend) => orbit.is_none() && addend.is_none(),
        };
        self.map.matrix.is_same(matrix) && self.orbits.iter().zip(addends).all(same)
    }
}

fn fingerprint(start: u32, entries: &[f64]) -> u32 {
    let total = vectorized(
        #[inline(always)]
        || entries.iter().fold(0u64, |total, x| total.wrapping_add(x.to_bits())),
    );
    start.rotate_left(1) ^ (total ^ total >> 32) as u32
}
