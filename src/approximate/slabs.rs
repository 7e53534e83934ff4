//! A parallelotope around any set, and further slabs that hold it, all by support values.
//!
//! For a shape G, row j of G⁺ reads off the factor of generator j. Where that factor is well
//! determined, as the diagonal of G⁺·G tells, the row is nearly the normal of a facet.

use super::lengths::Metric;
use super::mean_width::MeanWidth;
use super::outline::Outline;
use super::shape;
use super::span::{SOLID, Span, combination, tie_break};
use crate::cuts::oracle;
use crate::kernel::columns::Columns;
use crate::kernel::qr::Qr;
use crate::kernel::vector::{
    add_scaled, dot, minus, negated, norm, normalize, scale, weighted_size,
};
use crate::options::Watch;
use crate::polytope::packed::intervals;
use crate::solve::tolerance::ROUNDING;
use crate::{Polytope, Result, memory};

/// The share of the numbers that went into a support value by which it may be rounded.
const SUPPORT_ROUNDING: f64 = ROUNDING / 8.0;
/// A direction gets slabs of its own if the set is this many times wider in it than that rounding.
const CLEAR: f64 = 100.0;
/// The least and the most of that width, as a share of the set's size.
const THIN: [f64; 2] = [1e-11, 1e-3];
/// Whitened normals with a larger cosine than this are one.
const PARALLEL: f64 = 0.9999;
/// The normals that a parallelotope is chosen from, for each dimension.
const CHOICE: usize = 2;

/// The points with lower ≤ normal·x ≤ upper.
pub(super) struct Slab {
    pub normal: Vec<f64>,
    pub lower: f64,
    pub upper: f64,
    /// The normal where the shape is round, over the slab's width. It is empty outside the span.
    polar: Vec<f64>,
}

pub(super) struct Slabs {
    /// It has at most d generators.
    pub parallelotope: Outline,
    /// Slabs that cut it, the most useful first.
    pub others: Vec<Slab>,
}

struct Fit<'a> {
    set: &'a Polytope,
    shape: Columns,
    span: Span,
    metric: Metric,
    /// The largest absolute coordinates of the set's steps.
    magnitudes: Vec<f64>,
    lower: Vec<f64>,
    upper: Vec<f64>,
    watch: &'a Watch<'a>,
}

impl Slabs {
    /// With at most `count` other slabs.
    pub fn around(set: &Polytope, count: usize, watch: &Watch) -> Result<Self> {
        Self::against(None, set, count, watch)
    }

    /// The parallelotope, or another outline of the set if that is narrower. If the other one may be
    /// `too_thick` across a flat set, it is first flattened, which may add generators.
    pub fn narrower(
        outline: Outline,
        too_thick: bool,
        set: &Polytope,
        watch: &Watch,
    ) -> Result<Outline> {
        Ok(Self::against(Some((outline, too_thick)), set, 0, watch)?.parallelotope)
    }

    fn against(
        rival: Option<(Outline, bool)>,
        set: &Polytope,
        count: usize,
        watch: &Watch,
    ) -> Result<Self> {
        let (packed, shape) = (set.packed()?, shape::of(set, &MeanWidth::of(set, watch)?, watch)?);
        let ((lower, upper), magnitudes) =
            (oracle::bounds(&packed, watch)?, intervals::magnitudes(&packed)?);
        let sizes = shape.transposed()?.iter_mut().map(normalize).collect::<Vec<_>>();
        let far =
            magnitudes.iter().zip(sizes).filter(|entry| entry.1 > 0.0).map(|(m, size)| m / size);
        let floor = (CLEAR * SUPPORT_ROUNDING * far.fold(0.0, f64::max)).clamp(THIN[0], THIN[1]);
        let span = Span::of(&shape, floor, watch)?;
        let mut best = Outline::point(
            &lower.iter().zip(&upper).map(|(a, b)| a.midpoint(*b)).collect::<Vec<_>>(),
        );
        for i in 0..set.dim() {
            best.push(
                (0..set.dim()).map(|k| if k == i { upper[i].midpoint(-lower[i]) } else { 0.0 }),
            )?;
        }
        let rank = span.rank();
        if rank == 0 {
            return Ok(Self { parallelotope: best, others: Vec::new() });
        }
        let metric = Metric::of(&span, watch)?;
        let fit = Fit { set, shape, span, metric, magnitudes, lower, upper, watch };
        let slabs = fit.in_span(count.saturating_add(CHOICE * rank))?;
        let across = fit.across()?;
        let mut polars = Columns::new(rank);
        for (j, slab) in slabs.iter().enumerate() {
            polars.push_entries(slab.polar.iter().map(|x| x * tie_break(j, slabs.len())))?;
        }
        let smallest =
            Qr::new(rank).push_farthest(&polars, |height| watch.tick().map(|()| height > 0.0))?;
        // One that is to be cut is the one of least volume, and any other the narrowest. The second
        // choice is along the principal axes.
        let (mut used, choices) = (Vec::new(), [smallest, (0..rank).collect()]);
        for choice in choices {
            let sides: Vec<&Slab> = choice.iter().map(|&j| &slabs[j]).collect();
            let Some(found) = fit.parallelotope(&sides, &across)? else { continue };
            // The box of a flat set is not flat.
            let must_take = used.is_empty() && (count > 0 || !across.is_empty());
            if must_take || (count == 0 && fit.size(&found)? < fit.size(&best)?) {
                (best, used) = (found, choice);
            }
        }
        if let Some((rival, too_thick)) = rival {
            let rival = if too_thick { fit.flattened(rival, &across)? } else { rival };
            if (used.is_empty() && !across.is_empty()) || fit.size(&rival)? <= fit.size(&best)? {
                best = rival;
            }
        }
        let unused = slabs.into_iter().enumerate().skip(rank).filter(|(j, _)| !used.contains(j));
        let others = unused.map(|(_, slab)| slab).take(count).collect();
        Ok(Self { parallelotope: best, others })
    }
}

