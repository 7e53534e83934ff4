//! The adjoint l(t) = exp(Aᵀt)·c, a panel at a time, with a check of its rounding.
//!
//! Only what the start and the inputs see of it is kept. Steps are checked against a *shadow*: the same
//! from another multiple of c and with other steps.

use super::chebyshev::{self, Chebyshev, MOST_PRODUCTS};
use super::scene::{Method, Scene, error_estimate};
use super::taylor::{Precision, Rest, SHADOW, Stepper, end_of_step};
use crate::kernel::bernstein::Bernstein;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{add_scaled, larger, normalize, scale, weighted_size};
use crate::solve::tolerance::ROUNDING;
use crate::{Error, Result, memory};

/// The Chebyshev vectors of a segment take at most this share of the memory limit, if there are more
/// than the fewest that make a segment worth while.
const MEMORY_SHARE: usize = 8;
const FEWEST_PRODUCTS: usize = 48;
/// Steps flush subnormal numbers to 0, which over many steps may add up to this.
pub(super) const UNDERFLOW: f64 = f64::MIN_POSITIVE * (1u64 << 32) as f64;

/// l between two times. In discrete time, it holds the inputs' direction of one step and the start's of
/// its end. The first panel is the instant 0.
pub(super) struct Panel {
    pub times: [f64; 2],
    /// l on the start's coordinates. Its degree is one above that of the other.
    pub on_start: Bernstein,
    /// Bᵀ·l
    pub on_inputs: Bernstein,
    pub errors: Errors,
}

/// Of c·x(t) for any trajectory, at the times of a panel.
#[derive(Clone, Copy, Default)]
pub(super) struct Errors {
    /// The sum of the sizes of its terms.
    pub size: f64,
    /// What even double-double can't tell from 0.
    pub floor: f64,
    /// What the series has left out.
    pub remainder: f64,
    /// How far the shadow differs.
    pub deviation: f64,
}

impl Errors {
    fn with(self, other: Self, join: impl Fn(f64, f64) -> f64) -> Self {
        Self {
            size: join(self.size, other.size),
            floor: join(self.floor, other.floor),
            remainder: join(self.remainder, other.remainder),
            deviation: join(self.deviation, other.deviation),
        }
    }

    pub fn max(self, other: Self) -> Self {
        self.with(other, f64::max)
    }

    /// The rounding of one sum of the terms.
    pub fn noise(&self) -> f64 {
        ROUNDING * self.size + self.floor
    }

    /// The rounding of all steps, if nothing amplifies it.
    pub fn rounding(&self, scene: &Scene) -> f64 {
        scene.rounding() * self.size + self.floor
    }

    /// How far a value may be off.
    pub fn total(&self, scene: &Scene) -> f64 {
        self.remainder + error_estimate(self.deviation, self.rounding(scene))
    }
}

/// Vectors as the start sees them, and as the inputs do.
struct Seen([Columns; 2]);

impl Seen {
    fn new(scene: &Scene, count: usize) -> Result<Self> {
        let list = |dim: usize| Columns::with_capacity(dim, count, "the work space");
        Ok(Self([list(scene.start.seen.len())?, list(scene.model.inputs.seen.len())?]))
    }

    fn push(&mut self, scene: &Scene, vector: &[f64]) -> Result<()> {
        let [on_start, on_inputs] = &mut self.0;
        match on_start.dim() == vector.len() {
            true => on_start.push(vector)?,
            false => on_start.push_entries(scene.start.seen.iter().map(|&i| vector[i]))?,
        }
        let at = on_inputs.len();
        on_inputs.push_entries(std::iter::repeat_n(0.0, on_inputs.dim()))?;
        if scene.model.input_dim > 0 {
            scene.model.on_inputs.write(vector, &mut on_inputs[at]);
        }
        Ok(())
    }

    fn clear(&mut self) {
        self.0.iter_mut().for_each(|list| list.truncate(0));
    }
}

/// A vector that goes by steps, with the coefficients of its last one.
struct Walk<'a> {
    stepper: Stepper<'a>,
    times: [f64; 2],
    done: usize,
    count: usize,
    powers: Seen,
}

impl<'a> Walk<'a> {
    fn new(scene: &'a Scene, direction: &[f64], precision: Precision, factor: f64) -> Result<Self> {
        let flow = &scene.model.dynamics.adjoint;
        let count = match scene.model.is_discrete {
            true => scene.to as usize,
            false => precision.step_count(scene.norm, factor != 1.0),
        };
        let stepper = Stepper::new(flow, (factor, direction), precision, scene.watch)?;
        Ok(Self { stepper, times: [0.0; 2], done: 0, count, powers: Seen::new(scene, 0)? })
    }

