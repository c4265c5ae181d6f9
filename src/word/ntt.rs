//! Products over GF(p) as integer products, modulo several primes with many roots of unity.

use std::borrow::Cow;
use std::cell::RefCell;
use std::ops::Range;
use std::sync::{LazyLock, Mutex};

use super::Prime;
use crate::base::{lazy::lock, parallel};
use crate::dense::Ring;
use crate::simd::modular::LIMIT;
use crate::simd::transform::{self, Block, Constant};

/// Each is 1 modulo 2^22, and above 2^29.7.
pub(super) const PRIMES: [u64; 6] = [998_244_353, 985_661_441, 943_718_401, 935_329_793, 918_552_577, 897_581_057];
pub const MAX_LEN: usize = 1 << 25;

/// Nanoseconds that a transform takes for each coefficient, roughly.
pub(super) const TRANSFORM_COST: usize = 2;

/// The inverse of prime `j` modulo prime `i`, at `[i][j]`.
static GARNER: LazyLock<[[Constant; 6]; 6]> =
    LazyLock::new(|| PRIMES.map(|p| PRIMES.map(|q| Constant::new(Prime::new(p).inv(&(q % p)).unwrap_or(0), p as u32))));

/// The primes for multi-modular work. The first thousands have fast products of their own.
pub fn transform_primes() -> impl Iterator<Item = Prime> {
    static KNOWN: Mutex<Vec<Prime>> = Mutex::new(Vec::new());
    (0..).map(|i| {
        let mut known = lock(&KNOWN);
        while known.len() <= i {
            let mut candidate = known.last().map_or(LIMIT + 1, |p| p.get());
            candidate = loop {
                candidate = if candidate < LIMIT / 2 { (1 << 62) - 4095 } else { candidate - 4096 };
                if machine_prime::is_prime(candidate) {
                    break candidate;
                }
            };
            known.push(Prime::new(candidate));
        }
        known[i]
    })
}

struct Roots {
    field: Prime,
    non_square: u64,
    forward: Vec<Constant>,
    backward: Vec<Constant>,
}

thread_local! {
    static ROOTS: RefCell<Vec<Roots>> = const { RefCell::new(Vec::new()) };
}

impl Roots {
    fn new(field: Prime) -> Self {
        let p = field.get();
        let non_square = (2..).find(|g| field.pow(g, p / 2) != 1).expect("p is an odd prime");
        let one = Constant::new(1, p as u32);
        Self { field, non_square, forward: vec![one], backward: vec![one] }
    }

    /// Entry `2^j + k` is entry `k` times a root of order 2^(j + 2).
    fn grow(&mut self, len: usize) {
        let (field, p) = (self.field, self.field.get());
        while self.forward.len() < len {
            let exponent = (p - 1) / (4 * self.forward.len() as u64);
            for (table, exponent) in [(&mut self.forward, exponent), (&mut self.backward, p - 1 - exponent)] {
                let root = field.pow(&self.non_square, exponent);
                for k in 0..table.len() {
                    table.push(Constant::new(field.mul(&table[k].value.into(), &root), p as u32));
                }
            }
        }
    }

    fn with<T>(field: Prime, len: usize, work: impl FnOnce(&Self) -> T) -> T {
        ROOTS.with_borrow_mut(|cache| {
            let position = cache.iter().position(|roots| roots.field == field).unwrap_or_else(|| {
                if cache.len() > 2 * PRIMES.len() {
                    cache.retain(|roots| PRIMES.contains(&roots.field.get()));
                }
                cache.push(Self::new(field));
                cache.len() - 1
            });
            cache[position].grow(len);
            work(&cache[position])
        })
    }
}

/// The transforms of a polynomial, modulo each prime of a plan.
pub struct Spectrum(Vec<Vec<Block>>);

/// The primes that one product needs.
pub struct Plan {
    field: Prime,
    /// Zero if the field has the roots of unity itself.
    pub auxiliary: usize,
}

