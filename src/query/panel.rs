//! The support function for a panel of directions, with product and reduction fused.

use super::corner::Choices;
use crate::Result;
use crate::kernel::tile::{Aligned, PanelJob, Panels, Row, products};
use crate::polytope::packed::Packed;
use crate::polytope::program::{Slots, Step};
use pulp::Simd;

/// A program prepared for panels.
pub(crate) struct Plan<'a> {
    pub packed: &'a Packed,
    pub panels: Panels,
    slots: Slots,
    choice_count: usize,
}

/// The work space of a thread, which holds the results of its last run.
#[derive(Default)]
pub(crate) struct Run {
    panel: Aligned,
    values: Aligned,
    choices: Aligned,
    lanes: usize,
}

impl<'a> Plan<'a> {
    /// The support of each step in `roots` can be read after a run.
    pub fn new(packed: &'a Packed, roots: &[usize], panels: Panels) -> Result<Self> {
        let slots = Slots::assign(packed.steps(), roots)?;
        Ok(Self { packed, panels, slots, choice_count: Choices::count(packed) })
    }

    /// Whether the choices for a whole panel take a modest work space.
    pub fn can_record(&self) -> bool {
        256 * self.choice_count <= crate::memory::limit().min(1 << 26) / 2
    }

    /// Runs at most a panel of directions, and with `RECORD` keeps their choices.
    pub fn run<const RECORD: bool>(&self, directions: &[f64], run: &mut Run) -> Result<()> {
        let dim = self.packed.dim();
        let count = directions.len() / dim;
        self.panels.fill(&mut run.panel, dim, count, |j, i| directions[j * dim + i])?;
        run.lanes = self.panels.padded(count);
        let job = Job::<RECORD> { plan: self, values: &mut run.values, choices: &mut run.choices };
        self.panels.run(&run.panel, count, job)
    }

    /// The support of a root for each direction of the last run, followed by padding.
    pub fn values<'r>(&self, run: &'r Run, root: usize) -> &'r [f64] {
        &run.values.values()[self.slots.of(root) * run.lanes..][..run.lanes]
    }
}

impl Run {
    pub fn choices(&self, direction: usize) -> Choices<'_> {
        Choices { values: &self.choices.values()[direction..], stride: self.lanes }
    }
}

struct Job<'a, const RECORD: bool> {
    plan: &'a Plan<'a>,
    values: &'a mut Aligned,
    choices: &'a mut Aligned,
}

impl<const RECORD: bool> PanelJob for Job<'_, RECORD> {
    #[inline(always)]
    fn run<S: Simd, const R: usize>(self, simd: S, panel: &[Row<S, R>]) -> Result<()> {
        let Plan { packed, slots, choice_count, .. } = self.plan;
        let values = self.values.rows::<S, R>(slots.count)?;
        let mut choices = if RECORD { self.choices.rows::<S, R>(*choice_count)? } else { &mut [] };
        let mut record = |row| {
            if RECORD {
                *choices.split_off_first_mut().expect("the choices were counted") = row;
            }
        };
        let zero = [simd.splat_f64s(0.0); R];
        let mut walk = packed.walk();
        for index in 0..packed.steps().len() {
            let (step, vectors) = walk.next().expect("one item a step");
            let mut value = zero;
            match step {
                Step::Points(count) => {
                    value = [simd.splat_f64s(f64::NEG_INFINITY); R];
                    let mut best = zero;
                    products(
                        simd,
                        panel,
                        vectors,
                        count as usize,
                        walk.upcoming(),
                        #[inline(always)]
                        |j, row| {
                            for r in 0..R {
                                if RECORD {
                                    let better = simd.greater_than_f64s(row[r], value[r]);
                                    let j = simd.splat_f64s(j as u32 as f64);
                                    best[r] = simd.select_f64s(better, j, best[r]);
                                }
                                value[r] = simd.max_f64s(value[r], row[r]);
                            }
                        },
                    );
                    record(best);
                }
                Step::Zonotope(count) => {
                    let mut center = zero;
                    products(
                        simd,
                        panel,
                        vectors,
                        count as usize,
                        walk.upcoming(),
                        #[inline(always)]
                        |j, row| {
                            if j == 0 {
                                center = row;
                                return;
                            }
                            for r in 0..R {
                                value[r] = simd.add_f64s(value[r], simd.abs_f64s(row[r]));
                            }
                            record(row);
                        },
                    );
                    for r in 0..R {
                        value[r] = simd.add_f64s(center[r], value[r]);
                    }
                }
                Step::Sum(a, b) => {
                    let (a, b) = (values[slots.of(a as usize)], values[slots.of(b as usize)]);
                    for r in 0..R {
                        value[r] = simd.add_f64s(a[r], b[r]);
                    }
                }
                Step::Hull(a, b) => {
                    let (a, b) = (values[slots.of(a as usize)], values[slots.of(b as usize)]);
                    let mut lead = zero;
                    for r in 0..R {
                        value[r] = simd.max_f64s(a[r], b[r]);
                        lead[r] = simd.sub_f64s(a[r], b[r]);
                    }
                    record(lead);
                }
            }
            values[slots.of(index)] = value;
        }
        Ok(())
    }
}
