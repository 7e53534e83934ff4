//! A central point, at a cost that suits any dimension.

use crate::cuts::oracle;
use crate::kernel::columns::Columns;
use crate::kernel::random::Random;
use crate::kernel::vector::{Total, direction_in, negated};
use crate::solve::tolerance::Slack;
use crate::{Error, Options, Polytope, Result, memory};
use ndarray::Array1;

/// The pairs of opposite directions, beyond one for each dimension.
const SPARE_PAIRS: usize = 16;
/// The facets that are worth listing for a centre. That many bytes take some tens of milliseconds.
const MOST_LISTED: usize = 1 << 20;

impl Polytope {
    /// A point well inside the set, in any dimension.
    ///
    /// It is the centre of a symmetric set. Otherwise it is that of the
    /// [inscribed ball](Self::inscribed_ball) if the set is given by rows or has few facets, and else
    /// the mean of the support points in some pairs of opposite directions.
    ///
    /// # Errors
    ///
    /// [`Numerical`](crate::Error) if a linear program of a cut set stalls.
    pub fn center(&self, options: &Options) -> Result<Array1<f64>> {
        let (watch, tolerance, dim) = (&options.start()?, options.tolerance(), self.dim());
        if let Some(center) = self.zonotope_center()? {
            return Ok(center.into());
        }
        let slack = Slack::before_cuts(self, tolerance)?;
        let (random, mut directions) = (&mut Random::new(0), Columns::new(dim));
        for _ in 0..dim + SPARE_PAIRS {
            let direction = direction_in(&slack.units, random.gaussian(dim));
            directions.push(&[negated(&direction), direction].concat())?;
        }
        let points = oracle::points(&*self.packed()?, &directions, watch)?;
        let middle = |j: usize| -> Vec<f64> {
            points[j].iter().zip(&points[j + 1]).map(|(a, b)| a.midpoint(*b)).collect()
        };
        let (first, pairs) = (middle(0), (0..points.len()).step_by(2));
        if pairs.clone().all(|j| slack.offset(&middle(j), &first).all(|x| x.abs() <= 1.0)) {
            return Ok(first.into());
        }
        match self.ball_within(MOST_LISTED.min(memory::limit()), tolerance, watch) {
            Err(Error::Limit(_) | Error::Numerical(_)) => {}
            ball => return Ok(ball?.center),
        }
        let mut mean = Total::new(dim);
        pairs.for_each(|j| mean.add(2.0 / points.len() as f64, &middle(j)));
        Ok(mean.entries().collect())
    }
}
