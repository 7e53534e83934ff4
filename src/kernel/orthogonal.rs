//! The vector that is orthogonal to d − 1 vectors of integers: in doubles with a proof, or exactly.

use super::double_double::two_sum;
use super::vector::larger;
use dashu_int::IBig;
use smallvec::SmallVec;

/// The most dimensions in which [`rounded`] answers.
pub(crate) const LARGEST_DIM: usize = 16;

/// The vector with each entry within a rounding of the true one, or `None` if doubles can't prove
/// that. `entry(j, i)` is coordinate i of vector j, and is an integer below 2⁵³.
#[inline(always)]
pub(crate) fn rounded(
    dim: usize,
    entry: impl Fn(usize, usize) -> f64,
) -> Option<SmallVec<[f64; 4]>> {
    super::vectorized(
        #[inline(always)]
        || match dim {
            ..=5 => in_lanes::<4, 5>(dim, entry),
            6..=9 => in_lanes::<8, 9>(dim, entry),
            10..=LARGEST_DIM => in_lanes::<16, LARGEST_DIM>(dim, entry),
            _ => None,
        },
    )
}

/// [`rounded`] for three vectors in four dimensions, where exact cofactors fit three machine words.
/// It is `None` only if they are dependent.
#[inline(always)]
pub(crate) fn cofactors([u, v, w]: [[i64; 4]; 3]) -> Option<[f64; 4]> {
    /// A minor has up to 107 bits, so both its parts then fit a word.
    const LOW_BITS: u32 = 56;
    const LOW: i128 = (1 << LOW_BITS) - 1;
    let times = |a: i64, b: i64| i128::from(a) * i128::from(b);
    let minor = |i: usize, j: usize| times(u[i], v[j]) - times(u[j], v[i]);
    let cofactor = |terms: [(i128, i64); 3]| {
        let (mut high, mut low) = (0, 0);
        for (minor, x) in terms {
            high += times((minor >> LOW_BITS) as i64, x);
            low += times((minor & LOW) as i64, x);
        }
        let sign = (high + (low >> LOW_BITS)) >> 127;
        let (high, low) = ((high ^ sign) - sign, (low ^ sign) - sign);
        let (high, low) = (high + (low >> LOW_BITS), low & LOW);
        // Only the leading 63 bits are kept, which is ten more than a double has.
        let (size, exponent) =
            if high >> 64 == 0 { (high << LOW_BITS | low, 0) } else { (high, LOW_BITS) };
        let dropped = 65u32.saturating_sub(size.leading_zeros());
        let unit = f64::from_bits((sign as u64) << 63 | u64::from(1023 + exponent + dropped) << 52);
        (size >> dropped) as i64 as f64 * unit
    };
    let [a, b, c] = [minor(0, 1), minor(0, 2), minor(0, 3)];
    let [d, e, f] = [minor(1, 2), minor(1, 3), minor(2, 3)];
    let normal = [
        cofactor([(d, w[3]), (f, w[1]), (e, -w[2])]),
        cofactor([(c, w[2]), (f, -w[0]), (b, -w[3])]),
        cofactor([(a, w[3]), (e, w[0]), (c, -w[1])]),
        cofactor([(b, w[1]), (d, -w[0]), (a, -w[2])]),
    ];
    (normal != [0.0; 4]).then_some(normal)
}

