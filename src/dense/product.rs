//! Products of polynomials that need nothing but the ring's operations.

use super::{Ring, padded};
use crate::base::{cutoffs, parallel};

pub fn schoolbook<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    let len = a.len() + b.len() - 1;
    if ring.delays_reduction() {
        let reversed: Vec<R::Elem> = short.iter().rev().cloned().collect();
        let top = short.len() - 1;
        let term = |k: usize| ring.dot(&long[k.saturating_sub(top)..], &reversed[top.saturating_sub(k)..]);
        let cost = long.len() * short.len() * ring.cost(&short[top / 2], &long[long.len() / 2]) / 3;
        return if parallel::pays(cost) { parallel::tabulate(len, cost, term) } else { (0..len).map(term).collect() };
    }
    let mut product = padded(ring, &[], len);
    for (i, c) in short.iter().enumerate().filter(|(_, c)| !ring.is_zero(c)) {
        ring.axpy(&mut product[i..], c, long);
    }
    product
}

/// One level of Karatsuba's method, or the schoolbook's. The parts go back to [`Ring::product`].
pub fn karatsuba<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    if short.len() < cutoffs::KARATSUBA {
        return schoolbook(ring, long, short);
    }
    let half = long.len().div_ceil(2);
    let (long_low, long_high) = long.split_at(half);
    let mut product = padded(ring, &[], a.len() + b.len() - 1);
    if short.len() <= half {
        ring.add_slice(&mut product, &ring.product(long_low, short));
        ring.add_slice(&mut product[half..], &ring.product(long_high, short));
        return product;
    }
    let (short_low, short_high) = short.split_at(half);
    let folded = |low: &[R::Elem], high: &[R::Elem]| {
        let mut sum = low.to_vec();
        ring.add_slice(&mut sum, high);
        sum
    };
    let (low, high) = (ring.product(long_low, short_low), ring.product(long_high, short_high));
    let mut middle = ring.product(&folded(long_low, long_high), &folded(short_low, short_high));
    ring.sub_slice(&mut middle, &low);
    ring.sub_slice(&mut middle, &high);
    product[..low.len()].clone_from_slice(&low);
    product[2 * half..].clone_from_slice(&high);
    ring.add_slice(&mut product[half..], &middle);
    product
}
