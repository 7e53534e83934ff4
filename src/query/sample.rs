//! Random points of a set.

use crate::cuts::oracle::{self, Oracle};
use crate::kernel::columns::Columns;
use crate::kernel::random::Random;
use crate::kernel::threads;
use crate::kernel::vector::{Total, add_scaled, direction_in, minus};
use crate::polytope::packed::form::Packed;
use crate::polytope::packed::steps::Step;
use crate::solve::corners::Corners;
use crate::solve::tolerance::Slack;
use crate::{Options, Polytope, Result, memory};
use ndarray::Array2;

impl Polytope {
    /// `count` random points of the set, as columns. The same seed gives the same points, and a
    /// longer sample begins with the shorter one.
    ///
    /// The distribution is not uniform. A point is (1−t)·z + t·(u·x + (1−u)·y), where u and t² are
    /// uniform in \[0,1\], x and y are the support points of Gaussian directions relative to the
    /// set's widths, and z has uniform weights in every point set, generator and hull. z alone
    /// reaches every part of the set, but in a long sum it stays near the middle; x and y spread it.
    /// For a cut set, z is uniform in a large simplex of its points.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::Error) if the points are above the memory limit. `Numerical` if a linear program of a
    /// cut set stalls.
    pub fn sample(&self, count: usize, seed: u64) -> Result<Array2<f64>> {
        self.sample_with(count, seed, &Options::default())
    }

    /// [`Self::sample`] as a call that reports its progress and can be cancelled.
    ///
    /// # Errors
    ///
    /// Those of [`Self::sample`].
    pub fn sample_with(&self, count: usize, seed: u64, options: &Options) -> Result<Array2<f64>> {
        let mut points = Columns::zeros(self.dim(), count, "the sample")?;
        let packed = self.packed()?;
        let watch = &options.start()?;
        let slack = Slack::of(self, options.tolerance(), watch)?;
        // Random weights would leave a cut set, so a large simplex in it stands in for its graph.
        let simplex = self
            .is_cut()
            .then(|| Self::of_points(oracle::frame(&packed, &slack, watch)?.corners)?.packed());
        let (mixed, units) = (simplex.unwrap_or_else(|| Ok(packed.clone()))?, slack.units);
        let mut random = Random::new(seed);
        let tasks = points.iter_mut().map(move |point| (point, random.fork()));
        let threads = threads::count_for(16.0 * packed.cost() * count as f64);
        threads::for_each(
            threads,
            tasks,
            || _ = watch.report(),
            |oracle: &mut Option<Oracle>, (point, mut random)| {
                watch.tick()?;
                let oracle = Oracle::afresh(oracle, &packed, watch)?;
                let inner = blend(&mixed, &mut random)?;
                let (t, u) = (random.uniform().sqrt(), random.uniform());
                let mut corner = vec![0.0; point.len()];
                for share in [t * u, t * (1.0 - u)] {
                    oracle
                        .point(&direction_in(&units, random.gaussian(point.len())), &mut corner)?;
                    point
                        .iter_mut()
                        .zip(minus(&corner, &inner))
                        .for_each(|(x, step)| *x += share * step);
                }
                add_scaled(point, 1.0, &inner);
                Ok(())
            },
        )?;
        watch.report()?;
        Ok(points.into_array())
    }
}

/// The point with uniform random weights in every step.
fn blend(packed: &Packed, random: &mut Random) -> Result<Vec<f64>> {
    let mut weights = memory::filled(0.0, packed.steps().len(), "the work space")?;
    weights[packed.root()] = 1.0;
    for (index, &step) in packed.steps().iter().enumerate().rev() {
        if let Some([a, b]) = step.operands() {
            let share = matches!(step, Step::Hull(..)).then(|| random.uniform());
            weights[a] += weights[index] * share.unwrap_or(1.0);
            weights[b] += weights[index] * share.map_or(1.0, |share| 1.0 - share);
        }
    }
    let mut total = Total::new(packed.dim());
    for ((step, vectors), weight) in packed.walk().zip(weights) {
        let mut vectors = vectors.chunks_exact(packed.dim());
        let Some(first) = vectors.next() else { continue };
        total.add(weight, first);
        if let Step::Points(count) = step {
            let shares: Vec<f64> = (0..count).map(|_| random.exponential()).collect();
            let scale = weight / shares.iter().sum::<f64>();
            for (point, share) in vectors.zip(shares) {
                total.add(scale * share, point);
                total.add(-scale * share, first);
            }
        } else {
            vectors.for_each(|generator| {
                total.add(weight * (2.0 * random.uniform() - 1.0), generator)
            });
        }
    }
    Ok(total.entries().collect())
}
