//! The reachable sets of a system, at some times and between them.
//!
//! With the control points Mᵢ of C·exp(A·t) on a step of length δ, and Nⱼ of that times B, all outputs
//! during the step lie in S + hullᵢ(Mᵢ·X + δ/4·Σ_{j<i} Nⱼ·U) + a box for what the [fit](super::cubic_fit) left out.
//! S is the inputs' sum so far, which all later sets share.

use super::adjoint::{Adjoints, Errors};
use super::cubic_fit::{Piece, Trace};
use super::scene::{Method, Scene, amplified};
use super::system::LinearSystem;
use super::taylor::end_of_step;
use crate::kernel::columns::Columns;
use crate::kernel::vector::add_scaled;
use crate::query::probe::Probe;
use crate::{Error, Map, Options, Polytope, Result, input, memory};

const WHAT: &str = "the tube";
/// About what a set takes beside its vectors, with the nodes that join it to others.
const NODE_BYTES: f64 = 512.0;

/// Sets that hold every output of a system. They share their parts, so n steps take O(n) memory.
#[derive(Clone, Debug)]
pub struct Tube {
    /// At the times k·to/steps, for k from 0 to steps.
    pub at: Vec<Polytope>,
    /// From each of those times to the next. A discrete system has none.
    pub during: Vec<Polytope>,
}

impl LinearSystem {
    /// Sets that hold output·x for all trajectories from `start`, at equal steps up to the time `to` and
    /// between them. Without `output` they hold the states.
    ///
    /// Those at the times are exact if the system is discrete, or has no input that can change. A step
    /// that is too long for the system is split inside. Neither the start nor the inputs are boxed.
    ///
    /// # Errors
    ///
    /// Those of [`Self::peak`]. It is an [`Error::Value`] too if a discrete system's `steps` are not `to`,
    /// or if a continuous one's are 0, and an [`Error::Limit`] if the sets are above the memory limit.
    pub fn reach(
        &self,
        start: &Polytope,
        to: f64,
        steps: usize,
        output: Option<&Map>,
        options: &Options,
    ) -> Result<Tube> {
        self.tube(start, to, steps, output, true, options)
    }

    /// [`Self::reach`], which leaves the sets between the times out unless they are wanted.
    pub(crate) fn tube(
        &self,
        start: &Polytope,
        to: f64,
        steps: usize,
        output: Option<&Map>,
        wants_during: bool,
        options: &Options,
    ) -> Result<Tube> {
        input::size("output", "columns", output.map_or(self.dim(), Map::cols), self.dim())?;
        let watch = &options.start()?;
        let scene = Scene::new(&self.0, start, 0.0..=to, watch)?;
        if self.0.is_discrete && steps as f64 != to {
            return Err(Error::Value(format!(
                "steps is {steps}, but a discrete system needs {to}"
            )));
        } else if steps == 0 && !self.0.is_discrete {
            return Err(Error::Value("steps is 0, but must be at least 1".into()));
        }
        let dim = output.map_or(self.dim(), Map::rows);
        memory::check((steps as f64 + 1.0) * (scene.start.image_bytes(dim) + NODE_BYTES), WHAT)?;
        let rows = match output {
            Some(output) => output.0.to_sparse()?.transposed()?.to_dense()?,
            None => {
                let mut identity = Columns::zeros(dim, dim, "the outputs")?;
                (0..dim).for_each(|i| identity[i][i] = 1.0);
                identity
            }
        };
        for method in scene.methods() {
            let builder = Builder {
                scene: &scene,
                trace: Trace::new(&scene, Adjoints::new(&scene, rows.iter(), method)?)?,
                wants_during,
                sum: None,
                bytes: 0.0,
            };
            if let Some(tube) = builder.tube(steps, method, options.tolerance())? {
                return Ok(tube);
            }
        }
        Err(amplified())
    }

