//! A simple extension of any field, whose elements are reduced polynomials.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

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

    /// Nanoseconds for a product, roughly.
    pub fn cost(&self) -> usize {
        self.0.cost()
    }

    pub fn dot(&self, a: &[Elem], b: &[Elem]) -> Elem {
        self.unreduced_dot(a, b).map_or(Elem::ZERO, |sum| self.class_of(&sum))
    }

    fn unreduced_dot(&self, a: &[Elem], b: &[Elem]) -> Option<Poly> {
        let len = a.len().min(b.len());
        if len < 2 || !parallel::pays(len * self.cost() / 3) {
            let mut pairs = a.iter().zip(b).filter_map(|(a, b)| poly(a).zip(poly(b)));
            let mut sum = pairs.next().map(|(a, b)| a * b)?;
            pairs.for_each(|(a, b)| sum.add_product(a, b));
            return Some(sum);
        }
        let [low, high] = [0..len / 2, len / 2..len].map(|part| move || self.unreduced_dot(&a[part.clone()], &b[part]));
        let (low, high) = parallel::join(len * self.cost() / 3, low, high);
        low.into_iter().chain(high).reduce(|sum, term| sum + term)
    }

    /// By Kronecker substitution.
    pub fn product(&self, a: &[Elem], b: &[Elem]) -> Vec<Elem> {
        let longest = |a: &[Elem]| a.iter().filter_map(poly).map(Poly::len).max().unwrap_or(1);
        let (base, stride) = (self.modulus().field(), longest(a) + longest(b) - 1);
        let spread = |a: &[Elem]| {
            Poly::assemble(base, a.iter().enumerate().filter_map(|(i, c)| Some((poly(c)?, i * stride))), 1)
        };
        let product = spread(a) * spread(b);
        let len = a.len() + b.len() - 1;
        parallel::tabulate(len, len * self.cost() / 2, |i| self.class_of(&product.slice(i * stride..(i + 1) * stride)))
    }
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
