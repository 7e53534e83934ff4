//! The simplex method on rows a·x ≤ b with free variables, from vertex to vertex.
//!
//! The dual method finds a point, or a Farkas certificate that there is none. The primal method then
//! climbs to the optimum, or to a ray. Rows can be added and switched off between objectives, and each
//! search starts from the last vertex. A pivot costs O(d·(m + d)), which suits many rows on few variables.
//!
//! Every verdict is exact for rows whose entries and limits differ from the given ones by rounding.

use super::active_rows::{ActiveRows, Refined, sizes_of};
use super::equilibration;
use crate::kernel::columns::Columns;
use crate::kernel::random::Random;
use crate::kernel::vector::{
    add_scaled, arg_max, dot, max_abs, power_of_two, precise_dot, scale, weighted_size,
};
use crate::kernel::vectorized;
use crate::options::Watch;
use crate::simplex::stalled;
use crate::solve::tolerance::{COARSE, ROUNDING};
use crate::{Error, Result, memory};
use std::cmp::Ordering;

const WHAT: &str = "the linear program";
/// A rate or a gain below this share of its edge may be rounding, and counts only once it is refined.
const CLEAR: f64 = 1e-9;
/// A pivot below this share of its edge is refined before it is taken.
const SUSPECT: f64 = 1e-5;
/// The inverse is computed afresh once its error is about this many ε, which is far below `CLEAR`.
const MOST_WEAR: f64 = 1e5;
/// Rows that a step reaches within this share of its length are reached together.
const TIED: f64 = 1e-12;
/// A row that is missed by more than this share of the point takes a pivot, whatever the basis's condition.
const MOST_EXCUSED: f64 = 1024.0 * ROUNDING;
/// Once the rows have shown a point, a conflict needs this many times the usual evidence. Another
/// basis rounds otherwise, and must not overturn that verdict.
const HYSTERESIS: f64 = 16.0;
/// The two methods take turns while the primal one leaves rows missed.
const MOST_TURNS: usize = 16;
/// A climb of this many pivots for each variable is long, and goes on with one row in `SAMPLED`.
const LONG: usize = 4;
const SAMPLED: usize = 7;

/// Where a climb ends.
enum Top {
    Vertex,
    Ray,
    /// A row outside the sample may stop it.
    RayOfSample,
}

/// An optimal basis, from which a nearby objective can start later.
#[derive(Clone)]
pub(super) struct WarmStart(ActiveRows, Vec<f64>);

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Inequality,
    Equality,
    /// It is switched off, or is an equality that the others imply.
    Idle,
}

#[derive(Clone, Copy)]
pub(super) enum Outcome {
    Infeasible,
    Unbounded,
    /// The optimum, and how far the rounding of the rows can move it.
    Optimal {
        value: f64,
        margin: f64,
    },
}

