//! Writing out ⟨s, B, E⟩ and ⟨s, B, e⟩.

use crate::boundary::{Search, vertices};
use crate::kernel::columns::Columns;
use crate::kernel::vector::{Total, add_scaled, minus};
use crate::options::Watch;
use crate::polytope::packed::indexed::Indexed;
use crate::polytope::packed::steps::Step;
use crate::polytope::packed::unfold::{Term, unfold};
use crate::{Error, Options, Polytope, Result, input, memory};
use ndarray::{Array1, Array2, s};

/// The set { s + Σᵢ (Πₖ αₖ^E\[k,i\]) B\[:,i\] : α ∈ \[0,1\]^p }.
#[derive(Clone, Debug, PartialEq)]
pub struct MRepresentation {
    /// The starting point s.
    pub start: Array1<f64>,
    /// The d×h matrix B.
    pub basis: Array2<f64>,
    /// The p×h matrix E of zeros and ones.
    pub exponents: Array2<f64>,
}

/// A chain: the M-representation whose E is the lower triangular matrix of ones.
#[derive(Clone, Debug, PartialEq)]
pub struct CRepresentation {
    /// The starting point s, which is the last point vₙ.
    pub start: Array1<f64>,
    /// The d×h matrix B = [v₁−v₂, …, vₙ₋₁−vₙ].
    pub basis: Array2<f64>,
    /// The end point e, which is the first point v₁.
    pub end: Array1<f64>,
}

impl Polytope {
    /// Writes out ⟨s, B, E⟩, which takes 8·(d + p)·h bytes.
    ///
    /// It has no place for constraints, so a cut set is written as [its chain](Self::to_chain).
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::Error) if the matrices are above the memory limit.
    pub fn to_m(&self) -> Result<MRepresentation> {
        self.to_m_with(&Options::default())
    }

    /// [`Self::to_m`] as a call that reports its progress and can be cancelled.
    ///
    /// # Errors
    ///
    /// Those of [`Self::to_m`].
    pub fn to_m_with(&self, options: &Options) -> Result<MRepresentation> {
        self.export_m(true, true, options)
    }

    /// Writes out s and B alone, which takes 8·d·h bytes.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::Error) if B is above the memory limit.
    pub fn to_basis(&self) -> Result<(Array1<f64>, Array2<f64>)> {
        self.to_basis_with(&Options::default())
    }

    /// [`Self::to_basis`] as a call that reports its progress and can be cancelled.
    ///
    /// # Errors
    ///
    /// Those of [`Self::to_basis`].
    pub fn to_basis_with(&self, options: &Options) -> Result<(Array1<f64>, Array2<f64>)> {
        self.export_m(true, false, options).map(|m| (m.start, m.basis))
    }

    /// Writes out ⟨s, B, e⟩. It is an [`Error::Value`] if the set is not [a chain](Self::is_chain).
    ///
    /// # Errors
    ///
    /// [`Value`](crate::Error) if the set is not a chain.
    pub fn to_c(&self) -> Result<CRepresentation> {
        self.export_c(true)
    }

    /// [`Self::to_c`], with B left empty unless it is wanted.
    pub(crate) fn export_c(&self, with_basis: bool) -> Result<CRepresentation> {
        if !self.is_chain() {
            return Err(Error::Value("the polytope is not a chain; to_chain makes it one".into()));
        }
        let MRepresentation { start, basis, .. } =
            self.export_m(with_basis, false, &Options::default())?;
        let end = corner(&Indexed::new(&*self.packed()?)?, true)?.into();
        Ok(CRepresentation { start, basis, end })
    }

    /// [`Self::to_m`], with B and E left empty unless they are wanted.
    pub(crate) fn export_m(
        &self,
        with_basis: bool,
        with_exponents: bool,
        options: &Options,
    ) -> Result<MRepresentation> {
        let watch = &options.start()?;
        self.without_constraints(options.tolerance(), watch)?.write_m(
            with_basis,
            with_exponents,
            watch,
        )
    }

    /// The set itself, or the chain of its vertices if it is cut.
    pub(super) fn without_constraints(&self, tolerance: f64, watch: &Watch) -> Result<Self> {
        if self.is_cut() {
            vertices::chain(self, &Search::new(self, tolerance, watch)?)
        } else {
            Ok(self.clone())
        }
    }

    fn write_m(
        &self,
        with_basis: bool,
        with_exponents: bool,
        watch: &Watch,
    ) -> Result<MRepresentation> {
        let (dim, h, p) = (self.dim(), self.basis_count(), self.factor_count());
        let written = with_basis || with_exponents;
        let rows = if with_exponents { p } else { 0 };
        if written {
            memory::check(8.0 * (dim as f64 + rows as f64) * h as f64, "B and E")?;
        }
        let packed = self.packed()?;
        let indexed = Indexed::new(&packed)?;
        let mut writer = Writer {
            basis: Columns::with_capacity(dim, if written { h } else { 0 }, "B")?,
            exponents: memory::zeros(rows, if with_exponents { h } else { 0 }, "E")?,
            factors: 0,
            stack: Vec::new(),
            watch,
        };
        if written {
            unfold(&indexed)?.iter().try_for_each(|term| writer.write(term))?;
        }
        input::no_overflow("B", writer.basis.data())?;
        Ok(MRepresentation {
            start: corner(&indexed, false)?.into(),
            basis: writer.basis.into_array(),
            exponents: writer.exponents,
        })
    }
}

