//! The support function of any set, with or without cuts.

use super::program::cut_support::CutOracle;
use crate::kernel::ceiling::Ceiling;
use crate::kernel::columns::Columns;
use crate::kernel::product::Product;
use crate::kernel::qr::Qr;
use crate::kernel::threads;
use crate::kernel::tile::Panels;
use crate::kernel::vector::{direction_in, dot};
use crate::options::Watch;
use crate::polytope::graph::magnitudes::sizes_of_steps;
use crate::polytope::packed::form::Packed;
use crate::polytope::packed::intervals;
use crate::polytope::packed::model::Share;
use crate::solve::corners::Corners;
use crate::solve::frame::{Frame, determining};
use crate::solve::metric::Metric;
use crate::solve::rows::only_axis;
use crate::solve::tolerance::Slack;
use crate::support::panel::Root;
use crate::support::trace::Parts;
use crate::support::{batch, single, upward};
use crate::{Result, memory};
use ndarray::{ArrayViewMut2, Axis};

/// Each run of this many directions starts its linear programs afresh, whichever thread takes it.
const RUN: usize = 64;
/// This many directions share one pass over the vectors.
const PANEL: usize = 8;
/// About the passes over a cut set that a direction takes.
const PASSES: f64 = 64.0;

/// With this many dimensions for each vector, a frame probes only the axes that determine their span.
/// All d axes would take d² numbers.
const FEW_VECTORS: usize = 16;

/// Finds support points, and keeps its work space from one direction to the next.
pub(crate) enum Oracle<'a> {
    Plain(single::Oracle<'a>),
    Cut(CutOracle<'a>),
}

impl<'a> Oracle<'a> {
    pub fn new(packed: &'a Packed, watch: &'a Watch<'a>) -> Result<Self> {
        Ok(match packed.is_cut() {
            false => Self::Plain(single::Oracle::new(packed)?),
            true => Self::Cut(CutOracle::new(packed, watch)?),
        })
    }

    /// The oracle in `slot`, made to answer as a new one would.
    pub fn afresh<'s>(
        slot: &'s mut Option<Self>,
        packed: &'a Packed,
        watch: &'a Watch<'a>,
    ) -> Result<&'s mut Self> {
        match slot {
            Some(oracle @ Self::Plain(_)) => Ok(oracle),
            _ => Ok(slot.insert(Self::new(packed, watch)?)),
        }
    }

    /// Tells `parts` what the point of a direction and its record is made of.
    pub fn trace(
        &mut self,
        direction: &[f64],
        record: &[Share],
        parts: &mut impl Parts,
    ) -> Result<()> {
        if let (Self::Plain(oracle), []) = (self, record) {
            return oracle.trace(direction, parts);
        }
        record.iter().for_each(|share| {
            parts.vector(share.step as usize, share.index as usize, share.weight, &[])
        });
        Ok(())
    }
}

impl Corners for Oracle<'_> {
    fn point(&mut self, direction: &[f64], out: &mut [f64]) -> Result<f64> {
        match self {
            Self::Plain(oracle) => oracle.point(direction, out).map(|_| 0.0),
            Self::Cut(oracle) => {
                let support = oracle.choose(direction)?;
                oracle.point(out);
                Ok((support - dot(direction, out)).max(0.0))
            }
        }
    }

    fn record(&mut self) -> Result<Vec<Share>> {
        match self {
            Self::Plain(_) => Ok(Vec::new()),
            Self::Cut(oracle) => oracle.record(),
        }
    }

    fn point_reaching(
        &mut self,
        direction: &[f64],
        level: f64,
        out: &mut [f64],
    ) -> Result<Option<f64>> {
        if let Self::Cut(oracle) = self {
            return oracle.point_reaching(direction, level, out);
        }
        self.point(direction, out)?;
        Ok(Some(dot(direction, out)).filter(|&support| support < level))
    }

    fn zonotope(&self) -> Option<&Packed> {
        match self {
            Self::Plain(oracle) => Some(oracle.packed()).filter(|packed| packed.sums_zonotopes()),
            Self::Cut(_) => None,
        }
    }
}

/// Calls `visit` on each direction's item, with the oracle that has just been asked it.
fn for_each<T: Send>(
    (packed, is_root_alone): (&Packed, bool),
    directions: &[f64],
    items: &mut [T],
    watch: &Watch,
    visit: impl Fn(&mut CutOracle, &[f64], &mut T) + Sync,
) -> Result<()> {
    let (dim, work) = (packed.dim(), PASSES * packed.cost() * items.len() as f64);
    let tasks = directions.chunks(RUN * dim).zip(items.chunks_mut(RUN));
    threads::for_each(
        threads::count_for(work),
        tasks,
        || _ = watch.report(),
        |(), (directions, items)| {
            let mut oracle = CutOracle::new(packed, watch)?;
            if !is_root_alone {
                oracle.solve_every_section();
            }
            for (directions, items) in directions.chunks(PANEL * dim).zip(items.chunks_mut(PANEL)) {
                let (count, mut products) = (items.len(), Vec::new());
                if count > 1
                    && directions.chunks_exact(dim).any(|c| only_axis(c).is_none())
                    && dim >= PANEL
                {
                    let matrix = Columns::copied(dim, directions)?.transposed()?;
                    products =
                        Product::new(Panels::detect(), matrix.data(), count)?.of(packed.blocks())?;
                }
                for (j, (direction, item)) in directions.chunks_exact(dim).zip(items).enumerate() {
                    match products.is_empty() {
                        true => oracle.choose(direction)?,
                        false => {
                            oracle.choose_by(direction, products[j..].iter().step_by(count))?
                        }
                    };
                    visit(&mut oracle, direction, item);
                }
            }
            Ok(())
        },
    )?;
    watch.report()
}

