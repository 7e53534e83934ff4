//! The support function for any number of directions, on the kernel that suits that number.

use super::broad;
use super::panel::{Plan, Root, Run};
use super::screened::{self, Screened, Table};
use super::single::{self, Oracle};
use super::trace::Tracer;
use crate::kernel::columns::Columns;
use crate::kernel::screen::LANES;
use crate::kernel::tile::{Aligned, Panels};
use crate::kernel::{simd, threads, vectorized};
use crate::options::Watch;
use crate::polytope::packed::form::Packed;
use crate::{Result, memory};
use ndarray::{ArrayViewMut2, Axis};

/// With fewer directions, a pass spends more on loading a leaf's vectors than on using them.
const LEAST_BREADTH: usize = 32;

/// The support in directions whose products don't overflow.
pub(crate) fn values(packed: &Packed, directions: &[f64]) -> Result<Vec<f64>> {
    if directions.len() == packed.dim() {
        let mut space = single::space_for(packed)?;
        return Ok(vec![single::run(packed, directions, &mut space, |_| {})?[packed.root()]]);
    }
    let mut result = memory::zeros(directions.len() / packed.dim(), 1, "the support values")?;
    values_of_roots(packed, &[(packed.root(), 0)], directions, result.view_mut())?;
    Ok(result.into_raw_vec_and_offset().0)
}

pub(crate) fn values_of_roots(
    packed: &Packed,
    roots: &[Root],
    directions: &[f64],
    result: ArrayViewMut2<f64>,
) -> Result<()> {
    watched_values_of_roots(packed, roots, directions, result, &Watch::idle())
}

/// [`values_of_roots`] with the same bits, and a tick for each pass over the set.
pub(crate) fn watched_values_of_roots(
    packed: &Packed,
    roots: &[Root],
    directions: &[f64],
    mut result: ArrayViewMut2<f64>,
    watch: &Watch,
) -> Result<()> {
    if result.nrows() == 1 {
        let mut space = single::space_for(packed)?;
        let values = single::run(packed, directions, &mut space, |_| {})?;
        roots.iter().for_each(|&(step, column)| result[[0, column]] = values[step]);
        return Ok(());
    }
    let (plan, screened) =
        (Plan::new(packed, Panels::detect())?, Screened::new(packed, directions)?);
    let (threads, mut width) = share_out(&plan, result.nrows());
    if screened.is_some() {
        width = LANES * (result.nrows() / LANES / threads).clamp(1, screened::PANELS);
    }
    let breadth = result.nrows().div_ceil(threads).min((BATCH_WORK / packed.cost()) as usize);
    let is_short = breadth >= LEAST_BREADTH && broad::is_short(&plan);
    if is_short {
        width = breadth.next_multiple_of(LEAST_BREADTH).min(broad::BREADTH);
    }
    let dim = packed.dim();
    let tasks = directions.chunks(width * dim).zip(result.axis_chunks_iter_mut(Axis(0), width));
    threads::for_each(
        threads,
        tasks,
        || _ = watch.report(),
        |(run, table, spaces): &mut (Run, Table, [Aligned; 2]), (directions, mut out)| {
            watch.tick()?;
            if is_short {
                return broad::of_short_vectors(
                    simd::arch(),
                    &plan,
                    directions,
                    spaces,
                    roots,
                    out,
                );
            }
            let Some(screened) = &screened else {
                return plan.measure(directions, run, None, roots, out);
            };
            screened.tabulate(directions, table)?;
            if screened.is_whole && broad::suits(&plan) {
                let mut done = 0;
                return vectorized(
                    #[inline(always)]
                    || {
                        broad::pass(
                            &plan,
                            &mut spaces[0],
                            roots,
                            out,
                            #[inline(always)]
                            |_, _, own| {
                                screened::read(table, done, own);
                                done += 1;
                            },
                        )
                    },
                );
            }
            let panels =
                directions.chunks(LANES * dim).zip(out.axis_chunks_iter_mut(Axis(0), LANES));
            // A panel of doubles may be narrower than the screen's.
            let width = plan.panels.width(usize::MAX, 1);
            for ((directions, mut out), (_, rows)) in panels.zip(&*table) {
                let parts =
                    directions.chunks(width * dim).zip(out.axis_chunks_iter_mut(Axis(0), width));
                for (part, (directions, out)) in parts.enumerate() {
                    plan.measure(directions, run, Some((rows, part * width)), roots, out)?;
                }
            }
            Ok(())
        },
    )?;
    watch.report()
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
    directions: &[f64],
    watch: &Watch,
) -> Result<Vec<f64>> {
    if directions.is_empty() {
        return Ok(Vec::new());
    }
    watch.tick()?;
    if batches(packed, directions).count() == 1 {
        return values(packed, directions);
    }
    // Batches would each plan the pass anew, and have too few directions for the screen.
    let mut result = memory::zeros(directions.len() / packed.dim(), 1, "the support values")?;
    watched_values_of_roots(packed, &[(packed.root(), 0)], directions, result.view_mut(), watch)?;
    Ok(result.into_raw_vec_and_offset().0)
}

/// [`points`] for a call that reports its progress.
pub(crate) fn watched_points(
    packed: &Packed,
    directions: &[f64],
    watch: &Watch,
) -> Result<(Vec<f64>, Columns)> {
    let (dim, count) = (packed.dim(), directions.len() / packed.dim());
    let mut result = (Vec::new(), Columns::with_capacity(dim, count, "the support points")?);
    for batch in batches(packed, directions) {
        watch.tick()?;
        let (values, points) = points(packed, batch)?;
        result.0.extend(values);
        result.1.push(points.data())?;
    }
    Ok(result)
}

/// The multiply-adds of a batch, which take some milliseconds, so that progress is reported in time.
const BATCH_WORK: f64 = 5e7;

fn batches<'a>(packed: &Packed, directions: &'a [f64]) -> impl Iterator<Item = &'a [f64]> {
    let count = ((BATCH_WORK / packed.cost()) as usize).clamp(LEAST_BREADTH, 1 << 14);
    directions.chunks(count * packed.dim())
}

/// The number of threads for `count` directions, and the directions in a panel.
fn share_out(plan: &Plan, count: usize) -> (usize, usize) {
    let threads = threads::count_for(plan.packed.cost() * count as f64);
    (threads, plan.panels.width(count, threads))
}
