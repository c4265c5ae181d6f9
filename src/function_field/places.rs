//! Finding places.

use std::sync::Arc;

use super::{FunctionField, large_places};
use crate::algebra::{Fraction, Poly, factor, finite};
use crate::om::BasePrime;
use crate::order::{Divisor, Part, Prime};
use crate::runtime::lazy::Memo;
use crate::runtime::{Result, checkpoint, ensure};

/// Values of t above which a place of small degree is sought, over an infinite field.
const VALUES_TRIED: u64 = 9;

impl FunctionField {
    pub fn ensure_finite(&self, what: &str) -> Result<()> {
        ensure!(self.k().is_finite(), Invalid, "{what} needs a finite constant field");
        Ok(())
    }

    /// The place of the line below a place, under the map that `z` gives.
    pub fn point_below(&self, z: &Fraction, prime: &Prime) -> Result<BasePrime> {
        if *z == self.t() {
            return Ok(prime.below().clone());
        }
        if let Some(polynomial) = large_places::VALUE.attempt(self, &(prime.clone(), z.clone()))? {
            return Ok(BasePrime::Finite(polynomial));
        }
        let Some(value) = prime.coefficient(z, 0)? else { return Ok(BasePrime::Infinite) };
        Ok(BasePrime::Finite(factor::minimal_polynomial(prime.residue_field()?, self.k(), &value)?))
    }

    /// The places of a given degree above one of k(t), in order.
    pub fn places_of_degree_above(&self, base: &BasePrime, degree: usize) -> Result<Vec<Prime>> {
        checkpoint()?;
        if base.degree() == degree {
            return self.fibre(base).primes_of_residue_degree_one();
        }
        Ok(self.fibre(base).primes()?.into_iter().filter(|prime| prime.degree() == degree).collect())
    }

    /// The places of k(t) below those of a given degree, over a finite field. Infinity is the last.
    /// The highest degree is the first, since a lower one may have none above any of its many places.
    pub fn bases_of_degree(&self, degree: usize) -> impl Iterator<Item = Result<BasePrime>> + use<> {
        let k = self.k().clone();
        let residue_degrees = (1..=self.degree().min(degree)).filter(move |f| degree.is_multiple_of(*f));
        let primes = residue_degrees.flat_map(move |f| finite::irreducibles(&k, degree / f));
        primes.map(|p| p.map(BasePrime::Finite)).chain([Ok(BasePrime::Infinite)])
    }

    /// All the places of a degree, over a finite field. The list is kept.
    pub fn listed_places(&self, degree: usize) -> Result<Arc<[Prime]>> {
        #[derive(Default)]
        struct Lists(Memo<usize, Arc<[Prime]>>);
        self.cache::<Lists>().0.get_or_try(&degree, || {
            let lists = self.bases_of_degree(degree).map(|base| self.places_of_degree_above(&base?, degree));
            Ok(lists.collect::<Result<Vec<_>>>()?.concat().into())
        })
    }

    /// The places above infinity and small values of t, fibre by fibre, and then the zeros and poles of x.
    pub fn evident_places(&self) -> impl Iterator<Item = Result<Vec<Prime>>> {
        let k = self.k();
        let values =
            (0..VALUES_TRIED.min(k.capped_order())).map(|i| BasePrime::Finite(Poly::with_root(k, &k.element(i))));
        let fibres = [BasePrime::Infinite].into_iter().chain(values).map(|base| self.fibre(&base).primes());
        fibres.chain(std::iter::once_with(|| {
            let divisor = if self.x().is_zero() { Divisor::default() } else { self.divisor(&self.x(), Part::Whole)? };
            Ok(divisor.terms().iter().map(|(prime, _)| prime.clone()).collect())
        }))
    }
}
