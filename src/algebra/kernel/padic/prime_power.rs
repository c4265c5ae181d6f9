//! The ring Z/p^N, for a prime p in a word.
//!
//! All reductions are one operation: a sum of words times fixed residues, by Shoup's method. It needs no division
//! and no branch, and serves odd and even moduli alike.

use super::convolution;
use super::products::Digits;
use crate::algebra::integer::{self, Integer};
use crate::runtime::{Result, ensure};

/// The words of a residue of the largest modulus.
const MOST_LIMBS: usize = convolution::MAX_BITS as usize / 64 + 1;

/// Calls a method with the limbs of a residue as a constant, or with 0 if there are many.
macro_rules! by_limbs {
    ($ring:expr, $receiver:ident.$method:ident($($argument:expr),*)) => {
        match $ring.limbs() {
            1 => $receiver.$method::<1>($($argument),*),
            2 => $receiver.$method::<2>($($argument),*),
            3 => $receiver.$method::<3>($($argument),*),
            4 => $receiver.$method::<4>($($argument),*),
            _ => $receiver.$method::<0>($($argument),*),
        }
    };
}
pub(super) use by_limbs;

/// Residues r, each with ⌊2^128 r / p^N⌋.
#[derive(Clone, Debug, Default)]
pub(super) struct Weights {
    residues: Vec<u64>,
    quotients: Vec<u128>,
}

/// Z/p^N, with what its kernels need.
#[derive(Clone, Debug)]
pub struct PrimePower {
    p: u64,
    exponent: usize,
    value: Integer,
    /// The limbs of p^N. The top bit is clear, and serves as the sign of a difference.
    modulus: Vec<u64>,
    /// The limbs of -p^N.
    negated: Vec<u64>,
    /// The powers of 2^64.
    places: Weights,
    pub(super) digits: Digits,
    /// The products of the first primes of the transforms.
    pub(super) radices: Weights,
}

/// `y += c x`, without the carry out of `y`.
#[inline(always)]
fn add_multiple(y: &mut [u64], c: u64, x: &[u64]) {
    let mut carry = 0;
    for (y, &x) in y.iter_mut().zip(x) {
        (*y, carry) = c.carrying_mul_add(x, *y, carry);
    }
}

/// `y += x & mask`, without the carry out of `y`.
#[inline(always)]
fn add_masked(y: &mut [u64], x: &[u64], mask: u64) {
    let mut carry = false;
    for (y, &x) in y.iter_mut().zip(x) {
        (*y, carry) = y.carrying_add(x & mask, carry);
    }
}

impl PrimePower {
    /// The ring, unless its modulus is too long for the transforms.
    pub fn new(p: u64, exponent: usize) -> Result<Self> {
        let bits = exponent as f64 * (p as f64).log2();
        let most = convolution::MAX_BITS;
        ensure!(bits <= most, Limit, "the p-adic precision would be {bits:.0} bits, and at most {most} are possible");
        let value = Integer::from(p).pow(exponent);
        let limbs = integer::bits(&value) / 64 + 1;
        let padded = |n: &Integer| Vec::from_iter(integer::limbs(n).chain(std::iter::repeat(0)).take(limbs));
        let mut ring = Self {
            p,
            exponent,
            modulus: padded(&value),
            negated: padded(&((Integer::ONE << (64 * limbs)) - &value)),
            value,
            places: Weights::default(),
            digits: Digits::default(),
            radices: Weights::default(),
        };
        ring.places = ring.weights((0..=2 * limbs).map(|i| Integer::ONE << (64 * i)));
        ring.digits = Digits::new(&ring);
        ring.radices = ring.weights(convolution::radices(ring.bits()));
        Ok(ring)
    }

    /// The prime p.
    pub fn prime(&self) -> u64 {
        self.p
    }

    /// The exponent N.
    pub fn exponent(&self) -> usize {
        self.exponent
    }

    /// The number p^N.
    pub fn value(&self) -> &Integer {
        &self.value
    }

