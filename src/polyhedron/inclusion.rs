//! Whether points, a polyhedron or a polytope meet the rows of a polyhedron.

use super::inequalities::Polyhedron;
use crate::cuts::{oracle, slivers};
use crate::kernel::ceiling::Ceiling;
use crate::kernel::vector::{dot, negated, sizes_of, weighted_size};
use crate::rows::active_set::Outcome;
use crate::solve::tolerance::{ROUNDING, Slack};
use crate::{Error, Options, Polytope, Result, input};
use ndarray::ArrayView2;

impl Polyhedron {
    /// Whether each column of `points` meets every row, but for the rounding of a·x − b.
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if a size doesn't fit. `Value` for an entry that is not finite.
    pub fn contains(&self, points: ArrayView2<f64>, options: &Options) -> Result<Vec<bool>> {
        let (points, watch) = (input::matrix("points", points, self.dim())?, options.start()?);
        let holds = |point: &[f64]| {
            watch.tick()?;
            let sizes = sizes_of(point);
            for (list, is_equality) in [(&self.inequalities, false), (&self.equalities, true)] {
                for (normal, limit) in list.iter().filter(|row| row.1.is_finite()) {
                    let (excess, size) =
                        (dot(normal, point) - limit, weighted_size(normal, &sizes));
                    input::no_overflow("a row at a point", [&size])?;
                    let miss = if is_equality { excess.abs() } else { excess };
                    if miss > ROUNDING * size + ROUNDING * limit.abs() {
                        return Ok(false);
                    }
                }
            }
            Ok(true)
        };
        points.chunks_exact(self.dim()).map(holds).collect()
    }

    /// Whether this set meets every row of `outer`, within that row's slack. An empty set does.
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if the dimensions differ. `Numerical` where nearly parallel rows leave it to
    /// their rounding.
    pub fn is_subset(&self, outer: &Self, options: &Options) -> Result<bool> {
        input::size("outer", "dimensions", outer.dim(), self.dim())?;
        let watch = &options.start()?;
        let (mut program, mut is_bounded) = (self.program(watch)?, None);
        for (normal, limit) in outer.sides()?.iter() {
            let (value, margin) = match program.maximize(normal)? {
                Outcome::Infeasible => return Ok(true),
                Outcome::Unbounded => return Ok(false),
                Outcome::Optimal { value, margin } => (value, margin),
            };
            let excess = value - limit - margin - ROUNDING * limit.abs();
            if excess <= 0.0 {
                // A yes must not rest on a margin that nearly parallel rows have blown up.
                if value + margin > limit {
                    program.precise_optimum(normal)?;
                }
                continue;
            }
            let Outcome::Optimal { value: back, .. } = program.maximize(&negated(normal))? else {
                return Ok(false);
            };
            if excess > options.tolerance() * (value + back) {
                return Ok(false);
            }
            if is_bounded.is_none() {
                is_bounded = Some(!program.has_ray()?);
            }
            if is_bounded == Some(false) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Polytope {
    /// Whether this set meets every row of a polyhedron, within that row's slack. It takes a support
    /// value for each row, and lists nothing.
    ///
    /// # Errors
    ///
    /// [`Error::Numerical`] if the answer hangs on the rounding of a cut set.
    pub fn lies_in(&self, outer: &Polyhedron, options: &Options) -> Result<bool> {
        input::size("outer", "dimensions", outer.dim(), self.dim())?;
        let (sides, packed, watch) = (outer.sides()?, self.packed()?, &options.start()?);
        packed.check_products(&[self], sides.normals.data(), "the polyhedron's rows")?;
        let values = oracle::ceilings(&packed, &sides.normals, watch)?;
        let excess =
            |value: Ceiling, i: usize| value.minus(Ceiling::of_value(sides.limits[i], 0.0));
        let beyond: Vec<usize> = (0..sides.len()).filter(|&i| excess(values[i], i) > 0.0).collect();
        if beyond.is_empty() {
            return Ok(true);
        }
        let (normals, tolerance) =
            (sides.normals.select(beyond.iter().copied())?, options.tolerance());
        let far = oracle::points(&packed, &normals, watch)?;
        let near = oracle::points(&packed, &normals.mapped(self.dim(), negated)?, watch)?;
        let slack = Slack::of(self, tolerance, watch)?;
        let is_coarse = slivers::of_slivers(&[self], tolerance, watch)?.is_some();
        let mut is_sure = true;
        for (j, (normal, &i)) in normals.iter().zip(&beyond).enumerate() {
            let reached = Ceiling::of_dot(normal, &far[j]);
            let range = reached.minus(Ceiling::of_dot(normal, &near[j]));
            let own = tolerance * range + ROUNDING * sides.limits[i].abs();
            // The support of a cut set errs upward, so only its point can show it outside.
            if excess(reached, i) > own + slack.rounding_along(normal) {
                return Ok(false);
            }
            is_sure &= excess(values[i], i)
                <= own + f64::from(!is_coarse) * 2.0 * slack.rounding_along(normal);
        }
        is_sure.then_some(true).ok_or_else(|| {
            Error::Numerical(
                "the set is known too coarsely at a row; try a larger tolerance".into(),
            )
        })
    }
}