impl Plan {
    pub fn new(field: Prime, terms: usize, len: usize) -> Self {
        let top = field.get() - 1;
        let own_roots = field.is_small() && top.is_multiple_of((len.next_power_of_two() as u64 / 8).max(2));
        let bits = 2.0 * (top as f64).log2() + (terms as f64).log2();
        Self { field, auxiliary: if own_roots { 0 } else { (bits / 29.7) as usize + 1 } }
    }

    pub fn product(&self, long: &[u64], short: &[u64]) -> Vec<u64> {
        let (k, len) = (self.field, long.len() + short.len() - 1);
        let size = len.next_power_of_two().max(16);
        let (half, excess) = (size / 2, len.saturating_sub(size / 2));
        if long.len() > half || excess > half / 4 || half < 16 {
            return self.cyclic(long, short, size, 0..len);
        }
        // A little past a power of two, the few coefficients that wrap around are found apart.
        let top = k.product(&long[long.len() - excess..], &short[short.len() - excess..]);
        let mut product = self.cyclic(long, short, half, 0..half);
        k.sub_slice(&mut product, &top[excess - 1..]);
        product.extend_from_slice(&top[excess - 1..]);
        product
    }

    /// Some coefficients of the product modulo x^size - 1.
    pub fn cyclic(&self, a: &[u64], b: &[u64], size: usize, range: Range<usize>) -> Vec<u64> {
        self.combined(range, |prime| cyclic_modulo(prime, self.field.is_small(), a, b, size))
    }

    fn primes(&self) -> impl Iterator<Item = Prime> {
        let auxiliary = PRIMES[..self.auxiliary].iter().map(|&p| Prime::new(p));
        auxiliary.chain((self.auxiliary == 0).then_some(self.field))
    }

    /// For products modulo x^size - 1, of a polynomial of no greater length.
    pub fn spectrum(&self, a: &[u64], size: usize) -> Spectrum {
        let transformed = |prime: Prime| {
            let mut image = vec![[0; 8]; size / 8];
            load(prime, self.field.is_small(), image.as_flattened_mut(), a);
            Roots::with(prime, size / 16, |roots| {
                transform::forward(&mut image, 0, &roots.forward, prime.get() as u32)
            });
            image
        };
        Spectrum(self.primes().map(transformed).collect())
    }

    /// The sum of at least one cyclic product.
    pub fn dot(&self, pairs: &[(&Spectrum, &Spectrum)]) -> Vec<u64> {
        let blocks = pairs[0].0.0[0].len();
        self.combined(0..8 * blocks, |prime| {
            let i = self.primes().position(|p| p == prime).expect("the prime is one of the plan");
            let (p, mut sum) = (prime.get() as u32, vec![[0; 8]; blocks]);
            Roots::with(prime, blocks / 2, |roots| {
                pairs.iter().for_each(|(a, b)| transform::add_product(&mut sum, &a.0[i], &b.0[i], &roots.forward, p));
                transform::backward(&mut sum, 0, &roots.backward, normaliser(prime, blocks), p);
            });
            sum
        })
    }

    /// Some coefficients of a product, from its `images` modulo the primes.
    fn combined(&self, range: Range<usize>, images: impl Fn(Prime) -> Vec<Block> + Sync) -> Vec<u64> {
        let k = self.field;
        if self.auxiliary == 0 {
            return images(k).as_flattened()[range].iter().map(|&c| c.into()).collect();
        }
        let digits = mixed_radix(self.auxiliary, range.end, images);
        let mut weights = [1; PRIMES.len() + 1];
        for (i, &p) in PRIMES[..self.auxiliary].iter().enumerate() {
            weights[i + 1] = k.mul(&weights[i], &k.reduce(p));
        }
        let first = range.start / 8;
        let mut product = vec![[0; 8]; range.end.div_ceil(8) - first];
        parallel::update(&mut product, self.auxiliary * range.len(), |block, slot| {
            let mut sums = [0u128; 8];
            for (digit, &weight) in digits.iter().zip(&weights) {
                let terms = sums.iter_mut().zip(digit[first + block]);
                terms.for_each(|(sum, c)| *sum += u128::from(c) * u128::from(weight));
            }
            *slot = sums.map(|sum| k.reduce_wide(sum));
        });
        let mut product = product.into_flattened();
        product.truncate(range.end - 8 * first);
        product.drain(..range.start % 8);
        product
    }
}

