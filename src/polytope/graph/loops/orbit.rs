//! The sum A·U + A²·U + … + Aᵏ·U, which grows by one term and shares the others.

use super::addend::Addend;
use crate::Result;
use crate::kernel::columns::Columns;
use crate::kernel::linear::Multiplier;
use crate::polytope::Polytope;
use crate::polytope::graph::node::Orbit;
use crate::polytope::packed::form::Packed;
use crate::polytope::packed::indexed::Indexed;
use crate::polytope::packed::steps::Step;
use std::sync::Arc;

/// A query takes longer to reach a leaf than to read this many entries, so such terms are gathered.
pub(super) const SMALL: usize = 256;
/// The small terms that are copied into one leaf, and those leaves into a larger one. A query then
/// visits k/128 + 12 leaves on average, and an entry is held at most three times.
const RUNS: [usize; 2] = [8, 16];

/// The side of A·X on which U is added. The highest power is next to X's own factors.
#[derive(Clone, Copy)]
pub(crate) enum Side {
    Left,
    Right,
}

impl Orbit {
    /// A·U
    pub fn start(addend: &Addend, product: &Multiplier) -> Result<Self> {
        let shape = Arc::new(addend.shape()?);
        let newest = term(&shape, &addend.set, product)?;
        Ok(Self { shape, levels: [(Some(newest.clone()), 1), (None, 0), (None, 0)], newest })
    }

    /// The orbit with one more term.
    pub fn grown(&self, side: Side, product: &Multiplier) -> Result<Self> {
        let newest = term(&*self.newest.packed()?, &self.newest, product)?;
        let is_small = self.shape.vector_count() * self.shape.dim() <= SMALL;
        let (mut levels, mut carry) = (self.levels.clone(), newest.clone());
        for (level, (sum, count)) in levels.iter_mut().enumerate() {
            if !is_small || RUNS.get(level) != Some(count) {
                (*sum, *count) = (Some(side.join(&carry, sum.as_ref())?), *count + 1);
                break;
            }
            carry = gathered(&sum.replace(carry).expect("the level is full"))?;
            *count = 1;
        }
        Ok(Self { shape: self.shape.clone(), newest, levels })
    }

    pub fn sum(&self, side: Side) -> Result<Polytope> {
        let [newest, older @ ..] = &self.levels;
        let newest = newest.0.clone().expect("an orbit has a term");
        older.iter().try_fold(newest, |sum, (older, _)| side.join(&sum, older.as_ref()))
    }
}

impl Side {
    /// The sum with `outer` on this side of `inner`.
    pub fn join(self, inner: &Polytope, outer: Option<&Polytope>) -> Result<Polytope> {
        match (self, outer) {
            (_, None) => Ok(inner.clone()),
            (Self::Left, Some(outer)) => outer.minkowski_sum(inner),
            (Self::Right, Some(outer)) => inner.minkowski_sum(outer),
        }
    }
}

fn term(source: &Packed, like: &Polytope, product: &Multiplier) -> Result<Polytope> {
    let vectors = Columns::from_data(source.dim(), product.of(source.blocks())?);
    leaf(source.with_vectors(vectors), like)
}

/// A sum of terms as one leaf. Zonotopes, whose centres are all 0, become one.
fn gathered(sum: &Polytope) -> Result<Polytope> {
    let (packed, dim) = (Polytope::pack_together(&[sum])?.0, sum.dim());
    let zonotopes = packed.steps().iter().filter(|step| matches!(step, Step::Zonotope(_))).count();
    let is_zonotope =
        packed.steps().iter().all(|step| matches!(step, Step::Zonotope(_) | Step::Sum(..)));
    // A generator that several paths reach has a factor for each.
    if is_zonotope && !packed.is_cut() && packed.vector_count() - zonotopes == sum.basis_count() {
        let mut vectors = Columns::zeros(dim, 1, "the mapped vectors")?;
        let mut pending = vec![packed.root()];
        let indexed = Indexed::new(&packed)?;
        while let Some(step) = pending.pop() {
            match indexed.steps[step].operands() {
                Some([first, second]) => pending.extend([second, first]),
                None => vectors.push(&indexed.vectors[step][dim..])?,
            }
        }
        return leaf(Packed::new(vec![Step::zonotope(vectors.len() - 1)?], vectors), sum);
    }
    leaf(packed.rewritten(dim, |old, new| new.copy_from_slice(old))?, sum)
}

fn leaf(packed: Packed, like: &Polytope) -> Result<Polytope> {
    let no_record = vec![0.0; like.dim()].into();
    Polytope::leaf(packed.with_magnitudes(no_record), like.0.counts, f64::INFINITY)
}
