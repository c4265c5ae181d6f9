//! Places of degree 1 of Q and of number fields, as maps onto GF(p).

use crate::algebra::field::{Field, FieldMap};
use crate::algebra::finite;
use crate::algebra::kernel::word::Prime;
use crate::runtime::{Result, checkpoint};

/// One place of degree 1 above each of the `primes` at which a simple search finds one.
pub fn places_of_degree_one<'a>(
    field: &'a Field,
    primes: impl Iterator<Item = Prime> + 'a,
) -> impl Iterator<Item = Result<FieldMap>> + 'a {
    primes.filter_map(|prime| place_above(field, prime).transpose())
}

/// Each generator goes to a simple root of its modulus, so the map is the residue map of a discrete valuation.
fn place_above(field: &Field, prime: Prime) -> Result<Option<FieldMap>> {
    checkpoint()?;
    let Some(modulus) = field.modulus() else { return Ok(Some(FieldMap::from_prime_field(&prime.into()))) };
    let Some(place) = place_above(modulus.field(), prime)? else { return Ok(None) };
    let Some(image) = place.poly(&modulus) else { return Ok(None) };
    Ok(finite::simple_root(&image)?.map(|root| place.extended(root)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::bivariate::{BiPoly, Fraction};
    use crate::algebra::integer::primes::word_primes;
    use crate::algebra::kernel::dense::Ring;
    use crate::algebra::polynomial::{BaseRing, Poly};
    use crate::runtime::Random;

    #[test]
    fn a_place_is_a_map_of_rings_away_from_its_prime() {
        let random = &mut Random::new(1);
        for k in crate::testing::fields().into_iter().filter(|k| !k.is_finite()) {
            for place in places_of_degree_one(&k, word_primes(5).map(Prime::new)).take(4).map(Result::unwrap) {
                let [a, b] = [(); 2].map(|()| BiPoly::new(&k, (0..3).map(|_| Poly::random(&k, 3, random)).collect()));
                let image = |a: &BiPoly| place.bivariate(a).unwrap();
                assert_eq!(image(&(&a * &b + &a)), image(&a) * image(&b) + image(&a));
                let p = k.integer(&place.target().characteristic());
                assert_eq!(place.poly(&Poly::constant(&k, k.invert(&p))), None);
                // (t + p) / t is in lowest terms only before the map.
                let z = Fraction::new(
                    &BaseRing::polynomials(&k),
                    vec![Poly::new(&k, vec![p, k.one()])],
                    Poly::variable(&k),
                );
                assert_eq!(place.fraction(&z), Some(Fraction::base(Poly::one(place.target()))));
            }
        }
    }
}
