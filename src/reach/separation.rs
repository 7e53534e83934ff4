//! Whether the states of one time meet some rows, as a matrix game.
//!
//! One player mixes trajectories, to meet all rows. The other mixes the rows, into a direction that
//! separates the states from them. Kelley's cutting planes solve it: a linear program gives the best
//! direction against the trajectories so far, and the worst case along that is the next of them.

use crate::Result;
use crate::kernel::vector::dot;
use crate::options::Watch;
use crate::rows::active_set::{ActiveSet, Outcome};
use crate::simplex::stalled;

/// The rounds of a game, for each row. Each gains a fixed share where the states' set is smooth.
const MOST_ROUNDS: usize = 100;

/// normal·x ≤ limit
pub(super) struct Row<'a> {
    pub normal: &'a [f64],
    pub limit: f64,
    pub slack: f64,
    /// About the range of normal·x, and above 0.
    pub unit: f64,
}

/// How a game ends.
pub(super) enum Ending<T> {
    /// Weights of the replies whose mixture meets all rows, at least half as deep as any.
    Meets(Vec<(f64, T)>),
    /// The reply to the mixture of the rows that separates best, as far as it was sought.
    Apart(T),
}

/// `reply` gives the excess over each row of the trajectory that is least for a mixture of them. The game
/// starts from `mixture`, and ends where its value is known to `resolution`.
pub(super) fn play<T>(
    mut mixture: Vec<f64>,
    resolution: f64,
    watch: &Watch,
    mut reply: impl FnMut(&[f64]) -> Result<(Vec<f64>, T)>,
) -> Result<Ending<T>> {
    // The variables are the mixture and the value, which is at most its product with each excess.
    let count = mixture.len();
    let axis = |i: usize, entry: f64| {
        (0..=count).map(|j| if i == j { entry } else { 0.0 }).collect::<Vec<_>>()
    };
    let mut program = ActiveSet::new(count + 1, std::iter::once(&vec![1.0; count + 1][..]), watch)?;
    program.push_equality(&[vec![1.0; count], vec![0.0]].concat(), 1.0)?;
    for i in 0..count {
        program.push(&axis(i, -1.0), 0.0)?;
    }
    let (mut replies, mut best) = (Vec::new(), (0, f64::NEG_INFINITY));
    loop {
        let (excess, own) = reply(&mixture)?;
        if dot(&mixture, &excess) > best.1 {
            best = (replies.len(), dot(&mixture, &excess));
        }
        let normal: Vec<f64> = excess.iter().map(|x| -x).chain([1.0]).collect();
        replies.push((program.push(&normal, 0.0)?, normal, own));
        let Outcome::Optimal { value, .. } = program.maximize(&axis(count, 1.0))? else {
            return Err(stalled());
        };
        let is_over = value - best.1 <= resolution || replies.len() >= MOST_ROUNDS * count;
        if value <= 0.0 && (is_over || value <= best.1 / 2.0) {
            let weights = replies
                .into_iter()
                .map(|(row, normal, own)| (program.multiplier(row, &normal), own));
            let mut parts: Vec<(f64, T)> = weights.filter(|part| part.0 > 0.0).collect();
            let total: f64 = parts.iter().map(|part| part.0).sum();
            parts.iter_mut().for_each(|part| part.0 /= total);
            return if parts.is_empty() { Err(stalled()) } else { Ok(Ending::Meets(parts)) };
        }
        if is_over || value > 0.0 && best.1 >= value / 2.0 {
            return Ok(Ending::Apart(replies.swap_remove(best.0).2));
        }
        mixture = program.point().take(count).map(|weight| weight.max(0.0)).collect();
    }
}
