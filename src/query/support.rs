//! The support function h(c) = max { c·x : x ∈ P }, and what follows from it directly.

use super::corner::Tracer;
use super::oracle::{self, Oracle};
use super::panel::{Plan, Root, Run};
use super::screened::{self, Screened, Table};
use crate::kernel::columns::Columns;
use crate::kernel::screen::LANES;
use crate::kernel::threads;
use crate::kernel::tile::Panels;
use crate::kernel::vector::sum_abs;
use crate::options::Watch;
use crate::polytope::intervals;
use crate::polytope::packed::Packed;
use crate::{Error, Polytope, Result, input, memory};
use ndarray::{Array1, Array2, ArrayView1, ArrayView2, ArrayViewMut2, Axis};

impl Polytope {
    /// max { c·x : x ∈ self } for each column c of `directions`, in O(d) a stored vector each.
    pub fn support(&self, directions: ArrayView2<f64>) -> Result<Array1<f64>> {
        let directions = input::matrix("directions", directions, self.dim())?;
        let packed = self.packed()?;
        check_products(&packed, self.magnitude(), &directions, "directions")?;
        Ok(values(&packed, &directions)?.into())
    }

    /// The support in each direction, and for each a corner of the set that attains it.
    ///
    /// Where a whole face attains it, the corner need not be an extreme point.
    pub fn support_points(
        &self,
        directions: ArrayView2<f64>,
    ) -> Result<(Array1<f64>, Array2<f64>)> {
        let directions = input::matrix("directions", directions, self.dim())?;
        let packed = self.packed()?;
        check_products(&packed, self.magnitude(), &directions, "directions")?;
        let (values, points) = points(&packed, &directions)?;
        input::no_overflow("a support point", points.data())?;
        Ok((values.into(), points.into_array()))
    }

    /// The support of n sets in m directions, as an m×n matrix. Shared parts are computed once.
    pub fn support_many(sets: &[&Self], directions: ArrayView2<f64>) -> Result<Array2<f64>> {
        let mut result = memory::zeros(directions.ncols(), sets.len(), "the support values")?;
        Many::new(sets, directions)?.write(result.view_mut())?;
        Ok(result)
    }

    /// The lower and upper corner of the smallest axis-aligned box around the set.
    pub fn bounds(&self) -> Result<(Array1<f64>, Array1<f64>)> {
        let (lower, upper) = intervals::bounds(&*self.packed()?)?;
        Ok((lower.into(), upper.into()))
    }

    /// The b′ for which { x : Ax ≤ b′ } is the Pontryagin difference { x : Ax ≤ b } ⊖ self.
    ///
    /// That difference holds the x for which x + self lies within the halfspaces. It may be empty.
    pub fn erode_halfspaces(&self, a: ArrayView2<f64>, b: ArrayView1<f64>) -> Result<Array1<f64>> {
        input::size("A", "columns", a.ncols(), self.dim())?;
        let b = input::vector("b", b, a.nrows())?;
        input::matrix("A", a, a.nrows())?;
        let normals = input::matrix("A", a.t(), self.dim())?;
        let packed = self.packed()?;
        check_products(&packed, self.magnitude(), &normals, "A")?;
        let mut eroded = values(&packed, &normals)?;
        eroded.iter_mut().zip(b.iter()).for_each(|(x, b)| *x = b - *x);
        input::no_overflow("b_eroded", &eroded)?;
        Ok(eroded.into())
    }
}

/// A checked question about many sets, whose answer can be written where it is needed.
pub(crate) struct Many {
    /// `None` if there is nothing to compute.
    packed: Option<Packed>,
    roots: Vec<Root>,
    directions: Vec<f64>,
}

impl Many {
    pub fn new(sets: &[&Polytope], directions: ArrayView2<f64>) -> Result<Self> {
        let dim = input::dimension(directions.nrows())?;
        let mut magnitude = 0.0f64;
        for (at, set) in sets.iter().enumerate() {
            if set.dim() != dim {
                input::size(&format!("sets[{at}]"), "dimensions", set.dim(), dim)?;
            }
            magnitude = magnitude.max(set.magnitude());
        }
        memory::check(8.0 * sets.len() as f64 * directions.ncols() as f64, "the support values")?;
        let directions =
            Columns::copied(dim, &input::matrix("directions", directions, dim)?)?.into_data();
        if sets.is_empty() || directions.is_empty() {
            return Ok(Self { packed: None, roots: Vec::new(), directions });
        }
        let (packed, mut roots) = Polytope::pack_together(sets)?;
        check_products(&packed, magnitude, &directions, "directions")?;
        roots.sort_unstable();
        Ok(Self { packed: Some(packed), roots, directions })
    }

    /// `result` is column-major, with a row for each direction and a column for each set.
    pub fn write(&self, result: ArrayViewMut2<f64>) -> Result<()> {
        self.packed
            .as_ref()
            .map_or(Ok(()), |packed| values_of_roots(packed, &self.roots, &self.directions, result))
    }
}

