//! A polynomial over a field of low order, in as few bits as suit vector instructions, for long runs of row operations.

use std::sync::Arc;

use super::planes::Planes;
use super::ternary::Ternary;
use super::{Binary, WordField, bits};
use crate::algebra::kernel::simd::{modular, nibbles};

/// The coefficients of a polynomial, with no leading zero.
#[derive(Clone, Debug)]
pub enum Narrow {
    Bits(Vec<u64>),
    Bytes(Arc<Binary>, Vec<u8>),
    Short(u16, Vec<u16>),
    Long(u32, Vec<u32>),
    Planes(Box<Planes>),
    Ternary(Box<Ternary>),
}

impl Narrow {
    /// Residues of primes below this limit take 16 bits.
    pub const SHORT_LIMIT: u64 = 1 << 15;

    /// Whether polynomials over a field have a narrow form.
    #[inline]
    pub fn suits(k: &WordField) -> bool {
        match k {
            WordField::Prime(k) => k.is_half_word(),
            WordField::Binary(k) => k.nibbles(0).is_some(),
            _ => Ternary::suits(k) || Planes::layout(k).is_some(),
        }
    }

    /// The narrow form of a polynomial, over a field that it [`suits`](Self::suits).
    pub fn new(k: &WordField, words: &[u64]) -> Self {
        if let WordField::Binary(k) = k {
            return Self::Bytes(k.clone(), words.iter().map(|&c| c as u8).collect());
        }
        if Ternary::suits(k) {
            return Self::Ternary(Ternary::new(k, words).into());
        }
        if let Some(layout) = Planes::layout(k) {
            return Self::Planes(Planes::new(k, layout, words).into());
        }
        match k.order() {
            2 => Self::Bits(bits::pack(words, 1)),
            p @ ..Self::SHORT_LIMIT => Self::Short(p as u16, words.iter().map(|&c| c as u16).collect()),
            p => Self::Long(p as u32, words.iter().map(|&c| c as u32).collect()),
        }
    }

    pub fn words(&self) -> Vec<u64> {
        match self {
            Self::Bits(a) => bits::unpack(a, self.len()),
            Self::Bytes(_, a) => a.iter().map(|&c| c.into()).collect(),
            Self::Short(_, a) => a.iter().map(|&c| c.into()).collect(),
            Self::Long(_, a) => a.iter().map(|&c| c.into()).collect(),
            Self::Planes(a) => (0..a.len()).map(|i| a.coefficient(i)).collect(),
            Self::Ternary(a) => (0..a.len()).map(|i| a.coefficient(i)).collect(),
        }
    }

    /// The quotient by t^k.
    pub fn shifted_down(&self, k: usize) -> Self {
        match self {
            Self::Bits(a) => Self::Bits((k..self.len()).step_by(64).map(|i| bits::extract(a, i, 64) as u64).collect()),
            Self::Bytes(field, a) => Self::Bytes(field.clone(), a[k.min(a.len())..].to_vec()),
            Self::Short(p, a) => Self::Short(*p, a[k.min(a.len())..].to_vec()),
            Self::Long(p, a) => Self::Long(*p, a[k.min(a.len())..].to_vec()),
            Self::Planes(a) => Self::Planes(a.shifted_down(k).into()),
            Self::Ternary(a) => Self::Ternary(a.shifted_down(k).into()),
        }
    }

    /// The remainder by t^len.
    pub fn truncated(&self, len: usize) -> Self {
        fn head<T: Copy + Default + PartialEq>(a: &[T], len: usize) -> Vec<T> {
            let mut head = a[..len.min(a.len())].to_vec();
            keep(&mut head, len);
            head
        }
        match self {
            Self::Bits(a) => {
                let mut words = head(a, len / 64 + 1);
                words.iter_mut().skip(len / 64).for_each(|last| *last &= (1 << (len % 64)) - 1);
                keep(&mut words, usize::MAX);
                Self::Bits(words)
            }
            Self::Bytes(field, a) => Self::Bytes(field.clone(), head(a, len)),
            Self::Short(p, a) => Self::Short(*p, head(a, len)),
            Self::Long(p, a) => Self::Long(*p, head(a, len)),
            Self::Planes(a) => Self::Planes(a.truncated(len).into()),
            Self::Ternary(a) => Self::Ternary(a.truncated(len).into()),
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        match self {
            Self::Bits(a) => bits::len(a),
            Self::Bytes(_, a) => a.len(),
            Self::Short(_, a) => a.len(),
            Self::Long(_, a) => a.len(),
            Self::Planes(a) => a.len(),
            Self::Ternary(a) => a.len(),
        }
    }

    #[inline]
    pub fn leading(&self) -> u64 {
        match self {
            Self::Bits(a) => (!a.is_empty()).into(),
            Self::Bytes(_, a) => a.last().map_or(0, |&c| c.into()),
            Self::Short(_, a) => a.last().map_or(0, |&c| c.into()),
            Self::Long(_, a) => a.last().map_or(0, |&c| c.into()),
            Self::Planes(a) => a.coefficient(a.len().saturating_sub(1)),
            Self::Ternary(a) => a.coefficient(a.len().saturating_sub(1)),
        }
    }

    /// Adds `c other t^shift`, where neither `c` nor `other` is zero.
    #[inline]
    pub fn add_multiple(&mut self, c: u64, other: &Self, shift: usize) {
        fn update<T: Copy + Default + PartialEq>(y: &mut Vec<T>, len: usize, shift: usize, add: impl Fn(&mut [T])) {
            y.resize(y.len().max(len + shift), T::default());
            add(&mut y[shift..shift + len]);
            keep(y, usize::MAX);
        }
        match (self, other) {
            (Self::Bits(y), Self::Bits(x)) => bits::add_shifted(y, x, shift),
            (Self::Bytes(k, y), Self::Bytes(_, x)) => {
                let c = k.nibbles(c).expect("the field has tables");
                update(y, x.len(), shift, |y| nibbles::axpy_8(y, c, x))
            }
            (Self::Short(p, y), Self::Short(_, x)) => {
                let quotient = ((c as u32) << 16) / u32::from(*p);
                update(y, x.len(), shift, |y| modular::axpy_16(y, c as u16, quotient as u16, x, *p))
            }
            (Self::Long(p, y), Self::Long(_, x)) => {
                let quotient = (c << 32) / u64::from(*p);
                update(y, x.len(), shift, |y| modular::axpy_32(y, c as u32, quotient as u32, x, *p))
            }
            (Self::Planes(y), Self::Planes(x)) => y.add_multiple(c, x, shift),
            (Self::Ternary(y), Self::Ternary(x)) => y.add_multiple(c, x, shift),
            _ => unreachable!("rows of one field are stored alike"),
        }
    }
}

/// Keeps at most `len` entries, and no zero at the end.
#[inline]
fn keep<T: Default + PartialEq>(a: &mut Vec<T>, len: usize) {
    a.truncate(a[..len.min(a.len())].iter().rposition(|c| *c != T::default()).map_or(0, |top| top + 1));
}
