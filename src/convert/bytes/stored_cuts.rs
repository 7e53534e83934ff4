//! The part of the byte format that holds the cuts.

use super::reading::{WHAT, doubles, invalid};
use crate::cuts::program::solver::SectionSolver;
use crate::kernel::columns::Columns;
use crate::options::Watch;
use crate::polytope::packed::form::{Cut, Packed, Section};
use crate::polytope::packed::indexed::Indexed;
use crate::polytope::packed::intervals;
use crate::polytope::packed::steps::{Step, narrow};
use crate::{Error, Result, memory};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Each section, with the index of the first that has the same cut.
fn numbered(packed: &Packed) -> impl Iterator<Item = (usize, &Section, usize)> {
    let mut firsts = FxHashMap::default();
    let sections = packed.sections().iter().enumerate();
    sections.map(move |(index, section)| {
        (index, section, *firsts.entry(Arc::as_ptr(&section.cut)).or_insert(index))
    })
}

pub(crate) fn has_witnesses(packed: &Packed) -> bool {
    packed.sections().iter().any(|section| !section.cut.witness.is_empty())
}

pub(crate) fn byte_count(packed: &Packed, has_witnesses: bool) -> usize {
    let count = 8 * usize::from(has_witnesses);
    let numbers = |cut: &Cut| cut.limits.len() * (3 + cut.rows.vector_count()) + cut.witness.len();
    let own = |cut: &Cut| 8 + 8 * numbers(cut) + count;
    numbered(packed)
        .map(|(index, section, first)| 16 + if first == index { own(&section.cut) } else { 0 })
        .sum()
}

pub(crate) fn write(packed: &Packed, has_witnesses: bool, bytes: &mut Vec<u8>) -> Result<()> {
    for (index, Section { first, root, cut }, source) in numbered(packed) {
        for word in [*first, *root, source, cut.limits.len()] {
            bytes.extend(narrow(word)?.to_le_bytes());
        }
        let lists = [cut.limits.as_flattened(), &cut.noise]
            .into_iter()
            .chain(cut.rows.blocks())
            .chain([std::slice::from_ref(&cut.blur)]);
        bytes.extend(lists.filter(|_| source == index).flatten().flat_map(|x| x.to_le_bytes()));
        if has_witnesses && source == index {
            bytes.extend((cut.witness.len() as u64).to_le_bytes());
            bytes.extend(cut.witness.iter().flat_map(|x| x.to_le_bytes()));
        }
    }
    Ok(())
}

/// The sections of a program, once each is shown to be well formed and to have a point.
pub(crate) fn read(
    packed: &Packed,
    mut bytes: &[u8],
    has_witnesses: bool,
    watch: &Watch,
) -> Result<Vec<Section>> {
    if bytes.is_empty() {
        return Ok(Vec::new());
    }
    let (indexed, mut sections) = (Indexed::new(packed)?, Vec::<Section>::new());
    // For each step inside a section, the root of that section.
    let mut owners = memory::filled(None, indexed.steps.len(), WHAT)?;
    while !bytes.is_empty() {
        let fault = |cause| invalid(format_args!("section {} {cause}", sections.len()));
        let mut take = |len: usize| bytes.split_off(..len).ok_or_else(|| fault("is cut short"));
        let words = take(16)?.as_chunks().0;
        let [first, root, source, count] =
            std::array::from_fn(|i| u32::from_le_bytes(words[i]) as usize);
        let start = sections.last().map_or(0, |last| last.root + 1);
        if first < start || root >= indexed.steps.len() || root < first + 2 || count == 0 {
            return Err(fault("has impossible steps or no constraint"));
        }
        let own = &indexed.steps[first..root - 1];
        if own.iter().filter_map(|step| step.operands()).flatten().any(|operand| operand < first) {
            return Err(fault("uses a step outside it"));
        }
        let steps: Vec<Step> =
            own.iter().map(|step| step.renumbered(|old| old - first as u32)).collect();
        let cut = if source == sections.len() {
            let vectors: usize = steps.iter().map(|step| step.vectors()).sum();
            let numbers =
                doubles(take((8 * count).saturating_mul(3 + vectors).saturating_add(8))?)?;
            let mut witness = Vec::new();
            if has_witnesses {
                let len = u64::from_le_bytes(take(8)?.as_chunks().0[0]);
                witness =
                    doubles(take(usize::try_from(len).unwrap_or(usize::MAX).saturating_mul(8))?)?;
            }
            Arc::new(checked(steps, numbers, count, witness, watch)?.map_err(fault)?)
        } else {
            let same = |other: &&Section| {
                other.cut.rows.steps() == steps && other.cut.limits.len() == count
            };
            sections
                .get(source)
                .filter(same)
                .ok_or_else(|| fault("repeats a cut that doesn't fit"))?
                .cut
                .clone()
        };
        let ending = [cut.allowance_step()?, Step::Sum(root as u32 - 2, root as u32 - 1)];
        if indexed.steps[root - 1..=root] != ending
            || indexed.vectors[root - 1].iter().any(|&x| x != 0.0)
        {
            return Err(fault("doesn't end in its allowance"));
        }
        owners[first..root].fill(Some(root));
        memory::push(&mut sections, Section { first, root, cut }, WHAT)?;
    }
    for (index, step) in indexed.steps.iter().enumerate() {
        if step
            .operands()
            .into_iter()
            .flatten()
            .any(|operand| owners[operand].is_some_and(|root| index > root))
        {
            return Err(invalid(format_args!("step {index} uses a step inside a section")));
        }
    }
    Ok(sections)
}

/// The cut with these limits, noise, rows and blur and this witness, or what is wrong with them.
fn checked(
    steps: Vec<Step>,
    mut numbers: Vec<f64>,
    count: usize,
    witness: Vec<f64>,
    watch: &Watch,
) -> Result<std::result::Result<Cut, &'static str>> {
    let blur = numbers.pop().expect("it was counted");
    let (rows, noise) = (numbers.split_off(3 * count), numbers.split_off(2 * count));
    let limits: Vec<[f64; 2]> = numbers.as_chunks().0.to_vec();
    let is_sound = |&[lower, upper]: &[f64; 2]| {
        lower <= upper && lower < f64::INFINITY && upper > f64::NEG_INFINITY
    };
    let rows = Packed::new(steps, Columns::from_data(count, rows));
    let numbers =
        rows.blocks().flatten().chain(&noise).copied().chain(intervals::magnitudes(&rows)?);
    if !(limits.iter().all(is_sound)
        && (0.0..1.0).contains(&blur)
        && noise.iter().all(|&x| x >= 0.0)
        && numbers.into_iter().all(|x| x.abs() < f64::MAX / 8.0))
    {
        return Ok(Err("has a number that is NaN, infinite or out of order"));
    }
    if !witness.iter().all(|x| x.abs() <= 1.0) {
        return Ok(Err("has a witness that is NaN or not between -1 and 1"));
    }
    watch.tick()?;
    let cut = Cut::new(rows, limits, noise, blur).with_witness(witness);
    let outcome = SectionSolver::new(&cut)?.maximize(&vec![0.0; cut.rows.vector_count()], watch);
    match outcome {
        Err(Error::Numerical(_)) => Ok(Err("has no point")),
        outcome => outcome.map(|_| Ok(cut)),
    }
}
