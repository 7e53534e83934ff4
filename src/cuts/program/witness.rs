//! Showing that a cut has a point, from the point of the cut that it was made of.

use crate::Result;
use crate::options::Watch;
use crate::polytope::packed::form::Cut;
use crate::polytope::packed::model::{Model, Share};
use crate::simplex::Effort;

/// Whether a cut has a point well inside it, and inside its first rows by their margins. That point
/// becomes its [witness](Cut::witness). A no proves nothing.
pub(crate) fn find(cut: &mut Cut, margins: &[f64], effort: Effort, watch: &Watch) -> Result<bool> {
    let model = Model::of(cut)?;
    if !model.pooled.is_empty() {
        return Ok(false);
    }
    let (places, count) = places(cut, model);
    let mut point = values_at(cut, &places);
    if !model.program.mend(&mut point, margins, effort, watch)? {
        return Ok(false);
    }
    cut.witness.resize(count, 0.0);
    places.into_iter().zip(point).for_each(|(at, x)| cut.witness[at] = x);
    Ok(true)
}

/// The value of each of the model's variables at the witness.
pub(super) fn point(cut: &Cut, model: &Model) -> Vec<f64> {
    values_at(cut, &places(cut, model).0)
}

fn values_at(cut: &Cut, places: &[usize]) -> Vec<f64> {
    places.iter().map(|&at| cut.witness.get(at).map_or(0.0, |x| *x)).collect()
}

/// The place of each variable among the choices, and the number of those.
fn places(cut: &Cut, model: &Model) -> (Vec<usize>, usize) {
    let (mut firsts, mut count) = (Vec::new(), 0);
    for step in cut.rows.steps() {
        firsts.push(count);
        count += step.choices();
    }
    // A variable's first share is in the step whose choice it is.
    let place = |Share { step, index, .. }| firsts[step as usize] + index.max(1) as usize - 1;
    (model.variables.iter().map(|shares| place(shares[0])).collect(), count)
}
