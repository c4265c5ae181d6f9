//! δ in characteristic 0, from one prime that is proved to be good. No large number field is built.
//!
//! There are two proofs. δ can only grow modulo a prime, so if it is no more there than the early
//! primes account for, that is all of it. Otherwise take the exact discriminant: modulo a prime
//! above n that keeps its degree and keeps its roots apart, the ramification indices stay the same,
//! and with them δ (Poteaux and Rybowicz).

use super::survey::Survey;
use crate::arith::Poly;
use crate::base::{Result, parallel, primes::word_primes};
use crate::bivariate::BiPoly;
use crate::dense::Domain;
use crate::factor::Specialisation;
use crate::finite;
use crate::word::Prime;

/// Large enough that roots rarely meet, and small enough for products to need few transforms.
const START: u64 = 1 << 24;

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

    fn first_reduced_delta(&self) -> Result<u64> {
        let delta = || Self::new(&self.reductions(START).next().expect("the primes do not end")?.1).delta();
        self.reduced_delta.get_or_try(delta).copied()
    }

    pub(super) fn only_early_primes_are_singular(&self) -> Result<bool> {
        let (exact, reduced) = parallel::join(self.cost(), || self.early_delta(), || self.first_reduced_delta());
        Ok(exact? == reduced?)
    }

    pub(super) fn delta_by_good_reduction(&self) -> Result<u64> {
        if self.only_early_primes_are_singular()? {
            return self.early_delta();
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
    use crate::dense::Ring;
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
