//! Finite fields whose elements fit in one word.
//!
//! In all of them 0 is zero and 1 is one. The representation is chosen once for each slice
//! operation, and not in its inner loop. Only a tower of high degree chooses for its base each time.

mod binary;
mod bits;
mod division;
mod euclid;
mod kronecker;
mod matrix;
mod narrow;
mod ntt;
mod packed;
mod planes;
mod power;
mod prime;
mod short;
mod spectra;
mod table;
mod ternary;
mod tower;
mod whole;
mod zech;

use std::ops::Range;
use std::sync::Arc;

use crate::algebra::kernel::dense::{self, NEWTON_GENERAL, Ring};
use crate::runtime::Random;
use binary::Binary;
pub use division::{Divider, NEWTON_BITS};
pub use euclid::{Steps, inverse_mod};
use kronecker::kronecker;
pub use matrix::{MAX_ROW_TERMS, matrix_product};
pub use narrow::Narrow;
#[cfg(test)]
pub use ntt::ESCAPE_TRANSFORM;
pub(super) use ntt::{MAX_LEN, half_dot, transformed};
pub use ntt::{escape_if_long, transform_primes};
use packed::Packed;
pub use power::SHORT_MODULUS;
use prime::NTT_HALF_WORD;
pub use prime::Prime;
pub use short::ShortModulus;
pub use spectra::Spectra;
pub use table::{BitTable, Table};
use tower::Tower;
pub use whole::{add_limb_multiple, add_limb_product, integer_product, limb_product};
use zech::Zech;

/// Length from which the half-gcd beats Euclid's algorithm modulo a prime above 2^30.
const HALF_GCD_PRIME: usize = 1000;
/// Length from which the half-gcd wins modulo a half-word prime whose products take one transform. Each further
/// transform doubles it.
const HALF_GCD_ONE_TRANSFORM: usize = 1500;
/// Length from which the half-gcd wins over GF(2).
const HALF_GCD_BITS: usize = 200_000;
/// Length from which the half-gcd wins over fields with logarithms or carry-less products.
const HALF_GCD_TABLES: usize = 1500;
/// Length from which the half-gcd wins over extensions whose digits stand side by side in a word.
const HALF_GCD_DIGITS: usize = 400;

/// A finite field in the representation that suits its order and its tower.
#[derive(Clone, Debug)]
pub enum WordField {
    Prime(Prime),
    Binary(Arc<Binary>),
    Packed(Arc<Packed>),
    Tower(Arc<Tower>),
    Zech(Arc<Zech>),
}

/// What defines a simple extension.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Definition {
    pub base: WordField,
    /// A monic polynomial over the base, of degree at least 2.
    pub modulus: Vec<u64>,
    pub order: u64,
}

impl Definition {
    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The terms in a product of two elements, before it is reduced.
    fn stride(&self) -> usize {
        2 * self.degree() - 1
    }
}

/// An extension whose elements are coded in words.
pub trait WordExtension {
    fn definition(&self) -> &Definition;
    /// Writes the coefficients of `a` over the base field into the first `degree` of `digits`.
    fn decode(&self, a: u64, digits: &mut [u64]);
    /// The element with at most `degree` given coefficients.
    fn encode(&self, digits: &[u64]) -> u64;
}

macro_rules! each {
    ($field:expr, $k:ident => $body:expr) => {
        match $field {
            WordField::Prime($k) => $body,
            WordField::Binary($k) => $body,
            WordField::Packed($k) => $body,
            WordField::Tower($k) => $body,
            WordField::Zech($k) => $body,
        }
    };
}

