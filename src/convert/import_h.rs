//! From halfspaces to vertices, through the facets of the polar body.

use super::centering::Rows;
use super::interior::{self, Interior, empty, unbounded};
use crate::boundary::{Search, facets};
use crate::kernel::columns::Columns;
use crate::kernel::vector::{add_scaled, arg_max, max_abs, norm, power_of_two, scale};
use crate::options::Watch;
use crate::solve::tolerance::{ROUNDING, Slack};
use crate::support::batch;
use crate::{Error, Options, Polytope, Result, input};
use ndarray::{ArrayView1, ArrayView2};

impl Polytope {
    /// The set { x : a·x ≤ b }, as a box if every row is along an axis, and otherwise as a chain.
    ///
    /// Rows may be redundant or zero, and may imply equalities. It is an [`Error::Empty`] if they
    /// conflict by more than the tolerance, and else an [`Error::Unbounded`] if they hold a ray.
    pub fn from_halfspaces(
        a: ArrayView2<f64>,
        b: ArrayView1<f64>,
        options: &Options,
    ) -> Result<Self> {
        let dim = input::dimension(a.ncols())?;
        let b = input::vector("b", b, a.nrows())?;
        crate::memory::check(8.0 * dim as f64, "a point")?;
        input::matrix("A", a, a.nrows())?;
        let rows = input::matrix("A", a.t(), dim)?;
        let watch = options.start()?;
        let mut system = System { normals: Columns::new(dim), offsets: Vec::new() };
        for (index, (row, &offset)) in rows.chunks_exact(dim).zip(b.iter()).enumerate() {
            if max_abs(row) > 0.0 {
                system.push(row, offset)?;
            } else if offset < 0.0 {
                return Err(Error::Empty(format!(
                    "row {index} of A is zero and b[{index}] is negative"
                )));
            }
        }
        match system.as_box()? {
            Some(set) => Ok(set),
            None => system.as_chain(options.tolerance(), &watch),
        }
    }
}

/// Rows whose largest entry is from 1 to 2.
struct System {
    normals: Columns,
    offsets: Vec<f64>,
}

impl System {
    fn push(&mut self, row: &[f64], offset: f64) -> Result<()> {
        let unit = power_of_two(max_abs(row));
        if offset / unit == f64::NEG_INFINITY {
            return Err(Error::overflow("the distance of a halfspace"));
        }
        // A bound beyond every double constrains nothing.
        if offset / unit < f64::INFINITY {
            self.normals.push_entries(row.iter().map(|x| x / unit))?;
            self.offsets.push(offset / unit);
        }
        Ok(())
    }

    fn as_box(&self) -> Result<Option<Polytope>> {
        let dim = self.normals.dim();
        let (mut lower, mut upper) = (vec![f64::NEG_INFINITY; dim], vec![f64::INFINITY; dim]);
        for (normal, offset) in self.normals.iter().zip(&self.offsets) {
            if normal.iter().filter(|&&x| x != 0.0).count() > 1 {
                return Ok(None);
            }
            let i = arg_max(normal.iter().map(|x| x.abs())).0;
            if normal[i] > 0.0 {
                upper[i] = upper[i].min(offset / normal[i]);
            } else {
                lower[i] = lower[i].max(offset / normal[i]);
            }
        }
        let finite = lower.iter().chain(&upper).filter(|x| x.is_finite());
        let rounding = ROUNDING * finite.fold(0.0, |reach, x| x.abs().max(reach));
        for (lower, upper) in
            lower.iter_mut().zip(&mut upper).filter(|(lower, upper)| lower > upper)
        {
            if *lower - *upper > rounding {
                return Err(empty());
            }
            *lower = lower.midpoint(*upper);
            *upper = *lower;
        }
        if lower.iter().chain(&upper).any(|x| x.is_infinite()) {
            return Err(unbounded());
        }
        Polytope::of_box(&lower, &upper).map(Some)
    }

