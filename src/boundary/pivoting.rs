//! The vertices of a simple polytope, by a search of its graph in doubles.
//!
//! Each vertex is worked out afresh from its own d rows, and must be inside all others by more than its
//! error. If every edge of every vertex then ends in another of them, the list is whole, as the graph is
//! connected (Balinski). A vertex that more rows may pass through ends the search without a result.

use super::Budget;
use super::hull::incremental::Indices;
use crate::kernel::columns::Columns;
use crate::kernel::random::Random;
use crate::kernel::vector::{add_scaled, arg_max, dot, max_abs, scale, weighted_size};
use crate::kernel::vectorized;
use crate::rows::active_set::Outcome;
use crate::rows::row_program::RowProgram;
use crate::solve::rows::Rows;
use crate::solve::tolerance::ROUNDING;
use crate::{Error, Result, memory};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

const WHAT: &str = "the vertices";
/// Below this dimension, exact integers are short and their hull is as fast.
const LEAST_DIMENSION: usize = 7;

/// The sides that meet in a vertex, in order. Side 2i is the lower limit of row i, and 2i + 1 its upper.
type Basis = SmallVec<[u16; 24]>;

pub(crate) struct Graph {
    pub vertices: Columns,
    /// For each vertex, the direction in which it is 1 above all its neighbours, and so above the rest.
    pub outward: Columns,
    bases: Vec<Basis>,
}

impl Graph {
    pub fn suits(rows: &Rows) -> bool {
        rows.dim() >= LEAST_DIMENSION && !rows.has_equality() && 2 * rows.len() < u16::MAX.into()
    }

    /// Of rows without an equality, whose solutions are within about the unit box.
    pub fn of(rows: &Rows, budget: Budget) -> Result<Option<Self>> {
        let dim = rows.dim();
        if !Self::suits(rows) {
            return Ok(None);
        }
        let Some(first) = first_basis(rows, budget)? else { return Ok(None) };
        let mut graph =
            Self { vertices: Columns::new(dim), outward: Columns::new(dim), bases: vec![first] };
        let mut seen = FxHashMap::from_iter([(graph.bases[0].clone(), ())]);
        let mut tableau = Tableau::of(rows)?;
        while let Some(basis) = graph.bases.get(graph.vertices.len()).cloned() {
            budget.watch.tick()?;
            budget.check((graph.bases.len() * (20 * dim + 2 * size_of::<Basis>())) as f64, WHAT)?;
            let Some(edges) = vectorized(
                #[inline(always)]
                || tableau.edges_at(rows, &basis),
            ) else {
                return Ok(None);
            };
            let mut outward = vec![0.0; dim];
            for (place, &(entering, length)) in edges.iter().enumerate() {
                let (mut next, side) = (basis.clone(), usize::from(basis[place]));
                add_scaled(&mut outward, sign(side) / length, &rows.normals[side / 2]);
                next.remove(place);
                next.insert(next.partition_point(|&other| other < entering), entering);
                if !seen.contains_key(&next) {
                    memory::insert(&mut seen, next.clone(), (), WHAT)?;
                    memory::push(&mut graph.bases, next, WHAT)?;
                }
            }
            graph.vertices.push(&tableau.values[rows.len()..])?;
            graph.outward.push(&outward)?;
        }
        Ok(Some(graph))
    }

    /// For each side that has any, the places of the vertices on it.
    pub fn on_rows(&self) -> Vec<Indices> {
        let count = self.bases.iter().flatten().max().map_or(0, |&side| usize::from(side) + 1);
        let mut lists = vec![Indices::new(); count];
        for (place, basis) in (0..).zip(&self.bases) {
            basis.iter().for_each(|&side| lists[usize::from(side)].push(place));
        }
        lists.retain(|list| !list.is_empty());
        lists
    }
}

fn sign(side: usize) -> f64 {
    if side.is_multiple_of(2) { -1.0 } else { 1.0 }
}

