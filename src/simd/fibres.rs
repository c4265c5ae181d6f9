//! Eight fibres of a curve at a time, in the wide lanes of two registers, modulo an odd prime below 2^30.
//!
//! Products are Montgomery's: each divides by R = 2^32. Each step of a short remainder sequence waits
//! for the last, and the second register fills that wait.

use super::dispatched;
#[cfg(target_arch = "x86_64")]
use super::lanes::Avx2;
use super::lanes::{Lanes, Portable};

pub const LANES: usize = 8;

/// One number for each fibre.
pub type Across = [u64; LANES];

/// The exponents and the coefficients of a polynomial's terms.
pub type Terms = Vec<(u32, u32)>;

#[derive(Clone, Copy)]
pub struct Montgomery {
    p: u32,
    inverse: u32,
    /// R modulo p.
    one: u32,
}

impl Montgomery {
    pub fn new(p: u32) -> Self {
        let inverse = (0..4).fold(p, |x, _| x.wrapping_mul(2u32.wrapping_sub(p.wrapping_mul(x))));
        Self { p, inverse, one: p.wrapping_neg() % p }
    }
}

dispatched! { Avx2 if "avx2";
    /// Sets `powers[i]` to R x^i, given R x.
    pub fn powers = powers_with(powers: &mut [Across], x: Across, modulus: Montgomery);
    /// The value of each row, given the `powers` of the points.
    pub fn evaluate = evaluate_with(values: &mut [Across], rows: &[Terms], powers: &[Across], modulus: Montgomery);
    /// The derivative of `a`, in as many coefficients as `result` has.
    pub fn differentiate = differentiate_with(result: &mut [Across], a: &[Across], modulus: Montgomery);
    /// Res(a, b) / R^(deg a + deg b), over the product of the (divisor / R)^exponent, as a numerator and a
    /// denominator. The denominator is 0 in a lane whose remainders have lower degrees than the others'.
    /// It needs deg a >= deg b, and overwrites both.
    pub fn resultant = resultant_with(a: &mut [Across], b: &mut [Across], divisors: &[Across], exponents: &[usize], modulus: Montgomery) -> [Across; 2];
}

#[derive(Clone, Copy)]
struct Pair<L>(L, L);

macro_rules! on_both {
    ($($name:ident),*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            Self(self.0.$name(other.0), self.1.$name(other.1))
        }
    )*};
}

impl<L: Lanes> Pair<L> {
    on_both!(add, sub, min, fold, mul_wide, add_wide, blend);

    #[inline(always)]
    fn splat(x: u32) -> Self {
        Self(L::splat(x), L::splat(x))
    }

    #[inline(always)]
    fn load(x: &Across) -> Self {
        let halves = x.as_chunks().0;
        Self(L::load_wide(&halves[0]), L::load_wide(&halves[1]))
    }

    #[inline(always)]
    fn store(self) -> Across {
        let ([a, b, c, d], [e, f, g, h]) = (self.0.store_wide(), self.1.store_wide());
        [a, b, c, d, e, f, g, h]
    }

    #[inline(always)]
    fn high(self) -> Self {
        Self(self.0.high(), self.1.high())
    }
}

#[derive(Clone, Copy)]
struct Arithmetic<L> {
    p: Pair<L>,
    inverse: Pair<L>,
    one: Pair<L>,
}

impl<L: Lanes> Arithmetic<L> {
    #[inline(always)]
    fn new(Montgomery { p, inverse, one }: Montgomery) -> Self {
        let wide = [p.into(), one.into()];
        Self { p: Pair::load(&[wide[0]; LANES]), inverse: Pair::splat(inverse), one: Pair::load(&[wide[1]; LANES]) }
    }

    /// `sum / R`, for a sum below p R.
    #[inline(always)]
    fn reduce(self, sum: Pair<L>) -> Pair<L> {
        let difference = sum.high().sub(sum.mul_wide(self.inverse).mul_wide(self.p).high());
        difference.min(difference.add(self.p))
    }

    #[inline(always)]
    fn mul(self, a: Pair<L>, b: Pair<L>) -> Pair<L> {
        self.reduce(a.mul_wide(b))
    }

    /// `product` times a power of `base`.
    #[inline(always)]
    fn mul_power(self, mut product: Pair<L>, mut base: Pair<L>, mut exponent: usize) -> Pair<L> {
        while exponent > 0 {
            if exponent % 2 == 1 {
                product = self.mul(product, base);
            }
            (base, exponent) = (self.mul(base, base), exponent / 2);
        }
        product
    }
}

#[inline(always)]
fn powers_with<L: Lanes>(powers: &mut [Across], x: Across, modulus: Montgomery) {
    let k = Arithmetic::<L>::new(modulus);
    for i in 0..powers.len() {
        powers[i] = match i {
            0 => k.one.store(),
            1 => x,
            _ => k.mul(Pair::load(&powers[i / 2]), Pair::load(&powers[i - i / 2])).store(),
        };
    }
}

#[inline(always)]
fn evaluate_with<L: Lanes>(values: &mut [Across], rows: &[Terms], powers: &[Across], modulus: Montgomery) {
    let k = Arithmetic::<L>::new(modulus);
    for (value, row) in values.iter_mut().zip(rows) {
        let mut sum = Pair::splat(0);
        // Folding the high half leaves less than p R, and twelve more terms fit on top.
        for terms in row.chunks(12) {
            for &(exponent, c) in terms {
                sum = sum.add_wide(Pair::load(&powers[exponent as usize]).mul_wide(Pair::splat(c)));
            }
            sum = sum.high().mul_wide(k.one).add_wide(sum.blend(Pair::splat(0)));
        }
        *value = k.reduce(sum).store();
    }
}

