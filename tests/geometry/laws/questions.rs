//! The laws of the questions about a set.

use super::case::{Case, Law, Matrix, Vector, column, length, named};
use mrep::ndarray::{Axis, concatenate, s};
use mrep::{Location, Polyhedron, Polytope, Result};

pub const LAWS: &[Law] = named![
    support_is_attained,
    every_call_gives_the_same_support,
    bounds_are_the_support_along_the_axes,
    its_own_points_are_inside,
    points_beyond_its_corners_are_outside,
    rays_end_at_its_corners,
    distances_are_bracketed,
    it_meets_what_it_overlaps,
    subsets_follow_scale,
    it_lies_in_its_supporting_rows,
    halves_have_its_volume_and_centroid,
    its_ball_is_inside,
    samples_spread,
];

fn support_is_attained(c: &Case) -> Result<bool> {
    Ok(c.agree(&(&c.corners * &c.directions).sum_axis(Axis(0)), &c.values))
}

fn every_call_gives_the_same_support(c: &Case) -> Result<bool> {
    let (directions, zeros) = (c.directions.view(), Vector::zeros(c.values.len()));
    let sets = [&c.around, &c.set];
    let all = [
        c.set.support(directions)?,
        c.set.support_points(directions)?.0,
        Polytope::support_many(&sets, directions)?.column(1).to_owned(),
        Polytope::support_many_with(&sets, directions, &c.options)?.column(1).to_owned(),
        -c.set.erode_halfspaces(directions.t(), zeros.view())?,
        -c.set.erode_halfspaces_with(directions.t(), zeros.view(), &c.options)?,
    ];
    Ok(all.iter().all(|values| c.agree(values, &c.values)))
}

fn bounds_are_the_support_along_the_axes(c: &Case) -> Result<bool> {
    let ((lower, upper), back) = (c.set.bounds()?, c.values.len() / 2);
    Ok(c.are_near(&upper, &(&c.values.slice(s![..c.dim]) * &c.sizes), 1.0)
        && c.are_near(&-lower, &(&c.values.slice(s![back..back + c.dim]) * &c.sizes), 1.0))
}

fn it_lies_in_its_supporting_rows(c: &Case) -> Result<bool> {
    let lies_within = |limits: Vector| {
        c.set.lies_in(&Polyhedron::of_inequalities(c.directions.t(), limits.view())?, &c.options)
    };
    Ok(lies_within(&c.values + c.allowed())? && !lies_within(&c.values - 2.0 * c.allowed())?)
}

fn its_own_points_are_inside(c: &Case) -> Result<bool> {
    let points = concatenate![
        Axis(1),
        column(&c.middle),
        column(&c.set.center(&c.options)?),
        c.set.sample(3, 0)?,
        c.set.sample_with(3, 1, &c.options)?,
        c.set.sample_uniform(3, 0, &c.options)?
    ];
    Ok(c.holds_points(&points)? && !c.set.contains(points.view(), &c.options)?.contains(&false))
}

fn points_beyond_its_corners_are_outside(c: &Case) -> Result<bool> {
    let steps = c.directions.signum() * column(&c.margins);
    let points = &c.corners + 2.0 * steps;
    let point = points.column(c.dim);
    let Location::Outside { separator } = c.set.locate(point, &c.options)? else {
        return Ok(false);
    };
    Ok(c.set.support(column(&separator).view())?[0] < separator.dot(&point)
        && !c.set.contains(points.view(), &c.options)?.contains(&true))
}

fn rays_end_at_its_corners(c: &Case) -> Result<bool> {
    let spoke = &c.corners.column(c.dim) - &c.middle;
    if c.are_near(&spoke, &Vector::zeros(c.dim), 1e3) {
        return Ok(true);
    }
    let share = c.set.ray(c.middle.view(), column(&spoke).view(), &c.options)?[0];
    Ok(c.are_near(&(share * &spoke), &spoke, 10.0))
}

fn distances_are_bracketed(c: &Case) -> Result<bool> {
    let mut point = c.middle.clone();
    point[0] += 3.0 * length(&c.sizes);
    let found = c.set.distance(&Polytope::from_vertices(column(&point).view())?, &c.options)?;
    let (step, margin) = (&point - &found.nearest_first, length(&c.margins));
    // The nearest point is the support point toward the other.
    let toward = column(&(&step / length(&step)));
    let beyond = c.set.support(toward.view())?[0] - toward.column(0).dot(&found.nearest_first);
    Ok(c.holds_points(&column(&found.nearest_first))?
        && (found.distance - length(&step)).abs() <= margin
        && beyond <= margin)
}

fn it_meets_what_it_overlaps(c: &Case) -> Result<bool> {
    // The chord between two opposite corners, which a copy can move along until it only touches.
    let chord = &c.corners.column(c.dim) - &c.corners.column(c.dim + c.values.len() / 2);
    let beyond = &chord + 4.0 * c.slanted().signum() * &c.margins;
    Ok(c.set.intersects(&c.set.translate((0.9 * &chord).view())?, &c.options)?
        && !c.set.intersects(&c.set.translate(beyond.view())?, &c.options)?)
}

fn subsets_follow_scale(c: &Case) -> Result<bool> {
    if c.is_point() {
        return Ok(true);
    }
    let is_subset = |factor: f64| c.scaled(factor)?.is_subset(&c.set, &c.options);
    let least = c.set.scaling_to_hold(&c.scaled(0.5)?, c.middle.view(), &c.options)?;
    Ok(is_subset(0.9)? && !is_subset(1.1)? && (least - 0.5).abs() <= 0.01)
}

fn halves_have_its_volume_and_centroid(c: &Case) -> Result<bool> {
    let Some(halves) = c.halves()? else { return Ok(false) };
    let (volume, mut moment) = (c.set.volume(&c.options)?, Vector::zeros(c.dim));
    let (centroid, mut sum) = (c.set.centroid(&c.options)?, 0.0);
    for half in &halves {
        let own = half.volume(&c.options)?;
        moment.scaled_add(own, &(half.centroid(&c.options)? - &centroid));
        sum += own;
    }
    let allowed = c.sizes.product() * (&c.margins / &c.sizes).sum();
    Ok((sum - volume).abs() <= allowed
        && (moment / &c.sizes).iter().all(|x| x.abs() <= allowed)
        && c.holds_points(&column(&centroid))?)
}

fn its_ball_is_inside(c: &Case) -> Result<bool> {
    let ball = c.set.inscribed_ball(&c.options)?;
    let mut points = &c.corners - column(&ball.center);
    // A spoke is in the affine hull, and at least as long as the radius.
    for mut spoke in points.columns_mut() {
        let (own, margin) = (length(&spoke.to_owned()), length(&c.margins));
        if own < ball.radius - margin {
            return Ok(false);
        }
        spoke *= if own > 0.0 { ball.radius / own } else { 0.0 };
    }
    let points: Matrix =
        concatenate![Axis(1), points, Matrix::zeros((c.dim, 1))] + column(&ball.center);
    Ok(c.holds_points(&points)? && c.set.contains(column(&ball.center).view(), &c.options)?[0])
}

/// In k dimensions, a uniform coordinate deviates by at least width / (2·√(k·(k + 2))).
fn samples_spread(c: &Case) -> Result<bool> {
    let points = c.set.sample_uniform(100, 0, &c.options)? - column(&c.middle);
    let least = (&c.upper - &c.lower) / (2.0 * ((c.dim * (c.dim + 2)) as f64).sqrt());
    Ok((points.std_axis(Axis(1), 0.0) - 0.5 * least + &c.margins).iter().all(|&room| room >= 0.0))
}
