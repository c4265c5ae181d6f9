//! A lattice of characteristic 0 as the modular routes use it: they reduce its images, and test for membership.
//!
//! The Chinese remainder theorem can swell local bases at primes that are not linear. Then they are glued only modulo
//! each prime number, and a function is tested against them one by one.

use super::prime_field;
use crate::algebra::{BaseRing, Poly, Popov, Reduction, Ring};
use crate::function_field::FunctionField;
use crate::order::{Basis, Divisor, Patches};
use crate::riemann_roch::lattice::{Lattice, finite_ideal};
use crate::runtime::{Result, checkpoint, parallel};

pub struct ExactLattice {
    /// The lattice. It has no rows if the local bases stand for them.
    pub frame: Lattice,
    unglued: Option<Patches>,
}

impl ExactLattice {
    pub fn new(field: &FunctionField, divisor: &Divisor) -> Result<Self> {
        let patches = finite_ideal(field, divisor)?;
        if patches.swells() { Self::unglued(field, divisor, patches) } else { Self::glued(field, divisor, patches) }
    }

    fn glued(field: &FunctionField, divisor: &Divisor, patches: Patches) -> Result<Self> {
        Ok(Self { frame: Lattice::spanned(field, divisor, patches.basis()?)?, unglued: None })
    }

    fn unglued(field: &FunctionField, divisor: &Divisor, patches: Patches) -> Result<Self> {
        let no_rows = Basis::new(Vec::new(), field.ring().one(), patches.denominator());
        Ok(Self { frame: Lattice::spanned(field, divisor, no_rows)?, unglued: Some(patches) })
    }

    /// The lattice over Q, if k is larger and it lies there.
    pub fn lowered(&self) -> Option<Self> {
        let frame = prime_field::lowered(&self.frame)?;
        Some(Self { frame, unglued: self.unglued.as_ref().map_or(Some(None), |patches| patches.lowered().map(Some))? })
    }

    /// Whether all these coordinates in x belong to L(D).
    pub fn contains_all(&self, vectors: &[Vec<Poly>]) -> Result<bool> {
        let frame = &self.frame;
        let factors = self.unglued.as_ref().filter(|_| !vectors.is_empty()).map(Patches::factors).transpose()?;
        let factors = factors.as_deref().unwrap_or(std::slice::from_ref(&frame.finite));
        let cost = |c: &Poly| frame.ring.cost(c, &frame.finite.denominator) + c.len() * c.height();
        let verdicts =
            parallel::map(vectors, vectors.iter().flatten().map(cost).fold(0, usize::saturating_add), |vector| {
                checkpoint()?;
                Ok(frame.room(&frame.at_infinity(vector)) > 0
                    && factors.iter().all(|basis| basis.spans(&frame.ring, vector)))
            })?;
        Ok(verdicts.into_iter().all(|is_member| is_member))
    }