/// The point where all factors are 0, or for a chain with `end` where all are 1.
fn corner(indexed: &Indexed, end: bool) -> Result<Vec<f64>> {
    let mut weights = memory::filled(0.0, indexed.steps.len(), "the work space")?;
    weights[indexed.root()] = 1.0;
    let mut total = Total::new(indexed.dim);
    for (index, &step) in indexed.steps.iter().enumerate().rev() {
        let weight = weights[index];
        let mut vectors = indexed.vectors[index].chunks_exact(indexed.dim);
        match step {
            Step::Points(_) => {
                let point = if end { vectors.next() } else { vectors.next_back() };
                total.add(weight, point.expect("a leaf has a vector"));
            }
            Step::Zonotope(_) => {
                for (j, vector) in vectors.enumerate() {
                    total.add(if end || j == 0 { weight } else { -weight }, vector);
                }
            }
            Step::Sum(a, b) => [a, b].iter().for_each(|&step| weights[step as usize] += weight),
            Step::Hull(a, b) => {
                let operands = [a as usize, b as usize];
                weights[operands[indexed.start_operand(operands) ^ usize::from(end)]] += weight;
            }
        }
    }
    let point: Vec<f64> = total.entries().collect();
    input::no_overflow("s", &point)?;
    Ok(point)
}

/// A set whose columns of B and rows of E run from these indices to the last written.
struct Written {
    start: Vec<f64>,
    first_column: usize,
    first_factor: usize,
    /// Where its negated copy begins, once it has one.
    mirror_column: usize,
}

struct Writer<'a> {
    basis: Columns,
    /// Empty if E is not wanted.
    exponents: Array2<f64>,
    factors: usize,
    stack: Vec<Written>,
    watch: &'a Watch<'a>,
}

impl Writer<'_> {
    fn write(&mut self, term: &Term) -> Result<()> {
        let dim = self.basis.dim();
        let first_column = self.basis.len();
        if let Term::Zonotope(vectors, _) = term {
            let (mut start, first_factor) = (vectors[..dim].to_vec(), self.factors);
            for generator in vectors[dim..].chunks_exact(dim) {
                add_scaled(&mut start, -1.0, generator);
                self.add_factor(generator.iter().map(|g| 2.0 * g), self.basis.len())?;
            }
            let written = Written { start, first_column, first_factor, mirror_column: 0 };
            return memory::push(&mut self.stack, written, "the work space");
        }
        let mut top = self.pop();
        match term {
            Term::Extend(points, _) => {
                for point in points.chunks_exact(dim) {
                    self.add_factor(minus(&top.start, point), top.first_column)?;
                    top.start.copy_from_slice(point);
                }
            }
            Term::Mirror => {
                top.mirror_column = first_column;
                for column in top.first_column..first_column {
                    self.tick()?;
                    let negated: Vec<f64> = self.basis[column].iter().map(|x| 0.0 - x).collect();
                    if !self.exponents.is_empty() {
                        for factor in top.first_factor..self.factors {
                            self.exponents[[factor, self.basis.len()]] =
                                self.exponents[[factor, column]];
                        }
                    }
                    self.basis.push(&negated)?;
                }
            }
            Term::Hull { .. } => {
                let below = self.pop();
                self.add_factor(minus(&top.start, &below.start), below.mirror_column)?;
                top = below;
            }
            Term::Sum | Term::Zonotope(..) => {
                let mut below = self.pop();
                add_scaled(&mut below.start, 1.0, &top.start);
                top = below;
            }
        }
        self.stack.push(top);
        Ok(())
    }

    /// A column of B is short work, but a row or a column of E may be long.
    fn tick(&self) -> Result<()> {
        if self.exponents.is_empty() {
            self.watch.tick_at(self.basis.len())
        } else {
            self.watch.tick()
        }
    }

    fn pop(&mut self) -> Written {
        self.stack.pop().expect("the terms are in postfix order")
    }

    /// Adds a basis vector, and a factor that multiplies it and the columns from `first` on.
    fn add_factor(&mut self, vector: impl Iterator<Item = f64>, first: usize) -> Result<()> {
        self.tick()?;
        self.basis.push_entries(vector)?;
        if !self.exponents.is_empty() {
            self.exponents.slice_mut(s![self.factors, first..self.basis.len()]).fill(1.0);
        }
        self.factors += 1;
        Ok(())
    }
}
