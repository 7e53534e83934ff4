//! Polynomials of low degree that follow C·exp(A·t) over an interval, with bounds on what they leave out.

use super::adjoint::{Adjoints, Errors, Panel};
use super::scene::Scene;
use crate::Result;
use crate::kernel::bernstein::Bernstein;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{add_scaled, minus};
use crate::polytope::packed::long_box::center_and_radius;
use crate::query::probe::Probe;
use std::collections::VecDeque;

/// The control points of the polynomial through equally spaced values, as weights of those.
const CUBIC: [[f64; 4]; 4] =
    [[6.0, 0.0, 0.0, 0.0], [-5.0, 18.0, -9.0, 2.0], [2.0, -9.0, 18.0, -5.0], [0.0, 0.0, 0.0, 6.0]];
const QUARTIC: [[f64; 5]; 5] = [
    [36.0, 0.0, 0.0, 0.0, 0.0],
    [-39.0, 144.0, -108.0, 48.0, -9.0],
    [26.0, -128.0, 240.0, -128.0, 26.0],
    [-9.0, 48.0, -108.0, 144.0, -39.0],
    [0.0, 0.0, 0.0, 0.0, 36.0],
];
/// An interval is halved if the fit leaves out more than this share of an output's width.
const FIT: f64 = 1e-3;
/// Up to this ‖A‖·δ it is not, as an output that starts like t¹⁰ looks the same at every scale.
const SHORT: f64 = 0.5;
/// The panels that are held for one fit take at most about this many bytes.
const MOST_BYTES: f64 = 32e6;

/// A panel of all outputs. Each control point is a column-major matrix with a row for each.
pub(super) struct Frame {
    times: [f64; 2],
    /// On the start, and on the inputs. If those can't change, it is the integral of C·exp(A·t)·B.
    curves: [Bernstein; 2],
    pub errors: Vec<Errors>,
    /// At least the radius that varying inputs have given each output by its end.
    spread: Vec<f64>,
}

/// What a matrix makes of the box around a set: the centre and the radius of each row.
fn spread(matrix: &[f64], probe: &Probe) -> [Vec<f64>; 2] {
    let rows = matrix.len() / probe.sides.len();
    let (mut centers, mut radii) = (vec![0.0; rows], vec![0.0; rows]);
    for (column, &ends) in matrix.chunks_exact(rows).zip(&probe.sides) {
        let (center, radius) = center_and_radius(ends);
        add_scaled(&mut centers, center, column);
        radii.iter_mut().zip(column).for_each(|(sum, x)| *sum += x.abs() * radius);
    }
    [centers, radii]
}

/// The fit on an interval.
pub(super) struct Piece {
    pub length: f64,
    /// Both are quartic. That of varying inputs is cubic, as its integral counts.
    pub curves: [Bernstein; 2],
    /// For each output, what the fit leaves out at any time of the piece.
    pub error: Vec<f64>,
    /// What it leaves out of the whole integral of varying inputs, as a centre and a radius.
    pub left_out: [Vec<f64>; 2],
}

/// The panels of the times that are being fitted.
pub(super) struct Trace<'a> {
    scene: &'a Scene<'a>,
    adjoints: Adjoints<'a>,
    frames: VecDeque<Frame>,
}

impl<'a> Trace<'a> {
    pub fn new(scene: &'a Scene<'a>, adjoints: Adjoints<'a>) -> Result<Self> {
        let mut trace = Self { scene, adjoints, frames: VecDeque::new() };
        trace.load()?;
        Ok(trace)
    }

    fn probes(&self) -> [&'a Probe; 2] {
        [&self.scene.start, &self.scene.model.inputs]
    }