/// Refuses directions whose products could overflow, because a maximum would hide the NaN.
fn check_products(packed: &Packed, magnitude: f64, directions: &[f64], name: &str) -> Result<()> {
    let mut directions = directions.chunks_exact(packed.dim());
    if directions.clone().all(|c| magnitude * sum_abs(c) < f64::MAX / 2.0) {
        return Ok(());
    }
    let magnitudes = intervals::magnitudes(packed)?;
    let bound = |c: &[f64]| c.iter().zip(&magnitudes).map(|(c, m)| c.abs() * m).sum::<f64>();
    match directions.position(|c| !bound(c).is_finite()) {
        Some(at) => Err(Error::overflow(&format!("the support for vector {at} of {name}"))),
        None => Ok(()),
    }
}

/// The support in directions whose products don't overflow.
pub(crate) fn values(packed: &Packed, directions: &[f64]) -> Result<Vec<f64>> {
    if directions.len() == packed.dim() {
        let mut space = oracle::space_for(packed)?;
        return Ok(vec![oracle::run(packed, directions, &mut space, |_| {})?[packed.root()]]);
    }
    let mut result = memory::zeros(directions.len() / packed.dim(), 1, "the support values")?;
    values_of_roots(packed, &[(packed.root(), 0)], directions, result.view_mut())?;
    Ok(result.into_raw_vec_and_offset().0)
}

fn values_of_roots(
    packed: &Packed,
    roots: &[Root],
    directions: &[f64],
    mut result: ArrayViewMut2<f64>,
) -> Result<()> {
    if result.nrows() == 1 {
        let mut space = oracle::space_for(packed)?;
        let values = oracle::run(packed, directions, &mut space, |_| {})?;
        roots.iter().for_each(|&(step, column)| result[[0, column]] = values[step]);
        return Ok(());
    }
    let (plan, screened) =
        (Plan::new(packed, Panels::detect())?, Screened::new(packed, directions)?);
    let (threads, mut width) = share_out(&plan, result.nrows());
    if screened.is_some() {
        width = LANES * (result.nrows() / LANES / threads).clamp(1, screened::PANELS);
    }
    let dim = packed.dim();
    let tasks = directions.chunks(width * dim).zip(result.axis_chunks_iter_mut(Axis(0), width));
    threads::for_each(
        threads,
        tasks,
        || {},
        |(run, table): &mut (Run, Table), (directions, mut out)| {
            let Some(screened) = &screened else {
                return plan.measure(directions, run, None, roots, out);
            };
            screened.tabulate(directions, table)?;
            let panels =
                directions.chunks(LANES * dim).zip(out.axis_chunks_iter_mut(Axis(0), LANES));
            panels.zip(&*table).try_for_each(|((directions, out), (_, rows))| {
                plan.measure(directions, run, Some(rows), roots, out)
            })
        },
    )
}

/// The support and a support point in directions whose products don't overflow.
pub(crate) fn points(packed: &Packed, directions: &[f64]) -> Result<(Vec<f64>, Columns)> {
    let (dim, count) = (packed.dim(), directions.len() / packed.dim());
    let mut points = Columns::zeros(dim, count, "the support points")?;
    let mut values = memory::filled(0.0, count, "the support values")?;
    let plan = (count > 1).then(|| Plan::new(packed, Panels::detect()));
    let Some(plan) = plan.transpose()?.filter(Plan::can_record) else {
        let mut oracle = Oracle::new(packed)?;
        for (j, direction) in directions.chunks_exact(dim).enumerate() {
            values[j] = oracle.point(direction, &mut points[j])?;
        }
        return Ok((values, points));
    };
    let (threads, width) = share_out(&plan, count);
    let outputs = values.chunks_mut(width).zip(points.data_mut().chunks_mut(width * dim));
    let tasks = directions.chunks(width * dim).zip(outputs);
    threads::for_each(
        threads,
        tasks,
        || {},
        |run: &mut Run, (directions, (values, points))| {
            plan.choose(directions, run)?;
            values.copy_from_slice(&plan.values(run)[..values.len()]);
            let mut tracer = Tracer::new(packed)?;
            for (j, point) in points.chunks_exact_mut(dim).enumerate() {
                tracer.point(packed, run.choices(j), point);
            }
            Ok(())
        },
    )?;
    Ok((values, points))
}

/// [`values`] for a call that reports its progress.
pub(crate) fn watched_values(
    packed: &Packed,
    directions: &Columns,
    watch: &Watch,
) -> Result<Vec<f64>> {
    let mut result = memory::with_capacity(directions.len(), "the support values")?;
    for batch in batches(packed, directions) {
        watch.tick()?;
        result.extend(values(packed, batch)?);
    }
    Ok(result)
}

/// [`points`] for a call that reports its progress.
pub(crate) fn watched_points(
    packed: &Packed,
    directions: &Columns,
    watch: &Watch,
) -> Result<Columns> {
    let mut result = Columns::with_capacity(packed.dim(), directions.len(), "the support points")?;
    for batch in batches(packed, directions) {
        watch.tick()?;
        result.push(points(packed, batch)?.1.data())?;
    }
    Ok(result)
}

/// Directions in batches that take some milliseconds each.
fn batches<'a>(packed: &Packed, directions: &'a Columns) -> impl Iterator<Item = &'a [f64]> {
    let count = ((5e7 / packed.cost()) as usize).clamp(2, 1 << 14);
    directions.data().chunks(count * packed.dim())
}

/// The number of threads for `count` directions, and the directions in a panel.
fn share_out(plan: &Plan, count: usize) -> (usize, usize) {
    let threads = threads::count_for(plan.packed.cost() * count as f64);
    (threads, plan.panels.width(count, threads))
}
