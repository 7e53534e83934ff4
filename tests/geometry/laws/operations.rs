//! The laws of the operations that make a set from others.

use super::case::{Case, Law, Matrix, Vector, column, named, noise};
use mrep::ndarray::{Axis, array, concatenate, s};
use mrep::{Inputs, LinearSystem, Map, Polytope, Result, Time};

pub const LAWS: &[Law] = named![
    maps_move_the_direction,
    a_held_map_acts_as_its_matrix,
    a_system_that_rests_keeps_it,
    sums_add_and_hulls_take_the_larger,
    a_product_has_it_as_both_shadows,
    halves_make_it,
    a_slice_is_where_the_halves_meet,
    meeting_more_changes_nothing,
    meeting_a_moved_copy_lies_in_both,
    a_difference_undoes_a_sum,
    a_difference_with_a_point_moves_it,
    a_difference_with_half_of_it_leaves_half,
    a_difference_with_more_is_empty,
    an_inner_difference_is_inside,
    a_preimage_maps_onto_it,
    a_preimage_undoes_a_map,
    a_preimage_keeps_to_its_target,
    outer_sets_hold_it,
    inner_sets_lie_in_it,
    compaction_keeps_it,
];

fn maps_move_the_direction(c: &Case) -> Result<bool> {
    // It mixes the coordinates in units of the set's widths.
    let matrix = noise(c.dim, c.dim) * column(&c.sizes) / &c.sizes / c.dim as f64;
    let pulled = c.set.support(matrix.t().dot(&c.directions).view())?;
    let shift = c.directions.t().dot(&c.sizes);
    let mixed = Case { margins: matrix.abs().dot(&c.margins) + &c.margins, ..c.clone() };
    Ok(mixed.agree(&c.support_of(&c.set.linear_map(matrix.view())?)?, &pulled)
        && c.agree(&c.set.scale(-0.5)?.support((-2.0 * &c.directions).view())?, &c.values)
        && c.agree(&c.support_of(&c.set.translate(c.sizes.view())?)?, &(&c.values + shift)))
}

fn a_held_map_acts_as_its_matrix(c: &Case) -> Result<bool> {
    // The coordinates go round by one, and then back.
    let (starts, ones) = (Vec::from_iter(0..=c.dim), vec![1.0; c.dim]);
    let later: Vec<usize> = (0..c.dim).map(|j| (j + 1) % c.dim).collect();
    let back = Matrix::from_shape_fn((c.dim, c.dim), |(i, j)| f64::from(j == later[i]));
    let image = c.set.apply(&Map::sparse(c.dim, c.dim, &starts, &later, &ones)?)?;
    c.equals(&image.apply(&Map::dense(back.view())?)?)
}

fn a_system_that_rests_keeps_it(c: &Case) -> Result<bool> {
    // x′ = u from half of the set, for half a unit of time.
    let (still, half) = (Map::dense(Matrix::zeros((c.dim, c.dim)).view())?, c.set.scale(0.5)?);
    let system = LinearSystem::new(&still, None, Inputs::Varying(&c.set), Time::Continuous)?;
    let peak = system.peak(&half, c.slanted().view(), 0.5..=0.5, &c.options)?;
    let tube = system.reach(&half, 0.5, 1, None, &c.options)?;
    let outline = Polytope::outlines(&[&c.set], [0, 0], 4, &c.options)?;
    Ok([peak.lower, peak.upper]
        .iter()
        .all(|end| (end - c.values[c.dim]).abs() <= c.allowed()[c.dim])
        && c.equals(&tube.at[1])?
        && (outline[[0, 0]] - c.upper[0]).abs() <= c.margins[0])
}