    /// The bits of the largest residue.
    pub fn bits(&self) -> usize {
        integer::bits(&self.value) - usize::from(self.p == 2)
    }

    /// The words of a residue.
    #[inline(always)]
    pub fn limbs(&self) -> usize {
        self.modulus.len()
    }

    /// The [`limbs`](Self::limbs), for a method that [`by_limbs`] has called.
    #[inline(always)]
    pub(super) fn known_limbs<const L: usize>(&self) -> usize {
        if L == 0 { self.limbs() } else { L }
    }

    /// The words of the residue of an integer.
    pub fn residue(&self, n: &Integer) -> Vec<u64> {
        let mut words = Vec::from_iter(integer::limbs(&integer::modulo(n, &self.value)));
        words.resize(self.limbs(), 0);
        words
    }

    pub(super) fn weights(&self, numbers: impl Iterator<Item = Integer>) -> Weights {
        let mut weights = Weights::default();
        for n in numbers {
            weights.residues.extend(self.residue(&n));
            let quotient = (integer::modulo(&n, &self.value) << 128) / &self.value;
            weights.quotients.push(quotient.try_into().expect("a residue is below the modulus"));
        }
        weights
    }

    /// Takes a number from `-p^N..p^N` to its residue.
    #[inline(always)]
    fn add_back<const L: usize>(&self, a: &mut [u64]) {
        let l = self.known_limbs::<L>();
        let sign = (a[l - 1] as i64 >> 63) as u64;
        add_masked(&mut a[..l], &self.modulus[..l], sign);
    }

    /// Sets `out` to the sum of the first `count` weights, each times its word.
    #[inline(always)]
    pub(super) fn combine<const L: usize>(
        &self,
        out: &mut [u64],
        weights: &Weights,
        count: usize,
        word: impl Fn(usize) -> u64,
    ) {
        let l = self.known_limbs::<L>();
        let (out, negated) = (&mut out[..l], &self.negated[..l]);
        let quotients = &weights.quotients[..count];
        let residues = &weights.residues[..count * l];
        out.fill(0);
        // The quotient of the sum by the modulus, with 64 bits after the point.
        let (mut quotient, mut overflow) = (0u128, 0);
        for i in 0..count {
            let (x, ratio) = (u128::from(word(i)), quotients[i]);
            let (sum, carry) = quotient.overflowing_add(x * (ratio >> 64) + ((x * (ratio as u64 as u128)) >> 64));
            (quotient, overflow) = (sum, overflow + u64::from(carry));
            add_multiple(out, x as u64, &residues[i * l..][..l]);
        }
        add_multiple(out, (quotient >> 64) as u64, negated);
        add_multiple(&mut out[1..], overflow, negated);
        // The quotient may fall short by 1.
        add_masked(out, negated, u64::MAX);
        self.add_back::<L>(out);
    }

    /// Sets `out` to the dot product of `a` with every `stride`-th residue of `b`.
    #[inline(always)]
    pub(super) fn dot<const L: usize>(&self, out: &mut [u64], a: &[u64], b: &[u64], stride: usize) {
        let l = self.known_limbs::<L>();
        let (mut short, mut long);
        let words = if L == 0 {
            long = [0; 2 * MOST_LIMBS + 1];
            &mut long[..2 * l + 1]
        } else {
            short = [0; 9];
            &mut short[..2 * l + 1]
        };
        // Each column of the long multiplication is summed over all terms, and passes its carry to the next.
        let (mut sum, mut overflow) = (0u128, 0u64);
        for (column, word) in words.iter_mut().enumerate() {
            for i in (column + 1).saturating_sub(l)..l.min(column + 1) {
                for (k, a) in a.chunks_exact(l).enumerate() {
                    let (next, carry) =
                        sum.overflowing_add(u128::from(a[i]) * u128::from(b[k * stride * l + column - i]));
                    (sum, overflow) = (next, overflow + u64::from(carry));
                }
            }
            *word = sum as u64;
            (sum, overflow) = (sum >> 64 | u128::from(overflow) << 64, 0);
        }
        self.combine::<L>(out, &self.places, 2 * l + 1, |i| words[i]);
    }

