//! Flattening graphs into a packed form.

use super::cache;
use super::node::Body;
use crate::kernel::prefetch;
use crate::polytope::Polytope;
use crate::polytope::packed::form::{Block, Packed, Section};
use crate::polytope::packed::steps::{Operation, Step, narrow};
use crate::{Result, memory};
use rustc_hash::FxHashMap;
use std::sync::Arc;

const WHAT: &str = "the packed form";
/// Room is made ahead for a chain of sums up to this length, as growing is much of a short one's cost.
const EXPECTED_DEPTH: usize = 256;

impl Polytope {
    pub(crate) fn packed(&self) -> Result<Arc<Packed>> {
        match &self.0.body {
            Body::Leaf(packed) => Ok(packed.clone()),
            Body::Box(long) => long.packed().cloned(),
            Body::Inner { packed: slot, .. } => {
                if let Some(packed) = slot.get() {
                    return Ok(packed);
                }
                // The translate of a long box is stored as a box, and must answer as that does.
                let packed = match self.long_box()? {
                    Some(long) => long.packed()?.clone(),
                    None => {
                        Arc::new(Self::pack_together(&[self])?.0.with_given(self.moved_rows()?))
                    }
                };
                cache::keep(&self.0, &packed);
                Ok(packed)
            }
        }
    }

    /// One program for sets of one dimension, with shared parts once, and each set's step and index.
    pub(crate) fn pack_together(sets: &[&Self]) -> Result<(Packed, Vec<(usize, usize)>)> {
        let mut packer = Packer::default();
        let mut roots = memory::with_capacity(sets.len(), WHAT)?;
        // A failure here shows again when they have to grow.
        let depth = sets[0].0.depth.min(EXPECTED_DEPTH);
        _ = packer.stacks.0.try_reserve(2 * depth + 3);
        _ = packer.steps.try_reserve(2 * depth + 5);
        _ = packer.blocks.try_reserve(depth + 1);
        _ = packer.seen.try_reserve(sets.len());
        for (index, set) in sets.iter().enumerate() {
            foresee(&sets[index..]);
            roots.push((packer.add(set)? as usize, index));
        }
        Ok((packer.finish(sets[0].dim()), roots))
    }
}

/// Fetches what the next sets point to, a level for every few sets ahead, as packing many partial
/// sums otherwise waits for memory at each of five pointers a set.
fn foresee(sets: &[&Polytope]) {
    let operands = |ahead: usize| {
        sets.get(ahead).and_then(|set| set.operands()).into_iter().flat_map(|(_, both)| both)
    };
    let leaves = |ahead| {
        operands(ahead).filter_map(|set| match &set.0.body {
            Body::Leaf(leaf) => Some(leaf),
            _ => None,
        })
    };
    fn fetch<T>(shared: &Arc<T>) {
        // From the counts, which come just before the value, to its end.
        let value = Arc::as_ptr(shared).cast::<u8>();
        [
            value.wrapping_sub(16),
            value.wrapping_add(size_of::<T>() / 2),
            value.wrapping_add(size_of::<T>()),
        ]
        .into_iter()
        .for_each(prefetch);
    }
    sets.get(15).inspect(|&&set| prefetch(set));
    sets.get(12).inspect(|set| fetch(&set.0));
    operands(9).for_each(|set| fetch(&set.0));
    leaves(6).for_each(fetch);
    leaves(3).for_each(|leaf| fetch(&leaf.steps));
}

/// The packed form of an operation that has no node yet.
pub(super) fn pack_operation(operation: Operation, operands: &[Polytope; 2]) -> Result<Packed> {
    let mut packer = Packer::default();
    let steps = [packer.add(&operands[0])?, packer.add(&operands[1])?];
    packer.add_inner(operation, steps)?;
    Ok(packer.finish(operands[0].dim()))
}

#[derive(Default)]
struct Packer<'a> {
    /// The nodes still to visit, and the steps of operands that wait for their user.
    stacks: (Vec<(&'a Polytope, bool)>, Vec<u32>),
    steps: Vec<Step>,
    blocks: Vec<Block>,
    vector_count: usize,
    sections: Vec<Section>,
    /// The steps of the nodes that can be met again.
    seen: FxHashMap<usize, u32>,
}

impl<'a> Packer<'a> {
    fn add(&mut self, root: &'a Polytope) -> Result<u32> {
        let (mut pending, mut done) = std::mem::take(&mut self.stacks);
        pending.push((root, false));
        while let Some((set, operands_done)) = pending.pop() {
            let shared = pending.is_empty() || Arc::strong_count(&set.0) > 1;
            if shared
                && !operands_done
                && let Some(&step) = self.seen.get(&set.identity())
            {
                memory::push(&mut done, step, WHAT)?;
                continue;
            }
            let step = match (&set.0.body, set.operands()) {
                (Body::Leaf(leaf), _) => self.add_leaf(leaf)?,
                (Body::Box(long), _) => self.add_leaf(long.packed()?)?,
                (_, inner) => {
                    let (operation, [a, b]) = inner.expect("the node is alive");
                    // The deeper operand goes first, so that few values are alive at a time.
                    let swap = b.0.depth > a.0.depth;
                    let (early, late) = if swap { (b, a) } else { (a, b) };
                    if !operands_done {
                        memory::reserve(&mut pending, 3, WHAT)?;
                        pending.extend([(set, true), (late, false), (early, false)]);
                        continue;
                    }
                    let at = done.len() - 2;
                    let steps = [done[at + usize::from(swap)], done[at + usize::from(!swap)]];
                    done.truncate(at);
                    self.add_inner(operation, steps)?
                }
            };
            if shared {
                memory::insert(&mut self.seen, set.identity(), step, WHAT)?;
            }
            memory::push(&mut done, step, WHAT)?;
        }
        let step = done.pop().expect("the root is done");
        self.stacks = (pending, done);
        Ok(step)
    }

    fn add_leaf(&mut self, leaf: &Packed) -> Result<u32> {
        let last = narrow(self.steps.len() + leaf.steps.len())? - 1;
        let first = self.steps.len() as u32;
        // With room for the few steps that typically follow a large leaf.
        memory::reserve(&mut self.steps, leaf.steps.len() + 4, WHAT)?;
        self.steps.extend(leaf.steps.iter().map(|step| step.renumbered(|i| i + first)));
        memory::reserve(&mut self.blocks, leaf.blocks.len(), WHAT)?;
        self.blocks.extend(leaf.blocks.iter().cloned());
        self.vector_count += leaf.vector_count;
        for Section { first: from, root, cut } in leaf.sections() {
            let (first, root) = (from + first as usize, root + first as usize);
            memory::push(&mut self.sections, Section { first, root, cut: cut.clone() }, WHAT)?;
        }
        Ok(last)
    }

    fn add_inner(&mut self, operation: Operation, [a, b]: [u32; 2]) -> Result<u32> {
        let step = match operation {
            Operation::Sum => Step::Sum(a, b),
            Operation::Hull => Step::Hull(a, b),
        };
        memory::push(&mut self.steps, step, WHAT)?;
        Ok(narrow(self.steps.len())? - 1)
    }

    fn finish(mut self, dim: usize) -> Packed {
        self.steps.shrink_to_fit();
        Packed {
            dim,
            vector_count: self.vector_count,
            steps: Arc::new(self.steps),
            blocks: self.blocks.into(),
            magnitudes: Default::default(),
            sections: None,
            given: None,
        }
        .with_sections(self.sections)
    }
}
