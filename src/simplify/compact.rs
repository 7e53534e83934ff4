//! Rewriting a set with fewer basis vectors.

use super::spanned_zonotope;
use crate::boundary::generators::merge_parallel;
use crate::boundary::{Search, vertices};
use crate::kernel::columns::Columns;
use crate::kernel::vector::Total;
use crate::options::Watch;
use crate::polytope::packed::indexed::Indexed;
use crate::polytope::packed::regions::{Region, fold};
use crate::polytope::packed::summands::Summands;
use crate::query::membership::Membership;
use crate::solve::tolerance::Slack;
use crate::{Options, Polytope, Result, memory};
use std::cell::{Cell, OnceCell};

/// Up to this many points in a hull, each is tested against the others and the larger operands
/// together. Beyond it, only against the larger operands.
const MOST_TESTED_TOGETHER: usize = 256;

impl Polytope {
    /// The same set within the tolerance, with no more basis vectors and usually fewer.
    ///
    /// It drops zero generators, merges parallel ones and repeated summands, and drops the points of
    /// a hull that are not extreme. Then it runs Algorithm 1 of Sigl and Althoff on each chain: the
    /// vertices that span the best zonotope become that zonotope, and the others are added to it.
    /// The vertices of a sum are never listed. Cuts stay as they are, except in the plane.
    ///
    /// For n vertices the search takes O(n² log n), plus a test for each candidate. It is
    /// exhaustive while no more than 16 vertices are symmetric about one point. Of more, it tries
    /// the subsets that lie in the most parallelograms, and above n = 2048 only one centre.
    ///
    /// # Errors
    ///
    /// [`Numerical`](crate::Error) if the search stalls without proof.
    pub fn compact(&self, options: &Options) -> Result<Self> {
        self.compacted(options.tolerance(), &options.start()?)
    }

    fn compacted(&self, tolerance: f64, watch: &Watch) -> Result<Self> {
        let packed = self.packed()?;
        if self.is_cut() {
            return self.compacted_with_cuts(tolerance, watch);
        }
        let copies = Cell::new(8 * packed.vector_count());
        let compactor =
            Compactor { dim: self.dim(), slack: Slack::of(self, tolerance, watch)?, watch, copies };
        let compute = |region: Region<Piece>| compactor.piece(region);
        let piece =
            fold(&Indexed::new(&packed)?, memory::limit(), Piece::bytes, || watch.tick(), compute)?;
        let compacted = &compactor.best(&piece)?.set;
        if compacted.basis_count() > self.basis_count() {
            return Ok(self.clone());
        }
        compacted.inheriting(self.magnitudes(&packed)?)
    }

    /// In the plane the vertices take the place of the cuts. Otherwise the summands with cuts stay.
    fn compacted_with_cuts(&self, tolerance: f64, watch: &Watch) -> Result<Self> {
        let packed = self.packed()?;
        let compacted = if self.dim() <= 2 {
            vertices::chain(self, &Search::new(self, tolerance / 2.0, watch)?)?
                .compacted(tolerance / 2.0, watch)?
        } else {
            let indexed = Indexed::new(&packed)?;
            let Summands { center, generators, others } = Summands::of(&indexed)?;
            let (cut, plain): (Vec<_>, Vec<_>) =
                others.into_iter().partition(|&(step, _)| indexed.counts[step].constraints > 0);
            let extract = |(step, weight)| indexed.extract(step, weight);
            let rest = Self::of_summands(&center, &generators, plain.into_iter().map(extract))?;
            // The tolerance is a share of the widths, and the rest is no wider than the whole.
            let rest = rest.inheriting(self.magnitudes(&packed)?)?.compacted(tolerance, watch)?;
            cut.into_iter().map(extract).try_fold(rest, |sum, set| sum.minkowski_sum(&set?))?
        };
        Ok(if compacted.basis_count() < self.basis_count() { compacted } else { self.clone() })
    }
}

/// A compacted region.
struct Piece {
    /// The extreme points, if it is a chain. A hull above it may still add to them.
    points: Option<Columns>,
    best: OnceCell<Form>,
}

struct Form {
    set: Polytope,
    /// The centre and generators, if it is a zonotope.
    zonotope: Option<Columns>,
}

