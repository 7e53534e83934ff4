//! The system x′ = A·x + B·u, or x ← A·x + B·u.

use super::dynamics::Dynamics;
use crate::kernel::columns::Columns;
use crate::kernel::operator::Operator;
use crate::kernel::sparse::Sparse;
use crate::options::Watch;
use crate::query::probe::Probe;
use crate::{Error, Map, Polytope, Result, input, memory};
use ndarray::{Array1, Array2};
use std::sync::Arc;

/// How a system's time passes. It starts at 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Time {
    /// x′ = A·x + B·u
    Continuous,
    /// x ← A·x + B·u, with times counted in steps.
    Discrete,
}

/// The values that a system's input can take.
#[derive(Clone, Copy, Debug)]
pub enum Inputs<'a> {
    /// There is no input.
    None,
    /// Any point of the set, which may change at any time.
    Varying(&'a Polytope),
    /// Any one point of the set, for all time.
    Constant(&'a Polytope),
}

/// A linear system with a set of inputs. It never changes, and cloning is O(1).
///
/// ```
/// use mrep::{Inputs, LinearSystem, Map, Options, Polytope, Time, ndarray::array};
///
/// // A mass on a spring starts at rest, and is pushed by a force of at most 1.
/// let (a, b) = (Map::dense(array![[0., 1.], [-1., 0.]].view())?, Map::dense(array![[0.], [1.]].view())?);
/// let force = Polytope::from_box(array![-1.].view(), array![1.].view())?;
/// let system = LinearSystem::new(&a, Some(&b), Inputs::Varying(&force), Time::Continuous)?;
/// let rest = Polytope::from_vertices(array![[0.], [0.]].view())?;
/// let period = 2.0 * std::f64::consts::PI;
/// let peak = system.peak(&rest, array![1., 0.].view(), 0.0..=period, &Options::default())?;
/// assert!((peak.lower - 4.0).abs() < 1e-8 && (peak.upper - 4.0).abs() < 1e-8);
/// # Ok::<(), mrep::Error>(())
/// ```
#[derive(Clone)]
pub struct LinearSystem(pub(super) Arc<Model>);

/// A start, and inputs that are constant between times. [`LinearSystem::simulate`] gives its states.
#[derive(Clone, Debug, PartialEq)]
pub struct Trajectory {
    /// The state at the time 0.
    pub start: Array1<f64>,
    /// n + 1 times that rise from 0.
    pub times: Array1<f64>,
    /// n columns, of which each acts from one time to the next.
    pub inputs: Array2<f64>,
}

/// A system without inputs has the one input 0 here, which B ignores.
pub(super) struct Model {
    pub dynamics: Dynamics,
    pub is_discrete: bool,
    /// Whether an input can change at all.
    pub is_varying: bool,
    /// The length of the user's inputs.
    pub input_dim: usize,
    pub input_matrix: Arc<Sparse>,
    pub inputs: Probe,
    /// l ↦ Bᵀ·l, for the inputs that are seen.
    pub on_inputs: Operator,
    /// |B|·|u|, or empty if there is no input.
    pub pushes: Vec<f64>,
}

impl LinearSystem {
    /// The system of A and B. Without B, the input is added as it is.
    ///
    /// # Errors
    ///
    /// [`Error::Dimension`] if A is not square or the sizes disagree, and [`Error::Value`] for a B
    /// without inputs.
    pub fn new(a: &Map, b: Option<&Map>, inputs: Inputs, time: Time) -> Result<Self> {
        let dim = a.rows();
        input::size("A", "columns", a.cols(), dim)?;
        let (set, input_dim) = match inputs {
            Inputs::None if b.is_some() => {
                return Err(Error::Value("there is a B, but no set of inputs".into()));
            }
            Inputs::None => (Polytope::of_points(Columns::from_data(1, vec![0.0]))?, 0),
            Inputs::Varying(set) | Inputs::Constant(set) => (set.clone(), set.dim()),
        };
        let input_matrix = match b {
            Some(b) => {
                input::size("B", "rows", b.rows(), dim)?;
                input::size("inputs", "dimensions", input_dim, b.cols())?;
                b.0.to_sparse()?
            }
            None => {
                input::size(
                    "inputs",
                    "dimensions",
                    input_dim,
                    if input_dim > 0 { dim } else { 0 },
                )?;
                let mut identity = Sparse::with_capacity(dim, set.dim(), input_dim)?;
                (0..set.dim())
                    .try_for_each(|i| identity.push_column([(i, f64::from(input_dim > 0))]))?;
                identity.into()
            }
        };
        let probe = Probe::of(&set, &Watch::idle())?;
        let mut seen = Sparse::with_capacity(dim, probe.seen.len(), 0)?;
        let mut pushes = memory::filled(0.0, if input_dim > 0 { dim } else { 0 }, "the system")?;
        for (&j, magnitude) in probe.seen.iter().zip(&probe.magnitudes) {
            seen.push_column(input_matrix.column(j))?;
            input_matrix.column(j).for_each(|(i, entry)| pushes[i] += entry.abs() * magnitude);
        }
        input::no_overflow("B times an input", &pushes)?;
        Ok(Self(Arc::new(Model {
            dynamics: Dynamics::of(a.0.to_sparse()?)?,
            is_discrete: time == Time::Discrete,
            is_varying: matches!(inputs, Inputs::Varying(_)) && !probe.is_point(),
            input_dim,
            input_matrix,
            inputs: probe,
            on_inputs: Operator::transposing(&seen)?,
            pushes,
        })))
    }

    /// The number d of states.
    pub fn dim(&self) -> usize {
        self.0.dynamics.dim()
    }

    /// The length m of an input, which is 0 if there is none.
    pub fn input_dim(&self) -> usize {
        self.0.input_dim
    }

    /// Whether its time is continuous or discrete.
    pub fn time(&self) -> Time {
        if self.0.is_discrete { Time::Discrete } else { Time::Continuous }
    }
}

impl std::fmt::Debug for LinearSystem {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut text = f.debug_struct("LinearSystem");
        text.field("dim", &self.dim()).field("input_dim", &self.input_dim());
        text.field("time", &self.time()).finish()
    }
}
