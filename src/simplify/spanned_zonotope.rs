//! The search in the paper's Algorithm 1: a subset of some vertices that spans a zonotope.
//!
//! Such a subset is point-symmetric, so the candidates are the pairs of vertices that share a
//! midpoint. Every generator of a zonotope is an edge of its shadow on a generic plane, which tells
//! the only zonotope that a candidate can be. That zonotope's own vertices then confirm it.

use crate::boundary::polygon::convex_position;
use crate::boundary::{Search, vertices};
use crate::kernel::columns::Columns;
use crate::kernel::random::Random;
use crate::kernel::vector::{add_scaled, dot, minus, plus, scale, sum_abs};
use crate::{Polytope, Result, memory};

/// With more vertices than this, only the middle of them all is tried as a centre.
const MOST_PAIRED: usize = 2048;
/// Every subset of this many pairs about one centre is tried.
const MOST_EXHAUSTIVE: usize = 8;
/// Points are the same within this share of the slack.
const SAME: f64 = 0.25;

pub(super) struct Spanned {
    /// The centre and the generators.
    pub vectors: Columns,
    /// The indices of the zonotope's vertices, in order.
    pub covered: Vec<usize>,
}

impl Spanned {
    /// How many basis vectors the set has less than it has vertices.
    fn saving(&self) -> usize {
        self.covered.len().saturating_sub(self.vectors.len() - 1)
    }
}

/// The most that a zonotope on this many pairs can save, which is what a parallelotope does.
fn most_saving(pairs: usize) -> usize {
    2 * pairs - (2 * pairs).next_power_of_two().ilog2() as usize
}

type Pair = [u32; 2];

/// The zonotope on some of the `points` that saves the most basis vectors, if any saves one.
pub(super) fn find(points: &Columns, search: &Search) -> Result<Option<Spanned>> {
    if points.len() < 4 {
        return Ok(None);
    }
    let mut finder = Finder::new(points, search)?;
    let mut groups = finder.symmetric_groups()?;
    groups.sort_by_key(|group| std::cmp::Reverse(group.len()));
    // A vertex of a zonotope is in many parallelograms, and a stray one is in few.
    let mut parallelograms = vec![0; points.len()];
    for group in &groups {
        group.as_flattened().iter().for_each(|&j| parallelograms[j as usize] += group.len() - 1);
    }
    let rank = |pair: &Pair| pair.map(|j| parallelograms[j as usize]).into_iter().min();
    for mut group in groups {
        if !finder.could_gain(group.len()) {
            break;
        }
        group.sort_by_key(|pair| std::cmp::Reverse(rank(pair)));
        for size in (MOST_EXHAUSTIVE + 1..=group.len()).rev() {
            if group.get(size).is_none_or(|next| rank(next) < rank(&group[size - 1])) {
                finder.attempt(&group[..size])?;
            }
        }
        group.truncate(MOST_EXHAUSTIVE);
        for mask in (1..1u32 << group.len()).rev() {
            let subset = group.iter().enumerate().filter(|(j, _)| mask >> j & 1 == 1);
            finder.attempt(&subset.map(|(_, &pair)| pair).collect::<Vec<_>>())?;
        }
    }
    Ok(finder.best)
}

struct Finder<'a> {
    points: &'a Columns,
    /// The points relative to the first, in units of slack.
    scaled: Columns,
    /// Generic directions whose entries add up to 1 in size. The first gives the keys.
    probes: Columns,
    /// The key and index of each point, in order.
    sorted: Vec<(f64, usize)>,
    search: &'a Search<'a>,
    best: Option<Spanned>,
}

impl<'a> Finder<'a> {
    fn new(points: &'a Columns, search: &'a Search) -> Result<Self> {
        let dim = points.dim();
        let scaled = points.mapped(dim, |point| search.slack.offset(point, &points[0]))?;
        let mut probes = Columns::from_data(dim, Random::new(0).gaussian(32 * dim));
        probes.iter_mut().for_each(|probe| scale(probe, 1.0 / sum_abs(probe)));
        let mut sorted: Vec<_> =
            scaled.iter().map(|point| dot(&probes[0], point)).zip(0..).collect();
        sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(Self { points, scaled, probes, sorted, search, best: None })
    }

    fn could_gain(&self, pairs: usize) -> bool {
        most_saving(pairs) > self.best.as_ref().map_or(1, Spanned::saving)
    }

    /// The vertex at a place that is given in units of slack.
    fn lookup(&self, place: &[f64]) -> Option<usize> {
        let key = dot(&self.probes[0], place);
        let from = self.sorted.partition_point(|entry| entry.0 < key - SAME);
        let near = self.sorted[from..].iter().take_while(|entry| entry.0 <= key + SAME);
        near.map(|entry| entry.1).find(|&j| minus(&self.scaled[j], place).all(|x| x.abs() <= SAME))
    }

