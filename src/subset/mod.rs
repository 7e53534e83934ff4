//! Whether one set lies in another.

mod affine;
mod by_facets;
mod by_rows;
pub(crate) mod cancel;
mod least_scale;
mod operands;

use crate::boundary::{Search, point_lists, vertices};
use crate::cuts::row_set::given_rows;
use crate::cuts::{oracle, slivers};
use crate::kernel::ceiling::Ceiling;
use crate::kernel::columns::Columns;
use crate::kernel::random::Random;
use crate::kernel::vector::{direction_in, negated};
use crate::options::Watch;
use crate::polytope::packed::form::Packed;
use crate::polytope::packed::indexed::Indexed;
use crate::polytope::packed::steps::Operation;
use crate::polytope::packed::summands::Summands;
use crate::query::membership::Membership;
use crate::solve::tolerance::Slack;
use crate::{Error, Options, Polytope, Result, memory};
use by_facets::Comparison;

impl Polytope {
    /// Whether `outer` holds all of this set, within `outer`'s tolerance.
    ///
    /// Summands that the two share cancel, which proves most invariant sets in any dimension. Given
    /// rows, bounds, separating directions and a map between the factors of two zonotopes are tried
    /// too. Then it lists this set's corners or `outer`'s facets, whichever are fewer. If neither can
    /// be listed, and no operand of a hull provably holds it, it is an [`Error::Limit`], never a guess.
    ///
    /// ```
    /// # use mrep::{Options, Polytope, ndarray::array};
    /// # let options = &Options::default();
    /// let triangle = Polytope::from_vertices(array![[0., 2., 0.], [0., 0., 2.]].view())?;
    /// let square = Polytope::from_box(array![-1., -1.].view(), array![1., 1.].view())?;
    /// assert!(triangle.scale(0.5)?.is_subset(&square, options)? && !triangle.is_subset(&square, options)?);
    /// # Ok::<(), mrep::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if the dimensions differ. `Limit` as above. `Numerical` if the search stalls
    /// without proof, or a yes would hang on the rounding of a sliver.
    pub fn is_subset(&self, outer: &Self, options: &Options) -> Result<bool> {
        self.same_dim(outer, "outer")?;
        let (watch, tolerance) = (options.start()?, options.tolerance());
        let (packed, outer_packed) = (self.packed()?, outer.packed()?);
        if packed.same_contents(&outer_packed)
            || operands::are_shared(&packed, &outer_packed, &watch)?
        {
            return Ok(true);
        }
        if outer.is_cut()
            && let Some(rows) = given_rows(outer)?
            && let Some(answer) = by_rows::compare(self, (outer, &rows), tolerance, &watch)?
        {
            return Ok(answer);
        }
        if !self.seems_within(outer, tolerance, &watch)? {
            return Ok(false);
        }
        let Some(margins) = slivers::margins(&[self, outer], tolerance, &watch)? else {
            return Ok(true);
        };
        let grown = self.minkowski_sum(&Self::of_box(&negated(&margins), &margins)?)?;
        grown
            .seems_within(outer, tolerance, &watch)?
            .then_some(true)
            .ok_or_else(slivers::too_coarse)
    }

    /// The answer within the rounding of both sets.
    fn seems_within(&self, outer: &Self, tolerance: f64, watch: &Watch) -> Result<bool> {
        let outer_packed = outer.packed()?;
        let mut slack = Slack::of(outer, tolerance, watch)?;
        // This also refuses coordinates that are too large.
        let own = Slack::of(self, 0.0, watch)?;
        if self.is_cut() {
            // Its points come from linear programs, and are known no better than this.
            slack = slack.with_rounding_of(&own);
        }
        if let Some(answer) = by_bounds(&own, &outer_packed, &slack)? {
            return Ok(answer);
        }
        let Some([inner, outer]) = cancel::remainders([self, outer], &slack, watch)? else {
            return decide(self, outer, slack, watch);
        };
        let slack =
            slack.finer(1.0 - cancel::CHARGED, 1.0 - cancel::CHARGED).around(&outer, watch)?;
        match by_bounds(&slack.around(&inner, watch)?, &*outer.packed()?, &slack)? {
            Some(answer) => Ok(answer),
            None => decide(&inner, &outer, slack, watch),
        }
    }
}

