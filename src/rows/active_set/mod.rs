//! The simplex method on rows a·x ≤ b with free variables, from vertex to vertex.
//!
//! The dual method finds a point, or a Farkas certificate that there is none. The primal method then
//! climbs to the optimum, or to a ray. Rows can be added and switched off between objectives, and each
//! search starts from the last vertex. A pivot costs O(d·(m + d)), which suits many rows on few variables.
//!
//! Every verdict is exact for rows whose entries and limits differ from the given ones by rounding.

mod active_rows;
mod dual_simplex;
mod equilibration;
mod implicit_equalities;
mod optimum;
mod primal_simplex;

use crate::kernel::columns::Columns;
use crate::kernel::random::Random;
use crate::kernel::vector::{arg_max, dot, max_abs, power_of_two, scale, sizes_of, weighted_size};
use crate::kernel::vectorized;
use crate::options::Watch;
use crate::simplex::stalled;
use crate::solve::tolerance::ROUNDING;
use crate::{Error, Result, memory};
use active_rows::{ActiveRows, Refined};
use std::cmp::Ordering;

pub(crate) use optimum::nearly_parallel;

const WHAT: &str = "the linear program";
/// A rate or a gain below this share of its edge may be rounding, and counts only once it is refined.
const CLEAR: f64 = 1e-9;
/// A pivot below this share of its edge is refined before it is taken.
const SUSPECT: f64 = 1e-5;
/// The inverse is computed afresh once its error is about this many ε, which is far below `CLEAR`.
const MOST_WEAR: f64 = 1e5;
/// A row that is missed by more than this share of the point takes a pivot, whatever the basis's condition.
const MOST_EXCUSED: f64 = 1024.0 * ROUNDING;
/// The two methods take turns while the primal one leaves rows missed.
const MOST_TURNS: usize = 16;

/// The rows whose products are summed at once, in registers.
const PANEL: usize = 32;

#[repr(align(64))]
struct Lanes([f64; PANEL]);

/// Where a climb ends.
enum Top {
    Vertex,
    Ray,
    /// A row outside the sample may stop it.
    RayOfSample,
}

/// An optimal basis, from which a nearby objective can start later.
#[derive(Clone)]
pub(crate) struct WarmStart(ActiveRows, Vec<f64>);

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Inequality,
    Equality,
    /// It is switched off, or is an equality that the others imply.
    Idle,
}

#[derive(Clone, Copy)]
pub(crate) enum Outcome {
    Infeasible,
    Unbounded,
    /// The optimum, and how far the rounding of the rows can move it.
    Optimal {
        value: f64,
        margin: f64,
    },
}

pub(crate) struct ActiveSet<'a> {
    /// The variables are the coordinates divided by these powers of two.
    units: Vec<f64>,
    /// The rows on the variables, each scaled so that its largest entry is about 1.
    normals: Columns,
    /// The same in panels of rows, a coordinate at a time.
    panels: Vec<Lanes>,
    limits: Vec<f64>,
    kinds: Vec<Kind>,
    /// What each row has left at the vertex. That is infinite for one that can't stop a step.
    slacks: Vec<f64>,
    active: ActiveRows,
    /// The vertex, which is only current if `is_settled`, and the last ray and multipliers.
    vertex: Refined,
    ray: Refined,
    multipliers: Vec<f64>,
    /// The rows that have each stopped a step alone on the way to the last optimum. The others don't
    /// imply such a row, unless only a sample of them was heeded.
    pub blocking: Vec<usize>,
    is_settled: bool,
    /// Whether the rows as they are have shown a point.
    had_point: bool,
    has_conflict: bool,
    random: Random,
    watch: &'a Watch<'a>,
}

