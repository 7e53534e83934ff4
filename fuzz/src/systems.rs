//! Calls on linear systems and sparse maps.

use crate::Source;
use mrep::{Inputs, LinearSystem, Map, Polyhedron, Polytope, Region, Result, Time, Verdict};

impl Source<'_> {
    /// A sparse one may have broken indices.
    fn map(&mut self, rows: usize, cols: usize) -> Result<Map> {
        if self.below(2) == 0 {
            return Map::dense(self.matrix(rows, cols).view());
        }
        let mut starts = vec![0];
        (0..cols).for_each(|j| starts.push(starts[j] + self.below(3)));
        let beyond = rows + usize::from(self.is_wild);
        let indices: Vec<usize> = (0..starts[cols]).map(|_| self.below(beyond)).collect();
        Map::sparse(rows, cols, &starts, &indices, &self.vector(indices.len()).to_vec())
    }

    /// One call on a system that starts in a set, and may have the other as its inputs.
    pub(crate) fn on_system(
        &mut self,
        set: &Polytope,
        other: &Polytope,
    ) -> Result<Option<Polytope>> {
        let (dim, options) = (set.dim(), &self.options());
        let (a, b) = (self.map(dim, dim)?, self.map(dim, other.dim())?);
        let inputs = [Inputs::None, Inputs::Varying(other), Inputs::Constant(other)][self.below(3)];
        let time = [Time::Continuous, Time::Discrete][self.below(2)];
        let system = LinearSystem::new(
            &a,
            Some(&b).filter(|_| !matches!(inputs, Inputs::None)),
            inputs,
            time,
        )?;
        let [from, length] = [0; 2].map(|_| self.number().abs());
        let (to, count) = (from + length, self.below(4));
        let trajectory = match self.below(4) {
            0 => return set.apply(&a).map(Some),
            1 => {
                let steps = if time == Time::Discrete { to as usize } else { count };
                let mut tube = system.reach(set, to, steps, None, options)?;
                // The laws' measure knows nothing of how much the flow has amplified.
                self.checks.amplify(f64::INFINITY);
                return Ok(tube.during.pop().or(tube.at.pop()));
            }
            2 => {
                let peak = system.peak(set, self.vector(dim).view(), from..=to, options)?;
                assert!(peak.lower <= peak.upper && (peak.upper - peak.lower).is_finite());
                peak.trajectory
            }
            _ => {
                let rows = Polyhedron::of_inequalities(
                    self.matrix(count, dim).view(),
                    self.vector(count).view(),
                )?;
                let region = [Region::Safe(&rows), Region::Avoid(&rows)][self.below(2)];
                match system.verify(set, region, from..=to, options)? {
                    Verdict::Safe => return Ok(None),
                    Verdict::Unsafe(trajectory) => trajectory,
                }
            }
        };
        let times = &trajectory.times;
        assert!((from..=to).contains(&times[times.len() - 1]));
        let states = system.simulate(
            trajectory.start.view(),
            times.view(),
            trajectory.inputs.view(),
            options,
        )?;
        assert!(states.iter().all(|x| x.is_finite()));
        Ok(None)
    }
}
