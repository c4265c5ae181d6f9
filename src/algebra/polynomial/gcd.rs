//! Greatest common divisors, inverses and resultants: the choice of algorithm for each field.

use super::{Poly, Stored, half_gcd, heuristic_gcd, integers_from_images, reconstruct};
use crate::algebra::field::{Elem, Field};
use crate::algebra::integer::{self, Integer};
use crate::algebra::kernel::dense::{self, Ring};
use crate::algebra::kernel::integers::Integers;
use crate::algebra::kernel::word::{self, WordField};
use crate::runtime::control::Check;
use crate::runtime::{Error, Result, checkpoint};

impl Poly {
    /// The monic gcd, or zero for two zeros.
    pub fn gcd(&self, other: &Self) -> Self {
        self.gcd_with(other, || Ok(())).expect("nothing stops it")
    }

    /// The monic gcd, for callers that can pass on an interruption.
    pub fn checked_gcd(&self, other: &Self) -> Result<Self> {
        self.gcd_with(other, checkpoint)
    }

    /// The monic gcd of non-zero polynomials over a product of finite fields, unless a zero divisor is in its way.
    pub fn gcd_over_product(&self, other: &Self) -> Option<Self> {
        let (a, b) = if self.len() >= other.len() { (self, other) } else { (other, self) };
        a.last_remainder(b, || Ok(()))
    }

    fn gcd_with(&self, other: &Self, check: Check) -> Result<Self> {
        let (a, b) = if self.len() >= other.len() { (self, other) } else { (other, self) };
        let (Some(i), Some(j)) = (a.order(), b.order()) else { return Ok(a.monic()) };
        if i == a.degree() || j == b.degree() {
            return Ok(Self::monomial(&a.field, i.min(j)));
        }
        if a.field.is_finite() {
            return a.last_remainder(b, check).ok_or_else(|| check().expect_err("a field has no zero divisors"));
        }
        if a.field == Field::Rationals
            && let Some(gcd) = heuristic_gcd::gcd(a.numerators(), b.numerators())
        {
            return Ok(Self::from_fraction(gcd, Integer::ONE).monic());
        }
        // An image never has a lower degree than the gcd, so a common divisor of its degree is the gcd.
        let divides = |gcd: &[Self]| {
            let divides = |c: &Self| Ok::<_, Error>(c.div_rem_with(&gcd[0], check)?.1.is_zero());
            Ok(gcd[0].is_constant() || (divides(b)? && divides(a)?))
        };
        let mut gcd = reconstruct(&a.field, divides, |reduction| {
            let image = || reduction.same_degree(a)?.last_remainder(&reduction.same_degree(b)?, check);
            check().map(|()| image().map(|gcd| (gcd.degree(), vec![gcd])))
        })?;
        Ok(gcd.swap_remove(0))
    }