impl<'a> ActiveSet<'a> {
    /// With no rows yet. `sample` has rows like those to come, which tell the coordinates' units.
    pub fn new<'r>(
        dim: usize,
        sample: impl Iterator<Item = &'r [f64]>,
        watch: &'a Watch<'a>,
    ) -> Result<Self> {
        let active = ActiveRows::new(dim)?;
        Ok(Self {
            units: equilibration::units(dim, sample),
            normals: Columns::new(dim),
            panels: Vec::new(),
            limits: Vec::new(),
            kinds: Vec::new(),
            slacks: Vec::new(),
            active,
            vertex: Refined::default(),
            ray: Refined::default(),
            multipliers: vec![0.0; dim],
            blocking: Vec::new(),
            is_settled: false,
            had_point: false,
            has_conflict: false,
            random: Random::new(0),
            watch,
        })
    }

    /// A row on the variables, and the two powers of two that it has been divided by.
    fn scaled(&self, normal: &[f64]) -> (Vec<f64>, [f64; 2]) {
        let unit_of =
            |row: &[f64]| if max_abs(row) > 0.0 { power_of_two(max_abs(row)) } else { 1.0 };
        let first = unit_of(normal);
        let mut row: Vec<f64> =
            normal.iter().zip(&self.units).map(|(a, u)| a / first * u).collect();
        let second = unit_of(&row);
        scale(&mut row, 1.0 / second);
        (row, [first, second])
    }

    /// Adds normal·x ≤ limit, and returns its number.
    pub fn push(&mut self, normal: &[f64], limit: f64) -> Result<usize> {
        let (row, [first, second]) = self.scaled(normal);
        let limit = limit / second / first;
        if limit == f64::NEG_INFINITY {
            return Err(Error::overflow("the distance of a halfspace"));
        }
        self.normals.push(&row)?;
        let lane = self.limits.len() % PANEL;
        if lane == 0 {
            memory::reserve(&mut self.panels, row.len(), WHAT)?;
            self.panels.extend(row.iter().map(|_| Lanes([0.0; PANEL])));
        }
        let last = self.panels.len() - row.len();
        self.panels[last..].iter_mut().zip(&row).for_each(|(lanes, &x)| lanes.0[lane] = x);
        memory::push(&mut self.limits, limit, WHAT)?;
        memory::push(&mut self.kinds, Kind::Inequality, WHAT)?;
        memory::push(&mut self.slacks, 0.0, WHAT)?;
        (self.is_settled, self.had_point) = (false, false);
        Ok(self.limits.len() - 1)
    }

    /// Adds normal·x = value, before any inequality. Returns whether the others left it open.
    pub fn push_equality(&mut self, normal: &[f64], value: f64) -> Result<bool> {
        self.freshen()?;
        let row = self.push(normal, value)?;
        if self.limits[row].is_infinite() {
            return Err(Error::overflow("the distance of a hyperplane"));
        }
        let Refined { values: weights, errors } = self.weights(&self.scaled(normal).0)?;
        let is_open = |k: usize| self.active.rows[k].is_none() && weights[k].abs() > errors[k];
        let (place, size) =
            arg_max((0..weights.len()).map(|k| f64::from(is_open(k)) * weights[k].abs()));
        if size > 0.0 {
            self.kinds[row] = Kind::Equality;
            self.enter(place, row, weights[place]);
        } else {
            self.kinds[row] = Kind::Idle;
            self.locate()?;
            let miss = dot(&self.normals[row], &self.vertex.values) - self.limits[row];
            self.has_conflict |=
                miss.abs() > self.rounding_of(row, &self.active.express(&self.normals[row]));
        }
        Ok(size > 0.0)
    }

    pub fn warm_start(&self) -> WarmStart {
        WarmStart(self.active.clone(), self.multipliers.clone())
    }

    /// Goes back to an earlier basis. No row may have been switched since.
    pub fn resume(&mut self, WarmStart(active, multipliers): WarmStart) {
        (self.active, self.multipliers, self.is_settled) = (active, multipliers, false);
    }

    /// Switches an inequality off or on.
    pub fn enable(&mut self, row: usize, is_on: bool) {
        self.kinds[row] = if is_on { Kind::Inequality } else { Kind::Idle };
        self.slacks[row] = f64::INFINITY;
        self.is_settled &= !is_on;
    }

    /// Whether the rows have a point, which is then the vertex.
    pub fn is_feasible(&mut self) -> Result<bool> {
        if !self.is_settled && !self.has_conflict {
            self.settle()?;
        }
        Ok(!self.has_conflict)
    }

    pub fn maximize(&mut self, objective: &[f64]) -> Result<Outcome> {
        let (costs, units) = self.scaled(objective);
        self.maximize_scaled(&costs, units)
    }

    /// The coordinates of the vertex, after an optimum.
    pub fn point(&self) -> impl Iterator<Item = f64> {
        self.vertex.values.iter().zip(&self.units).map(|(x, unit)| x * unit)
    }

    fn maximize_scaled(&mut self, costs: &[f64], [first, second]: [f64; 2]) -> Result<Outcome> {
        let mut may_sample = true;
        self.blocking.clear();
        for _ in 0..MOST_TURNS {
            if !self.is_feasible()? {
                return Ok(Outcome::Infeasible);
            }
            match self.climb(costs, may_sample)? {
                Top::Vertex => {}
                Top::Ray => return Ok(Outcome::Unbounded),
                Top::RayOfSample => {
                    may_sample = false;
                    continue;
                }
            }
            if self.is_settled || !self.settle()? {
                let Refined { values: point, errors } = &self.vertex;
                let own = ROUNDING * weighted_size(costs, &sizes_of(point));
                let margin = own + weighted_size(&self.multipliers, errors);
                let [value, margin] = [dot(costs, point), margin].map(|x| x * second * first);
                if !(value.is_finite() && margin.is_finite()) {
                    return Err(Error::overflow("a support value"));
                }
                return Ok(Outcome::Optimal { value, margin });
            }
        }
        Err(stalled())
    }

    /// Forgets the basis, after a failure. There may be no equalities.
    pub fn restart(&mut self) -> Result<()> {
        self.resume(WarmStart(ActiveRows::new(self.units.len())?, vec![0.0; self.units.len()]));
        self.has_conflict = false;
        Ok(())
    }

    /// Whether a row falls or grows along the last ray, by more than rounding.
    pub fn trend_along_ray(&self, normal: &[f64]) -> Ordering {
        self.side(&self.scaled(normal).0, 0.0, &self.ray)
    }

    /// The coordinate that the last ray moves most, beside its unit.
    pub fn axis_of_ray(&self) -> usize {
        arg_max(sizes_of(&self.ray.values)).0
    }

    /// The side of a limit that a row is on at a vertex or along a ray. It is on neither within its own
    /// rounding, or within that of the active rows if this is small.
    fn side(&self, row: &[f64], limit: f64, at: &Refined) -> Ordering {
        let excess = dot(row, &at.values) - limit;
        let own = ROUNDING * (weighted_size(row, &sizes_of(&at.values)) + limit.abs());
        let inherited = || weighted_size(&self.active.express(row), &at.errors);
        let is_clear = excess.is_infinite()
            || excess.abs() > own
                && (excess.abs() > MOST_EXCUSED * max_abs(&at.values)
                    || excess.abs() > own + inherited());
        if is_clear { excess.total_cmp(&0.0) } else { Ordering::Equal }
    }

    /// How far a row may miss the vertex by rounding alone, given its weights.
    fn rounding_of(&self, row: usize, weights: &[f64]) -> f64 {
        let own = weighted_size(&self.normals[row], &sizes_of(&self.vertex.values));
        ROUNDING * (own + self.limits[row].abs()) + weighted_size(weights, &self.vertex.errors)
    }

    /// Puts a row in a place. The inverse's own weights keep it consistent, unless they have lost the pivot.
    fn enter(&mut self, place: usize, row: usize, pivot: f64) {
        let mut weights = self.active.express(&self.normals[row]);
        if (weights[place] - pivot).abs() > SUSPECT * pivot.abs() {
            (weights[place], self.active.wear) = (pivot, f64::INFINITY);
        }
        self.active.exchange(place, row, &weights);
    }

    fn kind_at(&self, place: usize) -> Kind {
        self.active.rows[place].map_or(Kind::Idle, |row| self.kinds[row])
    }

    /// A refined solution. Where an old inverse fails to give one, a new one is tried.
    fn solved(&mut self, solve: impl Fn(&Self) -> Option<Refined>) -> Result<Refined> {
        if let Some(found) = solve(self) {
            return Ok(found);
        }
        self.rebuild()?;
        solve(self).ok_or_else(stalled)
    }

    fn rebuild(&mut self) -> Result<()> {
        let before = self.active.rows.clone();
        self.active.rebuild(&self.normals, self.watch)?;
        // The rows have changed places, and whatever is kept by place goes with them.
        let source = |(k, row): (usize, &Option<usize>)| match row {
            Some(_) => before.iter().position(|old| old == row).expect("it was active"),
            None => k,
        };
        let sources: Vec<usize> = self.active.rows.iter().enumerate().map(source).collect();
        for list in [&mut self.multipliers, &mut self.vertex.errors]
            .into_iter()
            .filter(|list| !list.is_empty())
        {
            *list = sources.iter().map(|&k| list[k]).collect();
        }
        Ok(())
    }

    /// Each pivot starts here. The rows may change places.
    fn freshen(&mut self) -> Result<()> {
        self.watch.tick()?;
        if self.active.wear > MOST_WEAR { self.rebuild() } else { Ok(()) }
    }

    fn weights(&mut self, vector: &[f64]) -> Result<Refined> {
        self.solved(|own| own.active.weights(&own.normals, vector))
    }

    fn locate(&mut self) -> Result<()> {
        self.vertex = self.solved(|own| {
            let targets = own.active.rows.iter().map(|row| row.map_or(0.0, |row| own.limits[row]));
            own.active.point(&own.normals, &targets.collect::<Vec<_>>())
        })?;
        Ok(())
    }

    /// The product of each row with a vector.
    fn products(&self, vector: &[f64]) -> Vec<f64> {
        let mut products = Vec::with_capacity(self.limits.len() + PANEL);
        vectorized(
            #[inline(always)]
            || {
                for panel in self.panels.chunks_exact(vector.len()) {
                    let mut sums = [0.0; PANEL];
                    for (&x, lanes) in vector.iter().zip(panel) {
                        for (sum, a) in sums.iter_mut().zip(&lanes.0) {
                            *sum += x * a;
                        }
                    }
                    products.extend(sums);
                }
            },
        );
        products.truncate(self.limits.len());
        products
    }

    fn most_pivots(&self) -> usize {
        1000 + 50 * (self.limits.len() + self.units.len())
    }
}