    /// Returns what it has left out: a share of each entry, and a norm.
    fn step(&mut self, scene: &Scene) -> Result<[f64; 2]> {
        self.done += 1;
        self.powers.clear();
        if scene.model.is_discrete {
            self.times = [self.times[1], self.done as f64];
            self.powers.push(scene, self.stepper.vector())?;
            self.stepper.iterate(&[])?;
            let (vector, on_start) = (self.stepper.vector(), &mut self.powers.0[0]);
            on_start[0].iter_mut().zip(&scene.start.seen).for_each(|(x, &i)| *x = vector[i]);
            return Ok([0.0; 2]);
        }
        self.times = [self.times[1], end_of_step(scene.to, self.done - 1, self.count)];
        let (length, powers) = (self.times[1] - self.times[0], &mut self.powers);
        let step = [length, length * scene.balance.rate];
        Ok(match self.stepper.advance(&[], step, |term| powers.push(scene, term))? {
            Rest::Entrywise(share) => [share, 0.0],
            Rest::Normwise(factor, term) => [0.0, factor * scene.balance.of_direction(term)],
        })
    }

    /// What is seen at a time that is not before the last step, by Horner's rule.
    fn at(&mut self, scene: &Scene, time: f64) -> Result<[Vec<f64>; 2]> {
        while self.times[1] < time {
            self.step(scene)?;
        }
        let share = (time - self.times[0]) / (self.times[1] - self.times[0]);
        Ok(self.powers.0.each_ref().map(|powers| {
            let mut value = vec![0.0; powers.dim()];
            for coefficient in powers.iter().rev() {
                scale(&mut value, share);
                add_scaled(&mut value, 1.0, coefficient);
            }
            value
        }))
    }
}

/// A panel's two curves, each with its errors. Those of the inputs are for each unit of time.
type Curves = ([f64; 2], [Bernstein; 2], [Errors; 2]);

struct BySteps<'a> {
    main: Walk<'a>,
    shadow: Walk<'a>,
    /// The rests of all steps so far, as shares of each entry and of the norm.
    rests: [f64; 2],
    /// The sum of the magnitudes that l is multiplied by, in the balanced units.
    weights: [f64; 2],
    /// At the end of the last panel: the norm of l, its terms in B·u, and the deviations.
    norm: f64,
    pushed: f64,
    deviations: [f64; 2],
}

impl<'a> BySteps<'a> {
    fn new(scene: &'a Scene, direction: &[f64], precision: Precision) -> Result<Self> {
        let (units, start, pushes) = (&scene.balance.units, &scene.start, &scene.model.pushes);
        let of_start = start.seen.iter().zip(&start.magnitudes).map(|(&i, size)| size / units[i]);
        Ok(Self {
            main: Walk::new(scene, direction, precision, 1.0)?,
            shadow: Walk::new(scene, direction, precision, SHADOW)?,
            rests: [0.0; 2],
            weights: [
                of_start.sum(),
                pushes.iter().zip(units).map(|(size, unit)| size / unit).sum(),
            ],
            norm: scene.balance.of_direction(direction),
            pushed: weighted_size(&direction[..pushes.len()], pushes),
            deviations: [0.0; 2],
        })
    }

    fn next(&mut self, scene: &Scene) -> Result<Curves> {
        let [entrywise, normwise] = self.main.step(scene)?;
        let (times, vector, pushes) =
            (self.main.times, self.main.stepper.vector(), &scene.model.pushes);
        let (norm, pushed) =
            (scene.balance.of_direction(vector), weighted_size(&vector[..pushes.len()], pushes));
        self.rests = [self.rests[0] + entrywise, self.rests[1] + normwise / norm.max(UNDERFLOW)];
        let norm = std::mem::replace(&mut self.norm, norm).max(norm);
        let pushed = std::mem::replace(&mut self.pushed, pushed).max(pushed);

        let [on_start, on_inputs] = &self.main.powers.0;
        let mut raised =
            Columns::with_capacity(on_start.dim(), on_start.len() + 1, "the work space")?;
        raised.push(on_start.data())?;
        raised.push_entries(std::iter::repeat_n(0.0, on_start.dim()))?;
        let curves = [raised, on_inputs.clone()].map(Bernstein::of_powers);
        let (shadows, mut errors) = (self.shadow.at(scene, times[1])?, sized(scene, &curves));
        errors[1].size = errors[1].size.max(pushed);
        for (side, probe) in [&scene.start, &scene.model.inputs].into_iter().enumerate() {
            let both = curves[side].last().iter().zip(&shadows[side]).zip(&probe.magnitudes);
            let deviation: f64 =
                both.map(|((own, other), size)| (own - other / SHADOW).abs() * size).sum();
            let (errors, by_norm) = (&mut errors[side], norm * self.weights[side]);
            errors.deviation =
                larger(std::mem::replace(&mut self.deviations[side], deviation), deviation);
            errors.remainder = self.rests[0] * errors.size + self.rests[1] * by_norm;
            errors.floor += scene.rounding() * f64::EPSILON * by_norm;
        }
        Ok((times, curves, errors))
    }
}

