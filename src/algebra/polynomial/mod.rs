//! Polynomials in one variable over any field. This file has the type, and access to its coefficients.
//!
//! A polynomial stores its coefficients in the form that suits its field, and picks the kernel once for each whole
//! operation. It also serves as a vector whose zeros at the end are left out. An extension field is made of
//! polynomials, so this folder and `field` import each other and are one layer.

mod base_ring;
mod binomials;
mod carries;
mod composer;
mod division;
mod exact_division;
mod gcd;
mod half_gcd;
mod heuristic_gcd;
mod layout;
mod linear_map;
mod modulus;
mod multimodular;
pub(super) mod multipliers;
mod operations;
mod powers;
pub(super) mod remainders;
mod ring;
#[cfg(test)]
mod tests;

pub use base_ring::BaseRing;
pub use composer::Composer;
pub use exact_division::integer_quotient;
pub use half_gcd::shorten;
pub use linear_map::{NTT_WIDE_MATRIX, matrix_product};
pub use modulus::{CARRIED_MODULUS, Modulus, RECIPROCAL};
pub use multimodular::{integers_from_images, reconstruct};
pub use operations::PRODUCT_IN_PLACE;
pub(crate) use operations::by_value;
pub use ring::PolyRing;

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use crate::algebra::field::{Elem, Field};
use crate::algebra::integer::{self, Integer};
use crate::algebra::kernel::dense::{self, Domain, Ring};
use crate::algebra::kernel::integers::Integers;
use crate::algebra::kernel::word::WordField;
use crate::runtime::Random;

/// A dense polynomial in one variable, which knows its field.
#[derive(Clone, Debug)]
pub struct Poly {
    field: Field,
    data: Data,
}

/// Coefficients, lowest first, with no leading zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Data {
    Words(Vec<u64>),
    /// Over Q: numerators and their positive least common denominator.
    Fraction(Vec<Integer>, Integer),
    Elems(Vec<Elem>),
}

/// Runs `$body` with the stored coefficients `$a` and their `$ring`. Over Q these are the numerators.
macro_rules! inspect {
    ($poly:expr, |$ring:ident, $a:ident| $body:expr) => {
        match (&$poly.field, &$poly.data) {
            (Field::Word($ring), Data::Words($a)) => $body,
            (_, Data::Fraction($a, _)) => {
                let $ring = &crate::algebra::kernel::integers::Integers;
                $body
            }
            ($ring, Data::Elems($a)) => $body,
            _ => unreachable!("words belong to word fields"),
        }
    };
}

/// The polynomial whose stored coefficients are `$body`, which must be linear in `$a`.
macro_rules! linear {
    ($poly:expr, |$ring:ident, $a:ident| $body:expr) => {
        inspect!($poly, |$ring, $a| crate::algebra::polynomial::Stored::like($body, $poly))
    };
}

use {inspect, linear};

/// A type of stored coefficient.
trait Stored: Sized {
    /// The polynomial with these coefficients, over the field and denominator of `model`.
    fn like(self, model: &Poly) -> Poly;
}

impl Stored for Vec<u64> {
    #[inline]
    fn like(self, model: &Poly) -> Poly {
        Poly::from_words(&model.field, self)
    }
}

impl Stored for Vec<Integer> {
    fn like(self, model: &Poly) -> Poly {
        Poly::from_fraction(self, model.denominator().clone())
    }
}

impl Stored for Vec<Elem> {
    fn like(self, model: &Poly) -> Poly {
        Poly::new(&model.field, self)
    }
}

impl Poly {
    pub fn new(field: &Field, coefficients: Vec<Elem>) -> Self {
        match field {
            Field::Word(_) => Self::from_words(field, coefficients.iter().map(Elem::word).collect()),
            Field::Rationals => {
                let coefficients = dense::trimmed(field, coefficients);
                let common =
                    coefficients.iter().fold(Integer::ONE, |d, c| Integers.lcm(&d, integer::denominator(c.rational())));
                let numerators = coefficients
                    .iter()
                    .map(|c| &common / integer::denominator(c.rational()) * c.rational().numerator());
                Self { field: Field::Rationals, data: Data::Fraction(numerators.collect(), common) }
            }
            _ => Self { field: field.clone(), data: Data::Elems(dense::trimmed(field, coefficients)) },
        }
    }