fn sums_add_and_hulls_take_the_larger(c: &Case) -> Result<bool> {
    let moved = c.set.minkowski_sum(&c.small)?;
    let sums = &c.values + c.support_of(&c.small)?;
    let larger = Vector::from_shape_fn(sums.len(), |j| sums[j].max(c.values[j]));
    Ok(c.agree(&c.support_of(&moved)?, &sums)
        && c.agree(&c.support_of(&moved.convex_hull(&c.set)?)?, &larger))
}

fn a_product_has_it_as_both_shadows(c: &Case) -> Result<bool> {
    let product = c.set.cartesian_product(&c.set)?;
    let shadow = |first: usize| product.project(&Vec::from_iter(first..first + c.dim));
    Ok(product.dim() == 2 * c.dim && c.equals(&shadow(0)?)? && c.equals(&shadow(c.dim)?)?)
}

fn halves_make_it(c: &Case) -> Result<bool> {
    let Some([one, other]) = c.halves()? else { return Ok(false) };
    let (a, allowed) = (c.slanted(), c.allowed()[c.dim]);
    Ok(c.equals(&one.convex_hull(&other)?)?
        && (c.support_of(&one)?[c.dim] - a.dot(&c.middle)).abs() <= allowed)
}

fn a_slice_is_where_the_halves_meet(c: &Case) -> Result<bool> {
    let (none, a) =
        ((Matrix::zeros((0, c.dim)), Vector::zeros(0)), c.slanted().insert_axis(Axis(0)));
    let b = a.dot(&c.middle);
    let slice = c.set.cut(none.0.view(), none.1.view(), a.view(), b.view(), &c.options)?;
    let (Some(slice), Some([one, other])) = (slice, c.halves()?) else { return Ok(false) };
    let Some(common) = one.intersection(&other, &c.options)? else { return Ok(false) };
    let both = [c.support_of(&slice)?, c.support_of(&common)?];
    // A plane that is nearly parallel to a thin set cuts it far from where its rounded copy does.
    let steep = c.values[c.dim] + c.values[c.dim + c.values.len() / 2];
    let coarse = Case { margins: &c.margins / steep.clamp(f64::EPSILON, 1.0), ..c.clone() };
    Ok(c.holds(&slice)? && c.holds(&common)? && coarse.agree(&both[0], &both[1]))
}

fn meeting_more_changes_nothing(c: &Case) -> Result<bool> {
    let more = c.set.minkowski_sum(&c.small.convex_hull(&c.small.scale(0.0)?)?)?;
    Ok(c.is(c.set.intersection(&c.around, &c.options)?)?
        && c.is(c.set.intersection(&more, &c.options)?)?
        && c.is(c.set.intersection(&c.set, &c.options)?)?)
}

fn meeting_a_moved_copy_lies_in_both(c: &Case) -> Result<bool> {
    let corner = c.corners.column(c.dim).to_owned();
    let moved = c.set.translate((0.25 * (&corner - &c.middle)).view())?;
    // Both hold the set at half its size, once the copy is thicker than the rounding of its shift.
    let half = 0.5 * &c.values + c.directions.t().dot(&(0.25 * &corner + 0.25 * &c.middle));
    let skin = Polytope::from_box((-0.1 * &c.margins).view(), (0.1 * &c.margins).view())?;
    let meet = |other: &Polytope| c.set.intersection(other, &c.options);
    let (Some(thin), Some(thick)) = (meet(&moved)?, meet(&moved.minkowski_sum(&skin)?)?) else {
        return Ok(false);
    };
    let (limits, found) = (c.support_of(&moved)?, [c.support_of(&thin)?, c.support_of(&thick)?]);
    Ok(found.iter().all(|own| c.is_at_most(own, &c.values) && c.is_at_most(own, &limits))
        && c.is_at_most(&half, &found[1]))
}

fn a_difference_undoes_a_sum(c: &Case) -> Result<bool> {
    c.is(c.set.minkowski_sum(&c.small)?.minkowski_difference(&c.small, &c.options)?)
}

