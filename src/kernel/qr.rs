//! A thin QR factorisation that columns are added to and removed from.

use super::columns::Columns;
use super::vector::{add_scaled, arg_max, dot, norm, scale};
use super::vectorized;
use crate::Result;

/// A unit vector this near to the span of others depends on them, for what doubles can solve with it.
pub(crate) const DEPENDENT: f64 = 1e-10;
/// One this near would magnify their rounding to the default tolerance.
pub(crate) const NEARLY_DEPENDENT: f64 = 1e-6;

/// A = Q·R, by Gram–Schmidt with reorthogonalisation. Entries must be safe to square.
pub(crate) struct Qr {
    q: Columns,
    /// Column j has j + 1 entries.
    r: Vec<Vec<f64>>,
}

impl Qr {
    pub fn new(dim: usize) -> Self {
        Self { q: Columns::new(dim), r: Vec::new() }
    }

    /// The factorisation of some columns, or `None` if one depends on the others within `floor`.
    pub fn of(columns: &Columns, floor: f64) -> Result<Option<Self>> {
        let mut qr = Self::new(columns.dim());
        for column in columns.iter() {
            if !qr.push(column, floor * norm(column))? {
                return Ok(None);
            }
        }
        Ok(Some(qr))
    }

    pub fn rank(&self) -> usize {
        self.r.len()
    }

    pub fn basis(&self) -> &Columns {
        &self.q
    }

    /// The distance of each column from the span of those before it.
    pub fn heights(&self) -> impl Iterator<Item = f64> {
        self.r.iter().map(|column| column[column.len() - 1].abs())
    }

    /// Column j of R, down to its diagonal.
    pub fn triangle(&self, j: usize) -> &[f64] {
        &self.r[j]
    }

    /// Qᵀ·v
    pub fn coordinates(&self, v: &[f64]) -> Vec<f64> {
        let mut result = vec![0.0; self.rank()];
        vectorized(
            #[inline(always)]
            || {
                for (x, q) in result.iter_mut().zip(self.q.iter()) {
                    *x = dot(q, v);
                }
            },
        );
        result
    }

    /// v += factor · Q·y
    pub fn add_combination(&self, v: &mut [f64], factor: f64, y: &[f64]) {
        vectorized(
            #[inline(always)]
            || {
                for (q, y) in self.q.iter().zip(y) {
                    add_scaled(v, factor * y, q);
                }
            },
        );
    }

    /// Leaves the part of v that is orthogonal to the span, and returns the coordinates of the rest.
    ///
    /// What is left is orthogonal to working precision relative to its own length, however small.
    pub fn reject(&self, v: &mut [f64]) -> Vec<f64> {
        let mut total = Vec::new();
        for _ in 0..4 {
            let before = dot(v, v);
            let coordinates = self.coordinates(v);
            self.add_combination(v, -1.0, &coordinates);
            if total.is_empty() {
                total = coordinates;
            } else {
                add_scaled(&mut total, 1.0, &coordinates);
            }
            if dot(v, v) >= before / 4.0 {
                break;
            }
        }
        total
    }

    /// Appends a column if it is more than `floor` away from the span.
    pub fn push(&mut self, column: &[f64], floor: f64) -> Result<bool> {
        let mut rest = column.to_vec();
        let mut coordinates = self.reject(&mut rest);
        let height = norm(&rest);
        let independent = self.rank() < rest.len() && height > floor;
        if independent {
            self.q.push_entries(rest.iter().map(|x| x / height))?;
            coordinates.push(height);
            self.r.push(coordinates);
        }
        Ok(independent)
    }

