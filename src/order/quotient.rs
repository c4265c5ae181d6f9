//! Quotients of functions in characteristic 0, from their images modulo primes.
//!
//! The cost follows the size of the quotient, which can be far below that of the inverse of the divisor.

use std::cmp::Reverse;

use super::Algebra;
use crate::algebra::{BaseRing, BiPoly, Fraction, Poly, Ring, reconstruct_from_fields};
use crate::runtime::Result;
use crate::runtime::shortcut::Shortcut;

const QUOTIENT: Shortcut<Algebra, [Fraction; 2], Fraction> =
    Shortcut { name: "quotient of functions modulo primes", pays: |_, [_, b]| Ok(b.degree() > 1), answer: by_images };

impl Algebra {
    /// a / b, for remainders by f, where images modulo primes are likely to give it sooner than the inverse of b.
    pub fn short_quotient(&self, a: &Fraction, b: &Fraction) -> Result<Option<Fraction>> {
        QUOTIENT.attempt(self, &[a.clone(), b.clone()])
    }
}

fn by_images(algebra: &Algebra, [a, b]: &[Fraction; 2]) -> Result<Option<Fraction>> {
    let (ring, k) = (algebra.ring(), algebra.ring().field());
    if k.is_finite() || *ring == BaseRing::Integers {
        return Ok(None);
    }
    // An answer is the denominator and then the numerator. It is empty where b has no inverse.
    let quotient = |parts: &[Poly]| {
        let (bottom, top) = parts.split_first().filter(|(bottom, _)| !bottom.is_zero())?;
        Some(Fraction::new(ring, top.to_vec(), bottom.clone()))
    };
    let prove = |parts: &[Poly]| Ok(parts.is_empty() || quotient(parts).is_some_and(|z| algebra.mul(&z, b) == *a));
    let f = BiPoly::new(k, algebra.polynomial().to_vec());
    let inputs = [f, a.top() * BiPoly::in_t(b.denominator().clone()), b.top() * BiPoly::in_t(a.denominator().clone())];
    let parts = reconstruct_from_fields(&inputs, prove, |images| {
        let image = Algebra::new(&BaseRing::polynomials(images[0].field()), images[0][..].into(), Vec::new());
        let Some(inverse) = image.inverse(&images[2].clone().into())? else {
            return Ok(Some((Reverse(0), Vec::new())));
        };
        let z = image.mul(&images[1].clone().into(), &inverse);
        let top = z.top();
        let parts = [z.denominator().clone()].into_iter().chain((0..image.degree()).map(|j| top.coefficient(j)));
        // More cancels modulo a bad prime.
        Ok(Some((Reverse(z.denominator().len()), parts.collect())))
    })?;
    Ok(quotient(&parts))
}
