//! Whether all trajectories stay in a polyhedron, or out of it.

use super::avoid;
use super::peak::{Goal, Search};
use super::scene::{Method, Scene};
use super::separation::Row;
use super::system::{LinearSystem, Trajectory};
use super::worst_case::Plan;
use crate::kernel::vector::{are_zero, negated};
use crate::solve::tolerance::ROUNDING;
use crate::{Error, Options, Polyhedron, Polytope, Result, input};
use std::ops::RangeInclusive;

/// A first search finds the switches of the input to this share of the range, and a range is known
/// well enough once its errors are below this share of it.
const ROUGH: f64 = 1.0 / 32.0;
/// A value is bracketed to this share of the slack, so that only one at the very edge of that stays open.
const FINE: f64 = 1.0 / 16.0;

/// What the trajectories must do.
#[derive(Clone, Copy, Debug)]
pub enum Region<'a> {
    /// Stay in the polyhedron.
    Safe(&'a Polyhedron),
    /// Stay out of it.
    Avoid(&'a Polyhedron),
}

/// The answer of [`LinearSystem::verify`].
#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    /// All trajectories do as they must, at all times of the window.
    Safe,
    /// This one doesn't, at its last time.
    Unsafe(Trajectory),
}

impl Verdict {
    /// Whether it is [`Self::Safe`].
    pub fn is_safe(&self) -> bool {
        *self == Self::Safe
    }
}

impl LinearSystem {
    /// Whether all trajectories from `start` stay in a region, or out of it, at all times of the window.
    ///
    /// It refines only as far as the verdict needs. Within the polyhedron's slack, a trajectory counts
    /// as being in the region. One that plainly leaves a safe region is returned at once, without a look
    /// at whether far wider ones at later times would give the slack to excuse it.
    ///
    /// ```
    /// use mrep::{Inputs, LinearSystem, Map, Options, Polyhedron, Polytope, Region, Time, ndarray::array};
    ///
    /// let turn = Map::dense(array![[0., 1.], [-1., 0.]].view())?;
    /// let system = LinearSystem::new(&turn, None, Inputs::None, Time::Continuous)?;
    /// let start = Polytope::from_vertices(array![[0.], [1.]].view())?;
    /// // The unit circle gets beyond 0.8 in x and in y, but not in both at once.
    /// let corner = Polyhedron::of_inequalities(array![[-1., 0.], [0., -1.]].view(), array![-0.8, -0.8].view())?;
    /// assert!(system.verify(&start, Region::Avoid(&corner), 0.0..=10.0, &Options::default())?.is_safe());
    /// # Ok::<(), mrep::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`Self::peak`]. It is [`Error::Numerical`] too if a trajectory grazes the edge of the slack.
    pub fn verify(
        &self,
        start: &Polytope,
        region: Region,
        window: RangeInclusive<f64>,
        options: &Options,
    ) -> Result<Verdict> {
        let (Region::Safe(polyhedron) | Region::Avoid(polyhedron)) = region;
        input::size("region", "dimensions", polyhedron.dim(), self.dim())?;
        let watch = &options.start()?;
        let (scene, sides) = (Scene::new(&self.0, start, window, watch)?, polyhedron.sides()?);
        let task = Task { scene: &scene, tolerance: options.tolerance() };
        let found = match region {
            Region::Safe(_) => {
                let mut each = sides.iter().map(|(normal, limit)| task.leaving(normal, limit));
                each.find_map(Result::transpose).transpose()?
            }
            Region::Avoid(_) => task.entering(sides.iter())?,
        };
        found.map_or(Ok(Verdict::Safe), |plan| plan.trajectory(&scene).map(Verdict::Unsafe))
    }
}

struct Task<'a> {
    scene: &'a Scene<'a>,
    tolerance: f64,
}

/// How far a·x ranges over the trajectories.
struct Extent {
    /// No value is beyond these.
    bounds: [f64; 2],
    /// At most the range, and mostly within a tenth of it.
    range: f64,
    noise: f64,
}

impl Task<'_> {
    fn attempts(&self) -> impl Iterator<Item = (Method, Goal)> {
        let fine = Goal::exact(FINE * self.tolerance);
        let rough = (self.scene.rough_method(), Goal { input_tolerance: ROUGH, ..fine });
        std::iter::once(rough).chain(self.scene.methods().map(move |method| (method, fine)))
    }

    fn extent(&self, normal: &[f64]) -> Result<Extent> {
        for (method, _) in self.attempts() {
            let high = Search::run(self.scene, normal, method, Goal::exact(ROUGH))?;
            let low = Search::run(self.scene, &negated(normal), method, Goal::exact(ROUGH))?;
            let (error, errors) = (high.error() + low.error(), high.errors.max(low.errors));
            let range = (high.best + low.best - error).max(0.0);
            if error <= ROUGH * range + 2.0 * errors.rounding(self.scene) {
                return Ok(Extent {
                    bounds: [-low.upper(), high.upper()],
                    range,
                    noise: errors.noise(),
                });
            }
        }
        Err(unsettled())
    }

    fn slack(&self, extent: &Extent, limit: f64) -> f64 {
        self.tolerance * extent.range + extent.noise + ROUNDING * limit.abs()
    }

    /// A trajectory that goes beyond a row, if there is one.
    fn leaving(&self, normal: &[f64], limit: f64) -> Result<Option<Plan>> {
        let mut slack = None;
        for (attempt, (method, goal)) in self.attempts().enumerate() {
            let found =
                Search::run(self.scene, normal, method, Goal { limit: Some(limit), ..goal })?;
            if found.upper() <= limit {
                return Ok(None);
            }
            let lower = found.best - found.error();
            // Most verdicts need no range, as it is at most twice the size of the terms.
            let most = 2.0 * (self.tolerance * found.errors.size + found.errors.noise());
            let room = match slack {
                _ if lower - limit > most + ROUNDING * limit.abs() => most,
                None if attempt == 0 => continue,
                None => *slack.insert(self.slack(&self.extent(normal)?, limit)),
                Some(slack) => slack,
            };
            if found.upper() <= limit + room {
                return Ok(None);
            }
            if lower > limit + room {
                let witness = found.witness(normal, method)?;
                if witness.lower - (witness.upper - witness.lower) > limit + room {
                    return Ok(Some(witness.plan));
                }
            }
        }
        Err(unsettled())
    }

    /// A trajectory that meets all of some rows at once, if there is one.
    fn entering<'r>(&self, sides: impl Iterator<Item = (&'r [f64], f64)>) -> Result<Option<Plan>> {
        let mut rows = Vec::new();
        for (normal, limit) in sides {
            let extent = match are_zero(normal) {
                true => Extent { bounds: [0.0; 2], range: 0.0, noise: 0.0 },
                false => self.extent(normal)?,
            };
            let ([least, most], slack) = (extent.bounds, self.slack(&extent, limit));
            if least > limit + slack {
                return Ok(None);
            } else if most > limit {
                rows.push(Row { normal, limit, slack, unit: extent.range + slack });
            }
        }
        if rows.is_empty() {
            return Plan::any(self.scene).map(Some);
        }
        for (method, _) in self.attempts() {
            let found = avoid::entering(self.scene, &rows, method);
            if !matches!(found, Err(Error::Numerical(_))) {
                return found;
            }
        }
        Err(unsettled())
    }
}

fn unsettled() -> Error {
    Error::Numerical(
        "rounding leaves open on which side of the region's slack a trajectory is, as it grazes that \
         or the system amplifies rounding; try another tolerance"
            .into(),
    )
}
