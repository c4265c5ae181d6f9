//! A row during a reduction. If its field allows, a long one moves to narrow storage at its first step.

use std::borrow::Cow;

use super::echelon::Vector;
use crate::algebra::field::{Elem, Field};
use crate::algebra::kernel::dense::Ring;
use crate::algebra::kernel::word::{Narrow, WordField};
use crate::algebra::polynomial::Poly;

/// Terms of a row from which it is stored in fewer bits, if its field allows. An estimate.
pub const NARROW_ROWS: usize = 128;

/// Rows that take multiples of another together, so that it is fetched once for them all.
pub const BLOCK: usize = 16;

/// A vector over k, as a polynomial or in fewer bits.
#[derive(Clone, Debug)]
pub enum Row {
    Plain(Poly),
    Narrow(Narrow),
}

impl Row {
    /// A row in narrow storage at once, if that pays for rows of this width.
    pub fn of_width(a: Poly, width: usize) -> Self {
        match narrow_field(&a).filter(|_| width >= NARROW_ROWS) {
            Some(k) => Self::Narrow(Narrow::new(k, a.words())),
            None => Self::Plain(a),
        }
    }

    pub fn to_poly(&self, k: &Field) -> Cow<'_, Poly> {
        match self {
            Self::Plain(a) => Cow::Borrowed(a),
            Self::Narrow(a) => Cow::Owned(Poly::from_words(k, a.words())),
        }
    }

    pub fn into_poly(self, k: &Field) -> Poly {
        if let Self::Plain(a) = self { a } else { self.to_poly(k).into_owned() }
    }

    /// The quotient by t^k.
    pub fn shifted_down(&self, k: usize) -> Self {
        match self {
            Self::Plain(a) => Self::Plain(a.shifted_down(k)),
            Self::Narrow(a) => Self::Narrow(a.shifted_down(k)),
        }
    }

    /// Sets `remainder` to that by t^period - a. If the row interleaves `period` polynomials, it holds their values at a.
    pub fn fold_into(&self, remainder: &mut Poly, period: usize, a: &Elem) {
        match self {
            Self::Plain(row) => remainder.set_folded(row, period, a),
            Self::Narrow(row) if row.len() <= 2 * period => {
                remainder.set_folded(&Poly::from_words(remainder.field(), row.words()), period, a);
            }
            Self::Narrow(row) => {
                let blocks = row.len().div_ceil(2 * period);
                let mut lower = Self::Narrow(row.truncated(blocks * period));
                lower.add_alike(&remainder.field().pow(a, blocks as u64), &self.shifted_down(blocks * period), 0);
                lower.fold_into(remainder, period, a);
            }
        }
    }

    /// Multiplies by t^period - a.
    pub fn multiply_by_binomial(&mut self, k: &Field, period: usize, a: &Elem) {
        match self {
            Self::Plain(row) => row.multiply_by_binomial(period, a),
            Self::Narrow(_) => {
                let mut old = std::mem::replace(self, Self::Plain(Poly::zero(k)));
                self.add_multiple(&k.one(), &mut old, period);
                self.add_multiple(&k.neg(a), &mut old, 0);
            }
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        match self {
            Self::Plain(a) => a.len(),
            Self::Narrow(a) => a.len(),
        }
    }

    #[inline]
    pub fn leading(&self) -> Elem {
        match self {
            Self::Plain(a) => a.leading(),
            Self::Narrow(a) => Elem::Word(a.leading()),
        }
    }

    /// Adds `c other t^shift`, for a row that is stored alike.
    #[inline]
    pub fn add_alike(&mut self, c: &Elem, other: &Self, shift: usize) {
        match (self, other) {
            _ if c.is_zero() || other.len() == 0 => {}
            (Self::Narrow(y), Self::Narrow(x)) => y.add_multiple(c.word(), x, shift),
            (Self::Plain(y), Self::Plain(x)) => y.add_multiple(c, x, shift),
            _ => unreachable!("the rows are stored alike"),
        }
    }

    /// Adds `c other t^shift`, after moving both rows to narrow storage if that pays.
    #[inline]
    pub fn add_multiple(&mut self, c: &Elem, other: &mut Self, shift: usize) {
        match (&*self, &*other) {
            (Self::Narrow(_), Self::Narrow(_)) => {}
            (Self::Plain(_), Self::Plain(x)) if x.len() < NARROW_ROWS || narrow_field(x).is_none() => {}
            _ if c.is_zero() || other.len() == 0 => {}
            _ => [&mut *self, &mut *other].into_iter().for_each(Self::narrow),
        }
        self.add_alike(c, other, shift);
    }

    #[cold]
    fn narrow(&mut self) {
        if let Self::Plain(a) = self {
            *self = Self::Narrow(Narrow::new(narrow_field(a).expect("the field suits"), a.words()));
        }
    }
}

