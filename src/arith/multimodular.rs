//! Answers in characteristic 0 from their images modulo many primes.

use std::cmp::Ordering;

use itertools::Itertools;
use smallvec::SmallVec;

use super::{Elem, Field, Integers, Poly};
use crate::base::{Error, Integer, Result, cutoffs, integer, parallel};
use crate::dense::{self, CrtTree, Ring};
use crate::word::{Prime, transform_primes};

/// Q, or a tower of number fields, modulo a prime. The target may be a product of fields, so
/// callers must expect that a non-zero element has no inverse.
pub struct Reduction {
    target: Field,
    base: Option<Box<Reduction>>,
}

impl Reduction {
    /// `None` if the prime divides a denominator of a modulus.
    pub fn new(source: &Field, prime: Prime) -> Option<Self> {
        let Some(modulus) = source.modulus() else { return Some(Self { target: prime.into(), base: None }) };
        let base = Self::new(modulus.field(), prime)?;
        Some(Self { target: Field::extension(&base.poly(&modulus)?, 0), base: Some(Box::new(base)) })
    }

    pub fn target(&self) -> &Field {
        &self.target
    }

    /// `None` if the prime divides a denominator.
    pub fn poly(&self, a: &Poly) -> Option<Poly> {
        let k = &self.target;
        let Some(base) = &self.base else { return a.reduced(k) };
        let image = |c: &Elem| if let Elem::Poly(c) = c { Some(k.class_of(&base.poly(c)?)) } else { Some(Elem::ZERO) };
        Some(Poly::new(k, a.elems().iter().map(image).collect::<Option<_>>()?))
    }

    pub fn polys(&self, a: &[Poly]) -> Option<Vec<Poly>> {
        a.iter().map(|a| self.poly(a)).collect()
    }

    /// The image, if its leading coefficient is still a unit.
    pub fn same_degree(&self, a: &Poly) -> Option<Poly> {
        self.poly(a).filter(|image| self.target.inv(&image.coefficient(a.degree())).is_some())
    }
}

/// Chinese remainders for word primes: by dot products within blocks of primes, and by a tree above them.
struct Remainders {
    primes: Vec<Prime>,
    weights: Vec<u64>,
    block: usize,
    /// For each block, and each limb: that limb of the block's product over each of its primes.
    cofactors: Vec<Vec<Vec<u64>>>,
    tree: CrtTree<Integers>,
}

impl Remainders {
    fn new(primes: Vec<Prime>) -> Self {
        // The dot products must fit two words.
        let block = if primes.iter().all(|p| p.is_small()) { 64 } else { 2 };
        let product = |primes: &[Prime]| primes.iter().fold(Integer::ONE, |product, p| product * p.get());
        let tree = CrtTree::new(&Integers, primes.chunks(block).map(product).collect());
        let (mut weights, mut cofactors) = (Vec::new(), Vec::new());
        for (primes, product, outer) in itertools::izip!(primes.chunks(block), tree.moduli(), &tree.cofactors()) {
            let mut limbs = vec![vec![0; primes.len()]; integer::bits(product).div_ceil(64)];
            for (i, p) in primes.iter().enumerate() {
                let inner = product / p.get();
                limbs.iter_mut().zip(integer::limbs(&inner)).for_each(|(column, limb)| column[i] = limb);
                weights.push(
                    p.inv(&p.mul(&p.reduce_integer(&inner), &p.reduce_integer(outer))).expect("the primes differ"),
                );
            }
            cofactors.push(limbs);
        }
        Self { primes, weights, block, cofactors, tree }
    }

    /// Nanoseconds for one coefficient, roughly.
    fn cost(&self) -> usize {
        100 * self.primes.len()
    }

