//! The point that given factors stand for.

use crate::kernel::columns::Columns;
use crate::kernel::threads;
use crate::kernel::vector::{add_carrying, add_scaled};
use crate::polytope::packed::indexed::Indexed;
use crate::polytope::packed::unfold::{Term, unfold};
use crate::{Error, Options, Polytope, Result, input, memory};
use ndarray::{Array2, ArrayView2};

impl Polytope {
    /// s + Σᵢ (Πₖ αₖ^E\[k,i\]) B\[:,i\] for each column α ∈ \[0,1\]^p of `factors`, in O(pd) each.
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if there are other than p rows. `Value` for a factor outside \[0, 1\].
    pub fn evaluate(&self, factors: ArrayView2<f64>) -> Result<Array2<f64>> {
        self.evaluate_with(factors, &Options::default())
    }

    /// [`Self::evaluate`] as a call that reports its progress and can be cancelled.
    ///
    /// # Errors
    ///
    /// Those of [`Self::evaluate`].
    pub fn evaluate_with(
        &self,
        factors: ArrayView2<f64>,
        options: &Options,
    ) -> Result<Array2<f64>> {
        let (dim, p, count) = (self.dim(), self.factor_count(), factors.ncols());
        input::size("factors", "rows", factors.nrows(), p)?;
        let mut points = Columns::zeros(dim, count, "the points")?;
        let factors = input::matrix("factors", factors, p)?;
        if let Some(at) = factors.iter().position(|x| !(0.0..=1.0).contains(x)) {
            let (row, column, value) = (at % p, at / p, factors[at]);
            return Err(Error::Value(format!(
                "factors[{row},{column}] is {value:?}, outside [0, 1]"
            )));
        }
        let watch = options.start()?;
        if count > 0 {
            let packed = self.packed()?;
            let terms = unfold(&Indexed::new(&packed)?)?;
            let threads = threads::count_for(8.0 * (factors.len() as f64) * dim as f64);
            let share = count.div_ceil(4 * threads);
            let tasks = points.data_mut().chunks_mut(share * dim).enumerate();
            threads::for_each(
                threads,
                tasks,
                || _ = watch.report(),
                |stack: &mut Vec<f64>, (task, points)| {
                    for (j, point) in points.chunks_exact_mut(dim).enumerate() {
                        watch.tick()?;
                        evaluate(&terms, &factors[(task * share + j) * p..][..p], stack, point)?;
                    }
                    Ok(())
                },
            )?;
        }
        watch.report()?;
        input::no_overflow("a point", points.data())?;
        Ok(points.into_array())
    }
}

/// Runs the terms on a stack of points. Each is d sums followed by the d errors that they carry.
fn evaluate(terms: &[Term], factors: &[f64], stack: &mut Vec<f64>, out: &mut [f64]) -> Result<()> {
    let dim = out.len();
    let mut factors = factors.iter().copied();
    let mut factor = || factors.next().expect("the factors were counted");
    stack.clear();
    for term in terms {
        let top = stack.len().saturating_sub(2 * dim);
        match term {
            Term::Zonotope(vectors, _) => {
                memory::reserve(stack, 2 * dim, "the work space")?;
                let top = stack.len();
                stack.extend_from_slice(&vectors[..dim]);
                stack.resize(top + 2 * dim, 0.0);
                for generator in vectors[dim..].chunks_exact(dim) {
                    add_scaled(&mut stack[top + dim..], 2.0 * factor() - 1.0, generator);
                }
            }
            Term::Extend(points, _) => {
                for point in points.chunks_exact(dim) {
                    blend(&mut stack[top..], 1.0 - factor(), point);
                }
            }
            Term::Sum => {
                let (below, added) = stack[top - 2 * dim..].split_at_mut(2 * dim);
                let (sum, lost) = below.split_at_mut(dim);
                add_carrying(sum, lost, 1.0, &added[..dim]);
                add_scaled(lost, 1.0, &added[dim..]);
                stack.truncate(top);
            }
            Term::Mirror => {}
            Term::Hull { .. } => {
                let (below, other) = stack[top - 2 * dim..].split_at_mut(2 * dim);
                let (other, lost) = other.split_at_mut(dim);
                add_scaled(other, 1.0, lost);
                blend(below, factor(), other);
                stack.truncate(top);
            }
        }
    }
    out.copy_from_slice(&stack[..dim]);
    add_scaled(out, 1.0, &stack[dim..]);
    Ok(())
}

/// x ← x + share·(target − x), where x is d sums and the d errors that they carry.
fn blend(x: &mut [f64], share: f64, target: &[f64]) {
    let (sums, lost) = x.split_at_mut(target.len());
    for ((sum, lost), &target) in sums.iter_mut().zip(lost).zip(target) {
        // A step from the nearer end is exact at both ends, and no difference overflows.
        let half_way = (target / 2.0 - *sum / 2.0) - *lost / 2.0;
        if share > 0.5 {
            (*sum, *lost) = (target, -2.0 * (1.0 - share) * half_way);
        } else {
            *lost += 2.0 * share * half_way;
        }
    }
}