impl Slab {
    /// Sets the coordinate in which the normal is 1, so that normal·x has a value.
    fn solve(&self, coordinate: usize, x: &mut [f64], value: f64) {
        x[coordinate] = 0.0;
        x[coordinate] = value - dot(&self.normal, x);
    }
}

impl Fit<'_> {
    /// The total length of the generators, in a metric that sees a thin set being thickened.
    fn size(&self, outline: &Outline) -> Result<f64> {
        let whitened = self.span.whiten(&outline.generators)?;
        Ok(self.metric.images(&whitened)?.iter().map(norm).sum())
    }

    /// The slabs of the principal axes, and of at most `count` rows of G⁺.
    fn in_span(&self, count: usize) -> Result<Vec<Slab>> {
        let (rank, mut images) = (self.span.rank(), self.span.whitened()?);
        let mut order = memory::with_capacity(images.len(), "the work space")?;
        order.extend(images.iter_mut().map(normalize).zip(0..));
        self.watch
            .sort(&mut order, |a: &(f64, usize), b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)))?;
        let mut polars = self.metric.principal_axes(self.watch)?;
        for (_, j) in order.into_iter().take_while(|entry| entry.0 > SOLID) {
            self.watch.tick()?;
            if polars.len() - rank >= count {
                break;
            }
            if polars.iter().skip(rank).all(|other| dot(other, &images[j]).abs() < PARALLEL) {
                polars.push(&images[j])?;
            }
        }
        let (mut normals, mut multiples) = (Columns::new(self.set.dim()), Vec::new());
        for polar in polars.iter() {
            self.watch.tick()?;
            let (normal, multiple) = self.span.direction(polar);
            normals.push(&normal)?;
            multiples.push(multiple);
        }
        let mut slabs = self.measured(&normals)?;
        for ((slab, polar), multiple) in slabs.iter_mut().zip(polars.iter()).zip(multiples) {
            let rounding = SUPPORT_ROUNDING * weighted_size(&slab.normal, &self.magnitudes);
            (slab.lower, slab.upper) = (slab.lower - rounding, slab.upper + rounding);
            slab.polar = polar.iter().map(|x| x * (multiple / (slab.upper - slab.lower))).collect();
        }
        Ok(slabs)
    }

    /// For each coordinate that depends on the others, the slab of what it differs from them by.
    fn across(&self) -> Result<Vec<(usize, Slab)>> {
        let mut normals = Columns::new(self.set.dim());
        for i in self.span.dependent() {
            self.watch.tick()?;
            let mut normal = vec![0.0; self.set.dim()];
            for (&k, weight) in
                self.span.chosen.iter().zip(self.span.factors.least_squares(&self.span.rows[i]))
            {
                normal[k] = -weight * self.span.units[i] / self.span.units[k];
            }
            normal[i] = 1.0;
            normals.push(&normal)?;
        }
        Ok(self.span.dependent().zip(self.measured(&normals)?).collect())
    }

    /// An outline whose dependent coordinates follow the others, as those of the set do.
    fn flattened(&self, mut outline: Outline, across: &[(usize, Slab)]) -> Result<Outline> {
        for (i, slab) in across {
            self.watch.tick()?;
            outline.generators.iter_mut().for_each(|generator| slab.solve(*i, generator, 0.0));
            slab.solve(*i, &mut outline.center, slab.lower.midpoint(slab.upper));
            let radius = slab.upper.midpoint(-slab.lower);
            if self.is_thickness(slab, radius) {
                outline.push((0..self.set.dim()).map(|k| if k == *i { radius } else { 0.0 }))?;
            }
        }
        Ok(outline)
    }

    /// A radius across the span that is only the rounding of the set's own widths is left out, as it
    /// would grow in a loop.
    fn is_thickness(&self, slab: &Slab, radius: f64) -> bool {
        let widths: Vec<f64> = minus(&self.upper, &self.lower).collect();
        radius > ROUNDING / 4.0 * weighted_size(&slab.normal, &widths)
    }

    fn measured(&self, normals: &Columns) -> Result<Vec<Slab>> {
        if normals.is_empty() {
            return Ok(Vec::new());
        }
        let (packed, mut directions) =
            (self.set.packed()?, Columns::copied(normals.dim(), normals.data())?);
        directions.push(&negated(normals.data()))?;
        crate::input::no_overflow("a normal of the enclosure", directions.data())?;
        packed.check_products(&[self.set], directions.data(), "the enclosure's normals")?;
        let values = oracle::values(&packed, directions.data(), self.watch)?;
        let ends = values.iter().zip(&values[normals.len()..]);
        let slab = |(normal, (&up, &down)): (&[f64], (&f64, &f64))| Slab {
            normal: normal.to_vec(),
            lower: up.min(-down),
            upper: up.max(-down),
            polar: Vec::new(),
        };
        Ok(normals.iter().zip(ends).map(slab).collect())
    }

    /// The meet of d slabs as a zonotope, or `None` if their normals can't be inverted well enough.
    fn parallelotope(&self, sides: &[&Slab], across: &[(usize, Slab)]) -> Result<Option<Outline>> {
        let (dim, rank) = (self.set.dim(), self.span.rank());
        let polars = Columns::from_data(
            rank,
            sides.iter().flat_map(|side| side.polar.iter().copied()).collect(),
        );
        let Some(factors) = Qr::of(&polars, SOLID)?.filter(|factors| factors.rank() == rank) else {
            return Ok(None);
        };
        // The edges F, with N·F = I for the normals N.
        let mut edges = Columns::new(dim);
        for (k, side) in sides.iter().enumerate() {
            self.watch.tick()?;
            let (mut axis, mut weights) = (vec![0.0; rank], vec![0.0; self.shape.len()]);
            axis[k] = 1.0;
            self.span.factors.add_combination(&mut weights, 1.0, &factors.with_products(&axis));
            let mut edge = combination(&self.shape, &weights);
            let reach = dot(&side.normal, &edge);
            scale(&mut edge, 1.0 / reach);
            across.iter().for_each(|(i, slab)| slab.solve(*i, &mut edge, 0.0));
            edges.push(&edge)?;
        }
        for (i, _) in across {
            edges.push_entries((0..dim).map(|k| f64::from(k == *i)))?;
        }
        let slabs: Vec<&Slab> =
            sides.iter().copied().chain(across.iter().map(|entry| &entry.1)).collect();
        let mut center: Vec<f64> =
            self.lower.iter().zip(&self.upper).map(|(a, b)| a.midpoint(*b)).collect();
        let steps: Vec<f64> = slabs
            .iter()
            .map(|slab| slab.lower.midpoint(slab.upper) - dot(&slab.normal, &center))
            .collect();
        add_scaled(&mut center, 1.0, &combination(&edges, &steps));
        let Some(radii) = checked_radii(&slabs, &edges, &center, self.watch)? else {
            return Ok(None);
        };

        let mut outline = Outline::point(&center);
        for (k, (edge, radius)) in edges.iter().zip(radii).enumerate() {
            if k < rank || self.is_thickness(slabs[k], radius) {
                outline.push(edge.iter().map(|x| x * radius))?;
            }
        }
        Ok(Some(outline).filter(|outline| {
            outline.generators.data().iter().chain(&center).all(|x| x.is_finite())
        }))
    }
}

