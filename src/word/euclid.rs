//! Euclid's algorithm over a word prime, with a single inversion.
//!
//! A usual step lowers the degree by one. It replaces a by lc(b)^2 a - (c_1 x + c_0) b in one pass,
//! with one Montgomery reduction for each coefficient.

use super::{Prime, bits};
use crate::dense::{self, Ring};
use crate::simd::modular;

/// The monic gcd and the resultant of two non-zero polynomials.
pub fn euclid(k: Prime, mut a: Vec<u64>, mut b: Vec<u64>) -> Option<(Vec<u64>, u64)> {
    if k.get() == 2 {
        let gcd = bits::gcd(&a, &b);
        let resultant = u64::from(gcd.len() == 1);
        return Some((gcd, resultant));
    }
    if k.get() >> 62 != 0 {
        return dense::euclid(&k, a, b);
    }
    let montgomery = Montgomery::new(k);
    // Res(b, s r) = s^deg(b) Res(b, r). The product `scales` of all s so far joins the denominator
    // once for each degree that b loses.
    let (mut numerator, mut denominator, mut scales) = (1, 1, 1);
    let mut negative = false;
    while b.len() > 1 {
        let (m, n) = (a.len() - 1, b.len() - 1);
        let (leading, square) = (b[n], k.mul(&b[n], &b[n]));
        if m == n + 1 {
            montgomery.step(k, &mut a, &b, square);
            scales = k.mul(&scales, &montgomery.reduce(square.into()));
        } else {
            a = dense::div_rem(&k, &a, &b).1;
        }
        if a.is_empty() {
            return Some((dense::scale(&k, &b, &k.inv(&leading)?), 0));
        }
        let usual = m == n + 1 && a.len() == n;
        numerator = k.mul(&numerator, &if usual { square } else { k.pow(&leading, (m + 1 - a.len()) as u64) });
        denominator = k.mul(&denominator, &if usual { scales } else { k.pow(&scales, (n + 1 - a.len()) as u64) });
        negative ^= m * n % 2 == 1;
        std::mem::swap(&mut a, &mut b);
    }
    let resultant = k.mul(&k.mul(&numerator, &k.pow(&b[0], a.len() as u64 - 1)), &k.inv(&denominator)?);
    Some((vec![1], if negative { k.neg(&resultant) } else { resultant }))
}

/// The inverse of `a` modulo a polynomial of larger degree. The cofactors take the steps of the remainders.
pub fn inverse_mod(k: Prime, a: &[u64], modulus: &[u64]) -> Option<Vec<u64>> {
    if k.get() == 2 || k.get() >> 62 != 0 {
        return dense::inverse_mod(&k, a, modulus);
    }
    let montgomery = Montgomery::new(k);
    let (mut a, mut b) = (modulus.to_vec(), a.to_vec());
    let (mut u, mut v) = (Vec::with_capacity(a.len()), Vec::with_capacity(a.len()));
    v.push(1);
    while b.len() > 1 {
        if a.len() == b.len() + 1 {
            let weights = montgomery.step(k, &mut a, &b, k.pow(&b[b.len() - 1], 2));
            v.push(0);
            u.resize(v.len(), 0);
            montgomery.combine(&mut u, &v, weights);
            v.pop();
        } else {
            let quotient;
            (quotient, a) = dense::div_rem(&k, &a, &b);
            u = dense::sub(&k, &u, &dense::mul(&k, &quotient, &v));
        }
        (a, b, u, v) = (b, a, v, u);
    }
    Some(dense::scale(&k, &v, &k.inv(b.first()?)?))
}

/// Division by 2^32 modulo a small prime, and by 2^64 modulo a large one.
struct Montgomery {
    p: u64,
    inverse: u64,
    small: bool,
}

impl Montgomery {
    fn new(k: Prime) -> Self {
        let p = k.get();
        let inverse = (0..5).fold(p, |x, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x))));
        Self { p, inverse, small: k.is_small() }
    }

    #[inline]
    fn reduce_large(&self, a: u128) -> u64 {
        let multiple = u128::from((a as u64).wrapping_mul(self.inverse)) * u128::from(self.p);
        let difference = ((a >> 64) as u64).wrapping_sub((multiple >> 64) as u64);
        difference.min(difference.wrapping_add(self.p))
    }

    #[inline]
    fn reduce(&self, a: u128) -> u64 {
        self.reduce_large(if self.small { a << 32 } else { a })
    }

    /// Cancels the two leading terms of `a`, given the square of lc(b). Returns the weights of the combination.
    #[inline]
    fn step(&self, k: Prime, a: &mut Vec<u64>, b: &[u64], square: u64) -> [u64; 3] {
        let n = b.len() - 1;
        let high = k.neg(&k.mul(&b[n], &a[n + 1]));
        let low = k.sub(&k.mul(&a[n + 1], &b[n - 1]), &k.mul(&b[n], &a[n]));
        a.truncate(n);
        self.combine(a, b, [square, low, high]);
        dense::trim(&k, a);
        [square, low, high]
    }

    /// `a = reduce(c[0] a + c[1] b + c[2] x b)`, as far as `a` reaches.
    #[inline]
    fn combine(&self, a: &mut [u64], b: &[u64], c: [u64; 3]) {
        let times = |c: u64, x: u64| u128::from(c) * u128::from(x);
        a[0] = self.reduce(times(c[0], a[0]) + times(c[1], b[0]));
        if self.small {
            return modular::combine(&mut a[1..], b, c.map(|c| c as u32), self.p as u32, self.inverse as u32);
        }
        for (a, b) in a[1..].iter_mut().zip(b.windows(2)) {
            *a = self.reduce_large(times(c[0], *a) + times(c[1], b[1]) + times(c[2], b[0]));
        }
    }
}
