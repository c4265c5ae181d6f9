//! Expansions in powers of a polynomial.

use super::{Ring, div_rem, mul, trim, trimmed};
use crate::base::{cutoffs, parallel};

type Digits<R> = Vec<Vec<<R as Ring>::Elem>>;

/// The first `count` digits of `a` in the monic base `phi`.
pub fn expansion<R: Ring>(ring: &R, a: &[R::Elem], phi: &[R::Elem], count: usize) -> Digits<R> {
    let degree = phi.len() - 1;
    if phi[..degree].iter().all(|c| ring.is_zero(c)) {
        let mut digits = Vec::from_iter(a.chunks(degree).take(count).map(|digit| trimmed(ring, digit.to_vec())));
        digits.resize(count, Vec::new());
        return digits;
    }
    if count * degree / if degree == 1 { 4 } else { 2 } < ring.newton_cutoff() {
        return by_passes(ring, a, phi, count);
    }
    let mut squares = vec![phi.to_vec()];
    while 1 << squares.len() < count {
        squares.push(mul(ring, &squares[squares.len() - 1], &squares[squares.len() - 1]));
    }
    by_halves(ring, a, &squares, count)
}

/// Divides by the largest of the `squares` phi^(2^i), as long as that pays.
fn by_halves<R: Ring>(ring: &R, a: &[R::Elem], squares: &[Vec<R::Elem>], count: usize) -> Digits<R> {
    let (divisor, smaller) = squares.split_last().expect("phi itself is there");
    if smaller.is_empty() || divisor.len() <= ring.newton_cutoff() {
        return by_passes(ring, a, &squares[0], count);
    }
    let stride = 1 << smaller.len();
    let (quotient, low) = div_rem(ring, a, divisor);
    let high = || match count.saturating_sub(stride) {
        0 => Vec::new(),
        rest => by_halves(ring, &div_rem(ring, &quotient, divisor).1, smaller, rest),
    };
    let cost = passes_cost(ring, &low, &squares[0], stride);
    let (mut digits, rest) = parallel::join(cost, || by_halves(ring, &low, smaller, stride.min(count)), high);
    digits.extend(rest);
    digits
}

fn passes_cost<R: Ring>(ring: &R, a: &[R::Elem], phi: &[R::Elem], count: usize) -> usize {
    let degree = phi.len() - 1;
    let steps = (0..count).map(|done| a.len().saturating_sub((done + 1) * degree)).sum::<usize>();
    a.first().map_or(0, |typical| steps * phi[..degree].iter().map(|c| ring.cost(c, typical)).sum::<usize>())
}

/// One division for each digit. A quotient comes from the top down, so the next division can follow it at once.
fn by_passes<R: Ring>(ring: &R, a: &[R::Elem], phi: &[R::Elem], count: usize) -> Digits<R> {
    let (mut digits, cost) = (vec![Vec::new(); count], passes_cost(ring, a, phi, count));
    let passes = |digits: &mut [Vec<R::Elem>], block: &mut Vec<R::Elem>| {
        let len = block.len();
        digits.iter_mut().for_each(|digit| divide_further(ring, phi, digit, block, len));
        block.resize(len, ring.zero());
    };
    let stages = count.clamp(1, 8);
    let blocks = (2 * cost / (stages * cutoffs::STEAL_NANOSECONDS)).min(2 * a.len() / phi.len()).min(24);
    if count > 1 && blocks > 2 && parallel::pays(cost) {
        let mut blocks = Vec::from_iter(a.rchunks(a.len().div_ceil(blocks)).map(<[_]>::to_vec));
        let mut stages = Vec::from_iter(digits.chunks_mut(count.div_ceil(stages)));
        parallel::pipeline(&mut stages, &mut blocks, |digits, block| passes(digits, block));
    } else {
        passes(&mut digits, &mut a.to_vec());
    }
    digits
}

/// Goes on with a division by `phi`. The next `len` terms of the dividend become those of the quotient.
fn divide_further<R: Ring>(ring: &R, phi: &[R::Elem], rest: &mut Vec<R::Elem>, terms: &mut Vec<R::Elem>, len: usize) {
    if !rest.is_empty() {
        terms.resize(len, ring.zero());
        terms.append(rest);
    }
    trim(ring, terms);
    if phi.len() > 2 || terms.is_empty() {
        return (*terms, *rest) = div_rem(ring, terms, phi);
    }
    // Horner's rule needs no copies.
    let root = ring.neg(&phi[0]);
    for i in (1..terms.len()).rev() {
        let (low, high) = terms.split_at_mut(i);
        ring.axpy(&mut low[i - 1..], &root, &high[..1]);
    }
    *rest = trimmed(ring, vec![terms.remove(0)]);
}