    /// `y += x`, up to the end of the shorter.
    pub fn add_to(&self, y: &mut [u64], x: &[u64]) {
        by_limbs!(self, self.add_with(y, x));
    }

    #[inline(always)]
    pub(super) fn add_with<const L: usize>(&self, y: &mut [u64], x: &[u64]) {
        let l = self.known_limbs::<L>();
        for (y, x) in y.chunks_exact_mut(l).zip(x.chunks_exact(l)) {
            add_masked(y, x, u64::MAX);
            add_masked(y, &self.negated[..l], u64::MAX);
            self.add_back::<L>(y);
        }
    }

    /// `y -= x`, up to the end of the shorter.
    pub fn subtract_from(&self, y: &mut [u64], x: &[u64]) {
        by_limbs!(self, self.subtract_with(y, x));
    }

    fn subtract_with<const L: usize>(&self, y: &mut [u64], x: &[u64]) {
        let l = self.known_limbs::<L>();
        for (y, x) in y.chunks_exact_mut(l).zip(x.chunks_exact(l)) {
            let mut borrow = false;
            for (y, &x) in y.iter_mut().zip(x) {
                (*y, borrow) = y.borrowing_sub(x, borrow);
            }
            self.add_back::<L>(y);
        }
    }

    /// Multiplies each residue of `y` by the residue `c`.
    pub fn scale(&self, y: &mut [u64], c: &[u64]) {
        by_limbs!(self, self.scale_with(y, c));
    }

    fn scale_with<const L: usize>(&self, y: &mut [u64], c: &[u64]) {
        let l = self.known_limbs::<L>();
        let mut product = super::Words::from_elem(0, l);
        let product = &mut product[..l];
        for y in y.chunks_exact_mut(l) {
            self.dot::<L>(product, y, &c[..l], 1);
            y.copy_from_slice(product);
        }
    }

    /// The largest power of p, up to the N-th, that divides all the residues.
    pub fn valuation(&self, a: &[u64]) -> usize {
        let mut least = self.exponent;
        for residue in a.chunks_exact(self.limbs()).filter(|residue| residue.iter().any(|&word| word != 0)) {
            let mut rest = super::Words::from_slice(residue);
            least = (0..least).take_while(|_| divide_by_word(&mut rest, self.p) == 0).count();
            if least == 0 {
                break;
            }
        }
        least
    }

    /// Divides each residue by p^`count`, which must divide it. The top digits of the quotients are 0.
    pub fn lower(&self, a: &mut [u64], mut count: usize) {
        while count > 0 {
            let step = count.min(u64::MAX.ilog(self.p) as usize);
            for residue in a.chunks_exact_mut(self.limbs()) {
                let remainder = divide_by_word(residue, self.p.pow(step as u32));
                debug_assert_eq!(remainder, 0);
            }
            count -= step;
        }
    }

    /// Multiplies each residue by p^`count`.
    pub fn raise(&self, a: &mut [u64], count: usize) {
        if count > 0 {
            self.scale(a, &self.residue(&Integer::from(self.p).pow(count)));
        }
    }

    /// The last p-adic digit of each residue.
    pub(super) fn last_digits(&self, a: &[u64]) -> Vec<u64> {
        a.chunks_exact(self.limbs()).map(|residue| divide_by_word(&mut residue.to_vec(), self.p)).collect()
    }
}

/// Replaces a number by its quotient, and gives the remainder.
fn divide_by_word(limbs: &mut [u64], divisor: u64) -> u64 {
    limbs.iter_mut().rev().fold(0, |remainder, limb| {
        let part = u128::from(remainder) << 64 | u128::from(*limb);
        *limb = (part / u128::from(divisor)) as u64;
        (part % u128::from(divisor)) as u64
    })
}
