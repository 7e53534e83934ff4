//! Adding segments up in a few groups, each with the sign that suits its group.
//!
//! The total length of the sums is the mean width that is kept. The pair of groups that loses least
//! is joined until few enough are left. Then single segments change their group while that gains.

use super::whitening::Whitening;
use crate::approximate::outline::Outline;
use crate::kernel::columns::Columns;
use crate::kernel::dots::dots;
use crate::kernel::vector::{Total, add_scaled, arg_max, dot, norm};
use crate::options::Watch;
use crate::{Result, memory};
use std::ops::Range;

const WHAT: &str = "the work space";
/// The multiply-adds for joining groups, and as many again for the changes. Each takes a tenth of a second.
const WORK: f64 = 2e8;
/// Changes stop after this many passes, or after one that gains less than `LEAST_GAIN` of the length.
const MOST_PASSES: usize = 30;
const LEAST_GAIN: f64 = 1e-5;

/// Summands that are replaced by a segment, with those that each can choose from.
pub(super) struct Segments {
    halves: Columns,
    /// Of the segments after the generators, whose own are 0.
    middles: Columns,
    choices: Vec<Range<usize>>,
}

/// A summand's segment, and where it went.
#[derive(Clone, Copy)]
struct Place {
    segment: usize,
    group: usize,
    sign: f64,
}

impl Segments {
    pub fn of(generators: &Columns) -> Result<Self> {
        let (dim, mut choices) = (generators.dim(), memory::with_capacity(generators.len(), WHAT)?);
        choices.extend((0..generators.len()).map(|j| j..j + 1));
        Ok(Self {
            halves: Columns::copied(dim, generators.data())?,
            middles: Columns::new(dim),
            choices,
        })
    }

    /// Adds a summand with the segments between some pairs of its points.
    pub fn push_choice(&mut self, ends: &Columns) -> Result<()> {
        let (first, pairs) = (self.halves.len(), (0..ends.len()).step_by(2));
        for j in pairs.clone() {
            let is_same = |k: usize| {
                (0..2).any(|end| ends[k] == ends[j + end] && ends[k + 1] == ends[j + 1 - end])
            };
            if !pairs.clone().take(j / 2).any(is_same) {
                let both = || ends[j].iter().zip(&ends[j + 1]);
                self.halves.push_entries(both().map(|(a, b)| a.midpoint(-b)))?;
                self.middles.push_entries(both().map(|(a, b)| a.midpoint(*b)))?;
            }
        }
        memory::push(&mut self.choices, first..self.halves.len(), WHAT)
    }

    /// A zonotope with at most `budget` generators, inside the sum of the summands.
    pub fn merged(&self, budget: usize, whitening: &Whitening, watch: &Watch) -> Result<Outline> {
        let dim = self.halves.dim();
        if self.choices.is_empty() {
            return Ok(Outline::point(&vec![0.0; dim]));
        }
        let images = whitening.images(&self.halves)?;
        let longest = |choice: &Range<usize>| {
            choice.start + arg_max(choice.clone().map(|j| norm(&images[j]))).0
        };
        let place = |(group, choice)| Place { segment: longest(choice), group, sign: 1.0 };
        let mut places: Vec<Place> = self.choices.iter().enumerate().map(place).collect();
        if (1..places.len()).contains(&budget) {
            let count =
                ((WORK / 4.0 / images.dim() as f64).sqrt() as usize).max(budget).min(places.len());
            if count < places.len() {
                gather(&mut places, &images, count, watch)?;
            }
            let sums = sums(&places, &images, count)?;
            join(&mut places, sums, budget, watch)?;
            self.improve(&mut places, &images, budget, watch)?;
        }
        let (mut center, generators) = (Total::new(dim), self.halves.len() - self.middles.len());
        let mut totals = vec![Total::new(dim); budget.min(places.len())];
        for &Place { segment, group, sign } in &places {
            segment.checked_sub(generators).inspect(|&j| center.add(1.0, &self.middles[j]));
            totals
                .get_mut(group)
                .into_iter()
                .for_each(|total| total.add(sign, &self.halves[segment]));
        }
        let mut outline = Outline::point(&center.entries().collect::<Vec<_>>());
        totals.iter().try_for_each(|total| outline.push(total.entries()))?;
        Ok(outline)
    }

