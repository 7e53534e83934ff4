//! The maximal robust invariant set, by the iteration of Gilbert and Tan.

use super::inequalities::{Polyhedron, RowList};
use super::transform::composed;
use crate::cuts::oracle;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{max_abs, power_of_two, scale};
use crate::rows::active_set::ActiveSet;
use crate::{Error, Options, Polytope, Result, input};
use ndarray::ArrayView2;

/// A row is scaled back to about 1 once its entries have grown or shrunk by this, so that none overflows.
const DRIFT: f64 = 1e30;
/// The numbers in the bases that are kept from one step to the next, which is 32 MiB.
const KEPT: usize = 1 << 22;

/// The states from which x ← A·x + w stays within `limits` for ever, whichever of the `matrices` acts
/// at each step and whichever w of `disturbance`. The result may be empty or unbounded.
///
/// A row a·x ≤ b holds one step later where a·A·x ≤ b − h(a), with h the disturbance's support. Only
/// the rows that cut are carried on. Later ones may make them redundant, which
/// [`Polyhedron::minimal`] shows. An equality of the limits comes back as two inequalities.
///
/// # Errors
///
/// [`Error::Limit`] if rows still cut after `most_steps` steps.
///
/// ```
/// use mrep::{Options, Polyhedron, maximal_invariant_set, ndarray::array};
///
/// // The speed is free, but it moves the position, which must stay within ±1.
/// let (a, options) = (array![[0., 0.5], [0., 0.5]], &Options::default());
/// let limits = Polyhedron::of_inequalities(array![[1., 0.], [-1., 0.]].view(), array![1., 1.].view())?;
/// let set = maximal_invariant_set(&[a.view()], &limits, None, 100, options)?;
/// assert_eq!(set.support(array![[0.], [1.]].view(), options)?[0], 2.0);
/// # Ok::<(), mrep::Error>(())
/// ```
pub fn maximal_invariant_set(
    matrices: &[ArrayView2<f64>],
    limits: &Polyhedron,
    disturbance: Option<&Polytope>,
    most_steps: usize,
    options: &Options,
) -> Result<Polyhedron> {
    let (dim, watch) = (limits.dim(), &options.start()?);
    if matrices.is_empty() {
        return Err(Error::Dimension("there must be at least one matrix A".into()));
    }
    input::size("the disturbance", "dimensions", disturbance.map_or(dim, Polytope::dim), dim)?;
    let (mut maps, mut lines) = (Vec::new(), Columns::new(dim));
    for matrix in matrices {
        input::size("A", "columns", matrix.ncols(), dim)?;
        maps.push(Columns::copied(dim, &input::matrix("A", *matrix, dim)?)?);
        lines.push(&input::matrix("A", matrix.t(), dim)?)?;
    }
    let mut program = ActiveSet::new(dim, limits.normals().chain(lines.iter()), watch)?;
    let (mut all, mut first) = (limits.sides()?, 0);
    all.iter().try_for_each(|(normal, limit)| program.push(normal, limit).map(drop))?;
    // A row is near to the one that it comes from, so its program starts where that one's ended.
    let (mut step, mut starts) = (0, Vec::new());
    while first < all.len() && yes_unless_disproved(&mut program, |own| own.is_feasible())? {
        let newest = RowList::of(dim, all.iter().skip(first))?;
        let pushes = match disturbance {
            Some(set) => {
                let packed = set.packed()?;
                packed.check_products(&[set], newest.normals.data(), "the rows")?;
                oracle::values(&packed, newest.normals.data(), watch)?
            }
            None => vec![0.0; newest.len()],
        };
        first = all.len();
        let mut old_starts = std::mem::take(&mut starts).into_iter();
        for ((normal, limit), push) in newest.iter().zip(pushes) {
            old_starts.next().into_iter().for_each(|start| program.resume(start));
            for map in &maps {
                let (mut row, mut limit) = (composed(normal, map)?, limit - push);
                let size = max_abs(&row);
                if size > 0.0 && !(1.0 / DRIFT..DRIFT).contains(&size) {
                    scale(&mut row, 1.0 / power_of_two(size));
                    limit /= power_of_two(size);
                }
                if yes_unless_disproved(&mut program, |own| own.exceeds(&row, limit))? {
                    if step == most_steps {
                        return Err(Error::Limit(format!(
                            "the invariant set has not settled in {most_steps} steps"
                        )));
                    }
                    starts.extend((starts.len() * dim * dim < KEPT).then(|| program.warm_start()));
                    program.push(&row, limit)?;
                    all.push(&row, limit)?;
                }
            }
        }
        step += 1;
    }
    Ok(Polyhedron::of_lists(all, RowList::new(dim)))
}

/// Each row is valid, so one too many does no harm. The first rows of an unbounded set can be very
/// ill-conditioned, and later ones cure that.
fn yes_unless_disproved<'a>(
    program: &mut ActiveSet<'a>,
    ask: impl FnOnce(&mut ActiveSet<'a>) -> Result<bool>,
) -> Result<bool> {
    match ask(program) {
        Err(Error::Numerical(_)) => program.restart().map(|()| true),
        answer => answer,
    }
}
