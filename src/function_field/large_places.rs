//! Places of high degree in characteristic 0, through their images modulo primes.
//!
//! Such a place is mostly the one common zero of a prime π(t) and a short polynomial a(t, x). The value of x there, as a
//! polynomial in t, is deg π times as long as π. Nothing here computes it.

use std::cmp::Reverse;

use super::FunctionField;
use crate::algebra::factor::places_of_degree_one;
use crate::algebra::word::transform_primes;
use crate::algebra::{
    BiPoly, Elem, FieldMap, Fraction, Poly, Quotient, Ring, finite, holds_in_fields, reconstruct_from_fields,
};
use crate::order::Prime;
use crate::runtime::shortcut::Shortcut;
use crate::runtime::{Result, parallel};

/// The minimal polynomial over k of the value of a function at a place.
pub(super) const VALUE: Shortcut<FunctionField, (Prime, Fraction), Poly> = Shortcut {
    name: "value at a large place modulo primes",
    pays: |_, (prime, _)| Ok(prime.is_over_large_number_field()),
    answer: minimal_polynomial,
};

/// f, π and a, for a place where x is finite, and that a norm has singled out.
fn equations(field: &FunctionField, prime: &Prime) -> Option<[BiPoly; 3]> {
    let pi =
        prime.below().finite().filter(|pi| !field.k().is_finite() && !(field.algebra().leading() % *pi).is_zero())?;
    let a = BiPoly::new(field.k(), prime.vanishing_polynomial()?.to_vec());
    Some([field.equation().clone(), BiPoly::in_t(pi.clone()), a])
}

/// Images of the place modulo primes of degree 1 of its residue field: the map of k, and the values of t and x.
/// They are sought above so many primes of k, and only for a place that a norm has singled out.
pub fn points_modulo_primes(
    field: &FunctionField,
    prime: &Prime,
    tries: usize,
) -> impl Iterator<Item = Result<(FieldMap, [Elem; 2])>> {
    let equations = equations(field, prime);
    let tries = if equations.is_some() { tries } else { 0 };
    let point = move |map: FieldMap| {
        let images: Option<Vec<BiPoly>> = equations.iter().flatten().map(|a| map.bivariate(a)).collect();
        let Some([f, pi, a]) = images.as_deref() else { return Ok(None) };
        let (k, pi) = (map.target(), pi.coefficient(0));
        let t = finite::simple_root(&pi)?;
        let Some((fibre, t)) = t.map(|t| (f.at_t(&t), t)).filter(|(fibre, _)| fibre.degree() == field.degree()) else {
            return Ok(None);
        };
        let common = fibre.gcd(&a.at_t(&t));
        let x = k.neg(&common.coefficient(0));
        Ok((common.degree() == 1).then_some((map, [t, x])))
    };
    places_of_degree_one(field.k(), transform_primes())
        .take(tries)
        .filter_map(move |map| map.and_then(&point).transpose())
}

/// A guess that has the degree of an image is the minimal polynomial, if it vanishes at the value. That is so if it does
/// modulo primes whose product exceeds the height of what it gives there.
fn minimal_polynomial(field: &FunctionField, (prime, z): &(Prime, Fraction)) -> Result<Option<Poly>> {
    let Some(equations) = equations(field, prime) else { return Ok(None) };
    let (pi, degree) = (equations[1].coefficient(0), prime.degree());
    if z.is_zero() || (z.denominator() % &pi).is_zero() {
        return Ok(None);
    }
    let height = height_of_value(&equations, z);
    let inputs = [&equations[..], &[z.top(), BiPoly::in_t(z.denominator().clone())]].concat();
    let vanishes = |guess: &[Poly]| {
        let guess = BiPoly::in_t(guess[0].clone());
        let bits = guess.weil_height() + guess.degree_in_t() as f64 * height + (degree as f64 + 1.0).log2() + 1.0;
        let cost = parallel::cost([10, degree, degree, degree]);
        holds_in_fields(&[&inputs[..], &[guess]].concat(), bits.ceil() as usize, cost, |images| {
            Ok(value_modulo_prime(images).map(|(residues, value)| {
                images[5].coefficient(0).embedded(residues.field()).evaluate(&value).is_zero()
            }))
        })
    };
    let mut found = reconstruct_from_fields(&inputs, vanishes, |images| {
        let Some((residues, value)) = value_modulo_prime(images) else { return Ok(None) };
        let difference = BiPoly::in_t(Poly::variable(images[0].field())) - BiPoly::in_x(&residues.lift(&value));
        let image = finite::radical(&BiPoly::in_x(&images[1].coefficient(0)).resultant(&difference)?)?;
        Ok(Some((Reverse(image.degree()), vec![image])))
    })?;
    Ok(found.pop())
}