/// With one coordinate fixed at 1, the others solve B·x = −b. Elimination gives R ≈ B⁻¹, and a residual
/// in twice the precision corrects x. If ‖I − B·R‖ < 1, the norm of R bounds the error that is left.
///
/// A lane holds a vector, and there are at most `D` coordinates.
#[inline(always)]
fn in_lanes<const N: usize, const D: usize>(
    dim: usize,
    entry: impl Fn(usize, usize) -> f64,
) -> Option<SmallVec<[f64; 4]>> {
    let count = dim - 1;
    let mut given = [[0.0; N]; D];
    for (i, column) in given[..dim].iter_mut().enumerate() {
        column[..count].iter_mut().enumerate().for_each(|(j, x)| *x = entry(j, i));
    }
    // Gauss–Jordan in place. The pivot of vector j is coordinate `order[j]`, and the last is free.
    let (mut table, mut order): (_, [usize; D]) = (given, std::array::from_fn(|i| i));
    for j in 0..count {
        let (best, _) = super::vector::arg_max(table[j..dim].iter().map(|column| column[j].abs()));
        table.swap(j, j + best);
        order.swap(j, j + best);
        let (pivots, inverse) = (table[j], 1.0 / table[j][j]);
        let steps: [f64; N] =
            std::array::from_fn(|lane| if lane == j { inverse } else { -pivots[lane] * inverse });
        for column in &mut table[..dim] {
            let factor = column[j];
            for lane in 0..N {
                column[lane] = if lane == j { 0.0 } else { column[lane] } + factor * steps[lane];
            }
        }
        table[j] = steps;
    }
    let (inverse, guess) = (&table[..count], table[count].map(|x| -x));

    // The residual as high + low, and the magnitudes that went into it.
    let (mut high, mut low) = (given[order[count]], [0.0; N]);
    let mut sizes = high.map(f64::abs);
    for (&i, &x) in order[..count].iter().zip(&guess) {
        for lane in 0..N {
            let product = given[i][lane] * x;
            let (sum, left) = two_sum(high[lane], product);
            high[lane] = sum;
            low[lane] += left + given[i][lane].mul_add(x, -product);
            sizes[lane] += product.abs();
        }
    }
    let residual: [f64; N] = std::array::from_fn(|lane| high[lane] + low[lane]);

    let (mut solution, mut defects, mut gains) = ([0.0; N], [0.0; N], [0.0; N]);
    let mut lengths = [0.0; N];
    for (j, column) in inverse.iter().enumerate() {
        let mut defect: [f64; N] = std::array::from_fn(|lane| f64::from(lane == j));
        for (&i, &x) in order[..count].iter().zip(column) {
            (0..N).for_each(|lane| defect[lane] -= given[i][lane] * x);
        }
        for lane in 0..N {
            solution[lane] += column[lane] * residual[j];
            defects[lane] += defect[lane].abs();
            gains[lane] += column[lane].abs();
            lengths[lane] += given[order[j]][lane].abs();
        }
    }
    // A sum lets a NaN through, which a maximum would hide.
    let most = |lanes: [f64; N]| lanes.iter().fold(0.0, |most, x| larger(x.abs(), most));
    let (rounding, gain) = ((dim + 2) as f64 * f64::EPSILON, most(gains));
    let defect = defects.iter().sum::<f64>() + 2.0 * rounding * (1.0 + most(lengths) * gain);
    let error = 2.0 * gain * (defect * most(residual) + rounding * rounding * most(sizes));

    let mut normal: SmallVec<[f64; 4]> = smallvec::smallvec![1.0; dim];
    let mut is_proven = defect < 0.25;
    for j in 0..count {
        let x = guess[j] - solution[j];
        is_proven &= error < x.abs() * (f64::EPSILON / 4.0);
        normal[order[j]] = x;
    }
    is_proven.then_some(normal)
}

