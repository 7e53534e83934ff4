//! Solving only those sections under a hull that may be the farthest.
//!
//! Without its constraints a section reaches at least as far. Once the farthest point of the graph
//! uses solved sections alone, no other can change it.

use super::sweep::Sweep;
use crate::Result;
use crate::kernel::vector::larger;
use crate::polytope::packed::form::Packed;
use crate::polytope::packed::steps::Step;
use crate::route::Route;

/// A round takes a pass over the graph, so each solves this many times as many sections as the last.
const GROWTH: usize = 3;

/// The steps that are in no section, in order.
pub(super) fn outside(packed: &Packed) -> impl DoubleEndedIterator<Item = usize> {
    let sections = packed.sections();
    (0..=sections.len()).flat_map(move |i| {
        let start = i.checked_sub(1).map_or(0, |before| sections[before].root + 1);
        start..sections.get(i).map_or(packed.steps().len(), |next| next.first)
    })
}

/// Whether there are several sections, and a hull that may leave some of them out.
pub(super) fn compete(packed: &Packed) -> bool {
    packed.sections().len() > 1
        && outside(packed).any(|step| matches!(packed.steps()[step], Step::Hull(..)))
}

/// Runs the sweep, where `solve(i, products)` is the support of section i. Only the root's value is
/// then tight. Each round solves more of the likeliest sections than the last.
pub(super) fn rise(
    packed: &Packed,
    sweep: &mut Sweep,
    mut solve: impl FnMut(usize, &[f64]) -> Result<f64>,
) -> Result<()> {
    let sections = packed.sections();
    Route::Contenders.take();
    (0..=packed.root()).for_each(|step| sweep.rise(step));
    let (mut open, mut batch): (Vec<usize>, usize) = ((0..sections.len()).collect(), 1);
    loop {
        let standings = standings(packed, sweep);
        let rank = |&i: &usize| {
            let (is_used, rest) = standings[sections[i].root];
            if is_used { f64::INFINITY } else { rest + sweep.value(sections[i].root) }
        };
        let used = open.iter().filter(|&&i| standings[sections[i].root].0).count();
        if used == 0 {
            return Ok(());
        }
        let left = open.len().saturating_sub(used.max(batch));
        open.select_nth_unstable_by(left, |a, b| rank(a).total_cmp(&rank(b)));
        for i in open.split_off(left) {
            let support = solve(i, sweep.products_of(&sections[i]))?;
            sweep.set_value(sections[i].root, support);
        }
        outside(packed).for_each(|step| sweep.rise(step));
        batch *= GROWTH;
    }
}

/// For each step: whether the farthest point uses it, and the most that other summands add to it.
fn standings(packed: &Packed, sweep: &Sweep) -> Vec<(bool, f64)> {
    let mut standings = vec![(false, f64::NEG_INFINITY); packed.steps().len()];
    standings[packed.root()] = (true, 0.0);
    for index in outside(packed).rev() {
        let (step, (is_used, rest)) = (packed.steps()[index], standings[index]);
        let Some(operands) = step.operands() else { continue };
        for side in 0..2 {
            let (is_picked, other) = match step {
                Step::Sum(..) => (true, sweep.value(operands[1 - side])),
                _ => (sweep.pick(index) == side, 0.0),
            };
            let own = &mut standings[operands[side]];
            *own = (own.0 || is_used && is_picked, larger(own.1, rest + other));
        }
    }
    standings
}