    /// Takes each summand out, and puts it back with the segment, group and sign that add most.
    fn improve(
        &self,
        places: &mut [Place],
        images: &Columns,
        count: usize,
        watch: &Watch,
    ) -> Result<()> {
        let mut sums = sums(places, images, count)?;
        let mut lengths: Vec<f64> = sums.iter().map(norm).collect();
        let passes = WORK / (images.data().len() as f64 * count as f64);
        let mut products = vec![0.0; count];
        for _ in 0..(passes as usize).clamp(1, MOST_PASSES) {
            let before: f64 = lengths.iter().sum();
            for (place, choice) in places.iter_mut().zip(&self.choices) {
                watch.tick()?;
                let shift = |place: Place, way: f64, sums: &mut Columns, lengths: &mut [f64]| {
                    add_scaled(&mut sums[place.group], way * place.sign, &images[place.segment]);
                    lengths[place.group] = norm(&sums[place.group]);
                };
                shift(*place, -1.0, &mut sums, &mut lengths);
                let mut most = f64::NEG_INFINITY;
                for segment in choice.clone() {
                    let own = norm(&images[segment]);
                    dots(&images[segment], [sums.data()].into_iter(), &mut products)?;
                    let gains = lengths
                        .iter()
                        .zip(&products)
                        .map(|(&length, &x)| joint(own, length, x) - length);
                    let (group, gain) = arg_max(gains);
                    if gain > most {
                        (most, *place) =
                            (gain, Place { segment, group, sign: products[group].signum() });
                    }
                }
                shift(*place, 1.0, &mut sums, &mut lengths);
            }
            if lengths.iter().sum::<f64>() <= (1.0 + LEAST_GAIN) * before {
                break;
            }
        }
        Ok(())
    }
}

/// The length of a ± b with the better sign, from their lengths and their product.
fn joint(a: f64, b: f64, product: f64) -> f64 {
    (a * a + b * b + 2.0 * product.abs()).sqrt()
}

fn sums(places: &[Place], images: &Columns, count: usize) -> Result<Columns> {
    let mut sums = Columns::zeros(images.dim(), count, WHAT)?;
    places
        .iter()
        .for_each(|place| add_scaled(&mut sums[place.group], place.sign, &images[place.segment]));
    Ok(sums)
}

/// Makes `count` groups around segments of all lengths, with a single look at each of the others.
fn gather(places: &mut [Place], images: &Columns, count: usize, watch: &Watch) -> Result<()> {
    let lengths: Vec<f64> = places.iter().map(|place| norm(&images[place.segment])).collect();
    let mut order: Vec<usize> = (0..places.len()).collect();
    watch.sort(&mut order, |&a, &b| lengths[b].total_cmp(&lengths[a]).then(a.cmp(&b)))?;
    // The longest are all taken, and ever fewer of the shorter ones.
    let spare = (places.len() - count) as f64;
    let seeds: Vec<usize> = (0..count)
        .map(|j| order[j + (spare * (j as f64 / count as f64).powi(3)) as usize])
        .collect();
    let units = images.select(seeds.iter().map(|&j| places[j].segment))?;
    let mut products = vec![0.0; count];
    for place in places {
        watch.tick()?;
        dots(&images[place.segment], [units.data()].into_iter(), &mut products)?;
        let along =
            products.iter().zip(&seeds).map(|(x, &j)| x.abs() / lengths[j].max(f64::MIN_POSITIVE));
        place.group = arg_max(along).0;
        place.sign = products[place.group].signum();
    }
    Ok(())
}

/// Joins groups, with these sums, until `budget` are left, and numbers those from 0.
fn join(places: &mut [Place], mut sums: Columns, budget: usize, watch: &Watch) -> Result<()> {
    let count = sums.len();
    let (mut lengths, mut products): (Vec<f64>, _) =
        (sums.iter().map(norm).collect(), vec![0.0; count]);
    // For each group, the one that it has joined, which is itself at first, and its sign there.
    let mut homes: Vec<(usize, f64)> = (0..count).map(|j| (j, 1.0)).collect();
    // Its best partner and the change in length, which is only a bound once that partner has changed.
    let mut partners: Vec<(Option<usize>, f64)> = vec![(None, 0.0); count];
    let mut left = count;
    while left > budget {
        watch.tick()?;
        let a = arg_max(partners.iter().map(|partner| partner.1)).0;
        let Some(b) = partners[a].0 else {
            dots(&sums[a], [sums.data()].into_iter(), &mut products)?;
            let change = |j: usize| match j != a && homes[j].0 == j {
                true => joint(lengths[a], lengths[j], products[j]) - lengths[a] - lengths[j],
                false => f64::NEG_INFINITY,
            };
            let (b, change) = arg_max((0..count).map(change));
            partners[a] = (Some(b), change);
            continue;
        };
        let (sign, other) = (dot(&sums[a], &sums[b]).signum(), sums[b].to_vec());
        add_scaled(&mut sums[a], sign, &other);
        lengths[a] = norm(&sums[a]);
        homes.iter_mut().filter(|home| home.0 == b).for_each(|home| *home = (a, sign * home.1));
        for partner in partners.iter_mut().filter(|partner| [Some(a), Some(b)].contains(&partner.0))
        {
            partner.0 = None;
        }
        (partners[b], left) = ((None, f64::NEG_INFINITY), left - 1);
    }
    let kept: Vec<usize> = (0..count).filter(|&j| homes[j].0 == j).collect();
    for place in places {
        let (home, sign) = homes[place.group];
        (place.group, place.sign) = (kept.partition_point(|&j| j < home), sign * place.sign);
    }
    Ok(())
}
