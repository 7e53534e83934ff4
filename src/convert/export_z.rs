//! Writing out the Z-representation.
//!
//! The hull of two sets is ⟨(c₁+c₂)/2, [c₁−c₂, G₁, G₁, G₂, −G₂]/2, E⟩, with 2h₁ + 2h₂ + 1 generators.
//! So a run of hulls is regrouped to join the smallest operands first, which for n points is a
//! balanced tree with O(n²) generators.

use crate::kernel::columns::Columns;
use crate::kernel::vector::{add_scaled, plus};
use crate::options::Watch;
use crate::polytope::packed::indexed::Indexed;
use crate::polytope::packed::unfold::{Term, unfold};
use crate::{Options, Polytope, Result, input, memory};
use ndarray::{Array1, Array2, s};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const WHAT: &str = "G and E";

/// The set { c + Σᵢ (Πₖ αₖ^E\[k,i\]) G\[:,i\] : α ∈ \[−1,1\]^p }.
#[derive(Clone, Debug, PartialEq)]
pub struct ZRepresentation {
    /// The centre c.
    pub center: Array1<f64>,
    /// The d×h matrix G.
    pub generators: Array2<f64>,
    /// The p×h matrix E of zeros and ones.
    pub exponents: Array2<f64>,
}

impl Polytope {
    /// Writes out ⟨c, G, E⟩. A zonotope has E = I, and a chain of n points has O(n²) generators.
    /// A cut set is written as [its chain](Self::to_chain).
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::Error) if the matrices are above the memory limit.
    pub fn to_z(&self) -> Result<ZRepresentation> {
        self.to_z_with(&Options::default())
    }

    /// [`Self::to_z`] as a call that reports its progress and can be cancelled.
    ///
    /// # Errors
    ///
    /// Those of [`Self::to_z`].
    pub fn to_z_with(&self, options: &Options) -> Result<ZRepresentation> {
        self.export_z(true, true, options)
    }

    /// [`Self::to_z`], with G and E left empty unless they are wanted.
    pub(crate) fn export_z(
        &self,
        with_generators: bool,
        with_exponents: bool,
        options: &Options,
    ) -> Result<ZRepresentation> {
        let watch = &options.start()?;
        self.without_constraints(options.tolerance(), watch)?.write_z(
            with_generators,
            with_exponents,
            watch,
        )
    }

    fn write_z(
        &self,
        with_generators: bool,
        with_exponents: bool,
        watch: &Watch,
    ) -> Result<ZRepresentation> {
        // Each factor has a generator of its own, so this much is known before the tree is built.
        let least = self.factor_count() as f64;
        let rows =
            f64::from(with_generators) * self.dim() as f64 + f64::from(with_exponents) * least;
        memory::check(8.0 * rows * least, WHAT)?;
        let packed = self.packed()?;
        let indexed = Indexed::new(&packed)?;
        let terms = unfold(&indexed)?;
        let tree = Tree::of(&terms, self.dim())?;
        let root = tree.nodes.len() - 1;
        let center = tree.centers[root].to_vec().into();
        let columns =
            if with_generators || with_exponents { tree.nodes[root].generators } else { 0 };
        let rows = if with_exponents { tree.nodes[root].factors } else { 0 };
        memory::check(8.0 * (self.dim() + rows) as f64 * columns as f64, WHAT)?;
        let mut generators = Columns::zeros(self.dim(), columns, WHAT)?;
        let mut exponents = memory::zeros(rows, if with_exponents { columns } else { 0 }, WHAT)?;
        if columns > 0 {
            tree.write(&mut generators, &mut exponents, watch)?;
        }
        input::no_overflow("G", generators.data().iter().chain(tree.centers.data()))?;
        Ok(ZRepresentation { center, generators: generators.into_array(), exponents })
    }
}

enum Kind<'a> {
    /// Its generators.
    Zonotope(&'a [f64]),
    Sum(usize, usize),
    Hull(usize, usize),
}

struct Node<'a> {
    kind: Kind<'a>,
    generators: usize,
    factors: usize,
}

/// The expression, with operands before their users and the set itself last.
struct Tree<'a> {
    nodes: Vec<Node<'a>>,
    centers: Columns,
}

/// The operands of a run of hulls that is still open, and what they have all been moved by.
struct Open {
    operands: Vec<usize>,
    offset: Vec<f64>,
}

impl<'a> Tree<'a> {
    fn of(terms: &'a [Term], dim: usize) -> Result<Self> {
        let mut tree = Self { nodes: Vec::new(), centers: Columns::new(dim) };
        let mut stack: Vec<Open> = Vec::new();
        let alone = |node| Open { operands: vec![node], offset: vec![0.0; dim] };
        for term in terms {
            let mut pop = || stack.pop().expect("the terms are in postfix order");
            let open = match term {
                Term::Mirror => continue,
                Term::Zonotope(vectors, _) => {
                    alone(tree.add(Kind::Zonotope(&vectors[dim..]), vectors[..dim].to_vec())?)
                }
                Term::Extend(points, _) => {
                    let mut open = pop();
                    for point in points.chunks_exact(dim) {
                        let node = tree.add(Kind::Zonotope(&[]), point.to_vec())?;
                        tree.join(&mut open, alone(node));
                    }
                    open
                }
                Term::Hull { .. } => {
                    let (mut larger, smaller) = (pop(), pop());
                    tree.join(&mut larger, smaller);
                    larger
                }
                Term::Sum => {
                    let (second, first) = (pop(), pop());
                    tree.sum(first, second)?
                }
            };
            memory::push(&mut stack, open, WHAT)?;
        }
        let root = tree.close(stack.pop().expect("a set is left"))?;
        // A last node that holds the set, wherever the root is.
        let origin = tree.add(Kind::Zonotope(&[]), vec![0.0; dim])?;
        tree.add(Kind::Sum(root, origin), tree.centers[root].to_vec())?;
        Ok(tree)
    }

