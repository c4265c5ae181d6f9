//! A simple extension of any field, whose elements are reduced polynomials.

use std::convert::identity;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use super::multipliers::Multipliers;
use super::{Elem, Modulus, Poly};
use crate::base::parallel;

#[derive(Debug)]
pub struct Extension(Modulus);

fn poly(a: &Elem) -> Option<&Poly> {
    if let Elem::Poly(a) = a { Some(a) } else { None }
}

fn element(a: Poly) -> Elem {
    if a.is_zero() { Elem::ZERO } else { Elem::Poly(Arc::new(a)) }
}

fn longest(a: &[Elem]) -> usize {
    a.iter().filter_map(poly).map(Poly::len).max().unwrap_or(1)
}

impl Extension {
    pub fn new(modulus: &Poly) -> Self {
        Self(Modulus::new(modulus))
    }

    pub fn modulus(&self) -> &Poly {
        self.0.poly()
    }

    pub fn class_of(&self, a: &Poly) -> Elem {
        element(self.0.reduce(a))
    }

    pub fn add(&self, a: &Elem, b: &Elem) -> Elem {
        match (poly(a), poly(b)) {
            (Some(a), Some(b)) => element(a + b),
            (_, None) => a.clone(),
            (None, _) => b.clone(),
        }
    }

    pub fn sub(&self, a: &Elem, b: &Elem) -> Elem {
        match (poly(a), poly(b)) {
            (Some(a), Some(b)) => element(a - b),
            (_, None) => a.clone(),
            (None, Some(b)) => element(-b),
        }
    }

    pub fn mul(&self, a: &Elem, b: &Elem) -> Elem {
        self.dot(std::slice::from_ref(a), std::slice::from_ref(b))
    }

    pub fn inv(&self, a: &Elem) -> Option<Elem> {
        poly(a)?.inverse_mod(self.modulus()).map(element)
    }

    /// Nanoseconds for a product and its allocations, roughly.
    pub fn cost(&self) -> usize {
        if self.0.short().is_some() { 40 + self.0.cost() / 3 } else { 200 + self.0.cost() }
    }

    pub fn dot(&self, a: &[Elem], b: &[Elem]) -> Elem {
        match parallel::pays(a.len().min(b.len()) * self.cost() / 3) {
            true => self.class_of(&self.unreduced_dot(a, b)),
            false => self.reduced_sum(a.iter().zip(b)),
        }
    }

    /// Sets `y` to `scale y` plus the products of the `pairs`, with one reduction.
    pub fn accumulate(&self, y: &mut Elem, scale: &Elem, pairs: &[(&Elem, &Elem)]) {
        *y = self.reduced_sum([(&*y, scale)].into_iter().chain(pairs.iter().copied()));
    }

