//! Answers in characteristic 0 from their images modulo many primes.

use std::cmp::Ordering;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use itertools::Itertools;

use super::remainders::{Guess, Remainders};
use super::{Elem, Field, Integers, Poly};
use crate::base::{Error, Integer, Result, cutoffs, integer, lazy::lock, parallel};
use crate::dense::{self, Ring};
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
    let coefficient = |i: usize| integer::balanced(&remainders.coefficient(images.iter(), i), remainders.modulus());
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
    let (mut supply, mut best, mut guess) = (transform_primes(), None::<Rank>, Guess::new());
    let (mut primes, mut images) = (Vec::<Prime>::new(), Vec::<Vec<Poly>>::new());
    let flat_image = |prime: Prime| {
        let Some(reduction) = Reduction::new(field, prime) else { return Ok(None) };
        Ok(image(&reduction)?
            .map(|(rank, polys)| (prime, rank, polys.iter().map(|a| a.flattened(&prime.into())).collect_vec())))
    };
    let (mut cost, mut test_cost, mut has_news) = (cutoffs::STEAL_NANOSECONDS, 0, false);
    loop {
        // The dearer an image is beside a test, the fewer are risked in excess.
        let wanted = (8 * test_cost / cost).clamp(primes.len() / 8, primes.len() / 2) + 1;
        let (missing, turns) = (AtomicUsize::new(wanted), vec![(); wanted.next_multiple_of(parallel::width(cost))]);
        let (supply, overlap) = (Mutex::new(&mut supply), if 4 * test_cost > cost { cost * wanted } else { 0 });
        let test = || {
            let (start, remainders) = (Instant::now(), has_news.then(|| Remainders::new(primes.clone()))?);
            let is_ready = guess.can_go_on(&remainders, &images);
            test_cost = start.elapsed().as_nanos() as usize;
            is_ready.then_some(remainders).inspect(|_| missing.store(0, Relaxed))
        };
        let timed_image = |(): &()| {
            let prime = if missing.load(Relaxed) > 0 { lock(&supply).next() } else { None };
            let (start, image) = (Instant::now(), prime.map_or(Ok(None), flat_image)?);
            _ = missing.fetch_update(Relaxed, Relaxed, |count| count.checked_sub(1));
            Ok(image.map(|image| (image, start.elapsed().as_nanos() as usize + 1)))
        };
        // During a long test of whether the primes are enough, other threads assume that they are not.
        let (remainders, batch) =
            parallel::join(overlap, test, || parallel::map(&turns, cost * turns.len(), timed_image));
        if remainders.is_some_and(|remainders| guess.go_on(&remainders, &images, field)) {
            let polys = std::mem::replace(&mut guess, Guess::new()).polys;
            if prove(&polys)? {
                return Ok(polys);
            }
        }
        has_news = false;
        for ((prime, rank, polys), time) in batch?.into_iter().flatten() {
            match best.as_ref().map_or(Ordering::Less, |best| rank.cmp(best)) {
                Ordering::Less => (best, primes, images, guess) = (Some(rank), vec![prime], vec![polys], Guess::new()),
                Ordering::Equal => {
                    primes.push(prime);
                    images.push(polys);
                }
                Ordering::Greater => continue,
            }
            (cost, has_news) = (time, true);
        }
    }
}
