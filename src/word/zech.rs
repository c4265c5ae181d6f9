//! Small fields by Zech's logarithms. The word `i + 1` stands for the `i`-th power of a generator.

use super::{Definition, WordExtension, kronecker, word_ring};
use crate::base::{binary_power, cutoffs, primes::prime_divisors, word_digits};
use crate::dense::{self, Ring};
use crate::simd::{has_vectors, zech};

#[derive(Debug)]
pub struct Zech {
    definition: Definition,
    base_order: u32,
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
        let Definition { base, modulus, order } = &definition;
        let (q, degree, units) = (base.order(), definition.degree(), order - 1);
        let generator = generator(&definition);
        let (mut numbers, mut elements) = (vec![0; *order as usize], vec![0; *order as usize]);
        let (mut power, mut next) = (dense::padded(base, &[1], degree), vec![0; degree + generator.len() - 1]);
        for element in 1..=units {
            let number = power.iter().rev().fold(0, |number, digit| number * q + digit);
            (numbers[element as usize], elements[number as usize]) = (number as u32, element as u32);
            next.fill(0);
            for (i, c) in generator.iter().enumerate() {
                if *c == 1 { base.add_slice(&mut next[i..], &power) } else { base.axpy(&mut next[i..], c, &power) }
            }
            for top in (degree..next.len()).rev() {
                let c = base.neg(&next[top]);
                base.axpy(&mut next[top - degree..top], &c, modulus);
            }
            power.copy_from_slice(&next[..degree]);
        }
        let successor = |&number: &u32| {
            let low = number % q as u32;
            elements[(number - low) as usize + base.add(&low.into(), &1) as usize]
        };
        let successors = numbers.iter().map(successor).collect();
        let minus_one = elements[base.small(-1) as usize];
        Self { base_order: q as u32, units: units as u32, minus_one, numbers, elements, successors, definition }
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

/// The first generator of the multiplicative group, as a polynomial.
fn generator(definition: &Definition) -> Vec<u64> {
    let Definition { base, modulus, order } = definition;
    let (q, primes) = (base.order(), prime_divisors(order - 1));
    let multiply = |a: &Vec<u64>, b: &Vec<u64>| dense::div_rem(base, &dense::mul(base, a, b), modulus).1;
    let polynomial = |number: u64| (0..=number.ilog(q)).map(|i| number / q.pow(i) % q).collect();
    let generates =
        |g: &Vec<u64>| primes.iter().all(|p| binary_power(g, word_digits((order - 1) / p), multiply) != Some(vec![1]));
    (q..*order).map(polynomial).find(generates).expect("the modulus is irreducible")
}

impl WordExtension for Zech {
    fn definition(&self) -> &Definition {
        &self.definition
    }

    fn decode(&self, a: u64, digits: &mut [u64]) {
        let mut number = self.numbers[a as usize];
        for digit in &mut digits[..self.definition.degree()] {
            (*digit, number) = ((number % self.base_order).into(), number / self.base_order);
        }
    }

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
        if *c != 0 && len >= cutoffs::GATHERED_AXPY && has_vectors() {
            zech::axpy(&mut y[..len], *c as u32, &x[..len], &self.successors);
        } else if *c != 0 {
            for (y, &x) in y.iter_mut().zip(x).filter(|(_, x)| **x != 0) {
                *y = self.plus(*y as u32, self.times(*c as u32, x as u32)).into();
            }
        }
    }

    fn add_slice(&self, y: &mut [u64], x: &[u64]) {
        self.axpy(y, &1, x);
    }

    fn sub_slice(&self, y: &mut [u64], x: &[u64]) {
        self.axpy(y, &self.minus_one.into(), x);
    }

    fn product(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        match a.len().min(b.len()) < cutoffs::KRONECKER_EXTENSION * self.definition.degree() {
            true => dense::schoolbook(self, a, b),
            false => kronecker(self, a, b),
        }
    }
}
