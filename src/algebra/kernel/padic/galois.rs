//! Galois rings: the unramified extensions of Z/p^N.

use smallvec::SmallVec;

use super::{PrimePower, transposed};
use crate::algebra::integer::{self, Integer};
use crate::algebra::kernel::dense::{self, Ring};
use crate::algebra::kernel::word::Prime;
use crate::runtime::Result;

/// An element, as its coordinates on the powers of the generator.
pub type Words = SmallVec<[u64; 2]>;

/// The ring (Z/p^N)\[z\]/(m), for a monic m that is irreducible modulo p.
#[derive(Clone, Debug)]
pub struct GaloisRing {
    base: PrimePower,
    /// The coefficients of m, in `0..p`.
    modulus: Vec<u64>,
    /// The powers of z from the degree d up to 2d - 2.
    carries: Vec<u64>,
}

impl GaloisRing {
    /// The extension by a monic modulus.
    pub fn new(base: &PrimePower, modulus: &[u64]) -> Self {
        let mut ring = Self { base: base.clone(), modulus: modulus.to_vec(), carries: Vec::new() };
        if ring.degree() > 1 {
            ring.carries = ring.neg(&ring.element(&modulus[..ring.degree()])).to_vec();
            let mut power = ring.carries.clone();
            for _ in 2..ring.degree() {
                power = ring.times_generator(&power);
                ring.carries.extend(&power);
            }
        }
        ring
    }

    /// Z/p^N itself.
    pub fn of(base: &PrimePower) -> Self {
        Self::new(base, &[0, 1])
    }

    /// The ring Z/p^N.
    pub fn base(&self) -> &PrimePower {
        &self.base
    }

    /// The coefficients of m.
    pub fn modulus(&self) -> &[u64] {
        &self.modulus
    }

    /// The degree of m.
    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The words of an element.
    pub fn width(&self) -> usize {
        self.degree() * self.base.limbs()
    }

    /// The element with these first coordinates, which are below p^N.
    pub fn element(&self, coordinates: &[u64]) -> Words {
        let mut words = self.zero();
        words.iter_mut().step_by(self.base.limbs()).zip(coordinates).for_each(|(word, &c)| *word = c);
        words
    }

    /// The class of an integer.
    pub fn integer(&self, n: &Integer) -> Words {
        let mut words = Words::from_vec(self.base.residue(n));
        words.resize(self.width(), 0);
        words
    }

    /// The product of z with each element of a vector.
    fn times_generator(&self, vector: &[u64]) -> Vec<u64> {
        let (l, width) = (self.base.limbs(), self.width());
        let tops = Vec::from_iter(vector.chunks_exact(width).flat_map(|a| &a[width - l..]).copied());
        let mut result = self.base.matrix_product(&tops, &self.carries[..width], [tops.len() / l, 1, self.degree()]);
        for (sum, a) in result.chunks_exact_mut(width).zip(vector.chunks_exact(width)) {
            self.base.add_to(&mut sum[l..], a);
        }
        result
    }

    /// The elements that polynomials in z of 2d - 1 coefficients stand for.
    fn reduced(&self, long: Vec<u64>) -> Vec<u64> {
        let (d, width) = (self.degree(), self.width());
        if d == 1 {
            return long;
        }
        let polynomials = long.chunks_exact(2 * width - self.base.limbs());
        let mut tops = Vec::with_capacity(long.len() / 2);
        polynomials.clone().for_each(|a| tops.extend_from_slice(&a[width..]));
        let mut result = self.base.matrix_product(&tops, &self.carries, [polynomials.len(), d - 1, d]);
        result.chunks_exact_mut(width).zip(polynomials).for_each(|(sum, a)| self.base.add_to(sum, a));
        result
    }

    /// The product of two elements.
    pub fn times(&self, a: &[u64], b: &[u64]) -> Words {
        if self.degree() == 1 {
            let mut product = Words::from_slice(a);
            self.base.scale(&mut product, b);
            return product;
        }
        self.reduced(self.base.schoolbook(a, b, 2 * self.degree() - 1)).into()
    }

    /// The product of each element of a vector with `c`.
    pub fn scaled(&self, vector: &[u64], c: &[u64]) -> Vec<u64> {
        self.matrix_product(vector, c, [vector.len() / self.width(), 1, 1])
    }

    /// The matrix over Z/p^N that acts on the coordinates of row vectors as a matrix of so many `rows` does.
    pub fn expanded(&self, matrix: &[u64], rows: usize) -> Vec<u64> {
        let mut multiples = matrix.to_vec();
        for i in 1..self.degree() {
            multiples.extend(self.times_generator(&multiples[(i - 1) * matrix.len()..]));
        }
        transposed(&multiples, [self.degree(), rows], matrix.len() / rows.max(1))
    }