    /// Takes these coefficients, in the storage that it has.
    #[inline]
    pub fn set_coefficients(&mut self, coefficients: impl Iterator<Item = Elem>) {
        if let (Field::Word(k), Data::Words(words)) = (&self.field, &mut self.data) {
            words.clear();
            words.extend(coefficients.map(|c| c.word()));
            dense::trim(k, words);
        } else {
            *self = Self::new(&self.field, coefficients.collect());
        }
    }

    #[inline]
    pub fn from_words(field: &Field, mut words: Vec<u64>) -> Self {
        words.truncate(words.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1));
        Self { field: field.clone(), data: Data::Words(words) }
    }

    /// A polynomial over Q, with any non-zero denominator.
    pub fn from_fraction(numerators: Vec<Integer>, mut denominator: Integer) -> Self {
        let mut numerators = dense::trimmed(&Integers, numerators);
        if !denominator.is_one() {
            let common = dense::content(&Integers, &denominator, &numerators) * denominator.signum();
            if !common.is_one() {
                Integers.divide_slice(&mut numerators, &common);
                denominator /= &common;
            }
        }
        Self { field: Field::Rationals, data: Data::Fraction(numerators, denominator) }
    }

    pub fn from_integers(field: &Field, coefficients: &[Integer]) -> Self {
        match field {
            Field::Rationals => Self::from_fraction(coefficients.to_vec(), Integer::ONE),
            Field::Word(WordField::Prime(k)) => Self::from_words(field, k.reduce_integers(coefficients)),
            _ => Self::new(field, coefficients.iter().map(|c| field.integer(c)).collect()),
        }
    }

    /// The polynomial whose coefficients, lowest first, are the images of these machine integers.
    pub fn small(field: &Field, coefficients: &[i64]) -> Self {
        match field {
            Field::Word(k) => Self::from_words(field, coefficients.iter().map(|&c| k.small(c)).collect()),
            _ => Self::new(field, coefficients.iter().map(|&c| field.small(c)).collect()),
        }
    }

    pub fn zero(field: &Field) -> Self {
        Self::small(field, &[])
    }

    pub fn one(field: &Field) -> Self {
        Self::small(field, &[1])
    }

    pub fn variable(field: &Field) -> Self {
        Self::small(field, &[0, 1])
    }

    pub fn constant(field: &Field, c: Elem) -> Self {
        match field {
            Field::Word(_) => Self::from_words(field, vec![c.word()]),
            _ => Self::new(field, vec![c]),
        }
    }

    pub fn monomial(field: &Field, exponent: usize) -> Self {
        Self::one(field).shifted(exponent)
    }

    /// The monic linear polynomial with this root.
    pub fn with_root(field: &Field, root: &Elem) -> Self {
        Self::new(field, vec![field.neg(root), field.one()])
    }

    /// All polynomials over a finite field, in order of degree; or all constants of an infinite one.
    pub fn numbered(field: &Field, number: u64) -> Self {
        let order = field.capped_order();
        let quotients = std::iter::successors(Some(number), |n| Some(n / order)).take_while(|&n| n > 0);
        Self::new(field, quotients.map(|n| field.element(n % order)).collect())
    }

    pub fn random(field: &Field, len: usize, random: &mut Random) -> Self {
        Self::new(field, (0..len).map(|_| field.random(random)).collect())
    }

    #[inline]
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The degree plus one, or 0 for the zero polynomial.
    #[inline]
    pub fn len(&self) -> usize {
        match &self.data {
            Data::Words(a) => a.len(),
            Data::Fraction(a, _) => a.len(),
            Data::Elems(a) => a.len(),
        }
    }

    /// The degree, where every constant has degree 0.
    #[inline]
    pub fn degree(&self) -> usize {
        self.len().saturating_sub(1)
    }

    /// The exponent of the lowest term.
    pub fn order(&self) -> Option<usize> {
        inspect!(self, |ring, a| ring.first_non_zero(a))
    }

    /// The exponents of the non-zero terms.
    pub fn support(&self) -> Vec<usize> {
        inspect!(self, |ring, a| (0..a.len()).filter(|&i| !ring.is_zero(&a[i])).collect())
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.len() == 0
    }

    pub fn is_constant(&self) -> bool {
        self.len() <= 1
    }

    pub fn is_one(&self) -> bool {
        self.len() == 1 && self.is_monic()
    }

    pub fn is_monic(&self) -> bool {
        match &self.data {
            Data::Fraction(a, denominator) => a.last() == Some(denominator),
            _ => self.field.is_one(&self.leading()),
        }
    }

    #[inline]
    pub fn coefficient(&self, i: usize) -> Elem {
        match &self.data {
            _ if i >= self.len() => Elem::ZERO,
            Data::Words(a) => Elem::Word(a[i]),
            Data::Fraction(a, denominator) => integer::ratio(a[i].clone(), denominator.clone()).into(),
            Data::Elems(a) => a[i].clone(),
        }
    }

    #[inline]
    pub fn leading(&self) -> Elem {
        self.coefficient(self.degree())
    }

    pub fn coefficients(&self) -> impl DoubleEndedIterator<Item = Elem> + ExactSizeIterator + '_ {
        (0..self.len()).map(|i| self.coefficient(i))
    }

    /// The coefficients over a word field.
    #[inline]
    pub fn words(&self) -> &[u64] {
        let Data::Words(a) = &self.data else { unreachable!("not over a word field") };
        a
    }

    /// The coefficients over Q, times the [`denominator`](Self::denominator).
    pub fn numerators(&self) -> &[Integer] {
        let Data::Fraction(a, _) = &self.data else { unreachable!("not over Q") };
        a
    }

    pub fn denominator(&self) -> &Integer {
        let Data::Fraction(_, denominator) = &self.data else { unreachable!("not over Q") };
        denominator
    }

    pub(super) fn elems(&self) -> &[Elem] {
        let Data::Elems(a) = &self.data else { unreachable!("not over a general field") };
        a
    }

    fn into_elems(self) -> Vec<Elem> {
        let Data::Elems(a) = self.data else { unreachable!("not over a general field") };
        a
    }

    /// The bits of the largest integer in a coefficient, or 0 over a finite field.
    pub fn height(&self) -> usize {
        match &self.data {
            Data::Fraction(a, denominator) => integer::max_bits(a).max(integer::bits(denominator)),
            Data::Elems(a) => a.iter().map(|c| if let Elem::Poly(c) = c { c.height() } else { 0 }).max().unwrap_or(0),
            Data::Words(_) => 0,
        }
    }

    /// The polynomial over `field` whose coefficients are the images of these.
    pub fn map(&self, field: &Field, mut image: impl FnMut(&Elem) -> Elem) -> Self {
        Self::new(field, self.coefficients().map(|c| if c.is_zero() { c } else { image(&c) }).collect())
    }

    /// This polynomial over a field that has its own in the tower.
    pub fn embedded(&self, field: &Field) -> Self {
        match (field, &self.field) {
            _ if *field == self.field => self.clone(),
            // Every word field has the same words for 0 and 1.
            (Field::Word(_), Field::Word(k)) if k.order() == 2 => Self::from_words(field, self.words().to_vec()),
            _ => self.map(field, |c| if c.is_zero() { Elem::ZERO } else { field.embed(&self.field, c) }),
        }
    }

    /// Each polynomial of a list, [`embedded`](Self::embedded) in a larger field.
    pub fn all_embedded(list: &[Self], field: &Field) -> Vec<Self> {
        list.iter().map(|a| a.embedded(field)).collect()
    }

    /// This polynomial over the prime field, if it lies there and its own field is an extension.
    pub fn lowered(&self) -> Option<Self> {
        let prime = self.field.base()?.prime_field();
        if let Field::Word(k) = &self.field {
            return Some(Self::from_words(&prime, k.lowered(self.words())?));
        }
        let lowered = |c: Elem| match c.is_zero() {
            true => Some(Elem::ZERO),
            false => Some(self.field.coordinates(&prime, &c)).filter(Self::is_constant).map(|c| c.coefficient(0)),
        };
        Some(Self::new(&prime, self.coefficients().map(lowered).collect::<Option<_>>()?))
    }

    /// Each polynomial of a list over the prime field, if they can all be [`lowered`](Self::lowered).
    pub fn all_lowered(list: &[Self]) -> Option<Vec<Self>> {
        list.iter().map(Self::lowered).collect()
    }
}

/// Polynomials are compared only within one field.
impl PartialEq for Poly {
    fn eq(&self, other: &Self) -> bool {
        self.data == other.data
    }
}

impl Eq for Poly {}

impl Hash for Poly {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.data.hash(state);
    }
}

impl Ord for Poly {
    fn cmp(&self, other: &Self) -> Ordering {
        self.len().cmp(&other.len()).then_with(|| match &self.field {
            Field::Rationals => {
                let numbers = |a| Self::coefficients(a).rev().map(|c| c.rational().clone());
                numbers(self).cmp(numbers(other))
            }
            _ => self.coefficients().rev().cmp(other.coefficients().rev()),
        })
    }
}

impl PartialOrd for Poly {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
