//! The constraints of all sections of a graph, side by side on one program.

use crate::kernel::columns::Columns;
use crate::polytope::packed::form::{Cut, Packed, Section, Witness};
use crate::polytope::packed::indexed::Indexed;
use crate::polytope::packed::steps::{Step, narrow};
use crate::polytope::packed::table::Table;
use crate::{Polytope, Result, memory};

const WHAT: &str = "the merged constraints";

/// A set as one cut, on a program without sections. It shares the blocks of the cuts that it has.
pub(crate) struct Merged {
    pub vectors: Columns,
    pub cut: Cut,
}

/// One use of a cut, with constraints of its own.
struct Use<'a> {
    cut: &'a Cut,
    first_vector: usize,
    first_choice: usize,
    /// Whether its slack variables are in the program, which makes its limits 0.
    has_slack_variables: bool,
}

#[derive(Default)]
struct Program {
    steps: Vec<Step>,
    choices: usize,
}

impl Program {
    fn push(&mut self, step: Step) -> Result<()> {
        self.choices += step.choices();
        memory::push(&mut self.steps, step, WHAT)
    }
}

impl Merged {
    /// A cut under a hull needs its slack variables, so that its limits scale with it. With `whole`, all
    /// have it, and the program has the factors of the set.
    pub fn of(packed: &Packed, whole: bool) -> Result<Self> {
        let indexed = Indexed::new(packed)?;
        let stored: usize = packed.sections().iter().map(|section| section.cut.len()).sum();
        let repeated = indexed.counts[indexed.root()].constraints - stored;
        memory::check(8.0 * repeated as f64 * packed.vector_count() as f64, WHAT)?;
        let mut vectors = Columns::with_capacity(packed.dim(), packed.vector_count(), WHAT)?;
        let (mut program, mut uses) = (Program::default(), Vec::new());
        memory::reserve(&mut program.steps, indexed.steps.len(), WHAT)?;
        // Steps without constraints stay shared. The others are written once for each path to them.
        let mut written = memory::filled(None, indexed.steps.len(), WHAT)?;
        let (mut pending, mut done) = (vec![(indexed.root(), whole, false)], Vec::new());
        while let Some((index, in_hull, operands_done)) = pending.pop() {
            let step = indexed.steps[index];
            if let Some(known) = written[index] {
                memory::push(&mut done, known, WHAT)?;
                continue;
            }
            // An operand with constraints comes first, so that a loop's vectors are in the order of time.
            let is_cut = |step: usize| indexed.counts[step].constraints > 0;
            let is_swapped = step.operands().is_some_and(|[a, b]| is_cut(b) && !is_cut(a));
            if let Some(&Section { first, root, ref cut }) = indexed.section_at(index) {
                let (first_vector, first_choice) = (vectors.len(), program.choices);
                memory::push(
                    &mut uses,
                    Use { cut, first_vector, first_choice, has_slack_variables: in_hull },
                    WHAT,
                )?;
                let start = narrow(program.steps.len() + root - first)? - (root - first) as u32;
                for index in first..=if in_hull { root } else { root - 2 } {
                    program
                        .push(indexed.steps[index].renumbered(|old| old - first as u32 + start))?;
                    vectors.push(indexed.vectors[index])?;
                }
            } else if let (Some([a, b]), false) = (step.operands(), operands_done) {
                let below = in_hull || matches!(step, Step::Hull(..));
                let [early, late] = if is_swapped { [b, a] } else { [a, b] };
                memory::reserve(&mut pending, 3, WHAT)?;
                pending.extend([
                    (index, in_hull, true),
                    (late, below, false),
                    (early, below, false),
                ]);
                continue;
            } else {
                let mut operands = done.split_off(done.len() - if operands_done { 2 } else { 0 });
                operands.rotate_left(usize::from(is_swapped));
                program.push(match (step, &operands[..]) {
                    (Step::Sum(..), &[a, b]) => Step::Sum(a, b),
                    (Step::Hull(..), &[a, b]) => Step::Hull(a, b),
                    (leaf, _) => leaf,
                })?;
                vectors.push(indexed.vectors[index])?;
            }
            let new = narrow(program.steps.len())? - 1;
            written[index] = (!is_cut(index)).then_some(new);
            memory::push(&mut done, new, WHAT)?;
        }
        let mut cut = Cut::new(Table::new(program.steps), packed.blur());
        uses.iter().try_for_each(|own| own.add_to(&mut cut))?;
        Ok(Self { vectors, cut })
    }

    /// The program on each vector followed by the rows on it.
    pub fn lifted(&self) -> Result<Packed> {
        let mut vectors = self.cut.table.dense(self.vectors.dim())?;
        for (lifted, vector) in vectors.iter_mut().zip(self.vectors.iter()) {
            lifted[..vector.len()].copy_from_slice(vector);
        }
        Ok(self.cut.table.program(vectors))
    }
}

impl Use<'_> {
    fn add_to(&self, merged: &mut Cut) -> Result<()> {
        let (&Self { cut, first_vector, .. }, before) = (self, merged.len());
        if self.has_slack_variables {
            let mut values = cut.table.dense(0)?;
            values.push(cut.slack_variable_vectors()?.data())?;
            let values = values.transposed()?;
            let rows = values.iter().zip(&cut.table.rows);
            return merged
                .table
                .push_block(rows.map(|(own, row)| (first_vector, own, [0.0; 2], row.noise)));
        }
        memory::reserve(&mut merged.table.rows, cut.len(), WHAT)?;
        merged.table.rows.extend(cut.table.rows.iter().map(|row| row.shifted(first_vector)));
        let Witness { choices, checked } = &mut merged.witness;
        if !cut.witness.choices.is_empty() {
            // A cut that is too short for a witness is rebased whole, as its stored copy would be.
            merged.rebased += if first_vector == 0 { cut.rebased } else { 0 };
            choices.resize(self.first_choice, 0.0);
            choices.extend(&cut.witness.choices);
            *checked += if *checked == before { cut.witness.checked } else { 0 };
        }
        Ok(())
    }
}

impl Polytope {
    /// The set Q without cuts, in d + k dimensions, of which this one is { x : (x, 0) ∈ Q }.
    ///
    /// It has the same factors. It is dense, so it takes 8·(d + k) bytes for each vector.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::Error) if it is above the memory limit.
    pub fn uncut(&self) -> Result<Self> {
        if !self.is_cut() {
            return Ok(self.clone());
        }
        let packed = self.packed()?;
        let merged = Merged::of(&packed, true)?;
        let of_rows =
            merged.cut.table.rows.iter().map(|row| (row.noise / f64::EPSILON).min(f64::MAX));
        let magnitudes: Vec<f64> =
            self.magnitudes(&packed)?.iter().copied().chain(of_rows).collect();
        Self::from_packed(merged.lifted()?)?.inheriting(&magnitudes)
    }
}
