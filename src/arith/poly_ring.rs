//! k\[t\] as a ring of coefficients.

use super::{Field, Integers, Poly};
use crate::base::{cutoffs, parallel};
use crate::dense::{self, Domain, Ring};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PolyRing(pub Field);

/// Nanoseconds for a product, roughly.
fn product_cost(a: &Poly, b: &Poly) -> usize {
    (a.len() + b.len()) * a.len().min(b.len()).min(64) / 16
}

impl Ring for PolyRing {
    type Elem = Poly;

    fn zero(&self) -> Poly {
        Poly::zero(&self.0)
    }

    fn small(&self, n: i64) -> Poly {
        Poly::small(&self.0, &[n])
    }

    fn is_zero(&self, a: &Poly) -> bool {
        a.is_zero()
    }

    fn is_one(&self, a: &Poly) -> bool {
        a.is_one()
    }

    fn add(&self, a: &Poly, b: &Poly) -> Poly {
        a + b
    }

    fn sub(&self, a: &Poly, b: &Poly) -> Poly {
        a - b
    }

    fn mul(&self, a: &Poly, b: &Poly) -> Poly {
        a * b
    }

    fn inv(&self, a: &Poly) -> Option<Poly> {
        Some(Poly::constant(&self.0, self.0.inv(&a.leading()).filter(|_| a.is_constant())?))
    }

    fn axpy(&self, y: &mut [Poly], c: &Poly, x: &[Poly]) {
        let len = y.len().min(x.len());
        let cost = if len > 1 { len * product_cost(c, &x[len / 2]) } else { 0 };
        if !parallel::pays(cost) {
            return y.iter_mut().zip(x).for_each(|(y, x)| y.add_product(c, x));
        }
        let (low, high) = y.split_at_mut(len / 2);
        parallel::join(cost, || self.axpy(low, c, x), || self.axpy(high, c, &x[len / 2..]));
    }

    fn dot(&self, a: &[Poly], b: &[Poly]) -> Poly {
        let (len, mut sum) = (a.len().min(b.len()), self.zero());
        let cost = if len > 1 { len * product_cost(&a[len / 2], &b[len / 2]) } else { 0 };
        if parallel::pays(cost) {
            let half = len / 2;
            let (low, high) = parallel::join(cost, || self.dot(&a[..half], b), || self.dot(&a[half..], &b[half..]));
            return low + high;
        }
        a.iter().zip(b).for_each(|(a, b)| sum.add_product(a, b));
        sum
    }

    /// By Kronecker substitution, unless a factor has few terms.
    fn product(&self, a: &[Poly], b: &[Poly]) -> Vec<Poly> {
        let terms = |a: &[Poly]| a.iter().filter(|c| !c.is_zero()).count();
        let (short, len) = (terms(a).min(terms(b)), a.len() + b.len() - 1);
        if short < cutoffs::KRONECKER_BIVARIATE || terms(a) * terms(b) <= len {
            return dense::schoolbook(self, a, b);
        }
        let longest = |a: &[Poly]| a.iter().map(Poly::len).max().unwrap_or(0);
        let stride = longest(a) + longest(b) - 1;
        let left = Poly::joined(&self.0, a, stride);
        if std::ptr::eq(a, b) { &left * &left } else { left * Poly::joined(&self.0, b, stride) }.split(stride, len)
    }

    /// The coefficients of a reciprocal series grow, where those of the quotient need not.
    fn newton_cutoff(&self) -> usize {
        Integers.newton_cutoff()
    }
}

impl Domain for PolyRing {
    fn div_rem(&self, a: &Poly, b: &Poly) -> (Poly, Poly) {
        a.div_rem(b)
    }

    fn reduce(&self, a: Poly, modulus: &Poly) -> Poly {
        let truncates = a.len() < modulus.len() || modulus.order() == Some(modulus.degree());
        if truncates { a.truncated(modulus.degree()) } else { a % modulus }
    }

    fn rem(&self, a: &Poly, b: &Poly) -> Poly {
        if b.order() == Some(b.degree()) { a.slice(0..b.degree()) } else { a % b }
    }

    fn gcd(&self, a: &Poly, b: &Poly) -> Poly {
        a.gcd(b)
    }

    fn inverse_mod(&self, a: &Poly, modulus: &Poly) -> Option<Poly> {
        if modulus.is_constant() || modulus.order() != Some(modulus.degree()) {
            return a.inverse_mod(modulus);
        }
        (a.order() == Some(0)).then(|| a.series_inverse(modulus.degree()))
    }

    fn normaliser(&self, a: &Poly) -> Poly {
        Poly::constant(&self.0, self.0.invert(&a.leading()))
    }

    fn words(&self, a: &Poly) -> usize {
        a.len()
    }
}
