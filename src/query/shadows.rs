//! Polygons around the shadows of many sets on a plane, as a picture of a tube needs them.

use crate::{Error, Options, Polytope, Result, memory};
use ndarray::Array2;
use std::f64::consts::TAU;

impl Polytope {
    /// For each set, the corners of a polygon of `sides` sides around its projection on two coordinates.
    /// They run anticlockwise, and are the columns of a matrix with two rows, set after set.
    ///
    /// Each side touches the set. Their normals are spread evenly in a picture of all the sets. What the
    /// sets share is computed once, so the n sets of a tube take O(n), where their vertices take O(n²).
    ///
    /// # Errors
    ///
    /// [`Error::Dimension`] if the sets' dimensions differ or a coordinate is beyond them, and
    /// [`Error::Value`] for fewer than three sides.
    pub fn outlines(
        sets: &[&Self],
        coordinates: [usize; 2],
        sides: usize,
        options: &Options,
    ) -> Result<Array2<f64>> {
        if sides < 3 {
            return Err(Error::Value(format!("sides is {sides}, but must be at least 3")));
        }
        let mut corners = memory::zeros(2, sides.saturating_mul(sets.len()), "the outlines")?;
        let Some(dim) = sets.first().map(|set| set.dim()) else { return Ok(corners) };
        if let Some(beyond) = coordinates.iter().find(|&&i| i >= dim) {
            return Err(Error::Dimension(format!(
                "a coordinate is {beyond}, but the polytopes have {dim} dimensions"
            )));
        }
        let watch = &options.start()?;
        let support = |normals: &[[f64; 2]]| {
            let mut directions = memory::zeros(dim, normals.len(), "the directions")?;
            for (j, normal) in normals.iter().enumerate() {
                (0..2).for_each(|axis| directions[[coordinates[axis], j]] += normal[axis]);
            }
            options
                .within(watch, |options| Self::support_many_with(sets, directions.view(), options))
        };
        let ends = support(&[[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]])?;
        let most = |row: usize| ends.row(row).fold(f64::NEG_INFINITY, |most, &x| most.max(x));
        let units = [0, 2]
            .map(|row| Some(most(row) + most(row + 1)).filter(|x| x.is_normal()).unwrap_or(1.0));
        memory::check(32.0 * sides as f64, "the directions")?;
        let turned: Vec<_> =
            (0..sides).map(|j| (TAU * j as f64 / sides as f64).sin_cos()).collect();
        let normals: Vec<_> =
            turned.iter().map(|(sin, cos)| [cos / units[0], sin / units[1]]).collect();
        let (values, determinant) = (support(&normals)?, turned[1].0);
        for (set, values) in values.columns().into_iter().enumerate() {
            for (j, next) in (0..sides).map(|j| (j, (j + 1) % sides)) {
                let ((sin, cos), (next_sin, next_cos)) = (turned[j], turned[next]);
                let corner = [
                    values[j] * next_sin - values[next] * sin,
                    values[next] * cos - values[j] * next_cos,
                ];
                (0..2).for_each(|axis| {
                    corners[[axis, set * sides + j]] = corner[axis] / determinant * units[axis]
                });
            }
        }
        crate::input::no_overflow("an outline", &corners)?;
        Ok(corners)
    }
}
