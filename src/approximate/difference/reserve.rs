//! Setting a share of each summand aside for the second set, and making a set of what is left.
//!
//! The first response has the least squares. Each further one is reweighted, so that the shares cost
//! less width and stay below 1. A response counts only if what it misses is rounding.

use super::pieces::{Pieces, Uses};
use super::response::Response;
use crate::approximate::mean_width::MeanWidth;
use crate::cuts::merged::Merged;
use crate::cuts::oracle;
use crate::cuts::program::solver::{Feasibility, feasibility};
use crate::kernel::columns::Columns;
use crate::kernel::vector::{Total, add_scaled, max_abs, minus, scale};
use crate::options::Watch;
use crate::polytope::packed::form::{Cut, Packed};
use crate::polytope::packed::indexed::Indexed;
use crate::polytope::packed::intervals;
use crate::polytope::packed::summands::Summands;
use crate::polytope::packed::table::{Row, Table};
use crate::solve::tolerance::{COARSE, ROUNDING, Slack};
use crate::{Error, Polytope, Result};

/// The multiply-adds for reweighting, which buy at least one round and at most `MOST_ROUNDS`.
const WORK: f64 = 5e8;
const MOST_ROUNDS: usize = 8;
/// So many times as many are spent while a share is still above 1.
const PERSISTENCE: usize = 4;
/// A round that saves less than this share of the width is the last.
const LEAST_GAIN: f64 = 1e-4;
/// Each use counts as larger by this share of the mean one, and each price by `LEAST_PRICE` of the mean.
const SMOOTHING: f64 = 0.05;
const LEAST_PRICE: f64 = 0.01;
/// A summand's price grows as it is used up, until this share is left.
const NEARLY_GONE: f64 = 0.05;
/// The directions that stand for a large second set, or that a failure names, for each dimension.
const DIRECTIONS: usize = 8;

pub(super) enum Attempt {
    Left(Polytope),
    /// The directions in which the first set was most wanting.
    Failed(Columns),
}

/// The first set with its constraints as coordinates.
struct Lifted<'a> {
    dim: usize,
    merged: &'a Merged,
    pieces: Pieces,
    /// Half the range of each row.
    radii: Vec<f64>,
    /// How far a response may miss each coordinate and each row.
    allowed: Vec<f64>,
}

/// What a response does over all of the second set.
struct Demand {
    /// The bounds of the factors, and then of what they miss the target and change the rows by.
    bounds: [Vec<f64>; 2],
    /// Of each summand, and then of each row's range.
    shares: Vec<f64>,
    is_accurate: bool,
}

/// `slack` has the rounding of both sets.
pub(super) fn attempt(
    whole: &Polytope,
    taken: &Polytope,
    slack: &Slack,
    watch: &Watch,
) -> Result<Attempt> {
    let (dim, packed) = (whole.dim(), whole.packed()?);
    let merged = &Merged::of(&packed, false)?;
    let program = merged.lifted()?;
    let (indexed, (least, most)) = (Indexed::new(&program)?, intervals::bounds(&program)?);
    let summands = Summands::of(&indexed)?;
    let pieces = Pieces::of(&indexed, &summands, watch)?;
    if pieces.vectors.is_empty() {
        return Ok(Attempt::Failed(Columns::new(dim)));
    }
    let (mut radii, mut allowed) = (Vec::new(), slack.finer(0.0, 0.5).rounding);
    for (i, &Row { limits: [lower, upper], noise, .. }) in (dim..).zip(&merged.cut.table.rows) {
        radii.push(most[i].clamp(lower, upper).midpoint(-least[i].clamp(lower, upper)));
        let rounding = noise + ROUNDING / 4.0 * (most[i] - least[i]);
        allowed.push(if lower == upper { rounding } else { f64::INFINITY });
    }
    let lifted = Lifted { dim, merged, pieces, radii, allowed };

    let taken = (taken, taken.packed()?);
    let is_large = taken.0.is_cut() || taken.1.vector_count() > 2 * DIRECTIONS * dim;
    let stand_in = match is_large {
        true => {
            let directions = MeanWidth::of(taken.0, watch)?.directions(DIRECTIONS * dim)?;
            Polytope::of_computed_points(oracle::points(&taken.1, &directions, watch)?)?.packed()?
        }
        false => taken.1.clone(),
    };
    let (response, mut demand) = lifted.cheapest(&stand_in, watch)?;
    if is_large {
        demand = lifted.demand(&response, &taken.1, watch)?;
    }
    if demand.is_accurate && max_abs(&demand.shares) <= 1.0 {
        let rest = lifted.rest(&indexed, summands, &demand)?;
        if let Some(set) = lifted.section(rest, &demand, (slack, packed.blur()), watch)? {
            return Ok(Attempt::Left(set));
        }
    }
    lifted.wanting(&response, &demand, watch).map(Attempt::Failed)
}