/// The errors of two curves that are exact.
fn sized(scene: &Scene, curves: &[Bernstein; 2]) -> [Errors; 2] {
    [(&curves[0], &scene.start), (&curves[1], &scene.model.inputs)].map(|(curve, probe)| {
        let sizes =
            curve.0.iter().map(|control| weighted_size(control, &probe.magnitudes).to_bits());
        let floor = probe.magnitudes.iter().map(|size| UNDERFLOW * size).sum();
        Errors { size: f64::from_bits(sizes.fold(0, u64::max)), floor, ..Errors::default() }
    })
}

/// The time is cut into equal segments, each with a recurrence of its own. Mostly there is one.
struct BySeries {
    series: Chebyshev,
    /// l at the end of the segment.
    vector: Vec<f64>,
    segment: [f64; 2],
    done: usize,
    count: usize,
    vectors: Seen,
    /// The ends of the segment's last panel and of those to come, counted from its beginning.
    last: f64,
    ends: Vec<f64>,
    /// Those of all segments so far.
    errors: [Errors; 2],
}

impl BySeries {
    fn new(scene: &Scene, direction: &[f64], series: Chebyshev, rows: usize) -> Result<Self> {
        let bytes = 8 * rows * (scene.start.seen.len() + scene.model.inputs.seen.len());
        let products =
            (memory::limit() / MEMORY_SHARE / bytes).clamp(FEWEST_PRODUCTS, MOST_PRODUCTS);
        Ok(Self {
            series,
            vector: direction.to_vec(),
            segment: [0.0; 2],
            done: 0,
            count: series.segment_count(scene.to, products),
            vectors: Seen::new(scene, 0)?,
            last: 0.0,
            ends: Vec::new(),
            errors: Default::default(),
        })
    }

    fn next_segment(&mut self, scene: &Scene) -> Result<()> {
        self.segment = [self.segment[1], end_of_step(scene.to, self.done, self.count)];
        let (length, flow) = (self.segment[1] - self.segment[0], &scene.model.dynamics.adjoint);
        let coefficients = self.series.exponential(length)?;
        self.vectors = Seen::new(scene, coefficients.len())?;
        let end = self.series.sum(flow, &self.vector, &coefficients, scene.watch, |vector| {
            self.vectors.push(scene, vector)
        })?;
        let left_out =
            self.series.truncation * normalize(&mut std::mem::replace(&mut self.vector, end));
        let weights = [&scene.start.magnitudes, &scene.model.pushes];
        for (side, probe) in [&scene.start, &scene.model.inputs].into_iter().enumerate() {
            // No shadow is needed, but the terms of the series may be far above their sum.
            let terms =
                self.vectors.0[side].iter().map(|term| weighted_size(term, &probe.magnitudes));
            self.errors[side].deviation += 4.0 * f64::EPSILON * terms.fold(0.0, f64::max);
            self.errors[side].remainder += left_out * normalize(&mut weights[side].clone());
        }
        (self.done, self.last, self.ends) = (self.done + 1, 0.0, self.series.panel_ends(length));
        Ok(())
    }

    fn next(&mut self, scene: &Scene) -> Result<Curves> {
        if self.ends.is_empty() {
            self.next_segment(scene)?;
        }
        scene.watch.tick()?;
        let own = [self.last, self.ends.pop().expect("a segment has a panel")];
        let mut times = own.map(|time| self.segment[0] + time);
        if self.ends.is_empty() {
            times[1] = self.segment[1];
        }
        self.last = own[1];
        let (weights, [on_start, on_inputs]) = (self.series.panel_weights(own)?, &self.vectors.0);
        let on_start = chebyshev::combined(on_start, &weights)?.elevated(weights.dim())?;
        let curves = [on_start, chebyshev::combined(on_inputs, &weights)?];
        let sizes = sized(scene, &curves);
        Ok((times, curves, [0, 1].map(|side| sizes[side].max(self.errors[side]))))
    }
}

