//! Which rows are facets, which are redundant, and which hold with equality on the whole set.

use super::active_set::{ActiveSet, Outcome};
use super::inequalities::{Polyhedron, RowList};
use crate::kernel::vector::{add_scaled, max_abs, power_of_two};
use crate::options::Watch;
use crate::solve::rows::empty;
use crate::solve::tolerance::ROUNDING;
use crate::{Error, Options, Result};

/// What an inequality does for its polyhedron. The numbers are those of the C interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The facets and the equalities imply it.
    Redundant = 0,
    /// It bounds the set in a facet, and no earlier row repeats it.
    Facet = 1,
    /// Every point of the set meets it with equality.
    ImplicitEquality = 2,
}

impl Polyhedron {
    /// The role of each inequality, within rounding. Of rows that repeat each other, the first is the facet.
    ///
    /// # Errors
    ///
    /// [`Error::Empty`] if the set is.
    pub fn row_roles(&self, options: &Options) -> Result<Vec<Role>> {
        self.roles(&options.start()?)
    }

    /// The same set by its facets and independent equalities, in their order. Implicit equalities
    /// follow the given ones. An empty set has the one row 0 ≤ −1.
    pub fn minimal(&self, options: &Options) -> Result<Self> {
        let (dim, watch) = (self.dim(), &options.start()?);
        let roles = match self.roles(watch) {
            Err(Error::Empty(_)) => {
                return Ok(Self::of_lists(
                    RowList::of(dim, [(&vec![0.0; dim][..], -1.0)])?,
                    RowList::new(dim),
                ));
            }
            roles => roles?,
        };
        let with_role = |role: Role| {
            self.inequalities
                .iter()
                .zip(&roles)
                .filter(move |pair| *pair.1 == role)
                .map(|pair| pair.0)
        };
        let (mut span, mut equalities) =
            (ActiveSet::new(dim, self.normals(), watch)?, RowList::new(dim));
        for (normal, value) in self.equalities.iter().chain(with_role(Role::ImplicitEquality)) {
            if span.push_equality(normal, value)? {
                equalities.push(normal, value)?;
            }
        }
        Ok(Self::of_lists(RowList::of(dim, with_role(Role::Facet))?, equalities))
    }

    fn roles(&self, watch: &Watch) -> Result<Vec<Role>> {
        let mut roles = vec![Role::Redundant; self.inequalities.len()];
        let RowList { normals, limits } = &*self.inequalities;
        let mut program = self.affine_program(watch)?;
        for i in self.implicit_equalities(watch)? {
            roles[i] = Role::ImplicitEquality;
            program.push(&normals[i], limits[i])?;
        }
        // As in Clarkson's method, the programs have only the rows that have cut so far, and those are few.
        let mut cutting = Vec::new();
        for i in (0..roles.len()).filter(|&i| roles[i] == Role::Redundant) {
            if program.exceeds(&normals[i], limits[i])? {
                cutting.push((i, program.push(&normals[i], limits[i])?));
            }
        }
        for (i, row) in cutting.into_iter().rev() {
            program.enable(row, false);
            if program.exceeds(&normals[i], limits[i])? {
                program.enable(row, true);
                roles[i] = Role::Facet;
            }
        }
        Ok(roles)
    }

    /// Starts from the rows through one point, and drops those that another point leaves. When the
    /// sum of their slacks can't grow, its multipliers prove that the rest are equalities.
    fn implicit_equalities(&self, watch: &Watch) -> Result<Vec<usize>> {
        let (mut program, RowList { normals, limits }) =
            (self.program(watch)?, &*self.inequalities);
        let (mut tight, mut inward) = (Vec::from_iter(0..limits.len()), vec![0.0; self.dim()]);
        for round in 0.. {
            let count = tight.len();
            match program.maximize(&inward)? {
                Outcome::Infeasible => return Err(empty()),
                Outcome::Unbounded => {
                    tight.retain(|&i| program.trend_along_ray(&normals[i]).is_ge())
                }
                Outcome::Optimal { .. } => {
                    tight.retain(|&i| program.side_of_vertex(&normals[i], limits[i]).is_ge())
                }
            }
            if tight.is_empty() || (round > 0 && tight.len() == count) {
                break;
            }
            let mut sizes = vec![0.0; self.dim()];
            inward.fill(0.0);
            for normal in tight.iter().map(|&i| &normals[i]).filter(|normal| max_abs(normal) > 0.0)
            {
                let unit = power_of_two(max_abs(normal));
                add_scaled(&mut inward, -1.0 / unit, normal);
                sizes.iter_mut().zip(normal).for_each(|(size, x)| *size += x.abs() / unit);
            }
            // Opposite rows leave the rounding of their sum, which is no direction.
            inward
                .iter_mut()
                .zip(sizes)
                .filter(|(x, size)| x.abs() <= ROUNDING * size)
                .for_each(|(x, _)| *x = 0.0);
        }
        Ok(tight)
    }
}
