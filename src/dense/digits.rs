//! Expansions in powers of a polynomial.

use super::{Ring, div_rem, mul, trimmed};

/// The first `count` digits of `a` in the monic base `phi`.
pub fn expansion<R: Ring>(ring: &R, a: &[R::Elem], phi: &[R::Elem], count: usize) -> Vec<Vec<R::Elem>> {
    let degree = phi.len() - 1;
    let mut digits: Vec<Vec<R::Elem>> = Vec::with_capacity(count);
    if phi[..degree].iter().all(|c| ring.is_zero(c)) {
        digits.extend(a.chunks(degree).take(count).map(|digit| trimmed(ring, digit.to_vec())));
    } else if degree == 1 && count / 4 < ring.newton_cutoff() {
        // Horner's rule in place: each pass divides by phi, and leaves a digit behind.
        let (mut rest, root) = (a.to_vec(), ring.neg(&phi[0]));
        for done in 0..count.min(a.len()) {
            for i in (done + 1..a.len()).rev() {
                let (low, high) = rest.split_at_mut(i);
                ring.axpy(&mut low[i - 1..], &root, &high[..1]);
            }
        }
        digits.extend(rest.into_iter().take(count).map(|c| trimmed(ring, vec![c])));
    } else {
        let mut squares = vec![phi.to_vec()];
        if count * degree >= 2 * ring.newton_cutoff() {
            while 1 << squares.len() < count {
                squares.push(mul(ring, &squares[squares.len() - 1], &squares[squares.len() - 1]));
            }
        }
        push_digits(ring, a.to_vec(), &squares, count, &mut digits);
    }
    digits.resize(count, Vec::new());
    digits
}

/// Appends `count` digits, dividing by the largest of the `squares` phi^(2^i) that pays.
fn push_digits<R: Ring>(
    ring: &R,
    mut a: Vec<R::Elem>,
    squares: &[Vec<R::Elem>],
    count: usize,
    digits: &mut Vec<Vec<R::Elem>>,
) {
    let (divisor, smaller) = squares.split_last().expect("phi itself is there");
    if !smaller.is_empty() && divisor.len() <= ring.newton_cutoff() {
        return push_digits(ring, a, &squares[..1], count, digits);
    }
    let stride = 1 << smaller.len();
    for done in (0..count).step_by(stride) {
        let (quotient, remainder) = div_rem(ring, &a, divisor);
        match smaller {
            [] => digits.push(remainder),
            _ => push_digits(ring, remainder, smaller, stride.min(count - done), digits),
        }
        a = quotient;
    }
}

/// An [`expansion`] in characteristic `p`, where φ^(p^j) has no more terms than φ.
pub fn frobenius_expansion<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    phi: &[R::Elem],
    count: usize,
    p: usize,
) -> Vec<Vec<R::Elem>> {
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
pub fn taylor_expansion<R: Ring>(ring: &R, a: &[R::Elem], root: &R::Elem, count: usize) -> Vec<Vec<R::Elem>> {
    let (mut factorial, mut weighted) = (ring.one(), Vec::with_capacity(a.len()));
    for (c, i) in a.iter().zip(0..) {
        factorial = ring.mul(&factorial, &ring.small(i.max(1)));
        weighted.push(ring.mul(c, &factorial));
    }
    let mut reciprocals = vec![ring.inv(&factorial).expect("the factorials are units"); a.len()];
    for i in (1..a.len()).rev() {
        reciprocals[i - 1] = ring.mul(&reciprocals[i], &ring.small(i as i64));
    }
    let powers = trimmed(ring, ring.powers(root, a.len()));
    let series = Vec::from_iter(powers.iter().zip(&reciprocals).rev().map(|(power, c)| ring.mul(power, c)));
    let sums = mul(ring, &weighted, &series).into_iter().skip(series.len().saturating_sub(1));
    let mut digits =
        Vec::from_iter(sums.zip(&reciprocals).take(count).map(|(sum, c)| trimmed(ring, vec![ring.mul(&sum, c)])));
    digits.resize(count, Vec::new());
    digits
}
