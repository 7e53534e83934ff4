//! Units for the states in which the norm of A is small (Osborne's balancing, with the diagonal).
//!
//! They only choose the step and weigh the errors. The products use A as it was given.

use super::dynamics::Dynamics;
use crate::kernel::vector::max_abs;
use crate::options::Watch;
use crate::{Result, memory};

const MOST_SWEEPS: usize = 256;
/// It stops when this many sweeps have not lowered the norm by a twentieth.
const PATIENCE: usize = 12;
/// A state whose row and column are within this factor is balanced.
const BALANCED: f64 = 1.25;
/// The quotient of two units stays finite.
const LARGEST_UNIT: f64 = 1e150;

pub(super) struct Balance {
    /// A state is measured as maxᵢ |xᵢ| / unitᵢ, and a direction as maxᵢ |lᵢ|·unitᵢ.
    pub units: Vec<f64>,
    /// The larger of the norms of A and Aᵀ in those measures.
    pub rate: f64,
}

impl Balance {
    /// A state that nothing moves, or that moves nothing, is balanced against the rate `1 / duration`.
    pub fn of(dynamics: &Dynamics, duration: f64, watch: &Watch) -> Result<Self> {
        let (matrix, floor) = (&dynamics.adjoint.matrix, (1.0 / duration).min(f64::MAX));
        let mut units = memory::filled(1.0, dynamics.dim(), "the work space")?;
        if let Some(ends) = dynamics.spectrum {
            return Ok(Self { units, rate: max_abs(&ends) });
        }
        let (mut best, mut gained_at) =
            (Self { units: units.clone(), rate: f64::INFINITY }, (0, f64::INFINITY));
        let [mut rows, mut columns] = [units.clone(), units.clone()];
        for sweep in 0..MOST_SWEEPS {
            watch.tick()?;
            rows.fill(0.0);
            for (j, column) in columns.iter_mut().enumerate() {
                *column = 0.0;
                for (i, entry) in matrix.column(j) {
                    let size = entry.abs() * (units[j] / units[i]);
                    (rows[i], *column) = (rows[i] + size, *column + size);
                }
            }
            let rate = max_abs(&rows).max(max_abs(&columns));
            if rate < best.rate {
                best.units.copy_from_slice(&units);
                best.rate = rate;
            }
            if rate < 0.95 * gained_at.1 {
                gained_at = (sweep, rate);
            }
            let mut is_balanced = true;
            for ((unit, row), column) in units.iter_mut().zip(&rows).zip(&columns) {
                let [row, column] = [row, column].map(|sum| (sum + floor).min(f64::MAX).sqrt());
                is_balanced &= (row / column).max(column / row).powi(2) <= BALANCED;
                // All states move at once, so each goes half of its way.
                *unit = (*unit * (row / column).sqrt()).clamp(1.0 / LARGEST_UNIT, LARGEST_UNIT);
            }
            if is_balanced || rate <= floor || sweep >= gained_at.0 + PATIENCE {
                break;
            }
        }
        Ok(best)
    }

    pub fn of_state(&self, state: &[f64]) -> f64 {
        state.iter().zip(&self.units).fold(0.0, |most, (x, unit)| (x / unit).abs().max(most))
    }

    pub fn of_direction(&self, direction: &[f64]) -> f64 {
        let bits = direction.iter().zip(&self.units).map(|(x, unit)| (x * unit).abs().to_bits());
        f64::from_bits(bits.fold(0, u64::max))
    }
}