/// Radii t for which center + F·[−t, t] holds the meet of the slabs.
///
/// With the slabs within ±w of the centre and E = N·F − I, that is so if w + |E|·t ≤ t: for each y
/// in ±w, the map s ↦ y − E·s then keeps the box ±t, and its fixed point has N·F·s = y.
fn checked_radii(
    slabs: &[&Slab],
    edges: &Columns,
    center: &[f64],
    watch: &Watch,
) -> Result<Option<Vec<f64>>> {
    let mut errors = Columns::new(slabs.len());
    let mut needed = Vec::new();
    for (k, slab) in slabs.iter().enumerate() {
        watch.tick()?;
        errors.push_entries(
            edges.iter().enumerate().map(|(j, edge)| dot(&slab.normal, edge) - f64::from(j == k)),
        )?;
        let middle = dot(&slab.normal, center);
        needed.push((slab.upper - middle).max(middle - slab.lower));
    }
    let grown = |radii: &[f64], factor: f64| -> Vec<f64> {
        needed
            .iter()
            .zip(errors.iter())
            .map(|(w, row)| w + factor * weighted_size(row, radii))
            .collect()
    };
    let radii = grown(&grown(&needed, 2.0), 2.0);
    Ok(grown(&radii, 1.0)
        .iter()
        .zip(&radii)
        .all(|(least, radius)| least <= radius)
        .then_some(radii))
}
