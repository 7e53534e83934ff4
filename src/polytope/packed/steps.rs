//! A graph as a flat list of steps.

use crate::kernel::double_double::DoubleDouble;
use crate::kernel::vector::{arg_max, sum_abs};
use crate::{Error, Result, memory};
use std::ops::Add;

/// One node of a graph. Operands are earlier steps, and the last step is the set itself.
///
/// Leaves take their vectors in turn from the packed form. No sum has two single points as its
/// operands, so a step without basis vectors is always `Points(1)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Step {
    /// The convex hull of this many points, at least one.
    Points(u32),
    /// A centre and its generators: this many vectors in all, at least two.
    Zonotope(u32),
    Sum(u32, u32),
    Hull(u32, u32),
}

/// A kind of number that support values are summed in.
pub(crate) trait Value: Copy + From<f64> + Add<Output = Self> + PartialOrd {
    /// center + Σ |generator|
    fn of_zonotope(center: f64, generators: &[f64]) -> Self;
}

impl Value for f64 {
    #[inline(always)]
    fn of_zonotope(center: f64, generators: &[f64]) -> Self {
        center + sum_abs(generators)
    }
}

impl Value for DoubleDouble {
    #[inline(always)]
    fn of_zonotope(center: f64, generators: &[f64]) -> Self {
        Self::of_sizes(center, generators)
    }
}

impl Step {
    /// The leaf of a centre and so many generators, which is a point if there are none.
    pub fn zonotope(generators: usize) -> Result<Self> {
        Ok(if generators == 0 { Self::Points(1) } else { Self::Zonotope(narrow(generators + 1)?) })
    }

    /// The recurrence of the support function: the best point or operand of the step and its support,
    /// from a direction's products with its vectors or from the support of its operands.
    #[inline(always)]
    pub fn support<V: Value>(self, products: &[f64], operand: impl Fn(usize) -> V) -> (usize, V) {
        match self {
            Self::Points(_) => {
                let (best, value) = arg_max(products.iter().copied());
                (best, value.into())
            }
            Self::Zonotope(_) => (0, V::of_zonotope(products[0], &products[1..])),
            Self::Sum(a, b) => (0, operand(a as usize) + operand(b as usize)),
            Self::Hull(a, b) => {
                let (a, b) = (operand(a as usize), operand(b as usize));
                if b > a { (1, b) } else { (0, a) }
            }
        }
    }

    /// The number of vectors that the step takes.
    #[inline(always)]
    pub fn vectors(self) -> usize {
        match self {
            Self::Points(count) | Self::Zonotope(count) => count as usize,
            Self::Sum(..) | Self::Hull(..) => 0,
        }
    }

    /// How many numbers choose a point of the step, given one of each operand.
    pub fn choices(self) -> usize {
        match self {
            Self::Points(count) | Self::Zonotope(count) => count as usize - 1,
            Self::Sum(..) => 0,
            Self::Hull(..) => 1,
        }
    }

    #[inline(always)]
    pub fn operands(self) -> Option<[usize; 2]> {
        match self {
            Self::Points(_) | Self::Zonotope(_) => None,
            Self::Sum(a, b) | Self::Hull(a, b) => Some([a as usize, b as usize]),
        }
    }

    #[inline(always)]
    pub fn renumbered(self, new_index: impl Fn(u32) -> u32) -> Self {
        match self {
            Self::Sum(a, b) => Self::Sum(new_index(a), new_index(b)),
            Self::Hull(a, b) => Self::Hull(new_index(a), new_index(b)),
            leaf => leaf,
        }
    }
}

/// Where the vectors of each step begin among those of all, and then their number.
pub(crate) fn first_vectors(steps: &[Step]) -> Result<Vec<usize>> {
    let mut firsts = memory::with_capacity(steps.len() + 1, "the work space")?;
    firsts.push(0);
    steps.iter().for_each(|step| firsts.push(firsts[firsts.len() - 1] + step.vectors()));
    Ok(firsts)
}

/// For each step, whether some path to it passes through a hull.
pub(crate) fn under_hulls(steps: &[Step]) -> Result<Vec<bool>> {
    let mut in_hull = memory::filled(false, steps.len(), "the work space")?;
    let last = steps.iter().rposition(|step| matches!(step, Step::Hull(..)));
    for (index, &step) in steps[..last.map_or(0, |last| last + 1)].iter().enumerate().rev() {
        for operand in step.operands().into_iter().flatten() {
            in_hull[operand] |= in_hull[index] || matches!(step, Step::Hull(..));
        }
    }
    Ok(in_hull)
}

/// A count of steps or of a leaf's vectors, in the width that a step stores.
pub(crate) fn narrow(count: usize) -> Result<u32> {
    u32::try_from(count).map_err(|_| {
        Error::Limit(format!("{count} is too many nodes in a graph or vectors in a leaf"))
    })
}

/// Where each step keeps its value during a run, when a place is reused once its value is spent.
pub(crate) struct Slots {
    of_step: Vec<u32>,
    pub count: usize,
}

impl Slots {
    /// [`Self::assign`] for values of so many numbers. If all fit the first cache, each has its own place.
    pub fn for_vectors(steps: &[Step], len: usize) -> Result<Self> {
        const CACHED: usize = 4096;
        match steps.len().saturating_mul(len) <= CACHED {
            true => Ok(Self { of_step: (0..steps.len() as u32).collect(), count: steps.len() }),
            false => Self::assign(steps),
        }
    }

    /// A step never shares its operands' places.
    pub fn assign(steps: &[Step]) -> Result<Self> {
        const UNSEEN: u32 = u32::MAX;
        let mut of_step = memory::filled(UNSEEN, steps.len(), "the work space")?;
        let mut count = 0;
        let mut free = Vec::new();
        let mut claim = |slot: &mut u32, free: &mut Vec<u32>| {
            if *slot == UNSEEN {
                *slot = free.pop().unwrap_or(count);
                count = count.max(*slot + 1);
            }
        };
        // Backwards, a value is born at its last use and dies at its own step.
        for (index, step) in steps.iter().enumerate().rev() {
            claim(&mut of_step[index], &mut free);
            for operand in step.operands().into_iter().flatten() {
                claim(&mut of_step[operand], &mut free);
            }
            free.push(of_step[index]);
        }
        Ok(Self { of_step, count: count as usize })
    }

    #[inline(always)]
    pub fn of(&self, step: usize) -> usize {
        self.of_step[step] as usize
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Operation {
    Sum,
    Hull,
}
