//! Intervals of the values that a row takes.

/// The least and the most that a row is on a set.
#[derive(Clone, Copy)]
pub(super) struct Span {
    /// No point is beyond these.
    pub outer: [f64; 2],
    /// Some points attain these. They are crossed if none is known.
    pub inner: [f64; 2],
}

impl Span {
    pub const UNKNOWN: Self = Self {
        outer: [f64::NEG_INFINITY, f64::INFINITY],
        inner: [f64::INFINITY, f64::NEG_INFINITY],
    };

    /// Whether it is within some limits, but for a part of the row's rounding.
    pub fn is_within(&self, limits: [f64; 2], rounding: f64) -> bool {
        let is_met = |(end, sign): (usize, f64)| {
            let (beyond, duality_gap) =
                (self.inner[end] - limits[end], self.outer[end] - self.inner[end]);
            sign * self.outer[end] <= sign * limits[end]
                || (self.inner[end].is_finite()
                    && (sign * beyond).max(sign * duality_gap / 16.0) <= rounding / 8.0)
        };
        [(0, -1.0), (1, 1.0)].into_iter().all(is_met)
    }
}

pub(super) fn width([lower, upper]: [f64; 2]) -> f64 {
    upper - lower
}

pub(super) fn common(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    [a[0].max(b[0]), a[1].min(b[1])]
}
