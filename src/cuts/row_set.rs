//! Sets that are given by rows: a box or its image under a regular map, and cuts of it.

use super::merged::Merged;
use crate::kernel::columns::Columns;
use crate::kernel::qr::{NEARLY_DEPENDENT, Qr};
use crate::kernel::vector::{Total, divided, max_abs, precise_dot, sum_abs, weighted_size};
use crate::options::Watch;
use crate::polytope::packed::given::Given;
use crate::polytope::packed::indexed::Indexed;
use crate::polytope::packed::steps::{Operation, Step};
use crate::solve::inverse::Solver;
use crate::solve::rows::{Builder, Rows, only_axis};
use crate::{Polytope, Result};

/// Rounding a row moves the corners of a slanted box by its slant times ε. Up to this slant, that is
/// about what the linear programs of a cut set round.
pub(crate) const MOST_SLANT: f64 = 1024.0;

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
        let stored: usize = packed.sections().iter().map(|section| section.cut.len()).sum();
        if !packed.steps().iter().all(is_plain) || stored != set.constraint_count() {
            return Ok(None);
        }
        let merged = Merged::of(&packed, false)?;
        let lifted = merged.lifted()?;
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
        let limits = merged.cut.table.rows.iter().map(|row| row.limits);
        for (i, (limits, middle)) in limits.zip(center.split_off(dim)).enumerate() {
            let row: Vec<f64> = generators.iter().map(|generator| generator[dim + i]).collect();
            if max_abs(&row) > 0.0 {
                rows.push(&row, limits.map(|limit| limit - middle))?;
            }
        }
        let generators = generators.mapped(dim, |generator| generator[..dim].iter().copied())?;
        Ok(Some(Self { center, generators, rows: rows.finish() }))
    }

    /// All rows on x, if each generator is along an axis of its own.
    pub fn upright_rows(&self) -> Result<Option<Rows>> {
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

    /// All rows on x, if the box is upright, or is solid and not very slanted.
    pub fn in_space(&self) -> Result<Option<Rows>> {
        if let Some(rows) = self.upright_rows()? {
            return Ok(Some(rows));
        }
        let Some((inverse, _)) = self.inverse()?.filter(|&(_, slant)| slant <= MOST_SLANT) else {
            return Ok(None);
        };
        let (dim, mut rows) = (self.center.len(), Builder::new(self.center.len())?);
        let sides = (0..dim).map(|j| ((0..dim).map(|i| f64::from(i == j)).collect(), [-1.0, 1.0]));
        for (row, limits) in sides.chain(self.rows.iter().map(|(a, limits)| (a.to_vec(), limits))) {
            let Ok(normal) = inverse.solve(&row) else { return Ok(None) };
            let (middle, left) = precise_dot(&normal, &self.center);
            if !(max_abs(&normal).is_normal() && middle.is_finite()) {
                return Ok(None);
            }
            rows.push(&normal, limits.map(|limit| (limit + left) + middle))?;
        }
        Ok(Some(rows.finish()))
    }

    /// How many times wider than the box itself, across its sides, the upright box around it is.
    /// That is 1 for an upright box, and infinite for any other flat one.
    pub fn slant(&self) -> Result<f64> {
        if self.generators.iter().all(|generator| only_axis(generator).is_some()) {
            return Ok(1.0);
        }
        Ok(self.inverse()?.map_or(f64::INFINITY, |(_, slant)| slant))
    }

    /// If the generators G are regular: what solves a·G = row, and the slant.
    fn inverse(&self) -> Result<Option<(Solver, f64)>> {
        let (dim, lines) = (self.center.len(), self.generators.transposed()?);
        let solver =
            (lines.dim() == dim).then(|| Solver::of(&lines, &Watch::idle())).transpose()?;
        let Some(solver) = solver.filter(Solver::is_regular) else { return Ok(None) };
        let radii: Vec<f64> = lines.iter().map(sum_abs).collect();
        let across = |j: usize| {
            let axis: Vec<f64> = (0..dim).map(|i| f64::from(i == j)).collect();
            weighted_size(&solver.estimate(&axis), &radii)
        };
        let slant = (0..dim).map(across).fold(1.0, f64::max);
        Ok(Some((solver, slant)))
    }

    /// The factorisation of the generators in some units, unless they are nearly dependent in those.
    pub fn span(&self, units: &[f64]) -> Result<Option<Qr>> {
        let scaled = self.generators.mapped(units.len(), |g| divided(g.iter().copied(), units))?;
        Qr::of(&scaled, NEARLY_DEPENDENT)
    }
}

impl Given {
    /// Its sides and then its rows, as they are held.
    pub fn rows(&self) -> Result<Rows> {
        Rows { normals: self.normals.clone(), limits: self.limits.clone() }.with_sides(&self.sides)
    }

    /// The same, scaled and with parallel rows as one, in a list that more can join.
    pub fn builder(&self) -> Result<Builder> {
        let mut builder = Builder::new(self.sides.len())?;
        for (normal, limits) in self.rows()?.iter().filter(|row| max_abs(row.0) > 0.0) {
            builder.push(normal, limits)?;
        }
        Ok(builder)
    }

    pub fn merged(&self) -> Result<Rows> {
        Ok(self.builder()?.finish())
    }
}

/// The rows that a set is the solution of, if they are at hand. A plain zonotope has better ways.
pub(crate) fn given_rows(set: &Polytope) -> Result<Option<Rows>> {
    let packed = set.packed()?;
    if !set.is_cut() {
        return packed.given().map_or_else(|| upright_rows(set), |given| given.merged().map(Some));
    }
    let known = packed.known_rows().expect("it is cut");
    if known.get().is_none() {
        let rows = match packed.given() {
            Some(given) => Some(given.merged()?),
            None => RowSet::of(set)?.map_or(Ok(None), |rows| rows.in_space())?,
        };
        _ = known.set(rows.map(|Rows { normals, limits }| (normals, limits)));
    }
    let copy = |(normals, limits): &(Columns, Vec<[f64; 2]>)| {
        Ok(Rows { normals: Columns::copied(set.dim(), normals.data())?, limits: limits.clone() })
    };
    known.get().and_then(Option::as_ref).map(copy).transpose()
}

/// The same, if the set is an upright box or a cut of one.
pub(crate) fn upright_rows(set: &Polytope) -> Result<Option<Rows>> {
    RowSet::of(set)?.map_or(Ok(None), |rows| rows.upright_rows())
}
