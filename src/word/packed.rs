//! GF(p^n) for odd p, with the n coefficients side by side in a word, a spare bit above each.

use super::{Definition, Prime, WordExtension, euclid, kronecker, word_ring};
use crate::base::cutoffs;
use crate::dense::{self, Ring};

/// Coefficients in a word over GF(3).
const MAX_DEGREE: usize = 21;

#[derive(Debug)]
pub struct Packed {
    definition: Definition,
    prime: Prime,
    width: usize,
    /// The word with every coefficient 1.
    ones: u64,
}

impl Packed {
    pub fn new(prime: Prime, definition: Definition) -> Option<Self> {
        let width = prime.get().ilog2() as usize + 2;
        (width * definition.degree() <= 64 && prime.is_small()).then(|| {
            let ones = (0..definition.degree()).map(|i| 1 << (i * width)).sum();
            Self { definition, prime, width, ones }
        })
    }

    /// Reduces coefficients below 2p, all at once.
    #[inline]
    fn fold(&self, a: u64) -> u64 {
        let (p, spare) = (self.prime.get(), self.width - 1);
        a - ((a + self.ones * ((1 << spare) - p)) >> spare & self.ones) * p
    }

    /// `dot` in a field of degree at most `N`, with the loops unrolled if it is exactly `N`.
    #[inline(always)]
    fn dot_in_degree<const N: usize>(&self, n: usize, a: &[u64], b: &[u64]) -> u64 {
        let (k, mask) = (self.prime, (1 << self.width) - 1);
        let mut sums = [[0u64; N]; 2];
        let sums = &mut sums.as_flattened_mut()[..2 * n - 1];
        // Up to 4 terms of n products, and n from the modulus, fit a word. Wider primes have n = 2.
        for (i, (a, b)) in a.iter().zip(b).enumerate() {
            if i > 0 && i % 4 == 0 {
                sums.iter_mut().for_each(|sum| *sum = k.reduce(*sum));
            }
            let b: [u64; N] = std::array::from_fn(|j| if j < n { b >> (j * self.width) & mask } else { 0 });
            for j in 0..n {
                let c = a >> (j * self.width) & mask;
                sums[j..j + n].iter_mut().zip(b).for_each(|(sum, b)| *sum += c * b);
            }
        }
        for top in (n..2 * n - 1).rev() {
            let c = k.get() - k.reduce(sums[top]);
            sums[top - n..top].iter_mut().zip(&self.definition.modulus[..n]).for_each(|(sum, m)| *sum += c * m);
        }
        sums[..n].iter().rev().fold(0, |word, &sum| word << self.width | k.reduce(sum))
    }
}

impl WordExtension for Packed {
    fn definition(&self) -> &Definition {
        &self.definition
    }

    fn decode(&self, a: u64, digits: &mut [u64]) {
        let mask = (1 << self.width) - 1;
        digits[..self.definition.degree()]
            .iter_mut()
            .enumerate()
            .for_each(|(i, digit)| *digit = a >> (i * self.width) & mask);
    }

    fn encode(&self, digits: &[u64]) -> u64 {
        digits.iter().rev().fold(0, |word, digit| word << self.width | digit)
    }
}

impl Ring for Packed {
    word_ring!();

    fn small(&self, n: i64) -> u64 {
        self.prime.small(n)
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.fold(a + b)
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.fold(a + (self.ones * self.prime.get() - b))
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.dot(&[*a], &[*b])
    }

    fn inv(&self, a: &u64) -> Option<u64> {
        let mut digits = vec![0; self.definition.degree()];
        self.decode(*a, &mut digits);
        Some(self.encode(&euclid::inverse_mod(
            self.prime,
            &dense::trimmed(&self.prime, digits),
            &self.definition.modulus,
        )?))
    }

    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        match self.definition.degree() {
            2 => self.dot_in_degree::<2>(2, a, b),
            3 => self.dot_in_degree::<3>(3, a, b),
            4 => self.dot_in_degree::<4>(4, a, b),
            n @ ..=8 => self.dot_in_degree::<8>(n, a, b),
            n => self.dot_in_degree::<MAX_DEGREE>(n, a, b),
        }
    }

    fn delays_reduction(&self) -> bool {
        true
    }

    fn product(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        if a.len().min(b.len()) < cutoffs::KRONECKER_EXTENSION / 2 {
            dense::schoolbook(self, a, b)
        } else {
            kronecker(self, a, b)
        }
    }
}
