//! The subresultant sequence of Collins and Brown, over a domain.

use super::{Domain, mul, pseudo_div_rem, scale, sub};
use crate::base::{Result, checkpoint, parallel};

pub struct Subresultants<E> {
    pub resultant: E,
    /// The last non-zero member: the gcd, up to a constant.
    pub last: Vec<E>,
    /// With `cofactor * b = resultant` modulo `a`, if it was asked for.
    cofactor: Vec<E>,
}

/// The sequence of two non-zero polynomials.
pub fn subresultants<D: Domain>(ring: &D, a: &[D::Elem], b: &[D::Elem]) -> Result<Subresultants<D::Elem>> {
    if a.len() >= b.len() {
        return sequence(ring, a, b, Vec::new());
    }
    let mut swapped = sequence(ring, b, a, Vec::new())?;
    if (a.len() - 1) * (b.len() - 1) % 2 == 1 {
        swapped.resultant = ring.neg(&swapped.resultant);
    }
    Ok(swapped)
}

/// Res(a, b), and the polynomial whose product with `b` is that modulo `a`, for `deg b < deg a`.
pub fn resultant_with_cofactor<D: Domain>(ring: &D, a: &[D::Elem], b: &[D::Elem]) -> Result<(D::Elem, Vec<D::Elem>)> {
    sequence(ring, a, b, vec![ring.one()]).map(|end| (end.resultant, end.cofactor))
}

fn sequence<D: Domain>(
    ring: &D,
    a: &[D::Elem],
    b: &[D::Elem],
    cofactor: Vec<D::Elem>,
) -> Result<Subresultants<D::Elem>> {
    // The coefficients grow with each step.
    let cost = (a.len() * b.len()).saturating_pow(2).saturating_mul(ring.cost(&a[0], &b[0])) / 4;
    parallel::inside(cost, || steps(ring, a, b, cofactor))
}

fn steps<D: Domain>(
    ring: &D,
    a: &[D::Elem],
    b: &[D::Elem],
    mut cofactor: Vec<D::Elem>,
) -> Result<Subresultants<D::Elem>> {
    let divided = |mut a: Vec<D::Elem>, c: &D::Elem| -> Vec<D::Elem> {
        ring.divide_slice(&mut a, c);
        a
    };
    let power = |c: &D::Elem, exponent: usize| ring.pow(c, exponent as u64);
    let (mut a, mut b, mut previous_cofactor) = (a.to_vec(), b.to_vec(), Vec::new());
    let (mut leading, mut principal, mut sign) = (ring.one(), ring.one(), 1);
    while b.len() > 1 {
        checkpoint()?;
        let drop = a.len() - b.len();
        if (a.len() - 1) * (b.len() - 1) % 2 == 1 {
            sign = -sign;
        }
        let (quotient, remainder) = pseudo_div_rem(ring, &a, &b);
        if remainder.is_empty() {
            return Ok(Subresultants { resultant: ring.zero(), last: b, cofactor: Vec::new() });
        }
        let divisor = ring.mul(&leading, &power(&principal, drop));
        leading = b[b.len() - 1].clone();
        if !cofactor.is_empty() {
            let scaled = scale(ring, &previous_cofactor, &power(&leading, drop + 1));
            let next = divided(sub(ring, &scaled, &mul(ring, &quotient, &cofactor)), &divisor);
            previous_cofactor = std::mem::replace(&mut cofactor, next);
        }
        a = std::mem::replace(&mut b, divided(remainder, &divisor));
        if drop > 0 {
            principal = ring.quotient(&power(&leading, drop), &power(&principal, drop - 1));
        }
    }
    let Some(gap) = a.len().checked_sub(2) else {
        return Ok(Subresultants { resultant: ring.one(), last: b, cofactor });
    };
    let (factor, divisor) = (ring.mul(&ring.small(sign), &power(&b[0], gap)), power(&principal, gap));
    Ok(Subresultants {
        resultant: ring.quotient(&ring.mul(&factor, &b[0]), &divisor),
        cofactor: divided(scale(ring, &cofactor, &factor), &divisor),
        last: b,
    })
}
