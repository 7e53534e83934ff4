//! Linear systems: how far their trajectories reach, at all times.
//!
//! With l(t) = exp(Aᵀt)·c and the support function h, the largest c·x(t) is
//! h_X(l(t)) + ∫₀ᵗ h_U(Bᵀ·l(s)) ds. The [adjoint] l is written as a polynomial in Bernstein form on each
//! *panel* of time. As h is convex, its values at the control points bound it on the whole panel.
//! `docs/system-methods.md` has the whole method.

mod adjoint;
mod avoid;
mod balance;
mod chebyshev;
mod cubic_fit;
mod dynamics;
mod peak;
mod scene;
mod separation;
mod simulate;
mod system;
mod taylor;
mod tube;
mod verdict;
mod worst_case;

pub use peak::Peak;
pub use system::{Inputs, LinearSystem, Time, Trajectory};
pub use tube::Tube;
pub use verdict::{Region, Verdict};
