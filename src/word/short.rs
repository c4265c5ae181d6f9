//! Sums of products modulo a short polynomial over GF(p), on the stack and with one reduction.

use super::{Prime, bits};
use crate::base::cutoffs;
use crate::dense::{self, Ring};
use crate::simd::carryless::{self, Barrett};

/// The largest degree over an odd prime.
const TERMS: usize = 24;
/// The most words in a modulus over GF(2).
const WORDS: usize = 10;

#[derive(Debug)]
pub struct ShortModulus {
    degree: usize,
    form: Form,
}

#[derive(Debug)]
enum Form {
    /// For each i < n, coefficient i of the remainders of x^n, ..., x^(2n - 2).
    Odd { k: Prime, carries: Vec<u64> },
    /// Over GF(2), in one word.
    Word(Barrett),
    /// Over GF(2): the modulus, and Barrett's quotient of x^(2n) by it, in bits.
    Bits { modulus: Vec<u64>, quotient: Vec<u64> },
}

impl ShortModulus {
    pub fn fits(k: Prime, degree: usize) -> bool {
        let most = match k.get() {
            2 => 64 * WORDS - 1,
            _ if k.is_small() => cutoffs::SHORT_MODULUS_SMALL.min(TERMS),
            _ => TERMS.min(k.wide_capacity() / 2),
        };
        (2..=most).contains(&degree)
    }

    /// For a modulus that [`fits`](Self::fits).
    pub fn new(k: Prime, modulus: &[u64]) -> Self {
        let n = modulus.len() - 1;
        if k.get() == 2 && n < 64 {
            return Self { degree: n, form: Form::Word(Barrett::new(bits::word(modulus))) };
        }
        if k.get() == 2 {
            let quotient = bits::div_rem(&[&vec![0; 2 * n][..], &[1]].concat(), modulus).0;
            let [modulus, quotient] = [modulus, &quotient].map(|a| bits::pack(a, 1));
            return Self { degree: n, form: Form::Bits { modulus, quotient } };
        }
        let scale = k.neg(&k.inv(&modulus[n]).expect("the modulus has a leading coefficient"));
        let first = dense::padded(&k, &dense::scale(&k, &modulus[..n], &scale), n);
        let (mut power, mut carries) = (first.clone(), vec![0; n * (n - 1)]);
        for j in 0..n - 1 {
            carries[j..].iter_mut().step_by(n - 1).zip(&power).for_each(|(carry, c)| *carry = *c);
            power.rotate_right(1);
            let top = std::mem::take(&mut power[0]);
            k.axpy(&mut power, &top, &first);
        }
        Self { degree: n, form: Form::Odd { k, carries } }
    }

    /// The remainder of the sum of products, none of which has more than 2n - 1 terms, nor a second factor of
    /// more than n. It may have leading zeros.
    #[inline]
    pub fn sum<'a>(&self, pairs: impl Iterator<Item = (&'a [u64], &'a [u64])>) -> Vec<u64> {
        match (&self.form, self.degree) {
            (Form::Odd { k, carries }, 2) => odd_sum::<2>(*k, 2, carries, pairs),
            (Form::Odd { k, carries }, n @ ..=8) => odd_sum::<8>(*k, n, carries, pairs),
            (Form::Odd { k, carries }, n) => odd_sum::<TERMS>(*k, n, carries, pairs),
            (Form::Word(modulus), n) => {
                let mut sum = [0; 3];
                for (a, b) in pairs {
                    carryless::add_product(&mut sum, bits::pack_into(&mut [0; 2], a), &[bits::word(b)]);
                }
                bits::unpack(&[carryless::reduce(bits::extract(&sum, 0, 127), modulus)], n)
            }
            (Form::Bits { modulus, quotient }, n) => bit_sum(n, modulus, quotient, pairs),
        }
    }
}

