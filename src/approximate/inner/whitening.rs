//! The coordinates in which an inner set's width is judged: those of the [`Metric`] of its set.

use crate::approximate::lengths::Metric;
use crate::approximate::mean_width::MeanWidth;
use crate::approximate::shape;
use crate::approximate::span::{SOLID, Span};
use crate::kernel::columns::Columns;
use crate::kernel::random::Random;
use crate::kernel::vector::{negated, normalize, scale};
use crate::options::Watch;
use crate::{Polytope, Result};

pub(super) struct Whitening {
    dim: usize,
    /// It is `None` for a set without width.
    view: Option<(Span, Metric)>,
}

impl Whitening {
    /// For vectors that spread as the set does.
    pub fn of(shape: &Columns, watch: &Watch) -> Result<Self> {
        let span = (!shape.is_empty()).then(|| Span::of(shape, SOLID, watch)).transpose()?;
        let view = span
            .filter(|span| span.rank() > 0)
            .map(|span| Metric::of(&span, watch).map(|metric| (span, metric)));
        Ok(Self { dim: shape.dim(), view: view.transpose()? })
    }

    pub fn around(set: &Polytope, watch: &Watch) -> Result<Self> {
        Self::of(&shape::of(set, &MeanWidth::of(set, watch)?, watch)?, watch)
    }

    /// At least one vector, in those coordinates.
    pub fn images(&self, vectors: &Columns) -> Result<Columns> {
        match &self.view {
            Some((span, metric)) => metric.images(&span.whiten(vectors)?),
            None => Columns::zeros(1, vectors.len(), "the work space"),
        }
    }

    /// Fixed directions of at most length 1, each followed by its opposite. In those coordinates they
    /// are equally long, and spread evenly.
    pub fn directions(&self, pairs: usize) -> Result<Columns> {
        let mut directions = Columns::zeros(self.dim, 2 * pairs, "the work space")?;
        let Some((span, metric)) = &self.view else { return Ok(directions) };
        let (mut random, mut multiples) = (Random::new(0), Vec::new());
        for j in 0..pairs {
            let mut image = random.gaussian(span.rank());
            normalize(&mut image);
            let (direction, multiple) = span.direction(&metric.on_whitened(&image));
            directions[2 * j + 1].copy_from_slice(&negated(&direction));
            directions[2 * j].copy_from_slice(&direction);
            multiples.extend([multiple.max(f64::MIN_POSITIVE); 2]);
        }
        let least = multiples.iter().copied().fold(f64::MAX, f64::min);
        directions
            .iter_mut()
            .zip(multiples)
            .for_each(|(direction, own)| scale(direction, least / own));
        Ok(directions)
    }
}