enum Source<'a> {
    Steps(Box<BySteps<'a>>),
    Series(Box<BySeries>),
}

pub(super) struct Adjoint<'a> {
    scene: &'a Scene<'a>,
    source: Source<'a>,
    /// That of the instant 0, until it is taken.
    first: Option<Curves>,
    time: f64,
    /// The size of the start's terms in the last panel, and the errors of all inputs so far.
    start_size: f64,
    of_inputs: Errors,
}

impl<'a> Adjoint<'a> {
    /// `rows` of them are held at once. Those of one scene, method and number have the same panels.
    pub fn new(
        scene: &'a Scene<'a>,
        direction: &[f64],
        method: Method,
        rows: usize,
    ) -> Result<Self> {
        let source = match method {
            Method::Steps(precision) => {
                Source::Steps(BySteps::new(scene, direction, precision)?.into())
            }
            Method::Chebyshev(series) => {
                Source::Series(BySeries::new(scene, direction, series, rows)?.into())
            }
        };
        let mut seen = Seen::new(scene, 1)?;
        seen.push(scene, direction)?;
        let [on_start, on_inputs] = seen.0.map(Bernstein);
        let curves = [on_start.elevated(1)?, on_inputs];
        let errors = sized(scene, &curves);
        let first = Some(([0.0; 2], curves, errors));
        Ok(Self { scene, source, first, time: 0.0, start_size: 0.0, of_inputs: Errors::default() })
    }

    pub fn next_panel(&mut self) -> Result<Option<Panel>> {
        let (times, [on_start, on_inputs], [mut of_start, of_inputs]) =
            match (self.first.take(), &mut self.source) {
                (Some(first), _) => first,
                _ if self.time >= self.scene.to => return Ok(None),
                (_, Source::Steps(steps)) => steps.next(self.scene)?,
                (_, Source::Series(series)) => series.next(self.scene)?,
            };
        if self.scene.model.is_discrete {
            // A step may land where l happens to cross 0, and still has the rounding of those before.
            of_start.size = larger(self.start_size / 2.0, of_start.size);
        }
        (self.time, self.start_size) = (times[1], of_start.size);
        self.of_inputs =
            self.of_inputs.with(of_inputs, |sum, own| sum + (times[1] - times[0]) * own);
        let errors = of_start.with(self.of_inputs, |a, b| a + b);
        if !(4.0 * errors.size).is_finite() || errors.deviation.is_nan() {
            return Err(Error::overflow("the state"));
        }
        Ok(Some(Panel { times, on_start, on_inputs, errors }))
    }
}

/// The adjoints of several directions, which go through their panels together.
pub(super) struct Adjoints<'a>(Vec<Adjoint<'a>>);

impl<'a> Adjoints<'a> {
    pub fn new<'d>(
        scene: &'a Scene<'a>,
        directions: impl ExactSizeIterator<Item = &'d [f64]>,
        method: Method,
    ) -> Result<Self> {
        // Each has six vectors, and some hundred of what is seen.
        let seen = scene.start.seen.len() + scene.model.inputs.seen.len();
        let (rows, each) = (directions.len(), 6 * scene.model.dynamics.dim() + 128 * seen);
        memory::check(8.0 * rows as f64 * each as f64, "the work space")?;
        let each = directions.map(|direction| Adjoint::new(scene, direction, method, rows));
        Ok(Self(each.collect::<Result<_>>()?))
    }

    /// They all have the same degree.
    pub fn next_panels(&mut self) -> Result<Option<Vec<Panel>>> {
        let panels: Result<Option<Vec<Panel>>> =
            self.0.iter_mut().map(Adjoint::next_panel).collect();
        let Some(panels) = panels? else { return Ok(None) };
        let degree = panels.iter().fold(0, |most, panel| panel.on_inputs.degree().max(most));
        let raised = panels.into_iter().map(|Panel { times, on_start, on_inputs, errors }| {
            let (on_start, on_inputs) =
                (on_start.elevated(degree + 1)?, on_inputs.elevated(degree)?);
            Ok(Some(Panel { times, on_start, on_inputs, errors }))
        });
        raised.collect()
    }
}
