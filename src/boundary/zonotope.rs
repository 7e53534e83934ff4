//! Facets and volume of a zonotope of rank r, from the subsets of r − 1 generators.

use super::Search;
use super::generators::merge_parallel;
use super::parts::Part;
use crate::Result;
use crate::kernel::columns::Columns;
use crate::kernel::long_product::LongProduct;
use crate::kernel::qr::Qr;
use crate::kernel::vector::{dot, negated, norm, sum_abs};
use crate::polytope::indexed::Indexed;
use crate::polytope::summands::Summands;
use crate::solve::tolerance::ROUNDING;
use std::collections::BTreeMap;

/// Below this rank, growing the hull is as fast, and it never looks at a generator that is too
/// short to matter.
const LEAST_RANK: usize = 5;

pub(super) struct Zonotope<'a> {
    part: &'a Part,
    search: &'a Search<'a>,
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
        let generators = part.shadow(
            &merge_parallel(&summands.generators, &search.slack.finer(0.0, 1.0), search.watch)?,
            &units,
        )?;
        let count = generators.len() as f64;
        let subsets: f64 = (1..rank).map(|k| (count - (rank - 1 - k) as f64) / k as f64).product();
        search.check(subsets * 16.0 * (part.set.dim() + 8) as f64, "the zonotope's facets")?;
        let mut basis = Qr::new(rank);
        basis.push_farthest(&generators, |_| Ok(true))?;
        Ok(Some(Self {
            part,
            search,
            generators,
            units,
            reference: LongProduct::of(basis.heights()),
        }))
    }

    /// Calls `visit(last, normal, area)` for each independent subset, with the index of its last
    /// generator, its unit normal, and the volume that it spans relative to the reference.
    fn for_each_subset(
        &self,
        mut visit: impl FnMut(usize, &[f64], f64) -> Result<()>,
    ) -> Result<()> {
        let (size, count) = (self.generators.dim() - 1, self.generators.len());
        let (mut span, mut chosen, mut next) = (Qr::new(size + 1), Vec::new(), 0);
        loop {
            self.search.watch.tick()?;
            if chosen.len() == size {
                visit(
                    next - 1,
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

    /// 2ʳ · Σ |det| over the subsets of r generators.
    pub fn volume(&self) -> Result<LongProduct> {
        let mut sum = 0.0;
        self.for_each_subset(|last, normal, area| {
            sum += area
                * self.generators.iter().skip(last + 1).map(|g| dot(normal, g).abs()).sum::<f64>();
            Ok(())
        })?;
        Ok(LongProduct::of(self.units.iter().map(|unit| 2.0 * unit).chain([sum]))
            .times(self.reference))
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