    /// The image modulo a prime with a weak Popov form, unless the prime is bad. Its space is at least as large.
    pub fn reduced_modulo<'a>(&'a self, reduction: &Reduction<'a>) -> Result<Option<(Lattice, Popov)>> {
        let Some(image) = self.modulo(reduction)? else { return Ok(None) };
        Ok(Popov::of_triangular(image.field(), &image.matrix)?.map(|form| (image, form)))
    }

    /// The matrix modulo a prime, if it stays regular.
    fn modulo<'a>(&'a self, reduction: &Reduction<'a>) -> Result<Option<Lattice>> {
        let (frame, ring) = (&self.frame, BaseRing::polynomials(reduction.target()));
        let image = || {
            let diagonal = |(k, row): (usize, &'a Vec<Poly>)| reduction.same_degree(&row[k]).map(drop);
            frame.finite.rows.iter().enumerate().try_for_each(diagonal)?;
            Some(Lattice {
                ring: ring.clone(),
                finite: Basis::new(Vec::new(), ring.one(), ring.one()),
                shifts: frame.shifts.clone(),
                mixing: frame.mixing.iter().map(|row| reduction.polys(row)).collect::<Option<_>>()?,
                matrix: frame.matrix.iter().map(|row| row.mapped(|a| reduction.poly(a))).collect::<Option<_>>()?,
                bound: frame.bound,
                total_room: frame.total_room.clone(),
            })
        };
        let Some(patches) = &self.unglued else { return Ok(image()) };
        let glued = patches.basis_modulo(reduction)?.zip(image());
        glued.map(|(basis, image)| Lattice { finite: basis.expanded(&ring), ..image }.with_matrix()).transpose()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::word::transform_primes;
    use crate::algebra::{BiPoly, Field, Fraction, PolyVector, dense};
    use crate::om::BasePrime;
    use crate::riemann_roch::function_field;
    use crate::riemann_roch::shortcuts::modular::{echelon_form, popov_rows};
    use crate::runtime::Random;
    use crate::testing::seeded;
    use proptest::prelude::*;

    fn both(field: &FunctionField, divisor: &Divisor) -> [ExactLattice; 2] {
        let patches = || finite_ideal(field, divisor).unwrap();
        [ExactLattice::glued, ExactLattice::unglued].map(|new| new(field, divisor, patches()).unwrap())
    }

    fn forms(lattice: &ExactLattice) -> (Vec<Fraction>, Vec<PolyVector>) {
        (echelon_form(lattice).unwrap().functions(), popov_rows(lattice).unwrap())
    }

    fn gaussian() -> Field {
        Field::extension(&Poly::small(&Field::Rationals, &[1, 0, 1]), 0)
    }

    proptest! {
        #![proptest_config(seeded(40))]

        /// The models are mostly singular above t, and have poles of x above t - 1 and elsewhere.
        #[test]
        fn gluing_modulo_primes_changes_nothing(seed: u64) {
            let (random, k) = (&mut Random::new(seed), &if seed.is_multiple_of(4) { gaussian() } else { Field::Rationals });
            let (n, unit) = (2 + random.below(2) as usize, k.generator().filter(|_| seed.is_multiple_of(8)).unwrap_or(k.one()));
            let row = |j: usize| {
                let any = Poly::small(k, &[(); 2].map(|()| random.below(7) as i64 - 3)) + Poly::constant(k, unit.clone());
                any.shifted(2usize.saturating_sub(j)) * Poly::small(k, &[-1, 1]).pow((j + 2).saturating_sub(n) * random.below(2) as usize)
            };
            let f = BiPoly::new(k, (0..=n).map(row).collect());
            prop_assume!(f.len() > 2);
            let field = function_field(&f.primitive()).unwrap();
            prop_assume!(field.is_ok());
            let field = field.ok().unwrap();
            let bases = [&[0, 1][..], &[-1, 1], &[2, 1], &[2, 0, 1]].map(|p| BasePrime::Finite(Poly::small(k, p)));
            let places = bases.iter().flat_map(|base| field.fibre(base).primes().unwrap());
            let divisor: Divisor = places.map(|p| (p, [0, 0, 1, -1, 2][random.below(5) as usize])).collect();
            let multiple = (4 - divisor.degree()) / field.degree();
            let [glued, unglued] = both(&field, &divisor.add(&field.poles(&field.t()).unwrap().times(&multiple)));
            prop_assert_eq!(&glued.frame.finite.denominator, &unglued.frame.finite.denominator);
            prop_assert_eq!(forms(&unglued), forms(&glued));

            let reduction = transform_primes().find_map(|prime| Reduction::new(k, prime)).unwrap();
            let [left, right] = [&glued, &unglued].map(|lattice| lattice.modulo(&reduction).unwrap().unwrap().matrix);
            prop_assert_eq!(left, right);

            // There is now room at infinity. A basis element leaves the module at any prime that it is divided by.
            let [glued, unglued] = both(&field, &divisor.add(&field.poles(&field.t()).unwrap().times(&99.into())));
            for row in &glued.frame.finite.rows {
                prop_assert!(unglued.contains_all(std::slice::from_ref(row)).unwrap());
                for (other, j) in glued.frame.finite.rows.iter().zip(0..) {
                    let moved = [dense::add(field.ring(), row, &[other[j].clone()])];
                    prop_assert_eq!(unglued.contains_all(&moved).unwrap(), glued.contains_all(&moved).unwrap());
                }
                for prime in bases.iter().filter_map(BasePrime::finite).chain(field.algebra().leading_primes().unwrap()) {
                    let Some(moved) = row.iter().map(|c| c.exact_quotient(prime)).collect::<Option<Vec<_>>>() else { continue };
                    prop_assert!(!unglued.contains_all(&[moved]).unwrap());
                }
            }
        }
    }

    /// Two primes meet modulo the first prime number, or modulo one of its two factors in the Gaussian integers.
    #[test]
    fn a_prime_number_at_which_primes_meet_is_passed_over() {
        let (prime, gaussian) = (transform_primes().next().unwrap(), gaussian());
        let root = (2..).map(|g| prime.pow(&g, prime.get() / 4)).find(|i| prime.mul(i, i) == prime.get() - 1).unwrap();
        let half = gaussian.sub(&gaussian.generator().unwrap(), &gaussian.small(root as i64));
        for (k, gap) in [(Field::Rationals, Field::Rationals.small(prime.get() as i64)), (gaussian, half)] {
            // The curve has points above t = 0 and t = gap. The second model has a pole of x above the latter instead.
            let (t, other, one) = (Poly::variable(&k), Poly::with_root(&k, &gap), Poly::one(&k));
            let square = [-&(&t * &t * &other) - &one, Poly::zero(&k), one.clone()];
            for rows in [square, [&t * &t - &one, &one - &other, other.clone()]] {
                let field = FunctionField::trusted(&BiPoly::new(&k, rows.into()));
                let bases = [&t, &other].into_iter().filter(|p| *p != field.algebra().leading());
                let places = bases.map(|p| field.algebra().finite_fibre(p).primes().unwrap().swap_remove(0));
                let [glued, unglued] = both(&field, &places.map(|p| (p, 2)).collect());
                assert!(unglued.modulo(&Reduction::new(&k, prime).unwrap()).unwrap().is_none());
                assert_eq!(forms(&unglued), forms(&glued));
            }
        }
    }
}
