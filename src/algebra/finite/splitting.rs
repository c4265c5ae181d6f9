//! A number field modulo an unramified prime, as a product of finite fields.
//!
//! Algorithms that need a field run in each factor, and the Chinese remainder theorem joins their results.

use super::{irreducible_factors, is_square_free};
use crate::algebra::field::{Elem, Field, FieldMap, Quotient};
use crate::algebra::kernel::dense::Ring;
use crate::algebra::matrix::Span;
use crate::algebra::polynomial::Poly;
use crate::runtime::{Random, Result};

/// The highest degree of a number field whose moduli are worth factoring at every prime.
pub const SPLIT_DEGREE: usize = 16;

/// Prime fields are far quicker than their extensions, so only one in so many of the primes that do not split
/// completely is used. Some must be, since the others can be very rare.
const UNSPLIT_ODDS: u64 = 16;

pub struct Splitting {
    ring: Field,
    fields: Vec<Field>,
    /// For each field, the images there of the basis of the ring.
    bases: Vec<Vec<Elem>>,
    /// The matrix that takes coordinates in the ring to those in the fields, one field after another.
    forward: Vec<Poly>,
    /// The inverse matrix.
    backward: Vec<Poly>,
}

/// One factor of the ring, with the images there of its basis over the prime field.
type Component = (Field, Vec<Elem>);

/// The factors of a tower of extensions of a prime field, unless a modulus has a repeated root.
fn components(ring: &Field) -> Result<Option<Vec<Component>>> {
    let Some(modulus) = ring.modulus() else { return Ok(Some(vec![(ring.clone(), vec![ring.one()])])) };
    let Some(below) = components(modulus.field())? else { return Ok(None) };
    let prime = ring.prime_field();
    let mut found = Vec::new();
    for (base, basis) in below {
        let basis = Poly::new(&base, basis);
        let image = modulus.map(&base, |c| modulus.field().coordinates(&prime, c).embedded(&base).dot(&basis));
        if !is_square_free(&image) {
            return Ok(None);
        }
        for factor in irreducible_factors(&image)? {
            let quotient = Quotient::new(&factor);
            let (field, lower) = (quotient.field(), basis.embedded(quotient.field()));
            let blocks = field.powers(quotient.root(), modulus.degree()).into_iter().map(|power| lower.scaled(&power));
            let width = modulus.field().absolute_degree();
            let images = blocks.flat_map(|block| (0..width).map(move |i| block.coefficient(i)));
            found.push((field.clone(), images.collect()));
        }
    }
    Ok(Some(found))
}

impl Splitting {
    /// The factors of the image of a number field, or `None` if its prime is ramified or is passed over.
    pub fn new(ring: &Field) -> Result<Option<Self>> {
        let (prime, degree) = (ring.prime_field(), ring.absolute_degree());
        let is_lucky = Random::new(prime.capped_order()).below(UNSPLIT_ODDS) == 0;
        let Some(components) = components(ring)?.filter(|found| found.len() == degree || is_lucky) else {
            return Ok(None);
        };
        let image = |j: usize| {
            let padded = |(field, basis): &Component| {
                let coordinates = field.coordinates(&prime, &basis[j]);
                (0..field.absolute_degree()).map(move |i| coordinates.coefficient(i))
            };
            Poly::new(&prime, components.iter().flat_map(padded).collect())
        };
        let images = Vec::from_iter((0..degree).map(image));
        let span = Span::of(&prime, &images)?;
        let preimage = |i: usize| span.express(&Poly::monomial(&prime, i)).expect("the map is an isomorphism");
        let transposed = |columns: &[Poly]| Poly::joined(&prime, columns, degree).deinterleaved(degree);
        let backward = transposed(&Vec::from_iter((0..degree).map(preimage)));
        let (fields, bases) = components.into_iter().unzip();
        Ok(Some(Self { ring: ring.clone(), forward: transposed(&images), backward, fields, bases }))
    }

    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// The maps from the number field onto the fields.
    pub fn places(&self) -> impl Iterator<Item = FieldMap> {
        // In the basis, each generator follows the basis of the field below it.
        let mut generators = Vec::from_iter(self.ring.tower().filter_map(|k| k.base()).map(|k| k.absolute_degree()));
        generators.sort();
        self.fields.iter().zip(&self.bases).map(move |(field, basis)| {
            generators.iter().fold(FieldMap::from_prime_field(field), |map, &i| map.extended(basis[i].clone()))
        })
    }

    /// For each field, the images there of some polynomials over the ring.
    pub fn split(&self, polys: &[Poly]) -> Vec<Vec<Poly>> {
        let prime = self.ring.prime_field();
        let mut images = vec![Vec::new(); self.fields.len()];
        for a in polys {
            let coordinates = a.flattened(&prime).deinterleaved(self.forward.len());
            let mut mapped = self.forward.iter().map(|row| row.combination(&coordinates));
            for (list, field) in images.iter_mut().zip(&self.fields) {
                let own = Vec::from_iter(mapped.by_ref().take(field.absolute_degree()));
                list.push(Poly::interleaved(&prime, &own).unflattened(field));
            }
        }
        images
    }

    /// The polynomials over the ring that have these images. It undoes [`split`](Self::split).
    pub fn join(&self, images: &[Vec<Poly>]) -> Vec<Poly> {
        let prime = self.ring.prime_field();
        let joined = |i: usize| {
            let own = |list: &Vec<Poly>| list[i].flattened(&prime).deinterleaved(list[i].field().absolute_degree());
            let coordinates = Vec::from_iter(images.iter().flat_map(own));
            let mapped = Vec::from_iter(self.backward.iter().map(|row| row.combination(&coordinates)));
            Poly::interleaved(&prime, &mapped).unflattened(&self.ring)
        };
        (0..images[0].len()).map(joined).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::field::Reduction;
    use crate::algebra::kernel::word::{Prime, transform_primes};

    #[test]
    fn splitting_is_an_isomorphism_of_rings() {
        let (random, mut unsplit) = (&mut Random::new(1), 0);
        for k in crate::testing::fields().into_iter().filter(|k| !k.is_finite()) {
            let mut used = 0;
            for reduction in transform_primes().take(100).filter_map(|prime| Reduction::new(&k, prime)) {
                let ring = reduction.target();
                let Some(splitting) = Splitting::new(ring).unwrap() else { continue };
                let [a, b] = [(); 2].map(|()| Poly::random(ring, 5, random));
                let polys = [&a * &b, a, b, Poly::zero(ring)];
                let images = splitting.split(&polys);
                assert!(images.iter().all(|list| list[0] == &list[1] * &list[2]));
                assert_eq!(splitting.join(&images), polys);
                let exact = [Poly::random(&k, 5, random)];
                let mapped = splitting.places().map(|place| place.polys(&exact).unwrap());
                assert!(mapped.eq(splitting.split(
                    &Reduction::new(&k, Prime::new(ring.prime_field().capped_order())).unwrap().polys(&exact).unwrap()
                )));
                used += 1;
                unsplit += usize::from(splitting.fields().len() < k.absolute_degree());
            }
            assert!(used > 5);
        }
        assert!(unsplit > 0);
    }
}