    /// An integer that is coefficient `i` of each image modulo its prime.
    fn coefficient<'a>(&self, images: impl Iterator<Item = &'a Poly>, i: usize) -> Integer {
        let weighted = |(p, weight, image): (&Prime, &u64, &Poly)| p.mul(weight, image.words().get(i).unwrap_or(&0));
        let terms: SmallVec<[u64; 8]> = itertools::izip!(&self.primes, &self.weights, images).map(weighted).collect();
        if terms.iter().all(|&term| term == 0) {
            return Integer::ZERO;
        }
        let sum = |(terms, cofactors): (&[u64], &Vec<Vec<u64>>)| {
            let (mut limbs, mut carry) = (SmallVec::<[u64; 32]>::new(), 0u128);
            for column in cofactors {
                carry += column.iter().zip(terms).map(|(&a, &b)| u128::from(a) * u128::from(b)).sum::<u128>();
                limbs.push(carry as u64);
                carry >>= 64;
            }
            limbs.push(carry as u64);
            integer::from_limbs(&limbs)
        };
        self.tree.combine(terms.chunks(self.block).zip(&self.cofactors).map(sum).collect())
    }

    /// The likely polynomials over a field, from a list of flattened ones for each prime. Those of one batch
    /// share the denominators of the batches before.
    fn rationals(&self, images: &[Vec<Poly>], field: &Field) -> Option<Vec<Poly>> {
        let (mut lifts, mut hint, count) = (Vec::new(), Integer::ONE, images[0].len());
        while lifts.len() < count {
            let batch = Vec::from_iter(lifts.len()..count.min(lifts.len() + (lifts.len() / 2).clamp(1, 16)));
            let cost = self.cost() * batch.iter().map(|&j| images[0][j].len()).sum::<usize>();
            let lift = |&j: &usize| {
                let mut hint = hint.clone();
                Some((self.rational(images.iter().map(|polys| &polys[j]), &mut hint)?.unflattened(field), hint))
            };
            let lifted = if parallel::pays(cost) { parallel::each(&batch, cost, lift) } else { vec![lift(&batch[0])] };
            for (lift, denominator) in lifted.into_iter().collect::<Option<Vec<_>>>()? {
                lifts.push(lift);
                if denominator != hint {
                    hint = integer::lcm(&hint, &denominator);
                }
            }
        }
        Some(lifts)
    }

    /// The likely polynomial over Q with these images. `hint` is a likely denominator.
    fn rational<'a>(&self, images: impl Iterator<Item = &'a Poly> + Clone + Sync, hint: &mut Integer) -> Option<Poly> {
        let modulus = self.tree.product();
        let size = integer::bits(modulus);
        // The margin makes a wrong guess rare. It is caught by the caller's proof.
        let trusted = size - (size / 3).min(40);
        let bound = Integer::ONE << (trusted / 2);
        let mut fractions: Vec<(Integer, Integer)> = Vec::new();
        let len = images.clone().map(Poly::len).max().unwrap_or(0);
        // With too few primes an early coefficient fails, so they are lifted in growing batches.
        while fractions.len() < len {
            let positions = Vec::from_iter(fractions.len()..len.min(2 * fractions.len() + 1));
            let (expected, cost) = (hint.clone(), self.cost() * positions.len());
            let scaled = |residue: &Integer, hint: &Integer| integer::balanced(&(residue * hint), modulus);
            let lifted = parallel::each(&positions, cost, |&i| {
                let residue = self.coefficient(images.clone(), i);
                (scaled(&residue, &expected), residue)
            });
            for (mut numerator, residue) in lifted {
                if *hint != expected {
                    numerator = scaled(&residue, hint);
                }
                if integer::bits(&numerator) > trusted {
                    let fraction = integer::rational_reconstruction(&residue, modulus, &bound)?;
                    *hint = integer::lcm(hint, integer::denominator(&fraction));
                    numerator = &*hint / integer::denominator(&fraction) * fraction.numerator();
                }
                fractions.push((numerator, hint.clone()));
            }
        }
        Some(Poly::from_fraction(fractions.into_iter().map(|(n, d)| &*hint / d * n).collect(), hint.clone()))
    }
}

