//! Fields of low order by Zech's logarithms. The word `i + 1` stands for the `i`-th power of a generator.

use super::kronecker::KRONECKER_EXTENSION;
use super::{Definition, WordExtension, kronecker, word_ring};
use crate::algebra::folds::{binary_power, word_digits};
use crate::algebra::integer::primes::prime_divisors;
use crate::algebra::kernel::dense::{self, Ring};
use crate::algebra::kernel::simd::{has_vectors, zech};

/// Length from which vector instructions add a multiple, by gathering logarithms.
const GATHERED_AXPY: usize = 8;

/// The most runs of powers that fill a table together.
const RUNS: usize = 64;

#[derive(Debug)]
pub struct Zech {
    definition: Definition,
    base_order: u32,
    /// 2^64 over the order of the base, rounded up, which divides any 32 bits by it.
    reciprocal: u64,
    units: u32,
    minus_one: u32,
    /// For each element, its coefficients as the digits of a number, and the way back.
    numbers: Vec<u32>,
    elements: Vec<u32>,
    /// For each element, the next one: `a + 1`.
    successors: Vec<u32>,
}

impl Zech {
    /// The words of the base field must be all those below its order.
    pub fn new(definition: Definition) -> Self {
        let (base, units) = (&definition.base, definition.order - 1);
        let (q, numbers) = (base.order(), numbered_powers(&definition));
        let mut elements = vec![0; numbers.len()];
        numbers.iter().zip(0..).for_each(|(&number, element)| elements[number as usize] = element);
        let successor = |&number: &u32| {
            let low = number % q as u32;
            elements[(number - low) as usize + base.add(&low.into(), &1) as usize]
        };
        let successors = numbers.iter().map(successor).collect();
        let minus_one = elements[base.small(-1) as usize];
        Self {
            base_order: q as u32,
            reciprocal: u64::MAX / q + 1,
            units: units as u32,
            minus_one,
            numbers,
            elements,
            successors,
            definition,
        }
    }

    /// The product of non-zero elements.
    #[inline]
    fn times(&self, a: u32, b: u32) -> u32 {
        let sum = a + b - 2;
        sum.min(sum.wrapping_sub(self.units)) + 1
    }

    /// The sum `a (1 + b/a)`, for non-zero `b`.
    #[inline]
    fn plus(&self, a: u32, b: u32) -> u32 {
        if a == 0 {
            return b;
        }
        let difference = b.wrapping_sub(a);
        match self.successors[difference.min(difference.wrapping_add(self.units)) as usize + 1] {
            0 => 0,
            successor => self.times(a, successor),
        }
    }
}

fn product(definition: &Definition, a: &[u64], b: &[u64]) -> Vec<u64> {
    dense::div_rem(&definition.base, &dense::mul(&definition.base, a, b), &definition.modulus).1
}

fn power(definition: &Definition, a: &Vec<u64>, exponent: u64) -> Vec<u64> {
    binary_power(a, word_digits(exponent), |a, b| product(definition, a, b)).unwrap_or_else(|| vec![1])
}

/// The first generator of the multiplicative group, as a polynomial.
fn generator(definition: &Definition) -> Vec<u64> {
    let (q, units) = (definition.base.order(), definition.order - 1);
    let primes = prime_divisors(units);
    let polynomial = |number: u64| (0..=number.ilog(q)).map(|i| number / q.pow(i) % q).collect();
    let generates = |g: &Vec<u64>| primes.iter().all(|p| power(definition, g, units / p) != [1]);
    (q..=units).map(polynomial).find(generates).expect("the modulus is irreducible")
}

/// Zero, and then the powers of the generator, each with its coefficients as the digits of a number.
///
/// Several runs of powers advance together, with a row for each coefficient, so that a step is a few vector operations.
fn numbered_powers(definition: &Definition) -> Vec<u32> {
    let Definition { base, modulus, order } = definition;
    let (generator, n, units) = (generator(definition), definition.degree(), *order as usize - 1);
    let (q, runs) = (base.order(), (units.isqrt() / 2).clamp(1, RUNS));
    // An odd length keeps the runs in different sets of the cache.
    let len = units.div_ceil(runs) | 1;
    let (mut rows, leap) = (vec![0; n * runs], power(definition, &generator, len as u64));
    let starts = std::iter::successors(Some(vec![1]), |start| Some(product(definition, start, &leap)));
    for (run, start) in (0..runs).zip(starts) {
        start.into_iter().enumerate().for_each(|(i, c)| rows[i * runs + run] = c);
    }
    let (mut numbers, mut current, mut next) = (vec![0; 1 + runs * len], vec![0; runs], Vec::new());
    for step in 1..=len {
        current.fill(0);
        for row in rows.chunks(runs).rev() {
            current.iter_mut().zip(row).for_each(|(number, &c)| *number = *number * q as u32 + c as u32);
        }
        numbers[step..].iter_mut().step_by(len).zip(&current).for_each(|(slot, &number)| *slot = number);
        next.clear();
        next.resize((n + generator.len() - 1) * runs, 0);
        generator.iter().enumerate().for_each(|(i, c)| base.axpy(&mut next[i * runs..], c, &rows));
        for top in (n..next.len() / runs).rev() {
            let (lower, carries) = next[(top - n) * runs..].split_at_mut(n * runs);
            for (row, c) in lower.chunks_mut(runs).zip(modulus).filter(|(_, c)| **c != 0) {
                base.axpy(row, &base.neg(c), carries);
            }
        }
        rows.copy_from_slice(&next[..n * runs]);
    }
    numbers.truncate(1 + units);
    numbers
}