impl Demand {
    fn uses(&self) -> Uses<'_> {
        [&self.bounds[0], &self.bounds[1]]
    }

    fn radius(&self, j: usize) -> f64 {
        self.bounds[1][j].midpoint(-self.bounds[0][j])
    }

    /// By how much a share is too large, and then about the width that is lost.
    fn harm(&self, prices: &[f64]) -> (f64, f64) {
        let lost = self
            .shares
            .iter()
            .zip(prices)
            .map(|(t, price)| -price * (1.0 - t).max(f64::EPSILON).ln());
        (if self.is_accurate { max_abs(&self.shares).max(1.0) } else { f64::INFINITY }, lost.sum())
    }
}

impl Lifted<'_> {
    fn cheapest(&self, taken: &Packed, watch: &Watch) -> Result<(Response<'_>, Demand)> {
        let (count, rows) = (self.pieces.vectors.len(), self.radii.len());
        let response = Response::of(&self.pieces, &self.radii, vec![1.0; count + rows], watch)?;
        let lengths = response.lengths(watch)?;
        let mut prices = [&self.pieces.widths(&lengths), &lengths[count..]].concat();
        let total: f64 = prices.iter().sum();
        let floor = LEAST_PRICE / prices.len() as f64;
        prices.iter_mut().for_each(|price| *price = *price / total + floor);

        let [n, k, m] = [count + rows, rows, self.dim + taken.vector_count()].map(|x| x as f64);
        let work = n * (k * k / 2.0 + 8.0 * m * (k + self.dim as f64));
        let rounds = ((WORK / work) as usize).clamp(1, MOST_ROUNDS);
        let demand = self.demand(&response, taken, watch)?;
        let (mut least, mut raised) = (demand.harm(&prices), prices.clone());
        let mut weights = self.weights(&demand, &mut raised);
        let mut best = (response, demand);
        for round in 0..PERSISTENCE * rounds {
            if least.0.is_infinite() || (least.0 == 1.0 && round >= rounds) {
                break;
            }
            let Some(given) = weights.take() else { break };
            let response = Response::of(&self.pieces, &self.radii, given, watch)?;
            let demand = self.demand(&response, taken, watch)?;
            let (harm, before) = (demand.harm(&prices), least);
            if demand.is_accurate && (before.0 > 1.0 || harm.1 < before.1 - LEAST_GAIN) {
                weights = self.weights(&demand, &mut raised);
            }
            if harm < before {
                (least, best) = (harm, (response, demand));
            }
        }
        Ok(best)
    }

    /// The weights of the next round, unless they fail. A share above 1 raises its price for good.
    fn weights(&self, demand: &Demand, prices: &mut [f64]) -> Option<Vec<f64>> {
        let shares = &demand.shares;
        prices.iter_mut().zip(shares).for_each(|(price, t)| *price *= t.clamp(1.0, 2.0).powi(2));
        let prices: Vec<f64> = prices
            .iter()
            .zip(shares)
            .map(|(price, t)| price / (1.0 - t).max(NEARLY_GONE))
            .collect();
        let floor = SMOOTHING * shares.iter().sum::<f64>() / shares.len() as f64;
        let mut weights = self.pieces.weights(demand.uses(), &prices, floor);
        let rows = shares.len() - self.radii.len()..shares.len();
        weights.extend(rows.map(|i| (shares[i] + floor) / prices[i]));
        let most = max_abs(&weights);
        scale(&mut weights, 1.0 / most);
        weights.iter().all(|weight| weight.is_normal()).then_some(weights)
    }

    /// Each vector of the second set gets a response, and the same program on those is measured.
    fn demand(&self, response: &Response, taken: &Packed, watch: &Watch) -> Result<Demand> {
        let (count, dim) = (self.pieces.vectors.len(), self.dim);
        let mut found = response.to(&Indexed::new(taken)?.anchored(|| 0..dim)?, watch)?;
        let given = taken.blocks().flat_map(|block| block.chunks_exact(dim));
        found
            .iter_mut()
            .zip(given)
            .for_each(|(own, w)| add_scaled(&mut own[count..][..dim], -1.0, w));
        // Sums of larger entries could overflow.
        let is_finite = found.data().iter().all(|x| x.abs() < f64::MAX * f64::EPSILON * 1e8);
        if !is_finite {
            found.data_mut().fill(0.0);
        }
        let (lower, upper) = oracle::bounds(&taken.with_vectors(found), watch)?;
        let mut demand = Demand { bounds: [lower, upper], shares: Vec::new(), is_accurate: false };
        demand.shares = self.pieces.shares(demand.uses());
        for (j, &radius) in (count + dim..).zip(&self.radii) {
            demand.shares.push(if radius > 0.0 { demand.radius(j) / radius } else { 0.0 });
        }
        demand.is_accurate = is_finite
            && (count..).zip(&self.allowed).all(|(j, &allowed)| demand.radius(j) <= allowed);
        Ok(demand)
    }

    /// What the shares leave of the summands, with the rows as coordinates.
    fn rest(&self, indexed: &Indexed, summands: Summands, demand: &Demand) -> Result<Polytope> {
        let Summands { center, mut generators, others } = summands;
        let (count, mut total) = (self.pieces.vectors.len(), Total::new(center.len()));
        total.add(1.0, &center);
        self.pieces.add_anchor(demand.uses(), &mut total);
        let [lower, upper] = demand.uses().map(|ends| &ends[count..]);
        let shift =
            (0..center.len()).map(|i| if i < self.dim { lower[i].midpoint(upper[i]) } else { 0.0 });
        total.add(1.0, &shift.collect::<Vec<_>>());
        let (of_generators, of_others) = demand.shares.split_at(generators.len());
        generators.iter_mut().zip(of_generators).for_each(|(g, t)| scale(g, 1.0 - t));
        let others = others
            .iter()
            .zip(of_others)
            .map(|(&(step, weight), t)| indexed.extract(step, weight * (1.0 - t)));
        Polytope::of_summands(&total.entries().collect::<Vec<_>>(), &generators, others)
    }

    /// The points of that set whose rows leave room for the response, if there are any.
    fn section(
        &self,
        rest: Polytope,
        demand: &Demand,
        (slack, blur): (&Slack, f64),
        watch: &Watch,
    ) -> Result<Option<Polytope>> {
        if self.radii.is_empty() {
            return Ok(Some(rest));
        }
        let old = &self.merged.cut.table.rows;
        let (dim, packed, mut limits) =
            (self.dim, rest.packed()?, old.iter().map(|row| row.limits).collect::<Vec<_>>());
        let [least, most] = demand.uses().map(|ends| &ends[self.pieces.vectors.len() + dim..]);
        for (([lower, upper], least), most) in limits.iter_mut().zip(least).zip(most) {
            let moves = if lower == upper { [least.midpoint(*most); 2] } else { [*least, *most] };
            (*lower, *upper) = (*lower - moves[0], *upper - moves[1]);
        }
        if limits.iter().any(|[lower, upper]| lower > upper) {
            return Ok(None);
        }
        let rows = packed.rewritten(limits.len(), |old, new| new.copy_from_slice(&old[dim..]))?;
        // The noise of a row that is little else, as on a common vertex, would outweigh the move of
        // its limits. The set lies inside for the rows as they are stored, so those count as exact.
        let (least, most) = intervals::bounds(&rows)?;
        let noise = old.iter().zip(minus(&most, &least)).map(|(row, width)| {
            if row.noise > COARSE * width { ROUNDING * width } else { row.noise }
        });
        let values = Columns::from_data(limits.len(), rows.blocks().flatten().copied().collect());
        let mut cut = Cut::new(Table::new(rows.shared_steps()), blur);
        cut.table.push_dense(&values.transposed()?, &limits, &noise.collect::<Vec<_>>())?;
        let has_point = match feasibility(&cut, &[], watch) {
            Err(Error::Numerical(_)) => false,
            found => matches!(found?, Feasibility::Feasible(_)),
        };
        let mut vectors = Columns::new(dim);
        for vector in packed.blocks().flat_map(|block| block.chunks_exact(packed.dim())) {
            vectors.push(&vector[..dim])?;
        }
        let magnitudes: Vec<f64> = slack.rounding.iter().map(|x| x / ROUNDING).collect();
        has_point
            .then(|| Polytope::of_cut(&cut.table.program(vectors), cut, &magnitudes))
            .transpose()
    }

    /// The directions that the most used factors and rows read off a point, and those that are missed.
    fn wanting(&self, response: &Response, demand: &Demand, watch: &Watch) -> Result<Columns> {
        let (count, dim) = (self.pieces.vectors.len(), self.dim);
        let mut axes = Columns::zeros(dim, dim, "the work space")?;
        (0..dim).for_each(|i| axes[i][i] = 1.0);
        let mut directions = response.to(&axes, watch)?.transposed()?;
        (0..dim).for_each(|i| directions[count + i][i] -= 1.0);
        let rows = (count + dim..).zip(&demand.shares[demand.shares.len() - self.radii.len()..]);
        let mut uses: Vec<(usize, f64)> =
            (0..count).map(|j| (j, demand.radius(j))).chain(rows.map(|(j, &t)| (j, t))).collect();
        watch.sort(&mut uses, |a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)))?;
        let missed = (count..count + dim).filter(|_| !demand.is_accurate);
        directions
            .select(uses.into_iter().take(DIRECTIONS * dim).map(|entry| entry.0).chain(missed))
    }
}
