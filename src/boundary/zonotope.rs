//! Facets, volume and uniform points of a zonotope of rank r, from the subsets of r − 1 generators.

use super::Search;
use super::generators::merge_parallel;
use super::parts::{Part, independent};
use crate::Result;
use crate::kernel::columns::Columns;
use crate::kernel::double_double::DoubleDouble;
use crate::kernel::long_product::LongProduct;
use crate::kernel::qr::Qr;
use crate::kernel::random::Random;
use crate::kernel::vector::{add_scaled, dot, negated, norm, sum_abs};
use crate::polytope::packed::indexed::Indexed;
use crate::polytope::packed::summands::Summands;
use crate::solve::tolerance::ROUNDING;
use std::collections::BTreeMap;

/// Below this rank, growing the hull is as fast, and it never looks at a generator that is too
/// short to matter.
const LEAST_RANK: usize = 5;

/// The ways to choose rank − 1 of `count` generators.
pub(super) fn subset_count(count: usize, rank: usize) -> f64 {
    (1..rank).map(|k| (count as f64 - (rank - 1 - k) as f64) / k as f64).product()
}

pub(crate) struct Zonotope<'a> {
    part: &'a Part,
    search: &'a Search<'a>,
    pub center: Vec<f64>,
    /// The generators as they are.
    originals: Columns,
    /// In the part's coordinates and units.
    generators: Columns,
    units: Vec<f64>,
    /// The volume of a large parallelotope of generators, which keeps ratios in range.
    reference: LongProduct,
}

impl<'a> Zonotope<'a> {
    /// The part, if it is a zonotope that this method suits.
    pub fn of(part: &'a Part, search: &'a Search) -> Result<Option<Self>> {
        let rank = part.rank();
        if rank < LEAST_RANK {
            return Ok(None);
        }
        let summands = Summands::of(&Indexed::new(&part.packed)?)?;
        if !summands.others.is_empty() {
            return Ok(None);
        }
        let units = part.units(&search.slack);
        let originals =
            merge_parallel(&summands.generators, &search.slack.finer(0.0, 1.0), search.watch)?;
        let generators = part.shadow(&originals, &units)?;
        let subsets = subset_count(generators.len(), rank);
        search.check(subsets * 16.0 * (part.set.dim() + 8) as f64, "the zonotope's facets")?;
        let mut basis = Qr::new(rank);
        basis.push_farthest(&generators, |_| Ok(true))?;
        Ok(Some(Self {
            part,
            search,
            center: summands.center,
            originals,
            generators,
            units,
            reference: LongProduct::of(basis.heights()),
        }))
    }

    /// Calls `visit(chosen, normal, area)` for each independent subset, with the indices of its
    /// generators, its unit normal, and the volume that it spans relative to the reference.
    fn for_each_subset(
        &self,
        mut visit: impl FnMut(&[usize], &[f64], f64) -> Result<()>,
    ) -> Result<()> {
        let (size, count) = (self.generators.dim() - 1, self.generators.len());
        let (mut span, mut chosen, mut next) = (Qr::new(size + 1), Vec::new(), 0);
        loop {
            self.search.watch.tick()?;
            if chosen.len() == size {
                visit(
                    &chosen,
                    &span.complement()?[0],
                    LongProduct::of(span.heights()).over(self.reference).value(),
                )?;
            } else if count - next >= size - chosen.len() {
                let generator = &self.generators[next];
                if span.push(generator, ROUNDING * norm(generator))? {
                    chosen.push(next);
                }
                next += 1;
                continue;
            }
            let Some(last) = chosen.pop() else { return Ok(()) };
            span.remove(chosen.len());
            next = last + 1;
        }
    }

    /// Calls `visit(chosen, last, volume)` for each subset of r generators.
    fn for_each_tile(
        &self,
        mut visit: impl FnMut(&[usize], usize, f64) -> Result<()>,
    ) -> Result<()> {
        self.for_each_subset(|chosen, normal, area| {
            let mut later = self.generators.iter().enumerate().skip(chosen[chosen.len() - 1] + 1);
            later.try_for_each(|(last, generator)| {
                visit(chosen, last, area * dot(normal, generator).abs())
            })
        })
    }

    /// 2ʳ · Σ |det| over the subsets of r generators.
    pub fn volume(&self) -> Result<LongProduct> {
        let mut sum = DoubleDouble::default();
        self.for_each_tile(|_, _, volume| {
            sum.accumulate(volume);
            Ok(())
        })?;
        let sum = sum.rounded().high;
        Ok(LongProduct::of(self.units.iter().map(|unit| 2.0 * unit).chain([sum]))
            .times(self.reference))
    }

    /// Uniform points. Each choice of r generators spans a tile, and the tiles fill the zonotope if each
    /// is placed where the zonotope, lifted by a random height for each generator, has it as a face.
    pub fn sample(&self, count: usize, random: &mut Random) -> Result<Columns> {
        let mut total = 0.0;
        self.for_each_tile(|_, _, volume| {
            total += volume;
            Ok(())
        })?;
        let heights: Vec<f64> = self
            .generators
            .iter()
            .zip(random.gaussian(self.generators.len()))
            .map(|(g, x)| norm(g) * x)
            .collect();
        let mut levels: Vec<(f64, usize)> =
            (0..count).map(|index| (random.uniform() * total, index)).collect();
        self.search.watch.sort(&mut levels, |a, b| b.0.total_cmp(&a.0))?;
        let (mut points, mut passed) =
            (Columns::zeros(self.center.len(), count, "the sample")?, 0.0);
        self.for_each_tile(|chosen, last, volume| {
            passed += volume;
            while let Some((_, index)) = levels.pop_if(|level| level.0 <= passed) {
                let tile = [chosen, &[last]].concat();
                let rises: Vec<f64> = tile.iter().map(|&j| heights[j]).collect();
                let slope = independent(&self.generators.select(tile.iter().copied())?)?
                    .with_products(&rises);
                for (j, original) in self.originals.iter().enumerate() {
                    let side = (heights[j] - dot(&slope, &self.generators[j])).signum();
                    add_scaled(
                        &mut points[index],
                        if tile.contains(&j) { 2.0 * random.uniform() - 1.0 } else { side },
                        original,
                    );
                }
                add_scaled(&mut points[index], 1.0, &self.center);
            }
            Ok(())
        })?;
        Ok(points)
    }

    /// Subsets span the same facet if the same generators lie in their planes. The largest stands
    /// for them all.
    pub fn facets(&self) -> Result<Columns> {
        let mut planes = BTreeMap::<Vec<usize>, (f64, Vec<f64>)>::new();
        let count = self.generators.len();
        self.for_each_subset(|_, normal, area| {
            let rises: Vec<f64> = self.generators.iter().map(|g| dot(normal, g).abs()).collect();
            let negligible = sum_abs(&rises) / self.search.slack.span() / (2 * count) as f64;
            let in_plane =
                |&j: &usize| rises[j] <= negligible + ROUNDING * norm(&self.generators[j]);
            let best = planes.entry((0..count).filter(in_plane).collect()).or_default();
            if area >= best.0 {
                *best = (area, normal.to_vec());
            }
            Ok(())
        })?;
        let mut normals = Columns::new(self.part.set.dim());
        for (_, normal) in planes.into_values() {
            self.search.watch.tick()?;
            let normal = self.part.lift(&normal, &self.units);
            normals.push(&normal)?;
            normals.push(&negated(&normal))?;
        }
        Ok(normals)
    }
}
