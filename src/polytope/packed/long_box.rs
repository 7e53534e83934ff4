//! A box of many dimensions, in O(d) memory. Its packed form would take d².

use super::form::Packed;
use super::given::Given;
use super::steps::{Step, narrow};
use crate::kernel::columns::Columns;
use crate::kernel::vector::plus;
use crate::{Error, Result, input, memory};
use std::sync::{Arc, OnceLock};

const WHAT: &str = "the box";

/// From this dimension on a box is held so. Below it, its vectors take at most 128 kB.
pub(crate) const LONG: usize = 128;

/// Questions read the ends. The centre and the generators are what a packed form would hold, and a
/// translation leaves the generators as they are, by which a loop knows its input again.
#[derive(Clone)]
pub(crate) struct LongBox {
    pub given: Arc<Given>,
    pub center: Vec<f64>,
    /// The axis and the entry of each, in the order of the factors. At most one is not 0 on an axis.
    pub generators: Arc<Vec<(u32, f64)>>,
    /// See [`crate::polytope::graph::magnitudes`].
    pub magnitudes: Vec<f64>,
    pub expanded: OnceLock<Arc<Packed>>,
}

/// The centre of a side and half of its width.
pub(crate) fn center_and_radius([lower, upper]: [f64; 2]) -> (f64, f64) {
    if lower < upper { (lower.midpoint(upper), upper.midpoint(-lower)) } else { (lower, 0.0) }
}

impl LongBox {
    /// For finite sides that are not crossed.
    pub fn of_sides(sides: Vec<[f64; 2]>) -> Result<Self> {
        narrow(sides.len())?;
        let (center, radii): (Vec<f64>, Vec<f64>) =
            sides.iter().map(|&ends| center_and_radius(ends)).unzip();
        let wide = (0..sides.len()).filter(|&i| sides[i][0] < sides[i][1]);
        let generators = wide.map(|i| (i as u32, radii[i])).collect();
        let magnitudes = center.iter().zip(&radii).map(|(c, r)| c.abs() + r).collect();
        Self::new(Some(Given::of_box(sides)), center, Arc::new(generators), magnitudes)
    }

    /// `given` is `None` if it has overflowed.
    pub fn new(
        given: Option<Given>,
        center: Vec<f64>,
        generators: Arc<Vec<(u32, f64)>>,
        mut magnitudes: Vec<f64>,
    ) -> Result<Self> {
        let given = Arc::new(given.ok_or_else(|| Error::overflow("the result"))?);
        magnitudes.iter_mut().for_each(|x| *x = x.min(f64::MAX));
        let long = Self { given, center, generators, magnitudes, expanded: OnceLock::new() };
        input::no_overflow("the result", &long.sizes())?;
        Ok(long)
    }

    pub fn sides(&self) -> &[[f64; 2]] {
        &self.given.sides
    }

    /// The largest absolute value of each coordinate.
    pub fn sizes(&self) -> Vec<f64> {
        let mut sizes: Vec<f64> = self.center.iter().map(|x| x.abs()).collect();
        self.generators.iter().for_each(|&(axis, entry)| sizes[axis as usize] += entry.abs());
        sizes
    }

    /// The packed form, which it keeps.
    pub fn packed(&self) -> Result<&Arc<Packed>> {
        if let Some(known) = self.expanded.get() {
            return Ok(known);
        }
        let mut vectors = Columns::zeros(self.center.len(), self.generators.len() + 1, WHAT)?;
        vectors[0].copy_from_slice(&self.center);
        for (column, &(axis, entry)) in vectors.iter_mut().skip(1).zip(self.generators.iter()) {
            column[axis as usize] = entry;
        }
        let packed = Packed::new(vec![Step::zonotope(vectors.len() - 1)?], vectors);
        let packed = Packed { given: Some(self.given.clone()), ..packed };
        let packed = packed.with_magnitudes(self.magnitudes.clone().into());
        Ok(self.expanded.get_or_init(|| packed.into()))
    }

    /// Moved by an offset that is given as two parts, with the magnitudes of the result.
    pub fn translated(&self, [high, low]: [&[f64]; 2], magnitudes: Vec<f64>) -> Result<Self> {
        let center = plus(&self.center, high).zip(low).map(|(x, low)| x + low).collect();
        Self::new(
            self.given.translated([high, low], &[]),
            center,
            self.generators.clone(),
            magnitudes,
        )
    }

    /// With each coordinate multiplied by its factor.
    pub fn stretched(&self, factors: &[f64]) -> Result<Self> {
        let times = |x: &[f64], map: fn(f64) -> f64| {
            x.iter().zip(factors).map(|(x, &factor)| map(factor) * x + 0.0).collect()
        };
        let generators = self.generators.iter().map(|&(i, x)| (i, factors[i as usize] * x + 0.0));
        let (center, magnitudes) = (times(&self.center, |x| x), times(&self.magnitudes, f64::abs));
        Self::new(
            self.given.stretched(factors)?,
            center,
            Arc::new(generators.collect()),
            magnitudes,
        )
    }

    /// On some of its coordinates, with all of its factors. It is `None` if one repeats.
    pub fn projected(&self, coordinates: &[usize]) -> Result<Option<Self>> {
        let mut places = memory::filled(None, self.center.len(), WHAT)?;
        for (place, &i) in coordinates.iter().enumerate() {
            if places[i].replace(place as u32).is_some() {
                return Ok(None);
            }
        }
        let picked = |x: &[f64]| coordinates.iter().map(|&i| x[i]).collect();
        let sides = coordinates.iter().map(|&i| self.sides()[i]).collect();
        let given = Given { inherited: picked(&self.given.inherited), ..Given::of_box(sides) };
        let moved = |&(i, x): &(u32, f64)| places[i as usize].map_or((0, 0.0), |place| (place, x));
        let generators = Arc::new(self.generators.iter().map(moved).collect());
        Self::new(Some(given), picked(&self.center), generators, picked(&self.magnitudes)).map(Some)
    }
}
