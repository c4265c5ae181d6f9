//! Moving coefficients about: shifts, slices, and several polynomials in one.

use std::borrow::Cow;
use std::ops::Range;

use super::{Data, Poly, inspect, linear};
use crate::algebra::field::Field;
use crate::algebra::integer::Integer;
use crate::algebra::kernel::dense::{self, Domain, Ring};
use crate::algebra::kernel::integers::Integers;

impl Poly {
    /// The product with the `k`-th power of the variable.
    pub fn shifted(&self, k: usize) -> Self {
        if k == 0 || self.is_zero() { self.clone() } else { Self::assemble(&self.field, [(self, k)], 1) }
    }

    /// The coefficients in `range`, moved down to start at 0.
    pub fn slice(&self, range: Range<usize>) -> Self {
        let end = range.end.min(self.len());
        if range.start == 0 && end == self.len() {
            return self.clone();
        }
        linear!(self, |_ring, a| a[range.start.min(end)..end].to_vec())
    }

    /// The quotient by the `k`-th power of the variable.
    pub fn shifted_down(&self, k: usize) -> Self {
        self.slice(k..usize::MAX)
    }

    /// The remainder by the `len`-th power of the variable.
    pub fn truncated(mut self, len: usize) -> Self {
        if self.len() > len {
            let Data::Words(a) = &mut self.data else { return self.slice(0..len) };
            a.truncate(a[..len].iter().rposition(|&c| c != 0).map_or(0, |top| top + 1));
        }
        self
    }

    /// The first `len` coefficients in the opposite order.
    pub fn reversed(&self, len: usize) -> Self {
        linear!(self, |ring, a| {
            let mut copy = dense::padded(ring, &a[..len.min(a.len())], len);
            copy.reverse();
            copy
        })
    }

    /// Every `step`-th coefficient from `start`.
    pub fn strided(&self, start: usize, step: usize) -> Self {
        linear!(self, |_ring, a| a.iter().skip(start).step_by(step).cloned().collect::<Vec<_>>())
    }

    /// The polynomial in the `step`-th power of the variable.
    pub fn inflated(&self, step: usize) -> Self {
        Self::assemble(&self.field, [(self, 0)], step)
    }

    /// Puts coefficient `i` of each part at its offset plus `i * step`. The parts must not collide.
    pub fn assemble<'a>(
        field: &Field,
        parts: impl IntoIterator<Item = (&'a Self, usize), IntoIter: Clone>,
        step: usize,
    ) -> Self {
        fn place<'a, R: Ring<Elem: 'a>>(
            ring: &R,
            len: usize,
            parts: impl Iterator<Item = (Cow<'a, [R::Elem]>, usize)>,
            step: usize,
        ) -> Vec<R::Elem> {
            // A new zero costs less than a copy of one, which must look for a heap.
            let mut all = Vec::from_iter((0..len).map(|_| ring.zero()));
            for (part, offset) in parts {
                match step {
                    1 => all[offset..offset + part.len()].clone_from_slice(&part),
                    _ => all[offset..].iter_mut().step_by(step).zip(&*part).for_each(|(slot, c)| slot.clone_from(c)),
                }
            }
            all
        }
        let parts = parts.into_iter().filter(|(part, _)| !part.is_zero());
        let len = parts.clone().map(|(part, offset)| offset + part.degree() * step + 1).max().unwrap_or(0);
        let data = match field {
            Field::Word(k) => {
                Data::Words(place(k, len, parts.map(|(part, offset)| (part.words().into(), offset)), step))
            }
            Field::Rationals => {
                let common = parts.clone().fold(Integer::ONE, |d, (part, _)| Integers.lcm(&d, part.denominator()));
                let scaled = |part: &Self| dense::scale(&Integers, part.numerators(), &(&common / part.denominator()));
                Data::Fraction(
                    place(&Integers, len, parts.map(|(part, offset)| (scaled(part).into(), offset)), step),
                    common,
                )
            }
            _ => Data::Elems(place(field, len, parts.map(|(part, offset)| (part.elems().into(), offset)), step)),
        };
        Self { field: field.clone(), data }
    }

    /// The parts one after another, each in `stride` coefficients.
    pub fn joined(field: &Field, parts: &[Self], stride: usize) -> Self {
        Self::assemble(field, parts.iter().enumerate().map(|(i, part)| (part, i * stride)), 1)
    }

    /// Undoes [`joined`](Self::joined).
    pub fn split(&self, stride: usize, count: usize) -> Vec<Self> {
        (0..count).map(|i| self.slice(i * stride..(i + 1) * stride)).collect()
    }

    /// The constant terms of all parts, then their linear terms, and so on.
    pub fn interleaved(field: &Field, parts: &[Self]) -> Self {
        Self::assemble(field, parts.iter().zip(0..), parts.len())
    }

    /// Undoes [`interleaved`](Self::interleaved).
    pub fn deinterleaved(&self, count: usize) -> Vec<Self> {
        (0..count).map(|i| self.strided(i, count)).collect()
    }

    /// The coordinates of all coefficients over a field of the tower, one after another.
    pub fn flattened(&self, subfield: &Field) -> Self {
        if self.field == *subfield {
            return self.clone();
        }
        let parts: Vec<Self> = self.coefficients().map(|c| self.field.coordinates(subfield, &c)).collect();
        Self::joined(subfield, &parts, self.field.degree_over(subfield))
    }

    /// Undoes [`flattened`](Self::flattened).
    pub fn unflattened(&self, field: &Field) -> Self {
        if self.field == *field {
            return self.clone();
        }
        let degree = field.degree_over(&self.field);
        Self::new(
            field,
            self.split(degree, self.len().div_ceil(degree)).iter().map(|c| field.with_coordinates(c)).collect(),
        )
    }
}
