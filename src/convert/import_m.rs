//! Reading ⟨s, B, E⟩ and ⟨c, G, E⟩ with any exponent matrix.
//!
//! Groups of terms with no factor in common form a sum. Otherwise the set is the hull of its two
//! branches, in which one factor is at either end of its range. A hull's own factor is the one whose
//! branches share no other factor. Without such a factor the cost can be exponential.

use super::multilinear::Multilinear;
use crate::kernel::columns::Columns;
use crate::kernel::vector::add_scaled;
use crate::options::Watch;
use crate::{Error, Options, Polytope, Result, input, memory};
use ndarray::{ArrayView1, ArrayView2};

impl Polytope {
    /// The convex hull of { s + Σᵢ (Πₖ αₖ^E\[k,i\]) B\[:,i\] : α ∈ \[0,1\]^p }, which is that set itself
    /// if it is a polytope. E is p×h, and each entry is 0 or 1.
    ///
    /// What [`Self::to_m`] wrote comes back in polynomial time, with no more basis vectors.
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if a size doesn't fit. `Value` for an entry that is not finite, or one of E
    /// that is not 0 or 1. `Limit` if the corners of an E without structure are too many.
    pub fn from_m(
        start: ArrayView1<f64>,
        basis: ArrayView2<f64>,
        exponents: ArrayView2<f64>,
        options: &Options,
    ) -> Result<Self> {
        import(read(("s", start), ("B", basis), exponents)?, 0.0, &options.start()?)
    }

    /// [`Self::from_m`] for the Z-representation, whose factors range over \[−1, 1\].
    ///
    /// # Errors
    ///
    /// Those of [`Self::from_m`].
    pub fn from_z(
        center: ArrayView1<f64>,
        generators: ArrayView2<f64>,
        exponents: ArrayView2<f64>,
        options: &Options,
    ) -> Result<Self> {
        import(read(("c", center), ("G", generators), exponents)?, -1.0, &options.start()?)
    }
}

fn read(
    constant: (&str, ArrayView1<f64>),
    vectors: (&str, ArrayView2<f64>),
    exponents: ArrayView2<f64>,
) -> Result<Multilinear> {
    let (dim, (p, h)) = (input::dimension(constant.1.len())?, exponents.dim());
    input::size("E", "columns", h, vectors.1.ncols())?;
    let vectors = input::matrix(vectors.0, vectors.1, dim)?;
    let constant = input::vector(constant.0, constant.1, dim)?;
    let exponents = input::matrix("E", exponents, p)?;
    if let Some(at) = exponents.iter().position(|&e| e != 0.0 && e != 1.0) {
        let (row, column, value) = (at % p, at / p, exponents[at]);
        return Err(Error::Value(format!("E[{row},{column}] is {value:?}, but must be 0 or 1")));
    }
    Multilinear::new(&constant, &vectors, &exponents, if h == 0 { 0 } else { p })
}

enum Task {
    Solve(Multilinear),
    /// Replaces the last two results by their hull.
    Hull,
    /// Replaces this many results by their sum with a zonotope.
    Sum(usize, Vec<f64>, Columns),
}

/// Points stay a list for as long as they can, so that a chain comes back as one leaf.
enum Built {
    Points(Columns),
    Set(Polytope),
}

impl Built {
    fn into_set(self) -> Result<Polytope> {
        match self {
            Self::Points(points) => Polytope::of_computed_points(points),
            Self::Set(set) => Ok(set),
        }
    }
}

/// `low` is the lower end of a factor's range.
fn import(map: Multilinear, low: f64, watch: &Watch) -> Result<Polytope> {
    let mut held = map.bytes();
    let (mut tasks, mut results) = (vec![Task::Solve(map)], Vec::new());
    while let Some(task) = tasks.pop() {
        watch.tick()?;
        memory::check(held, "the imported set")?;
        let result = match task {
            Task::Solve(map) if map.vectors.is_empty() => {
                held += 8.0 * map.constant.len() as f64 - map.bytes();
                Built::Points(Columns::copied(map.constant.len(), &map.constant)?)
            }
            Task::Solve(map) => {
                held -= map.bytes();
                for task in divide(&map, low, watch)? {
                    held += match &task {
                        Task::Solve(part) => part.bytes(),
                        Task::Sum(_, _, generators) => generators.bytes() + NODE_BYTES,
                        Task::Hull => 0.0,
                    };
                    tasks.push(task);
                }
                continue;
            }
            Task::Hull => match [results.pop(), results.pop()].map(|r| r.expect("both are solved"))
            {
                [Built::Points(lower), Built::Points(mut upper)] => {
                    upper.push(lower.data())?;
                    Built::Points(upper)
                }
                [lower, upper] => {
                    held += NODE_BYTES;
                    let (lower, upper) = (lower.into_set()?, upper.into_set()?);
                    // The order in which an export gives the same factors again.
                    Built::Set(if lower.is_chain() {
                        lower.convex_hull(&upper)
                    } else {
                        upper.convex_hull(&lower)
                    }?)
                }
            },
            Task::Sum(count, center, generators) => {
                held += count as f64 * NODE_BYTES;
                let others = results.drain(results.len() - count..).map(Built::into_set);
                Built::Set(Polytope::of_summands(&center, &generators, others)?)
            }
        };
        results.push(result);
    }
    results.pop().expect("the root is solved").into_set()
}

/// About what a leaf and the node above it take, beside their vectors.
const NODE_BYTES: f64 = 512.0;

/// The tasks that solve a map with at least one term, from the last to run to the first.
fn divide(map: &Multilinear, low: f64, watch: &Watch) -> Result<Vec<Task>> {
    let branches = |factor| Ok::<_, Error>([map.at(factor, low)?, map.at(factor, 1.0)?]);
    let hull =
        |[lower, upper]: [Multilinear; 2]| vec![Task::Hull, Task::Solve(lower), Task::Solve(upper)];
    // The step that takes a chain apart: at 0, only the starting point is left.
    if low == 0.0
        && let Some(factor) = map.common_factor()
    {
        return Ok(hull(branches(factor)?));
    }
    let groups = map.independent_groups();
    if groups.len() > 1 {
        let (mut center, mut generators) = (map.constant.clone(), Columns::new(map.constant.len()));
        let mut tasks = Vec::new();
        for group in groups {
            if let [term] = group[..] {
                // A product of factors has the same range as one.
                add_scaled(&mut center, low.midpoint(1.0), &map.vectors[term]);
                generators
                    .push_entries(map.vectors[term].iter().map(|x| x * ((1.0 - low) / 2.0)))?;
            } else {
                tasks.push(Task::Solve(map.select(&group)?));
            }
        }
        tasks.push(Task::Sum(tasks.len(), center, generators));
        tasks.reverse();
        return Ok(tasks);
    }
    let factors = map.factors_by_use();
    for &factor in &factors {
        watch.tick()?;
        let branches = branches(factor)?;
        if !branches[0].shares_a_factor(&branches[1]) {
            return Ok(hull(branches));
        }
    }
    Ok(hull(branches(factors[0])?))
}
