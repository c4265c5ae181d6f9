//! A dimension in characteristic 0, from the curve and the divisor modulo a prime at which the genus stays the same.
//!
//! There the reduction of divisors is a homomorphism that keeps degrees and principal divisors, and
//! no space becomes smaller (Deuring). So a dimension that is the least possible there is the true one.

use super::degree::least_dimension;
use crate::algebra::{FieldMap, Fraction, Integer, dense};
use crate::function_field::FunctionField;
use crate::genus::{Image, euler_characteristic, first_image};
use crate::order::{Divisor, Part, Prime, word_sized};
use crate::riemann_roch::constants::proper_factor;
use crate::riemann_roch::dimension;
use crate::runtime::shortcut::{Shortcut, always};
use crate::runtime::{Lazy, Result};

pub const DIMENSION: Shortcut<FunctionField, Divisor, Integer> =
    Shortcut { name: "dimension modulo a good prime", pays: always, answer: by_good_reduction };

fn by_good_reduction(field: &FunctionField, divisor: &Divisor) -> Result<Option<Integer>> {
    let least = least_dimension(field, divisor)?;
    Ok(upper_bound(field, divisor)?.filter(|bound| *bound == least))
}

/// The dimension of the image of the divisor, if the first prime is good and the places can be reduced.
fn upper_bound(field: &FunctionField, divisor: &Divisor) -> Result<Option<Integer>> {
    if field.k().is_finite() {
        return Ok(None);
    }
    let Some(image) = good_image(field)? else { return Ok(None) };
    reduced_divisor(field, image, divisor)?.map(|reduced| dimension(&image.field, &reduced)).transpose()
}

/// A divisor on a good image, if its places can be reduced.
pub(super) fn reduced_divisor(field: &FunctionField, image: &Image, divisor: &Divisor) -> Result<Option<Divisor>> {
    let mut terms = Vec::new();
    for (prime, multiplicity) in divisor.terms() {
        let Some(places) = reduced_locally(field, &image.field, &image.place, prime)? else { return Ok(None) };
        terms.extend_from_slice(places.times(multiplicity).terms());
    }
    Ok(Some(terms.into_iter().collect()))
}

/// Whether an image is irreducible and has the genus of the curve.
pub(super) fn is_good(field: &FunctionField, image: &Image) -> Result<bool> {
    Ok(proper_factor(&image.field)?.is_none() && euler_characteristic(&image.field)? == euler_characteristic(field)?)
}

/// The first image, if it is good.
pub(super) fn good_image(field: &FunctionField) -> Result<Option<&Image>> {
    #[derive(Default)]
    struct IsGood(Lazy<bool>);
    let image = first_image(field)?;
    Ok(field.cache::<IsGood>().0.get_or_try(|| is_good(field, image))?.then_some(image))
}

/// Whether π alone, or π and a polynomial in the local variable, generate the place.
fn has_simple_generators(prime: &Prime) -> Result<bool> {
    Ok(prime.ramification() * prime.residue_degree() == prime.fibre().germ().degree() || prime.conductor()? == 0)
}

/// Whether the local variable stays integral, so that none of its poles meets the fibre modulo the prime of `map`.
fn keeps_poles_apart(map: &FieldMap, source: &FunctionField, prime: &Prime) -> bool {
    let leading = source.algebra().leading();
    let Some(p) = prime.below().finite() else { return map.same_degree(leading).is_some() };
    let unit = dense::multiplicity(source.ring(), leading.clone(), p).1;
    map.poly(p).zip(map.poly(&unit)).is_some_and(|(p, unit)| p.gcd(&unit).is_one())
}

