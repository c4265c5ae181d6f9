//! A polynomial over GF(3^n), with each digit of its coefficients in two planes of bits.

use std::ops::RangeInclusive;

use super::{WordExtension, WordField, bits};
use crate::algebra::kernel::simd::trits::{self, MOST, Terms, WORDS};

/// The degrees at which planes of bits beat wider lanes.
const DEGREES: RangeInclusive<usize> = 4..=MOST;

/// The coefficients in a register.
const LANES: usize = 64 * WORDS;

#[derive(Clone, Debug)]
pub struct Ternary {
    k: WordField,
    degree: usize,
    /// The n-th power of the generator.
    carry: [u64; 2],
    /// The number of coefficients, of which the last is not zero.
    len: usize,
    /// The registers in a plane.
    stride: usize,
    planes: Vec<[u64; WORDS]>,
}

/// The positions of the ones among some digits, and those of the twos.
fn masks(digits: &[u64]) -> [u64; 2] {
    digits.iter().rev().fold([0; 2], |[ones, twos], digit| [2 * ones + digit % 2, 2 * twos + digit / 2])
}

impl Ternary {
    pub fn suits(k: &WordField) -> bool {
        k.as_extension()
            .map(WordExtension::definition)
            .is_some_and(|k| k.base.order() == 3 && DEGREES.contains(&k.degree()))
    }

    /// The planes of a polynomial with no leading zero.
    pub fn new(k: &WordField, words: &[u64]) -> Self {
        let extension = k.as_extension().expect("the field suits");
        let (degree, stride) = (extension.definition().degree(), words.len().div_ceil(LANES).max(1));
        let [ones, twos] = masks(&extension.definition().modulus[..degree]);
        let (mut planes, mut digits) = (vec![[0; WORDS]; 2 * degree * stride], [0; MOST]);
        for (i, &c) in words.iter().enumerate().filter(|(_, c)| **c != 0) {
            extension.decode(c, &mut digits);
            for (plane, words) in planes.chunks_exact_mut(stride).enumerate() {
                words.as_flattened_mut()[i / 64] |= (digits[plane / 2] >> (plane % 2) & 1) << (i % 64);
            }
        }
        Self { k: k.clone(), degree, carry: [twos, ones], len: words.len(), stride, planes }
    }

    fn extension(&self) -> &dyn WordExtension {
        self.k.as_extension().expect("the field suits")
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// Word `i` of a plane.
    #[inline]
    fn word(&self, plane: usize, i: usize) -> u64 {
        self.planes.as_flattened()[plane * self.stride * WORDS + i]
    }

    /// The coefficient at an index below the length, or at 0.
    pub fn coefficient(&self, i: usize) -> u64 {
        let bit = |plane: usize| self.word(plane, i / 64) >> (i % 64) & 1;
        let mut digits = [0; MOST];
        (0..self.degree).for_each(|j| digits[j] = bit(2 * j) + 2 * bit(2 * j + 1));
        self.extension().encode(&digits[..self.degree])
    }

    /// The polynomial of at most `len` terms, with room for `capacity`, each of whose planes is filled from this one's.
    fn mapped(&self, len: usize, capacity: usize, fill: impl Fn(&mut [u64], &[u64])) -> Self {
        let stride = capacity.div_ceil(LANES).max(1);
        let mut planes = vec![[0; WORDS]; 2 * self.degree * stride];
        for (plane, old) in planes.chunks_exact_mut(stride).zip(self.planes.chunks_exact(self.stride)) {
            fill(&mut plane.as_flattened_mut()[..len.div_ceil(64)], &old.as_flattened()[..self.len.div_ceil(64)]);
        }
        let mut mapped = Self { k: self.k.clone(), len, stride, planes, ..*self };
        mapped.trim(len);
        mapped
    }

    /// The quotient by t^k.
    pub fn shifted_down(&self, k: usize) -> Self {
        let len = self.len.saturating_sub(k);
        self.mapped(len, len, |plane, old| {
            plane.iter_mut().enumerate().for_each(|(i, word)| *word = bits::extract(old, k + 64 * i, 64) as u64);
        })
    }

    /// The product with t^k.
    fn shifted(&self, k: usize) -> Self {
        self.mapped(self.len + k, self.len + k, |plane, old| {
            let mut below = 0;
            for (word, &own) in plane[k / 64..].iter_mut().zip(old.iter().chain([&0])) {
                (*word, below) = (own << (k % 64) | below, own >> 1 >> (63 - k % 64));
            }
        })
    }

    /// The remainder by t^len.
    pub fn truncated(&self, len: usize) -> Self {
        let len = len.min(self.len);
        self.mapped(len, len, |plane, old| {
            plane.copy_from_slice(&old[..plane.len()]);
            plane.iter_mut().skip(len / 64).for_each(|last| *last &= (1 << (len % 64)) - 1);
        })
    }

    /// Finds the length, given a bound.
    fn trim(&mut self, len: usize) {
        let terms = |i: usize| (0..2 * self.degree).fold(0, |terms, plane| terms | self.word(plane, i));
        let top = (0..len.div_ceil(64)).rev().map(|i| (i, terms(i))).find(|(_, terms)| *terms != 0);
        self.len = top.map_or(0, |(i, terms)| 64 * i + terms.ilog2() as usize + 1);
    }

    /// The rows of the matrix of c. Each column is the one before, times the generator.
    fn matrix(&self, c: u64) -> [Terms; MOST] {
        let (n, mut digits, mut rows) = (self.degree, [0; MOST], [Terms::default(); MOST]);
        self.extension().decode(c, &mut digits);
        let mut column = masks(&digits[..n]);
        for j in 0..n {
            for (i, row) in rows[..n].iter_mut().enumerate() {
                row.push(j, column[0] >> i & 1 == 1, column[1] >> i & 1 == 1);
            }
            let [one, minus_one] = column.map(|plane| plane >> (n - 1) & 1);
            let carry = [0, 1].map(|i| one * self.carry[i] + minus_one * self.carry[1 - i]);
            column = trits::add(column.map(|plane| plane << 1), carry);
        }
        rows
    }

    /// Adds `c other t^shift`.
    pub fn add_multiple(&mut self, c: u64, other: &Self, shift: usize) {
        if shift > 0 {
            return self.add_multiple(c, &other.shifted(shift), 0);
        }
        if other.len > self.stride * LANES {
            *self = self.mapped(self.len, other.len + other.len / 2, <[u64]>::copy_from_slice);
        }
        let (rows, strides) = (self.matrix(c), [self.stride, other.stride]);
        trits::axpy(&mut self.planes, &rows[..self.degree], &other.planes, strides, other.len.div_ceil(LANES));
        if other.len >= self.len {
            self.trim(other.len);
        }
    }
}