    fn reduced_sum<'a>(&self, pairs: impl Iterator<Item = (&'a Elem, &'a Elem)>) -> Elem {
        let Some(short) = self.0.short() else { return self.class_of(&self.unreduced_sum(pairs)) };
        let words = pairs.filter_map(|(a, b)| Some((poly(a)?.words(), poly(b)?.words())));
        element(Poly::from_words(self.modulus().field(), short.sum(words)))
    }

    fn unreduced_sum<'a>(&self, pairs: impl Iterator<Item = (&'a Elem, &'a Elem)>) -> Poly {
        Poly::sum_of_products(self.modulus().field(), pairs.filter_map(|(a, b)| poly(a).zip(poly(b))))
    }

    fn unreduced_dot(&self, a: &[Elem], b: &[Elem]) -> Poly {
        let len = a.len().min(b.len());
        if len < 2 || !parallel::pays(len * self.cost() / 3) {
            return self.unreduced_sum(a.iter().zip(b));
        }
        let [low, high] = [0..len / 2, len / 2..len].map(|part| move || self.unreduced_dot(&a[part.clone()], &b[part]));
        let (low, high) = parallel::join(len * self.cost() / 3, low, high);
        low + high
    }

    /// By Kronecker substitution.
    pub fn product(&self, a: &[Elem], b: &[Elem]) -> Vec<Elem> {
        let stride = longest(a) + longest(b) - 1;
        self.reduced_slots(&self.spread_product(a, b, stride), stride, 0..a.len() + b.len() - 1, element)
    }

    /// The stride at which products of any elements stay apart.
    fn stride(&self) -> usize {
        2 * self.modulus().degree() - 1
    }

    /// Whether the product of two polynomials needs most of that stride.
    pub fn fills_slots(&self, a: &[Elem], b: &[Elem]) -> bool {
        4 * (longest(a) + longest(b)) > 3 * self.stride()
    }

    /// A polynomial over the base field that holds these elements at that stride.
    pub fn spread(&self, a: &[Elem]) -> Poly {
        self.spread_at(a, self.stride())
    }

    /// The most terms that it has, for `len` elements.
    pub fn spread_len(&self, len: usize) -> usize {
        (len - 1) * self.stride() + self.modulus().degree()
    }

    fn spread_at(&self, a: &[Elem], stride: usize) -> Poly {
        let parts = a.iter().enumerate().filter_map(|(i, c)| Some((poly(c)?, i * stride)));
        Poly::assemble(self.modulus().field(), parts, 1)
    }

    fn spread_product(&self, a: &[Elem], b: &[Elem], stride: usize) -> Poly {
        let left = self.spread_at(a, stride);
        if std::ptr::eq(a, b) { &left * &left } else { left * self.spread_at(b, stride) }
    }

    fn reduced_slots<T: Send>(&self, spread: &Poly, stride: usize, slots: Range<usize>, wrap: fn(Poly) -> T) -> Vec<T> {
        let slot = |i: usize| wrap(self.0.reduce(&spread.slice(i * stride..(i + 1) * stride)));
        parallel::tabulate(slots.len(), slots.len() * self.cost() / 2, |i| slot(slots.start + i))
    }

    /// A modulus of degree n over this field, from its n lower terms and the quotient of x^(2n - 1) by it.
    pub fn spread_modulus(&self, lower: &[Elem], reciprocal: &[Elem]) -> SpreadModulus {
        let multiplier = |a: &[Elem]| Multipliers::new(vec![self.spread(a)], self.spread_len(lower.len() - 1));
        let (lower_terms, reciprocal) =
            parallel::join(lower.len() * self.cost() / 2, || multiplier(lower), || multiplier(&reciprocal[1..]));
        SpreadModulus { degree: lower.len(), lower: lower_terms, reciprocal }
    }

    pub fn mul_mod(&self, a: &[Elem], b: &[Elem], modulus: &SpreadModulus) -> Vec<Elem> {
        self.remainder(self.spread_product(a, b, self.stride()), modulus)
    }

    /// The remainder of a sum of spread products of residues. Its two products stay spread as well, and only the half
    /// of each that is needed is reduced.
    pub fn remainder(&self, mut product: Poly, modulus: &SpreadModulus) -> Vec<Elem> {
        let (n, stride) = (modulus.degree, self.stride());
        let part = |spread: &Poly, slots: Range<usize>| {
            Poly::joined(spread.field(), &self.reduced_slots(spread, stride, slots, identity), stride)
        };
        if let steps @ 1.. = product.len().div_ceil(stride).saturating_sub(n) {
            let estimate = modulus.reciprocal.dot(&[part(&product, n..n + steps)]);
            let multiple = modulus.lower.dot(&[part(&estimate, n - 2..n - 2 + steps)]);
            product = product.truncated(n * stride) - multiple.truncated(n * stride);
        }
        self.reduced_slots(&product, stride, 0..n, element)
    }
}

#[derive(Debug)]
pub struct SpreadModulus {
    degree: usize,
    lower: Multipliers,
    /// The quotient of x^(2n - 2).
    reciprocal: Multipliers,
}

impl PartialEq for Extension {
    fn eq(&self, other: &Self) -> bool {
        self.modulus().field() == other.modulus().field() && self.modulus() == other.modulus()
    }
}

impl Eq for Extension {}

impl Hash for Extension {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.modulus().hash(state);
    }
}
