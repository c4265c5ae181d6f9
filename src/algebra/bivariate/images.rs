//! Polynomials over Q or a number field, in the residue fields of many primes.

use std::convert::identity;

use itertools::Itertools;

use super::BiPoly;
use crate::algebra::field::{Field, Reduction};
use crate::algebra::finite::Splitting;
use crate::algebra::kernel::word::transform_primes;
use crate::algebra::polynomial::{Poly, reconstruct};
use crate::runtime::{Result, checkpoint, parallel};

/// The primes that threads share in one round of a test.
const PRIMES_PER_ROUND: usize = 64;

/// The images of the `inputs` in each residue field above a prime, if every coefficient in k\[t\] keeps its degree.
fn images<'a>(reduction: &Reduction<'a>, inputs: &'a [BiPoly]) -> Result<Option<(Splitting, Vec<Vec<BiPoly>>)>> {
    checkpoint()?;
    let Some(splitting) = Splitting::new(reduction.target())? else { return Ok(None) };
    let mut images = vec![Vec::new(); splitting.fields().len()];
    for a in inputs {
        let Some(rows) = reduction.polys(a) else { return Ok(None) };
        for (list, field, rows) in itertools::izip!(&mut images, splitting.fields(), splitting.split(&rows)) {
            if !rows.iter().map(Poly::len).eq(a.iter().map(Poly::len)) {
                return Ok(None);
            }
            list.push(BiPoly::new(field, rows));
        }
    }
    Ok(Some((splitting, images)))
}

/// [`reconstruct`], for an `image` that needs a field. It gets the `inputs` over one, with their degrees.
pub fn reconstruct_from_fields<Rank: Ord + Send>(
    inputs: &[BiPoly],
    prove: impl Fn(&[Poly]) -> Result<bool>,
    image: impl Fn(&[BiPoly]) -> Result<Option<(Rank, Vec<Poly>)>> + Sync,
) -> Result<Vec<Poly>> {
    reconstruct(inputs[0].field(), prove, |reduction| {
        let Some((splitting, images)) = images(reduction, inputs)? else { return Ok(None) };
        let answers: Option<(Vec<Rank>, Vec<Vec<Poly>>)> = images.iter().map(|inputs| image(inputs)).try_collect()?;
        let Some((mut ranks, answers)) = answers.filter(|(ranks, _)| ranks.iter().all_equal()) else { return Ok(None) };
        Ok(Some((ranks.swap_remove(0), splitting.join(&answers))))
    })
}

/// Whether a `test` passes in all residue fields of some unramified primes, whose product has at least so many `bits`.
/// It takes about `cost` nanoseconds, and gives `None` at a bad prime.
pub fn holds_in_fields(
    inputs: &[BiPoly],
    bits: usize,
    cost: usize,
    test: impl Fn(&[BiPoly]) -> Result<Option<bool>> + Sync,
) -> Result<bool> {
    let k: &Field = inputs[0].field();
    let (mut supply, mut reached) = (transform_primes(), 0);
    while reached < bits {
        let primes = Vec::from_iter(supply.by_ref().take(PRIMES_PER_ROUND.min((bits - reached) / 24 + 1)));
        let verdicts = parallel::map(&primes, cost.saturating_mul(primes.len()), |&prime| {
            let Some(reduction) = Reduction::new(k, prime) else { return Ok(None) };
            let Some((_, images)) = images(&reduction, inputs)? else { return Ok(None) };
            let verdicts: Option<Vec<bool>> = images.iter().map(|inputs| test(inputs)).try_collect()?;
            Ok(verdicts.map(|verdicts| verdicts.into_iter().all(identity)))
        })?;
        for (prime, verdict) in primes.iter().zip(verdicts) {
            match verdict {
                Some(true) => reached += prime.get().ilog2() as usize,
                Some(false) => return Ok(false),
                None => {}
            }
        }
    }
    Ok(true)
}

impl BiPoly {
    /// The coordinates over Q of all coefficients, in characteristic 0.
    fn rational_coordinates(&self) -> Poly {
        Poly::joined(self.field(), self, self.degree_in_t() + 1).flattened(&Field::Rationals)
    }

    /// The least multiple by an integer whose coordinates have no denominators. Products of such need no gcds.
    pub fn without_denominators(&self) -> Self {
        let k = self.field();
        if k.is_finite() {
            return self.clone();
        }
        let scale = k.integer(self.rational_coordinates().denominator());
        self.map(|c| c.scaled(&scale))
    }

    /// A bound, in bits, for Weil's absolute height of the point whose coordinates are 1 and the coefficients.
    pub fn weil_height(&self) -> f64 {
        let k = self.field();
        // A root has at most one bit more than its polynomial.
        let moduli = std::iter::successors(k.modulus(), |modulus| modulus.field().modulus());
        let of_basis: f64 = moduli.map(|m| (m.degree() - 1) as f64 * (Self::in_x(&m).weil_height() + 1.0)).sum();
        self.rational_coordinates().height() as f64 + (k.absolute_degree() as f64).log2() + of_basis
    }
}