/// The support of some steps, which are in order, with a row for each direction.
pub(crate) fn values_of_roots(
    packed: &Packed,
    roots: &[Root],
    directions: &[f64],
    mut out: ArrayViewMut2<f64>,
    watch: &Watch,
) -> Result<()> {
    if !packed.is_cut() {
        return batch::values_of_roots(packed, roots, directions, out);
    }
    let mut rows: Vec<_> = out.axis_iter_mut(Axis(0)).collect();
    let is_root_alone = roots.iter().all(|root| root.0 == packed.root());
    // A small set must not get the margin for rounding of a large one beside it.
    let (mut sizes, mut next) = (Columns::zeros(packed.dim(), roots.len(), "the work space")?, 0);
    sizes_of_steps(packed, |step, own| {
        while roots.get(next).is_some_and(|root| root.0 == step) {
            sizes[next].copy_from_slice(own);
            next += 1;
        }
    })?;
    for_each((packed, is_root_alone), directions, &mut rows, watch, |oracle, direction, row| {
        for (&(step, column), sizes) in roots.iter().zip(sizes.iter()) {
            row[column] = oracle.support_of(step, sizes, direction).value();
        }
    })
}

/// The support in directions whose products don't overflow.
pub(crate) fn values(packed: &Packed, directions: &[f64], watch: &Watch) -> Result<Vec<f64>> {
    if !packed.is_cut() {
        return batch::watched_values(packed, directions, watch);
    }
    let mut values = memory::filled(0.0, directions.len() / packed.dim(), "the support values")?;
    for_each((packed, true), directions, &mut values, watch, |oracle, direction, value| {
        *value = oracle.support(direction).value();
    })?;
    Ok(values)
}

/// The same, with a support point for each.
pub(crate) fn values_and_points(
    packed: &Packed,
    directions: &[f64],
    watch: &Watch,
) -> Result<(Vec<f64>, Columns)> {
    if !packed.is_cut() {
        return batch::watched_points(packed, directions, watch);
    }
    let count = directions.len() / packed.dim();
    let mut values = memory::filled(0.0, count, "the support values")?;
    let mut points = Columns::zeros(packed.dim(), count, "the support points")?;
    let mut items: Vec<_> = values.iter_mut().zip(points.iter_mut()).collect();
    for_each(
        (packed, true),
        directions,
        &mut items,
        watch,
        |oracle, direction, (value, point)| {
            **value = oracle.support(direction).value();
            oracle.point(point);
        },
    )?;
    Ok((values, points))
}

pub(crate) fn points(packed: &Packed, directions: &Columns, watch: &Watch) -> Result<Columns> {
    Ok(values_and_points(packed, directions.data(), watch)?.1)
}

/// A large simplex of corners, which spans the set's affine hull.
pub(crate) fn frame(packed: &Packed, slack: &Slack, watch: &Watch) -> Result<Frame> {
    let (dim, mut axes) = (packed.dim(), Vec::from_iter(0..packed.dim()));
    if FEW_VECTORS * packed.vector_count() <= dim {
        let mut span = Qr::new(dim);
        for vector in packed.blocks().flat_map(|block| block.chunks_exact(dim)) {
            watch.tick()?;
            span.push(&direction_in(&slack.units, vector.iter().copied()), f64::EPSILON)?;
        }
        axes = if span.rank() > 0 { determining(&span)? } else { vec![0] };
    }
    Frame::of(&|directions| points(packed, directions, watch), &axes, slack, watch)
}

/// The metric in which the set is about equally wide in all directions.
pub(crate) fn shape(packed: &Packed, slack: &Slack, watch: &Watch) -> Result<Metric> {
    Metric::of_shape(&|directions| points(packed, directions, watch), slack, watch)
}

/// The support, with no point of the set beyond it in exact arithmetic.
pub(crate) fn ceilings(
    packed: &Packed,
    directions: &Columns,
    watch: &Watch,
) -> Result<Vec<Ceiling>> {
    if !packed.is_cut() {
        return upward::ceilings(packed, directions, watch);
    }
    let mut ceilings = memory::filled(Ceiling::default(), directions.len(), "the support values")?;
    for_each((packed, true), directions.data(), &mut ceilings, watch, |oracle, direction, own| {
        *own = oracle.support(direction);
    })?;
    Ok(ceilings)
}

/// The lower and upper bounds of the set.
pub(crate) fn bounds(packed: &Packed, watch: &Watch) -> Result<(Vec<f64>, Vec<f64>)> {
    let Some(kept) = packed.known_bounds() else { return intervals::bounds(packed) };
    if let Some(known) = kept.get() {
        return Ok(known.clone());
    }
    let (mut lower, mut upper) = intervals::outer_bounds(packed)?;
    let dim = packed.dim();
    let mut axes = Columns::zeros(dim, 2 * dim, "the work space")?;
    (0..dim).for_each(|i| (axes[i][i], axes[dim + i][i]) = (1.0, -1.0));
    let support = values(packed, axes.data(), watch)?;
    for i in 0..dim {
        (lower[i], upper[i]) = (lower[i].max(-support[dim + i]), upper[i].min(support[i]));
        (lower[i], upper[i]) = (lower[i].min(upper[i]), upper[i].max(lower[i]));
    }
    Ok(kept.get_or_init(|| (lower, upper)).clone())
}

/// How far apart along a coordinate the set's two support points for it are.
pub(crate) fn attained_width(packed: &Packed, axis: usize, watch: &Watch) -> Result<f64> {
    let mut directions = Columns::zeros(packed.dim(), 2, "the work space")?;
    (directions[0][axis], directions[1][axis]) = (1.0, -1.0);
    let ends = points(packed, &directions, watch)?;
    Ok(ends[0][axis] - ends[1][axis])
}