impl Piece {
    fn of_points(points: Columns) -> Self {
        Self { points: Some(points), best: OnceCell::new() }
    }

    fn of_set(set: Polytope, zonotope: Option<Columns>) -> Self {
        Self { points: None, best: Form { set, zonotope }.into() }
    }

    fn bytes(&self) -> f64 {
        let zonotope = self.best.get().and_then(|form| form.zonotope.as_ref());
        self.points.as_ref().or(zonotope).map_or(0.0, Columns::bytes)
    }
}

struct Compactor<'a> {
    dim: usize,
    /// That of the whole set.
    slack: Slack,
    watch: &'a Watch<'a>,
    /// How many more vectors may be copied to scale a summand. A scaled copy ends its sharing, and
    /// nested ones could multiply the stored size.
    copies: Cell<usize>,
}

impl Compactor<'_> {
    fn piece(&self, region: Region<Piece>) -> Result<Piece> {
        match region {
            Region::Points(points) => Ok(Piece::of_points(self.extreme(points)?)),
            Region::Zonotope(vectors) => {
                self.assemble(&vectors[0], &vectors.select(1..vectors.len())?, vec![])
            }
            Region::Sum(terms) => self.sum(&terms),
            Region::Hull(operands) => self.hull(&operands),
        }
    }

    /// A search on a piece, with a share of the tolerance.
    fn search(&self, piece: &Polytope, share: f64) -> Result<Search<'_>> {
        let slack =
            Slack::of(piece, share * self.slack.tolerance, self.watch)?.with_noise_of(&self.slack);
        Ok(Search { slack, watch: self.watch, limit: memory::limit() })
    }

    fn extreme(&self, points: Columns) -> Result<Columns> {
        let set = Polytope::of_computed_points(points)?;
        vertices::list(&set, &self.search(&set, 0.5)?)
    }

    fn best<'p>(&self, piece: &'p Piece) -> Result<&'p Form> {
        if let (None, Some(points)) = (piece.best.get(), &piece.points) {
            let form = self.algorithm_1(points)?;
            return Ok(piece.best.get_or_init(|| form));
        }
        Ok(piece.best.get().expect("a piece has points or a form"))
    }

    fn algorithm_1(&self, points: &Columns) -> Result<Form> {
        let set = Polytope::of_points(points.clone())?;
        if points.len() <= 2 {
            let summands = Summands::of(&Indexed::new(&*set.packed()?)?)?;
            let vectors = [&summands.center, summands.generators.data()].concat();
            return Ok(Form { set, zonotope: Some(Columns::from_data(self.dim, vectors)) });
        }
        let Some(found) = spanned_zonotope::find(points, &self.search(&set, 1.0)?)? else {
            return Ok(Form { set, zonotope: None });
        };
        let set = Polytope::of_zonotope(found.vectors.clone())?;
        let others =
            points.select((0..points.len()).filter(|j| found.covered.binary_search(j).is_err()))?;
        if others.is_empty() {
            return Ok(Form { set, zonotope: Some(found.vectors) });
        }
        Ok(Form { set: set.convex_hull(&Polytope::of_points(others)?)?, zonotope: None })
    }

    fn sum(&self, terms: &[(&Piece, f64)]) -> Result<Piece> {
        let mut center = Total::new(self.dim);
        let mut larger = Vec::new();
        for &(piece, weight) in terms {
            match &piece.points {
                Some(points) if points.len() == 1 => center.add(weight, &points[0]),
                _ => larger.push((piece, weight)),
            }
        }
        if let [(Piece { points: Some(points), .. }, weight)] = larger[..] {
            let moved = |point: &'_ [f64]| {
                center.entries().zip(point).map(|(c, x)| c + weight * x).collect::<Vec<_>>()
            };
            return Ok(Piece::of_points(points.mapped(self.dim, moved)?));
        }
        let (mut generators, mut others) = (Columns::new(self.dim), Vec::new());
        for (piece, weight) in larger {
            match self.best(piece)? {
                Form { zonotope: Some(vectors), .. } => {
                    center.add(weight, &vectors[0]);
                    for generator in vectors.iter().skip(1) {
                        generators.push_entries(generator.iter().map(|g| weight * g))?;
                    }
                }
                Form { set, .. } => others.push(self.multiple(set, weight)),
            }
        }
        self.assemble(&center.entries().collect::<Vec<_>>(), &generators, others)
    }

    /// A set added to itself, so that there are `count` of it.
    fn multiple(&self, set: &Polytope, count: f64) -> Result<Polytope> {
        if count == 1.0 {
            return Ok(set.clone());
        }
        if let Some(left) = self.copies.get().checked_sub(set.packed()?.vector_count()) {
            self.copies.set(left);
            return set.scale(count);
        }
        let (mut sum, mut power, mut left) = (None, set.clone(), count);
        loop {
            if left % 2.0 == 1.0 {
                sum = Some(sum.map_or(Ok(power.clone()), |sum| power.minkowski_sum(&sum))?);
            }
            left = (left / 2.0).floor();
            if left == 0.0 {
                return Ok(sum.expect("the count is at least 1"));
            }
            power = power.minkowski_sum(&power)?;
        }
    }

    fn assemble(
        &self,
        center: &[f64],
        generators: &Columns,
        others: Vec<Result<Polytope>>,
    ) -> Result<Piece> {
        crate::input::no_overflow("the result", center.iter().chain(generators.data()))?;
        let generators = merge_parallel(generators, &self.slack, self.watch)?;
        let vectors = others
            .is_empty()
            .then(|| Columns::from_data(self.dim, [center, generators.data()].concat()));
        let set = Polytope::of_summands(center, &generators, others)?;
        if !set.is_chain() {
            return Ok(Piece::of_set(set, vectors));
        }
        let packed = set.packed()?;
        Ok(Piece::of_points(Indexed::new(&packed)?.chain_points(packed.root())?))
    }

    fn hull(&self, operands: &[&Piece]) -> Result<Piece> {
        let (mut points, mut sets) = (Columns::new(self.dim), Vec::new());
        for piece in operands {
            match &piece.points {
                Some(own) => points.push(own.data())?,
                None => sets.push(self.best(piece)?),
            }
        }
        if !points.is_empty() {
            points = self.extreme(points)?;
        }
        if sets.is_empty() {
            return Ok(Piece::of_points(points));
        }
        let larger: Vec<Polytope> = sets.iter().map(|form| form.set.clone()).collect();
        let rest = hull_of(larger.clone())?;
        let points = self.outside(points, &rest)?;
        if points.is_empty() {
            return Ok(Piece::of_set(rest, sets[0].zonotope.clone().filter(|_| sets.len() == 1)));
        }
        // Beside other sets, a zonotope's generators count twice, so the plain points may be fewer.
        let plain = rest.convex_hull(&Polytope::of_points(points.clone())?)?;
        let reduced = hull_of([larger, vec![self.algorithm_1(&points)?.set]].concat())?;
        Ok(Piece::of_set(
            if reduced.basis_count() < plain.basis_count() { reduced } else { plain },
            None,
        ))
    }

    /// The points that are not in the hull of `rest` and the other points.
    fn outside(&self, points: Columns, rest: &Polytope) -> Result<Columns> {
        let holds = |set: &Polytope, points: &[f64]| {
            Membership::new(&*set.packed()?, self.search(set, 0.25)?.slack, self.watch)
                .of_each(points)
        };
        let inside = holds(rest, points.data())?;
        let mut kept: Vec<usize> = (0..points.len()).filter(|&j| !inside[j]).collect();
        for at in (0..kept.len()).rev().filter(|_| points.len() <= MOST_TESTED_TOGETHER) {
            let others = points.select(kept.iter().copied().filter(|&j| j != kept[at]))?;
            if !others.is_empty()
                && holds(&rest.convex_hull(&Polytope::of_points(others)?)?, &points[kept[at]])?[0]
            {
                kept.remove(at);
            }
        }
        points.select(kept)
    }
}

/// The largest operand goes first, as it alone doesn't have its basis twice.
fn hull_of(mut sets: Vec<Polytope>) -> Result<Polytope> {
    sets.sort_by_key(|set| (set.is_chain(), std::cmp::Reverse(set.basis_count())));
    sets[1..].iter().try_fold(sets[0].clone(), |hull, set| hull.convex_hull(set))
}
