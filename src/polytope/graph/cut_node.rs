//! A polytope that has cuts.

use crate::Result;
use crate::kernel::columns::Columns;
use crate::polytope::Polytope;
use crate::polytope::packed::form::{Cut, Packed, Section};
use crate::polytope::packed::steps::{Step, narrow};
use std::sync::Arc;

impl Polytope {
    /// The number k of constraints that cuts have added, or `usize::MAX` if it doesn't fit.
    ///
    /// A part that is used twice counts twice. It is 0 for a set without cuts.
    pub fn constraint_count(&self) -> usize {
        self.0.counts.constraints
    }

    pub(crate) fn is_cut(&self) -> bool {
        self.constraint_count() > 0
    }

    /// Whether all its constraints are those of one use of one cut.
    pub(crate) fn is_one_cut(&self) -> Result<bool> {
        let count = self.constraint_count();
        Ok(matches!(self.packed()?.sections(), [only] if only.cut.len() == count))
    }

    /// The points of a program that meet the constraints of a cut on it. Some must.
    pub(crate) fn of_cut(program: &Packed, cut: Cut, magnitudes: &[f64]) -> Result<Self> {
        let (slack_variables, last) =
            (cut.slack_variable_step()?, narrow(program.steps().len() + 1)?);
        let zeros = Columns::zeros(program.dim(), slack_variables.vectors(), "the cut set")?;
        let blocks = program.blocks.iter().cloned().chain([zeros.into_data().into()]);
        let packed = Packed {
            steps: [program.steps(), &[slack_variables, Step::Sum(last - 2, last - 1)]]
                .concat()
                .into(),
            vector_count: program.vector_count() + slack_variables.vectors(),
            ..program.with_blocks(blocks)
        };
        let section = Section { first: 0, root: last as usize, cut: Arc::new(cut) };
        Self::from_packed(packed.with_sections([section]).with_magnitudes(magnitudes.into()))
    }
}
