//! Merging a zonotope into the one that it is added to, ahead of a linear map.
//!
//! Each step of X ← A·X + U would otherwise add a centre beside U's generators, and every later
//! map would pay for it. E stays the same, as diag(I, I) = I.

use super::form::{Packed, Section};
use super::steps::Step;
use crate::kernel::vector::plus;
use crate::{Result, memory};

/// A program and its vectors, in which one zonotope has absorbed another.
pub(in crate::polytope) struct Absorbed<'a> {
    pub steps: Vec<Step>,
    pub sections: Vec<Section>,
    center: Vec<f64>,
    /// The vectors in runs, where an empty one stands for the new centre.
    runs: Vec<&'a [f64]>,
}

impl<'a> Absorbed<'a> {
    /// Applies if the set is a sum whose one operand is a zonotope or a point, and the factors next
    /// to it are those of a zonotope that nothing else uses. A point also absorbs a point.
    pub fn of(packed: &'a Packed) -> Result<Option<Self>> {
        let steps = packed.steps();
        // The sum at the root of a section is no sum of sets.
        let operands_of = |step: usize| match steps[step] {
            Step::Sum(a, b)
                if packed.sections().binary_search_by_key(&step, |s| s.root).is_err() =>
            {
                Some([a as usize, b as usize])
            }
            _ => None,
        };
        let Some(operands) = operands_of(packed.root()) else { return Ok(None) };
        let is_small =
            |&side: &usize| matches!(steps[operands[side]], Step::Zonotope(_) | Step::Points(1));
        let Some(side) = [1, 0].into_iter().find(is_small) else { return Ok(None) };
        let (guest, mut path) = (operands[side], vec![operands[1 - side]]);
        while let Some(operands) = operands_of(path[path.len() - 1]) {
            memory::push(&mut path, operands[side], "the work space")?;
        }
        let host = path[path.len() - 1];
        if !matches!(
            (steps[host], steps[guest]),
            (Step::Zonotope(_), _) | (Step::Points(1), Step::Points(1))
        ) {
            return Ok(None);
        }
        // The path descends, and each step on it must have just the one use.
        let on_path =
            |step: &usize| *step == guest || path.binary_search_by(|on| step.cmp(on)).is_ok();
        let uses =
            steps.iter().filter_map(|step| step.operands()).flatten().filter(on_path).count();
        if uses != path.len() + 1 || guest == host {
            return Ok(None);
        }

        let dim = packed.dim();
        let vectors = |leaf: usize| packed.walk().nth(leaf).expect("it is a step").1.split_at(dim);
        let ((host_center, own), (guest_center, added)) = (vectors(host), vectors(guest));
        let mut merged = Self {
            steps: memory::with_capacity(steps.len() - 2, "the work space")?,
            center: plus(host_center, guest_center).collect(),
            runs: Vec::new(),
            sections: packed.sections().to_vec(),
        };
        let start =
            |leaf: usize| steps[..leaf].iter().map(|step| step.vectors() * dim).sum::<usize>();
        let mut done = 0;
        for leaf in [host.min(guest), host.max(guest)] {
            merged.runs.extend(packed.entries(done..start(leaf)));
            done = start(leaf + 1);
            if leaf == host {
                let generators = if side == 1 { [own, added] } else { [added, own] };
                merged.runs.extend(
                    [&[][..]]
                        .into_iter()
                        .chain(generators.into_iter().filter(|run| !run.is_empty())),
                );
            }
        }
        merged.runs.extend(packed.entries(done..usize::MAX));
        for (index, step) in
            steps[..packed.root()].iter().enumerate().filter(|&(index, _)| index != guest)
        {
            merged.steps.push(match index == host {
                true => Step::zonotope((own.len() + added.len()) / dim)?,
                false => step.renumbered(|old| old - u32::from(old as usize > guest)),
            });
        }
        for section in merged.sections.iter_mut().filter(|section| section.first > guest) {
            (section.first, section.root) = (section.first - 1, section.root - 1);
        }
        Ok(Some(merged))
    }

    pub fn blocks(&self) -> impl Iterator<Item = &[f64]> + Clone {
        self.runs.iter().map(|&run| if run.is_empty() { &self.center[..] } else { run })
    }
}
