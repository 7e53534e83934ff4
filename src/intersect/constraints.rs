//! A set given as rows, which it keeps.

use super::unless_empty;
use crate::boundary::{Budget, row_vertices};
use crate::cuts::make::given_form::{System, cleared};
use crate::cuts::make::restrict::Cutter;
use crate::kernel::columns::Columns;
use crate::options::Watch;
use crate::polytope::packed::given::{Given, SHARP};
use crate::rows::bounding_box::BoundingBox;
use crate::rows::few_rows::on_fewer_coordinates;
use crate::solve::rows::{Builder, Rows, empty, unbounded};
use crate::solve::tolerance::Slack;
use crate::{Error, Options, Polytope, Result, input, memory};
use ndarray::{ArrayView1, ArrayView2};

/// Up to this dimension and this many rows the vertices are few. A [sharp](SHARP) set is then listed in
/// exact arithmetic.
const FEW: [usize; 2] = [6, 64];

type Pair<'a> = (ArrayView2<'a, f64>, ArrayView1<'a, f64>);

impl Polytope {
    /// The set { x : a·x ≤ b, ae·x = be }, or `None` if it is empty, without listing its vertices.
    ///
    /// It is an [`Error::Unbounded`] if the rows hold a ray, but for their rounding. A b of +∞ is no
    /// bound. Rows that conflict by less than the slack
    /// of their result give way to each other.
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if a size doesn't fit. `Value` for NaN, or an infinite entry outside b.
    /// `Unbounded` as above. `Numerical` if a linear program stalls.
    pub fn from_constraints(
        a: ArrayView2<f64>,
        b: ArrayView1<f64>,
        ae: ArrayView2<f64>,
        be: ArrayView1<f64>,
        options: &Options,
    ) -> Result<Option<Self>> {
        unless_empty(Self::nonempty_constraints((a, b), (ae, be), options))
    }

    /// [`Self::from_constraints`], with the cause of an empty result.
    pub(crate) fn nonempty_constraints(
        inequalities: Pair,
        equalities: Pair,
        options: &Options,
    ) -> Result<Self> {
        let all = Builder::of(inequalities.0.ncols(), inequalities, equalities)?;
        let (watch, tolerance) = (&options.start()?, options.tolerance());
        if let Some(fewer) = on_fewer_coordinates(&all, watch)? {
            return Err(BoundingBox::relaxed(&fewer, 0.0, watch).err().unwrap_or_else(unbounded));
        }
        let exactly = |is_bounded| {
            row_vertices::chain(
                &all,
                is_bounded,
                tolerance,
                Budget { watch, limit: memory::limit() },
            )
        };
        let (sides, others) = all.split_off_box()?;
        let is_small = others.len() > 0 && all.dim() <= FEW[0] && all.len() <= FEW[1];
        if let Some(set) = Self::of_consistent(&all, tolerance, watch)? {
            return match is_small && set.condition()? > SHARP {
                true => exactly(true),
                false => set.as_given(inequalities, equalities),
            };
        } else if others.len() == 0 {
            return Self::of_crossed_sides(sides);
        }
        let bounds = match BoundingBox::relaxed(&all, tolerance, watch) {
            Ok(found) if is_small && found.condition() > SHARP => return exactly(false),
            Ok(found) => found.outer(&vec![Rows::OPEN; all.dim()]),
            Err(Error::Numerical(_) | Error::Value(_)) => {
                if is_small || sides.as_flattened().iter().any(|end| end.is_infinite()) {
                    return exactly(false);
                }
                sides.clone()
            }
            Err(error) => return Err(error),
        };
        let within = bounds.iter().zip(&sides).map(|(&ends, &[a, b])| {
            let [lower, upper] = if a > b { [a.midpoint(b); 2] } else { [a, b] };
            cleared([ends[0].min(ends[1]), ends[1]]).map(|end| end.clamp(lower, upper))
        });
        let base = Self::of_sides(&within.collect::<Vec<_>>())?;
        base.restricted(
            &Cutter::exact(&all),
            false,
            |_| Slack::before_cuts(&base, tolerance),
            watch,
        )
    }

    /// The set of rows that meet without giving way, unless doubles leave that open.
    pub(crate) fn of_consistent(
        rows: &Rows,
        tolerance: f64,
        watch: &Watch,
    ) -> Result<Option<Self>> {
        let system = System::of(rows, vec![0.0; rows.dim()], tolerance, watch)?;
        system.map_or(Ok(None), |system| system.polytope(&vec![Rows::OPEN; rows.dim()]))
    }

    /// The box of sides that meet in the middle where they are crossed by their rounding.
    pub(crate) fn of_crossed_sides(mut sides: Vec<[f64; 2]>) -> Result<Self> {
        let conflicts: Vec<f64> = sides.iter().map(|[lower, upper]| lower - upper).collect();
        for ends in sides.iter_mut().filter(|[lower, upper]| lower > upper) {
            *ends = [ends[0].midpoint(ends[1]); 2];
        }
        let finite = |end: f64| if end.is_finite() { end } else { 0.0 };
        let end = |end: usize| sides.iter().map(|ends| finite(ends[end])).collect();
        let slack = Slack::of_box(end(0), end(1), &vec![0.0; sides.len()], 0.0)?;
        if conflicts.iter().zip(&slack.rounding).any(|(conflict, rounding)| conflict > rounding) {
            return Err(empty());
        } else if sides.as_flattened().iter().any(|end| end.is_infinite()) {
            return Err(unbounded());
        }
        Self::of_sides(&sides)?.holding(Given::of_box(sides))
    }

    fn condition(&self) -> Result<f64> {
        Ok(self.packed()?.given().map_or(1.0, |given| given.condition))
    }

    /// The same set, holding these rows unscaled and in their order.
    pub(crate) fn as_given(&self, (a, b): Pair, (ae, be): Pair) -> Result<Self> {
        let (dim, packed) = (self.dim(), self.packed()?);
        let mut normals = Columns::copied(dim, &input::matrix("A", a.t(), dim)?)?;
        normals.push(&input::matrix("Ae", ae.t(), dim)?)?;
        let limits = b.iter().map(|&b| [f64::NEG_INFINITY, b]).chain(be.iter().map(|&b| [b; 2]));
        let (condition, thinness) =
            packed.given().map_or((1.0, 1.0), |given| (given.condition, given.thinness));
        let open = Given::of_box(vec![Rows::OPEN; dim]);
        self.holding(Given { normals, limits: limits.collect(), condition, thinness, ..open })
    }
}
