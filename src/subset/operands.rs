//! The operands that two hulls share, found by their contents so that a stored copy finds them too.

use crate::options::Watch;
use crate::polytope::packed::form::Packed;
use crate::polytope::packed::indexed::Indexed;
use crate::polytope::packed::steps::{Operation, Step};
use crate::{Result, memory};
use rustc_hash::FxHashMap;

/// Whether the outer set is a hull that has the inner set, or each operand of its hull, as an operand.
pub(super) fn are_shared(inner: &Packed, outer: &Packed, watch: &Watch) -> Result<bool> {
    if !matches!(outer.steps()[outer.root()], Step::Hull(..)) {
        return Ok(false);
    }
    let sets = [Indexed::new(inner)?, Indexed::new(outer)?];
    let [wanted, present] = sets.each_ref().map(|set| set.terms(set.root(), Operation::Hull));
    let (mut next, mut matched) = (0, FxHashMap::default());
    'wanted: for (step, _) in wanted {
        // Operands mostly come in the same order, so each search goes on from the last.
        for place in (next..present.len()).chain(0..next) {
            watch.tick_at(place)?;
            if are_same(&sets, [step, present[place].0], &mut matched)? {
                next = place;
                continue 'wanted;
            }
        }
        return Ok(false);
    }
    Ok(true)
}

/// Whether a step of one set has the contents of a step of the other. `matched` has the pairs of
/// inner steps that are known to, so that shared ones are compared once.
fn are_same(
    [first, second]: &[Indexed; 2],
    top: [usize; 2],
    matched: &mut FxHashMap<[usize; 2], ()>,
) -> Result<bool> {
    let mut pending = smallvec::SmallVec::<[_; 8]>::from_slice(&[(top, false)]);
    while let Some((pair @ [a, b], operands_done)) = pending.pop() {
        if operands_done {
            memory::insert(matched, pair, (), "the work space")?;
            continue;
        }
        let steps = [first.steps[a], second.steps[b]];
        let is_alike = std::mem::discriminant(&steps[0]) == std::mem::discriminant(&steps[1])
            && first.counts[a].basis == second.counts[b].basis
            && first.vectors[a] == second.vectors[b];
        if is_alike && matched.contains_key(&pair) {
            continue;
        }
        let has_same_cut = || match (first.section_at(a), second.section_at(b)) {
            (Some(own), Some(other)) => own.cut.table.same_contents(&other.cut.table),
            (own, other) => own.is_none() && other.is_none(),
        };
        if !(is_alike && has_same_cut()) {
            return Ok(false);
        }
        if let [Some(own), Some(other)] = steps.map(Step::operands) {
            pending.extend([
                (pair, true),
                ([own[0], other[0]], false),
                ([own[1], other[1]], false),
            ]);
        }
    }
    Ok(true)
}