pub(super) struct ActiveSet<'a> {
    /// The variables are the coordinates divided by these powers of two.
    units: Vec<f64>,
    /// The rows on the variables, each scaled so that its largest entry is about 1, and the same by columns.
    normals: Columns,
    columns: Vec<Vec<f64>>,
    limits: Vec<f64>,
    kinds: Vec<Kind>,
    /// What each row has left at the vertex. That is infinite for one that can't stop a step.
    slacks: Vec<f64>,
    active: ActiveRows,
    /// The vertex, which is only current if `is_settled`, and the last ray and multipliers.
    vertex: Refined,
    ray: Refined,
    multipliers: Vec<f64>,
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
            columns: vec![Vec::new(); dim],
            limits: Vec::new(),
            kinds: Vec::new(),
            slacks: Vec::new(),
            active,
            vertex: Refined::default(),
            ray: Refined::default(),
            multipliers: vec![0.0; dim],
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
        for (column, &x) in self.columns.iter_mut().zip(&row) {
            memory::push(column, x, WHAT)?;
        }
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
        let Refined { values: weights, errors } = self.weights(&self.normals[row].to_vec())?;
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
        let (costs, [first, second]) = self.scaled(objective);
        let mut may_sample = true;
        for _ in 0..MOST_TURNS {
            if !self.is_feasible()? {
                return Ok(Outcome::Infeasible);
            }
            match self.climb(&costs, may_sample)? {
                Top::Vertex => {}
                Top::Ray => return Ok(Outcome::Unbounded),
                Top::RayOfSample => {
                    may_sample = false;
                    continue;
                }
            }
            if self.is_settled || !self.settle()? {
                let Refined { values: point, errors } = &self.vertex;
                let own = ROUNDING * weighted_size(&costs, &sizes_of(point));
                let margin = own + weighted_size(&self.multipliers, errors);
                let [value, margin] = [dot(&costs, point), margin].map(|x| x * second * first);
                if !(value.is_finite() && margin.is_finite()) {
                    return Err(Error::overflow("a support value"));
                }
                return Ok(Outcome::Optimal { value, margin });
            }
        }
        Err(stalled())
    }

    /// The last optimum to about its last bit. Its point and its multipliers each correct the other's
    /// error, so only their product is left. It fails if the rounding of the rows decides it.
    pub fn precise_optimum(&self, objective: &[f64]) -> Result<f64> {
        let (costs, [first, second]) = self.scaled(objective);
        let Refined { values: point, errors } = &self.vertex;
        if weighted_size(&self.multipliers, errors) > COARSE * max_abs(point) {
            return Err(nearly_parallel());
        }
        let (value, mut rest) = precise_dot(&costs, point);
        for (row, y) in self.active.rows.iter().zip(&self.multipliers) {
            if let Some(row) = row.filter(|_| *y != 0.0) {
                let (high, low) = precise_dot(&self.normals[row], point);
                rest += y * ((self.limits[row] - high) - low);
            }
        }
        Ok((value + rest) * second * first + 0.0)
    }

    /// Whether the rows reach beyond a limit by more than rounding. Those without a point don't. It
    /// fails if an ill-conditioned basis leaves that open.
    pub fn exceeds(&mut self, normal: &[f64], limit: f64) -> Result<bool> {
        if limit == f64::INFINITY {
            return Ok(false);
        }
        let (value, margin) = match self.maximize(normal)? {
            Outcome::Infeasible => return Ok(false),
            Outcome::Unbounded => return Ok(true),
            Outcome::Optimal { value, margin } => (value, margin + ROUNDING * limit.abs()),
        };
        if (value - limit).abs() > margin {
            return Ok(value > limit);
        }
        let active = self.active.rows.iter().flatten();
        let largest = active.fold(0.0, |most, &row| self.limits[row].abs().max(most));
        let is_sound = weighted_size(&self.multipliers, &self.vertex.errors) <= COARSE * largest;
        if is_sound { Ok(false) } else { Err(nearly_parallel()) }
    }

    /// Forgets the basis, after a failure. There may be no equalities.
    pub fn restart(&mut self) -> Result<()> {
        self.resume(WarmStart(ActiveRows::new(self.units.len())?, vec![0.0; self.units.len()]));
        self.has_conflict = false;
        Ok(())
    }

    /// The side of a limit that the vertex is on, after an optimum. Within rounding it is on neither.
    pub fn side_of_vertex(&self, normal: &[f64], limit: f64) -> Ordering {
        let (row, [first, second]) = self.scaled(normal);
        self.side(&row, limit / second / first, &self.vertex)
    }

    /// Whether a row falls or grows along the last ray, by more than rounding.
    pub fn trend_along_ray(&self, normal: &[f64]) -> Ordering {
        self.side(&self.scaled(normal).0, 0.0, &self.ray)
    }

    /// The coordinate that the last ray moves most, beside its unit.
    pub fn axis_of_ray(&self) -> usize {
        arg_max(sizes_of(&self.ray.values)).0
    }

    /// Whether the rows, which must have a point, hold a ray. That is then the last one.
    pub fn has_ray(&mut self) -> Result<bool> {
        let dim = self.units.len();
        self.is_feasible()?;
        // A coordinate that is held at 0 gives way to a row, unless it can move for ever.
        while let Some(axis) = self.active.rows.iter().position(Option::is_none) {
            self.freshen()?;
            if !self.step(axis, 1.0, &mut Vec::new())? {
                return Ok(true);
            }
            self.is_feasible()?;
        }
        // At a vertex, every ray leaves some active row behind.
        let mut inward = vec![0.0; dim];
        for &row in
            self.active.rows.iter().flatten().filter(|&&row| self.kinds[row] == Kind::Inequality)
        {
            add_scaled(&mut inward, -1.0, &self.normals[row]);
        }
        Ok(matches!(self.climb(&inward, false)?, Top::Ray))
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
        let mut products = vec![0.0; self.limits.len()];
        vectorized(
            #[inline(always)]
            || {
                for (&x, column) in vector.iter().zip(&self.columns).filter(|(x, _)| **x != 0.0) {
                    add_scaled(&mut products, x, column);
                }
            },
        );
        products
    }

    fn most_pivots(&self) -> usize {
        1000 + 50 * (self.limits.len() + self.units.len())
    }

    /// The dual simplex method, from the last multipliers. Returns whether it had to pivot.
    fn settle(&mut self) -> Result<bool> {
        for pivots in 0..self.most_pivots() {
            self.freshen()?;
            self.locate()?;
            let Some((row, place, weights)) = self.missed_row()? else {
                self.is_settled = !self.has_conflict;
                self.had_point |= self.is_settled;
                return Ok(pivots > 0);
            };
            // Multipliers that are all above 0, and differ, keep the method from cycling.
            let (y, least) = (&mut self.multipliers, CLEAR);
            let step = y[place].max(0.0) / weights[place];
            add_scaled(y, -step.max(0.0), &weights);
            y[place] = step;
            y.iter_mut()
                .filter(|y| **y < least)
                .for_each(|y| *y = least * (1.0 + self.random.uniform()));
            self.enter(place, row, weights[place]);
        }
        Err(stalled())
    }

    /// Finds the slacks at the vertex. Returns the row that it misses most, with the place that
    /// that row can take and its weights, or notes the conflict if it can take none.
    fn missed_row(&mut self) -> Result<Option<(usize, usize, Vec<f64>)>> {
        let values = self.products(&self.vertex.values);
        for (i, slack) in self.slacks.iter_mut().enumerate() {
            let is_on = self.kinds[i] == Kind::Inequality;
            *slack = if is_on { self.limits[i] - values[i] } else { f64::INFINITY };
        }
        for &row in
            self.active.rows.iter().flatten().filter(|&&row| self.kinds[row] == Kind::Inequality)
        {
            self.slacks[row] = 0.0;
        }
        loop {
            let (row, miss) = arg_max(self.slacks.iter().map(|slack| -slack));
            if miss.is_nan() || miss <= 0.0 {
                return Ok(None);
            }
            self.slacks[row] = 0.0;
            let normal = self.normals[row].to_vec();
            if self.side(&normal, self.limits[row], &self.vertex).is_eq() {
                continue;
            }
            let weights = self.weights(&normal)?;
            if let Some(place) = self.leaving(&weights) {
                return Ok(Some((row, place, weights.values)));
            }
            // The row is a combination of active ones that none can relieve, which is a Farkas certificate.
            let rounding = self.rounding_of(row, &weights.values);
            if miss > rounding * if self.had_point { HYSTERESIS } else { 1.0 } {
                self.has_conflict = true;
                return if self.had_point { Err(stalled()) } else { Ok(None) };
            }
        }
    }

    /// The dual ratio test. A place that holds nothing goes first, and a doubtful pivot last.
    fn leaving(&self, Refined { values: weights, errors }: &Refined) -> Option<usize> {
        let rank = |k: usize| {
            let size = match self.kind_at(k) {
                Kind::Idle => weights[k].abs(),
                Kind::Inequality => weights[k],
                Kind::Equality => return None,
            };
            let share = size / self.active.squares[k].sqrt();
            (size > errors[k]).then(|| match self.kind_at(k) {
                _ if share < CLEAR => (0, share),
                Kind::Idle => (2, share),
                _ => (1, size / self.multipliers[k].max(CLEAR)),
            })
        };
        let ranked = (0..weights.len()).filter_map(|k| Some((rank(k)?, k)));
        ranked.max_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).map(|(_, k)| k)
    }

    /// The primal simplex method along the steepest edges.
    ///
    /// The way round a polygon passes every edge. So a long climb goes on among a random sample of the
    /// rows, as in Clarkson's method, and the dual method then brings back those that matter.
    fn climb(&mut self, costs: &[f64], may_sample: bool) -> Result<Top> {
        let (mut shifts, long) = (Vec::new(), LONG * (costs.len() + 1));
        // The rows whose edges have turned out level, at this vertex.
        let mut level = Vec::new();
        for pivots in 0..self.most_pivots() {
            self.freshen()?;
            if may_sample && pivots % long == long - 1 {
                self.keep_sample();
            }
            let mut multipliers = self.active.express(costs);
            let mut best =
                self.steepest(&multipliers, &level, |k| CLEAR * self.active.squares[k].sqrt());
            if best.is_none() {
                let Refined { values, errors } = self.weights(costs)?;
                (best, multipliers) = (self.steepest(&values, &level, |k| errors[k]), values);
            }
            let Some(place) = best else {
                self.multipliers = multipliers;
                return Ok(Top::Vertex);
            };
            let holder = self.holder(place);
            if self.step(place, multipliers[place].signum(), &mut shifts)? {
                level.clear();
            } else if may_sample && pivots + 1 >= long {
                return Ok(Top::RayOfSample);
            } else if self.side(costs, 0.0, &self.ray).is_gt() {
                return Ok(Top::Ray);
            } else {
                level.push(holder);
            }
        }
        Err(stalled())
    }

    /// What holds a place, which stays the same when the rows change places.
    fn holder(&self, place: usize) -> usize {
        self.active.rows[place].unwrap_or(self.limits.len() + place)
    }

    fn place_of(&self, holder: usize) -> usize {
        (0..self.units.len()).find(|&k| self.holder(k) == holder).expect("it is still active")
    }

    /// Lets most of the rows that the vertex is not on stop no step, until the next vertex is settled.
    fn keep_sample(&mut self) {
        let offset = (self.random.uniform() * SAMPLED as f64) as usize;
        let live = self.slacks.iter_mut().filter(|slack| **slack > 0.0 && slack.is_finite());
        for (_, slack) in live.enumerate().filter(|(i, _)| i % SAMPLED != offset) {
            *slack = f64::INFINITY;
        }
    }

    fn steepest(
        &self,
        multipliers: &[f64],
        level: &[usize],
        least: impl Fn(usize) -> f64,
    ) -> Option<usize> {
        let slope = |(k, &y): (usize, &f64)| {
            let gain = match self.kind_at(k) {
                Kind::Idle => y.abs(),
                Kind::Inequality => -y,
                Kind::Equality => 0.0,
            };
            let is_rising = gain > 0.0 && gain > least(k) && !level.contains(&self.holder(k));
            if is_rising { gain / self.active.squares[k].sqrt() } else { -1.0 }
        };
        let (place, slope) = arg_max(multipliers.iter().enumerate().map(slope));
        (slope >= 0.0).then_some(place)
    }

    /// Follows an edge to the first row that stops it. Returns `false` if none does.
    fn step(&mut self, mut place: usize, sign: f64, shifts: &mut Vec<f64>) -> Result<bool> {
        let mut edge = self.active.edge(place);
        scale(&mut edge, sign);
        let mut rates = self.rates(&edge, place);
        let mut found = self.stopping(&rates, CLEAR * max_abs(&edge), shifts);
        let is_sound = self.active.wear <= MOST_WEAR
            && found.is_some_and(|row| rates[row] > SUSPECT * max_abs(&edge));
        if !is_sound {
            // A small pivot may be the rounding of a 0, and a ray must pass every row.
            let holder = self.holder(place);
            self.ray = self.solved(|own| {
                let mut targets = vec![0.0; edge.len()];
                targets[own.place_of(holder)] = sign;
                own.active.point(&own.normals, &targets)
            })?;
            place = self.place_of(holder);
            rates = self.rates(&self.ray.values.clone(), place);
            loop {
                found = self.stopping(&rates, 0.0, shifts);
                match found {
                    Some(row) if self.side(&self.normals[row], 0.0, &self.ray).is_le() => {
                        rates[row] = 0.0
                    }
                    _ => break,
                }
            }
        }
        let Some(row) = found else { return Ok(false) };
        let length = self.slacks[row] / rates[row];
        if length > 0.0 {
            shifts.clear();
            vectorized(
                #[inline(always)]
                || {
                    for (slack, rate) in self.slacks.iter_mut().zip(&rates) {
                        let left = *slack - length * rate;
                        *slack = if left < TIED * *slack { 0.0 } else { left };
                    }
                },
            );
        } else {
            let length = shifts[row] / rates[row];
            shifts
                .iter_mut()
                .zip(&rates)
                .for_each(|(shift, rate)| *shift = (*shift - length * rate).max(0.0));
        }
        self.slacks[row] = 0.0;
        self.enter(place, row, sign * rates[row]);
        self.is_settled = false;
        Ok(true)
    }

    /// How fast each row grows along the edge of a place. The other active rows don't, so what they
    /// seem to shows the error of the inverse.
    fn rates(&mut self, edge: &[f64], place: usize) -> Vec<f64> {
        let (mut rates, mut drift) = (self.products(edge), 0.0f64);
        for (_, row) in self.active.rows.iter().enumerate().filter(|&(k, _)| k != place) {
            row.inspect(|&row| drift = drift.max(std::mem::take(&mut rates[row]).abs()));
        }
        self.active.wear = self.active.wear.max(drift / (f64::EPSILON * max_abs(edge)));
        rates
    }

    /// The primal ratio test, on the rows that grow faster than `least`. At a degenerate vertex the
    /// rows are taken as moved out by infinitesimal random `shifts`, which keeps it from cycling (Wolfe).
    fn stopping(&mut self, rates: &[f64], least: f64, shifts: &mut Vec<f64>) -> Option<usize> {
        let mut lengths = vec![0.0; rates.len()];
        let shortest = vectorized(
            #[inline(always)]
            || {
                let mut shortest = f64::INFINITY.to_bits();
                for ((length, slack), &rate) in lengths.iter_mut().zip(&self.slacks).zip(rates) {
                    *length = if rate > least { (slack / rate).abs() } else { f64::INFINITY };
                    // Numbers that are not negative order as their bits do, and that vectorises.
                    shortest = shortest.min(length.to_bits());
                }
                f64::from_bits(shortest)
            },
        );
        if shortest == 0.0 && shifts.is_empty() {
            shifts.extend(rates.iter().map(|_| 1.0 + self.random.uniform()));
            self.active.rows.iter().flatten().for_each(|&row| shifts[row] = 0.0);
        }
        let tied = (0..rates.len())
            .filter(|&i| lengths[i] <= shortest * (1.0 + TIED) && shortest.is_finite());
        let cost = |i: usize| if shortest > 0.0 { 1.0 } else { shifts[i] } / rates[i];
        tied.min_by(|&a, &b| cost(a).total_cmp(&cost(b)))
    }
}

fn nearly_parallel() -> Error {
    Error::Numerical("the rows are so nearly parallel that their rounding moves the set".into())
}
