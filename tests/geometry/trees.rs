//! Random nested expressions of all operations, each with a linear program written from its definition.

use crate::tools::*;
use microlp::{ComparisonOp, OptimizationDirection, Problem, Variable};
use std::rc::Rc;

pub enum Tree {
    Points(Matrix),
    Zonotope(Matrix),
    Sum(Rc<Tree>, Rc<Tree>),
    Hull(Rc<Tree>, Rc<Tree>),
    Product(Rc<Tree>, Rc<Tree>),
    Meet(Rc<Tree>, Rc<Tree>),
    Map(Matrix, Rc<Tree>),
    Cut(Rc<Tree>, Matrix, Vector, ComparisonOp),
    /// The points of the second that the matrix takes into the first.
    Preimage(Rc<Tree>, Matrix, Rc<Tree>),
}

struct Program(Problem);

impl Program {
    fn variable(&mut self, lower: f64) -> Variable {
        self.0.add_var(0.0, (lower, f64::INFINITY))
    }

    fn require(&mut self, terms: impl IntoIterator<Item = (Variable, f64)>, op: ComparisonOp) {
        self.0.add_constraint(terms.into_iter().collect::<Vec<_>>(), op, 0.0);
    }

    /// Variables that equal `matrix` times others.
    fn image(&mut self, matrix: &Matrix, of: &[Variable]) -> Vec<Variable> {
        let entry = |row: ArrayView1<f64>| {
            let x = self.variable(-1e4);
            let terms = of.iter().copied().zip(row.iter().copied()).filter(|term| term.1 != 0.0);
            self.require(terms.chain([(x, -1.0)]), ComparisonOp::Eq);
            x
        };
        matrix.rows().into_iter().map(entry).collect()
    }

    /// Parts that are not negative, and add up to `weight`.
    fn split(&mut self, weight: Variable, count: usize) -> Vec<Variable> {
        let parts: Vec<Variable> = (0..count).map(|_| self.variable(0.0)).collect();
        self.require(
            parts.iter().map(|&part| (part, 1.0)).chain([(weight, -1.0)]),
            ComparisonOp::Eq,
        );
        parts
    }

    /// A point of `weight` times the set.
    fn point(&mut self, tree: &Tree, weight: Variable) -> Vec<Variable> {
        let added = |own: &mut Self, a: &Tree, b: &Tree, weights: [Variable; 2]| {
            let both = [own.point(a, weights[0]), own.point(b, weights[1])].concat();
            let eye = Matrix::eye(both.len() / 2);
            own.image(&beside(&eye, &eye), &both)
        };
        match tree {
            Tree::Points(points) => {
                let parts = self.split(weight, points.ncols());
                self.image(points, &parts)
            }
            Tree::Zonotope(generators) => {
                let ends: Vec<_> = (0..generators.ncols()).map(|_| self.split(weight, 2)).collect();
                let parts: Vec<_> =
                    [0, 1].iter().flat_map(|&end| ends.iter().map(move |ends| ends[end])).collect();
                self.image(&beside(generators, &-generators), &parts)
            }
            Tree::Sum(a, b) => added(self, a, b, [weight; 2]),
            Tree::Hull(a, b) => {
                let parts = self.split(weight, 2);
                added(self, a, b, [parts[0], parts[1]])
            }
            Tree::Product(a, b) => [self.point(a, weight), self.point(b, weight)].concat(),
            Tree::Meet(a, b) => {
                let (a, b) = (self.point(a, weight), self.point(b, weight));
                a.iter()
                    .zip(b)
                    .for_each(|(&a, b)| self.require([(a, 1.0), (b, -1.0)], ComparisonOp::Eq));
                a
            }
            Tree::Preimage(set, matrix, domain) => {
                let (y, x) = (self.point(set, weight), self.point(domain, weight));
                for (image, y) in self.image(matrix, &x).into_iter().zip(y) {
                    self.require([(image, 1.0), (y, -1.0)], ComparisonOp::Eq);
                }
                x
            }
            Tree::Map(matrix, set) => {
                let x = self.point(set, weight);
                self.image(matrix, &x)
            }
            Tree::Cut(set, a, b, op) => {
                let x = self.point(set, weight);
                for (row, b) in a.rows().into_iter().zip(b) {
                    self.require(
                        x.iter().copied().zip(row.iter().copied()).chain([(weight, -b)]),
                        *op,
                    );
                }
                x
            }
        }
    }
}

/// The support and a point that attains it, or `None` if the set is empty.
pub fn reference(tree: &Tree, direction: &Vector) -> Option<(f64, Vector)> {
    let mut program = Program(Problem::new(OptimizationDirection::Maximize));
    let (one, value) = (program.0.add_var(0.0, (1.0, 1.0)), program.0.add_var(1.0, (-1e6, 1e6)));
    let x = program.point(tree, one);
    program.require(
        x.iter().copied().zip(direction.iter().copied()).chain([(value, -1.0)]),
        ComparisonOp::Eq,
    );
    match program.0.solve() {
        Err(microlp::Error::Infeasible) => None,
        solved => {
            let solution = solved.unwrap().into_solution().unwrap();
            Some((solution.objective(), x.iter().map(|&x| solution[x]).collect()))
        }
    }
}

