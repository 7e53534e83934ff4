//! Making a node, which checks it for overflow.

use super::flatten;
use super::node::{Body, Node};
use crate::Result;
use crate::polytope::Polytope;
use crate::polytope::packed::counts::Counts;
use crate::polytope::packed::form::Packed;
use crate::polytope::packed::intervals;
use std::sync::Arc;

impl Polytope {
    /// Wraps a packed form. `overflow_bound` may be loose, and is measured if it is near overflow.
    pub(super) fn leaf(packed: Packed, counts: Counts, overflow_bound: f64) -> Result<Self> {
        let dim = packed.dim();
        Self::from_node(Node {
            dim,
            counts,
            depth: 0,
            overflow_bound,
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

    pub(super) fn from_node(mut node: Node) -> Result<Self> {
        if node.overflow_bound.is_nan() || node.overflow_bound > f64::MAX / 2.0 {
            node.overflow_bound = match &node.body {
                Body::Leaf(packed) => intervals::magnitude(packed)?,
                Body::Box(_) => node.overflow_bound,
                Body::Inner { operation, operands, .. } => {
                    let operands = operands.as_ref().expect("the node is alive");
                    intervals::magnitude(&flatten::pack_operation(*operation, operands)?)?
                }
            };
        }
        Ok(Self(Arc::new(node)))
    }
}
