//! The exact vertices of a system of rows, as the facets of the hull of the rows themselves.
//!
//! A row a·x ≤ b is the vector (a, −b), and a vertex x is the normal (x, 1) of a plane through some
//! of them. This is the double description method. It needs no inner point, so flat sets are ordinary.

use super::incremental::{Facet, Hull, Indices, Points, facet_bytes};
use super::outside::Candidates;
use crate::Result;
use crate::boundary::Budget;
use crate::kernel::columns::Columns;
use crate::kernel::integers::{Integers, combination};
use crate::kernel::vector::dot;
use crate::solve::exact::{Corner, System};
use std::cmp::Ordering;

/// The rows that have cut something off.
pub(in crate::boundary) struct Taken<'a>(Vec<&'a Integers>);

impl Points for Taken<'_> {
    type Normal = Integers;
    const DISTINCT: bool = false;

    fn dimension(&self) -> usize {
        self.0[0].exact.len() - 1
    }

    fn count(&self) -> usize {
        self.0.len()
    }

    fn side(&self, facet: &Facet<Integers>, point: u32) -> Ordering {
        facet.normal.side(self.0[point as usize])
    }

    fn through(&self, [beyond, beneath]: [&Integers; 2], _: &[u32], apex: u32) -> Integers {
        let row = self.0[apex as usize];
        combination(&beyond.exact, &beyond.dot(row), &beneath.exact, &beneath.dot(row)).into()
    }
}

impl<'a> Candidates<Taken<'a>> for &'a [Integers] {
    fn count(&self) -> usize {
        self.len()
    }

    fn height(&self, _: &Taken, facet: &Facet<Integers>, row: usize) -> Option<f64> {
        facet
            .normal
            .side(&self[row])
            .is_gt()
            .then(|| dot(&facet.normal.rounded, &self[row].rounded))
    }

    fn push(&mut self, taken: &mut Taken<'a>, row: usize) -> Result<()> {
        crate::memory::push(&mut taken.0, &self[row], "the work space")
    }
}

/// The vertices of a bounded system, of which `corner` is one.
pub(in crate::boundary) struct Dual<'a> {
    pub hull: Hull<Taken<'a>>,
    system: &'a System,
}

impl<'a> Dual<'a> {
    pub fn of(system: &'a System, corner: Corner, budget: Budget) -> Result<Self> {
        let count = corner.rays.len() + 1;
        budget.check(count as f64 * facet_bytes(count - 1), "the vertices")?;
        let (mut taken, mut normals) = (vec![&system.horizon], vec![corner.point]);
        for (ray, row) in corner.rays {
            taken.push(&system.rows[row]);
            normals.push(ray);
        }
        let mut hull = Hull::of_simplex(Taken(taken), normals);
        // The equalities go first, as each takes a dimension out of all later steps.
        hull.enclose(&mut &system.rows[..2 * system.equality_count], budget)?;
        hull.enclose(&mut &system.rows[..], budget)?;
        Ok(Self { hull, system })
    }

    /// For each row that has cut something off, the places of the vertices on it.
    pub fn on_rows(&self) -> Vec<Indices> {
        let mut lists = vec![Indices::new(); self.hull.points.count()];
        for (place, (_, vertex)) in self.hull.alive().enumerate() {
            vertex.points.iter().for_each(|&row| lists[row as usize].push(place as u32));
        }
        lists
    }

    /// Each rounded to the nearest doubles, in the order of [`Hull::alive`].
    pub fn vertices(&self, budget: Budget) -> Result<Columns> {
        let mut vertices = Columns::new(self.hull.points.dimension());
        for (_, vertex) in self.hull.alive() {
            budget.watch.tick()?;
            vertices.push_entries(self.system.coordinates(&vertex.normal))?;
        }
        crate::input::no_overflow("a vertex", vertices.data())?;
        Ok(vertices)
    }
}