/// A vector of integers that is orthogonal to the first d − 1 independent ones, which must exist.
///
/// Every entry of Bareiss's elimination is a minor, so its divisions are exact.
pub(crate) fn exact(
    dim: usize,
    vectors: impl Iterator<Item = impl Iterator<Item = f64>>,
) -> Vec<IBig> {
    // Functions that vanish on the vectors so far: each has `minor` at its own coordinate, and the
    // listed entries at the pivots.
    let mut functions: Vec<(usize, Vec<IBig>)> = (0..dim).map(|i| (i, Vec::new())).collect();
    let (mut pivots, mut minor) = (Vec::new(), IBig::ONE);
    for vector in vectors {
        if functions.len() == 1 {
            break;
        }
        let mut vector: SmallVec<[i64; LARGEST_DIM]> = vector.map(|x| x as i64).collect();
        let zeros = vector.iter().fold(1 << 62, |bits, x| bits | x).trailing_zeros();
        vector.iter_mut().for_each(|x| *x >>= zeros);
        let value = |(own, entries): &(usize, Vec<IBig>)| {
            let terms = entries.iter().zip(&pivots).map(|(x, &i): (_, &usize)| x * vector[i]);
            terms.fold(&minor * vector[*own], |sum, term| sum + term)
        };
        let mut values: Vec<IBig> = functions.iter().map(value).collect();
        let Some(at) = values.iter().position(|value| !value.is_zero()) else { continue };
        let ((pivot, row), lead) = (functions.swap_remove(at), values.swap_remove(at));
        for ((_, entries), value) in functions.iter_mut().zip(values) {
            entries
                .iter_mut()
                .zip(&row)
                .for_each(|(x, y)| *x = (&*x * &lead - y * &value) / &minor);
            entries.push(-value);
        }
        pivots.push(pivot);
        minor = lead;
    }
    let [(own, entries)] = <[_; 1]>::try_from(functions).expect("the vectors span a hyperplane");
    let mut normal = vec![IBig::ZERO; dim];
    normal[own] = minor;
    pivots.into_iter().zip(entries).for_each(|(i, x)| normal[i] = x);
    normal
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::columns::Columns;
    use crate::kernel::integers::quotient;
    use crate::kernel::random::Random;

    #[test]
    fn cofactors_are_the_rounded_determinants_at_every_size_and_thinness() {
        let random = &mut Random::new(1);
        for (bits, thinness) in (0..=53).flat_map(|bits| (0..=bits).map(move |k| (bits, k))) {
            let most = (1i64 << bits) - 1;
            let mut draw = |most: i64| {
                let vector = random.gaussian(4);
                [0, 1, 2, 3].map(|i| ((vector[i] * most as f64) as i64).clamp(-most, most))
            };
            let (u, w, step) = (draw(most), draw(most), draw(most >> thinness));
            let v = [0, 1, 2, 3].map(|i| (u[i] + step[i]).clamp(-most, most));
            let expected = [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]].map(|[i, j, k]| {
                let term = |i: usize, j: usize, k: usize| IBig::from(u[i]) * v[j] * w[k];
                let even = term(i, j, k) + term(j, k, i) + term(k, i, j);
                (even - term(j, i, k) - term(i, k, j) - term(k, j, i)).to_f64().value()
            });
            let found = cofactors([u, v, w]);
            assert_eq!(found.is_none(), expected == [0.0; 4]);
            for (x, y) in found.into_iter().flatten().zip(expected) {
                assert!((x - y).abs() <= f64::EPSILON * y.abs(), "{u:?} {v:?} {w:?}");
            }
        }
    }

    #[test]
    fn a_rounded_normal_is_the_exact_one_however_thin_the_simplex() {
        let (random, mut proven) = (&mut Random::new(0), [0; 7]);
        for (dim, thinness) in (4..=LARGEST_DIM).flat_map(|dim| (0..28).map(move |k| (dim, k % 7)))
        {
            let mut vectors = Columns::from_data(dim, random.gaussian(dim * (dim - 1)));
            for i in 0..dim {
                vectors[0][i] = vectors[1][i] + vectors[0][i] * 200f64.powi(-thinness);
            }
            vectors.data_mut().iter_mut().for_each(|x| *x = (*x * 2f64.powi(49)).round());
            let expected = exact(dim, vectors.iter().map(|vector| vector.iter().copied()));
            for vector in vectors.iter() {
                let product: IBig = expected.iter().zip(vector).map(|(n, &x)| n * x as i64).sum();
                assert!(product.is_zero());
            }
            let Some(found) = rounded(dim, |j, i| vectors[j][i]) else { continue };
            let unit = &expected[found.iter().position(|&x| x == 1.0).unwrap()];
            for (x, n) in found.iter().zip(&expected) {
                assert!((x - quotient(n, unit, 0)).abs() <= f64::EPSILON * x.abs());
            }
            proven[thinness as usize] += 1;
        }
        assert!(proven[0] > 48 && proven[6] == 0, "{proven:?}");
    }
}