    fn load(&mut self) -> Result<()> {
        let panels = self.adjoints.next_panels()?.expect("the time is within the horizon");
        let (rows, times, last) = (panels.len(), panels[0].times, self.frames.back());
        let stacked = |curve: fn(&Panel) -> &Bernstein| -> Result<Bernstein> {
            let first = &curve(&panels[0]).0;
            let mut all = Columns::zeros(rows * first.dim(), first.len(), "the work space")?;
            for (row, panel) in panels.iter().enumerate() {
                let places = all.data_mut().iter_mut().skip(row).step_by(rows);
                places.zip(curve(panel).0.data()).for_each(|(place, x)| *place = *x);
            }
            Ok(Bernstein(all))
        };
        let mut curves = [stacked(|panel| &panel.on_start)?, stacked(|panel| &panel.on_inputs)?];
        let (length, mut sums) =
            (times[1] - times[0], last.map_or(vec![0.0; rows], |it| it.spread.clone()));
        if self.scene.model.is_varying {
            for control in curves[1].0.iter() {
                let radii = &spread(control, &self.scene.model.inputs)[1];
                add_scaled(&mut sums, length / curves[1].0.len() as f64, radii);
            }
        } else {
            let zeros = vec![0.0; curves[1].dim()];
            curves[1] =
                curves[1].integrated(last.map_or(&zeros, |it| it.curves[1].last()), length)?;
        }
        let errors = panels.iter().map(|panel| panel.errors).collect();
        self.frames.push_back(Frame { times, curves, errors, spread: sums });
        Ok(())
    }

    /// Holds the panels from one time to another, or as far toward it as memory allows. Returns that end.
    pub fn cover(&mut self, from: f64, to: f64) -> Result<f64> {
        let mut bytes = 0.0;
        while let Some(last) =
            self.frames.back().filter(|last| last.times[1] < to && bytes < MOST_BYTES)
        {
            bytes +=
                last.curves[0].0.bytes() + last.curves[1].0.bytes() + size_of::<Frame>() as f64;
            self.load()?;
        }
        while self.frames.len() > 1 && self.frames[0].times[1] <= from {
            self.frames.pop_front();
        }
        Ok(to.min(self.frames[self.frames.len() - 1].times[1]))
    }

    /// Those that an interval meets, with the last one first.
    pub fn frames(&self, [from, to]: [f64; 2]) -> impl Iterator<Item = &Frame> {
        let last = self.frames.partition_point(|frame| frame.times[1] < to);
        let earlier =
            self.frames.range(..last).rev().take_while(move |frame| frame.times[1] > from);
        std::iter::once(&self.frames[last]).chain(earlier)
    }

    /// The matrix on the start (0) or on the inputs (1) at a time.
    pub fn at(&self, side: usize, time: f64) -> Vec<f64> {
        let Frame { times: [begin, end], curves, .. } =
            self.frames([time; 2]).next().expect("it is held");
        match time < *end {
            true => curves[side].at((time - begin) / (end - begin)),
            false => curves[side].last().to_vec(),
        }
    }

    /// At least the width of each output at a time.
    pub fn widths(&self, time: f64) -> Vec<f64> {
        let mut radii = self.frames([time; 2]).next().expect("it is held").spread.clone();
        for side in 0..if self.scene.model.is_varying { 1 } else { 2 } {
            add_scaled(&mut radii, 1.0, &spread(&self.at(side, time), self.probes()[side])[1]);
        }
        radii.iter().map(|radius| 2.0 * radius).collect()
    }

    /// Appends the fits of an interval that is held, in order.
    pub fn fit(&self, interval: [f64; 2], pieces: &mut Vec<Piece>) -> Result<()> {
        let mut pending = vec![interval];
        while let Some(interval @ [from, to]) = pending.pop() {
            self.scene.watch.tick()?;
            let (piece, is_close) = self.piece(interval)?;
            let middle = from.midpoint(to);
            if is_close
                || piece.length * self.scene.balance.rate <= SHORT
                || middle == from
                || middle == to
            {
                crate::memory::push(pieces, piece, "the tube")?;
            } else {
                pending.extend([[middle, to], [from, middle]]);
            }
        }
        Ok(())
    }

    fn interpolating<const N: usize>(
        &self,
        side: usize,
        [from, to]: [f64; 2],
        weights: &[[f64; N]; N],
    ) -> Result<Bernstein> {
        let time = |i: usize| {
            if i + 1 == N { to } else { from + (to - from) * (i as f64 / (N - 1) as f64) }
        };
        let values: [Vec<f64>; N] = std::array::from_fn(|i| self.at(side, time(i).min(to)));
        let mut controls = Columns::zeros(values[0].len(), N, "the work space")?;
        for (control, own) in controls.iter_mut().zip(weights) {
            own.iter()
                .zip(&values)
                .for_each(|(weight, value)| add_scaled(control, weight / weights[0][0], value));
        }
        Ok(Bernstein(controls))
    }

