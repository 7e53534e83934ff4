//! A zonotope around each of some steps of a graph, from the leaves up.
//!
//! The steps of a cut, without its constraints, are a larger set. So they too give an enclosure,
//! which competes with the one that support values give.

use super::fold::fold;
use super::mean_width::MeanWidth;
use super::outline::Outline;
use super::slabs::Slabs;
use super::{cloud, pairing};
use crate::kernel::columns::Columns;
use crate::kernel::vector::Total;
use crate::options::Watch;
use crate::polytope::packed::indexed::Indexed;
use crate::polytope::packed::steps::Step;
use crate::{Result, memory};

const WHAT: &str = "the work space";
/// An inner step keeps twice the budget, but no more than this unless the dimension asks for it.
const MOST_INNER: usize = 512;

/// What is known of a step while its users are still to come.
enum Value {
    /// A zonotope, and its centre with the rounding errors of a long sum.
    Sum(Columns, Total),
    /// The hull of points and zonotopes. It stays open, so that a run of hulls is joined evenly.
    Hull(Columns, Vec<Outline>),
}

struct Walk<'a> {
    mean_width: &'a MeanWidth,
    watch: &'a Watch<'a>,
    /// The generators that an inner step is folded to.
    inner: usize,
}

/// The outlines of the steps `tops`, which are in ascending order.
pub(super) fn outlines(
    indexed: &Indexed,
    tops: &[usize],
    budget: usize,
    mean_width: &MeanWidth,
    watch: &Watch,
) -> Result<Vec<Outline>> {
    let dim = indexed.dim;
    let walk =
        Walk { mean_width, watch, inner: budget.saturating_mul(2).min(MOST_INNER).max(4 * dim) };
    let mut uses = memory::filled(0usize, indexed.steps.len(), WHAT)?;
    tops.iter().for_each(|&top| uses[top] += 1);
    for (index, step) in indexed.steps.iter().enumerate().rev() {
        if uses[index] > 0 {
            step.operands().into_iter().flatten().for_each(|operand| uses[operand] += 1);
        }
    }
    let mut values: Vec<Option<Value>> = memory::with_capacity(indexed.steps.len(), WHAT)?;
    let mut found = memory::with_capacity(tops.len(), WHAT)?;
    for (index, &step) in indexed.steps.iter().enumerate() {
        if uses[index] == 0 {
            values.push(None);
            continue;
        }
        watch.tick()?;
        let mut take = |operand: u32| {
            let (uses, value) = (&mut uses[operand as usize], &mut values[operand as usize]);
            *uses -= 1;
            match (*uses, &*value) {
                (1.., Some(Value::Sum(generators, center))) => {
                    Ok(Value::Sum(Columns::copied(dim, generators.data())?, center.clone()))
                }
                _ => {
                    Ok(value.take().expect("a shared value is closed, and kept until its last use"))
                }
            }
        };
        let vectors = indexed.vectors[index];
        let mut value = match step {
            Step::Points(_) => Value::Hull(Columns::copied(dim, vectors)?, Vec::new()),
            Step::Zonotope(_) => {
                let mut outline = Outline::point(&vectors[..dim]);
                vectors[dim..]
                    .chunks_exact(dim)
                    .try_for_each(|g| outline.push(g.iter().copied()))?;
                outline.into()
            }
            Step::Sum(a, b) => walk.sum([take(a)?, take(b)?])?,
            Step::Hull(a, b) => walk.hull([take(a)?, take(b)?])?,
        };
        let is_top = tops.binary_search(&index).is_ok();
        if is_top || uses[index] > 1 || indexed.section_at(index).is_some() {
            let is_cloud = matches!(&value, Value::Hull(_, outlines) if outlines.is_empty());
            let mut outline = walk.close(value)?;
            if indexed.section_at(index).is_some() || (is_top && !is_cloud) {
                let set = indexed.extract(index, 1.0)?;
                outline =
                    Slabs::narrower(outline, indexed.section_at(index).is_some(), &set, watch)?;
            }
            if is_top {
                uses[index] -= 1;
                if uses[index] == 0 {
                    found.push(outline);
                    values.push(None);
                    continue;
                }
                found.push(outline.copy()?);
            }
            value = outline.into();
        }
        values.push(Some(value));
    }
    Ok(found)
}

impl From<Outline> for Value {
    fn from(outline: Outline) -> Self {
        let mut center = Total::new(outline.center.len());
        center.add(1.0, &outline.center);
        Self::Sum(outline.generators, center)
    }
}

impl Walk<'_> {
    fn sum(&self, [first, second]: [Value; 2]) -> Result<Value> {
        let closed = |value| match value {
            Value::Hull(..) => self.close(value).map(Value::from),
            sum => Ok(sum),
        };
        let (Value::Sum(mut generators, mut center), Value::Sum(mut others, mut other)) =
            (closed(first)?, closed(second)?)
        else {
            unreachable!("both are closed")
        };
        if generators.len() < others.len() {
            (generators, center, others, other) = (others, other, generators, center);
        }
        center.add(1.0, &other.entries().collect::<Vec<_>>());
        generators.push(others.data())?;
        Ok(Value::Sum(self.bounded(generators)?, center))
    }

    /// Folds only once there are twice too many, so that a long sum takes few folds.
    fn bounded(&self, generators: Columns) -> Result<Columns> {
        if generators.len() > 2 * self.inner {
            fold(generators, self.inner, self.watch)
        } else {
            Ok(generators)
        }
    }

    fn hull(&self, operands: [Value; 2]) -> Result<Value> {
        let [mut first, mut second] = operands.map(|value| match value {
            Value::Hull(points, outlines) => (points, outlines),
            Value::Sum(generators, center) => {
                let (dim, center) = (generators.dim(), center.entries().collect());
                match generators.is_empty() {
                    true => (Columns::from_data(dim, center), Vec::new()),
                    false => (Columns::new(dim), vec![Outline { center, generators }]),
                }
            }
        });
        if first.0.len() + first.1.len() < second.0.len() + second.1.len() {
            std::mem::swap(&mut first, &mut second);
        }
        first.0.push(second.0.data())?;
        memory::reserve(&mut first.1, second.1.len(), WHAT)?;
        first.1.extend(second.1);
        Ok(Value::Hull(first.0, first.1))
    }

    fn close(&self, value: Value) -> Result<Outline> {
        let (points, mut outlines) = match value {
            Value::Sum(generators, center) => {
                return Ok(Outline { center: center.entries().collect(), generators });
            }
            Value::Hull(points, outlines) => (points, outlines),
        };
        if !points.is_empty() {
            memory::push(&mut outlines, cloud::around(points, self.mean_width, self.watch)?, WHAT)?;
        }
        // Neighbours are joined in rounds, so that no operand passes through many joins.
        while outlines.len() > 1 {
            let is_last = outlines.len() == 2;
            let mut round = std::mem::take(&mut outlines).into_iter();
            while let Some(mut outline) = round.next() {
                self.watch.tick()?;
                if let Some(other) = round.next() {
                    outline =
                        pairing::hull(outline, other, self.inner, self.mean_width, self.watch)?;
                }
                if !is_last {
                    outline.generators = self.bounded(outline.generators)?;
                }
                memory::push(&mut outlines, outline, WHAT)?;
            }
        }
        Ok(outlines.pop().expect("a hull has an operand"))
    }
}
