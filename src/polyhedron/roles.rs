//! Which rows are facets, which are redundant, and which hold with equality on the whole set.

use super::inequalities::{Polyhedron, RowList};
use crate::options::Watch;
use crate::polytope::packed::given::MOST_CONDITION;
use crate::rows::active_set::{ActiveSet, nearly_parallel};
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
    ///
    /// # Errors
    ///
    /// [`Numerical`](crate::Error) where nearly parallel rows leave it to their rounding.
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

    fn implicit_equalities(&self, watch: &Watch) -> Result<Vec<usize>> {
        let mut found = self.program(watch)?.implicit_equalities()?;
        found.iter_mut().for_each(|number| *number -= self.equalities.len());
        if !found.is_empty() {
            let (mut hull, RowList { normals, limits }) =
                (self.affine_program(watch)?, &*self.inequalities);
            found.iter().try_for_each(|&i| hull.push_equality(&normals[i], limits[i]).map(drop))?;
            if hull.condition()? > MOST_CONDITION {
                return Err(nearly_parallel());
            }
        }
        Ok(found)
    }
}
