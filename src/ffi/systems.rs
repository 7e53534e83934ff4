//! Linear systems.

use super::matrix::{column, mrep_matrix};
use super::options_handle::{mrep_options, or_default};
use super::pointers::{
    ArrayIn, ArrayOut, MatrixSlots, make_handle, place, polyhedron, polytope, required,
};
use super::status::{guard, mrep_status};
use super::{mrep_map, mrep_polyhedron, mrep_polytope, mrep_system};
use crate::{Error, Inputs, LinearSystem, Region, Time, Trajectory, Verdict};
use libc::{c_double, size_t};
use ndarray::Array2;
use safer_ffi::prelude::repr_c;
use std::mem::MaybeUninit;

/// A flag of `mrep_system_new`: the system is x <- A x + B u, and counts its time in steps.
pub const MREP_DISCRETE: u32 = 1;

/// A flag of `mrep_system_new`: the input is any one point of its set, and never changes.
pub const MREP_CONSTANT_INPUTS: u32 = 2;

fn matrices(Trajectory { start, times, inputs }: Trajectory) -> [Array2<f64>; 3] {
    [column(start), column(times), inputs]
}

/// The system x' = A x + B u, whose input u is any point of `inputs` and may change at any time. Time
/// starts at 0. Without `B` the input is added as it is. `inputs` may be NULL if `B` is. `flags` is 0,
/// or the sum of `MREP_DISCRETE` and `MREP_CONSTANT_INPUTS` as far as they apply.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_system_new(
    A: Option<&mrep_map>,
    B: Option<&mrep_map>,
    inputs: Option<&mrep_polytope>,
    flags: u32,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_system>>>>,
) -> mrep_status {
    make_handle(out, || {
        let A = &required("A", A)?.0;
        if flags & !(MREP_DISCRETE | MREP_CONSTANT_INPUTS) != 0 {
            return Err(Error::Value(format!("flags is {flags}, which has an unknown bit")).into());
        }
        let kind =
            if flags & MREP_CONSTANT_INPUTS == 0 { Inputs::Varying } else { Inputs::Constant };
        let time = if flags & MREP_DISCRETE == 0 { Time::Continuous } else { Time::Discrete };
        let inputs = inputs.map_or(Inputs::None, |set| kind(&set.0));
        Ok(mrep_system(LinearSystem::new(A, B.map(|B| &B.0), inputs, time)?))
    })
}

/// Releases a system. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_system_free(system: Option<repr_c::Box<mrep_system>>) {
    drop(system);
}

/// The number d of a system's states, or 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_system_dim(system: Option<&mrep_system>) -> size_t {
    system.map_or(0, |system| system.0.dim())
}

/// The length m of its inputs, or 0 if it has none or is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_system_input_dim(system: Option<&mrep_system>) -> size_t {
    system.map_or(0, |system| system.0.input_dim())
}

/// Whether it counts its time in steps, or false for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_system_is_discrete(system: Option<&mrep_system>) -> bool {
    system.is_some_and(|system| system.0.time() == Time::Discrete)
}

/// Brackets the largest `direction` . x(t) from any point of `start`, with any input, for any t from
/// `from` to `to`. No trajectory exceeds `upper`, and the one returned attains `lower`, both but for
/// rounding. They differ by at most the tolerance times the range of that largest value over those
/// times, plus the rounding of its terms. Otherwise the status is `MREP_ERROR_NUMERICAL`.
///
/// The trajectory is its start `x0` (d x 1), its `times` (n + 1 x 1) from 0 to the time of the peak,
/// and its `inputs` (m x n), of which each acts from one time to the next. Each may be NULL to skip
/// it. A horizon of more than about 1e9 steps is `MREP_ERROR_LIMIT`.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_system_peak(
    system: Option<&mrep_system>,
    start: Option<&mrep_polytope>,
    d: size_t,
    direction: ArrayIn<c_double>,
    from: c_double,
    to: c_double,
    options: Option<&mrep_options>,
    lower: Option<&mut MaybeUninit<c_double>>,
    upper: Option<&mut MaybeUninit<c_double>>,
    x0: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_matrix>>>>,
    times: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_matrix>>>>,
    inputs: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_matrix>>>>,
) -> mrep_status {
    guard(|| {
        let slots = MatrixSlots::cleared([x0, times, inputs]);
        let (system, start) = (&required("system", system)?.0, polytope("start", start)?);
        let (lower, upper) = (place("lower", lower)?, place("upper", upper)?);
        let direction = direction.vector("direction", d)?;
        let peak = system.peak(start, direction, from..=to, &or_default(options))?;
        slots.fill(matrices(peak.trajectory))?;
        lower.write(peak.lower);
        upper.write(peak.upper);
        Ok(())
    })
}

