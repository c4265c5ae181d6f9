//! Dimensions on the model with the variables exchanged, whose lattices are far narrower.

use itertools::Itertools;

use super::{FunctionField, Space};
use crate::base::{Error, Integer, Result, cutoffs, parallel};
use crate::bivariate::{BiPoly, Fraction};
use crate::ideal::{Divisor, Prime};

impl FunctionField {
    /// l(D), if it pays to move the divisor to that model.
    pub(super) fn dimension_by_exchange(&self, divisor: &Divisor) -> Result<Option<Integer>> {
        let (f, most) = (self.equation(), cutoffs::EXCHANGED_PLACE[usize::from(self.k().is_finite())]);
        let is_wide = f.degree_in_x() >= cutoffs::EXCHANGED_WIDTH.max(3 * f.degree_in_t()) && f.degree_in_t() > 0;
        if !is_wide || divisor.terms().iter().any(|(prime, _)| prime.degree() > most) {
            return Ok(None);
        }
        let model = self.exchanged.get_or(|| Box::new(Self::trusted(&f.swapped())));
        let terms = parallel::map(divisor.terms(), 0, |(prime, n)| Ok((self.moved(prime, model)?, n.clone())))?;
        Space::new(terms.into_iter().collect()).dimension(model).cloned().map(Some)
    }

    /// The place of the other model that lies above the value of x, and at which the same generators vanish.
    fn moved(&self, prime: &Prime, model: &Self) -> Result<Prime> {
        let mut candidates = model.fibre(&self.image(&self.x(), prime)?).primes()?;
        candidates.retain(|other| other.degree() == prime.degree());
        let keep_zeros = |candidates: Vec<Prime>, z: &Fraction| {
            let [top, bottom] = [z.top(), BiPoly::in_t(z.denominator().clone())].map(|a| model.function(a.swapped()));
            let vanishes = |other: Prime| Ok((other.valuation(&top)? > other.valuation(&bottom)?).then_some(other));
            candidates.into_iter().filter_map(|other| vanishes(other).transpose()).collect::<Result<Vec<_>>>()
        };
        if candidates.len() > 1 {
            candidates = keep_zeros(candidates, &prime.base_uniformiser())?;
        }
        if candidates.len() > 1
            && let Some(separator) = prime.separator()?
        {
            candidates = keep_zeros(candidates, &separator)?;
        }
        candidates.into_iter().exactly_one().map_err(|_| Error::internal("a place is lost when the variables change"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::{Field, Poly};
    use crate::base::Random;
    use crate::geometry::lattice::Lattice;
    use crate::om::BasePrime;

    /// Several places have the same t and x where the curve is singular: above t = 0, t = 1 and infinity.
    #[test]
    fn both_models_give_the_same_dimensions() {
        let (random, mut special) = (&mut Random::new(1), 0);
        for k in [2, 3, 5, 101].repeat(4).into_iter().map(|p| Field::prime(&p.into())) {
            let singular = Poly::small(&k, &[0, -1, 1]);
            let row = |j: usize| Poly::random(&k, 1 + 2 * j.min(2).min(14 - j), random) * singular.pow(2 - j.min(2));
            let f = BiPoly::new(&k, (0..15).map(row).collect());
            let Ok(field) = FunctionField::new(&f).unwrap() else { continue };
            let bases = [&[0, 1][..], &[-1, 1], &[1, 1]].map(|p| BasePrime::Finite(Poly::small(&k, p)));
            let places = bases.iter().chain([&BasePrime::Infinite]).flat_map(|p| field.fibre(p).primes().unwrap());
            let places = Vec::from_iter(places);
            for _ in 0..8 {
                let fibres = field.poles(&field.x()).unwrap().times(&random.below(7).into());
                let others = places.iter().map(|prime| (prime.clone(), [-1, 0, 0, 0, 0, 1][random.below(6) as usize]));
                let divisor = fibres.add(&others.collect());
                let (lattice, form) = Lattice::with_form(&field, &divisor).unwrap();
                let dimension = Integer::from(lattice.dimension(&form));
                special +=
                    usize::from(dimension > (divisor.degree() + field.euler_characteristic().unwrap()).max(0.into()));
                assert_eq!(field.dimension_by_exchange(&divisor).unwrap(), Some(dimension));
            }
        }
        assert!(special > 10);
    }
}
