//! The dimension of a special divisor in characteristic 0, on a model with many singular points.
//!
//! A function z of L(D) has the singular primes in its denominator, and very long coefficients. But let q(t) clear the
//! finite poles that D allows, and let f_1 = f_x and f_2 = lc(f) f_t. Then the h_i = z q f_i are polynomials, about as
//! long as f. They are reconstructed from good reductions, none of which has a smaller space than the true one.
//!
//! The identity h_1 f_2 = h_2 f_1 shows that z q has no pole at a smooth point, where one f_i is a unit, and none at a
//! node, where the two generate the maximal ideal. Values settle the few other places, so no node needs its tree.

use std::sync::atomic::{AtomicIsize, Ordering};

use itertools::Itertools;

use super::good_reduction::{good_image, is_good, reduced_divisor};
use crate::algebra::finite::Splitting;
use crate::algebra::{BiPoly, FieldMap, Fraction, Integer, Poly, Ring, dense, factor, reconstruct};
use crate::function_field::FunctionField;
use crate::genus::{Image, singular_parts};
use crate::om::BasePrime;
use crate::order::{Divisor, Prime, word_sized};
use crate::riemann_roch::echelon::{Pivots, echelon, pivot, ranked_pivots};
use crate::riemann_roch::riemann_roch_basis;
use crate::runtime::shortcut::Shortcut;
use crate::runtime::{Result, ensure};

/// The degree of a product of singular primes, squared and times its bits, from which their exact trees cost more than
/// the images.
const LARGE_PART: usize = 50_000;
/// How many more bad primes than good ones show that the places of a divisor do not reduce.
const BAD_PRIMES: isize = 16;

pub const DIMENSION: Shortcut<FunctionField, Divisor, Integer> = Shortcut {
    name: "dimension by adjoint numerators",
    pays: |field, _| {
        let is_large = |part: &Poly| part.degree() > 4 && part.degree().pow(2) * part.height() >= LARGE_PART;
        Ok(!field.k().is_finite() && singular_parts(field)?.iter().any(is_large))
    },
    answer: dimension,
};

fn dimension(field: &FunctionField, divisor: &Divisor) -> Result<Option<Integer>> {
    if field.k().is_finite() {
        return Ok(None);
    }
    let Some(first) = good_image(field)? else { return Ok(None) };
    let (f, n) = (field.equation(), field.degree());
    let by_t = f.derivative_in_t().map(|c| c * f.leading()) - f.map(|c| c * f.leading().derivative());
    let derivatives = [f.derivative_in_x(), by_t];
    let q = clearing_polynomial(field, divisor)?;
    let factors = derivatives.each_ref().map(|a| a.map(|c| c * &q));
    let with_order = |prime: Prime| {
        let order = prime.valuation(&factors[0].clone().into())? - word_sized(&divisor.multiplicity(&prime))?;
        Ok((prime, order))
    };
    let orders: Vec<(Prime, i64)> =
        open_places(field, first, divisor)?.into_iter().map(with_order).collect::<Result<_>>()?;
    let prove = |pairs: &[Poly]| {
        for pair in pairs {
            let parts = pair.deinterleaved(2 * n);
            let [h1, h2] = [&parts[..n], &parts[n..]].map(|h| f.with(h.to_vec()));
            if h1.is_zero() || !field.function(&h1 * &derivatives[1] - h2 * &derivatives[0]).is_zero() {
                return Ok(false);
            }
            let h1 = Fraction::from(h1);
            for (prime, order) in &orders {
                if prime.initial_below(&h1, Some(*order))?.is_some() {
                    return Ok(false);
                }
            }
        }
        Ok(pairs.iter().map(|pair| pivot(&dense::trimmed(field.ring(), pair.deinterleaved(2 * n)))).all_unique())
    };
    let excess_of_bad = AtomicIsize::new(0);
    let pairs = reconstruct(field.k(), prove, |reduction| {
        let Some(splitting) = Splitting::new(reduction.target())? else { return Ok(None) };
        let images = splitting.places().map(|place| numerators_modulo(field, divisor, &factors, place));
        let images: Option<(Vec<Pivots>, Vec<Vec<Poly>>)> = images.try_collect()?;
        let images = images.filter(|(pivots, _)| pivots.iter().all_equal());
        let excess = excess_of_bad.fetch_add(if images.is_some() { -1 } else { 1 }, Ordering::Relaxed);
        ensure!(excess < BAD_PRIMES, Limit, "the places do not reduce modulo primes");
        // Modulo a bad prime the space is larger, or a pivot vanishes and gives way to a later one.
        Ok(images.map(|(mut pivots, pairs)| ((pairs[0].len(), pivots.swap_remove(0)), splitting.join(&pairs))))
    })?;
    Ok(Some(pairs.len().into()))
}

/// The least polynomial whose zeros cover the finite part of a divisor.
fn clearing_polynomial(field: &FunctionField, divisor: &Divisor) -> Result<Poly> {
    let finite = divisor.positive_part().filter(|prime| prime.below().finite().is_some());
    let exponent = |terms: &[(Prime, i64)]| {
        terms.iter().map(|(prime, n)| (*n as usize).div_ceil(prime.ramification()) as i64).max().unwrap_or(0)
    };
    Ok(field.algebra().base_element(&finite, exponent)?.numerator()[0].clone())
}