#[inline(always)]
fn odd_sum<'a, const N: usize>(
    k: Prime,
    n: usize,
    carries: &[u64],
    pairs: impl Iterator<Item = (&'a [u64], &'a [u64])>,
) -> Vec<u64> {
    let (mut sums, mut high, mut used) = ([[0u128; N]; 2], [0; N], n);
    let sums = &mut sums.as_flattened_mut()[..2 * n - 1];
    for (a, b) in pairs {
        if used + n > k.wide_capacity() {
            sums.iter_mut().for_each(|sum| *sum = k.reduce_wide(*sum).into());
            used = n;
        }
        for (j, &c) in b.iter().enumerate() {
            sums[j..].iter_mut().zip(a).for_each(|(sum, &x)| *sum += u128::from(c) * u128::from(x));
        }
        used += n;
    }
    high.iter_mut().zip(&sums[n..]).for_each(|(c, &sum)| *c = k.reduce_wide(sum));
    let carried = |row: &[u64]| row.iter().zip(&high).map(|(&x, &c)| u128::from(c) * u128::from(x)).sum::<u128>();
    sums.iter().zip(carries.chunks_exact(n - 1)).map(|(sum, row)| k.reduce_wide(sum + carried(row))).collect()
}

fn bit_sum<'a>(
    n: usize,
    modulus: &[u64],
    quotient: &[u64],
    pairs: impl Iterator<Item = (&'a [u64], &'a [u64])>,
) -> Vec<u64> {
    let (mut sum, mut estimate) = ([0; 2 * WORDS + 1], [0; 2 * WORDS]);
    let (mut left, mut right) = ([0; 2 * WORDS], [0; WORDS]);
    for (a, b) in pairs {
        carryless::add_product(&mut sum, bits::pack_into(&mut left, a), bits::pack_into(&mut right, b));
    }
    let upper = &mut right[..modulus.len()];
    upper.iter_mut().zip((n..).step_by(64)).for_each(|(word, i)| *word = bits::extract(&sum, i, 64) as u64);
    carryless::add_product(&mut estimate, upper, quotient);
    upper.iter_mut().zip((n..).step_by(64)).for_each(|(word, i)| *word = bits::extract(&estimate, i, 64) as u64);
    carryless::add_product(&mut sum, upper, modulus);
    bits::unpack(&sum, n)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Random;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(300))]

        /// The largest residues would overflow a sum that is reduced too late.
        #[test]
        fn sums_are_remainders(seed: u64, extreme: bool, p in prop::sample::select(vec![2, 2, 3, 65537, (1 << 30) - 35, (1 << 61) - 1, (1 << 62) - 57])) {
            let (random, k) = (&mut Random::new(seed), Prime::new(p));
            let degrees = Vec::from_iter((0..1000).filter(|&n| ShortModulus::fits(k, n)));
            let degrees = &degrees[..degrees.len().min([62, 63, 1000][random.below(3) as usize])];
            let n = degrees[if extreme { degrees.len() - 1 } else { random.below(degrees.len() as u64) as usize }];
            let mut words = |least: usize, most: usize| {
                let len = if extreme { most } else { least + random.below((most + 1 - least) as u64) as usize };
                Vec::from_iter((0..len).map(|_| if extreme { p - 1 } else { random.below(p) }))
            };
            let modulus = [words(n, n), vec![p - 1]].concat();
            let mut pairs = Vec::from_iter((0..seed % 20).map(|_| (words(1, n), words(1, n))));
            pairs.push((words(1, 2 * n - 1), vec![1]));
            let sum = pairs.iter().fold(Vec::new(), |sum, (a, b)| dense::add(&k, &sum, &dense::schoolbook(&k, a, b)));
            let residue = ShortModulus::new(k, &modulus).sum(pairs.iter().map(|(a, b)| (&a[..], &b[..])));
            prop_assert_eq!(dense::trimmed(&k, residue), dense::div_rem_by(&k, &sum, &modulus, |c| k.neg(&c)).1);
        }
    }
}
