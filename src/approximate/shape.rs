//! Vectors that spread as a set does, from which the normals of its slabs are taken.
//!
//! Nothing here has to hold the set. A poor shape only gives poor normals.

use super::mean_width::MeanWidth;
use crate::cuts::oracle;
use crate::kernel::columns::Columns;
use crate::kernel::qr::{DEPENDENT, Qr};
use crate::kernel::vector::{add_scaled, minus, norm, normalize, scale};
use crate::options::Watch;
use crate::polytope::packed::form::Packed;
use crate::polytope::packed::steps::Step;
use crate::solve::tolerance::Slack;
use crate::{Polytope, Result};

/// The multiply-adds that projecting the constraints out may take.
const MOST_WORK: f64 = 1e10;
/// The share of its widths within which the shape spans the set.
const FLAT: f64 = 1e-11;
/// Support points are taken in this many directions for each dimension that a set can span, and their
/// opposites.
const PROBES: usize = 4;

/// At least one vector. A coordinate in which the set is flat is 0 in all of them.
pub(super) fn of(set: &Polytope, mean_width: &MeanWidth, watch: &Watch) -> Result<Columns> {
    let (packed, constraints) = (set.packed()?, set.constraint_count() as f64);
    let is_plain_sum = packed.steps().iter().all(|step| !matches!(step, Step::Hull(..)));
    let work = constraints * (constraints + set.dim() as f64) * set.basis_count() as f64;
    let mut shape = if set.is_cut() && is_plain_sum && work <= MOST_WORK {
        projected(&*set.uncut()?.packed()?, set.dim(), watch)?
    } else {
        let directions = mean_width.directions(PROBES * set.dim().min(set.basis_count()) + 8)?;
        let mut points = oracle::points(&packed, &directions, watch)?;
        // Random directions can miss the points that make a thin set's thickness.
        points
            .push(oracle::frame(&packed, &Slack::of(set, FLAT, watch)?, watch)?.corners.data())?;
        let mut spread = Columns::new(set.dim());
        push_centered(&mut spread, points.data(), 1.0)?;
        spread
    };
    if shape.is_empty() {
        shape.push(&vec![0.0; set.dim()])?;
    }
    for vector in shape.iter_mut() {
        vector
            .iter_mut()
            .zip(&mean_width.units)
            .filter(|(_, unit)| unit.is_infinite())
            .for_each(|(x, _)| *x = 0.0);
    }
    Ok(shape)
}

/// For the section of a set whose generators have the rows G and S: G·(I − S⁺·S). These are the
/// generators as far as the constraints let them move.
fn projected(uncut: &Packed, dim: usize, watch: &Watch) -> Result<Columns> {
    let mut generators = Columns::new(uncut.dim());
    for (step, vectors) in uncut.walk() {
        match step {
            Step::Zonotope(_) => generators.push(&vectors[uncut.dim()..])?,
            Step::Points(count @ 2..) => {
                push_centered(&mut generators, vectors, f64::from(count).sqrt().recip())?
            }
            _ => {}
        }
    }
    if generators.is_empty() {
        return Ok(Columns::new(dim));
    }
    let (mut rows, mut constraints) = (generators.transposed()?, Qr::new(generators.len()));
    for row in rows.iter_mut().skip(dim) {
        watch.tick()?;
        normalize(row);
        constraints.push(row, DEPENDENT * norm(row))?;
    }
    rows.truncate(dim);
    for row in rows.iter_mut() {
        watch.tick()?;
        let length = normalize(row);
        constraints.reject(row);
        scale(row, length);
    }
    rows.transposed()
}

/// Appends the points less their mean, times a factor.
fn push_centered(shape: &mut Columns, points: &[f64], factor: f64) -> Result<()> {
    let dim = shape.dim();
    let mut edges = Columns::copied(dim, points)?;
    edges.iter_mut().for_each(|edge| add_scaled(edge, -1.0, &points[..dim]));
    let mut mean = vec![0.0; dim];
    edges.iter().for_each(|edge| add_scaled(&mut mean, 1.0 / edges.len() as f64, edge));
    edges.iter().try_for_each(|edge| shape.push_entries(minus(edge, &mean).map(|x| factor * x)))
}
