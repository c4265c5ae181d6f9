//! Arithmetic modulo a fixed polynomial.

use super::extension::SpreadModulus;
use super::poly_ring::product_cost;
use super::{Field, Poly};
use crate::base::{Integer, Lazy, Result, binary_power, checkpoint, cutoffs, integer, parallel, word_digits};
use crate::word::{Divider, SHORT_MODULUS, ShortModulus, WordField};

#[derive(Debug)]
pub struct Modulus {
    poly: Poly,
    /// The quotient of x^(2n - 1) by the modulus, of degree n.
    reciprocal: Lazy<Poly>,
    /// Both over a word field.
    divider: Lazy<Divider>,
    /// Both over the base of an extension that has no words.
    spread: Lazy<SpreadModulus>,
    short: Lazy<ShortModulus>,
}

fn is_over_bits(a: &Poly) -> bool {
    matches!(a.field(), Field::Word(k) if k.order() == 2)
}

impl Modulus {
    pub fn new(poly: &Poly) -> Self {
        let (reciprocal, divider, spread, short) = Default::default();
        Self { poly: poly.clone(), reciprocal, divider, spread, short }
    }

    /// The arithmetic that spares allocations, if this is short and over a word prime.
    #[inline]
    pub(super) fn short(&self) -> Option<&ShortModulus> {
        let Field::Word(WordField::Prime(k)) = self.poly.field() else { return None };
        ShortModulus::fits(*k, self.poly.degree())
            .then(|| self.short.get_or(|| ShortModulus::new(*k, self.poly.words())))
    }

    pub fn poly(&self) -> &Poly {
        &self.poly
    }

    fn reciprocal(&self) -> &Poly {
        let n = self.poly.degree();
        self.reciprocal.get_or(|| self.poly.reversed(n + 1).series_inverse(n).reversed(n))
    }

    pub fn reduce(&self, a: &Poly) -> Poly {
        let n = self.poly.degree();
        let steps = a.len().saturating_sub(n);
        if steps == 0 {
            return a.clone();
        }
        if steps < n
            && let Some(short) = self.short()
        {
            return Poly::from_words(a.field(), short.sum([(a.words(), &[1][..])].into_iter()));
        }
        let is_packed = is_over_bits(a) && n < cutoffs::NEWTON_BITS / 16;
        let least = match a.field() {
            Field::Word(k) if k.has_partial_products(steps) => 8,
            Field::Extension(_) => cutoffs::RECIPROCAL_EXTENSION,
            _ => cutoffs::RECIPROCAL,
        };
        if steps < least || steps > n || !a.field().is_finite() || is_packed {
            return a % &self.poly;
        }
        if let Field::Word(k) = a.field() {
            let divider = self.divider.get_or(|| Divider::new(k, self.poly.words(), n));
            return Poly::from_words(a.field(), divider.step(a.words()).1);
        }
        let quotient = (a.shifted_down(n) * self.reciprocal().shifted_down(n - steps)).shifted_down(steps - 1);
        a.slice(0..n) - quotient.mul_truncated(&self.poly, n)
    }

    pub fn mul(&self, a: &Poly, b: &Poly) -> Poly {
        let (k, n) = (self.poly.field(), self.poly.degree());
        match (k, self.short()) {
            _ if a.len().max(b.len()) > n => self.reduce(&(a * b)),
            (_, Some(short)) => Poly::from_words(k, short.sum([(a.words(), b.words())].into_iter())),
            (Field::Extension(extension), _)
                if a.len() + b.len() > n + cutoffs::SPREAD_MODULUS
                    && k.is_finite()
                    && extension.fills_slots(a.elems(), b.elems()) =>
            {
                let spread = || extension.spread_modulus(&self.poly.elems()[..n], self.reciprocal().elems());
                Poly::new(k, extension.mul_mod(a.elems(), b.elems(), self.spread.get_or(spread)))
            }
            _ => self.reduce(&(a * b)),
        }
    }

