//! How far a ray stays in a set.

use crate::cuts::make::draft::Draft;
use crate::cuts::program::solver::SectionSolver;
use crate::cuts::row_set::given_rows;
use crate::kernel::columns::Columns;
use crate::kernel::dots::dots;
use crate::kernel::vector::{dot, max_abs, negated, power_of_two, precise_dot};
use crate::options::Watch;
use crate::simplex::stalled;
use crate::solve::rows::Rows;
use crate::solve::tolerance::Slack;
use crate::{Error, Options, Polytope, Result, input};
use ndarray::{Array1, ArrayView1, ArrayView2};

/// A ray may be this share of the rounding outside the set, so that one along a flat set stays in it.
const GRAZING: f64 = 0.25;

impl Polytope {
    /// For each column v of `directions`, the largest t with `origin` + t·v in the set.
    ///
    /// It takes one linear program each, and no facets. An origin that is outside the set and a
    /// direction of 0 are an [`Error::Value`].
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if a size doesn't fit. `Value` as above, and for an entry that is not
    /// finite. `Numerical` if the linear program stalls.
    pub fn ray(
        &self,
        origin: ArrayView1<f64>,
        directions: ArrayView2<f64>,
        options: &Options,
    ) -> Result<Array1<f64>> {
        let origin = input::vector("origin", origin, self.dim())?;
        let directions = input::matrix("directions", directions, self.dim())?;
        let directions = directions.chunks_exact(self.dim());
        if let Some(at) = directions.clone().position(|direction| max_abs(direction) == 0.0) {
            return Err(Error::Value(format!("column {at} of directions is zero")));
        }
        let watch = &options.start()?;
        if !self.holds_each(&origin, options.tolerance(), watch)?[0] {
            return Err(Error::Value("origin is outside the set".into()));
        }
        let shooter = Shooter::new(self, options.tolerance(), watch)?;
        let lengths = directions.map(|direction| Ok(shooter.shoot(&origin, direction)?.length));
        let lengths = lengths.collect::<Result<Array1<f64>>>()?;
        input::no_overflow("a length", &lengths)?;
        Ok(lengths)
    }
}

/// Where a ray leaves the set.
pub(crate) struct Exit {
    pub length: f64,
    /// An outward normal there, of any length.
    pub normal: Vec<f64>,
}

pub(crate) struct Shooter<'a> {
    set: &'a Polytope,
    rows: Option<Rows>,
    slack: Slack,
    watch: &'a Watch<'a>,
}

impl<'a> Shooter<'a> {
    pub fn new(set: &'a Polytope, tolerance: f64, watch: &'a Watch<'a>) -> Result<Self> {
        Ok(Self { set, rows: given_rows(set)?, slack: Slack::before_cuts(set, tolerance)?, watch })
    }

    /// The origin must be in the set within its slack.
    pub fn shoot(&self, origin: &[f64], direction: &[f64]) -> Result<Exit> {
        self.watch.tick()?;
        // A step that crosses the whole box along some coordinate.
        let unit = power_of_two(max_abs(direction));
        let spans = self.slack.widths().zip(&self.slack.units).zip(direction);
        let longest = spans
            .map(|((width, slack), v)| (width + 4.0 * slack) / (v / unit).abs())
            .fold(f64::MAX / 4.0, f64::min);
        let longest = 2.0 * power_of_two(longest);
        let step: Vec<f64> = direction.iter().map(|v| v / unit * longest).collect();
        let exit = match &self.rows {
            Some(rows) => self.by_rows(rows, origin, &step)?,
            None => self.by_program(origin, &step)?,
        };
        Ok(Exit { length: exit.length.max(0.0) * longest / unit, ..exit })
    }

    fn by_rows(&self, rows: &Rows, origin: &[f64], step: &[f64]) -> Result<Exit> {
        let [mut rates, mut values] = [0; 2].map(|_| vec![0.0; rows.len()]);
        dots(step, std::iter::once(rows.normals.data()), &mut rates)?;
        dots(origin, std::iter::once(rows.normals.data()), &mut values)?;
        let mut first = (1.0, 0);
        for (i, (normal, limits)) in rows.iter().enumerate() {
            // The ray may pass a row by its rounding, so one that it runs along doesn't stop it.
            let room = (limits[usize::from(rates[i] > 0.0)] - values[i]) * rates[i].signum();
            let length =
                (room.max(0.0) + GRAZING * self.slack.rounding_along(normal)) / rates[i].abs();
            if length < first.0 {
                first = (length, i);
            }
        }
        let (normal, rate) = (&rows.normals[first.1], rates[first.1]);
        let (value, left) = precise_dot(normal, origin);
        let length =
            ((rows.limits[first.1][usize::from(rate > 0.0)] - value) - left) / dot(normal, step);
        let length = if first.0 < 1.0 { length } else { 0.0 };
        Ok(Exit { length, normal: if rate > 0.0 { normal.to_vec() } else { negated(normal) } })
    }

    /// The largest t for which the set less t·step holds the origin.
    fn by_program(&self, origin: &[f64], step: &[f64]) -> Result<Exit> {
        let dim = origin.len();
        let back = Polytope::of_computed_points(Columns::from_data(
            dim,
            [vec![0.0; dim], negated(step)].concat(),
        ))?;
        let around = |(x, rounding): (&f64, &f64)| [x - GRAZING * rounding, x + GRAZING * rounding];
        let rows = Rows::of_box(origin.iter().zip(&self.slack.rounding).map(around))?;
        let relaxation: Vec<f64> = self.slack.units.iter().map(|unit| 2.0 * unit).collect();
        let swept = self.set.minkowski_sum(&back)?;
        let draft = Draft::of(&swept, &rows, &vec![0.0; dim], &mut false, self.watch)?
            .ok_or_else(stalled)?;
        // The end of the segment is the last vector, as the second operand is written last.
        let mut products = vec![0.0; draft.program.vector_count()];
        products[draft.program.vector_count() - 1] = 1.0;
        let relaxation = draft.relaxation(&relaxation);
        let mut solver = SectionSolver::allowing(&draft.cut, &relaxation)?;
        solver.maximize(&products, self.watch)?;
        let (multipliers, mut normal) = (solver.multipliers(), vec![0.0; dim]);
        draft
            .added
            .iter()
            .zip(&multipliers[multipliers.len() - draft.added.len()..])
            .for_each(|(row, y)| normal[row.index] = -y);
        // The rows' own width has let the ray go this much too far.
        let excess = GRAZING * self.slack.rounding_along(&normal);
        Ok(Exit { length: solver.attained() - excess, normal })
    }
}
