//! Products with t^n - a, and remainders by it, in storage that is there. Short polynomials cost less than their room.

use super::{Data, Poly};
use crate::algebra::field::{Elem, Field};
use crate::algebra::kernel::dense::{self, Ring};

/// Reduces by t^period - a, after reducing by the polynomial of twice that degree that it divides.
fn fold<R: Ring>(ring: &R, terms: &mut Vec<R::Elem>, period: usize, a: &R::Elem) {
    if terms.len() > 2 * period {
        fold(ring, terms, 2 * period, &ring.mul(a, a));
    }
    if let Some((lower, upper)) = terms.split_at_mut_checked(period) {
        ring.axpy(lower, a, upper);
        terms.truncate(period);
    }
}

impl Poly {
    /// Becomes the remainder of `other` by t^period - a.
    pub fn set_folded(&mut self, other: &Self, period: usize, a: &Elem) {
        if let (Field::Word(k), Data::Words(terms)) = (&self.field, &mut self.data) {
            other.words().clone_into(terms);
            fold(k, terms, period, &a.word());
            dense::trim(k, terms);
        } else {
            let mut terms = other.coefficients().collect();
            fold(&self.field, &mut terms, period, a);
            *self = Self::new(&self.field, terms);
        }
    }

    /// Multiplies by t^period - a.
    pub fn multiply_by_binomial(&mut self, period: usize, a: &Elem) {
        if let (Field::Word(k), Data::Words(terms)) = (&self.field, &mut self.data) {
            // A copy above the product is what gets multiplied by a.
            let len = terms.len();
            terms.resize(2 * len + period, 0);
            terms.copy_within(..len, len + period);
            terms.copy_within(..len, period);
            let (product, copy) = terms.split_at_mut(len + period);
            product[..period].fill(0);
            k.axpy(product, &k.neg(&a.word()), copy);
            terms.truncate(if len == 0 { 0 } else { len + period });
        } else {
            *self = self.shifted(period) - self.scaled(a);
        }
    }
}
