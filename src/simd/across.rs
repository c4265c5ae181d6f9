//! Eight elements at a time, in the wide lanes of two registers, of GF(p^D) for an odd p below 2^30 / D.
//!
//! Products are Montgomery's: each divides by R = 2^32. Each step of a short remainder sequence waits
//! for the last, and the second register fills that wait.

use super::lanes::Lanes;

pub const LANES: usize = 8;

/// An element for each lane: its coefficients of 1, y, ..., for the generator y of the field.
pub type Across<const D: usize> = [[u64; LANES]; D];

#[derive(Clone, Copy)]
pub struct Montgomery<const D: usize> {
    p: u32,
    inverse: u32,
    /// R modulo p.
    one: u32,
    /// R y^D.
    carry: [u32; D],
}

impl<const D: usize> Montgomery<D> {
    /// The field in which y^D has these coefficients.
    pub fn new(p: u32, carry: [u64; D]) -> Self {
        let inverse = (0..4).fold(p, |x, _| x.wrapping_mul(2u32.wrapping_sub(p.wrapping_mul(x))));
        Self { p, inverse, one: p.wrapping_neg() % p, carry: carry.map(|c| ((c << 32) % u64::from(p)) as u32) }
    }
}

#[derive(Clone, Copy)]
pub struct Pair<L>(L, L);

macro_rules! on_both {
    ($($name:ident),*) => {$(
        #[inline(always)]
        pub fn $name(self, other: Self) -> Self {
            Self(self.0.$name(other.0), self.1.$name(other.1))
        }
    )*};
}

impl<L: Lanes> Pair<L> {
    on_both!(add, sub, min, fold, mul_wide, add_wide, blend);

    #[inline(always)]
    pub fn splat(x: u32) -> Self {
        Self(L::splat(x), L::splat(x))
    }

    #[inline(always)]
    pub fn load(x: &[u64; LANES]) -> Self {
        let halves = x.as_chunks().0;
        Self(L::load_wide(&halves[0]), L::load_wide(&halves[1]))
    }

    #[inline(always)]
    pub fn store(self) -> [u64; LANES] {
        let ([a, b, c, d], [e, f, g, h]) = (self.0.store_wide(), self.1.store_wide());
        [a, b, c, d, e, f, g, h]
    }

    #[inline(always)]
    pub fn high(self) -> Self {
        Self(self.0.high(), self.1.high())
    }
}

/// Builds an array in a loop. A closure might be compiled apart, without the features of the CPU.
macro_rules! each {
    ($i:ident => $entry:expr) => {{
        let mut array = [Pair::splat(0); D];
        for $i in 0..D {
            array[$i] = $entry;
        }
        array
    }};
}
pub(super) use each;

pub type Element<L, const D: usize> = [Pair<L>; D];

/// The products of an element with 1, y, ...
pub type Multiplier<L, const D: usize> = [Element<L, D>; D];

#[inline(always)]
pub fn load<L: Lanes, const D: usize>(x: &Across<D>) -> Element<L, D> {
    each!(i => Pair::load(&x[i]))
}

#[inline(always)]
pub fn store<L: Lanes, const D: usize>(x: Element<L, D>) -> Across<D> {
    let mut stored = [[0; LANES]; D];
    for i in 0..D {
        stored[i] = x[i].store();
    }
    stored
}

#[derive(Clone, Copy)]
pub struct Arithmetic<L, const D: usize> {
    pub p: Pair<L>,
    inverse: Pair<L>,
    pub one: Element<L, D>,
    carry: Element<L, D>,
}

impl<L: Lanes, const D: usize> Arithmetic<L, D> {
    #[inline(always)]
    pub fn new(Montgomery { p, inverse, one, carry }: Montgomery<D>) -> Self {
        Self {
            p: Pair::load(&[p.into(); LANES]),
            inverse: Pair::splat(inverse),
            one: each!(i => Pair::load(&[if i == 0 { one.into() } else { 0 }; LANES])),
            carry: each!(i => Pair::splat(carry[i])),
        }
    }

    /// `sum / R`, for a sum below p R.
    #[inline(always)]
    pub fn reduce(&self, sum: Pair<L>) -> Pair<L> {
        let difference = sum.high().sub(sum.mul_wide(self.inverse).mul_wide(self.p).high());
        difference.min(difference.add(self.p))
    }

    #[inline(always)]
    pub fn add(&self, a: Element<L, D>, b: Element<L, D>) -> Element<L, D> {
        each!(i => a[i].add(b[i]).fold(self.p))
    }

    /// Its coefficients may be p for 0.
    #[inline(always)]
    pub fn neg(&self, a: Element<L, D>) -> Element<L, D> {
        each!(i => self.p.sub(a[i]))
    }

    #[inline(always)]
    pub fn times_generator(&self, a: Element<L, D>) -> Element<L, D> {
        each!(i => {
            let carried = self.reduce(a[D - 1].mul_wide(self.carry[i]));
            if i == 0 { carried } else { carried.add(a[i - 1]).fold(self.p) }
        })
    }

    #[inline(always)]
    pub fn multiplier(&self, c: Element<L, D>) -> Multiplier<L, D> {
        let mut rows = [c; D];
        for j in 1..D {
            rows[j] = self.times_generator(rows[j - 1]);
        }
        rows
    }

    /// The sum of up to three products.
    #[inline(always)]
    pub fn sum<const N: usize>(&self, terms: [(Element<L, D>, &Multiplier<L, D>); N]) -> Element<L, D> {
        each!(i => {
            let mut sum = Pair::splat(0);
            for (a, rows) in &terms {
                for j in 0..D {
                    sum = sum.add_wide(a[j].mul_wide(rows[j][i]));
                }
            }
            self.reduce(sum)
        })
    }

    #[inline(always)]
    pub fn mul(&self, a: Element<L, D>, b: Element<L, D>) -> Element<L, D> {
        self.sum([(a, &self.multiplier(b))])
    }

    /// `product` times a power of `base`.
    #[inline(always)]
    pub fn mul_power(&self, mut product: Element<L, D>, mut base: Element<L, D>, mut exponent: usize) -> Element<L, D> {
        while exponent > 0 {
            if exponent % 2 == 1 {
                product = self.mul(product, base);
            }
            (base, exponent) = (self.mul(base, base), exponent / 2);
        }
        product
    }
}
