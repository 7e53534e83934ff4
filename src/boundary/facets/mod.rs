//! A set as rows and equalities, which are checked against it before they are returned.

mod bounded;
mod caps;
mod crossing;
pub(crate) mod equalities;
pub(crate) mod normals;
mod of_rows;
pub(crate) mod planes;

use super::Search;
use super::parts::Part;
use crate::cuts::oracle::ceilings;
use crate::{Options, Polytope, Result, input};
use equalities::Equalities;
use ndarray::{Array1, Array2};
use normals::Pieces;
use planes::Planes;

/// The set { x : a·x ≤ b, ae·x = be }.
#[derive(Clone, Debug, PartialEq)]
pub struct Halfspaces {
    /// Unit rows that are parallel to the affine hull: one for each facet, and then any caps. A cap is
    /// no facet. It closes a tip that is so sharp that its rounded facets meet beyond the slack.
    pub a: Array2<f64>,
    /// The support in each row of `a`, rounded up, so that each row holds in exact arithmetic.
    pub b: Array1<f64>,
    /// Orthonormal rows, one for each dimension that the set lacks.
    pub ae: Array2<f64>,
    /// The value of each row of `ae` on the set.
    pub be: Array1<f64>,
}

impl Polytope {
    /// The facets and the affine hull. Pieces that are coplanar within the tolerance are one facet.
    ///
    /// ```
    /// # use mrep::{Options, Polytope, ndarray::array};
    /// # let options = &Options::default();
    /// let triangle = Polytope::from_vertices(array![[0., 2., 0.], [0., 0., 2.]].view())?;
    /// assert_eq!(triangle.halfspaces(options)?.a.dim(), (3, 2));
    /// # Ok::<(), mrep::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::Error) if the list is above the memory limit. `Numerical` if rounding hides the
    /// boundary.
    pub fn halfspaces(&self, options: &Options) -> Result<Halfspaces> {
        let watch = options.start()?;
        let set = &self.for_listing(&watch)?;
        let Listing { rows: facets, hull, .. } =
            list(set, &Search::new(set, options.tolerance(), &watch)?)?;
        let rows =
            |planes: Planes| (planes.normals.into_array().reversed_axes(), planes.offsets.into());
        let ((a, b), (ae, be)) = (rows(facets), rows(hull.planes));
        Ok(Halfspaces { a, b, ae, be })
    }
}

/// The rows of a set.
pub(crate) struct Listing {
    /// The facets, and then their [`caps`].
    pub rows: Planes,
    pub facet_count: usize,
    pub hull: Equalities,
    pub whole: Part,
}

pub(crate) fn list(set: &Polytope, search: &Search) -> Result<Listing> {
    let whole = Part::new(set.clone(), search)?;
    let (parts, hull) = (whole.split(search)?, equalities::of(&whole, search)?);
    for pieces in [Pieces::Merged, Pieces::All] {
        let (mut normals, outer) =
            normals::with_outer_points(&whole, parts.as_deref(), pieces, search)?;
        equalities::make_parallel(&mut normals, &hull.planes.normals, search.watch)?;
        if bounded::are_closed(&normals, &whole, search.watch)? {
            let packed = match outer {
                Some(points) => Polytope::of_points(points)?.packed()?,
                None => whole.packed.clone(),
            };
            let support = ceilings(&packed, &normals, search.watch)?;
            let offsets: Vec<f64> = support.into_iter().map(|ceiling| ceiling.value()).collect();
            input::no_overflow("b", &offsets)?;
            let (facet_count, mut rows) = (offsets.len(), Planes { normals, offsets });
            caps::add(&mut rows, &whole, &hull, search)?;
            return Ok(Listing { rows, facet_count, hull, whole });
        }
    }
    Err(caps::too_thin())
}
