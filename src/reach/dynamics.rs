//! The matrix A of a system, laid out for products with it and with its transpose.

use crate::Result;
use crate::kernel::operator::Operator;
use crate::kernel::sparse::Sparse;
use std::sync::{Arc, OnceLock};

/// x ↦ Mᵀ·x
pub(super) struct Flow {
    pub matrix: Arc<Sparse>,
    pub operator: Operator,
}

pub(super) struct Dynamics {
    /// By Aᵀ, which moves a direction.
    pub adjoint: Flow,
    /// By A, which moves a state. A safe verdict never needs it.
    forward: OnceLock<Flow>,
    /// If A is symmetric, an interval that holds 0 and its eigenvalues, by Gershgorin's discs.
    pub spectrum: Option<[f64; 2]>,
}

impl Flow {
    pub fn transposing(matrix: Arc<Sparse>) -> Result<Self> {
        Ok(Self { operator: Operator::transposing(&matrix)?, matrix })
    }
}

impl Dynamics {
    pub fn of(matrix: Arc<Sparse>) -> Result<Self> {
        let discs = (0..matrix.cols()).map(|j| {
            let signed = |sign: f64| {
                matrix.column(j).map(|(i, x)| if i == j { x } else { sign * x.abs() }).sum::<f64>()
            };
            [signed(-1.0), signed(1.0)]
        });
        let spectrum = matrix
            .is_symmetric()
            .then(|| discs.fold([0.0; 2], |all, disc| [disc[0].min(all[0]), disc[1].max(all[1])]));
        Ok(Self { adjoint: Flow::transposing(matrix)?, forward: OnceLock::new(), spectrum })
    }

    pub fn dim(&self) -> usize {
        self.adjoint.matrix.rows()
    }

    pub fn forward(&self) -> Result<&Flow> {
        if let Some(known) = self.spectrum.map(|_| &self.adjoint).or(self.forward.get()) {
            return Ok(known);
        }
        let flow = Flow::transposing(self.adjoint.matrix.transposed()?.into())?;
        Ok(self.forward.get_or_init(|| flow))
    }
}