    /// The fit of an interval, and whether it is close.
    fn piece(&self, interval @ [from, to]: [f64; 2]) -> Result<(Piece, bool)> {
        let (is_varying, length, rows) =
            (self.scene.model.is_varying, to - from, self.frames[0].errors.len());
        let curves = [
            self.interpolating(0, interval, &QUARTIC)?,
            if is_varying {
                self.interpolating(1, interval, &CUBIC)?
            } else {
                self.interpolating(1, interval, &QUARTIC)?
            },
        ];
        // For each side the largest error, and the integrals of the inputs' centre, its size and their radius.
        let (mut largest, mut sums) =
            ([vec![0.0; rows], vec![0.0; rows]], [(); 3].map(|()| vec![0.0; rows]));
        let mut noise = vec![0.0f64; rows];
        for frame in self.frames(interval) {
            let common = [from.max(frame.times[0]), to.min(frame.times[1])];
            let within = |[begin, end]: [f64; 2]| common.map(|time| (time - begin) / (end - begin));
            for (side, probe) in self.probes().into_iter().enumerate() {
                let exact = frame.curves[side]
                    .restricted(within(frame.times))?
                    .elevated(curves[side].degree())?;
                let fitted = curves[side].restricted(within(interval))?.elevated(exact.degree())?;
                let weight = (common[1] - common[0]) / exact.0.len() as f64;
                for (exact, fitted) in exact.0.iter().zip(fitted.0.iter()) {
                    let [centers, radii] = spread(&minus(exact, fitted).collect::<Vec<_>>(), probe);
                    for (i, (center, radius)) in centers.into_iter().zip(radii).enumerate() {
                        if side == 1 && is_varying {
                            let terms = [center, center.abs(), radius];
                            sums.iter_mut()
                                .zip(terms)
                                .for_each(|(sum, term)| sum[i] += weight * term);
                        } else {
                            largest[side][i] = (center.abs() + radius).max(largest[side][i]);
                        }
                    }
                }
            }
            for (noise, errors) in noise.iter_mut().zip(&frame.errors) {
                *noise = noise.max(errors.total(self.scene) + errors.noise());
            }
        }
        let [shift, moved, radius] = sums;
        let error: Vec<f64> =
            (0..rows).map(|i| largest[0][i] + largest[1][i] + moved[i] + radius[i]).collect();
        let [widths, added] = self.extents(&curves, interval);
        // The errors of varying inputs add up, so each is held to its own piece.
        let is_close = (0..rows).all(|i| {
            error[i] <= FIT * widths[i] + noise[i]
                && radius[i] <= FIT * added[i] + noise[i] * (length / self.scene.to)
        });
        Ok((Piece { length, curves, error, left_out: [shift, radius] }, is_close))
    }

    /// About the width of each output over a piece, and the radius that varying inputs add in it.
    fn extents(&self, curves: &[Bernstein; 2], [from, to]: [f64; 2]) -> [Vec<f64>; 2] {
        let (mut widths, is_varying) = (self.widths(to), self.scene.model.is_varying);
        let mut added = vec![0.0; widths.len()];
        for (side, probe) in self.probes().into_iter().enumerate() {
            let images: Vec<_> =
                curves[side].0.iter().map(|control| spread(control, probe)).collect();
            for (i, width) in widths.iter_mut().enumerate() {
                if side == 1 && is_varying {
                    let weight = (to - from) / images.len() as f64;
                    *width += images.iter().map(|image| weight * image[0][i].abs()).sum::<f64>();
                    added[i] = images.iter().map(|image| weight * image[1][i]).sum();
                } else {
                    *width += images
                        .windows(2)
                        .map(|pair| (pair[1][0][i] - pair[0][0][i]).abs())
                        .sum::<f64>();
                }
            }
        }
        [widths, added]
    }
}
