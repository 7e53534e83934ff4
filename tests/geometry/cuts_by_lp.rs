//! Random nested expressions of all operations, against a linear program written from their definitions.

use crate::tools::*;
use microlp::{ComparisonOp, OptimizationDirection, Problem, Variable};
use mrep::Location;
use std::rc::Rc;

enum Tree {
    Points(Matrix),
    Zonotope(Matrix),
    Sum(Rc<Tree>, Rc<Tree>),
    Hull(Rc<Tree>, Rc<Tree>),
    Product(Rc<Tree>, Rc<Tree>),
    Meet(Rc<Tree>, Rc<Tree>),
    Map(Matrix, Rc<Tree>),
    Cut(Rc<Tree>, Matrix, Vector, ComparisonOp),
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
fn reference(tree: &Tree, direction: &Vector) -> Option<(f64, Vector)> {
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

/// A set in the reference's coordinates, and the library's in coordinates that `units` has scaled.
#[derive(Clone)]
struct Made {
    tree: Rc<Tree>,
    set: Polytope,
    /// A point of it.
    inner: Vector,
}

struct Maker {
    dim: usize,
    units: Vector,
}

impl Maker {
    fn leaf(&self, rng: &mut Rng) -> Made {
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

    fn moved(&self, made: &Made, offset: &Vector) -> Made {
        let tree = Tree::Sum(made.tree.clone(), Tree::Points(column(offset)).into()).into();
        Made {
            tree,
            set: made.set.translate((offset * &self.units).view()).unwrap(),
            inner: &made.inner + offset,
        }
    }

    /// Rows that `inner` meets, of which some repeat or are nearly parallel.
    fn cut(&self, made: &Made, rng: &mut Rng) -> Made {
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

    fn step(&self, a: &Made, b: &Made, rng: &mut Rng) -> Made {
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

/// Whether the set holds the point, once the evidence has been checked on the uncut set.
#[track_caller]
pub fn certified(set: &Polytope, point: &Vector) -> bool {
    let inside = match set.locate(point.view(), &defaults()).unwrap() {
        Location::Inside { factors } => {
            let uncut = set.uncut().unwrap();
            let found = uncut.evaluate(column(&factors).view()).unwrap();
            let expected = concatenate![Axis(0), *point, Vector::zeros(set.constraint_count())];
            let share =
                largest(&((&found.column(0) - expected) / (slack(&uncut) + f64::MIN_POSITIVE)));
            assert!(share <= 1.0625, "the factors miss the point by {share} times the slack");
            assert_eq!(
                set.evaluate(column(&factors).view()).unwrap(),
                found.slice(s![..set.dim(), ..])
            );
            true
        }
        Location::Outside { separator } => {
            assert!(separator.dot(point) > support(set, &separator));
            false
        }
    };
    assert_eq!(holds(set, point), inside);
    inside
}

fn check(rng: &mut Rng, dim: usize, operations: usize) {
    let units =
        if rng.between(0, 2) == 0 { rng.units(dim).diag().to_owned() } else { Vector::ones(dim) };
    let maker = Maker { dim, units: units.clone() };
    let mut made = vec![maker.leaf(rng)];
    for _ in 0..operations {
        let other = if rng.between(0, 2) == 0 {
            made[rng.between(0, made.len() - 1)].clone()
        } else {
            maker.leaf(rng)
        };
        made.push(maker.step(&made[made.len() - 1], &other, rng));
    }
    let Made { tree, set, inner } = maker.cut(&made[made.len() - 1], rng);
    let set = if rng.between(0, 1) == 0 {
        Polytope::from_bytes(&set.to_bytes().unwrap()).unwrap()
    } else {
        set
    };
    let directions = rng.matrix(dim, 3);
    let (values, found) = set.support_points((&directions / &column(&units)).view()).unwrap();
    for ((direction, value), point) in
        directions.columns().into_iter().zip(values).zip(found.columns())
    {
        let (expected, _) = reference(&tree, &direction.to_owned()).unwrap();
        // The reference has a tolerance of 1e-8 on each row.
        assert!(
            (value - expected).abs() < 1e-6 * (1.0 + expected.abs()),
            "{value} is not {expected}"
        );
        let attained = direction.dot(&(&point / &units));
        assert!(
            (-1e-12..1e-9).contains(&(value - attained)),
            "{value} is not attained, but {attained}"
        );
    }
    let (direction, vertex) = (directions.column(0), found.column(0).to_owned());
    assert!(certified(&set, &(&inner * &units)) && certified(&set, &vertex));
    assert!(!certified(&set, &(&vertex + 1e-6 * &direction * &units)));

    // A plane through the vertex touches the set, and one just beyond it misses.
    let (row, reach) =
        (-(&direction / &units).insert_axis(Axis(0)), -direction.dot(&(&vertex / &units)));
    assert!(cut(&set, &row, &array![reach - 1e-6]).is_none());
    let touch = cut(&set, &row, &array![reach]).unwrap();
    let (lower, upper) = touch.bounds().unwrap();
    assert!(
        largest(&((&lower - &vertex) / &units)).max(largest(&((&upper - &vertex) / &units))) < 1e-6
    );
}

#[test]
fn expressions_in_few_dimensions_have_the_support_of_their_linear_program() {
    for_seeds(400, |rng| {
        let (dim, operations) = (rng.between(1, 8), rng.between(0, 6));
        check(rng, dim, operations);
    });
}

#[test]
fn expressions_in_up_to_fifty_dimensions_have_the_support_of_their_linear_program() {
    for_seeds(20, |rng| {
        let (dim, operations) = ([rng.between(9, 49), 50][rng.between(0, 1)], rng.between(1, 3));
        check(rng, dim, operations);
    });
}

#[test]
fn long_sums_and_large_hulls_under_a_few_rows_do_too() {
    for_seeds(12, |rng| {
        let dim = rng.between(2, 8);
        let maker = Maker { dim, units: Vector::ones(dim) };
        let mut sum = |count: usize| {
            let leaves: Vec<Made> = (0..count).map(|_| maker.leaf(rng)).collect();
            leaves.into_iter().reduce(|a, b| {
                let (set, inner) = (a.set.minkowski_sum(&b.set).unwrap(), a.inner + b.inner);
                Made { tree: Tree::Sum(a.tree, b.tree).into(), set, inner }
            })
        };
        let [a, b] = [80, 40].map(|count| sum(count).unwrap());
        let both = maker.step(&a, &b, rng);
        let Made { tree, set, inner } = maker.cut(&maker.cut(&both, rng), rng);
        let direction = rng.vector(dim);
        let (expected, vertex) = reference(&tree, &direction).unwrap();
        assert_close([&support(&set, &direction), &10.0], [&expected, &10.0], 1e-7);
        assert!(
            certified(&set, &(&inner + 0.999 * (&vertex - &inner)))
                && !certified(&set, &(vertex + 1e-3 * direction))
        );
    });
}

#[test]
fn sums_so_long_that_their_multipliers_are_guessed_do_too() {
    for_seeds(8, |rng| {
        let (dim, count) = (rng.between(3, 4), rng.between(1, 2));
        let clouds: Vec<Matrix> = (0..200).map(|_| rng.matrix(dim, 4)).collect();
        let inner = clouds.iter().fold(Vector::zeros(dim), |sum, cloud| sum + cloud.column(0));
        let whole = clouds.iter().map(points).reduce(|a, b| a.minkowski_sum(&b).unwrap()).unwrap();
        let leaves = clouds.into_iter().map(|cloud| Rc::new(Tree::Points(cloud)));
        let tree = leaves.reduce(|a, b| Tree::Sum(a, b).into()).unwrap();
        let a = rng.matrix(count, dim);
        let (b, op) = (a.dot(&inner), [ComparisonOp::Le, ComparisonOp::Eq][rng.between(0, 1)]);
        let set =
            if let ComparisonOp::Eq = op { slice(&whole, &a, &b) } else { cut(&whole, &a, &b) };
        let (set, tree) = (set.unwrap(), Tree::Cut(tree, a.clone(), b, op));
        // The rows bind, bind alone, and don't bind.
        let lean = a.sum_axis(Axis(0));
        for direction in [rng.vector(dim) + &lean, lean.clone(), rng.vector(dim) - &lean] {
            let (expected, _) = reference(&tree, &direction).unwrap();
            assert_close([&support(&set, &direction), &10.0], [&expected, &10.0], 1e-7);
        }
    });
}