#[inline(always)]
fn differentiate_with<L: Lanes>(result: &mut [Across], a: &[Across], modulus: Montgomery) {
    let k = Arithmetic::<L>::new(modulus);
    let mut exponent = k.one;
    for (result, a) in result.iter_mut().zip(&a[1..]) {
        *result = k.mul(Pair::load(a), exponent).store();
        exponent = exponent.add(k.one).fold(k.p);
    }
}

#[inline(always)]
fn resultant_with<L: Lanes>(
    a: &mut [Across],
    b: &mut [Across],
    divisors: &[Across],
    exponents: &[usize],
    modulus: Montgomery,
) -> [Across; 2] {
    let k = Arithmetic::<L>::new(modulus);
    let (mut m, mut n, mut a, mut b) = (a.len() - 1, b.len() - 1, a, b);
    // Res(b, s r) = s^deg(b) Res(b, r). The product `scales` of all s so far joins the denominator
    // once for each degree that b loses.
    let (mut numerator, mut denominator, mut scales, mut negative) = (k.one, k.one, k.one, false);
    for (divisor, &exponent) in divisors.iter().zip(exponents) {
        denominator = k.mul_power(denominator, Pair::load(divisor), exponent);
    }
    while n > 0 {
        let leading = Pair::load(&b[n]);
        let square = k.mul(leading, leading);
        // A pass replaces a by lc(b)^2 a - (high x + low) x^shift b, which cancels two terms.
        let mut top = m;
        while top > n {
            let (first, second) = (Pair::load(&a[top]), k.p.sub(Pair::load(&a[top - 1])));
            let high = k.mul(k.p.sub(first), leading);
            let low = k.reduce(first.mul_wide(Pair::load(&b[n - 1])).add_wide(second.mul_wide(leading)));
            let (below, part) = a[..top - 1].split_at_mut(top - 1 - n);
            for a in below {
                *a = k.mul(Pair::load(a), square).store();
            }
            let mut previous = Pair::splat(0);
            for (a, b) in part.iter_mut().zip(&*b) {
                let b = Pair::load(b);
                let sum = Pair::load(a).mul_wide(square).add_wide(b.mul_wide(low)).add_wide(previous.mul_wide(high));
                (*a, previous) = (k.reduce(sum).store(), b);
            }
            (scales, top) = (k.mul(scales, square), top - 2);
        }
        if top == n {
            let low = k.p.sub(Pair::load(&a[n]));
            for (a, b) in a[..n].iter_mut().zip(&*b) {
                *a = k.reduce(Pair::load(a).mul_wide(leading).add_wide(Pair::load(b).mul_wide(low))).store();
            }
            scales = k.mul(scales, leading);
        }
        let degree = a[..n].iter().rposition(|c| *c != [0; LANES]).unwrap_or(0);
        (numerator, denominator) = match (m - degree, n - degree) {
            (2, 1) => (k.mul(numerator, square), k.mul(denominator, scales)),
            (both, last) => (k.mul_power(numerator, leading, both), k.mul_power(denominator, scales, last)),
        };
        negative ^= m * n % 2 == 1;
        (m, n, a, b) = (n, degree, b, a);
    }
    numerator = k.mul_power(numerator, Pair::load(&b[0]), m);
    [if negative { k.p.sub(numerator).fold(k.p) } else { numerator }.store(), denominator.store()]
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(200))]

        /// The callers' tests compare the dispatched kernels with plain arithmetic.
        #[test]
        fn twins_agree(p in prop::sample::select(vec![3u32, 65537, (1 << 30) - 35]), x: [u32; LANES], rows in prop::collection::vec(prop::collection::vec((0..9u32, any::<u32>()), 0..30), 2..9), gap in 0..4usize) {
            let (modulus, x) = (Montgomery::new(p), x.map(|x| u64::from(x % p)));
            let rows: Vec<Terms> = rows.iter().map(|row| row.iter().map(|&(i, c)| (i, c % p)).collect()).collect();
            let (mut table, mut a, mut b) = ([[[0; LANES]; 9]; 2], [(); 2].map(|()| vec![[0; LANES]; rows.len()]), [(); 2].map(|()| vec![[0; LANES]; rows.len().saturating_sub(gap).max(1)]));
            powers(&mut table[0], x, modulus);
            powers_with::<Portable>(&mut table[1], x, modulus);
            evaluate(&mut a[0], &rows, &table[0], modulus);
            evaluate_with::<Portable>(&mut a[1], &rows, &table[1], modulus);
            differentiate(&mut b[0], &a[0], modulus);
            differentiate_with::<Portable>(&mut b[1], &a[1], modulus);
            prop_assert_eq!((&table[0], &a[0], &b[0]), (&table[1], &a[1], &b[1]));
            let fast = resultant(&mut a[0], &mut b[0], &[x], &[5], modulus);
            prop_assert_eq!(fast, resultant_with::<Portable>(&mut a[1], &mut b[1], &[x], &[5], modulus));
        }
    }
}
