//! The states of one trajectory.

use super::adjoint::UNDERFLOW;
use super::chebyshev::{Chebyshev, MOST_PRODUCTS};
use super::scene::{Horizon, Method, Scene, amplified, error_estimate};
use super::system::LinearSystem;
use super::taylor::{Precision, SHADOW, Stepper, end_of_step};
use super::worst_case::Plan;
use crate::kernel::columns::Columns;
use crate::kernel::double_double::DoubleDouble;
use crate::kernel::vector::{add_scaled, are_zero, max_abs};
use crate::solve::tolerance::{COARSE, ROUNDING};
use crate::{Error, Options, Result, input};
use ndarray::{Array2, ArrayView1, ArrayView2};

/// A trajectory in the whole space, with its inputs one after another.
#[derive(Clone, Copy)]
struct Course<'a> {
    start: &'a [f64],
    times: &'a [f64],
    inputs: &'a [f64],
}

impl LinearSystem {
    /// The state at each of n + 1 `times` that rise from 0, as columns. Each of the n columns of
    /// `inputs` acts from one time to the next, and need not lie in the system's set.
    ///
    /// Each entry is within the tolerance of itself, or within the rounding of the state's largest.
    ///
    /// # Errors
    ///
    /// [`Error::Dimension`] if the sizes disagree. [`Error::Value`] for a number that is not finite,
    /// for times that don't rise from 0, and if the state overflows. [`Error::Limit`] beyond about 10⁹
    /// steps. [`Error::Numerical`] if the system amplifies rounding too much.
    pub fn simulate(
        &self,
        start: ArrayView1<f64>,
        times: ArrayView1<f64>,
        inputs: ArrayView2<f64>,
        options: &Options,
    ) -> Result<Array2<f64>> {
        let start = input::vector("start", start, self.dim())?;
        let times = input::vector("times", times, inputs.ncols().saturating_add(1))?;
        let inputs = input::matrix("inputs", inputs, self.input_dim())?;
        if times[0] != 0.0 {
            return Err(Error::Value(format!("times[0] is {:?}, but time starts at 0", times[0])));
        }
        for (i, ends) in times.windows(2).enumerate() {
            if ends[1] < ends[0] {
                let [before, own] = [ends[0], ends[1]];
                return Err(Error::Value(format!(
                    "times[{}] is {own:?}, before {before:?}",
                    i + 1
                )));
            }
            self.0.checked_time("a time", ends[1])?;
        }
        let watch = &options.start()?;
        let horizon = Horizon::new(&self.0, times[times.len() - 1], watch)?;
        let course = Course { start: &start, times: &times, inputs: &inputs };
        for method in horizon.methods() {
            let mut states = Columns::with_capacity(self.dim(), times.len(), "the states")?;
            horizon.follow(course, method, 1.0, |state| states.push(state))?;
            if horizon.confirms(course, method, &states, options.tolerance())? {
                return Ok(states.into_array());
            }
        }
        Err(amplified())
    }
}

impl Scene<'_> {
    /// The last state of a plan, by the kind of a method but accurate to rounding.
    pub(super) fn replay(&self, plan: &Plan, method: Method) -> Result<Vec<f64>> {
        let start = self.start.embedded(&plan.start)?.into_data();
        let inputs = self.model.inputs.embedded(plan.inputs.data())?;
        let inputs = if self.model.input_dim > 0 { inputs.data() } else { &[] };
        let method = match method {
            Method::Chebyshev(_) => self.methods().next().expect("there is a method"),
            Method::Steps(Precision { is_extended: false, .. }) => Method::Steps(Precision::PLAIN),
            extended => extended,
        };
        let mut last = start.clone();
        self.follow(Course { start: &start, times: &plan.times, inputs }, method, 1.0, |state| {
            last.copy_from_slice(state);
            Ok(())
        })?;
        Ok(last)
    }
}