/// Whether all trajectories from `start` stay in `region` from the time `from` to `to`, or stay out of
/// it if `avoid` is true. It refines only as far as the verdict needs. Within the polyhedron's slack a
/// trajectory counts as being in the region, and a graze that can't be settled is
/// `MREP_ERROR_NUMERICAL`. A no comes with a trajectory that fails at its last time, as in
/// `mrep_system_peak`. With a yes, its three matrices are NULL.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_system_verify(
    system: Option<&mrep_system>,
    start: Option<&mrep_polytope>,
    region: Option<&mrep_polyhedron>,
    avoid: bool,
    from: c_double,
    to: c_double,
    options: Option<&mrep_options>,
    is_safe: Option<&mut MaybeUninit<bool>>,
    x0: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_matrix>>>>,
    times: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_matrix>>>>,
    inputs: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_matrix>>>>,
) -> mrep_status {
    guard(|| {
        let slots = MatrixSlots::cleared([x0, times, inputs]);
        let (system, start) = (&required("system", system)?.0, polytope("start", start)?);
        let (region, is_safe) = (polyhedron("region", region)?, place("is_safe", is_safe)?);
        let region = if avoid { Region::Avoid(region) } else { Region::Safe(region) };
        let verdict = system.verify(start, region, from..=to, &or_default(options))?;
        let answer = verdict.is_safe();
        if let Verdict::Unsafe(trajectory) = verdict {
            slots.fill(matrices(trajectory))?;
        }
        is_safe.write(answer);
        Ok(())
    })
}

/// Sets that hold `output` x for all trajectories from `start`, or the states if `output` is NULL. The
/// array `at` gets steps + 1 handles, for the times k `to` / `steps`, and `during` gets `steps`, for the
/// times between those. Either may be NULL to skip it. The sets share their parts, so they take O(steps).
///
/// Those in `at` are exact if the system is discrete, or has no input that can change. For a discrete
/// system `steps` equals `to`, and `during` is NULL. On failure all handles are NULL, unless `steps`
/// alone is above the memory limit.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_system_reach(
    system: Option<&mrep_system>,
    start: Option<&mrep_polytope>,
    to: c_double,
    steps: size_t,
    output: Option<&mrep_map>,
    options: Option<&mrep_options>,
    at: ArrayOut<*mut mrep_polytope>,
    during: ArrayOut<*mut mrep_polytope>,
) -> mrep_status {
    guard(|| {
        LinearSystem::check_step_count(steps)?;
        let wants_during = during.is_wanted();
        let (at, during) = (at.optional("at", steps + 1, 1)?, during.optional("during", steps, 1)?);
        at.clear();
        during.clear();
        let (system, start) = (&required("system", system)?.0, polytope("start", start)?);
        if wants_during && system.time() == Time::Discrete {
            return Err(Error::Value(
                "during is given, but nothing lies between discrete steps".into(),
            )
            .into());
        }
        let output = output.map(|map| &map.0);
        let tube = system.tube(start, to, steps, output, wants_during, &or_default(options))?;
        at.hand_over(tube.at);
        during.hand_over(tube.during);
        Ok(())
    })
}

/// The `states` (d x n + 1) of one trajectory at its `times` (n + 1), which rise from 0. It begins at
/// `start` (d), and each column of `inputs` (m x n) acts from one time to the next. Those need not lie in
/// the system's set, and m is 0 if it has none. Each entry is within the tolerance of itself, or within
/// the rounding of the state's largest. Otherwise the status is `MREP_ERROR_NUMERICAL`.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_system_simulate(
    system: Option<&mrep_system>,
    d: size_t,
    start: ArrayIn<c_double>,
    n: size_t,
    times: ArrayIn<c_double>,
    m: size_t,
    inputs: ArrayIn<c_double>,
    options: Option<&mrep_options>,
    states: ArrayOut<c_double>,
) -> mrep_status {
    guard(|| {
        let (system, count) = (&required("system", system)?.0, n.saturating_add(1));
        let (start, times) = (start.vector("start", d)?, times.vector("times", count)?);
        let (inputs, states) =
            (inputs.matrix("inputs", m, n)?, states.required("states", d, count)?);
        states.store_matrix(&system.simulate(start, times, inputs, &or_default(options))?);
        Ok(())
    })
}
