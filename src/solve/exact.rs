//! The dual simplex method in integers, for the questions about rows that doubles leave open.
//!
//! A row a·x ≤ b is the vector (a, −b), a point x is (x, 1) and a direction v is (v, 0), each up to
//! a positive factor. Doubles are integers times powers of two, so nothing is rounded.

use super::rows::Rows;
use crate::Result;
use crate::kernel::integers::{Integers, combination, exponent, quotient};
use crate::kernel::vector::{dot, norm};
use crate::options::Watch;
use dashu_int::IBig;
use std::cmp::Ordering;

pub(crate) struct System {
    /// The equalities come first, as two rows each.
    pub rows: Vec<Integers>,
    pub equality_count: usize,
    /// The row that keeps the last entry from being negative.
    pub horizon: Integers,
    /// The index of the given row that each stands for, and the sign that it has.
    pub sources: Vec<(usize, f64)>,
    /// The integers of each row, times two to this power, are the given row in scaled coordinates.
    powers: Vec<i32>,
    /// Each coordinate is scaled by two to this power, which keeps the integers short.
    pub shifts: Vec<i32>,
}

/// A point, and the edges that leave it: each is on all of their rows but its own.
#[derive(Clone)]
pub(crate) struct Corner {
    pub point: Integers,
    pub rays: Vec<(Integers, usize)>,
    /// The directions that none of these rows constrains.
    lines: Vec<Integers>,
}

pub(crate) enum Solution {
    Vertex(Corner),
    Unbounded,
    /// These multiples of rows of the system add up to 0 ≤ −`gap`.
    Infeasible {
        weights: Vec<(usize, f64)>,
        gap: f64,
    },
}

impl System {
    pub fn of(given: &Rows, watch: &Watch) -> Result<Self> {
        let dim = given.dim();
        let is_equality = |&i: &usize| given.limits[i][0] == given.limits[i][1];
        let (equalities, others): (Vec<usize>, Vec<usize>) =
            (0..given.len()).partition(is_equality);
        let sides = equalities.iter().chain(&others).flat_map(|&i| [(i, 1.0), (i, -1.0)]);
        let entry = |(i, sign): (usize, f64), j: usize| {
            sign * given.normals[i].get(j).map_or(-given.limits[i][usize::from(sign > 0.0)], |&a| a)
        };
        let sources: Vec<(usize, f64)> =
            sides.filter(|&side| entry(side, dim).is_finite()).collect();
        crate::memory::check(48.0 * (sources.len() * (dim + 1)) as f64, "the rows as integers")?;
        let median = |j: usize| {
            let entries = sources.iter().map(|&side| entry(side, j)).filter(|&x| x != 0.0);
            let mut exponents: Vec<i32> = entries.map(exponent).collect();
            let middle = exponents.len() / 2;
            if exponents.is_empty() { 0 } else { *exponents.select_nth_unstable(middle).1 }
        };
        let shifts: Vec<i32> = (0..=dim).map(median).collect();
        let (mut rows, mut powers) = (Vec::new(), Vec::new());
        for &side in &sources {
            watch.tick_at(rows.len())?;
            let (row, power) =
                Integers::of_doubles((0..=dim).map(|j| (entry(side, j), -shifts[j])));
            rows.push(row);
            powers.push(power);
        }
        let horizon = axis(dim + 1, dim).negated();
        Ok(Self { rows, equality_count: equalities.len(), horizon, sources, powers, shifts })
    }

    /// The doubles that are nearest to a point.
    pub fn coordinates<'a>(&'a self, point: &'a Integers) -> impl Iterator<Item = f64> + 'a {
        let dim = self.shifts.len() - 1;
        (0..dim).map(move |j| {
            quotient(&point.exact[j], &point.exact[dim], self.shifts[dim] - self.shifts[j])
        })
    }

    /// `is_bounded` spares the search for a ray.
    pub fn solve(&self, is_bounded: bool, watch: &Watch) -> Result<Solution> {
        let dim = self.shifts.len() - 1;
        crate::memory::check(24.0 * (dim as f64 + 1.0).powi(2), "the work space")?;
        let lines = (0..dim).map(|j| axis(dim + 1, j)).collect();
        let mut corner = Corner { point: axis(dim + 1, dim), rays: Vec::new(), lines };
        if let Some(violated) = corner.descend(&self.rows, watch)? {
            let (row, power) = (&self.rows[violated], self.powers[violated]);
            let weight = |(ray, own): &(Integers, usize)| {
                (
                    *own,
                    quotient(&row.dot(ray), &-self.rows[*own].dot(ray), power - self.powers[*own]),
                )
            };
            let weights = corner.rays.iter().map(weight).chain([(violated, 1.0)]).collect();
            let gap = quotient(
                &row.dot(&corner.point),
                &corner.point.exact[dim],
                power + self.shifts[dim],
            );
            return Ok(Solution::Infeasible { weights, gap });
        }
        if !corner.lines.is_empty() {
            return Ok(Solution::Unbounded);
        }
        let has_ray =
            !is_bounded && corner.directions(&self.rows).descend(&self.rows, watch)?.is_none();
        Ok(if has_ray { Solution::Unbounded } else { Solution::Vertex(corner) })
    }
}

