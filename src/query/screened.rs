//! When the integer screen pays for a batch of directions, and the point sets prepared for it.

use crate::kernel::screen::{Directions, GROUP, Group, LANES, Screen};
use crate::kernel::tile::Panels;
use crate::kernel::vector::{larger, max_abs};
use crate::polytope::packed::Packed;
use crate::polytope::program::Step;
use crate::{Result, memory};

/// Encoding the points costs as much as some dozens of directions.
const LEAST_DIRECTIONS: usize = 256;
/// Encoding the directions costs as much as some groups.
const LEAST_GROUPS: usize = 16;
/// The panels that pass over a group while it is in the cache.
pub(super) const PANELS: usize = 4;

/// The support of a point set in each direction of a panel.
pub(super) type Row = [f64; LANES];

pub(super) struct Screened<'a> {
    dim: usize,
    screen: Screen,
    /// Each screened step in groups of nearly equal size: its row, the vectors, and their first word.
    groups: Vec<(usize, &'a [f64], usize)>,
    words: Vec<[i16; 2]>,
}

/// The work space of a thread: for each panel, its directions and a row for each screened step.
pub(super) type Table = [(Directions, Vec<Row>); PANELS];

pub(super) fn applies_to(step: Step) -> bool {
    matches!(step, Step::Points(_)) && step.vectors() >= *GROUP.start()
}

impl<'a> Screened<'a> {
    pub fn new(packed: &'a Packed, directions: &[f64]) -> Result<Option<Self>> {
        let (dim, count) = (packed.dim(), directions.len() / packed.dim());
        let suits = count >= LEAST_DIRECTIONS && Panels::detect().width(LANES, 1) == LANES;
        let Some(screen) = Screen::new(dim).filter(|_| suits) else { return Ok(None) };
        let mut screened = Self { dim, screen, groups: Vec::new(), words: Vec::new() };
        let mut space = Vec::new();
        for (row, (step, mut rest)) in
            packed.walk().filter(|&(step, _)| applies_to(step)).enumerate()
        {
            for left in (1..=step.vectors().div_ceil(*GROUP.end())).rev() {
                let vectors =
                    rest.split_off(..rest.len() / dim / left * dim).expect("it is a part");
                if max_abs(vectors) > f64::MAX / 2.0 {
                    return Ok(None);
                }
                memory::push(
                    &mut screened.groups,
                    (row, vectors, screened.words.len()),
                    "the work space",
                )?;
                screen.encode(vectors, &mut screened.words, &mut space)?;
            }
        }
        if screened.groups.len() < LEAST_GROUPS {
            return Ok(None);
        }
        // A trial on directions from all over the batch shows whether near ties are too common.
        let spread = directions.chunks_exact(dim).step_by(count / LANES).take(LANES);
        let mut trial = Table::default();
        screened.tabulate(&spread.flatten().copied().collect::<Vec<_>>(), &mut trial)?;
        Ok((4 * trial[0].0.undecided < LANES * screened.groups.len()).then_some(screened))
    }

    /// Fills the table for up to [`PANELS`] panels of directions.
    pub fn tabulate(&self, directions: &[f64], table: &mut Table) -> Result<()> {
        let panels = directions.chunks(LANES * self.dim);
        let (table, count) = (&mut table[..panels.len()], self.groups[self.groups.len() - 1].0 + 1);
        for ((panel, rows), directions) in table.iter_mut().zip(panels) {
            self.screen.prepare(directions, panel)?;
            rows.clear();
            memory::reserve(rows, count, "the work space")?;
        }
        for (first, batch) in (0..).step_by(4).zip(self.groups.chunks(4)) {
            for (share, (panel, rows)) in table.iter_mut().enumerate() {
                let groups = std::array::from_fn(|i| {
                    let (_, vectors, start) = batch[i % batch.len()];
                    // Each panel fetches its share of the next batch.
                    let next = self.groups.get(first + 4 + i).map_or(vectors, |group| group.1);
                    Group {
                        vectors,
                        words: &self.words[start..],
                        upcoming: &next[share * next.len() / PANELS..],
                    }
                });
                for (&(row, ..), found) in batch.iter().zip(self.screen.supports(&groups, panel)) {
                    match rows.get_mut(row) {
                        Some(row) => {
                            *row = std::array::from_fn(|lane| larger(row[lane], found[lane]))
                        }
                        None => rows.push(found),
                    }
                }
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::columns::Columns;
    use crate::query::random::Random;

    #[test]
    fn the_screen_takes_generic_points_and_leaves_ties() {
        let (dim, random) = (64, &mut Random::new(0));
        let directions = random.gaussian(dim * LEAST_DIRECTIONS);
        let takes = |points: Vec<f64>| {
            let packed = Packed::new(vec![Step::Points(400)], Columns::from_data(dim, points));
            Screened::new(&packed, &directions).unwrap().is_some()
        };
        assert_eq!(takes(random.gaussian(dim * 400)), Screen::new(dim).is_some());
        assert!(!takes(random.gaussian(dim).repeat(400)));
    }
}