/// The integers, of fewer than `bits` bits, that are the coefficients of every `image`.
/// An image takes about `cost` nanoseconds, and is `None` at a bad prime.
pub fn integers_from_images(
    bits: usize,
    cost: usize,
    image: impl Fn(&Field) -> Result<Option<Poly>> + Sync,
) -> Result<Vec<Integer>> {
    let (mut supply, mut primes, mut images) = (transform_primes(), Vec::new(), Vec::new());
    let needed = bits / 29 + 1;
    while primes.len() < needed {
        let batch: Vec<Prime> = supply.by_ref().take(needed - primes.len()).collect();
        for (prime, image) in batch.iter().zip(parallel::map(&batch, cost * batch.len(), |&p| image(&p.into()))?) {
            primes.extend(image.as_ref().map(|_| *prime));
            images.extend(image);
        }
    }
    let remainders = Remainders::new(primes);
    let len = images.iter().map(Poly::len).max().unwrap_or(0);
    let coefficient =
        |i: usize| integer::balanced(&remainders.coefficient(images.iter(), i), remainders.tree.product());
    Ok(parallel::tabulate(len, remainders.cost() * len, coefficient))
}

/// Whether quotient and divisor are so long that transforms beat long division.
pub fn is_long_division(a: &[Integer], b: &[Integer]) -> bool {
    b.len().min(a.len().saturating_sub(b.len())) >= cutoffs::MODULAR_QUOTIENT
}

/// The quotient of polynomials over Z, if it is one.
pub fn integer_quotient(a: &[Integer], b: &[Integer]) -> Option<Vec<Integer>> {
    if !is_long_division(a, b) {
        return dense::exact_quotient(&Integers, a, b);
    }
    // If q b and a are congruent, and both are below half the modulus, they are equal.
    let margin = integer::max_bits(b) + b.len().ilog2() as usize + 3;
    let image = |k: &Field| {
        let (a, divisor) = (Poly::from_integers(k, a), Poly::from_integers(k, b));
        if divisor.len() < b.len() {
            return Ok(None);
        }
        a.exact_quotient(&divisor).map(Some).ok_or_else(|| Error::invalid("there is a remainder"))
    };
    let bits = integer::max_bits(a).max(margin) + 12;
    let quotient = integers_from_images(bits, 100 * a.len(), image).ok()?;
    if integer::max_bits(&quotient) + margin <= bits { Some(quotient) } else { dense::exact_quotient(&Integers, a, b) }
}

/// Polynomials over a field of characteristic 0, guessed from their images and then proved.
///
/// `image` gives `None` at a bad prime, and otherwise a rank with the polynomials. All but finitely
/// many primes must have the least rank, and there give the image of the answer.
pub fn reconstruct<Rank: Ord + Send>(
    field: &Field,
    image: impl Fn(&Reduction) -> Result<Option<(Rank, Vec<Poly>)>> + Sync,
    prove: impl Fn(&[Poly]) -> Result<bool>,
) -> Result<Vec<Poly>> {
    let (mut supply, mut best, mut cost, mut attempt_cost) = (transform_primes(), None::<Rank>, 1, 0);
    let (mut primes, mut images) = (Vec::<Prime>::new(), Vec::<Vec<Poly>>::new());
    let flat_image = |&prime: &Prime| {
        let Some(reduction) = Reduction::new(field, prime) else { return Ok(None) };
        Ok(image(&reduction)?
            .map(|(rank, polys)| (prime, rank, polys.iter().map(|a| a.flattened(&prime.into())).collect_vec())))
    };
    loop {
        // The dearer an image is beside an attempt to lift, the fewer are risked in excess.
        let more = (8 * attempt_cost / cost).clamp(primes.len() / 8, primes.len() / 2) + 1;
        let batch: Vec<Prime> = supply.by_ref().take(more.next_multiple_of(parallel::width(cost))).collect();
        let start = std::time::Instant::now();
        for (prime, rank, polys) in parallel::map(&batch, cost * batch.len(), flat_image)?.into_iter().flatten() {
            match best.as_ref().map_or(Ordering::Less, |best| rank.cmp(best)) {
                Ordering::Less => (best, primes, images) = (Some(rank), vec![prime], vec![polys]),
                Ordering::Equal => {
                    primes.push(prime);
                    images.push(polys);
                }
                Ordering::Greater => {}
            }
        }
        let imaging = start.elapsed();
        cost = imaging.as_nanos() as usize / batch.len() + 1;
        if !images.is_empty()
            && let Some(guess) = Remainders::new(primes.clone()).rationals(&images, field)
            && prove(&guess)?
        {
            return Ok(guess);
        }
        attempt_cost = (start.elapsed() - imaging).as_nanos() as usize;
    }
}