    fn as_chain(&self, tolerance: f64, watch: &Watch) -> Result<Polytope> {
        let dim = self.normals.dim();
        // The search runs on x times these, so that no column of A is small.
        let mut scales: Vec<f64> =
            self.normals.transposed()?.iter().map(|a| power_of_two(max_abs(a))).collect();
        let mut normals =
            self.normals.mapped(dim, |normal| normal.iter().zip(&scales).map(|(a, s)| a / s))?;
        // All scaling is by powers of two, which moves no plane.
        let mut offsets = self.offsets.clone();
        for (normal, offset) in normals.iter_mut().zip(&mut offsets) {
            let unit = power_of_two(norm(normal));
            normal.iter_mut().chain([offset]).for_each(|x| *x /= unit);
        }
        let size = typical(&offsets);
        offsets.iter_mut().for_each(|b| *b = (*b / size).clamp(-FAR, FAR));
        scales.iter_mut().for_each(|factor| *factor = size / *factor);

        // Whether a gap is only rounding depends on the set's reach, which the offsets just suggest.
        let guess = ROUNDING * max_abs(&offsets);
        let hopeless = 4.0 * (tolerance + ROUNDING) * max_abs(&offsets);
        let mut found = interior::find(&normals, &offsets, [guess, hopeless], watch)?;
        let mut points = vertices(&mut found, tolerance, watch);
        let reach = points.as_ref().map_or(0.0, |points| max_abs(points.data()));
        if found.thickness > ROUNDING * reach {
            found = interior::find(&normals, &offsets, [0.0, hopeless], watch)?;
            points = vertices(&mut found, tolerance, watch);
        }
        let (points, violation) = (points?, found.violation);
        let points =
            points.mapped(dim, |point| point.iter().zip(&scales).map(|(x, factor)| x * factor))?;
        let set = Polytope::of_computed_points(points)?;

        // Only now is the slack known, by which the rows may conflict.
        let packed = set.packed()?;
        let slack = Slack::of(&packed, tolerance)?;
        let support = batch::watched_values(&packed, &self.normals, watch)?;
        let mut rows = self.normals.iter().zip(&self.offsets).zip(support);
        match rows.all(|((normal, offset), support)| support - offset <= slack.along(normal)) {
            true => Ok(set),
            false if violation > 0.0 => Err(empty()),
            false => Err(Error::Numerical(
                "the halfspaces are too ill-conditioned for the tolerance".into(),
            )),
        }
    }
}

/// Offsets are cut off this many times above the typical one, so that they are safe to square.
const FAR: f64 = 1e140;

/// A power of two near the median of the offsets that are not zero.
fn typical(offsets: &[f64]) -> f64 {
    let mut sizes: Vec<f64> = offsets.iter().map(|b| b.abs()).filter(|&b| b > 0.0).collect();
    sizes.sort_by(f64::total_cmp);
    sizes.get(sizes.len() / 2).map_or(1.0, |&size| power_of_two(size))
}

fn vertices(found: &mut Interior, tolerance: f64, watch: &Watch) -> Result<Columns> {
    let Interior { point, directions, rows, violation, .. } = found;
    let Some(rows) = rows.take() else { return Columns::copied(point.len(), point) };
    let moves = match moves_to_vertices(rows, max_abs(point), tolerance, watch) {
        Err(Error::Unbounded(_)) if *violation > 0.0 => return Err(empty()),
        moves => moves?,
    };
    moves.mapped(point.len(), |steps| {
        let mut vertex = vec![0.0; point.len()];
        directions
            .iter()
            .zip(steps)
            .for_each(|(direction, &step)| add_scaled(&mut vertex, step, direction));
        add_scaled(&mut vertex, 1.0, point);
        vertex
    })
}

/// The moves from the rows' point, which is `reach` from the origin.
fn moves_to_vertices(mut rows: Rows, reach: f64, tolerance: f64, watch: &Watch) -> Result<Columns> {
    let (moved, round) = rows.center(watch)?;
    // Seen from the centre, the set is { u : Q·u ≤ 1 }, whose polar is the hull of Q's rows.
    let mut polar = round.basis().transposed()?;
    let longest_axis = 1.0 / round.heights().fold(f64::INFINITY, f64::min);
    // A sharp corner magnifies the errors of all this, so each plane first moves out by as much.
    for (point, distance) in polar.iter_mut().zip(&rows.distances) {
        scale(point, distance / (distance + ROUNDING / 8.0 * longest_axis));
    }
    let polar = Polytope::of_points(polar)?;
    // Rounding is judged against the longest axis. A vertex that it splits along a short one costs
    // a point, but one that was merged along a long one would be lost.
    let rounding = ROUNDING * (reach + max_abs(&moved)) / longest_axis;
    let [facets, hull] =
        facets::list(&polar, &Search::new(&polar, (tolerance + rounding) / 16.0, watch)?)?;
    if !hull.normals.is_empty() || facets.offsets.iter().any(|&offset| offset <= 0.0) {
        return Err(Error::Numerical("the halfspaces are too ill-conditioned to convert".into()));
    }
    let mut vertices = facets.normals;
    for (vertex, offset) in vertices.iter_mut().zip(facets.offsets) {
        vertex.iter_mut().for_each(|x| *x /= offset);
        round.solve(vertex);
        add_scaled(vertex, 1.0, &moved);
    }
    Ok(vertices)
}