    /// Nanoseconds for a product of residues, roughly.
    pub fn cost(&self) -> usize {
        3 * product_cost(self.poly.field(), self.poly.len(), self.poly.len())
    }

    /// Whether threads share each product so well that they need no extra work to keep them busy.
    pub fn fills_threads(&self) -> bool {
        self.cost() >= cutoffs::SHARED_PRODUCT_NANOSECONDS
    }

    pub fn pow(&self, a: &Poly, exponent: &Integer) -> Result<Poly> {
        if let Field::Word(k) = a.field()
            && a.words() == [0, 1]
            && self.poly.is_monic()
            && (2..=SHORT_MODULUS).contains(&self.poly.degree())
        {
            let digits: Vec<bool> = integer::digits(exponent).collect();
            return checkpoint().map(|()| Poly::from_words(a.field(), k.power_of_variable(self.poly.words(), &digits)));
        }
        integer::digits(exponent).try_fold(self.reduce(&Poly::one(a.field())), |power, digit| {
            checkpoint()?;
            let square = self.mul(&power, &power);
            Ok(if digit { self.mul(&square, a) } else { square })
        })
    }
}

/// Substitution of one residue into many polynomials, by Brent and Kung's baby and giant steps.
pub struct Composer<'a> {
    modulus: &'a Modulus,
    powers: Vec<Poly>,
    giant: Poly,
    /// The power of the giant step that spans half a residue, from where a second thread can start.
    leap: Lazy<Poly>,
}

impl<'a> Composer<'a> {
    /// Prepares for about `uses` substitutions of `inner`.
    pub fn new(modulus: &'a Modulus, inner: &Poly, uses: usize) -> Self {
        let n = modulus.poly.degree().max(1);
        // The table stays within 2^23 coefficients, unless one use needs more.
        let len = (n * uses).isqrt().min((1 << 23) / n).clamp(n.isqrt(), n);
        let mut powers = vec![Poly::one(inner.field()), modulus.reduce(inner)];
        while powers.len() <= len {
            let (last, factors) = (&powers[powers.len() - 1], &powers[1..powers.len().min(len + 2 - powers.len())]);
            let higher = parallel::each(factors, factors.len() * modulus.cost(), |power| modulus.mul(power, last));
            powers.extend(higher);
        }
        let giant = powers.pop().expect("there are at least two");
        Self { modulus, powers, giant, leap: Lazy::default() }
    }

    /// Nanoseconds for a substitution into a residue, roughly.
    pub fn cost(&self) -> usize {
        self.cost_for(self.modulus.poly.degree())
    }

    fn cost_for(&self, len: usize) -> usize {
        len.div_ceil(self.powers.len()) * self.modulus.cost() + len * self.modulus.poly.len() / 4
    }

    pub fn substitute(&self, outer: &Poly) -> Poly {
        let (modulus, len) = (self.modulus, self.powers.len());
        let blocks = outer.split(len, outer.len().div_ceil(len));
        let step = |sum: Poly, block: &Poly| modulus.mul(&sum, &self.giant) + block.combination(&self.powers);
        let horner = |blocks: &[Poly]| blocks.iter().rev().fold(Poly::zero(outer.field()), step);
        let half = modulus.poly.degree().div_ceil(2 * len).max(1);
        let cost = self.cost_for(outer.len());
        if blocks.len() <= half || !parallel::pays(cost) || modulus.fills_threads() {
            return horner(&blocks);
        }
        let raised = || binary_power(&self.giant, word_digits(half as u64), |a, b| modulus.mul(a, b));
        let leap = || self.leap.get_or(|| raised().expect("the exponent is positive"));
        let upper = || modulus.mul(&horner(&blocks[half..]), leap());
        let (low, high) = parallel::join(cost, || horner(&blocks[..half]), upper);
        low + high
    }
}
