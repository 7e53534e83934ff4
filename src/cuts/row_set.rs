//! Sets that are given by rows: a box or its image under a regular map, and cuts of it.

use crate::cuts::merged::Merged;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{Total, max_abs, precise_dot};
use crate::polytope::Operation;
use crate::polytope::indexed::Indexed;
use crate::polytope::packed::Packed;
use crate::polytope::program::Step;
use crate::solve::rows::{Builder, Rows, only_axis};
use crate::{Polytope, Result};

/// center + generators·y, for the y in [−1, 1]ⁿ that meet some rows, with 1 ≤ n ≤ d.
pub(crate) struct RowSet {
    pub center: Vec<f64>,
    pub generators: Columns,
    /// The rows on y, without those of the box.
    pub rows: Rows,
}

impl RowSet {
    /// The generators may still depend on each other.
    pub fn of(set: &Polytope) -> Result<Option<Self>> {
        let dim = set.dim();
        if set.basis_count() > dim.saturating_add(set.constraint_count()) {
            return Ok(None);
        }
        let packed = set.packed()?;
        let is_plain =
            |step: &Step| matches!(step, Step::Points(1) | Step::Zonotope(_) | Step::Sum(..));
        // A cut that is used twice brings its generators twice, and those depend on each other.
        let stored: usize = packed.sections().iter().map(|section| section.cut.limits.len()).sum();
        if !packed.steps().iter().all(is_plain) || stored != set.constraint_count() {
            return Ok(None);
        }
        let merged = Merged::of(&packed, false)?;
        let lifted = Packed::new(merged.steps.clone(), merged.lifted()?);
        let (indexed, size) = (Indexed::new(&lifted)?, lifted.dim());
        let (mut center, mut generators) = (Total::new(size), Columns::new(size));
        for (step, weight) in indexed.terms(indexed.root(), Operation::Sum) {
            let (own, rest) = indexed.vectors[step].split_at(size);
            center.add(weight, own);
            for generator in rest.chunks_exact(size).filter(|generator| max_abs(generator) > 0.0) {
                generators.push_entries(generator.iter().map(|x| weight * x))?;
            }
        }
        if !(1..=dim).contains(&generators.len()) {
            return Ok(None);
        }
        let (mut center, mut rows) =
            (center.entries().collect::<Vec<_>>(), Builder::new(generators.len())?);
        for (i, (limits, middle)) in merged.limits.iter().zip(center.split_off(dim)).enumerate() {
            let row: Vec<f64> = generators.iter().map(|generator| generator[dim + i]).collect();
            if max_abs(&row) > 0.0 {
                rows.push(&row, limits.map(|limit| limit - middle))?;
            }
        }
        let generators = generators.mapped(dim, |generator| generator[..dim].iter().copied())?;
        Ok(Some(Self { center, generators, rows: rows.finish() }))
    }

    /// All rows on x, if each generator is along an axis of its own.
    pub fn in_space(&self) -> Result<Option<Rows>> {
        let dim = self.center.len();
        let (mut radii, mut axes) = (vec![0.0; dim], Vec::new());
        for generator in self.generators.iter() {
            let Some(axis) = only_axis(generator).filter(|&axis| radii[axis] == 0.0) else {
                return Ok(None);
            };
            radii[axis] = generator[axis];
            axes.push(axis);
        }
        let (mut rows, mut normal) = (Builder::new(dim)?, vec![0.0; dim]);
        for (i, (center, radius)) in self.center.iter().zip(&radii).enumerate() {
            normal[i] = 1.0;
            rows.push(&normal, [center - radius.abs(), center + radius.abs()])?;
            normal[i] = 0.0;
        }
        for (row, limits) in self.rows.iter() {
            axes.iter().zip(row).for_each(|(&axis, x)| normal[axis] = x / radii[axis]);
            let (middle, left) = precise_dot(&normal, &self.center);
            if !(max_abs(&normal).is_normal() && middle.is_finite()) {
                return Ok(None);
            }
            rows.push(&normal, limits.map(|limit| (limit + left) + middle))?;
        }
        Ok(Some(rows.finish()))
    }
}

/// The rows that a set is the solution of, if they are at hand.
pub(crate) fn given_rows(set: &Polytope) -> Result<Option<Rows>> {
    RowSet::of(set)?.map_or(Ok(None), |rows| rows.in_space())
}
