//! The form that queries run on: a flat program and its vectors.

use super::given::Given;
use super::model::Model;
use super::steps::Step;
use super::table::Table;
use crate::Result;
use crate::kernel::columns::Columns;
use smallvec::{SmallVec, smallvec};
use std::sync::{Arc, OnceLock};

/// Column-major vectors. A leaf's vectors never straddle two blocks.
pub(in crate::polytope) type Block = crate::kernel::shared::Shared;

/// The packed form of a graph shares its leaves' blocks, so packing copies no vector.
#[derive(Clone)]
pub(crate) struct Packed {
    pub(in crate::polytope) dim: usize,
    pub(in crate::polytope) vector_count: usize,
    pub(in crate::polytope) steps: Arc<Vec<Step>>,
    pub(in crate::polytope) blocks: SmallVec<[Block; 1]>,
    /// See [`crate::polytope::graph::magnitudes`]. A leaf that was computed has them from the start.
    pub(in crate::polytope) magnitudes: OnceLock<Box<[f64]>>,
    /// Without them, the program is a larger set than the one that it stands for.
    pub(in crate::polytope) sections: Option<Box<Sections>>,
    /// The rows of the same set, if it was given by rows.
    pub(in crate::polytope) given: Option<Arc<Given>>,
}

/// k constraints on the points of a program.
pub(crate) struct Cut {
    pub table: Table,
    /// So many of the first rows come from [rebasing](crate::cuts::make), and need no more of it.
    pub rebased: usize,
    /// Rows that only touched the set were moved by this share of their widths, which may leave a
    /// common vertex as a set of about that size. It is at least ε if the set may be a sliver.
    pub blur: f64,
    pub witness: Witness,
    /// What the solver makes of the whole table, if it has needed that.
    pub prepared: OnceLock<Arc<Model>>,
    /// The same cut with its limits moved outward by their noise, if a bound has needed that.
    pub relaxed: OnceLock<Box<Cut>>,
}

/// A feasible point of a cut. The solver starts there, and so does the next cut.
#[derive(Clone, Default)]
pub(crate) struct Witness {
    /// The [choices](Step::choices) of each step. Those that are missing at the end are 0.
    pub choices: Vec<f64>,
    /// It is known to meet so many of the first rows, which saves trying them again.
    pub checked: usize,
}

/// The steps from `first` to `root` are a cut's program, its [`Cut::slack_variables`] and the sum of the
/// two. No other step uses any but the last.
#[derive(Clone)]
pub(crate) struct Section {
    pub first: usize,
    pub root: usize,
    pub cut: Arc<Cut>,
}

/// The normals and the limits of a set's rows in space, or `None` if it is not given by rows.
pub(crate) type KnownRows = OnceLock<Option<(Columns, Vec<[f64; 2]>)>>;

/// What a packed form has only if it has cuts.
#[derive(Clone, Default)]
pub(crate) struct Sections {
    /// In the order of their steps.
    pub list: SmallVec<[Section; 1]>,
    /// The lower and upper bounds of the set, which take 2d linear programs.
    pub bounds: OnceLock<(Vec<f64>, Vec<f64>)>,
    /// Those of the set without its constraints.
    pub uncut_bounds: OnceLock<(Vec<f64>, Vec<f64>)>,
    pub rows: KnownRows,
    pub sizes: OnceLock<Vec<f64>>,
}

impl Table {
    /// The same program on some vectors, and without rows.
    pub fn program(&self, vectors: Columns) -> Packed {
        Packed::sharing(self.steps.clone(), vectors)
    }
}

impl Packed {
    pub fn new(steps: Vec<Step>, vectors: Columns) -> Self {
        Self::sharing(Arc::new(steps), vectors)
    }

    fn sharing(steps: Arc<Vec<Step>>, vectors: Columns) -> Self {
        let (dim, vector_count) = (vectors.dim(), vectors.len());
        let mut data = vectors.into_data();
        data.shrink_to_fit();
        Self {
            dim,
            vector_count,
            steps,
            blocks: smallvec![data.into()],
            magnitudes: OnceLock::new(),
            sections: None,
            given: None,
        }
    }

    pub fn with_magnitudes(self, magnitudes: Box<[f64]>) -> Self {
        Self { magnitudes: magnitudes.into(), ..self }
    }

    pub fn given(&self) -> Option<&Given> {
        self.given.as_deref()
    }

    pub fn with_given(self, given: Option<Given>) -> Self {
        Self { given: given.map(Arc::new), ..self }
    }