/// The d sides that are nearest to the optimum in a random direction.
fn first_basis(rows: &Rows, budget: Budget) -> Result<Option<Basis>> {
    let mut solver = RowProgram::of(rows, budget.watch)?.solver;
    match solver.maximize(&Random::new(0).gaussian(rows.dim())) {
        Ok(Outcome::Optimal { .. }) => {}
        Ok(_) | Err(Error::Numerical(_)) => return Ok(None),
        Err(error) => return Err(error),
    }
    let point: Vec<f64> = solver.point().collect();
    let room = |side: u16| {
        let (row, end) = (usize::from(side / 2), usize::from(side % 2));
        (rows.limits[row][end] - dot(&rows.normals[row], &point)).abs()
    };
    let mut sides = Basis::from_iter(0..2 * rows.len() as u16);
    sides.sort_by(|&a, &b| room(a).total_cmp(&room(b)));
    sides.truncate(rows.dim());
    sides.sort_unstable();
    Ok(Some(sides).filter(|sides| sides.len() == rows.dim()))
}

/// The rows and then the coordinates, in terms of the rows of a basis.
struct Tableau {
    /// A column for each coordinate, before any elimination.
    start: Columns,
    columns: Columns,
    /// The value of each at the vertex.
    values: Vec<f64>,
    /// The size of each row on the unit box.
    sizes: Vec<f64>,
}

impl Tableau {
    fn of(rows: &Rows) -> Result<Self> {
        let mut all = rows.normals.clone();
        all.push(Rows::of_box(vec![Rows::OPEN; rows.dim()])?.normals.data())?;
        let (start, ones) = (all.transposed()?, vec![1.0; rows.dim()]);
        let sizes = rows.normals.iter().map(|normal| weighted_size(normal, &ones)).collect();
        Ok(Self { columns: start.clone(), values: vec![0.0; all.len()], start, sizes })
    }

    /// For each side of a basis, the side that ends the edge which leaves it, and how far it is left.
    /// It is `None` unless the basis is plainly that of a simple vertex.
    #[inline(always)]
    fn edges_at(&mut self, rows: &Rows, basis: &[u16]) -> Option<Vec<(u16, f64)>> {
        self.eliminate(basis)?;
        let Self { columns, values, sizes, .. } = self;
        let mut errors = sizes.clone();
        values.fill(0.0);
        for (column, side) in columns.iter().zip(basis.iter().map(|&side| usize::from(side))) {
            add_scaled(values, rows.limits[side / 2][side % 2], column);
            errors.iter_mut().zip(column).for_each(|(sum, x)| *sum += x.abs() * sizes[side / 2]);
        }
        // The inverse of the room that each row has below and above.
        let mut nearness = [0; 2].map(|_| vec![0.0; rows.len()]);
        let mut active = basis.iter().map(|&side| usize::from(side)).peekable();
        for side in 0..2 * rows.len() {
            let room = sign(side) * (rows.limits[side / 2][side % 2] - values[side / 2]);
            if active.next_if_eq(&side).is_none() {
                nearness[side % 2][side / 2] =
                    (room > ROUNDING * errors[side / 2]).then(|| 1.0 / room)?;
            }
        }
        let mut edges = Vec::with_capacity(basis.len());
        for (column, &side) in columns.iter().zip(basis) {
            let inward = -sign(usize::from(side));
            let rooms = nearness[0].iter().zip(&nearness[1]).zip(column);
            let (row, speed) =
                arg_max(rooms.map(|((down, up), x)| f64::max(inward * x * up, -inward * x * down)));
            let entering = 2 * row + usize::from(inward * column[row] > 0.0);
            edges.push((speed > 0.0).then(|| (entering as u16, 1.0 / speed))?);
        }
        Some(edges)
    }

    /// Gauss–Jordan elimination on the columns, until each is the edge of one row of the basis.
    #[inline(always)]
    fn eliminate(&mut self, basis: &[u16]) -> Option<()> {
        let len = self.start.dim();
        self.columns.data_mut().copy_from_slice(self.start.data());
        for (place, row) in basis.iter().map(|&side| usize::from(side / 2)).enumerate() {
            let (before, rest) = self.columns.data_mut().split_at_mut(place * len);
            let (best, size) = arg_max(rest.chunks_exact(len).map(|column| column[row].abs()));
            let (pivot, after) = rest.split_at_mut(len);
            if best > 0 {
                pivot.swap_with_slice(&mut after[(best - 1) * len..][..len]);
            }
            size.is_normal().then_some(())?;
            scale(pivot, 1.0 / pivot[row]);
            for column in before.chunks_exact_mut(len).chain(after.chunks_exact_mut(len)) {
                add_scaled(column, -column[row], pivot);
                column[row] = 0.0;
            }
        }
        max_abs(self.columns.data()).is_finite().then_some(())
    }
}