macro_rules! forward {
    ($(fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {$(
        #[inline]
        fn $name(&self, $($argument: $type),*) $(-> $result)? {
            each!(self, k => k.$name($($argument),*))
        }
    )*};
}

/// The items of [`Ring`] that are the same in every word field.
macro_rules! word_ring {
    () => {
        type Elem = u64;

        #[inline]
        fn zero(&self) -> u64 {
            0
        }

        #[inline]
        fn one(&self) -> u64 {
            1
        }

        #[inline]
        fn is_zero(&self, a: &u64) -> bool {
            *a == 0
        }

        #[inline]
        fn first_non_zero(&self, a: &[u64]) -> Option<usize> {
            crate::algebra::kernel::word::first_non_zero(a)
        }
    };
}
use word_ring;

/// Runs `$body` with a constant `$n`, which is the degree if that is listed, and the last choice otherwise.
macro_rules! in_degree {
    ($degree:expr, [$($usual:literal),*; $other:literal], |$n:ident| $body:expr) => {
        match $degree {
            $($usual => {
                const $n: usize = $usual;
                $body
            })*
            _ => {
                const $n: usize = $other;
                $body
            }
        }
    };
}
use in_degree;

impl Ring for WordField {
    word_ring!();

    forward! {
        fn small(n: i64) -> u64;
        fn add(a: &u64, b: &u64) -> u64;
        fn sub(a: &u64, b: &u64) -> u64;
        fn mul(a: &u64, b: &u64) -> u64;
        fn inv(a: &u64) -> Option<u64>;
        fn pow(a: &u64, exponent: u64) -> u64;
        fn powers(a: &u64, count: usize) -> Vec<u64>;
        fn add_slice(y: &mut [u64], x: &[u64]);
        fn sub_slice(y: &mut [u64], x: &[u64]);
        fn scale_slice(y: &mut [u64], c: &u64);
        fn axpy(y: &mut [u64], c: &u64, x: &[u64]);
        fn dot(a: &[u64], b: &[u64]) -> u64;
        fn delays_reduction() -> bool;
        fn product(a: &[u64], b: &[u64]) -> Vec<u64>;
    }

    fn middle_product(&self, long: &[u64], short: &[u64]) -> Vec<u64> {
        let plan = match self {
            Self::Prime(k) if k.get() > 2 => k.transform_plan(short.len(), long.len()),
            _ => None,
        };
        let Some(plan) = plan else { return self.product_part(long, short, short.len() - 1..long.len()) };
        plan.cyclic(long, short, long.len().next_power_of_two(), short.len() - 1..long.len())
    }

    fn newton_cutoff(&self) -> usize {
        2 * NEWTON_GENERAL
    }
}

impl WordField {
    /// The extension by a monic `modulus`, if it fits a word. Up to order `tables` it gets tables,
    /// and the modulus must then be irreducible.
    pub fn extension(&self, modulus: &[u64], tables: u64) -> Option<Self> {
        let order = self.order().checked_pow(u32::try_from(modulus.len() - 1).ok()?)?;
        let definition = Definition { base: self.clone(), modulus: modulus.to_vec(), order };
        match self {
            Self::Prime(k) if k.get() == 2 => Some(Self::Binary(Arc::new(Binary::new(definition, order <= tables)))),
            Self::Packed(_) | Self::Tower(_) => None,
            _ if order <= tables => Some(Self::Zech(Arc::new(Zech::new(definition)))),
            Self::Prime(k) => Packed::new(*k, definition).map(|k| Self::Packed(Arc::new(k))),
            _ => Tower::new(definition).map(|k| Self::Tower(Arc::new(k))),
        }
    }

    pub fn as_extension(&self) -> Option<&dyn WordExtension> {
        match self {
            Self::Prime(_) => None,
            Self::Binary(k) => Some(&**k),
            Self::Packed(k) => Some(&**k),
            Self::Tower(k) => Some(&**k),
            Self::Zech(k) => Some(&**k),
        }
    }

    /// Whether this is an extension whose words are all those below its order.
    pub fn is_numbered(&self) -> bool {
        matches!(self, Self::Binary(_) | Self::Zech(_))
    }

    /// Whether a dot product costs far more than a multiple.
    pub fn has_dear_dots(&self) -> bool {
        matches!(self, Self::Zech(_) | Self::Tower(_)) || matches!(self, Self::Packed(k) if !k.delays_reduction())
    }

    pub fn prime_field(&self) -> Prime {
        match (self, self.as_extension()) {
            (Self::Prime(k), _) => *k,
            (_, extension) => extension.expect("not a prime field").definition().base.prime_field(),
        }
    }

    /// The words over the prime field of some elements, if they all lie there.
    pub fn lowered(&self, words: &[u64]) -> Option<Vec<u64>> {
        let Some(extension) = self.as_extension() else { return Some(words.to_vec()) };
        let (definition, mut digits) = (extension.definition(), [0; 64]);
        let lowered = |&word: &u64| {
            if word < 2 {
                return Some(word);
            }
            extension.decode(word, &mut digits);
            digits[1..definition.degree()].iter().all(|&digit| digit == 0).then_some(digits[0])
        };
        definition.base.lowered(&words.iter().map(lowered).collect::<Option<Vec<_>>>()?)
    }

    pub fn order(&self) -> u64 {
        self.as_extension().map_or_else(|| self.prime_field().get(), |k| k.definition().order)
    }

    /// The elements in a fixed order, which starts with 0 and does not depend on the representation.
    pub fn element(&self, mut index: u64) -> u64 {
        let Some(extension) = self.as_extension() else { return index };
        let (base, mut digits) = (&extension.definition().base, [0; 64]);
        let mut len = 0;
        while index > 0 {
            digits[len] = base.element(index % base.order());
            (index, len) = (index / base.order(), len + 1);
        }
        extension.encode(&digits[..len])
    }

    pub fn random(&self, random: &mut Random) -> u64 {
        self.element(random.below(self.order()))
    }

    /// The monic gcd and the resultant of non-zero polynomials, in quadratic time.
    pub fn euclid(&self, a: Vec<u64>, b: Vec<u64>) -> Option<(Vec<u64>, u64)> {
        match self {
            Self::Prime(k) => euclid::euclid(*k, a, b),
            _ => dense::euclid(self, a, b),
        }
    }

    /// Whether [`product_part`](Self::product_part) costs only its share, with a factor of this length.
    pub fn has_partial_products(&self, len: usize) -> bool {
        // Half a product by the schoolbook costs what a whole one of two thirds the length does.
        let is_short = |k: &Prime| len < 6 * NTT_HALF_WORD && k.transform_plan(2 * len / 3, 2 * len).is_none();
        matches!(self, Self::Prime(k) if k.get() > 2 && k.has_schoolbook(len) && is_short(k))
    }

    /// Some of the coefficients of a product.
    pub fn product_part(&self, a: &[u64], b: &[u64], range: Range<usize>) -> Vec<u64> {
        if self.has_partial_products(a.len().min(b.len())) {
            return self.prime_field().schoolbook(a, b, range);
        }
        let mut product = self.product(a, b);
        product.truncate(range.end);
        product.drain(..range.start);
        product
    }

    pub fn power_of_variable(&self, monic: &[u64], digits: &[bool]) -> Vec<u64> {
        match self {
            Self::Prime(k) => power::power_of_variable(k, monic, digits),
            Self::Binary(k) => power::power_of_variable(&**k, monic, digits),
            Self::Packed(k) => power::power_of_variable(&**k, monic, digits),
            Self::Tower(k) => power::power_of_variable(&**k, monic, digits),
            Self::Zech(k) => power::power_of_variable(&**k, monic, digits),
        }
    }

    /// x^q modulo a monic polynomial of degree 2 to [`SHORT_MODULUS`], if p-th powers are the cheaper way to it.
    pub fn frobenius_of_variable(&self, monic: &[u64]) -> Option<Vec<u64>> {
        let (p, order) = (self.prime_field().get(), self.order());
        // A square takes two products for each entry of the matrix, and each of these steps one.
        let count = Some(order.ilog(p) as usize).filter(|&count| p < (2 * order.ilog2() as usize - count) as u64)?;
        match self {
            Self::Prime(_) => None,
            Self::Binary(k) => Some(power::frobenius_of_variable(&**k, monic, p, count)),
            Self::Packed(k) => Some(power::frobenius_of_variable(&**k, monic, p, count)),
            Self::Tower(k) => Some(power::frobenius_of_variable(&**k, monic, p, count)),
            Self::Zech(k) => Some(power::frobenius_of_variable(&**k, monic, p, count)),
        }
    }

    /// Whether the half-gcd beats Euclid's algorithm on polynomials of this length.
    pub fn needs_half_gcd(&self, len: usize) -> bool {
        len > match self {
            Self::Prime(k) if k.get() == 2 => HALF_GCD_BITS,
            Self::Prime(k) if k.is_half_word() && len > HALF_GCD_PRIME => {
                HALF_GCD_ONE_TRANSFORM << ntt::Plan::new(*k, len, len).auxiliary.saturating_sub(1)
            }
            Self::Prime(_) => HALF_GCD_PRIME,
            Self::Binary(_) | Self::Zech(_) => HALF_GCD_TABLES,
            Self::Packed(_) | Self::Tower(_) => HALF_GCD_DIGITS,
        }
    }

    fn identity(&self) -> (std::mem::Discriminant<Self>, u64, Option<&Definition>) {
        (std::mem::discriminant(self), self.order(), self.as_extension().map(WordExtension::definition))
    }
}

impl PartialEq for WordField {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for WordField {}

impl std::hash::Hash for WordField {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

/// The position of the first word that is not zero. Local elements often start with hundreds of zeros.
#[inline]
fn first_non_zero(words: &[u64]) -> Option<usize> {
    let blocks = words.as_chunks::<8>().0.iter();
    let skipped = 8 * blocks.take_while(|block| block.iter().fold(0, |any, word| any | word) == 0).count();
    Some(skipped + words[skipped..].iter().position(|&word| word != 0)?)
}

/// The coefficients that stand side by side in a word, each in `width` bits.
#[inline]
fn split_word(word: u64, width: usize, digits: &mut [u64]) {
    digits.iter_mut().enumerate().for_each(|(i, digit)| *digit = word >> (i * width) & ((1 << width) - 1));
}

/// Undoes [`split_word`].
#[inline]
fn join_word(digits: &[u64], width: usize) -> u64 {
    digits.iter().rev().fold(0, |word, digit| word << width | digit)
}
