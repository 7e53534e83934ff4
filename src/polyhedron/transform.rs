//! Polyhedra from polyhedra, by arithmetic on their rows.

use super::inequalities::{Polyhedron, RowList};
use crate::cuts::oracle;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{dot, negated, precise_dot, sizes_of, weighted_size};
use crate::solve::tolerance::{ROUNDING, Slack};
use crate::{Options, Polytope, Result, input};
use ndarray::{ArrayView1, ArrayView2};

/// A sum below this share of its terms has lost digits, and is done again in twice the precision.
const CANCELLING: f64 = 1.0 / 16.0;

impl Polyhedron {
    /// The points that both hold. It has this set's rows, and then the other's.
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if the dimensions differ.
    pub fn intersection(&self, other: &Self) -> Result<Self> {
        input::size("the second polyhedron", "dimensions", other.dim(), self.dim())?;
        let both = |own: &RowList, others: &RowList| {
            RowList::of(self.dim(), own.iter().chain(others.iter()))
        };
        Ok(Self::of_lists(
            both(&self.inequalities, &other.inequalities)?,
            both(&self.equalities, &other.equalities)?,
        ))
    }

    /// { x + offset : x ∈ self }
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if a size doesn't fit. `Value` for an entry that is not finite, or if a
    /// limit overflows.
    pub fn translate(&self, offset: ArrayView1<f64>) -> Result<Self> {
        let offset = input::vector("offset", offset, self.dim())?;
        let moved = |list: &RowList| {
            let mut list = list.clone();
            for (normal, limit) in
                list.normals.iter().zip(&mut list.limits).filter(|row| row.1.is_finite())
            {
                let (high, low) = precise_dot(normal, &offset);
                *limit = (*limit + high) + low;
                input::no_overflow("a limit", [&*limit])?;
            }
            Ok::<_, crate::Error>(list)
        };
        Ok(Self::of_lists(moved(&self.inequalities)?, moved(&self.equalities)?))
    }

    /// { x : M·x ∈ self }, for a matrix of any shape and rank. Each row a becomes a·M.
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if a size doesn't fit. `Value` for an entry that is not finite, or if a row
    /// overflows.
    pub fn preimage(&self, matrix: ArrayView2<f64>) -> Result<Self> {
        let cols = input::dimension(matrix.ncols())?;
        let matrix = Columns::copied(self.dim(), &input::matrix("M", matrix, self.dim())?)?;
        let pulled = |list: &RowList| {
            let mut new = RowList::new(cols);
            list.iter()
                .try_for_each(|(normal, limit)| new.push(&composed(normal, &matrix)?, limit))?;
            Ok::<_, crate::Error>(new)
        };
        Ok(Self::of_lists(pulled(&self.inequalities)?, pulled(&self.equalities)?))
    }

    /// { x : x + other ⊆ self }. Each limit is lowered by the other set's support along its row.
    ///
    /// If the other set has a width across an equality, the result is empty, and gets the row 0 ≤ −width.
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if the dimensions differ. `Numerical` if a linear program of a cut set
    /// stalls.
    pub fn minkowski_difference(&self, other: &Polytope, options: &Options) -> Result<Self> {
        input::size("the polytope", "dimensions", other.dim(), self.dim())?;
        let (packed, watch) = (other.packed()?, &options.start()?);
        let support = |normals: &Columns| {
            packed.check_products(&[other], normals.data(), "the polyhedron's rows")?;
            oracle::values(&packed, normals.data(), watch)
        };
        let (mut inequalities, mut equalities) =
            ((*self.inequalities).clone(), (*self.equalities).clone());
        let slack = Slack::of(other, 0.0, watch)?;
        for (limit, value) in inequalities.limits.iter_mut().zip(support(&inequalities.normals)?) {
            *limit -= value;
        }
        let ends = support(&equalities.normals)?
            .into_iter()
            .zip(support(&equalities.normals.mapped(self.dim(), negated)?)?);
        for ((normal, value), (up, down)) in
            equalities.normals.iter().zip(&mut equalities.limits).zip(ends)
        {
            *value -= up.midpoint(-down);
            if up + down > slack.rounding_along(normal) {
                inequalities.push(&vec![0.0; self.dim()], -(up + down))?;
            }
        }
        let bounding = inequalities
            .limits
            .iter()
            .zip(&self.inequalities.limits)
            .filter(|pair| pair.1.is_finite());
        input::no_overflow("a limit", bounding.map(|pair| pair.0).chain(&equalities.limits))?;
        let exact = Self::of_lists(inequalities.clone(), equalities);
        // A set that just fits leaves limits that are all rounding, and may then conflict.
        let rounding = |normal: &[f64]| slack.rounding_along(normal) / 4.0;
        let is_blurred = |(normal, limit): (&[f64], f64)| rounding(normal) > ROUNDING * limit.abs();
        if !inequalities.iter().any(is_blurred) || exact.program(watch)?.is_feasible()? {
            return Ok(exact);
        }
        inequalities
            .normals
            .iter()
            .zip(&mut inequalities.limits)
            .for_each(|(a, b)| *b += rounding(a));
        let wider = Self { inequalities: inequalities.into(), ..exact.clone() };
        Ok(if wider.program(watch)?.is_feasible()? { wider } else { exact })
    }
}

/// normal·M. An entry that is all rounding is 0, or it would close a direction that M leaves open.
pub(super) fn composed(normal: &[f64], matrix: &Columns) -> Result<Vec<f64>> {
    let sizes = sizes_of(normal);
    let entry = |column: &[f64]| {
        let (value, size) = (dot(normal, column), weighted_size(column, &sizes));
        input::no_overflow("a row times the matrix", [&size])?;
        let value =
            if value.abs() < CANCELLING * size { precise_dot(normal, column).0 } else { value };
        Ok(if value.abs() <= ROUNDING * size { 0.0 } else { value })
    };
    matrix.iter().map(entry).collect()
}
