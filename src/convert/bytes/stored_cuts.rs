//! The part of the byte format that holds the cuts.

use super::reading::{WHAT, doubles, invalid};
use crate::cuts::program::solver::SectionSolver;
use crate::cuts::program::witness;
use crate::kernel::columns::Columns;
use crate::options::Watch;
use crate::polytope::packed::form::{Cut, Packed, Section};
use crate::polytope::packed::indexed::Indexed;
use crate::polytope::packed::steps::{Step, narrow};
use crate::polytope::packed::table::{Row, Table};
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

/// How the sections are written.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Layout {
    /// A value of each row for each vector.
    Dense,
    /// The same, and a witness.
    DenseWithWitness,
    /// Each row by its own run of values, and a witness.
    Blocks,
}

impl Layout {
    /// The first that can hold the sections of a set.
    pub fn of(packed: &Packed) -> Self {
        let cuts = packed.sections().iter().map(|section| &section.cut);
        let long = cuts.filter(|cut| !cut.witness.choices.is_empty());
        let needed =
            long.map(|cut| if cut.rebased > 0 { Self::Blocks } else { Self::DenseWithWitness });
        needed.max().unwrap_or(Self::Dense)
    }
}

pub(crate) fn byte_count(packed: &Packed, layout: Layout) -> usize {
    let numbers = |cut: &Cut| {
        let values = match layout {
            Layout::Blocks => {
                1 + cut.table.rows.iter().map(|row| 2 + row.values().len()).sum::<usize>()
            }
            _ => cut.len() * cut.table.vector_count,
        };
        3 * cut.len()
            + values
            + 1
            + usize::from(layout != Layout::Dense)
            + cut.witness.choices.len()
    };
    numbered(packed)
        .map(|(index, section, first)| {
            16 + if first == index { 8 * numbers(&section.cut) } else { 0 }
        })
        .sum()
}

pub(crate) fn write(packed: &Packed, layout: Layout, bytes: &mut Vec<u8>) -> Result<()> {
    let put = |bytes: &mut Vec<u8>, numbers: &[f64]| {
        bytes.extend(numbers.iter().flat_map(|x| x.to_le_bytes()))
    };
    let put_count = |bytes: &mut Vec<u8>, count: usize| bytes.extend((count as u64).to_le_bytes());
    for (index, Section { first, root, cut }, source) in numbered(packed) {
        for word in [*first, *root, source, cut.len()] {
            bytes.extend(narrow(word)?.to_le_bytes());
        }
        if source != index {
            continue;
        }
        cut.table.rows.iter().for_each(|row| put(bytes, &row.limits));
        cut.table.rows.iter().for_each(|row| put(bytes, &[row.noise]));
        if layout == Layout::Blocks {
            put_count(bytes, cut.rebased);
            for row in &cut.table.rows {
                put_count(bytes, row.range().start);
                put_count(bytes, row.values().len());
                put(bytes, row.values());
            }
        } else {
            put(bytes, cut.table.dense(0)?.data());
        }
        put(bytes, &[cut.blur]);
        if layout != Layout::Dense {
            put_count(bytes, cut.witness.choices.len());
            put(bytes, &cut.witness.choices);
        }
    }
    Ok(())
}

/// The bytes of one section and of all after it.
struct Reader<'a> {
    bytes: &'a [u8],
    section: usize,
}

impl<'a> Reader<'a> {
    fn fault(&self, cause: &str) -> Error {
        invalid(format_args!("section {} {cause}", self.section))
    }

