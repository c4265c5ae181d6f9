//! The ring of integers, with fast products, gcds and remainders. Polynomials multiply by Kronecker substitution.

mod gcd;
mod modulus;

pub use gcd::{gcds_with, rational_reconstruction};
pub use modulus::{BARRETT_LIMBS, IntegerModulus};

use dashu_int::ops::DivRemEuclid;
use smallvec::SmallVec;

use crate::algebra::integer::{self, Integer};
use crate::algebra::kernel::dense::{Domain, Ring, schoolbook};
use crate::algebra::kernel::word::{add_limb_product, integer_product, limb_product};
use crate::runtime::control;

/// Limbs from which an operation on integers first looks for an interruption.
const ESCAPE_LIMBS: usize = 32;
/// Limbs in the shorter factor up to which a product of integers is added straight into a sum.
const LIMBS_IN_PLACE: usize = 12;
/// Limbs in the shorter factor from which integers are multiplied by transforms.
pub const NTT_LIMBS: usize = 200;
/// Terms in the shorter factor from which a product of polynomials over Z becomes one product of integers.
const KRONECKER_INTEGER: usize = 9;

/// The ring Z.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Integers;

/// Lets an interruption through before an operation on an integer of so many bits, if that is long.
fn escape_if_long(bits: usize) {
    if bits >= 64 * ESCAPE_LIMBS {
        control::escape();
    }
}

/// One level of Karatsuba's method, for a product that is too long for a transform. The parts can be interrupted.
fn by_halves(a: &Integer, b: &Integer) -> Integer {
    let half = integer::bits(a).max(integer::bits(b)).div_ceil(128) * 64;
    let [[a_low, a_high], [b_low, b_high]] = [a, b].map(|a| {
        let high = (integer::abs(a) >> half) * a.sign();
        [a - (&high << half), high]
    });
    let (low, high) = (Integers.mul(&a_low, &b_low), Integers.mul(&a_high, &b_high));
    let middle = Integers.mul(&(a_high - a_low), &(b_low - b_high)) + &low + &high;
    (((high << half) + middle) << half) + low
}

impl Ring for Integers {
    type Elem = Integer;

    fn zero(&self) -> Integer {
        Integer::ZERO
    }

    fn small(&self, n: i64) -> Integer {
        n.into()
    }

    fn is_zero(&self, a: &Integer) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        a + b
    }

    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        a - b
    }

    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        let bits = integer::bits(a).min(integer::bits(b));
        escape_if_long(bits);
        if bits < 64 * NTT_LIMBS {
            return a * b;
        }
        let product = limb_product(&integer::limb_slice(a), &integer::limb_slice(b));
        product.map_or_else(|| by_halves(a, b), |limbs| integer::from_limbs(&limbs) * (a.sign() * b.sign()))
    }

    fn inv(&self, a: &Integer) -> Option<Integer> {
        (integer::bits(a) == 1).then(|| a.clone())
    }

    fn add_slice(&self, y: &mut [Integer], x: &[Integer]) {
        y.iter_mut().zip(x).for_each(|(y, x)| *y += x);
    }

    fn axpy(&self, y: &mut [Integer], c: &Integer, x: &[Integer]) {
        y.iter_mut().zip(x).filter(|(_, x)| !x.is_zero()).for_each(|(y, x)| *y += self.mul(c, x));
    }

    /// A high power of t is mostly zeros, so they are passed in blocks, with one branch for each.
    fn first_non_zero(&self, a: &[Integer]) -> Option<usize> {
        let is_zero = |block: &&[Integer; 8]| block.iter().fold(true, |all, c| all & c.is_zero());
        let start = 8 * a.as_chunks().0.iter().take_while(is_zero).count();
        a[start..].iter().position(|c| !c.is_zero()).map(|i| start + i)
    }

    fn dot(&self, a: &[Integer], b: &[Integer]) -> Integer {
        sum_of_products(a.iter().zip(b))
    }

    fn product(&self, a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        if let Some(product) = integer_product(a, b) {
            return product;
        }
        let terms = |a: &[Integer]| a.iter().filter(|c| !c.is_zero()).count();
        let short = terms(a).min(terms(b));
        if short < KRONECKER_INTEGER {
            return schoolbook(self, a, b);
        }
        let width = integer::max_bits(a) + integer::max_bits(b) + short.ilog2() as usize + 2;
        let left = pack(a, width);
        let right = (!std::ptr::eq(a, b)).then(|| pack(b, width));
        let product = self.mul(&left, right.as_ref().unwrap_or(&left));
        unpack(&product, width, a.len() + b.len() - 1)
    }

    fn cost(&self, a: &Integer, b: &Integer) -> usize {
        let (m, n) = (self.words(a), self.words(b));
        m.max(n).saturating_mul(m.min(n).min(NTT_LIMBS)).saturating_add(40)
    }

    /// Newton's division never wins: the coefficients of a reciprocal series grow, where those of the quotient need
    /// not.
    fn newton_cutoff(&self) -> usize {
        usize::MAX / 2
    }
}

impl Domain for Integers {
    fn div_rem(&self, a: &Integer, b: &Integer) -> (Integer, Integer) {
        escape_if_long(integer::bits(b));
        let (quotient, remainder) = a.div_rem_euclid(b);
        (quotient, remainder.into())
    }