/// Whether the set has a point within 1e-7 of this one, which is ten times the solver's tolerance.
pub fn has_point(tree: &Rc<Tree>, point: &Vector) -> bool {
    let [place, room] =
        [Tree::Points(column(point)), Tree::Zonotope(1e-7 * Matrix::eye(point.len()))];
    let near = Tree::Sum(place.into(), room.into());
    reference(&Tree::Meet(tree.clone(), near.into()), &Vector::zeros(point.len())).is_some()
}

/// A set in the reference's coordinates, and the library's in coordinates that `units` has scaled.
#[derive(Clone)]
pub struct Made {
    pub tree: Rc<Tree>,
    pub set: Polytope,
    /// A point of it.
    pub inner: Vector,
}

pub struct Maker {
    pub dim: usize,
    pub units: Vector,
}

impl Maker {
    pub fn new(rng: &mut Rng, dim: usize) -> Self {
        let is_mixed = rng.between(0, 2) == 0;
        let units = if is_mixed { rng.units(dim).diag().to_owned() } else { Vector::ones(dim) };
        Self { dim, units }
    }

    pub fn nested(&self, rng: &mut Rng, operations: usize) -> Made {
        let mut made = vec![self.leaf(rng)];
        for _ in 0..operations {
            let other = if rng.between(0, 2) == 0 {
                made[rng.between(0, made.len() - 1)].clone()
            } else {
                self.leaf(rng)
            };
            made.push(self.step(&made[made.len() - 1], &other, rng));
        }
        made.pop().unwrap()
    }

    pub fn leaf(&self, rng: &mut Rng) -> Made {
        // Some are flat.
        let count =
            [rng.between(1, 4), self.dim + rng.between(1, 6)][usize::from(rng.between(0, 3) > 0)];
        let (vectors, scale) = (rng.matrix(self.dim, count), column(&self.units));
        if rng.between(0, 1) == 0 {
            let (set, inner) = (points(&(&vectors * &scale)), vectors.mean_axis(Axis(1)).unwrap());
            return Made { set, inner, tree: Tree::Points(vectors).into() };
        }
        let vectors = vectors / (count as f64).sqrt();
        Made {
            set: zonotope(&(&vectors * &scale)),
            inner: Vector::zeros(self.dim),
            tree: Tree::Zonotope(vectors).into(),
        }
    }

    pub fn moved(&self, made: &Made, offset: &Vector) -> Made {
        let tree = Tree::Sum(made.tree.clone(), Tree::Points(column(offset)).into()).into();
        Made {
            tree,
            set: made.set.translate((offset * &self.units).view()).unwrap(),
            inner: &made.inner + offset,
        }
    }

    /// Rows that `inner` meets, of which some repeat or are nearly parallel.
    pub fn cut(&self, made: &Made, rng: &mut Rng) -> Made {
        let (count, is_equality) = (rng.between(1, 6), rng.between(0, 3) == 0);
        let mut a = rng.matrix(if is_equality { count.min(2) } else { count }, self.dim);
        let mut room = (rng.vector(a.nrows()).abs() * 0.3) * f64::from(!is_equality);
        if rng.between(0, 1) == 0 {
            let tilt = [0.0, 1e-13, 1e-10, 1e-7][rng.between(0, 3)] * f64::from(!is_equality);
            a = concatenate![Axis(0), a, 3.0 * &a + rng.matrix(a.nrows(), self.dim) * tilt];
            room = concatenate![Axis(0), room, 3.0 * &room];
        }
        let (b, scaled) = (a.dot(&made.inner) + room, &a / &self.units);
        let (set, op) = match is_equality {
            true => (slice(&made.set, &scaled, &b), ComparisonOp::Eq),
            false => (cut(&made.set, &scaled, &b), ComparisonOp::Le),
        };
        Made {
            set: set.unwrap(),
            tree: Tree::Cut(made.tree.clone(), a, b, op).into(),
            inner: made.inner.clone(),
        }
    }

    pub fn step(&self, a: &Made, b: &Made, rng: &mut Rng) -> Made {
        let (first, second, scale) = (a.tree.clone(), b.tree.clone(), column(&self.units));
        let (tree, set, inner) = match rng.between(0, 9) {
            0 | 1 => (Tree::Sum(first, second), a.set.minkowski_sum(&b.set), &a.inner + &b.inner),
            2 | 3 => {
                (Tree::Hull(first, second), a.set.convex_hull(&b.set), (&a.inner + &b.inner) / 2.0)
            }
            4 => {
                let map = rng.matrix(self.dim, 2 * self.dim) / (2.0 * self.dim as f64).sqrt();
                let scaled = &map * &scale / &concatenate![Axis(0), self.units, self.units];
                let set = a.set.cartesian_product(&b.set).unwrap().linear_map(scaled.view());
                let inner = map.dot(&concatenate![Axis(0), a.inner, b.inner]);
                (Tree::Map(map, Tree::Product(first, second).into()), set, inner)
            }
            5 => {
                let map = rng.rotation(self.dim, self.dim);
                let (set, inner) =
                    (a.set.linear_map((&map * &scale / &self.units).view()), map.dot(&a.inner));
                (Tree::Map(map, first), set, inner)
            }
            6 | 7 => {
                let b = self.moved(b, &(&a.inner - &b.inner));
                let set = a.set.intersection(&b.set, &defaults()).map(Option::unwrap);
                (Tree::Meet(first, b.tree), set, a.inner.clone())
            }
            _ => return self.cut(a, rng),
        };
        Made { tree: tree.into(), set: set.unwrap(), inner }
    }
}
