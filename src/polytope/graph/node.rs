//! The polytope, and what a node of its graph holds.

use crate::kernel::linear::{Matrix, Multiplier};
use crate::polytope::packed::counts::Counts;
use crate::polytope::packed::form::Packed;
use crate::polytope::packed::long_box::LongBox;
use crate::polytope::packed::steps::Operation;
use crate::{Result, input};
use std::sync::{Arc, RwLock};

/// A non-empty, bounded convex polytope in the M-representation.
///
/// A polytope never changes. Cloning is O(1), and any number of threads may use one at once.
#[derive(Clone)]
pub struct Polytope(pub(super) Arc<Node>);

pub(super) struct Node {
    pub dim: usize,
    pub counts: Counts,
    /// The longest path to a leaf.
    pub depth: usize,
    /// At least every absolute coordinate of the set and of each operand below it. It is finite,
    /// which is how an operation notices overflow without looking at the vectors. It is no size: a
    /// hundred rotations take it to 10¹⁴ times the set.
    pub overflow_bound: f64,
    pub body: Body,
    /// What the next map needs to know, if this may be the A·X of a loop X ← A·X + U.
    pub trail: Option<Box<Trail>>,
}

pub(super) enum Body {
    /// A point set, a zonotope, or the image of a whole graph.
    Leaf(Arc<Packed>),
    /// A leaf that makes its vectors on first need.
    Box(Box<LongBox>),
    Inner {
        operation: Operation,
        /// `None` only while the node is dropped.
        operands: Option<[Polytope; 2]>,
        packed: Slot,
    },
}

/// A packed form that the [cache](crate::polytope::graph::cache) may take away.
#[derive(Default)]
pub(super) struct Slot(pub RwLock<Option<Arc<Packed>>>);

/// What an image remembers of the map that made it.
pub(super) struct Trail {
    /// Of A, and of A with U. They only decide when to compare, and when to keep a copy of both.
    pub fingerprints: [u32; 2],
    pub parts: Option<Parts>,
}

/// An image as the sum of the left orbit, the head and the right orbit.
pub(super) struct Parts {
    pub map: Arc<LoopMap>,
    pub head: Polytope,
    pub orbits: [Option<Orbit>; 2],
    /// The sizes of both orbits together, from the first step whose record of magnitudes needs them.
    pub orbit_sizes: Option<Vec<f64>>,
}

pub(super) struct LoopMap {
    pub matrix: Matrix<'static>,
    pub product: Multiplier,
}

/// The sum A·U + … + Aᵏ·U.
///
/// No term has a [record of magnitudes](crate::polytope::graph::magnitudes): the rest of X keeps that of the whole.
pub(super) struct Orbit {
    /// U, less its translation.
    pub shape: Arc<Packed>,
    pub newest: Polytope,
    /// From the newest terms to the oldest: a sum of leaves of each size, and their number.
    pub levels: [(Option<Polytope>, usize); 3],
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

    pub(super) fn overflow_bound(&self) -> f64 {
        self.0.overflow_bound
    }

    /// The operation that made the set, unless it has been packed into a leaf since.
    pub(super) fn operands(&self) -> Option<(Operation, &[Polytope; 2])> {
        match &self.0.body {
            Body::Leaf(_) | Body::Box(_) => None,
            Body::Inner { operation, operands, .. } => Some((*operation, operands.as_ref()?)),
        }
    }

    /// Equal for clones of one polytope, and for no others that are alive.
    pub(super) fn identity(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    pub(crate) fn same_dim(&self, other: &Self, name: &str) -> Result<()> {
        input::size(name, "dimensions", other.dim(), self.dim())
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
            Body::Leaf(_) | Body::Box(_) => None,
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