fn axis(len: usize, index: usize) -> Integers {
    (0..len).map(|j| IBig::from(u8::from(j == index))).collect::<Vec<_>>().into()
}

impl Corner {
    /// Pivots until the point meets every row, and no row constrains a line. Otherwise it returns a
    /// violated row that no ray leads toward.
    fn descend(&mut self, rows: &[Integers], watch: &Watch) -> Result<Option<usize>> {
        // The objective is lexicographic, so every pivot makes progress.
        let (mut objective, mut unseen) = (Vec::new(), 0..rows.len());
        loop {
            watch.tick()?;
            let constrains =
                |row: &usize| self.lines.iter().any(|line| rows[*row].side(line).is_ne());
            let Some(entering) = self.most_violated(rows).or_else(|| unseen.find(constrains))
            else {
                return Ok(None);
            };
            let row = &rows[entering];
            if let Some(at) = self.lines.iter().position(|line| row.side(line).is_ne()) {
                let line = self.lines.swap_remove(at);
                self.pivot(
                    if row.side(&line).is_gt() { line.negated() } else { line },
                    entering,
                    row,
                    watch,
                )?;
                objective.clear();
                continue;
            }
            if objective.is_empty() {
                objective.push(self.sum_of_rows(rows));
                objective.extend(self.rays.iter().map(|&(_, own)| rows[own].clone()));
            }
            let Some(leaving) = self.cheapest_ray(row, &objective) else {
                return Ok(Some(entering));
            };
            let (ray, _) = self.rays.swap_remove(leaving);
            self.pivot(ray, entering, row, watch)?;
        }
    }

    fn most_violated(&self, rows: &[Integers]) -> Option<usize> {
        let distance = |i: &usize| {
            let row = &rows[*i].rounded;
            dot(row, &self.point.rounded) / norm(&row[..row.len() - 1]).max(f64::MIN_POSITIVE)
        };
        let is_held = |i: &usize| self.rays.iter().any(|(_, own)| own == i);
        let violated =
            (0..rows.len()).filter(|i| !is_held(i) && rows[*i].side(&self.point).is_gt());
        violated.max_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    /// It falls along every ray.
    fn sum_of_rows(&self, rows: &[Integers]) -> Integers {
        let entry = |j: usize| self.rays.iter().map(|&(_, own)| &rows[own].exact[j]).sum();
        (0..self.point.exact.len()).map(entry).collect::<Vec<IBig>>().into()
    }

    /// Of the rays that lead toward a row, the one that loses least objective on the way.
    fn cheapest_ray(&self, row: &Integers, objective: &[Integers]) -> Option<usize> {
        let rays = self.rays.iter().enumerate().filter(|(_, (ray, _))| row.side(ray).is_lt());
        let rays = rays.map(|(at, (ray, _))| (at, ray, row.dot(ray), objective[0].dot(ray)));
        let cheapest = rays.min_by(|(_, a, a_rate, a_loss), (_, b, b_rate, b_loss)| {
            let mut ties =
                objective[1..].iter().map(|key| (key.dot(a) * b_rate).cmp(&(key.dot(b) * a_rate)));
            let order = (a_loss * b_rate).cmp(&(b_loss * a_rate));
            order.then_with(|| ties.find(|order| order.is_ne()).unwrap_or(Ordering::Equal))
        });
        cheapest.map(|(at, ..)| at)
    }

    /// Moves everything onto a row, along a ray that falls in it.
    fn pivot(&mut self, ray: Integers, index: usize, row: &Integers, watch: &Watch) -> Result<()> {
        let rate = row.dot(&ray);
        let others = self.rays.iter_mut().map(|(ray, _)| ray).chain(&mut self.lines);
        for other in others.chain([&mut self.point]) {
            watch.tick()?;
            let value = row.dot(other);
            if !value.is_zero() {
                *other = combination(&other.exact, &value, &ray.exact, &rate).into();
            }
        }
        self.rays.push((ray, index));
        Ok(())
    }

    /// The corner of the directions from this one that lose the same objective, of which one meets
    /// all rows exactly if the system has a ray.
    fn directions(&self, rows: &[Integers]) -> Self {
        let (sum, mut rays) = (self.sum_of_rows(rows), self.rays.clone());
        let (point, _) = rays.pop().expect("a vertex has a ray for each dimension");
        let loss = sum.dot(&point);
        for (ray, _) in &mut rays {
            *ray = combination(&ray.exact, &sum.dot(ray), &point.exact, &loss).into();
        }
        Self { point, rays, lines: Vec::new() }
    }
}
