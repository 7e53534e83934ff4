//! A point well inside a list of halfspaces, and the equalities that the list implies.

use crate::kernel::columns::Columns;
use crate::kernel::qr::Qr;
use crate::kernel::vector::{add_scaled, arg_max, dot, max_abs, negated, norm, normalize};
use crate::options::Watch;
use crate::query::corral::Corral;
use crate::query::tolerance::ROUNDING;
use crate::{Error, Result};

/// Unit normals that come this close to being dependent are taken to be.
pub(super) const DEPENDENT: f64 = 64.0 * ROUNDING;

pub(super) fn unbounded() -> Error {
    Error::Unbounded("the halfspaces leave a direction unbounded".into())
}

/// A row as seen within the equalities: its unit normal there, and its distance from the point.
pub(super) struct Rows {
    pub normals: Columns,
    pub distances: Vec<f64>,
}

/// Where the search for an interior point ends.
pub(super) struct Interior {
    pub point: Vec<f64>,
    /// An orthonormal basis of the directions that the implied equalities leave.
    pub directions: Columns,
    /// The rows that still vary, in that basis, or `None` if no direction is left.
    pub rows: Option<Rows>,
    /// How far the point is outside the rows that became equalities, beyond rounding.
    pub violation: f64,
}

/// Moves to where the nearest of the unit rows `normals`·x ≤ `offsets` is farthest, by steepest
/// ascent. If that leaves no room, the rows that block each other are equalities, and the search
/// goes on within them. It gives up once the rows conflict by more than `hopeless`.
pub(super) fn find(
    normals: &Columns,
    offsets: &[f64],
    hopeless: f64,
    watch: &Watch,
) -> Result<Interior> {
    let dim = normals.dim();
    let (mut point, mut equalities) = (vec![0.0; dim], Qr::new(dim));
    // What is left of each normal beside the equalities.
    let mut rests = normals.clone();
    let mut varying: Vec<usize> = (0..normals.len()).collect();
    let mut violation = 0.0;
    for _ in 0..100 * (normals.len() + dim) {
        watch.tick()?;
        let lengths: Vec<f64> = varying.iter().map(|&j| norm(&rests[j])).collect();
        let rounding = ROUNDING * max_abs(&point) / 4.0;
        let gaps = varying.iter().map(|&j| offsets[j] - dot(&normals[j], &point));
        let distances: Vec<f64> = gaps.zip(&lengths).map(|(gap, length)| gap / length).collect();
        if distances
            .iter()
            .zip(&lengths)
            .all(|(distance, length)| distance * length > 4.0 * rounding)
        {
            return Interior::new(point, &equalities, rests.select(varying)?, distances, violation);
        }
        let least =
            -arg_max(distances.iter().zip(&lengths).map(|(d, length)| -d - rounding / length)).1;
        let (near, far): (Vec<usize>, Vec<usize>) =
            (0..varying.len()).partition(|&k| distances[k] - rounding / lengths[k] <= least);
        let unit =
            |k: usize| rests[varying[k]].iter().map(|x| x / lengths[k]).collect::<Vec<f64>>();
        let corral =
            nearest_to_origin(&near.iter().map(|&k| (k, unit(k))).collect::<Vec<_>>(), watch)?;

        let rate = corral.distance();
        if rate > DEPENDENT {
            let mut ascent = negated(corral.residual());
            equalities.reject(&mut ascent);
            normalize(&mut ascent);
            let level = corral.members().map(|(weight, &k)| weight * distances[k]).sum::<f64>();
            let meeting = far.into_iter().filter_map(|k| {
                let closing = rate + dot(&rests[varying[k]], &ascent) / lengths[k];
                (closing > DEPENDENT).then(|| (distances[k] - level) / closing)
            });
            add_scaled(&mut point, meeting.reduce(f64::min).ok_or_else(unbounded)?, &ascent);
            continue;
        }
        // The weights prove that these rows cannot all be further from the point than they are.
        let heaviest = arg_max(corral.members().map(|(weight, _)| weight)).1;
        for (_, &k) in corral.members().filter(|&(weight, _)| weight >= heaviest / 8.0) {
            violation = f64::max(violation, -distances[k] * lengths[k] - 4.0 * rounding);
            equalities.push(&rests[varying[k]], lengths[k] / 8.0)?;
        }
        if violation > hopeless {
            return Err(empty());
        }
        varying.retain(|&j| {
            equalities.reject(&mut rests[j]);
            norm(&rests[j]) > DEPENDENT
        });
    }
    Err(Error::Numerical("the search for a point inside the halfspaces stalled".into()))
}