/// An [`expansion`] in characteristic `p`, where φ^(p^j) has no more terms than φ.
pub fn frobenius_expansion<R: Ring>(ring: &R, a: &[R::Elem], phi: &[R::Elem], count: usize, p: usize) -> Digits<R> {
    let degree = phi.len() - 1;
    // Level j has the terms of x^(degree p^j) - φ^(p^j), which stand p^j apart.
    let mut levels = vec![Vec::from_iter(phi[..degree].iter().map(|c| ring.neg(c)))];
    while p.pow(levels.len() as u32) <= count {
        levels.push(levels[levels.len() - 1].iter().map(|c| ring.pow(c, p as u64)).collect());
    }
    let mut work = a.to_vec();
    convert(ring, &mut work, &levels, count, p);
    let mut digits = Vec::from_iter(work.chunks(degree).take(count).map(|digit| trimmed(ring, digit.to_vec())));
    digits.resize(count, Vec::new());
    digits
}

/// Leaves `count` digits at the start of `a`. Each division in place leaves its remainder below its quotient.
fn convert<R: Ring>(ring: &R, mut a: &mut [R::Elem], levels: &[Vec<R::Elem>], count: usize, p: usize) {
    let Some((terms, lower)) = levels.split_last() else { return };
    let stride = p.pow(lower.len() as u32);
    let width = terms.len() * stride;
    for done in (0..count).step_by(stride) {
        for start in (width..a.len()).step_by(stride).rev() {
            let (low, high) = a.split_at_mut(start);
            for (target, c) in low[start - width..].chunks_mut(stride).zip(terms).filter(|(_, c)| !ring.is_zero(c)) {
                ring.axpy(target, c, high);
            }
        }
        let remainder;
        (remainder, a) = a.split_at_mut(width.min(a.len()));
        convert(ring, remainder, lower, stride.min(count - done), p);
    }
}

/// An [`expansion`] at a root, by one product, if the factorials up to the degree of `a` are units.
/// Digit j is the sum of the a_(j + k) (j + k)! root^k / k!, over j!.
pub fn taylor_expansion<R: Ring>(ring: &R, a: &[R::Elem], root: &R::Elem, count: usize) -> Digits<R> {
    let mut factorials = vec![ring.one()];
    for i in 1..a.len() {
        factorials.push(ring.mul(&factorials[i - 1], &ring.small(i as i64)));
    }
    let mut reciprocals = vec![ring.inv(&factorials[factorials.len() - 1]).expect("the factorials are units"); a.len()];
    for i in (1..a.len()).rev() {
        reciprocals[i - 1] = ring.mul(&reciprocals[i], &ring.small(i as i64));
    }
    // Each half of the terms has its own chain of powers.
    let terms = |range: std::ops::Range<usize>| {
        let powers = std::iter::successors(Some(ring.pow(root, range.start as u64)), |c| Some(ring.mul(c, root)));
        let term = |(i, power): (usize, R::Elem)| (ring.mul(&a[i], &factorials[i]), ring.mul(&power, &reciprocals[i]));
        Vec::from_iter(range.zip(powers).map(term))
    };
    let (half, cost) = (a.len() / 2, a.first().map_or(0, |typical| a.len() * ring.cost(root, typical)));
    let (low, high) = parallel::join(cost, || terms(0..half), || terms(half..a.len()));
    let (mut weighted, mut series): (Vec<R::Elem>, Vec<R::Elem>) = low.into_iter().chain(high).unzip();
    series.truncate(series.iter().rposition(|c| !ring.is_zero(c)).map_or(0, |last| last + 1));
    series.reverse();
    if series.is_empty() || count == 0 {
        return vec![Vec::new(); count];
    }
    weighted.resize(series.len() + count - 1, ring.zero());
    let sums = ring.middle_product(&weighted, &series);
    let mut digits =
        Vec::from_iter(sums.iter().zip(&reciprocals).map(|(sum, c)| trimmed(ring, vec![ring.mul(sum, c)])));
    digits.resize(count, Vec::new());
    digits
}
