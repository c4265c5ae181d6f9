//! Arithmetic modulo the defining polynomial.

use std::sync::Arc;

use super::Fibre;
use crate::algebra::integer::factoring::factor_integer;
use crate::algebra::{BaseRing, BiPoly, Domain, Fraction, Integer, KnownPart, Poly, Ring, dense, factor, integer};
use crate::om::BasePrime;
use crate::runtime::lazy::Memo;
use crate::runtime::{Lazy, Limits, Result, checkpoint, control};

/// The terms in x, for each degree of f, that one division reduces in a far longer polynomial.
const REDUCED_BLOCK: usize = 8;

/// K\[x\]/(f), for a primitive square-free f. Its elements are [`Fraction`]s of lower degree than f.
pub struct Algebra {
    ring: BaseRing,
    f: Arc<[Poly]>,
    /// Prime numbers that help to factor integers.
    known_primes: Vec<Integer>,
    fibres: Memo<BasePrime, Arc<Fibre>>,
    leading_primes: Lazy<Vec<Poly>>,
    regular_poles: Lazy<Vec<(Poly, i64)>>,
    branch_locus: Lazy<Poly>,
}

impl Algebra {
    pub fn new(ring: &BaseRing, f: Arc<[Poly]>, known_primes: Vec<Integer>) -> Self {
        Self {
            ring: ring.clone(),
            f,
            known_primes,
            fibres: Memo::new(1 << 13),
            leading_primes: Lazy::default(),
            regular_poles: Lazy::default(),
            branch_locus: Lazy::default(),
        }
    }

    pub fn ring(&self) -> &BaseRing {
        &self.ring
    }

    pub fn polynomial(&self) -> &Arc<[Poly]> {
        &self.f
    }

    pub(super) fn known_primes(&self) -> &[Integer] {
        &self.known_primes
    }

    pub fn degree(&self) -> usize {
        self.f.len() - 1
    }

    pub fn leading(&self) -> &Poly {
        &self.f[self.degree()]
    }

    /// The fibre above a prime of the base. Recent ones are cached.
    pub fn fibre(&self, prime: &BasePrime) -> Arc<Fibre> {
        self.fibres.get_or(prime, || Arc::new(Fibre::new(&self.ring, &self.f, prime)))
    }

    pub fn finite_fibre(&self, prime: &Poly) -> Arc<Fibre> {
        self.fibre(&BasePrime::Finite(prime.clone()))
    }

    /// The primes of a non-zero element of the base ring, with their exponents.
    pub fn factor_base(&self, a: &Poly) -> Result<Vec<(Poly, usize)>> {
        if self.ring != BaseRing::Integers {
            return factor::factor(a);
        }
        let factors = factor_integer(a.integer(), &self.known_primes)?;
        Ok(factors.into_iter().map(|(p, exponent)| (Poly::from_integer(p), exponent)).collect())
    }

    /// The finite primes at which x is not integral.
    pub fn leading_primes(&self) -> Result<&[Poly]> {
        let primes = || Ok(self.factor_base(self.leading())?.into_iter().map(|(p, _)| p).collect());
        Ok(self.leading_primes.get_or_try(primes)?)
    }

    /// The primes of lc(f) with no singular point above them, and their exponents in lc(f).
    pub(super) fn regular_poles(&self) -> Result<&[(Poly, i64)]> {
        let regular = |p: &Poly| Ok(self.finite_fibre(p).germ().regular_pole()?.map(|order| (p.clone(), order)));
        let all = || self.leading_primes()?.iter().filter_map(|p| regular(p).transpose()).collect();
        Ok(self.regular_poles.get_or_try(all)?)
    }

    /// Res(f, f'). Modulo a prime that divides neither this nor lc(f), f is separable.
    pub(super) fn branch_locus(&self) -> Result<&Poly> {
        self.branch_locus.get_or_try(|| self.resultant(&dense::derivative(&self.ring, &self.f)))
    }

    /// The remainder by f. The coefficients of a quotient grow, which makes a long division quadratic, so a long
    /// polynomial is reduced in blocks that are joined in pairs.
    pub fn reduce(&self, a: &Fraction) -> Fraction {
        let (ring, block) = (&self.ring, REDUCED_BLOCK * self.degree());
        if a.degree() < 4 * block {
            return a.rem(ring, &self.f);
        }
        let reduced = |a: &[Poly]| Fraction::integral(ring, a.to_vec()).rem(ring, &self.f);
        let (parts, point) = (a.numerator().chunks(block).map(reduced), [vec![ring.zero(); block], vec![ring.one()]]);
        let sum = dense::evaluate_in_pairs(self, parts.collect(), &reduced(&point.concat()), || Ok(()));
        sum.expect("nothing stops it").scaled(ring, &ring.one(), a.denominator())
    }