fn a_difference_with_a_point_moves_it(c: &Case) -> Result<bool> {
    let point = Polytope::from_vertices(column(&c.sizes).view())?;
    let moved = c.set.minkowski_difference(&point, &c.options)?;
    c.is(moved.map(|moved| moved.minkowski_sum(&point)).transpose()?)
}

fn a_difference_with_half_of_it_leaves_half(c: &Case) -> Result<bool> {
    let half = c.set.scale(0.5)?;
    let rest = c.set.minkowski_difference(&half, &c.options)?;
    c.is(rest.map(|rest| rest.minkowski_sum(&half)).transpose()?)
}

fn a_difference_with_more_is_empty(c: &Case) -> Result<bool> {
    Ok(c.is_point() || c.set.minkowski_difference(&c.set.scale(1.1)?, &c.options)?.is_none())
}

fn an_inner_difference_is_inside(c: &Case) -> Result<bool> {
    let Some(inner) = c.set.inner_difference(&c.small, &c.options)? else { return Ok(false) };
    c.holds(&inner.minkowski_sum(&c.small)?)
}

fn a_preimage_maps_onto_it(c: &Case) -> Result<bool> {
    let matrix = concatenate![Axis(1), Matrix::eye(c.dim), 0.5 * column(&c.sizes)];
    let domain = c.around.cartesian_product(&Polytope::from_vertices(array![[-1., 1.]].view())?)?;
    let preimage = c.set.preimage(matrix.view(), Some(&domain), &c.options)?;
    c.is(preimage.map(|set| set.linear_map(matrix.view())).transpose()?)
}

fn a_preimage_undoes_a_map(c: &Case) -> Result<bool> {
    // A shear in units of the set's widths, and then each coordinate once more.
    let lower =
        Matrix::from_shape_fn((c.dim, c.dim), |(i, j)| f64::from(i == j + 1 && !c.is_flat(j)));
    let shear = Matrix::eye(c.dim) + 0.5 * lower * column(&c.sizes) / &c.sizes;
    let tall = concatenate![Axis(0), shear, Matrix::eye(c.dim)];
    let mixed = Case { margins: shear.dot(&shear).dot(&c.margins), ..c.clone() };
    for matrix in [shear.view(), tall.view()] {
        if !mixed.is(c.set.linear_map(matrix)?.preimage(matrix, None, &c.options)?)? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn a_preimage_keeps_to_its_target(c: &Case) -> Result<bool> {
    let (a, radius) = (c.slanted(), 100.0 * c.allowed()[c.dim]);
    let corners = radius * array![[1., -1., 0., -1.], [1., 1., -1., -1.]] + a.dot(&c.middle);
    let (target, matrix) =
        (Polytope::from_vertices(corners.view())?, c.directions.slice(s![.., c.dim..=c.dim]));
    let matrix = concatenate![Axis(0), matrix.t(), matrix.t()];
    let Some(slab) = target.preimage(matrix.view(), Some(&c.set), &c.options)? else {
        return Ok(false);
    };
    Ok(c.holds(&slab)? && c.support_of(&slab)?[c.dim] <= a.dot(&c.middle) + 1.01 * radius)
}

fn outer_sets_hold_it(c: &Case) -> Result<bool> {
    let count = 2 * c.dim;
    for outer in [
        c.set.overapproximate(count, &c.options)?,
        c.set.enclosing_zonotope(count, &c.options)?,
        c.set.reduce(c.dim)?,
        c.set.reduce_with(count, &c.options)?,
    ] {
        if outer.basis_count() > count || !c.lies_in(&outer)? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn inner_sets_lie_in_it(c: &Case) -> Result<bool> {
    for count in [0, 1, 2 * c.dim] {
        let inner = c.set.underapproximate(count, &c.options)?;
        if inner.basis_count() > count || inner.constraint_count() > 0 || !c.holds(&inner)? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn compaction_keeps_it(c: &Case) -> Result<bool> {
    c.equals(&c.set.compact(&c.options)?)
}