    fn rem(&self, a: &Integer, b: &Integer) -> Integer {
        integer::modulo(a, b)
    }

    /// Keeps the sign, so that short negative numbers stay short.
    fn reduce(&self, a: Integer, modulus: &Integer) -> Integer {
        if integer::bits(&a) < integer::bits(modulus) { a } else { a % modulus }
    }

    fn gcd(&self, a: &Integer, b: &Integer) -> Integer {
        escape_if_long(integer::bits(a));
        gcd::gcd(a, b)
    }

    fn inverse_mod(&self, a: &Integer, modulus: &Integer) -> Option<Integer> {
        integer::inverse_mod(a, modulus)
    }

    fn normaliser(&self, a: &Integer) -> Integer {
        a.signum()
    }

    fn words(&self, a: &Integer) -> usize {
        integer::bits(a).div_ceil(64)
    }
}

/// A sum of products. Short factors are multiplied straight into the sum of their sign, which spares an allocation for
/// each.
pub fn sum_of_products<'a>(pairs: impl Iterator<Item = (&'a Integer, &'a Integer)>) -> Integer {
    let (mut by_sign, mut others) = ([(); 2].map(|()| SmallVec::<[u64; 64]>::new()), Integer::ZERO);
    for (a, b) in pairs {
        let [x, y] = [a, b].map(integer::limb_slice);
        let (short, long) = if x.len() <= y.len() { (&x, &y) } else { (&y, &x) };
        if short.len() > LIMBS_IN_PLACE {
            others += Integers.mul(a, b);
        } else if !short.is_empty() {
            let sum = &mut by_sign[usize::from(a.sign() != b.sign())];
            // One more limb holds the carries of any number of terms.
            if sum.len() <= short.len() + long.len() {
                sum.resize(short.len() + long.len() + 1, 0);
            }
            add_limb_product(sum, short, long);
        }
    }
    let [positive, negative] = by_sign.each_ref().map(|sum| integer::from_limbs(sum));
    positive - negative + others
}

/// The value of a polynomial at 2^width.
pub fn pack(a: &[Integer], width: usize) -> Integer {
    let mut by_sign = [(); 2].map(|()| vec![0u64; (a.len() * width).div_ceil(64) + 1]);
    for (i, c) in a.iter().enumerate() {
        let (limbs, shift) = (&mut by_sign[usize::from(integer::is_negative(c))][i * width / 64..], i * width % 64);
        for (j, limb) in integer::limbs(c).enumerate() {
            let wide = u128::from(limb) << shift;
            limbs[j] |= wide as u64;
            limbs[j + 1] |= (wide >> 64) as u64;
        }
    }
    integer::from_limbs(&by_sign[0]) - integer::from_limbs(&by_sign[1])
}

/// The first `len` balanced digits of `value` in base 2^width.
pub fn unpack(value: &Integer, width: usize, len: usize) -> Vec<Integer> {
    let mut limbs: Vec<u64> = integer::limbs(value).collect();
    limbs.resize((len * width).div_ceil(64) + 2, 0);
    let (base, top) = (Integer::ONE << width, width.div_ceil(64) - 1);
    let digit = |i: usize| {
        let (start, pairs) = (i * width, limbs[i * width / 64..].windows(2).take(top + 1));
        let shifted = |pair: &[u64]| ((u128::from(pair[1]) << 64 | u128::from(pair[0])) >> (start % 64)) as u64;
        let mut digit: SmallVec<[u64; 64]> = pairs.map(shifted).collect();
        digit[top] &= u64::MAX >> (64 * (top + 1) - width);
        // Each digit is below half the base, so the top bit of a slot tells whether it borrowed from the next.
        let borrows = |end: usize| end > 0 && limbs[(end - 1) / 64] >> ((end - 1) % 64) & 1 == 1;
        let mut c = integer::from_limbs(&digit) + u8::from(borrows(start));
        if borrows(start + width) {
            c -= &base;
        }
        if integer::is_negative(value) { -c } else { c }
    };
    (0..len).map(digit).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn integers() -> impl Strategy<Value = Integer> {
        let limbs = prop::collection::vec(prop_oneof![3 => Just(u64::MAX), 1 => any::<u64>()], 0..2 * LIMBS_IN_PLACE);
        (limbs, prop::sample::select(vec![1, 1, -1])).prop_map(|(limbs, sign)| integer::from_limbs(&limbs) * sign)
    }

    /// The halves are long enough for transforms, or one is zero.
    #[test]
    fn long_halves_give_the_product_and_can_be_interrupted() {
        let random = &mut crate::runtime::Random::new(1);
        for lengths in [[1001, 999], [1200, 300]] {
            let [a, b] = lengths.map(|limbs| crate::testing::long_integer(limbs, random));
            assert_eq!(by_halves(&a, &b), &a * &b);
            assert!(crate::testing::is_interruptible(|| by_halves(&a, &b)));
        }
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(100))]

        #[test]
        fn halves_give_the_product(a in integers(), b in integers()) {
            prop_assert_eq!(by_halves(&a, &b), a * b);
        }

        #[test]
        fn products_add_up_in_place(pairs in prop::collection::vec((integers(), integers()), 0..12)) {
            let sum: Integer = pairs.iter().map(|(a, b)| a * b).sum();
            prop_assert_eq!(sum_of_products(pairs.iter().map(|(a, b)| (a, b))), sum);
        }
    }
}
