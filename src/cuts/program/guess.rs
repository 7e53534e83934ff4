//! A first guess of the multipliers of a long sum. The answer never depends on it.
//!
//! A long sum is nearly smooth, so a few projected gradient steps (Barzilai and Borwein) come close,
//! each for one run of the support function. Most summands then never get a second corner.

use super::pool::Pool;
use crate::kernel::vector::{dot, max_abs, minus, plus};
use crate::polytope::packed::model::Model;
use crate::route::Route;

/// A sum is long from this many summands for each row.
const LONG: usize = 64;
const MOST_STEPS: usize = 6;
/// The first step has the length that is right for a ball.
const FIRST_RATE: f64 = 4.0;
/// In units of the objective's size over the row's width: a step that changes hardly any corner,
/// and a multiplier that leaves the objective hardly any say.
const NEAR: f64 = 1.0 / 64.0;
const FAR: f64 = 64.0;
/// This many times the next step is most likely past the optimum.
const PAST: f64 = 3.0;

/// Takes the pool from its support for the objective alone, which has `size`, to that for the guess.
/// Returns multipliers on the other side of the best ones, or `None` if it has made no guess.
pub(super) fn approach(
    pool: &mut Pool,
    model: &Model,
    limits: &[[f64; 2]],
    products: &[f64],
    size: f64,
) -> Option<Vec<f64>> {
    let widths = &model.widths[..limits.len()];
    let is_long = model.variables.is_empty() && model.pooled.len() >= LONG * limits.len();
    if !is_long || widths.iter().any(|width| !(FAR * FAR * size / width).is_normal()) {
        return None;
    }
    Route::Guess.take();
    let multipliers = |guess: &[f64]| -> Vec<f64> {
        guess.iter().zip(widths).map(|(y, width)| y * (size / width)).collect()
    };
    let (mut guess, mut rate) = (vec![0.0; limits.len()], FIRST_RATE);
    let (mut step, mut before) = (guess.clone(), guess.clone());
    for count in 0..=MOST_STEPS {
        let values: Vec<f64> = plus(&pool.best_rows(), &model.origin).collect();
        let fall: Vec<f64> = minus(&before, &values).zip(widths).map(|(x, w)| x / w).collect();
        if dot(&step, &fall) > 0.0 {
            rate = (dot(&step, &step) / dot(&step, &fall)).clamp(NEAR, FAR);
        }
        for (i, &[lower, upper]) in limits.iter().enumerate() {
            let pushed = values[i] + guess[i] / rate * widths[i];
            let next = (pushed - pushed.clamp(lower, upper)) / widths[i] * rate;
            step[i] = next.clamp(-FAR, FAR) - guess[i];
        }
        if count == MOST_STEPS || max_abs(&step) <= NEAR {
            break;
        }
        (guess, before) = (plus(&guess, &step).collect(), values);
        pool.support(products, 1.0, &multipliers(&guess));
    }
    for (y, step) in guess.iter_mut().zip(step).filter(|(_, step)| *step != 0.0) {
        *y += PAST * step + NEAR.copysign(step);
    }
    Some(multipliers(&guess))
}