/// The answer, if the box of `inner` sticks out or the outer set is a box.
fn by_bounds(inner: &Slack, outer: &Packed, slack: &Slack) -> Result<Option<bool>> {
    let excess =
        slack.offset(&inner.upper, &slack.upper).chain(slack.offset(&slack.lower, &inner.lower));
    if excess.fold(0.0, f64::max) > 1.0 {
        return Ok(Some(false));
    }
    Ok(is_box(outer)?.then_some(true))
}

/// `slack` is on the box of `outer`.
fn decide(inner: &Polytope, outer: &Polytope, slack: Slack, watch: &Watch) -> Result<bool> {
    let (packed, outer_packed) = (inner.packed()?, outer.packed()?);
    let search = |slack| Search { slack, watch, limit: memory::limit() };
    let mut question = Question {
        inner,
        outer,
        packed: &packed,
        membership: Membership::new(&outer_packed, slack.clone(), watch),
        inner_search: search(slack.finer(0.25, 1.0).around(inner, watch)?),
        search: search(slack),
    };
    if inner.basis_count() == 0 {
        return question.holds(&point_lists::all(&packed, &question.inner_search)?);
    }
    if question.sticks_out(&outer_packed)? {
        return Ok(false);
    }
    if affine::proves(inner, outer, &question.search.slack, watch)? {
        return Ok(true);
    }
    if !question.holds(&question.some_corners()?)? {
        return Ok(false);
    }
    match question.by_listing() {
        Err(Error::Limit(_)) if question.is_within_an_operand()? => Ok(true),
        answer => answer,
    }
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
    /// Random directions, relative to the outer set's widths.
    fn directions(&self, count: usize) -> Result<Columns> {
        let (dim, units) = (self.inner.dim(), &self.search.slack.units);
        let (mut random, mut directions) = (Random::new(0), Columns::new(dim));
        (0..count).try_for_each(|_| directions.push(&direction_in(units, random.gaussian(dim))))?;
        Ok(directions)
    }

    /// Whether one of some directions shows a point outside.
    fn sticks_out(&self, outer: &Packed) -> Result<bool> {
        let (directions, Search { slack, watch, .. }) = (self.directions(64)?, &self.search);
        let corners = oracle::points(self.packed, &directions, watch)?;
        let limits = oracle::ceilings(outer, &directions, watch)?;
        let gap = |j: usize| Ceiling::of_dot(&directions[j], &corners[j]).minus(limits[j]);
        Ok((0..directions.len()).any(|j| gap(j) > slack.along(&directions[j])))
    }

    fn some_corners(&self) -> Result<Columns> {
        oracle::points(self.packed, &self.directions(4)?, self.search.watch)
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

    /// Neither count is known beforehand, so both lists are tried within a growing budget.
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

    /// Whether the outer set is a hull, and the inner one provably lies in one of its operands.
    fn is_within_an_operand(&self) -> Result<bool> {
        let Search { slack, watch, .. } = &self.search;
        let own = slack.around(self.inner, watch)?;
        let packed = self.outer.packed()?;
        let indexed = Indexed::new(&packed)?;
        for (step, _) in indexed.terms(indexed.root(), Operation::Hull) {
            watch.tick()?;
            if step == indexed.root() {
                break;
            }
            let operand = &indexed.extract(step, 1.0)?;
            let slack = slack.around(operand, watch)?;
            let is_within = match by_bounds(&own, &*operand.packed()?, &slack)? {
                Some(answer) => answer,
                None => affine::proves(self.inner, operand, &slack, watch)?,
            };
            if is_within {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The answer, if the outer set's facets prove one.
    fn by_facets(&self) -> Result<Option<bool>> {
        Ok(match by_facets::compare(self.packed, self.outer, &self.search)? {
            Comparison::Inside => Some(true),
            Comparison::Outside => Some(false),
            Comparison::Doubtful(normals) => {
                let farthest = oracle::points(self.packed, &normals, self.search.watch)?;
                (!self.holds(&farthest)?).then_some(false)
            }
        })
    }
}
