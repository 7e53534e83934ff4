//! Whether one set lies in another.

mod facets;

use super::{Search, point_lists, vertices};
use crate::kernel::columns::Columns;
use crate::kernel::random::Random;
use crate::kernel::vector::{direction_in, dot, minus};
use crate::options::Watch;
use crate::polytope::Operation;
use crate::polytope::indexed::Indexed;
use crate::polytope::packed::Packed;
use crate::polytope::summands::Summands;
use crate::query::contains::Membership;
use crate::solve::cuts::row_set::given_rows;
use crate::solve::oracle;
use crate::solve::rows::Rows;
use crate::solve::tolerance::Slack;
use crate::{Error, Options, Polytope, Result, memory};
use facets::Comparison;

impl Polytope {
    /// Whether `outer` holds all of this set, within `outer`'s tolerance.
    ///
    /// Shared structure, bounds and separating directions are tried first. Then it lists this set's
    /// corners or `outer`'s facets, whichever are fewer. If neither can be listed it is an
    /// [`Error::Limit`], never a guess.
    pub fn is_subset(&self, outer: &Self, options: &Options) -> Result<bool> {
        self.same_dim(outer, "outer")?;
        let watch = options.start()?;
        let (packed, outer_packed) = (self.packed()?, outer.packed()?);
        if is_operand(self, outer) || packed.same_contents(&outer_packed) {
            return Ok(true);
        }
        if outer.is_cut()
            && let Some(rows) = given_rows(outer)?
            && meets(self, &rows, &watch)?
        {
            return Ok(true);
        }
        let own = Slack::of(self, options.tolerance() / 4.0, &watch)?;
        let mut slack = Slack::of(outer, options.tolerance(), &watch)?;
        if self.is_cut() {
            // Its points come from linear programs, and are known no better than this.
            slack = slack.with_rounding_of(&own, f64::max);
        }
        let search = |slack| Search { slack, watch: &watch, limit: memory::limit() };
        let mut question = Question {
            inner: self,
            outer,
            packed: &packed,
            membership: Membership::new(outer, &outer_packed, slack.clone(), &watch)?,
            inner_search: search(own.with_rounding_of(&slack, f64::min)),
            search: search(slack),
        };
        let (inner, slack) = (&question.inner_search.slack, &question.search.slack);
        let excess = slack
            .offset(&inner.upper, &slack.upper)
            .chain(slack.offset(&slack.lower, &inner.lower));
        if excess.fold(0.0, f64::max) > 1.0 {
            return Ok(false);
        }
        if is_box(&outer_packed)? {
            return Ok(true);
        }
        if question.sticks_out(&outer_packed)? {
            return Ok(false);
        }
        question.by_listing()
    }
}

/// Whether `inner` is `outer` itself, or reached from it through hulls alone.
fn is_operand(inner: &Polytope, outer: &Polytope) -> bool {
    let (mut pending, mut seen) = (vec![outer], rustc_hash::FxHashSet::default());
    while let Some(set) = pending.pop() {
        if set.identity() == inner.identity() {
            return true;
        }
        if let Some((Operation::Hull, operands)) = set.operands()
            && seen.insert(set.identity())
        {
            pending.extend(operands);
        }
    }
    false
}

/// Whether a set is within the limits of every row.
fn meets(set: &Polytope, rows: &Rows, watch: &Watch) -> Result<bool> {
    let (mut directions, mut limits) = (Columns::new(set.dim()), Vec::new());
    for (normal, [lower, upper]) in rows.iter() {
        for (sign, limit) in
            [(-1.0, lower), (1.0, upper)].into_iter().filter(|end| end.1.is_finite())
        {
            directions.push_entries(normal.iter().map(|x| sign * x))?;
            limits.push(sign * limit);
        }
    }
    let support = oracle::ceilings(&*set.packed()?, &directions, watch)?;
    Ok(support.iter().zip(limits).all(|(support, limit)| support.value() <= limit))
}

fn is_box(packed: &Packed) -> Result<bool> {
    let Summands { generators, others, .. } = Summands::of(&Indexed::new(packed)?)?;
    Ok(others.is_empty() && generators.iter().all(|g| g.iter().filter(|&&x| x != 0.0).count() == 1))
}

struct Question<'a> {
    inner: &'a Polytope,
    outer: &'a Polytope,
    packed: &'a Packed,
    membership: Membership<'a>,
    search: Search<'a>,
    inner_search: Search<'a>,
}

impl Question<'_> {
    /// Whether one of some directions, or one of the corners that they pick, shows a point outside.
    fn sticks_out(&self, outer: &Packed) -> Result<bool> {
        let (dim, Search { slack, watch, .. }) = (self.inner.dim(), &self.search);
        let (mut random, mut directions) = (Random::new(0), Columns::new(dim));
        for _ in 0..64 {
            directions.push(&direction_in(&slack.units, random.gaussian(dim)))?;
        }
        let corners = oracle::points(self.packed, &directions, watch)?;
        let limits = oracle::points(outer, &directions, watch)?;
        let gap =
            |j: usize| dot(&directions[j], &minus(&corners[j], &limits[j]).collect::<Vec<_>>());
        Ok((0..directions.len()).any(|j| gap(j) > slack.along(&directions[j]))
            || !self.holds(&corners.select(0..4)?)?)
    }

    fn holds(&self, points: &Columns) -> Result<bool> {
        // In batches, as the first point outside settles it.
        for batch in points.data().chunks(256 * points.dim()) {
            if self.membership.of_each(batch)?.contains(&false) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Neither count is known beforehand, so both lists are tried within a growing allowance.
    fn by_listing(&mut self) -> Result<bool> {
        let corner_bytes = match self.inner.is_cut() {
            true => f64::INFINITY,
            false => 8.0 * self.inner.dim() as f64 * Indexed::new(self.packed)?.corner_count()?,
        };
        let (mut limit, mut doubtful) = (memory::limit().min(1 << 16), false);
        loop {
            // Testing a corner takes far longer than making a facet of the same size.
            (self.search.limit, self.inner_search.limit) = (limit, memory::limit());
            let last = limit == memory::limit();
            let corner_limit = if last { limit } else { limit / 32 };
            if corner_bytes <= corner_limit as f64 {
                return self.holds(&point_lists::all(self.packed, &self.inner_search)?);
            }
            match if doubtful { Ok(None) } else { self.by_facets() } {
                Ok(Some(answer)) => return Ok(answer),
                Ok(None) => doubtful = true,
                Err(Error::Limit(_)) => {}
                Err(error) => return Err(error),
            }
            self.inner_search.limit = corner_limit;
            match vertices::list(self.inner, &self.inner_search) {
                Err(Error::Limit(_)) if !last => {
                    limit = limit.saturating_mul(8).min(memory::limit())
                }
                Err(Error::Limit(cause)) => {
                    let facets = if doubtful { "prove nothing" } else { "can't be listed" };
                    return Err(Error::Limit(format!(
                        "outer's facets {facets}, and inner's corners can't be listed: {cause}"
                    )));
                }
                vertices => return self.holds(&vertices?),
            }
        }
    }

    /// The answer, if the outer set's facets prove one.
    fn by_facets(&self) -> Result<Option<bool>> {
        Ok(match facets::compare(self.packed, self.outer, &self.search)? {
            Comparison::Inside => Some(true),
            Comparison::Outside => Some(false),
            Comparison::Doubtful(normals) => {
                let farthest = oracle::points(self.packed, &normals, self.search.watch)?;
                (!self.holds(&farthest)?).then_some(false)
            }
        })
    }
}
