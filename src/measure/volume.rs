//! The volume of a set and its centre of mass.

use super::solid::{Solid, spanned};
use crate::boundary::Search;
use crate::boundary::parts::Part;
use crate::kernel::vector::Total;
use crate::polytope::packed::indexed::Indexed;
use crate::polytope::packed::summands::Summands;
use crate::{Options, Polytope, Result, input};
use ndarray::Array1;

impl Polytope {
    /// The d-dimensional volume, which is 0 for a set that is flat within the tolerance.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::Error) if the list is above the memory limit. `Numerical` if rounding hides the
    /// boundary.
    pub fn volume(&self, options: &Options) -> Result<f64> {
        let watch = options.start()?;
        let set = &self.for_listing(&watch)?;
        let search = &Search::new(set, options.tolerance(), &watch)?;
        let whole = Part::new(set.clone(), search)?;
        if whole.rank() < self.dim() {
            return Ok(0.0);
        }
        let of_part = |part: &Part| Solid::of(part, search)?.volume(part.rank());
        let volume = match whole.split(search)? {
            None => of_part(&whole)?,
            Some(parts) => {
                // Each part is measured in parallelotopes of its own frame.
                let mut volume = spanned(&whole, &Part::edges_of(&parts)?, search)?;
                for part in parts.iter().filter(|part| part.rank() > 0) {
                    let frame = spanned(part, &part.frame.corners.edges()?, search)?;
                    volume = volume.times(of_part(part)?.over(frame));
                }
                volume
            }
        };
        input::no_overflow("the volume", [&volume.value()])?;
        Ok(volume.value())
    }

    /// The centre of mass, within the affine hull. It costs what the volume does, but a zonotope's
    /// is its centre in any dimension.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::Error) if the list is above the memory limit. `Numerical` if rounding hides the
    /// boundary.
    pub fn centroid(&self, options: &Options) -> Result<Array1<f64>> {
        let watch = options.start()?;
        if let Some(center) = self.zonotope_center()? {
            return Ok(center.into());
        }
        let set = &self.for_listing(&watch)?;
        let search = &Search::new(set, options.tolerance(), &watch)?;
        let mut centroid = Total::new(self.dim());
        for part in Part::all_of(set, search)? {
            centroid.add(
                1.0,
                &part
                    .set
                    .zonotope_center()?
                    .map_or_else(|| Solid::of(&part, search).map(|solid| solid.centroid()), Ok)?,
            );
        }
        Ok(centroid.entries().collect())
    }

    /// The centre, if the graph shows the set to be a zonotope.
    pub(crate) fn zonotope_center(&self) -> Result<Option<Vec<f64>>> {
        let summands = Summands::of(&Indexed::new(&*self.packed()?)?)?;
        Ok(summands.others.is_empty().then_some(summands.center))
    }
}
