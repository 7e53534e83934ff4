//! Cuts: the parts of a graph that are sections { x : (x, 0) ∈ Q } of a plain set Q.
//!
//! The graph holds Q's first d coordinates as ordinary steps, and its other k in a [`Cut`] beside
//! them. So sums, hulls and maps need not know of cuts, and all images of a cut share it.

use super::counts::Counts;
use super::form::{Cut, KnownRows, Packed, Section, Sections, Witness};
use super::intervals;
use super::steps::Step;
use super::table::{Row, Table};
use crate::kernel::columns::Columns;
use crate::{Result, memory};
use smallvec::SmallVec;
use std::sync::OnceLock;

impl Cut {
    pub fn new(table: Table, blur: f64) -> Self {
        let (prepared, relaxed) = (OnceLock::new(), OnceLock::new());
        Self { table, rebased: 0, blur, witness: Witness::default(), prepared, relaxed }
    }

    /// The same rows with other limits or noise. The witness stays good for those before `changed`.
    pub fn changed(&self, changed: usize, mut change: impl FnMut(usize, &mut Row)) -> Self {
        let (mut table, mut witness) = (self.table.clone(), self.witness.clone());
        table.rows.iter_mut().enumerate().skip(changed).for_each(|(i, row)| change(i, row));
        witness.checked = witness.checked.min(changed);
        Self { rebased: self.rebased, witness, ..Self::new(table, self.blur) }
    }

    /// The number k of constraints.
    pub fn len(&self) -> usize {
        self.table.rows.len()
    }

    /// The rows that are not equalities.
    pub fn ranges(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.len()).filter(|&i| !self.table.rows[i].is_equality())
    }

    /// The box of the values that the limits allow, as the middle and half the width of each.
    pub fn slack_variables(&self) -> Result<Vec<[f64; 2]>> {
        let (least, most) = intervals::outer_bounds(&self.table.program(self.table.dense(0)?))?;
        let ends = self.table.rows.iter().enumerate().map(|(i, row)| {
            let [lower, upper] = row.limits;
            let [lower, upper] = [least[i], most[i]].map(|end| end.clamp(lower, upper));
            [lower.midpoint(upper), upper.midpoint(-lower)]
        });
        Ok(ends.collect())
    }

    /// The centre and the generators of the slack variables, whose sum with the rows must hold 0.
    pub fn slack_variable_vectors(&self) -> Result<Columns> {
        let slack_variables = self.slack_variables()?;
        let mut vectors =
            Columns::zeros(slack_variables.len(), 1 + self.ranges().count(), "the constraints")?;
        vectors[0].iter_mut().zip(&slack_variables).for_each(|(x, [middle, _])| *x = -middle);
        self.ranges().zip(1..).for_each(|(i, j)| vectors[j][i] = -slack_variables[i][1]);
        Ok(vectors)
    }

    /// The step of the slack variables, which has a generator for each range.
    pub fn slack_variable_step(&self) -> Result<Step> {
        Step::zonotope(self.ranges().count())
    }
}

impl Packed {
    pub fn sections(&self) -> &[Section] {
        self.sections.as_ref().map_or(&[], |sections| &sections.list)
    }

    pub fn is_cut(&self) -> bool {
        self.sections.is_some()
    }

    /// The largest [`Cut::blur`].
    pub fn blur(&self) -> f64 {
        self.sections().iter().fold(0.0, |most, section| section.cut.blur.max(most))
    }

    pub fn known_bounds(&self) -> Option<&OnceLock<(Vec<f64>, Vec<f64>)>> {
        self.sections.as_ref().map(|sections| &sections.bounds)
    }

    pub fn known_rows(&self) -> Option<&KnownRows> {
        self.sections.as_ref().map(|sections| &sections.rows)
    }

    pub fn with_sections(self, list: impl Into<SmallVec<[Section; 1]>>) -> Self {
        let list = list.into();
        let sections =
            (!list.is_empty()).then(|| Box::new(Sections { list, ..Default::default() }));
        Self { sections, ..self }
    }

    /// The counts of each step, with the constraints below it.
    pub fn counts(&self) -> Result<Vec<Counts>> {
        let mut counts: Vec<Counts> = memory::with_capacity(self.steps().len(), "the work space")?;
        let mut sections = self.sections().iter().peekable();
        for (index, &step) in self.steps().iter().enumerate() {
            counts.push(match step {
                Step::Points(count) => Counts::chain(count as usize),
                Step::Zonotope(count) => Counts::zonotope(count as usize - 1),
                Step::Sum(a, b) => counts[a as usize].sum(counts[b as usize]),
                Step::Hull(a, b) => counts[a as usize].hull(counts[b as usize]),
            });
            if let Some(section) = sections.next_if(|section| section.root == index) {
                counts[index].constraints = section.cut.len();
            }
        }
        Ok(counts)
    }
}
