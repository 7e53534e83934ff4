//! Whether two sets touch, and how far apart they are.

use crate::cuts::oracle::{self, Oracle};
use crate::cuts::slivers;
use crate::kernel::vector::{minus, normalize};
use crate::options::Watch;
use crate::solve::nearest::{Solver, Target, Verdict, mixed};
use crate::solve::tolerance::Slack;
use crate::{Options, Polytope, Result};
use ndarray::Array1;
use std::cell::OnceCell;

/// A shortest segment between two sets.
#[derive(Clone, Debug, PartialEq)]
pub struct Distance {
    /// Its Euclidean length, which is 0 exactly when the sets [intersect](Polytope::intersects).
    pub distance: f64,
    /// Its end in the first set.
    pub nearest_first: Array1<f64>,
    /// Its end in the second set.
    pub nearest_second: Array1<f64>,
}

impl Polytope {
    /// Whether the sets share a point, within the larger of their tolerances.
    ///
    /// A yes that hangs on the rounding of a sliver of a far larger set is an [`Error::Numerical`].
    ///
    /// [`Error::Numerical`]: crate::Error::Numerical
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if the dimensions differ. `Numerical` if the search stalls without proof,
    /// and as above.
    pub fn intersects(&self, other: &Self, options: &Options) -> Result<bool> {
        self.same_dim(other, "the second polytope")?;
        let (tolerance, watch) = (options.tolerance(), &options.start()?);
        let meets = |other: &Self| {
            self.approach(other, tolerance, watch, |_, verdict| {
                Ok(matches!(verdict, Verdict::Meets(_)))
            })
        };
        if !meets(other)? {
            return Ok(false);
        }
        if let Some(margins) = slivers::of_slivers(&[self, other], tolerance, watch)? {
            for shift in slivers::around(&vec![0.0; self.dim()], &margins)?.iter() {
                if !meets(&other.translate(shift.into())?)? {
                    return Err(slivers::too_coarse());
                }
            }
        }
        Ok(true)
    }

    /// The Euclidean distance between the sets, and a point of each that attains it.
    ///
    /// If they are apart, the difference of the points is a separating direction.
    ///
    /// ```
    /// # use mrep::{Options, Polytope, ndarray::array};
    /// # let options = &Options::default();
    /// let triangle = Polytope::from_vertices(array![[0., 2., 0.], [0., 0., 2.]].view())?;
    /// let point = Polytope::from_vertices(array![[-3.], [-4.]].view())?;
    /// assert!((triangle.distance(&point, options)?.distance - 5.0).abs() < 1e-12);
    /// # Ok::<(), mrep::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if the dimensions differ. `Numerical` if the search stalls without proof.
    pub fn distance(&self, other: &Self, options: &Options) -> Result<Distance> {
        self.same_dim(other, "the second polytope")?;
        self.approach(other, options.tolerance(), &options.start()?, |solver, verdict| {
            let (mixture, apart) = match verdict {
                Verdict::Meets(mixture) => (mixture, false),
                Verdict::Apart(direction) => (solver.shortest(direction)?, true),
            };
            let (first, mut offset) = mixed(&mixture);
            let nearest_second = minus(&first, &offset).collect();
            let distance = if apart { normalize(&mut offset) } else { 0.0 };
            Ok(Distance { distance, nearest_first: first.into(), nearest_second })
        })
    }

    fn approach<T>(
        &self,
        other: &Self,
        tolerance: f64,
        watch: &Watch,
        conclude: impl FnOnce(&mut Solver, Verdict) -> Result<T>,
    ) -> Result<T> {
        let (first, second) = (self.packed()?, other.packed()?);
        let slack =
            &Slack::of(self, tolerance, watch)?.between(&Slack::of(other, tolerance, watch)?);
        let (first, second) =
            (&mut Oracle::new(&first, watch)?, Target::Set(Box::new(Oracle::new(&second, watch)?)));
        let mut solver = Solver { first, second, slack, watch, records: false };
        let shape = OnceCell::new();
        let verdict = solver.decide(|| {
            let difference = self.minkowski_sum(&other.scale(-1.0)?)?.packed()?;
            let metric = oracle::shape(&difference, slack, watch)?;
            Ok(shape.get_or_init(|| metric))
        })?;
        conclude(&mut solver, verdict)
    }
}