    fn take(&mut self, len: usize) -> Result<&'a [u8]> {
        self.bytes.split_off(..len).ok_or_else(|| self.fault("is cut short"))
    }

    fn count(&mut self) -> Result<usize> {
        Ok(usize::try_from(u64::from_le_bytes(self.take(8)?.as_chunks().0[0]))
            .unwrap_or(usize::MAX))
    }

    fn doubles(&mut self, count: usize) -> Result<Vec<f64>> {
        doubles(self.take(count.saturating_mul(8))?)
    }

    /// A cut of so many constraints on some steps, once it is shown to be sound and to have a point.
    fn cut(
        &mut self,
        steps: Vec<Step>,
        count: usize,
        layout: Layout,
        watch: &Watch,
    ) -> Result<Cut> {
        let (limits, noise) = (self.doubles(count.saturating_mul(2))?, self.doubles(count)?);
        let (limits, mut cut) = (limits.as_chunks().0, Cut::new(Table::new(steps), 0.0));
        let vectors = cut.table.vector_count;
        if layout == Layout::Blocks {
            cut.rebased = self.count()?;
            for (&limits, &noise) in limits.iter().zip(&noise) {
                let (first, len) = (self.count()?, self.count()?);
                if first.saturating_add(len) > vectors || cut.rebased > count {
                    return Err(self.fault("counts more vectors or rows than it has"));
                }
                cut.table
                    .push_block([(first, &self.doubles(len)?[..], limits, noise)].into_iter())?;
            }
        } else {
            let values = Columns::from_data(count, self.doubles(count.saturating_mul(vectors))?);
            cut.table.push_dense(&values.transposed()?, limits, &noise)?;
        }
        cut.blur = self.doubles(1)?[0];
        let len = if layout == Layout::Dense { 0 } else { self.count()? };
        let choices = self.doubles(len)?;
        if !is_sound(&cut)? {
            return Err(self.fault("has a number that is NaN, infinite or out of order"));
        } else if !choices.iter().all(|x| x.abs() <= 1.0) {
            return Err(self.fault("has a witness that is NaN or not between -1 and 1"));
        } else if len > 0 {
            cut.witness = witness::checked(&cut.table, choices, 0)?;
        }
        watch.tick()?;
        let outcome = SectionSolver::new(&cut)?.maximize(&vec![0.0; vectors], watch);
        match outcome {
            Err(Error::Numerical(_)) => Err(self.fault("has no point")),
            outcome => outcome.map(|_| cut),
        }
    }
}

fn is_sound(cut: &Cut) -> Result<bool> {
    let is_small = |x: &f64| x.abs() < f64::MAX / 8.0;
    let is_row = |row: &Row| {
        let [lower, upper] = row.limits;
        let has_limits = lower <= upper && lower < f64::INFINITY && upper > f64::NEG_INFINITY;
        has_limits && row.noise >= 0.0 && row.values().iter().chain([&row.noise]).all(is_small)
    };
    Ok((0.0..1.0).contains(&cut.blur)
        && cut.table.rows.iter().all(is_row)
        && cut.table.extents()?.as_flattened().iter().all(is_small))
}

/// The sections of a program, once each is shown to be well formed and to have a point.
pub(crate) fn read(
    packed: &Packed,
    bytes: &[u8],
    layout: Layout,
    watch: &Watch,
) -> Result<Vec<Section>> {
    if bytes.is_empty() {
        return Ok(Vec::new());
    }
    let (indexed, mut sections) = (Indexed::new(packed)?, Vec::<Section>::new());
    // For each step inside a section, the root of that section.
    let mut owners = memory::filled(None, indexed.steps.len(), WHAT)?;
    let mut reader = Reader { bytes, section: 0 };
    while !reader.bytes.is_empty() {
        let words = reader.take(16)?.as_chunks().0;
        let [first, root, source, count] =
            std::array::from_fn(|i| u32::from_le_bytes(words[i]) as usize);
        let start = sections.last().map_or(0, |last| last.root + 1);
        if first < start || root >= indexed.steps.len() || root < first + 2 || count == 0 {
            return Err(reader.fault("has impossible steps or no constraint"));
        }
        let own = &indexed.steps[first..root - 1];
        if own.iter().filter_map(|step| step.operands()).flatten().any(|operand| operand < first) {
            return Err(reader.fault("uses a step outside it"));
        }
        let steps: Vec<Step> =
            own.iter().map(|step| step.renumbered(|old| old - first as u32)).collect();
        let cut = if source == sections.len() {
            Arc::new(reader.cut(steps, count, layout, watch)?)
        } else {
            let same =
                |other: &&Section| *other.cut.table.steps == steps && other.cut.len() == count;
            sections
                .get(source)
                .filter(same)
                .ok_or_else(|| reader.fault("repeats a cut that doesn't fit"))?
                .cut
                .clone()
        };
        let ending = [cut.slack_variable_step()?, Step::Sum(root as u32 - 2, root as u32 - 1)];
        if indexed.steps[root - 1..=root] != ending
            || indexed.vectors[root - 1].iter().any(|&x| x != 0.0)
        {
            return Err(reader.fault("doesn't end in its allowance"));
        }
        owners[first..root].fill(Some(root));
        memory::push(&mut sections, Section { first, root, cut }, WHAT)?;
        reader.section += 1;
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
