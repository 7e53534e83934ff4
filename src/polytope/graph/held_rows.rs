//! How a set keeps the rows that it was [given](Given) by, under translations and scalings.

use super::node::Body;
use crate::Result;
use crate::kernel::vector::{Total, minus};
use crate::polytope::Polytope;
use crate::polytope::packed::form::Packed;
use crate::polytope::packed::given::Given;
use crate::polytope::packed::intervals;
use crate::polytope::packed::steps::Operation;

impl Polytope {
    /// The same set, as one that is given by these rows.
    pub(crate) fn holding(&self, given: Given) -> Result<Self> {
        let packed = self.packed()?;
        self.magnitudes(&packed)?;
        let packed = Packed::clone(&packed).with_sections(packed.sections().to_vec());
        Self::leaf(packed.with_given(Some(given)), self.0.counts, self.overflow_bound())
    }

    /// The set that this one is a translate of, or itself. It visits the offsets.
    #[inline]
    pub(super) fn untranslated<'a>(&'a self, mut visit: impl FnMut(&'a Self)) -> &'a Self {
        let mut set = self;
        loop {
            let (rest, offset) = match set.operands() {
                Some((Operation::Sum, [a, b])) if b.basis_count() == 0 => (a, b),
                Some((Operation::Sum, [a, b])) if a.basis_count() == 0 => (b, a),
                _ => return set,
            };
            visit(offset);
            set = rest;
        }
    }

    /// The sum of those offsets, as the nearest doubles and what they leave over.
    pub(super) fn whole_offset(&self) -> [Vec<f64>; 2] {
        let mut total = Total::new(self.dim());
        self.untranslated(|offset| {
            if let Body::Leaf(point) = &offset.0.body {
                total.add(1.0, &point.blocks[0]);
            }
        });
        let high: Vec<f64> = total.entries().collect();
        total.add(-1.0, &high);
        [high, total.entries().collect()]
    }

    /// Whether it may hold rows, without packing it.
    pub(super) fn may_hold_rows(&self) -> bool {
        match &self.untranslated(|_| {}).0.body {
            Body::Leaf(leaf) => leaf.given().is_some(),
            body => matches!(body, Body::Box(_)),
        }
    }

    /// The rows of a translate. All its offsets are added up first, so that they are rounded once.
    pub(super) fn moved_rows(&self) -> Result<Option<Given>> {
        let Body::Leaf(leaf) = &self.untranslated(|_| {}).0.body else { return Ok(None) };
        let Some(given) = leaf.given() else { return Ok(None) };
        let [high, low] = self.whole_offset();
        let (lower, upper) =
            if given.limits.is_empty() { Default::default() } else { intervals::bounds(leaf)? };
        Ok(given.translated([&high, &low], &minus(&upper, &lower).collect::<Vec<_>>()))
    }
}

impl Packed {
    /// The rows of its image under a diagonal matrix, whose entries are only made if it has rows.
    pub(super) fn stretched_rows(&self, factors: impl Fn() -> Vec<f64>) -> Result<Option<Given>> {
        self.given().map_or(Ok(None), |given| given.stretched(&factors()))
    }
}
