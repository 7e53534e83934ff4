//! Merging parallel generators.

use crate::kernel::columns::Columns;
use crate::kernel::random::Random;
use crate::kernel::vector::{add_scaled, arg_max, divided, dot, max_abs, sum_abs};
use crate::options::Watch;
use crate::solve::tolerance::{ROUNDING, Slack};
use crate::{Result, memory};

/// Generators of the same zonotope, in order, of which none is zero and no two are parallel.
///
/// A generator joins another if that moves its segment by less than the segment's own slack.
pub(crate) fn merge_parallel(
    generators: &Columns,
    slack: &Slack,
    watch: &Watch,
) -> Result<Columns> {
    let (dim, tolerance) = (generators.dim(), slack.tolerance);
    let mut widths = vec![f64::MIN_POSITIVE; dim];
    for generator in generators.iter() {
        widths.iter_mut().zip(generator).for_each(|(width, g)| *width = width.max(g.abs()));
    }
    // A coordinate that holds only rounding errors must not sway the key.
    let floor = max_abs(&widths) * ROUNDING.sqrt();
    widths.iter_mut().for_each(|width| *width = width.max(floor));
    let probe = Random::new(0).gaussian(dim);
    // Parallel generators have nearly the same key, so only neighbours in its order are compared.
    let mut keyed = memory::with_capacity(generators.len(), "the work space")?;
    for (j, generator) in generators.iter().enumerate().filter(|(_, g)| max_abs(g) > 0.0) {
        let scaled: Vec<f64> = divided(generator.iter().copied(), &widths).collect();
        let (axis, length) = arg_max(scaled.iter().map(|x| x.abs()));
        keyed.push((dot(&probe, &scaled).abs() / length / sum_abs(&probe), j, axis));
    }
    watch.sort(&mut keyed, |a, b| a.0.total_cmp(&b.0))?;
    let window = 4.0 * (tolerance + ROUNDING.sqrt());

    let mut merged = Columns::copied(dim, generators.data())?;
    let mut leaders: Vec<(f64, usize, usize)> = Vec::new();
    for (key, j, axis) in keyed {
        watch.tick()?;
        let parallel = |leader: usize| {
            let (g, other) = (&generators[j], &merged[leader]);
            let (ratio, most) = (g[axis] / other[axis], ROUNDING * max_abs(g));
            // Its part in the set's magnitudes, and so in the rounding of each coordinate.
            let share = divided(g.iter().map(|g| ROUNDING * g.abs()), &slack.rounding);
            let share = share.fold(0.0, f64::max);
            g.iter().zip(other).zip(&slack.rounding).all(|((g, o), rounding)| {
                (g - ratio * o).abs() <= (tolerance * g.abs() + most.min(share * rounding)) / 2.0
            })
        };
        let mut near = leaders.iter_mut().rev().take_while(|leader| key - leader.0 <= window);
        match near.find(|leader| parallel(leader.1)) {
            Some((_, leader, first)) => {
                let sign = (generators[j][axis] / merged[*leader][axis]).signum();
                add_scaled(&mut merged[*leader], sign, &generators[j]);
                *first = j.min(*first);
            }
            None => leaders.push((key, j, j)),
        }
    }
    leaders.sort_by_key(|leader| leader.2);
    merged.select(leaders.into_iter().map(|leader| leader.1))
}