    fn add(&mut self, kind: Kind<'a>, center: Vec<f64>) -> Result<usize> {
        let both = |a: usize, b: usize| {
            let (a, b) = (&self.nodes[a], &self.nodes[b]);
            (a.generators.saturating_add(b.generators), a.factors + b.factors)
        };
        let (generators, factors) = match kind {
            Kind::Zonotope(vectors) => (vectors.len() / center.len(), vectors.len() / center.len()),
            Kind::Sum(a, b) => both(a, b),
            Kind::Hull(a, b) => {
                (both(a, b).0.saturating_mul(2).saturating_add(1), both(a, b).1 + 1)
            }
        };
        self.centers.push(&center)?;
        memory::push(&mut self.nodes, Node { kind, generators, factors }, WHAT)?;
        Ok(self.nodes.len() - 1)
    }

    /// Moves the operands of `other` into `open`.
    fn join(&mut self, open: &mut Open, other: Open) {
        for &operand in &other.operands {
            add_scaled(&mut self.centers[operand], 1.0, &other.offset);
            add_scaled(&mut self.centers[operand], -1.0, &open.offset);
        }
        open.operands.extend(other.operands);
    }

    /// A translation leaves a run of hulls open.
    fn sum(&mut self, mut first: Open, mut second: Open) -> Result<Open> {
        let is_point =
            |open: &Open| open.operands.len() == 1 && self.nodes[open.operands[0]].factors == 0;
        if is_point(&first) {
            std::mem::swap(&mut first, &mut second);
        }
        if is_point(&second) {
            add_scaled(&mut first.offset, 1.0, &second.offset);
            add_scaled(&mut first.offset, 1.0, &self.centers[second.operands[0]]);
            return Ok(first);
        }
        let (a, b) = (self.close(first)?, self.close(second)?);
        let node = self.add(Kind::Sum(a, b), plus(&self.centers[a], &self.centers[b]).collect())?;
        Ok(Open { operands: vec![node], offset: vec![0.0; self.centers.dim()] })
    }

    fn close(&mut self, open: Open) -> Result<usize> {
        let entry = |tree: &Self, node: usize| Reverse((tree.nodes[node].generators, node));
        let mut smallest: BinaryHeap<_> =
            open.operands.iter().map(|&node| entry(self, node)).collect();
        loop {
            let Reverse((_, a)) = smallest.pop().expect("a run has an operand");
            let Some(Reverse((_, b))) = smallest.pop() else {
                add_scaled(&mut self.centers[a], 1.0, &open.offset);
                return Ok(a);
            };
            let middle = self.centers[a].iter().zip(&self.centers[b]).map(|(a, b)| a.midpoint(*b));
            let hull = self.add(Kind::Hull(a, b), middle.collect())?;
            smallest.push(entry(self, hull));
        }
    }

    /// Fills G, and E unless it is empty.
    fn write(
        &self,
        generators: &mut Columns,
        exponents: &mut Array2<f64>,
        watch: &Watch,
    ) -> Result<()> {
        // The first column and first factor of each node in use, and what its hulls scale it by.
        let mut places = memory::filled(None, self.nodes.len(), WHAT)?;
        places[self.nodes.len() - 1] = Some((0, 0, 1.0));
        for (index, node) in self.nodes.iter().enumerate().rev() {
            let Some((column, factor, scale)) = places[index] else { continue };
            let (a, b, hull) = match node.kind {
                Kind::Zonotope(_) => continue,
                Kind::Sum(a, b) => (a, b, 0),
                Kind::Hull(a, b) => (a, b, 1),
            };
            let (first, scale) = (&self.nodes[a], scale / (1 + hull) as f64);
            places[a] = Some((column + hull, factor, scale));
            places[b] = Some((
                column + hull + (1 + hull) * first.generators,
                factor + first.factors,
                scale,
            ));
        }
        let with_exponents = !exponents.is_empty();
        for (node, place) in self.nodes.iter().zip(&places) {
            let Some((column, factor, scale)) = *place else { continue };
            watch.tick()?;
            match node.kind {
                Kind::Zonotope(vectors) => {
                    for (j, generator) in vectors.chunks_exact(generators.dim()).enumerate() {
                        add_scaled(&mut generators[column + j], scale, generator);
                        if with_exponents {
                            exponents[[factor + j, column + j]] = 1.0;
                        }
                    }
                }
                Kind::Sum(..) => {}
                Kind::Hull(a, b) => {
                    let own = factor + node.factors - 1;
                    if with_exponents {
                        exponents[[own, column]] = 1.0;
                    }
                    for (operand, sign) in [(a, 1.0), (b, -1.0)] {
                        add_scaled(
                            &mut generators[column],
                            sign * scale / 2.0,
                            &self.centers[operand],
                        );
                        let (first, count) = (
                            places[operand].expect("it is in use").0,
                            self.nodes[operand].generators,
                        );
                        for j in first..first + count {
                            watch.tick_at(j)?;
                            let original = generators[j].to_vec();
                            add_scaled(&mut generators[j + count], sign, &original);
                            if with_exponents {
                                let (from, mut to) = exponents.multi_slice_mut((
                                    s![factor..=own, j],
                                    s![factor..=own, j + count],
                                ));
                                to.assign(&from);
                                to[own - factor] = 1.0;
                            }
                        }
                    }
                }
            }
        }
        Ok(())
    }
}