    /// The product of two matrices, stored by rows, with the `shape` [rows, inner length, columns].
    ///
    /// It is one product over Z/p^N. Only the smallest of the three matrices takes d^2 residues for an entry.
    pub fn matrix_product(&self, a: &[u64], b: &[u64], shape: [usize; 3]) -> Vec<u64> {
        let [rows, inner, columns] = shape;
        let (d, l, width) = (self.degree(), self.base.limbs(), self.width());
        if d == 1 {
            return self.base.matrix_product(a, b, shape);
        }
        if shape.contains(&0) {
            return vec![0; rows * columns * width];
        }
        if rows >= inner.max(columns) {
            return self.base.matrix_product(a, &self.expanded(b, inner), [rows, inner * d, columns * d]);
        }
        if columns >= inner {
            let a = transposed(a, [rows, inner], width);
            let b = transposed(b, [inner, columns], width);
            return transposed(&self.matrix_product(&b, &a, [columns, inner, rows]), [columns, rows], width);
        }
        let mut product = Vec::with_capacity(rows * columns * width);
        for row in a.chunks_exact(inner * width) {
            let parts = self.base.matrix_product(&transposed(row, [inner, d], l), b, [d, inner, columns * d]);
            let mut long = vec![0; columns * (2 * width - l)];
            for (i, parts) in parts.chunks_exact(columns * width).enumerate() {
                for (sum, part) in long.chunks_exact_mut(2 * width - l).zip(parts.chunks_exact(width)) {
                    self.base.add_to(&mut sum[i * l..], part);
                }
            }
            product.extend(self.reduced(long));
        }
        product
    }

    /// For each row of polynomials, the first `len` coefficients of the sum of its products with the `factors`. A
    /// polynomial is the exponent of its first term, and its coefficients from there.
    pub fn combinations(
        &self,
        rows: &[Vec<(usize, &[u64])>],
        factors: &[(usize, &[u64])],
        len: usize,
    ) -> Result<Vec<Vec<u64>>> {
        let (width, spacing) = (self.width(), 2 * self.width() - self.base.limbs());
        // Kronecker's substitution leaves room for the products of the coefficients.
        let packed = |&(first, a): &(usize, &[u64])| {
            let terms = (a.len() / width).min(len.saturating_sub(first));
            let mut words = vec![0; if terms == 0 { 0 } else { (first + terms - 1) * spacing + width }];
            if self.degree() == 1 && terms > 0 {
                words[first * width..].copy_from_slice(&a[..terms * width]);
                return words;
            }
            for (slot, c) in words.chunks_mut(spacing).skip(first).zip(a.chunks_exact(width)) {
                slot[..width].copy_from_slice(c);
            }
            words
        };
        let rows = Vec::from_iter(rows.iter().map(|row| row.iter().map(packed).collect()));
        let factors = Vec::from_iter(factors.iter().map(packed));
        let sums = self.base.combinations(&rows, &factors, len * (2 * self.degree() - 1))?;
        Ok(sums.into_iter().map(|sum| self.reduced(sum)).collect())
    }

    /// The product of two polynomials that are not empty.
    pub fn polynomial_product(&self, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        let len = (a.len() + b.len()) / self.width() - 1;
        Ok(self.combinations(&[vec![(0, short)]], &[(0, long)], len)?.swap_remove(0))
    }

    /// The inverses of some units, by one inversion.
    pub fn inverses(&self, units: &[Words]) -> Vec<Words> {
        let mut product = self.one();
        let mut inverses = Vec::with_capacity(units.len());
        for unit in units {
            let next = self.mul(&product, unit);
            inverses.push(std::mem::replace(&mut product, next));
        }
        let mut rest = self.inv(&product).expect("all are units");
        for (inverse, unit) in inverses.iter_mut().zip(units).rev() {
            *inverse = self.mul(inverse, &rest);
            rest = self.mul(&rest, unit);
        }
        inverses
    }

    /// Quotients of the elements of a vector by one that is not zero, and has no greater valuation than any of them.
    pub fn quotients(&self, mut vector: Vec<u64>, divisor: &[u64]) -> Vec<u64> {
        let valuation = self.base.valuation(divisor);
        let mut unit = Words::from_slice(divisor);
        self.base.lower(&mut unit, valuation);
        self.base.lower(&mut vector, valuation);
        self.scaled(&vector, &self.inv(&unit).expect("the divisor is not zero"))
    }

    /// The steps in which Newton's iteration gets from one digit to all.
    pub fn doublings(&self) -> u32 {
        self.base.exponent().next_power_of_two().ilog2()
    }
}

impl Ring for GaloisRing {
    type Elem = Words;

    fn zero(&self) -> Words {
        Words::from_elem(0, self.width())
    }

    fn small(&self, n: i64) -> Words {
        match n >= 0 && n.unsigned_abs() < self.base.prime() {
            true => self.element(&[n as u64]),
            false => self.integer(&n.into()),
        }
    }

    fn is_zero(&self, a: &Words) -> bool {
        a.iter().all(|&word| word == 0)
    }

    fn add(&self, a: &Words, b: &Words) -> Words {
        let mut sum = Words::from_slice(a);
        self.base.add_to(&mut sum, b);
        sum
    }

    fn sub(&self, a: &Words, b: &Words) -> Words {
        let mut difference = Words::from_slice(a);
        self.base.subtract_from(&mut difference, b);
        difference
    }

    fn mul(&self, a: &Words, b: &Words) -> Words {
        self.times(a, b)
    }

    fn inv(&self, a: &Words) -> Option<Words> {
        if self.degree() == 1 {
            return integer::inverse_mod(&integer::from_limbs(a), self.base.value()).map(|n| self.integer(&n));
        }
        let k = Prime::new(self.base.prime());
        let residue = Some(dense::trimmed(&k, self.base.last_digits(a))).filter(|residue| !residue.is_empty())?;
        let first = self.element(&dense::inverse_mod(&k, &residue, &self.modulus)?);
        Some((0..self.doublings()).fold(first, |y, _| self.mul(&y, &self.sub(&self.small(2), &self.mul(a, &y)))))
    }
}
