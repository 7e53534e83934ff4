//! Minkowski sum, convex hull and what is built from them.

use super::node::{Body, Node};
use crate::kernel::columns::Columns;
use crate::kernel::vector::plus;
use crate::polytope::Polytope;
use crate::polytope::packed::steps::Operation;
use crate::{Result, input};
use ndarray::ArrayView1;

impl Polytope {
    /// { x + y : x ∈ self, y ∈ other } = ⟨s₁+s₂, [B₁, B₂], diag(E₁, E₂)⟩, in O(1).
    ///
    /// ```
    /// # use mrep::{Polytope, ndarray::array};
    /// let triangle = Polytope::from_vertices(array![[0., 2., 0.], [0., 0., 2.]].view())?;
    /// let square = Polytope::from_box(array![-1., -1.].view(), array![1., 1.].view())?;
    /// assert_eq!(triangle.minkowski_sum(&square)?.bounds()?.1, array![3., 3.]);
    /// # Ok::<(), mrep::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if the dimensions differ. `Value` if the result overflows.
    pub fn minkowski_sum(&self, other: &Self) -> Result<Self> {
        self.same_dim(other, "the second polytope")?;
        if self.basis_count() == 0 && other.basis_count() == 0 {
            // Added at once, so that the size of a graph written out follows its factor count.
            let (a, b) = (self.packed()?, other.packed()?);
            let sum = plus(&a.blocks[0], &b.blocks[0]).collect();
            let magnitudes = plus(self.magnitudes(&a)?, other.magnitudes(&b)?);
            return Self::of_computed_points(Columns::from_data(self.dim(), sum))?
                .inheriting(&magnitudes.map(|x| x.min(f64::MAX)).collect::<Vec<_>>());
        }
        self.combine(Operation::Sum, other)
    }

    /// The convex hull of the union, in O(1), by the smallest formula that applies:
    ///
    /// | Operands | Result | h |
    /// |---|---|---|
    /// | Two chains | ⟨s₁, [B₂, s₂−e₁, B₁], e₂⟩, a chain | h₁ + h₂ + 1 |
    /// | Any set and a chain | the chain's points added one by one | h₁ + h₂ + 1 |
    /// | Others, with h₁ ≥ h₂ | ⟨s₂, [B₂, −B₂, B₁, s₁−s₂], E⟩ | h₁ + 2h₂ + 1 |
    ///
    /// ```
    /// # use mrep::{Options, Polytope, ndarray::array};
    /// # let options = &Options::default();
    /// let triangle = Polytope::from_vertices(array![[0., 2., 0.], [0., 0., 2.]].view())?;
    /// let square = Polytope::from_box(array![-1., -1.].view(), array![1., 1.].view())?;
    /// assert_eq!(triangle.convex_hull(&square)?.vertices(options)?.ncols(), 5);
    /// # Ok::<(), mrep::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if the dimensions differ.
    pub fn convex_hull(&self, other: &Self) -> Result<Self> {
        self.same_dim(other, "the second polytope")?;
        self.combine(Operation::Hull, other)
    }

    /// { (x, y) : x ∈ self, y ∈ other }, the sum of the two sets padded with zeros.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::Error) if the padded vectors are above the memory limit.
    pub fn cartesian_product(&self, other: &Self) -> Result<Self> {
        let (split, dim) = (self.dim(), self.dim() + other.dim());
        let first = self.rewrite(dim, 1.0, |old, new| new[..split].copy_from_slice(old))?;
        let second = other.rewrite(dim, 1.0, |old, new| new[split..].copy_from_slice(old))?;
        first.minkowski_sum(&second)
    }

    /// { x + offset : x ∈ self }, in O(d).
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if a size doesn't fit. `Value` for an entry that is not finite, or if the
    /// result overflows.
    pub fn translate(&self, offset: ArrayView1<f64>) -> Result<Self> {
        let offset = input::vector("offset", offset, self.dim())?;
        self.minkowski_sum(&Self::of_points(Columns::copied(self.dim(), &offset)?)?)
    }

    fn combine(&self, operation: Operation, other: &Self) -> Result<Self> {
        let (a, b) = (&*self.0, &*other.0);
        let (counts, overflow_bound) = match operation {
            Operation::Sum => (a.counts.sum(b.counts), a.overflow_bound + b.overflow_bound),
            Operation::Hull => (a.counts.hull(b.counts), a.overflow_bound.max(b.overflow_bound)),
        };
        let operands = Some([self.clone(), other.clone()]);
        Self::from_node(Node {
            dim: a.dim,
            counts,
            depth: a.depth.max(b.depth) + 1,
            overflow_bound,
            body: Body::Inner { operation, operands, packed: Default::default() },
            trail: None,
        })
    }
}