    /// The resultant of f and a polynomial.
    pub fn resultant(&self, a: &[Poly]) -> Result<Poly> {
        let k = self.ring.field();
        if self.ring != BaseRing::Integers {
            return BiPoly::new(k, self.f.to_vec()).resultant(&BiPoly::new(k, a.to_vec()));
        }
        let [f, a] = [&self.f, a].map(|a| Fraction::integral(&self.ring, a.to_vec()).to_rational());
        checkpoint()?;
        Ok(Poly::constant(k, f.resultant(&a)))
    }

    /// The resultant of f and a polynomial over k\[t\], divided by `known` powers of monic polynomials.
    pub(super) fn resultant_over(&self, a: &[Poly], known: &[(Poly, usize)]) -> Result<Poly> {
        let factors = Vec::from_iter(known.iter().filter(|(_, exponent)| *exponent > 0).cloned());
        if factors.is_empty() {
            return self.resultant(a);
        }
        let [f, a] = [&self.f, a].map(|a| BiPoly::new(self.ring.field(), a.to_vec()));
        f.resultant_cofactor(&a, &KnownPart { factors, degree: usize::MAX })
    }

    /// The primitive gcd of f and a polynomial.
    pub fn common_factor(&self, a: &[Poly]) -> Result<Vec<Poly>> {
        let (ring, k) = (&self.ring, self.ring.field());
        if *ring != BaseRing::Integers {
            return Ok(BiPoly::new(k, self.f.to_vec()).gcd(&BiPoly::new(k, a.to_vec()))?.into_coefficients());
        }
        let [f, a] = [&self.f, a].map(|a| Fraction::integral(ring, a.to_vec()).to_rational());
        Ok(dense::primitive_part(ring, Fraction::over_integers(&f.checked_gcd(&a)?).numerator()))
    }

    /// The gcd of f and its derivatives by x and t. That is 1, and the result `None`, exactly if f is square-free.
    pub fn repeated_factor(&self) -> Result<Option<Vec<Poly>>> {
        let mut common = self.common_factor(&dense::derivative(&self.ring, &self.f))?;
        if common.len() > 1 && self.ring != BaseRing::Integers {
            let k = self.ring.field();
            common =
                BiPoly::new(k, common).gcd(&BiPoly::new(k, self.f.to_vec()).derivative_in_t())?.into_coefficients();
        }
        Ok(Some(common).filter(|common| common.len() > 1))
    }

    /// The norm to K.
    pub fn norm(&self, z: &Fraction) -> Result<Fraction> {
        let ring = &self.ring;
        let scales = [ring.pow(self.leading(), z.degree() as u64), ring.pow(z.denominator(), self.degree() as u64)];
        Ok(Fraction::new(ring, vec![self.resultant(z.numerator())?], ring.product_of(scales)))
    }

    /// The trace to K. By Euler's formula, it is the top coefficient of z f' modulo f, over lc(f).
    pub fn trace(&self, z: &Fraction) -> Fraction {
        self.top_coefficient(&self.times_derivative(z))
    }

    /// The traces of z x^i, for i below the degree.
    pub fn traces_of_multiples(&self, z: &Fraction) -> Result<Vec<Fraction>> {
        let x = Fraction::x(&self.ring);
        let multiples = std::iter::successors(Some(self.times_derivative(z)), |w| Some(self.mul(w, &x)));
        multiples.take(self.degree()).map(|w| checkpoint().map(|()| self.top_coefficient(&w))).collect()
    }

    fn times_derivative(&self, z: &Fraction) -> Fraction {
        self.mul(z, &Fraction::integral(&self.ring, dense::derivative(&self.ring, &self.f)))
    }

    fn top_coefficient(&self, z: &Fraction) -> Fraction {
        let top = z.numerator().get(self.degree() - 1).cloned();
        Fraction::new(&self.ring, Vec::from_iter(top), self.ring.mul(z.denominator(), self.leading()))
    }