/// Reduces words modulo `prime`, unless they `are_small` already.
fn load(prime: Prime, are_small: bool, slots: &mut [u32], a: &[u64]) {
    match are_small {
        true => slots.iter_mut().zip(a).for_each(|(slot, &c)| *slot = c as u32),
        false => slots.iter_mut().zip(a).for_each(|(slot, &c)| *slot = prime.reduce(c) as u32),
    }
}

/// What makes up for the factors that products and transforms of so many blocks leave behind.
fn normaliser(prime: Prime, blocks: usize) -> Constant {
    Constant::new(prime.reduce((1 << 32) / blocks as u64), prime.get() as u32)
}

/// Garner's digits of `len` numbers, from their `images` modulo the first `count` primes.
pub(super) fn mixed_radix(count: usize, len: usize, images: impl Fn(Prime) -> Vec<Block> + Sync) -> Vec<Vec<Block>> {
    let mut digits: Vec<Vec<Block>> = Vec::with_capacity(count);
    let images = parallel::each(&PRIMES[..count], 3 * TRANSFORM_COST * count * len, |&p| images(Prime::new(p)));
    for (mut digit, p, inverses) in itertools::izip!(images, PRIMES, &*GARNER) {
        for (lower, &inverse) in digits.iter().zip(inverses) {
            transform::eliminate(&mut digit[..len.div_ceil(8)], lower, inverse, p as u32);
        }
        digits.push(digit);
    }
    digits
}

/// The cyclic product modulo `prime` of polynomials whose coefficients are words, or below 2^30 if they `are_small`.
/// Its residues modulo x^half - 1 and x^half + 1 have nothing to do with each other until the last step.
pub(super) fn cyclic_modulo(prime: Prime, are_small: bool, a: &[u64], b: &[u64], size: usize) -> Vec<Block> {
    let (p, blocks) = (prime.get() as u32, size / 8);
    let residues = |a: &[u64]| {
        let mut image = vec![[0; 8]; blocks];
        let (low, high) = image.as_flattened_mut().split_at_mut(size / 2);
        let (lower, upper) = a.split_at(a.len().min(size / 2));
        load(prime, are_small, low, lower);
        load(prime, are_small, high, upper);
        low.iter_mut().zip(high).for_each(|(x, y)| (*x, *y) = (*x + *y, *x + 2 * p - *y));
        image
    };
    let (mut image, mut other) = parallel::join(size, || residues(a), || (!std::ptr::eq(a, b)).then(|| residues(b)));
    let product = |node: usize, image: &mut [Block], other: Option<&mut [Block]>| {
        Roots::with(prime, blocks / 2, |roots| {
            transform::forward(image, node, &roots.forward, p);
            let other: Cow<[Block]> = other.map_or_else(
                || image.to_vec().into(),
                |other| {
                    transform::forward(other, node, &roots.forward, p);
                    Cow::Borrowed(other)
                },
            );
            transform::multiply(image, &other, node, &roots.forward, p);
            transform::backward(image, node, &roots.backward, normaliser(prime, blocks), p);
        })
    };
    let (low, high) = image.split_at_mut(blocks / 2);
    let (first, second) = other.as_mut().map(|other| other.split_at_mut(blocks / 2)).unzip();
    parallel::join(3 * TRANSFORM_COST * size / 2, || product(0, low, first), || product(1, high, second));
    transform::merge(low, high, p);
    image
}
