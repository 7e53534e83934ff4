//! The facets of a set that is given by rows: those that the others don't imply.

use crate::Result;
use crate::boundary::Search;
use crate::boundary::cut_sets::regular;
use crate::boundary::parts::Part;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{direction_in, divided, dot, negated, sum_abs};
use crate::simplex::{Limits, Outcome, Program, Simplex, stalled};

/// Their unit normals, by one linear program for each row. With `all`, the implied ones stay.
pub(in crate::boundary) fn normals(
    part: &Part,
    all: bool,
    search: &Search,
) -> Result<Option<Columns>> {
    let Search { slack, watch, .. } = search;
    let Some((set, span)) = regular(&part.set, search)? else { return Ok(None) };
    let (count, rows) = (set.generators.len(), &set.rows);
    let program = Program::new(&vec![[-1.0, 1.0]; count], rows.len(), |i, row| {
        row.copy_from_slice(&rows.normals[i]);
        let [lower, upper] = rows.limits[i];
        Ok((Limits { lower, upper, noise: 0.0 }, 0.0))
    })?;
    // The set has points, so any conflict is rounding.
    let mut relaxation: Vec<f64> = rows.normals.iter().map(sum_abs).collect();
    let mut simplex = Simplex::new(program)?;
    let place = |corner: &'_ [f64]| {
        span.least_squares(&slack.offset(corner, &set.center).collect::<Vec<_>>())
    };
    let corners = part.frame.corners.mapped(count, place)?;

    let is_touching = part.rank() + rows.limits.iter().filter(|[a, b]| a == b).count() != count;
    let mut candidates = Vec::new();
    // The sides of the box go first, so that a given row stands in for one that is the same.
    for variable in (rows.len()..rows.len() + count).chain(0..rows.len()) {
        watch.tick()?;
        let axis = |j: usize| ((0..count).map(|i| f64::from(i == j)).collect(), [-1.0, 1.0]);
        let (row, limits): (Vec<f64>, _) = match variable.checked_sub(rows.len()) {
            Some(j) => axis(j),
            None => (rows.normals[variable].to_vec(), rows.limits[variable]),
        };
        let scaled = span.with_products(&row);
        let values: Vec<f64> = corners.iter().map(|corner| dot(&row, corner)).collect();
        // A row that is constant on a flat set is one of its equalities.
        if part.rank() == count || values.iter().any(|x| (x - values[0]).abs() > sum_abs(&scaled)) {
            let middle = values.iter().sum::<f64>() / values.len() as f64;
            candidates.push((variable, row, limits, direction_in(&slack.units, scaled), middle));
        } else if is_touching {
            // Rows that touch within their rounding cross somewhere, and would leave only a wedge.
            let normal: Vec<f64> = divided(scaled, &slack.units).collect();
            simplex.widen(variable, [slack.rounding_along(&normal) / 4.0; 2]);
        }
    }

    let mut normals = Columns::new(part.set.dim());
    for (variable, row, limits, normal, middle) in candidates {
        for (end, sign) in
            [-1.0, 1.0].into_iter().enumerate().filter(|&(end, _)| limits[end].is_finite())
        {
            let height = sign * (limits[end] - middle);
            let widening = |amount: f64| if end == 0 { [amount, 0.0] } else { [0.0, amount] };
            if !all {
                let before = simplex.limits(variable);
                simplex.widen(variable, widening(height.max(0.0)));
                let costs = if end == 0 { negated(&row) } else { row.clone() };
                if let Outcome::Infeasible =
                    simplex.maximize_within(&costs, &mut relaxation, watch)?
                {
                    return Err(stalled());
                }
                let reach = simplex.bound();
                if reach.value - sign * limits[end] <= slack.tolerance / 2.0 * height + reach.margin
                {
                    continue;
                }
                simplex.restore(variable, before);
            }
            normals.push_entries(normal.iter().map(|x| sign * x + 0.0))?;
        }
    }
    Ok(Some(normals))
}