    /// Fails if so many sets can't be within the memory limit, whatever they are.
    pub(crate) fn check_step_count(steps: usize) -> Result<()> {
        memory::check(NODE_BYTES * steps as f64, WHAT)
    }
}

struct Builder<'a> {
    scene: &'a Scene<'a>,
    trace: Trace<'a>,
    wants_during: bool,
    /// What varying inputs have added so far.
    sum: Option<Polytope>,
    bytes: f64,
}

fn plus(first: Polytope, second: Option<&Polytope>) -> Result<Polytope> {
    second.map_or(Ok(first.clone()), |second| first.minkowski_sum(second))
}

impl Builder<'_> {
    /// It is `None` if the method is too coarse.
    fn tube(mut self, steps: usize, method: Method, tolerance: f64) -> Result<Option<Tube>> {
        let scene = self.scene;
        let mut fixed = self.fixed_at(0.0)?;
        let mut tube = Tube { at: memory::with_capacity(steps + 1, WHAT)?, during: Vec::new() };
        tube.at.push(fixed.clone());
        let (mut from, mut widest) = (0.0, self.trace.widths(0.0));
        let mut worst = vec![Errors::default(); widest.len()];
        for step in 0..steps {
            scene.watch.tick()?;
            let to = if scene.model.is_discrete {
                from + 1.0
            } else {
                end_of_step(scene.to, step, steps)
            };
            let (mut pieces, mut errors) = (Vec::new(), vec![Errors::default(); widest.len()]);
            while from < to {
                let end = self.trace.cover(from, to)?;
                if !scene.model.is_discrete && (self.wants_during || scene.model.is_varying) {
                    self.trace.fit([from, end], &mut pieces)?;
                }
                for frame in self.trace.frames([from, end]) {
                    errors
                        .iter_mut()
                        .zip(&frame.errors)
                        .for_each(|(most, &own)| *most = most.max(own));
                }
                from = end;
            }
            let (widths, mut is_exact) = (self.trace.widths(to), true);
            let margins: Vec<f64> = errors.iter().map(|errors| errors.total(scene)).collect();
            for i in 0..widths.len() {
                is_exact &= margins[i] <= tolerance * widths[i] + errors[i].rounding(scene);
                (widest[i], worst[i]) = (widest[i].max(widths[i]), worst[i].max(errors[i]));
            }
            // The errors of a Chebyshev series don't grow, so they are held to the widest set.
            if !is_exact && matches!(method, Method::Steps(_)) {
                return Ok(None);
            }
            let (first, before) =
                (std::mem::replace(&mut fixed, self.fixed_at(to)?), self.sum.clone());
            let terms = self.add_inputs(&pieces, to)?;
            if self.wants_during && !scene.model.is_discrete {
                let hull = self.hull(&pieces, terms, [first, fixed.clone()])?;
                let during =
                    plus(hull, self.boxed(None, &fit_errors(&pieces, &margins))?.as_ref())?;
                memory::push(&mut tube.during, plus(during, before.as_ref())?, WHAT)?;
            }
            let is_fitted = scene.model.is_varying && !scene.model.is_discrete;
            let margin = if is_exact && !is_fitted { None } else { self.boxed(None, &margins)? };
            tube.at.push(plus(plus(fixed.clone(), margin.as_ref())?, self.sum.as_ref())?);
        }
        let is_close = |(errors, width): (&Errors, f64)| {
            errors.total(scene) <= tolerance * width.max(errors.size) + errors.rounding(scene)
        };
        Ok(worst.iter().zip(widest).all(is_close).then_some(tube))
    }

    fn image(&mut self, probe: &Probe, matrix: &[f64]) -> Result<Polytope> {
        self.bytes += probe.image_bytes(matrix.len() / probe.seen.len()) + NODE_BYTES;
        memory::check(self.bytes, WHAT)?;
        probe.image(matrix)
    }

    /// It is `None` if it is the origin.
    fn boxed(&mut self, center: Option<&[f64]>, radii: &[f64]) -> Result<Option<Polytope>> {
        let wide = radii.iter().enumerate().filter(|(_, radius)| **radius > 0.0);
        let mut vectors = Columns::zeros(radii.len(), wide.clone().count() + 1, WHAT)?;
        wide.enumerate().for_each(|(column, (i, radius))| vectors[column + 1][i] = *radius);
        center.inspect(|center| vectors[0].copy_from_slice(center));
        self.bytes += vectors.bytes() + NODE_BYTES;
        (vectors.len() > 1 || center.is_some()).then(|| Polytope::of_zonotope(vectors)).transpose()
    }

    /// The image of the start and of inputs that can't change.
    fn fixed(&mut self, [on_start, on_inputs]: [&[f64]; 2]) -> Result<Polytope> {
        let Scene { start, horizon, .. } = self.scene;
        let image = self.image(start, on_start)?;
        match horizon.model.is_varying || horizon.model.input_dim == 0 {
            true => Ok(image),
            false => image.minkowski_sum(&self.image(&horizon.model.inputs, on_inputs)?),
        }
    }

    fn fixed_at(&mut self, time: f64) -> Result<Polytope> {
        self.fixed([&self.trace.at(0, time), &self.trace.at(1, time)])
    }

    /// Adds a step's varying inputs to their sum, and returns the term of each control point.
    fn add_inputs(&mut self, pieces: &[Piece], to: f64) -> Result<Vec<Polytope>> {
        let (model, mut terms) = (self.scene.model, Vec::new());
        if model.is_varying && model.is_discrete {
            self.sum =
                Some(plus(self.image(&model.inputs, &self.trace.at(1, to))?, self.sum.as_ref())?);
        } else if let Some(first) = pieces.first().filter(|_| model.is_varying) {
            let mut left_out = [0; 2].map(|_| vec![0.0; first.error.len()]);
            for Piece { length, curves: [_, curve], left_out: own, .. } in pieces {
                for control in curve.0.iter() {
                    let weighted: Vec<f64> =
                        control.iter().map(|x| x * (length / curve.0.len() as f64)).collect();
                    terms.push(self.image(&model.inputs, &weighted)?);
                }
                left_out.iter_mut().zip(own).for_each(|(sum, own)| add_scaled(sum, 1.0, own));
            }
            for term in terms.iter().chain(&self.boxed(Some(&left_out[0]), &left_out[1])?) {
                self.sum = Some(plus(term.clone(), self.sum.as_ref())?);
            }
        }
        Ok(terms)
    }

    /// The hull over all control points of a step, nested as in Horner's rule so that each term comes once.
    fn hull(
        &mut self,
        pieces: &[Piece],
        mut terms: Vec<Polytope>,
        [first, last]: [Polytope; 2],
    ) -> Result<Polytope> {
        let mut hull = last;
        for (index, Piece { curves, .. }) in pieces.iter().enumerate().rev() {
            for i in (0..curves[0].degree()).rev() {
                self.scene.watch.tick()?;
                let own = match (index, i) {
                    (0, 0) => first.clone(),
                    _ => self.fixed([&curves[0].0[i], &curves[1].0[i]])?,
                };
                hull = own.convex_hull(&plus(hull, terms.pop().as_ref())?)?;
            }
        }
        Ok(hull)
    }
}

/// For each output, what the fits of a step and the adjoint leave out at any of its times.
fn fit_errors(pieces: &[Piece], margins: &[f64]) -> Vec<f64> {
    let error = |i: usize| {
        let (mut most, mut earlier) = (0.0f64, 0.0);
        for Piece { error, left_out: [shift, radius], .. } in pieces {
            (most, earlier) = (most.max(earlier + error[i]), earlier + shift[i].abs() + radius[i]);
        }
        most + margins[i]
    };
    (0..margins.len()).map(error).collect()
}