impl WordExtension for Zech {
    fn definition(&self) -> &Definition {
        &self.definition
    }

    #[inline]
    fn decode(&self, a: u64, digits: &mut [u64]) {
        let mut number = self.numbers[a as usize];
        for digit in digits.iter_mut().take(self.definition.degree()) {
            let quotient = ((u128::from(number) * u128::from(self.reciprocal)) >> 64) as u32;
            (*digit, number) = ((number - quotient * self.base_order).into(), quotient);
        }
    }

    #[inline]
    fn encode(&self, digits: &[u64]) -> u64 {
        self.elements[digits.iter().rev().fold(0, |number, digit| number * u64::from(self.base_order) + digit) as usize]
            .into()
    }
}

impl Ring for Zech {
    word_ring!();

    fn small(&self, n: i64) -> u64 {
        self.elements[self.definition.base.small(n) as usize].into()
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        if *b == 0 { *a } else { self.plus(*a as u32, *b as u32).into() }
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        if *b == 0 { *a } else { self.plus(*a as u32, self.times(*b as u32, self.minus_one)).into() }
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        if *a == 0 || *b == 0 { 0 } else { self.times(*a as u32, *b as u32).into() }
    }

    #[inline]
    fn inv(&self, a: &u64) -> Option<u64> {
        (*a != 0).then(|| if *a == 1 { 1 } else { u64::from(self.units) + 2 - a })
    }

    fn pow(&self, a: &u64, exponent: u64) -> u64 {
        let units = u64::from(self.units);
        if *a == 0 { u64::from(exponent == 0) } else { (a - 1) * (exponent % units) % units + 1 }
    }

    /// A tower calls it on a few digits, and then only the scalar loop is left.
    #[inline(always)]
    fn axpy(&self, y: &mut [u64], c: &u64, x: &[u64]) {
        let len = y.len().min(x.len());
        if *c != 0 && len >= GATHERED_AXPY && has_vectors() {
            zech::axpy(&mut y[..len], *c as u32, &x[..len], &self.successors);
        } else if *c != 0 {
            for (y, &x) in y.iter_mut().zip(x).filter(|(_, x)| **x != 0) {
                *y = self.plus(*y as u32, self.times(*c as u32, x as u32)).into();
            }
        }
    }

    /// Each addition waits for two look-ups, so several sums run side by side.
    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        let len = a.len().min(b.len());
        let ((a, a_rest), (b, b_rest)) = (a[..len].as_chunks::<4>(), b[..len].as_chunks::<4>());
        let mut sums = [0; 4];
        for (a, b) in a.iter().zip(b) {
            (0..4).for_each(|i| sums[i] = self.add(&sums[i], &self.mul(&a[i], &b[i])));
        }
        let start =
            if a.is_empty() { 0 } else { self.add(&self.add(&sums[0], &sums[1]), &self.add(&sums[2], &sums[3])) };
        a_rest.iter().zip(b_rest).fold(start, |sum, (a, b)| self.add(&sum, &self.mul(a, b)))
    }

    fn add_slice(&self, y: &mut [u64], x: &[u64]) {
        self.axpy(y, &1, x);
    }

    fn sub_slice(&self, y: &mut [u64], x: &[u64]) {
        self.axpy(y, &self.minus_one.into(), x);
    }

    fn product(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        match a.len().min(b.len()) < KRONECKER_EXTENSION * self.definition.degree() {
            true => dense::schoolbook(self, a, b),
            false => kronecker(self, a, b),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::kernel::word::{Prime, WordField};

    /// The tables take from one run to the most. The last base has tables itself.
    #[test]
    fn logarithms_follow_the_arithmetic_of_polynomials() {
        let prime = |p| WordField::Prime(Prime::new(p));
        let four = prime(2).extension(&[1, 1, 1], 4).unwrap();
        let fields: [(_, &[u64]); 5] = [
            (prime(3), &[1, 0, 1]),
            (prime(5), &[3, 3, 0, 1]),
            (prime(3), &[2, 0, 1, 0, 0, 0, 0, 1]),
            (prime(179), &[1, 0, 1]),
            (four, &[2, 0, 0, 1]),
        ];
        for (base, modulus) in fields {
            let order = base.order().pow(modulus.len() as u32 - 1);
            let k = Zech::new(Definition { base: base.clone(), modulus: modulus.to_vec(), order });
            let digits = |a: u64| {
                let mut digits = vec![0; modulus.len() - 1];
                k.decode(a, &mut digits);
                dense::trimmed(&base, digits)
            };
            for (a, b) in (0..order).map(|a| (a, (a * a + 2) % order)) {
                assert_eq!(k.encode(&digits(a)), a);
                assert_eq!(digits(k.mul(&a, &b)), product(&k.definition, &digits(a), &digits(b)));
                let (left, right) = ([a, b, 1, 0, a, a, b, b, 2], [b, b, a, a, 0, 1, a, 2, a]);
                let plain = left.iter().zip(&right).fold(0, |sum, (a, b)| k.add(&sum, &k.mul(a, b)));
                assert_eq!(k.dot(&left, &right), plain);
                assert_eq!(digits(k.add(&a, &b)), dense::add(&base, &digits(a), &digits(b)));
            }
        }
    }
}