pub(super) fn empty() -> Error {
    Error::Empty("the halfspaces have no point in common".into())
}

/// Wolfe's algorithm on tagged unit vectors, of which there is at least one.
fn nearest_to_origin(vectors: &[(usize, Vec<f64>)], watch: &Watch) -> Result<Corral<usize>> {
    let mut corral = Corral::new(vectors[0].1.len());
    loop {
        watch.tick()?;
        let (tag, best) =
            &vectors[arg_max(vectors.iter().map(|(_, v)| -dot(v, corral.residual()))).0];
        if !corral.insert(best.iter().copied(), *tag)? || corral.distance() <= DEPENDENT {
            return Ok(corral);
        }
    }
}

impl Interior {
    fn new(
        point: Vec<f64>,
        equalities: &Qr,
        rests: Columns,
        distances: Vec<f64>,
        violation: f64,
    ) -> Result<Self> {
        let directions = equalities.complement()?;
        let mut rows = None;
        if !directions.is_empty() {
            let mut normals =
                rests.mapped(directions.len(), |rest| directions.iter().map(|d| dot(d, rest)))?;
            normals.iter_mut().for_each(|normal| _ = normalize(normal));
            rows = Some(Rows { normals, distances });
        }
        Ok(Self { point, directions, rows, violation })
    }
}

impl Rows {
    /// Moves toward the analytic centre by Newton's method. Returns the move, and the factorisation
    /// of the normals divided by their new distances, whose R makes the set round.
    ///
    /// A Newton decrement below 1 proves that the set is bounded. If it isn't, the steps turn
    /// toward a ray.
    pub fn center(&mut self, watch: &Watch) -> Result<(Vec<f64>, Qr)> {
        let (dim, count) = (self.normals.dim(), self.normals.len());
        if count <= dim || self.is_open(watch)? {
            return Err(unbounded());
        }
        let mut moved = vec![0.0; dim];
        for _ in 0..200 + 2 * count.min(1000) {
            watch.tick()?;
            let mut distances = self.distances.iter();
            let weighted = self.normals.mapped(dim, |normal| {
                let distance = distances.next().expect("one distance a row");
                normal.iter().map(move |x| x / distance)
            })?;
            let Some(qr) = Qr::of(&weighted.transposed()?, 0.0)? else { break };
            let mut step = qr.coordinates(&vec![-1.0; count]);
            if norm(&step) < 0.25 {
                return Ok((moved, qr));
            }
            qr.solve(&mut step);
            normalize(&mut step);
            let rates: Vec<f64> = self.normals.iter().map(|normal| dot(normal, &step)).collect();
            if rates.iter().all(|&rate| rate <= DEPENDENT) {
                return Err(unbounded());
            }
            let length = self.best_step(&rates);
            add_scaled(&mut moved, length, &step);
            add_scaled(&mut self.distances, -length, &rates);
        }
        Err(Error::Numerical("the search for the centre of the halfspaces stalled".into()))
    }

    /// Whether the normals fail to span the space, so that the set holds a line.
    fn is_open(&self, watch: &Watch) -> Result<bool> {
        let accept = |height| watch.tick().map(|()| height > DEPENDENT);
        Ok(Qr::new(self.normals.dim()).push_farthest(&self.normals, accept)?.len()
            < self.normals.dim())
    }

    /// The step that makes the product of the distances largest, by bisection.
    fn best_step(&self, rates: &[f64]) -> f64 {
        let rows = || self.distances.iter().zip(rates);
        let blocked =
            rows().filter(|(_, rate)| **rate > 0.0).map(|(distance, rate)| distance / rate);
        let (mut short, mut long) = (0.0f64, blocked.fold(f64::INFINITY, f64::min));
        while long - short > long / 1024.0 {
            let middle = short.midpoint(long);
            let slope: f64 = rows().map(|(distance, rate)| rate / (distance - middle * rate)).sum();
            if slope < 0.0 {
                short = middle
            } else {
                long = middle
            }
            if long < f64::MIN_POSITIVE {
                break;
            }
        }
        short
    }
}
