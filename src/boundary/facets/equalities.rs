//! The equalities of a flat set.
//!
//! They are found in units of slack and only then made orthonormal, so that each entry is accurate
//! beside the size of its own coordinate.

use super::planes::Planes;
use crate::boundary::Search;
use crate::boundary::parts::{Part, independent};
use crate::cuts::oracle::ceilings;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{
    add_scaled, dot, max_abs, negated, normalize, power_of_two, precise_dot,
};
use crate::options::Watch;
use crate::{Error, Result};

/// For each coordinate that the part's own determine, the normal that is 1 in it and 0 in the rest
/// of those.
pub(crate) fn by_coordinate(part: &Part, search: &Search) -> Result<Vec<(usize, Vec<f64>)>> {
    let (dim, units) = (part.set.dim(), part.units(&search.slack));
    if part.rank() == dim {
        return Ok(Vec::new());
    }
    search.check(8.0 * dim as f64 * (dim - part.rank()) as f64, "the equalities")?;
    let edges = part.frame.corners.edges()?;
    let span = (part.rank() > 0).then(|| independent(&part.shadow(&edges, &units)?)).transpose()?;
    let dependent = (0..dim).filter(|i| part.coordinates.binary_search(i).is_err());
    let normal = |i: usize| {
        search.watch.tick()?;
        let (unit, mut normal) = (power_of_two(search.slack.units[i]), vec![0.0; dim]);
        normal[i] = 1.0;
        let rises: Vec<f64> = edges.iter().map(|edge| edge[i] / unit).collect();
        let slopes = span.as_ref().map_or(Vec::new(), |span| span.with_products(&rises));
        // A slope that is all rounding would outweigh the others if its coordinate is tiny.
        let noise = 4.0 * f64::EPSILON * max_abs(&slopes);
        for ((&j, slope), own) in part.coordinates.iter().zip(slopes).zip(&units) {
            normal[j] = if slope.abs() > noise { -slope * (unit / own) } else { 0.0 };
        }
        Ok((i, normal))
    };
    dependent.map(normal).collect()
}

/// Orthonormal equalities that hold within the slack.
pub(crate) struct Equalities {
    pub planes: Planes,
    /// How far the set reaches to either side of each.
    pub radii: Vec<f64>,
}

impl Equalities {
    /// The nearest point that meets them.
    pub fn nearest(&self, mut point: Vec<f64>) -> Vec<f64> {
        for (normal, offset) in self.planes.normals.iter().zip(&self.planes.offsets) {
            let (value, left) = precise_dot(normal, &point);
            add_scaled(&mut point, (offset - value) - left, normal);
        }
        point
    }
}

pub(super) fn of(part: &Part, search: &Search) -> Result<Equalities> {
    let dim = part.set.dim();
    let mut normals = Columns::new(dim);
    for (_, mut normal) in by_coordinate(part, search)? {
        search.watch.tick()?;
        reject(&mut normal, &normals);
        normals.push(&normal)?;
    }
    if normals.is_empty() {
        return Ok(Equalities {
            planes: Planes { normals, offsets: Vec::new() },
            radii: Vec::new(),
        });
    }
    let up = ceilings(&part.packed, &normals, search.watch)?;
    let down = ceilings(&part.packed, &normals.mapped(dim, negated)?, search.watch)?;
    let (mut offsets, mut radii) = (Vec::new(), Vec::new());
    for ((normal, up), down) in normals.iter().zip(up).zip(down) {
        let (up, down) = (up.value(), down.value());
        if up.midpoint(down) > search.slack.along(normal) || up.is_nan() {
            return Err(Error::Numerical("the set's affine hull is ill-conditioned".into()));
        }
        offsets.push(up.midpoint(-down) + 0.0);
        radii.push(up.midpoint(down));
    }
    Ok(Equalities { planes: Planes { normals, offsets }, radii })
}

/// Turns normals so that they are orthogonal to the equalities, and act on the set as before.
pub(super) fn make_parallel(
    normals: &mut Columns,
    equalities: &Columns,
    watch: &Watch,
) -> Result<()> {
    for normal in normals.iter_mut().filter(|_| !equalities.is_empty()) {
        watch.tick()?;
        reject(normal, equalities);
    }
    Ok(())
}

/// Leaves the unit vector along what is orthogonal to some orthonormal ones.
fn reject(vector: &mut [f64], others: &Columns) {
    normalize(vector);
    loop {
        others.iter().for_each(|other| add_scaled(vector, -dot(other, vector), other));
        // What cancelled by more than half has lost digits, and takes another pass.
        if !(f64::MIN_POSITIVE..0.5).contains(&normalize(vector)) {
            return;
        }
    }
}
