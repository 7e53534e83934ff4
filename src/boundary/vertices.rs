//! The extreme points of a set.

use super::cones::extreme;
use super::cut_sets::{Found, Listed, regular};
use super::hull::grow::Grown;
use super::parts::Part;
use super::polygon::Polygon;
use super::{Search, point_lists, polar};
use crate::kernel::columns::Columns;
use crate::solve::tolerance::ROUNDING;
use crate::{Options, Polytope, Result};
use ndarray::Array2;

impl Polytope {
    /// The extreme points as columns, each once. They run counter-clockwise for d = 2.
    ///
    /// A point that is within the tolerance of the hull of the others doesn't count.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::Error) if the list is above the memory limit. `Numerical` if rounding hides the
    /// boundary.
    pub fn vertices(&self, options: &Options) -> Result<Array2<f64>> {
        let watch = options.start()?;
        let set = &self.for_listing(&watch)?;
        Ok(list(set, &Search::new(set, options.tolerance(), &watch)?)?.into_array())
    }

    /// The same set as the chain of its [vertices](Self::vertices).
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::Error) if the list is above the memory limit. `Numerical` if rounding hides the
    /// boundary.
    pub fn to_chain(&self, options: &Options) -> Result<Self> {
        let watch = options.start()?;
        let set = &self.for_listing(&watch)?;
        chain(set, &Search::new(set, options.tolerance(), &watch)?)
    }
}

pub(crate) fn chain(set: &Polytope, search: &Search) -> Result<Polytope> {
    let chain = Polytope::of_computed_points(list(set, search)?)?
        .inheriting(set.magnitudes(&*set.packed()?)?)?;
    // Those of a cut set include what its linear programs round.
    chain.inheriting(
        &search
            .slack
            .rounding
            .iter()
            .map(|x| x / ROUNDING * f64::from(set.is_cut()))
            .collect::<Vec<_>>(),
    )
}

pub(crate) fn list(set: &Polytope, search: &Search) -> Result<Columns> {
    let mut whole = Part::new(set.clone(), search)?;
    if set.is_cut() {
        let listed = polar::corners(&whole, search)?;
        if let Listed::Extreme(vertices) = listed {
            return Ok(vertices);
        }
        if let Listed::Vertices { found: Found { outward: Some(outward), .. }, .. } = &listed
            && let Some((_, generators)) = regular(set, search)?
        {
            // In units of slack, each direction gives the height of its vertex over all the others.
            let outward = outward.mapped(set.dim(), |own| generators.with_products(own))?;
            return extreme::standing_out(listed.into_points()?, &outward, search);
        }
        whole = Part::new(listed.into_chain()?, search)?;
    }
    let Some(parts) = whole.split(search)? else { return of_part(&whole, search) };
    let lists = parts.iter().map(|part| of_part(part, search)).collect::<Result<Vec<_>>>()?;
    let count: f64 = lists.iter().map(|list| list.len() as f64).product();
    search.check(8.0 * set.dim() as f64 * count, "the vertices, at the very least,")?;
    point_lists::all_sums(&lists.iter().map(|list| (list, 1.0)).collect::<Vec<_>>(), search)
}

fn of_part(part: &Part, search: &Search) -> Result<Columns> {
    match part.rank() {
        2 => Polygon::of(part, search)?.vertices(),
        _ if let Some(corners) = part.simplex(search)? => Ok(corners),
        // From here on, facets far outnumber vertices.
        5.. => extreme::vertices(part, search),
        _ => Grown::of(part, search)?.vertices(part, search),
    }
}
