//! The polytope: an immutable, shared graph of sums and hulls over packed leaves.
//!
//! The graph is the exponent matrix E in block form, so a sum or a hull allocates one node and
//! copies nothing. Every traversal is iterative, and visits a shared node once.

mod absorb;
mod cache;
mod construct;
pub(crate) mod counts;
pub(crate) mod indexed;
pub(crate) mod intervals;
mod loops;
pub(crate) mod magnitudes;
mod map;
pub(crate) mod packed;
mod packing;
pub(crate) mod program;
pub(crate) mod regions;
pub(crate) mod section;
mod sum_and_hull;
pub(crate) mod summands;
pub(crate) mod unfold;

use crate::{Result, input};
use counts::Counts;
use packed::Packed;
use std::sync::Arc;

/// A non-empty, bounded convex polytope in the M-representation.
///
/// A polytope never changes. Cloning is O(1), and any number of threads may use one at once.
#[derive(Clone)]
pub struct Polytope(Arc<Node>);

struct Node {
    dim: usize,
    counts: Counts,
    /// The longest path to a leaf.
    depth: usize,
    /// At least every absolute coordinate of the set and of each operand below it. It is finite,
    /// which is how an operation notices overflow without looking at the vectors.
    magnitude: f64,
    body: Body,
    /// What the next map needs to know, if this may be the A·X of a loop X ← A·X + U.
    trail: Option<Box<loops::Trail>>,
}

enum Body {
    /// A point set, a zonotope, or the image of a whole graph.
    Leaf(Arc<Packed>),
    Inner {
        operation: Operation,
        /// `None` only while the node is dropped.
        operands: Option<[Polytope; 2]>,
        packed: cache::Slot,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Operation {
    Sum,
    Hull,
}

impl Polytope {
    /// The dimension d of the space that the set lies in.
    pub fn dim(&self) -> usize {
        self.0.dim
    }

    /// The number h of basis vectors, or `usize::MAX` if it doesn't fit.
    pub fn basis_count(&self) -> usize {
        self.0.counts.basis
    }

    /// The number p of factors, or `usize::MAX` if it doesn't fit.
    pub fn factor_count(&self) -> usize {
        self.0.counts.factors
    }

    /// Whether E is the lower triangular matrix of ones, so that the set is a list of points.
    /// A cut set is none.
    pub fn is_chain(&self) -> bool {
        self.0.counts.chain && !self.is_cut()
    }

    pub(crate) fn magnitude(&self) -> f64 {
        self.0.magnitude
    }

    /// The operation that made the set, unless it has been packed into a leaf since.
    pub(crate) fn operands(&self) -> Option<(Operation, &[Polytope; 2])> {
        match &self.0.body {
            Body::Leaf(_) => None,
            Body::Inner { operation, operands, .. } => Some((*operation, operands.as_ref()?)),
        }
    }

    /// Equal for clones of one polytope, and for no others that are alive.
    pub(crate) fn identity(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    pub(crate) fn same_dim(&self, other: &Self, name: &str) -> Result<()> {
        input::size(name, "dimensions", other.dim(), self.dim())
    }

    /// Wraps a packed form. `magnitude` may be loose, and is measured if it is near overflow.
    fn leaf(packed: Packed, counts: Counts, magnitude: f64) -> Result<Self> {
        let dim = packed.dim();
        Self::from_node(Node {
            dim,
            counts,
            depth: 0,
            magnitude,
            body: Body::Leaf(Arc::new(packed)),
            trail: None,
        })
    }

    /// Wraps a packed form whose vectors nothing is known about.
    pub(crate) fn from_packed(packed: Packed) -> Result<Self> {
        if packed.magnitudes.get().is_none() {
            _ = packed.magnitudes.set(intervals::magnitudes(&packed)?.into());
        }
        let counts = *packed.counts()?.last().expect("a program has a step");
        Self::leaf(packed, counts, f64::INFINITY)
    }

    fn from_node(mut node: Node) -> Result<Self> {
        if node.magnitude.is_nan() || node.magnitude > f64::MAX / 2.0 {
            node.magnitude = match &node.body {
                Body::Leaf(packed) => intervals::magnitude(packed)?,
                Body::Inner { operation, operands, .. } => {
                    let operands = operands.as_ref().expect("the node is alive");
                    intervals::magnitude(&packing::pack_operation(*operation, operands)?)?
                }
            };
        }
        Ok(Self(Arc::new(node)))
    }
}

impl std::fmt::Debug for Polytope {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Polytope")
            .field("dim", &self.dim())
            .field("basis_count", &self.basis_count())
            .field("factor_count", &self.factor_count())
            .finish()
    }
}

impl Node {
    fn take_operands(&mut self) -> Option<[Polytope; 2]> {
        match &mut self.body {
            Body::Leaf(_) => None,
            Body::Inner { operands, .. } => operands.take(),
        }
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        let mut orphans = smallvec::SmallVec::<[[Polytope; 2]; 4]>::new();
        let mut next = self.take_operands();
        while let Some(operands) = next {
            for operand in operands {
                if let Some(own) = Arc::into_inner(operand.0).and_then(|mut n| n.take_operands()) {
                    orphans.push(own);
                }
            }
            next = orphans.pop();
        }
    }
}