    /// The same program and cuts on other vectors.
    pub fn with_vectors(&self, vectors: Columns) -> Self {
        debug_assert_eq!(vectors.len(), self.vector_count);
        Self::sharing(self.steps.clone(), vectors).with_sections(self.sections())
    }

    /// The same, on as many vectors of the same dimension.
    pub fn with_blocks(&self, blocks: impl Iterator<Item = Block>) -> Self {
        let (steps, magnitudes) = (self.steps.clone(), OnceLock::new());
        Self { steps, blocks: blocks.collect(), magnitudes, sections: None, given: None, ..*self }
            .with_sections(self.sections())
    }

    /// The same program, with `rewrite(old, new)` applied to each vector. `new` starts as zeros.
    pub fn rewritten(&self, dim: usize, rewrite: impl Fn(&[f64], &mut [f64])) -> Result<Self> {
        let mut vectors = Columns::zeros(dim, self.vector_count, "the mapped vectors")?;
        let old = self.blocks().flat_map(|block| block.chunks_exact(self.dim));
        old.zip(vectors.iter_mut()).for_each(|(old, new)| rewrite(old, new));
        Ok(self.with_vectors(vectors))
    }

    pub fn dim(&self) -> usize {
        self.dim
    }

    pub fn vector_count(&self) -> usize {
        self.vector_count
    }

    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    pub fn shared_steps(&self) -> Arc<Vec<Step>> {
        self.steps.clone()
    }

    /// The step that is the set itself.
    pub fn root(&self) -> usize {
        self.steps.len() - 1
    }

    pub fn blocks(&self) -> impl Iterator<Item = &[f64]> + Clone {
        self.blocks.iter().map(|block| &**block)
    }

    /// A range of the entries of all vectors, in runs that are not empty.
    pub fn entries(&self, range: std::ops::Range<usize>) -> impl Iterator<Item = &[f64]> {
        let mut passed = 0;
        self.blocks().filter_map(move |block| {
            let [from, to] =
                [range.start, range.end].map(|at| at.saturating_sub(passed).min(block.len()));
            passed += block.len();
            (from < to).then(|| &block[from..to])
        })
    }

    /// Whether the program only adds zonotopes and points.
    pub fn sums_zonotopes(&self) -> bool {
        self.steps.iter().all(|s| matches!(s, Step::Zonotope(_) | Step::Points(1) | Step::Sum(..)))
    }

    /// Whether the two differ in their vectors at most.
    pub fn same_program(&self, other: &Self) -> bool {
        let (own, others) = (self.sections(), other.sections());
        let same = |(a, b): (&Section, &Section)| {
            a.root == b.root
                && (Arc::ptr_eq(&a.cut, &b.cut) || a.cut.table.same_contents(&b.cut.table))
        };
        self.steps == other.steps && own.len() == others.len() && own.iter().zip(others).all(same)
    }

    pub fn same_contents(&self, other: &Self) -> bool {
        self.same_program(other)
            && self.given().zip(other.given()).is_none_or(|(a, b)| a.has_same_rows(b))
            && self.blocks().flatten().eq(other.blocks().flatten())
    }

    /// The multiply-adds that one direction costs, counting a step as a few.
    pub fn cost(&self) -> f64 {
        (self.vector_count * self.dim + 4 * self.steps.len()) as f64
    }

    /// Each step in turn with its vectors, of which an inner step has none.
    #[inline(always)]
    pub fn walk(&self) -> Walk<'_> {
        Walk { dim: self.dim, steps: self.steps.iter(), blocks: self.blocks.iter(), rest: &[] }
    }
}

pub(crate) struct Walk<'a> {
    dim: usize,
    steps: std::slice::Iter<'a, Step>,
    blocks: std::slice::Iter<'a, Block>,
    rest: &'a [f64],
}

impl<'a> Walk<'a> {
    /// The vectors that the next leaf starts with.
    #[inline(always)]
    pub fn upcoming(&self) -> &'a [f64] {
        match (self.rest, self.blocks.as_slice()) {
            ([], [block, ..]) => block,
            (rest, _) => rest,
        }
    }
}

impl<'a> Iterator for Walk<'a> {
    type Item = (Step, &'a [f64]);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let step = *self.steps.next()?;
        let len = step.vectors() * self.dim;
        if self.rest.len() < len {
            self.rest = self.blocks.next()?;
            // Short blocks lie apart, and are done sooner than memory delivers the next.
            if let Some(later) = self.blocks.as_slice().get(4)
                && later.len() <= 256
            {
                later.chunks(8).for_each(|line| crate::kernel::prefetch(line.as_ptr()));
            }
        }
        Some((step, self.rest.split_off(..len)?))
    }
}
