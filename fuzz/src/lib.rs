//! What the fuzz targets share: inputs drawn from bytes, and one call of each kind.

mod checks;
#[path = "../../tests/geometry/laws/mod.rs"]
mod laws;
mod systems;

pub use checks::Checks;
use libfuzzer_sys::arbitrary::Unstructured;
use mrep::ndarray::{Array1, Array2, Axis, concatenate};
use mrep::{Error, Location, Options, Polyhedron, Polytope, Result};
use mrep::{maximal_invariant_set, minimal_invariant_set};
use std::time::{Duration, Instant};

pub struct Source<'a> {
    pub bytes: Unstructured<'a>,
    /// Whether numbers and tolerances may be extreme, which puts sets beyond what the laws can measure.
    pub is_wild: bool,
    pub checks: Checks,
}

impl<'a> Source<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes: Unstructured::new(bytes), is_wild: true, checks: Checks::default() }
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.bytes.choose_index(count).unwrap_or(0)
    }

    /// Mostly small integers, which make degenerate sets, and now and then something extreme.
    fn number(&mut self) -> f64 {
        const EXTREME: [f64; 12] = [
            1e-9,
            1.0 + 1e-9,
            1e-16,
            0.1,
            1e6,
            1e16,
            1e-160,
            1e160,
            5e-324,
            -1e308,
            f64::NAN,
            f64::INFINITY,
        ];
        match self.below(256) {
            byte @ ..224 => [0.0, 1.0, -1.0, 2.0, -2.0, 3.0, 0.5][byte % 7],
            byte if !self.is_wild => [0.1, -0.7, 1.0 / 3.0, 0.99, 100.0, 0.01][byte % 6],
            byte @ ..248 => EXTREME[byte % 12],
            _ => self.bytes.arbitrary().unwrap_or(0.0),
        }
    }

    pub fn matrix(&mut self, rows: usize, cols: usize) -> Array2<f64> {
        Array2::from_shape_simple_fn((rows, cols), || self.number())
    }

    pub fn vector(&mut self, len: usize) -> Array1<f64> {
        Array1::from_shape_simple_fn(len, || self.number())
    }

    /// A call that is merely long is cancelled. One that stops reporting is found as a hang.
    pub fn options(&mut self) -> Options {
        let (start, choice) = (Instant::now(), if self.is_wild { self.below(5) } else { 0 });
        let tolerance = [1e-9, 1e-9, 0.0, 1e-3, 0.9][choice];
        let options = Options::default().with_tolerance(tolerance).expect("it is in range");
        options.with_progress(move |_| start.elapsed() < Duration::from_millis(50))
    }

    /// Asks a question, or makes a new set. Any error is allowed, but no NaN in an answer.
    pub fn call(&mut self, set: &Polytope, other: &Polytope) -> Result<Option<Polytope>> {
        let (dim, count, options) = (set.dim(), self.below(12), &self.options());
        let made = match self.below(61) {
            0..=2 => set.minkowski_sum(other),
            3..=5 => set.convex_hull(other),
            6 if dim + other.dim() <= 12 => set.cartesian_product(other),
            7 => set.linear_map(self.matrix(count.min(7), dim).view()),
            8 => set.translate(self.vector(dim).view()),
            9 => set.scale(self.number()),
            10 => set.project(&[count, 0]),
            11 => set.reduce_with(count, options),
            12 => set.compact(options),
            13 => set.to_chain(options),
            14 => set.to_m_with(options).and_then(|m| {
                Polytope::from_m(m.start.view(), m.basis.view(), m.exponents.view(), options)
            }),
            15 => set.to_z_with(options).and_then(|z| {
                Polytope::from_z(z.center.view(), z.generators.view(), z.exponents.view(), options)
            }),
            16 => set
                .halfspaces(options)
                .and_then(|h| Polytope::from_halfspaces(h.a.view(), h.b.view(), options)),
            17 => Ok(Polytope::from_bytes(&set.to_bytes()?).expect("what was stored opens")),
            30..=33 => {
                let counts = [count % 5, count / 8];
                let [(a, b), (ae, be)] =
                    counts.map(|count| (self.matrix(count, dim), self.vector(count)));
                return set.cut(a.view(), b.view(), ae.view(), be.view(), options);
            }
            34 | 35 => return set.intersection(other, options),
            36 => return set.minkowski_difference(other, options),
            37 if set.constraint_count() <= 6 => set.uncut(),
            44..=47 if other.dim() == dim => return self.repeat(set, other, count),
            48 => set.overapproximate(count, options),
            49 => set.enclosing_zonotope(count, options),
            50 => set.underapproximate(count, options),
            51 => return set.inner_difference(other, options),
            52 => return set.preimage(self.matrix(dim, count.min(7)).view(), None, options),
            53 => return set.preimage(self.matrix(dim, other.dim()).view(), Some(other), options),
            54..=56 => return self.on_rows(set, other),
            57..=60 => return self.on_system(set, other),
            question => {
                assert!(self.ask(question, set, other, options)?.iter().all(|x| x.is_finite()));
                return Ok(None);
            }
        };
        made.map(Some)
    }

    /// One call on a polyhedron, which has some new rows and may have those of a set.
    fn on_rows(&mut self, set: &Polytope, other: &Polytope) -> Result<Option<Polytope>> {
        let (dim, count, options) = (set.dim(), self.below(12), &self.options());
        let [(a, b), (ae, be)] =
            [count, self.below(2)].map(|count| (self.matrix(count, dim), self.vector(count)));
        let mut rows = Polyhedron::new(a.view(), b.view(), ae.view(), be.view())?;
        if self.below(2) == 0 {
            rows = rows.intersection(&Polyhedron::of(set, options)?)?;
        }
        let (matrix, pushes) = (self.matrix(dim, dim), Some(other).filter(|_| count % 2 == 0));
        let made = match self.below(8) {
            0 => rows.minimal(options)?,
            1 => rows.preimage(matrix.view())?.translate(self.vector(dim).view())?,
            2 => rows.minkowski_difference(other, options)?,
            3 => maximal_invariant_set(&[matrix.view()], &rows, pushes, count, options)?,
            4 => {
                return minimal_invariant_set(matrix.view(), set, self.number(), options).map(Some);
            }
            5 => return rows.to_polytope(Some(matrix.view()), options),
            _ => {
                assert!(!rows.support(matrix.view(), options)?.iter().any(|x| x.is_nan()));
                rows.contains(matrix.view(), options)?;
                rows.is_subset(&rows.preimage(matrix.view())?, options)?;
                set.lies_in(&rows, options)?;
                rows
            }
        };
        made.to_polytope(None, options)
    }

    /// Some steps of X ← (A·X + other) ∩ rows. A point that goes along must stay in X, if the numbers
    /// are plain enough for that to be beyond doubt.
    fn repeat(
        &mut self,
        set: &Polytope,
        other: &Polytope,
        steps: usize,
    ) -> Result<Option<Polytope>> {
        let (dim, count, form) = (set.dim(), 1 + self.below(3), self.below(4));
        let (map, rows, room) =
            (self.matrix(dim, dim), self.matrix(count, dim), self.vector(count).abs());
        let gain = map.abs().sum_axis(Axis(1)).fold(0.0, |most, &sum| sum.max(most));
        self.checks.amplify(gain.powi(2 * steps as i32));
        let is_plain = |x: &f64| *x == 0.0 || (0.1..=1e3).contains(&x.abs());
        let middle = |set: &Polytope, options: &Options| {
            let (lower, upper) = set.bounds_with(options)?;
            let sample =
                set.sample_with(4, 0, options)?.mean_axis(Axis(1)).expect("there are four");
            let widths = &upper - &lower;
            let is_solid = set.affine_dim(options)? == dim && set.constraint_count() == 0;
            Ok::<_, Error>((
                sample,
                is_solid && lower.iter().chain(&upper).chain(&widths).all(is_plain),
            ))
        };
        let options = &self.options();
        let added = if form == 3 { other.scale(0.0)? } else { other.clone() };
        let ((mut point, _), (push, is_solid)) = (middle(set, options)?, middle(&added, options)?);
        let (lower, upper) = set.bounds_with(options)?;
        let numbers = map.iter().chain(&rows).chain(&room).chain(&lower).chain(&upper);
        let is_checked =
            is_solid && numbers.into_iter().all(is_plain) && !room.iter().any(|x| *x == 0.0);
        let (mut set, none) = (set.clone(), (Array2::zeros((0, dim)), Array1::zeros(0)));
        for _ in 0..2 * steps {
            // An input takes the point back to where the added set is.
            let image = set.linear_map(map.view())?.translate((-map.dot(&point)).view())?;
            point.assign(&push);
            let (next, values) = (image.minkowski_sum(&added)?, rows.dot(&point));
            let (above, below) = (&values + &room, &room - &values);
            let cut = match form {
                0 => next.cut(rows.view(), above.view(), none.0.view(), none.1.view(), options)?,
                1 => next.cut(none.0.view(), none.1.view(), rows.view(), values.view(), options)?,
                _ => {
                    let (a, b) =
                        (concatenate![Axis(0), rows, -&rows], concatenate![Axis(0), above, below]);
                    next.cut(a.view(), b.view(), none.0.view(), none.1.view(), options)?
                }
            };
            assert!(cut.is_some() || !is_checked, "a set with a point is empty");
            let Some(cut) = cut else { return Ok(None) };
            let is_inside = cut.contains(point.view().insert_axis(Axis(1)), options)?[0];
            assert!(is_inside || !is_checked || form == 1, "a point is lost");
            set = cut;
        }
        Ok(Some(set))
    }

    fn ask(
        &mut self,
        question: usize,
        set: &Polytope,
        other: &Polytope,
        options: &Options,
    ) -> Result<Vec<f64>> {
        let count = self.below(4);
        let columns = self.matrix(set.dim(), count);
        let flat = |matrix: Array2<f64>| matrix.into_iter().collect();
        Ok(match question {
            18 => flat(set.support_points(columns.view())?.1),
            19 => flat(Polytope::support_many(&[set, other], columns.view())?),
            20 => set.contains(columns.view(), options)?.into_iter().map(f64::from).collect(),
            21 => match set.locate(self.vector(set.dim()).view(), options)? {
                Location::Inside { factors } => {
                    flat(set.evaluate(factors.insert_axis(Axis(1)).view())?)
                }
                Location::Outside { separator } => separator.to_vec(),
            },
            22 => vec![set.distance(other, options)?.distance],
            23 => vec![set.is_subset(other, options)?.into()],
            24 => vec![set.volume(options)?],
            25 => flat(set.sample(count, 0)?),
            26 => flat(set.to_lifted()?.generators),
            27 => flat(set.to_c()?.basis),
            28 => set.erode_halfspaces(columns.t(), self.vector(count).view())?.to_vec(),
            38 => flat(set.support_points_with(columns.view(), options)?.1),
            39 => set.ray(set.sample(1, 0)?.column(0), columns.view(), options)?.to_vec(),
            40 => set
                .inscribed_ball(options)
                .map(|ball| ball.center.into_iter().chain([ball.radius]).collect())?,
            41 => set
                .centroid(options)?
                .into_iter()
                .chain(set.sample_uniform(count, 0, options)?)
                .collect(),
            42 => flat(set.faces(options)?.vertices),
            43 => flat(set.to_zonotope(options)?.generators),
            _ => set
                .halfspaces(options)
                .map(|h| h.a.into_iter().chain(h.b).chain(h.ae).chain(h.be).collect())?,
        })
    }
}