impl Vector for Row {
    #[inline]
    fn end(&self) -> usize {
        self.len()
    }

    #[inline]
    fn pivot_entry(&self) -> Elem {
        self.leading()
    }

    #[inline]
    fn add_scaled(&mut self, c: &Elem, other: &Self) {
        self.add_alike(c, other, 0);
    }
}

/// The field of a row, if it has narrow storage.
fn narrow_field(a: &Poly) -> Option<&WordField> {
    if let Field::Word(k) = a.field() { Some(k).filter(|k| Narrow::suits(k)) } else { None }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::Random;
    use crate::testing::{prime_field, seeded};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(100))]

        /// Each step is undone at once or later, so that rows also shrink, down to zero.
        #[test]
        fn storage_changes_no_step(seed: u64, p in prop::sample::select(vec![2, 3, 8, 9, 81, 125, 256, 729, 59049, 179 * 179, 32749, 32771, (1 << 30) - 35, (1 << 31) - 1])) {
            let extension = |p, modulus: &[i64]| Field::extension(&Poly::small(&prime_field(p), modulus), 1000);
            let (random, k) = (&mut Random::new(seed), match p {
                8 => extension(2, &[1, 1, 0, 1]),
                9 => extension(3, &[1, 0, 1]),
                81 => extension(3, &[2, 0, 0, 2, 1]),
                59049 => extension(3, &[1, 0, 2, 0, 0, 0, 0, 0, 0, 0, 1]),
                125 => extension(5, &[3, 3, 0, 1]),
                256 => extension(2, &[1, 1, 0, 1, 1, 0, 0, 0, 1]),
                729 => extension(3, &[2, 1, 0, 0, 0, 0, 1]),
                32041 => extension(179, &[1, 0, 1]),
                _ => prime_field(p),
            });
            let mut plain = [0, 5, 64, NARROW_ROWS + 20].map(|len| Poly::random(&k, len, random));
            let mut rows = plain.clone().map(Row::Plain);
            let mut step = |_| (random.below(4) as usize, 1 + random.below(3) as usize, k.random(random), random.below(130) as usize);
            let steps = Vec::from_iter((0..12).map(&mut step));
            let undone = steps.iter().rev().map(|(i, gap, c, shift)| (*i, *gap, k.neg(c), *shift));
            for (i, gap, c, shift) in steps.iter().cloned().chain(undone) {
                let [y, x] = plain.get_disjoint_mut([i, (i + gap) % 4]).unwrap();
                let [target, source] = rows.get_disjoint_mut([i, (i + gap) % 4]).unwrap();
                y.add_multiple(&c, x, shift);
                target.add_multiple(&c, source, shift);
                prop_assert_eq!((target.len(), target.leading()), (y.len(), y.leading()));
            }
            for (row, plain) in rows.into_iter().zip(plain) {
                let cut = random.below(plain.len() as u64 + 70) as usize;
                let upper = row.shifted_down(cut);
                let (period, a) = (1 + cut % 40, k.random(random));
                let binomial = Poly::monomial(&k, period) - Poly::constant(&k, a.clone());
                let (mut remainder, mut product) = (Poly::one(&k), row.clone());
                row.fold_into(&mut remainder, period, &a);
                product.multiply_by_binomial(&k, period, &a);
                prop_assert_eq!((remainder, product.into_poly(&k)), (&plain % &binomial, &plain * &binomial));
                for (part, expected) in [(upper, plain.shifted_down(cut)), (row, plain.clone())] {
                    prop_assert_eq!((part.len(), part.into_poly(&k)), (expected.len(), expected));
                }
            }
        }
    }

    /// Fewer fields have narrow storage without vector instructions.
    #[test]
    fn portable_kernels_take_the_same_steps() {
        crate::algebra::kernel::simd::with_portable_kernels(storage_changes_no_step);
    }
}