/// From images of f, π, a and the two parts of a function: the residue field modulo that prime, and the value in it.
/// There are none unless the prime is unramified there, and x and the value are integral above it.
fn value_modulo_prime(images: &[BiPoly]) -> Option<(Quotient, Elem)> {
    let pi = Some(images[1].coefficient(0)).filter(finite::is_square_free)?;
    let residues = Quotient::with_tables(&pi, 0);
    let ring = residues.field();
    let [f, a, top, bottom] = [0, 2, 3, 4].map(|i| images[i].modulo(&residues));
    let f = f.checked_monic().filter(|f| f.len() == images[0].len() && !a.is_zero())?;
    let x = ring.neg(&f.gcd_over_product(&a).filter(|common| common.degree() == 1)?.coefficient(0));
    let value = ring.div(&top.evaluate(&x), &bottom.coefficient(0))?;
    Some((residues, value))
}

/// A bound, in bits, for Weil's absolute height of the value of a function at the place.
fn height_of_value([f, pi, a]: &[BiPoly; 3], z: &Fraction) -> f64 {
    let terms = |a: &BiPoly| (a.len() as f64 * (a.degree_in_t() + 1) as f64).log2();
    // The roots of π share its height equally, and any root has at most one bit more than its polynomial.
    let of_t = (pi.weil_height() + terms(pi)) / pi.degree_in_t() as f64;
    let in_fibre = |a: &BiPoly| a.weil_height() + terms(a) + a.degree_in_t() as f64 * of_t;
    let of_x = in_fibre(f).min(in_fibre(a)) + 1.0;
    let parts = f.with([&z.numerator()[..], std::slice::from_ref(z.denominator())].concat());
    in_fibre(&parts) + z.degree() as f64 * of_x
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::{Integer, factor};
    use crate::order::Part;
    use crate::runtime::Random;

    fn plain(field: &FunctionField, prime: &Prime, z: &Fraction) -> Poly {
        let value = prime.coefficient(z, 0).unwrap().unwrap();
        factor::minimal_polynomial(prime.residue_field().unwrap(), field.k(), &value).unwrap()
    }

    /// The last function looks like x modulo the first twenty primes, so a short guess is wrong.
    #[test]
    fn values_have_the_minimal_polynomials_of_the_residue_field() {
        let (random, mut compared) = (&mut Random::new(1), 0);
        for k in crate::testing::fields().into_iter().filter(|k| !k.is_finite()) {
            let mut any = |len: usize| BiPoly::new(&k, (0..len).map(|_| Poly::random(&k, 2, random)).collect());
            let field = FunctionField::trusted(&any(3).primitive());
            let [a, b, c] = [(); 3].map(|()| field.function(any(2)));
            let product: Integer = transform_primes().take(20).map(|p| Integer::from(p.get())).product();
            let far = field.add(&field.x(), &field.mul(&field.t(), &field.constant(k.integer(&product))));
            for (prime, _) in field.divisor(&a, Part::Zeros).unwrap().terms() {
                for z in [field.divide(&b, &c).unwrap(), a.clone(), field.small(3), far.clone()] {
                    if let Some(found) = minimal_polynomial(&field, &(prime.clone(), z.clone())).unwrap() {
                        assert_eq!(found, plain(&field, prime, &z));
                        compared += 1;
                    }
                }
            }
        }
        assert!(compared >= 8, "{compared}");
    }
}
