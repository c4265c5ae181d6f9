//! Polynomials of characteristic 0 modulo word primes.

use std::marker::PhantomData;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::{Elem, Field, Integers, Poly};
use crate::base::{Integer, Lazy, Result, cutoffs, integer, lazy::Memo, parallel};
use crate::dense::{CrtTree, Ring};
use crate::word::Prime;

/// The primes at a leaf of a remainder tree.
const BLOCK: usize = 32;

/// The primes of a batch before the length of the integers is known.
const FIRST_BATCH: usize = 4 * BLOCK;

/// Primes that share a remainder tree, since one pass over a long integer for each of them would be quadratic.
struct Batch<'a> {
    primes: Vec<Prime>,
    tree: Lazy<CrtTree<Integers>>,
    /// For the address and length of some integers, their remainders at each leaf.
    remainders: Memo<(usize, usize), Arc<Vec<Vec<Integer>>>>,
    /// The most bits among them.
    longest: AtomicUsize,
    /// The integers stay borrowed for exactly this long, so an address keeps its meaning.
    borrow: PhantomData<fn(&'a Integer) -> &'a Integer>,
}

/// A prime in its batch.
#[derive(Clone)]
pub struct Position<'a>(Arc<Batch<'a>>, usize);

impl Position<'_> {
    pub fn prime(&self) -> Prime {
        self.0.primes[self.1]
    }
}

/// Maps `work` over primes, for each of which it takes about `cost` nanoseconds.
pub fn map_primes<'a, U: Send>(
    primes: &[Prime],
    cost: usize,
    work: impl Fn(&Position<'a>) -> Result<U> + Sync,
) -> Result<Vec<U>> {
    let (mut results, mut len) = (Vec::with_capacity(primes.len()), FIRST_BATCH);
    while let rest @ [_, ..] = &primes[results.len()..] {
        let threads = parallel::width(cost * rest.len() / 2);
        let batches = Vec::from_iter(rest.chunks(len.min(rest.len().div_ceil(threads))).take(threads).map(Batch::new));
        let positions = batches.iter().flat_map(|batch| (0..batch.primes.len()).map(|i| Position(batch.clone(), i)));
        results.extend(parallel::map(&Vec::from_iter(positions), cost * rest.len(), &work)?);
        // With a product about as long as the integers, the remainders take no more room than they do.
        let longest = batches.iter().map(|batch| batch.longest.load(Relaxed)).fold(0, usize::max);
        len = if longest == 0 { usize::MAX } else { FIRST_BATCH.max(longest / 30) };
    }
    Ok(results)
}

impl<'a> Batch<'a> {
    fn new(primes: &[Prime]) -> Arc<Self> {
        let (tree, longest) = Default::default();
        Arc::new(Self {
            primes: primes.to_vec(),
            tree,
            remainders: Memo::new(usize::MAX),
            longest,
            borrow: PhantomData,
        })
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
                // The remainder of a short negative number would be as long as the product.
                let remainders = tree.remainders(&integer::abs(c));
                leaves.iter_mut().zip(remainders).for_each(|(leaf, remainder)| leaf.push(remainder * c.sign()));
            }
            self.longest.fetch_max(integer::max_bits(a), Relaxed);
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
    Prime(Position<'a>),
    Base(Box<Reduction<'a>>),
}

impl<'a> Reduction<'a> {
    /// `None` if the prime divides a denominator of a modulus.
    pub fn new(source: &'a Field, prime: Prime) -> Option<Self> {
        Self::at(source, &Position(Batch::new(&[prime]), 0))
    }

    /// The same for a position in a batch.
    pub(super) fn at(source: &'a Field, position: &Position<'a>) -> Option<Self> {
        let Field::Extension(extension) = source else {
            return Some(Self { target: position.prime().into(), below: Below::Prime(position.clone()) });
        };
        let base = Self::at(extension.modulus().field(), position)?;
        Some(Self { target: Field::extension(&base.poly(extension.modulus())?, 0), below: Below::Base(Box::new(base)) })
    }

    pub fn target(&self) -> &Field {
        &self.target
    }

    /// The image of a polynomial over Z.
    pub fn integers(&self, a: &'a [Integer]) -> Poly {
        match &self.below {
            Below::Prime(Position(batch, i)) => Poly::from_words(&self.target, batch.residues(a, *i)),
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
        let primes = Vec::from_iter(transform_primes().take(5 * FIRST_BATCH + 5).chain([Prime::new((1 << 61) - 1)]));
        let long = cutoffs::REMAINDER_LIMBS;
        let a = Vec::from_iter([long + 1, 0, 3 * long, 1, 2 * long].map(|limbs| long_integer(limbs, random)));
        let fraction = Poly::from_fraction(a.clone(), (long_integer(2 * long, random) + 1) * primes[0].get());
        let check = || {
            map_primes(&primes, 1 << 20, |position| {
                let (reduction, k) = (Reduction::at(&q, position).unwrap(), Field::from(position.prime()));
                for part in [&a[..], &a[..3], &a[2..], &a[..1]] {
                    assert_eq!(reduction.integers(part), Poly::new(&k, part.iter().map(|c| k.integer(c)).collect()));
                }
                assert_eq!(reduction.poly(&fraction), fraction.reduced(&k));
                Ok(position.prime())
            })
        };
        assert_eq!([check().unwrap(), in_pool(check).unwrap()], [&primes[..]; 2]);
    }
}
