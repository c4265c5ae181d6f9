//! The image of a place of high degree in characteristic 0, by the minimal polynomials of its two coordinates.

use super::Morphism;
use crate::algebra::factor::places_of_degree_one;
use crate::algebra::word::transform_primes;
use crate::algebra::{BiPoly, finite};
use crate::om::BasePrime;
use crate::order::Prime;
use crate::runtime::Result;
use crate::runtime::shortcut::Shortcut;

/// The primes of k above which a root of a polynomial is sought. Mostly each has one, with a chance above a half.
const PRIMES_TRIED: usize = 24;

/// The image of a place, given the place of the line below that.
pub const IMAGE: Shortcut<Morphism, (Prime, BasePrime), Prime> = Shortcut {
    name: "image of a large place by its coordinates",
    pays: |_, (prime, base)| Ok(prime.is_over_large_number_field() && base.degree() == prime.degree()),
    answer: by_coordinates,
};

/// The image is a common zero of the minimal polynomials μ(t) and ρ(x). One point modulo a prime shows that the fibre
/// is separable, that there is no other such zero, and that this one is simple.
fn by_coordinates(morphism: &Morphism, (prime, base): &(Prime, BasePrime)) -> Result<Option<Prime>> {
    let (target, k) = (&morphism.target, morphism.target.k());
    let Some(mu) = base.finite().filter(|_| !k.is_finite() && target.degree() > 1) else { return Ok(None) };
    let BasePrime::Finite(rho) = morphism.source.point_below(&morphism.images[1], prime)? else { return Ok(None) };
    for map in places_of_degree_one(k, transform_primes()).take(PRIMES_TRIED) {
        let map = map?;
        let images = (map.bivariate(target.equation()), map.poly(mu), map.poly(&rho));
        let (Some(g), Some(mu), Some(rho_image)) = images else { continue };
        let Some(t) = finite::simple_root(&mu)? else {
            continue;
        };
        let fibre = g.at_t(&t);
        let common = fibre.gcd(&rho_image);
        let is_separable = fibre.degree() == target.degree() && finite::is_square_free(&fibre);
        let is_simple_zero = is_separable && common.degree() == 1 && common.gcd(&g.derivative_in_t().at_t(&t)).is_one();
        return Ok(is_simple_zero
            .then(|| Prime::simple_zero(&target.fibre(base), target.function(BiPoly::in_x(&rho)).numerator())));
    }
    Ok(None)
}