    /// The inverse of an element, or `None` for zero and for zero divisors.
    pub fn inverse(&self, z: &Fraction) -> Result<Option<Fraction>> {
        let ring = &self.ring;
        let Some(leading) = z.numerator().last() else { return Ok(None) };
        // Over a number field the remainder sequence swells.
        if ring.field().base().is_some()
            && let Some(inverse) = self.short_quotient(&self.one(), z)?
        {
            return Ok(Some(inverse));
        }
        let primitive = dense::primitive_part(ring, z.numerator());
        let content = ring.quotient(leading, &primitive[z.degree()]);
        let (resultant, cofactor) = match z.is_base() {
            true => (ring.one(), vec![ring.one()]),
            false => {
                let words = |a: &[Poly]| a.iter().map(|c| ring.words(c)).max().unwrap_or(0) as f64;
                let (n, m) = (self.degree() as f64, z.degree() as f64);
                Limits::current().check_coefficients(n * (n * words(&primitive) + m * words(&self.f)))?;
                match ring {
                    BaseRing::Integers => dense::resultant_with_cofactor(ring, &self.f, &primitive)?,
                    _ => BiPoly::new(ring.field(), self.f.to_vec())
                        .resultant_with_cofactor(&BiPoly::new(ring.field(), primitive))?,
                }
            }
        };
        let inverse = || Fraction::new(ring, cofactor, resultant.clone()).scaled(ring, z.denominator(), &content);
        Ok((!resultant.is_zero()).then(inverse))
    }

    /// A power of an element. `None` for a negative power of zero.
    pub fn power(&self, z: &Fraction, exponent: &Integer) -> Result<Option<Fraction>> {
        let Some(base) = (if integer::is_negative(exponent) { self.inverse(z)? } else { Some(z.clone()) }) else {
            return Ok(None);
        };
        let (limits, mut power) = (Limits::current(), self.one());
        for (digit, left) in integer::digits(exponent).zip((1..=integer::bits(exponent) as i32).rev()) {
            checkpoint()?;
            // Sizes double with each digit, up to a constant that a high power has outgrown.
            let parts = || power.numerator().iter().chain([power.denominator()]);
            let grown = |size: usize| if size < 64 { 0.0 } else { size as f64 * 2f64.powi(left - 1) };
            let degree = grown(parts().map(Poly::degree).max().unwrap_or(0));
            limits.check_degree_in_t(degree)?;
            limits.check_coefficients(degree * power.numerator().len() as f64)?;
            limits.check_bits(grown(parts().map(Poly::height).max().unwrap_or(0)))?;
            power = self.mul(&power, &power);
            if digit {
                power = self.mul(&power, &base);
            }
        }
        Ok(Some(power))
    }
}

impl Ring for Algebra {
    type Elem = Fraction;

    fn zero(&self) -> Fraction {
        Fraction::integral(&self.ring, Vec::new())
    }

    fn small(&self, n: i64) -> Fraction {
        Fraction::base(self.ring.small(n))
    }

    fn is_zero(&self, a: &Fraction) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Fraction, b: &Fraction) -> Fraction {
        a.add(&self.ring, b)
    }

    fn sub(&self, a: &Fraction, b: &Fraction) -> Fraction {
        a.add(&self.ring, &b.neg())
    }

    fn mul(&self, a: &Fraction, b: &Fraction) -> Fraction {
        a.mul_mod(&self.ring, b, &self.f)
    }

    fn inv(&self, a: &Fraction) -> Option<Fraction> {
        control::unlimited(|| self.inverse(a))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Field;
    use crate::runtime::Random;
    use crate::testing::prime_field;

    /// The moduli are not monic, and the last block is short.
    #[test]
    fn long_polynomials_leave_their_remainders() {
        let (random, k) = (&mut Random::new(1), prime_field(5));
        for (ring, n) in itertools::iproduct!([BaseRing::polynomials(&k), BaseRing::Integers], [1, 3]) {
            let mut any = || match ring {
                BaseRing::Integers => Poly::small(&Field::Rationals, &[2 + random.below(9) as i64]),
                _ => Poly::random(&k, 1, random) + Poly::variable(&k),
            };
            let f = Vec::from_iter([ring.one()].into_iter().chain((0..n).map(|_| any())));
            let a = Fraction::new(&ring, (0..=5 * REDUCED_BLOCK * n).map(|_| any()).collect(), any());
            assert_eq!(Algebra::new(&ring, f[..].into(), Vec::new()).reduce(&a), a.rem(&ring, &f));
        }
    }
}
