//! Polynomials of characteristic 0 modulo word primes.

use std::marker::PhantomData;
use std::sync::Arc;

use super::{Elem, Field, Integers, Poly};
use crate::base::{Integer, Lazy, cutoffs, integer, lazy::Memo, parallel};
use crate::dense::{CrtTree, Ring};
use crate::word::Prime;

/// The primes at a leaf of a remainder tree.
const BLOCK: usize = 32;

/// Primes that share a remainder tree, since one pass over a long integer for each of them would be quadratic.
pub struct Batch<'a> {
    primes: Vec<Prime>,
    tree: Lazy<CrtTree<Integers>>,
    /// For the address and length of some integers, their remainders at each leaf.
    remainders: Memo<(usize, usize), Arc<Vec<Vec<Integer>>>>,
    /// The integers stay borrowed for exactly this long, so an address keeps its meaning.
    borrow: PhantomData<fn(&'a Integer) -> &'a Integer>,
}

impl<'a> Batch<'a> {
    /// One batch for each thread that work of this cost would take, and each position in them.
    pub fn positions(primes: &[Prime], cost: usize) -> Vec<(Arc<Self>, usize)> {
        let batches = primes.chunks(primes.len().div_ceil(parallel::width(cost)).max(1)).map(Self::new);
        batches.flat_map(|batch| (0..batch.primes.len()).map(move |i| (batch.clone(), i))).collect()
    }

    fn new(primes: &[Prime]) -> Arc<Self> {
        let (tree, remainders) = (Lazy::default(), Memo::new(usize::MAX));
        Arc::new(Self { primes: primes.to_vec(), tree, remainders, borrow: PhantomData })
    }

    fn residues(&self, a: &'a [Integer], position: usize) -> Vec<u64> {
        let prime = self.primes[position];
        if 2 * self.primes.len() < BLOCK || integer::max_bits(a) < 64 * cutoffs::REMAINDER_LIMBS {
            return prime.reduce_integers(a);
        }
        let leaves = self.remainders.get_or(&(a.as_ptr().addr(), a.len()), || {
            let product = |primes: &[Prime]| primes.iter().fold(Integer::ONE, |product, p| product * p.get());
            let tree = self.tree.get_or(|| CrtTree::new(&Integers, self.primes.chunks(BLOCK).map(product).collect()));
            let mut leaves = vec![Vec::with_capacity(a.len()); tree.moduli().len()];
            for c in a {
                leaves.iter_mut().zip(tree.remainders(c)).for_each(|(leaf, remainder)| leaf.push(remainder));
            }
            Arc::new(leaves)
        });
        prime.reduce_integers(&leaves[position / BLOCK])
    }
}

/// Q, or a tower of number fields, modulo a prime. The target may be a product of fields, so
/// callers must expect that a non-zero element has no inverse.
pub struct Reduction<'a> {
    target: Field,
    below: Below<'a>,
}

enum Below<'a> {
    Prime(Arc<Batch<'a>>, usize),
    Base(Box<Reduction<'a>>),
}

impl<'a> Reduction<'a> {
    /// `None` if the prime divides a denominator of a modulus.
    pub fn new(source: &'a Field, prime: Prime) -> Option<Self> {
        Self::at(source, &(Batch::new(&[prime]), 0))
    }

    /// The same for a position in a batch.
    pub(super) fn at(source: &'a Field, position: &(Arc<Batch<'a>>, usize)) -> Option<Self> {
        let Field::Extension(extension) = source else {
            let (batch, i) = position.clone();
            return Some(Self { target: batch.primes[i].into(), below: Below::Prime(batch, i) });
        };
        let base = Self::at(extension.modulus().field(), position)?;
        Some(Self { target: Field::extension(&base.poly(extension.modulus())?, 0), below: Below::Base(Box::new(base)) })
    }

    pub fn target(&self) -> &Field {
        &self.target
    }

    pub fn prime(&self) -> Prime {
        match &self.below {
            Below::Prime(batch, i) => batch.primes[*i],
            Below::Base(base) => base.prime(),
        }
    }

    /// The image of a polynomial over Z.
    pub fn integers(&self, a: &'a [Integer]) -> Poly {
        match &self.below {
            Below::Prime(batch, i) => Poly::from_words(&self.target, batch.residues(a, *i)),
            Below::Base(base) => base.integers(a).embedded(&self.target),
        }
    }

    /// `None` if the prime divides a denominator.
    pub fn poly(&self, a: &'a Poly) -> Option<Poly> {
        let k = &self.target;
        let Below::Base(base) = &self.below else {
            let image = self.integers(a.numerators());
            return match a.denominator().is_one() {
                true => Some(image),
                false => {
                    Some(image.scaled(&k.inv(&self.integers(std::slice::from_ref(a.denominator())).coefficient(0))?))
                }
            };
        };
        let image =
            |c: &'a Elem| if let Elem::Poly(c) = c { Some(k.class_of(&base.poly(c)?)) } else { Some(Elem::ZERO) };
        Some(Poly::new(k, a.elems().iter().map(image).collect::<Option<_>>()?))
    }

    pub fn polys(&self, a: &'a [Poly]) -> Option<Vec<Poly>> {
        a.iter().map(|a| self.poly(a)).collect()
    }

    /// The image, if its leading coefficient is still a unit.
    pub fn same_degree(&self, a: &'a Poly) -> Option<Poly> {
        self.poly(a).filter(|image| self.target.inv(&image.coefficient(a.degree())).is_some())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Random;
    use crate::testing::{in_pool, long_integer};
    use crate::word::transform_primes;

    /// The lists overlap in memory, and one denominator vanishes modulo the first prime.
    #[test]
    fn a_batch_gives_the_images_of_its_primes() {
        let (random, q) = (&mut Random::new(3), Field::Rationals);
        let primes = Vec::from_iter(transform_primes().take(7 * BLOCK + 5).chain([Prime::new((1 << 61) - 1)]));
        let long = cutoffs::REMAINDER_LIMBS;
        let a = Vec::from_iter([long + 1, 0, 3 * long, 1, 2 * long].map(|limbs| long_integer(limbs, random)));
        let fraction = Poly::from_fraction(a.clone(), (long_integer(2 * long, random) + 1) * primes[0].get());
        for (position, prime) in in_pool(|| Batch::positions(&primes, usize::MAX / 2)).iter().zip(&primes) {
            let (reduction, k) = (Reduction::at(&q, position).unwrap(), Field::from(*prime));
            for part in [&a[..], &a[..3], &a[2..], &a[..1]] {
                assert_eq!(reduction.integers(part), Poly::new(&k, part.iter().map(|c| k.integer(c)).collect()));
            }
            assert_eq!(reduction.poly(&fraction), fraction.reduced(&k));
        }
    }
}
