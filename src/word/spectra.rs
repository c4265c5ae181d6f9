//! Factors of many products, each of which is transformed once.

use std::ops::Range;

use super::WordField;
use super::ntt::{Plan, Spectrum, TRANSFORM_COST};
use crate::base::parallel;

#[derive(Debug)]
pub struct Spectra {
    plan: Plan,
    spectra: Vec<Spectrum>,
}

impl Spectra {
    /// For products of `len` terms with polynomials of up to `terms`. `None` if plain products are faster.
    ///
    /// Longer products, and factors, are taken modulo x^[`size`](Self::size) - 1.
    pub fn new(k: &WordField, factors: &[&[u64]], terms: usize, len: usize) -> Option<Self> {
        let (WordField::Prime(prime), size) = (k, len.next_power_of_two()) else { return None };
        // Just past a power of two, a plain product finds its few further terms apart.
        if prime.get() == 2 || (factors.len() < 3 && 16 * len <= 9 * size) || k.has_partial_products(terms * 3 / 2) {
            return None;
        }
        prime.transform_plan(terms, size)?;
        let plan = Plan::new(*prime, terms * factors.len(), size);
        let cost = factors.len() * plan.auxiliary.max(1) * TRANSFORM_COST * size / 2;
        let spectra = parallel::each(factors, cost, |a| plan.spectrum(&k.wrapped(a, size), size));
        Some(Self { plan, spectra })
    }

    pub fn size(&self) -> usize {
        self.spectra[0].size()
    }

    /// Some coefficients of the sum of the products of at least one polynomial with the factors from `first` on.
    pub fn dot<'a>(&self, first: usize, others: impl IntoIterator<Item = &'a [u64]>, range: Range<usize>) -> Vec<u64> {
        self.plan.cyclic_by(&Vec::from_iter(others.into_iter().zip(&self.spectra[first..])), range)
    }
}
