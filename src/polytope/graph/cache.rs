//! Keeps the packed forms of recently queried sets.
//!
//! If every node kept its own, a loop that queries n growing sets would hold O(n²) steps. So the
//! process keeps a bounded number, and the oldest go first. No lock is ever waited for: a miss only
//! costs packing again, and a child of `fork` cannot hang on a lock that its parent held.

use super::node::{Body, Node, Slot};
use crate::polytope::packed::form::Packed;
use std::collections::VecDeque;
use std::sync::{Arc, Mutex, Weak};

const MOST_SETS: usize = 256;
/// The kept programs have at most this many steps, plus a few times those of the newest.
const SPARE_STEPS: usize = 1 << 17;

impl Slot {
    pub fn get(&self) -> Option<Arc<Packed>> {
        self.0.try_read().ok()?.clone()
    }
}

struct Kept {
    nodes: VecDeque<(Weak<Node>, usize)>,
    steps: usize,
}

static KEPT: Mutex<Kept> = Mutex::new(Kept { nodes: VecDeque::new(), steps: 0 });

pub(super) fn keep(node: &Arc<Node>, packed: &Arc<Packed>) {
    let Ok(mut kept) = KEPT.try_lock() else { return };
    // A form of one step is a long box with vectors of its own, and counts by those.
    let steps = match packed.steps().len() {
        1 => packed.vector_count() * packed.dim(),
        steps => steps,
    };
    while kept.nodes.len() >= MOST_SETS || kept.steps > SPARE_STEPS + 3 * steps {
        let Some((oldest, size)) = kept.nodes.pop_front() else { break };
        kept.steps -= size;
        if let Some(oldest) = oldest.upgrade() {
            store(&oldest, None);
        }
    }
    store(node, Some(packed.clone()));
    kept.nodes.push_back((Arc::downgrade(node), steps));
    kept.steps += steps;
}

fn store(node: &Node, value: Option<Arc<Packed>>) {
    if let Body::Inner { packed, .. } = &node.body
        && let Ok(mut slot) = packed.0.try_write()
    {
        *slot = value;
    }
}