    /// Quotient and remainder, for callers that can pass on an interruption.
    pub fn checked_div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        self.div_rem_with(divisor, checkpoint)
    }

    /// One product in a number field can take a second, so there the quotient is found a few terms at a time.
    fn div_rem_with(&self, divisor: &Self, check: Check) -> Result<(Self, Self)> {
        if self.field.is_finite() || self.field == Field::Rationals {
            return Ok(self.div_rem(divisor));
        }
        let (stride, zero) = (divisor.degree().clamp(1, 8), Self::zero(&self.field));
        let blocks = self.split(stride, self.len().div_ceil(stride));
        blocks.iter().rev().try_fold((zero.clone(), zero), |(quotient, remainder), block| {
            check()?;
            let (more, remainder) = (remainder.shifted(stride) + block).div_rem(divisor);
            Ok((quotient.shifted(stride) + more, remainder))
        })
    }

    /// Whether the half-gcd pays, or its steps without inversions, if this is the shorter polynomial.
    fn needs_half_gcd(&self) -> bool {
        match &self.field {
            Field::Word(k) => k.needs_half_gcd(self.len()),
            k => half_gcd::has_large_elements(k),
        }
    }

    /// The monic gcd with a non-zero polynomial of no larger degree.
    fn last_remainder(&self, other: &Self, check: Check) -> Option<Self> {
        if other.needs_half_gcd() {
            half_gcd::gcd(self, other, check)?.checked_monic()
        } else {
            Some(self.euclid(other)?.0)
        }
    }

    /// The monic gcd and the resultant of non-zero polynomials, in quadratic time.
    fn euclid(&self, other: &Self) -> Option<(Self, Elem)> {
        let k = &self.field;
        match k {
            Field::Word(k) => k
                .euclid(self.words().to_vec(), other.words().to_vec())
                .map(|(gcd, resultant)| (gcd.like(self), Elem::Word(resultant))),
            _ => dense::euclid(k, self.elems().to_vec(), other.elems().to_vec())
                .map(|(gcd, resultant)| (gcd.like(self), resultant)),
        }
    }

    /// The resultant, which is 0 if either polynomial is.
    pub fn resultant(&self, other: &Self) -> Elem {
        if self.is_zero() || other.is_zero() {
            return Elem::ZERO;
        }
        if self.field != Field::Rationals {
            let (a, b) = if self.len() >= other.len() { (self, other) } else { (other, self) };
            let resultant = if b.needs_half_gcd() { half_gcd::resultant(a, b) } else { a.euclid(b).map(|end| end.1) };
            let resultant = resultant.expect("a field has no zero divisors");
            let changes_sign = self.len() < other.len() && dense::are_both_odd(a.degree(), b.degree());
            return if changes_sign { self.field.neg(&resultant) } else { resultant };
        }
        let (a, b) = (self.numerators(), other.numerators());
        let norm_bits = |a: &[Integer]| {
            integer::to_f64(&Integers.dot(a, a)).log2().min((2 * integer::max_bits(a) + 64) as f64) / 2.0
        };
        let hadamard = other.degree() as f64 * norm_bits(a) + self.degree() as f64 * norm_bits(b);
        let cost = self.len().saturating_mul(50 + other.len());
        let resultant = integers_from_images(hadamard as usize + 2, cost, |reduction| {
            let (k, a, b) = (reduction.target(), reduction.integers(a), reduction.integers(b));
            Ok((a.len() == self.len() && b.len() == other.len()).then(|| Self::constant(k, a.resultant(&b))))
        });
        let denominator = self.denominator().pow(other.degree()) * other.denominator().pow(self.degree());
        Self::from_fraction(resultant.expect("the closure does not fail"), denominator).coefficient(0)
    }

    /// The inverse of least degree modulo a non-zero polynomial, if there is one.
    pub fn inverse_mod(&self, modulus: &Self) -> Option<Self> {
        let (k, a) = (&self.field, self % modulus);
        if a.is_constant() {
            return if modulus.is_constant() { Some(a) } else { Some(Self::constant(k, k.inv(&a.leading())?)) };
        }
        // With a cofactor, the half-gcd pays sooner.
        if let Field::Word(word @ WordField::Prime(prime)) = k
            && !word.needs_half_gcd(3 * modulus.len() / 2)
        {
            return Some(word::inverse_mod(*prime, a.words(), modulus.words())?.like(self));
        }
        if k.is_finite() || modulus.len() <= 4 {
            return half_gcd::inverse_mod(&a, modulus);
        }
        if !a.gcd(modulus).is_one() {
            return None;
        }
        let inverts = |inverse: &[Self]| Ok((&a * &inverse[0] - Self::one(k)).exact_quotient(modulus).is_some());
        let inverse = reconstruct(k, inverts, |reduction| {
            let image = || {
                reduction
                    .poly(&a)?
                    .inverse_mod(&reduction.poly(modulus).filter(|m| m.len() == modulus.len())?.checked_monic()?)
            };
            Ok(image().map(|inverse| ((), vec![inverse])))
        });
        inverse.expect("neither closure fails").pop()
    }
}
