//! δ in characteristic 0, from one prime that is proved to be good. No large number field is built.
//!
//! There are two proofs. δ can only grow modulo a prime, so if it is no more there than the early
//! primes account for, with any that are guessed from there, that is all of it. Otherwise take the
//! exact discriminant: modulo a prime above n that keeps its degree and keeps its roots apart, the
//! ramification indices stay the same, and with them δ (Poteaux and Rybowicz).

use itertools::Itertools;

use super::survey::Survey;
use crate::arith::{Elem, Poly, rational_reconstruction};
use crate::base::{Result, parallel, primes::word_primes};
use crate::bivariate::BiPoly;
use crate::dense::{Domain, Ring};
use crate::factor::Specialisation;
use crate::finite;
use crate::om::BasePrime;
use crate::word::Prime;

/// Large enough that roots rarely meet, and small enough for products to need few transforms.
pub(super) const START: u64 = 1 << 24;
/// The highest degree of a polynomial that is guessed from its image, and the most bits in its fractions.
const GUESSED_DEGREE: usize = 4;
const GUESSED_BITS: usize = 10;

impl Survey {
    /// Reductions modulo primes from `start`, which keep the bidegree, and have no content and no repeated factor.
    pub(super) fn reductions(&self, start: u64) -> impl Iterator<Item = Result<(Specialisation, BiPoly)>> {
        let primes = word_primes(start.max(self.f.len() as u64)).map(Prime::new);
        let image = |place: Specialisation| {
            let image =
                BiPoly::new(place.target(), self.f.iter().map(|c| place.same_degree(c)).collect::<Option<_>>()?);
            self.is_good_image(&image).then_some((place, image))
        };
        Specialisation::above(self.f.field(), primes).filter_map(move |place| place.map(image).transpose())
    }

    fn first_image(&self) -> Result<&Self> {
        let image = || Ok(Box::new(Self::new(&self.reductions(START).next().expect("the primes do not end")?.1)));
        Ok(self.first_image.get_or_try(image)?)
    }

    fn first_reduced_delta(&self) -> Result<u64> {
        self.first_image()?.delta()
    }

    /// In characteristic 0, the singular primes beyond the early ones, if the first proof finds them all.
    pub(super) fn guessed_primes(&self) -> Result<Option<&[Poly]>> {
        let guess = || {
            let (early, reduced) = parallel::join(self.cost(), || self.early_delta(), || self.first_reduced_delta());
            let (early, reduced) = (early?, reduced?);
            if early == reduced {
                return Ok(Some(Vec::new()));
            }
            let parts = self.lifted_parts()?;
            // Wrong guesses can share a prime, which must not count twice.
            let primes = self.primes_by_part(&parts)?.concat().into_iter().sorted().dedup();
            let mut bases = Vec::from_iter(primes.map(BasePrime::Finite));
            let known = self.early()?;
            bases.retain(|base| known.iter().all(|(early, _)| early != base));
            let shapes = self.shapes_by_montes(&bases)?;
            let singular = Vec::from_iter(bases.iter().zip(shapes).filter(|(_, shape)| shape.index > 0));
            let later: u64 = singular.iter().map(|(base, shape)| base.degree() as u64 * shape.index).sum();
            Ok((early + later == reduced).then(|| singular.iter().filter_map(|(p, _)| p.finite().cloned()).collect()))
        };
        Ok(if self.f.field().is_finite() { None } else { self.guessed_primes.get_or_try(guess)?.as_deref() })
    }

    /// Polynomials with small rational coefficients that reduce to repeated parts of the discriminant, if the exact one
    /// is dear. The other parts may well have no singular point above them.
    fn lifted_parts(&self) -> Result<Vec<Poly>> {
        if self.has_low_degrees() {
            return Ok(Vec::new());
        }
        let (k, survey) = (self.f.field(), self.first_image()?);
        let (image, repeated) = (survey.f.field(), survey.repeated_parts()?);
        let parts = repeated.iter().map(|(part, _)| part).chain(survey.crowded_parts()?);
        let p = image.characteristic();
        let lifted = |c: Elem| {
            let [top, bottom] = rational_reconstruction(image.number(&c).numerator(), &p, GUESSED_BITS)?;
            Some(k.mul(&k.integer(&top), &k.invert(&k.integer(&bottom))))
        };
        let lifted = |part: &Poly| Some(Poly::new(k, part.coefficients().map(lifted).collect::<Option<_>>()?));
        Ok(parts.filter(|part| part.degree() <= GUESSED_DEGREE).filter_map(lifted).collect())
    }

