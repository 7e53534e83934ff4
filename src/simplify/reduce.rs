//! Order reduction: an enclosure with fewer basis vectors.

use crate::cuts::oracle;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{Total, max_abs, negated, sum_abs};
use crate::options::Watch;
use crate::polytope::packed::indexed::Indexed;
use crate::polytope::packed::intervals;
use crate::polytope::packed::summands::Summands;
use crate::{Error, Options, Polytope, Result, memory};

impl Polytope {
    /// A set that encloses this one and has at most `basis_count` ≥ d basis vectors.
    ///
    /// It keeps the summands that a box would hurt most, and replaces the others by their bounding
    /// box. A summand with half-widths w ranks by (‖w‖₁ − ‖w‖∞) / h, which on a zonotope is Girard's
    /// method. A hull or a cut is kept or boxed whole. A set that is small enough is returned as it is.
    ///
    /// # Errors
    ///
    /// [`Value`](crate::Error) if `basis_count` is below d. `Numerical` if a linear program of a cut set
    /// stalls.
    pub fn reduce(&self, basis_count: usize) -> Result<Self> {
        self.reduce_with(basis_count, &Options::default())
    }

    /// [`Self::reduce`] as a call that reports its progress and can be cancelled.
    ///
    /// # Errors
    ///
    /// Those of [`Self::reduce`].
    pub fn reduce_with(&self, basis_count: usize, options: &Options) -> Result<Self> {
        let dim = self.dim();
        if basis_count < dim {
            return Err(Error::Value(format!(
                "h is {basis_count}, but a box in {dim} dimensions needs {dim} basis vectors"
            )));
        }
        let watch = &options.start()?;
        if self.basis_count() <= basis_count {
            return Ok(self.clone());
        }
        let packed = self.packed()?;
        let indexed = Indexed::new(&packed)?;
        let Summands { center, generators, others } = Summands::of(&indexed)?;

        // The boxes of the generators come first, and then those of the other summands.
        let mut radii = generators.mapped(dim, |generator| generator.iter().map(|g| g.abs()))?;
        let mut middles = Columns::zeros(dim, others.len(), "the work space")?;
        radii.push(middles.data())?;
        let mut set_box = |step: usize, extent: &[f64]| {
            if let Ok(j) = others.binary_search_by_key(&step, |&(step, _)| step) {
                for (i, (up, down)) in extent[..dim].iter().zip(&extent[dim..]).enumerate() {
                    radii[generators.len() + j][i] = others[j].1 * up.midpoint(*down);
                    middles[j][i] = others[j].1 * up.midpoint(-down);
                }
            }
        };
        intervals::for_each(&packed, &mut set_box)?;
        for &(step, _) in others.iter().filter(|&&(step, _)| indexed.counts[step].constraints > 0) {
            let (lower, upper) = oracle::bounds(&*indexed.extract(step, 1.0)?.packed()?, watch)?;
            set_box(step, &upper.into_iter().chain(negated(&lower)).collect::<Vec<_>>());
        }
        let other = |j: usize| j.checked_sub(generators.len());
        let size = |j| other(j).map_or(1, |j| indexed.counts[others[j].0].basis);
        let kept = choose(&radii, size, basis_count, watch)?;

        let (mut middle, mut radius) = (Total::new(dim), Total::new(dim));
        middle.add(1.0, &center);
        for j in (0..radii.len()).filter(|&j| !kept[j]) {
            radius.add(1.0, &radii[j]);
            other(j).inspect(|&j| middle.add(1.0, &middles[j]));
        }
        let mut vectors = generators.select((0..generators.len()).filter(|&j| kept[j]))?;
        for (i, radius) in radius.entries().enumerate().filter(|&(_, radius)| radius > 0.0) {
            vectors.push_entries((0..dim).map(|k| if k == i { radius } else { 0.0 }))?;
        }
        let whole = others.iter().zip(&kept[generators.len()..]).filter(|(_, kept)| **kept);
        let whole = whole
            .map(|(&(step, weight), _)| watch.tick().and_then(|()| indexed.extract(step, weight)));
        Self::of_summands(&middle.entries().collect::<Vec<_>>(), &vectors, whole)?
            .inheriting(self.magnitudes(&packed)?)
    }
}

/// Which summands to keep, so that they and the box of the others fit in `budget` basis vectors.
fn choose(
    radii: &Columns,
    size: impl Fn(usize) -> usize,
    budget: usize,
    watch: &Watch,
) -> Result<Vec<bool>> {
    let mut ranked = memory::with_capacity(radii.len(), "the work space")?;
    // For each coordinate, the boxed summands that are wide along it.
    let mut users = vec![0usize; radii.dim()];
    for (j, radius) in radii.iter().enumerate() {
        watch.tick_at(j)?;
        ranked.push(((sum_abs(radius) - max_abs(radius)) / size(j) as f64, j));
        users.iter_mut().zip(radius).for_each(|(users, &r)| *users += usize::from(r > 0.0));
    }
    watch.sort(&mut ranked, |a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)))?;
    let mut kept = vec![false; radii.len()];
    let mut used = users.iter().filter(|&&users| users > 0).count();
    for (done, (harm, j)) in ranked.into_iter().enumerate() {
        watch.tick_at(done)?;
        let freed =
            users.iter().zip(&radii[j]).filter(|&(&users, &r)| users == 1 && r > 0.0).count();
        if harm > 0.0 && size(j) <= budget - (used - freed) {
            kept[j] = true;
            used = used - freed + size(j);
            users.iter_mut().zip(&radii[j]).for_each(|(users, &r)| *users -= usize::from(r > 0.0));
        }
    }
    Ok(kept)
}
