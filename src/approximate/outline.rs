//! A zonotope that is being worked on.

use crate::kernel::columns::Columns;
use crate::{Polytope, Result};

/// The set center + generators · [−1, 1]ⁿ.
pub(super) struct Outline {
    pub center: Vec<f64>,
    pub generators: Columns,
}

impl Outline {
    pub fn point(center: &[f64]) -> Self {
        Self { center: center.to_vec(), generators: Columns::new(center.len()) }
    }

    pub fn copy(&self) -> Result<Self> {
        let generators = Columns::copied(self.center.len(), self.generators.data())?;
        Ok(Self { center: self.center.clone(), generators })
    }

    /// Adds a generator, unless it is zero.
    pub fn push(&mut self, entries: impl IntoIterator<Item = f64>) -> Result<()> {
        let count = self.generators.len();
        self.generators.push_entries(entries)?;
        if self.generators[count].iter().all(|&x| x == 0.0) {
            self.generators.truncate(count);
        }
        Ok(())
    }

    pub fn to_polytope(&self) -> Result<Polytope> {
        Polytope::of_summands(&self.center, &self.generators, [])
    }
}