    /// Appends the candidates in order of their distance from the span, for as long as `accept`
    /// agrees to that distance. Returns their indices.
    pub fn push_farthest(
        &mut self,
        candidates: &Columns,
        mut accept: impl FnMut(f64) -> Result<bool>,
    ) -> Result<Vec<usize>> {
        let mut rests = Columns::copied(candidates.dim(), candidates.data())?;
        let (mut taken, mut applied) = (Vec::new(), 0);
        while self.rank() < self.q.dim() && !rests.is_empty() {
            let (farthest, square) = vectorized(
                #[inline(always)]
                || {
                    for rest in rests.iter_mut() {
                        for q in self.q.iter().skip(applied) {
                            add_scaled(rest, -dot(q, rest), q);
                        }
                    }
                    arg_max(rests.iter().map(
                        #[inline(always)]
                        |rest| dot(rest, rest),
                    ))
                },
            );
            applied = self.rank();
            if !accept(square.sqrt())? || !self.push(&candidates[farthest], 0.0)? {
                break;
            }
            taken.push(farthest);
        }
        Ok(taken)
    }

    /// Removes a column, and restores R's shape by Givens rotations.
    pub fn remove(&mut self, index: usize) {
        self.r.remove(index);
        let dim = self.q.dim();
        vectorized(
            #[inline(always)]
            || {
                for j in index..self.r.len() {
                    let below = self.r[j].pop().expect("the column is one too long");
                    let length = norm(&[self.r[j][j], below]);
                    let (cos, sin) = (self.r[j][j] / length, below / length);
                    let rotate = |a: f64, b: f64| (cos * a + sin * b, cos * b - sin * a);
                    self.r[j][j] = length;
                    for column in &mut self.r[j + 1..] {
                        (column[j], column[j + 1]) = rotate(column[j], column[j + 1]);
                    }
                    let (left, right) = self.q.data_mut()[j * dim..][..2 * dim].split_at_mut(dim);
                    for (a, b) in left.iter_mut().zip(right) {
                        (*a, *b) = rotate(*a, *b);
                    }
                }
            },
        );
        self.q.truncate(self.r.len());
    }

    /// y ← R⁻¹·y
    pub fn solve(&self, y: &mut [f64]) {
        vectorized(
            #[inline(always)]
            || {
                for (j, column) in self.r.iter().enumerate().rev() {
                    y[j] /= column[j];
                    let solved = y[j];
                    add_scaled(&mut y[..j], -solved, column);
                }
            },
        );
    }

    /// The x that makes A·x nearest to v.
    pub fn least_squares(&self, v: &[f64]) -> Vec<f64> {
        let mut x = self.coordinates(v);
        self.solve(&mut x);
        x
    }

    /// The y with Rᵀ·y = `products`.
    pub fn solved_transposed(&self, products: &[f64]) -> Vec<f64> {
        let mut y = products.to_vec();
        for (j, column) in self.r.iter().enumerate() {
            y[j] = (y[j] - dot(&column[..j], &y[..j])) / column[j];
        }
        y
    }

    /// The shortest x with Aᵀ·x = `products`.
    pub fn with_products(&self, products: &[f64]) -> Vec<f64> {
        let mut x = vec![0.0; self.q.dim()];
        self.add_combination(&mut x, 1.0, &self.solved_transposed(products));
        x
    }

    /// An orthonormal basis of what is orthogonal to the span, as near to the axes as it can be.
    pub fn complement(&self) -> Result<Columns> {
        let dim = self.q.dim();
        let mut whole = Self::new(dim);
        let mut free = vec![1.0; dim];
        let mut next = self.q.iter().map(<[f64]>::to_vec);
        while whole.rank() < dim {
            let mut vector = next.next().unwrap_or_else(|| {
                let mut axis = vec![0.0; dim];
                axis[arg_max(free.iter().copied()).0] = 1.0;
                whole.reject(&mut axis);
                axis
            });
            let length = norm(&vector);
            scale(&mut vector, 1.0 / length);
            free.iter_mut().zip(&vector).for_each(|(free, x)| *free -= x * x);
            whole.q.push(&vector)?;
            whole.r.push(Vec::new());
        }
        whole.q.select(self.rank()..dim)
    }
}