/// The places at which the identity does not show that a function lies in L(D).
fn open_places(field: &FunctionField, image: &Image, divisor: &Divisor) -> Result<Vec<Prime>> {
    let algebra = field.algebra();
    let mut places = Vec::from_iter(divisor.terms().iter().map(|(prime, _)| prime.clone()));
    let positive = divisor.positive_part();
    let cleared = positive.terms().iter().filter_map(|(prime, _)| prime.below().finite());
    let whole = cleared.chain(algebra.leading_primes()?).unique().cloned().map(BasePrime::Finite);
    for base in whole.chain([BasePrime::Infinite]) {
        places.extend(field.fibre(&base).primes()?);
    }
    // A point that is no node reduces to one that is none, unless it goes to infinity.
    let worse = below_worse_than_nodes(&image.field)? * image.field.algebra().leading();
    let may_be_worse = |a: &Poly| !image.place.poly(a).is_some_and(|a| a.gcd(&worse).is_one());
    for part in singular_parts(field)?.into_iter().filter(may_be_worse) {
        for p in factor::irreducible_factors(&part)?.into_iter().filter(may_be_worse) {
            places.extend(algebra.finite_fibre(&p).repeated_primes()?);
        }
    }
    Prime::prepare_comparisons(places.iter())?;
    Ok(places.into_iter().sorted().dedup().collect())
}

/// A polynomial that vanishes at the value of t of each singular point where the Hessian vanishes too.
fn below_worse_than_nodes(field: &FunctionField) -> Result<Poly> {
    let (by_x, by_t) = (field.equation().derivative_in_x(), field.equation().derivative_in_t());
    let hessian = by_x.derivative_in_x() * by_t.derivative_in_t() - by_x.derivative_in_t().pow(2);
    let functions = [by_x, hessian, by_t].into_iter().map(|a| field.function(a)).filter(|z| !z.is_zero());
    let zeros = field.algebra().common_zeros(&functions.collect_vec())?;
    Ok(zeros.terms().iter().filter_map(|(prime, _)| prime.below().finite()).fold(Poly::one(field.k()), |a, p| a * p))
}

/// The echelon basis of the pairs (h_1, h_2) at a place of k, unless that is bad. The `factors` are the q f_i.
fn numerators_modulo(
    field: &FunctionField,
    divisor: &Divisor,
    factors: &[BiPoly; 2],
    place: FieldMap,
) -> Result<Option<(Pivots, Vec<Poly>)>> {
    let Some(image) = Image::new(field.equation(), place) else { return Ok(None) };
    let reduced = is_good(field, &image)?.then(|| reduced_divisor(field, &image, divisor)).transpose()?.flatten();
    let [first, second] = factors.each_ref().map(|a| image.place.bivariate(a));
    let (Some(reduced), Some(first), Some(second)) = (reduced, first, second) else { return Ok(None) };
    let (factors, n) = ([first, second].map(Fraction::from), field.degree());
    let mut rows = Vec::new();
    for z in riemann_roch_basis(&image.field, &reduced)? {
        let pair = factors.each_ref().map(|factor| image.field.mul(&z, factor));
        if pair[0].is_zero() || pair.iter().any(|h| !h.denominator().is_one()) {
            return Ok(None);
        }
        let row = pair.iter().flat_map(|h| dense::padded(image.field.ring(), h.numerator(), n));
        rows.push(dense::trimmed(image.field.ring(), row.collect()));
    }
    let k = image.field.k();
    let rows = echelon(k, &rows)?.expect("a field has no zero divisors");
    Ok(Some((ranked_pivots(&rows), rows.iter().map(|row| Poly::assemble(k, row.iter().zip(0..), 2 * n)).collect())))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Field;
    use crate::algebra::word::transform_primes;

    /// On x^2 = (t - 2)^2 (t^3 + c t + 1) the point (0, 2) has the order 3 for c = 0, and so modulo any prime of c.
    #[test]
    fn an_unlucky_prime_gives_no_wrong_dimension() {
        let (k, p) = (Field::Rationals, transform_primes().next().unwrap().get() as i64);
        for (c, expected) in [(0, 1u8), (p, 0)] {
            let radicand = Poly::small(&k, &[-2, 1]).pow(2) * Poly::small(&k, &[1, c, 0, 1]);
            let field = FunctionField::trusted(&BiPoly::new(&k, vec![-&radicand, Poly::zero(&k), Poly::one(&k)]));
            let [point, origin] = [BasePrime::Finite(Poly::variable(&k)), BasePrime::Infinite]
                .map(|base| Divisor::prime(&field.fibre(&base).primes().unwrap()[0]));
            let divisor = point.sub(&origin).times(&3.into());
            assert_eq!(dimension(&field, &divisor).unwrap(), Some(expected.into()));
        }
    }

    /// The curve has a node above t = 2, a cusp above t = 3, and two branches that touch above t = 4.
    #[test]
    fn only_nodes_are_left_to_the_identity() {
        let k = Field::Rationals;
        let [node, cusp, tacnode] = [-2, -3, -4].map(|c| Poly::small(&k, &[c, 1]));
        let radicand = node.pow(2) * cusp.pow(3) * tacnode.pow(4) * Poly::small(&k, &[1, 0, 1]);
        let field = FunctionField::trusted(&BiPoly::new(&k, vec![-&radicand, Poly::zero(&k), Poly::one(&k)]));
        let places = open_places(&field, good_image(&field).unwrap().unwrap(), &Divisor::default()).unwrap();
        let below = places.iter().filter_map(|prime| prime.below().finite()).dedup().sorted();
        assert!(below.eq([&cusp, &tacnode].into_iter().sorted()));
    }
}
