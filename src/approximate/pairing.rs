//! A zonotope around the hull of two.
//!
//! With the generators in pairs g and g′, both lie in the zonotope that has (g + g′)/2, (g − g′)/2
//! and half the difference of their centres. That holds for any pairs, and g′ may be 0.

use super::fold::fold;
use super::mean_width::MeanWidth;
use super::outline::Outline;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{divided, dot};
use crate::options::Watch;
use crate::{Result, memory};

/// Pairs by position are taken without a search if they add at most this share to the longer side.
const WELL_PAIRED: f64 = 0.1;

/// Generators are paired by position, as for two images of one set, or else by similarity. For that
/// search, each side is first folded to `most` generators.
pub(super) fn hull(
    first: Outline,
    second: Outline,
    most: usize,
    mean_width: &MeanWidth,
    watch: &Watch,
) -> Result<Outline> {
    let count = first.generators.len().min(second.generators.len());
    let by_position = joined(&first, &second, &(0..count).map(|j| (j, j)).collect::<Vec<_>>())?;
    let shift =
        mean_width.length(first.center.iter().zip(&second.center).map(|(a, b)| a.midpoint(-b)));
    let least = mean_width.size(&first).max(mean_width.size(&second));
    if count == 0 || mean_width.size(&by_position) - shift <= (1.0 + WELL_PAIRED) * least {
        return Ok(by_position);
    }
    let first = Outline { generators: fold(first.generators, most, watch)?, ..first };
    let second = Outline { generators: fold(second.generators, most, watch)?, ..second };
    let pairs = similar(&first.generators, &second.generators, mean_width, watch)?;
    Ok(mean_width.narrower(by_position, joined(&first, &second, &pairs)?))
}

/// No generator may be in two pairs.
fn joined(first: &Outline, second: &Outline, pairs: &[(usize, usize)]) -> Result<Outline> {
    fn halves<'a>(a: &'a [f64], sign: f64, b: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
        a.iter().zip(b).map(move |(a, b)| a.midpoint(sign * b))
    }
    let mut hull = Outline::point(&halves(&first.center, 1.0, &second.center).collect::<Vec<_>>());
    for sign in [1.0, -1.0] {
        for &(a, b) in pairs {
            hull.push(halves(&first.generators[a], sign, &second.generators[b]))?;
        }
    }
    for (side, generators) in [&first.generators, &second.generators].into_iter().enumerate() {
        let mut is_single = memory::filled(true, generators.len(), "the work space")?;
        pairs.iter().for_each(|&(a, b)| is_single[[a, b][side]] = false);
        for (generator, _) in generators.iter().zip(is_single).filter(|entry| entry.1) {
            hull.push(generator.iter().copied())?;
        }
    }
    hull.push(halves(&first.center, -1.0, &second.center))?;
    Ok(hull)
}

/// Takes the pairs in the order of the length that they save.
fn similar(
    first: &Columns,
    second: &Columns,
    mean_width: &MeanWidth,
    watch: &Watch,
) -> Result<Vec<(usize, usize)>> {
    let scaled =
        |side: &Columns| side.mapped(side.dim(), |g| divided(g.iter().copied(), &mean_width.units));
    let (first, second) = (scaled(first)?, scaled(second)?);
    let squares: Vec<f64> = second.iter().map(|g| dot(g, g)).collect();
    let mut savings = memory::with_capacity(first.len() * second.len(), "the work space")?;
    for (a, g) in first.iter().enumerate() {
        watch.tick()?;
        let own = dot(g, g);
        for (b, (other, square)) in second.iter().zip(&squares).enumerate() {
            let twice = 2.0 * dot(g, other);
            let paired = (own + square + twice)
                .max(0.0)
                .sqrt()
                .midpoint((own + square - twice).max(0.0).sqrt());
            savings.push((own.sqrt() + square.sqrt() - paired, a, b));
        }
    }
    watch.sort(&mut savings, |x, y| y.0.total_cmp(&x.0).then((x.1, x.2).cmp(&(y.1, y.2))))?;
    let (mut is_free, mut pairs) =
        ([vec![true; first.len()], vec![true; second.len()]], Vec::new());
    for (_, a, b) in savings {
        if is_free[0][a] && is_free[1][b] {
            (is_free[0][a], is_free[1][b]) = (false, false);
            pairs.push((a, b));
        }
    }
    Ok(pairs)
}
