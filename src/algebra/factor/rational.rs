//! Factorisation over Q: factor modulo a prime, lift, and recombine. A few factors are recombined
//! by trying subsets (Zassenhaus), and many by van Hoeij's knapsack.

use itertools::Itertools;

use super::{PossibleDegrees, hensel, knapsack::Knapsack};
use crate::algebra::field::Field;
use crate::algebra::finite;
use crate::algebra::integer::primes::word_primes;
use crate::algebra::integer::{self, Integer};
use crate::algebra::kernel::dense::{self, Residues};
use crate::algebra::kernel::integers::Integers;
use crate::algebra::polynomial::{Poly, integer_quotient};
use crate::runtime::{Result, checkpoint};

/// Primes whose factorisations are compared.
const PRIMES_TRIED: usize = 4;
/// Long coefficients make lifting dear, so for each so many bits one more prime may prove it needless.
const BITS_PER_TRY: usize = 256;
/// Local factors up to which all subsets are tried.
const SUBSETS: usize = 10;
/// The precision that is cheap for the knapsack to start from.
const KNAPSACK_BITS: usize = 1024;

/// The factors of a square-free polynomial with non-zero constant term. Their degrees are multiples of `unit`.
pub fn irreducible_factors(f: &Poly, unit: usize) -> Result<Vec<Poly>> {
    let whole = dense::primitive_part(&Integers, f.numerators());
    let (mut degrees, mut images) = (PossibleDegrees::multiples(f.degree(), unit), Vec::new());
    let tries = PRIMES_TRIED + (integer::max_bits(&whole) / BITS_PER_TRY).min(3 * PRIMES_TRIED);
    for p in word_primes(f.degree() as u64 + 2) {
        checkpoint()?;
        let image = Poly::from_integers(&Field::prime(&p.into()), &whole).monic();
        if image.len() == f.len() && finite::is_square_free(&image) {
            let local = finite::factor_degrees(&image)?;
            degrees.restrict(&local);
            images.push((local.len(), image));
            if degrees.proves_irreducible() {
                return Ok(vec![f.monic()]);
            }
            if images.len() == tries {
                break;
            }
        }
    }
    let (_, image) = images.into_iter().min_by_key(|(count, _)| *count).expect("some prime was good");
    let mut search = Search {
        rest: whole,
        local: finite::irreducible_factors(&image)?,
        lifted: Vec::new(),
        modulus: Integer::ONE,
        found: Vec::new(),
    };
    search.recombine(&degrees)?;
    Ok(search.found.into_iter().map(|factor| Poly::from_fraction(factor, Integer::ONE).monic()).collect())
}

struct Search {
    /// What is still to be factored, with its factors modulo p and modulo the `modulus`.
    rest: Vec<Integer>,
    local: Vec<Poly>,
    lifted: Vec<Vec<Integer>>,
    modulus: Integer,
    found: Vec<Vec<Integer>>,
}

impl Search {
    /// Mignotte's bound on the bits of lc(f) g / lc(g), for a factor g.
    fn factor_bits(&self) -> usize {
        integer::max_bits(&self.rest) + self.rest.len() + self.rest.len().ilog2() as usize + 2
    }

    fn lift(&mut self, bits: usize) -> Result<()> {
        let p = self.local[0].field().characteristic();
        let precision = (bits as f64 / integer::to_f64(&p).log2()) as usize + 1;
        self.lifted = hensel::lift(&self.rest, &self.local, precision)?;
        self.modulus = p.pow(precision);
        Ok(())
    }

    fn recombine(&mut self, degrees: &PossibleDegrees) -> Result<()> {
        // True factors are mostly far below the bound, and one local factor needs no proof of its own.
        let bits = integer::max_bits(&self.rest) + 64;
        // The knapsack needs only the shortest coefficients, and doubles the precision until it has the factors.
        let bits = if self.local.len() > SUBSETS { bits.min(KNAPSACK_BITS.max(bits / 8)) } else { bits };
        self.lift(self.factor_bits().min(bits))?;
        self.try_subsets(1, degrees)?;
        if self.local.len() > SUBSETS {
            return self.solve_knapsack();
        }
        if self.local.len() > 1 && integer::bits(&self.modulus) <= self.factor_bits() {
            self.lift(self.factor_bits())?;
        }
        for size in 1..=SUBSETS / 2 {
            self.try_subsets(size, degrees)?;
        }
        self.found.push(std::mem::take(&mut self.rest));
        Ok(())
    }

    /// The true factor made of these local ones, if there is one, with its cofactor in `multiple`.
    fn candidate(&self, subset: &[usize], multiple: &[Integer]) -> Option<(Vec<Integer>, Vec<Integer>)> {
        let (ring, leading) = (Residues::new(&Integers, self.modulus.clone()), &multiple[multiple.len() - 1]);
        let constant =
            subset.iter().fold(leading.clone(), |c, &i| integer::balanced(&(c * &self.lifted[i][0]), &self.modulus));
        if constant.is_zero() || !(leading * &multiple[0] % constant).is_zero() {
            return None;
        }
        let product = ring.product_of(subset.iter().map(|&i| self.lifted[i].clone()));
        let factor = dense::primitive_part(
            &Integers,
            &product.iter().map(|c| integer::balanced(&(c * leading), &self.modulus)).collect_vec(),
        );
        integer_quotient(multiple, &factor).map(|cofactor| (factor, cofactor))
    }

    fn try_subsets(&mut self, size: usize, degrees: &PossibleDegrees) -> Result<()> {
        let (mut used, mut left) = (vec![false; self.local.len()], self.local.len());
        for subset in (0..self.local.len()).combinations(size) {
            checkpoint()?;
            let open = 2 * size <= left && subset.iter().all(|&i| !used[i]);
            if open
                && degrees.allows(subset.iter().map(|&i| self.local[i].degree()).sum())
                && let Some((factor, cofactor)) = self.candidate(&subset, &self.rest)
            {
                subset.iter().for_each(|&i| used[i] = true);
                (self.rest, left) = (cofactor, left - size);
                self.found.push(factor);
            }
        }
        let kept = self
            .local
            .drain(..)
            .zip(self.lifted.drain(..))
            .zip(used)
            .filter_map(|(pair, used)| (!used).then_some(pair));
        (self.local, self.lifted) = kept.collect::<(Vec<_>, Vec<_>)>();
        Ok(())
    }

    fn solve_knapsack(&mut self) -> Result<()> {
        let mut knapsack = Knapsack::new(self.local.len());
        loop {
            let modulus = self.modulus.clone();
            for column in Knapsack::columns(&self.rest, &self.lifted, &modulus) {
                if knapsack.feed(&column)?
                    && let Some(factors) = knapsack.partition().and_then(|classes| self.factors_of(classes))
                {
                    self.found.extend(factors);
                    return Ok(());
                }
            }
            self.lift(2 * integer::bits(&self.modulus))?;
            if let Some(factors) = knapsack.partition().and_then(|classes| self.factors_of(classes)) {
                self.found.extend(factors);
                return Ok(());
            }
        }
    }

    /// Every true factor is a union of classes. If each class is a factor, they are all irreducible.
    fn factors_of(&self, mut classes: Vec<Vec<usize>>) -> Option<Vec<Vec<Integer>>> {
        classes.sort_by_key(Vec::len);
        let (mut factors, mut rest) = (Vec::new(), self.rest.clone());
        for class in &classes[..classes.len() - 1] {
            let (factor, cofactor) = self.candidate(class, &rest)?;
            factors.push(factor);
            rest = cofactor;
        }
        factors.push(rest);
        Some(factors)
    }
}
