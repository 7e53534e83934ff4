//! The sum A·U + A²·U + … + Aᵏ·U, which grows by one term and shares the others.

use super::addend::Addend;
use crate::Result;
use crate::kernel::columns::Columns;
use crate::kernel::product::Product;
use crate::polytope::Polytope;
use crate::polytope::indexed::Indexed;
use crate::polytope::packed::Packed;
use crate::polytope::program::{Step, narrow};
use std::sync::Arc;

/// A query takes longer to reach a leaf than to read this many entries, so such terms are gathered.
pub(super) const SMALL: usize = 256;
/// The small terms that are copied into one leaf. A query then visits k/32 + 16 leaves on average.
const RUN: usize = 32;

/// The side of A·X on which U is added. The highest power is next to X's own factors.
#[derive(Clone, Copy)]
pub(super) enum Side {
    Left,
    Right,
}

/// No term has a [record of magnitudes](crate::polytope::magnitudes): the rest of X keeps that of the whole.
pub(super) struct Orbit {
    /// U, less its translation.
    pub shape: Arc<Packed>,
    newest: Polytope,
    /// The newest terms, and their number.
    recent: (Polytope, usize),
    earlier: Option<Polytope>,
}

impl Orbit {
    /// A·U
    pub fn start(addend: &Addend, product: &Product) -> Result<Self> {
        let shape = Arc::new(addend.shape()?);
        let newest = term(&shape, &addend.set, product)?;
        Ok(Self { shape, recent: (newest.clone(), 1), newest, earlier: None })
    }

    /// The orbit with one more term.
    pub fn grown(&self, side: Side, product: &Product) -> Result<Self> {
        let newest = term(&*self.newest.packed()?, &self.newest, product)?;
        let (recent, count) = &self.recent;
        let is_small = self.shape.vector_count() * self.shape.dim() <= SMALL;
        let (recent, earlier) = if is_small && *count == RUN {
            ((newest.clone(), 1), Some(side.join(&gathered(recent)?, self.earlier.as_ref())?))
        } else {
            ((side.join(&newest, Some(recent))?, count + 1), self.earlier.clone())
        };
        Ok(Self { shape: self.shape.clone(), newest, recent, earlier })
    }

    pub fn sum(&self, side: Side) -> Result<Polytope> {
        side.join(&self.recent.0, self.earlier.as_ref())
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

fn term(source: &Packed, like: &Polytope, product: &Product) -> Result<Polytope> {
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
        return leaf(Packed::new(vec![Step::Zonotope(narrow(vectors.len())?)], vectors), sum);
    }
    leaf(packed.rewritten(dim, |old, new| new.copy_from_slice(old))?, sum)
}

fn leaf(packed: Packed, like: &Polytope) -> Result<Polytope> {
    let no_record = vec![0.0; like.dim()].into();
    Polytope::leaf(packed.with_magnitudes(no_record), like.0.counts, f64::INFINITY)
}
