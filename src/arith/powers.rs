//! High powers modulo a polynomial.

use std::ptr;

use super::{Elem, Field, Poly};
use crate::base::{Result, checkpoint};
use crate::dense::{self, Ring};

/// The most binary digits of an exponent that one product takes.
const WIDEST: usize = 4;

/// The power with these binary digits, of which the first is 1. `mul` sets its first argument to a product.
///
/// If products with the base are dear, then each takes several digits at once.
pub fn windowed_power<T: Clone>(
    base: T,
    digits: &[bool],
    is_dear: bool,
    mut mul: impl FnMut(&mut T, &T, &T),
) -> Result<T> {
    // Each further digit in a window doubles the table, and must spare that many products.
    let ones = if is_dear { digits.iter().filter(|&&digit| digit).count() } else { 0 };
    let width = WIDEST.min((ones / 4 + 1).ilog(3) as usize + 1);
    let (mut spare, mut odd_powers) = (base.clone(), vec![base; 1 << (width - 1)]);
    if let [base, _, ..] = &odd_powers[..] {
        mul(&mut spare, base, base);
    }
    for i in 1..odd_powers.len() {
        checkpoint()?;
        let (known, next) = odd_powers.split_at_mut(i);
        mul(&mut next[0], &known[i - 1], &spare);
    }
    // The length of the widest window from a 1 to a 1, and its power.
    let window = |digits: &[bool]| {
        let last = digits.iter().take(width).rposition(|&digit| digit).expect("it starts with a 1");
        (last + 1, &odd_powers[digits[..last].iter().fold(0, |n, &digit| 2 * n + usize::from(digit))])
    };
    let (mut done, first) = window(digits);
    let mut power = first.clone();
    while done < digits.len() {
        let (len, factor) = digits[done].then(|| window(&digits[done..])).unzip();
        for factor in std::iter::repeat_n(None, len.unwrap_or(1)).chain(factor.map(Some)) {
            checkpoint()?;
            mul(&mut spare, &power, factor.unwrap_or(&power));
            std::mem::swap(&mut power, &mut spare);
        }
        done += len.unwrap_or(1);
    }
    Ok(power)
}

/// Products modulo a short polynomial of degree n, over a field whose elements lie on the heap.
///
/// Each coefficient is one sum of products, which is reduced once and stored in the memory of an earlier one.
pub struct InPlace<'a> {
    k: &'a Field,
    /// Entry \[i\]\[j\] is coefficient i of x^(n + j).
    columns: Vec<Vec<Elem>>,
    /// The terms of a product from degree n, and twice the factor of a square.
    high: Vec<Elem>,
    doubled: Vec<Elem>,
    two: Elem,
}

impl<'a> InPlace<'a> {
    pub fn new(modulus: &'a Poly) -> Self {
        let (k, n) = (modulus.field(), modulus.degree());
        let powers = std::iter::successors(Some(Poly::monomial(k, n - 1)), |a| Some(a.shifted(1) % modulus));
        let powers = Vec::from_iter(powers.skip(1).take(n - 1));
        let columns = (0..n).map(|i| powers.iter().map(|power| power.coefficient(i)).collect()).collect();
        Self { k, columns, high: vec![Elem::ZERO; n - 1], doubled: vec![Elem::ZERO; n], two: k.small(2) }
    }

    /// The n coefficients of a residue.
    pub fn residue(&self, a: &Poly) -> Vec<Elem> {
        dense::padded(self.k, a.elems(), self.columns.len())
    }

    pub fn mul(&mut self, product: &mut [Elem], a: &[Elem], b: &[Elem]) {
        let (k, n, is_square) = (self.k, product.len(), ptr::eq(a, b));
        let b = &b[..b.iter().rposition(|c| !c.is_zero()).map_or(1, |degree| degree + 1)];
        if is_square {
            self.doubled.iter_mut().zip(b).for_each(|(y, c)| k.accumulate(y, &Elem::ZERO, [(c, &self.two)]));
        }
        let set = |y: &mut Elem, degree: usize, high: &[Elem], column: &[Elem]| {
            let first = (degree + 1).saturating_sub(n);
            // A square has most products twice.
            let (factors, middle) = match is_square {
                true => (
                    &self.doubled[..degree.div_ceil(2).min(b.len())],
                    a.get(degree / 2).filter(|_| degree.is_multiple_of(2)),
                ),
                false => (b, None),
            };
            let pairs = factors.iter().skip(first).zip(a[..=degree - first].iter().rev());
            k.accumulate(y, &Elem::ZERO, pairs.chain(middle.zip(middle)).chain(high.iter().zip(column)));
        };
        let high = &mut self.high[..b.len() - 1];
        high.iter_mut().zip(n..).for_each(|(y, degree)| set(y, degree, &[], &[]));
        product.iter_mut().zip(&self.columns).zip(0..).for_each(|((y, column), degree)| set(y, degree, high, column));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Modulus;
    use crate::base::{Integer, Random, binary_power, integer};

    #[test]
    fn windows_add_up_to_the_exponent() {
        let random = &mut Random::new(1);
        let sparse = (0..64).map(|i| 1 << 63 | 1 << i);
        for exponent in (1..600).chain(sparse).chain((1..64).map(|i| 1 + random.below(u64::MAX >> i))) {
            for exponent in [1, 4].map(|power| Integer::from(exponent).pow(power)) {
                let digits = Vec::from_iter(integer::digits(&exponent));
                assert_eq!(windowed_power(Integer::ONE, &digits, true, |sum, a, b| *sum = a + b).unwrap(), exponent);
            }
        }
    }

    /// The moduli are not monic. Some have a repeated factor, of which the base is a multiple.
    #[test]
    fn powers_are_those_of_plain_products() {
        let random = &mut Random::new(1);
        for (k, n) in itertools::iproduct!(crate::testing::fields().into_iter().filter(Field::is_finite), [1, 2, 3, 7])
        {
            let linear = Poly::random(&k, 1, random) + Poly::variable(&k);
            let unit = std::iter::repeat_with(|| Poly::random(&k, 1, random)).find(|c| !c.is_zero()).unwrap();
            for f in [linear.pow(n) * &unit, Poly::random(&k, n, random) + unit.shifted(n)] {
                for a in [Poly::variable(&k), linear.clone(), unit.clone(), Poly::random(&k, n + 2, random)] {
                    let exponent = Integer::from(256 + random.below(1 << 20));
                    let plain = binary_power(&a, integer::digits(&exponent), |a, b| a * b % &f);
                    assert_eq!(Modulus::new(&f).pow(&a, &exponent).ok(), plain);
                }
            }
        }
    }
}
