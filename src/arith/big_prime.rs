//! GF(p) above 2^64, in Montgomery's form with a fixed number n of limbs.
//!
//! The radix is 2^(64 (n + 1)): the spare limb lets a whole dot product be reduced at once.

use smallvec::SmallVec;

use super::{Elem, Integers};
use crate::base::{Integer, cutoffs, integer, parallel};
use crate::dense::Ring;
use crate::word::add_limb_multiple;

/// Room for a sum of products, which needs no heap up to 9 limbs.
type Scratch = SmallVec<[u64; 20]>;

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct BigPrime {
    p: Integer,
    limbs: Box<[u64]>,
    minus_inverse: u64,
    one: Elem,
    radix_squared: Elem,
    /// The limbs of 2^(64 (i + 2)) modulo p, for i < n.
    shifts: Vec<Elem>,
}

fn limbs(a: &Elem) -> &[u64] {
    if let Elem::Limbs(limbs) = a { limbs } else { &[] }
}

fn element(limbs: Box<[u64]>) -> Elem {
    if limbs.iter().all(|&limb| limb == 0) { Elem::ZERO } else { Elem::Limbs(limbs) }
}

/// Sets `y` in the memory that it has.
#[inline(always)]
fn store(y: &mut Elem, value: &[u64]) {
    match y {
        _ if value.iter().all(|&limb| limb == 0) => *y = Elem::ZERO,
        Elem::Limbs(limbs) => limbs[..value.len()].copy_from_slice(value),
        _ => *y = Elem::Limbs(value.into()),
    }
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

#[inline(always)]
fn add_product(n: usize, sum: &mut [u64], a: &Elem, b: &Elem) {
    if let (Elem::Limbs(a), Elem::Limbs(b)) = (a, b) {
        let b = &b[..n];
        add_rows(sum, &a[..n], n, |i, _| b[i]);
    }
}

impl BigPrime {
    pub fn new(p: &Integer) -> Self {
        let limbs: Box<[u64]> = integer::limbs(p).collect();
        let inverse = (0..5).fold(limbs[0], |x, _| x.wrapping_mul(2u64.wrapping_sub(limbs[0].wrapping_mul(x))));
        let (n, shift) =
            (limbs.len(), |count: usize| element(fixed(&((Integer::ONE << (64 * count)) % p), limbs.len())));
        Self {
            p: p.clone(),
            minus_inverse: inverse.wrapping_neg(),
            one: shift(n + 1),
            radix_squared: shift(2 * n + 2),
            shifts: (2..n + 2).map(shift).collect(),
            limbs,
        }
    }

    pub fn get(&self) -> &Integer {
        &self.p
    }

    /// Nanoseconds for a product and a sum, roughly.
    pub fn cost(&self) -> usize {
        25 + 3 * self.limbs.len().pow(2)
    }

    pub fn one(&self) -> &Elem {
        &self.one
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
    #[inline(always)]
    fn fold(&self, a: &mut [u64], overflow: bool) {
        let p = &self.limbs[..a.len()];
        if overflow || a.iter().rev().ge(p.iter().rev()) {
            subtract(a, p);
        }
    }

    pub fn add(&self, a: &Elem, b: &Elem) -> Elem {
        let mut sum = self.copy(a);
        let carry = add_limb_multiple(&mut sum, 1, limbs(b));
        self.fold(&mut sum, carry > 0);
        element(sum)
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
        let mut sum = Elem::ZERO;
        self.accumulate(&mut sum, &Elem::ZERO, a.iter().zip(b));
        sum
    }

    /// Sets `y` to `scale y` plus the products of the `pairs`, with one reduction, in the memory that it has.
    #[inline]
    pub fn accumulate<'a>(&self, y: &mut Elem, scale: &Elem, pairs: impl Iterator<Item = (&'a Elem, &'a Elem)>) {
        match self.limbs.len() {
            2 => self.accumulate_in(2, &mut [0; 6], y, scale, pairs),
            3 => self.accumulate_in(3, &mut [0; 8], y, scale, pairs),
            4 => self.accumulate_in(4, &mut [0; 10], y, scale, pairs),
            6 => self.accumulate_in(6, &mut [0; 14], y, scale, pairs),
            n => self.accumulate_in(n, &mut Scratch::from_elem(0, 2 * n + 2), y, scale, pairs),
        }
    }

    /// Inlined, so that a constant `n` unrolls the loops.
    #[inline(always)]
    fn accumulate_in<'a>(
        &self,
        n: usize,
        sum: &mut [u64],
        y: &mut Elem,
        scale: &Elem,
        pairs: impl Iterator<Item = (&'a Elem, &'a Elem)>,
    ) {
        add_product(n, sum, y, scale);
        for (a, b) in pairs {
            add_product(n, sum, a, b);
        }
        self.reduce(n, sum, y);
    }

    /// The length from which [`axpy`](Self::axpy) pays for its table.
    pub fn least_axpy(&self) -> usize {
        cutoffs::TABLED_AXPY * self.limbs.len()
    }

    /// `y += c x`.
    pub fn axpy(&self, y: &mut [Elem], c: &Elem, x: &[Elem]) {
        match self.limbs.len() {
            2 => self.axpy_in(2, &mut [0; 4], &mut [0; 5], y, c, x),
            4 => self.axpy_in(4, &mut [0; 16], &mut [0; 7], y, c, x),
            6 => self.axpy_in(6, &mut [0; 36], &mut [0; 9], y, c, x),
            n => self.axpy_in(n, &mut vec![0; n * n], &mut Scratch::from_elem(0, n + 3), y, c, x),
        }
    }

    /// With a `table` of the c 2^(64 (i + 2)), the limbs of x make a `sum` of which only two limbs must be reduced.
    #[inline(always)]
    fn axpy_in(&self, n: usize, table: &mut [u64], sum: &mut [u64], y: &mut [Elem], c: &Elem, x: &[Elem]) {
        let p = &self.limbs[..n];
        for (row, shift) in table.chunks_mut(n).zip(&self.shifts) {
            row.copy_from_slice(&self.copy(&self.mul(c, shift)));
        }
        for (y, x) in y.iter_mut().zip(x) {
            let Elem::Limbs(x) = x else { continue };
            sum.fill(0);
            for (row, &limb) in table.chunks(n).zip(&x[..n]) {
                add_rows(sum, row, 1, |_, _| limb);
            }
            add_rows(sum, p, 2, |_, low| low.wrapping_mul(self.minus_inverse));
            let (overflow, product) = (sum[n + 2] > 0, &mut sum[2..n + 2]);
            self.fold(product, overflow);
            if let Elem::Limbs(y) = y {
                let carry = add_limb_multiple(product, 1, &y[..n]);
                self.fold(product, carry > 0);
            }
            store(y, product);
        }
    }

    /// Stores `sum` over the radix in `y`.
    #[inline(always)]
    fn reduce(&self, n: usize, sum: &mut [u64], y: &mut Elem) {
        add_rows(sum, &self.limbs[..n], n + 1, |_, low| low.wrapping_mul(self.minus_inverse));
        let overflow = sum[2 * n + 1] > 0;
        let reduced = &mut sum[n + 1..2 * n + 1];
        self.fold(reduced, overflow);
        store(y, reduced);
    }

    /// By Kronecker substitution, into slots of whole limbs.
    pub fn product(&self, a: &[Elem], b: &[Elem]) -> Vec<Elem> {
        let (n, len) = (self.limbs.len(), a.len() + b.len() - 1);
        let stride = (2 * integer::bits(&self.p) + a.len().min(b.len()).ilog2() as usize + 1).div_ceil(64);
        let packed = |a: &[Elem]| {
            let mut all = vec![0; a.len() * stride];
            all.chunks_mut(stride).zip(a).for_each(|(slot, c)| slot[..limbs(c).len()].copy_from_slice(limbs(c)));
            integer::from_limbs(&all)
        };
        let product = Integers.mul(&packed(a), &packed(b));
        let product = integer::limb_slice(&product);
        parallel::tabulate(len, len * self.cost(), |i| {
            let slot = &product[product.len().min(i * stride)..product.len().min((i + 1) * stride)];
            let (mut sum, mut c) = (Scratch::from_elem(0, 2 * n + 2), Elem::ZERO);
            sum[..slot.len()].copy_from_slice(slot);
            self.reduce(n, &mut sum, &mut c);
            c
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Random;

    /// Primes of each unrolled size, which fill their top limb or barely reach it. The largest limbs give the longest sums.
    #[test]
    fn sums_of_products_are_those_of_integers() {
        let random = &mut Random::new(1);
        let power = |bits: usize| Integer::ONE << bits;
        for p in [(64, 13), (128, -159), (130, -5), (192, -237), (255, -19), (384, -317), (521, -1), (607, -1)] {
            let p = power(p.0) + p.1;
            let k = BigPrime::new(&p);
            let largest = element(fixed(&(&p - 1), k.limbs.len()));
            let mut any = |i: usize| match i % 70 {
                0 => Elem::ZERO,
                1..60 => largest.clone(),
                _ => k.integer(&(power(700) / (1 + random.below(1 << 40)))),
            };
            let [a, b] = [130, 64].map(|len| Vec::from_iter((0..len).map(&mut any)));
            let [x, y] = [&a, &b].map(|a| Vec::from_iter(a.iter().map(|c| k.residue(c))));
            let expected = Vec::from_iter(crate::dense::schoolbook(&Integers, &x, &y).iter().map(|c| k.integer(c)));
            assert_eq!(k.product(&a, &b), expected);
            for c in [&largest, &b[62]] {
                let (mut sums, terms) = (a.clone(), Vec::from_iter(a.iter().rev().cloned()));
                k.axpy(&mut sums, c, &terms);
                assert_eq!(sums, Vec::from_iter(a.iter().zip(&terms).map(|(y, x)| k.add(y, &k.mul(c, x)))));
                k.axpy(&mut sums, &k.sub(&Elem::ZERO, c), &terms);
                assert_eq!(sums, a);
            }
            let mut sum = a[65].clone();
            k.accumulate(&mut sum, &b[62], a.iter().zip(&b));
            assert_eq!(k.residue(&sum), (&x[65] * &y[62] + Integers.dot(&x, &y)) % &p);
        }
    }
}