    pub(super) fn delta_by_good_reduction(&self) -> Result<u64> {
        if self.guessed_primes()?.is_some() {
            return self.first_reduced_delta();
        }
        let discriminant = self.discriminant()?;
        let leading = finite::radical(&self.without_early_primes(self.f.leading())?)?;
        let mut coprime: Vec<Poly> = discriminant.parts.iter().map(|(part, _)| part.clone()).collect();
        coprime.push(coprime.iter().fold(leading, |rest, part| &rest / rest.gcd(part)));
        coprime.extend(self.early_primes()?.map(|(p, _)| p.clone()).chain([discriminant.unit.clone()]));
        for (attempt, reduction) in self.reductions(START).enumerate() {
            let (place, image) = reduction?;
            let images: Option<Vec<Poly>> = coprime.iter().map(|a| place.same_degree(a)).collect();
            if images.is_some_and(|images| finite::is_square_free(&image.ring().product_of(images))) {
                return if attempt == 0 { self.first_reduced_delta() } else { Self::new(&image).delta() };
            }
        }
        unreachable!("all but finitely many primes are good")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Field;
    use crate::base::Random;
    use crate::testing::seeded;
    use proptest::prelude::*;

    #[test]
    fn a_prime_at_which_roots_meet_is_not_trusted() {
        let (k, unlucky) = (Field::Rationals, word_primes(START).next().unwrap() as i64);
        let root = |a: i64| Poly::small(&k, &[-a, 1]);
        let survey =
            Survey::new(&BiPoly::new(&k, vec![root(3) * root(3 + unlucky) * root(7), Poly::zero(&k), Poly::one(&k)]));
        assert_eq!(survey.first_reduced_delta().unwrap(), survey.delta().unwrap() + 1);
        assert_eq!(survey.euler_characteristic().unwrap(), 0);
    }

    /// The curve is x^7 + a^3 b^2 c = 0, for square-free and coprime factors.
    #[test]
    fn singular_primes_of_small_height_are_guessed() {
        let (k, unlucky) = (Field::Rationals, word_primes(START).next().unwrap() as i64);
        let (b, c) = (Poly::small(&k, &[3, 1, 2]), Poly::small(&k, &[5, 1]));
        // The last root looks like a small one modulo the prime.
        for (root, is_guessed) in [(7, true), (100_003, false), (7 + unlucky, false)] {
            let a = Poly::small(&k, &[-root, 3]);
            let rows = (1..7).map(|_| Poly::zero(&k)).chain([Poly::one(&k)]);
            let survey = Survey::new(&BiPoly::new(&k, [a.pow(3) * b.pow(2) * &c].into_iter().chain(rows).collect()));
            let mut singular = [a.monic(), b.monic()];
            singular.sort();
            assert_eq!(survey.guessed_primes().unwrap(), is_guessed.then_some(&singular[..]));
            // Five points are totally ramified.
            assert_eq!(-2 * survey.euler_characteristic().unwrap(), -2 * 7 + 5 * 6);
        }
    }

    proptest! {
        #![proptest_config(seeded(24))]

        #[test]
        fn good_reduction_agrees_with_the_direct_path(seed: u64, gaussian: bool) {
            let random = &mut Random::new(seed);
            let q = Field::Rationals;
            let k = if gaussian { Field::extension(&Poly::small(&q, &[1, 0, 1]), 0) } else { q };
            // Every member of the square of the ideal (p, x - r) is singular along it.
            let p = BiPoly::in_t(Poly::random(&k, 2, random) + Poly::monomial(&k, 2));
            let line = BiPoly::new(&k, vec![Poly::random(&k, 2, random), Poly::constant(&k, k.one())]);
            let mut any = || BiPoly::new(&k, (0..2).map(|_| Poly::random(&k, 2, random)).collect());
            let f = any() * line.pow(2) + any() * &line * &p + any() * p.pow(2 + seed as usize % 2);
            prop_assume!(f.len() > 2 && f.content().is_one() && f.gcd(&f.derivative_in_x()).unwrap().is_constant());
            let survey = Survey::new(&f);
            prop_assert_eq!(survey.delta().unwrap(), survey.direct_delta(usize::MAX).unwrap());
        }
    }
}