    fn doubled_middle(&self, [a, b]: Pair) -> impl Iterator<Item = f64> {
        plus(&self.scaled[a as usize], &self.scaled[b as usize])
    }

    /// The pairs of vertices, in groups of two or more that share a midpoint.
    fn symmetric_groups(&self) -> Result<Vec<Vec<Pair>>> {
        let count = self.sorted.len();
        if count > MOST_PAIRED {
            let ends = [self.sorted[0].1 as u32, self.sorted[count - 1].1 as u32];
            let doubled: Vec<f64> = self.doubled_middle(ends).collect();
            let partner =
                |j: usize| self.lookup(&minus(&doubled, &self.scaled[j]).collect::<Vec<_>>());
            let pairs =
                (0..count).filter_map(|j| Some([j as u32, partner(j).filter(|&k| j < k)? as u32]));
            return Ok(vec![pairs.collect()]
                .into_iter()
                .filter(|group: &Vec<_>| group.len() > 1)
                .collect());
        }
        let mut pairs = memory::with_capacity(count * (count - 1) / 2, "the work space")?;
        for (k, a) in self.sorted.iter().enumerate() {
            pairs.extend(self.sorted[..k].iter().map(|b| (a.0 + b.0, [a.1 as u32, b.1 as u32])));
        }
        self.search.watch.sort(&mut pairs, |a, b| a.0.total_cmp(&b.0))?;
        let mut groups: Vec<Vec<Pair>> = Vec::new();
        for run in pairs.chunk_by(|a, b| b.0 - a.0 <= SAME).filter(|run| run.len() > 1) {
            let mut open: Vec<Vec<Pair>> = Vec::new();
            for &(_, pair) in run {
                self.search.watch.tick()?;
                let same = |other| {
                    self.doubled_middle(pair)
                        .zip(self.doubled_middle(other))
                        .all(|(a, b)| (a - b).abs() <= SAME)
                };
                match open.iter_mut().rev().find(|group| same(group[0])) {
                    Some(group) => group.push(pair),
                    None => open.push(vec![pair]),
                }
            }
            groups.extend(open.into_iter().filter(|group| group.len() > 1));
        }
        Ok(groups)
    }

    /// Keeps the zonotope that the pairs span, if they span one and it is the best so far.
    fn attempt(&mut self, pairs: &[Pair]) -> Result<()> {
        self.search.watch.tick()?;
        if !self.could_gain(pairs.len()) {
            return Ok(());
        }
        let members = pairs.as_flattened();
        let shadow =
            members.iter().map(|&j| [1, 2].map(|k| dot(&self.probes[k], &self.scaled[j as usize])));
        let mut rim: Vec<usize> = convex_position(shadow, self.search.watch)?
            .into_iter()
            .map(|k| members[k] as usize)
            .collect();
        if rim.len() < 4 || rim.len() % 2 == 1 {
            return Ok(());
        }
        rim.truncate(rim.len() / 2 + 1);
        if !self.corners_are_vertices(&zonotope(&self.scaled, &rim)?) {
            return Ok(());
        }
        let vectors = zonotope(self.points, &rim)?;
        let corners = vertices::list(&Polytope::of_zonotope(vectors.clone())?, self.search)?;
        let place = |corner| self.search.slack.offset(corner, &self.points[0]).collect::<Vec<_>>();
        if let Some(mut covered) =
            corners.iter().map(|c| self.lookup(&place(c))).collect::<Option<Vec<_>>>()
        {
            covered.sort_unstable();
            covered.dedup();
            let found = Spanned { vectors, covered };
            if found.saving() > self.best.as_ref().map_or(1, Spanned::saving) {
                self.best = Some(found);
            }
        }
        Ok(())
    }

    /// A quick test, which nearly every wrong zonotope fails.
    fn corners_are_vertices(&self, vectors: &Columns) -> bool {
        self.probes.iter().all(|probe| {
            let mut corner = vectors[0].to_vec();
            vectors.iter().skip(1).for_each(|g| add_scaled(&mut corner, dot(probe, g).signum(), g));
            self.lookup(&corner).is_some()
        })
    }
}

/// The centre and generators of the zonotope on which `path` leads from a vertex to its opposite.
pub(super) fn zonotope(points: &Columns, path: &[usize]) -> Result<Columns> {
    let mut vectors = Columns::new(points.dim());
    vectors.push_entries(plus(&points[path[0]], &points[path[path.len() - 1]]).map(|x| x / 2.0))?;
    for edge in path.windows(2) {
        vectors.push_entries(minus(&points[edge[1]], &points[edge[0]]).map(|x| x / 2.0))?;
    }
    Ok(vectors)
}
