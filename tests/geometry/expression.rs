//! Random nested expressions, worked out beside the library by plain vertex arithmetic.

use crate::tools::*;

#[derive(Clone)]
pub struct Expression {
    pub set: Polytope,
    /// Points whose hull is the set.
    pub corners: Matrix,
}

pub fn sums_of_pairs(a: &Matrix, b: &Matrix) -> Matrix {
    Matrix::from_shape_fn((a.nrows(), a.ncols() * b.ncols()), |(i, j)| {
        a[[i, j / b.ncols()]] + b[[i, j % b.ncols()]]
    })
}

#[derive(Clone, Copy)]
pub struct Recipe {
    pub dim: usize,
    pub operations: usize,
    pub most_corners: usize,
    /// Small integers, which make parallel edges and coplanar points common.
    pub on_grid: bool,
}

impl Recipe {
    pub fn small(rng: &mut Rng, least_dim: usize, most_dim: usize) -> Self {
        let dim = rng.between(least_dim, most_dim);
        Self {
            dim,
            operations: rng.between(0, 7),
            most_corners: 600,
            on_grid: rng.between(0, 1) == 0,
        }
    }

    fn numbers(self, rng: &mut Rng, rows: usize, cols: usize) -> Matrix {
        if self.on_grid {
            rng.grid(rows, cols, 1 + usize::from(rows < 4))
        } else {
            rng.matrix(rows, cols)
        }
    }

    fn leaf(self, rng: &mut Rng) -> Expression {
        let count = rng.between(0, 3);
        let start = self.numbers(rng, self.dim, 1);
        let vectors = self.numbers(rng, self.dim, count);
        let (set, corners) = match rng.between(0, 4) {
            0 => (
                Polytope::from_zonotope(start.column(0), vectors.view()),
                vectors.dot(&cube_corners(count, -1.0)) + &start,
            ),
            1 => {
                let starts = self.numbers(rng, self.dim, count);
                let corners =
                    vectors.dot(&cube_corners(count, 0.0)) + column(&starts.sum_axis(Axis(1)));
                (Polytope::from_segments(starts.view(), (&starts + &vectors).view()), corners)
            }
            2 => {
                let steps = Matrix::from_shape_fn((count, count + 1), |(i, j)| f64::from(i >= j));
                (
                    Polytope::from_chain(start.column(0), vectors.view()),
                    vectors.dot(&steps) + &start,
                )
            }
            _ => {
                let count = rng.between(1, self.dim.min(6) + 3);
                let corners = self.numbers(rng, self.dim, count);
                (Polytope::from_vertices(corners.view()), corners)
            }
        };
        Expression { set: set.unwrap(), corners }
    }

    /// Operands are new leaves or any earlier result, so parts are shared.
    pub fn build(self, rng: &mut Rng) -> Expression {
        let mut made = vec![self.leaf(rng)];
        for _ in 0..self.operations {
            let mut a = made[made.len() - 1].clone();
            let mut b = if rng.between(0, 2) == 0 {
                made[rng.between(0, made.len() - 1)].clone()
            } else {
                self.leaf(rng)
            };
            if rng.between(0, 1) == 0 {
                std::mem::swap(&mut a, &mut b);
            }
            let last = &made[made.len() - 1];
            let (set, corners) = match rng.between(0, 9) {
                0..=3 if a.corners.ncols() * b.corners.ncols() <= self.most_corners => {
                    (a.set.minkowski_sum(&b.set), sums_of_pairs(&a.corners, &b.corners))
                }
                0..=6 => (a.set.convex_hull(&b.set), beside(&a.corners, &b.corners)),
                7 => {
                    let matrix = self.numbers(rng, self.dim, self.dim);
                    (last.set.linear_map(matrix.view()), matrix.dot(&last.corners))
                }
                8 => {
                    let offset = self.numbers(rng, self.dim, 1);
                    (last.set.translate(offset.column(0)), &last.corners + &offset)
                }
                _ => (last.set.scale(-2.0), -2.0 * &last.corners),
            };
            made.push(Expression { set: set.unwrap(), corners });
        }
        made.pop().unwrap()
    }
}

/// A set with a known vertex and edge, which is flat, thin, in mixed units or far away at random.
pub struct Awkward {
    pub set: Polytope,
    /// A direction in which the whole edge from `vertex` to `neighbour` is farthest.
    pub outward: Vector,
    pub vertex: Vector,
    pub neighbour: Vector,
    pub inner: Vector,
}

pub fn awkward(rng: &mut Rng, dim: usize) -> Awkward {
    let rank = if rng.between(0, 1) == 0 { dim } else { rng.between(1, dim) };
    let count = rng.between(1, 4 + rank / 4);
    let recipe = Recipe {
        dim: rank,
        operations: rng.between(0, 5),
        most_corners: 600,
        on_grid: rng.between(0, 3) == 0,
    };
    let body = rng.sum(rank, count, 6).minkowski_sum(&recipe.build(rng).set).unwrap();
    let outward = rng.rotation(rank, 1).column(0).to_owned();
    let mut edge = rng.vector(rank);
    edge -= &(edge.dot(&outward) * &outward);
    let vertex = body.support_points(column(&outward).view()).unwrap().1.column(0).to_owned();
    let body =
        body.minkowski_sum(&points(&beside(&Matrix::zeros((rank, 1)), &column(&edge)))).unwrap();
    let inner = body.sample(1, 0).unwrap().column(0).to_owned();

    // x ↦ units · rotation · squeeze · x + offset
    let squeeze = if rng.between(0, 3) == 0 { rng.units(rank).sqrt() } else { Matrix::eye(rank) };
    let rotation = rng.rotation(dim, rank);
    let units = if rng.between(0, 1) == 0 { rng.units(dim) } else { Matrix::eye(dim) };
    let units = units * [1.0, 1.0, 1e-100, 1e100][rng.between(0, 3)];
    let map = units.dot(&rotation).dot(&squeeze);
    let set = body.linear_map(map.view()).unwrap();
    let (lower, upper) = set.bounds().unwrap();
    let offset = (upper - lower) * rng.vector(dim) * [0.0, 0.0, 1.0, 1e6][rng.between(0, 3)];
    let outward = rotation.dot(&(outward / squeeze.diag())) / units.diag();
    Awkward {
        set: set.translate(offset.view()).unwrap(),
        outward: &outward / length(outward.view()),
        neighbour: map.dot(&(&vertex + &edge)) + &offset,
        vertex: map.dot(&vertex) + &offset,
        inner: map.dot(&inner) + &offset,
    }
}