impl Horizon<'_> {
    /// Tells `visit` the state at each time, of the course times a factor.
    fn follow(
        &self,
        course: Course,
        method: Method,
        factor: f64,
        mut visit: impl FnMut(&[f64]) -> Result<()>,
    ) -> Result<()> {
        let (flow, len) = (self.model.dynamics.forward()?, self.model.input_dim);
        let pieces = course.times.windows(2).enumerate().map(|(i, ends)| {
            (ends[1] - ends[0], self.push(&course.inputs[i * len..][..len], factor))
        });
        let precision = match method {
            Method::Steps(precision) => precision,
            Method::Chebyshev(series) => {
                let mut state = course.start.to_vec();
                visit(&state)?;
                for (length, push) in pieces {
                    self.follow_series(series, &mut state, length, &push)?;
                    visit(&state)?;
                }
                return Ok(());
            }
        };
        let mut stepper = Stepper::new(flow, (factor, course.start), precision, self.watch)?;
        visit(stepper.vector())?;
        for (length, push) in pieces {
            if self.model.is_discrete {
                (0..length as usize).try_for_each(|_| stepper.iterate(&push))?;
            } else if length > 0.0 {
                let (rate, mut done) = (self.balance.rate, 0.0);
                let count = precision.step_count(rate * length, factor != 1.0);
                for end in (0..count).map(|index| end_of_step(length, index, count)) {
                    stepper.advance(&push, [end - done, rate * (end - done)], |_| Ok(()))?;
                    done = end;
                }
            }
            visit(stepper.vector())?;
        }
        Ok(())
    }

    /// factor·B·u, or nothing if that is 0.
    fn push(&self, input: &[f64], factor: f64) -> Vec<DoubleDouble> {
        let dim = if are_zero(input) { 0 } else { self.model.dynamics.dim() };
        let mut push = vec![DoubleDouble::default(); dim];
        for (j, &value) in input.iter().enumerate().filter(|(_, value)| **value != 0.0) {
            let value = DoubleDouble::from(value).times(factor);
            self.model
                .input_matrix
                .column(j)
                .for_each(|(i, entry)| push[i].accumulate_product(entry, value));
        }
        push.iter_mut().for_each(|x| *x = x.rounded());
        push
    }

    fn follow_series(
        &self,
        series: Chebyshev,
        state: &mut Vec<f64>,
        length: f64,
        push: &[DoubleDouble],
    ) -> Result<()> {
        if length == 0.0 {
            return Ok(());
        }
        let (flow, count) =
            (self.model.dynamics.forward()?, series.segment_count(length, MOST_PRODUCTS));
        let sum = |vector: &[f64], coefficients: &[f64]| match are_zero(vector) {
            true => Ok(vector.to_vec()),
            false => series.sum(flow, vector, coefficients, self.watch, |_| Ok(())),
        };
        let (length, mut added) =
            (length / count as f64, push.iter().map(|x| x.high).collect::<Vec<_>>());
        if !added.is_empty() {
            added = sum(&added, &series.integral(length)?)?;
        }
        let exponential = series.exponential(length)?;
        for _ in 0..count {
            *state = sum(state, &exponential)?;
            add_scaled(state, 1.0, &added);
        }
        input::no_overflow("the state", &*state)
    }

    /// Whether the states of a method are accurate.
    fn confirms(
        &self,
        course: Course,
        method: Method,
        states: &Columns,
        tolerance: f64,
    ) -> Result<bool> {
        let (mut largest, mut is_close, mut own) = (0.0f64, true, states.iter());
        if let Method::Chebyshev(_) = method {
            // Errors can't grow here, but they stay when the state dies out.
            return Ok(own.all(|state| {
                largest = largest.max(max_abs(state));
                ROUNDING * largest <= COARSE.min(tolerance.max(self.rounding())) * max_abs(state)
            }));
        }
        self.follow(course, method, SHADOW, |shadow| {
            let state = own.next().expect("both have each time");
            let norm = self.balance.of_state(state);
            largest = largest.max(norm);
            let rounding = self.rounding() * (norm + f64::EPSILON * largest);
            for ((own, shadow), unit) in state.iter().zip(shadow).zip(&self.balance.units) {
                let (deviation, rounding) =
                    ((own - shadow / SHADOW).abs(), rounding * unit + UNDERFLOW);
                is_close &= error_estimate(deviation, rounding) <= tolerance * own.abs() + rounding;
            }
            Ok(())
        })?;
        Ok(is_close)
    }
}
