//! GF(p) above 2^64, in Montgomery's form with a fixed number n of limbs.
//!
//! The radix is 2^(64 (n + 1)): the spare limb lets a whole dot product be reduced at once.

use super::{Elem, Integers};
use crate::base::{Integer, integer};
use crate::dense::Ring;
use crate::word::add_limb_multiple;

/// Limbs up to which the arithmetic needs no scratch space from the heap.
const FIXED: usize = 9;

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct BigPrime {
    p: Integer,
    limbs: Box<[u64]>,
    minus_inverse: u64,
    one: Elem,
    radix_squared: Elem,
}

fn limbs(a: &Elem) -> &[u64] {
    if let Elem::Limbs(limbs) = a { limbs } else { &[] }
}

fn element(limbs: Box<[u64]>) -> Elem {
    if limbs.iter().all(|&limb| limb == 0) { Elem::ZERO } else { Elem::Limbs(limbs) }
}

fn fixed(a: &Integer, n: usize) -> Box<[u64]> {
    integer::limbs(a).chain(std::iter::repeat(0)).take(n).collect()
}

/// `y -= x`, giving the borrow.
#[inline(always)]
fn subtract(y: &mut [u64], x: &[u64]) -> bool {
    y.iter_mut().zip(x).fold(false, |borrow, (y, &x)| {
        let (difference, next) = y.borrowing_sub(x, borrow);
        *y = difference;
        next
    })
}

/// `sum += x y`, for the limbs `y` that `factor` gives from the running sum.
#[inline(always)]
fn add_rows(sum: &mut [u64], x: &[u64], rows: usize, factor: impl Fn(usize, u64) -> u64) {
    let mut overflow = false;
    for i in 0..rows {
        let c = factor(i, sum[i]);
        let carry = add_limb_multiple(&mut sum[i..i + x.len()], c, x);
        (sum[i + x.len()], overflow) = sum[i + x.len()].carrying_add(carry, overflow);
    }
    sum[rows + x.len()] += u64::from(overflow);
}

impl BigPrime {
    pub fn new(p: &Integer) -> Self {
        let limbs: Box<[u64]> = integer::limbs(p).collect();
        let inverse = (0..5).fold(limbs[0], |x, _| x.wrapping_mul(2u64.wrapping_sub(limbs[0].wrapping_mul(x))));
        let radix_power = |k: usize| element(fixed(&((Integer::ONE << (64 * k * (limbs.len() + 1))) % p), limbs.len()));
        Self {
            p: p.clone(),
            minus_inverse: inverse.wrapping_neg(),
            one: radix_power(1),
            radix_squared: radix_power(2),
            limbs,
        }
    }

    pub fn get(&self) -> &Integer {
        &self.p
    }

    /// Nanoseconds for a product and a sum, roughly.
    pub fn cost(&self) -> usize {
        60 + 4 * self.limbs.len().pow(2)
    }

    pub fn is_one(&self, a: &Elem) -> bool {
        *a == self.one
    }

    pub fn integer(&self, n: &Integer) -> Elem {
        self.mul(&element(fixed(&integer::modulo(n, &self.p), self.limbs.len())), &self.radix_squared)
    }

    pub fn residue(&self, a: &Elem) -> Integer {
        integer::from_limbs(limbs(&self.mul(a, &Elem::Limbs(fixed(&Integer::ONE, self.limbs.len())))))
    }

    fn copy(&self, a: &Elem) -> Box<[u64]> {
        if a.is_zero() { vec![0; self.limbs.len()].into() } else { limbs(a).into() }
    }

    /// Reduces a number below 2p, of which `overflow` is the top bit.
    fn fold(&self, mut a: Box<[u64]>, overflow: bool) -> Elem {
        if overflow || a.iter().rev().ge(self.limbs.iter().rev()) {
            subtract(&mut a, &self.limbs);
        }
        element(a)
    }

    pub fn add(&self, a: &Elem, b: &Elem) -> Elem {
        let mut sum = self.copy(a);
        let carry = add_limb_multiple(&mut sum, 1, limbs(b));
        self.fold(sum, carry > 0)
    }

    pub fn sub(&self, a: &Elem, b: &Elem) -> Elem {
        let mut difference = self.copy(a);
        if subtract(&mut difference, limbs(b)) {
            add_limb_multiple(&mut difference, 1, &self.limbs);
        }
        element(difference)
    }

    pub fn mul(&self, a: &Elem, b: &Elem) -> Elem {
        self.dot(std::slice::from_ref(a), std::slice::from_ref(b))
    }

    pub fn inv(&self, a: &Elem) -> Option<Elem> {
        Some(self.integer(&integer::inverse_mod(&self.residue(a), &self.p)?))
    }

    pub fn dot(&self, a: &[Elem], b: &[Elem]) -> Elem {
        let sum = &mut [0; 2 * FIXED + 2];
        match self.limbs.len() {
            2 => self.dot_in(2, sum, a, b),
            3 => self.dot_in(3, sum, a, b),
            4 => self.dot_in(4, sum, a, b),
            6 => self.dot_in(6, sum, a, b),
            n @ ..=FIXED => self.dot_in(n, sum, a, b),
            n => self.dot_in(n, &mut vec![0; 2 * n + 2], a, b),
        }
    }

    /// Inlined, so that a constant `n` unrolls the loops.
    #[inline(always)]
    fn dot_in(&self, n: usize, sum: &mut [u64], a: &[Elem], b: &[Elem]) -> Elem {
        for pair in a.iter().zip(b) {
            if let (Elem::Limbs(a), Elem::Limbs(b)) = pair {
                add_rows(sum, &a[..n], n, |i, _| b[i]);
            }
        }
        self.reduce(n, sum)
    }

    #[inline(always)]
    fn reduce(&self, n: usize, sum: &mut [u64]) -> Elem {
        add_rows(sum, &self.limbs[..n], n + 1, |_, low| low.wrapping_mul(self.minus_inverse));
        self.fold(sum[n + 1..2 * n + 1].into(), sum[2 * n + 1] > 0)
    }

    pub fn product(&self, a: &[Elem], b: &[Elem]) -> Vec<Elem> {
        let lifted = |a: &[Elem]| -> Vec<Integer> { a.iter().map(|c| integer::from_limbs(limbs(c))).collect() };
        let n = self.limbs.len();
        Integers.product(&lifted(a), &lifted(b)).iter().map(|c| self.reduce(n, &mut fixed(c, 2 * n + 2))).collect()
    }
}
