//! The divisor of ω = dt / f_x, the different of t, and the canonical divisor.

use itertools::Itertools;

use super::FunctionField;
use crate::base::{Error, Result, ensure, parallel};
use crate::ideal::{Divisor, Part, Prime};
use crate::om::BasePrime;

impl FunctionField {
    pub fn is_separable(&self) -> bool {
        !self.equation().derivative_in_x().is_zero()
    }

    /// div(ω). On the local model g = π^shift f(y / π^scale), the value of dπ / g_y is minus the conductor.
    pub fn adjoint_divisor(&self) -> Result<&Divisor> {
        self.adjoint.get_or_try(|| {
            let finite = self.singular_primes()?.iter().chain(self.leading_primes()?).sorted().dedup();
            let mut terms = Vec::new();
            for base in finite.cloned().map(BasePrime::Finite).chain([BasePrime::Infinite]) {
                let fibre = self.fibre(&base);
                let order = fibre.germ().shift() - fibre.germ().scale() - if base.finite().is_none() { 2 } else { 0 };
                for prime in if order == 0 { fibre.repeated_primes()? } else { fibre.primes()? } {
                    let value = order * prime.ramification() as i64 - prime.conductor()?;
                    terms.push((prime, value));
                }
            }
            self.checked_canonical(terms.into_iter().collect())
        })
    }

    fn checked_canonical(&self, divisor: Divisor) -> Result<Divisor> {
        let expected = divisor.degree() == (-2 * self.euler_characteristic()?).into();
        expected.then_some(divisor).ok_or_else(|| Error::internal("a canonical divisor does not have degree 2g - 2"))
    }

    /// The different of the extension of k(t).
    pub fn different(&self) -> Result<&Divisor> {
        ensure!(self.is_separable(), Invalid, "the map is inseparable, so it has no different");
        self.different.get_or_try(|| {
            let mut bases: Vec<(BasePrime, usize)> = self.survey.early()?.iter().map(|(p, _)| (p.clone(), 0)).collect();
            if self.degree() > 1 {
                let parts = &self.survey.discriminant()?.parts;
                let primes = self.survey.primes_by_part(&Vec::from_iter(parts.iter().map(|(part, _)| part.clone())))?;
                for (primes, (_, multiplicity)) in primes.into_iter().zip(parts) {
                    bases.extend(primes.into_iter().map(|p| (BasePrime::Finite(p), *multiplicity)));
                }
            }
            let cost =
                bases.iter().filter(|(_, m)| *m > 1).map(|(p, _)| 30 * ((p.degree() + 4) * self.degree()).pow(2)).sum();
            let terms = parallel::map(&bases, cost, |(base, multiplicity)| {
                let fibre = self.fibre(base);
                let primes = match *multiplicity == 1 && fibre.germ().scale() == 0 {
                    true => vec![Prime::simply_ramified(&fibre)],
                    false => fibre.repeated_primes()?,
                };
                primes.into_iter().map(|p| Ok((p.clone(), p.different()?))).collect::<Result<Vec<_>>>()
            })?;
            Ok(terms.into_iter().flatten().collect())
        })
    }

    /// div(dt), or div(dx) if dt = 0.
    pub fn canonical_divisor(&self) -> Result<&Divisor> {
        self.canonical.get_or_try(|| {
            self.checked_canonical(match self.is_separable() {
                true => self.different()?.sub(&self.poles(&self.t())?.times(&2.into())),
                false => self.divisor(&self.derivation(&self.x()), Part::Whole)?.add(self.adjoint_divisor()?),
            })
        })
    }
}
