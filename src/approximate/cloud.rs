//! A zonotope around a list of points.
//!
//! A point of their hull is p + Σ λᵢ·(vᵢ − p) with each λᵢ in [0, 1], for any p. So it lies in the
//! zonotope with the generators (vᵢ − p)/2. That is tight for a few points, with p at their mean.

use super::around_simplex;
use super::mean_width::MeanWidth;
use super::outline::Outline;
use super::slabs::Slabs;
use super::span::Span;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{Total, add_scaled, minus, plus};
use crate::options::Watch;
use crate::{Polytope, Result};

/// A simplex counts as round if it is this thick, as a share of its size.
const ROUND: f64 = 0.05;

pub(super) fn around(points: Columns, mean_width: &MeanWidth, watch: &Watch) -> Result<Outline> {
    let (dim, count) = (points.dim(), points.len());
    if count == 2 {
        let ends = || points[0].iter().zip(&points[1]);
        let mut segment = Outline::point(&ends().map(|(a, b)| a.midpoint(*b)).collect::<Vec<_>>());
        segment.push(ends().map(|(a, b)| a.midpoint(-b)))?;
        return Ok(segment);
    }
    let star = star(&points)?;
    if star.generators.is_empty() {
        return Ok(star);
    }
    let is_round =
        count <= dim + 1 && Span::of(&star.generators, ROUND, watch)?.rank() + 1 == count;
    // Slabs would gain nothing on a triangle or a round simplex.
    if count <= 3 || is_round {
        return around_simplex::plainest(
            star,
            &points,
            is_round && count == dim + 1,
            mean_width,
            watch,
        );
    }
    Slabs::narrower(star, false, &Polytope::of_computed_points(points)?, watch)
}

/// The points are taken from the first, so that their distance from the origin rounds only the centre.
fn star(points: &Columns) -> Result<Outline> {
    let (dim, first) = (points.dim(), &points[0]);
    let edges = points.mapped(dim, |point| minus(point, first))?;
    let (mut mean, mut middle) = (Total::new(dim), Total::new(dim));
    edges.iter().for_each(|edge| mean.add(1.0 / points.len() as f64, edge));
    let mut star = Outline::point(&mean.entries().collect::<Vec<_>>());
    let mut generator = vec![0.0; dim];
    for edge in edges.iter() {
        generator.iter_mut().zip(minus(edge, &star.center)).for_each(|(g, x)| *g = x / 2.0);
        middle.add(1.0, &generator);
        star.push(generator.iter().copied())?;
    }
    add_scaled(&mut star.center, 1.0, &middle.entries().collect::<Vec<_>>());
    star.center = plus(&star.center, first).collect();
    Ok(star)
}