/// The image of a place under a good reduction of the same degree in x, if its generators show it.
///
/// It lies among the common zeros of the images of π and of its separator z, unless a pole of z
/// cancels it there. It is known if it fills their degree.
pub fn reduced_locally(
    source: &FunctionField,
    reduced: &FunctionField,
    map: &FieldMap,
    prime: &Prime,
) -> Result<Option<Divisor>> {
    let image_of_function = |z: &Fraction| Some(reduced.algebra().reduce(&map.fraction(z)?)).filter(|z| !z.is_zero());
    let Some(below) = image_of_function(&prime.base_uniformiser()) else { return Ok(None) };
    let fibre = reduced.divisor(&below, Part::Zeros)?;
    let Some(separator) = prime.separator()? else { return Ok(Some(fibre.map(|_, n| n / prime.ramification()))) };
    let Some(z) = image_of_function(&separator).filter(|_| keeps_poles_apart(map, source, prime)) else {
        return Ok(None);
    };
    let orders = |z: &Fraction, places: Vec<Prime>| -> Result<Divisor> {
        places.into_iter().map(|q| Ok((q.clone(), q.valuation(z)?))).collect()
    };
    let after = orders(&z, fibre.terms().iter().map(|(q, _)| q.clone()).collect())?;
    let mut multiplicity = 1;
    if !has_simple_generators(prime)? {
        let before = orders(&separator, prime.fibre().primes()?)?;
        if before.neg().positive_part().degree() != after.neg().positive_part().degree() {
            return Ok(None);
        }
        multiplicity = word_sized(&before.multiplicity(prime))?.min(prime.ramification() as i64);
    }
    let common = fibre.gcd(&after.positive_part());
    Ok((common.degree() == Integer::from(multiplicity) * prime.degree()).then(|| common.map(|_, n| n / multiplicity)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::integer::primes::word_primes;
    use crate::algebra::{BiPoly, Field, Poly};
    use crate::genus::FIRST_PRIME;
    use crate::om::BasePrime;
    use crate::riemann_roch::{function_field, plain};
    use crate::runtime::Random;

    /// The leading coefficient vanishes in some of the fibres. Small coefficients make many divisors special.
    #[test]
    fn images_have_the_dimensions_of_their_divisors() {
        let (random, k) = (&mut Random::new(1), Field::Rationals);
        let [mut compared, mut singular] = [0, 0];
        for round in 0..40 {
            let row = |_| Poly::small(&k, &[(); 3].map(|()| random.below(3) as i64 - 1));
            let f = BiPoly::new(&k, (0..4 + round % 2).map(row).collect());
            let Some(Ok(field)) = (f.len() > 2).then(|| function_field(&f).unwrap()) else { continue };
            let bases = [&[0, 1][..], &[1, 1], &[1, 0, 1]].map(|p| BasePrime::Finite(Poly::small(&k, p)));
            let places = bases.iter().chain([&BasePrime::Infinite]).flat_map(|p| field.fibre(p).primes().unwrap());
            let places = Vec::from_iter(places);
            singular += places.iter().filter(|prime| !has_simple_generators(prime).unwrap()).count();
            for _ in 0..4 {
                let mut multiplicity = || [0, 0, 0, 0, 1, 1, -1][random.below(7) as usize];
                let divisor: Divisor = places.iter().map(|prime| (prime.clone(), multiplicity())).collect();
                assert_eq!(upper_bound(&field, &divisor).unwrap(), Some(plain::dimension(&field, &divisor).unwrap()));
                compared += 1;
            }
        }
        assert!(compared > 100 && singular > 5, "{compared}, {singular}");
    }

    /// On x^2 = t^3 + p^2 t + 1 the point (0, 1) has infinite order, and modulo p it has the order 3.
    /// On x^2 = t^3 + t + p^2 the two points above t = 0 meet modulo p.
    #[test]
    fn an_unlucky_prime_gives_no_wrong_dimension() {
        let (k, p) = (Field::Rationals, word_primes(FIRST_PRIME).next().unwrap() as i64);
        for (cubic, order) in [([1, p * p, 0, 1], 3), ([p * p, 1, 0, 1], 2)] {
            let rows = vec![-&Poly::small(&k, &cubic), Poly::zero(&k), Poly::one(&k)];
            let field = FunctionField::trusted(&BiPoly::new(&k, rows));
            let [point, origin] = [BasePrime::Finite(Poly::variable(&k)), BasePrime::Infinite]
                .map(|base| Divisor::prime(&field.fibre(&base).primes().unwrap()[0]));
            let divisor = point.sub(&origin).times(&order.into());
            assert_eq!(upper_bound(&field, &divisor).unwrap(), Some(Integer::ONE));
            assert_eq!(dimension(&field, &divisor).unwrap(), Integer::ZERO);
        }
    }
}
